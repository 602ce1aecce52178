//! Secondary indexes: sections that lead from keys to the ids of a file's items.
//!
//! An index is built from a *recipe*, which means nothing here: the [`KeyCompiler`] that the
//! process installs turns it into a function from an item to its keys. Every commit reads the
//! file's list of indexes and the old item inside its own transaction, so it does not matter when a
//! writer opened the file, or whether it holds a lock.
//!
//! An entry's id is the key, cut to [`KEY_LENGTH`], and then the item's id. Its one byte of content
//! is the length of the item's id. Since keys are cut, a search may find more items than it should.

mod audit;
mod upkeep;

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

pub(crate) use self::audit::IndexAudit;
pub(crate) use self::upkeep::{Upkeep, build, clear, remove};
use super::engine::{SectionId, Snapshot};
use super::registry::{REGISTRY, Source};
use super::{MAX_ID_LENGTH, Result, StorageError, shown};

/// How much of a key is kept.
pub(crate) const KEY_LENGTH: usize = 128;

/// Follows a section's number in the id under which the registry lists its indexes.
const LIST_SUFFIX: u8 = b'I';

/// Gives the keys of an id and its item, always the same ones. No key may be the start of another.
pub type KeyFunction = Box<dyn Fn(&[u8], &[u8]) -> Vec<Vec<u8>>>;

/// Makes the function that a recipe describes, without using any file.
pub type KeyCompiler = fn(recipe: &[u8]) -> Option<KeyFunction>;

static KEY_COMPILER: OnceLock<KeyCompiler> = OnceLock::new();

/// Lets this process keep indexes. Until then, a commit to a file that has one fails.
pub fn install(compiler: KeyCompiler) {
    KEY_COMPILER.get_or_init(|| compiler);
}

/// One index of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Index {
    /// Its name, which no other index of the file has.
    pub name: Vec<u8>,
    /// What its keys are made by.
    pub recipe: Vec<u8>,
    section: SectionId,
}

/// The keys from `first` to `last`, in byte order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    /// The lower bound.
    pub first: Vec<u8>,
    /// The upper bound. To take in a key, it must be the end of [`Span::starting_with`] that key.
    pub last: Vec<u8>,
}

impl Span {
    /// The keys that start with `prefix`, which may be a whole key.
    pub fn starting_with(prefix: &[u8]) -> Span {
        Span { first: prefix.to_vec(), last: [prefix, &[u8::MAX; KEY_LENGTH]].concat() }
    }

    /// The keys that are in both.
    pub fn meet(&self, other: &Span) -> Span {
        Span {
            first: (&self.first).max(&other.first).clone(),
            last: (&self.last).min(&other.last).clone(),
        }
    }

    /// The bounds of the entries for these keys.
    fn entries(&self) -> (&[u8], Vec<u8>) {
        let last = match self.last.get(..KEY_LENGTH) {
            Some(kept) => [kept, &[u8::MAX; MAX_ID_LENGTH]].concat(),
            None => self.last.clone(),
        };
        (cut(&self.first), last)
    }
}

fn cut(key: &[u8]) -> &[u8] {
    key.get(..KEY_LENGTH).unwrap_or(key)
}

impl Index {
    fn key_function(&self, file: &[u8]) -> Result<KeyFunction> {
        let compiled = KEY_COMPILER.get().and_then(|compile| compile(&self.recipe));
        compiled.ok_or_else(|| StorageError::UnknownIndex {
            file: shown(file),
            index: shown(&self.name),
        })
    }
}

/// The ids of the entries for an item, in order and once each.
fn entries(keys: &KeyFunction, id: &[u8], item: &[u8]) -> Vec<Vec<u8>> {
    let mut entries = keys(id, item);
    for entry in &mut entries {
        entry.truncate(KEY_LENGTH);
        entry.extend_from_slice(id);
    }
    entries.sort_unstable();
    entries.dedup();
    entries
}

fn list_id(file: SectionId) -> Vec<u8> {
    [&file.to_be_bytes()[..], &[LIST_SUFFIX]].concat()
}

/// The indexes of a file, in order of name.
pub(crate) fn list(source: &mut (impl Source + ?Sized), file: SectionId) -> Result<Vec<Index>> {
    let bytes = source.item(REGISTRY, &list_id(file))?;
    Ok(bytes.and_then(|bytes| postcard::from_bytes(&bytes).ok()).unwrap_or_default())
}

/// As [`super::File::search`].
pub(crate) fn search(
    snapshot: &mut dyn Snapshot,
    file: SectionId,
    spans: &[(&Index, Span)],
    most: usize,
) -> Result<Option<Vec<Vec<u8>>>> {
    let present = list(snapshot, file)?;
    let mut ids = Vec::new();
    for (index, span) in spans {
        let (first, last) = span.entries();
        let mut take = |entry: &[u8], content: &[u8]| {
            let id_length = content.first().map_or(0, |&length| usize::from(length));
            ids.push(entry[entry.len().saturating_sub(id_length)..].to_vec());
            ids.len() <= most
        };
        if !present.contains(index) || !snapshot.all(index.section, first, &last, &mut take)? {
            return Ok(None);
        }
    }
    ids.sort_unstable();
    ids.dedup();
    Ok(Some(ids))
}
