//! Takes the part of a clause that follows its first word, and finds where the clause ends.

use super::{Context, Filter};
use crate::diagnostic::Diagnostic;
use crate::extension::Extension;
use crate::form::{Follows, Form};
use crate::keyword::Keyword;
use crate::library::Verb;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Token};

/// What may come next in a clause.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expect {
    Operand,
    /// An operand, or the end of the clause.
    OptionalOperand,
    /// Whatever may follow an operand.
    Operator,
}

/// The statement being taken.
#[derive(Clone, Copy)]
pub struct Statement {
    /// None for an assignment or a library statement.
    pub keyword: Option<Keyword>,
    pub verb: Option<Verb>,
    pub form: Form,
    /// Whether it is the condition of WHILE or UNTIL.
    pub is_test: bool,
}

impl Statement {
    pub const ASSIGNMENT: Statement =
        Statement { keyword: None, verb: None, form: Form::ASSIGNMENT, is_test: false };

    pub fn of_verb(verb: Verb) -> Statement {
        Statement { verb: Some(verb), form: Form::of_verb(verb), ..Self::ASSIGNMENT }
    }

    pub fn of(keyword: Keyword) -> Option<Statement> {
        Some(Statement { keyword: Some(keyword), form: Form::of(keyword)?, ..Self::ASSIGNMENT })
    }
}

impl Filter<'_> {
    pub(super) fn operands(&mut self, statement: Statement, context: &mut Context) {
        let Statement { keyword, form, .. } = statement;
        let mut in_print_number = self.opening_words(statement, context);
        let mut in_position = keyword == Some(Keyword::Input) && self.kind_at(0) == Some(Kind::At);
        if in_position {
            self.mark(Kind::ListStart);
        }
        let mut expect = match form.follows {
            _ if self.last_kind() == Some(Kind::Target) => Expect::Operator,
            _ if matches!(keyword, Some(Keyword::Break | Keyword::Echo))
                && matches!(self.last_kind(), Some(Kind::Keyword(Keyword::On | Keyword::Off))) =>
            {
                Expect::Operator
            }
            Follows::Operand => Expect::Operand,
            Follows::OptionalOperand => Expect::OptionalOperand,
            _ => Expect::Operator,
        };
        while let Some(token) = self.peek(0) {
            if self.continue_line(token, context.report) {
                continue;
            }
            if in_print_number && expect == Expect::Operator && self.starts_print_list(token) {
                self.mark(Kind::ListStart);
                (in_print_number, expect) = (false, Expect::OptionalOperand);
            }
            let taken = match token.kind {
                Kind::Word(_) => self.word(expect, statement, context),
                _ if let Some(taken) = self.rare_sign(token, expect, statement, context) => taken,
                _ => self.sign(token, expect, statement, context.report),
            };
            let Some(next) = taken else { break };
            expect = next;
            if in_position && token.kind == Kind::CloseParen && self.brackets.is_empty() {
                self.mark(Kind::ListStart);
                self.skip(Kind::Colon).or_else(|| self.skip(Kind::Comma));
                (in_position, expect) = (false, Expect::Operand);
            }
        }
        if let Some(last) = self.tokens.last_mut()
            && holds_line(keyword)
            && self.text.at(last.span) == b":"
        {
            last.kind = Kind::HoldLine;
        }
        // INPUTERR never ends its line, but is often written with the colon of a PRINT.
        if statement.verb == Some(Verb::InputErr) {
            self.tokens.pop_if(|last| last.kind == Kind::Colon);
        }
        let hold_line = self.tokens.pop_if(|last| last.kind == Kind::HoldLine);
        self.close_choices();
        self.tokens.extend(hold_line);
    }

    /// Adds a token that stands for no text.
    pub(super) fn mark(&mut self, kind: Kind) {
        let end = self.tokens.last().map_or(self.line.start, |last| last.span.end);
        self.tokens.push(Token { kind, span: Span { start: end, end } });
    }

    /// Takes any token but a word. None means that the clause has ended.
    fn sign(
        &mut self,
        token: Token,
        expect: Expect,
        statement: Statement,
        report: &mut Report,
    ) -> Option<Expect> {
        let Token { kind, span } = token;
        let next = match kind {
            Kind::Semicolon => return self.semicolon_in_arguments().then_some(Expect::Operand),
            Kind::LoneQuote => return self.unclosed_string(span, report),
            Kind::Comma => return Some(self.comma(statement, report)),
            Kind::Greater if expect == Expect::Operator && self.close_angle() => {
                return Some(Expect::Operator);
            }
            Kind::Less | Kind::Greater | Kind::Equal | Kind::Hash => {
                self.relation(kind, report);
                return Some(Expect::Operand);
            }
            Kind::OpenParen | Kind::OpenSquare => {
                let applies = kind == Kind::OpenParen
                    && matches!(self.last_kind(), Some(Kind::Name | Kind::At));
                self.open_bracket(if applies { Kind::OpenArguments } else { kind });
                return Some(Expect::Operand);
            }
            Kind::CloseParen | Kind::CloseSquare => {
                self.close_choices();
                self.brackets.close();
                Expect::Operator
            }
            Kind::And | Kind::Or => {
                self.brackets.drop_angles();
                Expect::Operand
            }
            Kind::Colon | Kind::Underscore
                if statement.keyword == Some(Keyword::Input) && self.brackets.is_empty() =>
            {
                self.take(1, if kind == Kind::Colon { Kind::HoldLine } else { kind });
                return Some(Expect::Operator);
            }
            Kind::Colon
                if holds_line(statement.keyword) || statement.verb == Some(Verb::InputErr) =>
            {
                Expect::OptionalOperand
            }
            Kind::Number | Kind::Text | Kind::AtName => Expect::Operator,
            _ => Expect::Operand,
        };
        match (kind, self.text.at(span)) {
            (Kind::Text, [b'\\', ..]) => report.extension(Extension::BackslashString, span),
            (Kind::Power, b"**") => report.extension(Extension::DoubleStar, span),
            _ => {}
        }
        self.take(1, kind);
        Some(next)
    }

    fn comma(&mut self, statement: Statement, report: &mut Report) -> Expect {
        use Keyword::{Common, Crt, Data, Dim, Equate, Print};
        while self.close_innermost_choice() {}
        self.brackets.note_comma();
        self.take(1, Kind::Comma);
        if self.brackets.in_parentheses()
            || matches!(statement.keyword, Some(Common | Data | Dim | Equate))
        {
            self.continue_list(report);
        } else if matches!(statement.keyword, Some(Print | Crt)) {
            return Expect::OptionalOperand;
        }
        Expect::Operand
    }

    /// After a comma that ends a line, carries on with the next line.
    pub(super) fn continue_list(&mut self, report: &mut Report) {
        let at_end = self
            .peek(0)
            .is_none_or(|token| token.kind == Kind::Semicolon && self.starts_comment(1));
        if !at_end {
            return;
        }
        let mut lines = self.lines.clone();
        if let Some(line) = lines.next()
            && !self.looks_like_statement(line)
            && let Some(comma) = self.tokens.last()
        {
            report.extension(Extension::ContinuedLine, comma.span);
            self.lines = lines;
            self.load(line);
        }
    }

    /// Keeps a stray comma from swallowing the label or statement on the next line.
    fn looks_like_statement(&self, line: Span) -> bool {
        use Keyword::{Else, End, Loop, Repeat, Return, Stop, Then, To};
        let mut tokens = self.text.tokens(line);
        let Some(first) = tokens.next() else { return true };
        let Some(second) = tokens.next() else {
            return matches!(first.keyword(), Some(End | Loop | Repeat | Return | Stop));
        };
        match second.kind {
            _ if matches!(second.keyword(), Some(To | Then | Else)) => first.keyword() == Some(End),
            Kind::Word(_) | Kind::Number | Kind::Text => {
                first.kind == Kind::Number && second.is_word()
                    || first.is_word() && Verb::find(self.text.at(first.span)).is_some()
                    || first
                        .keyword()
                        .is_some_and(|it| it != Keyword::Mat && Form::of(it).is_some())
            }
            Kind::Equal => !self.brackets.in_parentheses(),
            _ => false,
        }
    }

    /// Gives up on the line, except for a last THEN or ELSE, which must still open its block.
    fn unclosed_string(&mut self, quote: Span, report: &mut Report) -> Option<Expect> {
        let last = *self.line.tokens.last()?;
        let hint =
            format!("a string ends with a second {} on the same line", self.text.quote(quote));
        report.error(
            Diagnostic::error(
                "unclosed-string",
                quote.to(last.span),
                "this string is never closed",
            )
            .with_hint(hint),
        );
        self.take(1, Kind::LoneQuote);
        let opens_block = matches!(last.keyword(), Some(Keyword::Then | Keyword::Else));
        self.line.next = self.line.tokens.len() - usize::from(opens_block);
        None
    }

    /// Whether `token`, coming after an operand of `PRINT ON`, is the first of the list.
    fn starts_print_list(&self, token: Token) -> bool {
        let spaced = self.tokens.last().is_some_and(|last| !last.touches(token));
        self.brackets.is_empty()
            && match token.kind {
                Kind::OpenParen => spaced || self.last_kind() != Some(Kind::Name),
                Kind::Minus | Kind::Plus => spaced && self.touching(1).is_some(),
                Kind::Comma => true,
                _ => self.starts_operand(0),
            }
    }

    pub(super) fn last_kind(&self) -> Option<Kind> {
        self.tokens.last().map(|token| token.kind)
    }
}

/// Whether a colon may end the statement.
fn holds_line(keyword: Option<Keyword>) -> bool {
    matches!(keyword, Some(Keyword::Print | Keyword::Crt | Keyword::Input))
}
