//! What is done to the IR between lowering and code generation.

mod assigned;
mod brief_loops;
mod inference;
mod ranges;
mod regions;
mod returns;
mod tallies;
mod webs;

use crate::ir::Unit;

/// How hard the compiler tries. A program prints the same either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimisation {
    /// Every variable stays boxed and the runtime does all arithmetic.
    None,
    /// Numbers are unboxed where they can be, and arithmetic is inline.
    Full,
}

/// Makes a lowered unit ready for the back end.
pub fn prepare(unit: &mut Unit, optimisation: Optimisation) {
    returns::connect(unit);
    regions::partition(unit);
    if optimisation == Optimisation::Full {
        let assigned = assigned::on_entry(unit);
        webs::split(unit, &assigned);
        inference::infer(unit);
        tallies::straighten(unit);
        ranges::narrow(unit);
        brief_loops::speed_up(unit);
    }
    unit.inner.iter_mut().for_each(|inner| prepare(inner, optimisation));
}
