//! The string functions that a loop over characters calls on every pass, inline.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use sma_runtime::entry::Entry;
use sma_runtime::value::{LONG_BYTES_OFFSET, LONG_LENGTH_OFFSET, tag};

use super::arithmetic::Number;
use super::emitter::{Address, Emitter};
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
        let not_short = self.b.create_block();
        let [length] = self.join(
            not_short,
            |this, not_short| [this.short_length(text, not_short)],
            |this| {
                let long = this.long(text, slow);
                [this.load(Address::of(long, LONG_LENGTH_OFFSET))]
            },
        );
        length
    }

    fn character_at(&mut self, address: Address, start: Value, slow: Block) -> [Value; 2] {
        let text = Boxed::Borrowed { address, unassigned: None };
        let not_short = self.b.create_block();
        let [bytes, length] = self.join(
            not_short,
            |this, not_short| [this.pointer(address.plus(1)), this.short_length(text, not_short)],
            |this| {
                let long = this.long(text, slow);
                let bytes = this.load(Address::of(long, LONG_BYTES_OFFSET));
                let is_split = this.b.ins().icmp_imm_s(IntCC::Equal, bytes, 0);
                this.divert_if(is_split, slow);
                [bytes, this.load(Address::of(long, LONG_LENGTH_OFFSET))]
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
