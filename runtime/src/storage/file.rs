//! An open file: one dictionary or data section, with the rights of the account that opened it.

use std::cell::Cell;
use std::fmt;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::definition::{self, CONVERSION, JUSTIFICATION, WIDTH, attribute};
use super::directory::Directory;
use super::engine::{Batch, Engine, SectionId, Work};
use super::index::{self, Index, Span};
use super::registry::{self, Entry};
use super::store::Store;
use super::{Locking, MAX_ID_LENGTH, MAX_ITEM_LENGTH, Result, StorageError, shown};

/// How reports show a file's item ids: attributes 7, 9 and 10 of its D or Q item.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdLayout {
    /// Processing codes, separated by value marks.
    pub conversion: Vec<u8>,
    /// The first letter of attribute 9; `L` by default.
    pub justification: u8,
    /// The column's width; 9 by default.
    pub width: usize,
}

impl Default for IdLayout {
    fn default() -> Self {
        Self { conversion: Vec::new(), justification: b'L', width: 9 }
    }
}

impl IdLayout {
    /// Takes whichever of the three attributes `item` has.
    pub(crate) fn overlay(&mut self, item: &[u8]) {
        if let conversion @ [_, ..] = attribute(item, CONVERSION) {
            self.conversion = conversion.to_vec();
        }
        if let [letter, ..] = attribute(item, JUSTIFICATION) {
            self.justification = *letter;
        }
        if let Some(width) = definition::number(attribute(item, WIDTH)) {
            self.width = width;
        }
    }
}

/// One open dictionary or data section. Clones are cheap and share everything.
#[derive(Clone)]
pub struct File(Arc<Open>);

struct Open {
    store: Arc<Store>,
    section: SectionId,
    name: Vec<u8>,
    is_dictionary: bool,
    directory: Option<Directory>,
    layout: IdLayout,
    may_update: bool,
    /// The database's version when the section was last seen to exist.
    seen_at: AtomicU64,
}

thread_local! {
    /// Spares each read an allocation. It is taken out while in use, so reads may nest.
    static BUFFER: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

const LARGEST_KEPT_BUFFER: usize = 1 << 20;

impl File {
    pub(crate) fn new(
        store: &Arc<Store>,
        section: SectionId,
        entry: Entry,
        layout: IdLayout,
        may_update: bool,
    ) -> Self {
        Self(Arc::new(Open {
            store: Arc::clone(store),
            section,
            is_dictionary: entry.is_dictionary,
            directory: entry.directory().map(|path| Directory::new(store.directory().join(path))),
            name: entry.name,
            layout,
            may_update,
            seen_at: AtomicU64::new(u64::MAX),
        }))
    }

    /// The file's own name, whatever synonym opened it: `ORDERS`, `ORDERS,OLD`, `DICT ORDERS`,
    /// `MD` or `SYSTEM`.
    pub fn name(&self) -> &[u8] {
        &self.0.name
    }

    pub(crate) fn section(&self) -> SectionId {
        self.0.section
    }

    /// Whether both are the same section.
    pub fn is_same(&self, other: &File) -> bool {
        self.0.section == other.0.section && self.0.store.directory() == other.0.store.directory()
    }

    /// The directory of a directory file.
    pub fn directory(&self) -> Option<&Path> {
        self.0.directory.as_ref().map(Directory::path)
    }

    /// In a directory file, the text file that holds the item, or that a write would make.
    pub fn item_path(&self, id: &[u8]) -> Option<PathBuf> {
        self.0.directory.as_ref().map(|directory| directory.item_path(id))
    }

    /// Whether this is SYSTEM, an MD or a file's dictionary, where D and Q items have meaning.
    pub fn is_dictionary(&self) -> bool {
        self.0.is_dictionary
    }

    /// How reports show the ids.
    pub fn id_layout(&self) -> &IdLayout {
        &self.0.layout
    }

    /// Shows an item to `look`, which may itself use any file. `None` means there is no such item.
    pub fn read<T>(&self, id: &[u8], look: impl FnOnce(&[u8]) -> T) -> Result<Option<T>> {
        let mut item = BUFFER.take();
        let seen = self.read_into(id, &mut item)?.then(|| look(&item));
        if item.capacity() <= LARGEST_KEPT_BUFFER {
            BUFFER.set(item);
        }
        Ok(seen)
    }

    /// A copy of an item.
    pub fn get(&self, id: &[u8]) -> Result<Option<Vec<u8>>> {
        let mut item = Vec::new();
        Ok(self.read_into(id, &mut item)?.then_some(item))
    }

    fn read_into(&self, id: &[u8], item: &mut Vec<u8>) -> Result<bool> {
        match &self.0.directory {
            Some(directory) if id.len() <= MAX_ID_LENGTH => {
                directory.read(self.0.section, id, item)
            }
            _ => self.0.store.read(self.0.section, id, item),
        }
    }

    /// Whether the item is a D item that defines a file, and does not merely look like one.
    pub fn defines_file(&self, id: &[u8]) -> Result<bool> {
        let Some(item) = self.get(id)? else {
            return Ok(false);
        };
        Ok(registry::defined_by(&mut &*self.0.store, self.0.section, id, &item)?.is_some())
    }

    /// Stores an item, leaving its lock as it is. Of a file's D item only the letters after the D
    /// and attributes 5 and up may change.
    pub fn write(&self, id: &[u8], item: &[u8]) -> Result<()> {
        if id.len() > MAX_ID_LENGTH {
            return Err(StorageError::IdTooLong { file: shown(self.name()), length: id.len() });
        }
        if item.len() > MAX_ITEM_LENGTH {
            return Err(StorageError::ItemTooLarge {
                file: shown(self.name()),
                id: shown(id),
                length: item.len(),
            });
        }
        self.change(id, Some(item))
    }

    /// Removes an item if there is one, leaving its lock as it is. A file's D item is refused.
    pub fn delete(&self, id: &[u8]) -> Result<()> {
        if id.len() > MAX_ID_LENGTH {
            return self.check_writable();
        }
        self.change(id, None)
    }

    fn change(&self, id: &[u8], item: Option<&[u8]>) -> Result<()> {
        let Open { store, section, .. } = &*self.0;
        self.check_writable()?;
        if self.0.directory.is_some() {
            return self.transact(&mut |transaction| match item {
                Some(item) => transaction.put(*section, id, item),
                None => transaction.delete(*section, id),
            });
        }
        if self.is_dictionary() {
            registry::check_change(&mut &**store, (*section, self.name()), id, item)?;
        }
        store.change(*section, id, item)
    }

    /// Removes every item, except the D and Q items of a dictionary.
    pub fn clear(&self) -> Result<()> {
        let section = self.0.section;
        self.check_writable()?;
        self.transact(&mut |transaction| {
            if self.0.directory.is_none() {
                index::clear(transaction, section)?;
            }
            if !self.is_dictionary() {
                return transaction.clear(section);
            }
            for id in transaction.ids(section)? {
                let item = transaction.get(section, &id)?.unwrap_or_default();
                if !definition::is_synonym(&item)
                    && registry::defined_by(transaction, section, &id, &item)?.is_none()
                {
                    transaction.delete(section, &id)?;
                }
            }
            Ok(())
        })
    }

    /// Changes the file at once, after every earlier write of this process.
    fn transact(&self, work: &mut Work) -> Result<()> {
        let store = &self.0.store;
        let _held = self.0.directory.as_ref().map(|_| store.hold_directories()).transpose()?;
        store.transact_on(self.engine(), work)
    }

    fn engine(&self) -> &dyn Engine {
        match &self.0.directory {
            Some(directory) => directory,
            None => self.0.store.database(),
        }
    }

    fn check_writable(&self) -> Result<()> {
        let Open { store, section, seen_at, .. } = &*self.0;
        if !self.0.may_update {
            return Err(StorageError::UpdateProtected { file: shown(self.name()) });
        }
        if *section < registry::FIRST_HOST_SECTION
            && seen_at.load(Relaxed) != store.backend().latest_version()?
        {
            let version = store.backend().visible_version()?;
            if registry::entry(&mut &**store, *section)?.is_none() {
                return Err(StorageError::FileDeleted { file: shown(self.name()) });
            }
            seen_at.store(version, Relaxed);
        }
        Ok(())
    }

    /// Shows each id and item to `visit`, in byte order of id.
    ///
    /// No transaction is open while `visit` runs, so it may print, prompt, read and write. An item
    /// that exists throughout is seen exactly once; one added meanwhile may or may not be.
    pub fn scan(&self, mut visit: impl FnMut(&[u8], &[u8]) -> ControlFlow<()>) -> Result<()> {
        let Open { store, section, .. } = &*self.0;
        store.commit_section(*section)?;
        let changes = store.changes();
        let mut cursor = self.engine().cursor(*section)?;
        let mut batch = Batch::default();
        loop {
            cursor.fill(&mut batch)?;
            if batch.is_empty() {
                return Ok(());
            }
            let mut is_foreseen = false;
            for (id, item) in batch.iter() {
                // Once this process has written, the batch may be behind what it must read back.
                let flow = if store.changes() == changes {
                    Some(visit(id, item))
                } else {
                    if !std::mem::replace(&mut is_foreseen, true) {
                        store.foresee(batch.iter().map(|(id, _)| id));
                    }
                    self.read(id, |item| visit(id, item))?
                };
                if flow.is_some_and(|flow| flow.is_break()) {
                    return Ok(());
                }
            }
        }
    }

    /// Shows each id to `visit`, in byte order, for a select list whose items will then be read.
    pub fn select(&self, mut visit: impl FnMut(&[u8])) -> Result<()> {
        let Open { store, section, directory, .. } = &*self.0;
        let Some(server) = store.backend().postgres().filter(|_| directory.is_none()) else {
            return self.scan(|id, _| {
                visit(id);
                ControlFlow::Continue(())
            });
        };
        store.commit_section(*section)?;
        let ids = server.ids(*section)?;
        store.foresee(ids.iter().map(Vec::as_slice));
        ids.iter().for_each(|id| visit(id));
        Ok(())
    }

    /// As [`Self::scan`], stopping at the first error from `visit`.
    pub fn try_scan<E: From<StorageError>>(
        &self,
        mut visit: impl FnMut(&[u8], &[u8]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut outcome = Ok(());
        self.scan(|id, item| {
            outcome = visit(id, item);
            if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        outcome
    }

    /// The file's indexes, in order of name.
    pub fn indexes(&self) -> Result<Vec<Index>> {
        index::list(&mut &*self.0.store, self.0.section)
    }

    /// Builds an index, in place of any of that name, and gives the number of items. It is one
    /// commit, for which other writers wait.
    pub fn create_index(&self, name: &[u8], recipe: &[u8]) -> Result<usize> {
        self.check_indexable()?;
        let mut count = 0;
        self.transact(&mut |transaction| {
            count = index::build(transaction, (self.0.section, self.name()), name, recipe)?;
            Ok(())
        })?;
        Ok(count)
    }

    /// Removes an index if there is one.
    pub fn delete_index(&self, name: &[u8]) -> Result<()> {
        self.check_indexable()?;
        self.transact(&mut |transaction| {
            index::remove(transaction, self.0.section, |index| index.name == name)
        })
    }

    fn check_indexable(&self) -> Result<()> {
        let reason = match &self.0.directory {
            Some(_) => "it is a directory, which other programs can change",
            None if self.is_dictionary() => "it is a dictionary, not a data section",
            None => return self.check_writable(),
        };
        Err(StorageError::CannotIndex { file: shown(self.name()), reason })
    }

    /// The ids of the items that have a key in any of the spans, and perhaps of some more, in byte
    /// order. They come from one state of the file, which has every write of this process.
    ///
    /// `None` means that there are more than `most` entries, or that an index has been removed.
    pub fn search(&self, spans: &[(&Index, Span)], most: usize) -> Result<Option<Vec<Vec<u8>>>> {
        let Open { store, section, .. } = &*self.0;
        store.commit_section(*section)?;
        let mut found = None;
        store.database().snapshot(&mut |snapshot| {
            index::search(snapshot, *section, spans, most).map(|ids| found = ids)
        })?;
        store.foresee(found.iter().flatten().map(Vec::as_slice));
        Ok(found)
    }

    /// Locks an id, whether or not it has an item. With `wait` the answer is never `Busy`, but the
    /// wait may end in [`StorageError::Deadlock`] or [`StorageError::Interrupted`].
    pub fn lock(&self, id: &[u8], wait: bool) -> Result<Locking> {
        if id.len() > MAX_ID_LENGTH {
            return Ok(Locking::Held);
        }
        self.0.store.lock(self.0.section, id, wait)
    }

    /// Frees the lock on an id, unless an outer EXECUTE level took it. Others can have it once the
    /// writes made so far are on disk.
    pub fn release(&self, id: &[u8]) -> Result<()> {
        self.0.store.release(self.0.section, id)
    }

    /// Frees every such lock in this file.
    pub fn release_all(&self) -> Result<()> {
        self.0.store.release_all(|section| section == self.0.section)
    }
}

impl fmt::Debug for File {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "File({})", shown(self.name()))
    }
}
