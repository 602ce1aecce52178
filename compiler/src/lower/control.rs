//! Labels, jumps, conditions, loops and calls (SMA:101 4.5 to 4.7).

use sma_syntax::ast::{self, Argument, Branches, Callee, ExprKind, Name};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::{Lowering, closest};
use crate::ir::{Action, Arithmetic, BlockId, Exit, Expr, Relation, Unary};

/// Looking for a similar label takes time in proportion to all labels, so few misses get one.
const MAX_LABEL_HINTS: usize = 50;

pub struct Label {
    block: BlockId,
    defined_at: Option<Span>,
    used_at: Vec<Span>,
}

/// Where EXIT and CONTINUE go.
pub struct Loop {
    after: BlockId,
    /// Made by the first CONTINUE.
    next_pass: Option<BlockId>,
}

impl Lowering<'_> {
    fn label(&mut self, name: &Name) -> &mut Label {
        let fresh = || Label { block: self.graph.create(), defined_at: None, used_at: Vec::new() };
        self.labels.entry(name.text.clone()).or_insert_with(fresh)
    }

    pub(super) fn jump_target(&mut self, name: &Name) -> BlockId {
        let label = self.label(name);
        label.used_at.push(name.span);
        label.block
    }

    pub(super) fn define_label(&mut self, name: &Name) {
        let label = self.label(name);
        if let Some(first) = label.defined_at {
            let error = Diagnostic::error(
                "duplicate-label",
                name.span,
                format!("label {} is used twice", name.text),
            );
            self.report(
                error.with_hint("give this line another label").with_related(first, "first here"),
            );
        } else {
            label.defined_at = Some(name.span);
            let block = label.block;
            self.graph.fall_into(block);
        }
    }

    pub(super) fn report_missing_labels(&mut self) {
        let mut missing: Vec<(Span, &String)> = (self.labels.iter())
            .filter(|(_, label)| label.defined_at.is_none())
            .flat_map(|(name, label)| label.used_at.iter().map(move |&span| (span, name)))
            .collect();
        missing.sort();
        for (count, (span, name)) in missing.into_iter().enumerate() {
            let defined = self.labels.iter().filter(|(_, label)| label.defined_at.is_some());
            let close = (count < MAX_LABEL_HINTS)
                .then(|| closest(name, defined.map(|(name, _)| name.as_str())))
                .flatten()
                .and_then(|close| Some((close, self.labels[close].defined_at?.start)));
            let hint = match close {
                Some((close, at)) => {
                    format!(
                        "did you mean {close}, on line {}?",
                        self.sources.file_of(at).line_of(at)
                    )
                }
                None => "no line starts with this label".to_owned(),
            };
            let error = Diagnostic::error(
                "undefined-label",
                span,
                format!("this program has no label {name}"),
            );
            self.diagnostics.push(error.with_hint(hint));
        }
    }

    pub(super) fn gosub(&mut self, label: &Name) {
        let (target, resume) = (self.jump_target(label), self.graph.create());
        self.graph.end(Exit::Gosub { target, resume }, resume);
    }

    pub(super) fn on_goto(&mut self, index: &ast::Expr, labels: &[Name]) {
        let index = self.expression(index);
        let targets = labels.iter().map(|label| self.jump_target(label)).collect();
        let after = self.graph.create();
        self.graph.end(Exit::Select(index, targets, after), after);
    }

    pub(super) fn on_gosub(&mut self, index: &ast::Expr, labels: &[Name]) {
        let index = self.expression(index);
        let calls: Vec<BlockId> = labels.iter().map(|_| self.graph.create()).collect();
        let after = self.graph.create();
        let mut exit = Exit::Select(index, calls.clone(), after);
        for (call, label) in calls.into_iter().zip(labels) {
            self.graph.end(std::mem::replace(&mut exit, Exit::Jump(after)), call);
            self.gosub(label);
        }
        self.graph.end(exit, after);
    }

    pub(super) fn branch(&mut self, condition: Expr, branches: &Branches) {
        self.branch_after(condition, branches, |_| {});
    }

    /// As [`Self::branch`], with `on_success` run before the THEN statements.
    pub(super) fn branch_after(
        &mut self,
        condition: Expr,
        branches: &Branches,
        on_success: impl FnOnce(&mut Self),
    ) {
        let (then, otherwise) = (self.graph.create(), self.graph.create());
        self.graph.end(Exit::Branch(condition, then, otherwise), then);
        on_success(self);
        self.block(&branches.then);
        if branches.otherwise.is_empty() {
            return self.graph.fall_into(otherwise);
        }
        let after = self.graph.create();
        self.graph.end(Exit::Jump(after), otherwise);
        self.block(&branches.otherwise);
        self.graph.fall_into(after);
    }

    pub(super) fn case(&mut self, arms: &[(ast::Expr, ast::Block)]) {
        let after = self.graph.create();
        for (condition, body) in arms {
            self.at(condition.span);
            let condition = self.expression(condition);
            let (then, next) = (self.graph.create(), self.graph.create());
            self.graph.end(Exit::Branch(condition, then, next), then);
            self.block(body);
            self.graph.end(Exit::Jump(after), next);
        }
        self.graph.fall_into(after);
    }

    pub(super) fn repeat(&mut self, body: &ast::Block, repeat: Span) {
        let (top, after) = (self.graph.create(), self.graph.create());
        self.graph.fall_into(top);
        self.loop_body(body, after);
        self.at(repeat);
        self.graph.end(Exit::Jump(top), after);
    }

    fn loop_body(&mut self, body: &ast::Block, after: BlockId) {
        self.loops.push(Loop { after, next_pass: None });
        self.block(body);
        if let Some(Loop { next_pass: Some(next_pass), .. }) = self.loops.pop() {
            self.graph.fall_into(next_pass);
        }
    }

    pub(super) fn exit_loop(&mut self) {
        if let Some(innermost) = self.loops.last() {
            self.graph.leave(Exit::Jump(innermost.after));
        }
    }

    pub(super) fn continue_loop(&mut self) {
        if let Some(innermost) = self.loops.last_mut() {
            let next_pass = *innermost.next_pass.get_or_insert_with(|| self.graph.create());
            self.graph.leave(Exit::Jump(next_pass));
        }
    }

    pub(super) fn loop_test(&mut self, until: bool, condition: &ast::Expr) {
        let condition = self.expression(condition);
        // Only a loop whose head had an error leaves its tests without one.
        let Some(&Loop { after, .. }) = self.loops.last() else { return };
        let on = self.graph.create();
        let (then, otherwise) = if until { (after, on) } else { (on, after) };
        self.graph.end(Exit::Branch(condition, then, otherwise), on);
    }

    /// The limit and the step are evaluated again for every pass.
    pub(super) fn count(
        &mut self,
        counter: &ast::Target,
        [start, limit]: [&ast::Expr; 2],
        step: Option<&ast::Expr>,
        body: &ast::Block,
    ) {
        let head_line = self.graph.line;
        let counter = self.target(counter);
        let (start, limit) = (self.number(start), self.number(limit));
        let step = Expr::unary(Unary::ToNumber, self.expression_or(step, self.whole(1)));
        let (top, after) = (self.graph.create(), self.graph.create());

        let runs_once = matches!((&start, &limit, &step),
            (Expr::Number(start), Expr::Number(limit), Expr::Number(0..)) if start <= limit);
        self.store(counter.clone(), start);
        if runs_once {
            // What the body assigns is then known to be assigned after the loop.
            self.graph.fall_into(top);
        } else {
            let first_step = self.hold("step", step.clone());
            self.test_counter(&counter, &limit, first_step, [top, after], top);
        }
        self.loop_body(body, after);

        self.graph.line = head_line;
        let step = self.hold("step", step);
        self.store(
            counter.clone(),
            self.arithmetic(Arithmetic::Add, counter.clone(), step.clone()),
        );
        self.test_counter(&counter, &limit, step, [top, after], after);
    }

    fn test_counter(
        &mut self,
        counter: &Expr,
        limit: &Expr,
        step: Expr,
        [top, after]: [BlockId; 2],
        next: BlockId,
    ) {
        let test = |relation| {
            let counter = Expr::unary(Unary::ToNumber, counter.clone());
            Exit::Branch(Expr::compare(relation, counter, limit.clone()), top, after)
        };
        let last = match step {
            Expr::Number(..0) => Relation::GreaterOrEqual,
            Expr::Number(_) => Relation::LessOrEqual,
            _ => {
                let (down, up) = (self.graph.create(), self.graph.create());
                let is_down = Expr::compare(Relation::Less, step, Expr::Number(0));
                self.graph.end(Exit::Branch(is_down, down, up), down);
                self.graph.end(test(Relation::GreaterOrEqual), up);
                Relation::LessOrEqual
            }
        };
        self.graph.end(test(last), next);
    }

    pub(super) fn callee(&mut self, callee: &Callee) -> Expr {
        match callee {
            Callee::Named(name) => Expr::text(&name.text),
            Callee::Indirect(variable) => self.expression(variable),
        }
    }

    pub(super) fn call(&mut self, callee: &Callee, arguments: &[Argument]) {
        let name = self.callee(callee);
        let arguments: Vec<Expr> = arguments
            .iter()
            .enumerate()
            .map(|(at, argument)| self.argument(at, argument))
            .collect();
        for argument in &arguments {
            if let Expr::Read(place) = argument
                && place.subscripts.is_empty()
                && self.variables[place.variable].is_local()
            {
                self.graph.push(Action::Pin { to: place.variable, from: place.variable });
            }
        }
        self.graph.push(Action::Call { name, arguments });
    }

    /// A variable or element is passed itself; anything else as a copy.
    fn argument(&mut self, position: usize, argument: &Argument) -> Expr {
        let written = match argument {
            Argument::Array(name) => return self.array(name).map_or(Expr::Number(0), Expr::Array),
            Argument::Value(written) => written,
        };
        let value = self.expression(written);
        if matches!(value, Expr::Read(_)) && !matches!(written.kind, ExprKind::Parenthesised(_)) {
            return value;
        }
        let copy = self.hidden(format_args!("argument {}", position + 1));
        self.graph.push(Action::Assign(copy.into(), value));
        Expr::read(copy)
    }
}
