//! The vendors' select lists: numbered ones, saved ones, and whole lists as dynamic arrays.
//!
//! List 0 is the default list. The others last for the session, whatever program made them.

use super::files::{found, or_halt};
use super::lists::{self, cursor, handle};
use super::recovery::attempt;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::number::plain_whole_of;
use crate::session::{SelectList, Session};
use crate::site::FileName;
use crate::storage::File;
use crate::value::{Text, Value, View};

const POINTER_FILE: &[u8] = b"POINTER-FILE";

/// Lists 1 and up. One that is unassigned is empty.
#[derive(Default)]
struct Numbered([Value; SelectList::MAX_NUMBER]);

impl Session {
    /// Makes `list` the list with this number. List 0 is the active list.
    ///
    /// # Panics
    /// If the number is above [`SelectList::MAX_NUMBER`].
    pub fn set_numbered_list(&mut self, number: usize, list: SelectList) {
        match number {
            0 => self.set_list(list),
            _ => self.state::<Numbered>().0[number - 1] = handle(list),
        }
    }

    /// Takes what is left of the list with this number.
    ///
    /// # Panics
    /// If the number is above [`SelectList::MAX_NUMBER`].
    pub fn take_numbered_list(&mut self, number: usize) -> SelectList {
        match number {
            0 => self.take_list().unwrap_or_default(),
            _ => drain(&self.numbered_list(number)),
        }
    }

    fn numbered_list(&mut self, number: usize) -> Value {
        let list = &self.state::<Numbered>().0[number - 1];
        if let View::Unassigned = list.view() { Value::NULL } else { list.clone() }
    }
}

fn list_number(value: &Value) -> Option<usize> {
    usize::try_from(plain_whole_of(value)?).ok().filter(|&number| number <= SelectList::MAX_NUMBER)
}

/// Takes the entries that are left in a list variable.
fn drain(list: &Value) -> SelectList {
    cursor(list).map(|cursor| std::mem::take(&mut cursor.borrow_mut().list)).unwrap_or_default()
}

/// The list that a number names; any other value is its own list.
#[inline]
pub fn named(machine: &mut Machine, name: &Value) -> Value {
    match list_number(name) {
        Some(0) => lists::default_list(machine),
        Some(number) => machine.session.numbered_list(number),
        None => name.clone(),
    }
}

/// Gives a number to a list. As list 0 it is the active list, which an EXECUTE can use.
pub fn store(machine: &mut Machine, list: &Value, number: &Value) {
    let Some(number) = list_number(number) else { fail(Fault::ListNumber(format!("{number:?}"))) };
    let list = drain(list);
    if number == 0 {
        machine.run.default_list = Value::NULL;
    }
    machine.session.set_numbered_list(number, list);
}

/// RTNLIST: the list that a command left active.
pub fn take_active(machine: &mut Machine) -> Value {
    handle(machine.session.take_list().unwrap_or_default())
}

/// CLEARSELECT.
pub fn clear(list: &Value) {
    drain(list);
}

pub fn clear_all(machine: &mut Machine) {
    lists::set_default_list(machine, Value::NULL);
    *machine.session.state() = Numbered::default();
}

/// SSELECT: the entries that are left, in order of bytes.
pub fn sorted(list: &Value) -> Value {
    let list = drain(list);
    let mut entries: Vec<_> = list.iter().map(|entry| (entry.id, entry.position)).collect();
    entries.sort_unstable();
    let mut sorted = SelectList::default();
    for entry in entries {
        match entry {
            (id, Some(position)) => sorted.push_exploded(id, position),
            (id, None) => sorted.push_id(id),
        }
    }
    handle(sorted)
}

/// SELECTINFO: whether a list has entries left (key 1), or how many (key 3). It takes no list.
pub fn list_fact(machine: &mut Machine, name: &Value, key: i64) -> i64 {
    let left = match machine.session.list().filter(|_| list_number(name) == Some(0)) {
        Some(active) => active.len(),
        None => cursor(&named(machine, name)).map_or(0, |cursor| cursor.borrow().list.len()),
    };
    if key == 3 { left as i64 } else { (left > 0).into() }
}

fn pointer_file(machine: &mut Machine) -> File {
    machine.site("a saved list");
    let file = or_halt(machine.session.open(&FileName::parse(POINTER_FILE)));
    file.unwrap_or_else(|| fail(Fault::NotAFile("POINTER-FILE".to_owned())))
}

/// GETLIST: leaves a saved list to be fetched, as attributes.
pub fn fetch_saved(machine: &mut Machine, name: Text<'_>) -> bool {
    attempt(machine, |machine| {
        let saved = or_halt(pointer_file(machine).read(&name, |item| Value::from(item)));
        found(machine, saved)
    })
}

/// READLIST: the same for all that is left of a list, or for a saved one if `name` is other text.
pub fn fetch_whole(machine: &mut Machine, name: &Value) -> bool {
    if list_number(name).is_none() && !matches!(name.view(), View::Handle(_) | View::Short([])) {
        return fetch_saved(machine, name.text());
    }
    attempt(machine, |machine| {
        let list = drain(&named(machine, name));
        found(machine, (!list.is_empty()).then(|| list.as_attributes().into()))
    })
}

/// WRITELIST.
pub fn save(machine: &mut Machine, ids: Text<'_>, name: Text<'_>) -> bool {
    attempt(machine, |machine| {
        or_halt(pointer_file(machine).write(&name, &ids));
        true
    })
}

/// DELETELIST.
pub fn delete_saved(machine: &mut Machine, name: Text<'_>) -> bool {
    attempt(machine, |machine| {
        or_halt(pointer_file(machine).delete(&name));
        true
    })
}
