//! The vendors' functions that rewrite text: CHANGE, CONVERT, TRIM with options, case and quotes.

use memchr::memmem;

use crate::format::folded_lines;
use crate::memory::reserve;
use crate::value::{Text, Value, checked_length};

/// Adds `bytes` to a string that may grow far beyond its sources.
#[inline]
pub(super) fn push(out: &mut Vec<u8>, bytes: &[u8]) {
    checked_length(out.len() + bytes.len());
    reserve(out, bytes.len());
    out.extend_from_slice(bytes);
}

/// `X[n] = new`.
pub fn replace_suffix(length: i64, new: Value, text: &mut Value) {
    let edited = Value::build(|out| {
        let old = text.text();
        push(out, &old[..old.len().saturating_sub(length.max(0) as usize)]);
        push(out, &new.text());
    });
    *text = edited;
}

/// CHANGE: replaces `count` occurrences, or all if that is below 1, from occurrence `first` on.
pub fn change(text: &Value, old: Text<'_>, new: Text<'_>, count: i64, first: i64) -> Value {
    let count = if count < 1 { usize::MAX } else { count as usize };
    let (bytes, skip) = (text.text(), first.max(1) as usize - 1);
    let changed = match *old {
        [] => None,
        [byte] => splice(&bytes, memchr::memchr_iter(byte, &bytes).skip(skip).take(count), 1, &new),
        _ => {
            let starts = memmem::find_iter(&bytes, &*old).skip(skip).take(count);
            splice(&bytes, starts, old.len(), &new)
        }
    };
    changed.unwrap_or_else(|| text.clone())
}

/// Puts `new` in place of the `length` bytes at each of `starts`, if there are any.
fn splice(
    text: &[u8],
    mut starts: impl Iterator<Item = usize>,
    length: usize,
    new: &[u8],
) -> Option<Value> {
    let first = starts.next()?;
    Some(Value::build(|out| {
        let mut copied = 0;
        for start in std::iter::once(first).chain(starts) {
            push(out, &text[copied..start]);
            push(out, new);
            copied = start + length;
        }
        push(out, &text[copied..]);
    }))
}

/// EREPLACE: as CHANGE, but a null `old` is found at the front.
pub fn replace_text(text: &Value, old: Text<'_>, new: Text<'_>, count: i64, first: i64) -> Value {
    if old.is_empty() {
        return Value::build(|out| [&*new, &*text.text()].iter().for_each(|part| push(out, part)));
    }
    change(text, old, new, count, first)
}

/// CONVERT: each byte of `from` becomes the byte of `to` in the same place, or goes if there is none.
pub fn convert(from: Text<'_>, to: Text<'_>, text: Text<'_>) -> Value {
    if let (&[from], &[to]) = (&*from, &*to) {
        return mapped(&text, |byte| if byte == from { to } else { byte });
    }
    let mut table: [Option<u8>; 256] = std::array::from_fn(|byte| Some(byte as u8));
    // Backwards, so that the first mention of a byte wins.
    for (at, &byte) in from.iter().enumerate().rev() {
        table[usize::from(byte)] = to.get(at).copied();
    }
    Value::build(|out| {
        reserve(out, text.len());
        out.extend(text.iter().filter_map(|&byte| table[usize::from(byte)]));
    })
}

#[inline]
pub(super) fn mapped(text: &[u8], map: impl Fn(u8) -> u8) -> Value {
    Value::build(|out| {
        reserve(out, text.len());
        out.extend(text.iter().map(|&byte| map(byte)));
    })
}

pub fn upper_case(text: Text<'_>) -> Value {
    mapped(&text, |byte| byte.to_ascii_uppercase())
}

pub fn lower_case(text: Text<'_>) -> Value {
    mapped(&text, |byte| byte.to_ascii_lowercase())
}

/// TRIM with a character and an option letter. An unknown letter means R.
pub fn trim(text: Text<'_>, character: Text<'_>, option: Text<'_>) -> Value {
    let option = option.first().map_or(b'R', u8::to_ascii_uppercase);
    let character = character.first().copied().unwrap_or(b' ');
    let unwanted = match option {
        b'D' | b'E' | b'F' => [b' ', b'\t'],
        _ => [character; 2],
    };
    let is_kept = |byte: &u8| !unwanted.contains(byte);
    let Some(start) = text.iter().position(is_kept) else { return Value::NULL };
    let end = text.iter().rposition(is_kept).map_or(start, |last| last + 1);
    let inner = &text[start..end];
    match option {
        b'L' | b'F' => Value::from(&text[start..]),
        b'T' | b'E' => Value::from(&text[..end]),
        b'B' => Value::from(inner),
        b'A' => Value::build(|out| out.extend(inner.iter().copied().filter(is_kept))),
        _ => Value::build(|out| {
            out.push(inner[0]);
            let kept = inner.windows(2).filter(|pair| pair.iter().any(is_kept));
            out.extend(kept.map(|pair| pair[1]));
        }),
    }
}

/// FOLD: breaks text into lines of at most `width` bytes, at blanks where it can.
pub fn fold(text: Text<'_>, width: i64, delimiter: Text<'_>) -> Value {
    Value::build(|out| {
        let Some(width) = usize::try_from(width).ok().filter(|&width| width > 0) else { return };
        let attributes = text.split(|&byte| byte == crate::dynarray::ATTRIBUTE_MARK);
        for (count, line) in attributes.flat_map(|part| folded_lines(part, width)).enumerate() {
            push(out, if count > 0 { &delimiter } else { b"" });
            push(out, line);
        }
    })
}

/// SOUNDEX: the first letter, and three digits for the consonants that follow.
pub fn soundex(text: Text<'_>) -> Value {
    // A vowel (0) parts two consonants of one sound; H and W (-) do not.
    const SOUNDS: &[u8; 26] = b"0123012-02245501262301-202";
    let sound = |letter: u8| SOUNDS[usize::from(letter - b'A')];
    let mut letters = text.iter().map(u8::to_ascii_uppercase).filter(u8::is_ascii_uppercase);
    let Some(first) = letters.next() else { return Value::NULL };
    let mut code = [first, b'0', b'0', b'0'];
    let mut previous = sound(first);
    let sounds = letters.map(sound).filter(|&sound| sound != b'-');
    let heard = sounds.filter(|&sound| std::mem::replace(&mut previous, sound) != sound);
    code[1..].iter_mut().zip(heard.filter(|&sound| sound != b'0')).for_each(|(to, it)| *to = it);
    Value::from(&code[..])
}

/// COMPARE: -1, 0 or 1, by bytes from the left, or with R after padding the shorter on the left.
pub fn compare_text(a: Text<'_>, b: Text<'_>, justification: Text<'_>) -> i64 {
    let is_right = matches!(justification.first(), Some(b'R' | b'r'));
    let width = if is_right { a.len().max(b.len()) } else { 0 };
    let padding = |text: &[u8]| std::iter::repeat_n(&b' ', width.saturating_sub(text.len()));
    padding(&a).chain(&*a).cmp(padding(&b).chain(&*b)) as i64
}
