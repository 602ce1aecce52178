//! Makes a site's tables, and says what a database holds.
//!
//! A site that a migration brings is *arriving* until its directory has switched over, and one that
//! a migration takes away has *left*. Neither can be joined, so no site is ever live in two places.
//! Only the directory that began a migration can finish it.

use std::time::SystemTime;

use postgres::types::Type;

use super::address::Address;
use super::connection::{Connection, quoted};
use super::items;
use super::writer::Writer;
use crate::storage::engine::{AuditVisitor, Transaction};
use crate::storage::{Result, StorageError};

/// The version of the tables and functions that this build reads and writes.
const FORMAT: i32 = 1;

/// Whether a site can be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    Arriving,
    Live,
    Left,
}

impl State {
    fn name(self) -> &'static str {
        match self {
            State::Arriving => "arriving",
            State::Live => "live",
            State::Left => "left",
        }
    }
}

/// Tells a site from any other that has been at the same address. After a dot comes a part that
/// tells its latest migration from every other.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Identity(pub String);

impl Identity {
    pub fn random() -> Self {
        Self(format!("{:032x}", fastrand::Rng::new().u128(..)))
    }

    /// The same site, for a new migration.
    pub fn renewed(&self) -> Self {
        Self(format!("{}.{}", self.site(), Self::random().0))
    }

    fn site(&self) -> &str {
        self.0.split('.').next().unwrap_or_default()
    }

    pub(super) fn is_same_site(&self, other: &Self) -> bool {
        self.site() == other.site()
    }
}

/// What a database says of its site.
pub(crate) struct Description {
    pub identity: Identity,
    pub state: State,
    /// The text of an `sma.toml`.
    pub settings: Vec<u8>,
}

impl Description {
    /// The site at an address, if there is one. One that cannot be joined is an error.
    pub fn of_live_site(address: &Address) -> Result<Option<Self>> {
        let mut connection = Connection::open(address)?;
        let site = describe(&mut connection)?;
        site.as_ref().map_or(Ok(()), |site| site.check_live(&connection)).map(|()| site)
    }

    pub(super) fn check_live(&self, connection: &Connection) -> Result<()> {
        Err(connection.refusal(match self.state {
            State::Live => return Ok(()),
            State::Arriving => "a site is on its way here; finish `sma migrate` where it was begun",
            State::Left => "the site has been migrated away from this database",
        }))
    }
}

/// Refuses a site of another format.
pub(super) fn describe(connection: &mut Connection) -> Result<Option<Description>> {
    if !connection.ask("select to_regclass('site') is not null")? {
        return Ok(None);
    }
    let rows = connection.once("select * from site", &[])?;
    let foreign = || connection.refusal("its table `site` is not sma's; choose another schema");
    let row = rows.first().ok_or_else(foreign)?;
    let found: i32 = row.try_get("format").map_err(|_| foreign())?;
    if found != FORMAT {
        let (age, advice) = match found > FORMAT {
            true => ("newer", "upgrade sma"),
            false => ("older", "use the sma that made it to run `sma migrate --embedded`"),
        };
        return Err(connection.refusal(format!(
            "the site has format {found}, which is {age} than the format {FORMAT} that this sma \
             knows; {advice}"
        )));
    }
    let state: &str = row.try_get("state").map_err(|_| foreign())?;
    let states = [State::Arriving, State::Live, State::Left];
    Ok(Some(Description {
        identity: Identity(row.try_get("identity").map_err(|_| foreign())?),
        state: states.into_iter().find(|it| it.name() == state).ok_or_else(foreign)?,
        settings: row.try_get("settings").map_err(|_| foreign())?,
    }))
}

pub(super) fn set_state(
    connection: &mut Connection,
    state: State,
    identity: &Identity,
) -> Result<()> {
    connection.begin_writing("")?;
    let sql = "update site set state = $1, identity = $2";
    let outcome = connection.once(sql, &[(&state.name(), Type::TEXT), (&identity.0, Type::TEXT)]);
    connection.end(outcome).map(drop)
}

/// Makes a schema unless it is there, which takes no privilege if it is.
pub(super) fn ensure_schema(connection: &mut Connection, name: &str) -> Result<()> {
    let sql = "select from pg_namespace where nspname = $1";
    if connection.once(sql, &[(&name, Type::TEXT)])?.is_empty() {
        connection.execute(&format!("create schema {}", quoted(name)))?;
    }
    Ok(())
}

/// A site that is being put into a database, in one transaction. Dropping it leaves nothing.
pub(crate) struct Draft(Connection);

impl Draft {
    /// Starts an empty site, in place of any unused copy of the same site.
    pub fn begin(address: &Address, site: &Description) -> Result<Self> {
        let mut connection = Connection::open(address)?;
        // Two hosts may be making the site at once.
        connection.begin_writing(
            "select pg_advisory_xact_lock(0, hashtext(current_setting('search_path')))",
        )?;
        ensure_schema(&mut connection, address.schema())?;
        match describe(&mut connection)? {
            None => connection.execute(include_str!("schema.sql"))?,
            Some(old) if old.state != State::Live && old.identity.is_same_site(&site.identity) => {
                connection.execute("delete from items; delete from site")?;
            }
            Some(_) => return Err(StorageError::DatabaseTaken { place: address.to_string() }),
        }
        let Description { identity, state, settings } = site;
        connection.query(
            "insert into site values ($1, $2, $3, $4, $5)",
            &[&FORMAT, &identity.0, &state.name(), settings, &SystemTime::UNIX_EPOCH],
        )?;
        Ok(Self(connection))
    }

    /// Adds items.
    pub fn fill<T>(&mut self, work: impl FnOnce(&mut dyn Transaction) -> Result<T>) -> Result<T> {
        let mut writer = Writer::new(&mut self.0);
        let outcome = work(&mut writer)?;
        writer.send().map(|()| outcome)
    }

    /// Reads every item back from the server.
    pub fn audit(&mut self, visit: &mut AuditVisitor) -> Result<Vec<String>> {
        items::audit(&mut self.0, visit)
    }

    pub fn commit(&mut self) -> Result<()> {
        self.0.execute("commit")
    }

    /// Lets other hosts join, once it has been committed.
    pub fn make_live(mut self, identity: &Identity) -> Result<()> {
        set_state(&mut self.0, State::Live, identity)
    }
}
