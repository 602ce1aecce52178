//! The state of building one native function, and the small moves that everything else uses.

use std::collections::HashMap;
use std::mem::offset_of;

use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{
    Block, BlockArg, GlobalValue, InstBuilder, InstructionData, MemFlagsData, SigRef, SourceLoc,
    StackSlot, StackSlotData, StackSlotKind, TrapCode, Value, ValueDef,
};
use cranelift_frontend::{FunctionBuilder, Variable};
use cranelift_module::{DataId, Module};
use cranelift_object::ObjectModule;
use sma_runtime::abi::{Cells, UnitInfo};
use sma_runtime::number::Precision;

use super::layout::{Layout, SLOT};
use crate::ir::{BlockId, Bounds, Line, Unit, VariableId};
use crate::passes::Optimisation;

/// What the functions of one unit share.
pub struct UnitCode<'u> {
    pub unit: &'u Unit,
    pub layout: Layout,
    /// Grows as constants and calls are met.
    pub info: UnitInfo,
    pub memo_count: usize,
    /// Whether to do inline what the runtime could do.
    inline: bool,
    constants: HashMap<Vec<u8>, usize>,
    cells: DataId,
    memos: DataId,
}

impl<'u> UnitCode<'u> {
    pub fn new(unit: &'u Unit, optimisation: Optimisation, cells: DataId, memos: DataId) -> Self {
        let layout = Layout::of(unit);
        let values = (layout.values.len() as i32 / SLOT) as u32;
        let info = UnitInfo { values, frame_size: layout.frame_size as u32, ..unit.info.clone() };
        let inline = optimisation == Optimisation::Full;
        UnitCode {
            unit,
            layout,
            info,
            memo_count: 0,
            inline,
            constants: HashMap::new(),
            cells,
            memos,
        }
    }
}

/// A pointer plus a constant, kept apart so that the constant folds into each access.
#[derive(Clone, Copy)]
pub struct Address {
    pub base: Value,
    pub offset: i32,
}

impl Address {
    pub fn of(base: Value, offset: usize) -> Address {
        Address { base, offset: offset as i32 }
    }

    pub fn plus(self, bytes: i32) -> Address {
        Address { offset: self.offset + bytes, ..self }
    }
}

pub struct Emitter<'f, 'u> {
    pub b: FunctionBuilder<'f>,
    pub module: &'f mut ObjectModule,
    pub code: &'f mut UnitCode<'u>,
    pub unit: &'u Unit,
    pub precision: Precision,
    pub inline: bool,
    /// The function's two parameters.
    pub parameters: [Value; 2],
    pub frame: Value,
    /// Whether the head of the frame is filled in only around each call to the runtime.
    pub defers_frame: bool,
    /// The pointer to the pointers to the unit's arguments.
    pub arguments: Value,
    pub line: Line,
    pub blocks: HashMap<BlockId, Block>,
    /// The low and high words of each variable that lives in registers.
    pub registers: HashMap<VariableId, [Variable; 2]>,
    /// The addresses of the arrays that this function made.
    pub arrays: HashMap<VariableId, Value>,
    /// The addresses of the named COMMON blocks that this function found, by their frame offsets.
    pub commons: HashMap<i32, Value>,
    /// Whether this instruction calls a function, which may change a variable that was read before.
    pub copies_reads: bool,
    /// While boxed values are taken to be whole numbers, where to go if anything unusual happens.
    pub speculation: Option<Block>,
    /// What is known of the whole numbers of this instruction.
    bounds: HashMap<Value, Bounds>,
    /// Where arithmetic on a line goes when it overflows.
    pub overflow: Option<(Line, Block)>,
    /// The bytes of `scratch` in use. Whoever takes some gives them back by resetting this.
    pub scratch_used: i32,
    scratch: StackSlot,
    cells: GlobalValue,
    memos: GlobalValue,
    signatures: HashMap<(usize, usize), SigRef>,
}

impl<'f, 'u> Emitter<'f, 'u> {
    /// Starts the function's entry block, taking its parameters for the frame and the arguments.
    pub fn new(
        mut b: FunctionBuilder<'f>,
        module: &'f mut ObjectModule,
        code: &'f mut UnitCode<'u>,
    ) -> Self {
        let entry = b.create_block();
        b.append_block_params_for_function_params(entry);
        b.switch_to_block(entry);
        b.seal_block(entry);
        let parameters = [0, 1].map(|at| b.block_params(entry)[at]);
        Emitter {
            scratch: b.create_sized_stack_slot(StackSlotData::new(
                StackSlotKind::ExplicitSlot,
                0,
                3,
            )),
            cells: module.declare_data_in_func(code.cells, b.func),
            memos: module.declare_data_in_func(code.memos, b.func),
            unit: code.unit,
            precision: code.info.precision,
            inline: code.inline,
            b,
            module,
            code,
            parameters,
            frame: parameters[0],
            defers_frame: false,
            arguments: parameters[1],
            line: 1,
            blocks: HashMap::new(),
            registers: HashMap::new(),
            arrays: HashMap::new(),
            commons: HashMap::new(),
            copies_reads: false,
            speculation: None,
            bounds: HashMap::new(),
            overflow: None,
            scratch_used: 0,
            signatures: HashMap::new(),
        }
    }

    pub fn finish(mut self) {
        self.b.seal_all_blocks();
        self.b.finalize(self.module.target_config());
    }

    pub fn int(&mut self, constant: i64) -> Value {
        self.b.ins().iconst(I64, constant)
    }

    /// The constant that `value` is, if it is one.
    pub fn known(&self, value: Value) -> Option<i64> {
        let ValueDef::Result(instruction, _) = self.b.func.dfg.value_def(value) else {
            return None;
        };
        match self.b.func.dfg.insts[instruction] {
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    /// Starts an instruction or an exit.
    pub fn start(&mut self, line: Line, calls_function: bool) {
        (self.line, self.copies_reads) = (line, calls_function);
        self.bounds.clear();
        self.b.set_srcloc(SourceLoc::new(line));
    }

    pub fn bounds(&self, whole: Value) -> Bounds {
        let noted = || self.bounds.get(&whole).copied().unwrap_or(Bounds::ANY);
        self.known(whole).map_or_else(noted, Bounds::exactly)
    }

    /// Notes that `whole` lies within `bounds`, and returns it.
    pub fn bound(&mut self, whole: Value, bounds: Bounds) -> Value {
        // Only code that cannot run has no bounds, and it need not be fast.
        if bounds != Bounds::ANY && !bounds.is_empty() {
            self.bounds.insert(whole, bounds);
        }
        whole
    }

    pub fn load(&mut self, from: Address) -> Value {
        self.b.ins().load(I64, MemFlagsData::trusted(), from.base, from.offset)
    }

    /// Loads a word that does not change while this function runs, so the load may leave a loop.
    pub fn load_fixed(&mut self, from: Address) -> Value {
        let flags = MemFlagsData::trusted().with_readonly().with_can_move();
        self.b.ins().load(I64, flags, from.base, from.offset)
    }

    pub fn store(&mut self, value: Value, to: Address) {
        self.b.ins().store(MemFlagsData::trusted(), value, to.base, to.offset);
    }

    pub fn store_pair(&mut self, [first, second]: [Value; 2], to: Address) {
        self.store(first, to);
        self.store(second, to.plus(8));
    }

    pub fn pointer(&mut self, address: Address) -> Value {
        self.b.ins().iadd_imm_s(address.base, i64::from(address.offset))
    }

    pub fn in_frame(&self, offset: i32) -> Address {
        Address { base: self.frame, offset }
    }

    pub fn in_cells(&mut self, offset: usize) -> Address {
        Address::of(self.b.ins().symbol_value(I64, self.cells), offset)
    }

    /// The machine, which starts with its registers.
    pub fn machine(&mut self) -> Value {
        let cell = self.in_cells(offset_of!(Cells, machine));
        self.load(cell)
    }

    /// Where the loader puts the value `text`.
    pub fn constant(&mut self, text: &[u8]) -> Address {
        let constants = &mut self.code.info.constants;
        let index = *self.code.constants.entry(text.to_vec()).or_insert_with(|| {
            constants.push(text.to_vec());
            constants.len() - 1
        });
        self.in_cells(size_of::<Cells>() + index * SLOT as usize)
    }

    /// A new word of the unit's data, zero at first.
    pub fn memo(&mut self) -> Address {
        self.code.memo_count += 1;
        Address::of(self.b.ins().symbol_value(I64, self.memos), (self.code.memo_count - 1) * 8)
    }

    pub fn scratch(&mut self, bytes: i32) -> Address {
        let base = self.b.ins().stack_addr(I64, self.scratch, 0);
        let address = Address { base, offset: self.scratch_used };
        self.scratch_used += bytes;
        let size = &mut self.b.func.sized_stack_slots[self.scratch].size;
        *size = (*size).max(self.scratch_used as u32);
        address
    }

    pub fn call_pointer(&mut self, callee: Value, words: &[Value], results: usize) -> Vec<Value> {
        let signature = *self.signatures.entry((words.len(), results)).or_insert_with(|| {
            self.b.import_signature(super::word_signature(self.module, words.len(), results))
        });
        let call = self.b.ins().call_indirect(signature, callee, words);
        self.b.inst_results(call).to_vec()
    }

    pub fn cold_block(&mut self) -> Block {
        let block = self.b.create_block();
        self.b.set_cold_block(block);
        block
    }

    /// A block in which to carry on from here; what follows a rare path is rare too.
    pub fn next_block(&mut self) -> Block {
        let is_cold = self.b.current_block().is_some_and(|block| self.b.func.layout.is_cold(block));
        if is_cold { self.cold_block() } else { self.b.create_block() }
    }

    /// Carries on in `block`, to which nothing more will jump.
    pub fn enter(&mut self, block: Block) {
        self.b.seal_block(block);
        self.b.switch_to_block(block);
    }

    /// Goes to `elsewhere` if `condition` holds, and otherwise carries on.
    pub fn divert_if(&mut self, condition: Value, elsewhere: Block) {
        let next = self.next_block();
        self.b.ins().brif(condition, elsewhere, &[], next, &[]);
        self.enter(next);
    }

    /// Emits `first`, which may divert to `second`, and joins their results.
    pub fn join<const N: usize>(
        &mut self,
        second_block: Block,
        first: impl FnOnce(&mut Self, Block) -> [Value; N],
        second: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        let joined = self.next_block();
        let results = first(self, second_block);
        self.b.ins().jump(joined, &results.map(BlockArg::from));
        self.enter(second_block);
        let others = second(self);
        self.b.ins().jump(joined, &others.map(BlockArg::from));
        let results = results.map(|result| {
            let kind = self.b.func.dfg.value_type(result);
            self.b.append_block_param(joined, kind)
        });
        self.enter(joined);
        results
    }

    /// As [`Self::join`], where `slow` is seldom needed.
    pub fn with_fallback<const N: usize>(
        &mut self,
        fast: impl FnOnce(&mut Self, Block) -> [Value; N],
        slow: impl FnOnce(&mut Self) -> [Value; N],
    ) -> [Value; N] {
        if let Some(general) = self.speculation {
            return fast(self, general);
        }
        let slow_block = self.cold_block();
        self.join(slow_block, fast, slow)
    }

    /// Emits `body` out of line, to run if `condition` holds.
    pub fn rarely_if(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        let (rare, next) = (self.cold_block(), self.next_block());
        self.b.ins().brif(condition, rare, &[], next, &[]);
        self.enter(rare);
        body(self);
        self.b.ins().jump(next, &[]);
        self.enter(next);
    }

    /// Emits `fail`, which ends the program, to run if `condition` holds. Returns its block.
    pub fn fail_if(&mut self, condition: Value, fail: impl FnOnce(&mut Self)) -> Block {
        let (failure, next) = (self.cold_block(), self.next_block());
        self.b.ins().brif(condition, failure, &[], next, &[]);
        self.b.switch_to_block(failure);
        fail(self);
        self.unreachable();
        self.enter(next);
        failure
    }

    /// Ends this path, and gives a word for code after it that can never run.
    pub fn never(&mut self) -> Value {
        self.unreachable();
        let nowhere = self.cold_block();
        self.enter(nowhere);
        self.int(0)
    }

    pub fn unreachable(&mut self) {
        self.b.ins().trap(TrapCode::unwrap_user(1));
    }
}
