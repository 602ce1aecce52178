//! The vendors' statements on strings, dynamic arrays and dimensioned arrays.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, ExprKind, Library, Name};
use sma_syntax::diagnostic::Diagnostic;

use super::required;
use crate::ir::Expr;
use crate::lower::Lowering;

const ATTRIBUTE_MARK: &[u8] = b"\xFE";

impl Lowering<'_> {
    /// CONVERT and SWAP.
    pub(super) fn rewrite(&mut self, statement: &Library, entry: Entry) {
        let mut operands = self.operands(statement, &["old", "new"]);
        let text = self.target(required(statement, "text"));
        if entry == Entry::Change {
            operands.insert(0, text.clone());
            operands.extend([self.whole(0), self.whole(1)]);
        } else {
            operands.push(text.clone());
        }
        self.store(text, Expr::Call(entry, operands));
    }

    /// DEL and INS.
    pub(super) fn edit_element(&mut self, statement: &Library, entry: Entry) {
        let element = required(statement, "element");
        let value = statement.operand("value").map(|value| self.expression(value));
        let reported = self.diagnostics.len();
        let Expr::Call(Entry::Extract, mut operands) = self.target(element) else {
            let message =
                format!("{} needs an element of a dynamic array", statement.verb.spelling());
            let error = Diagnostic::error("not-an-element", element.span, message);
            if self.diagnostics.len() == reported {
                self.report(error.with_hint("give its position, as in X<2>"));
            }
            return;
        };
        let array = operands.remove(0);
        operands.extend(value);
        self.store(array.clone(), Expr::Edited(entry, operands, Box::new(array)));
    }

    fn whole_array(&mut self, statement: &Library) -> Option<Expr> {
        let written = required(statement, "array");
        let ExprKind::Name(name) = &written.kind else { return None };
        self.array(&Name { text: name.clone(), span: written.span }).map(Expr::Array)
    }

    /// The delimiter, and the first and last elements.
    fn array_options(&mut self, statement: &Library) -> Vec<Expr> {
        let delimiter =
            self.expression_or(statement.operand("delimiter"), Expr::text(ATTRIBUTE_MARK));
        [vec![delimiter], self.operands(statement, &["start", "end"])].concat()
    }

    pub(super) fn parse_into_array(&mut self, statement: &Library) {
        let Some(array) = self.whole_array(statement) else { return };
        let mut operands = vec![array, self.expression(required(statement, "text"))];
        operands.extend(self.array_options(statement));
        self.run(Entry::ParseIntoArray, operands);
        if let Some(count) = statement.operand("count") {
            self.assign(count, Expr::Call(Entry::ElementsFilled, Vec::new()));
        }
    }

    pub(super) fn build_from_array(&mut self, statement: &Library) {
        let Some(array) = self.whole_array(statement) else { return };
        let operands = [vec![array], self.array_options(statement)].concat();
        self.assign(required(statement, "text"), Expr::Call(Entry::BuildFromArray, operands));
    }

    fn found_at(&self, which: i64) -> Expr {
        Expr::Call(Entry::FoundAt, vec![self.whole(which)])
    }

    pub(super) fn find(&mut self, statement: &Library, entry: Entry) {
        let operands = self.operands(statement, &["wanted", "array", "occurrence"]);
        self.decide(statement, Expr::Call(entry, operands), |this| {
            for (name, which) in ["attribute", "value", "subvalue"].into_iter().zip(0..) {
                if let Some(target) = statement.operand(name) {
                    this.assign(target, this.found_at(which));
                }
            }
        });
    }

    pub(super) fn remove(&mut self, statement: &Library) {
        let (array, code) = (required(statement, "array"), required(statement, "delimiter"));
        let element = self.remove_next(array, statement.operand("position"), code);
        self.assign(required(statement, "element"), element);
    }

    /// Moves a pointer on through `array`, stores the code of the mark passed, and gives the element.
    pub(in crate::lower) fn remove_next(
        &mut self,
        array: &ast::Expr,
        position: Option<&ast::Target>,
        code: &ast::Target,
    ) -> Expr {
        let purpose = format!("removed at {}", array.span.start);
        let (span, array) = (array.span, self.expression(array));
        let pointer = match (position, &array) {
            (Some(position), _) => self.target(position),
            (None, Expr::Read(place)) => self.remove_pointer(place),
            (None, _) => {
                let message = "REMOVE keeps its place in a variable, and this is not one";
                let error = Diagnostic::error("not-a-variable", span, message);
                return self.report(error.with_hint("assign it to a variable first"));
            }
        };
        let element = self.hold(&purpose, Expr::Call(Entry::Remove, vec![array, pointer.clone()]));
        self.store(pointer, self.found_at(if position.is_some() { 0 } else { 2 }));
        self.assign(code, self.found_at(1));
        element
    }
}
