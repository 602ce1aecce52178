//! The lines that start with `$`, other than those that include an item.

use crate::ast::Name;
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::extension::Extension;
use crate::report::Report;
use crate::source::Span;
use crate::token::Text;

/// What the directives read so far have said.
#[derive(Default)]
pub struct Directives {
    pub catalog_name: Option<String>,
}

impl Directives {
    /// Carries out the directive that fills `span`.
    pub fn obey(&mut self, span: Span, text: Text, dialect: &mut dyn Dialect, report: &mut Report) {
        let words = words(span, text);
        let Some((first, operands)) = words.split_first() else { return };
        let directive = first.text[1..].to_ascii_uppercase();
        match directive.as_str() {
            "OPTIONS" | "OPTION" | "MODE" | "BASICTYPE" => {
                report.extension(Extension::Options, first.span);
                for word in operands {
                    let option = word.text.to_ascii_uppercase();
                    // Only QM has $MODE.
                    let is_qm = directive == "MODE" && option == "DEFAULT";
                    if !dialect.choose(if is_qm { "QM" } else { &option }) {
                        let message = format!("the option {} has no effect", word.text);
                        let warning = Diagnostic::warning("unknown-option", word.span, message);
                        report.warning(warning.with_hint("docs/flavors.md lists the options"));
                    }
                }
            }
            "CATALOG" | "CATALOGUE" => {
                report.extension(Extension::Catalog, first.span);
                let is_scope = |word: &&Name| {
                    ["LOCAL", "GLOBAL", "PRIVATE"]
                        .iter()
                        .any(|it| word.text.eq_ignore_ascii_case(it))
                };
                let name = operands.first().filter(|it| !is_scope(it));
                self.catalog_name = name.map(|name| name.text.clone());
            }
            _ => {
                let message = format!("{} is not a directive", text.quote(first.span));
                let error = Diagnostic::error("unknown-statement", first.span, message);
                report.error(error.with_hint("docs/extensions.md lists the directives"));
            }
        }
    }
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
