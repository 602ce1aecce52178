//! Assembles clauses into blocks, on a stack of the statements that are still open.
//!
//! A one-line THEN or ELSE is a block that the end of its line closes. It stays open beneath any
//! longer block that starts within it, which is why an `END ELSE IF` chain needs only one last END.

mod arms;
mod branches;
mod loops;
mod mismatch;

use std::mem;

use crate::ast::{Block, Statement, StatementKind};
use crate::clause::{Arm, Clause};
use crate::diagnostic::Diagnostic;
use crate::filter::Place;
use crate::limits::MAX_BLOCK_DEPTH;
use crate::report::Report;
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Construct {
    Branch,
    For,
    Loop,
    Case,
}

/// How far the part of a statement now being read will reach.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Extent {
    /// No branch is open, but one may follow.
    Between,
    /// THEN or ELSE was the last clause, so the next decides.
    Undecided,
    Line,
    Block,
}

/// A statement whose body is being read.
struct Open {
    construct: Construct,
    head: Statement,
    body: Block,
    extent: Extent,
    /// The latest branch to be opened.
    arm: Option<Arm>,
    /// Whether each kind of branch has been opened.
    opened: [bool; 4],
    /// Whether the statement is incomplete without THEN or ELSE.
    needs_branches: bool,
    /// What an error about the block points at.
    opener: Span,
    indent: u32,
    /// The latest line with a clause of this statement's own.
    line: usize,
    include_depth: usize,
    /// How many WHILE and UNTIL clauses a loop has.
    tests: usize,
    /// Whether an error has been reported that would explain a missing end.
    excused: bool,
    /// The opener of an inner block, and an END that closed it but lines up with an outer one.
    misaligned: Option<(Span, Span)>,
}

/// The clause before the present one, where that matters.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    For,
    ForTest,
    LoopTest(Span),
    Other,
}

pub struct Nest {
    program: Block,
    open: Vec<Open>,
    /// Counts lines, over all items.
    line: usize,
    /// The end of a line takes effect at the next clause, which may be a THEN or ELSE.
    line_ended: bool,
    include_depth: usize,
    indent: u32,
    previous: Previous,
    /// Blocks that an error has closed or kept from opening, so whose ends are no news.
    lost: Vec<Construct>,
    /// An END that closed nothing, if it was the last clause.
    program_end: Option<Span>,
    /// The first such END that more of its routine follows, and the statement after it.
    early_end: Option<(Span, Span)>,
}

impl Nest {
    pub fn new() -> Self {
        Nest {
            program: Vec::new(),
            open: Vec::new(),
            line: 0,
            line_ended: false,
            include_depth: 0,
            indent: 0,
            previous: Previous::Other,
            lost: Vec::new(),
            program_end: None,
            early_end: None,
        }
    }

    pub fn add(&mut self, clause: Clause, span: Span, place: Place, report: &mut Report) {
        let previous = mem::replace(&mut self.previous, Previous::Other);
        if !matches!(clause, Clause::Do) {
            loops::note_missing_do(previous, report);
        }
        self.indent = place.indent;
        if let Clause::Arm(arm) = clause {
            return self.arm(arm, span, report);
        }
        self.settle(report);
        let starts_branch = self.start_one_line_branch();
        if let Some(end) = self.program_end.take()
            && !matches!(&clause, Clause::Simple(next) if next.is_header())
        {
            self.early_end.get_or_insert((end, span));
        }
        match clause {
            Clause::Null | Clause::Include { .. } | Clause::Arm(_) => {}
            Clause::Label(name) => self.push(StatementKind::Label(name), span),
            Clause::Simple(statement) => {
                self.check_not_before_first_case(span, report);
                self.check_in_loop(&statement, span, report);
                self.push(*statement, span);
            }
            Clause::Conditional(head) => self.begin(Construct::Branch, *head, span, report),
            Clause::Bad { needs_branches } => self.begin_bad(needs_branches, span, report),
            Clause::End if starts_branch => self.push(StatementKind::End, span),
            Clause::End => self.end(span, place, report),
            Clause::BeginCase => {
                self.begin(Construct::Case, StatementKind::Case(Vec::new()), span, report);
            }
            Clause::Case(condition) => self.case(condition, span, report),
            Clause::EndCase => self.end_case(span, report),
            Clause::For(head) => {
                self.begin(Construct::For, *head, span, report);
                self.previous = Previous::For;
            }
            Clause::Next(variable) => self.next(variable, span, report),
            Clause::Loop => {
                let head = StatementKind::Loop { body: Vec::new(), repeat: span };
                self.begin(Construct::Loop, head, span, report);
            }
            Clause::Test(test) => {
                self.test(Statement { kind: *test, span }, previous, starts_branch, report);
            }
            Clause::Do => loops::check_do(previous, span, report),
            Clause::Repeat => self.repeat(span, report),
        }
    }

    pub fn end_line(&mut self, report: &mut Report) {
        self.start_block_branch(report);
        self.line += 1;
        self.line_ended = true;
    }

    /// Until `leave_include`, the ends of lines leave open the branch that holds the INCLUDE.
    pub fn enter_include(&mut self) {
        self.include_depth += 1;
    }

    pub fn leave_include(&mut self, report: &mut Report) {
        self.indent = 0;
        self.settle(report);
        self.include_depth -= 1;
    }

    pub fn finish(mut self, report: &mut Report) -> Block {
        loops::note_missing_do(self.previous, report);
        self.indent = 0;
        self.settle(report);
        self.abandon_above(0, None, report);
        if let Some((end, after)) = self.early_end.filter(|_| !report.has_errors()) {
            report.warning(
                Diagnostic::warning(
                    "early-end",
                    end,
                    "this END closes no block, so it ends the program",
                )
                .with_hint("remove it if it is one END too many, or write STOP")
                .with_related(after, "the program goes on here"),
            );
        }
        self.program
    }

    fn begin(
        &mut self,
        construct: Construct,
        kind: StatementKind,
        span: Span,
        report: &mut Report,
    ) {
        self.check_not_before_first_case(span, report);
        if self.open.len() == MAX_BLOCK_DEPTH {
            let message = format!("blocks are nested more than {MAX_BLOCK_DEPTH} deep");
            let hint = "look for missing ENDs, or turn a long END ELSE IF chain into BEGIN CASE";
            report.give_up(Diagnostic::error("blocks-too-deep", span, message).with_hint(hint));
        }
        self.open.push(Open {
            construct,
            needs_branches: matches!(kind, StatementKind::If { .. }),
            opened: [false; 4],
            head: Statement { kind, span },
            body: Vec::new(),
            extent: if construct == Construct::Branch { Extent::Between } else { Extent::Block },
            arm: None,
            opener: span,
            indent: self.indent,
            line: self.line,
            include_depth: self.include_depth,
            tests: 0,
            excused: false,
            misaligned: None,
        });
    }

    fn begin_bad(&mut self, needs_branches: bool, span: Span, report: &mut Report) {
        self.begin(Construct::Branch, StatementKind::Error { blocks: Vec::new() }, span, report);
        if let Some(open) = self.open.last_mut() {
            open.needs_branches = needs_branches;
        }
    }

    fn push(&mut self, kind: StatementKind, span: Span) {
        let block = self.block();
        // Statements are large, and most branches hold only one.
        if block.is_empty() {
            block.reserve_exact(1);
        }
        block.push(Statement { kind, span });
    }

    fn block(&mut self) -> &mut Block {
        self.open.last_mut().map_or(&mut self.program, |open| &mut open.body)
    }

    /// Finishes the innermost open statement.
    fn close(&mut self, report: &mut Report) {
        let Some(mut open) = self.open.pop() else { return };
        match open.construct {
            Construct::Branch => self.finish_branches(&mut open, report),
            Construct::For | Construct::Loop | Construct::Case => self.store_body(&mut open),
        }
        if let Some(outer) = self.open.last_mut() {
            outer.misaligned = outer.misaligned.or(open.misaligned);
        }
        self.push(open.head.kind, open.head.span);
    }

    /// Moves the statements read so far into a loop or the latest CASE, which is off the stack.
    fn store_body(&mut self, open: &mut Open) {
        let statements = mem::take(&mut open.body);
        match &mut open.head.kind {
            StatementKind::For { body, .. } | StatementKind::Loop { body, .. } => {
                *body = statements
            }
            StatementKind::Case(cases) => match cases.last_mut() {
                Some((_, body)) => *body = statements,
                // A label before the first CASE is as good as one before BEGIN CASE.
                None => self.block().extend(statements),
            },
            _ => {}
        }
    }
}
