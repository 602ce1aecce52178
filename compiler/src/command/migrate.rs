//! `sma migrate`.

use std::process::ExitCode;

use anyhow::{Result, bail};
use sma_runtime::site::{Migrated, Site};

use super::WholeSite;

/// Move a site into PostgreSQL, or back out of it, while nobody else uses it
#[derive(clap::Args)]
#[command(override_usage = "sma migrate [-C <DIR>] <--postgres <URL>|--embedded>")]
pub struct Migrate {
    #[command(flatten)]
    site: WholeSite,
    /// Move it into this database, which must hold no site: postgresql://USER@HOST/DATABASE
    #[arg(long, value_name = "URL", required_unless_present_any = ["embedded", "stray"])]
    postgres: Option<String>,
    /// Move it into the site's own directory
    #[arg(long, conflicts_with = "postgres")]
    embedded: bool,
    /// Caught here because the usual refusal would repeat it, with any password in it.
    #[arg(hide = true)]
    stray: Option<String>,
}

impl Migrate {
    pub fn execute(self) -> Result<ExitCode> {
        if self.stray.is_some() {
            bail!("give a URL after --postgres, and a site's directory after -C");
        }
        let directory = Site::find(self.site.directory.as_deref())?;
        let (Migrated { files, items }, place, leftover) = match &self.postgres {
            Some(url) => (
                Site::migrate_to_postgres(&directory, url)?,
                "PostgreSQL",
                ".sma/data.mdb is no longer used, and can be removed",
            ),
            None => (
                Site::migrate_to_embedded(&directory)?,
                ".sma/data.mdb",
                "the tables in PostgreSQL are no longer used, and can be dropped",
            ),
        };
        super::print(&format!(
            "moved {items} items in {files} files to {place}; counts and checksums agree\n{leftover}\n"
        ))?;
        if self.postgres.is_some() {
            super::init::note_directory_files(&Site::open(&directory)?)?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
