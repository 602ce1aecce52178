//! The interface between files and whatever keeps their items.
//!
//! An engine holds numbered sections, each a map from id to item in byte order of id. It knows
//! nothing of names, levels, locks or group commit. It never calls out while it holds a read
//! transaction: items are copied into the caller's buffer, so no caller can pin old pages.
//! Callers keep ids and items within the size limits.

use super::Result;
use super::registry::Source;

/// The number of a section. A site never uses one twice.
pub(crate) type SectionId = u32;

/// The changes of one commit, as a function that makes them.
pub(crate) type Work<'a> = dyn FnMut(&mut dyn Transaction) -> Result<()> + 'a;

/// Some reads of one committed state.
pub(crate) type Look<'a> = dyn FnMut(&mut dyn Snapshot) -> Result<()> + 'a;

/// Is shown a section, an id and its item, or `None` for an item that fails its checksum.
pub(crate) type AuditVisitor<'a> = dyn FnMut(SectionId, &[u8], Option<&[u8]>) + 'a;

/// A place that keeps sections.
pub(crate) trait Engine: Send + Sync {
    /// Replaces `item` with the committed item, and says whether there is one.
    fn read(&self, section: SectionId, id: &[u8], item: &mut Vec<u8>) -> Result<bool>;

    /// Starts a pass over a section. Cursors are independent, and each may go to its own thread.
    fn cursor(&self, section: SectionId) -> Result<Box<dyn Cursor + '_>>;

    /// Makes the changes of `work` durable before returning; a database makes all or none of
    /// them. `work` may be run again from the start, and must not use the engine itself.
    fn transact(&self, work: &mut Work) -> Result<()>;
}

/// An engine that keeps a whole site. What it calls out to must not use the engine, or wait.
pub(crate) trait Database: Engine {
    /// Shows `look` the latest committed state.
    fn snapshot(&self, look: &mut Look) -> Result<()>;

    /// Shows `visit` all of one committed state in order, and returns the faults in its storage.
    fn audit(&self, visit: &mut AuditVisitor) -> Result<Vec<String>>;
}

/// One committed state.
pub(crate) trait Snapshot: Source {
    /// Whether `accepts` holds for each id and item from `first` to `last`, in order.
    fn all(
        &mut self,
        section: SectionId,
        first: &[u8],
        last: &[u8],
        accepts: &mut dyn FnMut(&[u8], &[u8]) -> bool,
    ) -> Result<bool>;
}

/// The changes of one commit. An index kept beside a section is another section changed here.
pub(crate) trait Transaction {
    fn get(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>>;
    fn put(&mut self, section: SectionId, id: &[u8], item: &[u8]) -> Result<()>;
    fn delete(&mut self, section: SectionId, id: &[u8]) -> Result<()>;
    fn ids(&mut self, section: SectionId) -> Result<Vec<Vec<u8>>>;

    fn clear(&mut self, section: SectionId) -> Result<()> {
        self.ids(section)?.iter().try_for_each(|id| self.delete(section, id))
    }

    /// Announces that these items will each be read and then replaced. An engine with several
    /// writers at a time keeps out the others that do so in this section.
    fn prepare_to_replace(
        &mut self,
        _section: SectionId,
        _ids: &mut dyn Iterator<Item = &[u8]>,
    ) -> Result<()> {
        Ok(())
    }
}

/// A position in a section. It holds nothing of the engine's between calls.
pub(crate) trait Cursor: Send {
    /// Replaces `batch` with the next items; it is left empty at the end.
    fn fill(&mut self, batch: &mut Batch) -> Result<()>;
}

/// Consecutive items in one buffer, small enough to stay in the processor's cache.
#[derive(Default)]
pub(crate) struct Batch {
    bytes: Vec<u8>,
    lengths: Vec<(usize, usize)>,
}

impl Batch {
    const FULL: usize = 64 << 10;

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.lengths.clear();
    }

    pub fn push(&mut self, id: &[u8], item: &[u8]) {
        self.bytes.extend_from_slice(id);
        self.bytes.extend_from_slice(item);
        self.lengths.push((id.len(), item.len()));
    }

    pub fn is_empty(&self) -> bool {
        self.lengths.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.bytes.len() >= Self::FULL
    }

    /// Each id with its item.
    pub fn iter(&self) -> impl Iterator<Item = (&[u8], &[u8])> {
        let mut rest = self.bytes.as_slice();
        self.lengths.iter().map(move |&(id, item)| {
            let entry;
            (entry, rest) = rest.split_at(id + item);
            entry.split_at(id)
        })
    }
}
