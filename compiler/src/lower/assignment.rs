//! Stores a value in a variable, an element, or part of either (SMA:101 4.3).

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, ExprKind};
use sma_syntax::diagnostic::Diagnostic;

use super::Lowering;
use super::expression::concatenate;
use crate::ir::{Action, Expr, Place};

impl Lowering<'_> {
    /// Lowers what a statement assigns to, for [`Self::store`].
    pub(super) fn target(&mut self, target: &ast::Target) -> Expr {
        let mut root = target;
        while let ExprKind::Extract(inner, _) | ExprKind::Substring(inner, _) = &root.kind {
            root = inner;
        }
        let stand_in = |this: &mut Self| Expr::read(this.hidden("error"));
        match &root.kind {
            ExprKind::Error => return stand_in(self),
            ExprKind::Apply(name, _) if self.array(name).is_none() => return stand_in(self),
            _ => {}
        }
        let lowered = self.expression(target);
        if is_assignable(&lowered) {
            return lowered;
        }
        let hint = "only a variable or an array element, or part of one, can";
        let mut error =
            Diagnostic::error("not-assignable", target.span, "this cannot be given a value")
                .with_hint(hint);
        if let ExprKind::Name(name) = &root.kind
            && !is_assignable(&self.expression(root))
        {
            error = error.with_related(self.symbols[name].span, format!("{name} is equated here"));
        }
        self.report(error);
        stand_in(self)
    }

    /// Evaluates `value` now, and returns what gives the result, however often it is used.
    pub(super) fn hold(&mut self, purpose: &str, value: Expr) -> Expr {
        if let Expr::Number(_) | Expr::Text(_) = value {
            return value;
        }
        let held = self.hidden(purpose);
        self.graph.push(Action::Assign(held.into(), value));
        Expr::read(held)
    }

    pub(super) fn assign(&mut self, target: &ast::Target, value: Expr) {
        let target = self.target(target);
        self.store(target, value);
    }

    /// A store into part of a string is a store of the edited string.
    pub(super) fn store(&mut self, target: Expr, value: Expr) {
        match target {
            Expr::Read(place) => self.graph.push(store_in_place(place, value)),
            Expr::Call(Entry::SessionVariable, mut operands) => {
                self.run(Entry::SetSessionVariable, vec![operands.remove(0), value]);
            }
            Expr::Call(reader, mut operands) => {
                let whole = operands.remove(0);
                operands.push(value);
                let editor = match reader {
                    Entry::Extract => Entry::Replace,
                    Entry::Fields => Entry::StoreFields,
                    Entry::Suffix => Entry::ReplaceSuffix,
                    _ => Entry::Overlay,
                };
                self.store(whole.clone(), Expr::Edited(editor, operands, Box::new(whole)));
            }
            _ => unreachable!("`target` lets nothing else through"),
        }
    }
}

fn is_assignable(target: &Expr) -> bool {
    match target {
        Expr::Read(_) | Expr::Call(Entry::SessionVariable, _) => true,
        Expr::Call(Entry::Extract | Entry::Substring | Entry::Suffix | Entry::Fields, operands) => {
            is_assignable(&operands[0])
        }
        _ => false,
    }
}

/// `X = X : Y`, `X = INSERT(X, ...)` and their kin change X where it lies.
fn store_in_place(place: Place, value: Expr) -> Action {
    let is_same = |source: &Expr| matches!(source, Expr::Read(read) if *read == place);
    match value {
        Expr::Edited(entry, operands, source) if is_same(&source) => {
            Action::Edit(entry, operands, place)
        }
        Expr::Call(Entry::Concatenate, mut parts)
            if is_same(&parts[0]) && !parts[0].has_effects() =>
        {
            parts.remove(0);
            Action::Edit(Entry::Append, vec![concatenate(parts)], place)
        }
        value => Action::Assign(place, value),
    }
}
