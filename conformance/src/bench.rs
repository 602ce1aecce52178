//! The benchmark command: reads its options, and has each module measure and print one table.
//!
//! Times drift on a shared machine, so the contenders take turns and most targets are ratios. A
//! wrong answer of ours is a failure; a missed target is only reported.

mod application;
mod engines;
mod growth;
mod large_program;
mod latency;
mod memory;
mod peer;
mod speed;
mod suite;
mod table;
mod timing;
mod workshop;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use clap::builder::PossibleValuesParser;

use self::peer::{Compiles, Peer};
use self::suite::BENCHMARKS;
use self::workshop::Workshop;
use crate::Error;

/// What can be asked for besides the programs of the suite.
const OTHER_NAMES: [&str; 3] = [large_program::NAME, application::NAME, latency::NAME];

/// Times compiled BASIC programs beside plain Rust and other Pick systems.
#[derive(Parser)]
struct Arguments {
    /// The benchmarks to run; all of them by default.
    #[arg(value_parser = PossibleValuesParser::new(
        BENCHMARKS.iter().map(|benchmark| benchmark.name).chain(OTHER_NAMES)
    ))]
    names: Vec<String>,
    /// The `sma` to measure; under `cargo bench`, the one just built by default.
    #[arg(long, value_name = "PATH")]
    sma: Option<PathBuf>,
    /// Also time another Pick system, through two shell commands; may be given again.
    ///
    /// Both run in a directory of the peer's own, which holds each program as NAME.b. In them
    /// {main}, {subroutines} and {files} stand for the names of what a benchmark uses.
    #[arg(long, num_args = 3, value_names = ["NAME", "PREPARE", "RUN"])]
    peer: Vec<String>,
    /// The same for a compiler to native code, whose PREPARE sets the target for large-program.
    #[arg(long, num_args = 3, value_names = ["NAME", "PREPARE", "RUN"])]
    native_peer: Vec<String>,
    /// Stop a peer's command after this long.
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    peer_limit: u64,
    /// Also time each benchmark at ten times the size.
    #[arg(long)]
    growth: bool,
    /// Also watch memory over 100 million string operations.
    #[arg(long)]
    memory: bool,
    /// Also time the benchmarks that use files on a site made in this empty PostgreSQL database.
    #[arg(long, value_name = "URL")]
    postgres: Option<String>,
    /// Passed by `cargo bench`.
    #[arg(long, hide = true)]
    bench: bool,
}

impl Arguments {
    fn wants(&self, name: &str) -> bool {
        self.names.is_empty() || self.names.iter().any(|wanted| wanted == name)
    }

    fn peers(&self) -> Result<Vec<Peer>, Error> {
        let native = self.native_peer.as_chunks().0.iter().map(|peer| (peer, Compiles::Natively));
        let others = self.peer.as_chunks().0.iter().map(|peer| (peer, Compiles::ToByteCode));
        let peers = native.chain(others);
        peers.map(|(words, compiles)| Peer::new(words.clone(), compiles, self.peer_limit)).collect()
    }
}

/// Does what the command line asks, with `default_sma` unless it names another binary.
///
/// Fails if one of our programs does not build or gives a wrong answer.
pub fn main(default_sma: Option<&Path>) -> ExitCode {
    match measure(&Arguments::parse(), default_sma) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn measure(arguments: &Arguments, default_sma: Option<&Path>) -> Result<(), Error> {
    let sma = arguments.sma.as_deref().or(default_sma).ok_or("give the binary with --sma PATH")?;
    let workshop = Workshop::new(sma)?;
    let chosen: Vec<_> = BENCHMARKS.iter().filter(|one| arguments.wants(one.name)).collect();
    let wants_compiler = arguments.wants(large_program::NAME);
    if wants_compiler || !chosen.is_empty() {
        speed::report(&workshop, &chosen, wants_compiler, &mut arguments.peers()?)?;
        if arguments.growth {
            growth::report(&workshop, &chosen, wants_compiler)?;
        }
    }
    if arguments.wants(application::NAME) {
        application::report(&workshop).map_err(blame(application::NAME))?;
    }
    if arguments.wants(latency::NAME) {
        latency::report(&workshop).map_err(blame(latency::NAME))?;
    }
    if arguments.memory {
        memory::report(&workshop).map_err(blame("memory"))?;
    }
    if let Some(url) = &arguments.postgres {
        engines::report(&workshop, &chosen, url)?;
    }
    Ok(())
}

/// Puts the name of a benchmark in front of an error.
fn blame(name: &str) -> impl Fn(Error) -> Error {
    move |error| format!("{name}: {error}").into()
}
