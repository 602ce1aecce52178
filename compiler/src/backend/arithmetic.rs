//! Inline arithmetic. Whatever leaves the 64-bit fast path goes to the runtime, which defines it.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use sma_runtime::entry::Entry;

use super::emitter::Emitter;
use super::number::Number;
use super::operand::Operand;
use crate::ir::Arithmetic;

fn entry_for(operator: Arithmetic) -> Entry {
    match operator {
        Arithmetic::Add => Entry::Add,
        Arithmetic::Subtract => Entry::Subtract,
        Arithmetic::Multiply => Entry::Multiply,
        Arithmetic::Divide => Entry::Divide,
        Arithmetic::Remainder => Entry::Remainder,
    }
}

fn with_flag((result, flag): (Value, Value)) -> (Value, Option<Value>) {
    (result, Some(flag))
}

impl<'u> Emitter<'_, 'u> {
    pub fn absolute(&mut self, number: Number) -> Number {
        let Number::Whole(whole) = number else {
            let by_runtime = |this: &mut Self| {
                this.call_for_words(Entry::Absolute, vec![Operand::Number(number)])
            };
            let fast = |this: &mut Self, slow| {
                let units = this.narrow_units(number, slow);
                let size = this.b.ins().iabs(units);
                let wrapped = this.b.ins().icmp_imm_s(IntCC::SignedLessThan, size, 0);
                this.divert_if(wrapped, slow);
                [size, this.int(0)]
            };
            return Number::Decimal(if self.inline {
                self.with_fallback(fast, by_runtime)
            } else {
                by_runtime(self)
            });
        };
        let size = self.b.ins().iabs(whole);
        if self.bounds(whole).includes(i64::MIN) {
            let wrapped = self.b.ins().icmp_imm_s(IntCC::SignedLessThan, size, 0);
            self.fail_on_overflow(wrapped);
        }
        Number::Whole(self.bound(size, self.bounds(whole).absolute()))
    }

    pub fn arithmetic(&mut self, operator: Arithmetic, left: Number, right: Number) -> Number {
        match (operator, left, right) {
            _ if !self.inline => Number::Decimal(self.by_runtime(operator, left, right)),
            (Arithmetic::Remainder, Number::Whole(a), Number::Whole(b)) => {
                Number::Whole(self.divide_wholes(operator, a, b))
            }
            (
                Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply,
                Number::Whole(a),
                Number::Whole(b),
            ) => {
                let (result, overflowed) = self.wrapping(operator, a, b);
                overflowed.into_iter().for_each(|flag| self.fail_on_overflow(flag));
                Number::Whole(result)
            }
            _ => Number::Decimal(self.with_fallback(
                |this, slow| [this.narrow_arithmetic(operator, left, right, slow), this.int(0)],
                |this| this.by_runtime(operator, left, right),
            )),
        }
    }

    fn by_runtime(&mut self, operator: Arithmetic, left: Number, right: Number) -> [Value; 2] {
        self.call_for_words(
            entry_for(operator),
            vec![Operand::Number(left), Operand::Number(right)],
        )
    }

    /// The whole part of a quotient, or the remainder.
    pub fn divide_wholes(&mut self, operator: Arithmetic, a: Value, b: Value) -> Value {
        let (dividend, divisor) = (self.bounds(a), self.bounds(b));
        let divide = |this: &mut Self| match (operator, dividend.low >= 0 && divisor.low >= 0) {
            (Arithmetic::Remainder, true) => this.b.ins().urem(a, b),
            (Arithmetic::Remainder, false) => this.b.ins().srem(a, b),
            (_, true) => this.b.ins().udiv(a, b),
            (_, false) => this.b.ins().sdiv(a, b),
        };
        let by_multiplying = |this: &mut Self| {
            let quotient = this.divide_by_constant(a, dividend.high, divisor.low);
            let taken = this.b.ins().imul_imm_s(quotient, divisor.low);
            if operator == Arithmetic::Divide { quotient } else { this.b.ins().isub(a, taken) }
        };
        let is_constant = divisor.low == divisor.high;
        let [result] = match divisor.low {
            2.. if is_constant && dividend.low >= 0 => [by_multiplying(self)],
            // Amounts of either sign are divided, but remainders are mostly of counts and checksums.
            2.. if is_constant && operator == Arithmetic::Remainder => {
                let negative = self.cold_block();
                let unsigned = |this: &mut Self, negative| {
                    let is_negative = this.b.ins().icmp_imm_s(IntCC::SignedLessThan, a, 0);
                    this.divert_if(is_negative, negative);
                    [by_multiplying(this)]
                };
                self.join(negative, unsigned, |this| [divide(this)])
            }
            1.. => [divide(self)],
            _ => self.with_fallback(
                |this, slow| {
                    this.divert_bad_divisor(b, slow);
                    [divide(this)]
                },
                |this| {
                    let exact = this.by_runtime(operator, Number::Whole(a), Number::Whole(b));
                    [this.truncate_by_runtime(exact)]
                },
            ),
        };
        self.bound(result, dividend.calculate(operator, divisor).0)
    }

    /// Divides a number from 0 to `most` by multiplying (Granlund and Montgomery, 1994). Knowing how
    /// few bits it has saves the correction that Cranelift would add.
    fn divide_by_constant(&mut self, dividend: Value, most: i64, divisor: i64) -> Value {
        let divisor_bits = (divisor - 1).ilog2() + 1;
        if divisor.count_ones() == 1 {
            return self.b.ins().ushr_imm_u(dividend, i64::from(divisor_bits));
        }
        let is_narrow = most <= i32::MAX.into() && divisor <= i32::MAX.into();
        let shift = divisor_bits + if is_narrow { 31 } else { 63 };
        let factor = self.int((1u128 << shift).div_ceil(divisor as u128) as i64);
        let (product, shift) = match is_narrow {
            true => (self.b.ins().imul(dividend, factor), shift),
            false => (self.b.ins().umulhi(dividend, factor), shift - 64),
        };
        self.b.ins().ushr_imm_u(product, i64::from(shift))
    }

    /// The units of the result, when one word holds every step.
    pub fn narrow_arithmetic(
        &mut self,
        operator: Arithmetic,
        left: Number,
        right: Number,
        slow: Block,
    ) -> Value {
        match (operator, left, right) {
            (Arithmetic::Multiply, Number::Whole(factor), other)
            | (Arithmetic::Multiply, other, Number::Whole(factor)) => {
                let units = self.narrow_units(other, slow);
                return self.checked(operator, units, factor, slow);
            }
            (Arithmetic::Divide, _, Number::Whole(divisor)) => {
                return self.divide_by_whole(left, divisor, slow);
            }
            _ => {}
        }
        let (a, b) = (self.narrow_units(left, slow), self.narrow_units(right, slow));
        match operator {
            Arithmetic::Add | Arithmetic::Subtract => self.checked(operator, a, b, slow),
            Arithmetic::Multiply => {
                let product = self.checked(operator, a, b, slow);
                self.unscale(product)
            }
            Arithmetic::Divide => {
                let scaled = self.narrow_units(Number::Whole(a), slow);
                self.divert_bad_divisor(b, slow);
                self.b.ins().sdiv(scaled, b)
            }
            Arithmetic::Remainder => {
                self.divert_bad_divisor(b, slow);
                self.b.ins().srem(a, b)
            }
        }
    }

    fn divide_by_whole(&mut self, dividend: Number, divisor: Value, slow: Block) -> Value {
        let one = self.precision.one();
        if let (Number::Whole(whole), Some(constant @ 1..)) = (dividend, self.known(divisor))
            && one % constant == 0
        {
            let factor = self.int(one / constant);
            return self.checked(Arithmetic::Multiply, whole, factor, slow);
        }
        let units = self.narrow_units(dividend, slow);
        self.divert_bad_divisor(divisor, slow);
        self.b.ins().sdiv(units, divisor)
    }

    /// The processor traps on a divisor of 0, and on -1 under the most negative dividend.
    pub fn divert_bad_divisor(&mut self, divisor: Value, slow: Block) {
        if [0, -1].into_iter().any(|bad| self.bounds(divisor).includes(bad)) {
            let shifted = self.b.ins().iadd_imm_s(divisor, 1);
            let bad = self.b.ins().icmp_imm_u(IntCC::UnsignedLessThan, shifted, 2);
            self.divert_if(bad, slow);
        }
    }

    pub fn checked(&mut self, operator: Arithmetic, a: Value, b: Value, otherwise: Block) -> Value {
        let (result, overflowed) = self.wrapping(operator, a, b);
        overflowed.into_iter().for_each(|flag| self.divert_if(flag, otherwise));
        result
    }

    /// A sum, difference or product, and the flag that says it wrapped, if it can.
    fn wrapping(&mut self, operator: Arithmetic, a: Value, b: Value) -> (Value, Option<Value>) {
        let (left, right) = (self.bounds(a), self.bounds(b));
        let (bounds, may_overflow) = left.calculate(operator, right);
        let is_sum = operator == Arithmetic::Add;
        let (result, overflowed) = match operator {
            Arithmetic::Multiply if !may_overflow => (self.b.ins().imul(a, b), None),
            Arithmetic::Multiply => with_flag(self.b.ins().smul_overflow(a, b)),
            // A comparison fuses with its branch, and Cranelift's overflow flag does not.
            _ if !may_overflow || right.low >= 0 || right.high <= 0 => {
                let result = if is_sum { self.b.ins().iadd(a, b) } else { self.b.ins().isub(a, b) };
                let rises = is_sum == (right.low >= 0);
                let wrong_way =
                    if rises { IntCC::SignedLessThan } else { IntCC::SignedGreaterThan };
                let from = if rises && left.low >= 0 { self.int(0) } else { a };
                (result, may_overflow.then(|| self.b.ins().icmp(wrong_way, result, from)))
            }
            _ if is_sum => with_flag(self.b.ins().sadd_overflow(a, b)),
            _ => with_flag(self.b.ins().ssub_overflow(a, b)),
        };
        (self.bound(result, bounds), overflowed)
    }

    fn fail_on_overflow(&mut self, overflowed: Value) {
        match self.overflow {
            Some((line, block)) if line == self.line => self.divert_if(overflowed, block),
            _ => {
                let block =
                    self.fail_if(overflowed, |this| this.run(Entry::FailOverflow, Vec::new()));
                self.overflow = Some((self.line, block));
            }
        }
    }
}
