//! `sma tcl`.

mod prompt;

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use sma_runtime::flavor::Flavor;
use sma_stdlib::tcl;

use self::prompt::Prompt;
use super::SiteArguments;

/// Run TCL sentences: those given, those on standard input, or those typed at the prompt
#[derive(clap::Args)]
pub struct Tcl {
    #[command(flatten)]
    site: SiteArguments,
    /// Run this sentence, and exit with 1 if it fails; may be given again
    #[arg(short = 'c', value_name = "SENTENCE")]
    sentences: Vec<OsString>,
    /// The tape image for T-ATT to attach; may be given again for further volumes
    #[arg(long = "tape", value_name = "IMAGE")]
    images: Vec<PathBuf>,
    /// Whose meanings apply where vendors differ: standard, r83, d3, universe, unidata, jbase, qm
    /// or prime; else the account's, else that of sma.toml
    #[arg(long, value_name = "NAME")]
    flavor: Option<Flavor>,
}

impl Tcl {
    pub fn execute(self) -> Result<ExitCode> {
        let mut machine =
            sma_stdlib::new_machine(self.site.destination(), crate::in_process::compiler());
        machine.session.tape().images = self.images;
        machine.session.chosen_flavor = self.flavor;
        machine.session.site()?;
        machine.session.account().context("cannot log on")?;
        let sentences: Vec<Vec<u8>> = self.sentences.into_iter().map(OsString::into_vec).collect();
        let outcome = if !sentences.is_empty() {
            tcl::run_sentences(&mut machine, &sentences)
        } else if machine.session.terminal.is_interactive() {
            let mut prompt = Prompt::new();
            tcl::converse(&mut machine, |session| prompt.read(session))
        } else {
            tcl::run_script(&mut machine)
        };
        Ok(sma_stdlib::finish(machine, outcome))
    }
}
