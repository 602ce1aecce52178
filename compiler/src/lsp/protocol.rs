//! Positions, URIs and the parameters of messages, as the protocol spells them.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};
use serde::{Deserialize, Serialize};
use sma_syntax::source::{SourceFile, Span};

/// The kind of synchronisation in which each change brings the whole text.
pub const WHOLE_TEXT: u8 = 1;

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// Both count from 0.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Position {
    pub line: u32,
    pub character: u32,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Range {
    pub start: Position,
    pub end: Position,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Location {
    pub uri: String,
    pub range: Range,
}

#[derive(Deserialize)]
pub struct Document {
    pub uri: String,
    pub version: Option<i64>,
    pub text: Option<String>,
}

/// The parameters of any request about a file.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Query {
    pub text_document: Document,
    pub position: Option<Position>,
    #[serde(default)]
    pub context: serde_json::Value,
}

/// The parameters of the news that a file is opened, changed or closed.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Changed {
    pub text_document: Document,
    #[serde(default)]
    pub content_changes: Vec<Change>,
}

#[derive(Deserialize)]
pub struct Change {
    pub text: String,
}

/// What the `character` of a position counts.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Encoding {
    #[serde(rename = "utf-8")]
    Utf8,
    #[serde(rename = "utf-16")]
    Utf16,
    #[serde(rename = "utf-32")]
    Utf32,
}

/// Each character with its length in bytes. Editors take a byte that is not UTF-8 for Latin-1.
fn characters(text: &[u8]) -> impl Iterator<Item = (char, usize)> {
    text.utf8_chunks().flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|character| (character, character.len_utf8()));
        valid.chain(chunk.invalid().iter().map(|&byte| (char::from(byte), 1)))
    })
}

/// The text as an editor shows it.
pub fn shown(text: &[u8]) -> String {
    characters(text).map(|(character, _)| character).collect()
}

impl Encoding {
    pub fn width(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
            Encoding::Utf32 => 1,
        }
    }

    pub fn range(self, file: &SourceFile, span: Span) -> Range {
        let [start, end] = [span.start, span.end].map(|offset| {
            let line = file.line_of(offset);
            let (start, text) = file.line_text(line);
            let before = &text[..text.len().min(offset.saturating_sub(start) as usize)];
            let character = characters(before).map(|(it, _)| self.width(it)).sum();
            Position { line: line - 1, character }
        });
        Range { start, end }
    }

    /// A position past the end of its line means that end. None if there is no such line.
    pub fn offset(self, file: &SourceFile, position: Position) -> Option<u32> {
        let line = position.line.checked_add(1).filter(|&line| line <= file.line_count())?;
        let (start, text) = file.line_text(line);
        let mut width = 0;
        let before = characters(text).take_while(|&(character, _)| {
            width += self.width(character);
            width <= position.character
        });
        Some(start + before.map(|(_, length)| length as u32).sum::<u32>())
    }
}

/// The path in a `file:` URI.
pub fn file_path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let path = rest.strip_prefix("//").map_or(Some(rest), |it| it.find('/').map(|at| &it[at..]))?;
    Some(OsString::from_vec(percent_decode_str(path).collect()).into())
}

pub fn file_uri(path: &Path) -> String {
    format!("file://{}", percent_encode(path.as_os_str().as_encoded_bytes(), ESCAPED))
}
