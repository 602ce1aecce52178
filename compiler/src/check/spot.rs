//! Places in source that outlast the source, for warnings that need the whole application.

use std::path::PathBuf;

use sma_syntax::source::{SourceMap, Span};

use super::warnings::{Comments, Rule};
use crate::ir::Line;

/// Of a longer line, only so much after the place itself is kept.
const KEPT_BYTES: usize = 200;
/// A word is looked for only so far into a line, so that the cost of a place is bounded.
const SEARCHED_BYTES: usize = 1000;

/// The span of `word` on a line of the IR, or else of all that is written on that line.
pub fn span_of(sources: &SourceMap, mut line: Line, word: &str) -> Span {
    let mut files = sources.files();
    while let [first, rest @ ..] = files
        && !rest.is_empty()
        && line > first.line_count()
    {
        (line, files) = (line - first.line_count(), rest);
    }
    let (start, text) = files[0].line_text(line.clamp(1, files[0].line_count()));
    let text = &text[..text.len().min(SEARCHED_BYTES)];
    let is_in_name = |at: Option<usize>| {
        let byte = at.and_then(|at| text.get(at));
        byte.is_some_and(|byte| byte.is_ascii_alphanumeric() || b"._$".contains(byte))
    };
    let is_word = |(at, found): &(usize, &[u8])| {
        found.eq_ignore_ascii_case(word.as_bytes())
            && !is_in_name(at.checked_sub(1))
            && !is_in_name(Some(at + word.len()))
    };
    let is_quoted = |at: usize| {
        let open = text[..at].iter().fold(None, |open, byte| match open {
            None if b"\"'\\".contains(byte) => Some(byte),
            _ => open.filter(|quote| *quote != byte),
        });
        open.is_some()
    };
    let mut words = text.windows(word.len().max(1)).enumerate().filter(is_word);
    let (from, to) = match words.find(|(at, _)| !is_quoted(*at)) {
        Some((at, _)) => (at, at + word.len()),
        None => (text.len() - text.trim_ascii_start().len(), text.trim_ascii_end().len()),
    };
    Span { start: start + from as u32, end: start + to.max(from) as u32 }
}

/// A place, with its line of source.
#[derive(Clone, Debug)]
pub struct Spot {
    pub path: PathBuf,
    pub line: u32,
    text: Vec<u8>,
    /// Offsets in `text`.
    span: Span,
    /// What comments say of warnings here.
    pub rules: Vec<Rule>,
}

impl Spot {
    pub fn new(span: Span, sources: &SourceMap, comments: &Comments) -> Spot {
        let file = sources.file_of(span.start);
        let line = file.line_of(span.start);
        let (line_start, text) = file.line_text(line);
        let text =
            &text[..text.len().min(span.start.saturating_sub(line_start) as usize + KEPT_BYTES)];
        let [start, end] =
            [span.start, span.end].map(|it| it.saturating_sub(line_start).min(text.len() as u32));
        let rules = comments.at(span.start, sources);
        Spot {
            path: file.path.clone(),
            line,
            text: text.to_vec(),
            span: Span { start, end },
            rules,
        }
    }

    /// Adds to `sources` an item that is blank but for this line, and gives the place in it.
    pub fn enter(&self, sources: &mut SourceMap) -> Span {
        let text = [&vec![b'\n'; self.line as usize - 1], &self.text[..]].concat();
        let start = sources.add(self.path.clone(), text, None).line_start(self.line);
        Span { start: start + self.span.start, end: start + self.span.end }
    }
}
