//! Finds the block that a closing word belongs to, and reports each mismatch once.
//!
//! Indentation never changes what a correct program means. It only chooses which line of a wrong
//! one gets the blame.

use super::{Construct, Extent, Nest, Open};
use crate::ast::StatementKind;
use crate::clause::Arm;
use crate::diagnostic::Diagnostic;
use crate::limits::MAX_ERRORS;
use crate::report::Report;
use crate::source::Span;

impl Construct {
    /// The words that open and close it.
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Construct::Branch => ("THEN", "END"),
            Construct::For => ("FOR", "NEXT"),
            Construct::Loop => ("LOOP", "REPEAT"),
            Construct::Case => ("BEGIN CASE", "END CASE"),
        }
    }
}

impl Nest {
    /// Brings to the top the block that `word` belongs to. False if it has none.
    pub(super) fn reach(
        &mut self,
        construct: Construct,
        word: &str,
        span: Span,
        report: &mut Report,
    ) -> bool {
        let (opener, _) = construct.words();
        let Some(position) = self.innermost(construct) else {
            if !self.take_lost(construct) {
                report.error(
                    Diagnostic::error(
                        "outside-block",
                        span,
                        format!("this {word} has no {opener}"),
                    )
                    .with_hint(format!("no {opener} is open here")),
                );
            }
            return false;
        };
        let in_one_line_branch = self.open.last().is_some_and(|open| open.extent == Extent::Line);
        if in_one_line_branch && self.open[position].line != self.line {
            let message = format!("{word} cannot be part of a one-line THEN or ELSE");
            report.error(
                Diagnostic::error("conditional-closer", span, message)
                    .with_hint("put it on a line of its own")
                    .with_related(self.open[position].opener, format!("its {opener} is here")),
            );
            self.excuse(position);
            return false;
        }
        self.abandon_above(position + 1, Some((word, span)), report);
        true
    }

    /// Brings to the top the branch that an END closes. False if the END is dealt with otherwise.
    pub(super) fn reach_branch_block(&mut self, end: Span, report: &mut Report) -> bool {
        let Some(position) = self.innermost(Construct::Branch) else {
            self.program_end = Some(end);
            self.push(StatementKind::End, end);
            return false;
        };
        let inner = &self.open[self.open.len() - 1];
        if inner.construct != Construct::Branch
            && !inner.excused
            && self.indent >= inner.indent
            && self.indent > self.open[position].indent
        {
            let (opener, closer) = inner.construct.words();
            report.error(
                Diagnostic::error("outside-block", end, format!("END cannot close a {opener}"))
                    .with_hint(format!("write {closer}, or remove this END"))
                    .with_related(inner.opener, format!("the {opener} is here")),
            );
            if self.indent == inner.indent {
                self.lose(inner.construct);
                self.close(report);
            }
            return false;
        }
        self.abandon_above(position + 1, Some(("END", end)), report);
        true
    }

    pub(super) fn innermost(&self, construct: Construct) -> Option<usize> {
        self.open.iter().rposition(|it| it.construct == construct && it.extent == Extent::Block)
    }

    /// Closes all but the outermost `kept` statements, reporting those that needed an end.
    pub(super) fn abandon_above(
        &mut self,
        kept: usize,
        closer: Option<(&str, Span)>,
        report: &mut Report,
    ) {
        while let Some(open) = self.open.get(kept..).and_then(<[Open]>::last) {
            if open.extent == Extent::Block && !open.excused {
                report.error(unclosed(open, closer));
                self.lose(open.construct);
            }
            self.close(report);
        }
    }

    pub(super) fn excuse(&mut self, position: usize) {
        self.open[position].excused = true;
    }

    pub(super) fn lose(&mut self, construct: Construct) {
        if self.lost.len() < MAX_ERRORS {
            self.lost.push(construct);
        }
    }

    pub(super) fn take_lost(&mut self, construct: Construct) -> bool {
        let position = self.lost.iter().rposition(|&lost| lost == construct);
        position.map(|position| self.lost.swap_remove(position)).is_some()
    }
}

fn unclosed(open: &Open, reached: Option<(&str, Span)>) -> Diagnostic {
    let (opener, closer) = open.construct.words();
    let opener = open.arm.map_or(opener, Arm::spelling);
    let hint = match open.construct {
        Construct::Branch => {
            format!("{opener} at the end of a line opens a block, which END closes")
        }
        _ => format!("add {closer} after its last statement"),
    };
    let message = format!("this {opener} has no {closer}");
    let mut error = Diagnostic::error("unclosed-block", open.opener, message).with_hint(hint);
    if let Some((word, span)) = reached {
        error = error.with_related(span, format!("it must be closed before this {word}"));
    }
    if let Some((inner, taken)) = open.misaligned {
        error = error
            .with_related(inner, "this inner block may be the one that is not closed")
            .with_related(taken, "it ends here, on a line that seems meant for an outer block");
    }
    error
}
