//! Judges a file by its name and its lines.
//!
//! To skip a broken program is far worse than to report on a file of prose, so the doubt goes to
//! BASIC: a third of the lines are enough, unless the file's name says that it is something else.

use std::path::Path;

use super::Skip;
use super::line::{Look, assigns, look};
use crate::proc_check::is_proc;

/// What a file seems to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A program, or an item that one includes.
    Basic {
        /// Whether it starts with SUBROUTINE, FUNCTION or PROGRAM.
        has_header: bool,
    },
    Proc,
    /// Too short to tell. It is a program if it compiles to anything.
    Doubtful(Skip),
    Other(Skip),
}

const BASIC_SUFFIXES: &str = "b bas B BAS pick qm mvb";
/// Files that hold no programs, though some of their items read like one.
const SYSTEM_FILES: &str = "MD VOC NEWVOC ERRMSG POINTER-FILE";
const PROSE_SUFFIXES: &str = "md MD markdown txt rst adoc rtf tex log";
const PROSE_NAMES: &str = "README LICENSE LICENCE COPYING CHANGELOG AUTHORS NOTICE CONTRIBUTING";
const DATA_SUFFIXES: &str = "csv tsv json jsonl xml yml yaml toml ini cfg conf config properties \
    lock svg out in env";
const LANGUAGE_SUFFIXES: &str = "c h cc cpp hpp cs java js jsx ts tsx py rb pl pm php go rs lua sh \
    bash bat cmd ps1 vb vbs sql html htm css mk awk asp aspx f f90 pas cob diff patch";
const LANGUAGE_NAMES: &str = "Makefile makefile GNUmakefile Dockerfile Jenkinsfile Gemfile";

/// No more lines than this are looked at, comments apart.
const SAMPLE_LINES: usize = 400;
/// So many statements, from the start, settle it.
const CLEAR_START: usize = 12;
/// A file of no more lines than this may be doubtful.
const FEW_LINES: usize = 8;

/// How many lines have each look.
#[derive(Default)]
struct Evidence {
    has_header: bool,
    starts_with_comment: bool,
    comments: usize,
    basic: usize,
    statements: usize,
    foreign: usize,
    sentences: usize,
    unknown: usize,
}

impl Evidence {
    fn of(text: &[u8]) -> Evidence {
        let mut seen = Evidence::default();
        for line in text.split(|&byte| byte == b'\n') {
            let is_first = seen.total() == 0;
            match look(line) {
                Look::Nothing => {}
                Look::Comment => {
                    seen.starts_with_comment |= is_first;
                    seen.comments += 1;
                }
                Look::Header => {
                    seen.has_header |= is_first;
                    seen.basic += 1;
                }
                Look::Basic => seen.basic += 1,
                Look::Statement => seen.statements += 1,
                Look::Foreign => seen.foreign += 1,
                Look::Sentence => seen.sentences += 1,
                // One slip is likely; the same on every line is another language.
                Look::Misspelt if seen.statements < 2 => seen.statements += 1,
                Look::Misspelt | Look::Unknown => seen.unknown += 1,
            }
            if seen.total() == SAMPLE_LINES || seen.basic == CLEAR_START && seen.others() == 0 {
                break;
            }
        }
        seen
    }

    fn code(&self) -> usize {
        self.basic + self.statements
    }

    fn others(&self) -> usize {
        self.foreign + self.sentences + self.unknown
    }

    fn total(&self) -> usize {
        self.code() + self.others()
    }

    /// Enough to overrule a name.
    fn is_plainly_basic(&self) -> bool {
        let is_mostly_code = self.code() >= 4 * self.others() && self.foreign * 10 <= self.basic;
        is_mostly_code && self.basic > 0 && self.basic * 4 >= self.statements
    }

    fn is_likely_basic(&self) -> bool {
        // A page of explanation may come before a long program.
        let share = if self.basic >= 2 * CLEAR_START { 8 } else { 3 };
        let is_commented =
            self.comments > self.others() && (self.basic > 0 || self.comments > FEW_LINES);
        let is_enough = self.code() > 0 && (self.code() * share >= self.total() || is_commented);
        let is_brief_and_broken = self.starts_with_comment
            && (1..=FEW_LINES / 2).contains(&self.total())
            && self.code() + self.unknown > self.sentences + self.foreign;
        self.has_header || is_brief_and_broken || is_enough && self.foreign <= self.basic
    }

    fn reason(&self) -> Skip {
        match self.total() {
            0 if self.starts_with_comment => Skip::Empty,
            total if self.foreign * 4 > total => Skip::OtherLanguage,
            total if self.sentences * 4 > total => Skip::Prose,
            _ => Skip::Data,
        }
    }
}

fn is_among(names: &str, name: Option<&std::ffi::OsStr>) -> bool {
    name.is_some_and(|name| names.split(' ').any(|known| name == known))
}

/// What the name or the first line says that a file is, if not BASIC.
fn claim(path: &Path, text: &[u8]) -> Option<Skip> {
    let (name, suffix) = (path.file_name(), path.extension());
    let stem = path.file_stem().map(|stem| stem.to_ascii_uppercase());
    let is_assembler = matches!(text.strip_prefix(b" FRAME "), Some([b'0'..=b'9', ..]));
    if text.starts_with(b"#!")
        || is_assembler
        || is_among(LANGUAGE_SUFFIXES, suffix)
        || is_among(LANGUAGE_NAMES, name)
    {
        Some(Skip::OtherLanguage)
    } else if is_among(PROSE_SUFFIXES, suffix) || is_among(PROSE_NAMES, stem.as_deref()) {
        Some(Skip::Prose)
    } else {
        is_among(DATA_SUFFIXES, suffix).then_some(Skip::Data)
    }
}

fn is_control(byte: &u8) -> bool {
    matches!(byte, 0..=6 | 14..=25 | 28..=31)
}

/// Archives and hashed files may hold source, but do not start as source does.
fn starts_as_binary(text: &[u8]) -> bool {
    const HEAD: usize = 512;
    const MOST_CONTROLS: usize = 16;
    let head = &text[..text.len().min(HEAD)];
    let before = head.split(is_control).next().unwrap_or_default();
    head.iter().filter(|byte| is_control(byte)).count() > MOST_CONTROLS
        && !(before.contains(&b'\n') && Evidence::of(before).is_likely_basic())
}

/// Whether it is a stored sentence or paragraph of the Prime family.
fn is_paragraph(text: &[u8]) -> bool {
    let first = text.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let rest = first.strip_prefix(b"PA").or(first.strip_prefix(b"PAragraph"));
    rest.is_some_and(|rest| rest.first().is_none_or(u8::is_ascii_whitespace) && !assigns(rest))
}

/// What the file or item called `path` holds. Its `text` has been decoded.
pub fn classify(path: &Path, text: &[u8]) -> Kind {
    let text = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text);
    let claim = claim(path, text);
    if text.trim_ascii().is_empty() {
        return Kind::Other(Skip::Empty);
    } else if starts_as_binary(text) {
        return Kind::Other(Skip::Binary);
    } else if is_proc(text) && claim.is_none() {
        return Kind::Proc;
    } else if is_paragraph(text) {
        return Kind::Other(Skip::Paragraph);
    } else if is_among(SYSTEM_FILES, path.parent().and_then(Path::file_name)) {
        return Kind::Other(Skip::Data);
    }
    let seen = Evidence::of(text);
    let is_basic = match claim {
        Some(_) => seen.is_plainly_basic() && !text.starts_with(b"#!"),
        None => seen.is_likely_basic() || is_among(BASIC_SUFFIXES, path.extension()),
    };
    match claim {
        _ if is_basic => Kind::Basic { has_header: seen.has_header },
        Some(claim) => Kind::Other(claim),
        None if text.contains(&0) => Kind::Other(Skip::Binary),
        None if (1..=FEW_LINES).contains(&seen.total()) => Kind::Doubtful(seen.reason()),
        None => Kind::Other(seen.reason()),
    }
}
