//! What is done to the IR between lowering and code generation.

mod assigned;
mod brief_loops;
mod inference;
mod ranges;
mod regions;
mod returns;
mod sums;
mod tallies;
mod webs;

use sma_runtime::abi::DebugInfo;
use sma_runtime::entry::Entry;

use crate::ir::{Action, Unit};

/// How hard the compiler tries. A program prints the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimisation {
    /// Every variable stays boxed and the runtime does all arithmetic.
    None,
    /// Numbers are unboxed where they can be, and arithmetic is inline.
    Full,
    /// As `None`, and the program starts in the debugger.
    ForDebugger,
}

/// A unit is built for the debugger if that `is_requested`, or it has a DEBUG statement. Any other
/// loses the calls that lowering put before each line.
fn choose_debugging(unit: &mut Unit, is_requested: bool) {
    let mut instructions = unit.blocks.iter().flat_map(|block| &block.instructions);
    if is_requested || instructions.any(|it| matches!(it.action, Action::Run(Entry::Debug, _))) {
        return unit.info.debug = Some(DebugInfo { is_requested, ..DebugInfo::default() });
    }
    for block in &mut unit.blocks {
        block.instructions.retain(|it| !matches!(it.action, Action::Run(Entry::ReachLine, _)));
    }
}

/// Makes a lowered unit ready for the back end.
pub fn prepare(unit: &mut Unit, optimisation: Optimisation) {
    choose_debugging(unit, optimisation == Optimisation::ForDebugger);
    returns::connect(unit);
    regions::partition(unit);
    if optimisation == Optimisation::Full && unit.info.debug.is_none() {
        let assigned = assigned::on_entry(unit);
        webs::split(unit, &assigned);
        inference::infer(unit);
        tallies::straighten(unit);
        ranges::narrow(unit);
        sums::gather(unit);
        brief_loops::speed_up(unit);
    }
    unit.inner.iter_mut().for_each(|inner| prepare(inner, optimisation));
}
