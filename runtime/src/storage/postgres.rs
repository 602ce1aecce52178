//! The engine for many hosts: every section of a site in one table of a PostgreSQL database.
//!
//! A process has one session, which its threads take in turn. Groups of writes from different
//! processes commit side by side; a change to files or indexes waits for them and runs alone.

mod address;
mod ahead;
mod connect;
mod connection;
mod items;
mod ledger;
mod locks;
mod password;
mod ports;
mod schema;
mod tls;
mod view;
mod writer;

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use postgres::types::Type;

pub(crate) use self::address::Address;
use self::ahead::Ahead;
use self::connection::Connection;
use self::items::Pages;
use self::ledger::{Key, Ledger};
pub(crate) use self::schema::{Description, Draft, Identity, State};
pub use self::view::{SqlColumn, SqlType};
use self::writer::Writer;
use super::engine::{AuditVisitor, Batch, Cursor, Database, Engine, Look, SectionId, Work};
use super::locks::Port;
use super::registry::REGISTRY;
use super::{Result, guard};

/// A writer trusts for this long that its file exists, so whoever deletes one waits as long.
const FILE_LEASE: Duration = Duration::from_millis(100);

/// There may be no site, and so no `site_key`.
const JOIN_USERS: &str =
    "select coalesce(pg_try_advisory_lock_shared(to_regclass('site')::oid::integer, -2), true)";
const WRITE_ALONE: &str = "select pg_advisory_xact_lock(site_key(), -1)";
const WRITE_WITH_OTHERS: &str = "select pg_advisory_xact_lock_shared(site_key(), -1)";

/// One process's use of a site in PostgreSQL.
pub(crate) struct Postgres {
    session: Mutex<Session>,
    /// What has been fetched may be older than something that this process has learnt since.
    is_behind: AtomicBool,
    /// Never locked before `session`.
    ledger: Mutex<Ledger>,
    port_number: i32,
    /// The journal's counters and bell, which no other process sees.
    port: Port,
    schema: String,
    opened_at: Instant,
}

struct Session {
    connection: Connection,
    ahead: Ahead,
    /// The item that came with the last lock, for the read that follows.
    locked_item: Option<(Key, Option<Vec<u8>>)>,
}

impl Postgres {
    /// Joins the other users of the site `identity`.
    pub fn open(address: &Address, identity: &Identity, is_migrating: bool) -> Result<Self> {
        let mut connection = Connection::open(address)?;
        admit(&mut connection, identity, is_migrating)?;
        Ok(Self {
            port_number: ports::claim(&mut connection)?,
            session: Mutex::new(Session { connection, ahead: Ahead::default(), locked_item: None }),
            is_behind: AtomicBool::new(false),
            ledger: Mutex::default(),
            port: Port::default(),
            schema: address.schema().to_owned(),
            opened_at: Instant::now(),
        })
    }

    fn session(&self) -> MutexGuard<'_, Session> {
        let mut session = guard(&self.session);
        if self.is_behind.swap(false, SeqCst) {
            session.ahead.forget();
            session.locked_item = None;
        }
        session
    }

    /// Makes the next read of any item go to the server.
    fn forget_fetched(&self) {
        self.is_behind.store(true, SeqCst);
    }

    /// The session, for a change that what has been fetched would not show.
    fn session_for_change(&self) -> MutexGuard<'_, Session> {
        let session = self.session();
        self.forget_fetched();
        session
    }

    /// Offers this host's settings to hosts that join, if no other's were edited later.
    pub fn offer_settings(&self, text: &[u8], edited: SystemTime) -> Result<()> {
        let sql = "update site set settings = $1, settings_edited = $2
            where settings_edited < $2 and settings <> $1";
        let parameters = [(&text as _, Type::BYTEA), (&edited as _, Type::TIMESTAMPTZ)];
        self.session().connection.once(sql, &parameters).map(drop)
    }

    /// Keeps new users out until this is dropped, and says whether there are no others.
    pub fn exclude_others(&self) -> Result<bool> {
        try_lock(&mut self.session().connection, "select pg_try_advisory_lock(site_key(), -2)")
    }

    /// Whether a migration that was cut short has already called [`Self::mark_as_left`].
    pub fn has_left(&self) -> Result<bool> {
        self.session().connection.ask("select state = 'left' from site")
    }

    /// Refuses every user from now on. The items stay.
    pub fn mark_as_left(&self, identity: &Identity) -> Result<()> {
        schema::set_state(&mut self.session().connection, State::Left, identity)
    }

    /// A number that changes whenever what was known of the files must be checked again.
    pub fn lease(&self) -> u64 {
        self.opened_at.elapsed().as_millis() as u64 / FILE_LEASE.as_millis() as u64
    }

    /// Notes that these ids are likely to be read, in this order.
    pub fn foresee<'a>(&self, ids: impl Iterator<Item = &'a [u8]>) {
        self.forget_fetched();
        self.session().ahead.foresee(ids);
    }

    /// Every id of a section, in order.
    pub fn ids(&self, section: SectionId) -> Result<Vec<Vec<u8>>> {
        items::ids(&mut self.session().connection, section)
    }

    /// Commits the group that ends with write number `written`, if it has any changes, and with it
    /// frees the locks that were released behind those writes.
    pub fn commit_group(&self, written: u64, mut work: Option<&mut Work>) -> Result<()> {
        let mut session = if work.is_some() { self.session_for_change() } else { self.session() };
        let settlement = guard(&self.ledger).start_settling(written);
        let settle = |connection: &mut Connection| {
            settlement.as_ref().map_or(Ok(()), |it| it.send(connection, self.port_number))
        };
        let outcome = session.connection.retrying(|connection| match &mut work {
            None => settle(connection),
            Some(work) => {
                let outcome = write(connection, WRITE_WITH_OTHERS, work);
                let outcome = outcome.and_then(|_| settle(connection));
                connection.end(outcome)
            }
        });
        if let (Err(_), Some(settlement)) = (&outcome, settlement) {
            guard(&self.ledger).take_back(settlement);
        }
        outcome
    }
}

/// Tries for a second, as the server takes a moment to notice a process that has just ended.
fn try_lock(connection: &mut Connection, sql: &str) -> Result<bool> {
    for _ in 0..40 {
        if connection.ask(sql)? {
            return Ok(true);
        }
        thread::sleep(Duration::from_millis(25));
    }
    Ok(false)
}

/// Counts the session among the site's users, if it is the right site and can be used.
fn admit(connection: &mut Connection, identity: &Identity, is_migrating: bool) -> Result<()> {
    if !try_lock(connection, JOIN_USERS)? {
        return Err(connection.refusal("the site is being migrated"));
    }
    let site = schema::describe(connection)?.filter(|site| site.identity.is_same_site(identity));
    let Some(site) = site else {
        return Err(connection.refusal(
            "the site that this directory joined is not there; restore it, or remove .sma and run \
             `sma init` again",
        ));
    };
    match site.state {
        _ if site.identity != *identity => site.check_live(connection),
        // What remains is a migration of this directory's that was stopped at the switch.
        State::Arriving => schema::set_state(connection, State::Live, identity),
        State::Left if !is_migrating => {
            Err(connection
                .refusal("a migration was cut short; `sma migrate --embedded` finishes it"))
        }
        _ => Ok(()),
    }
}

/// Starts a transaction behind `gate` and sends the changes of `work`. Says whether a file goes.
fn write(connection: &mut Connection, gate: &str, work: &mut Work) -> Result<bool> {
    connection.begin_writing(gate)?;
    let mut writer = Writer::new(connection);
    work(&mut writer)?;
    writer.send().map(|()| writer.removes_file)
}

impl Engine for Postgres {
    fn read(&self, section: SectionId, id: &[u8], item: &mut Vec<u8>) -> Result<bool> {
        let Session { connection, ahead, locked_item } = &mut *self.session();
        connection.check()?;
        match locked_item.take() {
            _ if section == REGISTRY => items::read(connection, section, id, item),
            Some((key, found)) if key.0 == section && key.1 == id => {
                Ok(found.map(|found| *item = found).is_some())
            }
            _ => ahead.read(connection, section, id, item),
        }
    }

    fn cursor(&self, section: SectionId) -> Result<Box<dyn Cursor + '_>> {
        let pages = Pages::of_section(&mut self.session().connection, section)?;
        Ok(Box::new(Scan { database: self, pages }))
    }

    fn transact(&self, work: &mut Work) -> Result<()> {
        let mut removes_file = false;
        self.session_for_change().connection.retrying(|connection| {
            let outcome = write(connection, WRITE_ALONE, work);
            connection.end(outcome).map(|removes| removes_file = removes)
        })?;
        if removes_file {
            thread::sleep(FILE_LEASE);
        }
        Ok(())
    }
}

impl Database for Postgres {
    fn snapshot(&self, look: &mut Look) -> Result<()> {
        self.session().connection.in_snapshot(|connection| look(connection))
    }

    fn audit(&self, visit: &mut AuditVisitor) -> Result<Vec<String>> {
        self.session().connection.in_snapshot(|connection| items::audit(connection, visit))
    }
}

struct Scan<'a> {
    database: &'a Postgres,
    pages: Pages,
}

impl Cursor for Scan<'_> {
    fn fill(&mut self, batch: &mut Batch) -> Result<()> {
        batch.clear();
        let mut take = |id: &[u8], item: &[u8]| {
            batch.push(id, item);
            !batch.is_full()
        };
        self.pages.all(&mut self.database.session().connection, &mut take).map(drop)
    }
}
