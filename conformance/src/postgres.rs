//! Gives tests a place in PostgreSQL: a schema on the shared server, or a cluster of their own.
//!
//! Every function panics when it cannot do its job, as befits a test.

use std::fs;
use std::io::Write;
use std::net::TcpListener;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::time::{SystemTime, UNIX_EPOCH};

use tempfile::TempDir;

use crate::Ran;

/// Holds the URL of a throw-away database. PostgreSQL's programs must then be on the PATH.
const SERVER_VARIABLE: &str = "SMA_TEST_POSTGRES";

/// PostgreSQL will not run as root, so root's clusters belong to this user and group.
const NOBODY: u32 = 65_534;

/// Where a test's site keeps its data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// In its directory.
    Embedded,
    /// In a new [`Schema`].
    Postgres,
}

/// Makes a module for each engine, with a test for each of these functions of an [`Engine`].
#[macro_export]
macro_rules! on_each_engine {
    ($($test:ident),* $(,)?) => {
        mod embedded {
            $(#[test]
            fn $test() {
                super::$test($crate::Engine::Embedded);
            })*
        }
        mod postgres {
            $(#[test]
            fn $test() {
                if !$crate::postgres::is_skipped() {
                    super::$test($crate::Engine::Postgres);
                }
            })*
        }
    };
}

fn server() -> Option<String> {
    std::env::var(SERVER_VARIABLE).ok().filter(|url| !url.is_empty())
}

/// Whether there is a server to test with.
pub fn is_available() -> bool {
    server().is_some()
}

/// If there is no server, says that the running test is skipped, and returns true.
pub fn is_skipped() -> bool {
    if !is_available() {
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let note =
            format!("skipped {test}: it needs PostgreSQL, and {SERVER_VARIABLE} is not set\n");
        // The test harness would hide what `eprintln!` writes.
        std::io::stderr().write_all(note.as_bytes()).expect("writing to standard error");
    }
    !is_available()
}

fn psql(url: &str, sql: &str) -> Ran {
    let mut command = Command::new("psql");
    command.args(["-XAtqw", "-v", "ON_ERROR_STOP=1", "-P", "null=NULL", "-d", url]);
    Ran::of(command.env("PGCLIENTENCODING", "UTF8"), sql)
}

/// The name of a schema on the shared server that nothing has used.
pub struct Schema {
    /// It needs no quotes in SQL.
    pub name: String,
    server: String,
}

impl Schema {
    /// There must be a server.
    pub fn unused() -> Schema {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs();
        let name = format!("t{now}_{}_{}", std::process::id(), COUNT.fetch_add(1, Relaxed));
        Schema { name, server: server().expect("a server to test with") }
    }

    /// What to give `sma`.
    pub fn url(&self) -> String {
        let joint = if self.server.contains('?') { '&' } else { '?' };
        format!("{}{joint}schema={}", self.server, self.name)
    }

    /// Runs SQL with `psql`, with this schema and that of MAIN's views on the search path.
    pub fn sql(&self, sql: &str) -> Ran {
        psql(&self.server, &format!("set search_path = {0}, {0}_main;\n{sql}", self.name))
    }
}

/// A server on a free port of the loopback address, which is stopped when this is dropped.
pub struct Cluster {
    scratch: TempDir,
    port: u16,
    owner: Option<u32>,
}

impl Cluster {
    /// Makes a cluster that trusts everyone, with the superuser `admin`. It is not yet running.
    pub fn create() -> Cluster {
        let scratch = tempfile::tempdir().expect("a temporary directory");
        let is_root = scratch.path().metadata().expect("its owner").uid() == 0;
        let listener = TcpListener::bind("127.0.0.1:0").and_then(|it| it.local_addr());
        let port = listener.expect("a free port").port();
        let cluster = Cluster { scratch, port, owner: is_root.then_some(NOBODY) };
        chown(cluster.scratch.path(), cluster.owner, cluster.owner).expect("giving it away");
        let arguments = ["-U", "admin", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync"];
        cluster.run("initdb", &arguments).success();
        cluster.configure(&format!("port = {port}\nlisten_addresses = '127.0.0.1'"));
        cluster.configure(&format!("unix_socket_directories = '{}'", cluster.sockets().display()));
        cluster
    }

    fn data(&self) -> PathBuf {
        self.scratch.path().join("data")
    }

    fn run(&self, program: &str, arguments: &[&str]) -> Ran {
        let mut command = Command::new(program);
        command.args(arguments).env("PGDATA", self.data()).current_dir(self.scratch.path());
        if let Some(owner) = self.owner {
            command.uid(owner).gid(owner);
        }
        Ran::of(&mut command, "")
    }

    /// Its port.
    pub fn port(&self) -> u16 {
        self.port
    }

    /// The directory of its socket.
    pub fn sockets(&self) -> &Path {
        self.scratch.path()
    }

    /// The URL of its database `postgres`.
    pub fn url(&self, user: &str) -> String {
        format!("postgresql://{user}@127.0.0.1:{}/postgres", self.port)
    }

    /// Runs SQL as the superuser, over the socket.
    pub fn sql(&self, sql: &str) -> Ran {
        let (sockets, port) = (self.sockets().display(), self.port);
        psql(&format!("host={sockets} port={port} user=admin dbname=postgres"), sql)
    }

    /// Replaces a file of the data directory, such as `pg_hba.conf`.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.data().join(name);
        fs::write(&path, contents)
            .and_then(|()| fs::set_permissions(&path, fs::Permissions::from_mode(0o600)))
            .and_then(|()| chown(&path, self.owner, self.owner))
            .expect("writing a file of the cluster");
    }

    /// Adds settings, for the next start.
    pub fn configure(&self, lines: &str) {
        let old = fs::read_to_string(self.data().join("postgresql.conf")).expect("its settings");
        self.write("postgresql.conf", format!("{old}{lines}\n"));
    }

    /// Starts it, and waits until it is ready.
    pub fn start(&self) {
        let started = self.run("pg_ctl", &["start", "-w", "-l", "log"]);
        let log = || fs::read_to_string(self.scratch.path().join("log")).unwrap_or_default();
        assert_eq!(started.status, Some(0), "{}{}", started.stderr, log());
    }

    /// Stops it in one of `pg_ctl`'s modes: `fast` is orderly, and `immediate` is a crash.
    pub fn stop(&self, mode: &str) {
        self.run("pg_ctl", &["stop", "-w", "-m", mode]).success();
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        // It may not be running.
        self.run("pg_ctl", &["stop", "-w", "-m", "immediate"]);
    }
}
