//! Format strings that start with a width, as Prime and UniVerse write them: `10R`, `8'0'R2`, `30T`.

use crate::conversion::BadCode;
use crate::conversion::mask::MAX_WIDTH;
use crate::conversion::scanner::Scanner;
use crate::memory::reserve;
use crate::value::checked_length;

/// Parts the lines of text that is wider than its field.
const TEXT_MARK: u8 = 251;

/// A field: its width, what pads it, and the letter that says how text lies in it.
#[derive(Clone, Debug)]
pub(super) struct Width {
    width: usize,
    fill: u8,
    letter: u8,
}

impl Width {
    /// Reads a width, a fill and a letter, if the format starts with those and has no fields after.
    pub(super) fn parse(format: &[u8]) -> Option<Result<(Width, Scanner<'_>), BadCode>> {
        let mut scanner = Scanner::new(format);
        let width = scanner.count()?;
        let is_letter = |byte: &u8| b"LRTU".contains(&byte.to_ascii_uppercase());
        let (fill, letter, rest) = match *scanner.rest() {
            [open @ (b'\'' | b'"' | b'\\'), fill, close, letter, ref rest @ ..]
                if open == close =>
            {
                (fill, letter, rest)
            }
            [b'\\' | b'/', fill @ b'0'..=b'9', letter, ref rest @ ..] => (fill, letter, rest),
            [letter, ref rest @ ..] if is_letter(&letter) => (b' ', letter, rest),
            [fill, letter, ref rest @ ..] if fill != b'(' => (fill, letter, rest),
            _ => return None,
        };
        if !is_letter(&letter) || rest.iter().any(|byte| b"#*%".contains(byte)) {
            return None;
        }
        let field = Width { width, fill, letter: letter.to_ascii_uppercase() };
        Some(if width > MAX_WIDTH {
            Err(BadCode::TooWide)
        } else {
            Ok((field, Scanner::new(rest)))
        })
    }

    /// Pads the text in `out[start..]`, or breaks it into lines if it is too wide.
    pub(super) fn fit(&self, out: &mut Vec<u8>, start: usize) {
        if out.len() - start <= self.width {
            return self.pad(out, start);
        } else if self.letter == b'U' || self.width == 0 {
            return;
        }
        let text = out.split_off(start);
        let add = |line: &[u8]| {
            checked_length(out.len() + self.width);
            reserve(out, self.width + 1);
            let start = out.len();
            out.extend_from_slice(line);
            self.pad(out, start);
            out.push(TEXT_MARK);
        };
        match self.letter {
            b'T' => folded_lines(&text, self.width).for_each(add),
            _ => text.chunks(self.width).for_each(add),
        }
        out.pop();
    }

    fn pad(&self, out: &mut Vec<u8>, start: usize) {
        let missing = start + self.width - out.len();
        out.resize(start + self.width, self.fill);
        if self.letter == b'R' {
            out[start..].rotate_right(missing);
        }
    }
}

/// Lines of at most `width` bytes, which is not 0. A line ends at a blank if it can, and the blanks
/// there are dropped.
pub(crate) fn folded_lines(text: &[u8], width: usize) -> impl Iterator<Item = &[u8]> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        if text.len() <= width {
            return Some(text);
        }
        let blank = memchr::memrchr(b' ', &text[..=width]).filter(|&at| at > 0);
        let (line, after) = text.split_at(blank.unwrap_or(width));
        rest = after.iter().position(|&byte| byte != b' ').map(|at| &after[at..]);
        Some(&line[..line.iter().rposition(|&byte| byte != b' ').map_or(0, |last| last + 1)])
    })
}
