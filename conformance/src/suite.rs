//! Chooses cases, and runs them on `sma` or on another system.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::deadline::Deadline;
use crate::report::Finding;
use crate::verdict::verify_within;
use crate::{Case, Clause, Engine, Error, Optimisation, Outcome, Report, Template};

/// The system under test.
pub enum Target {
    /// The `sma` binary at this path, which must match in every detail.
    Sma(PathBuf),
    /// Any Pick system.
    Other(Template),
}

/// Which clauses and cases to take. An empty list takes all.
#[derive(Default)]
pub struct Filter {
    /// Each like `401` or `SMA:401`.
    pub standards: Vec<String>,
    /// Each like `3.12` or `SMA:401 3.12`, which takes its subclauses too.
    pub clauses: Vec<String>,
    /// Text that a case's name must hold.
    pub names: Vec<String>,
}

/// The chosen clauses and their cases.
pub struct Suite {
    pub(crate) clauses: Vec<Clause>,
    /// In order of name.
    pub cases: Vec<Case>,
}

/// How to run a suite.
pub struct Limits {
    /// The time that one case may take.
    pub time: Duration,
    /// How many cases run at once; 0 for one on each core.
    pub jobs: usize,
    /// Once this is set, the run stops its commands and fails.
    pub interrupted: Arc<AtomicBool>,
}

impl Suite {
    /// Leaves out the cases of extensions. Fails if any part of the filter matches nothing.
    pub fn choose(mut cases: Vec<Case>, filter: &Filter) -> Result<Self, Error> {
        let mut clauses: Vec<Clause> = Clause::all().collect();
        narrow(&mut clauses, &filter.standards, Clause::is_of)
            .map_err(|name| format!("there is no standard {name}; they are 101, 201 ... 601"))?;
        narrow(&mut clauses, &filter.clauses, Clause::is_within)
            .map_err(|number| format!("no standard chosen has a normative clause {number}"))?;
        let is_chosen = |case: &Case| case.clauses.iter().any(|clause| clauses.contains(clause));
        cases.retain(|case| !case.is_extension() && is_chosen(case));
        narrow(&mut cases, &filter.names, |case, name| case.name.contains(name))
            .map_err(|name| format!("no case chosen has {name} in its name"))?;
        if cases.is_empty() {
            return Err("there is no case to run".into());
        }
        if !filter.names.is_empty() {
            clauses.retain(|clause| cases.iter().any(|case| case.clauses.contains(clause)));
        }
        Ok(Self { clauses, cases })
    }

    /// Runs every case, calling `progress` after each.
    pub fn run(
        &self,
        target: &Target,
        limits: &Limits,
        progress: impl Fn() + Sync,
    ) -> Result<Report<'_>, Error> {
        let pool =
            ThreadPoolBuilder::new().num_threads(limits.jobs.min(self.cases.len())).build()?;
        let findings = self.cases.par_iter().with_max_len(1).map(|case| {
            let start = Instant::now();
            let outcome =
                target.judge(case, &Deadline::new(limits.time, limits.interrupted.clone()));
            progress();
            let finding = Finding { case, outcome, time: start.elapsed() };
            (!limits.interrupted.load(Ordering::Relaxed)).then_some(finding)
        });
        let findings: Option<Vec<_>> = pool.install(|| findings.collect());
        Ok(Report { clauses: &self.clauses, findings: findings.ok_or("interrupted")? })
    }
}

impl Target {
    fn judge(&self, case: &Case, deadline: &Deadline) -> Outcome {
        match self {
            Target::Other(template) => template.judge(case, deadline),
            Target::Sma(sma) => {
                verify_within(sma, case, Optimisation::On, Engine::Embedded, deadline)
                    .map_or_else(|fault| Outcome::Failed(fault.to_string()), |()| Outcome::Passed)
            }
        }
    }
}

/// Keeps what any of `wanted` matches. The error is one of them that matches nothing.
fn narrow<'a, T>(
    all: &mut Vec<T>,
    wanted: &'a [String],
    matches: impl Fn(&T, &str) -> bool,
) -> Result<(), &'a String> {
    all.retain(|one| wanted.is_empty() || wanted.iter().any(|text| matches(one, text)));
    wanted.iter().find(|text| !all.iter().any(|one| matches(one, text))).map_or(Ok(()), Err)
}
