//! Values as the debugger shows them and takes them, with their marks made visible.

use crate::dynarray::{ATTRIBUTE_MARK, SUBVALUE_MARK, VALUE_MARK};
use crate::value::Value;

const MARKS: [(u8, u8); 3] = [(ATTRIBUTE_MARK, b'^'), (VALUE_MARK, b']'), (SUBVALUE_MARK, b'\\')];
const MOST_SHOWN: usize = 2000;

pub fn shown(value: Option<&Value>) -> String {
    let Some(value) = value else { return "(unassigned)".to_owned() };
    if value.is_handle() {
        return "(a file or list)".to_owned();
    }
    let text = value.text();
    let mut shown = String::from('"');
    for &byte in text.iter().take(MOST_SHOWN) {
        match MARKS.iter().find(|(mark, _)| *mark == byte).map_or(byte, |(_, sign)| *sign) {
            printable @ b' '..=b'~' => shown.push(printable.into()),
            other => shown += &format!("{{{other}}}"),
        }
    }
    match text.len() {
        ..=MOST_SHOWN => shown + "\"",
        length => format!("{shown}...\" ({length} bytes)"),
    }
}

/// Text in quotes is taken as it is. Otherwise the signs for the marks stand for them.
pub fn typed(text: &[u8]) -> Value {
    match text.trim_ascii() {
        [open @ (b'"' | b'\''), inside @ .., close] if open == close => inside.into(),
        bare => {
            let mark =
                |&byte: &u8| MARKS.iter().find(|(_, sign)| *sign == byte).map_or(byte, |it| it.0);
            Value::build(|out| out.extend(bare.iter().map(mark)))
        }
    }
}
