//! The file and lock statements (SMA:101 4.8, 4.10).
//!
//! OPEN and the reads leave what they found in the machine, and compiled code stores it only on
//! the THEN path, so a variable keeps its value when ELSE is taken.

use super::matrices;
use crate::dynarray::{self, ATTRIBUTE_MARK, nth_field};
use crate::entry::marshal::Elements;
use crate::fault::{Fault, Halt, fail, halt};
use crate::machine::Machine;
use crate::site::FileName;
use crate::storage::{File, Locking, MAX_LOCK_NUMBER};
use crate::value::{Text, Value, View};

#[inline]
pub(crate) fn or_halt<T>(result: Result<T, impl Into<Halt>>) -> T {
    result.unwrap_or_else(|error| halt(error))
}

#[inline]
fn file_in(value: &Value) -> &File {
    match value.view() {
        View::Handle(handle) if let Some(file) = handle.downcast_ref() => file,
        _ => fail(Fault::NotAFile(format!("{value:?}"))),
    }
}

/// `dictionary` is DICT, null, or the name of the dictionary whose data section `name` is.
pub fn open(machine: &mut Machine, dictionary: Text<'_>, name: Text<'_>) -> bool {
    machine.site("OPEN");
    let named = FileName::parse(&name);
    let name = match dictionary.trim_ascii() {
        b"" | b"DATA" => named,
        word if word.eq_ignore_ascii_case(b"DICT") => FileName { dictionary: true, ..named },
        file => FileName { dictionary: false, file: file.to_vec(), section: Some(name.to_vec()) },
    };
    let file = or_halt(machine.session.open(&name));
    found(machine, file.map(Value::handle))
}

pub(super) fn found(machine: &mut Machine, value: Option<Value>) -> bool {
    value.map(|value| machine.run.fetched = value).is_some()
}

pub fn fetched(machine: &mut Machine) -> Value {
    std::mem::replace(&mut machine.run.fetched, Value::NULL)
}

pub fn default_file(machine: &mut Machine) -> Value {
    if let View::Unassigned = machine.run.default_file.view() {
        fail(Fault::NotAFile("the default file".to_owned()));
    }
    machine.run.default_file.clone()
}

pub fn set_default_file(machine: &mut Machine, file: Value) {
    machine.run.default_file = file;
}

pub fn fetch(machine: &mut Machine, file: &Value, id: Text<'_>) -> bool {
    found(machine, or_halt(file_in(file).read(&id, |item| Value::from(item))))
}

fn check_attribute(number: i64) {
    if number < -1 {
        fail(Fault::AttributeNumber(number));
    }
}

pub fn fetch_attribute(machine: &mut Machine, file: &Value, id: Text<'_>, number: i64) -> bool {
    check_attribute(number);
    let attribute = |item: &[u8]| match number {
        ..1 => Value::NULL,
        _ => {
            Value::from(&item[nth_field(item, ATTRIBUTE_MARK, number as usize).unwrap_or_default()])
        }
    };
    found(machine, or_halt(file_in(file).read(&id, attribute)))
}

/// MATREAD: spare elements are null, and surplus attributes stay together in the last.
pub fn spread(machine: &mut Machine, array: Elements<'_>) {
    let item = fetched(machine);
    matrices::parse(machine, array, item, Value::from(&[ATTRIBUTE_MARK][..]), 1, 0);
}

/// MATWRITE: the elements as attributes, without the null ones at the end.
pub fn gather(machine: &mut Machine, array: Elements<'_>) -> Value {
    matrices::build(machine, array, Value::from(&[ATTRIBUTE_MARK][..]), 1, 0)
}

pub fn write(item: Text<'_>, file: &Value, id: Text<'_>, keep_lock: bool) {
    or_halt(file_in(file).write(&id, &item));
    if !keep_lock {
        release_item(file, id);
    }
}

/// Takes the item's lock, so that two programs that write different attributes lose neither.
pub fn write_attribute(value: Value, number: i64, file: &Value, id: Text<'_>, keep_lock: bool) {
    check_attribute(number);
    or_halt(file_in(file).lock(&id, true));
    let mut item =
        or_halt(file_in(file).read(&id, |item| Value::from(item))).unwrap_or(Value::NULL);
    dynarray::replace(number, 0, 0, value, &mut item);
    write(item.text(), file, id, keep_lock);
}

/// DELETEU.
pub fn delete_held(file: &Value, id: Text<'_>) {
    or_halt(file_in(file).delete(&id));
}

pub fn delete(file: &Value, id: Text<'_>) {
    or_halt(file_in(file).delete(&id));
    release_item(file, id);
}

pub fn clear(file: &Value) {
    or_halt(file_in(file).clear());
}

/// Whether the lock is now held. If it is not, SYSTEM(0) and STATUS() are the holder's port.
fn is_held(machine: &mut Machine, locking: Locking) -> bool {
    machine.run.error_code = if let Locking::Busy { port } = locking { port.into() } else { 0 };
    machine.run.library.status = machine.run.error_code;
    matches!(locking, Locking::Held)
}

/// Tries once, and before it waits shows the output so far.
fn take_lock(machine: &mut Machine, wait: bool, lock: impl Fn(bool) -> Locking) -> bool {
    is_held(machine, lock(false))
        || wait && {
            machine.io(|session| session.terminal.flush());
            is_held(machine, lock(true))
        }
}

pub fn lock_item(machine: &mut Machine, file: &Value, id: Text<'_>, wait: bool) -> bool {
    take_lock(machine, wait, |wait| or_halt(file_in(file).lock(&id, wait)))
}

pub fn release_item(file: &Value, id: Text<'_>) {
    or_halt(file_in(file).release(&id));
}

/// RELEASE with one operand: all the locks in a file, or that of an id in the default file.
pub fn release_named(machine: &mut Machine, named: &Value) {
    let View::Handle(_) = named.view() else {
        return release_item(&default_file(machine), named.text());
    };
    or_halt(file_in(named).release_all());
}

pub fn release_items(machine: &mut Machine) {
    if let Some(site) = machine.session.opened_site() {
        or_halt(site.release_items());
    }
}

fn lock_number(number: i64) -> u8 {
    u8::try_from(number)
        .ok()
        .filter(|&number| number <= MAX_LOCK_NUMBER)
        .unwrap_or_else(|| fail(Fault::LockNumber(number)))
}

pub fn lock(machine: &mut Machine, number: i64, wait: bool) -> bool {
    let (number, site) = (lock_number(number), machine.site("LOCK"));
    take_lock(machine, wait, |wait| or_halt(site.lock_number(number, wait)))
}

pub fn unlock(machine: &mut Machine, number: i64) {
    let number = lock_number(number);
    or_halt(machine.site("UNLOCK").unlock_number(Some(number)));
}

pub fn unlock_all(machine: &mut Machine) {
    or_halt(machine.site("UNLOCK").unlock_number(None));
}
