//! Takes one source item as far as the IR, and gathers everything that is wrong with it.

use std::path::PathBuf;

use sma_runtime::flavor::Flavor;
use sma_syntax::ast::{Block, Statement, StatementKind};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::{SourceMap, Span};
use sma_syntax::{Includes, vendor};

use crate::dialect::InForce;
use crate::ir::{Item, Unit};
use crate::lower::lower;
use crate::passes::{self, Optimisation};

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
    /// The name in its `$CATALOG` line.
    pub catalog_name: Option<String>,
    /// Whether the parser found no error, whatever the names in it mean.
    pub parses: bool,
    /// Whether it does more than declare.
    pub has_code: bool,
    /// One for each of its routines.
    pub outlines: Vec<Outline>,
    /// Each run of statements that no path leads to.
    pub unreachable: Vec<Vec<Span>>,
}

/// Where a routine says the things that concern others.
pub struct Outline {
    /// Its header, or else its first statement.
    pub start: Span,
    pub is_function: bool,
    /// The first declaration of each COMMON block, and its name if it has one.
    pub commons: Vec<(Option<String>, Span)>,
}

impl Outline {
    fn of(routine: &Block) -> Outline {
        let start = routine.iter().find(|it| it.kind.is_header()).or(routine.first());
        let mut commons: Vec<(Option<String>, Span)> = Vec::new();
        let mut pending: Vec<&Statement> = routine.iter().rev().collect();
        while let Some(Statement { kind, span }) = pending.pop() {
            let name = match kind {
                StatementKind::Common(_) => None,
                StatementKind::NamedCommon { name, .. } => Some(name.text.clone()),
                _ => {
                    pending.extend(kind.bodies().into_iter().flatten().rev());
                    continue;
                }
            };
            if commons.iter().all(|(known, _)| *known != name) {
                commons.push((name, *span));
            }
        }
        Outline {
            start: start.map(|it| it.span).unwrap_or_default(),
            is_function: start.is_some_and(|it| matches!(it.kind, StatementKind::Function { .. })),
            commons,
        }
    }
}

fn is_declaration(statement: &Statement) -> bool {
    use StatementKind::*;
    matches!(
        statement.kind,
        Equate(_)
            | Common(_)
            | NamedCommon { .. }
            | Dimension(_)
            | Precision(_)
            | DeclareFunction { .. }
            | Label(_)
    )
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
        let parses = !diagnostics.iter().any(Diagnostic::is_error);
        // An item that could not be included may well have held the labels and arrays.
        let is_whole = diagnostics.iter().all(|diagnostic| diagnostic.code != "missing-include");
        let is_sure = |diagnostic: &Diagnostic| is_whole || diagnostic.code == vendor::CODE;
        diagnostics.extend(lowered.diagnostics.into_iter().filter(is_sure));
        if settings.strict {
            let in_syntax =
                parsed.extensions.iter().map(|(it, span)| (it.description().to_owned(), *span));
            diagnostics.extend(in_syntax.chain(lowered.extensions).map(|(what, span)| {
                Diagnostic::error("not-standard", span, format!("SMA:101 does not allow {what}"))
                    .with_hint("this is accepted without --strict")
            }));
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        vendor::keep_first_uses(&mut diagnostics);
        // `X += 1` names X twice.
        diagnostics.dedup_by(|a, b| {
            (a.span, a.code) == (b.span, b.code) && a.code != "not-standard" || a == b
        });
        Analysis {
            sources: parsed.sources,
            diagnostics,
            unit: lowered.unit,
            catalog_name: parsed.catalog_name,
            parses,
            has_code: !parsed.body.iter().all(is_declaration),
            outlines: [&parsed.body]
                .into_iter()
                .chain(&parsed.later_routines)
                .map(Outline::of)
                .collect(),
            unreachable: lowered.unreachable,
        }
    }

    /// A PROC has only diagnostics: its unit is empty.
    pub fn of_proc(path: PathBuf, text: Vec<u8>, strict: bool) -> Analysis {
        let mut sources = SourceMap::default();
        let diagnostics = crate::proc_check::diagnose(sources.add(path, text, None), strict);
        let unit = lower(&Vec::new(), &[], &sources, Flavor::Standard.differences()).unit;
        Analysis {
            sources,
            diagnostics,
            unit,
            catalog_name: None,
            parses: true,
            has_code: true,
            outlines: Vec::new(),
            unreachable: Vec::new(),
        }
    }

    /// The diagnostics, as people read them.
    pub fn render(&self, colour: bool) -> String {
        self.diagnostics
            .iter()
            .map(|it| sma_syntax::render(it, &self.sources, colour) + "\n\n")
            .collect()
    }

    /// Runs the passes. There must be no error.
    pub fn prepare(mut self, optimisation: Optimisation, directory: Option<PathBuf>) -> Item {
        passes::prepare(&mut self.unit, optimisation);
        Item { unit: self.unit, sources: self.sources, directory }
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
