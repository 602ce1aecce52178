//! Runs one case and judges what happened.

use std::path::Path;
use std::process::Output;
use std::sync::Arc;

use crate::case::{Program, Subject};
use crate::deadline::Deadline;
use crate::{Case, Engine, Error, TestSite, process};

/// How hard the compiler tries. A program must behave alike at both levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimisation {
    /// `-O0`.
    Off,
    /// The default.
    On,
}

/// Runs a case with the `sma` binary at the given path. The error says what differed.
pub fn verify(
    sma: &Path,
    case: &Case,
    optimisation: Optimisation,
    engine: Engine,
) -> Result<(), Error> {
    let deadline = Deadline::new(process::PATIENCE, Arc::default());
    verify_within(sma, case, optimisation, engine, &deadline)
}

pub(crate) fn verify_within(
    sma: &Path,
    case: &Case,
    optimisation: Optimisation,
    engine: Engine,
    deadline: &Deadline,
) -> Result<(), Error> {
    match &case.subject {
        Subject::Program(program) => {
            verify_program(sma, program, &case.options, optimisation, engine, deadline)
        }
        Subject::Script(script) => script.verify(sma, &case.options, engine, deadline),
    }
}

fn verify_program(
    sma: &Path,
    case: &Program,
    options: &[String],
    optimisation: Optimisation,
    engine: Engine,
    deadline: &Deadline,
) -> Result<(), Error> {
    let scratch = tempfile::tempdir()?;
    let prepare = || TestSite::prepared(sma, engine, &case.preparation, deadline);
    let site = (!case.preparation.is_empty()).then(prepare).transpose()?;
    let invoke = |arguments: &[&str]| {
        let mut command = process::command(sma, scratch.path());
        command.envs(site.iter().map(|site| ("SMA_SITE", site.directory())));
        deadline.run(command.args(arguments).args(options).args(&case.sources), &case.input)
    };
    let compiles = case.messages.compile_errors.is_empty();
    let succeeds = compiles && case.messages.fatal.is_none();

    // `run` fails alike in both phases; `check` tells them apart.
    if !succeeds {
        judge("sma check", &invoke(&["check"])?, |checked, stderr| {
            case.messages.check_compilation(stderr)?;
            check_status(checked, compiles)
        })?;
    }
    let arguments: &[&str] = match optimisation {
        Optimisation::Off => &["run", "-O0"],
        Optimisation::On => &["run"],
    };
    judge("sma run", &invoke(arguments)?, |ran, stderr| {
        case.messages.check_compilation(stderr)?;
        check_status(ran, succeeds)?;
        check_output(&case.output, &ran.stdout)?;
        case.messages.check_run(stderr)
    })
}

/// Applies a check, and adds standard error to the report if it fails.
pub(crate) fn judge(
    step: &str,
    output: &Output,
    check: impl FnOnce(&Output, &str) -> Result<(), Error>,
) -> Result<(), Error> {
    let stderr = String::from_utf8_lossy(&output.stderr);
    check(output, &stderr).map_err(|fault| {
        let start: Vec<_> = stderr.lines().take(40).collect();
        format!("{step}: {fault}\n{}", start.join("\n")).into()
    })
}

pub(crate) fn check_status(output: &Output, succeeds: bool) -> Result<(), Error> {
    let expected = i32::from(!succeeds);
    if output.status.code() == Some(expected) {
        return Ok(());
    }
    Err(format!("expected exit status {expected}, found {}", output.status).into())
}

/// Compares byte for byte, and reports the first line that differs.
pub(crate) fn check_output(expected: &[u8], found: &[u8]) -> Result<(), Error> {
    let [mut expected, mut found] =
        [expected, found].map(|text| text.split_inclusive(|&byte| byte == b'\n'));
    let show = |line: Option<&[u8]>| {
        line.map_or("no more output".to_owned(), |line| format!("\"{}\"", line.escape_ascii()))
    };
    let pairs = std::iter::from_fn(|| Some((expected.next(), found.next())));
    let mut numbered = pairs.take_while(|pair| *pair != (None, None)).zip(1..);
    match numbered.find(|((expected, found), _)| expected != found) {
        None => Ok(()),
        Some(((expected, found), line)) => {
            Err(format!("output line {line}: expected {}, found {}", show(expected), show(found))
                .into())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::check_output;

    #[test]
    fn the_first_differing_line_is_reported() {
        let fault = |found: &[u8]| check_output(b"A\nB\n", found).unwrap_err().to_string();
        assert!(check_output(b"A\nB\n", b"A\nB\n").is_ok());
        assert_eq!(fault(b"A\nB"), r#"output line 2: expected "B\n", found "B""#);
        assert_eq!(fault(b"A\n"), r#"output line 2: expected "B\n", found no more output"#);
        assert_eq!(fault(b"A\nB\n\xfe"), r#"output line 3: expected no more output, found "\xfe""#);
    }
}
