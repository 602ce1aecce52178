//! Writes diagnostics for people, and as JSON or SARIF for tools.

mod sarif;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

pub use sarif::sarif;
use serde::{Serialize, Serializer};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::{SourceMap, Span};

use crate::survey::Skip;

/// How to write diagnostics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With the source and a caret, on standard error
    #[default]
    Human,
    /// One JSON array, on standard output
    Json,
    /// A SARIF 2.1.0 log, on standard output
    Sarif,
}

/// How a finding is worded for people.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Not at all, as it is for a tool.
    None,
    Plain,
    Coloured,
}

impl Style {
    /// What suits standard error.
    pub fn for_people() -> Style {
        let has_colour = io::stderr().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
        if has_colour { Style::Coloured } else { Style::Plain }
    }
}

/// A diagnostic with its places spelled out. This is the JSON format.
#[derive(Serialize)]
pub struct Finding {
    severity: &'static str,
    pub code: &'static str,
    pub message: String,
    #[serde(flatten)]
    pub place: Place,
    pub hint: Option<String>,
    pub related: Vec<Note>,
    /// Why a file was skipped.
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'static str>,
    #[serde(skip)]
    pub for_people: String,
}

/// Lines and columns count from 1, and the end is just past the last character.
#[derive(Serialize)]
pub struct Place {
    #[serde(serialize_with = "lossily")]
    pub file: PathBuf,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

/// Another place that explains a finding.
#[derive(Serialize)]
pub struct Note {
    pub message: String,
    #[serde(flatten)]
    pub place: Place,
}

fn lossily<S: Serializer>(path: &Path, out: S) -> Result<S::Ok, S::Error> {
    out.collect_str(&path.display())
}

impl Place {
    fn of(span: Span, sources: &SourceMap) -> Place {
        let ((line, column), (end_line, end_column)) =
            (sources.line_and_column(span.start), sources.line_and_column(span.end));
        let file = sources.file_of(span.start).path.clone();
        Place { file, line, column, end_line, end_column }
    }
}

impl Finding {
    pub fn of(diagnostic: &Diagnostic, sources: &SourceMap, style: Style) -> Finding {
        let included_at = |span: &Span| sources.file_of(span.start).included_at;
        let includes = std::iter::successors(included_at(&diagnostic.span), included_at);
        let related = diagnostic
            .related
            .iter()
            .cloned()
            .chain(includes.map(|span| (span, "included here".to_owned())));
        Finding {
            severity: if diagnostic.is_error() { "error" } else { "warning" },
            code: diagnostic.code,
            message: diagnostic.message.clone(),
            place: Place::of(diagnostic.span, sources),
            hint: diagnostic.hint.clone(),
            related: related
                .map(|(span, message)| Note { message, place: Place::of(span, sources) })
                .collect(),
            reason: None,
            for_people: match style {
                Style::None => String::new(),
                _ => sma_syntax::render(diagnostic, sources, style == Style::Coloured) + "\n\n",
            },
        }
    }

    /// An error, a warning or a note about a whole file.
    pub fn about(
        path: &Path,
        severity: &'static str,
        code: &'static str,
        message: String,
    ) -> Finding {
        let place = Place { file: path.to_owned(), line: 1, column: 1, end_line: 1, end_column: 1 };
        let for_people = format!("{severity}: {}\n", message.replace(char::is_control, "?"));
        Finding {
            severity,
            code,
            message,
            place,
            hint: None,
            related: Vec::new(),
            reason: None,
            for_people,
        }
    }

    pub fn unreadable(path: &Path, error: &io::Error) -> Finding {
        Finding::about(
            path,
            "error",
            "unreadable",
            format!("cannot read {}: {error}", path.display()),
        )
    }

    pub fn skipped(path: &Path, skip: Skip) -> Finding {
        let message = format!("skipped {}: {}", path.display(), skip.description());
        Finding { reason: Some(skip.name()), ..Finding::about(path, "note", "skipped", message) }
    }

    pub fn is_error(&self) -> bool {
        self.severity == "error"
    }

    pub fn path(&self) -> &Path {
        &self.place.file
    }

    /// What tells it from another finding in the same file.
    pub fn essence(&self) -> (u32, u32, &'static str, String) {
        (self.place.line, self.place.column, self.severity, self.message.clone())
    }
}

pub fn json(findings: &[Finding]) -> String {
    serde_json::to_string_pretty(findings).expect("plain data always encodes") + "\n"
}

/// Such as `1 error` or `2 errors`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
