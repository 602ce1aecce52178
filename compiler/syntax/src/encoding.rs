//! Turns source as editors, tapes and other systems save it into lines of bytes.

use std::ops::Range;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::diagnostic::Diagnostic;
use crate::source::{BYTE_ORDER_MARK, Span};
use crate::token::{Kind, Text};

const ATTRIBUTE_MARK: u8 = 0xFE;
/// The characters that the marks become when they are taken for Latin-1.
const MARKS: std::ops::RangeInclusive<char> = '\u{FB}'..='\u{FF}';

/// The same source with no byte order mark or padding, in UTF-8 if it was in UTF-16, and with a
/// line feed wherever a carriage return or an attribute mark ended a line. All other bytes stay.
pub fn decode(mut bytes: Vec<u8>) -> Vec<u8> {
    // UTF-32 is left for the reader to refuse by name.
    if matches!(bytes[..], [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return bytes;
    }
    if let Some(encoding) = wide_encoding(&bytes) {
        // A tool that knows only bytes may have added a line feed or a Ctrl-Z.
        let (text, _, is_damaged) = encoding.decode(&bytes[..bytes.len() & !1]);
        if is_damaged {
            return bytes;
        }
        bytes = text.into_owned().into_bytes();
    }
    while bytes.starts_with(BYTE_ORDER_MARK) {
        bytes.drain(..BYTE_ORDER_MARK.len());
    }
    if memchr::memchr(b'\n', &bytes).is_some() || bytes.last() != Some(&0) {
        while bytes.pop_if(|last| matches!(last, 0 | 0x1A)).is_some() {}
    }
    end_lines_at_returns(&mut bytes);
    end_lines_at_marks(bytes)
}

/// UTF-16 shows by its byte order mark, or by a NUL in most pairs of bytes.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(512);
    let is_mostly = |high: usize| {
        2 * pairs().filter(|pair| pair[high] == 0 && pair[1 - high] != 0).count() > pairs().count()
    };
    match bytes {
        [0xFF, 0xFE, ..] => Some(UTF_16LE),
        [0xFE, 0xFF, ..] => Some(UTF_16BE),
        _ if is_mostly(1) => Some(UTF_16LE),
        _ if is_mostly(0) => Some(UTF_16BE),
        _ => None,
    }
}

/// Among lines that mostly end in line feeds, a carriage return within a string is data.
fn end_lines_at_returns(bytes: &mut [u8]) {
    let is_lone = |&at: &usize| bytes[at..].iter().take(3).find(|&&it| it != b'\r') != Some(&b'\n');
    let mut lone: Vec<usize> = memchr::memchr_iter(b'\r', bytes).filter(is_lone).collect();
    if !lone.is_empty() && lone.len() <= memchr::memchr_iter(b'\n', bytes).count() {
        let strings = strings(bytes);
        lone.retain(|at| {
            let next = strings.partition_point(|string| string.end <= *at);
            strings.get(next).is_none_or(|string| !string.contains(at))
        });
    }
    lone.into_iter().for_each(|at| bytes[at] = b'\n');
}

/// An item copied whole out of a Pick file is one line, with marks outside its strings.
fn end_lines_at_marks(mut bytes: Vec<u8>) -> Vec<u8> {
    if memchr::memchr(b'\n', bytes.trim_ascii_end()).is_some() || bytes.is_ascii() {
        return bytes;
    }
    let spelled = str::from_utf8(&bytes).ok();
    let mark = if spelled.is_some() { "\u{FE}".as_bytes() } else { &[ATTRIBUTE_MARK] };
    let count = |text: &[u8]| memchr::memmem::find_iter(text, mark).count();
    let quoted: usize = strings(&bytes).into_iter().map(|string| count(&bytes[string])).sum();
    if count(&bytes) == quoted {
        return bytes;
    }
    if let Some(text) = spelled {
        return text.replace('\u{FE}', "\n").into_bytes();
    }
    bytes.iter_mut().filter(|byte| **byte == ATTRIBUTE_MARK).for_each(|byte| *byte = b'\n');
    bytes
}

/// Where the strings are, apart from those on lines of comment.
fn strings(bytes: &[u8]) -> Vec<Range<usize>> {
    let text = Text { bytes, start: 0 };
    let mut found = Vec::new();
    let mut start = 0;
    for line in bytes.split(|&byte| byte == b'\n') {
        let span = Span { start, end: start + line.len() as u32 };
        start = span.end + 1;
        if !matches!(line.trim_ascii_start(), [b'*' | b'!', ..]) {
            let strings = text.tokens(span).filter(|token| token.kind == Kind::Text);
            found.extend(strings.map(|it| it.span.start as usize..it.span.end as usize));
        }
    }
    found
}

/// Restores marks that were saved as the UTF-8 letters `þ`, `ý` and `ü`. Strings with any other
/// character beyond ASCII show that these are letters too. Otherwise it is a guess, so there is a
/// warning, whose span counts from the start of the item. Letters that are not UTF-8 draw one too.
pub fn settle_marks_and_letters(bytes: &mut Vec<u8>) -> Option<Diagnostic> {
    let Ok(text) = str::from_utf8(bytes) else { return code_page_in_strings(bytes) };
    memchr::memchr2(0xBD, 0xBE, bytes)?;
    let mut candidates = Vec::new();
    for string in strings(bytes) {
        for (at, character) in text[string.clone()].char_indices() {
            match character {
                '\u{FD}' | '\u{FE}' => candidates.push(string.start + at),
                _ if character.is_ascii() || MARKS.contains(&character) => {}
                _ => return None,
            }
        }
    }
    let is_in_word = |&at: &usize| {
        let (before, after) = (bytes[at - 1], bytes[at + 2]);
        after.is_ascii_lowercase() || before.is_ascii_lowercase() && !after.is_ascii_alphanumeric()
    };
    let first = *candidates.first()?;
    let (message, start, length) = if candidates.iter().all(is_in_word) {
        ("this character is taken as a letter, though it may be a mark saved as UTF-8", first, 2)
    } else {
        let (mut restored, mut start) = (Vec::with_capacity(bytes.len()), 0);
        for (at, character) in text.char_indices() {
            start = if at == first { restored.len() } else { start };
            match MARKS.contains(&character) {
                true => restored.push(character as u8),
                false => restored.extend(&bytes[at..at + character.len_utf8()]),
            }
        }
        *bytes = restored;
        ("the characters like this one are taken as marks that were saved as UTF-8", start, 1)
    };
    let span = Span { start: start as u32, end: (start + length) as u32 };
    let warning = Diagnostic::warning("marks-as-utf8", span, message);
    Some(warning.with_hint("to leave no doubt, write @AM, @VM and @SM for marks"))
}

/// Warns of the first string with a letter of a code page such as Latin-1. Its bytes stay, as they
/// may be meant for an old terminal or to match old data.
fn code_page_in_strings(bytes: &[u8]) -> Option<Diagnostic> {
    let start = strings(bytes).into_iter().find_map(|string| {
        let text = &bytes[string.clone()];
        let has_marks = text.iter().any(|&byte| byte >= 0xFD);
        // Latin-1 has `û` and `ü` where Pick has its two lowest marks.
        let is_letter = |&at: &usize| {
            text[at] < 0xFB || !has_marks && text.get(at + 1).is_some_and(u8::is_ascii_lowercase)
        };
        let mut end = 0;
        let mut strays = text.utf8_chunks().flat_map(|chunk| {
            end += chunk.valid().len() + chunk.invalid().len();
            end - chunk.invalid().len()..end
        });
        Some(string.start + strays.find(is_letter)?)
    })?;
    let span = Span { start: start as u32, end: start as u32 + 1 };
    let message = format!(
        "the byte {} in this string is not UTF-8, and is kept as it is; the source may be in Latin-1",
        bytes[start]
    );
    let hint = "save the source as UTF-8, or write CHAR(n) if the byte is meant";
    Some(Diagnostic::warning("not-utf8", span, message).with_hint(hint))
}
