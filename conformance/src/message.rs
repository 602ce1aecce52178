//! Reads the messages that a case expects, and compares them with those that `sma` gave.
//!
//! A case marks the line itself, so that editing it never means renumbering. Messages are matched
//! by program, line and number; their wording is free to improve.

use std::fmt;
use std::path::Path;

use crate::Error;
use crate::case::item_name;

/// A line of a program or included item, which is named as its file is, less `.b`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place {
    item: String,
    line: usize,
}

impl Place {
    fn new(file: &Path, line: usize) -> Self {
        Self { item: item_name(file), line }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} line {}", self.item, self.line)
    }
}

/// All that a case expects on standard error.
#[derive(Clone, Debug, Default)]
pub(crate) struct Expected {
    pub compile_errors: Vec<Place>,
    /// Where the run must stop, and text that the message must hold.
    pub fatal: Option<(Place, String)>,
    /// Each in the form `[B10] NAME line 3`.
    warnings: Vec<String>,
}

impl Expected {
    /// Adds what the `;*` comments of one file announce.
    pub fn read(&mut self, file: &Path, source: &str) -> Result<(), Error> {
        for (line, number) in source.lines().zip(1..) {
            let Some((_, comment)) = line.rsplit_once(";* ") else { continue };
            let place = Place::new(file, number);
            if comment == "compile-time error" {
                self.compile_errors.push(place);
            } else if let Some(text) = comment.strip_prefix("run-time error") {
                if self.fatal.replace((place, text.trim().to_owned())).is_some() {
                    return Err("a run can have only one run-time error".into());
                }
            } else if let Some(numbers) = comment.strip_prefix("warning ") {
                let numbers = numbers.split_whitespace();
                self.warnings.extend(numbers.map(|number| format!("{number} {place}")));
            }
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.compile_errors.is_empty() && self.fatal.is_none() && self.warnings.is_empty()
    }

    /// Checks that compiling reported errors on the marked lines and on no others.
    pub fn check_compilation(&self, stderr: &str) -> Result<(), Error> {
        let [found, expected] = [error_places(stderr), self.compile_errors.clone()].map(|places| {
            let mut places: Vec<_> = places.iter().map(Place::to_string).collect();
            places.sort();
            places.dedup();
            places
        });
        same("compile-time errors", &expected, &found)
    }

    /// Checks the warnings of a run, in any order, and its fatal error.
    pub fn check_run(&self, stderr: &str) -> Result<(), Error> {
        let mut lines: Vec<&str> = stderr.lines().collect();
        if let Some((place, text)) = &self.fatal {
            let is_fatal = |line: &&str| line.contains(&format!("{place}:")) && line.contains(text);
            let found = lines.iter().rposition(is_fatal);
            lines.remove(found.ok_or(format!("expected a run-time error at {place} {text}"))?);
        }
        let mut found: Vec<_> = lines.into_iter().filter_map(numbered_message).collect();
        let mut expected = self.warnings.clone();
        found.sort();
        expected.sort();
        same("warnings", &expected, &found)
    }
}

fn same(what: &str, expected: &[String], found: &[String]) -> Result<(), Error> {
    if expected == found {
        return Ok(());
    }
    Err(format!("expected {what} {expected:?}, found {found:?}").into())
}

/// `[B10] NAME line 3: wording` without its wording.
fn numbered_message(line: &str) -> Option<String> {
    line.starts_with("[B").then(|| line.split_once(':').map_or(line, |(head, _)| head).to_owned())
}

/// The first `--> file:line:column` under each `error` heading.
fn error_places(stderr: &str) -> Vec<Place> {
    let mut places = Vec::new();
    let mut awaiting_place = false;
    for line in stderr.lines() {
        if line.starts_with("error") || line.starts_with("warning") {
            awaiting_place = line.starts_with("error");
        } else if let Some(location) = line.trim_start().strip_prefix("--> ")
            && std::mem::take(&mut awaiting_place)
            && let [_column, line, file] = location.rsplitn(3, ':').collect::<Vec<_>>()[..]
            && let Ok(line) = line.parse()
        {
            places.push(Place::new(Path::new(file), line));
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expecting(source: &str) -> Expected {
        let mut expected = Expected::default();
        expected.read(Path::new("BP/DEMO.b"), source).unwrap();
        expected
    }

    #[test]
    fn warnings_must_agree_in_number_line_and_count() {
        let expected = expecting("X = 1\nPRINT A+B ;* warning [B10] [B10]");
        let warning = "[B10] DEMO line 2: any wording\n";
        assert!(expected.check_run(&warning.repeat(2)).is_ok());
        assert!(expected.check_run(warning).is_err());
        assert!(expected.check_run(&warning.repeat(2).replace("B10", "B16")).is_err());
        assert!(expected.check_run(&warning.repeat(2).replace("line 2", "line 1")).is_err());
        assert!(expecting("X = 1 ;* a remark").check_run(warning).is_err());
    }

    #[test]
    fn a_fatal_error_must_name_its_line_and_hold_its_text() {
        let expected = expecting("A(4) = 1 ;* run-time error [B17]");
        assert!(expected.check_run("[B17] DEMO line 1: out of range").is_ok());
        assert!(expected.check_run("[B17] DEMO line 12: out of range").is_err());
        assert!(expected.check_run("[B30] DEMO line 1: wrong size").is_err());
    }

    #[test]
    fn a_compile_time_warning_does_not_pass_for_an_error() {
        let expected = expecting("X = 1\nGOTO 5 ;* compile-time error");
        let error = "error: no such label\n --> BP/DEMO.b:2:6\n";
        let warning = "warning: never used\n --> BP/DEMO.b:1:1\n";
        assert!(expected.check_compilation(&format!("{warning}{error}")).is_ok());
        assert!(expected.check_compilation(&error.replace("error", "warning")).is_err());
        assert!(expected.check_compilation(&error.replace(":2:", ":1:")).is_err());
    }
}
