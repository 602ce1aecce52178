//! Runs commands in a directory of their own.

use std::path::{Path, PathBuf};
use std::process::Command;

pub const SMA: &str = env!("CARGO_BIN_EXE_sma");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub output: String,
    pub messages: String,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, text: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    pub fn command(&self, program: impl AsRef<Path>) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(self.0.path()).env("SMA_CACHE", self.path(".cache"));
        command
    }

    /// `sma` with the blank-separated `arguments`, not yet started.
    pub fn prepare(&self, arguments: &str) -> Command {
        let mut command = self.command(SMA);
        command.args(arguments.split_whitespace());
        command
    }

    pub fn sma(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.prepare(arguments))
    }

    /// Runs `sma` under `ulimit LIMIT`.
    pub fn sma_within(&self, limit: &str, arguments: &str) -> Ran {
        let script = format!("ulimit {limit}; exec \"$0\" {arguments}");
        Ran::of(self.command("sh").args(["-c", &script, SMA]))
    }
}

impl Ran {
    pub fn of(command: &mut Command) -> Ran {
        let done = command.output().unwrap();
        let [output, messages] =
            [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: done.status.code(), output, messages }
    }

    /// The output of a run that must have succeeded without a message.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!((self.status, self.messages.as_str()), (Some(0), ""));
        self.output
    }

    #[track_caller]
    pub fn assert_ends(&self, status: i32, saying: &str) {
        assert!(self.status == Some(status) && self.messages.contains(saying), "{self:#?}");
    }
}

impl Folder {
    /// The JSON of `sma check`.
    pub fn findings(&self, arguments: &str) -> Vec<serde_json::Value> {
        let ran = self.sma(&format!("check --format json {arguments}"));
        serde_json::from_str(&ran.output).unwrap_or_else(|_| panic!("{ran:#?}"))
    }

    /// Each error and warning of `sma check`, as `FILE:LINE CODE`.
    pub fn faults(&self, arguments: &str) -> Vec<String> {
        let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
        let faults = self.findings(arguments).into_iter().filter(|it| it["severity"] != "note");
        faults
            .map(|it| format!("{}:{} {}", text(&it["file"]), it["line"], text(&it["code"])))
            .collect()
    }
}

/// For comparing with an empty list.
pub const NONE: [&str; 0] = [];
