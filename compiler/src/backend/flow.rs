//! Emits the blocks of a region, and the jumps within and out of it.
//!
//! A region's function takes a ticket that says where to start, and returns the ticket at which
//! to carry on. GOSUB pushes a ticket on the frame, so it uses no native stack and can cross
//! regions like any jump.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{
    Block, BlockArg, BlockCall, InstBuilder, JumpTableData, MemFlagsData, Value,
};
use cranelift_frontend::Switch;
use sma_runtime::abi::{Frame, MAX_GOSUB_DEPTH, PendingGosub, Registers};
use sma_runtime::entry::Entry;

use super::emitter::{Address, Emitter};
use super::layout::TICKET_BITS;
use crate::ir::{Action, Arithmetic, Binary, BlockId, Exit, Expr};

/// The ticket that leaves the unit. It names no region.
const DONE: i64 = u32::MAX as i64;
const GOSUB_SIZE: i64 = size_of::<PendingGosub>() as i64;

/// The region being emitted.
#[derive(Clone, Copy)]
struct Scope {
    region: usize,
    /// Takes the ticket with which the region is left.
    way_out: Block,
}

fn is_division(expr: &Expr) -> bool {
    use Arithmetic::{Divide, Remainder};
    matches!(expr, Expr::Binary(Binary::Arithmetic(Divide | Remainder), ..))
}

fn is_function(expr: &Expr) -> bool {
    matches!(expr, Expr::Function(..))
}

impl<'u> Emitter<'_, 'u> {
    /// Emits a whole function for one region of a large unit.
    pub fn region_function(&mut self, region: usize) {
        self.arguments = self.load_fixed(Address::of(self.frame, offset_of!(Frame, arguments)));
        let ticket = self.region(region, Some(self.parameters[1]));
        self.b.ins().return_(&[ticket]);
    }

    /// Emits a region, entered at `ticket` or else at the unit's start. Returns the next ticket.
    pub fn region(&mut self, region: usize, ticket: Option<Value>) -> Value {
        let scope = Scope { region, way_out: self.b.create_block() };
        let next_ticket = self.b.append_block_param(scope.way_out, I64);
        let blocks = self.code.layout.regions[region].blocks.clone();
        self.blocks = blocks.iter().map(|&id| (id, self.b.create_block())).collect();
        match ticket {
            Some(ticket) => {
                let position = self.b.ins().band_imm_u(ticket, (1 << TICKET_BITS) - 1);
                let entrances = self.code.layout.regions[region].entrances.iter();
                let entrances: Vec<BlockCall> =
                    entrances.map(|id| self.b.func.dfg.block_call(self.blocks[id], &[])).collect();
                let nowhere = self.cold_block();
                let default = self.b.func.dfg.block_call(nowhere, &[]);
                self.jump_through_table(position, &entrances, default);
                self.enter(nowhere);
                self.unreachable();
            }
            None => _ = self.b.ins().jump(self.blocks[&0], &[]),
        }
        blocks.into_iter().for_each(|id| self.block(id, scope));
        self.enter(scope.way_out);
        next_ticket
    }

    /// `index` must fit 32 bits.
    pub fn jump_through_table(&mut self, index: Value, targets: &[BlockCall], default: BlockCall) {
        let table = self.b.create_jump_table(JumpTableData::new(default, targets));
        let index = self.b.ins().ireduce(I32, index);
        self.b.ins().br_table(index, table);
    }

    fn block(&mut self, id: BlockId, scope: Scope) {
        let block = &self.unit.blocks[id];
        self.b.switch_to_block(self.blocks[&id]);
        for instruction in &block.instructions {
            self.start(instruction.line, instruction.action.any(&mut is_function));
            self.action(&instruction.action);
        }
        let operand = block.exit.operand();
        self.start(block.exit_line, operand.is_some_and(|operand| operand.any(&mut is_function)));
        // A RETURN closes no loop that some other jump does not close too.
        if !block.ends_brief_loop
            && !matches!(block.exit, Exit::Resume(_))
            && block.exit.successors().any(|next| next <= id)
        {
            self.poll_break_key();
        }
        self.exit(id, scope);
    }

    fn action(&mut self, action: &'u Action) {
        match action {
            Action::Assign(place, value) => {
                self.speculate(value, &place.subscripts, false, |this| {
                    let divides = value.any(&mut is_division);
                    let value = this.evaluate(value);
                    if divides {
                        this.anchor(&value);
                    }
                    this.write(place, value);
                })
            }
            Action::Edit(entry, operands, place) => {
                let operands = self.evaluate_all(operands);
                self.edit(*entry, operands, place);
            }
            Action::Run(entry, operands) => {
                let operands = self.evaluate_all(operands);
                self.run(*entry, operands);
            }
            Action::Fill(array, value) => {
                let value = self.evaluate(value);
                self.fill(*array, value);
            }
            Action::Resize(array, sizes) => self.resize(*array, sizes),
            Action::Pin { to, from } => self.pin(*to, *from),
            Action::Call { name, arguments } => self.call_unit(name, None, arguments),
        }
    }

    pub fn poll_break_key(&mut self) {
        let machine = self.fixed_machine();
        let flag = self.load_fixed(Address::of(machine, offset_of!(Registers, break_flag)));
        let pressed = self.b.ins().atomic_load(I8, MemFlagsData::trusted(), flag);
        if self.unit.info.debug.is_some() {
            self.rarely_if(pressed, |this| this.run(Entry::HeedBreakKey, Vec::new()));
        } else {
            self.fail_if(pressed, |this| this.run(Entry::BreakKey, Vec::new()));
        }
    }

    /// Where a jump to `target` goes: to its block, or out of the region with its ticket.
    fn edge(&mut self, target: BlockId, scope: Scope) -> (Block, Vec<BlockArg>) {
        if self.unit.blocks[target].region == scope.region {
            return (self.blocks[&target], Vec::new());
        }
        (scope.way_out, vec![self.int(self.code.layout.tickets[&target].into()).into()])
    }

    fn jump(&mut self, target: BlockId, scope: Scope) {
        let (block, arguments) = self.edge(target, scope);
        self.b.ins().jump(block, &arguments);
    }

    fn exit(&mut self, id: BlockId, scope: Scope) {
        let [may_be_outside, may_be_within] = self.code.layout.gosubs[id];
        let is_main = self.unit.info.parameters.is_none();
        match &self.unit.blocks[id].exit {
            Exit::Jump(target) => self.jump(*target, scope),
            Exit::Branch(condition, then, otherwise) => {
                self.speculate(condition, &[], true, |this| {
                    let condition = this.evaluate_truth(condition);
                    let (then, otherwise) = (this.edge(*then, scope), this.edge(*otherwise, scope));
                    this.b.ins().brif(condition, then.0, &then.1, otherwise.0, &otherwise.1);
                })
            }
            Exit::Select(index, targets, otherwise) => {
                let index = self.evaluate_whole(index);
                self.select(index, targets, *otherwise, scope);
            }
            Exit::Gosub { target, resume } => {
                self.push_gosub(*resume, may_be_within);
                self.jump(*target, scope);
            }
            Exit::Return(None) if is_main => self.end_with(Entry::FailReturn),
            Exit::Return(Some(resumer)) if !may_be_outside => self.jump(*resumer, scope),
            Exit::Return(Some(resumer)) if is_main => {
                self.require_gosub();
                self.jump(*resumer, scope);
            }
            Exit::Return(Some(resumer)) => {
                let (none, done) = (self.has_no_gosub(), self.int(DONE));
                let (resumer, arguments) = self.edge(*resumer, scope);
                self.b.ins().brif(none, scope.way_out, &[done.into()], resumer, &arguments);
            }
            Exit::Resume(sites) => self.resume(sites, scope),
            Exit::ReturnTo(target) => {
                self.require_gosub();
                self.pop_gosub();
                self.jump(*target, scope);
            }
            Exit::Stop if !is_main => self.end_with(Entry::Stop),
            Exit::Stop | Exit::Leave | Exit::Return(None) => {
                let done = self.int(DONE);
                self.b.ins().jump(scope.way_out, &[done.into()]);
            }
        }
    }

    fn end_with(&mut self, entry: Entry) {
        self.run(entry, Vec::new());
        self.unreachable();
    }

    fn select(&mut self, index: Value, targets: &[BlockId], otherwise: BlockId, scope: Scope) {
        let mut table_entry = |target| {
            let (block, arguments) = self.edge(target, scope);
            self.b.func.dfg.block_call(block, &arguments)
        };
        let table: Vec<BlockCall> = targets.iter().map(|&target| table_entry(target)).collect();
        let default = table_entry(otherwise);
        let (from_zero, past_the_end) =
            (self.b.ins().iadd_imm_s(index, -1), self.int(table.len() as i64));
        let bounded = self.b.ins().umin(from_zero, past_the_end);
        self.jump_through_table(bounded, &table, default);
    }

    fn top(&self) -> Address {
        Address::of(self.frame, offset_of!(Frame, top))
    }

    /// The flag that says how the size of the pending GOSUBs compares with `bytes`.
    fn compare_gosubs(&mut self, code: IntCC, bytes: i64) -> Value {
        let top = self.load(self.top());
        let used = self.b.ins().isub(top, self.frame);
        self.b.ins().icmp_imm_s(code, used, i64::from(self.code.layout.frame_size) + bytes)
    }

    fn has_no_gosub(&mut self) -> Value {
        self.compare_gosubs(IntCC::Equal, 0)
    }

    fn require_gosub(&mut self) {
        let none = self.has_no_gosub();
        self.fail_if(none, |this| this.run(Entry::FailReturn, Vec::new()));
    }

    fn push_gosub(&mut self, resume: BlockId, may_be_nested: bool) {
        let top = if may_be_nested {
            let full = self.compare_gosubs(IntCC::Equal, i64::from(MAX_GOSUB_DEPTH) * GOSUB_SIZE);
            self.fail_if(full, |this| this.run(Entry::FailGosubDepth, Vec::new()));
            self.load(self.top())
        } else {
            self.pointer(self.in_frame(self.code.layout.frame_size))
        };
        let fields = [
            (self.code.layout.tickets[&resume], offset_of!(PendingGosub, resume)),
            (self.line, offset_of!(PendingGosub, line)),
        ];
        let pending =
            self.int(fields.iter().map(|&(field, at)| i64::from(field) << (8 * at)).sum());
        self.store(pending, Address::of(top, 0));
        let raised = self.b.ins().iadd_imm_s(top, GOSUB_SIZE);
        self.store(raised, self.top());
    }

    /// Returns where the GOSUB taken lies.
    fn pop_gosub(&mut self) -> Value {
        let top = self.load(self.top());
        let lowered = self.b.ins().iadd_imm_s(top, -GOSUB_SIZE);
        self.store(lowered, self.top());
        lowered
    }

    fn resume(&mut self, sites: &[BlockId], scope: Scope) {
        let taken = self.pop_gosub();
        if let [only] = *sites {
            return self.jump(only, scope);
        }
        let at = offset_of!(PendingGosub, resume) as i32;
        let ticket = self.b.ins().uload32(MemFlagsData::trusted(), taken, at);
        let mut switch = Switch::new();
        for site in sites.iter().filter(|&&site| self.unit.blocks[site].region == scope.region) {
            switch.set_entry(self.code.layout.tickets[site].into(), self.blocks[site]);
        }
        let elsewhere = self.b.create_block();
        switch.emit(&mut self.b, ticket, elsewhere);
        self.enter(elsewhere);
        self.b.ins().jump(scope.way_out, &[ticket.into()]);
    }
}
