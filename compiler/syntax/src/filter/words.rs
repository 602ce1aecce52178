//! Decides whether a word within a statement is a keyword or a variable.
//!
//! Where an operand is due, a word is a variable. After an operand, it is a keyword if it is an
//! operator, one of the statement's own words or the start of another clause; any other word there
//! is a variable that holds a format. The exceptions are for operands that are optional or missing.

use super::operands::{Expect, Statement};
use super::{Context, Filter};
use crate::ast::Operator;
use crate::diagnostic::Diagnostic;
use crate::extension::Extension;
use crate::form::Form;
use crate::keyword::Keyword::{self, *};
use crate::library::Pattern;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Spelling, Token};

impl Filter<'_> {
    /// Takes the words that are keywords only straight after a statement's first. True if they
    /// were `PRINT ON`.
    pub(super) fn opening_words(&mut self, statement: Statement, context: &mut Context) -> bool {
        let is_switch = |keyword| matches!(keyword, Some(On | Off));
        if let Some(key) = self.peek(0)
            && (statement.keyword, key.keyword()) == (Some(Break), Some(Key))
            && is_switch(self.keyword_at(1))
        {
            context.report.extension(Extension::BreakKey, key.span);
            self.line.next += 1;
        }
        let Some(word) = self.keyword_at(0) else { return false };
        let is_keyword = match (statement.keyword, word) {
            (Some(Break | Echo), On | Off) => !self.continues_operand(word, context),
            // `PRINT ON -1`, but not `PRINT ON-1` or `PRINT ON - 1`.
            (Some(Print), On) if self.kind_at(1) == Some(Kind::Minus) => {
                self.touching(1).is_none() && self.touching(2).is_some()
            }
            (Some(Return), To) if self.is_target_label(1) => {
                self.take_keyword(Kind::Keyword(To), context.report);
                self.targets(context.report);
                false
            }
            (Some(Print), On) | (Some(Select), To) => {
                self.starts_operand(1)
                    && self.keyword_at(1) != Some(To)
                    && !self.continues_operand(word, context)
            }
            _ => false,
        };
        if is_keyword {
            self.take_keyword(Kind::Keyword(word), context.report);
        }
        is_keyword && statement.keyword == Some(Print)
    }

    /// Takes a word. None means that it starts another clause, and was left.
    pub(super) fn word(
        &mut self,
        expect: Expect,
        statement: Statement,
        context: &mut Context,
    ) -> Option<Expect> {
        if expect != Expect::Operand && self.is_on_error(statement) {
            self.line.before_on_error = true;
            return None;
        }
        if let Some(next) = self.particle(expect, statement, context.report) {
            return Some(next);
        }
        let is_choice = match self.keyword_at(0) {
            Some(word) if expect == Expect::Operator => self.continue_choice(word, context),
            _ => !self.tokens.is_empty() && self.open_choice(context),
        };
        if is_choice {
            return Some(Expect::Operand);
        }
        if expect == Expect::Operator {
            return self.word_after_operand(statement, context.report);
        }
        if let Some(keyword) = self.keyword_at(0).filter(|_| !self.tokens.is_empty()) {
            if self.cuts_clause_short(keyword, expect, statement, context) {
                return None;
            }
            let takes_array = self.brackets.in_parentheses() || statement.verb.is_some();
            let is_keyword = (statement.form.words.contains(&keyword)
                || keyword == Mat && takes_array)
                && match self.kind_at(1) {
                    Some(Kind::Word(_)) if keyword == Mat => self.starts_operand(1),
                    // As in `FOR I = TO 9`, where the operand is missing.
                    next => matches!(next, Some(Kind::Number | Kind::Word(Spelling(None)))),
                };
            if is_keyword {
                self.take_keyword(Kind::Keyword(keyword), context.report);
                return Some(Expect::Operand);
            }
        }
        self.take(1, Kind::Name);
        self.split_underscore(statement);
        Some(Expect::Operator)
    }

    /// In `INPUT X,WIDTH_` the `_` is no part of the name.
    fn split_underscore(&mut self, statement: Statement) {
        if statement.keyword == Some(Input)
            && self.brackets.is_empty()
            && let [.., Token { kind: Kind::Comma, .. }, name] = &mut self.tokens[..]
            && self.text.at(name.span).ends_with(b"_")
        {
            name.span.end -= 1;
            let span = Span { start: name.span.end, end: name.span.end + 1 };
            self.tokens.push(Token { kind: Kind::Underscore, span });
        }
    }

    /// Whether ON ERROR comes next. In `WRITE X ON ERROR, ID` it does not.
    fn is_on_error(&self, statement: Statement) -> bool {
        match (self.keyword_at(0), self.keyword_at(1)) {
            (Some(On), Some(Error)) => {}
            (Some(OnErr), _) => {
                return statement.form.branches || statement.form.words.contains(&On);
            }
            _ => return false,
        }
        let Statement { verb, form, .. } = statement;
        let writes = form.words.contains(&Locked) && form.words.contains(&To)
            || verb.is_some_and(|it| Pattern::of(it).needs_operand_after(b"ON") == Some(true));
        let is_on = |token: &Token| {
            token.kind != Kind::Name && {
                matches!(Keyword::find(self.text.at(token.span)), Some(On | To))
            }
        };
        let can_fail = verb.is_some() || form.words.contains(&On) || self.line.branched;
        can_fail && (!writes || self.tokens.iter().any(is_on))
    }

    /// Takes the next word if it is one of a library statement's own.
    fn particle(
        &mut self,
        expect: Expect,
        statement: Statement,
        report: &mut Report,
    ) -> Option<Expect> {
        let pattern = Pattern::of(statement.verb?);
        let needs_operand = pattern.needs_operand_after(self.text.at(self.peek(0)?.span))?;
        let is_particle = match expect {
            Expect::Operand => false,
            Expect::OptionalOperand => !needs_operand || self.starts_operand(1),
            Expect::Operator => true,
        };
        if !is_particle || self.brackets.in_parentheses() {
            return None;
        }
        self.close_choices();
        self.take_keyword(Kind::Particle, report);
        Some(if needs_operand { Expect::Operand } else { Expect::OptionalOperand })
    }

    fn word_after_operand(&mut self, statement: Statement, report: &mut Report) -> Option<Expect> {
        self.split_number_from(statement.form.words, report);
        let Some(keyword) = self.keyword_at(0) else {
            let takes_arm = statement.form.branches || statement.keyword == Some(End);
            if takes_arm && (self.skip_opening_mode() || self.mend_misspelt_arm(report)) {
                return None;
            }
            self.take(1, Kind::Name);
            return Some(Expect::Operator);
        };
        if let Some(kind) = operator(keyword) {
            match kind {
                Kind::And | Kind::Or => self.brackets.drop_angles(),
                Kind::Relation(_) => self.brackets.note_relation(),
                _ => {}
            }
            self.take_keyword(kind, report);
            return Some(Expect::Operand);
        }
        let is_own = statement.form.words.contains(&keyword);
        match keyword {
            Then | Else | While | Until | Repeat => None,
            Do | Locked if is_own => None,
            Do if statement.is_test => None,
            Locked if statement.verb.is_some() || self.line.branched => None,
            End if self.line.branched => None,
            _ if is_own => Some(self.own_word(keyword, statement, report)),
            _ if self.is_run_on_statement(keyword, statement) => {
                self.report_run_on(statement, report);
                None
            }
            _ => {
                self.take(1, Kind::Name);
                Some(Expect::Operator)
            }
        }
    }

    fn own_word(&mut self, keyword: Keyword, statement: Statement, report: &mut Report) -> Expect {
        self.close_choices();
        self.take_keyword(Kind::Keyword(keyword), report);
        match (statement.keyword, keyword) {
            (_, Calling) if self.peek(0).is_some() => {
                self.item_name(Kind::Semicolon);
                Expect::Operator
            }
            (_, Goto | Gosub) => {
                self.targets(report);
                Expect::Operator
            }
            (Some(Begin | End | Printer), _) => Expect::Operator,
            _ => Expect::Operand,
        }
    }

    /// Whether `keyword`, found where an operand could be, starts another clause instead.
    fn cuts_clause_short(
        &self,
        keyword: Keyword,
        expect: Expect,
        statement: Statement,
        context: &Context,
    ) -> bool {
        let optional = expect == Expect::OptionalOperand;
        let fails = statement.verb.is_some();
        let fits = match keyword {
            Then | Else => statement.form.branches || self.line.branched || optional && fails,
            Locked => optional && self.line.branched && self.peek(1).is_some_and(Token::is_word),
            End if statement.keyword == Some(Return) => optional && self.line.branched,
            While | Until => optional && self.line.looped && self.starts_operand(1),
            Repeat => optional && self.line.looped,
            End => optional && self.line.branched && self.keyword_at(1) == Some(Else),
            Do => statement.form.words.contains(&Do) && self.keyword_at(1) != Some(Do),
            _ => false,
        };
        // In `IF X = ELSE THEN`, only a variable could stand before THEN.
        fits && self.keyword_at(1) != Some(Then) && !self.continues_operand(keyword, context)
    }

    /// Whether what follows the next word, which spells `keyword`, shows it to be a variable.
    fn continues_operand(&self, keyword: Keyword, context: &Context) -> bool {
        use Kind::*;
        match self.kind_at(1) {
            Some(OpenParen) => context.arrays.contains(&keyword),
            Some(Word(Spelling(Some(next)))) => operator(next).is_some(),
            // These may start a comment instead.
            Some(Star | Power | Or) => self.touching(1).is_some() && self.starts_operand(2),
            Some(Plus | Minus) => !matches!(keyword, While | Until),
            Some(Slash | Colon | And | Equal | Hash | Less | Greater | Comma) => true,
            Some(OpenSquare | CloseSquare | CloseParen) => true,
            _ => false,
        }
    }

    /// Whether the token at `ahead` can start an operand that has no sign.
    pub(super) fn starts_operand(&self, ahead: usize) -> bool {
        match self.kind_at(ahead) {
            Some(Kind::Word(Spelling(Some(keyword)))) => {
                operator(keyword).is_none() && !matches!(keyword, Then | Else | Do | Repeat)
            }
            Some(Kind::Word(_) | Kind::Number | Kind::Text) => true,
            Some(Kind::At | Kind::AtName | Kind::OpenParen) => true,
            _ => false,
        }
    }

    /// Reports a word such as THNE, and makes it the THEN or ELSE that the line lacks.
    fn mend_misspelt_arm(&mut self, report: &mut Report) -> bool {
        let at = self.line.next;
        let word = self.line.tokens[at];
        if self.line.last_then > Some(at) || self.keyword_at(1) == Some(Else) {
            return false;
        }
        let Some(meant) = Keyword::nearest(self.text.at(word.span), [Then, Else]) else {
            return false;
        };
        let message = format!("expected THEN or ELSE, found {}", self.text.quote(word.span));
        report.error(
            Diagnostic::error("missing-then", word.span, message)
                .with_hint(format!("did you mean {}?", meant.spelling())),
        );
        self.line.tokens[at] = Token { kind: Kind::Word(Spelling(Some(meant))), ..word };
        true
    }

    /// Whether `keyword` starts a statement that lacks a `;` or THEN before it. Read as a format,
    /// the GOTO of `X = 1 GOTO 10` would pass in silence.
    fn is_run_on_statement(&self, keyword: Keyword, statement: Statement) -> bool {
        let lacks_then = statement.keyword == Some(If) && self.peek(1).is_none();
        let has_operand = self.starts_operand(1)
            && self.kind_at(1) != Some(Kind::OpenParen)
            && !self.keyword_at(1).is_some_and(|next| {
                statement.form.words.contains(&next) || matches!(next, While | Until)
            });
        let after_unknown_word = matches!(self.tokens[..], [Token { kind: Kind::Name, .. }]);
        Form::of(keyword).is_some()
            && !after_unknown_word
            && !self.brackets.in_parentheses()
            && (has_operand
                || lacks_then && matches!(keyword, Stop | Abort | Return | Null | Exit | Continue))
    }

    fn report_run_on(&mut self, statement: Statement, report: &mut Report) {
        let span = self.line.tokens[self.line.next].span;
        if statement.keyword == Some(If) && self.line.last_then < Some(self.line.next) {
            self.line.implies_then = true;
            return report.extension(Extension::ImpliedThen, span);
        }
        let word = self.text.quote(span);
        report.error(if statement.form.branches {
            Diagnostic::error("missing-then", span, format!("expected THEN or ELSE before {word}"))
                .with_hint("put THEN before this statement")
        } else {
            Diagnostic::error("missing-semicolon", span, format!("expected `;` before {word}"))
                .with_hint("statements on one line are separated by `;`")
        });
    }
}

/// The token for a keyword that is an operator.
fn operator(keyword: Keyword) -> Option<Kind> {
    Some(match keyword {
        And => Kind::And,
        Or => Kind::Or,
        Cat => Kind::Colon,
        Eq => Kind::Relation(Operator::Equal),
        Ne => Kind::Relation(Operator::NotEqual),
        Lt => Kind::Relation(Operator::Less),
        Le => Kind::Relation(Operator::LessOrEqual),
        Gt => Kind::Relation(Operator::Greater),
        Ge => Kind::Relation(Operator::GreaterOrEqual),
        Matches => Kind::Relation(Operator::Matches),
        _ => return None,
    })
}
