//! What can go wrong with a site, worded for the person who has to put it right.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::{MAX_ID_LENGTH, MAX_ITEM_LENGTH, MAX_LOCK_NUMBER};

/// The result of a storage operation.
pub type Result<T> = std::result::Result<T, StorageError>;

/// Why a storage operation failed. Each message names the cause and the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each variant is documented by its message")]
pub enum StorageError {
    #[error("file {file} is update protected")]
    UpdateProtected { file: String },
    #[error("file {file} is access protected")]
    AccessProtected { file: String },
    /// `ports` starts with the holder of the wanted lock and ends with this process.
    #[error("deadlock on {lock}: {}", circle(ports))]
    Deadlock { lock: String, ports: Vec<u32> },
    #[error("interrupted while waiting for a lock")]
    Interrupted,
    #[error("there is no lock {number}: execution locks are numbered 0 to {MAX_LOCK_NUMBER}")]
    NoSuchLock { number: u8 },
    #[error("all {count} ports of the site are in use")]
    NoFreePort { count: usize },

    #[error("cannot write {path}: the disk is full, or a limit on file size is reached")]
    DiskFull { path: PathBuf },
    #[error("cannot write {path}: it is read-only")]
    ReadOnly { path: PathBuf },
    #[error("cannot map {path} into memory: raise the limit on address space (ulimit -v)")]
    AddressSpace { path: PathBuf },
    #[error("{path} is damaged: {fault}; restore the site from a backup")]
    Damaged { path: PathBuf, fault: String },
    #[error(
        "the site {path} has format {found}, which is newer than the format {known} that this \
         sma knows; upgrade sma"
    )]
    NewerFormat { path: PathBuf, found: u32, known: u32 },
    #[error("{path}: {cause}")]
    Io { path: PathBuf, cause: String },

    #[error("cannot use PostgreSQL: {cause}")]
    BadAddress { cause: String },
    #[error("cannot connect to PostgreSQL at {place}: {cause}")]
    CannotConnect { place: String, cause: String },
    #[error("lost the connection to PostgreSQL at {place}, and with it any locks: {cause}")]
    ConnectionLost { place: String, cause: String },
    #[error("PostgreSQL at {place}: {cause}")]
    Postgres { place: String, cause: String },
    #[error("PostgreSQL at {place} already holds a site; choose another database or schema")]
    DatabaseTaken { place: String },
    #[error("cannot migrate the site: {reason}")]
    CannotMigrate { reason: String },
    #[error(
        "the copy of section {section} is not what was sent ({sent} items went and {found} came \
         back); the site is as it was"
    )]
    BadCopy { section: u32, sent: u64, found: u64 },
    #[error("file {file} cannot have a view: {reason}")]
    CannotView { file: String, reason: &'static str },

    #[error("an item id of {length} bytes is too long for {file}: the limit is {MAX_ID_LENGTH}")]
    IdTooLong { file: String, length: usize },
    #[error(
        "item '{id}' of {length} bytes is too large for {file}: the limit is {MAX_ITEM_LENGTH}"
    )]
    ItemTooLarge { file: String, id: String, length: usize },
    #[error("{first} and {second} both hold the item '{id}'; remove or rename one")]
    AmbiguousItem { id: String, first: PathBuf, second: PathBuf },
    #[error(
        "item '{id}' in {file} defines a file: it must stay a D item with the same attributes 2 \
         to 4, and only DELETE-FILE removes it"
    )]
    FileDefinition { file: String, id: String },
    #[error("file {file} has been deleted since it was opened")]
    FileDeleted { file: String },
    #[error("file {file} cannot have an index: {reason}")]
    CannotIndex { file: String, reason: &'static str },
    #[error(
        "this program cannot compute the keys of index '{index}' of {file}; build the program \
         again, or use DELETE-INDEX"
    )]
    UnknownIndex { file: String, index: String },

    #[error("'{name}' already exists in {within}")]
    Exists { name: String, within: String },
    #[error("'{name}' is not a file name")]
    NoSuchFile { name: String },
    #[error("there is no data section {name}")]
    NoSuchSection { name: String },
    #[error("'{name}' is a synonym (a Q item), not the file itself")]
    IsSynonym { name: String },
    #[error("the dictionary of {name} still has a data section")]
    HasDataSections { name: String },
    #[error("the synonym '{name}' leads back to itself")]
    SynonymCycle { name: String },
    #[error("there is no account '{name}'")]
    NoSuchAccount { name: String },
    #[error("cannot create '{name}': {reason}")]
    CannotCreate { name: String, reason: String },

    #[error(
        "there is no site (no sma.toml) {place}; make one with `sma init DIR`, or name one with -C DIR or SMA_SITE"
    )]
    NoSite { place: String },
    #[error(
        "the site {path} has no data: its .sma directory is missing; restore it from a backup, or start afresh with `sma init`"
    )]
    NoData { path: PathBuf },
    #[error("{path} is already a site")]
    SiteExists { path: PathBuf },
    #[error("{path} already exists; a backup needs a new or empty directory")]
    WouldOverwrite { path: PathBuf },
    #[error("{path}: {cause}")]
    Config { path: PathBuf, cause: String },
}

fn circle(ports: &[u32]) -> String {
    let holders: Vec<String> = ports.iter().map(|port| format!("port {port}")).collect();
    let waiter = ports.last().copied().unwrap_or_default();
    format!("port {waiter} waits for {}", holders.join(", which waits for "))
}

impl StorageError {
    pub(crate) fn io(path: &Path, error: &io::Error) -> Self {
        let path = path.to_owned();
        match error.kind() {
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
                Self::DiskFull { path }
            }
            ErrorKind::ReadOnlyFilesystem => Self::ReadOnly { path },
            _ => Self::Io { path, cause: error.to_string() },
        }
    }

    pub(crate) fn damaged(path: &Path, fault: impl Into<String>) -> Self {
        Self::Damaged { path: path.to_owned(), fault: fault.into() }
    }
}

/// Adds the place to an error of the operating system.
pub(crate) trait AtPath<T> {
    fn at(self, path: &Path) -> Result<T>;

    /// The same for a write, where a lack of permission means that the place is read-only.
    fn writing(self, path: &Path) -> Result<T>;
}

impl<T, E: Into<io::Error>> AtPath<T> for std::result::Result<T, E> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(|error| StorageError::io(path, &error.into()))
    }

    fn writing(self, path: &Path) -> Result<T> {
        self.map_err(|error| match error.into() {
            error if error.kind() == ErrorKind::PermissionDenied => {
                StorageError::ReadOnly { path: path.to_owned() }
            }
            error => StorageError::io(path, &error),
        })
    }
}

/// A name or id as a message shows it: control characters and stray bytes are written `\xNN`.
pub fn shown(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            if character.is_control() {
                text.push_str(&format!("\\x{:02x}", u32::from(character)));
            } else {
                text.push(character);
            }
        }
        text.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    text
}
