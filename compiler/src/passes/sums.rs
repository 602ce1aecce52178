//! Turns a loop that only adds up a run of an array into one step, since Cranelift makes no vector
//! instructions and the runtime has them.

use crate::ir::{
    Action, Arithmetic, Binary, Block, BlockId, Bounds, Exit, Expr, Kinds, Place, Relation, Unary,
    Unit,
};

pub fn gather(unit: &mut Unit) {
    for id in 0..unit.blocks.len() {
        if let Some((sum, past_the_end, after)) = as_sum(unit, id, &unit.blocks[id]) {
            let block = &mut unit.blocks[id];
            block.exit = Exit::Jump(after);
            for (instruction, new) in block.instructions.iter_mut().zip([sum, past_the_end]) {
                if let Action::Assign(_, Expr::Binary(_, _, added)) = &mut instruction.action {
                    **added = new;
                }
            }
        }
    }
}

/// For `T = T + A(K); K = K + 1; IF K <= limit` round again: what T and K gain in all, and where
/// control goes then.
fn as_sum(unit: &Unit, id: BlockId, block: &Block) -> Option<(Expr, Expr, BlockId)> {
    let ([adding, stepping], Exit::Branch(test, top, after)) =
        (&block.instructions[..], &block.exit)
    else {
        return None;
    };
    let Expr::Binary(Binary::Compare(Relation::LessOrEqual), tested, limit) = test else {
        return None;
    };
    let (total, element) = increase(unit, &adding.action)?;
    let (counter, step) = increase(unit, &stepping.action)?;
    let Expr::Read(Place { variable, subscripts }) = element else { return None };
    let [first @ Expr::Unary(Unary::Within(visited), _)] = &subscripts[..] else { return None };
    let is_fixed = match limit.plain() {
        Expr::Number(units) => unit.info.precision.as_whole(*units).is_some(),
        read => is_sure_whole(unit, read) && read != total && read != counter,
    };
    // With no negative element, the total overflows at the end if it would at any step.
    let array = &unit.variables[*variable];
    let is_summable = array.kinds == Kinds::WHOLE
        && array.bounds.within(Bounds { low: 0, high: u32::MAX.into() })
        && visited.within(Bounds { low: 1, high: array.element_count().into() });
    let counts = first.plain() == counter
        && tested.plain() == counter
        && total != counter
        && *step == Expr::Number(unit.info.precision.of_whole(1));
    (*top == id && is_fixed && is_summable && counts).then(|| {
        let arithmetic = |operator, a, b| Expr::binary(Binary::Arithmetic(operator), a, b);
        let has_more = Expr::compare(Relation::Less, first.clone(), (**limit).clone());
        let last = Expr::Choose(Box::new([has_more, (**limit).clone(), first.clone()]));
        let others = arithmetic(Arithmetic::Subtract, last, first.clone());
        let count = arithmetic(Arithmetic::Add, others, step.clone());
        (Expr::binary(Binary::SumOfRun, element.clone(), count.clone()), count, *after)
    })
}

/// The two sides of `X = X + ...`, where X always holds a whole number.
fn increase<'a>(unit: &Unit, action: &'a Action) -> Option<(&'a Expr, &'a Expr)> {
    let Action::Assign(place, Expr::Binary(Binary::Arithmetic(Arithmetic::Add), from, by)) = action
    else {
        return None;
    };
    let from = from.plain();
    (*from == Expr::read(place.variable) && is_sure_whole(unit, from)).then_some((from, by))
}

fn is_sure_whole(unit: &Unit, expr: &Expr) -> bool {
    matches!(expr, Expr::Read(Place { variable, subscripts })
        if subscripts.is_empty() && unit.variables[*variable].kinds == Kinds::WHOLE)
}
