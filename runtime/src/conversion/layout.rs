//! Justifies text in the fields of a mask such as `(#3-%4)` (SMA:101 2.9, SMA:301 4.9).

use std::ops::Range;

use super::BadCode;
use super::scanner::Scanner;

/// The widest mask, counting fields and literal text. It keeps a slip from taking gigabytes.
pub(crate) const MAX_WIDTH: usize = 65_535;

/// The end of the fields that the text is placed against.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Justification {
    Left,
    Right,
}

/// The fields of a mask and the literal text between them.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    justification: Justification,
    /// What null data looks like: the literal text, and every field full of its fill character.
    blank: Vec<u8>,
    /// Where the fields lie in `blank`, from left to right. No two of them touch.
    fields: Vec<Range<usize>>,
}

impl Layout {
    /// Parses a mask, with or without its enclosing parentheses. A null mask has no layout.
    pub(super) fn parse(
        mask: &[u8],
        justification: Justification,
    ) -> Result<Option<Self>, BadCode> {
        let mut scanner = Scanner::new(without_parentheses(mask));
        if scanner.is_done() {
            return Ok(None);
        }
        let mut layout = Self { justification, blank: Vec::new(), fields: Vec::new() };
        while let Some(byte) = scanner.byte() {
            let fill = fill_character(byte);
            let width = fill.and_then(|_| scanner.count()).unwrap_or(1);
            let start = layout.blank.len();
            if width > MAX_WIDTH - start {
                return Err(BadCode::TooWide);
            }
            layout.blank.resize(start + width, fill.unwrap_or(byte));
            if fill.is_some() {
                layout.add_field(start..start + width);
            }
        }
        if layout.fields.is_empty() { Err(BadCode::NoField) } else { Ok(Some(layout)) }
    }

    fn add_field(&mut self, field: Range<usize>) {
        match self.fields.last_mut() {
            Some(last) if last.end == field.start => last.end = field.end,
            _ => self.fields.push(field),
        }
    }

    /// Replaces the text in `out[start..]` with the filled mask. What does not fit is dropped.
    pub(super) fn justify(&self, out: &mut Vec<u8>, start: usize) {
        let length = out.len() - start;
        out.extend_from_slice(&self.blank);
        let (text, filled) = out[start..].split_at_mut(length);
        let mut text = &*text;
        match self.justification {
            Justification::Left => {
                for field in &self.fields {
                    let (part, rest) = text.split_at(field.len().min(text.len()));
                    filled[field.start..field.start + part.len()].copy_from_slice(part);
                    text = rest;
                }
            }
            Justification::Right => {
                for field in self.fields.iter().rev() {
                    let (rest, part) = text.split_at(text.len().saturating_sub(field.len()));
                    filled[field.end - part.len()..field.end].copy_from_slice(part);
                    text = rest;
                }
            }
        }
        out.drain(start..start + length);
    }

    /// What the fields of `text` hold, if the mask has literal text and `text` has it all in place.
    pub(super) fn without_literals(&self, text: &[u8]) -> Option<Vec<u8>> {
        if text.len() != self.blank.len() || self.fields[0].len() == text.len() {
            return None;
        }
        let mut contents = Vec::new();
        let mut literal_start = 0;
        for field in &self.fields {
            if text[literal_start..field.start] != self.blank[literal_start..field.start] {
                return None;
            }
            contents.extend_from_slice(&text[field.clone()]);
            literal_start = field.end;
        }
        (text[literal_start..] == self.blank[literal_start..]).then_some(contents)
    }
}

fn fill_character(field_code: u8) -> Option<u8> {
    match field_code {
        b'#' => Some(b' '),
        b'*' => Some(b'*'),
        b'%' => Some(b'0'),
        _ => None,
    }
}

/// Strips parentheses that enclose the whole mask. Those of `(#3) (#4)` are literal text.
fn without_parentheses(mask: &[u8]) -> &[u8] {
    let [b'(', inside @ .., b')'] = mask else { return mask };
    let depth = inside.iter().try_fold(0_usize, |depth, byte| match byte {
        b'(' => Some(depth + 1),
        b')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    if depth.is_some() { inside } else { mask }
}
