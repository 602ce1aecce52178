//! The record of which sections exist, and of the one D item that defines each.
//!
//! A D item names its section in attribute 2, but anyone can write such an item. It counts only
//! when the registry, which no file can reach, points back at that very item.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::definition::{claimed_section, keeps_file};
use super::engine::{SectionId, Transaction};
use super::{Result, StorageError, index, shown};

/// Holds an [`Entry`] under the number of each section, and the next number under the null id.
/// It also lists the indexes of each file that has any.
pub(crate) const REGISTRY: SectionId = 0;

/// The SYSTEM dictionary, the root of all files.
pub(crate) const SYSTEM: SectionId = 1;

/// From here up, numbers stand for directories of the host that are no part of the site.
pub(crate) const FIRST_HOST_SECTION: SectionId = 1 << 30;

const NEXT_SECTION: &[u8] = b"";

/// What the registry knows of a section.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// The dictionary that holds the D item.
    pub parent: SectionId,
    /// The id of the D item.
    pub id: Vec<u8>,
    /// The section's name in messages, such as `DICT ORDERS`.
    pub name: Vec<u8>,
    pub is_dictionary: bool,
    /// For a directory file, the path from the site's directory.
    pub directory: Option<Vec<u8>>,
}

impl Entry {
    pub fn directory(&self) -> Option<&Path> {
        self.directory.as_deref().map(|path| Path::new(OsStr::from_bytes(path)))
    }

    pub fn decode(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}

/// Somewhere to read items from: a transaction, or the site as this process sees it.
pub(crate) trait Source {
    fn item(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>>;
}

impl Source for dyn Transaction + '_ {
    fn item(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        self.get(section, id)
    }
}

pub(crate) fn entry(
    source: &mut (impl Source + ?Sized),
    section: SectionId,
) -> Result<Option<Entry>> {
    let bytes = source.item(REGISTRY, &section.to_be_bytes())?;
    Ok(bytes.as_deref().and_then(Entry::decode))
}

/// The section that `item`, stored as `id` in `dictionary`, truly defines.
pub(crate) fn defined_by(
    source: &mut (impl Source + ?Sized),
    dictionary: SectionId,
    id: &[u8],
    item: &[u8],
) -> Result<Option<(SectionId, Entry)>> {
    let Some(section) = claimed_section(item) else {
        return Ok(None);
    };
    let entry = entry(source, section)?;
    Ok(entry
        .filter(|entry| entry.parent == dictionary && entry.id == id)
        .map(|entry| (section, entry)))
}

/// Refuses to replace (or with `None`, delete) an item of a dictionary if that would lose a file.
pub(crate) fn check_change(
    source: &mut (impl Source + ?Sized),
    (dictionary, name): (SectionId, &[u8]),
    id: &[u8],
    new: Option<&[u8]>,
) -> Result<()> {
    let Some(old) = source.item(dictionary, id)? else {
        return Ok(());
    };
    if new.is_some_and(|new| keeps_file(&old, new))
        || defined_by(source, dictionary, id, &old)?.is_none()
    {
        return Ok(());
    }
    Err(StorageError::FileDefinition { file: shown(name), id: shown(id) })
}

/// Takes an unused number for the section `name`. The first of a site is [`SYSTEM`].
pub(crate) fn next_section(transaction: &mut dyn Transaction, name: &[u8]) -> Result<SectionId> {
    let next = transaction.get(REGISTRY, NEXT_SECTION)?;
    let section = next.as_deref().and_then(section_of).unwrap_or(SYSTEM);
    let after = section.checked_add(1).ok_or_else(|| StorageError::CannotCreate {
        name: shown(name),
        reason: "the site has used every section number".into(),
    })?;
    transaction.put(REGISTRY, NEXT_SECTION, &after.to_be_bytes()).map(|()| section)
}

/// Registers a new, empty section.
pub(crate) fn add(transaction: &mut dyn Transaction, entry: &Entry) -> Result<SectionId> {
    let section = next_section(transaction, &entry.name)?;
    let bytes = postcard::to_allocvec(entry).expect("an entry is plain data");
    transaction.put(REGISTRY, &section.to_be_bytes(), &bytes)?;
    Ok(section)
}

/// Removes a section with its items, its indexes and its D item.
pub(crate) fn remove(
    transaction: &mut dyn Transaction,
    section: SectionId,
    entry: &Entry,
) -> Result<()> {
    transaction.clear(section)?;
    index::remove(transaction, section, |_| true)?;
    transaction.delete(entry.parent, &entry.id)?;
    transaction.delete(REGISTRY, &section.to_be_bytes())
}

/// The section that an id of the registry stands for.
pub(crate) fn section_of(id: &[u8]) -> Option<SectionId> {
    id.try_into().ok().map(SectionId::from_be_bytes)
}

/// The sections that a dictionary defines.
pub(crate) fn children(
    transaction: &mut dyn Transaction,
    dictionary: SectionId,
) -> Result<Vec<(SectionId, Entry)>> {
    let mut children = Vec::new();
    for id in transaction.ids(dictionary)? {
        if let Some(item) = transaction.get(dictionary, &id)? {
            children.extend(defined_by(transaction, dictionary, &id, &item)?);
        }
    }
    Ok(children)
}
