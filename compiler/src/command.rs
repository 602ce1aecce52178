//! The command line.

mod backup;
mod build;
mod check;
mod completions;
mod conform;
mod export;
mod import;
mod init;
mod lsp;
mod man;
mod migrate;
mod restore;
mod run;
mod sources;
mod tape;
mod tcl;
mod verify;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory, Parser, Subcommand};
use sma_runtime::fault::write_diagnostic;
use sma_runtime::session::Destination;
use sma_runtime::site::Site;
use sma_stdlib::catalog::{Installed, serve};

use crate::in_process;

/// The passes recurse over trees as deep as the parser allows. The space is only reserved.
pub const STACK_BYTES: usize = 256 << 20;

/// Compiles SMA/BASIC, the standard Pick BASIC, to native code, and runs Pick applications
#[derive(Parser)]
#[command(
    name = "sma",
    version,
    after_help = "\
A site is the directory that holds an application's accounts, source and data.
To start: `sma run PROGRAM`, or `sma init DIR` and then `sma tcl -C DIR`, where HELP lists the verbs."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Build(build::Build),
    Check(check::Check),
    Lsp(lsp::Lsp),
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
    Conform(conform::Conform),
    Man(man::ManPage),
    Completions(completions::Completions),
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

/// Runs `sma` with this process's arguments.
pub fn main() -> ExitCode {
    sma_runtime::memory::require(STACK_BYTES);
    sma_stdlib::index::install();
    let done = stacker::grow(STACK_BYTES, || match Cli::parse().command {
        Command::Run(run) => run.execute(),
        Command::Build(build) => build.execute(),
        Command::Check(check) => check.execute(),
        Command::Lsp(lsp) => lsp.execute(),
        Command::Init(init) => init.execute(),
        Command::Tcl(tcl) => tcl.execute(),
        Command::Import(import) => import.execute(),
        Command::Export(export) => export.execute(),
        Command::Tape(tape) => tape.execute(),
        Command::Restore(restore) => restore.execute(),
        Command::Backup(backup) => backup.execute(),
        Command::Verify(verify) => verify.execute(),
        Command::Migrate(migrate) => migrate.execute(),
        Command::Conform(conform) => conform.execute(),
        Command::Man(man) => man.execute(),
        Command::Completions(completions) => completions.execute(),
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

/// The command line without its hidden commands, which clap's completions would offer.
fn public_definition() -> clap::Command {
    let whole = Cli::command();
    let public = whole.get_subcommands().filter(|command| !command.is_hide_set()).cloned();
    clap::Command::new("sma").version(env!("CARGO_PKG_VERSION")).subcommands(public)
}

/// Writes to standard output. A closed pipe is no error: the reader has what it wanted.
fn print(text: &str) -> Result<()> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}
