//! ON ERROR: the file statements in forms that note a failure, and do not end the program.
//!
//! After each, compiled code either asks [`has_failed`] or calls [`raise`].

use super::files::{self, or_halt};
use super::lists;
use crate::fault::{Fault, Halt, catch_halt, fail, halt};
use crate::machine::Machine;
use crate::value::{Text, Value};

/// STATUS() after a failure that has no number of its own.
const UNNUMBERED: i64 = 1;

/// Runs a statement. If a file fails it, gives false and leaves the cause in STATUS().
pub(super) fn attempt(machine: &mut Machine, body: impl FnOnce(&mut Machine) -> bool) -> bool {
    (machine.run.library.status, machine.run.library.failure) = (0, None);
    let fault = match catch_halt(|| body(machine)) {
        Ok(done) => return done,
        Err(Halt::Fatal(fault)) => fault,
        Err(other) => halt(other),
    };
    machine.run.library.status = match &fault {
        Fault::HostFile { error, .. } => error.raw_os_error().map_or(UNNUMBERED, i64::from),
        Fault::Session(_) | Fault::NotAFile(_) | Fault::AttributeNumber(_) => {
            fault.number().map_or(UNNUMBERED, i64::from)
        }
        _ => fail(fault),
    };
    machine.run.library.failure = Some(fault);
    false
}

/// As [`attempt`], for a change that must be on disk before the statement can be said to have worked.
fn attempt_change(machine: &mut Machine, change: impl FnOnce()) -> bool {
    // An earlier write had no ON ERROR, so its failure is not this statement's to recover from.
    commit(machine);
    let done = attempt(machine, |machine| {
        change();
        commit(machine);
        true
    });
    if let Some(site) = machine.session.opened_site().filter(|_| !done) {
        site.discard_failed_writes();
    }
    done
}

/// Returns once every write so far is on disk.
pub(super) fn commit(machine: &Machine) {
    if let Some(site) = machine.session.opened_site() {
        or_halt(site.commit());
    }
}

pub fn has_failed(machine: &mut Machine) -> bool {
    machine.run.library.failure.is_some()
}

/// Ends the program if the latest attempt failed.
pub fn raise(machine: &mut Machine) {
    if let Some(fault) = machine.run.library.failure.take() {
        fail(fault);
    }
}

pub fn open(machine: &mut Machine, dictionary: Text<'_>, name: Text<'_>) -> bool {
    attempt(machine, |machine| files::open(machine, dictionary, name))
}

pub fn fetch(machine: &mut Machine, file: &Value, id: Text<'_>) -> bool {
    attempt(machine, |machine| files::fetch(machine, file, id))
}

pub fn fetch_attribute(machine: &mut Machine, file: &Value, id: Text<'_>, number: i64) -> bool {
    attempt(machine, |machine| files::fetch_attribute(machine, file, id, number))
}

pub fn lock_item(machine: &mut Machine, file: &Value, id: Text<'_>, wait: bool) -> bool {
    attempt(machine, |machine| files::lock_item(machine, file, id, wait))
}

pub fn release_item(machine: &mut Machine, file: &Value, id: Text<'_>) -> bool {
    attempt(machine, |_| {
        files::release_item(file, id);
        true
    })
}

/// Leaves the list to be fetched.
pub fn new_list(machine: &mut Machine, source: &Value) -> bool {
    attempt(machine, |machine| {
        machine.run.fetched = lists::new_list(machine, source);
        true
    })
}

/// A change that fails keeps its lock, so the program can try again.
fn change_item(
    m: &mut Machine,
    file: &Value,
    id: &[u8],
    keep: bool,
    change: impl FnOnce(),
) -> bool {
    let done = attempt_change(m, change);
    if done && !keep {
        files::release_item(file, Text::Stored(id));
    }
    done
}

pub fn write(m: &mut Machine, item: Text<'_>, file: &Value, id: Text<'_>, keep: bool) -> bool {
    change_item(m, file, &id, keep, || files::write(item, file, Text::Stored(&id), true))
}

pub fn write_attribute(
    machine: &mut Machine,
    value: Value,
    number: i64,
    file: &Value,
    id: Text<'_>,
    keep_lock: bool,
) -> bool {
    let write = || files::write_attribute(value, number, file, Text::Stored(&id), true);
    change_item(machine, file, &id, keep_lock, write)
}

pub fn delete(machine: &mut Machine, file: &Value, id: Text<'_>) -> bool {
    change_item(machine, file, &id, false, || files::delete_held(file, Text::Stored(&id)))
}

pub fn delete_held(machine: &mut Machine, file: &Value, id: Text<'_>) -> bool {
    attempt_change(machine, || files::delete_held(file, id))
}

pub fn clear(machine: &mut Machine, file: &Value) -> bool {
    attempt_change(machine, || files::clear(file))
}
