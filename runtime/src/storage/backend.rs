//! Where a site's items and locks are: in its own directory, or in PostgreSQL.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::engine::{Database, Engine, SectionId, Work};
use super::journal::Journal;
use super::lmdb::Lmdb;
use super::locks::{Locks, NUMBERS, Port};
use super::postgres::Postgres;
use super::{Locking, Result, User};

/// One process's database, port and locks.
pub(crate) enum Backend {
    Embedded { database: Arc<Lmdb>, locks: Locks, deaths_seen: AtomicU64 },
    Postgres(Box<Postgres>),
}

/// Calls a method that both kinds of locks have.
macro_rules! on_locks {
    ($backend:expr, $($call:tt)*) => {
        match $backend {
            Backend::Embedded { locks, .. } => locks.$($call)*,
            Backend::Postgres(server) => server.$($call)*,
        }
    };
}

impl Backend {
    /// Opens the embedded engine, whose data is at the canonical path `private`.
    pub fn embedded(private: &Path) -> Result<Self> {
        let (database, locks) = (Lmdb::open(private)?, Locks::open(private)?);
        Ok(Self::Embedded { database, locks, deaths_seen: AtomicU64::new(0) })
    }

    pub fn database(&self) -> &dyn Database {
        match self {
            Self::Embedded { database, .. } => &**database,
            Self::Postgres(server) => &**server,
        }
    }

    pub fn postgres(&self) -> Option<&Postgres> {
        match self {
            Self::Embedded { .. } => None,
            Self::Postgres(server) => Some(server),
        }
    }

    pub fn check_writable(&self) -> Result<()> {
        match self {
            Self::Embedded { database, .. } => database.check_writable(),
            Self::Postgres(_) => Ok(()),
        }
    }

    /// A number that changes whenever a file may have been deleted.
    pub fn latest_version(&self) -> Result<u64> {
        match self {
            Self::Embedded { database, .. } => database.latest_version(),
            Self::Postgres(server) => Ok(server.lease()),
        }
    }

    /// The version that a read would see now.
    pub fn visible_version(&self) -> Result<u64> {
        match self {
            Self::Embedded { database, .. } => database.visible_version(),
            Self::Postgres(server) => Ok(server.lease()),
        }
    }

    /// Commits the changes, if any, of the group that ends with write number `written`.
    pub(super) fn commit_group(&self, written: u64, work: Option<&mut Work>) -> Result<()> {
        match self {
            Self::Embedded { database, .. } => work.map_or(Ok(()), |work| database.transact(work)),
            Self::Postgres(server) => server.commit_group(written, work),
        }
    }

    pub fn port(&self) -> &Port {
        on_locks!(self, port())
    }

    pub fn port_number(&self) -> u32 {
        on_locks!(self, port_number())
    }

    pub fn set_break_flag(&self, flag: Arc<AtomicBool>) {
        on_locks!(self, set_break_flag(flag));
    }

    pub fn set_level(&self, level: usize) {
        on_locks!(self, set_level(level));
    }

    pub fn log_on(&self, account: &[u8]) {
        on_locks!(self, log_on(account));
    }

    pub fn users(&self) -> Vec<User> {
        on_locks!(self, users())
    }

    /// The port, section and id of each lock that a living process holds.
    pub fn held(&self) -> Result<Vec<(u32, SectionId, Vec<u8>)>> {
        on_locks!(self, held())
    }

    /// Keeps new users out until this is dropped, and says whether there are no others.
    pub fn exclude_others(&self) -> Result<bool> {
        on_locks!(self, exclude_others())
    }

    /// Takes the item locks, the execution locks or both away from every process.
    pub fn clear_locks(&self, items: bool, numbers: bool) -> Result<()> {
        match self {
            Self::Embedded { locks, .. } => {
                locks.clear(|section| if section == NUMBERS { numbers } else { items })
            }
            Self::Postgres(server) => server.clear_locks(items, numbers),
        }
    }

    /// Takes a lock; `describe` names it.
    pub(super) fn lock(
        &self,
        journal: &Journal,
        (section, id): (SectionId, &[u8]),
        wait: bool,
        describe: impl FnOnce() -> String,
    ) -> Result<Locking> {
        match self {
            Self::Embedded { database, locks, deaths_seen } => {
                let locking = locks.lock(section, id, wait, || journal.check(), describe)?;
                // The last holder may have died with its commit on disk but not yet shown to readers.
                let deaths = locks.deaths();
                if deaths_seen.load(Relaxed) != deaths {
                    database.recover()?;
                    deaths_seen.store(deaths, Relaxed);
                }
                Ok(locking)
            }
            Self::Postgres(server) => server.lock(journal, (section, id.to_vec()), wait, describe),
        }
    }

    /// Releases a lock of this level or a deeper one, behind every write so far.
    pub(super) fn release(&self, journal: &Journal, section: SectionId, id: &[u8]) -> Result<()> {
        match self {
            Self::Embedded { locks, .. } => locks.release(section, id, journal.written()),
            Self::Postgres(server) => server.release(journal, (section, id.to_vec())),
        }
    }

    /// The same for every lock in the sections that `which` picks.
    pub(super) fn release_all(
        &self,
        journal: &Journal,
        which: impl Fn(SectionId) -> bool,
    ) -> Result<()> {
        match self {
            Self::Embedded { locks, .. } => locks.release_all(which, journal.written()),
            Self::Postgres(server) => server.release_all(journal, which),
        }
    }
}
