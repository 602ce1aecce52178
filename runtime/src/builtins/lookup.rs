//! XLATE and TRANS, which read an attribute of the items that some ids name.

use super::editing::push;
use super::elements::{elements, lower};
use super::files::or_halt;
use crate::dynarray::attribute;
use crate::fault::Warning;
use crate::machine::Machine;
use crate::site::FileName;
use crate::value::{Text, Value};

/// Attribute 0 is the id and -1 the whole item. Where that is missing or null, the action C gives
/// the id, V warns, and any other gives null.
pub fn translate(
    machine: &mut Machine,
    name: &Value,
    ids: Text<'_>,
    number: i64,
    action: Text<'_>,
    lowers_marks: bool,
) -> Value {
    machine.site("XLATE or TRANS");
    let Some(file) = or_halt(machine.session.open(&FileName::parse(&name.text()))) else {
        machine.warn(Warning::NoFile(name));
        return Value::NULL;
    };
    let action = action.first().map(u8::to_ascii_uppercase);
    Value::build(|out| {
        for (id, mark) in elements(&ids) {
            let pick = |item: &[u8]| {
                let part = match number {
                    ..0 => item,
                    0 => id,
                    _ => attribute(item, number as usize),
                };
                if lowers_marks { lower(Text::Stored(part)) } else { Value::from(part) }
            };
            match or_halt(file.read(id, pick)).filter(|found| found.length() > 0) {
                Some(found) => push(out, &found.text()),
                None if action == Some(b'C') => push(out, id),
                None if action == Some(b'V') && !id.is_empty() => {
                    machine.warn(Warning::NoTranslation(&Value::from(id), name));
                }
                None => {}
            }
            out.extend(mark);
        }
    })
}
