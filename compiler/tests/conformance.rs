//! Runs every case in `conformance/cases`, programs at both optimisation levels and sites on both
//! engines; see `docs/testing.md`.

use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use sma_conformance::{Case, Engine, Optimisation, postgres, verify};

fn main() -> ExitCode {
    let cases = Case::all().unwrap_or_else(|error| panic!("{error}"));
    let trials = cases.into_iter().flat_map(|case| {
        let unoptimised = (!case.is_script())
            .then(|| trial(case.clone(), Optimisation::Off, Engine::Embedded, " -O0"));
        let in_postgres = case.has_site().then(|| {
            trial(case.clone(), Optimisation::On, Engine::Postgres, " on PostgreSQL")
                .with_ignored_flag(!postgres::is_available())
        });
        unoptimised.into_iter().chain(in_postgres).chain([trial(
            case,
            Optimisation::On,
            Engine::Embedded,
            "",
        )])
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code()
}

/// The name holds the clauses, so that a filter can pick out the cases of one.
fn trial(case: Case, optimisation: Optimisation, engine: Engine, suffix: &str) -> Trial {
    let name = format!("{case}{suffix}");
    let sma = Path::new(env!("CARGO_BIN_EXE_sma"));
    Trial::test(name, move || Ok(verify(sma, &case, optimisation, engine)?))
}
