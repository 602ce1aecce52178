//! FOR, LOOP and BEGIN CASE: the blocks of SMA:101 4.6.

use super::{Construct, Extent, Nest, Previous};
use crate::ast::{Expr, ExprKind, Statement, StatementKind};
use crate::diagnostic::Diagnostic;
use crate::extension::Extension;
use crate::report::Report;
use crate::source::Span;

impl Nest {
    pub(super) fn next(&mut self, variable: Option<Expr>, span: Span, report: &mut Report) {
        if variable.is_none() {
            report.extension(Extension::BareNext, span);
        }
        if !self.reach(Construct::For, "NEXT", span, report) {
            return;
        }
        let named = variable.as_ref().and_then(|it| Some((name_of(it)?, it.span)));
        let Some(open) = self.open.last_mut() else { return };
        if let StatementKind::For { counter, next, .. } = &mut open.head.kind {
            *next = span;
            if let Some(((named, at), counted)) = named.zip(name_of(counter))
                && !named.eq_ignore_ascii_case(counted)
            {
                let message =
                    format!("NEXT names {named}, but the loop it closes counts {counted}");
                report.warning(
                    Diagnostic::warning("next-mismatch", at, message)
                        .with_hint(format!("taken as NEXT {counted}"))
                        .with_related(counter.span, "the loop starts here"),
                );
                open.misaligned.get_or_insert((open.opener, span));
            }
        }
        self.close(report);
    }

    pub(super) fn repeat(&mut self, span: Span, report: &mut Report) {
        if !self.reach(Construct::Loop, "REPEAT", span, report) {
            return;
        }
        if let Some(open) = self.open.last_mut()
            && let StatementKind::Loop { repeat, .. } = &mut open.head.kind
        {
            *repeat = span;
            if open.tests == 0 {
                report.extension(Extension::LoopWithoutTest, open.head.span);
            }
        }
        self.close(report);
    }

    pub(super) fn test(
        &mut self,
        test: Statement,
        previous: Previous,
        starts_branch: bool,
        report: &mut Report,
    ) {
        let span = test.span;
        self.previous = Previous::LoopTest(span);
        let is_loop = |construct| matches!(construct, Construct::For | Construct::Loop);
        let Some(position) = self.open.iter().rposition(|open| is_loop(open.construct)) else {
            if !self.take_lost(Construct::Loop) {
                report.error(
                    Diagnostic::error("outside-block", span, "this test is not inside a loop")
                        .with_hint("WHILE and UNTIL go between LOOP and REPEAT, or after FOR"),
                );
            }
            self.lose(Construct::Loop);
            return self.push(StatementKind::Error { blocks: Vec::new() }, span);
        };
        // In `LOOP READNEXT ID ELSE DONE = 1 UNTIL DONE DO`, the test is no part of the ELSE.
        if !starts_branch && self.open[position + 1..].iter().all(|it| it.extent == Extent::Line) {
            while self.open.len() > position + 1 {
                self.close(report);
            }
        }
        let is_nested = self.open.len() > position + 1;
        let open = &mut self.open[position];
        let on_for_line = previous == Previous::For && open.line == self.line;
        if on_for_line {
            self.previous = Previous::ForTest;
        } else if is_nested || open.tests > 0 || open.construct == Construct::For {
            report.extension(Extension::ExtraLoopTest, span);
        }
        open.tests += 1;
        if !is_nested {
            open.line = self.line;
        }
        self.block().push(test);
    }

    pub(super) fn check_in_loop(&self, statement: &StatementKind, span: Span, report: &mut Report) {
        let is_loop = |construct| matches!(construct, Construct::For | Construct::Loop);
        if matches!(statement, StatementKind::Exit | StatementKind::Continue)
            && !self.open.iter().rev().any(|open| is_loop(open.construct))
            && !report.has_errors()
        {
            report.error(
                Diagnostic::error("outside-block", span, "this statement is not inside a loop")
                    .with_hint("EXIT, BREAK and CONTINUE go within LOOP or FOR"),
            );
        }
    }

    pub(super) fn case(&mut self, condition: Expr, span: Span, report: &mut Report) {
        if !self.reach(Construct::Case, "CASE", span, report) {
            if self.innermost(Construct::Case).is_some() {
                return;
            }
            // Supplying the BEGIN CASE keeps the later cases from being reported too.
            self.begin(Construct::Case, StatementKind::Case(Vec::new()), span, report);
            self.excuse(self.open.len() - 1);
        }
        let Some(mut open) = self.open.pop() else { return };
        self.store_body(&mut open);
        if let StatementKind::Case(cases) = &mut open.head.kind {
            cases.push((condition, Vec::new()));
        }
        open.line = self.line;
        self.open.push(open);
    }

    pub(super) fn end_case(&mut self, span: Span, report: &mut Report) {
        if self.reach(Construct::Case, "END CASE", span, report) {
            self.close(report);
        }
    }

    pub(super) fn check_not_before_first_case(&mut self, span: Span, report: &mut Report) {
        if let Some(open) = self.open.last_mut()
            && let StatementKind::Case(cases) = &mut open.head.kind
            && cases.is_empty()
        {
            report.error(
                Diagnostic::error("outside-block", span, "expected CASE after BEGIN CASE")
                    .with_hint("only comments may come before the first CASE"),
            );
            cases.push((Expr { kind: ExprKind::Error, span }, Vec::new()));
        }
    }
}

pub(super) fn note_missing_do(previous: Previous, report: &mut Report) {
    if let Previous::LoopTest(test) = previous {
        report.extension(Extension::TestWithoutDo, test);
    }
}

pub(super) fn check_do(previous: Previous, span: Span, report: &mut Report) {
    match previous {
        Previous::LoopTest(_) => {}
        Previous::ForTest => report.extension(Extension::DoAfterFor, span),
        Previous::For | Previous::Other => report.error(
            Diagnostic::error("outside-block", span, "this DO follows no WHILE or UNTIL")
                .with_hint("the form is `LOOP ... WHILE condition DO ... REPEAT`"),
        ),
    }
}

fn name_of(counter: &Expr) -> Option<&str> {
    match &counter.kind {
        ExprKind::Name(name) => Some(name),
        ExprKind::Apply(name, _) => Some(&name.text),
        _ => None,
    }
}
