//! What the users of a site see of each other: ports and locks.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Account, Site};
use crate::storage::locks::NUMBERS;
use crate::storage::{Locking, MAX_LOCK_NUMBER, Result, StorageError, User};

/// A lock that some process holds.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LockInfo {
    /// The holder's port.
    pub port: u32,
    /// What it has locked.
    pub what: Locked,
}

/// The subject of a lock.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Locked {
    /// An item lock.
    Item {
        /// The name of the file.
        file: Vec<u8>,
        /// The item's id.
        id: Vec<u8>,
    },
    /// An execution lock.
    Number(u8),
}

impl Site {
    /// This user's port: the lowest that was free when the site was opened.
    pub fn port(&self) -> u32 {
        self.store.backend().port_number()
    }

    /// Makes a wait for a lock end with [`StorageError::Interrupted`] when `flag` is set.
    pub fn set_break_flag(&self, flag: Arc<AtomicBool>) {
        self.store.backend().set_break_flag(flag);
    }

    /// Shows this port in [`Site::users`] as logged to `account`.
    pub fn log_on(&self, account: &Account) {
        self.store.backend().log_on(account.name());
    }

    /// The living processes that have logged on, in order of port.
    pub fn users(&self) -> Vec<User> {
        self.store.backend().users()
    }

    /// Sets the EXECUTE level, 0 at first. A lock belongs to the level that first took it, and a
    /// deeper level can neither free it nor be blocked by it.
    pub fn set_level(&self, level: usize) {
        self.store.backend().set_level(level);
    }

    /// Frees the item and execution locks of this level and any deeper one.
    pub fn release_level(&self) -> Result<()> {
        self.store.release_all(|_| true)
    }

    /// Frees the item locks of this level and any deeper one.
    pub fn release_items(&self) -> Result<()> {
        self.store.release_all(|section| section != NUMBERS)
    }

    /// Takes an execution lock (SMA:101 4.10).
    pub fn lock_number(&self, number: u8, wait: bool) -> Result<Locking> {
        if number > MAX_LOCK_NUMBER {
            return Err(StorageError::NoSuchLock { number });
        }
        self.store.lock(NUMBERS, &[number], wait)
    }

    /// Frees one execution lock of this level, or with `None` all of them.
    pub fn unlock_number(&self, number: Option<u8>) -> Result<()> {
        match number {
            Some(number) => self.store.release(NUMBERS, &[number]),
            None => self.store.release_all(|section| section == NUMBERS),
        }
    }

    /// The locks that living processes hold, in order of port, file and id.
    pub fn locks(&self) -> Result<Vec<LockInfo>> {
        if self.is_in_postgres() {
            // That is when the server learns what this process has released.
            self.commit()?;
        }
        let mut locks = Vec::new();
        for (port, section, id) in self.store.backend().held()? {
            let what = match (section, &id[..]) {
                (NUMBERS, &[number]) => Locked::Number(number),
                _ => Locked::Item { file: self.store.name_of(section)?, id },
            };
            locks.push(LockInfo { port, what });
        }
        locks.sort_unstable();
        Ok(locks)
    }

    /// Takes the item locks, the execution locks or both away from every process.
    pub fn clear_locks(&self, items: bool, numbers: bool) -> Result<()> {
        self.commit()?;
        self.store.backend().clear_locks(items, numbers)
    }
}
