//! The names that start with `@`: one table row each.

use sma_runtime::entry::Entry;
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use self::Form::{Fact, Fixed, System, Today, Variable};
use super::Constant::{self, Text, Whole};
use crate::ir::Expr;
use crate::lower::{Lowering, closest};

/// What stands for SQL's null.
pub(super) const NULL: &[u8] = b"\x80";

/// A name that starts with `@`. The standard has none.
#[derive(Clone, Copy)]
pub struct AtName {
    /// The name, without its `@`.
    pub name: &'static str,
    /// What it holds, in a line.
    pub meaning: &'static str,
    form: Form,
}

#[derive(Clone, Copy)]
enum Form {
    Fixed(Constant),
    /// The runtime gives it, under this name.
    Fact(&'static str),
    /// The same as SYSTEM of this number.
    System(i64),
    /// @DATE, under this conversion code.
    Today(&'static str),
    /// Programs may assign to it. It starts with this value.
    Variable(Constant),
}

#[rustfmt::skip]
const TABLE: &[(&str, &str, Form)] = &[
    ("IM", "The item mark, CHAR(255)", Fixed(Text(b"\xFF"))),
    ("AM", "The attribute mark, CHAR(254)", Fixed(Text(b"\xFE"))),
    ("FM", "The same as @AM", Fixed(Text(b"\xFE"))),
    ("VM", "The value mark, CHAR(253)", Fixed(Text(b"\xFD"))),
    ("SVM", "The subvalue mark, CHAR(252)", Fixed(Text(b"\xFC"))),
    ("SM", "The same as @SVM", Fixed(Text(b"\xFC"))),
    ("TM", "The text mark, CHAR(251)", Fixed(Text(b"\xFB"))),
    ("FALSE", "0", Fixed(Whole(0))),
    ("TRUE", "1", Fixed(Whole(1))),
    ("NULL", "CHAR(128), which ISNULL looks for; it is ordinary text otherwise", Fixed(Text(NULL))),
    ("NULL.STR", "The same as @NULL", Fixed(Text(NULL))),
    ("SYS.BELL", "CHAR(7)", Fixed(Text(b"\x07"))),

    ("ACCOUNT", "The account's name", Fact("ACCOUNT")),
    ("WHO", "The same as @ACCOUNT", Fact("ACCOUNT")),
    ("PATH", "The site's directory; with no site, the current one", Fact("PATH")),
    ("LOGNAME", "The user's name on the host", Fact("LOGNAME")),
    ("USER", "The same as @LOGNAME", Fact("LOGNAME")),
    ("USERNO", "The port", System(22)),
    ("USER.NO", "The same as @USERNO", System(22)),
    ("UDTNO", "The same as @USERNO", System(22)),
    ("USER.TYPE", "0, which means that this is no background process", Fixed(Whole(0))),
    ("PID", "The host's number for the process", Fact("PID")),
    ("SENTENCE", "The sentence that started the program", Fact("SENTENCE")),
    ("COMMAND", "The same as @SENTENCE", Fact("SENTENCE")),
    ("PARASENTENCE", "The same as @SENTENCE", Fact("SENTENCE")),
    ("LEVEL", "How many EXECUTEs led to this program", System(16)),
    ("DATA", "The replies that DATA has queued, one an attribute", Fact("DATA")),
    ("DATE", "The day number when the program first used this or @TIME", Fact("DATE")),
    ("TIME", "The seconds after midnight at that moment", Fact("TIME")),
    ("DAY", "The day of @DATE, in two digits", Today("DD[2]")),
    ("MONTH", "Its month, in two digits", Today("DM[2]")),
    ("YEAR", "Its year, in two digits", Today("D2Y")),
    ("YEAR4", "Its year, in four digits", Today("D4Y")),
    ("TTY", "The terminal's device, or null", Fact("TTY")),
    ("TERM.TYPE", "The terminal's type", System(7)),
    ("CRTWIDE", "The width of the terminal's page", Fact("CRTWIDE")),
    ("CRTHIGH", "The depth of the terminal's page", Fact("CRTHIGH")),
    ("LPTRWIDE", "The width of the printer's page", Fact("LPTRWIDE")),
    ("LPTRHIGH", "The depth of the printer's page", Fact("LPTRHIGH")),

    ("SYSTEM.RETURN.CODE", "After EXECUTE: -1 if it failed, the length of a list that it made, the status of a host command, or else 0", Variable(Whole(0))),
    ("SELECTED", "The length of the latest list that a command made", Variable(Whole(0))),
    ("USER.RETURN.CODE", "Whatever a program leaves for another", Variable(Whole(0))),
    ("USER0", "Likewise", Variable(Text(b""))),
    ("USER1", "Likewise", Variable(Text(b""))),
    ("USER2", "Likewise", Variable(Text(b""))),
    ("USER3", "Likewise", Variable(Text(b""))),
    ("USER4", "Likewise", Variable(Text(b""))),
    ("ID", "Likewise; by custom, an item's id", Variable(Text(b""))),
    ("RECORD", "Likewise; by custom, an item", Variable(Text(b""))),
    ("DICT", "Likewise; by custom, an open dictionary", Variable(Text(b""))),
    ("FILENAME", "Likewise; by custom, a file's name", Variable(Text(b""))),
    ("ANS", "Likewise; by custom, a result", Variable(Text(b""))),
    ("CONV", "Likewise; by custom, a conversion code", Variable(Text(b""))),
    ("FORMAT", "Likewise; by custom, a format string", Variable(Text(b""))),
    ("HEADER", "Likewise; by custom, a column's heading", Variable(Text(b""))),
];

/// Every name that starts with `@`.
pub fn at_names() -> impl Iterator<Item = AtName> {
    TABLE.iter().map(|&(name, meaning, form)| AtName { name, meaning, form })
}

impl AtName {
    /// Whether a program may give it a value.
    pub fn is_assignable(&self) -> bool {
        matches!(self.form, Variable(_))
    }
}

impl Lowering<'_> {
    pub(in crate::lower) fn at_name(&mut self, name: &str, span: Span) -> Expr {
        let Some(known) = at_names().find(|known| known.name.eq_ignore_ascii_case(name)) else {
            return self.report_unknown_at_name(name, span);
        };
        match known.form {
            Fixed(constant) => self.library_constant(constant),
            Fact(fact) => self.library_fact(fact),
            System(number) => Expr::Call(Entry::System, vec![self.whole(number)]),
            Today(code) => {
                Expr::Call(Entry::ConvertOut, vec![self.library_fact("DATE"), Expr::text(code)])
            }
            Variable(initial) => Expr::Call(
                Entry::SessionVariable,
                vec![Expr::text(known.name), self.library_constant(initial)],
            ),
        }
    }

    pub(in crate::lower) fn library_fact(&self, name: &str) -> Expr {
        Expr::Call(Entry::SessionFact, vec![Expr::text(name)])
    }

    fn report_unknown_at_name(&mut self, name: &str, span: Span) -> Expr {
        if let Some(stand_in) = self.report_vendor_only(&format!("@{name}"), span) {
            return stand_in;
        }
        let hint = match closest(name, at_names().map(|known| known.name)) {
            Some(close) => format!("did you mean @{close}?"),
            None => "docs/extensions.md lists the names that start with @".to_owned(),
        };
        let error = Diagnostic::error("unknown-name", span, format!("there is no @{name}"));
        self.report(error.with_hint(hint));
        Expr::read(self.hidden("error"))
    }
}
