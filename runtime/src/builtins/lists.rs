//! SELECT and READNEXT (SMA:101 4.8).

use std::cell::RefCell;

use super::files::{default_file, or_halt};
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::session::SelectList;
use crate::storage::File;
use crate::value::{Value, View};

/// A list in a variable, and the entry last taken from it.
#[derive(Default)]
pub(super) struct Cursor {
    pub list: SelectList,
    id: Value,
    position: i64,
}

pub(super) fn handle(list: SelectList) -> Value {
    Value::handle(RefCell::new(Cursor { list, ..Cursor::default() }))
}

/// The list in `value`. A variable that was cleared or never selected to is an empty list.
pub(super) fn cursor(value: &Value) -> Option<&RefCell<Cursor>> {
    match value.view() {
        View::Handle(handle) if handle.is::<RefCell<Cursor>>() => handle.downcast_ref(),
        View::Short([]) | View::Number { units: 0, .. } => None,
        _ => fail(Fault::NotAList(format!("{value:?}"))),
    }
}

/// The attributes of a string, or the ids of a file. An active list takes the place of a file.
pub fn new_list(machine: &mut Machine, source: &Value) -> Value {
    let View::Handle(held) = source.view() else {
        return handle(SelectList::from_attributes(&source.text()));
    };
    let Some(file) = held.downcast_ref::<File>() else { return source.clone() };
    handle(machine.session.take_list().unwrap_or_else(|| {
        let mut list = SelectList::default();
        or_halt(file.select(|id| list.push_id(id)));
        list
    }))
}

/// What a SELECT that names nothing takes: the active list, which needs no default file.
pub fn default_source(machine: &mut Machine) -> Value {
    machine.session.take_list().map_or_else(|| default_file(machine), handle)
}

/// An active list becomes the program's own once it is read, so a later EXECUTE does not get it.
pub fn default_list(machine: &mut Machine) -> Value {
    if let Some(active) = machine.session.take_list() {
        machine.run.default_list = handle(active);
    }
    if let View::Unassigned = machine.run.default_list.view() {
        Value::NULL
    } else {
        machine.run.default_list.clone()
    }
}

pub fn set_default_list(machine: &mut Machine, list: Value) {
    machine.session.take_list();
    machine.run.default_list = list;
}

/// Moves to the next entry, if there is one.
pub fn advance(list: &Value) -> bool {
    let Some(cursor) = cursor(list) else { return false };
    let Cursor { list, id, position } = &mut *cursor.borrow_mut();
    let Some(entry) = list.take_next() else { return false };
    (*id, *position) = (Value::from(entry.id), entry.position.unwrap_or(1) as i64);
    true
}

pub fn id(list: &Value) -> Value {
    cursor(list).map_or(Value::NULL, |cursor| cursor.borrow().id.clone())
}

pub fn position(list: &Value) -> Value {
    Value::from(cursor(list).map_or(1, |cursor| cursor.borrow().position))
}
