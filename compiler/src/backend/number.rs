//! Numbers in registers, and the changes between their whole, decimal and boxed forms.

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

    pub fn unscale(&mut self, units: Value) -> Value {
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

    pub fn truncate_by_runtime(&mut self, decimal: [Value; 2]) -> Value {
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
}
