//! The vendors' statements on select lists.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Library, Verb};
use sma_syntax::source::Span;

use super::required;
use crate::ir::Expr;
use crate::lower::Lowering;
use crate::lower::clauses::Clauses;
use crate::lower::file::ask;

impl Lowering<'_> {
    /// The list that a variable holds or a number names, or else the default list.
    pub(in crate::lower) fn named_list(&mut self, name: Option<&ast::Expr>) -> Expr {
        match name {
            Some(name) => Expr::Call(Entry::NamedList, vec![self.expression(name)]),
            None => ask(Entry::DefaultList),
        }
    }

    /// A variable gets the list itself. Anything else is the number to give it, and nothing is 0.
    pub(in crate::lower) fn store_list(&mut self, to: Option<&ast::Expr>, list: Expr) {
        match self.expression_or(to, Expr::Number(0)) {
            variable @ Expr::Read(_) => self.store(variable, list),
            number => self.run(Entry::StoreList, vec![list, number]),
        }
    }

    pub(super) fn clear_select(&mut self, statement: &Library) {
        if statement.has("ALL") {
            return self.run(Entry::ClearAllLists, Vec::new());
        }
        let list = self.named_list(statement.operand("list"));
        self.run(Entry::ClearList, vec![list]);
    }

    /// SSELECT, SELECTV and SELECTN.
    pub(super) fn select_with(&mut self, statement: &Library, span: Span) {
        let is_numbered = statement.verb == Verb::SelectN || self.is_spelled(span, "SSELECTN");
        self.with_clauses(Clauses::of(statement), |this, guard| {
            this.select(statement.operand("source"), guard, |this, mut list| {
                if statement.verb == Verb::SSelect {
                    list = Expr::Call(Entry::SortedList, vec![list]);
                }
                match statement.operand("list").filter(|_| is_numbered) {
                    Some(number) => {
                        let number = this.expression(number);
                        this.run(Entry::StoreList, vec![list, number]);
                    }
                    None => this.store_selected(statement.operand("list"), list),
                }
            });
        });
    }

    pub(super) fn form_list(&mut self, statement: &Library) {
        self.always(statement, |this| {
            let list = Expr::Call(Entry::NewList, this.operands(statement, &["ids"]));
            this.store_list(statement.operand("list"), list);
        });
    }

    pub(super) fn read_list(&mut self, statement: &Library) {
        self.fetch_list(statement, Entry::FetchWholeList, "list", |this, ids| {
            this.assign(required(statement, "ids"), ids);
        });
    }

    pub(super) fn get_list(&mut self, statement: &Library) {
        self.fetch_list(statement, Entry::FetchSavedList, "name", |this, ids| {
            this.store_list(statement.operand("list"), Expr::Call(Entry::NewList, vec![ids]));
        });
    }

    /// Where there is no such list, the ids are null and their count is 0.
    fn fetch_list(
        &mut self,
        it: &Library,
        entry: Entry,
        from: &str,
        keep: impl Fn(&mut Self, Expr),
    ) {
        self.with_clauses(Clauses::of(it), |this, guard| {
            let name = this.operands(it, &[from]);
            let done = this.attempt(entry, name, guard);
            let ids = Expr::Choose(Box::new([done.clone(), ask(Entry::Fetched), Expr::text("")]));
            let ids = this.hold("ids", ids);
            if let Some(count) = it.operand("count") {
                let operands = vec![ids.clone(), Expr::text(b"\xFE")];
                this.assign(count, Expr::Call(Entry::CountFields, operands));
            }
            keep(this, ids);
            this.conclude(done, guard, |_| {});
        });
    }
}
