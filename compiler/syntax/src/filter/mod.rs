//! Cuts lines into clauses, and settles what the lexer could not: keyword or name, label or
//! number, comment or multiplication, extraction or comparison.
//!
//! This file keeps the place in the text. The filter moves only
//! forwards and looks a bounded distance ahead, so its time is linear however long a line is.

mod brackets;
mod choices;
mod foreign;
mod lines;
mod names;
mod operands;
mod signs;
mod start;
mod words;

use crate::dialect::Dialect;
use crate::extension::Extension;
use crate::keyword::Keyword;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Text, Token};
use crate::vendor::Feature;
use brackets::Brackets;
use lines::Lines;

/// What stands before a clause on its line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum After {
    LineStart,
    Label,
    Semicolon,
    /// THEN, ELSE or LOCKED.
    Arm,
    /// Any other clause, with no `;` between.
    Clause,
}

/// Where a clause stands on its line.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub after: After,
    /// The column of the line's first statement.
    pub indent: u32,
    /// Whether THEN or ELSE comes next.
    pub before_arm: bool,
    /// The vendor's feature that it uses, and where. If there is one, the clause is incomplete.
    pub foreign: Option<(&'static Feature, Span)>,
}

pub struct Filter<'a> {
    text: Text<'a>,
    lines: Lines<'a>,
    line: Line,
    /// The clause being made.
    tokens: Vec<Token>,
    brackets: Brackets,
    /// The vendor's feature that the clause uses, and where.
    foreign: Option<(&'static Feature, Span)>,
}

/// The line being read.
struct Line {
    tokens: Vec<Token>,
    next: usize,
    start: u32,
    after: After,
    indent: Option<u32>,
    /// Whether a branch has begun, so that an ELSE has something to follow.
    branched: bool,
    /// Whether a part of a LOOP has been seen, so that a REPEAT has something to follow.
    looped: bool,
    /// Whether the last clause stopped at an ON ERROR.
    before_on_error: bool,
    /// Whether the last clause was an IF that stopped at a statement with no THEN before it.
    implies_then: bool,
    /// The position of the last word that spells THEN.
    last_then: Option<usize>,
}

/// What the filter consults and reports to while it makes one clause.
pub struct Context<'c> {
    pub report: &'c mut Report,
    /// The keywords that have been declared as arrays.
    pub arrays: &'c [Keyword],
    pub dialect: &'c dyn Dialect,
}

impl<'a> Filter<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let line = Line {
            tokens: Vec::new(),
            next: 0,
            start: text.start,
            after: After::LineStart,
            indent: None,
            branched: false,
            looped: false,
            before_on_error: false,
            implies_then: false,
            last_then: None,
        };
        let brackets = Brackets::default();
        Filter { text, lines: Lines::new(text), line, tokens: Vec::new(), brackets, foreign: None }
    }

    /// Moves to the next line that may hold a clause; false at the end of the item.
    pub fn next_line(&mut self) -> bool {
        let Some(span) = self.lines.next() else { return false };
        self.load(span);
        self.line.after = After::LineStart;
        self.line.indent = None;
        self.line.branched = false;
        self.line.looped = false;
        true
    }

    fn load(&mut self, span: Span) {
        let line = &mut self.line;
        line.tokens.clear();
        line.tokens.extend(self.text.tokens(span));
        line.next = 0;
        line.start = span.start;
        line.last_then = line.tokens.iter().rposition(|it| it.keyword() == Some(Keyword::Then));
    }

    /// The next clause of this line, which has at least one token.
    pub fn next_clause(&mut self, context: &mut Context) -> Option<(&[Token], Place)> {
        self.tokens.clear();
        self.brackets.clear();
        let first = self.skip_to_clause(context)?;
        let after = self.line.after;
        let column = first.span.start - self.line.start;
        if std::mem::take(&mut self.line.implies_then) {
            let span = Span { end: first.span.start, ..first.span };
            self.tokens.push(Token { kind: Kind::Keyword(Keyword::Then), span });
            (self.line.branched, self.line.after) = (true, After::Arm);
        } else if self.label(context.report) {
            self.line.after = After::Label;
        } else {
            self.line.indent.get_or_insert(column);
            self.line.after = After::Clause;
            self.statement(context);
        }
        let before_arm = matches!(self.keyword_at(0), Some(Keyword::Then | Keyword::Else));
        let indent = self.line.indent.unwrap_or(column);
        Some((&self.tokens, Place { after, indent, before_arm, foreign: self.foreign.take() }))
    }

    /// Passes over semicolons and a comment, which runs to the end of the line.
    fn skip_to_clause(&mut self, context: &mut Context) -> Option<Token> {
        while self.kind_at(0)? == Kind::Semicolon {
            self.line.next += 1;
            self.line.after = After::Semicolon;
        }
        let first = self.peek(0)?;
        match self.text.at(first.span)[0] {
            b'*' => {}
            b'$' if self.peek(1).is_some_and(|next| self.text.at(next.span)[0] == b'*') => {
                context.report.extension(Extension::BangComment, first.span);
            }
            b'/' if self.touching(1) == Some(Kind::Slash) => {
                context.report.extension(Extension::BangComment, first.span);
            }
            b'!' => context.report.extension(Extension::BangComment, first.span),
            _ if first.keyword() == Some(Keyword::Rem) && !self.is_assigned(context) => {
                context.report.extension(Extension::RemComment, first.span);
            }
            _ => return Some(first),
        }
        if self.line.after == After::Arm {
            context.report.extension(Extension::CommentAfterThen, first.span);
        }
        self.line.next = self.line.tokens.len();
        None
    }

    fn is_word_at(&self, ahead: usize, word: &str) -> bool {
        self.peek(ahead)
            .is_some_and(|it| self.text.at(it.span).eq_ignore_ascii_case(word.as_bytes()))
    }

    fn peek(&self, ahead: usize) -> Option<Token> {
        self.line.tokens.get(self.line.next + ahead).copied()
    }

    fn kind_at(&self, ahead: usize) -> Option<Kind> {
        self.peek(ahead).map(|token| token.kind)
    }

    fn keyword_at(&self, ahead: usize) -> Option<Keyword> {
        self.peek(ahead)?.keyword()
    }

    /// The kind of the token at `ahead`, if no blank comes before it.
    fn touching(&self, ahead: usize) -> Option<Kind> {
        let token = self.peek(ahead)?;
        self.peek(ahead - 1)?.touches(token).then_some(token.kind)
    }

    /// Moves the next `count` tokens into the clause, as one of the given kind.
    fn take(&mut self, count: usize, kind: Kind) -> Span {
        let taken = &self.line.tokens[self.line.next..][..count];
        let span = taken[0].span.to(taken[count - 1].span);
        self.line.next += count;
        self.tokens.push(Token { kind, span });
        span
    }

    fn take_keyword(&mut self, kind: Kind, report: &mut Report) {
        let span = self.take(1, kind);
        self.note_case(span, report);
    }

    fn note_case(&self, keyword: Span, report: &mut Report) {
        if self.text.at(keyword).iter().any(u8::is_ascii_lowercase) {
            report.extension(Extension::LowerCaseKeyword, keyword);
        }
    }
}
