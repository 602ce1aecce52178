//! What a site's directory holds: finding one, making one, and checking its format.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::config;
use crate::storage::engine::Engine;
use crate::storage::lmdb::Lmdb;
use crate::storage::registry::{self, Entry, REGISTRY};
use crate::storage::{AtPath, Result, StorageError, disk};

/// The newest version of the layout of a site's private data that this build reads and writes.
pub const FORMAT_VERSION: u32 = Format::Postgres as u32;

/// The layouts. An embedded site keeps the first, so that every release can open it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    Embedded = 1,
    Postgres = 2,
}

pub(super) const CONFIG: &str = "sma.toml";
pub(super) const PRIVATE: &str = ".sma";
pub(super) const GITIGNORE: &str = ".gitignore";
pub(crate) const SPOOL: &str = "spool";
const FORMAT: &str = "format";

pub(super) fn system_entry() -> Entry {
    Entry {
        parent: REGISTRY,
        id: b"SYSTEM".to_vec(),
        name: b"SYSTEM".to_vec(),
        is_dictionary: true,
        directory: None,
    }
}

/// The absolute path of the site in `directory`.
pub(super) fn named(directory: &Path) -> Result<PathBuf> {
    let directory = Path::new(".").join(directory).components().collect::<PathBuf>();
    match fs::metadata(directory.join(CONFIG)) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Err(error).at(&directory),
        Err(_) => Err(StorageError::NoSite { place: format!("in {}", directory.display()) }),
        Ok(_) => directory.canonicalize().at(&directory),
    }
}

pub(super) fn nearest(start: &Path) -> Result<PathBuf> {
    let found = start.ancestors().find(|directory| directory.join(CONFIG).is_file());
    found.map(Path::to_owned).ok_or_else(|| StorageError::NoSite {
        place: format!("in {} or above it", start.display()),
    })
}

pub(super) fn check_vacant(directory: &Path) -> Result<()> {
    let path = std::path::absolute(directory).at(directory)?;
    if path.join(PRIVATE).exists() { Err(StorageError::SiteExists { path }) } else { Ok(()) }
}

pub(super) fn create(directory: &Path) -> Result<()> {
    create_with(directory, config::TEMPLATE.as_bytes(), |draft| {
        Lmdb::create(draft)?
            .transact(&mut |transaction| registry::add(transaction, &system_entry()).map(drop))?;
        write_format(draft, Format::Embedded)
    })
}

/// Makes a site with `default_settings` unless it has some. `build` fills its private directory.
pub(super) fn create_with(
    directory: &Path,
    default_settings: &[u8],
    build: impl FnOnce(&Path) -> Result<()>,
) -> Result<()> {
    check_vacant(directory)?;
    let directory = std::path::absolute(directory).at(directory)?;
    let private = directory.join(PRIVATE);
    disk::create_directory(&directory)?;
    let settings = directory.join(CONFIG);
    if settings.exists() {
        config::Config::load(&settings)?;
    } else {
        disk::replace(&settings, default_settings)?;
    }
    for name in [PRIVATE, SPOOL] {
        keep_out_of_git(name, &directory.join(GITIGNORE))?;
    }
    build_then_rename(&private, build).or_else(|error| check_vacant(&directory).and(Err(error)))
}

/// Makes the directory `path` whole or not at all. It may already exist if it is empty.
pub(super) fn build_then_rename<T>(
    path: &Path,
    build: impl FnOnce(&Path) -> Result<T>,
) -> Result<T> {
    let parent = path.parent().unwrap_or(path);
    let draft = disk::temporary_name(parent);
    fs::create_dir(&draft).writing(path)?;
    let finish = |built| {
        disk::sync_directory(&draft)?;
        fs::rename(&draft, path).writing(path)?;
        disk::sync_directory(parent).map(|()| built)
    };
    build(&draft).and_then(finish).inspect_err(|_| drop(fs::remove_dir_all(&draft)))
}

fn keep_out_of_git(name: &str, path: &Path) -> Result<()> {
    let rule = format!("/{name}/");
    let mut rules = if path.exists() { fs::read(path).at(path)? } else { Vec::new() };
    if rules.split(|&byte| byte == b'\n').any(|line| line.trim_ascii() == rule.as_bytes()) {
        return Ok(());
    }
    if rules.last().is_some_and(|&byte| byte != b'\n') {
        rules.push(b'\n');
    }
    rules.extend(rule.bytes().chain([b'\n']));
    disk::replace(path, &rules)
}

pub(super) fn write_format(private: &Path, format: Format) -> Result<()> {
    disk::replace(&private.join(FORMAT), format!("{}\n", format as u32).as_bytes())
}

pub(super) fn read_format(directory: &Path) -> Result<Format> {
    let private = directory.join(PRIVATE);
    let path = private.join(FORMAT);
    if !private.exists() {
        return Err(StorageError::NoData { path: directory.to_owned() });
    }
    let text = match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return Err(StorageError::damaged(&path, "it is missing"));
        }
        text => text.at(&path)?,
    };
    match crate::storage::definition::number(text.trim_ascii()) {
        Some(1) => Ok(Format::Embedded),
        Some(2) => Ok(Format::Postgres),
        Some(found) if found > FORMAT_VERSION => Err(StorageError::NewerFormat {
            path: directory.to_owned(),
            found,
            known: FORMAT_VERSION,
        }),
        _ => Err(StorageError::damaged(&path, "it does not hold a format version")),
    }
}
