//! The vendors' statements on strings, dynamic arrays and dimensioned arrays.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Branches, ExprKind, Library, Name};
use sma_syntax::diagnostic::Diagnostic;

use super::required;
use crate::ir::{Expr, Place, Unary, VariableId, ZERO_ELEMENTS};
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

    fn whole_array(&mut self, statement: &Library) -> Option<VariableId> {
        let written = required(statement, "array");
        let ExprKind::Name(name) = &written.kind else { return None };
        self.array(&Name { text: name.clone(), span: written.span })
    }

    /// The delimiter, and the first and last elements.
    fn array_options(&mut self, statement: &Library) -> [Expr; 3] {
        [
            ("delimiter", Expr::text(ATTRIBUTE_MARK)),
            ("start", Expr::Number(0)),
            ("end", Expr::Number(0)),
        ]
        .map(|(name, default)| self.expression_or(statement.operand(name), default))
    }

    pub(super) fn parse_into_array(&mut self, statement: &Library) {
        let Some(array) = self.whole_array(statement) else { return };
        let text = self.expression(required(statement, "text"));
        let [mut marks, mut first, last] = self.array_options(statement);
        let spills = self.variables[array].has_element_zero && statement.operand("end").is_none();
        if spills {
            (marks, first) = (self.hold("delimiter", marks), self.hold("first element", first));
        }
        self.run(
            Entry::ParseIntoArray,
            vec![Expr::Array(array), text, marks.clone(), first.clone(), last],
        );
        if spills {
            self.spill(array, marks, first);
        }
        if let Some(count) = statement.operand("count") {
            self.assign(count, Expr::Call(Entry::ElementsFilled, Vec::new()));
        }
    }

    pub(super) fn build_from_array(&mut self, statement: &Library) {
        let Some(array) = self.whole_array(statement) else { return };
        let [mark, first, last] = self.array_options(statement);
        let text = if self.variables[array].has_element_zero && statement.operand("end").is_none() {
            self.join_with_surplus(array, mark, first)
        } else {
            Expr::Call(Entry::BuildFromArray, vec![Expr::Array(array), mark, first, last])
        };
        self.assign(required(statement, "text"), text);
    }

    /// Spreads the item that MATREAD has found over an array.
    pub(in crate::lower) fn spread(&mut self, array: VariableId) {
        self.run(Entry::Spread, vec![Expr::Array(array)]);
        if self.variables[array].has_element_zero {
            self.spill(array, Expr::text(ATTRIBUTE_MARK), Expr::Number(0));
        }
    }

    /// The item that MATWRITE writes.
    pub(in crate::lower) fn gather(&self, array: VariableId) -> Expr {
        if self.variables[array].has_element_zero {
            return self.join_with_surplus(array, Expr::text(ATTRIBUTE_MARK), Expr::Number(0));
        }
        Expr::Call(Entry::Gather, vec![Expr::Array(array)])
    }

    fn element_zero(&self, array: VariableId) -> Expr {
        let subscripts = vec![Expr::Number(0); self.variables[array].sizes.len()];
        Expr::Read(Place { variable: array, subscripts })
    }

    /// Moves what did not fit to element 0. A parameter has one only if its caller's array does.
    fn spill(&mut self, array: VariableId, marks: Expr, first: Expr) {
        self.branch_after(Expr::Size(array, ZERO_ELEMENTS), &Branches::default(), |this| {
            let surplus = Expr::Call(Entry::TakeSurplus, vec![Expr::Array(array), marks, first]);
            let surplus = this.hold("surplus", surplus);
            this.store(this.element_zero(array), surplus);
        });
    }

    fn join_with_surplus(&self, array: VariableId, mark: Expr, first: Expr) -> Expr {
        let only_if = |test, value| Expr::Choose(Box::new([test, value, Expr::text("")]));
        let zero = self.element_zero(array);
        let surplus = only_if(Expr::unary(Unary::IsAssigned, zero.clone()), zero);
        let surplus = only_if(Expr::Size(array, ZERO_ELEMENTS), surplus);
        Expr::Call(Entry::BuildWithSurplus, vec![Expr::Array(array), mark, first, surplus])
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
