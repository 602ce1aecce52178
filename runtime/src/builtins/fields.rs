//! FIELD, COL1 and COL2 (SMA:101 5.2). Each activation of a unit has its own columns.

use crate::fault::Warning;
use crate::machine::Machine;
use crate::strings::field_range;
use crate::value::{Text, Value};

#[inline(always)]
pub fn field(machine: &mut Machine, whole: &Value, delimiter: Text<'_>, number: i64) -> Value {
    let text = whole.text();
    let range = match delimiter.first() {
        Some(&delimiter) => whole.field_range(&text, delimiter, number.max(1) as usize),
        None => field_range(&text, &delimiter, number),
    };
    set_columns(machine, range.as_ref());
    Value::part_of(&text, range.unwrap_or_default())
}

/// Sets COL1() and COL2() for a field that was found in `range`, or not found.
#[inline]
pub(super) fn set_columns(machine: &mut Machine, range: Option<&std::ops::Range<usize>>) {
    let (before, after) = range.map_or((0, 0), |range| (range.start, range.end + 1));
    let frame = machine.frame();
    (frame.before_field, frame.after_field) = (before as u32 + 1, after as u32);
}

fn columns(machine: &mut Machine) -> (i64, i64) {
    let frame = machine.frame();
    if let Some(before) = frame.before_field.checked_sub(1) {
        return (before.into(), frame.after_field.into());
    }
    machine.warn(Warning::NoField);
    (0, 0)
}

pub fn before_field(machine: &mut Machine) -> i64 {
    columns(machine).0
}

pub fn after_field(machine: &mut Machine) -> i64 {
    columns(machine).1
}
