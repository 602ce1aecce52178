//! Copies a site while others use it.
//!
//! The database is copied from one snapshot, and directory files are held still meanwhile. A
//! process commits before it writes to a directory file, so the copy has a prefix of its writes.
//! The copy is an embedded site, whichever engine the original is on.

use std::fs::{self, Permissions};
use std::io::ErrorKind;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use super::verify::Audit;
use super::{Site, layout, link, migrate};
use crate::storage::backend::Backend;
use crate::storage::directory::Directory;
use crate::storage::lmdb::{self, Lmdb};
use crate::storage::registry::Entry;
use crate::storage::{AtPath, Result, StorageError, disk, locks};

/// What [`Site::backup`] copied.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BackupSummary {
    /// The number of dictionaries and data sections.
    pub files: u64,
    /// The number of items in them.
    pub items: u64,
    /// The size of the copy in bytes.
    pub bytes: u64,
}

impl Site {
    /// Makes `destination`, which must be new or an empty directory, a complete copy of the site.
    /// The copy is checked, and appears whole or not at all.
    pub fn backup(&self, destination: &Path) -> Result<BackupSummary> {
        let destination = match destination.canonicalize() {
            Ok(path) if fs::read_dir(&path).is_ok_and(|mut entries| entries.next().is_none()) => {
                path
            }
            Ok(path) => return Err(StorageError::WouldOverwrite { path }),
            Err(_) => std::path::absolute(destination).at(destination)?,
        };
        disk::create_directory(destination.parent().unwrap_or(&destination))?;
        self.commit()?;
        layout::build_then_rename(&destination, |draft| self.copy_into(draft))
    }

    fn copy_into(&self, draft: &Path) -> Result<BackupSummary> {
        let private = draft.join(layout::PRIVATE);
        share_like(self.directory(), draft)?;
        let mut bytes = copy_private(self.private_directory(), &private)?;
        for name in [layout::CONFIG, layout::GITIGNORE] {
            bytes += copy_file(&self.directory().join(name), &draft.join(name))?;
        }
        let _held = self.store.hold_directories()?;
        bytes += self.copy_database(&private)?;
        let Audit { report, entries, .. } = Audit::of(&Lmdb::open_alone(&private)?)?;
        if let Some(fault) = report.faults.first() {
            return Err(StorageError::damaged(self.directory(), fault));
        }
        disk::sync_directory(&private)?;
        let mut summary = BackupSummary { files: report.files, items: report.items, bytes };
        for directory in entries.values().filter_map(Entry::directory) {
            copy_items(&self.directory().join(directory), &draft.join(directory), &mut summary)?;
        }
        Ok(summary)
    }

    /// Copies one state of the database into the directory `private`, and returns its size.
    fn copy_database(&self, private: &Path) -> Result<u64> {
        let copy = private.join(lmdb::DATA_FILE);
        match self.store.backend() {
            Backend::Embedded { database, .. } => {
                let size = database.copy_to(private)?;
                share_like(&self.private_directory().join(lmdb::DATA_FILE), &copy).map(|()| size)
            }
            Backend::Postgres(server) => {
                migrate::copy_to_embedded(self.directory(), &**server, private)?;
                layout::write_format(private, layout::Format::Embedded)?;
                Ok(fs::metadata(&copy).at(&copy)?.len())
            }
        }
    }
}

/// Opens a copy to nobody who could not use the original, and keeps it usable by its owner.
fn share_like(original: &Path, copy: &Path) -> Result<()> {
    let metadata = fs::metadata(original).at(original)?;
    let owner = if metadata.is_dir() { 0o700 } else { 0o600 };
    fs::set_permissions(copy, Permissions::from_mode(metadata.permissions().mode() | owner))
        .at(copy)
}

/// Copies a file durably, unless it has gone, and returns its size.
fn copy_file(from: &Path, to: &Path) -> Result<u64> {
    let mut original = match fs::File::open(from) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(0),
        original => original.at(from)?,
    };
    let mut copy = fs::File::create_new(to).writing(to)?;
    copy.set_permissions(original.metadata().at(from)?.permissions()).at(to)?;
    let size = std::io::copy(&mut original, &mut copy).at(to)?;
    copy.sync_all().at(to).map(|()| size)
}

fn copy_items(from: &Path, to: &Path, summary: &mut BackupSummary) -> Result<()> {
    let listing = Directory::new(from.to_owned()).list()?;
    disk::create_directory(to)?;
    if from.exists() {
        share_like(from, to)?;
    }
    summary.items += listing.items.len() as u64;
    for path in listing.items.iter().map(|(_, path)| path).chain(&listing.strays) {
        summary.bytes += copy_file(path, &to.join(path.file_name().unwrap_or_default()))?;
    }
    disk::sync_directory(to)
}

/// Copies whatever the private directory holds beside the database and the tables of its users.
fn copy_private(from: &Path, to: &Path) -> Result<u64> {
    fs::create_dir(to).writing(to)?;
    share_like(from, to)?;
    let mut bytes = 0;
    for entry in fs::read_dir(from).at(from)? {
        let entry = entry.at(from)?;
        let (name, path) = (entry.file_name(), entry.path());
        let is_live = from.ends_with(layout::PRIVATE)
            && [lmdb::DATA_FILE, lmdb::READERS_FILE, locks::FILE_NAME, link::FILE_NAME]
                .iter()
                .any(|live| name == *live);
        if is_live || disk::is_temporary(&name) {
            continue;
        }
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            bytes += copy_private(&path, &to.join(name))?;
        } else if path.is_file() {
            bytes += copy_file(&path, &to.join(name))?;
        }
    }
    disk::sync_directory(to).map(|()| bytes)
}
