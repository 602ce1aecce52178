//! The warnings that one program is enough to give.

use std::collections::BTreeMap;

use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::{SourceMap, Span};

use super::spot::span_of;
use crate::analysis::Analysis;
use crate::ir::{Access, Exit, Expr, Line, Unary, Unit, VariableId};
use crate::lower::closest;

/// Looking for a similar name takes time in proportion to all variables, so few get a hint.
const MOST_HINTS: usize = 50;

/// For a program without errors.
pub fn lints(analysis: &mut Analysis) -> Vec<Diagnostic> {
    let sources = &analysis.sources;
    let mut found = never_assigned(&mut analysis.unit, sources);
    found.extend(analysis.unit.inner.iter_mut().flat_map(|unit| never_assigned(unit, sources)));
    found.extend(analysis.unreachable.iter().filter_map(|run| unreachable(run, sources)));
    found
}

fn unreachable(run: &[Span], sources: &SourceMap) -> Option<Diagnostic> {
    // An include serves many programs, and each may use only a part of it.
    let mut own = run.iter().filter(|span| sources.index_of(span.start) == 0);
    let first = *own.next()?;
    let line = |span: &Span| sources.files()[0].line_of(span.start);
    let hint = match own.next_back().map(line).filter(|last| *last > line(&first)) {
        Some(last) => format!("no path leads here, or to anything up to line {last}"),
        None => "no path leads here".to_owned(),
    };
    Some(Diagnostic::warning("unreachable-code", first, "this can never run").with_hint(hint))
}

/// For each variable, whether anything may give it a value.
fn assigned(unit: &mut Unit) -> Vec<bool> {
    let mut is_assigned: Vec<bool> = unit.variables.iter().map(|it| !it.is_local()).collect();
    for block in &mut unit.blocks {
        block.visit(&mut |&mut variable, access| is_assigned[variable] |= access != Access::Read);
    }
    is_assigned
}

/// The first line that reads each of the other variables. One that is tested with ASSIGNED is left out.
fn first_reads(unit: &Unit, is_assigned: &[bool]) -> BTreeMap<VariableId, Line> {
    let (mut reads, mut tested) = (BTreeMap::new(), Vec::new());
    let mut note = |part: &Expr, line| {
        match part {
            Expr::Read(place) if !is_assigned[place.variable] => {
                reads.entry(place.variable).or_insert(line);
            }
            Expr::Unary(Unary::IsAssigned, operand) => {
                if let Expr::Read(place) = &**operand {
                    tested.push(place.variable);
                }
            }
            _ => {}
        }
        false
    };
    for block in &unit.blocks {
        for instruction in &block.instructions {
            instruction.action.any(&mut |part| note(part, instruction.line));
        }
        if let Exit::Branch(operand, ..) | Exit::Select(operand, ..) = &block.exit {
            operand.any(&mut |part| note(part, block.exit_line));
        }
    }
    tested.iter().for_each(|variable| _ = reads.remove(variable));
    reads
}

fn never_assigned(unit: &mut Unit, sources: &SourceMap) -> Vec<Diagnostic> {
    let is_assigned = assigned(unit);
    let is_written = |name: &&str| !name.starts_with('(');
    let warning = |(count, (variable, line)): (usize, (VariableId, Line))| {
        let name = Some(unit.variables[variable].name.as_str()).filter(is_written)?;
        let others =
            unit.variables.iter().zip(&is_assigned).filter(|(_, is_assigned)| **is_assigned);
        let others = others.map(|(other, _)| other.name.as_str()).filter(is_written);
        let similar = (count < MOST_HINTS).then(|| closest(name, others)).flatten();
        let hint = match similar {
            Some(other) if other.eq_ignore_ascii_case(name) => {
                format!("{other} is another variable, unless a flavor such as d3 folds case")
            }
            Some(other) if name.len() > 3 => format!("did you mean {other}?"),
            _ => "nothing that can run gives it a value".to_owned(),
        };
        let (span, message) =
            (span_of(sources, line, name), format!("{name} is read but never assigned"));
        Some(Diagnostic::warning("never-assigned", span, message).with_hint(hint))
    };
    first_reads(unit, &is_assigned).into_iter().enumerate().filter_map(warning).collect()
}
