//! `sma conform`.

use std::fs::File;
use std::io::BufWriter;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use anyhow::{Context, Error, Result, bail};
use indicatif::ProgressBar;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use sma_conformance::{Case, Filter, Limits, Suite, Target, Template, extract};

const OTHER_SYSTEM: &str = "Testing another Pick system";

/// Test sma, or another Pick system, against the six SMA standards
#[derive(clap::Args)]
#[command(after_help = "\
Each COMMAND runs under sh, in a new directory whose folder BP holds the case's items.
It must print only what the case prints, and exit with status 0.")]
pub struct Conform {
    /// Only the cases with this in their names
    #[arg(value_name = "NAME")]
    names: Vec<String>,
    /// Only this standard, such as 401; may be given again
    #[arg(long, value_name = "NUMBER", value_delimiter = ',')]
    standard: Vec<String>,
    /// Only this clause and its subclauses, such as 3.12 or 'SMA:401 3.12'; may be given again
    #[arg(long, value_name = "NUMBER", value_delimiter = ',')]
    clause: Vec<String>,
    /// Name the cases and their clauses, and run none
    #[arg(long, conflicts_with = "junit")]
    list: bool,
    /// Show the outcome of every case, not only the failures
    #[arg(short, long)]
    verbose: bool,
    /// Also write the outcomes to FILE as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Fail a case that takes longer than this
    #[arg(long, value_name = "SECONDS", default_value_t = 60, value_parser = clap::value_parser!(u64).range(1..))]
    time_limit: u64,
    /// Cases to run at once; else one on each core, or one in all for another system
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    jobs: Option<u16>,
    /// Take the cases from DIR, in place of those built in
    #[arg(long, value_name = "DIR")]
    cases: Option<PathBuf>,
    /// Write the built-in cases into DIR, and run none
    #[arg(long, value_name = "DIR", exclusive = true)]
    extract: Option<PathBuf>,
    /// Runs the TCL sentences in the file `setup`, then the program {main} with its {subroutines}
    #[arg(long, value_name = "COMMAND", help_heading = OTHER_SYSTEM)]
    basic: Option<String>,
    /// Runs the TCL sentences on its standard input in a new account
    #[arg(long, value_name = "COMMAND", help_heading = OTHER_SYSTEM)]
    tcl: Option<String>,
}

impl Conform {
    pub fn execute(self) -> Result<ExitCode> {
        if let Some(directory) = &self.extract {
            extract(directory).map_err(Error::from_boxed)?;
            return Ok(ExitCode::SUCCESS);
        }
        let scratch = tempfile::tempdir().context("cannot make a temporary directory")?;
        let suite = self.suite(scratch.path()).map_err(Error::from_boxed)?;
        if self.list {
            super::print(&suite.cases.iter().map(|case| format!("{case}\n")).collect::<String>())?;
            return Ok(ExitCode::SUCCESS);
        }
        self.run(&suite)
    }

    fn suite(&self, scratch: &Path) -> Result<Suite, sma_conformance::Error> {
        if self.cases.is_none() {
            extract(scratch)?;
        }
        let filter = Filter {
            standards: self.standard.clone(),
            clauses: self.clause.clone(),
            names: self.names.clone(),
        };
        Suite::choose(Case::under(self.cases.as_deref().unwrap_or(scratch))?, &filter)
    }

    fn run(&self, suite: &Suite) -> Result<ExitCode> {
        // A path that cannot be written is reported before the run, not after it.
        let create = |path: &PathBuf| {
            File::create(path).with_context(|| format!("cannot write {}", path.display()))
        };
        let junit = self.junit.as_ref().map(create).transpose()?;
        let target = self.target()?;
        let progress = ProgressBar::new(suite.cases.len() as u64);
        let report = suite.run(&target, &self.limits(&target)?, || progress.inc(1));
        progress.finish_and_clear();
        let report = report.map_err(Error::from_boxed)?;
        super::print(&report.text(self.verbose))?;
        if let Some(file) = junit {
            report.write_junit(BufWriter::new(file)).context("cannot write the JUnit report")?;
        }
        match report.totals() {
            [0, 0, _] => bail!("no case was applicable; --verbose gives the reasons"),
            [_, 0, _] => Ok(ExitCode::SUCCESS),
            _ => Ok(ExitCode::FAILURE),
        }
    }

    fn target(&self) -> Result<Target> {
        Ok(match (self.basic.clone(), self.tcl.clone()) {
            (None, None) => Target::Sma(std::env::current_exe().context("cannot find sma")?),
            (basic, tcl) => Target::Other(Template { basic, tcl }),
        })
    }

    fn limits(&self, target: &Target) -> Result<Limits> {
        // Each case has a process group of its own, which the terminal's signals do not reach.
        let interrupted = Arc::new(AtomicBool::new(false));
        for signal in [SIGHUP, SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, Arc::clone(&interrupted))?;
        }
        // Another system's accounts may share locks, a spooler and a tape.
        let usual = if matches!(target, Target::Other(_)) { 1 } else { 0 };
        let jobs = self.jobs.map_or(usual, usize::from);
        Ok(Limits { time: Duration::from_secs(self.time_limit), jobs, interrupted })
    }
}
