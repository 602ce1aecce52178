//! The command line.

mod backup;
mod build;
mod check;
mod export;
mod import;
mod init;
mod migrate;
mod restore;
mod run;
mod tape;
mod tcl;
mod verify;

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::{Args, Parser, Subcommand};
use sma_runtime::fault::write_diagnostic;
use sma_runtime::flavor::Flavor;
use sma_runtime::session::Destination;
use sma_runtime::site::Site;
use sma_stdlib::catalog::{Installed, serve};

use crate::analysis::{Analysis, Settings};
use crate::in_process;
use crate::ir::Unit;
use crate::passes::{self, Optimisation};
use crate::source::{self, SearchPath};

/// The passes recurse over trees as deep as the parser allows. The space is only reserved.
pub const STACK_BYTES: usize = 256 << 20;

/// Compiles SMA/BASIC, the standard Pick BASIC, to native code
#[derive(Parser)]
#[command(name = "sma", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Build(build::Build),
    Check(check::Check),
    Init(init::Init),
    Tcl(tcl::Tcl),
    Import(import::Import),
    Export(export::Export),
    #[command(subcommand)]
    Tape(tape::Tape),
    Restore(restore::Restore),
    Backup(backup::Backup),
    Verify(verify::Verify),
    Migrate(migrate::Migrate),
    /// Compiles for a built executable's BASIC verb
    #[command(name = Installed::SUBCOMMAND, hide = true)]
    Serve {
        interface: u64,
    },
}

/// Which site to use.
#[derive(Args)]
struct WholeSite {
    /// The site; else SMA_SITE, else the nearest sma.toml from here up
    #[arg(short = 'C', value_name = "DIR")]
    directory: Option<PathBuf>,
}

impl WholeSite {
    fn open(&self) -> Result<Site> {
        Ok(Site::open(Site::find(self.directory.as_deref())?)?)
    }
}

/// Which site and account to use.
#[derive(Args)]
struct SiteArguments {
    #[command(flatten)]
    site: WholeSite,
    /// The account; else SMA_ACCOUNT, else MAIN
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
}

impl SiteArguments {
    fn destination(&self) -> Destination {
        Destination {
            site: self.site.directory.clone(),
            account: self.account.clone().map(String::into_bytes),
        }
    }
}

/// How source is read.
#[derive(Args)]
struct Reading {
    /// Allow only what SMA:101 defines
    #[arg(long)]
    strict: bool,
    /// Whose meanings apply where vendors differ: standard, r83, d3, universe, unidata, jbase, qm
    /// or prime
    #[arg(long, value_name = "NAME")]
    flavor: Option<Flavor>,
    /// Also look for included items in DIR
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
}

/// A main program and its subroutines.
#[derive(Args)]
struct Sources {
    /// The main program
    main: PathBuf,
    /// The subroutines that it calls
    #[arg(value_name = "SUB")]
    subroutines: Vec<PathBuf>,
    /// Optimisation: -O0 turns it off
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=3))]
    level: u8,
    #[command(flatten)]
    reading: Reading,
}

/// Runs `sma` with this process's arguments.
pub fn main() -> ExitCode {
    sma_runtime::memory::require(STACK_BYTES);
    sma_stdlib::index::install();
    let done = stacker::grow(STACK_BYTES, || match Cli::parse().command {
        Command::Run(run) => run.execute(),
        Command::Build(build) => build.execute(),
        Command::Check(check) => check.execute(),
        Command::Init(init) => init.execute(),
        Command::Tcl(tcl) => tcl.execute(),
        Command::Import(import) => import.execute(),
        Command::Export(export) => export.execute(),
        Command::Tape(tape) => tape.execute(),
        Command::Restore(restore) => restore.execute(),
        Command::Backup(backup) => backup.execute(),
        Command::Verify(verify) => verify.execute(),
        Command::Migrate(migrate) => migrate.execute(),
        Command::Serve { interface } => {
            serve(&*in_process::compiler(), interface)?;
            Ok(ExitCode::SUCCESS)
        }
    });
    done.unwrap_or_else(|error| {
        write_diagnostic(&format!("error: {error:#}\n"));
        ExitCode::FAILURE
    })
}

/// Writes to standard output. A closed pipe is no error: the reader has what it wanted.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// The diagnostics of one item, as people read them.
fn render(analysis: &Analysis) -> String {
    let colour = std::io::stderr().is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
    analysis.render(colour)
}

fn read(path: &Path) -> Result<Vec<u8>> {
    source::read(path).with_context(|| format!("cannot read {}", path.display()))
}

impl Reading {
    fn analyse(&self, path: &Path) -> Result<Analysis> {
        Ok(self.analyse_basic(path, read(path)?))
    }

    fn analyse_basic(&self, path: &Path, text: Vec<u8>) -> Analysis {
        let settings = Settings { strict: self.strict, flavor: self.flavor.unwrap_or_default() };
        Analysis::of(path.to_owned(), text, &mut SearchPath(&self.include), settings)
    }

    fn analyse_basic_or_proc(&self, path: &Path) -> Result<Analysis> {
        let text = read(path)?;
        Ok(match crate::proc_check::is_proc(&text) {
            true => Analysis::of_proc(path.to_owned(), text, self.strict),
            false => self.analyse_basic(path, text),
        })
    }
}

impl Sources {
    fn optimisation(&self) -> Optimisation {
        if self.level == 0 { Optimisation::None } else { Optimisation::Full }
    }

    /// Analyses every item and shows its diagnostics. Fails if any has an error.
    fn analyse(&self) -> Result<Vec<Analysis>> {
        let paths = std::iter::once(&self.main).chain(&self.subroutines);
        let programs: Vec<Analysis> =
            paths.map(|path| self.reading.analyse(path)).collect::<Result<_>>()?;
        programs.iter().for_each(|program| write_diagnostic(&render(program)));
        let failed = programs.iter().filter(|program| program.has_errors());
        let failed: Vec<&str> = failed.map(|program| program.unit.info.name.as_str()).collect();
        if !failed.is_empty() {
            bail!("[B100] could not compile {}", failed.join(", "));
        }
        let mut first_with_id = std::collections::HashMap::new();
        for program in &programs {
            let (id, path) = (&program.unit.info.name, &program.sources.files()[0].path);
            // `sma run MAIN BP/*` names the main program twice, which does no harm.
            let first: &PathBuf = first_with_id.entry(id).or_insert(path);
            if first.canonicalize().ok() != path.canonicalize().ok() {
                bail!(
                    "{} and {} are both the item {id}; rename one",
                    first.display(),
                    path.display()
                );
            }
        }
        Ok(programs)
    }

    fn require_main_program(&self, programs: &[Analysis]) -> Result<()> {
        if programs[0].unit.info.parameters.is_some() {
            bail!("{} is a subroutine; name the main program first", self.main.display());
        }
        Ok(())
    }

    fn prepare(&self, programs: Vec<Analysis>) -> Vec<Unit> {
        let mut units: Vec<Unit> = programs.into_iter().map(|program| program.unit).collect();
        units.iter_mut().for_each(|unit| passes::prepare(unit, self.optimisation()));
        units
    }
}
