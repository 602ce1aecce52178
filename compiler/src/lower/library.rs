//! The vendors' statements: sends each to its lowering, and lowers those of the session.

mod arrays;
mod finishing;
mod host;
mod input;
mod lists;

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Branches, Library, StatementKind as Kind, Verb};
use sma_syntax::source::Span;

pub(super) use self::finishing::Needs;
use super::Lowering;
use super::clauses::Clauses;
use super::expression::concatenate;
use super::file::ask;
use crate::ir::Expr;

/// An operand that the statement's pattern requires.
fn required<'a>(statement: &'a Library, name: &str) -> &'a ast::Expr {
    statement.operand(name).expect("the parser has seen to it")
}

impl Lowering<'_> {
    pub(super) fn library_statement(&mut self, statement: &ast::Statement) {
        match &statement.kind {
            Kind::Library(it) => self.verb(it, statement.span),
            Kind::Guarded(it) => self.guarded_statement(it),
            Kind::Input(it) => self.input(it),
            Kind::InputTrap { keys, gosub, labels } => self.input_trap(keys, *gosub, labels),
            _ => unreachable!("no other statement is sent here"),
        }
    }

    fn verb(&mut self, it: &Library, span: Span) {
        match it.verb {
            Verb::Convert => self.rewrite(it, Entry::ConvertBytes),
            Verb::Swap => self.rewrite(it, Entry::Change),
            Verb::Del => self.edit_element(it, Entry::Delete),
            Verb::Ins => self.edit_element(it, Entry::Insert),
            Verb::MatParse => self.parse_into_array(it),
            Verb::MatBuild => self.build_from_array(it),
            Verb::Remove => self.remove(it),
            Verb::Find => self.find(it, Entry::Find),
            Verb::FindStr => self.find(it, Entry::FindText),
            Verb::ClearCommon => self.clear_common(it),
            Verb::Void => {
                let value = self.expression(required(it, "value"));
                self.hold("dropped", value);
            }

            Verb::Execute | Verb::HostExecute => self.execute(it),
            Verb::ErrMsg => {
                let operands =
                    it.operands.iter().map(|(_, value)| self.expression(value)).collect();
                self.run(Entry::Message, operands);
            }
            Verb::TclRead => self.always(it, |this| {
                let sentence = this.library_fact("SENTENCE");
                this.assign(required(it, "sentence"), sentence);
            }),
            Verb::ClearData => self.run(Entry::ClearData, Vec::new()),
            Verb::ClearSelect => self.clear_select(it),
            Verb::SSelect | Verb::SelectV | Verb::SelectN => self.select_with(it, span),
            Verb::FormList => self.form_list(it),
            Verb::ReadList => self.read_list(it),
            Verb::GetList => self.get_list(it),
            Verb::WriteList => self.change(it, Entry::SaveList, &["ids", "name"]),
            Verb::DeleteList => self.change(it, Entry::DeleteSavedList, &["name"]),

            Verb::Debug => self.run(Entry::Debug, Vec::new()),
            Verb::Rqm => self.run_with(it, Entry::Sleep, "seconds", self.whole(1)),
            Verb::Nap => self.run_with(it, Entry::Nap, "milliseconds", self.whole(1)),
            Verb::In => self.input_key(it),
            Verb::Out => self.output_code(it),
            Verb::Casing => {
                self.library.has_casing = true;
                self.run_with(it, Entry::Casing, "setting", self.whole((!it.has("OFF")).into()));
            }
            Verb::Hush => self.hush(it),
            Verb::InputIf => self.input_if(it),
            Verb::InputErr => self.run_with(it, Entry::InputError, "message", Expr::text("")),
            Verb::InputNull => self.run_with(it, Entry::InputNull, "character", Expr::text("")),
            Verb::InputClear => self.run(Entry::ClearKeys, Vec::new()),

            Verb::Close | Verb::CloseSeq => self.close(it),
            Verb::DeleteU => self.delete_held(it),
            Verb::RecordLock => self.record_lock(it),
            Verb::OpenPath => self.open_path(it),
            Verb::OpenSeq => self.open_sequential(it),
            Verb::Create => self.change(it, Entry::CreateSequential, &["file"]),
            Verb::ReadSeq => self.read_host(it, Entry::ReadLine, &["file"], "line"),
            Verb::ReadBlk => self.read_host(it, Entry::ReadBlock, &["file", "length"], "block"),
            Verb::OsRead => self.read_host(it, Entry::ReadHostFile, &["path"], "text"),
            Verb::WriteSeq | Verb::WriteBlk => self.write_sequential(it, span),
            Verb::OsBRead => self.read_at(it),
            Verb::OsBWrite => self.write_at(it),
            Verb::WeofSeq => self.change(it, Entry::TruncateSequential, &["file"]),
            Verb::Seek => self.change(it, Entry::Seek, &["file", "offset", "origin"]),
            Verb::Flush => self.change(it, Entry::FlushSequential, &["file"]),
            Verb::OsWrite => self.change(it, Entry::WriteHostFile, &["text", "path"]),
            Verb::OsDelete => self.change(it, Entry::DeleteHostFile, &["path"]),
        }
    }

    /// The operands with these names. One that was left out is 0.
    fn operands(&mut self, statement: &Library, names: &[&str]) -> Vec<Expr> {
        names
            .iter()
            .map(|name| self.expression_or(statement.operand(name), Expr::Number(0)))
            .collect()
    }

    fn run_with(&mut self, statement: &Library, entry: Entry, name: &str, default: Expr) {
        let operand = self.expression_or(statement.operand(name), default);
        self.run(entry, vec![operand]);
    }

    /// Whether the statement's first word is `spelling`, of the several that its verb has.
    fn is_spelled(&self, statement: Span, spelling: &str) -> bool {
        let file = self.sources.file_of(statement.start);
        let written = file.text.get((statement.start - file.start) as usize..).unwrap_or_default();
        written.get(..spelling.len()).is_some_and(|it| it.eq_ignore_ascii_case(spelling.as_bytes()))
    }

    /// Takes THEN or ELSE by `condition`. It has no failure for ON ERROR to catch.
    fn decide(&mut self, it: &Library, condition: Expr, on_success: impl FnOnce(&mut Self)) {
        self.with_clauses(Clauses::of(it), |this, _| {
            this.branch_after(
                condition,
                it.branches.as_ref().unwrap_or(&Branches::default()),
                on_success,
            );
        });
    }

    fn always(&mut self, statement: &Library, action: impl FnOnce(&mut Self)) {
        self.decide(statement, self.whole(1), action);
    }

    fn clear_common(&mut self, statement: &Library) {
        let mut block = self.expression_or(statement.operand("block"), Expr::text(""));
        if self.differences.folds_case {
            block = Expr::Call(Entry::UpperCase, vec![block]);
        }
        self.run(Entry::ClearCommon, vec![block]);
    }

    fn hush(&mut self, hush: &Library) {
        let is_on =
            self.expression_or(hush.operand("setting"), self.whole((!hush.has("OFF")).into()));
        let was_on = self.hold("hushed", Expr::Call(Entry::Hush, vec![is_on]));
        if let Some(target) = hush.operand("before") {
            self.assign(target, was_on);
        }
    }

    fn output_code(&mut self, statement: &Library) {
        let character = Expr::Call(Entry::Character, self.operands(statement, &["code"]));
        self.run(Entry::Print, vec![self.whole(-1), character]);
        self.run(Entry::EndPrint, vec![self.whole(-1), self.whole(1)]);
    }

    fn execute(&mut self, execute: &Library) {
        let mut command = self.expression(required(execute, "command"));
        if execute.verb == Verb::HostExecute {
            command = concatenate(vec![Expr::text("!"), command]);
        }
        if execute.has("STACKING") {
            self.run_with(execute, Entry::StackData, "data", Expr::text(""));
        }
        if execute.has("PASSLIST") {
            let list = self.named_list(execute.operand("list"));
            self.run(Entry::StoreList, vec![list, Expr::Number(0)]);
        }
        let operands = vec![command, self.whole(execute.has("CAPTURING").into())];
        // The command may change COMMON, so it is over before the target's subscripts are read.
        let output = self.hold("output", Expr::Call(Entry::Execute, operands));
        if let Some(target) = execute.operand("output") {
            self.assign(target, output);
        }
        if let Some(target) = execute.operand("messages") {
            self.assign(target, ask(Entry::MessageIds));
        }
        if let Some(target) = execute.operand("selected") {
            self.store_list(Some(target), ask(Entry::TakeActiveList));
        }
    }
}
