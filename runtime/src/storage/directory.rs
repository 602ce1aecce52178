//! Directory files: one text file an item, so that source can live in git and in any editor.
//!
//! A directory is an engine with a single section. Each change is atomic and durable by itself.
//! Nothing is cached, because other programs edit the files.

mod folder;
mod lines;
mod names;

use std::ffi::OsStr;
use std::fs;
use std::io::{ErrorKind, Read};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub use self::folder::Folder;
use self::names::Holds;
use super::engine::{Batch, Cursor, Engine, SectionId, Transaction, Work};
use super::{AtPath, MAX_ID_LENGTH, MAX_ITEM_LENGTH, Result, StorageError, disk, shown};

/// Enough of a file's start to hold the longest escaped id, or an ordinary first line.
const HEAD: u64 = 4096;

pub(crate) struct Directory {
    path: PathBuf,
}

/// The files of a directory, leaving out hidden and temporary ones.
#[derive(Default)]
pub(crate) struct Listing {
    /// Each id with the file that holds it, in order of id.
    pub items: Vec<(Vec<u8>, PathBuf)>,
    /// Files whose names no id maps to.
    pub strays: Vec<PathBuf>,
}

impl Listing {
    /// An error for each id that more than one file holds.
    pub fn ambiguities(&self) -> impl Iterator<Item = StorageError> {
        let twins = self.items.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        twins.map(|pair| ambiguous(&pair[0].0, pair[0].1.clone(), pair[1].1.clone()))
    }
}

fn ambiguous(id: &[u8], first: PathBuf, second: PathBuf) -> StorageError {
    StorageError::AmbiguousItem { id: shown(id), first, second }
}

/// Up to `limit` bytes of a file, or `None` if it has gone.
fn contents(path: &Path, limit: u64) -> Result<Option<Vec<u8>>> {
    let mut text = Vec::new();
    match fs::File::open(path).and_then(|file| file.take(limit).read_to_end(&mut text)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(|_| Some(text)).at(path),
    }
}

/// The first line without its ending, and the rest.
fn first_line(text: &[u8]) -> (&[u8], &[u8]) {
    let (line, rest) = text.split_at(memchr::memchr(b'\n', text).map_or(text.len(), |at| at + 1));
    (line.strip_suffix(lines::ending(line)).unwrap_or(line), rest)
}

/// The name of the file that holds the item `id`. No id gives a name that leaves its directory.
pub fn item_file_name(id: &[u8]) -> PathBuf {
    OsStr::from_bytes(&names::stem(id)).into()
}

/// What that file holds, with `ending` after each line.
pub fn item_text(id: &[u8], item: &[u8], ending: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    if names::is_long(&names::stem(id)) {
        text = [&names::escape(id), ending].concat();
    }
    lines::encode(item, ending, &mut text);
    text
}

impl Directory {
    pub fn new(path: PathBuf) -> Self {
        Self { path }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn item_path(&self, id: &[u8]) -> PathBuf {
        self.holder(id).ok().flatten().unwrap_or_else(|| self.join(&names::stem(id)))
    }

    fn join(&self, name: &[u8]) -> PathBuf {
        self.path.join(OsStr::from_bytes(name))
    }

    /// The file that holds an item.
    fn holder(&self, id: &[u8]) -> Result<Option<PathBuf>> {
        let stem = names::stem(id);
        let mut holder = None;
        for suffix in names::SUFFIXES {
            let path = self.join(&[&stem, suffix].concat());
            match fs::metadata(&path) {
                Ok(metadata) if metadata.is_file() => match holder {
                    Some(first) => return Err(ambiguous(id, first, path)),
                    None => holder = Some(path),
                },
                Err(error) if error.kind() == ErrorKind::PermissionDenied => {
                    return Err(error).at(&path);
                }
                _ => {}
            }
        }
        Ok(holder)
    }

    pub fn list(&self) -> Result<Listing> {
        let mut listing = Listing::default();
        let entries = match fs::read_dir(&self.path) {
            // Git keeps no empty directory.
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(listing),
            entries => entries.at(&self.path)?,
        };
        for entry in entries {
            let entry = entry.at(&self.path)?;
            let (name, path) = (entry.file_name(), entry.path());
            let is_file = entry.file_type().is_ok_and(|kind| kind.is_file()) || path.is_file();
            if !is_file || names::is_ignored(name.as_bytes()) {
                continue;
            }
            match id_of(name.as_bytes(), &path)? {
                Some(id) => listing.items.push((id, path)),
                None => listing.strays.push(path),
            }
        }
        listing.items.sort_unstable();
        // A file that is replaced during the listing can appear in it twice.
        listing.items.dedup();
        Ok(listing)
    }

    fn unambiguous_items(&self) -> Result<Vec<(Vec<u8>, PathBuf)>> {
        let listing = self.list()?;
        let ambiguity = listing.ambiguities().next();
        ambiguity.map_or(Ok(listing.items), Err)
    }

    /// Reads the item in one of the directory's files, and says whether it is still there.
    pub fn load(&self, id: &[u8], path: &Path, item: &mut Vec<u8>) -> Result<bool> {
        let length = fs::metadata(path).map_or(0, |metadata| metadata.len());
        // Escapes and CRLF can double an item.
        let limit = 2 * MAX_ITEM_LENGTH as u64 + HEAD;
        let too_large = |length| StorageError::ItemTooLarge {
            file: self.path.display().to_string(),
            id: shown(id),
            length,
        };
        if length > limit {
            return Err(too_large(length as usize));
        }
        let Some(text) = contents(path, limit)? else {
            return Ok(false);
        };
        let is_long = names::is_long(&names::stem(id));
        lines::decode(if is_long { first_line(&text).1 } else { &text }, item);
        if item.len() > MAX_ITEM_LENGTH {
            return Err(too_large(item.len()));
        }
        Ok(true)
    }
}

fn id_of(name: &[u8], path: &Path) -> Result<Option<Vec<u8>>> {
    Ok(match names::holds(name) {
        Holds::Item(id) => Some(id),
        Holds::ItemNamedInside => {
            contents(path, HEAD)?.map(|head| names::unescape(first_line(&head).0)).filter(|id| {
                id.len() <= MAX_ID_LENGTH && names::stem(id) == names::without_suffix(name)
            })
        }
        Holds::Nothing => None,
    })
}

impl Engine for Directory {
    fn read(&self, _: SectionId, id: &[u8], item: &mut Vec<u8>) -> Result<bool> {
        self.holder(id)?.map_or(Ok(false), |path| self.load(id, &path, item))
    }

    fn cursor(&self, _: SectionId) -> Result<Box<dyn Cursor + '_>> {
        Ok(Box::new(Remaining { directory: self, items: self.unambiguous_items()?.into_iter() }))
    }

    fn transact(&self, work: &mut Work) -> Result<()> {
        work(&mut &*self)
    }
}

struct Remaining<'a> {
    directory: &'a Directory,
    items: std::vec::IntoIter<(Vec<u8>, PathBuf)>,
}

impl Cursor for Remaining<'_> {
    fn fill(&mut self, batch: &mut Batch) -> Result<()> {
        batch.clear();
        let mut item = Vec::new();
        while !batch.is_full()
            && let Some((id, path)) = self.items.next()
        {
            if self.directory.load(&id, &path, &mut item)? {
                batch.push(&id, &item);
            }
        }
        Ok(())
    }
}

fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome.writing(path),
    }
}

impl Transaction for &Directory {
    fn get(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        let mut item = Vec::new();
        Ok(self.read(section, id, &mut item)?.then_some(item))
    }

    fn put(&mut self, _: SectionId, id: &[u8], item: &[u8]) -> Result<()> {
        let (path, head) = match self.holder(id)? {
            Some(path) => (path.clone(), contents(&path, HEAD)?),
            None => (self.join(&names::stem(id)), None),
        };
        let text = item_text(id, item, lines::ending(&head.unwrap_or_default()));
        disk::create_directory(&self.path)?;
        disk::replace(&path, &text)
    }

    fn delete(&mut self, _: SectionId, id: &[u8]) -> Result<()> {
        let Some(path) = self.holder(id)? else {
            return Ok(());
        };
        remove(&path)?;
        disk::sync_directory(&self.path)
    }

    fn ids(&mut self, _: SectionId) -> Result<Vec<Vec<u8>>> {
        Ok(self.unambiguous_items()?.into_iter().map(|(id, _)| id).collect())
    }

    fn clear(&mut self, _: SectionId) -> Result<()> {
        let items = self.list()?.items;
        if items.is_empty() {
            return Ok(());
        }
        items.iter().try_for_each(|(_, path)| remove(path))?;
        disk::sync_directory(&self.path)
    }
}
