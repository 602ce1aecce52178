//! Turns `IF test THEN N = N + 1` into `N = N + test`, as a test of data is hard to predict.

use crate::ir::{Action, Arithmetic, Binary, Block, Exit, Expr, Instruction, Kinds, Unary, Unit};

pub fn straighten(unit: &mut Unit) {
    let predecessors = unit.predecessors();
    for id in 0..unit.blocks.len() {
        if let Exit::Branch(test, then, after) = &unit.blocks[id].exit
            && let (then, after) = (*then, *after)
            && predecessors[then].len() == 1
            && matches!(unit.blocks[then].exit, Exit::Jump(next) if next == after)
            && unit.blocks[then].region == unit.blocks[id].region
            && let Some(tally) = as_tally(unit, &unit.blocks[then], test)
            && tally.line == unit.blocks[id].exit_line
        {
            unit.blocks[id].instructions.push(tally);
            unit.blocks[id].exit = Exit::Jump(after);
            (unit.blocks[then].instructions, unit.blocks[then].exit) = (Vec::new(), Exit::Leave);
        }
    }
}

fn as_tally(unit: &Unit, then: &Block, test: &Expr) -> Option<Instruction> {
    let [Instruction { action: Action::Assign(count, sum), line }] = &then.instructions[..] else {
        return None;
    };
    let Expr::Binary(
        operator @ Binary::Arithmetic(Arithmetic::Add | Arithmetic::Subtract),
        from,
        by,
    ) = sum
    else {
        return None;
    };
    // A test of text is quickest as a branch of its own, and a function might change the count.
    let is_numeric = !test.any(&mut |part| match part {
        Expr::Read(place) => unit.variables[place.variable].kinds.may_be_text(),
        other => matches!(other, Expr::Text(_) | Expr::Call(..) | Expr::Function(..)),
    });
    let counts = **from == Expr::read(count.variable)
        && unit.variables[count.variable].kinds == Kinds::WHOLE
        && matches!(**by, Expr::Number(_));
    (is_numeric && counts).then(|| {
        let holds = Expr::unary(Unary::Not, Expr::unary(Unary::Not, test.clone()));
        let by = Expr::binary(Binary::Arithmetic(Arithmetic::Multiply), holds, (**by).clone());
        let sum = Expr::binary(*operator, (**from).clone(), by);
        Instruction { action: Action::Assign(count.clone(), sum), line: *line }
    })
}
