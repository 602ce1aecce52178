//! Builds our side of each benchmark, its site and the Rust baseline, in a scratch directory.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::suite::{self, Benchmark, Size};
use super::timing::{Trial, succeed};
use crate::{Error, process};

pub(super) struct Workshop {
    sma: PathBuf,
    scratch: TempDir,
    /// The Rust baseline at each size, once it is built.
    natives: [OnceCell<PathBuf>; 2],
}

/// A directory with a cache of its own, and perhaps a site. It is removed when this is dropped.
pub(super) struct Desk<'a> {
    workshop: &'a Workshop,
    directory: TempDir,
}

impl Workshop {
    pub(super) fn new(sma: &Path) -> Result<Workshop, Error> {
        let sma = sma.canonicalize().map_err(|error| format!("{}: {error}", sma.display()))?;
        Ok(Workshop { sma, scratch: tempfile::tempdir()?, natives: Default::default() })
    }

    pub(super) fn desk(&self) -> Result<Desk<'_>, Error> {
        Ok(Desk { workshop: self, directory: tempfile::tempdir_in(&self.scratch)? })
    }

    /// The Rust version of a benchmark.
    pub(super) fn rust(&self, name: &str, size: Size) -> Result<Trial, Error> {
        Ok(Trial { command: self.native(name, size)?, answer: self.answer(name, size)? })
    }

    /// The last line that a benchmark must print.
    pub(super) fn answer(&self, name: &str, size: Size) -> Result<String, Error> {
        Ok(match size {
            Size::Usual => suite::read(name, "out")?.trim_end().into(),
            Size::Tenfold => succeed(&mut self.native(name, size)?)?.answer().into(),
        })
    }

    fn native(&self, name: &str, size: Size) -> Result<Command, Error> {
        let built = &self.natives[size as usize];
        let native = self.scratch.path().join(format!("native-{}", size as usize));
        if built.get().is_none() {
            let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
            rustc.args(["-O", "--edition=2024"]).arg(suite::path("native", "rs"));
            rustc.args((size == Size::Tenfold).then_some("--cfg=tenfold"));
            succeed(rustc.arg("-o").arg(&native))?;
        }
        let mut command = Command::new(built.get_or_init(|| native));
        command.arg(name);
        Ok(command)
    }
}

impl Desk<'_> {
    pub(super) fn path(&self) -> &Path {
        self.directory.path()
    }

    /// `sma` with these arguments, not yet started.
    pub(super) fn sma(&self, arguments: &[&str]) -> Command {
        let mut command = process::command(&self.workshop.sma, self.path());
        command.args(arguments);
        command
    }

    /// An executable that was built here, not yet started.
    pub(super) fn executable(&self, name: &str) -> Command {
        process::command(&self.path().join(name), self.path())
    }

    /// Builds the executable `name`, and gives the seconds that it took.
    pub(super) fn build(&self, name: &str, source: &str, linked: &[&str]) -> Result<f64, Error> {
        let main = format!("{name}.b");
        fs::write(self.path().join(&main), source)?;
        let mut build = self.sma(&["build", "-o", name, &main]);
        Ok(succeed(build.args(linked.iter().map(|name| suite::path(name, "b"))))?.seconds)
    }

    /// Makes the directory a site, which commands that run here then find.
    pub(super) fn init(&self, options: &[&str]) -> Result<(), Error> {
        let finished = succeed(self.sma(&["init", "."]).args(options))?;
        // In a database that holds a site, `init` joins it; the benchmarks must not write there.
        match finished.answer() {
            said if said.starts_with("made") => Ok(()),
            said => {
                Err(format!("the benchmarks need a new site, but `sma init` said: {said}").into())
            }
        }
    }

    pub(super) fn catalog(&self, name: &str, source: &str) -> Result<(), Error> {
        fs::write(self.path().join("BP").join(name), source)?;
        self.tcl(&format!("BASIC BP {name}"))?;
        self.tcl(&format!("CATALOG BP {name}"))
    }

    fn tcl(&self, sentence: &str) -> Result<(), Error> {
        succeed(&mut self.sma(&["tcl", "-c", sentence])).map(drop)
    }

    /// Makes all that a benchmark needs, on a new site if it needs one.
    pub(super) fn set_up(&self, benchmark: &Benchmark, size: Size) -> Result<Trial, Error> {
        if benchmark.needs_site() {
            self.init(&[])?;
        }
        self.create_files(benchmark.files)?;
        self.install(benchmark, size)
    }

    pub(super) fn create_files(&self, files: &[&str]) -> Result<(), Error> {
        files.iter().try_for_each(|file| self.tcl(&format!("CREATE-FILE {file}")))
    }

    /// Builds a benchmark whose site and files exist, and runs any that must come before it.
    pub(super) fn install(&self, benchmark: &Benchmark, size: Size) -> Result<Trial, Error> {
        if let Some(earlier) = benchmark.after {
            self.install(earlier, size)?.seconds()?;
        }
        for name in benchmark.cataloged {
            self.catalog(name, &suite::read(name, "b")?)?;
        }
        let name = benchmark.name;
        self.build(name, &benchmark.source(size)?, benchmark.linked)?;
        Ok(Trial { command: self.executable(name), answer: self.workshop.answer(name, size)? })
    }
}
