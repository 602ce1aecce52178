//! Reads and builds values as strings of bytes.

use std::fmt;
use std::ops::{Deref, Range};

use super::{Long, Short, Value, View};
use crate::fault::{Fault, fail};
use crate::memory::reserve;
use crate::number::spell;

/// The longest string, in bytes.
pub const MAX_LENGTH: usize = 1 << 30;

/// Passes on the length of a string about to be made, or ends the program if it is too long.
#[inline]
pub(crate) fn checked_length(length: usize) -> usize {
    if length > MAX_LENGTH {
        fail(Fault::StringTooLong);
    }
    length
}

/// The bytes of a value.
pub enum Text<'a> {
    /// The value is a string.
    Stored(&'a [u8]),
    /// The value is a number, and this string spells it.
    Spelled(Value),
}

impl Deref for Text<'_> {
    type Target = [u8];

    #[inline(always)]
    fn deref(&self) -> &[u8] {
        match self {
            Text::Stored(bytes) => bytes,
            Text::Spelled(spelling) => match spelling.view() {
                View::Short(bytes) => bytes,
                _ => spelling.long().map_or(&[], Long::bytes),
            },
        }
    }
}

impl Value {
    /// The bytes of this value. A handle has none, and ends the program.
    #[inline(always)]
    pub fn text(&self) -> Text<'_> {
        match self.view() {
            View::Short(bytes) => Text::Stored(bytes),
            View::Long(long) => Text::Stored(long.bytes()),
            View::Number { units, places } => Text::Spelled(spell(units, places)),
            View::Unassigned => Text::Stored(b"0"),
            View::Handle(_) => fail(Fault::HandleAsText),
        }
    }

    /// The number of bytes.
    #[inline(always)]
    pub fn length(&self) -> usize {
        match (self.short(), self.whole(), self.long()) {
            (Some(short), ..) => short.len(),
            (_, Some(whole @ 0..), _) => digit_count(whole as u64),
            (.., Some(long)) => long.len(),
            _ => self.spelled_length(),
        }
    }

    #[inline(never)]
    fn spelled_length(&self) -> usize {
        self.text().len()
    }

    /// The spelling of short text or of a number, when that is short.
    #[inline(always)]
    pub(crate) fn spelled_short(&self) -> Option<Short> {
        self.short().or_else(|| match self.view() {
            View::Number { units, places: 0 } if let Some(short) = Short::of_small(units) => {
                Some(short)
            }
            View::Number { units, places } => spell(units, places).short(),
            _ => None,
        })
    }

    /// Adds the bytes of this value to `out`.
    #[inline(always)]
    pub(crate) fn write_to(&self, out: &mut Vec<u8>) {
        match self.spelled_short() {
            Some(short) => short.write_to(out),
            None => self.write_long_to(out),
        }
    }

    #[inline(never)]
    fn write_long_to(&self, out: &mut Vec<u8>) {
        let Some(long) = self.long() else { return out.extend_from_slice(&self.text()) };
        checked_length(out.len() + long.len());
        reserve(out, long.len());
        long.write_to(out);
    }

    /// `text[range]`. Taking sixteen bytes and dropping the surplus needs no branch on the length.
    #[inline(always)]
    pub(crate) fn part_of(text: &[u8], range: Range<usize>) -> Value {
        match text[range.start..].first_chunk() {
            Some(chunk) if range.len() <= Short::CAPACITY => {
                Short::first_bytes(u128::from_le_bytes(*chunk), range.len()).into()
            }
            _ => Value::from(&text[range]),
        }
    }

    /// The string that `write` spells into an empty buffer.
    #[inline]
    pub fn build(write: impl FnOnce(&mut Vec<u8>)) -> Value {
        let built = Long::build(write);
        match Short::from_bytes(built.bytes()) {
            Some(short) => {
                Long::recycle(built);
                short.into()
            }
            None => {
                checked_length(built.len());
                Value::from_long(built)
            }
        }
    }

    /// Edits the bytes of this value in place.
    #[inline]
    pub(crate) fn edit_bytes(&mut self, edit: impl FnOnce(&mut Vec<u8>)) {
        if let Some(long) = self.long_mut() {
            long.edit_bytes(edit);
            self.settle();
        } else {
            *self = Value::build(|out| {
                self.write_to(out);
                edit(out);
            });
        }
    }

    /// After an edit, restores the rules that short text is inline and that no text is too long.
    #[inline(always)]
    pub(crate) fn settle(&mut self) {
        if self.long().is_some_and(|long| checked_length(long.len()) <= Short::CAPACITY) {
            self.shorten();
        }
    }

    #[inline(never)]
    fn shorten(&mut self) {
        let short = Value::from(&*self.text());
        *self = short;
    }
}

/// With no branch, as amounts of mixed sizes would defeat its prediction.
#[inline(always)]
fn digit_count(size: u64) -> usize {
    const POWERS: [u64; 20] = {
        let (mut powers, mut at) = ([0; 20], 1);
        while at < powers.len() {
            powers[at] = 10u64.pow(at as u32);
            at += 1;
        }
        powers
    };
    // 1233 / 4096 is close to the logarithm of 2.
    let guess = (((size | 1).ilog2() as usize + 1) * 1233) >> 12;
    guess + usize::from(size >= POWERS[guess])
}

impl From<&[u8]> for Value {
    #[inline(always)]
    fn from(bytes: &[u8]) -> Value {
        Short::from_bytes(bytes).map_or_else(|| copy_long(bytes), Value::from)
    }
}

#[inline(never)]
fn copy_long(bytes: &[u8]) -> Value {
    Value::from_long(Long::build(|out| out.extend_from_slice(bytes)))
}

/// The start of the value, quoted, for a message.
impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 40;
        if let View::Handle(_) = self.view() {
            return out.write_str("a handle");
        }
        let text = self.text();
        let ellipsis = if text.len() > SHOWN { "..." } else { "" };
        write!(out, "\"{}{ellipsis}\"", text[..text.len().min(SHOWN)].escape_ascii())
    }
}
