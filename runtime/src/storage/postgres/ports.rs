//! Ports across hosts. A port is alive while its session holds an advisory lock on its number, so
//! the server frees it, and every lock under it, however the session ends.

use postgres::Row;
use postgres::types::Type;

use super::Postgres;
use super::connection::{Connection, Parameters};
use crate::storage::locks::{MAX_PORTS, Port};
use crate::storage::{Result, StorageError, User};

const LOG_ON: &str = "update ports set account = $2, since = now() where port = $1";
const USERS: &str = "select port, account, pid, since, host from ports
    where account is not null and (port = $1 or is_alive(port)) order by port";

/// Takes the lowest free port.
pub(super) fn claim(connection: &mut Connection) -> Result<i32> {
    let (pid, count) = (i64::from(std::process::id()), MAX_PORTS as i32);
    let rows = connection
        .once("select claim_port($1, $2)", &[(&pid, Type::INT8), (&count, Type::INT4)])?;
    let port: Option<i32> = rows[0].get(0);
    let port = port.ok_or(StorageError::NoFreePort { count: MAX_PORTS })?;
    connection.once("select pg_advisory_lock(site_key(), 4096 + $1)", &[(&port, Type::INT4)])?;
    Ok(port)
}

impl Postgres {
    pub fn port(&self) -> &Port {
        &self.port
    }

    pub fn port_number(&self) -> u32 {
        self.port_number as u32
    }

    pub fn log_on(&self, account: &[u8]) {
        self.query_or_abandon(LOG_ON, &[&self.port_number, &account]);
    }

    pub fn users(&self) -> Vec<User> {
        let user = |row: &Row| User {
            port: row.get::<_, i32>(0) as u32,
            account: row.get(1),
            pid: row.get::<_, i64>(2) as u32,
            since: row.get(3),
            host: row.get(4),
        };
        self.query_or_abandon(USERS, &[&self.port_number]).iter().map(user).collect()
    }

    /// A failure gives no rows, and is reported by the next use of the site or the next output.
    fn query_or_abandon(&self, sql: &'static str, parameters: Parameters) -> Vec<Row> {
        let connection = &mut self.session().connection;
        connection.query(sql, parameters).map_err(|it| connection.abandon(it)).unwrap_or_default()
    }
}

impl Drop for Postgres {
    /// Frees the port now, and not when the server notices that the session has ended.
    fn drop(&mut self) {
        drop(self.session().connection.execute("select pg_advisory_unlock_all()"));
    }
}
