//! Dimensioned arrays: their sizes, the address of an element, and elements narrower than a value.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Type, Value};
use sma_runtime::abi::ArrayHead;
use sma_runtime::entry::Entry;

use super::emitter::{Address, Emitter};
use super::layout::{Location, Narrow, SLOT};
use super::operand::{Boxed, Operand};
use crate::ir::{Bounds, Expr, Place, VariableId, ZERO_ELEMENTS};

impl<'u> Emitter<'_, 'u> {
    /// Makes the unit's own arrays, and checks the sizes of those that it is given.
    pub fn make_arrays(&mut self) {
        for (id, array) in self.unit.variables.iter().enumerate() {
            let spare = i64::from(array.has_element_zero);
            match self.location(id) {
                Location::Array { owner, address, narrow } => {
                    let count = self.int(i64::from(array.element_count()) + spare);
                    let stride = i64::from(self.stride(id));
                    let width = self.int(stride);
                    let owner = Operand::Variable(self.in_frame(owner));
                    let [memory] = match narrow {
                        Some(_) => self.call_for_words(
                            Entry::NewNarrowArray,
                            vec![Operand::whole(count), Operand::whole(width), owner],
                        ),
                        None => {
                            self.call_for_words(Entry::NewArray, vec![Operand::whole(count), owner])
                        }
                    };
                    let first = self.b.ins().iadd_imm_s(memory, spare * stride);
                    self.store(first, self.in_frame(address));
                    self.arrays.insert(id, first);
                }
                Location::Resizable { owner, head } => {
                    let operands = vec![
                        Operand::whole(self.int(spare)),
                        Operand::Variable(self.in_frame(owner)),
                    ];
                    let [made] = self.call_for_words(Entry::NewResizableArray, operands);
                    self.store(made, self.in_frame(head));
                    self.arrays.insert(id, made);
                }
                Location::Parameter(_) if array.is_array() && !array.sized_at_run_time => {
                    let (given, wanted) =
                        (self.in_head(id, offset_of!(ArrayHead, count)), self.element_count(id));
                    let too_few = self.b.ins().icmp(IntCC::UnsignedLessThan, given, wanted);
                    self.fail_if(too_few, |this| {
                        let name = Operand::Text(array.name.as_bytes().into());
                        let operands = vec![name, Operand::whole(given), Operand::whole(wanted)];
                        this.run(Entry::FailArrayArgument, operands);
                    });
                }
                _ => {}
            }
        }
    }

    pub fn narrow(&self, variable: VariableId) -> Option<Narrow> {
        match self.location(variable) {
            Location::Array { narrow, .. } => narrow,
            _ => None,
        }
    }

    fn stride(&self, array: VariableId) -> i32 {
        self.narrow(array).map_or(SLOT, |narrow| narrow.bytes.into())
    }

    /// The pointer that `make_arrays` left in the frame at `offset`.
    pub fn made(&mut self, array: VariableId, offset: i32) -> Value {
        self.arrays.get(&array).copied().unwrap_or_else(|| self.load_fixed(self.in_frame(offset)))
    }

    /// A field of the [`ArrayHead`] of a parameter or a resizable array.
    pub fn in_head(&mut self, array: VariableId, field: usize) -> Value {
        let head = self.array_head(array);
        match self.location(array) {
            Location::Parameter(_) => self.load_fixed(Address::of(head, field)),
            _ => self.load(Address::of(head, field)),
        }
    }

    fn array_head(&mut self, array: VariableId) -> Value {
        match self.location(array) {
            Location::Resizable { head, .. } => self.made(array, head),
            Location::Parameter(position) => self.argument(position),
            _ => unreachable!("no other array has a head"),
        }
    }

    /// What a CALL passes for an array: its head, which may be made in scratch space.
    pub fn lend_array(&mut self, array: VariableId) -> Value {
        let variable = &self.unit.variables[array];
        if variable.sized_at_run_time {
            return self.array_head(array);
        }
        let (head, first) = (self.scratch(size_of::<ArrayHead>() as i32), self.address_of(array));
        let fields = [
            (self.pointer(first), offset_of!(ArrayHead, first)),
            (self.element_count(array), offset_of!(ArrayHead, count)),
            (self.size(array, 0), offset_of!(ArrayHead, rows)),
            (self.size(array, 1), offset_of!(ArrayHead, columns)),
            (self.int(variable.has_element_zero.into()), offset_of!(ArrayHead, has_element_zero)),
        ];
        fields.into_iter().for_each(|(word, at)| self.store(word, head.plus(at as i32)));
        self.pointer(head)
    }

    pub fn element_count(&mut self, array: VariableId) -> Value {
        match &self.unit.variables[array] {
            sized if sized.sized_at_run_time => self.in_head(array, offset_of!(ArrayHead, count)),
            fixed => self.int(fixed.element_count().into()),
        }
    }

    /// The rows (0) or the columns (1).
    pub fn size(&mut self, array: VariableId, dimension: usize) -> Value {
        let fields = [
            offset_of!(ArrayHead, rows),
            offset_of!(ArrayHead, columns),
            offset_of!(ArrayHead, has_element_zero),
        ];
        match &self.unit.variables[array] {
            sized if sized.sized_at_run_time => self.in_head(array, fields[dimension]),
            fixed if dimension == ZERO_ELEMENTS => self.int(fixed.has_element_zero.into()),
            fixed => self.int(fixed.sizes.get(dimension).map_or(1, |&size| size.into())),
        }
    }

    /// The address of a place in memory, with its subscripts checked.
    pub fn address(&mut self, place: &'u Place) -> Address {
        let array = place.variable;
        if place.subscripts.is_empty() {
            return self.address_of(array);
        }
        let subscripts: Vec<Value> =
            place.subscripts.iter().map(|subscript| self.evaluate_whole(subscript)).collect();
        let index = self.index(array, &subscripts);
        let (first, stride) = (self.address_of(array), self.stride(array));
        if let Some(constant) =
            self.known(index).filter(|&index| index < i64::from(i32::MAX / 2 / SLOT))
        {
            return first.plus((constant as i32 - 1) * stride);
        }
        let distance = self.b.ins().imul_imm_s(index, i64::from(stride));
        Address { base: self.b.ins().iadd(first.base, distance), ..first.plus(-stride) }
    }

    /// The position of an element, counted row by row from 1.
    fn index(&mut self, array: VariableId, subscripts: &[Value]) -> Value {
        let sizes = match subscripts {
            [_] => vec![self.element_count(array)],
            _ => vec![self.size(array, 0), self.size(array, 1)],
        };
        let checks: Vec<(Value, Value)> = (subscripts.iter().copied().zip(sizes.iter().copied()))
            .filter(|&(subscript, size)| {
                !self
                    .bounds(subscript)
                    .within(Bounds { low: 1, high: self.known(size).unwrap_or(0) })
            })
            .collect();
        let inside = |this: &mut Self| match *subscripts {
            [row, column] => {
                let rows_before = this.b.ins().iadd_imm_s(row, -1);
                let before = this.b.ins().imul(rows_before, sizes[1]);
                this.b.ins().iadd(before, column)
            }
            _ => subscripts[0],
        };
        if checks.is_empty() {
            return inside(self);
        }
        let checked = |this: &mut Self, outside: Block| {
            for &(subscript, size) in &checks {
                let is_outside = this.is_outside(subscript, size);
                this.divert_if(is_outside, outside);
            }
            [inside(this)]
        };
        let [index] =
            self.with_fallback(checked, |this| [this.element_zero(array, subscripts, &checks)]);
        index
    }

    fn is_outside(&mut self, subscript: Value, size: Value) -> Value {
        if self.bounds(subscript).low >= 1 {
            return self.b.ins().icmp(IntCC::SignedGreaterThan, subscript, size);
        }
        let from_zero = self.b.ins().iadd_imm_s(subscript, -1);
        self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, from_zero, size)
    }

    /// The index 0, if the subscripts name an element 0 that exists. Otherwise the program ends.
    fn element_zero(
        &mut self,
        id: VariableId,
        subscripts: &[Value],
        checks: &[(Value, Value)],
    ) -> Value {
        let array = &self.unit.variables[id];
        let fail = |this: &mut Self| {
            let (mut subscript, mut size) = checks[checks.len() - 1];
            if let [first, _] = *checks {
                let is_first = this.is_outside(first.0, first.1);
                subscript = this.b.ins().select(is_first, first.0, subscript);
                size = this.b.ins().select(is_first, first.1, size);
            }
            let name = Operand::Text(array.name.as_bytes().into());
            this.run(
                Entry::FailSubscript,
                vec![name, Operand::whole(subscript), Operand::whole(size)],
            );
        };
        if !array.has_element_zero {
            fail(self);
            return self.never();
        }
        let mut missing = self.b.ins().bor(subscripts[0], subscripts[subscripts.len() - 1]);
        if array.sized_at_run_time {
            let exists = self.in_head(id, offset_of!(ArrayHead, has_element_zero));
            let absent = self.b.ins().bxor_imm_s(exists, 1);
            missing = self.b.ins().bor(missing, absent);
        }
        self.fail_if(missing, fail);
        self.int(0)
    }

    /// The bits of a narrow element; zero if it is unassigned.
    pub fn load_narrow(&mut self, address: Address, narrow: Narrow) -> Value {
        let (flags, Address { base, offset }) = (MemFlagsData::trusted(), address);
        match narrow.bytes {
            1 => self.b.ins().uload8(I64, flags, base, offset),
            2 => self.b.ins().uload16(I64, flags, base, offset),
            4 => self.b.ins().uload32(flags, base, offset),
            _ => self.load(address),
        }
    }

    pub fn read_narrow(
        &mut self,
        address: Address,
        narrow: Narrow,
        unassigned: Option<VariableId>,
    ) -> Value {
        let bits = self.load_narrow(address, narrow);
        let element = self.b.ins().iadd_imm_s(bits, narrow.bias);
        let Some(array) = unassigned else { return element };
        let [element] = self.with_fallback(
            |this, slow| {
                let missing = this.b.ins().icmp_imm_s(IntCC::Equal, bits, 0);
                this.divert_if(missing, slow);
                [element]
            },
            |this| {
                this.warn_unassigned(array);
                [this.int(0)]
            },
        );
        element
    }

    fn narrow_bits(&mut self, value: Operand<'u>, narrow: Narrow) -> Value {
        let element = self.whole(value);
        self.b.ins().iadd_imm_s(element, narrow.bias.wrapping_neg())
    }

    pub fn write_narrow(&mut self, value: Operand<'u>, address: Address, narrow: Narrow) {
        let bits = self.narrow_bits(value, narrow);
        let bits =
            if narrow.bytes == 8 { bits } else { self.b.ins().ireduce(bits_of(narrow), bits) };
        self.store(bits, address);
    }

    pub fn elements(&mut self, array: VariableId) -> Operand<'u> {
        Operand::Array(self.address_of(array), self.element_count(array))
    }

    fn owner(&self, offset: i32) -> Operand<'u> {
        Operand::Boxed(Boxed::Borrowed { address: self.in_frame(offset), unassigned: None })
    }

    pub fn fill(&mut self, array: VariableId, value: Operand<'u>) {
        let Location::Array { owner, narrow: Some(narrow), .. } = self.location(array) else {
            let elements = self.elements(array);
            return self.run(Entry::Fill, vec![value, elements]);
        };
        let bits = self.narrow_bits(value, narrow);
        let skipped = self.int(self.unit.variables[array].has_element_zero.into());
        self.run(
            Entry::FillNarrow,
            vec![Operand::whole(bits), Operand::whole(skipped), self.owner(owner)],
        );
    }

    pub fn sum_of_run(&mut self, first: &'u Expr, count: &'u Expr) -> Operand<'u> {
        let Expr::Read(Place { variable, subscripts }) = first else {
            unreachable!("a run starts at an element")
        };
        let Location::Array { owner, .. } = self.location(*variable) else {
            unreachable!("only a narrow array is summed")
        };
        let operands = vec![self.evaluate(&subscripts[0]), self.evaluate(count), self.owner(owner)];
        self.call(Entry::SumNarrow, operands)
    }

    pub fn resize(&mut self, array: VariableId, sizes: &'u [Expr; 2]) {
        let Location::Resizable { owner, .. } = self.location(array) else {
            unreachable!("lowering resizes no other array")
        };
        let mut operands = vec![Operand::Text(self.unit.variables[array].name.as_bytes().into())];
        operands.extend(self.evaluate_all(sizes));
        operands.push(self.owner(owner));
        self.run(Entry::ResizeArray, operands);
    }
}

fn bits_of(narrow: Narrow) -> Type {
    Type::int_with_byte_size(narrow.bytes.into()).expect("an element has 1, 2, 4 or 8 bytes")
}
