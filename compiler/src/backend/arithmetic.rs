//! Inline arithmetic. Whatever leaves the 64-bit fast path goes to the runtime, which defines it.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use sma_runtime::abi::Decimal;
use sma_runtime::entry::Entry;
use sma_runtime::number::Units;
use sma_runtime::value::tag;

use super::emitter::Emitter;
use super::operand::{Boxed, Operand};
use crate::ir::{Arithmetic, Binary, Bounds, Expr};

/// A number in registers.
#[derive(Clone, Copy)]
pub enum Number {
    /// Unscaled.
    Whole(Value),
    /// The low and high words of a [`Decimal`].
    Decimal([Value; 2]),
}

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
    pub fn constant_number(&mut self, units: Units) -> Number {
        match self.precision.as_whole(units) {
            Some(whole) => Number::Whole(self.int(whole)),
            None => Number::Decimal(self.constant_decimal(units)),
        }
    }

    fn constant_decimal(&mut self, units: Units) -> [Value; 2] {
        let Decimal { low, high } = units.into();
        [self.int(low), self.int(high)]
    }

    pub fn evaluate_number(&mut self, expr: &'u Expr) -> Number {
        let operand = self.evaluate(expr);
        self.number(operand)
    }

    /// Evaluates `expr` and drops its fraction.
    pub fn evaluate_whole(&mut self, expr: &'u Expr) -> Value {
        let Expr::Binary(Binary::Arithmetic(Arithmetic::Divide), left, right) = expr else {
            let operand = self.evaluate(expr);
            return self.whole(operand);
        };
        let sides = [self.evaluate(left), self.evaluate(right)];
        let [left, right] = sides.map(|side| self.number(side));
        if let (Number::Whole(a), Number::Whole(b), true) = (left, right, self.inline) {
            return self.divide_wholes(Arithmetic::Divide, a, b);
        }
        let quotient = self.arithmetic(Arithmetic::Divide, left, right);
        self.truncate(quotient)
    }

    pub fn number(&mut self, operand: Operand<'u>) -> Number {
        let by_runtime =
            |this: &mut Self, operand| this.call_for_words(Entry::ToNumber, vec![operand]);
        match operand {
            Operand::Truth(flag) => {
                let whole = self.b.ins().uextend(I64, flag);
                Number::Whole(self.bound(whole, Bounds::TRUTH))
            }
            Operand::Number(number) => number,
            Operand::Boxed(boxed) if self.inline => Number::Decimal(self.with_fallback(
                |this, slow| [this.boxed_units(boxed, slow), this.int(0)],
                |this| by_runtime(this, operand),
            )),
            other => Number::Decimal(by_runtime(self, other)),
        }
    }

    /// The units of a boxed number. Anything else goes to `otherwise`, with `boxed` not used up.
    pub fn boxed_units(&mut self, boxed: Boxed, otherwise: Block) -> Value {
        let (head, body) = (self.head(boxed), self.body(boxed));
        let not_scaled = self.differs(head, self.scaled_tag());
        let whole_block = self.next_block();
        let [units] = self.join(
            whole_block,
            |this, whole_block| {
                this.divert_if(not_scaled, whole_block);
                [body]
            },
            |this| {
                let not_whole = this.differs(head, tag::NUMBER.into());
                this.divert_if(not_whole, otherwise);
                [this.narrow_units(Number::Whole(body), otherwise)]
            },
        );
        units
    }

    pub fn differs(&mut self, head: Value, tag: i64) -> Value {
        self.b.ins().icmp_imm_s(IntCC::NotEqual, head, tag)
    }

    pub fn scaled_tag(&self) -> i64 {
        i64::from(tag::NUMBER + self.precision.places())
    }

    /// An operand without its fraction.
    pub fn whole(&mut self, operand: Operand<'u>) -> Value {
        let by_runtime =
            |this: &mut Self, operand| this.call_for_words(Entry::ToWhole, vec![operand]);
        let [whole] = match operand {
            Operand::Boxed(boxed) if self.inline => self.with_fallback(
                |this, slow| [this.boxed_whole(boxed, slow)],
                |this| by_runtime(this, operand),
            ),
            Operand::Truth(_) | Operand::Number(_) => {
                let number = self.number(operand);
                [self.truncate(number)]
            }
            other => by_runtime(self, other),
        };
        whole
    }

    fn boxed_whole(&mut self, boxed: Boxed, otherwise: Block) -> Value {
        let (head, body) = (self.head(boxed), self.body(boxed));
        let not_whole = self.differs(head, tag::NUMBER.into());
        let scaled_block = self.next_block();
        let [whole] = self.join(
            scaled_block,
            |this, scaled_block| {
                this.divert_if(not_whole, scaled_block);
                [body]
            },
            |this| {
                let not_scaled = this.differs(head, this.scaled_tag());
                this.divert_if(not_scaled, otherwise);
                [this.unscale(body)]
            },
        );
        whole
    }

    fn unscale(&mut self, units: Value) -> Value {
        self.b.ins().sdiv_imm_s(units, self.precision.one())
    }

    pub fn truncate(&mut self, number: Number) -> Value {
        let decimal = match number {
            Number::Whole(whole) => return whole,
            Number::Decimal(decimal) if !self.inline => return self.truncate_by_runtime(decimal),
            Number::Decimal(decimal) => decimal,
        };
        let [whole] = self.with_fallback(
            |this, slow| {
                let units = this.narrow_units(number, slow);
                [this.unscale(units)]
            },
            |this| [this.truncate_by_runtime(decimal)],
        );
        whole
    }

    fn truncate_by_runtime(&mut self, decimal: [Value; 2]) -> Value {
        let [whole] =
            self.call_for_words(Entry::Truncate, vec![Operand::Number(Number::Decimal(decimal))]);
        whole
    }

    /// Any number as a decimal.
    pub fn decimal(&mut self, number: Number) -> [Value; 2] {
        match number {
            Number::Decimal(decimal) => decimal,
            Number::Whole(whole) => {
                if let Some(constant) = self.known(whole) {
                    return self.constant_decimal(self.precision.of_whole(constant));
                }
                let one = self.int(self.precision.one());
                if !self.bounds(whole).calculate(Arithmetic::Multiply, self.bounds(one)).1 {
                    return [self.b.ins().imul(whole, one), self.int(0)];
                }
                let (low, carried) =
                    (self.b.ins().imul(whole, one), self.b.ins().smulhi(whole, one));
                let sign = self.b.ins().sshr_imm_u(low, 63);
                [low, self.b.ins().isub(carried, sign)]
            }
        }
    }

    /// The units of a number in one word. If they do not fit, control goes to `otherwise`.
    pub fn narrow_units(&mut self, number: Number, otherwise: Block) -> Value {
        if let Number::Whole(whole) = number
            && self.known(whole).is_none()
        {
            let one = self.int(self.precision.one());
            return self.checked(Arithmetic::Multiply, whole, one, otherwise);
        }
        let [low, high] = self.decimal(number);
        if self.known(high) != Some(0) {
            self.divert_if(high, otherwise);
        }
        low
    }

    /// The two words of a boxed number, and whether they may own memory.
    pub fn box_number(&mut self, number: Number) -> ([Value; 2], bool) {
        let by_runtime =
            |this: &mut Self| this.call_for_words(Entry::ToValue, vec![Operand::Number(number)]);
        match number {
            Number::Whole(whole) => ([self.int(tag::NUMBER.into()), whole], false),
            Number::Decimal([low, high]) if self.known(high) == Some(0) => {
                ([self.int(self.scaled_tag()), low], false)
            }
            Number::Decimal(_) if !self.inline => (by_runtime(self), true),
            Number::Decimal(_) => {
                let fast = |this: &mut Self, slow| {
                    [this.int(this.scaled_tag()), this.narrow_units(number, slow)]
                };
                (self.with_fallback(fast, by_runtime), true)
            }
        }
    }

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
    fn divide_wholes(&mut self, operator: Arithmetic, a: Value, b: Value) -> Value {
        let (dividend, divisor) = (self.bounds(a), self.bounds(b));
        let divide = |this: &mut Self| match (operator, dividend.low >= 0 && divisor.low >= 0) {
            (Arithmetic::Remainder, true) => this.b.ins().urem(a, b),
            (Arithmetic::Remainder, false) => this.b.ins().srem(a, b),
            (_, true) => this.b.ins().udiv(a, b),
            (_, false) => this.b.ins().sdiv(a, b),
        };
        let [result] = match divisor.low {
            constant @ 2.. if divisor.high == constant && dividend.low >= 0 => {
                let quotient = self.divide_by_constant(a, dividend.high, constant);
                let taken = self.b.ins().imul_imm_s(quotient, constant);
                [if operator == Arithmetic::Divide {
                    quotient
                } else {
                    self.b.ins().isub(a, taken)
                }]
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
