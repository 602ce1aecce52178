//! The file, list, tape and lock statements (SMA:101 4.8 to 4.10).

use sma_runtime::entry::Entry;
use sma_syntax::ast::{
    self, Branches, Item, ReadInto, StatementKind as Kind, TapeAction, WriteFrom,
};

use super::Lowering;
use super::clauses::Guard;
use crate::ir::{Expr, Relation, Unary};

/// A call of an entry point that takes no operands.
pub(super) fn ask(entry: Entry) -> Expr {
    Expr::Call(entry, Vec::new())
}

impl Lowering<'_> {
    /// Lowers one of the statements that may have ON ERROR.
    pub(super) fn file_statement(&mut self, statement: &Kind, guard: Guard) {
        match statement {
            Kind::Open { dictionary, file, to, branches } => {
                let dictionary = self.expression_or(dictionary.as_ref(), Expr::text(""));
                let operands = vec![dictionary, self.expression(file)];
                let opened = self.attempt(Entry::Open, operands, guard);
                self.branch_after(opened, branches, |this| this.store_file(to.as_ref()));
            }
            Kind::Read { into, item, lock, locked, branches } => {
                let item = self.item(item);
                let read = |this: &mut Self, item| this.read(into, item, branches, guard);
                if *lock {
                    self.with_lock(item, locked.as_ref(), guard, read)
                } else {
                    read(self, item)
                }
            }
            Kind::Write { from, item, keep_lock } => self.write(from, item, *keep_lock, guard),
            Kind::Delete(item) => {
                let item = self.item(item);
                self.change_item(Entry::DeleteItem, Vec::new(), item, None, guard);
            }
            Kind::Release(item) => self.release(item.as_ref(), guard),
            Kind::ClearFile(file) => {
                let file = self.file(file.as_ref());
                self.perform(Entry::ClearFile, vec![file], guard);
            }
            Kind::Select { source, to } => self.select(source.as_ref(), guard, |this, list| {
                this.store_selected(to.as_ref(), list);
            }),
            Kind::ReadNext { id, position, from, branches } => {
                self.read_next(id, position.as_ref(), from.as_ref(), branches);
                if let Some(target) = guard.clauses.setting {
                    self.assign(target, Expr::Number(0));
                }
            }
            _ => unreachable!("no other statement is sent here"),
        }
    }

    /// The file variable, or else the default file.
    pub(super) fn file(&mut self, file: Option<&ast::Expr>) -> Expr {
        self.expression_or(file, ask(Entry::DefaultFile))
    }

    fn item(&mut self, item: &Item) -> Vec<Expr> {
        vec![self.file(item.file.as_ref()), self.expression(&item.id)]
    }

    /// Keeps the file just opened, in a variable or else as the default file.
    pub(super) fn store_file(&mut self, to: Option<&ast::Target>) {
        match to {
            Some(target) => self.assign(target, ask(Entry::Fetched)),
            None => self.run(Entry::SetDefaultFile, vec![ask(Entry::Fetched)]),
        }
    }

    fn read(&mut self, into: &ReadInto, item: Vec<Expr>, branches: &Branches, guard: Guard) {
        match into {
            ReadInto::Variable(target) => {
                let found = self.attempt(Entry::Fetch, item, guard);
                self.branch_after(found, branches, |this| this.assign(target, ask(Entry::Fetched)));
            }
            ReadInto::Array(array) => {
                let (array, found) = (self.array(array), self.attempt(Entry::Fetch, item, guard));
                self.branch_after(found, branches, |this| {
                    array.into_iter().for_each(|array| this.spread(array));
                });
            }
            ReadInto::Attribute { target, number } => {
                self.read_attribute(target, number, item, branches, guard)
            }
        }
    }

    /// Attribute 0 only tests that the item exists.
    fn read_attribute(
        &mut self,
        target: &ast::Target,
        number: &ast::Expr,
        mut item: Vec<Expr>,
        branches: &Branches,
        guard: Guard,
    ) {
        let number = Expr::unary(Unary::Truncate, self.expression(number));
        let number = self.hold("attribute", number);
        item.push(number.clone());
        let found = self.attempt(Entry::FetchAttribute, item, guard);
        self.branch_after(found, branches, |this| {
            let is_wanted = Expr::compare(Relation::NotEqual, number, Expr::Number(0));
            this.branch_after(is_wanted, &Branches::default(), |this| {
                this.assign(target, ask(Entry::Fetched))
            });
        });
    }

    fn write(&mut self, from: &WriteFrom, item: &Item, keep_lock: bool, guard: Guard) {
        let (entry, data) = match from {
            WriteFrom::Value(value) => (Entry::Write, vec![self.expression(value)]),
            WriteFrom::Attribute { value, number } => {
                (Entry::WriteAttribute, vec![self.expression(value), self.expression(number)])
            }
            WriteFrom::Array(array) => (
                Entry::Write,
                vec![self.array(array).map_or(Expr::Number(0), |array| self.gather(array))],
            ),
        };
        let item = self.item(item);
        self.change_item(entry, data, item, Some(self.whole(keep_lock.into())), guard);
    }

    /// A change needs no lock, but with a LOCKED clause it is not made while another has one.
    pub(super) fn change_item(
        &mut self,
        entry: Entry,
        data: Vec<Expr>,
        item: Vec<Expr>,
        keep_lock: Option<Expr>,
        guard: Guard,
    ) {
        let change = |this: &mut Self, item: Vec<Expr>| {
            this.perform(entry, data.into_iter().chain(item).chain(keep_lock).collect(), guard);
        };
        match guard.clauses.locked {
            Some(locked) => self.with_lock(item, Some(locked), guard, change),
            None => change(self, item),
        }
    }

    /// A lone operand is a file or else an id in the default file, as only the runtime can tell.
    fn release(&mut self, item: Option<&Item>, guard: Guard) {
        match item {
            Some(Item { file: None, id }) => {
                let named = self.expression(id);
                self.run(Entry::ReleaseNamed, vec![named]);
            }
            Some(item) => {
                let item = self.item(item);
                return self.perform(Entry::ReleaseItem, item, guard);
            }
            None => self.run(Entry::ReleaseItems, Vec::new()),
        }
        self.conclude(self.whole(1), guard, |_| {});
    }

    /// With no ELSE to take, LOCK waits.
    pub(super) fn lock(&mut self, number: &ast::Expr, branches: Option<&Branches>) {
        let operands = vec![self.expression(number), self.whole(branches.is_none().into())];
        self.branch(Expr::Call(Entry::Lock, operands), branches.unwrap_or(&Branches::default()));
    }

    /// Makes a list of a file or a string, for `keep` to store.
    pub(super) fn select(
        &mut self,
        source: Option<&ast::Expr>,
        guard: Guard,
        keep: impl FnOnce(&mut Self, Expr),
    ) {
        let source = vec![self.expression_or(source, ask(Entry::DefaultSource))];
        let guard = guard.of_change();
        if guard.is_idle() {
            return keep(self, Expr::Call(Entry::NewList, source));
        }
        let done = self.attempt(Entry::TryNewList, source, guard);
        self.conclude(done, guard, |this| keep(this, ask(Entry::Fetched)));
    }

    pub(super) fn store_selected(&mut self, to: Option<&ast::Expr>, list: Expr) {
        match to {
            Some(_) => self.store_list(to, list),
            None => self.run(Entry::SetDefaultList, vec![list]),
        }
    }

    fn read_next(
        &mut self,
        id: &ast::Target,
        position: Option<&ast::Target>,
        from: Option<&ast::Expr>,
        branches: &Branches,
    ) {
        let list = self.named_list(from);
        let list = self.hold("list", list);
        let of_list = |entry| Expr::Call(entry, vec![list.clone()]);
        self.branch_after(of_list(Entry::AdvanceList), branches, |this| {
            this.assign(id, of_list(Entry::ListId));
            if let Some(position) = position {
                this.assign(position, of_list(Entry::ListPosition));
            }
        });
    }

    pub(super) fn proc_read(&mut self, target: &ast::Target, branches: &Branches) {
        self.branch_after(ask(Entry::ProcRead), branches, |this| {
            this.assign(target, ask(Entry::Fetched));
        });
    }

    pub(super) fn tape(&mut self, action: &TapeAction, branches: &Branches) {
        match action {
            TapeAction::Read(target) => self.branch_after(ask(Entry::ReadTape), branches, |this| {
                this.assign(target, ask(Entry::Fetched));
            }),
            TapeAction::Write(record) => {
                let record = self.expression(record);
                self.branch(Expr::Call(Entry::WriteTape, vec![record]), branches);
            }
            TapeAction::WriteEndOfFile => self.branch(ask(Entry::WriteTapeMark), branches),
            TapeAction::Rewind => self.branch(ask(Entry::RewindTape), branches),
        }
    }
}
