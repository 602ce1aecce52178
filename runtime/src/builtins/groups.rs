//! Several delimited fields at once, and the fields of a pattern: FIELD with a count, FIELDSTORE
//! and MATCHFIELD.

use super::editing::push;
use super::fields::set_columns;
use crate::fault::Warning;
use crate::machine::Machine;
use crate::memory::reserve;
use crate::pattern::matched_field;
use crate::strings::field_range;
use crate::value::{Text, Value, checked_length};

/// The length of the first `count` fields of `text`; all of it if it has no more.
fn length_of(text: &[u8], delimiter: &[u8], count: i64) -> usize {
    field_range(text, delimiter, count).map_or(text.len(), |last| last.end)
}

/// `count` fields from field `number` on, with the delimiters between them.
pub fn fields(m: &mut Machine, text: Text<'_>, mark: Text<'_>, number: i64, count: i64) -> Value {
    let range = field_range(&text, &mark, number)
        .map(|first| first.start..first.start + length_of(&text[first.start..], &mark, count));
    set_columns(m, range.as_ref());
    Value::from(&text[range.unwrap_or_default()])
}

/// FIELDSTORE. A positive `count` replaces that many fields with as many of `new`, zero inserts all
/// of `new`, and a negative one replaces that many with all of `new`.
pub fn store_fields(delimiter: Value, number: i64, count: i64, new: Value, text: &mut Value) {
    let delimiter = delimiter.text();
    let Some(&mark) = delimiter.first() else { return };
    let pad = |out: &mut Vec<u8>, part: &[u8], fields: i64| {
        let missing = (fields as usize - 1).saturating_sub(memchr::memchr_iter(mark, part).count());
        push(out, part);
        let length = checked_length(out.len() + missing);
        reserve(out, missing);
        out.resize(length, mark);
    };
    let stored = Value::build(|out| {
        let (old, new) = (text.text(), new.text());
        let start = field_range(&old, &delimiter, number).map(|first| first.start);
        pad(out, &old[..start.unwrap_or(old.len())], number.max(1));
        match count {
            1.. => pad(out, &new[..length_of(&new, &delimiter, count)], count),
            _ => push(out, &new),
        }
        let Some(rest) = start.map(|start| &old[start..]).filter(|_| !old.is_empty()) else {
            return;
        };
        if count == 0 {
            out.push(mark);
            push(out, rest);
        } else {
            push(out, &rest[length_of(rest, &delimiter, count.saturating_abs())..]);
        }
    });
    *text = stored;
}

/// MATCHFIELD: the text that element `number` of the pattern matches.
pub fn match_field(machine: &mut Machine, text: Text<'_>, pattern: &Value, number: i64) -> Value {
    match matched_field(&pattern.text(), &text, number.max(1) as usize) {
        Ok(field) => Value::from(field),
        Err(cause) => {
            machine.warn(Warning::BadPattern(pattern, &cause));
            Value::NULL
        }
    }
}
