//! The table of the benchmarks that use files, on the embedded engine and on PostgreSQL.

use super::blame;
use super::suite::{Benchmark, Size};
use super::table::{figure, print_heading, print_row};
use super::timing::in_turns;
use super::workshop::{Desk, Workshop};
use crate::Error;

const ROUNDS: usize = 3;

pub(super) fn report(
    workshop: &Workshop,
    benchmarks: &[&Benchmark],
    url: &str,
) -> Result<(), Error> {
    let sites = [workshop.desk()?, workshop.desk()?];
    sites[0].init(&[])?;
    sites[1].init(&["--postgres", url])?;
    let mut files: Vec<_> = benchmarks.iter().flat_map(|one| one.files).copied().collect();
    files.sort_unstable();
    files.dedup();
    for site in &sites {
        site.create_files(&files)?;
    }
    print_heading(&["Benchmark", "Embedded (s)", "PostgreSQL (s)", "Times as long"]);
    for benchmark in benchmarks.iter().filter(|benchmark| !benchmark.files.is_empty()) {
        let [embedded, postgres] = time(&sites, benchmark).map_err(blame(benchmark.name))?;
        let figures = [embedded, postgres, postgres / embedded].map(figure);
        print_row(&[benchmark.name, &figures[0], &figures[1], &figures[2]]);
    }
    Ok(())
}

fn time(sites: &[Desk; 2], benchmark: &Benchmark) -> Result<[f64; 2], Error> {
    let [embedded, postgres] = sites.each_ref().map(|site| site.install(benchmark, Size::Usual));
    in_turns(ROUNDS, [embedded?, postgres?])
}
