//! `sma completions`.

use std::process::ExitCode;

use anyhow::Result;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;
use sma_runtime::flavor::Flavor;

/// Print a script with which a shell completes sma's commands and options
#[derive(clap::Args)]
#[command(after_help = "For bash, add to ~/.bashrc: source <(sma completions bash)")]
pub struct Completions {
    /// The shell that will read it
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> Result<ExitCode> {
        let mut definition = with_hints(super::public_definition());
        // The generator panics if it cannot write, so it is not given standard output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "sma", &mut script);
        super::print(&String::from_utf8(script)?)?;
        Ok(ExitCode::SUCCESS)
    }
}

fn with_hints(command: Command) -> Command {
    command.mut_args(with_hint).mut_subcommands(with_hints)
}

/// Says what to offer for a value, where its type does not.
fn with_hint(argument: Arg) -> Arg {
    if argument.get_id() == "flavor" {
        argument.value_parser(PossibleValuesParser::new(Flavor::ALL.map(Flavor::name)))
    } else if argument.get_value_names().is_some_and(|names| names[0] == "DIR") {
        argument.value_hint(ValueHint::DirPath)
    } else {
        argument
    }
}
