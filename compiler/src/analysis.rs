//! Takes one source item as far as the IR, and gathers everything that is wrong with it.

use std::path::PathBuf;

use sma_runtime::flavor::Flavor;
use sma_syntax::Includes;
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::SourceMap;

use crate::dialect::InForce;
use crate::ir::Unit;
use crate::lower::lower;

/// How source is read.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Whether anything beyond SMA:101 is an error.
    pub strict: bool,
    /// The flavor, until the source says otherwise.
    pub flavor: Flavor,
}

/// What the front end made of one item.
pub struct Analysis {
    pub sources: SourceMap,
    /// In the order of the source.
    pub diagnostics: Vec<Diagnostic>,
    /// Fit to compile only if there is no error.
    pub unit: Unit,
}

impl Analysis {
    pub fn of(
        path: PathBuf,
        text: Vec<u8>,
        includes: &mut dyn Includes,
        settings: Settings,
    ) -> Analysis {
        let mut in_force = InForce(settings.flavor.differences());
        let parsed = sma_syntax::parse(path, text, includes, &mut in_force);
        let lowered = lower(&parsed.body, &parsed.later_routines, &parsed.sources, in_force.0);
        let mut diagnostics = parsed.diagnostics;
        // An item that could not be included may well have held the labels and arrays.
        if !diagnostics.iter().any(|diagnostic| diagnostic.code == "missing-include") {
            diagnostics.extend(lowered.diagnostics);
        }
        if settings.strict {
            let in_syntax =
                parsed.extensions.iter().map(|(it, span)| (it.description().to_owned(), *span));
            diagnostics.extend(in_syntax.chain(lowered.extensions).map(|(what, span)| {
                Diagnostic::error("not-standard", span, format!("SMA:101 does not allow {what}"))
                    .with_hint("this is accepted without --strict")
            }));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        // `X += 1` names X twice.
        diagnostics.dedup_by(|a, b| {
            (a.span, a.code) == (b.span, b.code) && a.code != "not-standard" || a == b
        });
        Analysis { sources: parsed.sources, diagnostics, unit: lowered.unit }
    }

    /// A PROC has only diagnostics: its unit is empty.
    pub fn of_proc(path: PathBuf, text: Vec<u8>, strict: bool) -> Analysis {
        let mut sources = SourceMap::default();
        let diagnostics = crate::proc_check::diagnose(sources.add(path, text, None), strict);
        let unit = lower(&Vec::new(), &[], &sources, Flavor::Standard.differences()).unit;
        Analysis { sources, diagnostics, unit }
    }

    /// The diagnostics, as people read them.
    pub fn render(&self, colour: bool) -> String {
        self.diagnostics
            .iter()
            .map(|it| sma_syntax::render(it, &self.sources, colour) + "\n\n")
            .collect()
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
