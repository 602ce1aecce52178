//! The input and output buffers, and the parameters in them (SMA:501 3.4 to 3.7).
//!
//! A buffer is plain text, since A and D can count its characters. A parameter is a run without
//! blanks, or a string in quotes.

use std::ops::{Index, IndexMut, Range};

use super::statement::{Selection, Side, Start};
use crate::messages::Message;
use crate::tcl::Outcome;

/// The longest that a PROC may make a buffer.
const MAX_LENGTH: usize = 1 << 20;

/// Stands for a missing parameter.
const PLACEHOLDER: &[u8] = b"\\";

/// What the `<` of an H becomes on the stack. A `<` that A moves there is only data.
const END_OF_REPLY: u8 = b'\n';

fn is_blank(byte: u8) -> bool {
    byte == b' ' || byte == END_OF_REPLY
}

fn check_length(length: usize) -> Outcome {
    if length > MAX_LENGTH {
        return Err(Message::new("PROC.FULL").with(MAX_LENGTH.to_string()).into());
    }
    Ok(())
}

/// The length of the parameter that starts `text`, with any quotes.
pub(super) fn parameter_length(text: &[u8]) -> usize {
    if let [quote @ (b'"' | b'\''), rest @ ..] = text
        && let Some(length) = memchr::memchr(*quote, rest)
    {
        return length + 2;
    }
    text.iter().take_while(|&&byte| !is_blank(byte)).count()
}

/// A parameter without its quotes.
pub(super) fn unquoted(parameter: &[u8]) -> &[u8] {
    match parameter {
        [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] => inside,
        _ => parameter,
    }
}

/// The first parameter at or after `from`; if there is none, the end of the text.
fn parameter_from(text: &[u8], from: usize) -> Range<usize> {
    let start = from + text[from..].iter().take_while(|&&byte| is_blank(byte)).count();
    start..start + parameter_length(&text[start..])
}

fn parameters(text: &[u8]) -> impl Iterator<Item = Range<usize>> {
    std::iter::successors(Some(parameter_from(text, 0)), |last| {
        Some(parameter_from(text, last.end))
    })
    .take_while(|parameter| !parameter.is_empty())
}

/// Where the quoted string that ends `text` starts, if there is one within the last reply.
fn opening_quote(text: &[u8]) -> Option<usize> {
    let [before @ .., quote @ (b'"' | b'\'')] = text else { return None };
    let start = memchr::memrchr(END_OF_REPLY, before).map_or(0, |at| at + 1);
    let is_open = memchr::memchr_iter(*quote, &before[start..]).count() % 2 == 1;
    memchr::memrchr(*quote, before).filter(|_| is_open)
}

/// A primary and a secondary buffer, of which one is active.
#[derive(Debug, Default)]
pub(super) struct Pair<T> {
    pub primary: T,
    pub secondary: T,
    pub active: Side,
}

impl<T> Pair<T> {
    pub fn current(&mut self) -> &mut T {
        let side = self.active;
        &mut self[side]
    }

    /// Makes a buffer the active one.
    pub fn select(&mut self, side: Side) -> &mut T {
        self.active = side;
        self.current()
    }
}

impl<T> Index<Side> for Pair<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        if side == Side::Primary { &self.primary } else { &self.secondary }
    }
}

impl<T> IndexMut<Side> for Pair<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        if side == Side::Primary { &mut self.primary } else { &mut self.secondary }
    }
}

/// An input buffer. The current parameter is the first at or after the pointer.
#[derive(Debug, Default)]
pub(super) struct Input {
    text: Vec<u8>,
    /// Never past the end of the text.
    pointer: usize,
}

impl Input {
    pub fn new(text: Vec<u8>) -> Input {
        Input { text, pointer: 0 }
    }

    pub fn into_text(self) -> Vec<u8> {
        self.text
    }

    fn current(&self) -> Range<usize> {
        parameter_from(&self.text, self.pointer)
    }

    fn locate(&self, what: Selection) -> Range<usize> {
        let end = self.text.len();
        let start = match what.start {
            Start::Pointer => self.current().start,
            Start::Parameter(number) => {
                parameters(&self.text).nth(number.saturating_sub(1)).map_or(end, |it| it.start)
            }
            Start::Column(number) => number.saturating_sub(1).min(end),
        };
        let length = what.length.unwrap_or_else(|| parameter_length(&self.text[start..]));
        start..start + length.min(end - start)
    }

    /// The characters as they are, for D.
    pub fn characters(&self, what: Selection) -> &[u8] {
        &self.text[self.locate(what)]
    }

    /// As [`Self::characters`], but null where the selection starts at a missing parameter.
    fn present(&self, what: Selection) -> &[u8] {
        Some(self.characters(what))
            .filter(|text| text.trim_ascii() != PLACEHOLDER)
            .unwrap_or_default()
    }

    /// What a test or a jump sees: a whole parameter has no quotes, and a missing one is null.
    pub fn value(&self, what: Selection) -> &[u8] {
        if what.length.is_none() { unquoted(self.present(what)) } else { self.present(what) }
    }

    /// Takes characters for A, and leaves the pointer after them.
    pub fn take(&mut self, what: Selection) -> Vec<u8> {
        let text = self.present(what).to_vec();
        self.pointer = self.locate(what).end;
        text
    }

    pub fn rewind(&mut self) {
        self.pointer = 0;
    }

    pub fn forward(&mut self) {
        self.pointer = self.current().end;
    }

    pub fn back(&mut self) {
        let earlier = parameters(&self.text).take_while(|it| it.start < self.pointer);
        self.pointer = earlier.last().map_or(0, |it| it.start);
    }

    /// Points at parameter `number`, adding placeholders for any that are missing before it.
    pub fn seek(&mut self, number: usize) -> Outcome {
        let missing = number.saturating_sub(1).saturating_sub(parameters(&self.text).count());
        for _ in 0..missing {
            self.pointer = self.text.len();
            self.replace(PLACEHOLDER)?;
        }
        self.pointer =
            self.locate(Selection { start: Start::Parameter(number), length: None }).start;
        Ok(())
    }

    /// Drops all but the first `count` parameters, and points after them.
    pub fn keep(&mut self, count: usize) {
        let end = parameters(&self.text).take(count).last().map_or(0, |it| it.end);
        self.text.truncate(end);
        self.pointer = end;
    }

    /// Replaces the current parameter, or adds one at the end, and points at it. Null leaves a
    /// placeholder, so that the later parameters keep their numbers.
    pub fn replace(&mut self, text: &[u8]) -> Outcome {
        let old = self.current();
        let text = if text.iter().all(|&byte| is_blank(byte)) { PLACEHOLDER } else { text };
        let gap = |neighbour: Option<&u8>| neighbour.filter(|&&it| !is_blank(it)).map(|_| b' ');
        let before = gap(self.text.last().filter(|_| old.is_empty()));
        let after = gap(self.text.get(old.end));
        let new = [before.as_slice(), text, after.as_slice()].concat();
        check_length(self.text.len() - old.len() + new.len())?;
        self.pointer = old.start + before.as_slice().len();
        self.text.splice(old, new);
        Ok(())
    }

    /// Adds to the current parameter if it is an integer. Leading zeros keep its width.
    pub fn add(&mut self, amount: i128) -> Outcome {
        let old = &self.text[self.current()];
        let number = str::from_utf8(old).ok().and_then(|digits| digits.parse::<i128>().ok());
        let Some(sum) = number.and_then(|number| number.checked_add(amount)) else { return Ok(()) };
        let (sign, digits) = (if sum < 0 { "-" } else { "" }, sum.unsigned_abs().to_string());
        let zeros = "0".repeat(old.len().saturating_sub(sign.len() + digits.len()));
        self.replace([sign, &zeros, &digits].concat().as_bytes())
    }
}

/// An output buffer. Its pointer is always at its end.
#[derive(Debug, Default)]
pub(super) struct Output(Vec<u8>);

impl Output {
    pub fn text(&self) -> &[u8] {
        &self.0
    }

    pub fn push(&mut self, text: &[u8]) -> Outcome {
        check_length(self.0.len() + text.len())?;
        self.0.extend(text);
        Ok(())
    }

    /// Adds the text of an H to the stack: `<` ends a reply, and `<<` at the end continues it.
    pub fn push_replies(&mut self, text: &[u8]) -> Outcome {
        let text = text.strip_suffix(b"<<").unwrap_or(text);
        let ended = |&byte| if byte == b'<' { END_OF_REPLY } else { byte };
        self.push(&text.iter().map(ended).collect::<Vec<_>>())
    }

    /// Adds a parameter to the command. Each part between semicolons is surrounded on its own.
    pub fn push_parameter(&mut self, parameter: &[u8], surround: Option<u8>) -> Outcome {
        let inside = unquoted(parameter);
        if inside.len() == parameter.len() {
            let mut parts = parameter.split(|&byte| byte == b';');
            return parts.try_for_each(|part| self.push_surrounded(part, surround));
        }
        let is_requoted = surround.is_some_and(|byte| byte != b'\\');
        self.push_surrounded(if is_requoted { inside } else { parameter }, surround)
    }

    pub fn push_surrounded(&mut self, text: &[u8], surround: Option<u8>) -> Outcome {
        match surround {
            Some(b'\\') => self.push(text),
            Some(byte) => self.push(&[&[byte], text, &[byte]].concat()),
            None if self.0.last().is_none_or(|&last| last == b' ') => {
                self.push(&[text, b" "].concat())
            }
            None => self.push(&[b" ", text, b" "].concat()),
        }
    }

    /// Drops the last parameter. A sends a quoted one with no blank before it.
    pub fn back(&mut self) {
        let last = parameters(&self.0).last().unwrap_or_default();
        self.0.truncate(opening_quote(&self.0[..last.end]).unwrap_or(last.start));
    }

    /// Parameter `number`, or else the last, without its quotes.
    pub fn parameter(&self, number: Option<usize>) -> &[u8] {
        let found = match number {
            Some(number) => parameters(&self.0).nth(number.saturating_sub(1)),
            None => parameters(&self.0).last(),
        };
        unquoted(&self.0[found.unwrap_or_default()])
    }

    /// The replies on the stack. The last needs no terminator.
    pub fn replies(&self) -> impl Iterator<Item = &[u8]> {
        let replies = self.0.split_inclusive(|&byte| byte == END_OF_REPLY);
        replies.map(|reply| reply.strip_suffix(&[END_OF_REPLY]).unwrap_or(reply))
    }
}
