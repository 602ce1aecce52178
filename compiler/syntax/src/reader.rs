//! Reads a program clause by clause, following its INCLUDE statements.

use std::path::{Path, PathBuf};

use crate::ast::{Block, Name, Statement, StatementKind};
use crate::builder::Builder;
use crate::clause::Clause;
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::directive::Directives;
use crate::encoding::{decode, settle_marks_and_letters};
use crate::explain::{explain, intended_keywords};
use crate::extension::Extension;
use crate::filter::{Context, Filter, Place};
use crate::grammar::ClauseParser;
use crate::keyword::Keyword;
use crate::limits::{MAX_INCLUDE_DEPTH, MAX_INCLUSIONS, MAX_SOURCE_BYTES};
use crate::macros::Macros;
use crate::nest::Nest;
use crate::report::Report;
use crate::routines;
use crate::source::{SourceMap, Span};
use crate::token::{Kind, Text, Token};
use crate::vendor::Feature;
use crate::words::{Collector, Words};

/// After this many bad clauses, the rest of a line is not worth reading.
const HOPELESS_LINE: usize = 20;

/// Supplies the items that a program includes, since this crate does no I/O.
pub trait Includes {
    /// The path and bytes of `item` in `file`, as named by an INCLUDE in the item at `from`.
    ///
    /// Equal paths must mean the same item. The error becomes a hint, such as where was searched.
    fn find(
        &mut self,
        from: &Path,
        file: Option<&str>,
        item: &str,
    ) -> Result<(PathBuf, Vec<u8>), String>;
}

/// All that was learnt from reading a program.
#[derive(Debug)]
pub struct Parsed {
    /// The program and the items it includes.
    pub sources: SourceMap,
    /// The statements of its first routine; a single error statement if reading was given up.
    pub body: Block,
    /// The routines after the first, each starting with its header.
    pub later_routines: Vec<Block>,
    /// The name that a `$CATALOG` line gives.
    pub catalog_name: Option<String>,
    /// Errors and warnings, in the order of their spans.
    pub diagnostics: Vec<Diagnostic>,
    /// Every use of syntax beyond SMA:101, in the order of their spans.
    pub extensions: Vec<(Extension, Span)>,
}

/// Parses the program `text`, read from `path`. Whatever the input, there is a tree, and it is no
/// deeper than [`limits`](crate::limits) allows. It leaves `dialect` as the source's directives set it.
pub fn parse(
    path: PathBuf,
    text: Vec<u8>,
    includes: &mut dyn Includes,
    dialect: &mut (impl Dialect + Clone),
) -> Parsed {
    let at_start = dialect.clone();
    let mut reader = Reader::new(includes, dialect, None);
    reader.read_item(path.clone(), text, None);
    if reader.report.is_rehearsal && !reader.report.gave_up {
        let rehearsal = (reader.report.sources, reader.directives.macros);
        *dialect = at_start;
        reader = Reader::new(includes, dialect, Some(rehearsal));
        reader.read_item(path, Vec::new(), None);
    }
    let Reader { mut report, nest, directives, .. } = reader;
    let mut body = nest.finish(&mut report);
    report.excuse_foreign_blocks();
    let mut later_routines = Vec::new();
    if !report.gave_up {
        later_routines = routines::split(body, &mut report);
        body = later_routines.remove(0);
    } else {
        // Part of a program would only draw complaints about the labels in the rest.
        let kind = StatementKind::Error { blocks: Vec::new() };
        body = vec![Statement { kind, span: Span::default() }];
    }
    let Report { sources, mut diagnostics, mut extensions, .. } = report;
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    extensions.sort_by_key(|(_, span)| span.start);
    let catalog_name = directives.catalog_name;
    Parsed { sources, body, later_routines, catalog_name, diagnostics, extensions }
}

/// Reads the program `text` as [`parse`] does, but for its words alone.
pub fn read_words(
    path: PathBuf,
    text: Vec<u8>,
    includes: &mut dyn Includes,
    dialect: &mut dyn Dialect,
) -> Words {
    let mut reader = Reader::new(includes, dialect, None);
    reader.collector = Some(Collector::default());
    reader.read_item(path, text, None);
    let Reader { report, collector, directives, .. } = reader;
    let words = collector.unwrap_or_default().words;
    Words { sources: report.sources, words, catalog_name: directives.catalog_name }
}

struct Reader<'a> {
    includes: &'a mut dyn Includes,
    dialect: &'a mut dyn Dialect,
    directives: Directives,
    /// The items and the uses of macros that a first reading found.
    rehearsal: Option<(SourceMap, Macros)>,
    report: Report,
    nest: Nest,
    collector: Option<Collector>,
    /// The keywords that have been declared as arrays.
    arrays: Vec<Keyword>,
    /// The items being read, the program first.
    reading: Vec<PathBuf>,
    bytes_read: usize,
    /// How many clauses of the present line the grammar has refused.
    bad_clauses: usize,
}

impl<'a> Reader<'a> {
    fn new(
        includes: &'a mut dyn Includes,
        dialect: &'a mut dyn Dialect,
        rehearsal: Option<(SourceMap, Macros)>,
    ) -> Self {
        Reader {
            includes,
            dialect,
            directives: Directives::default(),
            rehearsal,
            report: Report::default(),
            nest: Nest::new(),
            collector: None,
            arrays: Vec::new(),
            reading: Vec::new(),
            bytes_read: 0,
            bad_clauses: 0,
        }
    }

    /// The next item as the first reading had it, with its macros replaced.
    fn rehearsed(&mut self, path: &Path) -> Option<Vec<u8>> {
        let (sources, macros) = self.rehearsal.as_mut()?;
        let file = sources.files().get(self.report.sources.files().len())?;
        (file.path == path).then(|| macros.replace_in(&file.text, file.start))
    }

    fn read_item(&mut self, path: PathBuf, bytes: Vec<u8>, included_at: Option<Span>) {
        let bytes = self.rehearsed(&path).unwrap_or(bytes);
        self.bytes_read += bytes.len();
        let mut bytes = decode(bytes);
        let doubt = settle_marks_and_letters(&mut bytes);
        let refusal = self.refusal(&path, &bytes);
        if refusal.is_some() {
            bytes = Vec::new();
        }
        // The map grows with each INCLUDE, so the text being read cannot be borrowed from it.
        let start = self.report.sources.add(path.clone(), bytes.clone(), included_at).start;
        if let Some(error) = refusal {
            let span = included_at.unwrap_or_default();
            return self.report.give_up(Diagnostic { span, ..error });
        }
        if let Some(warning) = doubt {
            let span = Span { start: start + warning.span.start, end: start + warning.span.end };
            self.report.warning(Diagnostic { span, ..warning });
        }
        self.reading.push(path);
        self.read_lines(Text { bytes: &bytes, start });
        self.directives.end_item(start, &mut self.report);
        self.reading.pop();
    }

    /// Why an item is not to be read at all.
    fn refusal(&self, path: &Path, bytes: &[u8]) -> Option<Diagnostic> {
        let (code, message, hint) = if self.bytes_read > MAX_SOURCE_BYTES {
            let message = format!("the program is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
            ("source-too-large", message, "an included item counts each time it is included")
        } else if is_binary(bytes) {
            let hint = match bytes {
                [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "it is UTF-32; save it as UTF-8",
                [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => "it seems to be UTF-16 that is damaged",
                _ => "it holds NUL bytes, as object code and archives do",
            };
            ("binary-file", format!("{} is not a text file", path.display()), hint)
        } else {
            return None;
        };
        Some(Diagnostic::error(code, Span::default(), message).with_hint(hint))
    }

    fn read_lines(&mut self, text: Text) {
        let mut filter = Filter::new(text);
        while !self.report.gave_up && filter.next_line() {
            if self.directives.is_skipping() && !filter.is_at_directive() {
                continue;
            }
            self.bad_clauses = 0;
            while !self.report.gave_up
                && self.bad_clauses < HOPELESS_LINE
                && let Some((tokens, place)) = filter.next_clause(&mut Context {
                    report: &mut self.report,
                    arrays: &self.arrays,
                    dialect: self.dialect,
                })
            {
                self.read_clause(tokens, place, text);
            }
            self.nest.end_line(&mut self.report);
        }
    }

    fn read_clause(&mut self, tokens: &[Token], place: Place, text: Text) {
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { return };
        let span = first.span.to(last.span);
        if let Some(collector) = self.collector.as_mut().filter(|_| !self.directives.is_skipping())
        {
            collector.note(tokens, span, text, self.dialect.folds_case());
        }
        if first.kind == Kind::Directive {
            return self.directives.obey(span, text, self.dialect, &mut self.report);
        }
        let clause = match place.foreign {
            Some((feature, at)) => self.refuse(feature, at, tokens, text),
            None => self.parse_clause(tokens, span, place, text),
        };
        self.note_macros(tokens, text);
        match clause {
            Clause::Include { file, item } => self.include(file, item, span, place),
            _ if self.report.is_rehearsal => {}
            clause => {
                self.note_arrays(&clause);
                self.nest.add(clause, span, place, &mut self.report);
            }
        }
    }

    /// Reports a clause that uses a vendor's feature, and returns one to stand in for it.
    fn refuse(
        &mut self,
        feature: &'static Feature,
        at: Span,
        tokens: &[Token],
        text: Text,
    ) -> Clause {
        self.report.foreign(feature, at);
        // Nothing after CLASS is laid out as a program is.
        self.report.gave_up |= text.at(tokens[0].span).eq_ignore_ascii_case(b"CLASS");
        match tokens[0].kind {
            Kind::Keyword(word) if !matches!(word, Keyword::Begin | Keyword::End) => {
                Clause::in_place_of(&[word], at)
            }
            _ => Clause::Bad { needs_branches: false },
        }
    }

    fn note_macros(&mut self, tokens: &[Token], text: Text) {
        let macros = &mut self.directives.macros;
        if self.rehearsal.is_none() {
            if let Err(error) = macros.note_uses(tokens, text, self.dialect.folds_case()) {
                self.report.give_up(error);
            }
            self.report.is_rehearsal = macros.are_used();
        }
    }

    fn parse_clause(&mut self, tokens: &[Token], span: Span, place: Place, text: Text) -> Clause {
        let (report, macros) = (&mut self.report, &mut self.directives.macros);
        let mut builder = Builder { text, report, dialect: self.dialect, macros, tokens, span };
        let located = tokens.iter().map(|&token| (token.span.start, token, token.span.end));
        ClauseParser::new().parse(&mut builder, located).unwrap_or_else(|failure| {
            if !self.report.has_error_on_line_of(span) {
                self.report.error(explain(failure, tokens, place.after, text));
            }
            self.bad_clauses += 1;
            Clause::in_place_of(&intended_keywords(tokens, text), span)
        })
    }

    fn note_arrays(&mut self, clause: &Clause) {
        let Clause::Simple(statement) = clause else { return };
        let (StatementKind::Dimension(declared)
        | StatementKind::Common(declared)
        | StatementKind::NamedCommon { variables: declared, .. }) = &**statement
        else {
            return;
        };
        for array in declared.iter().filter(|it| !it.sizes.is_empty()) {
            let keyword = Keyword::find(array.name.text.as_bytes());
            self.arrays.extend(keyword.filter(|it| !self.arrays.contains(it)));
        }
    }

    fn include(&mut self, file: Option<Name>, item: Name, span: Span, place: Place) {
        match self.find_included(file, item, span) {
            Some((path, bytes)) => {
                self.nest.add(Clause::Null, span, place, &mut self.report);
                self.nest.enter_include();
                self.read_item(path, bytes, Some(span));
                self.nest.leave_include(&mut self.report);
            }
            None => {
                let error = Clause::Bad { needs_branches: false };
                self.nest.add(error, span, place, &mut self.report);
            }
        }
    }

    /// The item to include, or None once the reason has been reported.
    fn find_included(
        &mut self,
        file: Option<Name>,
        item: Name,
        span: Span,
    ) -> Option<(PathBuf, Vec<u8>)> {
        let from = self.reading.last()?;
        let file_name = file.as_ref().map(|file| file.text.as_str());
        let (path, bytes) = match self.includes.find(from, file_name, &item.text) {
            Ok(found) => found,
            Err(hint) => {
                let within = file_name.map_or(String::new(), |file| format!(" in {file}"));
                let message = format!("cannot find the item {}{within} to include", item.text);
                let names = file.map_or(item.span, |file| file.span.to(item.span));
                self.report
                    .error(Diagnostic::error("missing-include", names, message).with_hint(hint));
                return None;
            }
        };
        let (code, message, hint) = if self.reading.contains(&path) {
            let message = format!("{} includes itself", path.display());
            ("include-cycle", message, "it is already being read; remove this INCLUDE")
        } else if self.reading.len() > MAX_INCLUDE_DEPTH {
            let message = format!("INCLUDEs are nested more than {MAX_INCLUDE_DEPTH} deep");
            ("includes-too-deep", message, "include this item from the program itself")
        } else if self.report.sources.files().len() > MAX_INCLUSIONS {
            let message = format!("the program includes items more than {MAX_INCLUSIONS} times");
            ("too-many-includes", message, "look for items that each include the next repeatedly")
        } else {
            return Some((path, bytes));
        };
        self.report.give_up(Diagnostic::error(code, span, message).with_hint(hint));
        None
    }
}

/// Whether the start of an item has a NUL that cannot be within a string or a comment.
fn is_binary(bytes: &[u8]) -> bool {
    const SAMPLE: usize = 8192;
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let starts_text = |byte: &u8| matches!(byte, b'"' | b'\'' | b'\\' | b'*');
    memchr::memchr(0, sample).is_some()
        && sample
            .split(|&byte| byte == b'\n')
            .any(|line| line.split(starts_text).next().is_some_and(|code| code.contains(&0)))
}
