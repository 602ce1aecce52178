//! Collects what the parser finds besides the tree, keeping to one error a line.

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::extension::Extension;
use crate::limits::MAX_ERRORS;
use crate::source::{SourceMap, Span};
use crate::vendor::{self, Feature};

#[derive(Default)]
pub struct Report {
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    pub extensions: Vec<(Extension, Span)>,
    /// Set once a limit is passed; nothing more is read or reported.
    pub gave_up: bool,
    /// Set once it is known that the program will be read again, with its macros replaced.
    pub is_rehearsal: bool,
    /// The offsets at which the lines with an error start.
    bad_lines: HashSet<u32>,
    errors: usize,
    features: Vec<&'static Feature>,
}

impl Report {
    pub fn extension(&mut self, extension: Extension, span: Span) {
        self.extensions.push((extension, span));
    }

    pub fn warning(&mut self, warning: Diagnostic) {
        self.diagnostics.push(warning);
    }

    /// Reports an error unless its line has one, of which it is probably a consequence.
    pub fn error(&mut self, error: Diagnostic) {
        if self.gave_up || self.is_rehearsal || !self.bad_lines.insert(self.line_start(error.span))
        {
            return;
        }
        self.errors += 1;
        if self.errors <= MAX_ERRORS {
            return self.diagnostics.push(error);
        }
        let message = format!("gave up after {MAX_ERRORS} errors");
        self.give_up(
            Diagnostic::error("too-many-errors", error.span, message)
                .with_hint("nothing from here on was checked; is this a BASIC program?"),
        );
    }

    /// Reports a vendor's feature, once. The line draws no other error.
    pub fn foreign(&mut self, feature: &'static Feature, span: Span) {
        self.bad_lines.insert(self.line_start(span));
        if !self.features.contains(&feature) {
            self.features.push(feature);
            self.diagnostics.push(feature.error(span));
        }
    }

    /// Drops the complaints about blocks, if a feature that has blocks of its own explains them.
    pub fn excuse_foreign_blocks(&mut self) {
        if [&vendor::EXCEPTIONS, &vendor::SCOPES].iter().any(|it| self.features.contains(it)) {
            let codes = ["outside-block", "unclosed-block", "misplaced-branch", "early-end"];
            self.diagnostics.retain(|it| !codes.contains(&it.code));
        }
    }

    pub fn give_up(&mut self, error: Diagnostic) {
        if !self.gave_up {
            self.diagnostics.push(error);
            self.gave_up = true;
        }
    }

    pub fn has_errors(&self) -> bool {
        self.gave_up || !self.bad_lines.is_empty()
    }

    pub fn has_error_on_line_of(&self, span: Span) -> bool {
        self.has_errors() && self.bad_lines.contains(&self.line_start(span))
    }

    fn line_start(&self, span: Span) -> u32 {
        let file = self.sources.file_of(span.start);
        file.line_start(file.line_of(span.start))
    }
}
