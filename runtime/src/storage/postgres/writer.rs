//! The changes of one transaction, gathered so that one statement carries thousands of them.

use std::collections::BTreeMap;

use super::ahead::Ahead;
use super::connection::Connection;
use super::items;
use crate::storage::Result;
use crate::storage::engine::{SectionId, Transaction};
use crate::storage::registry::{self, REGISTRY};

/// Changes are sent once they hold this many bytes, counting some for each row.
const FULL: usize = 4 << 20;
const ROW_OVERHEAD: usize = 32;

const PUT: &str = "
    insert into items select * from unnest($1::bigint[], $2::bytea[], $3::bytea[])
    on conflict (file, id) do update set item = excluded.item";
const DELETE: &str = "select delete_items($1, $2)";
const CLEAR: &str = "delete from items where file = $1";
const HOLD_FILE: &str = "select pg_advisory_xact_lock(site_key()::bigint << 32 | $1)";

pub(super) struct Writer<'a> {
    connection: &'a mut Connection,
    /// In order of key, so that two writers of the same rows take them in the same order.
    unsent: BTreeMap<(SectionId, Vec<u8>), Option<Vec<u8>>>,
    unsent_size: usize,
    ahead: Ahead,
    /// Whether the transaction deletes a file.
    pub removes_file: bool,
}

impl<'a> Writer<'a> {
    /// The connection must be in a transaction.
    pub fn new(connection: &'a mut Connection) -> Self {
        let (unsent, ahead) = Default::default();
        Self { connection, unsent, unsent_size: 0, ahead, removes_file: false }
    }

    fn change(&mut self, section: SectionId, id: &[u8], item: Option<&[u8]>) -> Result<()> {
        let size = ROW_OVERHEAD + id.len() + item.map_or(0, <[u8]>::len);
        if self.unsent_size + size > FULL {
            self.send()?;
        }
        self.unsent_size += size;
        self.unsent.insert((section, id.to_vec()), item.map(<[u8]>::to_vec));
        Ok(())
    }

    /// Sends the changes so far to the server.
    pub fn send(&mut self) -> Result<()> {
        let unsent = std::mem::take(&mut self.unsent);
        self.unsent_size = 0;
        self.ahead.forget();
        let (mut put, mut deleted) = <((Vec<_>, Vec<_>, Vec<_>), (Vec<_>, Vec<_>))>::default();
        for ((section, id), item) in &unsent {
            match item {
                Some(item) => put.extend([(i64::from(*section), id, item)]),
                None => deleted.extend([(i64::from(*section), id)]),
            }
        }
        if !put.0.is_empty() {
            self.connection.query(PUT, &[&put.0, &put.1, &put.2])?;
        }
        if !deleted.0.is_empty() {
            self.connection.query(DELETE, &[&deleted.0, &deleted.1])?;
        }
        Ok(())
    }
}

impl Transaction for Writer<'_> {
    fn get(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        if let Some(change) = self.unsent.get(&(section, id.to_vec())) {
            return Ok(change.clone());
        }
        let mut item = Vec::new();
        Ok(self.ahead.read(self.connection, section, id, &mut item)?.then_some(item))
    }

    fn put(&mut self, section: SectionId, id: &[u8], item: &[u8]) -> Result<()> {
        self.change(section, id, Some(item))
    }

    fn delete(&mut self, section: SectionId, id: &[u8]) -> Result<()> {
        self.removes_file |= section == REGISTRY && registry::section_of(id).is_some();
        self.change(section, id, None)
    }

    fn ids(&mut self, section: SectionId) -> Result<Vec<Vec<u8>>> {
        self.send()?;
        let ids = items::ids(self.connection, section)?;
        self.ahead.foresee(ids.iter().map(Vec::as_slice));
        Ok(ids)
    }

    fn clear(&mut self, section: SectionId) -> Result<()> {
        self.send()?;
        self.connection.query(CLEAR, &[&i64::from(section)]).map(drop)
    }

    fn prepare_to_replace(
        &mut self,
        section: SectionId,
        ids: &mut dyn Iterator<Item = &[u8]>,
    ) -> Result<()> {
        self.ahead.foresee(ids);
        self.connection.query(HOLD_FILE, &[&i64::from(section)]).map(drop)
    }
}
