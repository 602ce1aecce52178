//! Items in files: the engines that keep them, the order in which writes reach the disk, and locks.
//!
//! Everything here is bytes. A [`File`] is one *section*, a numbered set of items; finding it by
//! name is the job of [`crate::site`].
//!
//! From the bottom up: an `engine` keeps sections; the `journal` collects a process's writes and
//! commits them in groups; a `backend` is a database with its locks, either `lmdb` with `locks` or
//! `postgres`; the `store` ties them together for one process.

pub(crate) mod backend;
pub mod definition;
pub(crate) mod directory;
pub(crate) mod disk;
pub(crate) mod engine;
mod error;
pub(crate) mod file;
pub mod index;
mod journal;
pub(crate) mod lmdb;
pub(crate) mod locks;
pub(crate) mod postgres;
pub(crate) mod registry;
pub(crate) mod store;

pub use directory::{Folder, item_file_name, item_text};
pub(crate) use error::AtPath;
pub use error::{Result, StorageError, shown};
pub use file::{File, IdLayout};
pub use locks::User;
pub use postgres::{SqlColumn, SqlType};

/// The longest item id, in bytes.
pub const MAX_ID_LENGTH: usize = 255;

/// The longest item, in bytes.
pub const MAX_ITEM_LENGTH: usize = 1 << 30;

/// The highest execution lock number; the lowest is 0.
pub const MAX_LOCK_NUMBER: u8 = 64;

/// The answer to a request for a lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locking {
    /// This process holds the lock.
    Held,
    /// Another process holds it, and the caller chose not to wait.
    Busy {
        /// The holder's port.
        port: u32,
    },
}

/// Locks a mutex, even if a thread panicked while holding it.
pub(crate) fn guard<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
}
