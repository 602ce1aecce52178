//! Cuts an item into its routines, and sets aside what is not BASIC after the END of one.

use std::collections::HashSet;
use std::ops::Range;

use crate::ast::{Block, Statement, StatementKind as Kind};
use crate::diagnostic::Diagnostic;
use crate::extension::Extension;
use crate::report::Report;
use crate::source::{SourceMap, Span};
use crate::vendor;

/// The routines of an item; there is at least one.
pub fn split(statements: Block, report: &mut Report) -> Vec<Block> {
    let mut routines: Vec<Block> = Vec::new();
    let mut routine = Block::new();
    let mut may_end = false;
    for statement in statements {
        let has_left = routine.last().is_some_and(|last| {
            matches!(last.kind, Kind::Return | Kind::ReturnValue(_) | Kind::Stop(_))
        });
        if statement.kind.is_header() && (may_end || has_left) {
            report.extension(Extension::SeveralRoutines, statement.span);
            drop_damage(&mut routine, place(statement.span, &report.sources), report);
            routines.push(std::mem::take(&mut routine));
            may_end = false;
        }
        may_end |=
            matches!(statement.kind, Kind::End | Kind::Subroutine { .. } | Kind::Function { .. });
        routine.push(statement);
    }
    drop_damage(&mut routine, u32::MAX, report);
    routines.push(routine);
    routines
}

/// Where `span` is in the program itself: for an included item, at its INCLUDE.
fn place(span: Span, sources: &SourceMap) -> u32 {
    let included_at = |span: &Span| sources.file_of(span.start).included_at;
    std::iter::successors(Some(span), included_at).last().unwrap_or(span).start
}

/// If the first error comes after an END, where nothing can jump, makes one warning of all that
/// lies between that END and `limit`.
fn drop_damage(routine: &mut Block, limit: u32, report: &mut Report) {
    let sources = &report.sources;
    let errors = report.diagnostics.iter().filter(|it| it.is_error() && it.code != vendor::CODE);
    let first = errors.map(|it| (place(it.span, sources), it.span)).min();
    let Some((at, error)) = first.filter(|&(at, _)| at < limit) else { return };
    let is_end_before = |it: &Statement| it.kind == Kind::End && place(it.span, sources) < at;
    let Some(last) = routine.iter().rposition(is_end_before) else { return };
    let (kept, tail) = routine.split_at(last + 1);
    let mut targets = HashSet::new();
    visit(kept, &mut |it| targets.extend(it.targets().iter().map(|label| &label.text)));
    let mut is_reached = false;
    visit(tail, &mut |it| {
        is_reached |= matches!(it, Kind::Label(label) if targets.contains(&label.text));
    });
    let end = routine[last].span;
    if is_reached || sources.index_of(end.start) > 0 {
        return;
    }
    routine.truncate(last + 1);
    forget(end.end..limit, report);
    report.extension(Extension::TextAfterEnd, error);
    report.warning(
        Diagnostic::warning("text-after-end", error, "the text after the last END is ignored")
            .with_hint("this is not BASIC; remove it, or make it a comment")
            .with_related(end, "the routine ends here"),
    );
}

fn forget(range: Range<u32>, report: &mut Report) {
    let Report { sources, diagnostics, extensions, .. } = report;
    diagnostics.retain(|it| !range.contains(&place(it.span, sources)));
    extensions.retain(|&(_, span)| !range.contains(&place(span, sources)));
}

fn visit<'a>(block: &'a [Statement], each: &mut impl FnMut(&'a Kind)) {
    let mut pending: Vec<&Statement> = block.iter().collect();
    while let Some(statement) = pending.pop() {
        each(&statement.kind);
        pending.extend(statement.kind.bodies().into_iter().flatten());
    }
}
