//! Builds, changes and removes indexes, inside the transaction that calls for it.

use super::{Index, KeyFunction, entries, list, list_id};
use crate::storage::engine::{SectionId, Transaction};
use crate::storage::registry::{self, REGISTRY};
use crate::storage::{Result, StorageError, shown};

/// A new index takes the entries of this many items at a time, sorted, which is faster for a tree.
const ITEMS_PER_RUN: usize = 1 << 18;

/// The indexes of one file, ready to follow its changes.
pub(crate) struct Upkeep {
    file: SectionId,
    indexes: Vec<(SectionId, KeyFunction)>,
}

impl Upkeep {
    pub fn of(transaction: &mut dyn Transaction, file: SectionId, name: &[u8]) -> Result<Self> {
        let ready = |index: Index| Ok((index.section, index.key_function(name)?));
        let indexes = list(transaction, file)?.into_iter().map(ready).collect::<Result<_>>()?;
        Ok(Self { file, indexes })
    }

    pub fn is_needed(&self) -> bool {
        !self.indexes.is_empty()
    }

    /// Changes the entries of an item that is about to be replaced, or with `None` deleted.
    pub fn follow(
        &self,
        transaction: &mut dyn Transaction,
        id: &[u8],
        new: Option<&[u8]>,
    ) -> Result<()> {
        if !self.is_needed() {
            return Ok(());
        }
        let old = transaction.get(self.file, id)?;
        for (section, keys) in &self.indexes {
            let [before, after] = [old.as_deref(), new]
                .map(|item| item.map(|item| entries(keys, id, item)).unwrap_or_default());
            for entry in before.iter().filter(|entry| after.binary_search(entry).is_err()) {
                transaction.delete(*section, entry)?;
            }
            for entry in after.iter().filter(|entry| before.binary_search(entry).is_err()) {
                transaction.put(*section, entry, &[id.len() as u8])?;
            }
        }
        Ok(())
    }
}

fn save(transaction: &mut dyn Transaction, file: SectionId, indexes: &[Index]) -> Result<()> {
    if indexes.is_empty() {
        return transaction.delete(REGISTRY, &list_id(file));
    }
    let bytes = postcard::to_allocvec(indexes).expect("an index is plain data");
    transaction.put(REGISTRY, &list_id(file), &bytes)
}

/// Makes an index in place of any of the same name, and gives the number of items in the file.
pub(crate) fn build(
    transaction: &mut dyn Transaction,
    (file, file_name): (SectionId, &[u8]),
    name: &[u8],
    recipe: &[u8],
) -> Result<usize> {
    if registry::entry(transaction, file)?.is_none() {
        return Err(StorageError::FileDeleted { file: shown(file_name) });
    }
    remove(transaction, file, |index| index.name == name)?;
    let section = registry::next_section(transaction, name)?;
    let index = Index { name: name.to_vec(), recipe: recipe.to_vec(), section };
    let (keys, ids) = (index.key_function(file_name)?, transaction.ids(file)?);
    for ids in ids.chunks(ITEMS_PER_RUN) {
        let mut run = Vec::new();
        for id in ids {
            let item = transaction.get(file, id)?.unwrap_or_default();
            run.extend(entries(&keys, id, &item).into_iter().map(|entry| (entry, id.len() as u8)));
        }
        run.sort_unstable();
        run.iter().try_for_each(|(entry, length)| transaction.put(section, entry, &[*length]))?;
    }
    let mut indexes = list(transaction, file)?;
    indexes.insert(indexes.partition_point(|other| other.name < index.name), index);
    save(transaction, file, &indexes).map(|()| ids.len())
}

/// Empties every index of a file.
pub(crate) fn clear(transaction: &mut dyn Transaction, file: SectionId) -> Result<()> {
    list(transaction, file)?.iter().try_for_each(|index| transaction.clear(index.section))
}

/// Removes some indexes of a file.
pub(crate) fn remove(
    transaction: &mut dyn Transaction,
    file: SectionId,
    is_doomed: impl Fn(&Index) -> bool,
) -> Result<()> {
    let (doomed, kept): (Vec<_>, Vec<_>) =
        list(transaction, file)?.into_iter().partition(is_doomed);
    doomed.iter().try_for_each(|index| transaction.clear(index.section))?;
    save(transaction, file, &kept)
}
