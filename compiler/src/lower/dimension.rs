//! DIM and COMMON: the sizes of arrays, and where shared variables lie (SMA:101 4.4).

use sma_runtime::abi::MAX_ARRAY_ELEMENTS;
use sma_syntax::Extension;
use sma_syntax::ast::{self, Declaration, ExprKind, Name};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::Lowering;
use crate::ir::{Action, Expr, Storage, VariableId};

impl Lowering<'_> {
    pub(super) fn declare_common(&mut self, declaration: &Declaration) {
        if self.declare(&declaration.name, Storage::Common(0)).is_some() {
            self.declare_array(declaration);
        }
    }

    pub(super) fn declare_array(&mut self, Declaration { name, sizes }: &Declaration) {
        let id = self.variable(&name.text, name.span);
        let variable = &mut self.variables[id];
        let is_later_dim =
            variable.storage == Storage::Common(0) && self.symbols[&name.text].span != name.span;
        if is_later_dim || variable.is_array() && variable.sizes.len() != sizes.len() {
            return self.report_redeclared(name);
        }
        let is_again = variable.is_array();
        variable.sizes = vec![1; sizes.len()];
        variable.has_element_zero =
            variable.is_array() && self.differences.arrays_have_element_zero;
        let takes_callers_size =
            variable.has_element_zero && matches!(variable.storage, Storage::Parameter(_));
        variable.sized_at_run_time = is_again || takes_callers_size;
        if is_again {
            self.beyond_standard(name.span, Extension::SecondDim);
        }
    }

    /// An array with one DIM, of constant sizes, has them from the start. Any other DIM is carried
    /// out when it is reached, except that a parameter keeps the size of its caller's array.
    pub(super) fn dimension(&mut self, Declaration { name, sizes }: &Declaration) -> VariableId {
        let id = self.variable(&name.text, name.span);
        let sizes: Vec<Expr> = sizes.iter().map(|size| self.array_size(id, size)).collect();
        let constant = |size: &Expr| match *size {
            Expr::Number(units) => self.info.precision.truncate(units),
            _ => 1,
        };
        let constants: Vec<i64> = sizes.iter().map(constant).collect();
        let count = constants.iter().fold(1, |count: i64, &size| count.saturating_mul(size));
        let array = &mut self.variables[id];
        if count > MAX_ARRAY_ELEMENTS.into() {
            self.report_too_large(name.span, &name.text);
        } else if array.sized_at_run_time && array.is_local() {
            let mut sizes = sizes.into_iter();
            let sizes = [(); 2].map(|()| sizes.next().unwrap_or_else(|| self.whole(1)));
            self.graph.push(Action::Resize(id, sizes));
        } else if sizes.len() == array.sizes.len() {
            array.sizes = constants.iter().map(|&size| size as u32).collect();
        }
        id
    }

    fn array_size(&mut self, array: VariableId, size: &ast::Expr) -> Expr {
        let reported = self.diagnostics.len();
        let lowered = self.expression(size);
        let array = &mut self.variables[array];
        let least = i64::from(!array.has_element_zero && !array.sized_at_run_time);
        let (problem, hint) = match lowered {
            Expr::Number(units) if self.info.precision.as_whole(units) >= Some(least) => {
                return lowered;
            }
            Expr::Number(_) => {
                ("must be a whole number, 1 or more", "write how many elements it has")
            }
            _ if matches!(array.storage, Storage::Local | Storage::Parameter(_)) => {
                array.sized_at_run_time = true;
                self.beyond_standard(size.span, Extension::RunTimeDim);
                return lowered;
            }
            _ => (
                "in COMMON must be a constant",
                "use a number, or a name equated to one above this line",
            ),
        };
        if self.diagnostics.len() == reported && size.kind != ExprKind::Error {
            let message = format!("the size of an array {problem}");
            self.report(Diagnostic::error("bad-dimension", size.span, message).with_hint(hint));
        }
        self.whole(1)
    }

    fn report_too_large(&mut self, span: Span, what: &str) {
        let error = Diagnostic::error("array-too-large", span, format!("{what} is too large"));
        self.report(error.with_hint(format!("the limit is {MAX_ARRAY_ELEMENTS} elements")));
    }

    /// Puts a variable at the end of the COMMON called `block`, or of the one with no name.
    pub(super) fn common(&mut self, block: Option<&Name>, declaration: &Declaration) {
        let id = self.dimension(declaration);
        let blocks = &mut self.info.named_commons;
        let block = block.map(|name| {
            blocks.iter().position(|(known, _)| *known == name.text).unwrap_or_else(|| {
                blocks.push((name.text.clone(), 0));
                blocks.len() - 1
            })
        });
        let size = block.map_or(&mut self.info.common, |block| &mut blocks[block].1);
        let variable = &mut self.variables[id];
        let first = *size + u32::from(variable.has_element_zero);
        if first + variable.element_count() > MAX_ARRAY_ELEMENTS {
            return self.report_too_large(declaration.name.span, "COMMON");
        }
        *size = first + variable.element_count();
        variable.storage =
            block.map_or(Storage::Common(first), |block| Storage::NamedCommon(block as u32, first));
    }
}
