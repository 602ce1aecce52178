//! Names that stand for text: `EQU name LIT "text"` and `$DEFINE name text`.
//!
//! A macro may hold any part of a statement, so it must be replaced before its line is cut into
//! clauses. A program that uses one is therefore read twice: first to note the replacements, and
//! then with them made. Lines keep their numbers, and a diagnostic shows the line as replaced.

use std::collections::HashMap;

use crate::diagnostic::Diagnostic;
use crate::keyword::Keyword;
use crate::limits::{MAX_MACRO_BYTES, MAX_SOURCE_BYTES};
use crate::source::Span;
use crate::token::{Kind, Text, Token};

#[derive(Default)]
pub struct Macros {
    /// The text of each name; None for one that is defined only for `$IFDEF`.
    defined: HashMap<Vec<u8>, Option<Vec<u8>>>,
    /// What to put in place of each use.
    replacements: Vec<(Span, Vec<u8>)>,
    bytes_added: usize,
}

impl Macros {
    pub fn define(&mut self, name: &str, text: Option<Vec<u8>>) {
        self.defined.insert(name.into(), text);
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.retain(|known, _| !known.eq_ignore_ascii_case(name.as_bytes()));
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.keys().any(|known| known.eq_ignore_ascii_case(name.as_bytes()))
    }

    pub fn are_used(&self) -> bool {
        !self.replacements.is_empty()
    }

    /// Notes the uses among the tokens of a clause.
    pub fn note_uses(
        &mut self,
        tokens: &[Token],
        text: Text,
        folds: bool,
    ) -> Result<(), Diagnostic> {
        if self.defined.is_empty() {
            return Ok(());
        }
        for (position, token) in tokens.iter().enumerate() {
            let is_word = matches!(
                token.kind,
                Kind::Name | Kind::Target | Kind::Keyword(_) | Kind::Verb(_) | Kind::ItemName
            );
            let next = tokens.get(position + 1).and_then(|next| next.keyword());
            let is_being_defined = next == Some(Keyword::Lit);
            let word = text.at(token.span);
            if !is_word || is_being_defined || self.find(word, folds).is_none() {
                continue;
            }
            let (mut replacement, mut budget) = (Vec::new(), MAX_MACRO_BYTES);
            let fits = self.expand(word, folds, &mut Vec::new(), &mut replacement, &mut budget);
            self.bytes_added += MAX_MACRO_BYTES - budget;
            if fits.is_none() || self.bytes_added > MAX_SOURCE_BYTES {
                let name = text.quote(token.span);
                let message = match fits {
                    None => format!("the macro {name} grows past {} KiB", MAX_MACRO_BYTES >> 10),
                    _ => format!("{name} takes the macros past {} MiB", MAX_SOURCE_BYTES >> 20),
                };
                let error = Diagnostic::error("macro-too-large", token.span, message);
                return Err(error.with_hint("look for macros that each use the next repeatedly"));
            }
            self.replacements.push((token.span, replacement));
        }
        Ok(())
    }

    fn find(&self, word: &[u8], folds: bool) -> Option<&[u8]> {
        let found = self.defined.get(word);
        found.or_else(|| self.defined.get(&word.to_ascii_uppercase()).filter(|_| folds))?.as_deref()
    }

    /// Writes out `bytes` with its macros replaced, but for those `open` around it. None once
    /// `budget` bytes have been read.
    fn expand<'a>(
        &'a self,
        bytes: &'a [u8],
        folds: bool,
        open: &mut Vec<&'a [u8]>,
        output: &mut Vec<u8>,
        budget: &mut usize,
    ) -> Option<()> {
        *budget = budget.checked_sub(bytes.len() + open.len())?;
        let text = Text { bytes, start: 0 };
        let mut copied = 0;
        for token in text.tokens(Span { start: 0, end: bytes.len() as u32 }) {
            let word = text.at(token.span);
            if let Some(inner) = self.find(word, folds).filter(|_| !open.contains(&word)) {
                output.extend(&bytes[copied..token.span.start as usize]);
                copied = token.span.end as usize;
                open.push(word);
                self.expand(inner, folds, open, output, budget)?;
                open.pop();
            }
        }
        output.extend(&bytes[copied..]);
        Some(())
    }

    /// The bytes of an item that was read at offset `start`, with the replacements made.
    pub fn replace_in(&mut self, bytes: &[u8], start: u32) -> Vec<u8> {
        if !self.replacements.is_sorted_by_key(|(span, _)| span.start) {
            self.replacements.sort_by_key(|(span, _)| span.start);
        }
        let first = self.replacements.partition_point(|(span, _)| span.start < start);
        let (mut output, mut copied) = (Vec::with_capacity(bytes.len()), 0);
        for (span, replacement) in &self.replacements[first..] {
            let Some(before) = bytes.get(copied..(span.start - start) as usize) else { break };
            output.extend(before.iter().chain(replacement));
            copied = (span.end - start) as usize;
        }
        output.extend(&bytes[copied..]);
        output
    }
}
