//! The writes of one group commit: the latest for each item.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::storage::Result;
use crate::storage::engine::{SectionId, Transaction};
use crate::storage::index::Upkeep;
use crate::storage::registry;

#[derive(Default)]
pub(super) struct Changes {
    /// Every id and item, including items since replaced.
    bytes: Vec<u8>,
    changes: Vec<Change>,
    /// The hash and place of each change. Growing it touches nothing else.
    index: HashTable<(u32, u32)>,
    hasher: RandomState,
    sections: foldhash::HashSet<SectionId>,
}

/// Its ranges fit 32 bits because a group is closed long before it could outgrow them.
struct Change {
    section: SectionId,
    id: Range<u32>,
    /// `None` for a deletion.
    item: Option<Range<u32>>,
}

/// The table takes some of its bits from each end of a hash.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Changes {
    /// An empty group with room for as many changes as `last` had.
    pub fn sized_like(last: &Self) -> Self {
        Self {
            changes: Vec::with_capacity(last.len()),
            index: HashTable::with_capacity(last.len()),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.changes.len()
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    pub fn touches(&self, section: SectionId) -> bool {
        self.sections.contains(&section)
    }

    fn kept(&self, range: &Range<u32>) -> &[u8] {
        &self.bytes[range.start as usize..range.end as usize]
    }

    fn id(&self, change: &Change) -> &[u8] {
        self.kept(&change.id)
    }

    fn item(&self, change: &Change) -> Option<&[u8]> {
        change.item.as_ref().map(|item| self.kept(item))
    }

    fn hash(&self, section: SectionId, id: &[u8]) -> u32 {
        self.hasher.hash_one((section, id)) as u32
    }

    fn place(&self, hash: u32, section: SectionId, id: &[u8]) -> Option<usize> {
        let is_it = |&(its_hash, place): &(u32, u32)| {
            let change = &self.changes[place as usize];
            its_hash == hash && change.section == section && self.id(change) == id
        };
        self.index.find(widen(hash), is_it).map(|&(_, place)| place as usize)
    }

    /// The change to an item, if there is one: its new content, or `None` for a deletion.
    pub fn get(&self, section: SectionId, id: &[u8]) -> Option<Option<&[u8]>> {
        let place = self.place(self.hash(section, id), section, id)?;
        Some(self.item(&self.changes[place]))
    }

    pub fn set(&mut self, section: SectionId, id: &[u8], item: Option<&[u8]>) {
        let hash = self.hash(section, id);
        let item = item.map(|item| self.keep(item));
        if let Some(place) = self.place(hash, section, id) {
            self.changes[place].item = item;
            return;
        }
        let id = self.keep(id);
        self.index.insert_unique(widen(hash), (hash, self.changes.len() as u32), |&(hash, _)| {
            widen(hash)
        });
        self.changes.push(Change { section, id, item });
        self.sections.insert(section);
    }

    fn keep(&mut self, bytes: &[u8]) -> Range<u32> {
        let start = self.bytes.len() as u32;
        self.bytes.extend_from_slice(bytes);
        start..self.bytes.len() as u32
    }

    /// The changes in order of section and id, which is the order a tree takes them fastest.
    pub fn sorted(&self) -> Sorted<'_> {
        let mut order: Vec<(SectionId, u64, u32)> = (self.changes.iter().zip(0..))
            .map(|(change, place)| {
                let start = self.id(change).iter().zip((0..8).rev());
                (
                    change.section,
                    start.fold(0, |word, (&byte, at)| word | u64::from(byte) << (8 * at)),
                    place,
                )
            })
            .collect();
        let id = |place: u32| self.id(&self.changes[place as usize]);
        order.sort_unstable_by(|a, b| {
            (a.0, a.1).cmp(&(b.0, b.1)).then_with(|| id(a.2).cmp(id(b.2)))
        });
        Sorted { changes: self, order }
    }
}

pub(super) struct Sorted<'a> {
    changes: &'a Changes,
    /// The section, the first eight bytes of the id, and the place of each change.
    order: Vec<(SectionId, u64, u32)>,
}

impl Sorted<'_> {
    /// Makes the changes, and keeps the indexes of their files in step.
    pub fn apply(&self, transaction: &mut dyn Transaction) -> Result<()> {
        for run in self.order.chunk_by(|a, b| a.0 == b.0) {
            let section = run[0].0;
            // Writes that a deletion of their file overtook went with the file.
            let Some(entry) = registry::entry(transaction, section)? else {
                continue;
            };
            let indexes = Upkeep::of(transaction, section, &entry.name)?;
            let changes = run.iter().map(|&(.., place)| &self.changes.changes[place as usize]);
            if entry.is_dictionary || indexes.is_needed() {
                let mut ids = changes.clone().map(|change| self.changes.id(change));
                transaction.prepare_to_replace(section, &mut ids)?;
            }
            for change in changes {
                let (id, item) = (self.changes.id(change), self.changes.item(change));
                if entry.is_dictionary {
                    // Another process may have created a file of this name since the write.
                    registry::check_change(transaction, (section, &entry.name), id, item)?;
                }
                indexes.follow(transaction, id, item)?;
                match item {
                    Some(item) => transaction.put(section, id, item)?,
                    None => transaction.delete(section, id)?,
                }
            }
        }
        Ok(())
    }
}
