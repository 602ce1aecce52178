//! The function by which a unit is called: it builds a frame, runs the regions, and frees it.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};
use cranelift_module::{FuncId, Module};
use sma_runtime::abi::{
    Cells, Frame, LEAF_FRAME_BYTES, MAX_CALL_DEPTH, PRECISION_OFFSET, Registers,
};
use sma_runtime::entry::Entry;

use super::emitter::{Address, Emitter};
use super::layout::{SLOT, TICKET_BITS};
use super::operand::Operand;
use crate::ir::{Action, Block, Exit, Expr};

/// A frame with more values than this is cleared and freed by a loop.
const MAX_UNROLLED: usize = 16;

impl Emitter<'_, '_> {
    /// Emits the unit's function. With no `regions` to call, the unit's one region goes inside it.
    pub fn unit_function(&mut self, regions: &[FuncId]) {
        let caller = self.parameters[0];
        let first = &self.unit.blocks[0];
        self.start(first.instructions.first().map_or(first.exit_line, |first| first.line), false);
        let is_leaf = self.is_small_leaf();
        self.defers_frame = is_leaf && regions.is_empty() && self.seldom_needs_frame();
        let callers_top = Address::of(caller, offset_of!(Frame, top));
        if self.defers_frame {
            self.frame = self.load_fixed(callers_top);
        } else {
            self.frame = self.load(callers_top);
            self.open_frame(caller, is_leaf);
        }
        self.clear_values();
        let callers_precision = self.unit.info.has_own_precision.then(|| self.take_own_precision());
        self.find_named_commons();
        self.make_arrays();
        if self.unit.info.parameters.is_some() && !is_leaf {
            // Recursion is a loop too.
            self.poll_break_key();
        }
        if regions.is_empty() {
            self.region(0, None);
        } else {
            self.dispatch(regions);
        }
        self.release_values();
        callers_precision.into_iter().for_each(|(places, register)| self.store(places, register));
        if !self.defers_frame {
            self.make_current(caller);
        }
        self.b.ins().return_(&[]);
    }

    /// Emits `call` with this unit's frame current and its line recorded, for the callee to report.
    pub fn reporting_line<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        let caller = self.parameters[0];
        if self.defers_frame {
            self.open_frame(caller, true);
        }
        let line = self.b.ins().iconst(I32, i64::from(self.line));
        self.store(line, Address::of(self.frame, offset_of!(Frame, line)));
        let result = call(self);
        if self.defers_frame {
            self.make_current(caller);
        }
        result
    }

    /// The machine, for loads that may leave a loop.
    pub fn fixed_machine(&mut self) -> Value {
        let cell = self.in_cells(offset_of!(Cells, machine));
        self.load_fixed(cell)
    }

    fn make_current(&mut self, frame: Value) {
        let machine = self.fixed_machine();
        self.store(frame, Address::of(machine, offset_of!(Registers, frame)));
    }

    /// Whether the unit calls no other, and fits the room that its caller's checks left spare.
    fn is_small_leaf(&self) -> bool {
        let calls = &mut |part: &Expr| match part {
            Expr::Call(entry, _) => entry.has_effects(),
            other => matches!(other, Expr::Function(..)),
        };
        let only_works = |block: &Block| {
            let mut actions = block.instructions.iter().map(|instruction| &instruction.action);
            block.exit.operand().is_none_or(|operand| !operand.any(calls))
                && actions.all(|action| match action {
                    Action::Call { .. } => false,
                    Action::Run(entry, _) | Action::Edit(entry, ..) if entry.has_effects() => false,
                    _ => !action.any(calls),
                })
        };
        self.unit.info.parameters.is_some()
            && self.code.layout.frame_size as usize <= LEAF_FRAME_BYTES
            && self.unit.blocks.iter().all(only_works)
    }

    /// Whether the unit only calculates, and so needs the runtime only for text, warnings and errors.
    fn seldom_needs_frame(&self) -> bool {
        let is_more = &mut |part: &Expr| matches!(part, Expr::Call(..) | Expr::Edited(..));
        let only_calculates = |block: &Block| {
            !matches!(block.exit, Exit::Gosub { .. } | Exit::ReturnTo(_))
                && block.only_assigns(is_more)
        };
        self.inline
            && self.unit.info.debug.is_none()
            && self.unit.blocks.iter().all(only_calculates)
    }

    fn open_frame(&mut self, caller: Value, is_leaf: bool) {
        let top = self.pointer(self.in_frame(self.code.layout.frame_size));
        if !is_leaf {
            let at = offset_of!(Frame, depth);
            let depth = self.b.ins().load(I32, MemFlagsData::trusted(), caller, at as i32);
            self.check_room(depth, top);
            let deeper = self.b.ins().iadd_imm_s(depth, 1);
            self.store(deeper, Address::of(self.frame, at));
        }

        let info = self.in_cells(offset_of!(Cells, info));
        let no_field = self.b.ins().iconst(I32, 0);
        let fields = [
            (caller, offset_of!(Frame, caller)),
            (self.load(info), offset_of!(Frame, info)),
            (top, offset_of!(Frame, top)),
            (no_field, offset_of!(Frame, before_field)),
        ];
        for (value, offset) in fields {
            self.store(value, Address::of(self.frame, offset));
        }
        if self.code.layout.regions.len() > 1 || self.unit.info.debug.is_some() {
            self.store(self.arguments, Address::of(self.frame, offset_of!(Frame, arguments)));
        }
        self.make_current(self.frame);
    }

    /// The caller's frame is still the current one, so a failure names the CALL.
    fn check_room(&mut self, depth: Value, top: Value) {
        let machine = self.fixed_machine();
        let too_deep =
            self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, depth, i64::from(MAX_CALL_DEPTH));
        let failure =
            self.fail_if(too_deep, |this| drop(this.call_with_words(Entry::FailCallDepth, &[])));
        let frame_limit = self.load(Address::of(machine, offset_of!(Registers, frame_limit)));
        let frames_full = self.b.ins().icmp(IntCC::UnsignedGreaterThan, top, frame_limit);
        self.divert_if(frames_full, failure);
        let native_limit = self.load(Address::of(machine, offset_of!(Registers, native_limit)));
        let stack_pointer = self.b.ins().get_stack_pointer(I64);
        let native_full = self.b.ins().icmp(IntCC::UnsignedLessThan, stack_pointer, native_limit);
        self.divert_if(native_full, failure);
    }

    fn clear_values(&mut self) {
        let (mut values, zero) = (self.code.layout.values.clone(), self.int(0));
        if self.unit.info.debug.is_some() {
            // The debugger must see which arrays were not made, if making one failed.
            values.end = self.code.layout.frame_size;
        }
        if values.len() <= MAX_UNROLLED * SLOT as usize {
            return values
                .step_by(SLOT as usize)
                .for_each(|at| self.store_pair([zero, zero], self.in_frame(at)));
        }
        let [first, end] =
            [values.start, values.end].map(|offset| self.pointer(self.in_frame(offset)));
        let (again, done) = (self.b.create_block(), self.b.create_block());
        let slot = self.b.append_block_param(again, I64);
        self.b.ins().jump(again, &[first.into()]);
        self.b.switch_to_block(again);
        self.store_pair([zero, zero], Address::of(slot, 0));
        let next = self.b.ins().iadd_imm_s(slot, i64::from(SLOT));
        let more = self.b.ins().icmp(IntCC::NotEqual, next, end);
        self.b.ins().brif(more, again, &[next.into()], done, &[]);
        self.b.seal_block(again);
        self.enter(done);
    }

    /// Returns the caller's precision, and where to put it back.
    fn take_own_precision(&mut self) -> (Value, Address) {
        let register = Address::of(self.fixed_machine(), PRECISION_OFFSET);
        let before = self.b.ins().load(I8, MemFlagsData::trusted(), register.base, register.offset);
        let own = self.b.ins().iconst(I8, i64::from(self.precision.places()));
        self.store(own, register);
        (before, register)
    }

    fn find_named_commons(&mut self) {
        for (offset, block) in self.code.layout.named_commons.clone().into_iter().zip(0..) {
            let block = Operand::whole(self.int(block));
            let first = self.remembered(Entry::FindCommon, vec![block]);
            self.store(first, self.in_frame(offset));
            self.commons.insert(offset, first);
        }
    }

    fn release_values(&mut self) {
        let counted = self.code.layout.counted_values.clone();
        if counted.len() <= MAX_UNROLLED {
            return counted.into_iter().for_each(|offset| self.release(self.in_frame(offset)));
        }
        let values = Operand::Array(
            self.in_frame(self.code.layout.values.start),
            self.int(self.code.info.values.into()),
        );
        self.run(Entry::ReleaseAll, vec![values]);
    }

    /// Calls the region that each ticket names, until one names none.
    fn dispatch(&mut self, regions: &[FuncId]) {
        let (again, done) = (self.b.create_block(), self.b.create_block());
        let ticket = self.b.append_block_param(again, I64);
        let first = self.int(self.code.layout.tickets[&0].into());
        self.b.ins().jump(again, &[first.into()]);
        self.b.switch_to_block(again);
        let calls: Vec<_> = regions.iter().map(|_| self.b.create_block()).collect();
        let table: Vec<_> =
            calls.iter().map(|&call| self.b.func.dfg.block_call(call, &[])).collect();
        let default = self.b.func.dfg.block_call(done, &[]);
        let region = self.b.ins().ushr_imm_u(ticket, i64::from(TICKET_BITS));
        self.jump_through_table(region, &table, default);
        for (call, &region) in calls.into_iter().zip(regions) {
            self.enter(call);
            let function = self.module.declare_func_in_func(region, self.b.func);
            let call = self.b.ins().call(function, &[self.frame, ticket]);
            let next = self.b.inst_results(call)[0];
            self.b.ins().jump(again, &[next.into()]);
        }
        self.b.seal_block(again);
        self.enter(done);
    }
}
