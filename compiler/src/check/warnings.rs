//! The table of warnings, and how flags, settings and comments silence or deny them.

use sma_syntax::diagnostic::{Diagnostic, Severity};
use sma_syntax::source::{SourceFile, SourceMap, Span};

use crate::analysis::Analysis;

/// Each warning's name, and what it means.
pub const WARNINGS: &[(&str, &str)] = &[
    ("undefined-call", "A CALL, ENTER or function names nothing that the application has"),
    ("wrong-routine", "A CALL, ENTER or function names another kind of routine"),
    ("argument-count", "A call has more or fewer arguments than its routine has parameters"),
    (
        "argument-shape",
        "An array is passed for a single value or an array of another size, or the reverse",
    ),
    ("common-mismatch", "Two routines lay out one COMMON block differently"),
    ("precision-mismatch", "A routine calls one that has another PRECISION"),
    ("never-assigned", "A variable is read, and nothing gives it a value"),
    ("unreachable-code", "No path leads to a statement"),
    ("next-mismatch", "NEXT names another variable than its FOR"),
    ("missing-column", "An array of two dimensions is given one subscript"),
    ("early-end", "An END closes no block, and statements follow it"),
    ("text-after-end", "What follows the last END is not BASIC"),
    ("unknown-option", "A directive such as $OPTIONS names an option that is not known"),
    ("not-utf8", "A string holds a character of Latin-1 or another code page"),
    ("marks-as-utf8", "A string holds a system delimiter that has been converted to UTF-8"),
    ("duplicate-label", "A PROC has one label on two lines"),
    ("ignored-text", "Text after a PROC command has no effect"),
];

/// Stands for every warning that is not named.
const ALL: &str = "warnings";

/// What becomes of a warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Level {
    Allow,
    Warn,
    Deny,
}

/// A warning's name, or [`ALL`], and its level.
pub type Rule = (&'static str, Level);

/// The name as the table has it.
pub fn known_name(name: &str) -> Result<&'static str, String> {
    let names = || WARNINGS.iter().map(|(name, _)| *name);
    names().chain([ALL]).find(|known| known.eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names = names().collect::<Vec<_>>().join(", ");
        format!("there is no warning '{name}'; the names are {names}, and {ALL} for all")
    })
}

/// The rules of `sma.toml` and then those of the command line. A later one wins.
#[derive(Clone, Debug, Default)]
pub struct Levels(pub Vec<Rule>);

impl Levels {
    pub fn add(&mut self, names: &[impl AsRef<str>], level: Level) -> Result<(), String> {
        for name in names {
            self.0.push((known_name(name.as_ref())?, level));
        }
        Ok(())
    }

    /// The level of a warning at a place to which the rules `commented` apply.
    pub fn of(&self, code: &str, commented: &[Rule]) -> Level {
        let last = |rules: &[Rule], name| rules.iter().rfind(|rule| rule.0 == name).map(|it| it.1);
        let level = |rules| last(rules, code).or_else(|| last(rules, ALL));
        level(commented).or_else(|| level(&self.0)).unwrap_or(Level::Warn)
    }

    /// The diagnostics of a program that are not silenced. Only a check denies any.
    pub fn unsilenced<'a>(&self, program: &'a Analysis) -> impl Iterator<Item = &'a Diagnostic> {
        let comments = Comments::of(&program.sources);
        program.diagnostics.iter().filter(move |it| {
            it.is_error()
                || self.of(it.code, &comments.at(it.span.start, &program.sources)) != Level::Allow
        })
    }

    /// The diagnostic as it is to be reported, if at all.
    pub fn apply(&self, mut diagnostic: Diagnostic, commented: &[Rule]) -> Option<Diagnostic> {
        match self.of(diagnostic.code, commented) {
            Level::Allow if !diagnostic.is_error() => return None,
            Level::Deny => diagnostic.severity = Severity::Error,
            Level::Allow | Level::Warn => {}
        }
        Some(diagnostic)
    }
}

/// The comments such as `* sma:allow NAME` in a program and its includes.
#[derive(Default)]
pub struct Comments {
    /// The position of the item, the line unless it is for the whole item, and the rule.
    rules: Vec<(usize, Option<u32>, Rule)>,
    /// An error for each name that is no warning's.
    pub errors: Vec<Diagnostic>,
}

impl Comments {
    pub fn of(sources: &SourceMap) -> Comments {
        let mut comments = Comments::default();
        for (position, file) in sources.files().iter().enumerate() {
            let colons = (3..file.text.len()).filter(|&at| file.text[at] == b':');
            for at in colons.filter(|&at| file.text[at - 3..at].eq_ignore_ascii_case(b"sma")) {
                comments.read(position, file, file.start + at as u32 - 3);
            }
        }
        comments
    }

    fn read(&mut self, position: usize, file: &SourceFile, offset: u32) {
        let line = file.line_of(offset);
        let (start, text) = file.line_text(line);
        let (before, comment) = text.split_at((offset - start) as usize);
        let Some(is_alone) = opens_comment(before.trim_ascii()) else { return };
        // What follows the names may give the reason.
        let words = comment["sma:".len()..].split(|byte| b"(:;".contains(byte)).next();
        let words = String::from_utf8_lossy(words.unwrap_or_default());
        let words = words.split([' ', '\t', ',']).filter(|word| !word.is_empty());
        let mut words = words.take_while(|word| !word.starts_with('-'));
        let level = match words.next().map(str::to_ascii_lowercase).as_deref() {
            Some("allow") => Level::Allow,
            Some("warn") => Level::Warn,
            Some("deny") => Level::Deny,
            _ => return,
        };
        let span = Span { start: offset, end: offset + comment.len() as u32 };
        for name in words {
            match known_name(name) {
                Ok(name) => self.rules.push((position, (!is_alone).then_some(line), (name, level))),
                Err(message) => {
                    self.errors.push(Diagnostic::error("unknown-warning", span, message))
                }
            }
        }
    }

    /// The rules for a place: the program's, then its own item's, then its line's.
    pub fn at(&self, offset: u32, sources: &SourceMap) -> Vec<Rule> {
        if self.rules.is_empty() {
            return Vec::new();
        }
        let (own, line) = (sources.index_of(offset), sources.file_of(offset).line_of(offset));
        let of_scope = |scope| self.rules.iter().filter(move |it| (it.0, it.1) == scope);
        [(0, None), (own, None), (own, Some(line))]
            .into_iter()
            .flat_map(of_scope)
            .map(|it| it.2)
            .collect()
    }
}

/// If `before` ends by opening a comment, whether that comment has its line to itself.
fn opens_comment(before: &[u8]) -> Option<bool> {
    let opens = |text: &[u8]| {
        let text = text.trim_ascii();
        let is_signs = !text.is_empty() && text.iter().all(|byte| b"*!".contains(byte));
        // C is the comment of a PROC.
        is_signs || text == b"C" || text.eq_ignore_ascii_case(b"REM")
    };
    let last_statement = before.rsplit(|&byte| byte == b';').next()?;
    opens(last_statement).then(|| before.len() <= last_statement.len() + 1)
}
