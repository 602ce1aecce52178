//! Runs a case on another Pick system, through shell commands, and judges it fairly.
//!
//! Only what that system printed can pass a case. Where the expected text is our choice and not
//! the standard's, a difference makes the case not applicable.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use crate::case::{Program, SUPPORT, Subject, accompanies_case, entries, item_name};
use crate::deadline::Deadline;
use crate::script::{Script, copy_into};
use crate::site::latin1;
use crate::verdict::{check_output, check_status, judge};
use crate::wording::{has_numbered_message, without_returns, without_wording};
use crate::{Case, Error, Outcome};

/// What the main program is called. The names of cases are not item-ids on every system.
const MAIN: &str = "MAIN";

/// How to drive another system. Each command runs under `sh`, in a new directory that holds `BP/`.
#[derive(Clone, Debug)]
pub struct Template {
    /// Runs the sentences in the file `setup`, then the program `{main}` with its `{subroutines}`.
    pub basic: Option<String>,
    /// Runs the TCL sentences on its standard input in a new account.
    pub tcl: Option<String>,
}

impl Template {
    pub(crate) fn judge(&self, case: &Case, deadline: &Deadline) -> Outcome {
        let skip = |reason: &str| Outcome::NotApplicable(reason.to_owned());
        if !case.options.is_empty() {
            return skip(&format!("it needs the options {}", case.options.join(" ")));
        }
        if case.expects_diagnostic() {
            return skip("it expects a diagnostic, and no standard defines those");
        }
        let checked = match (&case.subject, &self.basic, &self.tcl) {
            (Subject::Program(program), Some(basic), _) => run_program(basic, program, deadline),
            (Subject::Script(script), _, Some(tcl)) => run_script(tcl, script, deadline),
            (Subject::Program(_), None, _) => return skip("it needs a --basic command"),
            (Subject::Script(_), _, None) => return skip("it needs a --tcl command"),
        };
        match (checked, left_open(case)) {
            (Ok(Ok(())), _) => Outcome::Passed,
            (Ok(Err(difference)), Some(open)) => {
                skip(&format!("the standard leaves open {open}\n{difference}"))
            }
            (Ok(Err(fault)) | Err(fault), _) => Outcome::Failed(fault.to_string()),
        }
    }
}

/// The outer error is a command that did not finish; the inner one is what differed.
type Checked = Result<Result<(), Error>, Error>;

fn left_open(case: &Case) -> Option<&str> {
    let has_message = match &case.subject {
        Subject::Program(program) => has_numbered_message(&program.output),
        Subject::Script(script) => script.expectations().any(has_numbered_message),
    };
    case.open.as_deref().or(has_message.then_some("the numbers and wording of messages"))
}

fn run_program(template: &str, program: &Program, deadline: &Deadline) -> Checked {
    let directory = tempfile::tempdir()?;
    lay_out(program, directory.path())?;
    let subroutines: Vec<_> = program.sources[1..].iter().map(|path| item_name(path)).collect();
    let command = template.replace("{main}", MAIN).replace("{subroutines}", &subroutines.join(" "));
    let ran = shell(&command, directory.path(), &program.input, deadline)?;
    Ok(judge("--basic", &ran, |ran, _| {
        check_output(&without_returns(&program.output), &without_returns(&ran.stdout))?;
        check_status(ran, true)
    }))
}

fn run_script(template: &str, script: &Script, deadline: &Deadline) -> Checked {
    let directory = tempfile::tempdir()?;
    fs::create_dir(directory.path().join("BP"))?;
    script.furnish(directory.path(), directory.path())?;
    let ran = shell(template, directory.path(), &script.input, deadline)?;
    Ok(judge("--tcl", &ran, |ran, _| {
        script.check_output(&ran.stdout, without_wording)?;
        check_status(ran, true)
    }))
}

fn shell(line: &str, directory: &Path, input: &[u8], deadline: &Deadline) -> Result<Output, Error> {
    let mut command = Command::new("sh");
    deadline.run(command.args(["-c", line]).current_dir(directory).env("TERM", "vt100"), input)
}

/// Writes `setup`, the items of BP, and any other file that the program includes from.
fn lay_out(program: &Program, directory: &Path) -> Result<(), Error> {
    let sentences: String =
        program.preparation.iter().map(|it| format!("{}\n", it.trim())).collect();
    fs::write(directory.join("setup"), sentences)?;
    let (items, main) = (directory.join("BP"), &program.sources[0]);
    fs::create_dir(&items)?;
    let files = match &program.folder {
        Some(folder) => entries(folder)?,
        None => vec![main.clone()],
    };
    for path in files.iter().filter(|path| !accompanies_case(path)) {
        if path.is_dir() {
            copy_into(path, directory)?;
        } else {
            let name = if path == main { MAIN.to_owned() } else { item_name(path) };
            fs::write(items.join(name), with_support_included(path)?)?;
        }
    }
    Ok(())
}

/// The source with the suite's own included items in place, so that only a case about INCLUDE
/// depends on INCLUDE.
fn with_support_included(path: &Path) -> Result<Vec<u8>, Error> {
    let (directive, mut source) = (format!("INCLUDE {SUPPORT} "), Vec::new());
    for line in fs::read(path)?.split_inclusive(|&byte| byte == b'\n') {
        match latin1(line).trim_end().strip_prefix(&directive) {
            None => source.extend(line),
            Some(name) => {
                let places = path.ancestors().map(|folder| folder.join(SUPPORT).join(name));
                let item = { places }.find(|place| place.is_file());
                source.extend(fs::read(item.ok_or(format!("there is no {SUPPORT}/{name}"))?)?);
            }
        }
    }
    Ok(source)
}
