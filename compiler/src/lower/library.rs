//! The library statements, INPUT, and the further clauses of the file statements.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Input, Library, StatementKind as Kind, Verb};
use sma_syntax::diagnostic::Diagnostic;

use super::Lowering;
use crate::ir::Expr;

impl Lowering<'_> {
    pub(super) fn library_statement(&mut self, statement: &ast::Statement) {
        match &statement.kind {
            Kind::Library(it) if it.verb == Verb::Execute => self.execute(it),
            Kind::Input(it) if it.position.is_empty() && it.branches.is_none() => self.input(it),
            other => {
                let message = "this statement is not supported";
                let error = Diagnostic::error("unsupported", statement.span, message);
                self.report(error.with_hint("remove it"));
                other.bodies().into_iter().for_each(|block| self.block(block));
            }
        }
    }

    fn input(&mut self, input: &Input) {
        let length = self.expression_or(input.length.as_ref(), Expr::Number(0));
        let operands = vec![length, self.whole(input.hold_line.into())];
        self.assign(&input.target, Expr::Call(Entry::Input, operands));
    }

    fn execute(&mut self, execute: &Library) {
        let operands = vec![
            self.expression_or(execute.operand("command"), Expr::text("")),
            self.whole(execute.has("CAPTURING").into()),
        ];
        // The command may change COMMON, so it is over before the target's subscripts are read.
        let output = self.hold("output", Expr::Call(Entry::Execute, operands));
        if let Some(target) = execute.operand("output") {
            self.assign(target, output);
        }
        if let Some(target) = execute.operand("messages") {
            self.assign(target, Expr::Call(Entry::MessageIds, Vec::new()));
        }
    }
}
