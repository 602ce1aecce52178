//! One process's connection to a site: the database, its pending writes and its locks.
//!
//! The storage promise is kept here. A change that bypasses the journal comes after everything in
//! it, and a lock is released behind every write made so far.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::backend::Backend;
use super::engine::{Database, Engine, SectionId, Work};
use super::journal::Journal;
use super::locks::NUMBERS;
use super::registry::{self, Source};
use super::{AtPath, Locking, MAX_ID_LENGTH, Result, shown};

pub(crate) struct Store {
    directory: PathBuf,
    private: PathBuf,
    journal: Journal,
    backend: Arc<Backend>,
    /// How many transactions have bypassed the journal.
    direct_changes: AtomicU64,
}

impl Store {
    /// The site in `directory`, whose private directory is `private`.
    pub fn new(directory: &Path, private: &Path, backend: Backend) -> Self {
        let backend = Arc::new(backend);
        Self {
            directory: directory.to_owned(),
            private: private.to_owned(),
            journal: Journal::new(backend.clone()),
            backend,
            direct_changes: AtomicU64::new(0),
        }
    }

    pub fn directory(&self) -> &Path {
        &self.directory
    }

    pub fn database(&self) -> &dyn Database {
        self.backend.database()
    }

    pub fn backend(&self) -> &Backend {
        &self.backend
    }

    /// Notes that these ids are likely to be read, in this order.
    pub fn foresee<'a>(&self, ids: impl Iterator<Item = &'a [u8]>) {
        if let Some(server) = self.backend.postgres() {
            server.foresee(ids);
        }
    }

    /// A count that rises whenever this process changes anything.
    pub fn changes(&self) -> u64 {
        self.journal.written() + self.direct_changes.load(Relaxed)
    }

    /// Reads an item of the database, pending writes included.
    pub fn read(&self, section: SectionId, id: &[u8], item: &mut Vec<u8>) -> Result<bool> {
        Ok(id.len() <= MAX_ID_LENGTH && self.journal.read(section, id, item)?)
    }

    /// Writes an item of the database, or with `None` deletes it.
    pub fn change(&self, section: SectionId, id: &[u8], item: Option<&[u8]>) -> Result<()> {
        self.backend.check_writable()?;
        self.journal.change(section, id, item)
    }

    /// Runs a transaction in any engine, after every write so far.
    pub fn transact_on(&self, engine: &dyn Engine, work: &mut Work) -> Result<()> {
        self.commit()?;
        self.direct_changes.fetch_add(1, Relaxed);
        engine.transact(work)
    }

    /// Keeps every other process from changing a directory file until the result is dropped.
    pub fn hold_directories(&self) -> Result<impl Sized + use<>> {
        struct Held(fs::File);
        impl Drop for Held {
            fn drop(&mut self) {
                // Closing is not enough while a child process is being started.
                drop(self.0.unlock());
            }
        }
        let gate = fs::File::open(&self.private).at(&self.private)?;
        while let Err(error) = gate.lock() {
            if error.kind() != std::io::ErrorKind::Interrupted {
                return Err(error).at(&self.private);
            }
        }
        Ok(Held(gate))
    }

    pub fn commit(&self) -> Result<()> {
        self.journal.commit()?;
        self.backend.postgres().map_or(Ok(()), |server| server.confirm())
    }

    /// Whether this process has writes to a section that are not yet committed.
    pub fn has_pending_writes(&self, section: SectionId) -> bool {
        self.journal.touches(section)
    }

    /// Commits if a section has pending writes.
    pub fn commit_section(&self, section: SectionId) -> Result<()> {
        if self.has_pending_writes(section) { self.commit() } else { Ok(()) }
    }

    pub fn discard_failed_writes(&self) {
        if self.journal.discard_failed() && self.backend.postgres().is_some() {
            // The locks that were released behind those writes have yet to be freed.
            self.journal.request_commit();
        }
    }

    pub fn lock(&self, section: SectionId, id: &[u8], wait: bool) -> Result<Locking> {
        let describe = || match (section, id) {
            (NUMBERS, [number]) => format!("execution lock {number}"),
            _ => format!(
                "item '{}' in {}",
                shown(id),
                shown(&self.name_of(section).unwrap_or_default())
            ),
        };
        self.backend.lock(&self.journal, (section, id), wait, describe)
    }

    pub fn release(&self, section: SectionId, id: &[u8]) -> Result<()> {
        if id.len() > MAX_ID_LENGTH {
            return Ok(());
        }
        self.backend.release(&self.journal, section, id)
    }

    pub fn release_all(&self, which: impl Fn(SectionId) -> bool) -> Result<()> {
        self.backend.release_all(&self.journal, which)
    }

    /// The name of a section, for showing a lock.
    pub fn name_of(mut self: &Self, section: SectionId) -> Result<Vec<u8>> {
        Ok(registry::entry(&mut self, section)?.map_or(b"(deleted)".to_vec(), |entry| entry.name))
    }
}

impl Source for &Store {
    fn item(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        let mut item = Vec::new();
        Ok(self.read(section, id, &mut item)?.then_some(item))
    }
}
