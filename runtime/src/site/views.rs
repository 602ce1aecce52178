//! SQL views of the files of a site that is in PostgreSQL.

use super::{Account, Site};
use crate::storage::postgres::Postgres;
use crate::storage::{File, Result, SqlColumn, StorageError, shown};

fn no_view(file: &[u8], reason: &'static str) -> StorageError {
    StorageError::CannotView { file: shown(file), reason }
}

impl Site {
    /// Fails unless SQL can reach the items of `file`.
    pub fn check_viewable(&self, file: &File) -> Result<()> {
        self.server_for(file.name())?;
        match file.directory() {
            Some(_) => Err(no_view(file.name(), "it is a directory, outside the database")),
            None => Ok(()),
        }
    }

    /// Makes the read-only SQL views of `file`, which the account calls `name`, in place of any that
    /// it has. Returns their names in SQL.
    pub fn create_views(
        &self,
        account: &Account,
        (name, file): (&[u8], &File),
        columns: &[SqlColumn],
    ) -> Result<Vec<String>> {
        self.check_viewable(file)?;
        self.commit()?;
        let owner = (&account.place().entry.id[..], name);
        self.server_for(name)?.create_views(owner, file.section(), columns)
    }

    /// Removes the views that [`Self::create_views`] made under `name`, and returns their names.
    pub fn delete_views(&self, account: &Account, name: &[u8]) -> Result<Vec<String>> {
        self.server_for(name)?.delete_views(&account.place().entry.id, name)
    }

    fn server_for(&self, file: &[u8]) -> Result<&Postgres> {
        let reason = "the site is not in PostgreSQL; `sma migrate --postgres URL` moves it there";
        self.store.backend().postgres().ok_or_else(|| no_view(file, reason))
    }
}
