//! Several reads of one committed state.

use std::ops::Bound::Included;

use heed::RoTxn;

use super::environment::Failure;
use super::{Key, Lmdb, PREFIX, Tree};
use crate::storage::engine::{SectionId, Snapshot};
use crate::storage::registry::Source;
use crate::storage::{Result, StorageError};

/// A read transaction. It pins old pages, so whoever has one must not wait for anything.
pub(super) struct Reader<'a> {
    pub database: &'a Lmdb,
    pub tree: Tree,
    pub transaction: &'a RoTxn<'a>,
}

impl Reader<'_> {
    fn explain(&self, failure: impl Into<Failure>) -> StorageError {
        failure.into().explain(self.database.environment.path())
    }
}

impl Snapshot for Reader<'_> {
    fn all(
        &mut self,
        section: SectionId,
        first: &[u8],
        last: &[u8],
        accepts: &mut dyn FnMut(&[u8], &[u8]) -> bool,
    ) -> Result<bool> {
        let (first, last) = (Key::new(section, first), Key::new(section, last));
        let bounds = (Included(first.bytes()), Included(last.bytes()));
        let range = self.tree.range(self.transaction, &bounds);
        for entry in range.map_err(|error| self.explain(error))? {
            let (key, value) = entry.map_err(|error| self.explain(error))?;
            if !accepts(&key[PREFIX..], self.database.item(key, value)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Source for Reader<'_> {
    fn item(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        let found = self.database.find(self.tree, self.transaction, &Key::new(section, id));
        Ok(found.map_err(|failure| self.explain(failure))?.map(<[u8]>::to_vec))
    }
}
