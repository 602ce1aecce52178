//! Sends each statement to its lowering, and lowers the simple ones (SMA:101 4).

use sma_runtime::entry::Entry;
use sma_syntax::ast::{self, Device, Locate, PrintItem, PrinterAction, StatementKind as Kind};

use super::Lowering;
use super::clauses::Guard;
use crate::ir::{Action, Exit, Expr, Relation, Unary};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &ast::Block) {
        for statement in block {
            self.at(statement.span);
            self.graph.begin(statement.span);
            self.statement(statement);
        }
    }

    pub(super) fn statement(&mut self, statement: &ast::Statement) {
        match &statement.kind {
            Kind::Program(_) | Kind::Precision(_) | Kind::DeclareFunction { .. } => {}
            Kind::Function { name, parameters } => {
                self.subroutine(name.as_ref(), parameters, statement.span)
            }
            Kind::Subroutine { name, parameters } => {
                self.subroutine(name.as_ref(), parameters, statement.span)
            }
            Kind::Equate(list) => list.iter().for_each(|(name, value)| self.equate(name, value)),
            Kind::Common(list) => {
                list.iter().for_each(|declaration| self.common(None, declaration))
            }
            Kind::NamedCommon { name, variables } => {
                variables.iter().for_each(|declaration| self.common(Some(name), declaration))
            }
            Kind::Dimension(list) => {
                list.iter().for_each(|declaration| _ = self.dimension(declaration))
            }

            Kind::Assign { target, value } => self.assignment(target, value),
            Kind::Update { target, operator, value } => self.update(target, *operator, value),
            Kind::Append { target, value } => self.append(target, value),
            Kind::MatFill { array, value } => {
                if let (Some(array), value) = (self.array(array), self.expression(value)) {
                    self.graph.push(Action::Fill(array, value));
                }
            }
            Kind::MatCopy { array, source } => {
                if let (Some(to), Some(from)) = (self.array(array), self.array(source)) {
                    self.run(Entry::CopyArray, vec![Expr::Array(from), Expr::Array(to)]);
                }
            }
            Kind::Clear => self.clear(),
            Kind::Locate(locate) => self.locate(locate),

            Kind::Label(name) => self.define_label(name),
            Kind::Goto(label) => self.leave_for(label, Exit::Jump),
            Kind::OnGoto { index, labels } => self.on_goto(index, labels),
            Kind::If { condition, branches } => {
                let condition = self.expression(condition);
                self.branch(condition, branches);
            }
            Kind::Case(arms) => self.case(arms),
            Kind::For { counter, start, limit, step, body, .. } => {
                self.count(counter, [start, limit], step.as_ref(), body);
            }
            Kind::Loop { body, repeat } => self.repeat(body, *repeat),
            Kind::LoopTest { until, condition } => self.loop_test(*until, condition),
            Kind::Exit => self.exit_loop(),
            Kind::Continue => self.continue_loop(),
            Kind::Gosub(label) => self.gosub(label),
            Kind::OnGosub { index, labels } => self.on_gosub(index, labels),
            Kind::Call { callee, arguments } => self.call(callee, arguments),
            Kind::Return => self.graph.leave(Exit::Return(None)),
            Kind::ReturnTo(label) => self.leave_for(label, Exit::ReturnTo),
            Kind::ReturnValue(value) => self.return_value(value),
            Kind::End => self.end(),
            Kind::Stop(operands) => self.stop(operands, None),
            Kind::Abort(operands) => self.stop(operands, Some(Entry::Abort)),

            Kind::Library(_) | Kind::Guarded(_) | Kind::Input(_) | Kind::InputTrap { .. } => {
                self.library_statement(statement)
            }
            Kind::Chain(sentence) => self.run_on(Entry::Chain, sentence),
            Kind::Enter(callee) => {
                let name = self.callee(callee);
                self.run(Entry::Enter, vec![name]);
            }

            Kind::Open { .. }
            | Kind::Read { .. }
            | Kind::Write { .. }
            | Kind::Delete(_)
            | Kind::Release(_)
            | Kind::ClearFile(_)
            | Kind::Select { .. }
            | Kind::ReadNext { .. } => self.file_statement(&statement.kind, Guard::default()),
            Kind::Lock { number, branches } => self.lock(number, branches.as_ref()),
            Kind::Unlock(Some(number)) => self.run_on(Entry::Unlock, number),
            Kind::Unlock(None) => self.run(Entry::UnlockAll, Vec::new()),
            Kind::Tape { action, branches } => self.tape(action, branches),
            Kind::ProcRead { target, branches } => self.proc_read(target, branches),
            Kind::ProcWrite(text) => self.run_on(Entry::ProcWrite, text),

            Kind::Print { device, items, hold_line } => self.print(device, items, *hold_line),
            Kind::Data(lines) => lines.iter().for_each(|line| self.run_on(Entry::Data, line)),
            Kind::Prompt(prompt) => self.run_on(Entry::Prompt, prompt),
            Kind::Break(on) => self.run_on(Entry::Break, on),
            Kind::Echo(on) => self.run_on(Entry::Echo, on),
            Kind::Heading(text) => self.run_on(Entry::Heading, text),
            Kind::Footing(text) => self.run_on(Entry::Footing, text),
            Kind::Page(Some(number)) => self.run_on(Entry::NumberedPage, number),
            Kind::Page(None) => self.run(Entry::Page, Vec::new()),
            Kind::Sleep(Some(until)) => self.run_on(Entry::Sleep, until),
            Kind::Sleep(None) => self.run(Entry::Sleep, vec![self.whole(1)]),
            Kind::Printer(PrinterAction::On) => self.run(Entry::PrinterOn, Vec::new()),
            Kind::Printer(PrinterAction::Off) => self.run(Entry::PrinterOff, Vec::new()),
            Kind::Printer(PrinterAction::Close) => self.run(Entry::PrinterClose, Vec::new()),

            Kind::Error { blocks } => blocks.iter().for_each(|block| self.block(block)),
        }
    }

    fn run_on(&mut self, entry: Entry, operand: &ast::Expr) {
        let operand = self.expression(operand);
        self.run(entry, vec![operand]);
    }

    fn leave_for(&mut self, label: &ast::Name, exit: fn(usize) -> Exit) {
        let target = self.jump_target(label);
        self.graph.leave(exit(target));
    }

    fn stop(&mut self, operands: &[ast::Expr], failure: Option<Entry>) {
        if !operands.is_empty() {
            let operands = self.expressions(operands);
            self.run(Entry::Message, operands);
        }
        if let Some(failure) = failure {
            self.run(failure, Vec::new());
        }
        self.graph.leave(Exit::Stop);
    }

    fn locate(&mut self, locate: &Locate) {
        let mut operands = vec![self.expression(&locate.wanted), self.expression(&locate.array)];
        operands.extend(self.indexes(&locate.indexes, 2));
        operands.push(self.expression_or(locate.start.as_ref(), self.whole(1)));
        operands.push(self.expression_or(locate.order.as_ref(), Expr::text("")));
        let found = self.hold("located", Expr::Call(Entry::Locate, operands));
        self.assign(&locate.setting, Expr::unary(Unary::Absolute, found.clone()));
        self.branch(Expr::compare(Relation::Greater, found, Expr::Number(0)), &locate.branches);
    }

    fn print(&mut self, device: &Device, items: &[PrintItem], hold_line: bool) {
        let channel = match device {
            Device::Current => self.whole(0),
            Device::Terminal => self.whole(-1),
            Device::PrintFile(number) => {
                let number = self.number(number);
                self.hold("print file", number)
            }
        };
        for item in items {
            match item {
                PrintItem::Value(value) => {
                    let value = self.expression(value);
                    self.run(Entry::Print, vec![channel.clone(), value]);
                }
                PrintItem::Tab => self.run(Entry::Tab, vec![channel.clone()]),
            }
        }
        self.run(Entry::EndPrint, vec![channel, self.whole(hold_line.into())]);
    }
}
