//! Finds a function in the tables and lowers a use of it (SMA:101 5).
//!
//! A row's usage gives its name and its arity, so the reference cannot disagree with the compiler.

mod at_names;
mod special;
mod standard;
mod vendors;

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use sma_runtime::entry::Entry;
use sma_runtime::entry::marshal::Parameter;
use sma_syntax::Extension;
use sma_syntax::ast::{self, Name};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;
use sma_syntax::vendor::Feature;

pub use self::at_names::{AtName, at_names};
use super::{Lowering, closest};
use crate::ir::{Arithmetic, Expr, Unary};

/// A function, or the further arguments that vendors allow to a standard one.
#[derive(Clone, Copy)]
pub struct Function {
    /// How it is written, with optional arguments in braces: `DTX(number{,width})`.
    pub usage: &'static str,
    /// What it gives, in a line.
    pub meaning: &'static str,
    /// Whether SMA:101 has it.
    pub is_standard: bool,
    form: Form,
}

/// The most arguments of a function whose usage has `...`.
const MAX_ARGUMENTS: usize = 255;

/// The usage, the meaning and the form.
type Row = (&'static str, &'static str, Form);

#[derive(Clone, Copy)]
enum Form {
    /// Passes its arguments to an entry point.
    Plain(Entry),
    /// The same, with what to pass for the entry point's last operands if they are left out.
    Padded(Entry, &'static [Constant]),
    /// The same, after a number whose bits say which arguments were given through REUSE.
    InStep(Entry),
    Inline(Unary),
    Operator(Arithmetic),
    /// Changes a copy of its first argument: at one to three indexes, perhaps with a new element.
    Edit(Entry),
    Built(fn(&mut Lowering<'_>, Vec<Expr>) -> Expr),
    /// Needs its arguments as they are written: they name variables or arrays.
    Written(fn(&mut Lowering<'_>, &[ast::Expr]) -> Expr),
}

#[derive(Clone, Copy)]
enum Constant {
    Whole(i64),
    Text(&'static [u8]),
}

/// Every function: the standard's, then the vendors' by subject.
pub fn functions() -> impl Iterator<Item = Function> {
    let rows = |table: &'static [Row], is_standard| {
        (table.iter()).map(move |&(usage, meaning, form)| Function {
            usage,
            meaning,
            is_standard,
            form,
        })
    };
    let of_vendors = vendors::TABLES.iter().flat_map(move |table| rows(table, false));
    rows(standard::TABLE, true).chain(of_vendors)
}

static BY_NAME: LazyLock<HashMap<&str, Vec<Function>>> = LazyLock::new(|| {
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    functions().for_each(|function| by_name.entry(function.name()).or_default().push(function));
    by_name
});

impl Function {
    /// Its name, in upper case.
    pub fn name(&self) -> &'static str {
        self.usage.split('(').next().unwrap_or_default()
    }

    /// How many arguments it takes.
    pub fn arity(&self) -> RangeInclusive<usize> {
        let count = |list: &str| match list.trim_matches([')', '{', '}']) {
            "" => 0,
            list => list.split([',', ';']).count(),
        };
        let list = &self.usage[self.name().len() + 1..];
        let optional = list.find('{').zip(list.rfind('}'));
        let required = optional.map_or(count(list), |(open, close)| {
            count(&list[..open]) + list[close..].matches([',', ';']).count()
        });
        required..=if list.contains("...") { MAX_ARGUMENTS } else { count(list) }
    }
}

/// How many operands an entry point takes.
fn operand_count(entry: Entry) -> usize {
    let parameters = entry.signature().parameters.iter();
    parameters.filter(|kind| !matches!(kind, Parameter::Machine | Parameter::Memo)).count()
}

impl Lowering<'_> {
    pub(super) fn intrinsic(&mut self, name: &Name, arguments: &[ast::Expr], span: Span) -> Expr {
        let rows = BY_NAME.get(&*name.text).or_else(|| BY_NAME.get(&*name.text.to_uppercase()));
        let Some(rows) = rows else {
            self.expressions(arguments);
            return self.report_unknown_function(name);
        };
        let Some(function) = rows.iter().find(|row| row.arity().contains(&arguments.len())) else {
            self.expressions(arguments);
            return self.report_argument_count(rows, arguments.len(), span);
        };
        let known = function.name();
        if !rows[0].is_standard {
            self.beyond_standard(name.span, format!("the function {known}"));
        } else if name.text != known {
            self.beyond_standard(name.span, Extension::LowerCaseFunction);
        } else if arguments.len() < *rows[0].arity().start() {
            self.beyond_standard(span, format!("{known} with fewer than three indexes"));
        } else if !function.is_standard {
            self.beyond_standard(span, format!("{known} with {} arguments", arguments.len()));
        }
        self.apply(function.form, arguments)
    }

    fn apply(&mut self, form: Form, arguments: &[ast::Expr]) -> Expr {
        let mut operands = match form {
            Form::Written(_) => Vec::new(),
            _ => self.expressions(arguments),
        };
        match form {
            Form::Plain(entry) => Expr::Call(entry, operands),
            Form::Padded(entry, defaults) => {
                let given = defaults.len() - (operand_count(entry) - operands.len());
                operands.extend(defaults[given..].iter().map(|&it| self.library_constant(it)));
                Expr::Call(entry, operands)
            }
            Form::InStep(entry) => self.in_step(entry, operands),
            Form::Inline(operator) => Expr::unary(operator, operands.remove(0)),
            Form::Operator(operator) => {
                self.arithmetic(operator, operands.remove(0), operands.remove(0))
            }
            Form::Edit(entry) => {
                let array = operands.remove(0);
                let element = operands.pop_if(|_| entry != Entry::Delete);
                operands.resize(3, Expr::Number(0));
                operands.extend(element);
                Expr::Edited(entry, operands, Box::new(array))
            }
            Form::Built(build) => build(self, operands),
            Form::Written(lower) => lower(self, arguments),
        }
    }

    fn library_constant(&self, constant: Constant) -> Expr {
        match constant {
            Constant::Whole(whole) => self.whole(whole),
            Constant::Text(text) => Expr::text(text),
        }
    }

    pub(super) fn in_step(&self, entry: Entry, mut operands: Vec<Expr>) -> Expr {
        let is_reused = |operand: &Expr| i64::from(matches!(operand, Expr::Call(Entry::Reuse, _)));
        let bits = operands.iter().rev().fold(0, |bits, operand| bits << 1 | is_reused(operand));
        operands.insert(0, self.whole(bits));
        Expr::Call(entry, operands)
    }

    fn report_argument_count(&mut self, rows: &[Function], given: usize, span: Span) -> Expr {
        let fewest = rows.iter().map(|row| *row.arity().start()).min().unwrap_or(0);
        let most = rows.iter().map(|row| *row.arity().end()).max().unwrap_or(0);
        let wanted = if fewest == most { most.to_string() } else { format!("{fewest} to {most}") };
        let message = format!("{} takes {wanted} argument(s)", rows[0].name());
        let error = Diagnostic::error("argument-count", span, message);
        self.report(error.with_hint(format!("this gives it {given}")))
    }

    /// Reports a function or @-variable that is part of one vendor's own feature, if `name` is one.
    fn report_vendor_only(&mut self, name: &str, span: Span) -> Option<Expr> {
        self.report(Feature::of_function(name)?.error(span));
        Some(Expr::read(self.hidden("error")))
    }

    fn report_unknown_function(&mut self, name: &Name) -> Expr {
        if let Some(stand_in) = self.report_vendor_only(&name.text, name.span) {
            return stand_in;
        }
        let hint =
            match closest(&name.text, BY_NAME.keys().copied()).filter(|_| name.text.len() > 2) {
                Some(close) => format!("did you mean {close}, or is a DIM missing?"),
                None => format!("if it is an array, declare it with DIM {}(size)", name.text),
            };
        let message = format!("{} is neither a function nor an array", name.text);
        self.report(Diagnostic::error("unknown-function", name.span, message).with_hint(hint));
        Expr::read(self.hidden("error"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_usage_fits_its_entry_point() {
        for function in functions() {
            let wanted = match function.form {
                Form::Plain(entry) => operand_count(entry)..=operand_count(entry),
                Form::InStep(entry) => operand_count(entry) - 1..=operand_count(entry) - 1,
                Form::Padded(entry, defaults) => {
                    operand_count(entry) - defaults.len()..=*function.arity().end()
                }
                _ => continue,
            };
            assert_eq!(function.arity(), wanted, "{}", function.usage);
        }
    }

    #[test]
    fn braces_mark_optional_arguments() {
        let arity = |name: &str, row: usize| BY_NAME[name][row].arity();
        assert_eq!(arity("DATE", 0), 0..=0);
        assert_eq!(arity("INMAT", 0), 0..=1);
        assert_eq!(arity("CHANGE", 0), 3..=5);
        assert_eq!(arity("INSERT", 1), 3..=4);
    }
}
