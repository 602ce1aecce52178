//! Reads the patterns of the table, and fits a statement's operands and words to one.

use std::sync::LazyLock;

use super::Verb;
use crate::ast::{Expr, ExprKind, Library};
use crate::builder::{Builder, Built, fault};
use crate::extension::Extension;
use crate::source::Span;

/// The operands after the verb, then a part for each word.
pub struct Pattern(Vec<Part>);

#[derive(Default)]
struct Part {
    /// The word's spellings, between `|`; empty for the first part.
    word: &'static str,
    optional: bool,
    operands: Vec<Operand>,
}

struct Operand {
    name: &'static str,
    /// `&`, `*`, or nothing for a value.
    sigil: &'static str,
    optional: bool,
}

/// A verb or word as it was written, and the operands after it.
pub type Piece = (Span, Vec<Expr>);

impl Part {
    fn is_spelled(&self, word: &[u8]) -> bool {
        self.word.split('|').any(|spelling| word.eq_ignore_ascii_case(spelling.as_bytes()))
    }

    fn name(&self) -> &'static str {
        self.word.split('|').next().unwrap_or_default()
    }

    fn fewest(&self) -> usize {
        self.operands.iter().filter(|operand| !operand.optional).count()
    }
}

impl Pattern {
    pub fn of(verb: Verb) -> &'static Pattern {
        static ALL: LazyLock<Vec<Pattern>> =
            LazyLock::new(|| Verb::ALL.iter().map(|it| Pattern::new(it.row().pattern)).collect());
        &ALL[verb as usize]
    }

    fn new(text: &'static str) -> Pattern {
        let mut parts = vec![Part::default()];
        let (mut depth, mut part_depth) = (0, 0);
        for element in text.split(' ') {
            depth += element.matches('{').count();
            let bare = element.trim_matches(['{', '}', ',']);
            if bare.starts_with(char::is_uppercase) {
                parts.push(Part { word: bare, optional: depth > 0, operands: Vec::new() });
                part_depth = depth;
            } else if let Some(part) = parts.last_mut().filter(|_| !bare.is_empty()) {
                let (sigil, name) = bare.split_at(usize::from(bare.starts_with(['&', '*'])));
                part.operands.push(Operand { name, sigil, optional: depth > part_depth });
            }
            depth -= element.matches('}').count();
        }
        Pattern(parts)
    }

    /// The word for which a redirection such as `, //OUT. >` stands.
    pub fn redirected(text: &[u8]) -> Option<&'static [u8]> {
        let bare = text.strip_prefix(b",")?.iter().filter(|byte| !b"/. \t".contains(byte));
        let bare: Vec<u8> = bare.map(u8::to_ascii_uppercase).collect();
        let found = REDIRECTIONS.iter().find(|(known, _)| known.as_bytes() == bare);
        found.map(|(_, word)| word.as_bytes())
    }

    /// Whether an operand must follow the verb.
    pub fn needs_operand(&self) -> bool {
        self.0[0].fewest() > 0
    }

    /// Whether an operand must follow `word`; None if it is not one of the statement's words.
    pub fn needs_operand_after(&self, word: &[u8]) -> Option<bool> {
        self.0[1..].iter().find(|part| part.is_spelled(word)).map(|part| part.fewest() > 0)
    }
}

/// Each redirection that may follow EXECUTE, and the word that it stands for.
const REDIRECTIONS: [(&str, &str); 5] = [
    ("OUT>", "CAPTURING"),
    ("IN<", "STACKING"),
    ("SELECT<", "PASSLIST"),
    ("SELECT>", "RTNLIST"),
    ("STATUS>", "RETURNING"),
];

impl Builder<'_> {
    /// The first of `pieces` is the verb's.
    pub fn library(&mut self, verb: Verb, pieces: Vec<Piece>) -> Built<Library> {
        let Pattern(parts) = Pattern::of(verb);
        let refuse = |code, span, message: String| {
            fault(code, span, message, &format!("the form is `{}`", verb.usage()))
        };
        self.note_verb(verb, &pieces);
        let mut library = Library::new(verb);
        for (position, (span, given)) in pieces.into_iter().enumerate() {
            let word = Pattern::redirected(self.text.at(span)).unwrap_or(self.text.at(span));
            let found = parts.iter().find(|part| position == 0 || part.is_spelled(word));
            let Some(part) = found.filter(|part| !library.has(part.name())) else {
                let message = format!("{} comes twice", self.text.quote(span));
                return Err(refuse("unexpected-text", span, message));
            };
            if let Some(extra) = given.get(part.operands.len()) {
                let message = format!("too many operands after {}", self.text.quote(span));
                return Err(refuse("unexpected-text", extra.span, message));
            }
            let Some(spare) = given.len().checked_sub(part.fewest()) else {
                let message = format!("too few operands after {}", self.text.quote(span));
                return Err(refuse("missing-operand", span, message));
            };
            library.words.extend((position > 0).then(|| part.name()));
            self.name_operands(part, given, spare, &mut library)?;
        }
        match parts[1..].iter().find(|part| !part.optional && !library.has(part.name())) {
            Some(missing) => {
                let end = Span { start: self.span.end, ..self.span };
                Err(refuse("missing-word", end, format!("expected {}", missing.name())))
            }
            None => Ok(library),
        }
    }

    /// EXECUTE with no word after it is the one library statement that SMA:101 has.
    fn note_verb(&mut self, verb: Verb, pieces: &[Piece]) {
        let first = pieces[0].0;
        if !self.text.at(first).eq_ignore_ascii_case(b"EXECUTE") {
            return self.note_at(Extension::Statement(verb), first);
        }
        pieces[1..].iter().for_each(|(word, _)| self.note_at(Extension::ExecuteClause, *word));
    }

    /// The first `spare` of the optional operands have been given.
    fn name_operands(
        &mut self,
        part: &Part,
        given: Vec<Expr>,
        mut spare: usize,
        library: &mut Library,
    ) -> Built<()> {
        let present = part.operands.iter().filter(|operand| {
            !operand.optional || spare.checked_sub(1).map(|left| spare = left).is_some()
        });
        for (operand, mut value) in present.zip(given) {
            match (operand.sigil, &value.kind) {
                ("&", _) => crate::builder::check_target(&value)?,
                ("*", ExprKind::Array(name)) => value.kind = ExprKind::Name(name.text.clone()),
                ("*", ExprKind::Name(_)) | ("", _) => {}
                _ => {
                    let hint = "give the name of a dimensioned array, with no subscript";
                    return Err(fault("not-an-array", value.span, "expected an array", hint));
                }
            }
            library.operands.push((operand.name, value));
        }
        Ok(())
    }
}
