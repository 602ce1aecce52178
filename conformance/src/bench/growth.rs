//! The table of how much longer each benchmark takes at ten times the size.

use super::suite::{Baseline, Benchmark, Size};
use super::table::{at_most, figure, print_heading, print_row};
use super::timing::{in_turns, median_of};
use super::workshop::Workshop;
use super::{blame, large_program};
use crate::Error;

const ROUNDS: usize = 3;
const MOST_GROWTH: f64 = 15.0;
/// Data that outgrows the processor's caches slows Rust too, and may slow us this much more.
const MOST_OVER_RUSTS_GROWTH: f64 = 1.5;

pub(super) fn report(
    workshop: &Workshop,
    benchmarks: &[&Benchmark],
    with_compiler: bool,
) -> Result<(), Error> {
    print_heading(&["Benchmark", "Usual size (s)", "Ten times (s)", "Rust's growth", "Growth"]);
    for benchmark in benchmarks {
        report_run(workshop, benchmark).map_err(blame(benchmark.name))?;
    }
    if with_compiler {
        report_build(workshop).map_err(blame(large_program::NAME))?;
    }
    Ok(())
}

fn report_run(workshop: &Workshop, benchmark: &Benchmark) -> Result<(), Error> {
    let desks = [workshop.desk()?, workshop.desk()?];
    let usual = desks[0].set_up(benchmark, Size::Usual)?;
    let tenfold = desks[1].set_up(benchmark, Size::Tenfold)?;
    if benchmark.baseline == Baseline::None {
        print_growth(benchmark.name, in_turns(ROUNDS, [usual, tenfold])?, None);
    } else {
        let rust = |size| workshop.rust(benchmark.name, size);
        let trials = [usual, tenfold, rust(Size::Usual)?, rust(Size::Tenfold)?];
        let [usual, tenfold, rust_usual, rust_tenfold] = in_turns(ROUNDS, trials)?;
        print_growth(benchmark.name, [usual, tenfold], Some(rust_tenfold / rust_usual));
    }
    Ok(())
}

fn report_build(workshop: &Workshop) -> Result<(), Error> {
    use large_program::{LINES, NAME, time_build};
    let time = |lines| median_of(ROUNDS, || time_build(workshop, lines));
    print_growth(NAME, [time(LINES)?, time(10 * LINES)?], None);
    Ok(())
}

fn print_growth(name: &str, [usual, tenfold]: [f64; 2], rusts: Option<f64>) {
    let target = MOST_GROWTH.max(rusts.unwrap_or_default() * MOST_OVER_RUSTS_GROWTH);
    let (rusts, ours) = (rusts.map(figure).unwrap_or_default(), at_most(tenfold / usual, target));
    print_row(&[name, &figure(usual), &figure(tenfold), &rusts, &ours]);
}
