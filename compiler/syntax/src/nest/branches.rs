//! THEN, ELSE, LOCKED and END: the forms of SMA:101 4.5.

use std::mem;

use super::{Construct, Extent, Nest, Open, arms};
use crate::ast::StatementKind;
use crate::clause::Arm;
use crate::diagnostic::Diagnostic;
use crate::extension::Extension;
use crate::filter::{After, Place};
use crate::report::Report;
use crate::source::Span;

impl Nest {
    pub(super) fn arm(&mut self, arm: Arm, span: Span, report: &mut Report) {
        let starts_line = self.line_ended;
        // A tape statement has only one way to fail, which R83 calls ONERR as well as ELSE.
        let after_tape = |open: &Open| matches!(open.head.kind, StatementKind::Tape { .. });
        if arm == Arm::OnError && self.open.last().is_some_and(after_tape) {
            report.extension(Extension::OnError, span);
            return self.arm(Arm::Else, span, report);
        }
        if arm == Arm::Locked
            && let Some(open) = self.open.last()
            && let StatementKind::Read { lock: false, .. } = open.head.kind
            && open.arm.is_none()
        {
            report.error(
                Diagnostic::error(
                    "misplaced-branch",
                    span,
                    "this read takes no lock, so it is never LOCKED",
                )
                .with_hint("use READU, READVU or MATREADU"),
            );
        }
        if let Some(owner) = self.owner_of(arm) {
            self.line_ended = false;
            if starts_line {
                report.extension(Extension::BranchOnNextLine, span);
            }
            while self.open.len() > owner + 1 {
                self.close(report);
            }
        } else {
            self.settle(report);
            self.start_one_line_branch();
            self.stray_arm(arm, span, starts_line, report);
        }
        let Some(open) = self.open.last_mut() else { return };
        open.store_arm();
        if arm == Arm::Then && matches!(open.head.kind, StatementKind::Lock { .. }) {
            report.extension(Extension::LockBranches, span);
        }
        if arm == Arm::OnError {
            report.extension(Extension::OnError, span);
        } else if open.arm.is_none() && arms::is_added(&open.head.kind) {
            report.extension(Extension::WriteBranches, span);
        }
        if arm == Arm::Locked && open.is_decided() {
            report.extension(Extension::MultiLineLocked, span);
        }
        open.opened[arm as usize] = true;
        open.opener = if open.arm.is_none() && !starts_line { open.opener.to(span) } else { span };
        open.arm = Some(arm);
        open.extent = Extent::Undecided;
        open.include_depth = self.include_depth;
    }

    /// The innermost statement on this line that can still take `arm`.
    fn owner_of(&self, arm: Arm) -> Option<usize> {
        let on_line = self.open.iter().enumerate().rev();
        let on_line = on_line.take_while(|(_, open)| self.ends_with_line(open));
        let mut able = on_line.filter(|(_, open)| open.takes(arm));
        let willing = able.clone().find(|(_, open)| !open.defers(arm));
        willing.or_else(|| able.find(|_| !self.line_ended)).map(|(position, _)| position)
    }

    pub(super) fn ends_with_line(&self, open: &Open) -> bool {
        open.extent != Extent::Block && open.include_depth >= self.include_depth
    }

    /// Reports a branch that belongs to nothing, and leaves on top a statement to give it to.
    fn stray_arm(&mut self, arm: Arm, span: Span, starts_line: bool, report: &mut Report) {
        let word = arm.spelling();
        if let Some(open) = self.open.last()
            && starts_line
            && open.takes(arm)
        {
            let message = format!("expected END before this {word}");
            return report.error(
                Diagnostic::error("misplaced-branch", span, message)
                    .with_hint(format!("write END {word}"))
                    .with_related(open.opener, "the block before it starts here"),
            );
        }
        let hint = match arm {
            Arm::OnError => "ON ERROR follows a file statement, before THEN and ELSE",
            Arm::Locked => "LOCKED follows READU, READVU or MATREADU, before THEN and ELSE",
            Arm::Then => "THEN follows IF, or a statement that can fail such as READ",
            Arm::Else => "ELSE follows a one-line THEN, or the END of a longer one",
        };
        if !self.take_lost(Construct::Branch) {
            let message = format!("this {word} belongs to no statement");
            report.error(Diagnostic::error("misplaced-branch", span, message).with_hint(hint));
        }
        self.begin_bad(false, span, report);
    }

    /// Closes what cannot go on, now that the next clause is known not to be a branch of it.
    pub(super) fn settle(&mut self, report: &mut Report) {
        let line_ended = mem::take(&mut self.line_ended);
        while let Some(open) = self.open.last()
            && (open.extent == Extent::Between || line_ended && self.ends_with_line(open))
        {
            if line_ended && self.assume_then(report) {
                return;
            }
            self.close(report);
        }
    }

    /// Opens a block for a statement that lacks its THEN, if the next line is indented as one.
    fn assume_then(&mut self, report: &mut Report) -> bool {
        let Some(open) = self.open.last_mut() else { return false };

        let assumed = open.lacks_branches() && open.arm.is_none() && self.indent > open.indent;
        if assumed {
            report_missing_then(open, report);
            (open.arm, open.extent, open.excused) = (Some(Arm::Then), Extent::Block, true);
            open.opened[Arm::Then as usize] = true;
        }
        assumed
    }

    /// Notes that a statement follows THEN or ELSE on its line; true if this is the first.
    pub(super) fn start_one_line_branch(&mut self) -> bool {
        let open = self.open.last_mut().filter(|open| open.extent == Extent::Undecided);
        open.map(|open| open.extent = Extent::Line).is_some()
    }

    /// Notes that nothing follows THEN or ELSE on its line.
    pub(super) fn start_block_branch(&mut self, report: &mut Report) {
        let Some(open) = self.open.last_mut().filter(|open| open.extent == Extent::Undecided)
        else {
            return;
        };
        (open.extent, open.indent) = (Extent::Block, self.indent);
        if open.arm == Some(Arm::Locked) {
            report.extension(Extension::MultiLineLocked, open.opener);
        } else if matches!(open.head.kind, StatementKind::Lock { .. })
            && open.arm == Some(Arm::Else)
        {
            report.extension(Extension::LockBranches, open.opener);
        }
    }

    pub(super) fn end(&mut self, span: Span, place: Place, report: &mut Report) {
        if self.open.last().is_some_and(|open| open.extent == Extent::Line) {
            if place.after != After::Clause && !place.before_arm {
                report.warning(
                    Diagnostic::warning("early-end", span, "this END ends the program").with_hint(
                        "a one-line branch needs no END; to end the program, write STOP",
                    ),
                );
                return self.push(StatementKind::End, span);
            }
            report.extension(Extension::EndOnOneLine, span);
        } else if !self.reach_branch_block(span, report) {
            return;
        }
        let Some(open) = self.open.last_mut() else { return };
        if open.extent == Extent::Block && self.indent < open.indent {
            open.misaligned.get_or_insert((open.opener, span));
        }
        open.store_arm();
        open.extent = Extent::Between;
        open.include_depth = self.include_depth;
    }

    pub(super) fn finish_branches(&mut self, open: &mut Open, report: &mut Report) {
        open.store_arm();
        if open.lacks_branches() {
            report_missing_then(open, report);
            self.lose(Construct::Branch);
        } else if !open.is_decided() && arms::is_required(&open.head.kind) {
            report.extension(Extension::NoBranches, open.head.span);
        }
    }
}

impl Open {
    fn takes(&self, arm: Arm) -> bool {
        let after_else = arm == Arm::Then && self.opened[Arm::Else as usize];
        let is_next = !self.opened[arm as usize] && !after_else;
        self.construct == Construct::Branch && is_next && arms::allows(&self.head.kind, arm)
    }

    /// Whether `arm` is more likely meant for a statement around this one.
    fn defers(&self, arm: Arm) -> bool {
        arm != Arm::OnError && self.arm.is_none() && !arms::is_expected(&self.head.kind)
    }

    fn lacks_branches(&self) -> bool {
        self.needs_branches && !self.is_decided()
    }

    fn is_decided(&self) -> bool {
        self.opened[Arm::Then as usize] || self.opened[Arm::Else as usize]
    }

    /// Moves the statements read so far into the branch that is open, if one is.
    fn store_arm(&mut self) {
        if let Some(arm) = self.arm.filter(|_| self.extent != Extent::Between)
            && let Some(block) = arms::block(&mut self.head.kind, arm)
        {
            *block = mem::take(&mut self.body);
        }
    }
}

fn report_missing_then(open: &Open, report: &mut Report) {
    if matches!(open.head.kind, StatementKind::Error { .. }) {
        return;
    }
    let hint = "add THEN after the condition";
    let message = "this statement needs THEN or ELSE";
    report.error(Diagnostic::error("missing-then", open.head.span, message).with_hint(hint));
}
