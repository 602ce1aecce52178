//! The lines that start with `$`, other than those that include an item.

use crate::ast::Name;
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::extension::Extension;
use crate::macros::Macros;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Text, Token};

/// Directives about listings, debugging and the object code, which change nothing here.
const INERT: &[&str] = &[
    "COPYRIGHT",
    "DEBUG",
    "EJECT",
    "LIST",
    "MAP",
    "NO.CATALOG",
    "NO.CATALOGUE",
    "NOLIST",
    "PAGE",
    "XREF",
];

/// What the directives read so far have said.
#[derive(Default)]
pub struct Directives {
    pub catalog_name: Option<String>,
    pub macros: Macros,
    /// The open `$IFDEF` and `$IFNDEF` lines, innermost last.
    conditions: Vec<Condition>,
}

struct Condition {
    span: Span,
    /// Whether the lines around it are read.
    is_reached: bool,
    holds: bool,
    has_else: bool,
}

impl Directives {
    /// Whether the present line is left out by a condition.
    pub fn is_skipping(&self) -> bool {
        self.conditions.last().is_some_and(|it| !it.is_reached || it.holds == it.has_else)
    }

    /// Carries out the directive that fills `span`.
    pub fn obey(&mut self, span: Span, text: Text, dialect: &mut dyn Dialect, report: &mut Report) {
        let words = words(span, text);
        let Some((first, operands)) = words.split_first() else { return };
        let directive = first.text[1..].to_ascii_uppercase();
        let extension = match (directive.as_str(), operands.first()) {
            ("IFDEF" | "IFNDEF", name) => {
                let is_defined = name.is_some_and(|Name { text, .. }| {
                    self.macros.is_defined(text) || dialect.defines(&text.to_ascii_uppercase())
                });
                let (is_reached, holds) =
                    (!self.is_skipping(), is_defined == (directive == "IFDEF"));
                self.conditions.push(Condition { span, is_reached, holds, has_else: false });
                if name.is_none() {
                    report.error(lacks_name(first));
                }
                Extension::Conditional
            }
            ("ELSE" | "ENDIF", _) => return self.go_on(directive == "ELSE", first, report),
            _ if self.is_skipping() => return,
            ("DEFINE" | "UNDEFINE" | "UNDEF", None) => return report.error(lacks_name(first)),
            ("DEFINE", Some(name)) => {
                let value = value(Span { start: name.span.end, ..span }, text);
                self.macros.define(&name.text, value.clone());
                if dialect.folds_case() {
                    self.macros.define(&name.text.to_ascii_uppercase(), value);
                }
                Extension::Define
            }
            ("UNDEFINE" | "UNDEF", Some(name)) => {
                self.macros.undefine(&name.text);
                Extension::Define
            }
            ("OPTIONS" | "OPTION" | "MODE" | "BASICTYPE", _) => {
                operands.iter().for_each(|word| choose(&directive, word, dialect, report));
                Extension::Options
            }
            ("CATALOG" | "CATALOGUE", name) => {
                let is_scope = |word: &Name| {
                    ["LOCAL", "GLOBAL", "PRIVATE"]
                        .iter()
                        .any(|it| word.text.eq_ignore_ascii_case(it))
                };
                self.catalog_name = name.filter(|it| !is_scope(it)).map(|name| name.text.clone());
                Extension::Catalog
            }
            (other, _) if INERT.contains(&other) => Extension::InertDirective,
            _ => {
                let message = format!("{} is not a directive", text.quote(first.span));
                let error = Diagnostic::error("unknown-statement", first.span, message);
                return report.error(error.with_hint("docs/extensions.md lists the directives"));
            }
        };
        report.extension(extension, first.span);
    }

    /// Carries out `$ELSE` or `$ENDIF`.
    fn go_on(&mut self, is_else: bool, word: &Name, report: &mut Report) {
        match self.conditions.last_mut() {
            Some(open) if is_else && !open.has_else => open.has_else = true,
            Some(_) if !is_else => drop(self.conditions.pop()),
            _ => {
                let message = format!("this {} has no $IFDEF", word.text);
                let error = Diagnostic::error("outside-block", word.span, message);
                report.error(error.with_hint("the form is `$IFDEF name ... {$ELSE ...} $ENDIF`"));
            }
        }
    }

    /// Reports the conditions left open by the item that starts at offset `start`.
    pub fn end_item(&mut self, start: u32, report: &mut Report) {
        while let Some(open) = self.conditions.pop_if(|open| open.span.start >= start) {
            let error = Diagnostic::error("unclosed-block", open.span, "this line has no $ENDIF");
            report.error(error.with_hint("add $ENDIF after the lines that it covers"));
        }
    }
}

fn choose(directive: &str, word: &Name, dialect: &mut dyn Dialect, report: &mut Report) {
    let option = word.text.to_ascii_uppercase();
    // Only QM has $MODE.
    let is_qm = directive == "MODE" && option == "DEFAULT";
    if !dialect.choose(if is_qm { "QM" } else { &option }) {
        let message = format!("the option {} has no effect", word.text);
        let warning = Diagnostic::warning("unknown-option", word.span, message);
        report.warning(warning.with_hint("docs/flavors.md lists the options"));
    }
}

fn lacks_name(directive: &Name) -> Diagnostic {
    let message = format!("expected a name after {}", directive.text);
    Diagnostic::error("missing-operand", directive.span, message).with_hint("add one")
}

/// The text of `span` before any comment, unless there is none.
fn value(span: Span, text: Text) -> Option<Vec<u8>> {
    let mut tokens = text.tokens(span).peekable();
    let mut found: Option<Span> = None;
    while let Some(token) = tokens.next() {
        let before_comment = |next: &Token| b"*!".contains(&text.at(next.span)[0]);
        if token.kind == Kind::Semicolon && tokens.peek().is_none_or(before_comment) {
            break;
        }
        found = Some(found.unwrap_or(token.span).to(token.span));
    }
    found.map(|span| text.at(span).to_vec())
}

/// The words before any `;`, without quotes or commas.
fn words(span: Span, text: Text) -> Vec<Name> {
    let line = text.at(span).split(|&byte| byte == b';').next().unwrap_or_default();
    let mut start = span.start;
    let mut words = Vec::new();
    for word in line.split(|byte| byte.is_ascii_whitespace() || b",'\"".contains(byte)) {
        let end = start + word.len() as u32;
        words.extend((end > start).then(|| text.name(Span { start, end })));
        start = end + 1;
    }
    words
}
