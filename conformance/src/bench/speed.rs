//! The main table: our times beside Rust's and the peers', and each target as met or missed.

use super::peer::{Compiles, Outcome, Peer};
use super::suite::{Baseline, Benchmark, Size};
use super::table::{at_least, at_most, bound_at_least, figure, print_heading, print_row};
use super::timing::{median, median_of};
use super::workshop::Workshop;
use super::{blame, large_program};
use crate::Error;

const ROUNDS: usize = 5;
/// The least that our compiler's speed should be over that of a peer that makes native code.
const BUILD_TARGET: f64 = 20.0;

pub(super) fn report(
    workshop: &Workshop,
    benchmarks: &[&Benchmark],
    with_compiler: bool,
    peers: &mut [Peer],
) -> Result<(), Error> {
    let ours = ["Benchmark", "Work", "`sma` (s)", "Rust (s)", "Times Rust's time"];
    let mut columns = Vec::from(ours.map(String::from));
    columns.extend(peers.iter().map(|peer| format!("{} (s)", peer.name)));
    columns.extend((!peers.is_empty()).then(|| "Times the faster peer's speed".into()));
    print_heading(&columns);
    for benchmark in benchmarks {
        print_row(&run_row(workshop, benchmark, peers).map_err(blame(benchmark.name))?);
    }
    if with_compiler {
        print_row(&build_row(workshop, peers).map_err(blame(large_program::NAME))?);
    }
    Ok(())
}

fn run_row(
    workshop: &Workshop,
    benchmark: &Benchmark,
    peers: &mut [Peer],
) -> Result<Vec<String>, Error> {
    let desk = workshop.desk()?;
    let mut program = desk.set_up(benchmark, Size::Usual)?;
    let is_in_rust = benchmark.baseline != Baseline::None;
    let mut rust = is_in_rust.then(|| workshop.rust(benchmark.name, Size::Usual)).transpose()?;
    let mut outcomes: Vec<_> =
        peers.iter_mut().map(|peer| peer.prepare(benchmark)).collect::<Result<_, _>>()?;
    let (mut our_times, mut rust_times) = (Vec::new(), Vec::new());
    for _ in 0..ROUNDS {
        our_times.push(program.seconds()?);
        rust_times.extend(rust.as_mut().map(|rust| rust.seconds()).transpose()?);
        for (peer, outcome) in peers.iter_mut().zip(&mut outcomes) {
            peer.take_turn(benchmark, &program.answer, outcome)?;
        }
    }
    let ours = median(our_times);
    let mut cells = vec![benchmark.name.into(), benchmark.work.into(), figure(ours)];
    cells.extend(match (is_in_rust.then(|| median(rust_times)), benchmark.baseline) {
        (Some(rust), Baseline::Target(target)) => [figure(rust), at_most(ours / rust, target)],
        (Some(rust), _) => [figure(rust), figure(ours / rust)],
        (None, _) => Default::default(),
    });
    cells.extend(outcomes.iter().map(Outcome::to_string));
    cells.extend((!peers.is_empty()).then(|| lead(ours, &outcomes, benchmark.peer_target)));
    Ok(cells)
}

fn build_row(workshop: &Workshop, peers: &[Peer]) -> Result<Vec<String>, Error> {
    use large_program::{LINES, NAME, WORK, answer, generate, time_build};
    let ours = median_of(ROUNDS, || time_build(workshop, LINES))?;
    let mut cells = vec![NAME.into(), WORK.into(), figure(ours), String::new(), String::new()];
    let mut rivals = Vec::new();
    for peer in peers {
        let outcome = peer.build("large", &generate(LINES), &answer(LINES))?;
        cells.push(outcome.to_string());
        rivals.extend((peer.compiles == Compiles::Natively).then_some(outcome));
    }
    cells.extend((!peers.is_empty()).then(|| lead(ours, &rivals, BUILD_TARGET)));
    Ok(cells)
}

/// Our speed over that of the faster peer, beside its target.
fn lead(ours: f64, outcomes: &[Outcome], target: f64) -> String {
    let timed = outcomes.iter().filter_map(|outcome| Some((outcome.seconds()?, outcome)));
    match timed.min_by(|left, right| left.0.total_cmp(&right.0)) {
        Some((limit, Outcome::Stopped(_))) => bound_at_least(limit / ours, target),
        Some((theirs, _)) => at_least(theirs / ours, target),
        None => String::new(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lead_is_over_the_faster_peer_that_ran() {
        let timed = |times: &[f64]| Outcome::Timed { times: times.to_vec(), is_right: true };
        let outcomes = [Outcome::Failed, timed(&[9.0, 1.0, 2.0]), timed(&[3.0])];
        assert_eq!(lead(0.5, &outcomes, 4.0), "4.00 (4, met)");
        assert_eq!(lead(0.5, &outcomes, 4.25), "4.00 (4.25, missed)");
        assert_eq!(lead(0.1, &[Outcome::Stopped(60.0)], 300.0), "over 600 (300, met)");
        assert_eq!(lead(1.0, &[Outcome::Stopped(60.0)], 300.0), "over 60.0 (300, unknown)");
        assert_eq!(lead(1.0, &[Outcome::Failed], 1.0), "");
    }
}
