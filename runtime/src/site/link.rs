//! Ties a site's directory to a site in PostgreSQL: the record of which one, and joining it.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Site, layout};
use crate::storage::postgres::{Address, Description, Identity, Postgres};
use crate::storage::registry::{self, REGISTRY};
use crate::storage::{AtPath, Result, StorageError, disk};

/// The file, in the private directory, that holds the URL and the identity on a line each.
pub(super) const FILE_NAME: &str = "postgres";

/// Which site in which database.
pub(super) struct Link {
    pub address: Address,
    pub identity: Identity,
}

impl Link {
    pub fn read(private: &Path) -> Result<Self> {
        let path = private.join(FILE_NAME);
        let text = fs::read_to_string(&path).at(&path)?;
        let [url, identity] = text.lines().map(str::trim).collect::<Vec<_>>()[..] else {
            let cause = "it must have two lines: a URL, and the site's identity".into();
            return Err(StorageError::Config { path, cause });
        };
        match Address::parse(url) {
            Ok(address) => Ok(Self { address, identity: Identity(identity.to_owned()) }),
            Err(error) => Err(StorageError::Config { path, cause: error.to_string() }),
        }
    }

    pub fn write(&self, private: &Path) -> Result<()> {
        let text = format!("{}\n{}\n", self.address.pinned()?, self.identity.0);
        disk::replace(&private.join(FILE_NAME), text.as_bytes())
    }

    /// Connects for the site in `directory`.
    pub fn open(&self, directory: &Path, is_migrating: bool) -> Result<Postgres> {
        let server = Postgres::open(&self.address, &self.identity, is_migrating)?;
        let path = directory.join(layout::CONFIG);
        let edited = fs::metadata(&path).and_then(|found| found.modified()).at(&path)?;
        server.offer_settings(&fs::read(&path).at(&path)?, edited)?;
        Ok(server)
    }
}

impl Site {
    /// Makes `directory` one more host's way into the site at `url`, and opens it. `None` means
    /// that the database holds no site, and nothing has been made.
    ///
    /// An `sma.toml` in the directory is kept; otherwise it gets the site's latest.
    pub fn join(directory: &Path, url: &str) -> Result<Option<Self>> {
        let address = Address::parse(url)?;
        layout::check_vacant(directory)?;
        let Some(Description { identity, settings, .. }) = Description::of_live_site(&address)?
        else {
            return Ok(None);
        };
        layout::create_with(directory, &settings, |draft| {
            Link { address, identity }.write(draft)?;
            layout::write_format(draft, layout::Format::Postgres)
        })?;
        let open = || {
            let site = Self::open(directory)?;
            for path in site.directory_files()? {
                disk::create_directory(&site.directory().join(path))?;
            }
            Ok(Some(site))
        };
        open().inspect_err(|_| drop(fs::remove_dir_all(directory.join(layout::PRIVATE))))
    }

    /// Whether other hosts may use the site, each with directory files of its own.
    pub fn is_in_postgres(&self) -> bool {
        self.store.backend().postgres().is_some()
    }

    /// The directory of each directory file, as a path from the site's. No other host sees them.
    pub fn directory_files(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        let mut note = |id: &[u8], item: &[u8]| {
            let entry = registry::section_of(id).and_then(|_| registry::Entry::decode(item));
            paths.extend(entry.and_then(|entry| entry.directory().map(Path::to_owned)));
            true
        };
        self.store.database().snapshot(&mut |snapshot| {
            snapshot.all(REGISTRY, b"", &[u8::MAX; 4], &mut note).map(drop)
        })?;
        Ok(paths)
    }
}
