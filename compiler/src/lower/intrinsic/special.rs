//! The functions whose lowering is more than one call.

use sma_runtime::dynarray::VALUE_MARK;
use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, ExprKind, Name};
use sma_syntax::diagnostic::Diagnostic;

use super::at_names::NULL;
use crate::ir::{Arithmetic, Expr, Relation, Unary};
use crate::lower::Lowering;
use crate::lower::expression::concatenate;

pub(super) fn cursor(_: &mut Lowering<'_>, operands: Vec<Expr>) -> Expr {
    Expr::Call(if operands.len() == 1 { Entry::CursorColumn } else { Entry::Cursor }, operands)
}

pub(super) fn character(this: &mut Lowering<'_>, operands: Vec<Expr>) -> Expr {
    let [Expr::Number(code)] = operands[..] else { return Expr::Call(Entry::Character, operands) };
    Expr::text(&*sma_runtime::strings::character(this.info.precision.truncate(code)).text())
}

pub(super) fn reused(this: &mut Lowering<'_>, operands: Vec<Expr>) -> Expr {
    this.library.has_reuse = true;
    Expr::Call(Entry::Reuse, operands)
}

pub(super) fn convert(this: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    operands.rotate_left(this.differences.convert_takes_text_first.into());
    Expr::Call(Entry::ConvertBytes, operands)
}

pub(super) fn quoted<const QUOTE: u8>(_: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    concatenate(vec![Expr::text([QUOTE]), operands.remove(0), Expr::text([QUOTE])])
}

pub(super) fn store_fields(_: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    let text = operands.remove(0);
    Expr::Edited(Entry::StoreFields, operands, Box::new(text))
}

pub(super) fn is_null(_: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    Expr::compare(Relation::Equal, operands.remove(0), Expr::text(NULL))
}

pub(super) fn left(this: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    operands.insert(1, this.whole(1));
    Expr::Call(Entry::Substring, operands)
}

pub(super) fn negated(this: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    this.arithmetic(Arithmetic::Subtract, Expr::Number(0), operands.remove(0))
}

pub(super) fn whole_quotient(this: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    let quotient = this.arithmetic(Arithmetic::Divide, operands.remove(0), operands.remove(0));
    Expr::unary(Unary::Truncate, quotient)
}

pub(super) fn sentence(this: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    match operands.pop() {
        Some(number) => Expr::Call(Entry::SentenceWord, vec![number]),
        None => this.library_fact("SENTENCE"),
    }
}

pub(super) fn subroutine(_: &mut Lowering<'_>, mut operands: Vec<Expr>) -> Expr {
    Expr::Function(Box::new(operands.remove(0)), operands)
}

/// Anything but a variable or an element has a value.
pub(super) fn is_assigned(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    match this.expression(&arguments[0]) {
        variable @ Expr::Read(_) => Expr::unary(Unary::IsAssigned, variable),
        _ => this.whole(1),
    }
}

pub(super) fn is_unassigned(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    Expr::unary(Unary::Not, is_assigned(this, arguments))
}

pub(super) fn store_host_variable(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    let name = this.expression(&arguments[0]);
    let name = this.hold(&format!("name at {}", arguments[0].span.start), name);
    this.assign(&arguments[1], Expr::Call(Entry::HostVariable, vec![name.clone()]));
    Expr::Call(Entry::HasHostVariable, vec![name])
}

pub(super) fn digest(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    status_of(this, Entry::Digest, arguments, 3)
}

pub(super) fn encode(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    status_of(this, Entry::Encode, arguments, 4)
}

/// A function that gives a status, and its result through the argument at `result`.
fn status_of(
    this: &mut Lowering<'_>,
    entry: Entry,
    arguments: &[ast::Expr],
    result: usize,
) -> Expr {
    let operands = [&arguments[..result], &arguments[result + 1..]].map(|it| this.expressions(it));
    let purpose = format!("status at {}", arguments[0].span.start);
    let status = this.hold(&purpose, Expr::Call(entry, operands.concat()));
    this.assign(&arguments[result], Expr::Call(Entry::Fetched, Vec::new()));
    status
}

pub(super) fn remove(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    this.remove_next(&arguments[0], None, &arguments[1])
}

/// INMAT.
pub(super) fn array_size(this: &mut Lowering<'_>, arguments: &[ast::Expr]) -> Expr {
    let Some(argument) = arguments.first() else {
        return Expr::Call(Entry::ElementsFilled, Vec::new());
    };
    let ExprKind::Name(name) = &argument.kind else {
        let error = Diagnostic::error("not-an-array", argument.span, "INMAT takes an array's name");
        return this.report(error.with_hint("name an array that DIM declares, with no subscript"));
    };
    let Some(array) = this.array(&Name { text: name.clone(), span: argument.span }) else {
        return Expr::Number(0);
    };
    let [rows, columns] = [0, 1].map(|dimension| Expr::Size(array, dimension));
    match this.variables[array].sizes.len() {
        1 => rows,
        _ => concatenate(vec![rows, Expr::text([VALUE_MARK]), columns]),
    }
}
