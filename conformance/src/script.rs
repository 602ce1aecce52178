//! Loads, runs and judges a system case: a script of TCL sentences for a new site.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use crate::case::{entries, read_if_present};
use crate::deadline::Deadline;
use crate::site::latin1;
use crate::verdict::{check_output, check_status, judge};
use crate::{Engine, Error, TestSite};

/// The files of a case that say what must happen.
const ANSWERS: [&str; 3] = ["expected", "output", "errors"];

/// A script and what it must show.
#[derive(Clone, Debug)]
pub(crate) struct Script {
    directory: PathBuf,
    pub input: Vec<u8>,
    /// Lines that standard output must hold; see [`check_lines`].
    expected: Option<Vec<u8>>,
    /// All of standard output.
    output: Option<Vec<u8>>,
    /// Text that standard error must hold, a piece a line.
    pub errors: Option<Vec<u8>>,
}

impl Script {
    pub fn load(directory: &Path) -> Result<Self, Error> {
        let read = |name| read_if_present(&directory.join(name));
        let script = Self {
            directory: directory.to_owned(),
            input: fs::read(directory.join("script"))?,
            expected: read("expected")?,
            output: read("output")?,
            errors: read("errors")?,
        };
        if script.expected.is_none() && script.output.is_none() {
            return Err("a system case needs `expected` or `output`".into());
        }
        Ok(script)
    }

    pub fn verify(
        &self,
        sma: &Path,
        options: &[String],
        engine: Engine,
        deadline: &Deadline,
    ) -> Result<(), Error> {
        let site = TestSite::prepared(sma, engine, &[], deadline)?;
        self.furnish(&site.directory(), site.work())?;
        let ran = deadline.run(site.command(&["tcl"]).args(options), &self.input)?;
        judge("sma tcl", &ran, |ran, stderr| {
            self.check_output(&ran.stdout, <[u8]>::to_vec)?;
            check_errors(self.errors.as_deref().map(latin1).as_deref(), stderr)?;
            check_status(ran, true)
        })
    }

    /// Checks standard output, after passing it and what is expected through `normal`.
    pub fn check_output(&self, found: &[u8], normal: fn(&[u8]) -> Vec<u8>) -> Result<(), Error> {
        let found = normal(found);
        if let Some(output) = self.output.as_deref().map(normal) {
            match output.strip_prefix(b"...\n") {
                Some(end) => check_output(end, from_line_of(end, &found))?,
                None => check_output(&output, &found)?,
            }
        }
        let Some(expected) = &self.expected else { return Ok(()) };
        check_lines(&latin1(&normal(expected)), &latin1(&found))
    }

    /// All that is expected of standard output.
    pub fn expectations(&self) -> impl Iterator<Item = &[u8]> {
        self.expected.iter().chain(&self.output).map(Vec::as_slice)
    }

    /// Copies the case's folders into `site`, and its files of data to where the script runs.
    pub fn furnish(&self, site: &Path, work: &Path) -> io::Result<()> {
        let is_answer = |path: &Path| ANSWERS.iter().any(|name| path.ends_with(name));
        (entries(&self.directory)?.iter().filter(|path| !is_answer(path)))
            .try_for_each(|path| copy_into(path, if path.is_dir() { site } else { work }))
    }
}

/// `found`, from the first line that is the same as the first of `expected`.
fn from_line_of<'a>(expected: &[u8], found: &'a [u8]) -> &'a [u8] {
    let lines = |text| <[u8]>::split_inclusive(text, |&byte| byte == b'\n');
    let before = lines(found).take_while(|line| Some(*line) != lines(expected).next());
    &found[before.map(<[u8]>::len).sum()..]
}

pub(crate) fn copy_into(path: &Path, directory: &Path) -> io::Result<()> {
    let copy = directory.join(path.file_name().unwrap_or_default());
    if !path.is_dir() {
        return fs::write(copy, fs::read(path)?);
    }
    fs::create_dir_all(&copy)?;
    entries(path)?.iter().try_for_each(|entry| copy_into(entry, &copy))
}

/// Each expected line must come in turn, with blanks squeezed; `!text` must come nowhere.
fn check_lines(expected: &str, found: &str) -> Result<(), Error> {
    let squeezed = |line: &str| line.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
    let lines: Vec<String> = found.split(['\n', '\x0c']).map(squeezed).collect();
    let mut unread = lines.iter();
    for wanted in expected.lines().map(squeezed).filter(|wanted| !wanted.is_empty()) {
        let fault = match wanted.strip_prefix('!') {
            Some(banned) if lines.iter().any(|line| line.contains(banned)) => "unwanted",
            None if !unread.any(|line| *line == wanted) => "missing",
            _ => continue,
        };
        return Err(format!("{fault} {wanted:?} in this output:\n{found}").into());
    }
    Ok(())
}

fn check_errors(expected: Option<&str>, mut stderr: &str) -> Result<(), Error> {
    let Some(expected) = expected else {
        return if stderr.contains("[B") { Err("unexpected message".into()) } else { Ok(()) };
    };
    for wanted in expected.lines() {
        stderr = stderr.split_once(wanted).ok_or_else(|| format!("missing error {wanted:?}"))?.1;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expected_lines_come_whole_and_in_order() {
        let found = "ONE   1\nTWO 2\n\x0cTHREE\n";
        assert!(check_lines("ONE 1\n\nTHREE\n!FOUR", found).is_ok());
        for expected in ["ONE", "THREE\nTWO 2", "THREE\nTHREE", "!WO"] {
            assert!(check_lines(expected, found).is_err(), "accepted {expected:?}");
        }
    }

    #[test]
    fn run_time_messages_must_be_declared() {
        let stderr = "[B10] DEMO line 1: unassigned\n";
        assert!(check_errors(None, stderr).is_err());
        assert!(check_errors(Some("[B10] DEMO line 1"), stderr).is_ok());
        assert!(check_errors(Some("[B10]\n[B10]"), stderr).is_err());
    }
}
