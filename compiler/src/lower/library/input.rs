//! INPUT in all its forms, with INPUTTRAP, INPUTIF and IN.

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Branches, Input, Library, Name, Timeout};

use super::required;
use crate::ir::{Action, Arithmetic, BlockId, Exit, Expr, Relation, Unary};
use crate::lower::Lowering;
use crate::lower::file::ask;

impl Lowering<'_> {
    pub(super) fn input(&mut self, input: &Input) {
        let length = self.expression_or(input.length.as_ref(), Expr::Number(0));
        let no_branches = Branches::default();
        let branches = input.branches.as_ref().unwrap_or(&no_branches);
        if length == self.whole(-1) {
            let waiting = self.hold("waiting", ask(Entry::HasKey));
            self.assign(&input.target, waiting.clone());
            return self.branch(waiting, branches);
        }
        let limit = match &input.timeout {
            Some(Timeout::Tenths(time)) => self.milliseconds(time, 100),
            Some(Timeout::Seconds(time)) => self.milliseconds(time, 1000),
            None => self.whole(-1),
        };
        let [hold_line, awaits_return] =
            [input.hold_line, input.awaits_return].map(|flag| self.whole(flag.into()));
        let is_answered = if !input.position.is_empty() {
            self.input_at(input, [length, awaits_return, limit])
        } else if input.awaits_return || input.timeout.is_some() || input.branches.is_some() {
            Expr::Call(Entry::InputInTime, vec![length, hold_line, awaits_return, limit])
        } else {
            return self.assign(&input.target, Expr::Call(Entry::Input, vec![length, hold_line]));
        };
        if input.timeout.is_some() || input.branches.is_none() {
            let store = |this: &mut Self| this.assign(&input.target, ask(Entry::Fetched));
            return self.branch_after(is_answered, branches, store);
        }
        // With no time limit, ELSE is for a null reply.
        self.hold("answered", is_answered);
        let reply = self.hold("reply", ask(Entry::Fetched));
        self.assign(&input.target, reply.clone());
        self.branch(Expr::compare(Relation::NotEqual, reply, Expr::text("")), branches);
    }

    fn milliseconds(&mut self, time: &ast::Expr, in_unit: i64) -> Expr {
        let time = self.expression(time);
        self.arithmetic(Arithmetic::Multiply, time, self.whole(in_unit))
    }

    /// Leaves for the latest INPUTTRAP if the reply is one of its keys. Else gives whether there
    /// was a reply in time.
    fn input_at(&mut self, input: &Input, form: [Expr; 3]) -> Expr {
        let mut operands = self.expressions(&input.position);
        operands.resize(2, self.whole(-1));
        let old = self.target(&input.target);
        operands.push(match old {
            Expr::Read(_) => {
                let is_assigned = Expr::unary(Unary::IsAssigned, old.clone());
                Expr::Choose(Box::new([is_assigned, old, Expr::text("")]))
            }
            part => part,
        });
        operands.push(self.expression_or(input.mask.as_ref(), Expr::text("")));
        operands.push(Expr::read(self.preset("trap keys", Expr::text(""))));
        operands.extend(form);
        let outcome = self.preset("trapped key", Expr::Number(0));
        self.graph.push(Action::Assign(outcome.into(), Expr::Call(Entry::InputAt, operands)));
        let outcome_is = |relation| Expr::compare(relation, Expr::read(outcome), Expr::Number(0));
        let trapped = *self.library.trapped.get_or_insert_with(|| self.graph.create());
        let on = self.graph.create();
        self.graph.end(Exit::Branch(outcome_is(Relation::Greater), trapped, on), on);
        outcome_is(Relation::Equal)
    }

    /// A subroutine that a trap calls returns to the statement after the INPUTTRAP.
    pub(super) fn input_trap(&mut self, keys: &ast::Expr, gosub: bool, labels: &[Name]) {
        let keys = vec![self.expression(keys), self.whole(1), self.whole(labels.len() as i64)];
        let [trap_keys, latest, key] = [
            ("trap keys", Expr::text("")),
            ("trap", Expr::Number(0)),
            ("trapped key", Expr::Number(0)),
        ]
        .map(|(purpose, initial)| self.preset(purpose, initial));
        self.graph.push(Action::Assign(trap_keys.into(), Expr::Call(Entry::Substring, keys)));
        let (sprung, after) = (self.graph.create(), self.graph.create());
        self.library.traps.push(sprung);
        self.graph.push(Action::Assign(latest.into(), self.whole(self.library.traps.len() as i64)));
        self.graph.end(Exit::Jump(after), sprung);

        let arms: Vec<BlockId> = labels.iter().map(|_| self.graph.create()).collect();
        let mut exit = Exit::Select(Expr::read(key), arms.clone(), after);
        for (arm, label) in arms.into_iter().zip(labels) {
            self.graph.end(exit, arm);
            exit = Exit::Jump(if gosub { after } else { self.jump_target(label) });
            if gosub {
                self.gosub(label);
            }
        }
        self.graph.end(exit, after);
    }

    /// Writes the block that goes from any INPUT @ to the latest INPUTTRAP.
    pub(super) fn write_trap_switch(&mut self) {
        let Some(trapped) = self.library.trapped else { return };
        let latest = Expr::read(self.preset("trap", Expr::Number(0)));
        let (traps, none) = (std::mem::take(&mut self.library.traps), self.graph.create());
        self.graph.end(Exit::Stop, trapped);
        self.graph.end(Exit::Select(latest, traps, none), none);
    }

    pub(super) fn input_if(&mut self, statement: &Library) {
        self.decide(statement, ask(Entry::HasReply), |this| {
            let operands = [this.operands(statement, &["length"]), vec![Expr::Number(0)]].concat();
            this.assign(required(statement, "reply"), Expr::Call(Entry::Input, operands));
        });
    }

    /// IN.
    pub(super) fn input_key(&mut self, statement: &Library) {
        let limit = match statement.operand("tenths") {
            Some(time) => self.milliseconds(time, 100),
            None => self.whole(-1),
        };
        self.decide(statement, Expr::Call(Entry::KeyCode, vec![limit]), |this| {
            this.assign(required(statement, "code"), ask(Entry::Fetched));
        });
    }
}
