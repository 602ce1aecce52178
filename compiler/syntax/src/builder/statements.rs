//! The grammar's actions for the file, input, INCLUDE and LOCATE statements.

use super::{Builder, Built, at_most, fault};
use crate::ast::{
    Branches, Expr, ExprKind, Guarded, Input, Item, Locate, Name, Operator, ReadInto, Statement,
    StatementKind, TapeAction, Target, Timeout,
};
use crate::clause::Clause;
use crate::extension::Extension;
use crate::library::Branching;
use crate::token::{Kind, Token};

impl Builder<'_> {
    pub fn open(
        &mut self,
        first: Expr,
        second: Option<Expr>,
        to: Option<Target>,
    ) -> Box<StatementKind> {
        self.note_if(to.is_none(), Extension::DefaultFile);
        let (dictionary, file) = match second {
            Some(file) => (Some(first), file),
            None => (None, first),
        };
        let branches = Branches::default();
        Box::new(StatementKind::Open { dictionary, file, to, branches })
    }

    pub fn item(&mut self, file: Option<Expr>, id: Expr) -> Item {
        self.note_if(file.is_none(), Extension::DefaultFile);
        Item { file, id }
    }

    pub fn locate(
        &mut self,
        wanted: Expr,
        array: Expr,
        mut start: Option<Expr>,
        order: Option<Expr>,
        setting: Target,
    ) -> Built<Clause> {
        self.note_if(start.is_none() || order.is_none(), Extension::ShortLocate);
        let (array, mut indexes) = match array.kind {
            ExprKind::Extract(array, indexes) => (*array, indexes),
            _ => (array, Vec::new()),
        };
        if start.is_none() && self.dialect.locate_starts_at_last_index() {
            let is_zero =
                |index: &mut Expr| matches!(&index.kind, ExprKind::Number(it) if it == "0");
            while indexes.pop_if(is_zero).is_some() {}
            start = indexes.pop();
        }
        let hint =
            "if the last says where to start, use `--flavor prime` or `$OPTIONS INFO.LOCATE`";
        at_most(2, &indexes, "LOCATE takes at most two indexes", hint)?;
        let branches = Branches::default();
        let locate = Locate { wanted, array, indexes, start, order, setting, branches };
        Ok(Clause::conditional(StatementKind::Locate(Box::new(locate))))
    }

    /// `place` is the array, then any attribute, value and start.
    pub fn parenthesised_locate(
        &mut self,
        wanted: Expr,
        mut place: Vec<Expr>,
        setting: Target,
        order: Option<Expr>,
    ) -> Built<Clause> {
        self.note(Extension::ParenthesisedLocate);
        let hint = "only an attribute, a value and a start may follow the array";
        at_most(4, &place, "LOCATE has too many arguments before its `;`", hint)?;
        let start = if place.len() == 4 { place.pop() } else { None };
        let array = place.remove(0);
        let branches = Branches::default();
        let locate = Locate { wanted, array, indexes: place, start, order, setting, branches };
        Ok(Clause::conditional(StatementKind::Locate(Box::new(locate))))
    }

    pub fn include(&mut self, names: Vec<Name>) -> Built<Clause> {
        let is = |name: &Name, word| name.text.eq_ignore_ascii_case(word);
        let renamed = |name: &Name, text: &str| Name { text: text.to_owned(), span: name.span };
        let (file, item) = match &names[..] {
            [path] => match path.text.trim_matches(['<', '>']).rsplit_once('>') {
                Some((file, item)) => (Some(renamed(path, file)), renamed(path, item)),
                None => {
                    let item = renamed(path, path.text.trim_matches(['<', '>']));
                    return Ok(Clause::Include { file: None, item });
                }
            },
            [file, item] => {
                let file = Some(renamed(file, file.text.trim_end_matches(',')));
                return Ok(Clause::Include { file, item: item.clone() });
            }
            [item, from, file] if is(from, "FROM") => (Some(file.clone()), item.clone()),
            [dict, file, item] if is(dict, "DICT") => {
                (Some(renamed(dict, &format!("DICT {}", file.text))), item.clone())
            }
            _ => {
                let (message, hint) = ("too many names", "the form is `INCLUDE {file} item`");
                return Err(fault("unexpected-text", self.span, message, hint));
            }
        };
        self.note(Extension::IncludeSpelling);
        Ok(Clause::Include { file, item })
    }

    pub fn select(&mut self, source: Option<Expr>, to: Option<Expr>) -> Built<Box<StatementKind>> {
        let is_number = matches!(to, Some(Expr { kind: ExprKind::Number(_), .. }));
        self.note_if(is_number, Extension::NumberedList);
        let to = if is_number { to } else { to.map(|to| self.target(to)).transpose()? };
        Ok(Box::new(StatementKind::Select { source, to }))
    }

    pub fn file_statement(
        &mut self,
        statement: Box<StatementKind>,
        setting: Option<Target>,
    ) -> Clause {
        let Some(variable) = &setting else { return Clause::Conditional(statement) };
        self.note_at(Extension::FileSetting, variable.span);
        Clause::conditional(StatementKind::Guarded(Box::new(Guarded::new(*statement, setting))))
    }

    /// `WHILE read` leaves the loop if the read fails, and `UNTIL read` if it succeeds.
    pub fn read_as_test(&mut self, until: bool, mut read: Box<StatementKind>) -> Clause {
        self.note(Extension::ReadAsCondition);
        let mut leave = Branches::default();
        let side = if until { &mut leave.then } else { &mut leave.otherwise };
        side.push(Statement { kind: StatementKind::Exit, span: self.span });
        match &mut *read {
            StatementKind::ReadNext { branches, .. } => *branches = leave,
            StatementKind::Library(library) => library.branches = Some(leave),
            _ => {}
        }
        Clause::Test(read)
    }

    /// A mask follows the variable, the length, or the `:` and `_` signs.
    pub fn input(
        &mut self,
        position: Vec<Expr>,
        target: Expr,
        length: Option<Expr>,
        (signs, last_mask): (Vec<Token>, Option<Expr>),
        timeout: Option<Timeout>,
    ) -> Built<Clause> {
        at_most(2, &position, "a position is a column and a row", "remove this operand")?;
        let (target, first_mask) = split_mask(target);
        let (length, second_mask) = length.map(split_mask).unzip();
        let mask = last_mask.or(second_mask.flatten()).or(first_mask);
        let has = |kind| signs.iter().any(|sign| sign.kind == kind);
        let (awaits_return, hold_line) = (has(Kind::Underscore), has(Kind::HoldLine));
        self.note_if(!position.is_empty() || mask.is_some(), Extension::InputAt);
        self.note_if(awaits_return || timeout.is_some(), Extension::InputOptions);
        let (target, branches) = (self.target(target)?, None);
        let input =
            Input { position, target, length, mask, awaits_return, hold_line, timeout, branches };
        Ok(Clause::conditional(StatementKind::Input(Box::new(input))))
    }
}

fn split_mask(operand: Expr) -> (Expr, Option<Expr>) {
    match operand.kind {
        ExprKind::Binary(Operator::Format, value, mask) => (*value, Some(*mask)),
        _ => (operand, None),
    }
}

pub fn read(into: ReadInto, item: Item, lock: bool) -> Box<StatementKind> {
    Box::new(StatementKind::Read { into, item, lock, locked: None, branches: Branches::default() })
}

pub fn tape(action: TapeAction) -> Clause {
    Clause::conditional(StatementKind::Tape { action, branches: Branches::default() })
}

pub fn library(statement: Box<StatementKind>) -> Clause {
    match &*statement {
        StatementKind::Library(it) if it.verb.row().branching != Branching::Never => {
            Clause::Conditional(statement)
        }
        _ => Clause::Simple(statement),
    }
}
