//! SH and `!`, which run a command of the host if the site's settings allow that.

use std::ffi::OsStr;
use std::io::{self, Read, Seek, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use sma_runtime::machine::Machine;
use sma_runtime::session::Session;
use sma_runtime::terminal::Ended;

use super::Group;
use crate::messages::Message;
use crate::tcl::{Class, Failure, Outcome, RETURN_CODE, Verb};

/// The verb's name. TCL does not cut its sentence into words, as the quotes are the shell's.
pub(crate) const VERB: &str = "SH";

/// Added to the number of a signal that ends the command, as shells do.
const SIGNALLED: i32 = 128;

pub(super) const GROUP: Group = Group {
    title: "The host",
    verbs: &[Verb {
        names: &[VERB],
        class: Class::Plain,
        usage: "{-c} {command}",
        about: "Runs a command of the host, or its shell; so does !command. It needs \
                allow_host_commands = true in sma.toml.",
        options: &[],
        run: |machine, sentence| run_verb(machine, &sentence.text),
    }],
    messages: &[
        (
            "HOST.OFF",
            &["E HOST COMMANDS ARE OFF; TO ALLOW THEM, PUT allow_host_commands = true IN sma.toml"],
        ),
        ("HOST.FAILED", &["E THE HOST COMMAND COULD NOT BE RUN: ", "A"]),
    ],
    md_items: Vec::new,
};

/// Runs `SH command` or `SH -c "command"`.
pub(crate) fn run_verb(machine: &mut Machine, sentence: &[u8]) -> Outcome {
    let mut words = sentence.trim_ascii().splitn(2, u8::is_ascii_whitespace);
    match words.nth(1).unwrap_or_default().trim_ascii_start() {
        options @ [b'-', ..] => run(machine, &[b"exec sh ", options].concat()),
        command => run(machine, command),
    }
}

/// Runs a command, or with none a shell, and leaves its status in @SYSTEM.RETURN.CODE.
pub(crate) fn run(machine: &mut Machine, command: &[u8]) -> Outcome {
    let session = &mut machine.session;
    if !session.site()?.config().allow_host_commands {
        return Err(Message::new("HOST.OFF").into());
    }
    // This commits the pending writes too, which the command could otherwise not see.
    session.terminal.lend()?;
    let failed = |error: io::Error| Message::new("HOST.FAILED").with(error.to_string());
    let mut child = start(session, command).map_err(failed)?;
    let relayed = relay(&mut child, session);
    let status = child.wait().map_err(failed)?;
    relayed?;
    session.terminal.check_break()?;
    let code = status.code().or(status.signal().map(|signal| SIGNALLED + signal));
    session.set_variable(RETURN_CODE, i64::from(code.unwrap_or(-1)).into());
    if status.success() { Ok(()) } else { Err(Failure::Reported) }
}

fn start(session: &mut Session, command: &[u8]) -> io::Result<Child> {
    let mut shell = Command::new("/bin/sh");
    if !command.trim_ascii().is_empty() {
        shell.arg("-c").arg(OsStr::from_bytes(command));
    }
    if session.terminal.is_capturing() {
        shell.stdout(Stdio::piped());
    }
    shell.stdin(input(session)?).spawn()
}

/// The queued DATA, or else the terminal. The lines of a script are TCL's, so the command gets none.
fn input(session: &mut Session) -> io::Result<Stdio> {
    if !session.terminal.has_data() {
        return Ok(if session.terminal.is_interactive() {
            Stdio::inherit()
        } else {
            Stdio::null()
        });
    }
    let mut lines = tempfile::tempfile()?;
    while let Some(line) = session.terminal.take_data() {
        lines.write_all(&[&line[..], b"\n"].concat())?;
    }
    lines.rewind().map(|()| lines.into())
}

/// Passes on output that is being captured.
fn relay(child: &mut Child, session: &mut Session) -> Result<(), Ended> {
    let Some(mut output) = child.stdout.take() else { return Ok(()) };
    let mut block = [0; 8192];
    loop {
        session.terminal.check_break()?;
        match output.read(&mut block) {
            Ok(0) => return Ok(()),
            Ok(count) => session.terminal.pager().print(&block[..count])?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
    }
}
