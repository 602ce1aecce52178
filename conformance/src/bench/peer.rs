//! Times another Pick system, through the shell commands given for it.
//!
//! Nothing that a peer does fails the run: its cell in the table says what happened.

use std::collections::HashSet;
use std::fmt;
use std::fs;
use std::process::Command;

use tempfile::TempDir;

use super::suite::{self, Benchmark, Size};
use super::table::figure;
use super::timing::{Finished, median};
use crate::Error;

/// A peer that takes longer than this many seconds is run only once.
const SLOW: f64 = 3.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Compiles {
    Natively,
    ToByteCode,
}

pub(super) struct Peer {
    pub name: String,
    pub compiles: Compiles,
    prepare: String,
    run: String,
    limit_seconds: u64,
    /// One for the whole run, so that a benchmark finds the files of the one before it.
    directory: TempDir,
    started: HashSet<&'static str>,
    finished: HashSet<&'static str>,
}

/// How a peer has done on one benchmark.
#[derive(Debug, PartialEq)]
pub(super) enum Outcome {
    Timed {
        times: Vec<f64>,
        is_right: bool,
    },
    /// It was stopped after this many seconds.
    Stopped(f64),
    Failed,
}

/// The names that a peer's commands are given.
struct Job<'a> {
    main: &'a str,
    subroutines: Vec<&'a str>,
    files: &'a [&'a str],
}

impl Job<'_> {
    fn of(benchmark: &Benchmark) -> Job<'static> {
        let subroutines = [benchmark.linked, benchmark.cataloged].concat();
        Job { main: benchmark.name, subroutines, files: benchmark.files }
    }

    fn fill(&self, template: &str) -> String {
        template
            .replace("{main}", self.main)
            .replace("{subroutines}", &self.subroutines.join(" "))
            .replace("{files}", &self.files.join(" "))
    }
}

impl Peer {
    pub(super) fn new(
        [name, prepare, run]: [String; 3],
        compiles: Compiles,
        limit_seconds: u64,
    ) -> Result<Peer, Error> {
        let (directory, started, finished) = (tempfile::tempdir()?, HashSet::new(), HashSet::new());
        Ok(Peer { name, compiles, prepare, run, limit_seconds, directory, started, finished })
    }

    /// Gets ready for a benchmark. The outcome has no times yet.
    pub(super) fn prepare(&mut self, benchmark: &Benchmark) -> Result<Outcome, Error> {
        if let Some(earlier) = benchmark.after {
            if !self.started.contains(earlier.name) {
                let mut outcome = self.prepare(earlier)?;
                self.take_turn(earlier, suite::read(earlier.name, "out")?.trim(), &mut outcome)?;
            }
            if !self.finished.contains(earlier.name) {
                return Ok(Outcome::Failed);
            }
        }
        self.started.insert(benchmark.name);
        let job = Job::of(benchmark);
        self.write(job.main, &benchmark.source(Size::Usual)?)?;
        for name in &job.subroutines {
            self.write(name, &suite::read(name, "b")?)?;
        }
        Ok(match self.shell(&self.prepare, &job)? {
            Ok(_) => Outcome::Timed { times: Vec::new(), is_right: true },
            Err(_) => Outcome::Failed,
        })
    }

    /// Runs a prepared benchmark once more, unless it has failed or proved slow.
    pub(super) fn take_turn(
        &mut self,
        benchmark: &Benchmark,
        answer: &str,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let Outcome::Timed { times, is_right } = outcome else { return Ok(()) };
        if times.iter().any(|&time| time > SLOW) {
            return Ok(());
        }
        match self.shell(&self.run, &Job::of(benchmark))? {
            Ok(finished) => {
                self.finished.insert(benchmark.name);
                times.push(finished.seconds);
                *is_right &= finished.answer() == answer;
            }
            Err(ending) => *outcome = ending,
        }
        Ok(())
    }

    /// Times the preparation of a program, and runs it to check its answer.
    pub(super) fn build(&self, main: &str, source: &str, answer: &str) -> Result<Outcome, Error> {
        let job = Job { main, subroutines: Vec::new(), files: &[] };
        self.write(main, source)?;
        let times = match self.shell(&self.prepare, &job)? {
            Ok(finished) => vec![finished.seconds],
            Err(ending) => return Ok(ending),
        };
        let is_right = self.shell(&self.run, &job)?.is_ok_and(|ran| ran.answer() == answer);
        Ok(Outcome::Timed { times, is_right })
    }

    fn write(&self, name: &str, source: &str) -> Result<(), Error> {
        Ok(fs::write(self.directory.path().join(format!("{name}.b")), source)?)
    }

    /// Runs one of the peer's commands, and gives its outcome instead if it does not succeed.
    fn shell(&self, template: &str, job: &Job) -> Result<Result<Finished, Outcome>, Error> {
        // `timeout` stops the command's children too, and does so even if we are interrupted.
        let mut command = Command::new("timeout");
        command.args(["-k", "5", &self.limit_seconds.to_string(), "sh", "-c", &job.fill(template)]);
        let finished = Finished::of(command.current_dir(&self.directory))?;
        let limit = self.limit_seconds as f64;
        Ok(if finished.seconds >= limit {
            Err(Outcome::Stopped(limit))
        } else if finished.status.success() {
            Ok(finished)
        } else {
            eprintln!("{} on {} {}", self.name, job.main, finished.complaint());
            Err(Outcome::Failed)
        })
    }
}

impl Outcome {
    /// The time taken, or the least that it could have been. A wrong answer's time counts.
    pub(super) fn seconds(&self) -> Option<f64> {
        match self {
            Outcome::Timed { times, .. } => (!times.is_empty()).then(|| median(times.clone())),
            Outcome::Stopped(limit) => Some(*limit),
            Outcome::Failed => None,
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match (self, self.seconds()) {
            (Outcome::Stopped(limit), _) => write!(out, "over {limit}"),
            (Outcome::Timed { is_right, .. }, Some(seconds)) => {
                write!(out, "{}{}", figure(seconds), if *is_right { "" } else { ", wrong answer" })
            }
            _ => write!(out, "not run"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bench::suite::BENCHMARKS;

    fn cell(name: &str, prepare: &str, run: &str, limit_seconds: u64) -> String {
        let benchmark = BENCHMARKS.iter().find(|benchmark| benchmark.name == name).unwrap();
        let words = ["peer", prepare, run].map(String::from);
        let mut peer = Peer::new(words, Compiles::ToByteCode, limit_seconds).unwrap();
        let mut outcome = peer.prepare(benchmark).unwrap();
        peer.take_turn(benchmark, "right", &mut outcome).unwrap();
        outcome.to_string()
    }

    #[test]
    fn a_peer_is_given_the_sources_and_their_names() {
        let prepare = "test -s {main}.b -a -s {subroutines}.b -a '{files}' = 'CUSTOMERS PARTS'";
        cell("invoice", prepare, "echo right", 60).parse::<f64>().unwrap();
    }

    #[test]
    fn the_cell_says_what_went_wrong() {
        assert!(cell("sieve", "true", "echo other", 60).ends_with(", wrong answer"));
        assert_eq!(cell("sieve", "false", "echo right", 60), "not run");
        assert_eq!(cell("sieve", "true", "sleep 60", 1), "over 1");
    }

    #[test]
    fn a_benchmark_waits_for_the_one_that_fills_its_files() {
        let run = "touch {main}.ran; test -e files.ran && echo right";
        cell("query", "true", run, 60).parse::<f64>().unwrap();
        assert_eq!(cell("query", "true", "test {main} = query && echo right", 60), "not run");
    }
}
