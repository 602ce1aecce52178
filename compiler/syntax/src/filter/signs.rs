//! The signs that only some vendors have: `++`, `!=`, redirections, and those that continue a line.

use super::operands::{Expect, Statement};
use super::{Context, Filter};
use crate::ast::Operator;
use crate::extension::Extension;
use crate::form::Follows;
use crate::keyword::Keyword;
use crate::library::{Pattern, Verb};
use crate::report::Report;
use crate::token::{Kind, Token};

/// The most tokens in a redirection, as in `, / / OUT. >`.
const LONGEST_REDIRECTION: usize = 5;

impl Filter<'_> {
    /// Deals with `sign` if it is one of these. The result is then that of [`Self::sign`].
    pub(super) fn rare_sign(
        &mut self,
        sign: Token,
        expect: Expect,
        statement: Statement,
        context: &mut Context,
    ) -> Option<Option<Expect>> {
        use Kind::{Comma, Dollar, Equal, Minus, Or, Plus, Power, Star, Stray};
        if matches!(sign.kind, Minus | Dollar | Star | Stray)
            && let Some(feature) = self.foreign_sign(sign)
        {
            self.skip_foreign(feature);
            return Some(None);
        }
        let next = match sign.kind {
            Plus | Minus => self.step(expect, statement, context)?,
            Or if expect == Expect::Operator && self.touching(1) == Some(Equal) => {
                self.relation(Or, context.report);
                Expect::Operand
            }
            Star | Power | Or if self.cannot_multiply(expect, statement) => {
                context.report.extension(Extension::CommentWithoutSemicolon, sign.span);
                return Some(None);
            }
            Comma if statement.verb == Some(Verb::Execute) => self.redirection()?,
            _ => return None,
        };
        Some(Some(next))
    }

    /// Takes a `++` or `--` that changes a variable.
    fn step(&mut self, expect: Expect, statement: Statement, context: &Context) -> Option<Expect> {
        if expect != Expect::Operator {
            let operator = self.doubled_sign(0)?;
            let kind = match self.touching(2)? {
                Kind::Word(_) if self.tokens.is_empty() => Kind::Step(operator),
                Kind::Word(_) if context.dialect.doubled_sign_steps() => Kind::StepBefore(operator),
                _ => return None,
            };
            self.take(2, kind);
            return Some(Expect::Operand);
        }
        let operator = self.step_after(0)?;
        let assigns = |it: &Token| matches!(it.kind, Kind::Equal | Kind::Update(_) | Kind::Append);
        let is_whole = statement.keyword.is_none()
            && statement.verb.is_none()
            && self.brackets.is_empty()
            && !self.tokens.iter().any(assigns);
        self.take(2, if is_whole { Kind::Step(operator) } else { Kind::StepAfter(operator) });
        Some(Expect::Operator)
    }

    fn doubled_sign(&self, ahead: usize) -> Option<Operator> {
        match (self.kind_at(ahead)?, self.touching(ahead + 1)?) {
            (Kind::Plus, Kind::Plus) => Some(Operator::Add),
            (Kind::Minus, Kind::Minus) => Some(Operator::Subtract),
            _ => None,
        }
    }

    /// The operator of a `++` or `--` at `ahead` that has no operand after it, as `A--B` has.
    pub(super) fn step_after(&self, ahead: usize) -> Option<Operator> {
        let operator = self.doubled_sign(ahead)?;
        let is_test = matches!(self.keyword_at(ahead + 2), Some(Keyword::While | Keyword::Until));
        let has_operand = self.starts_operand(ahead + 2) && !is_test
            || matches!(self.touching(ahead + 2), Some(Kind::Plus | Kind::Minus));
        (!has_operand).then_some(operator)
    }

    /// Whether the clause so far is whole, and does not end in a value.
    fn cannot_multiply(&self, expect: Expect, statement: Statement) -> bool {
        use Keyword::{Common, Dim};
        let has_no_values =
            matches!(statement.form.follows, Follows::ProgramName | Follows::ItemNames)
                || matches!(statement.keyword, Some(Common | Dim));
        expect != Expect::Operand
            && self.brackets.is_empty()
            && (has_no_values || matches!(self.last_kind(), Some(Kind::Target | Kind::Keyword(_))))
    }

    pub(super) fn starts_comment(&self, ahead: usize) -> bool {
        self.peek(ahead).is_some_and(|token| matches!(self.text.at(token.span)[0], b'*' | b'!'))
    }

    /// Takes a redirection such as `, OUT >`, as a word of EXECUTE.
    fn redirection(&mut self) -> Option<Expect> {
        let is_sign =
            |&ahead: &usize| matches!(self.kind_at(ahead), Some(Kind::Less | Kind::Greater));
        let last = (2..LONGEST_REDIRECTION).find(is_sign).filter(|_| self.brackets.is_empty())?;
        Pattern::redirected(self.text.at(self.peek(0)?.span.to(self.peek(last)?.span)))?;
        self.take(last + 1, Kind::Particle);
        Some(Expect::Operand)
    }

    /// Goes on with the next line, if `token` is a `|` or `\` that ends this one.
    pub(super) fn continue_line(&mut self, token: Token, report: &mut Report) -> bool {
        let continues = matches!(token.kind, Kind::Stray | Kind::LoneQuote)
            && self.peek(1).is_none()
            && matches!(self.text.at(token.span), b"|" | b"\\");
        let Some(line) = continues.then(|| self.lines.next()).flatten() else { return false };
        report.extension(Extension::ContinuedLine, token.span);
        self.load(line);
        true
    }
}
