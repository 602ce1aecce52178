//! `sma lsp`.

use std::process::ExitCode;

use anyhow::Result;

use super::sources::Reading;

/// Serve an editor over the Language Server Protocol, on standard input and output
#[derive(clap::Args)]
pub struct Lsp {
    #[command(flatten)]
    reading: Reading,
    /// Has no effect; some editors pass it
    #[arg(long = "stdio")]
    _stdio: bool,
}

impl Lsp {
    pub fn execute(self) -> Result<ExitCode> {
        self.reading.require_named_site()?;
        crate::lsp::serve(self.reading.wishes())
    }
}
