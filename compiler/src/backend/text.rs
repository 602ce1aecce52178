//! The string functions that a loop over characters or elements calls on every pass, inline.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use sma_runtime::entry::Entry;
use sma_runtime::value::{LongHead, tag};

use super::emitter::{Address, Emitter};
use super::layout::SLOT;
use super::number::Number;
use super::operand::{Boxed, Operand};
use crate::ir::Bounds;

impl<'u> Emitter<'_, 'u> {
    /// As [`Self::call`], but without the call in the common case.
    pub fn apply(&mut self, entry: Entry, operands: Vec<Operand<'u>>) -> Operand<'u> {
        let result = match (entry, &operands[..]) {
            _ if !self.inline => self.call(entry, operands),
            (Entry::Character, [code]) => {
                let code = self.whole(code.clone());
                let byte = self.b.ins().band_imm_u(code, 0xFF);
                Operand::Boxed(Boxed::Owned(self.character(byte)))
            }
            (Entry::Length, &[Operand::Boxed(text)]) => {
                let fast = |this: &mut Self, slow| [this.length(text, slow)];
                Operand::whole(self.or_call(fast, entry, operands)[0])
            }
            (Entry::Code, &[Operand::Boxed(text)]) => {
                let fast = |this: &mut Self, slow| {
                    this.short_length(text, slow);
                    let head = this.head(text);
                    let bytes = this.b.ins().ushr_imm_u(head, 8);
                    [this.b.ins().band_imm_u(bytes, 0xFF)]
                };
                Operand::whole(self.or_call(fast, entry, operands)[0])
            }
            (
                Entry::Substring,
                &[
                    ref text @ Operand::Boxed(Boxed::Borrowed { address, .. }),
                    ref start,
                    Operand::Number(Number::Whole(length)),
                ],
            ) if self.known(length) == Some(1) => {
                let start = self.whole(start.clone());
                let fast = |this: &mut Self, slow| this.character_at(address, start, slow);
                let operands = vec![text.clone(), Operand::whole(start), Operand::whole(length)];
                Operand::Boxed(Boxed::Owned(self.or_call(fast, entry, operands)))
            }
            (Entry::Extract, &[Operand::Boxed(Boxed::Borrowed { address, .. }), ..]) => {
                self.extract(address, operands)
            }
            _ => self.call(entry, operands),
        };
        if let Operand::Number(Number::Whole(whole)) = result {
            self.bound(whole, Bounds::of_entry(entry));
        }
        result
    }

    fn or_call<const N: usize>(
        &mut self,
        fast: impl FnOnce(&mut Self, Block) -> [Value; N],
        entry: Entry,
        operands: Vec<Operand<'u>>,
    ) -> [Value; N] {
        self.with_fallback(fast, |this| this.call_for_words(entry, operands))
    }

    /// A fixed position is most often in a record, which is too short to have been split.
    fn extract(&mut self, array: Address, mut operands: Vec<Operand<'u>>) -> Operand<'u> {
        let indexes = [1, 2, 3].map(|at| self.whole(operands[at].clone()));
        operands.splice(1.., indexes.map(Operand::whole));
        let (attributes, values) = (offset_of!(LongHead, attributes), offset_of!(LongHead, values));
        let [attribute, value, _] = indexes;
        let path = match indexes.map(|index| self.known(index)) {
            [None, Some(0), Some(0)] => vec![(attributes, attribute)],
            [Some(1), None, Some(0)] => vec![(values, value)],
            [_, None, Some(0)] => vec![(attributes, attribute), (values, value)],
            _ => return self.call(Entry::Extract, operands),
        };
        let fast = |this: &mut Self, by_runtime| {
            let element = path.into_iter().fold(array, |list, (count, index)| {
                this.listed_element(list, count, index, by_runtime)
            });
            let head = this.load(element);
            let counted = this.is_counted(head);
            this.divert_if(counted, by_runtime);
            [head, this.load(element.plus(8))]
        };
        let by_runtime = self.next_block();
        let words =
            self.join(by_runtime, fast, |this| this.call_for_words(Entry::Extract, operands));
        Operand::Boxed(Boxed::Owned(words))
    }

    /// Where an element of split text lies. `count` is the field that says how many there are.
    fn listed_element(
        &mut self,
        list: Address,
        count: usize,
        index: Value,
        otherwise: Block,
    ) -> Address {
        let long = self.long(Boxed::Borrowed { address: list, unassigned: None }, otherwise);
        let (count, from_zero) =
            (self.load(Address::of(long, count)), self.b.ins().iadd_imm_s(index, -1));
        let outside = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, from_zero, count);
        self.divert_if(outside, otherwise);
        let first = self.load(Address::of(long, offset_of!(LongHead, elements)));
        let distance = self.b.ins().imul_imm_s(from_zero, i64::from(SLOT));
        Address::of(self.b.ins().iadd(first, distance), 0)
    }

    fn character(&mut self, byte: Value) -> [Value; 2] {
        let shifted = self.b.ins().ishl_imm_u(byte, 8);
        [self.b.ins().bor_imm_u(shifted, i64::from(tag::SHORT) + 1), self.int(0)]
    }

    /// The length of short text. Anything else goes to `otherwise`.
    fn short_length(&mut self, text: Boxed, otherwise: Block) -> Value {
        let head = self.head(text);
        let tag = self.b.ins().band_imm_u(head, 0xFF);
        let length = self.b.ins().iadd_imm_s(tag, -i64::from(tag::SHORT));
        let not_short = self.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, length, 15);
        self.divert_if(not_short, otherwise);
        length
    }

    /// What long text points to. Anything else goes to `otherwise`.
    fn long(&mut self, text: Boxed, otherwise: Block) -> Value {
        let head = self.head(text);
        let not_long = self.differs(head, tag::LONG.into());
        self.divert_if(not_long, otherwise);
        self.body(text)
    }

    fn length(&mut self, text: Boxed, slow: Block) -> Value {
        // Long text that is ours has to be released, which takes a call in any case.
        let Boxed::Borrowed { .. } = text else { return self.short_length(text, slow) };
        let not_short = self.next_block();
        let [length] = self.join(
            not_short,
            |this, not_short| [this.short_length(text, not_short)],
            |this| {
                let long = this.long(text, slow);
                [this.load(Address::of(long, offset_of!(LongHead, len)))]
            },
        );
        length
    }

    fn character_at(&mut self, address: Address, start: Value, slow: Block) -> [Value; 2] {
        let text = Boxed::Borrowed { address, unassigned: None };
        let not_short = self.next_block();
        let [bytes, length] = self.join(
            not_short,
            |this, not_short| [this.pointer(address.plus(1)), this.short_length(text, not_short)],
            |this| {
                let long = this.long(text, slow);
                let bytes = this.load(Address::of(long, offset_of!(LongHead, bytes)));
                let is_split = this.b.ins().icmp_imm_s(IntCC::Equal, bytes, 0);
                this.divert_if(is_split, slow);
                [bytes, this.load(Address::of(long, offset_of!(LongHead, len)))]
            },
        );
        let from_zero = self.b.ins().iadd_imm_s(start, -1);
        let outside = self.b.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, from_zero, length);
        self.divert_if(outside, slow);
        let at = self.b.ins().iadd(bytes, from_zero);
        let byte = self.b.ins().uload8(I64, MemFlagsData::trusted(), at, 0);
        self.character(byte)
    }
}
