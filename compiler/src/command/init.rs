//! `sma init`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail};
use sma_runtime::site::Site;
use sma_stdlib::stock::{self, Origin};

/// Make a site, with the account MAIN and a directory BP for source
#[derive(clap::Args)]
pub struct Init {
    /// Where to make it; any source already in DIR/BP is kept
    #[arg(value_name = "DIR", default_value = ".")]
    directory: PathBuf,
    /// Keep the site in PostgreSQL, or join the one that is there: postgresql://USER@HOST/DATABASE
    #[arg(long, value_name = "URL")]
    postgres: Option<String>,
}

impl Init {
    pub fn execute(self) -> Result<ExitCode> {
        let directory = self.directory.display().to_string();
        if ["postgres://", "postgresql://"].iter().any(|scheme| directory.starts_with(scheme)) {
            bail!("a URL is no directory; use `sma init DIR --postgres URL`");
        }
        let Some(url) = &self.postgres else {
            stock::create_site(&self.directory)?;
            super::print(&format!("made a site in {directory}\n"))?;
            return Ok(ExitCode::SUCCESS);
        };
        match stock::create_or_join_site(&self.directory, url)? {
            (_, Origin::Made) => {
                super::print(&format!("made a site in {directory}, with its data in PostgreSQL\n"))?
            }
            (site, Origin::Joined) => {
                super::print(&format!("joined {directory} to the site in PostgreSQL\n"))?;
                note_directory_files(&site)?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// Says which files the hosts of a site do not share.
pub(super) fn note_directory_files(site: &Site) -> Result<()> {
    let paths = site.directory_files()?;
    let paths: Vec<_> = paths.iter().map(|path| path.display().to_string()).collect();
    if paths.is_empty() {
        return Ok(());
    }
    super::print(&format!(
        "compiled programs are shared, but each host has its own text files in {}\n",
        paths.join(", ")
    ))
}
