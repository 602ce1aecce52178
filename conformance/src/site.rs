//! Makes a site in a temporary directory, and runs `sma` on it.
//!
//! Every public function panics when it cannot do its job, as befits a test.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

use crate::deadline::Deadline;
use crate::postgres::Schema;
use crate::verdict::{check_status, judge};
use crate::{Engine, Error, process};

/// A new site, which is removed when this is dropped.
pub struct TestSite {
    sma: PathBuf,
    scratch: TempDir,
}

/// What a finished command did. Each byte of its output is one character, so marks survive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ran {
    /// The exit status; none if a signal ended it.
    pub status: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Ran {
    /// Runs a command to its end on the given standard input.
    pub fn of(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
        let Output { status, stdout, stderr } = process::run(command, input.as_ref())
            .unwrap_or_else(|error| panic!("{command:?}: {error}"));
        Ran { status: status.code(), stdout: latin1(&stdout), stderr: latin1(&stderr) }
    }

    /// Standard output, after checking that the exit status is 0.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }

    /// Standard output and then standard error, after checking that the exit status is 1.
    #[track_caller]
    pub fn failure(self) -> String {
        assert_eq!(self.status, Some(1), "{}{}", self.stdout, self.stderr);
        self.stdout + &self.stderr
    }
}

pub(crate) fn latin1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

impl TestSite {
    /// Runs `sma init` with the binary at the given path: `env!("CARGO_BIN_EXE_sma")`.
    pub fn new(sma: impl Into<PathBuf>) -> TestSite {
        TestSite::init(sma.into(), &[])
    }

    /// The same on either engine.
    pub fn on(sma: impl Into<PathBuf>, engine: Engine) -> TestSite {
        match engine {
            Engine::Embedded => TestSite::new(sma),
            Engine::Postgres => TestSite::at(sma, &Schema::unused().url()),
        }
    }

    /// Makes or joins the site at a PostgreSQL URL, as one more host.
    pub fn at(sma: impl Into<PathBuf>, url: &str) -> TestSite {
        TestSite::init(sma.into(), &["--postgres", url])
    }

    fn init(sma: PathBuf, options: &[&str]) -> TestSite {
        let site = TestSite { sma, scratch: tempfile::tempdir().expect("a temporary directory") };
        Ran::of(site.command(&["init", "site"]).args(options), "").success();
        site
    }

    /// A site for a case, where these sentences have run.
    pub(crate) fn prepared(
        sma: &Path,
        engine: Engine,
        sentences: &[String],
        deadline: &Deadline,
    ) -> Result<TestSite, Error> {
        let site = TestSite { sma: sma.to_owned(), scratch: tempfile::tempdir()? };
        let succeed = |step, command: &mut Command| {
            judge(step, &deadline.run(command, b"")?, |ran, _| check_status(ran, true))
        };
        let mut init = site.command(&["init", "site"]);
        if let Engine::Postgres = engine {
            init.args(["--postgres", &Schema::unused().url()]);
        }
        succeed("sma init", &mut init)?;
        if !sentences.is_empty() {
            let sentences = sentences.iter().flat_map(|sentence| ["-c", sentence]);
            succeed("sma tcl", site.command(&["tcl"]).args(sentences))?;
        }
        Ok(site)
    }

    /// Where commands run. It holds the site, and anything else that the test needs.
    pub fn work(&self) -> &Path {
        self.scratch.path()
    }

    /// The site's directory.
    pub fn directory(&self) -> PathBuf {
        self.work().join("site")
    }

    /// Writes an item of BP, one attribute a line.
    pub fn write_source(&self, id: &str, lines: &[&str]) {
        fs::write(self.directory().join("BP").join(id), lines.join("\n") + "\n")
            .expect("saving an item");
    }

    /// `sma` with these arguments, not yet started. It finds the site through `SMA_SITE`.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = process::command(&self.sma, self.work());
        command.args(arguments).env("SMA_SITE", self.directory());
        command
    }

    /// Runs `sma tcl` with `-c` for each sentence.
    pub fn tcl(&self, sentences: &[&str]) -> Ran {
        let mut command = self.command(&["tcl"]);
        Ran::of(command.args(sentences.iter().flat_map(|sentence| ["-c", sentence])), "")
    }

    /// Runs `sma tcl` on these lines of standard input: sentences, and the replies they ask for.
    pub fn script(&self, lines: &[&str]) -> Ran {
        Ran::of(&mut self.command(&["tcl"]), lines.join("\n") + "\n")
    }
}
