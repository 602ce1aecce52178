//! The one session that a process has with the server.
//!
//! Its locks live and die with this session, and its writes go through it, so no write can land
//! after the locks are gone. A session that is lost is never made again.

use std::time::Duration;

use foldhash::HashMap;
use postgres::error::{Severity, SqlState};
use postgres::types::{ToSql, Type};
use postgres::{Client, Row, Statement};

use super::address::Address;
use super::connect::{Keepalive, connect, explain};
use crate::storage::{Result, StorageError};

/// Every statement here is meant to go straight down a primary key, whatever the statistics say.
/// Only [`Connection::begin_writing`] waits for the disk: locks and ports need not outlive a crash.
const SETTINGS: &[(&str, &str)] = &[
    ("enable_seqscan", "off"),
    ("enable_bitmapscan", "off"),
    ("enable_sort", "off"),
    ("jit", "off"),
    ("max_parallel_workers_per_gather", "0"),
    ("plan_cache_mode", "force_generic_plan"),
    ("default_transaction_isolation", "read committed"),
    ("synchronous_commit", "off"),
];

const CONFIGURE: &str = "
    with before as materialized (select current_setting('synchronous_commit') as durability)
    select durability, (select count(set_config(name, value, false) || durability)
        from unnest($1, $2) as setting (name, value))
    from before";

pub(super) type Parameters<'a> = &'a [&'a (dyn ToSql + Sync)];

pub(super) struct Connection {
    /// The session, or how it was lost.
    client: Result<Client>,
    statements: HashMap<&'static str, Statement>,
    place: String,
    /// The server's own `synchronous_commit`, unless that is `off`.
    durability: &'static str,
    /// The server ended the last transaction to break a deadlock.
    was_deadlocked: bool,
}

/// A name as SQL must have it.
pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}

impl Connection {
    /// Connects, with the site's schema as the only one that names are looked up in.
    pub fn open(address: &Address) -> Result<Self> {
        let Keepalive { probe, server_limit, .. } = Keepalive::of(address)?;
        let seconds = |time: Duration| time.as_secs().to_string();
        let own = [
            ("search_path", quoted(address.schema())),
            ("tcp_keepalives_idle", seconds(probe)),
            ("tcp_keepalives_interval", seconds(probe)),
            ("tcp_keepalives_count", (server_limit.as_secs() / probe.as_secs() - 1).to_string()),
            ("tcp_user_timeout", server_limit.as_millis().to_string()),
        ];
        let own = own.iter().map(|(name, value)| (*name, value.as_str()));
        let (names, values): (Vec<_>, Vec<_>) = SETTINGS.iter().copied().chain(own).unzip();
        let mut connection = Self {
            client: Ok(connect(address)?),
            statements: HashMap::default(),
            place: address.to_string(),
            durability: "on",
            was_deadlocked: false,
        };
        let rows = connection
            .once(CONFIGURE, &[(&names, Type::TEXT_ARRAY), (&values, Type::TEXT_ARRAY)])?;
        let chosen: &str = rows[0].get(0);
        let levels = ["local", "remote_write", "remote_apply"];
        connection.durability = levels.into_iter().find(|&level| level == chosen).unwrap_or("on");
        Ok(connection)
    }

    /// An error about this database.
    pub fn refusal(&self, cause: impl Into<String>) -> StorageError {
        StorageError::Postgres { place: self.place.clone(), cause: cause.into() }
    }

    /// Fails if the session is known to be lost.
    pub fn check(&self) -> Result<()> {
        self.client.as_ref().map(drop).map_err(Clone::clone)
    }

    /// Ends the session, for a failure that leaves its locks in doubt or cannot be reported now.
    pub fn abandon(&mut self, error: StorageError) {
        if self.client.is_ok() {
            self.client = Err(error);
        }
    }

    fn run<T>(
        &mut self,
        step: impl FnOnce(&mut Client) -> std::result::Result<T, postgres::Error>,
    ) -> Result<T> {
        let outcome = step(self.client.as_mut().map_err(|lost| lost.clone())?);
        outcome.map_err(|error| {
            self.was_deadlocked = error.code() == Some(&SqlState::T_R_DEADLOCK_DETECTED);
            let severity = error.as_db_error().and_then(|refusal| refusal.parsed_severity());
            if severity == Some(Severity::Error) {
                return self.refusal(explain(&error));
            }
            let lost =
                StorageError::ConnectionLost { place: self.place.clone(), cause: explain(&error) };
            self.abandon(lost.clone());
            lost
        })
    }

    /// Runs a statement that is prepared on its first use.
    pub fn query(&mut self, sql: &'static str, parameters: Parameters) -> Result<Vec<Row>> {
        let statement = match self.statements.get(sql) {
            Some(statement) => statement.clone(),
            None => {
                let statement = self.run(|client| client.prepare(sql))?;
                self.statements.entry(sql).or_insert(statement).clone()
            }
        };
        self.run(|client| client.query(&statement, parameters))
    }

    /// Runs a statement that is not worth preparing.
    pub fn once(
        &mut self,
        sql: &str,
        parameters: &[(&(dyn ToSql + Sync), Type)],
    ) -> Result<Vec<Row>> {
        self.run(|client| client.query_typed(sql, parameters))
    }

    /// The answer to a query that gives one truth value.
    pub fn ask(&mut self, sql: &str) -> Result<bool> {
        Ok(self.once(sql, &[])?.first().is_some_and(|row| row.get(0)))
    }

    /// Runs any number of statements that have no parameters.
    pub fn execute(&mut self, sql: &str) -> Result<()> {
        self.run(|client| client.batch_execute(sql))
    }

    /// Starts a transaction whose commit is durable, and runs `first` in it.
    pub fn begin_writing(&mut self, first: &str) -> Result<()> {
        let durability = self.durability;
        self.execute(&format!("begin; set local synchronous_commit = {durability}; {first}"))
    }

    /// Commits the open transaction if `outcome` is good, and otherwise undoes it.
    pub fn end<T>(&mut self, outcome: Result<T>) -> Result<T> {
        match outcome {
            Ok(value) => self.execute("commit").map(|()| value),
            Err(error) => self.execute("rollback").and(Err(error)),
        }
    }

    /// Shows `look` one committed state.
    pub fn in_snapshot<T>(&mut self, look: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.execute("begin isolation level repeatable read read only")?;
        let outcome = look(self);
        self.end(outcome)
    }

    /// Runs a whole transaction again for as long as the server picks it to break a deadlock.
    pub fn retrying(&mut self, mut attempt: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        loop {
            self.was_deadlocked = false;
            match attempt(self) {
                Err(_) if self.was_deadlocked => {}
                outcome => return outcome,
            }
        }
    }
}
