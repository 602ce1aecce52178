//! Functions, named COMMON, and items of several routines.

use sma_syntax::ast;
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::Lowering;
use crate::ir::Expr;

impl Lowering<'_> {
    pub(super) fn routine_statement(&mut self, statement: &ast::Statement) {
        self.report_routine(statement.span);
    }

    pub(super) fn report_routine(&mut self, span: Span) -> Expr {
        let error = Diagnostic::error("unsupported", span, "this is not supported");
        self.report(error.with_hint("use a subroutine in an item of its own, and unnamed COMMON"))
    }
}
