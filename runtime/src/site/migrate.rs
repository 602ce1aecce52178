//! Moves a site from one engine to the other.
//!
//! The site is copied, the copy is read back and compared, and then one rename of the format file
//! switches over. The old data is never changed, so stopping at any moment loses nothing.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use super::layout::{self, Format};
use super::link::Link;
use super::verify::Audit;
use super::{Site, VerifyReport};
use crate::storage::engine::{AuditVisitor, Database, Engine, SectionId};
use crate::storage::lmdb::{DATA_FILE, Lmdb};
use crate::storage::postgres::{Address, Description, Draft, Identity, State};
use crate::storage::{AtPath, Result, StorageError, disk, shown};

/// The embedded engine takes a copy in transactions of this many bytes.
const TRANSACTION_BYTES: usize = 16 << 20;

/// What a migration copied, not counting the items of directory files, which stay where they are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Migrated {
    /// The number of dictionaries and data sections.
    pub files: u64,
    /// The number of items in them.
    pub items: u64,
}

/// The number of items in each section, and a hash of them all.
#[derive(Default)]
struct Tally(BTreeMap<SectionId, (u64, blake3::Hasher)>);

type Put<'a> = dyn FnMut(SectionId, &[u8], &[u8]) -> Result<()> + 'a;

fn cannot_migrate(reason: impl Into<String>) -> StorageError {
    StorageError::CannotMigrate { reason: reason.into() }
}

impl Tally {
    /// Counts all that `audit` shows, and hands it to `put`. `site` is the place of any damage.
    fn of(
        site: &Path,
        audit: impl FnOnce(&mut AuditVisitor) -> Result<Vec<String>>,
        put: &mut Put,
    ) -> Result<Self> {
        let (mut tally, mut outcome) = (Self::default(), Ok(()));
        let faults = audit(&mut |section, id, item| match item {
            _ if outcome.is_err() => {}
            Some(item) => {
                let (count, hasher) = tally.0.entry(section).or_default();
                *count += 1;
                for part in [id, item] {
                    hasher.update(&(part.len() as u64).to_le_bytes()).update(part);
                }
                outcome = put(section, id, item);
            }
            None => {
                let fault = format!("item '{}' fails its checksum", shown(id));
                outcome = Err(StorageError::damaged(site, fault));
            }
        })?;
        outcome?;
        faults.first().map_or(Ok(tally), |fault| Err(StorageError::damaged(site, fault)))
    }

    /// Reads a copy back through `audit`, and fails unless it is what was counted here.
    fn check(
        &self,
        site: &Path,
        audit: impl FnOnce(&mut AuditVisitor) -> Result<Vec<String>>,
    ) -> Result<()> {
        let copy = Self::of(site, audit, &mut |_, _, _| Ok(()))?;
        for section in self.0.keys().chain(copy.0.keys()) {
            let [sent, found] = [self, &copy].map(|tally| {
                tally.0.get(section).map_or((0, None), |(count, it)| (*count, Some(it.finalize())))
            });
            if sent != found {
                return Err(StorageError::BadCopy {
                    section: *section,
                    sent: sent.0,
                    found: found.0,
                });
            }
        }
        Ok(())
    }
}

/// Makes an embedded database in the directory `private` from one state of `source`, and checks it.
pub(super) fn copy_to_embedded(site: &Path, source: &dyn Database, private: &Path) -> Result<()> {
    let target = Lmdb::create(private)?;
    let store = |rows: &[(SectionId, Vec<u8>, Vec<u8>)]| {
        target.transact(&mut |transaction| {
            rows.iter().try_for_each(|(section, id, item)| transaction.put(*section, id, item))
        })
    };
    let (mut rows, mut size) = (Vec::new(), 0);
    let sent = Tally::of(site, |visit| source.audit(visit), &mut |section, id, item| {
        rows.push((section, id.to_vec(), item.to_vec()));
        size += size_of_val(&rows[0]) + id.len() + item.len();
        if size >= TRANSACTION_BYTES {
            store(&std::mem::take(&mut rows))?;
            size = 0;
        }
        Ok(())
    })?;
    store(&rows)?;
    sent.check(site, |visit| target.audit(visit))
}

impl Site {
    /// Moves the embedded site in `directory` into the database at `url`, which must hold no site.
    /// The embedded database stays on disk, unused.
    pub fn migrate_to_postgres(directory: &Path, url: &str) -> Result<Migrated> {
        let address = Address::parse(url)?;
        let (site, migrated) = Self::open_to_leave(directory, Format::Embedded)?;
        let private = site.private_directory();
        // By its identity a later attempt knows the copy of one that was cut short as its own.
        let identity = Link::read(private).map_or_else(|_| Identity::random(), |old| old.identity);
        let link = Link { address, identity: identity.renewed() };
        let mut draft = site.copy_to_postgres(&link, State::Arriving)?;
        link.write(private)?;
        draft.commit()?;
        layout::write_format(private, Format::Postgres)?;
        draft.make_live(&link.identity).map(|()| migrated)
    }

    /// Makes a copy of this site in the database at `url`, for hosts to [join](Self::join).
    pub fn publish(&self, url: &str) -> Result<()> {
        self.commit()?;
        let link = Link { address: Address::parse(url)?, identity: Identity::random() };
        self.copy_to_postgres(&link, State::Live)?.commit()
    }

    fn copy_to_postgres(&self, link: &Link, state: State) -> Result<Draft> {
        let (site, source) = (self.directory(), self.store.database());
        let path = site.join(layout::CONFIG);
        let settings = fs::read(&path).at(&path)?;
        let description = Description { identity: link.identity.clone(), state, settings };
        let mut draft = Draft::begin(&link.address, &description)?;
        let sent = draft.fill(|transaction| {
            let mut put = |section, id: &[u8], item: &[u8]| transaction.put(section, id, item);
            Tally::of(site, |visit| source.audit(visit), &mut put)
        })?;
        sent.check(site, |visit| draft.audit(visit)).map(|()| draft)
    }

    /// Moves the site that `directory` has joined out of PostgreSQL and into that directory. Its
    /// tables stay in the database, and refuse every host.
    pub fn migrate_to_embedded(directory: &Path) -> Result<Migrated> {
        let (site, migrated) = Self::open_to_leave(directory, Format::Postgres)?;
        let server = site.store.backend().postgres().expect("its format has been checked");
        let private = site.private_directory();
        let draft = tempfile::Builder::new().prefix(".sma-").suffix(".tmp").tempdir_in(private);
        let draft = draft.writing(private)?;
        copy_to_embedded(site.directory(), server, draft.path())?;
        fs::rename(draft.path().join(DATA_FILE), private.join(DATA_FILE)).writing(private)?;
        disk::sync_directory(private)?;
        let mut link = Link::read(private)?;
        if !server.has_left()? {
            link.identity = link.identity.renewed();
            link.write(private)?;
            server.mark_as_left(&link.identity)?;
        }
        layout::write_format(private, Format::Embedded).map(|()| migrated)
    }

    /// Opens a sound site that is on the engine `from`, as its only user.
    fn open_to_leave(directory: &Path, from: Format) -> Result<(Self, Migrated)> {
        let site = Self::open_as(directory, true)?;
        match (site.store.backend().postgres(), from) {
            (None, Format::Postgres) => return Err(cannot_migrate("it is already embedded")),
            (Some(_), Format::Embedded) => {
                return Err(cannot_migrate(
                    "it is already in PostgreSQL; to move it to another database, first use \
                     `sma migrate --embedded`",
                ));
            }
            _ => {}
        }
        if !site.store.backend().exclude_others()? {
            return Err(cannot_migrate("others are using it; LISTU shows who"));
        }
        let VerifyReport { files, items, faults } = Audit::of(site.store.database())?.report;
        match faults.first() {
            Some(fault) => Err(StorageError::damaged(site.directory(), fault)),
            None => Ok((site, Migrated { files, items })),
        }
    }
}
