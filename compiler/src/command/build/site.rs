//! `sma build` of a whole site.

use std::path::Path;
use std::process::ExitCode;

use anyhow::Result;
use sma_runtime::site::Site;
use sma_runtime::storage::StorageError;

use crate::command::{print, write_diagnostic};
use crate::passes::Optimisation;
use crate::project::Wishes;
use crate::report::{Finding, counted};
use crate::site_build::{Builder, Built};
use crate::survey::Skip;

pub fn execute(
    directory: &Path,
    wishes: &Wishes,
    optimisation: Optimisation,
    shows_skipped: bool,
) -> Result<ExitCode> {
    let site = match Site::open(directory) {
        // A fresh clone has the settings and the source, and no data.
        Err(StorageError::NoData { .. }) => {
            sma_stdlib::stock::create_site(directory)?;
            print(&format!("made a site in {}\n", directory.display()))?;
            Site::open(directory)?
        }
        opened => opened?,
    };
    let built = Builder::new(&site, wishes, optimisation)?.build()?;
    write_diagnostic(&built.findings.iter().map(|it| it.for_people.as_str()).collect::<String>());
    print(&totals(&built, shows_skipped))?;
    let has_failed = built.failed > 0 || built.findings.iter().any(Finding::is_error);
    Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn totals(built: &Built, shows_skipped: bool) -> String {
    let Built { compiled, unchanged, failed, procs, skipped, .. } = built;
    let listed = skipped.iter().filter(|_| shows_skipped);
    let mut text: String =
        listed.map(|(item, skip)| format!("skipped {item}: {}\n", skip.description())).collect();
    let procs = (*procs > 0).then(|| counted(*procs, "PROC"));
    let others = (!skipped.is_empty()).then(|| Skip::tally(skipped.iter().map(|(_, skip)| *skip)));
    let tally: Vec<String> = procs.into_iter().chain(others).collect();
    if !tally.is_empty() {
        text += &format!("skipped {}\n", tally.join(", "));
    }
    let programs = counted(compiled + unchanged + failed, "program");
    text + &format!(
        "built {programs}: {compiled} compiled, {unchanged} unchanged, {failed} failed\n"
    )
}
