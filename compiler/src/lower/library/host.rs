//! The statements on the host's files, and the vendors' further ones on items.

use sma_runtime::entry::Entry;
use sma_syntax::ast::Library;
use sma_syntax::source::Span;

use super::required;
use crate::ir::{Action, Expr, Unary};
use crate::lower::Lowering;
use crate::lower::clauses::Clauses;
use crate::lower::expression::concatenate;
use crate::lower::file::ask;

impl Lowering<'_> {
    /// A statement that is one attempt, on the operands with these names.
    pub(super) fn change(&mut self, statement: &Library, entry: Entry, names: &[&str]) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let operands = this.operands(statement, names);
            let done = this.attempt(entry, operands, guard.of_change());
            this.conclude(done, guard, |_| {});
        });
    }

    /// ELSE is for the end of a sequential file, so an error there must not take it.
    pub(super) fn read_host(&mut self, it: &Library, entry: Entry, names: &[&str], target: &str) {
        self.with_clauses(Clauses::of(it), |this, mut guard| {
            guard.falls_to_else = entry == Entry::ReadHostFile;
            let operands = this.operands(it, names);
            let done = this.attempt(entry, operands, guard);
            this.conclude(done, guard, |this| {
                this.assign(required(it, target), ask(Entry::Fetched))
            });
        });
    }

    pub(super) fn write_sequential(&mut self, statement: &Library, span: Span) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let text = match statement.operand("line") {
                Some(line) => concatenate(vec![this.expression(line), Expr::text("\n")]),
                None => this.expression(required(statement, "block")),
            };
            let file = this.expression(required(statement, "file"));
            let operands = vec![text, file.clone(), this.whole(statement.has("APPEND").into())];
            let done = this.attempt(Entry::WriteSequential, operands, guard.of_change());
            this.conclude(done, guard, |this| {
                if this.is_spelled(span, "WRITESEQF") {
                    this.attempt(Entry::FlushSequential, vec![file], guard);
                }
            });
        });
    }

    /// OSBREAD.
    pub(super) fn read_at(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let mut operands = this.operands(statement, &["file", "length"]);
            operands.push(this.expression_or(statement.operand("offset"), this.whole(-1)));
            let done = this.attempt(Entry::ReadAt, operands, guard.of_change());
            this.conclude(done, guard, |this| {
                this.assign(required(statement, "block"), ask(Entry::Fetched));
            });
        });
    }

    /// OSBWRITE.
    pub(super) fn write_at(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let mut operands = this.operands(statement, &["block", "file"]);
            operands.push(this.expression_or(statement.operand("offset"), this.whole(-1)));
            let done = this.attempt(Entry::WriteAt, operands, guard.of_change());
            this.conclude(done, guard, |_| {});
        });
    }

    /// The variable gets its value on the ELSE path too, where a write can make the file.
    pub(super) fn open_sequential(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, mut guard| {
            guard.falls_to_else = true;
            let directory = this.expression_or(statement.operand("directory"), Expr::text(""));
            let operands = vec![directory, this.expression(required(statement, "name"))];
            let exists = this.attempt(Entry::OpenSequential, operands, guard);
            let target = this.target(required(statement, "file"));
            this.store(target.clone(), ask(Entry::Fetched));
            let is_free = match guard.clauses.locked {
                Some(_) => Expr::unary(Unary::Not, Expr::Call(Entry::IsBusy, vec![target])),
                None => this.whole(1),
            };
            this.unless_locked(is_free, guard.clauses.locked, |this| {
                this.conclude(exists, guard, |_| {});
            });
        });
    }

    pub(super) fn open_path(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let path = this.operands(statement, &["path"]);
            let done = this.attempt(Entry::OpenDirectory, path, guard);
            this.conclude(done, guard, |this| this.store_file(statement.operand("file")));
        });
    }

    /// A variable that held the file no longer does.
    pub(super) fn close(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let file = this.expression_or(statement.operand("file"), Expr::text(""));
            let done = this.attempt(Entry::Close, vec![file.clone()], guard.of_change());
            if let Expr::Read(place) = file {
                this.graph.push(Action::Assign(place, Expr::text("")));
            }
            this.conclude(done, guard, |_| {});
        });
    }

    fn named_item(&mut self, statement: &Library) -> Vec<Expr> {
        vec![self.file(statement.operand("file")), self.expression(required(statement, "id"))]
    }

    pub(super) fn delete_held(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let item = this.named_item(statement);
            this.change_item(Entry::DeleteHeldItem, Vec::new(), item, None, guard);
        });
    }

    pub(super) fn record_lock(&mut self, statement: &Library) {
        self.with_clauses(Clauses::of(statement), |this, guard| {
            let item = this.named_item(statement);
            this.with_lock(item, guard.clauses.locked, guard, |this, _| {
                this.conclude(this.whole(1), guard, |_| {});
            });
        });
    }
}
