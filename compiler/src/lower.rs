//! Resolves the names in a syntax tree and turns it into IR.
//!
//! It always yields a unit, and reports every fault it meets. After an error the unit is not fit
//! to compile.

mod assignment;
mod clauses;
mod control;
mod declaration;
mod dimension;
mod expression;
mod file;
mod graph;
mod intrinsic;
mod library;
mod routine;
mod statement;
mod update;

use std::collections::HashMap;

use sma_runtime::abi::UnitInfo;
use sma_runtime::entry::Entry;
use sma_runtime::flavor::Differences;
use sma_syntax::ast;
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::{SourceMap, Span};

use self::control::{Label, Loop};
use self::declaration::Symbol;
use self::graph::Graph;
pub use self::intrinsic::{AtName, Function, at_names, functions};
use crate::ir::{Action, BlockId, Expr, Line, Unit, Variable, VariableId};
use crate::source::item_id;

/// A unit, and what was found on the way to it.
pub struct Lowered {
    pub unit: Unit,
    pub diagnostics: Vec<Diagnostic>,
    /// Each use of something beyond the standard, and what it is.
    pub extensions: Vec<(String, Span)>,
    /// Each run of statements that no path leads to.
    pub unreachable: Vec<Vec<Span>>,
}

struct Lowering<'a> {
    sources: &'a SourceMap,
    /// For each item of `sources`, how many lines come before it.
    lines_before: &'a [Line],
    /// The meanings in force, by the flavor and the source's own directives.
    differences: Differences,
    info: UnitInfo,
    variables: Vec<Variable>,
    symbols: HashMap<String, Symbol>,
    labels: HashMap<String, Label>,
    parameters: Option<Vec<VariableId>>,
    /// The parameter that takes the result, in a function.
    result: Option<VariableId>,
    /// Each declared function, and its name in the catalog.
    functions: HashMap<String, String>,
    graph: Graph,
    /// The enclosing loops, the innermost last.
    loops: Vec<Loop>,
    /// The routine that every CLEAR calls; it is written once every variable is known.
    clear_routine: Option<BlockId>,
    library: library::Needs,
    diagnostics: Vec<Diagnostic>,
    extensions: Vec<(String, Span)>,
}

/// Lowers the routines of an item, whose text is in `sources`.
pub fn lower(
    body: &ast::Block,
    later_routines: &[ast::Block],
    sources: &SourceMap,
    differences: Differences,
) -> Lowered {
    let mut lines_before = vec![0];
    let mut includes = Vec::new();
    for pair in sources.files().windows(2) {
        let before = lines_before[includes.len()] + pair[0].line_count();
        lines_before.push(before);
        includes.push((before, item_id(&pair[1].path)));
    }
    let name = item_id(&sources.files()[0].path);
    let routines = || std::iter::once(body).chain(later_routines);
    let lower_routine = |routine: &ast::Block, is_inner| {
        let info = UnitInfo {
            name: name.clone(),
            includes: includes.clone(),
            is_inner,
            text_is_true: differences.text_is_true,
            ..UnitInfo::default()
        };
        let mut lowering = Lowering::new(sources, &lines_before, differences, info);
        lowering.declare_ahead(routine);
        let headers =
            routines().filter_map(|routine| routine.iter().find(|it| it.kind.is_header()));
        headers.for_each(|header| lowering.declare_function(&header.kind));
        lowering.block(routine);
        lowering.finish()
    };
    let mut item = lower_routine(body, false);
    for routine in later_routines {
        let Lowered { unit, diagnostics, extensions, unreachable } = lower_routine(routine, true);
        item.unit.inner.push(unit);
        item.diagnostics.extend(diagnostics);
        item.extensions.extend(extensions);
        item.unreachable.extend(unreachable);
    }
    item
}

impl<'a> Lowering<'a> {
    fn new(
        sources: &'a SourceMap,
        lines_before: &'a [Line],
        differences: Differences,
        info: UnitInfo,
    ) -> Self {
        Lowering {
            sources,
            lines_before,
            differences,
            info,
            variables: Vec::new(),
            symbols: HashMap::new(),
            labels: HashMap::new(),
            parameters: None,
            result: None,
            functions: HashMap::new(),
            graph: Graph::new(),
            loops: Vec::new(),
            clear_routine: None,
            library: library::Needs::default(),
            diagnostics: Vec::new(),
            extensions: Vec::new(),
        }
    }

    fn finish(mut self) -> Lowered {
        self.end();
        let unreachable = self.graph.unreachable();
        self.report_missing_labels();
        self.write_clear_routine();
        let blocks = self.finish_blocks();
        let Lowering { mut info, variables, parameters, diagnostics, extensions, .. } = self;
        info.parameters =
            parameters.map(|ids| ids.iter().map(|&id| variables[id].shape()).collect());
        Lowered {
            unit: Unit { info, variables, blocks, inner: Vec::new() },
            diagnostics,
            extensions,
            unreachable,
        }
    }

    /// Gives the instructions that follow the line of `span`.
    fn at(&mut self, span: Span) {
        let file = self.sources.index_of(span.start);
        self.graph.line = self.lines_before[file] + self.sources.files()[file].line_of(span.start);
    }

    fn run(&mut self, entry: Entry, operands: Vec<Expr>) {
        self.graph.push(Action::Run(entry, operands));
    }

    fn whole(&self, whole: i64) -> Expr {
        Expr::Number(self.info.precision.of_whole(whole))
    }

    /// Records an error, and returns an expression to stand in for the bad one.
    fn report(&mut self, diagnostic: Diagnostic) -> Expr {
        self.diagnostics.push(diagnostic);
        Expr::Number(0)
    }

    fn beyond_standard(&mut self, span: Span, what: impl Into<String>) {
        self.extensions.push((what.into(), span));
    }
}

/// The candidate that `name` is most likely a slip for.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let name = name.to_uppercase();
    let distances = candidates.map(|it| (strsim::osa_distance(&name, &it.to_uppercase()), it));
    distances.min().filter(|(distance, _)| *distance <= name.len().div_ceil(4)).map(|(_, it)| it)
}
