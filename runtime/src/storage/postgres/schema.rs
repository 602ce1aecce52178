//! Makes a site's tables, and says what a database holds.
//!
//! A site that a migration brings is *arriving* until its directory has switched over, and one that
//! a migration takes away has *left*. Neither can be joined, so no site is ever live in two places.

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

/// What a database says of its site.
pub(crate) struct Description {
    /// Tells it from any other site that has been at the same address.
    pub identity: String,
    pub state: State,
    /// The text of an `sma.toml`.
    pub settings: Vec<u8>,
}

impl Description {
    /// The site at an address, if there is one. One that cannot be joined is an error.
    pub fn of_live_site(address: &Address) -> Result<Option<Self>> {
        let mut connection = Connection::open(address)?;
        match describe(&mut connection)? {
            Some(Description { state: State::Arriving, .. }) => Err(connection
                .refusal("a site is on its way here; finish `sma migrate` where it was started")),
            Some(Description { state: State::Left, .. }) => Err(has_left(&connection)),
            found => Ok(found),
        }
    }
}

pub(super) fn has_left(connection: &Connection) -> StorageError {
    connection.refusal(
        "the site has been migrated away; if that was cut short, `sma migrate --embedded` \
         finishes it",
    )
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
        identity: row.try_get("identity").map_err(|_| foreign())?,
        state: states.into_iter().find(|it| it.name() == state).ok_or_else(foreign)?,
        settings: row.try_get("settings").map_err(|_| foreign())?,
    }))
}

pub(super) fn set_state(connection: &mut Connection, state: State) -> Result<()> {
    connection.begin_writing("")?;
    let outcome = connection.once("update site set state = $1", &[(&state.name(), Type::TEXT)]);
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
    /// Starts an empty site, in place of an unused copy that has the same identity if there is one.
    pub fn begin(address: &Address, site: &Description) -> Result<Self> {
        let mut connection = Connection::open(address)?;
        // Two hosts may be making the site at once.
        connection.begin_writing(
            "select pg_advisory_xact_lock(0, hashtext(current_setting('search_path')))",
        )?;
        ensure_schema(&mut connection, address.schema())?;
        match describe(&mut connection)? {
            None => connection.execute(include_str!("schema.sql"))?,
            Some(old) if old.state != State::Live && old.identity == site.identity => {
                connection.execute("delete from items; delete from site")?;
            }
            Some(_) => return Err(StorageError::DatabaseTaken { place: address.to_string() }),
        }
        let Description { identity, state, settings } = site;
        connection.query(
            "insert into site values ($1, $2, $3, $4, $5)",
            &[&FORMAT, identity, &state.name(), settings, &SystemTime::UNIX_EPOCH],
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
    pub fn make_live(mut self) -> Result<()> {
        set_state(&mut self.0, State::Live)
    }
}
