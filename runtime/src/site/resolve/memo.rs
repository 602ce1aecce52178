//! Remembers what an account's file names meant, for programs that open a file again and again.
//!
//! Invariant: a remembered answer is the one that a search would give now. It is used only while no
//! process has committed anything, and this one has no write pending in a dictionary that the
//! search read. PostgreSQL cannot tell the first without a round trip, so it remembers nothing.

use std::sync::{Arc, Mutex, Weak};

use foldhash::HashMap;

use crate::site::FileName;
use crate::storage::engine::SectionId;
use crate::storage::store::Store;
use crate::storage::{File, Result, guard};

/// What a search found, and the dictionaries that it read on the way.
pub(super) struct Found {
    pub file: File,
    pub dictionaries: Vec<SectionId>,
}

pub(in crate::site) struct Memo {
    /// The user that it belongs to; another has other pending writes and locks.
    store: Weak<Store>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    /// The database's version before any of the searches.
    version: u64,
    files: HashMap<FileName, Found>,
}

impl Found {
    fn is_settled(&self, store: &Store) -> bool {
        !self.dictionaries.iter().any(|&section| store.has_pending_writes(section))
    }
}

impl Memo {
    pub fn new(store: &Arc<Store>) -> Memo {
        Memo { store: Arc::downgrade(store), known: Mutex::default() }
    }

    /// The file that `name` meant last time if it still does, or else what `search` finds.
    pub(super) fn recall(
        &self,
        store: &Store,
        name: &FileName,
        search: impl FnOnce() -> Result<Option<Found>>,
    ) -> Result<Option<File>> {
        let backend = store.backend();
        if backend.postgres().is_some() || !std::ptr::eq(self.store.as_ptr(), store) {
            return Ok(search()?.map(|found| found.file));
        }
        let mut known = guard(&self.known);
        // In this order, since a write stops being pending only after it has changed the version.
        if let Some(found) = known.files.get(name).filter(|found| found.is_settled(store))
            && backend.latest_version()? == known.version
        {
            return Ok(Some(found.file.clone()));
        }
        let version = backend.visible_version()?;
        if std::mem::replace(&mut known.version, version) != version {
            known.files.clear();
        }
        let Some(found) = search()? else { return Ok(None) };
        let file = found.file.clone();
        if found.is_settled(store) {
            known.files.insert(name.clone(), found);
        }
        Ok(Some(file))
    }
}
