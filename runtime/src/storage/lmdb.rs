//! The default engine: every section of a site in one fully synced LMDB tree.
//!
//! A key is the section's number, big-endian, and then the id. A value is a CRC-32 of the key and
//! the item, and then the item; it is checked on every read.

mod environment;
mod pages;
mod snapshot;
mod trap;

use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use heed::types::Bytes;
use heed::{RoTxn, RwTxn};

pub(crate) use self::environment::{DATA_FILE, READERS_FILE};
use self::environment::{Environment, Failure};
use super::engine::{
    AuditVisitor, Batch, Cursor, Database, Engine, Look, SectionId, Transaction, Work,
};
use super::index::KEY_LENGTH;
use super::{MAX_ID_LENGTH, Result, StorageError, guard, shown};

type Tree = heed::Database<'static, Bytes, Bytes>;

const PREFIX: usize = size_of::<SectionId>();
const CHECKSUM: usize = size_of::<u32>();

/// The longest id in any section, which is that of an index's entry.
const LONGEST_ID: usize = KEY_LENGTH + MAX_ID_LENGTH;

/// The database of one site, shared by everything in the process that has the site open.
pub(crate) struct Lmdb {
    environment: Environment,
}

struct Key {
    bytes: [u8; PREFIX + LONGEST_ID],
    length: usize,
}

impl Key {
    fn new(section: SectionId, id: &[u8]) -> Self {
        let mut key = Self { bytes: [0; _], length: PREFIX + id.len() };
        key.bytes[..PREFIX].copy_from_slice(&section.to_be_bytes());
        key.bytes[PREFIX..key.length].copy_from_slice(id);
        key
    }

    fn bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

fn checksum(key: &[u8], item: &[u8]) -> [u8; CHECKSUM] {
    let mut hasher = crc32fast::Hasher::new_with_initial(key.len() as u32);
    hasher.update(key);
    hasher.update(item);
    hasher.finalize().to_le_bytes()
}

/// The item in a stored value, if its checksum is right.
fn unseal<'a>(key: &[u8], value: &'a [u8]) -> Option<&'a [u8]> {
    let (stored, item) = value.split_first_chunk()?;
    (*stored == checksum(key, item)).then_some(item)
}

impl Lmdb {
    /// Makes an empty database in the directory `private`.
    pub fn create(private: &Path) -> Result<Self> {
        Ok(Self { environment: Environment::create(private)? })
    }

    /// Opens the database in the directory `private`, which must be a canonical path.
    pub fn open(private: &Path) -> Result<Arc<Self>> {
        // LMDB allows one environment per file and process. Holding on to each until the next
        // `open` finds it idle means that none is ever half closed when it is wanted again.
        static OPEN: Mutex<Vec<(PathBuf, Arc<Lmdb>)>> = Mutex::new(Vec::new());
        let mut open = guard(&OPEN);
        open.retain(|(_, database)| Arc::strong_count(database) > 1);
        if let Some((_, database)) = open.iter().find(|(path, _)| path == private) {
            return Ok(Arc::clone(database));
        }
        let database = Arc::new(Self::open_alone(private)?);
        open.push((private.to_owned(), Arc::clone(&database)));
        Ok(database)
    }

    /// Opens a database that nothing else in this process has open.
    pub fn open_alone(private: &Path) -> Result<Self> {
        Ok(Self { environment: Environment::open(private)? })
    }

    pub fn check_writable(&self) -> Result<()> {
        self.environment.check_writable()
    }

    /// A number that changes with every commit by any process. Readers may not see that one yet.
    pub fn latest_version(&self) -> Result<u64> {
        self.environment.latest_version()
    }

    /// The version that a read would see now.
    pub fn visible_version(&self) -> Result<u64> {
        self.environment.read(|_, transaction| Ok(transaction.id() as u64))
    }

    /// Shows readers the last commit of a process that died while making it.
    pub fn recover(&self) -> Result<()> {
        if self.visible_version()? == self.latest_version()? || self.check_writable().is_err() {
            return Ok(());
        }
        self.environment.write(|_, _| Ok(()))
    }

    /// Copies one committed state into the directory `private` of another site; returns its size.
    pub fn copy_to(&self, private: &Path) -> Result<u64> {
        self.environment.copy_to(private)
    }

    fn item<'a>(&self, key: &[u8], value: &'a [u8]) -> Result<&'a [u8]> {
        unseal(key, value).ok_or_else(|| {
            let id = shown(key.get(PREFIX..).unwrap_or_default());
            StorageError::damaged(
                self.environment.path(),
                format!("item '{id}' fails its checksum"),
            )
        })
    }

    fn find<'t>(
        &self,
        tree: Tree,
        transaction: &'t RoTxn,
        key: &Key,
    ) -> std::result::Result<Option<&'t [u8]>, Failure> {
        let value = tree.get(transaction, key.bytes())?;
        Ok(value.map(|value| self.item(key.bytes(), value)).transpose()?)
    }
}

impl Engine for Lmdb {
    fn read(&self, section: SectionId, id: &[u8], item: &mut Vec<u8>) -> Result<bool> {
        let key = Key::new(section, id);
        self.environment.read(|tree, transaction| {
            let found = self.find(tree, transaction, &key)?;
            Ok(found.map(|found| found.clone_into(item)).is_some())
        })
    }

    fn cursor(&self, section: SectionId) -> Result<Box<dyn Cursor + '_>> {
        let first = section.to_be_bytes();
        let last = self.environment.read(|tree, transaction| {
            let last = tree.rev_prefix_iter(transaction, &first)?.next().transpose()?;
            Ok(last.map_or(first.to_vec(), |(key, _)| key.to_vec()))
        })?;
        Ok(Box::new(Range { database: self, next: Bound::Included(first.to_vec()), last }))
    }

    fn transact(&self, work: &mut Work) -> Result<()> {
        self.environment.write(|tree, transaction| {
            let mut writer = Writer { database: self, tree, transaction, map_is_full: false };
            let outcome = work(&mut writer);
            if writer.map_is_full {
                return Err(heed::Error::Mdb(heed::MdbError::MapFull).into());
            }
            Ok(outcome?)
        })
    }
}

impl Database for Lmdb {
    fn snapshot(&self, look: &mut Look) -> Result<()> {
        self.environment.read(|tree, transaction| {
            Ok(look(&mut snapshot::Reader { database: self, tree, transaction })?)
        })
    }

    /// Checks every page.
    fn audit(&self, visit: &mut AuditVisitor) -> Result<Vec<String>> {
        let faults = self.environment.inspect(|walk, _| {
            walk.everything(&mut |key, value| match key.split_first_chunk() {
                Some((&section, id)) => {
                    visit(SectionId::from_be_bytes(section), id, unseal(key, value))
                }
                None => visit(SectionId::default(), key, None),
            })
        })?;
        let path = self.environment.path().display();
        Ok(faults.iter().map(|fault| format!("{path} is damaged: {fault}")).collect())
    }
}

/// The keys a cursor has yet to pass. The end is fixed at the start, so that a scan does not chase
/// the items that are appended behind it.
struct Range<'a> {
    database: &'a Lmdb,
    next: Bound<Vec<u8>>,
    last: Vec<u8>,
}

impl Cursor for Range<'_> {
    fn fill(&mut self, batch: &mut Batch) -> Result<()> {
        let passed = self.database.environment.read(|tree, transaction| {
            batch.clear();
            let bounds =
                (self.next.as_ref().map(Vec::as_slice), Bound::Included(self.last.as_slice()));
            let mut passed = None;
            for entry in tree.range(transaction, &bounds)? {
                let (key, value) = entry?;
                let item = self.database.item(key, value)?;
                batch.push(&key[PREFIX..], item);
                passed = Some(key);
                if batch.is_full() {
                    break;
                }
            }
            Ok(passed.map(<[u8]>::to_vec))
        })?;
        if let Some(key) = passed {
            self.next = Bound::Excluded(key);
        }
        Ok(())
    }
}

struct Writer<'a, 'e> {
    database: &'a Lmdb,
    tree: Tree,
    transaction: &'a mut RwTxn<'e>,
    /// The work must be done again in a larger map.
    map_is_full: bool,
}

impl Writer<'_, '_> {
    fn run<T>(
        &mut self,
        step: impl FnOnce(Tree, &mut RwTxn) -> std::result::Result<T, Failure>,
    ) -> Result<T> {
        step(self.tree, self.transaction).map_err(|failure| {
            self.map_is_full |= failure.needs_larger_map();
            failure.explain(self.database.environment.path())
        })
    }
}

impl Transaction for Writer<'_, '_> {
    fn get(&mut self, section: SectionId, id: &[u8]) -> Result<Option<Vec<u8>>> {
        if id.len() > MAX_ID_LENGTH {
            return Ok(None);
        }
        let (database, key) = (self.database, Key::new(section, id));
        self.run(|tree, transaction| {
            Ok(database.find(tree, transaction, &key)?.map(<[u8]>::to_vec))
        })
    }

    fn put(&mut self, section: SectionId, id: &[u8], item: &[u8]) -> Result<()> {
        use std::io::Write;
        let key = Key::new(section, id);
        self.run(|tree, transaction| {
            Ok(tree.put_reserved(transaction, key.bytes(), CHECKSUM + item.len(), |space| {
                space.write_all(&checksum(key.bytes(), item))?;
                space.write_all(item)
            })?)
        })
    }

    fn delete(&mut self, section: SectionId, id: &[u8]) -> Result<()> {
        let key = Key::new(section, id);
        self.run(|tree, transaction| Ok(tree.delete(transaction, key.bytes()).map(drop)?))
    }

    fn ids(&mut self, section: SectionId) -> Result<Vec<Vec<u8>>> {
        self.run(|tree, transaction| {
            let entries = tree.prefix_iter(transaction, &section.to_be_bytes())?;
            entries.map(|entry| Ok(entry?.0[PREFIX..].to_vec())).collect()
        })
    }

    fn clear(&mut self, section: SectionId) -> Result<()> {
        let (first, last) = (Key::new(section, b""), Key::new(section, &[u8::MAX; LONGEST_ID]));
        let bounds = (Bound::Included(first.bytes()), Bound::Included(last.bytes()));
        self.run(|tree, transaction| Ok(tree.delete_range(transaction, &bounds).map(drop)?))
    }
}
