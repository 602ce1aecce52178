//! `sma check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use sma_stdlib::catalog::resolve;

use super::sources::Reading;
use super::{print, write_diagnostic};
use crate::check::warnings::{Level, Levels, known_name};
use crate::check::{Checked, Checker};
use crate::project;
use crate::report::{self, Finding, Format, Style, counted};
use crate::survey::Skip;

/// Report errors and warnings in an application, and write nothing
#[derive(clap::Args)]
pub struct Check {
    /// BASIC programs and PROCs, or trees that hold them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// How to write the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Silence a warning, or all with `warnings`
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = known_name)]
    allow: Vec<&'static str>,
    /// Count a warning as an error, or all with `warnings`
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = known_name)]
    deny: Vec<&'static str>,
    /// Name each file that is skipped, and say why
    #[arg(long)]
    show_skipped: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Check {
    pub fn execute(self) -> Result<ExitCode> {
        self.reading.require_named_site()?;
        let allowed = self.allow.iter().map(|&name| (name, Level::Allow));
        let levels = Levels(allowed.chain(self.deny.iter().map(|&it| (it, Level::Deny))).collect());
        let style = if self.format == Format::Human { Style::for_people() } else { Style::None };
        let checker = Checker { wishes: self.reading.wishes(), levels, style };
        let mut checked = checker.check(&self.paths)?;
        for cause in &checked.site_troubles {
            write_diagnostic(&format!(
                "note: checking without the account's flavor and catalog: {cause}\n"
            ));
        }
        let errors = checked.findings.iter().filter(|finding| finding.is_error()).count();
        let (skipped, totals) = (skipped(&checked, self.show_skipped), totals(&checked, errors));
        if self.show_skipped || self.format == Format::Sarif {
            let notes = checked.skipped.iter().map(|(path, skip)| Finding::skipped(path, *skip));
            checked.findings.extend(notes);
        }
        match self.format {
            Format::Json => {
                print(&report::json(&checked.findings))?;
                write_diagnostic(&skipped);
            }
            Format::Sarif => {
                let here = project::here()?;
                print(&report::sarif(&checked.findings, &here, &self.root_of_uris(&here)))?;
            }
            Format::Human => {
                let findings = checked.findings.iter().map(|it| it.for_people.as_str());
                write_diagnostic(&(findings.collect::<String>() + &skipped + &totals));
            }
        }
        Ok(if errors == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
    }

    /// The current directory if all that is checked is within it, else the deepest that holds it all.
    fn root_of_uris(&self, here: &Path) -> PathBuf {
        let paths: Vec<PathBuf> = self.paths.iter().map(|path| resolve(here, path)).collect();
        let holds_all = |root: &&Path| root.is_dir() && paths.iter().all(|it| it.starts_with(root));
        [here].into_iter().chain(paths[0].ancestors()).find(holds_all).unwrap_or(here).to_owned()
    }
}

fn skipped(checked: &Checked, are_listed: bool) -> String {
    match Skip::tally(checked.skipped.iter().map(|(_, skip)| *skip)) {
        tally if tally.is_empty() => tally,
        tally if are_listed => format!("skipped {tally}\n"),
        tally => format!("skipped {tally} (--show-skipped names them)\n"),
    }
}

fn totals(checked: &Checked, errors: usize) -> String {
    let warnings = checked.findings.len() - errors;
    let counts = [(checked.files, "file"), (errors, "error"), (warnings, "warning")];
    let [files, errors, warnings] = counts.map(|(count, noun)| counted(count, noun));
    format!("checked {files}: {errors}, {warnings}\n")
}
