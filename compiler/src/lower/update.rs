//! Assignments that read their target as well: `+=` and its kin, `++`, and a store into a part.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Operator};

use super::Lowering;
use super::expression::concatenate;
use crate::ir::Expr;

impl Lowering<'_> {
    pub(super) fn assignment(&mut self, target: &ast::Target, value: &ast::Expr) {
        let mut lowered = self.target(target);
        if matches!(lowered, Expr::Call(..)) {
            self.settle(&mut lowered, target.span.start, &mut 0);
        }
        let value = self.expression(value);
        self.store(lowered, value);
    }

    pub(super) fn update(&mut self, target: &ast::Target, operator: Operator, value: &ast::Expr) {
        let (target, value) = (self.settled_target(target), self.expression(value));
        let result = self.binary(operator, target.clone(), value);
        self.store(target, result);
    }

    pub(super) fn append(&mut self, target: &ast::Target, value: &ast::Expr) {
        let target = self.settled_target(target);
        let mut parts = vec![target.clone()];
        match self.expression(value) {
            Expr::Call(Entry::Concatenate, rest) => parts.extend(rest),
            value => parts.push(value),
        }
        self.store(target, concatenate(parts));
    }

    /// Changes the variable now, ahead of the expression that holds the `++` or `--`.
    pub(super) fn step(
        &mut self,
        target: &ast::Target,
        operator: Operator,
        is_prefix: bool,
    ) -> Expr {
        let purpose = format!("before step {}", target.span.end);
        let target = self.settled_target(target);
        let before = self.hold(&purpose, target.clone());
        let after = self.binary(operator, before.clone(), self.whole(1));
        self.store(target, after.clone());
        if is_prefix { after } else { before }
    }

    /// A target that names the same place each time it is used, as `A(RND(9) + 1)` would not.
    fn settled_target(&mut self, target: &ast::Target) -> Expr {
        let mut lowered = self.target(target);
        self.settle(&mut lowered, target.span.start, &mut 0);
        lowered
    }

    /// Evaluates now the subscripts and indexes that have effects. `held` counts them.
    fn settle(&mut self, target: &mut Expr, offset: u32, held: &mut usize) {
        let indexes = match target {
            Expr::Read(place) => &mut place.subscripts[..],
            Expr::Call(_, operands) => {
                let Some((whole, indexes)) = operands.split_first_mut() else { return };
                self.settle(whole, offset, held);
                indexes
            }
            _ => return,
        };
        for index in indexes.iter_mut().filter(|index| index.has_effects()) {
            *held += 1;
            *index = self.hold(&format!("index {held} at {offset}"), index.clone());
        }
    }
}
