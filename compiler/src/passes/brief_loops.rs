//! Finds the loops that end so soon that they need not ask whether the break key was pressed, and
//! unrolls the small ones among them.
//!
//! Such a loop holds no other, does only arithmetic, and moves a bounded counter one way on each
//! pass. Any longer cycle through it also takes a backward jump that does ask.

use std::ops::RangeInclusive;

use crate::ir::{
    Action, Arithmetic, Binary, Block, BlockId, Bounds, Exit, Expr, Kinds, Relation, Unary, Unit,
    VariableId,
};

/// The most passes; a few hundredths of a second for a typical body.
const MAX_PASSES: u64 = 1 << 23;
const MAX_BLOCKS: usize = 16;
/// A loop is unrolled if its body has no more IR nodes than this, and it may make that many passes.
const UNROLLED_SIZE: usize = 64;
const COPIES: usize = 4;

struct BriefLoop {
    blocks: RangeInclusive<BlockId>,
    counter: VariableId,
    /// The counter before its step.
    from: Bounds,
    /// What each pass adds to it.
    step: Bounds,
}

pub fn speed_up(unit: &mut Unit) {
    let predecessors = unit.predecessors();
    let found = (0..unit.blocks.len()).filter_map(|last| find(unit, &predecessors, last));
    for brief in found.collect::<Vec<_>>() {
        unit.blocks[*brief.blocks.end()].ends_brief_loop = true;
        isolate_step(unit, &brief);
        if let Some(has_room) = room_for_copies(unit, &brief) {
            unroll(&mut unit.blocks, brief.blocks, has_room);
        }
    }
}

/// Cranelift would turn `I + (K + 1)` into `(I + K) + 1`, which makes each pass wait twice as long
/// for the last. It cannot see into ABS, which changes no positive step, and moves it out of the loop.
fn isolate_step(unit: &mut Unit, brief: &BriefLoop) {
    let body = unit.blocks[brief.blocks.clone()].iter_mut();
    for instruction in body.flat_map(|block| &mut block.instructions) {
        if let Action::Assign(place, Expr::Binary(_, _, step)) = &mut instruction.action
            && place.variable == brief.counter
            && matches!(**step, Expr::Unary(Unary::Within(Bounds { low: 1.., .. }), _))
            && brief.step.low < brief.step.high
        {
            **step = Expr::unary(Unary::Absolute, (**step).clone());
        }
    }
}

fn find(unit: &Unit, predecessors: &[Vec<BlockId>], last: BlockId) -> Option<BriefLoop> {
    let mut backward = unit.blocks[last].exit.successors().filter(|&next| next <= last);
    let top = backward.next().filter(|top| backward.next().is_none() && last - top < MAX_BLOCKS)?;
    let body = &unit.blocks[top..=last];
    let is_innermost =
        (top..last).all(|id| unit.blocks[id].exit.successors().all(|next| next > id));
    if !is_innermost || !body.iter().all(|block| only_calculates(unit, block)) {
        return None;
    }
    let on_every_pass = std::iter::successors(Some(last), |&id| match predecessors[id][..] {
        [only] if (top..id).contains(&only) => Some(only),
        _ => None,
    });
    let mut instructions = on_every_pass.flat_map(|id| unit.blocks[id].instructions.iter().rev());
    instructions.find_map(|instruction| {
        let (counter, value) = instruction.action.assignment()?;
        let Expr::Binary(Binary::Arithmetic(operator), from, step) = value else { return None };
        let step = match operator {
            Arithmetic::Add | Arithmetic::Subtract => {
                Bounds::exactly(0).calculate(*operator, bounds(unit, step)).0
            }
            _ => return None,
        };
        let is_counter = *from.plain() == Expr::read(counter) && assignments(body, counter) == 1;
        let from = bounds(unit, from);
        (is_counter && !step.includes(0) && from.high.abs_diff(from.low) <= MAX_PASSES)
            .then_some(BriefLoop { blocks: top..=last, counter, from, step })
    })
}

fn assignments(body: &[Block], variable: VariableId) -> usize {
    let instructions = body.iter().flat_map(|block| &block.instructions);
    instructions.filter_map(|it| it.action.assignment()).filter(|it| it.0 == variable).count()
}

fn bounds(unit: &Unit, expr: &Expr) -> Bounds {
    match expr {
        Expr::Unary(Unary::Within(bounds), _) => *bounds,
        Expr::Number(units) => {
            unit.info.precision.as_whole(*units).map_or(Bounds::ANY, Bounds::exactly)
        }
        _ => Bounds::ANY,
    }
}

fn only_calculates(unit: &Unit, block: &Block) -> bool {
    let is_more = &mut |part: &Expr| match part {
        Expr::Read(place) => unit.variables[place.variable].kinds.may_be_text(),
        Expr::Binary(Binary::SumOfRun, ..) => true,
        Expr::Number(_) | Expr::Unary(..) | Expr::Binary(..) | Expr::Choose(_) => false,
        _ => true,
    };
    matches!(block.exit, Exit::Branch(..) | Exit::Jump(_) | Exit::Leave)
        && block.only_assigns(is_more)
}

/// If the loop is worth unrolling, the test that its next few passes will all be made.
fn room_for_copies(unit: &Unit, brief: &BriefLoop) -> Option<Expr> {
    let body = &unit.blocks[brief.blocks.clone()];
    let Exit::Branch(Expr::Binary(Binary::Compare(relation), counter, limit), top, _) =
        &body.last()?.exit
    else {
        return None;
    };
    let longest_step = match relation {
        Relation::LessOrEqual if brief.step.low > 0 => brief.step.high,
        Relation::GreaterOrEqual if brief.step.high < 0 => brief.step.low,
        _ => return None,
    };
    let is_sure = |id: VariableId| !unit.variables[id].kinds.contains(Kinds::UNASSIGNED);
    let is_fixed = match limit.plain() {
        Expr::Read(place) if place.subscripts.is_empty() => {
            unit.variables[place.variable].kinds == Kinds::WHOLE
                && assignments(body, place.variable) == 0
        }
        other => matches!(other, Expr::Number(_)),
    };
    let ahead = longest_step.checked_mul(COPIES as i64 - 1)?;
    let (stepped, _) = brief.from.calculate(Arithmetic::Add, brief.step);
    let (_, overflows) = stepped.calculate(Arithmetic::Add, Bounds::exactly(ahead));
    let pays = body.iter().map(Block::size).sum::<usize>() <= UNROLLED_SIZE
        && brief.from.high.abs_diff(brief.from.low) >= UNROLLED_SIZE as u64;
    let is_plain = top == brief.blocks.start()
        && *counter.plain() == Expr::read(brief.counter)
        && is_sure(brief.counter)
        && body.iter().all(|block| block.region == body[0].region);
    (is_plain && is_fixed && pays && !overflows).then(|| {
        let ahead = Expr::Number(unit.info.precision.of_whole(ahead));
        let later = Expr::binary(Binary::Arithmetic(Arithmetic::Add), (**counter).clone(), ahead);
        Expr::compare(*relation, later, (**limit).clone())
    })
}

/// Adds copies of the body with no test between them. The loop itself makes the last few passes.
fn unroll(blocks: &mut Vec<Block>, body: RangeInclusive<BlockId>, has_room: Expr) {
    let (top, last, length) = (*body.start(), *body.end(), body.clone().count());
    let (old_test, first_copy) = (blocks.len(), blocks.len() + 1);
    let new_test = Exit::Branch(has_room, first_copy, old_test);
    let old_exit = std::mem::replace(&mut blocks[last].exit, new_test);
    blocks.push(Block { instructions: Vec::new(), exit: old_exit, ..blocks[last].clone() });
    for copy in 0..COPIES {
        let start = first_copy + copy * length;
        for id in body.clone() {
            let mut block = Block { ends_brief_loop: true, ..blocks[id].clone() };
            for target in block.exit.blocks_mut().into_iter().filter(|it| body.contains(it)) {
                *target += start - top;
            }
            if id == last && copy + 1 < COPIES {
                block.exit = Exit::Jump(start + length);
            }
            blocks.push(block);
        }
    }
}
