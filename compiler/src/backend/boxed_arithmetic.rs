//! Arithmetic on values whose kind shows only at run time: parameters, COMMON, parts of items.
//!
//! Two whole numbers give a whole number, which is the cheapest kind to count, index and print with.

use cranelift_codegen::ir::{Block, InstBuilder, Value};
use sma_runtime::entry::Entry;
use sma_runtime::value::tag;

use super::emitter::Emitter;
use super::number::Number;
use super::operand::{Boxed, Operand};
use crate::ir::Arithmetic;

impl<'u> Emitter<'_, 'u> {
    /// Any arithmetic, on any operands.
    pub fn calculate(
        &mut self,
        operator: Arithmetic,
        left: Operand<'u>,
        right: Operand<'u>,
    ) -> Operand<'u> {
        let sides = [left, right].map(|side| self.as_number_if_plain(side));
        let entry = match operator {
            Arithmetic::Add => Some(Entry::AddValues),
            Arithmetic::Subtract => Some(Entry::SubtractValues),
            Arithmetic::Multiply => Some(Entry::MultiplyValues),
            Arithmetic::Remainder => Some(Entry::RemainderOfValues),
            Arithmetic::Divide => None,
        };
        let Some(entry) = entry.filter(|_| self.inline && may_both_be_whole(&sides)) else {
            let [left, right] = sides.map(|side| self.number(side));
            return Operand::Number(self.arithmetic(operator, left, right));
        };
        let inline = |this: &mut Self, slow| {
            let as_wholes = |this: &mut Self, otherwise| {
                let [a, b] = this.wholes(&sides, otherwise);
                let whole = if operator == Arithmetic::Remainder {
                    this.divert_bad_divisor(b, slow);
                    this.b.ins().srem(a, b)
                } else {
                    this.checked(operator, a, b, slow)
                };
                [this.int(tag::NUMBER.into()), whole]
            };
            let as_decimals = |this: &mut Self| {
                let [a, b] = sides.each_ref().map(|side| this.narrow_number(side, slow));
                [this.int(this.scaled_tag()), this.narrow_arithmetic(operator, a, b, slow)]
            };
            let otherwise = this.next_block();
            this.join(otherwise, as_wholes, as_decimals)
        };
        let by_runtime = |this: &mut Self| this.call_for_words(entry, sides.to_vec());
        Operand::Boxed(Boxed::Owned(self.with_fallback(inline, by_runtime)))
    }

    /// A truth value, or a constant that spells a number, as that number.
    pub fn as_number_if_plain(&mut self, operand: Operand<'u>) -> Operand<'u> {
        match &operand {
            Operand::Truth(_) => Operand::Number(self.number(operand)),
            Operand::Text(text)
                if self.inline
                    && let Ok(units) = self.precision.parse(text)
                    && *self.precision.value_of(units).text() == **text =>
            {
                Operand::Number(self.constant_number(units))
            }
            _ => operand,
        }
    }

    /// Both sides as whole numbers. Anything else goes to `otherwise`, with neither used up.
    pub fn wholes(&mut self, sides: &[Operand<'u>; 2], otherwise: Block) -> [Value; 2] {
        sides.each_ref().map(|side| match *side {
            Operand::Number(Number::Whole(whole)) => whole,
            Operand::Boxed(boxed) => self.whole_in(boxed, otherwise),
            _ => unreachable!("`may_both_be_whole` lets nothing else through"),
        })
    }

    pub fn whole_in(&mut self, boxed: Boxed, otherwise: Block) -> Value {
        let head = self.head(boxed);
        let not_whole = self.differs(head, tag::NUMBER.into());
        self.divert_if(not_whole, otherwise);
        self.body(boxed)
    }

    /// A side as a number, if it is one already. Text goes to `otherwise`, and is not used up.
    pub fn narrow_number(&mut self, side: &Operand<'u>, otherwise: Block) -> Number {
        match *side {
            Operand::Number(number) => number,
            Operand::Boxed(boxed) => {
                Number::Decimal([self.boxed_units(boxed, otherwise), self.int(0)])
            }
            _ => unreachable!("the caller deals with the other kinds"),
        }
    }
}

/// Whether only a test of a tag can tell if both sides are whole.
pub fn may_both_be_whole(sides: &[Operand<'_>; 2]) -> bool {
    use Operand::{Boxed, Number as Bare};
    matches!(
        sides,
        [Boxed(_), Boxed(_) | Bare(Number::Whole(_))] | [Bare(Number::Whole(_)), Boxed(_)]
    )
}
