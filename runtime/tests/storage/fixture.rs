//! A throw-away site, and child processes that work on it.

use std::io::{BufRead, BufReader, Write};
use std::ops::{ControlFlow, Deref};
use std::path::{Path, PathBuf};
use std::process::{ChildStdout, Command, ExitStatus, Stdio};

use sma_conformance::Engine;
use sma_conformance::postgres::Schema;
use sma_runtime::site::{Account, FileName, NewAccount, NewFile, Parts, Site};
use sma_runtime::storage::{File, Locking, Result};
use tempfile::TempDir;

/// One user of a site, logged to the account MAIN.
pub struct User {
    pub site: Site,
    pub account: Account,
}

impl User {
    pub fn at(directory: &Path) -> Self {
        let site = Site::open(directory).unwrap();
        let account = site.account(b"MAIN").unwrap().unwrap();
        Self { site, account }
    }

    pub fn try_open(&self, name: &str) -> Result<Option<File>> {
        self.site.open_file(&self.account, &FileName::parse(name.as_bytes()))
    }

    pub fn open(&self, name: &str) -> File {
        self.try_open(name).unwrap().unwrap_or_else(|| panic!("{name} does not open"))
    }

    pub fn try_create(&self, name: &str, parts: Parts, directory: Option<&str>) -> Result<()> {
        let (name, directory) = (FileName::parse(name.as_bytes()), directory.map(PathBuf::from));
        self.site
            .create_file(&self.account, &NewFile { name, parts, directory, ..NewFile::default() })
            .map(drop)
    }

    pub fn create(&self, name: &str) -> File {
        self.try_create(name, Parts::Both, None).unwrap();
        self.open(name)
    }

    pub fn create_directory(&self, name: &str) -> File {
        self.try_create(name, Parts::Both, Some(name)).unwrap();
        self.open(name)
    }

    pub fn delete(&self, name: &str, parts: Parts) -> Result<Vec<PathBuf>> {
        self.site.delete_file(&self.account, &FileName::parse(name.as_bytes()), parts)
    }

    #[track_caller]
    pub fn assert_sound(&self) {
        assert_eq!(self.site.verify().unwrap().faults, [""; 0]);
    }
}

/// A new site with the account MAIN, and its first user.
pub struct Fixture {
    user: User,
    pub directory: TempDir,
}

impl Fixture {
    pub fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        let site = Site::create(directory.path()).unwrap();
        let account = site.create_account(b"MAIN", &NewAccount::default()).unwrap();
        Self { user: User { site, account }, directory }
    }

    pub fn on(engine: Engine) -> Self {
        let embedded = Self::new();
        if engine == Engine::Embedded {
            return embedded;
        }
        let (url, directory) = (Schema::unused().url(), tempfile::tempdir().unwrap());
        embedded.site.publish(&url).unwrap();
        let site = Site::join(directory.path(), &url).unwrap().unwrap();
        let account = site.account(b"MAIN").unwrap().unwrap();
        Self { user: User { site, account }, directory }
    }

    pub fn path(&self) -> &Path {
        self.directory.path()
    }

    /// Another user, with a port and pending writes of its own.
    pub fn join(&self) -> User {
        User::at(self.path())
    }

    /// Leaves the site, so that its files can be tampered with.
    pub fn close(self) -> TempDir {
        self.directory
    }
}

impl Deref for Fixture {
    type Target = User;

    fn deref(&self) -> &User {
        &self.user
    }
}

/// An item written with `^` for attribute marks and `]` for value marks.
pub fn item(text: &str) -> Vec<u8> {
    text.bytes()
        .map(|byte| {
            if byte == b'^' {
                254
            } else if byte == b']' {
                253
            } else {
                byte
            }
        })
        .collect()
}

pub fn contents(file: &File) -> Vec<(Vec<u8>, Vec<u8>)> {
    let mut items = Vec::new();
    let collect = |id: &[u8], item: &[u8]| {
        items.push((id.to_vec(), item.to_vec()));
        ControlFlow::Continue(())
    };
    file.scan(collect).unwrap();
    items
}

pub fn ids(file: &File) -> Vec<String> {
    contents(file).into_iter().map(|(id, _)| String::from_utf8(id).unwrap()).collect()
}

/// The number that an item holds; 0 if there is no item.
pub fn number(file: &File, id: &str) -> u64 {
    file.read(id.as_bytes(), |item| str::from_utf8(item).unwrap().parse().unwrap())
        .unwrap()
        .unwrap_or(0)
}

pub fn set_number(file: &File, id: &str, number: u64) {
    file.write(id.as_bytes(), number.to_string().as_bytes()).unwrap();
}

#[track_caller]
pub fn hold(file: &File, id: &str) {
    assert_eq!(file.lock(id.as_bytes(), true).unwrap(), Locking::Held);
}

const SITE_VARIABLE: &str = "STORAGE_TEST_SITE";
const ROLE_VARIABLE: &str = "STORAGE_TEST_ROLE";
const SAID: &str = "said: ";

/// In a child process, the site and the role that the running test started it with.
pub fn role() -> Option<(PathBuf, String)> {
    Some((std::env::var_os(SITE_VARIABLE)?.into(), std::env::var(ROLE_VARIABLE).ok()?))
}

/// Sends a line from a child to its test.
pub fn say(text: impl std::fmt::Display) {
    std::io::stdout().write_all(format!("\n{SAID}{text}\n").as_bytes()).unwrap();
}

/// Makes a child wait until its test calls [`Child::proceed`].
pub fn pause() {
    std::io::stdin().read_line(&mut String::new()).unwrap();
}

/// The running test again in another process, where [`role`] tells it what to do.
pub struct Child {
    process: std::process::Child,
    output: BufReader<ChildStdout>,
}

impl Child {
    pub fn start(site: &Path, role: impl ToString) -> Self {
        let mut process = Command::new(std::env::current_exe().unwrap())
            .args(["--exact", std::thread::current().name().unwrap(), "--nocapture"])
            .env(SITE_VARIABLE, site)
            .env(ROLE_VARIABLE, role.to_string())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let output = BufReader::new(process.stdout.take().unwrap());
        Self { process, output }
    }

    pub fn pid(&self) -> u32 {
        self.process.id()
    }

    /// The next thing that the child says, or `None` once it has ended.
    pub fn next_words(&mut self) -> Option<String> {
        (&mut self.output)
            .lines()
            .find_map(|line| Some(line.unwrap().strip_prefix(SAID)?.to_owned()))
    }

    #[track_caller]
    pub fn hear(&mut self) -> String {
        self.next_words().unwrap_or_else(|| panic!("the child ended: {:?}", self.end()))
    }

    pub fn proceed(&mut self) {
        writeln!(self.process.stdin.as_ref().unwrap()).unwrap();
    }

    /// Sends SIGKILL.
    pub fn kill(&mut self) {
        self.process.kill().unwrap();
    }

    /// Waits for the end, and returns the status and the standard error.
    pub fn end(&mut self) -> (ExitStatus, String) {
        let errors = std::io::read_to_string(self.process.stderr.take().unwrap()).unwrap();
        (self.process.wait().unwrap(), errors)
    }

    #[track_caller]
    pub fn succeed(mut self) {
        let (status, errors) = self.end();
        assert!(status.success(), "{status}: {errors}");
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        drop(self.process.kill());
        drop(self.process.wait());
    }
}

/// Runs a property with a fixed seed.
pub fn check<S: proptest::strategy::Strategy>(
    cases: u32,
    strategy: S,
    property: impl Fn(S::Value),
) {
    use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
    let config = Config { cases, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let run = |value| {
        property(value);
        Ok(())
    };
    runner.run(&strategy, run).unwrap();
}
