//! How a subroutine or function starts and ends, and the calls of functions.
//!
//! A function is a subroutine whose first parameter takes its result, so either can be called as
//! the other.

use sma_syntax::ast::{self, ExprKind, Name, Parameter, StatementKind};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::Lowering;
use crate::ir::{Action, Exit, Expr, Storage, Unary};

impl Lowering<'_> {
    /// Notes a function that DEFFUN declares, or that this item holds.
    pub(super) fn declare_function(&mut self, statement: &StatementKind) {
        let (name, callee) = match statement {
            StatementKind::DeclareFunction { name, calling, .. } => {
                (name, calling.as_ref().unwrap_or(name))
            }
            StatementKind::Function { name: Some(name), .. } => (name, name),
            _ => return,
        };
        let written =
            if self.differences.folds_case { name.text.to_uppercase() } else { name.text.clone() };
        self.functions.entry(written).or_insert_with(|| callee.text.clone());
    }

    pub(super) fn declare_parameters(&mut self, parameters: &[Parameter], is_function: bool) {
        let mut ids = Vec::new();
        if is_function {
            let result = self.hidden("result");
            self.variables[result].storage = Storage::Parameter(0);
            self.result = Some(*ids.push_mut(result));
        }
        for (position, Parameter { name, .. }) in (u32::from(is_function)..).zip(parameters) {
            ids.extend(self.declare(name, Storage::Parameter(position)));
        }
        self.parameters = Some(ids);
        self.info.has_own_precision = is_function || self.differences.precision_is_per_routine;
    }

    pub(super) fn subroutine(&mut self, name: Option<&Name>, parameters: &[Parameter], span: Span) {
        if !self.graph.is_empty() || self.info.parameters.replace(Vec::new()).is_some() {
            let word = if self.result.is_some() { "FUNCTION" } else { "SUBROUTINE" };
            let error =
                Diagnostic::error("misplaced-header", span, format!("{word} must come first"));
            self.report(
                error.with_hint("it starts an item, or follows the END of another routine"),
            );
        }
        self.info.declared_name = name.map(|name| name.text.clone());
        for Parameter { name, .. } in parameters.iter().filter(|parameter| parameter.is_array) {
            if self.known_array(&name.text).is_none() {
                let id = self.variable(&name.text, name.span);
                let array = &mut self.variables[id];
                (array.sizes, array.sized_at_run_time) = (vec![1], true);
                array.has_element_zero = self.differences.arrays_have_element_zero;
                self.beyond_standard(name.span, "a MAT parameter with no DIM");
            }
        }
    }

    /// END, or the end of the text.
    pub(super) fn end(&mut self) {
        let is_called = self.parameters.is_some();
        let returns =
            self.result.is_some() || is_called && self.differences.end_of_subroutine_returns;
        self.graph.leave(if returns { Exit::Leave } else { Exit::Stop });
    }

    pub(super) fn return_value(&mut self, value: &ast::Expr) {
        let lowered = self.expression(value);
        let Some(result) = self.result else {
            let error =
                Diagnostic::error("not-a-function", value.span, "only a FUNCTION returns a value");
            self.report(
                error.with_hint("start the item with FUNCTION, or set a parameter and RETURN"),
            );
            return;
        };
        self.graph.push(Action::Assign(result.into(), lowered));
        self.graph.leave(Exit::Leave);
    }

    /// A call of the function `name`, if one is declared.
    pub(super) fn call_function(&mut self, name: &Name, arguments: &[ast::Expr]) -> Option<Expr> {
        let callee = Expr::text(self.functions.get(&name.text)?);
        let arguments = arguments.iter().map(|argument| match &argument.kind {
            ExprKind::Array(array) => self.array(array).map_or(Expr::Number(0), Expr::Array),
            ExprKind::Parenthesised(_) => Expr::unary(Unary::Copy, self.expression(argument)),
            _ => self.expression(argument),
        });
        Some(Expr::Function(Box::new(callee), arguments.collect()))
    }

    pub(super) fn report_misplaced_array(&mut self, span: Span) -> Expr {
        let error = Diagnostic::error("misplaced-array", span, "a whole array cannot be used here");
        self.report(error.with_hint("only CALL, and a function that DEFFUN declares, take MAT"))
    }
}
