//! Cuts lines into clauses, and settles what the lexer could not: keyword or name, label or
//! number, comment or multiplication, extraction or comparison.
//!
//! This file keeps the place in the text and decides how a clause starts. The filter moves only
//! forwards and looks a bounded distance ahead, so its time is linear however long a line is.

mod brackets;
mod lines;
mod names;
mod operands;
mod words;

use crate::extension::Extension;
use crate::form::{Follows, Form};
use crate::keyword::Keyword;
use crate::library::Verb;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Text, Token};
use brackets::Brackets;
use lines::Lines;
use operands::Statement;

/// How many tokens are searched for the `=` of an assignment to an array named like a keyword.
const LONGEST_TARGET: usize = 200;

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
}

pub struct Filter<'a> {
    text: Text<'a>,
    lines: Lines<'a>,
    line: Line,
    /// The clause being made.
    tokens: Vec<Token>,
    brackets: Brackets,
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
    /// The position of the last word that spells THEN.
    last_then: Option<usize>,
}

/// What the filter consults and reports to while it makes one clause.
pub struct Context<'c> {
    pub report: &'c mut Report,
    /// The keywords that have been declared as arrays.
    pub arrays: &'c [Keyword],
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
            last_then: None,
        };
        let brackets = Brackets::default();
        Filter { text, lines: Lines::new(text), line, tokens: Vec::new(), brackets }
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
        if self.label(context.report) {
            self.line.after = After::Label;
        } else {
            self.line.indent.get_or_insert(column);
            self.line.after = After::Clause;
            self.statement(context);
        }
        let before_arm = matches!(self.keyword_at(0), Some(Keyword::Then | Keyword::Else));
        let indent = self.line.indent.unwrap_or(column);
        Some((&self.tokens, Place { after, indent, before_arm }))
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

    fn statement(&mut self, context: &mut Context) {
        if self.on_error() || self.directive() {
            return;
        }
        let statement = self.first_word(context).unwrap_or(Statement::ASSIGNMENT);
        let Statement { keyword: Some(keyword), form, .. } = statement else {
            return self.operands(statement, context);
        };
        match keyword {
            Keyword::Then | Keyword::Else | Keyword::Locked => {
                self.line.branched = true;
                self.line.after = After::Arm;
            }
            Keyword::End => self.line.branched = true,
            Keyword::Loop | Keyword::While | Keyword::Until | Keyword::Do => {
                self.line.looped = true;
            }
            _ => {}
        }
        match form.follows {
            Follows::Clause => return,
            Follows::Labels => self.targets(context.report),
            Follows::ProgramName => self.program_name(context.report),
            Follows::ItemNames => self.item_names(),
            _ if keyword == Keyword::Common => self.block_name(context.report),
            Follows::Nothing | Follows::Operand | Follows::OptionalOperand => {}
        }
        let read = self.read_as_condition(keyword, context);
        self.operands(read.unwrap_or(statement), context);
    }

    /// Takes ON ERROR, unless it starts `ON ERROR GOTO` with a variable called ERROR.
    fn on_error(&mut self) -> bool {
        use Keyword::{Error, Gosub, Goto, On};
        let starts_line = || {
            (self.keyword_at(0), self.keyword_at(1)) == (Some(On), Some(Error))
                && self.line.after == After::LineStart
                && self.peek(2).is_none_or(|next| next.is_word() || next.kind == Kind::Semicolon)
                && !matches!(self.keyword_at(2), Some(Goto | Gosub))
        };
        let found = self.line.before_on_error || starts_line();
        if found {
            self.take(2, Kind::OnError);
            (self.line.branched, self.line.after) = (true, After::Arm);
            self.line.before_on_error = false;
        }
        found
    }

    /// Takes the first word of a read that is the condition of WHILE or UNTIL.
    fn read_as_condition(&mut self, test: Keyword, context: &mut Context) -> Option<Statement> {
        if !matches!(test, Keyword::While | Keyword::Until) || !self.starts_operand(1) {
            return None;
        }
        let is_read = self.keyword_at(0) == Some(Keyword::ReadNext)
            || matches!(self.verb_at(0), Some(Verb::ReadSeq | Verb::ReadBlk));
        if !is_read || !self.peek(1)?.is_word() {
            return None;
        }
        self.first_word(context).map(|read| Statement { is_test: true, ..read })
    }

    fn verb_at(&self, ahead: usize) -> Option<Verb> {
        Verb::find(self.text.at(self.peek(ahead)?.span))
    }

    /// Takes the keyword that starts a statement, unless the statement is an assignment.
    fn first_word(&mut self, context: &mut Context) -> Option<Statement> {
        if self.include_directive(context.report) {
            return Statement::of(Keyword::Include);
        }
        if !self.peek(0)?.is_word() || self.is_assigned(context) {
            return None;
        }
        self.split_number_from(&[Keyword::Goto, Keyword::Gosub], context.report);
        if let Some(keyword) = self.keyword_at(0)
            && let Some(statement) = Statement::of(keyword)
        {
            let span = self.peek(0)?.span;
            if is_vendors_spelling(keyword, self.text.at(span)) {
                context.report.extension(Extension::OtherSpelling, span);
            }
            self.take_keyword(Kind::Keyword(keyword), context.report);
            return Some(statement);
        }
        let verb = self.verb_at(0)?;
        self.take_keyword(Kind::Verb(verb), context.report);
        Some(Statement { verb: Some(verb), form: Form::of_verb(verb), ..Statement::ASSIGNMENT })
    }

    /// Whether the word that starts this statement is the variable of an assignment.
    fn is_assigned(&self, context: &Context) -> bool {
        use Keyword::*;
        let (Some(word), Some(next)) = (self.peek(0), self.peek(1)) else { return false };
        match (next.kind, word.keyword()) {
            // `REM ======` and `ELSE *=*=*` are comments.
            (Kind::Equal | Kind::Update(_) | Kind::Append, Some(Rem | Then | Else | Loop | Do)) => {
                self.starts_operand(2) || matches!(self.kind_at(2), Some(Kind::Minus | Kind::Plus))
            }
            (Kind::Equal | Kind::Update(_) | Kind::Append, _) => true,
            (Kind::Less | Kind::OpenSquare, keyword) => keyword != Some(Rem) || self.is_target(),
            // `IF (A) = B` has the shape of an assignment too.
            (
                Kind::OpenParen,
                Some(keyword @ (If | Case | While | Until | On | Print | Crt | Return)),
            ) => context.arrays.contains(&keyword) && word.touches(next) && self.is_target(),
            (Kind::OpenParen, _) => self.is_target(),
            _ => false,
        }
    }

    /// Whether only bracketed groups stand between the next word and a sign of assignment.
    fn is_target(&self) -> bool {
        let (mut brackets, mut angles) = (0, 0);
        for token in self.line.tokens[self.line.next + 1..].iter().take(LONGEST_TARGET) {
            match token.kind {
                Kind::OpenParen | Kind::OpenSquare => brackets += 1,
                Kind::CloseParen | Kind::CloseSquare => brackets -= 1,
                _ if brackets > 0 => {}
                Kind::Less => angles += 1,
                Kind::Greater => angles -= 1,
                Kind::Semicolon => return false,
                _ if angles > 0 => {}
                kind => return matches!(kind, Kind::Equal | Kind::Update(_) | Kind::Append),
            }
        }
        false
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

fn is_vendors_spelling(keyword: Keyword, word: &[u8]) -> bool {
    use Keyword::{Crt, Dim, MatReadU, ReadU, ReadVU};
    matches!(keyword, Crt | Dim | MatReadU | ReadU | ReadVU)
        && !word.eq_ignore_ascii_case(keyword.spelling().as_bytes())
}
