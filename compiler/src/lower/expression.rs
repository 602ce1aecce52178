//! Lowers expressions, folding the constant ones (SMA:101 3).

use sma_runtime::entry::Entry;
use sma_syntax::Extension;
use sma_syntax::ast::{self, ExprKind, Name, Operator};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::Lowering;
use super::declaration::Meaning;
use crate::ir::{Arithmetic, Binary, Expr, Place, Relation, Unary, VariableId};

/// Constants are joined only up to this length, so that equates cannot double without end.
const MAX_FOLDED_LENGTH: usize = 4096;

/// Longer chains are joined in groups, as every part of one waits in a register until the last.
const MAX_PARTS: usize = 64;

impl Lowering<'_> {
    pub(super) fn expression(&mut self, expr: &ast::Expr) -> Expr {
        if let ExprKind::Extract(whole, _) | ExprKind::Substring(whole, _) = &expr.kind {
            self.note_postfix(whole, expr.span);
        }
        match &expr.kind {
            // A number too large to calculate with can still be compared and printed.
            ExprKind::Number(digits) => self
                .info
                .precision
                .parse(digits.as_bytes())
                .map_or(Expr::text(digits), Expr::Number),
            ExprKind::Text(text) => Expr::text(text),
            ExprKind::Name(name) => self.name(name, expr.span),
            ExprKind::AtName(name) => self.at_name(name, expr.span),
            ExprKind::Apply(name, operands) => match self.known_array(&name.text) {
                Some(array) => self.element(array, name, operands, expr.span),
                None => self
                    .call_function(name, operands)
                    .unwrap_or_else(|| self.intrinsic(name, operands, expr.span)),
            },
            ExprKind::Extract(array, indexes) => {
                let mut operands = vec![self.expression(array)];
                operands.extend(self.indexes(indexes, 3));
                Expr::Call(Entry::Extract, operands)
            }
            ExprKind::Substring(text, bounds) => {
                let mut operands = vec![self.expression(text)];
                operands.extend(self.expressions(bounds));
                let readers = [Entry::Suffix, Entry::Substring, Entry::Fields];
                Expr::Call(readers[bounds.len() - 1], operands)
            }
            ExprKind::Negate(operand) => {
                let operand = self.expression(operand);
                self.arithmetic(Arithmetic::Subtract, Expr::Number(0), operand)
            }
            ExprKind::Plus(operand) => self.number(operand),
            ExprKind::Binary(operator, left, right) => {
                let (left, right) = (self.expression(left), self.expression(right));
                self.binary(*operator, left, right)
            }
            ExprKind::Concatenate(parts) => concatenate(self.expressions(parts)),
            ExprKind::Parenthesised(inner) => self.expression(inner),
            ExprKind::If(parts) => {
                Expr::Choose(Box::new(parts.each_ref().map(|part| self.expression(part))))
            }
            ExprKind::Step { target, operator, is_prefix } => {
                self.step(target, *operator, *is_prefix)
            }
            ExprKind::Array(_) => self.report_misplaced_array(expr.span),
            ExprKind::Error => Expr::Number(0),
        }
    }

    pub(super) fn expressions(&mut self, list: &[ast::Expr]) -> Vec<Expr> {
        list.iter().map(|expr| self.expression(expr)).collect()
    }

    pub(super) fn number(&mut self, expr: &ast::Expr) -> Expr {
        Expr::unary(Unary::ToNumber, self.expression(expr))
    }

    pub(super) fn expression_or(&mut self, expr: Option<&ast::Expr>, default: Expr) -> Expr {
        expr.map_or(default, |expr| self.expression(expr))
    }

    /// The indexes of a dynamic array, made up to `count` with zeros.
    pub(super) fn indexes(&mut self, list: &[ast::Expr], count: usize) -> Vec<Expr> {
        let mut indexes = self.expressions(list);
        indexes.resize(count, Expr::Number(0));
        indexes
    }

    fn name(&mut self, name: &str, span: Span) -> Expr {
        if let Some(Meaning::Equate(value)) = self.symbols.get(name).map(|symbol| &symbol.meaning) {
            return value.clone();
        }
        let id = self.variable(name, span);
        if !self.variables[id].is_array() {
            return Expr::read(id);
        }
        let first = vec!["1"; self.variables[id].sizes.len()].join(",");
        let error = Diagnostic::error("missing-subscript", span, format!("{name} is an array"))
            .with_hint(format!(
                "name an element, as in {name}({first}), or the whole with MAT {name}"
            ))
            .with_related(self.symbols[name].span, "declared here");
        self.report(error);
        Expr::read(self.hidden("error"))
    }

    /// Warns once for each array.
    fn note_missing_column(&mut self, name: &Name, span: Span) {
        self.beyond_standard(span, Extension::MissingColumn);
        let message = format!("{} has two dimensions, so this is in its first column", name.text);
        if self.diagnostics.iter().all(|earlier| earlier.message != message) {
            let warning = Diagnostic::warning("missing-column", span, message)
                .with_hint("give one subscript for each dimension");
            self.report(warning.with_related(self.symbols[&name.text].span, "declared here"));
        }
    }

    /// Only here can the parser's `NAME(...)` be told from an array element.
    fn note_postfix(&mut self, whole: &ast::Expr, span: Span) {
        if matches!(&whole.kind, ExprKind::Apply(name, _) if self.known_array(&name.text).is_none())
        {
            self.beyond_standard(span, Extension::PostfixOnValue);
        }
    }

    fn element(
        &mut self,
        array: VariableId,
        name: &Name,
        subscripts: &[ast::Expr],
        span: Span,
    ) -> Expr {
        let wanted = self.variables[array].sizes.len();
        if (subscripts.len(), wanted) == (1, 2) {
            self.note_missing_column(name, span);
            let subscripts = vec![self.expression(&subscripts[0]), self.whole(1)];
            return Expr::Read(Place { variable: array, subscripts });
        } else if subscripts.len() != wanted {
            let message =
                format!("{} takes {wanted} subscript(s), not {}", name.text, subscripts.len());
            let error = Diagnostic::error("subscript-count", span, message)
                .with_hint("give one subscript for each dimension")
                .with_related(self.symbols[&name.text].span, "declared here");
            self.report(error);
        }
        Expr::Read(Place { variable: array, subscripts: self.expressions(subscripts) })
    }

    pub(super) fn binary(&mut self, operator: Operator, left: Expr, right: Expr) -> Expr {
        let relation = match operator {
            Operator::Add => return self.arithmetic(Arithmetic::Add, left, right),
            Operator::Subtract => return self.arithmetic(Arithmetic::Subtract, left, right),
            Operator::Multiply => return self.arithmetic(Arithmetic::Multiply, left, right),
            Operator::Divide => return self.arithmetic(Arithmetic::Divide, left, right),
            Operator::Power => return self.power(left, right),
            Operator::Format => return Expr::Call(Entry::Format, vec![left, right]),
            Operator::Matches => return Expr::Call(Entry::Matches, vec![left, right]),
            Operator::And => return Expr::binary(Binary::And, left, right),
            Operator::Or => return Expr::binary(Binary::Or, left, right),
            Operator::Equal => Relation::Equal,
            Operator::NotEqual => Relation::NotEqual,
            Operator::Less => Relation::Less,
            Operator::LessOrEqual => Relation::LessOrEqual,
            Operator::Greater => Relation::Greater,
            Operator::GreaterOrEqual => Relation::GreaterOrEqual,
        };
        Expr::compare(relation, left, right)
    }

    /// What would warn or fail is left to do so when it runs.
    pub(super) fn arithmetic(&self, operator: Arithmetic, left: Expr, right: Expr) -> Expr {
        let precision = self.info.precision;
        if let (&Expr::Number(a), &Expr::Number(b)) = (&left, &right)
            && let Ok(result) = match operator {
                Arithmetic::Add => precision.add(a, b),
                Arithmetic::Subtract => precision.subtract(a, b),
                Arithmetic::Multiply => precision.multiply(a, b),
                Arithmetic::Divide => precision.divide(a, b),
                Arithmetic::Remainder => precision.remainder(a, b),
            }
        {
            return Expr::Number(result);
        }
        Expr::binary(Binary::Arithmetic(operator), left, right)
    }

    fn power(&self, base: Expr, exponent: Expr) -> Expr {
        if let (&Expr::Number(a), &Expr::Number(b)) = (&base, &exponent)
            && let Ok(result) = self.info.precision.power(a, b)
        {
            return Expr::Number(result);
        }
        Expr::Call(Entry::Power, vec![base, exponent])
    }
}

/// Joins `parts`, of which there is at least one.
pub(super) fn concatenate(parts: Vec<Expr>) -> Expr {
    let mut joined: Vec<Expr> = Vec::with_capacity(parts.len());
    for part in parts {
        match (joined.last_mut(), part) {
            (Some(Expr::Text(text)), Expr::Text(more))
                if text.len() + more.len() <= MAX_FOLDED_LENGTH =>
            {
                text.extend(more);
            }
            (_, part) => joined.push(part),
        }
    }
    if joined.len() > MAX_PARTS {
        // The first part stays apart, so that `X = X : ...` still appends in place.
        let mut rest = joined.split_off(1).into_iter();
        let group_length = rest.len().div_ceil(MAX_PARTS - 1).max(MAX_PARTS);
        while rest.len() > 0 {
            joined.push(concatenate(rest.by_ref().take(group_length).collect()));
        }
    }
    if joined.len() == 1 { joined.remove(0) } else { Expr::Call(Entry::Concatenate, joined) }
}
