//! The string operators and functions of SMA:101 2.6, 2.7 and 5.2.

use std::ops::Range;

use crate::dynarray::{known_count, nth_field};
use crate::ebcdic;
use crate::memory::reserve;
use crate::number::Numeral;
use crate::scan::positions;
use crate::value::{Short, Text, Value, View, checked_length};

/// `a : b : ...`.
pub fn concatenate(parts: &[Value]) -> Value {
    let mut start = Short::default();
    for (index, part) in parts.iter().enumerate() {
        let Some(longer) = part.spelled_short().and_then(|short| start.join(short)) else {
            return Value::build(|out| {
                start.write_to(out);
                parts[index..].iter().for_each(|part| part.write_to(out));
            });
        };
        start = longer;
    }
    start.into()
}

#[inline]
fn span(text: &[u8], start: i64, length: i64) -> Range<usize> {
    let start = (start.max(1) as usize - 1).min(text.len());
    start..start + (length.max(0) as usize).min(text.len() - start)
}

/// `text[start,length]`.
#[inline(always)]
pub fn substring(text: Text<'_>, start: i64, length: i64) -> Value {
    Value::part_of(&text, span(&text, start, length))
}

/// `text[length]`: the last `length` bytes.
pub fn suffix(text: Text<'_>, length: i64) -> Value {
    Value::from(&text[text.len().saturating_sub(length.max(0) as usize)..])
}

/// `text[start,length] = piece`. A start past the end pads with blanks.
pub fn overlay(start: i64, length: i64, piece: Value, text: &mut Value) {
    let padded_length = checked_length(start.max(1) as usize - 1);
    text.edit_bytes(|bytes| {
        reserve(bytes, padded_length.saturating_sub(bytes.len()) + piece.length());
        bytes.resize(bytes.len().max(padded_length), b' ');
        bytes.splice(span(bytes, start, length), piece.text().iter().copied());
    });
}

/// LEN.
pub fn length(text: &Value) -> i64 {
    text.length() as i64
}

/// NUM.
pub fn is_numeric(value: &Value) -> bool {
    match value.view() {
        View::Number { .. } => true,
        View::Handle(_) => false,
        _ if value.short().and_then(Short::number).is_some() => true,
        _ => Numeral::parse(&value.text()).is_some(),
    }
}

/// ALPHA.
pub fn is_alphabetic(text: Text<'_>) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_alphabetic)
}

/// CHAR; a code outside 0 to 255 wraps round.
pub fn character(code: i64) -> Value {
    Short::byte(code as u8).into()
}

/// SEQ.
pub fn code(text: Text<'_>) -> i64 {
    text.first().map_or(0, |&byte| byte.into())
}

/// SPACE.
pub fn space(count: i64) -> Value {
    repeat(Text::Stored(b" "), count)
}

/// STR.
pub fn repeat(text: Text<'_>, count: i64) -> Value {
    let length = checked_length(text.len().saturating_mul(count.max(0) as usize));
    Value::build(|out| {
        reserve(out, length);
        out.extend_from_slice(&text[..text.len().min(length)]);
        while out.len() < length {
            out.extend_from_within(..out.len().min(length - out.len()));
        }
    })
}

/// TRIM.
pub fn trim(text: Text<'_>) -> Value {
    let start = text.iter().position(|&byte| byte != b' ').unwrap_or(0);
    let end = text.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1);
    let text = &text[start..end];
    if positions(text, 0..text.len(), b' ').all(|at| text[at + 1] != b' ') {
        return Value::from(text);
    }
    Value::build(|out| {
        out.resize(text.len(), 0);
        let (mut kept, mut after_blank, room) = (0, false, &mut out[..]);
        for &byte in text {
            room[kept] = byte;
            kept += usize::from(byte != b' ' || !after_blank);
            after_blank = byte == b' ';
        }
        out.truncate(kept);
    })
}

/// The start of every occurrence of `part`, which is not null; occurrences may overlap.
fn occurrences<'a>(text: &'a [u8], part: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
    let starts = 0..(text.len() + 1).saturating_sub(part.len());
    // Parts are short, so a loop beats a call of memcmp.
    positions(text, starts, part[0])
        .filter(move |&at| text[at..].iter().zip(part).all(|(a, b)| a == b))
}

/// COUNT.
pub fn count(text: &Value, part: Text<'_>) -> i64 {
    let found = match *part {
        [] => text.length(),
        [mark] if let Some(elements) = known_count(text, mark) => elements - 1,
        [byte] => text.count_delimiters(byte),
        _ => occurrences(&text.text(), &part).count(),
    };
    found as i64
}

/// DCOUNT.
pub fn count_fields(text: &Value, delimiter: Text<'_>) -> i64 {
    if text.length() == 0 { 0 } else { count(text, delimiter) + 1 }
}

/// INDEX.
pub fn index(text: Text<'_>, part: Text<'_>, occurrence: i64) -> i64 {
    if occurrence < 1 || part.is_empty() {
        return occurrence.max(0);
    }
    occurrences(&text, &part).nth(occurrence as usize - 1).map_or(0, |at| at as i64 + 1)
}

/// INDEX, where a later occurrence of one byte is found from the last.
#[inline(always)]
pub fn index_in(text: &Value, part: Text<'_>, occurrence: i64) -> i64 {
    match *part {
        [byte] if occurrence > 0 => {
            let bytes = text.text();
            let before = text.field_range(&bytes, byte, occurrence as usize);
            before.filter(|field| field.end < bytes.len()).map_or(0, |field| field.end as i64 + 1)
        }
        _ => index(text.text(), part, occurrence),
    }
}

/// The range of the field that FIELD returns, if there is one.
#[inline]
pub fn field_range(text: &[u8], delimiter: &[u8], number: i64) -> Option<Range<usize>> {
    match delimiter.first() {
        Some(&delimiter) => nth_field(text, delimiter, number.max(1) as usize).ok(),
        None => (number <= 1).then_some(0..text.len()),
    }
}

/// ASCII.
pub fn to_ascii(text: Text<'_>) -> Value {
    Value::build(|out| out.extend(text.iter().copied().map(ebcdic::to_ascii)))
}

/// EBCDIC.
pub fn to_ebcdic(text: Text<'_>) -> Value {
    Value::build(|out| out.extend(text.iter().copied().map(ebcdic::to_ebcdic)))
}
