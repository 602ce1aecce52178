//! Emits a statement that only calculates twice: first as if every boxed value that it reads were a
//! whole number, then in general.
//!
//! The first version changes nothing and says nothing until it has its result, so whatever it does
//! not expect can start the second from the beginning.

use cranelift_codegen::ir::InstBuilder;

use super::emitter::Emitter;
use crate::ir::{Binary, Expr, Unary};

impl<'u> Emitter<'_, 'u> {
    /// Emits `statement`, which evaluates `value` and `subscripts`. It may end its block if `exits`.
    pub fn speculate(
        &mut self,
        value: &Expr,
        subscripts: &[Expr],
        exits: bool,
        statement: impl Fn(&mut Self),
    ) {
        let mut reads_boxed = false;
        let calculates = std::iter::once(value).chain(subscripts).all(|operand| {
            !operand.any(&mut |part| {
                reads_boxed |= self.is_boxed_read(part);
                !self.is_calculation(part)
            })
        });
        let is_copy = !exits && matches!(value, Expr::Read(_));
        if !(self.inline && calculates && reads_boxed) || is_copy {
            return statement(self);
        }
        let (general, after) = (self.cold_block(), self.b.create_block());
        for version in [Some(general), None] {
            self.speculation = version;
            statement(self);
            if !exits {
                self.b.ins().jump(after, &[]);
            }
            if version.is_some() {
                self.enter(general);
                self.start(self.line, false);
            }
        }
        if !exits {
            self.enter(after);
        }
    }

    fn is_boxed_read(&self, expr: &Expr) -> bool {
        matches!(expr, Expr::Read(place) if self.unit.variables[place.variable].kinds.may_be_text())
    }

    fn is_calculation(&self, expr: &Expr) -> bool {
        match expr {
            // Two variables that are only compared are as likely to be text.
            Expr::Binary(Binary::Compare(_), a, b) => {
                !(self.is_boxed_read(a) && self.is_boxed_read(b))
            }
            Expr::Unary(operator, _) => !matches!(operator, Unary::Copy | Unary::IsAssigned),
            other => matches!(other, Expr::Number(_) | Expr::Read(_) | Expr::Binary(..)),
        }
    }
}
