//! The clauses that say what follows a file statement: ON ERROR, SETTING, LOCKED, THEN and ELSE.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Branches, Guarded, Library};

use super::Lowering;
use super::file::ask;
use crate::ir::{BlockId, Exit, Expr};

/// The entry points that end the program when a file fails, and the twins that only note it.
const ATTEMPTS: &[(Entry, Entry)] = &[
    (Entry::Open, Entry::TryOpen),
    (Entry::Fetch, Entry::TryFetch),
    (Entry::FetchAttribute, Entry::TryFetchAttribute),
    (Entry::LockItem, Entry::TryLockItem),
    (Entry::ReleaseItem, Entry::TryReleaseItem),
    (Entry::Write, Entry::TryWrite),
    (Entry::WriteAttribute, Entry::TryWriteAttribute),
    (Entry::DeleteItem, Entry::TryDeleteItem),
    (Entry::DeleteHeldItem, Entry::TryDeleteHeldItem),
    (Entry::ClearFile, Entry::TryClearFile),
];

/// What is written after a statement, beyond the clauses that the standard gives it.
#[derive(Clone, Copy, Default)]
pub(super) struct Clauses<'a> {
    pub setting: Option<&'a ast::Target>,
    pub on_error: Option<&'a ast::Block>,
    pub locked: Option<&'a ast::Block>,
    pub branches: Option<&'a Branches>,
}

/// Where a statement's lowering sends a failure.
#[derive(Clone, Copy, Default)]
pub(super) struct Guard<'a> {
    pub clauses: Clauses<'a>,
    on_error: Option<BlockId>,
    /// Whether, with no ON ERROR, a failure takes ELSE and does not end the program.
    pub falls_to_else: bool,
}

impl<'a> Clauses<'a> {
    pub fn of(statement: &'a Library) -> Self {
        let Library { on_error, locked, branches, .. } = statement;
        let (on_error, locked) = (on_error.as_ref(), locked.as_ref());
        Clauses { setting: None, on_error, locked, branches: branches.as_ref() }
    }
}

impl Guard<'_> {
    /// For a statement that changes something: ELSE, if there is one, is for its failure.
    pub fn of_change(self) -> Self {
        let is_written = |it: &Branches| !(it.then.is_empty() && it.otherwise.is_empty());
        Guard { falls_to_else: self.clauses.branches.is_some_and(is_written), ..self }
    }

    /// Whether the statement has no use for a failure, and so needs no attempt.
    pub fn is_idle(&self) -> bool {
        self.on_error.is_none() && self.clauses.setting.is_none() && !self.falls_to_else
    }
}

impl Lowering<'_> {
    pub(super) fn guarded_statement(&mut self, guarded: &Guarded) {
        let clauses = Clauses {
            setting: guarded.setting.as_ref(),
            on_error: guarded.on_error.as_ref(),
            locked: guarded.locked.as_ref(),
            branches: guarded.branches.as_ref(),
        };
        self.with_clauses(clauses, |this, guard| this.file_statement(&guarded.statement, guard));
    }

    /// Lowers a statement, and then its ON ERROR.
    pub(super) fn with_clauses<'c>(
        &mut self,
        clauses: Clauses<'c>,
        statement: impl FnOnce(&mut Self, Guard<'c>),
    ) {
        let on_error = clauses.on_error.map(|_| self.graph.create());
        statement(self, Guard { clauses, on_error, falls_to_else: false });
        if let Some((start, block)) = on_error.zip(clauses.on_error) {
            let after = self.graph.create();
            self.graph.end(Exit::Jump(after), start);
            self.block(block);
            self.graph.fall_into(after);
        }
    }

    /// The condition that `entry` worked. If it has a twin in [`ATTEMPTS`] it must give a truth
    /// value; if not, it is an attempt itself.
    pub(super) fn attempt(&mut self, entry: Entry, operands: Vec<Expr>, guard: Guard) -> Expr {
        let attempt = match ATTEMPTS.iter().find(|(plain, _)| *plain == entry) {
            Some(_) if guard.is_idle() => return Expr::Call(entry, operands),
            Some(&(_, twin)) => twin,
            None => entry,
        };
        let done = self.hold("done", Expr::Call(attempt, operands));
        if let Some(target) = guard.clauses.setting {
            self.assign(target, ask(Entry::Status));
        }
        match guard.on_error {
            Some(on_error) => {
                let on = self.graph.create();
                self.graph.end(Exit::Branch(ask(Entry::HasFailed), on_error, on), on);
            }
            None if guard.falls_to_else => {}
            None => self.run(Entry::RaiseFailure, Vec::new()),
        }
        done
    }

    /// Takes THEN or ELSE by whether the statement worked.
    pub(super) fn conclude(
        &mut self,
        done: Expr,
        guard: Guard,
        on_success: impl FnOnce(&mut Self),
    ) {
        self.branch_after(done, guard.clauses.branches.unwrap_or(&Branches::default()), on_success);
    }

    /// Runs one of the standard's entry points that give no result.
    pub(super) fn perform(&mut self, entry: Entry, operands: Vec<Expr>, guard: Guard) {
        let guard = guard.of_change();
        if guard.is_idle() {
            return self.run(entry, operands);
        }
        let done = self.attempt(entry, operands, guard);
        self.conclude(done, guard, |_| {});
    }

    /// Locks an item and lowers `held`; or, if there is a LOCKED clause, that when the lock is busy.
    pub(super) fn with_lock(
        &mut self,
        item: Vec<Expr>,
        locked: Option<&ast::Block>,
        guard: Guard,
        held: impl FnOnce(&mut Self, Vec<Expr>),
    ) {
        let item: Vec<Expr> = item
            .into_iter()
            .zip(["file", "id"])
            .map(|(part, name)| self.hold(name, part))
            .collect();
        let operands = [&item[..], &[self.whole(locked.is_none().into())]].concat();
        let is_held = self.attempt(Entry::LockItem, operands, guard);
        self.unless_locked(is_held, locked, |this| held(this, item));
    }

    pub(super) fn unless_locked(
        &mut self,
        is_held: Expr,
        locked: Option<&ast::Block>,
        on: impl FnOnce(&mut Self),
    ) {
        let [held, busy, after] = [(); 3].map(|()| self.graph.create());
        let line = self.graph.line;
        self.graph.end(Exit::Branch(is_held, held, busy), busy);
        locked.into_iter().for_each(|block| self.block(block));
        self.graph.end(Exit::Jump(after), held);
        self.graph.line = line;
        on(self);
        self.graph.fall_into(after);
    }
}
