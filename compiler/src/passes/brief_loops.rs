//! Finds the loops that end so soon that they need not ask whether the break key was pressed.
//!
//! Such a loop holds no other, does only arithmetic, and moves a bounded counter one way on each
//! pass. Any longer cycle through it also takes a backward jump that does ask.

use crate::ir::{Action, Arithmetic, Binary, Block, BlockId, Bounds, Exit, Expr, Unary, Unit};

/// The most passes; a few hundredths of a second for a typical body.
const MAX_PASSES: u64 = 1 << 23;
const MAX_BLOCKS: usize = 16;

pub fn mark(unit: &mut Unit) {
    let predecessors = unit.predecessors();
    for last in 0..unit.blocks.len() {
        let mut backward = unit.blocks[last].exit.successors().filter(|&next| next <= last);
        if let (Some(top), None) = (backward.next(), backward.next())
            && last - top < MAX_BLOCKS
            && is_brief(unit, &predecessors, top, last)
        {
            drop(backward);
            unit.blocks[last].ends_brief_loop = true;
        }
    }
}

fn is_brief(unit: &Unit, predecessors: &[Vec<BlockId>], top: BlockId, last: BlockId) -> bool {
    let body = &unit.blocks[top..=last];
    let is_innermost =
        (top..last).all(|id| unit.blocks[id].exit.successors().all(|next| next > id));
    if !is_innermost || !body.iter().all(|block| only_calculates(unit, block)) {
        return false;
    }
    let actions = || body.iter().flat_map(|block| &block.instructions).map(|it| &it.action);
    let on_every_pass = std::iter::successors(Some(last), |&id| match predecessors[id][..] {
        [only] if id > top && (top..id).contains(&only) => Some(only),
        _ => None,
    });
    let mut steps = on_every_pass.flat_map(|id| &unit.blocks[id].instructions);
    steps.any(|step| {
        step.action.assignment().is_some_and(|(counter, value)| {
            let assignments = actions().filter_map(Action::assignment);
            is_bounded_step(counter, value)
                && assignments.filter(|(target, _)| *target == counter).count() == 1
        })
    })
}

/// Whether `value` is `counter` plus or minus something that is never zero and has one sign.
fn is_bounded_step(counter: usize, value: &Expr) -> bool {
    let Expr::Binary(Binary::Arithmetic(Arithmetic::Add | Arithmetic::Subtract), from, step) =
        value
    else {
        return false;
    };
    let bounds = |expr: &Expr| match expr {
        Expr::Unary(Unary::Within(bounds), _) => *bounds,
        _ => Bounds::ANY,
    };
    let moves = matches!(**step, Expr::Number(units) if units != 0) || !bounds(step).includes(0);
    moves
        && *from.plain() == Expr::read(counter)
        && bounds(from).high.abs_diff(bounds(from).low) <= MAX_PASSES
}

fn only_calculates(unit: &Unit, block: &Block) -> bool {
    let is_number = |expr: &Expr| {
        !expr.any(&mut |part| match part {
            Expr::Read(place) => unit.variables[place.variable].kinds.may_be_text(),
            Expr::Number(_) | Expr::Unary(..) | Expr::Binary(..) | Expr::Choose(_) => false,
            _ => true,
        })
    };
    let exit_calculates = match &block.exit {
        Exit::Branch(condition, ..) => is_number(condition),
        exit => matches!(exit, Exit::Jump(_) | Exit::Leave),
    };
    exit_calculates
        && block.instructions.iter().all(|instruction| {
            matches!(&instruction.action, Action::Assign(place, value)
                if is_number(value) && place.subscripts.iter().all(is_number))
        })
}
