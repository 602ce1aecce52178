//! Walks the lines of an item, passing over those that are blank or wholly a `*` comment.

use crate::source::Span;
use crate::token::Text;

/// Ends a text file that came from MS-DOS or CP/M.
const CONTROL_Z: u8 = 0x1A;

#[derive(Clone)]
pub struct Lines<'a> {
    rest: &'a [u8],
    offset: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let (mut rest, offset) = (text.bytes, text.start);
        while let [before @ .., CONTROL_Z | b'\r' | b'\n'] = rest {
            rest = before;
        }
        Lines { rest, offset }
    }
}

impl Iterator for Lines<'_> {
    type Item = Span;

    fn next(&mut self) -> Option<Span> {
        while !self.rest.is_empty() {
            let length = memchr::memchr(b'\n', self.rest).unwrap_or(self.rest.len());
            let (line, rest) = self.rest.split_at(length);
            let span = Span { start: self.offset, end: self.offset + length as u32 };
            self.rest = rest.get(1..).unwrap_or_default();
            self.offset = span.end + 1;
            if !matches!(line.trim_ascii_start(), [] | [b'*', ..]) {
                return Some(span);
            }
        }
        None
    }
}
