//! A site: a directory with `sma.toml`, the SYSTEM dictionary and its accounts (SMA:301 3.1).
//!
//! This module gives names, accounts and protection to the numbered sections of
//! [`crate::storage`]. Each [`Site::open`] is one user, with a port, locks and pending writes of
//! its own.

mod account;
mod backup;
mod config;
mod files;
mod host;
mod layout;
mod link;
mod migrate;
mod name;
mod resolve;
mod sharing;
mod verify;
mod views;

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use crate::storage::User;
pub use crate::storage::locks::MAX_PORTS;
pub use account::{Account, NewAccount};
pub use backup::BackupSummary;
pub use config::Config;
pub use files::{CreatedSection, NewFile, Parts, Size, Sizes};
pub use layout::FORMAT_VERSION;
pub(crate) use layout::SPOOL;
pub use migrate::Migrated;
pub use name::FileName;
pub use sharing::{LockInfo, Locked};
pub use verify::VerifyReport;

use self::layout::Format;
use self::link::Link;
use crate::storage::backend::Backend;
use crate::storage::engine::Transaction;
use crate::storage::registry::SYSTEM;
use crate::storage::store::Store;
use crate::storage::{AtPath, File, IdLayout, Result};

/// An open site. Clones are cheap and are the same user.
#[derive(Clone)]
pub struct Site {
    store: Arc<Store>,
    config: Arc<Config>,
    private: Arc<Path>,
}

impl Site {
    /// The directory of the site to use: `explicit` (from `-C`), else `SMA_SITE`, else the nearest
    /// one from the current directory up.
    pub fn find(explicit: Option<&Path>) -> Result<PathBuf> {
        let variable = std::env::var_os("SMA_SITE").filter(|value| !value.is_empty());
        match explicit.or(variable.as_deref().map(Path::new)) {
            Some(directory) => layout::named(directory),
            None => layout::nearest(&std::env::current_dir().at(Path::new("."))?),
        }
    }

    /// Makes a site with an empty SYSTEM, and opens it. An existing site is refused, but an
    /// `sma.toml` without data, as in a fresh clone of a repository, is kept and given some.
    pub fn create(directory: impl AsRef<Path>) -> Result<Self> {
        layout::create(directory.as_ref())?;
        Self::open(directory)
    }

    /// Opens a site, refusing one that is damaged or of a newer format.
    pub fn open(directory: impl AsRef<Path>) -> Result<Self> {
        Self::open_as(directory.as_ref(), false)
    }

    fn open_as(directory: &Path, is_migrating: bool) -> Result<Self> {
        let directory = layout::named(directory)?;
        let private = directory.join(layout::PRIVATE);
        // First, because a newer site may well have settings that are unknown here.
        let format = layout::read_format(&directory)?;
        let config = Config::load(&directory.join(layout::CONFIG))?;
        let canonical = private.canonicalize().at(&private)?;
        let backend = match format {
            Format::Embedded => Backend::embedded(&canonical)?,
            Format::Postgres => {
                Backend::Postgres(Box::new(Link::read(&private)?.open(&directory, is_migrating)?))
            }
        };
        // This process may have been kept waiting by a migration.
        if layout::read_format(&directory)? != format {
            drop(backend);
            return Self::open_as(&directory, is_migrating);
        }
        let store = Store::new(&directory, &canonical, backend);
        Ok(Self { store: Arc::new(store), config: Arc::new(config), private: private.into() })
    }

    /// The site's directory, as an absolute path.
    pub fn directory(&self) -> &Path {
        self.store.directory()
    }

    /// The directory `.sma` inside it, for data that is not meant for git or an editor.
    pub fn private_directory(&self) -> &Path {
        &self.private
    }

    /// The settings in `sma.toml`.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The SYSTEM dictionary, with no lock code applied.
    pub fn system(&self) -> File {
        File::new(&self.store, SYSTEM, layout::system_entry(), IdLayout::default(), true)
    }

    /// Says that these ids are likely to be read in this order, so that a site in PostgreSQL can
    /// fetch their items ahead. It costs an embedded site nothing.
    pub fn foresee<'a>(&self, ids: impl Iterator<Item = &'a [u8]>) {
        self.store.foresee(ids);
    }

    /// Returns once every write so far is on disk. Nearly free when none is pending.
    ///
    /// After a failed commit, this and every write give the same error, and released locks stay
    /// held, until [`Site::discard_failed_writes`].
    pub fn commit(&self) -> Result<()> {
        self.store.commit()
    }

    /// Forgets the writes that a failed commit left pending, so that the process can go on. Call it
    /// once the failure has been reported and whatever relied on those writes has been stopped.
    /// Does nothing if no commit has failed.
    pub fn discard_failed_writes(&self) {
        self.store.discard_failed_writes();
    }

    /// Makes several changes as one, after every earlier write.
    fn transact<T: Default>(
        &self,
        mut work: impl FnMut(&mut dyn Transaction) -> Result<T>,
    ) -> Result<T> {
        let mut outcome = T::default();
        self.store.transact_on(self.store.database(), &mut |transaction| {
            outcome = work(transaction)?;
            Ok(())
        })?;
        Ok(outcome)
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Site({})", self.directory().display())
    }
}
