//! What a program can ask about its surroundings: SYSTEM (SMA:101 5.4), the @-variables, STATUS
//! and GETENV; and CASING.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::time::SystemTime;

use super::editing::upper_case;
use super::files::or_halt;
use crate::conversion::{seconds_after_midnight, today};
use crate::machine::Machine;
use crate::session::{DEFAULT_ACCOUNT, Session};
use crate::value::{Text, Value, View};

/// The @-variables that have been assigned to. There are too few to be worth hashing.
#[derive(Default)]
struct Variables(Vec<(Box<[u8]>, Value)>);

impl Session {
    /// The @-variable with this name, which has no `@`, if it has been given a value.
    pub fn variable(&mut self, name: &[u8]) -> Option<&Value> {
        self.state::<Variables>().0.iter().find(|(known, _)| **known == *name).map(|(_, it)| it)
    }

    /// Gives an @-variable a value for the rest of the session.
    pub fn set_variable(&mut self, name: &[u8], value: Value) {
        let Variables(variables) = self.state();
        match variables.iter_mut().find(|(known, _)| **known == *name) {
            Some((_, held)) => *held = value,
            None => variables.push((name.into(), value)),
        }
    }
}

pub(super) fn os_value(text: impl AsRef<OsStr>) -> Value {
    Value::from(text.as_ref().as_bytes())
}

/// SYSTEM. Any unknown number gives 0.
pub fn system(machine: &mut Machine, number: i64) -> Value {
    let session = &mut machine.session;
    let since_epoch = || SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
    Value::from(match number {
        0 => machine.run.error_code,
        1 => session.spooler.is_on().into(),
        2 => session.output().size().width as i64,
        3 => session.output().size().depth as i64,
        4 => session.output().lines_left() as i64,
        5 => session.output().line_count() as i64,
        6 => session.output().page_number(),
        7 => return Value::from(&session.terminal.terminal_type()[..]),
        8 => session.tape().drive().map_or(0, |drive| drive.block_size() as i64),
        9 => {
            let used = rustix::time::clock_gettime(rustix::time::ClockId::ProcessCPUTime);
            used.tv_sec * 1000 + used.tv_nsec / 1_000_000
        }
        10 => session.terminal.has_data().into(),
        11 => session.list().is_some().into(),
        12 => milliseconds_after_midnight(),
        13 => {
            std::thread::yield_now();
            1
        }
        14 => machine.io(|session| session.terminal.keys_waiting()) as i64,
        15 => return options(&session.sentence),
        16 => session.level() as i64 - 1,
        17 => return machine.run.message_ids.clone(),
        18 | 22 => port(machine),
        19 => return account(machine),
        20 => session.spooler.last_job as i64,
        24 => session.terminal.echoes().into(),
        26 => return Value::from(session.terminal.prompt().as_slice()),
        28 => (!machine.run.library.ignores_case).into(),
        33 => return Value::from(&b"UNIX"[..]),
        38 => return os_value(std::env::temp_dir()),
        40 => return Value::from(machine.running_unit().name.as_bytes()),
        99 => since_epoch().as_secs() as i64,
        _ => 0,
    })
}

/// Reads the clock again if the second turned between its two parts.
fn milliseconds_after_midnight() -> i64 {
    let fraction = || SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().subsec_millis();
    loop {
        let (before, seconds, after) = (fraction(), seconds_after_midnight(), fraction());
        if before <= after {
            return seconds * 1000 + i64::from(after);
        }
    }
}

/// The letters after the `(` that starts a word of the sentence.
fn options(sentence: &[u8]) -> Value {
    let start = memchr::memmem::rfind(sentence, b" (").unwrap_or(sentence.len());
    let letters = sentence[start..].iter().map(u8::to_ascii_uppercase);
    Value::build(|out| out.extend(letters.filter(u8::is_ascii_uppercase)))
}

/// A program that runs with no site is on port 0 of the default account.
fn port(machine: &mut Machine) -> i64 {
    if machine.session.site().is_ok() { machine.site("SYSTEM").port().into() } else { 0 }
}

fn account(machine: &mut Machine) -> Value {
    match machine.session.site() {
        Ok(_) => Value::from(or_halt(machine.session.account()).name()),
        Err(_) => Value::from(DEFAULT_ACCOUNT),
    }
}

/// An @-variable that cannot be assigned to, by its name in the compiler's table.
pub fn fact(machine: &mut Machine, name: Text<'_>) -> Value {
    let mut started =
        || *machine.run.library.started.get_or_insert_with(|| (today(), seconds_after_midnight()));
    match &*name {
        b"DATE" => started().0.into(),
        b"TIME" => started().1.into(),
        b"SENTENCE" => Value::from(&machine.session.sentence[..]),
        b"ACCOUNT" => account(machine),
        b"PATH" => match machine.session.site() {
            Ok(site) => os_value(site.directory()),
            Err(_) => os_value(std::env::current_dir().unwrap_or_default()),
        },
        b"LOGNAME" => (["LOGNAME", "USER"].into_iter().find_map(std::env::var_os))
            .map_or_else(|| i64::from(rustix::process::getuid().as_raw()).into(), os_value),
        b"TTY" => rustix::termios::ttyname(rustix::stdio::stdin(), Vec::new())
            .map_or(Value::NULL, |name| Value::from(name.as_bytes())),
        b"PID" => i64::from(std::process::id()).into(),
        b"CRTWIDE" => (machine.session.terminal.pager().size().width as i64).into(),
        b"CRTHIGH" => (machine.session.terminal.pager().size().depth as i64).into(),
        b"LPTRWIDE" => (machine.session.spooler.page_size.width as i64).into(),
        b"LPTRHIGH" => (machine.session.spooler.page_size.depth as i64).into(),
        b"DATA" => Value::from(&machine.session.terminal.queued_data()[..]),
        _ => unreachable!("the compiler's table names no other fact"),
    }
}

/// An @-variable that can be assigned to; `initial` until it has been.
pub fn variable(machine: &mut Machine, name: Text<'_>, initial: &Value) -> Value {
    machine.session.variable(&name).unwrap_or(initial).clone()
}

pub fn set_variable(machine: &mut Machine, name: Text<'_>, value: Value) {
    machine.session.set_variable(&name, value);
}

pub fn status(machine: &mut Machine) -> i64 {
    machine.run.library.status
}

/// INMAT().
pub fn elements_filled(machine: &mut Machine) -> i64 {
    machine.run.library.elements_filled
}

/// GETENV; null if there is no such variable.
pub fn host_variable(name: Text<'_>) -> Value {
    std::env::var_os(OsStr::from_bytes(&name)).map_or(Value::NULL, os_value)
}

pub fn has_host_variable(name: Text<'_>) -> bool {
    std::env::var_os(OsStr::from_bytes(&name)).is_some()
}

/// SENTENCE with a number: that word, counting from 0.
pub fn sentence_word(machine: &mut Machine, number: i64) -> Value {
    let Ok(number) = usize::try_from(number) else { return machine.session.sentence[..].into() };
    let words = machine.session.sentence.split(|&byte| byte == b' ');
    words.filter(|word| !word.is_empty()).nth(number).map_or(Value::NULL, Value::from)
}

/// CASING.
pub fn set_casing(machine: &mut Machine, heeds_case: bool) {
    machine.run.library.ignores_case = !heeds_case;
}

/// An operand of a comparison, in a unit that has a CASING statement.
pub fn cased(machine: &mut Machine, value: Value) -> Value {
    let is_text = matches!(value.view(), View::Short(_) | View::Long(_));
    if is_text && machine.run.library.ignores_case { upper_case(value.text()) } else { value }
}
