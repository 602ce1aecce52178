//! Comparisons and truth values, inline where both sides are numbers or one is a short constant.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, Value};
use sma_runtime::compare::compares_as_text;
use sma_runtime::entry::Entry;
use sma_runtime::value::tag;

use super::boxed_arithmetic::may_both_be_whole;
use super::emitter::Emitter;
use super::number::Number;
use super::operand::{Boxed, Operand};
use crate::ir::{Expr, Relation};

fn condition_code(relation: Relation) -> IntCC {
    match relation {
        Relation::Equal => IntCC::Equal,
        Relation::NotEqual => IntCC::NotEqual,
        Relation::Less => IntCC::SignedLessThan,
        Relation::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Relation::Greater => IntCC::SignedGreaterThan,
        Relation::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

/// The words of a constant that nothing with other words can equal.
fn unique_words(text: &[u8]) -> Option<[u64; 2]> {
    sma_runtime::value::Value::from(text).words().filter(|_| compares_as_text(text))
}

impl<'u> Emitter<'_, 'u> {
    pub fn evaluate_truth(&mut self, expr: &'u Expr) -> Value {
        let operand = self.evaluate(expr);
        self.truth(operand)
    }

    /// The flag that says an operand is not zero.
    pub fn truth(&mut self, operand: Operand<'u>) -> Value {
        let by_runtime =
            |this: &mut Self, operand| this.call_for_words(Entry::ToTruth, vec![operand]);
        let [word] = match operand {
            Operand::Truth(flag) => return flag,
            Operand::Number(Number::Whole(whole)) => [whole],
            Operand::Number(Number::Decimal([low, high])) => [self.b.ins().bor(low, high)],
            Operand::Boxed(boxed) if self.inline => self.with_fallback(
                |this, slow| {
                    let head = this.head(boxed);
                    let places = this.b.ins().iadd_imm_s(head, -i64::from(tag::NUMBER));
                    let most = i64::from(this.precision.places());
                    let not_number =
                        this.b.ins().icmp_imm_u(IntCC::UnsignedGreaterThan, places, most);
                    this.divert_if(not_number, slow);
                    [this.body(boxed)]
                },
                |this| by_runtime(this, operand),
            ),
            other => by_runtime(self, other),
        };
        self.b.ins().icmp_imm_s(IntCC::NotEqual, word, 0)
    }

    pub fn compare(&mut self, relation: Relation, left: Operand<'u>, right: Operand<'u>) -> Value {
        let code = condition_code(relation);
        let sides = [left, right].map(|side| self.as_number_if_plain(side));
        let by_runtime = |this: &mut Self| {
            let [order] = this.call_for_words(Entry::Compare, sides.to_vec());
            [this.b.ins().icmp_imm_s(code, order, 0)]
        };
        let [flag] = match (&sides[0], &sides[1]) {
            _ if !self.inline => by_runtime(self),
            (&Operand::Number(Number::Whole(a)), &Operand::Number(Number::Whole(b))) => {
                [self.b.ins().icmp(code, a, b)]
            }
            (Operand::Boxed(boxed), Operand::Text(text))
            | (Operand::Text(text), Operand::Boxed(boxed))
                if matches!(relation, Relation::Equal | Relation::NotEqual)
                    && let Some(words) = unique_words(text) =>
            {
                [self.compare_words(code, *boxed, words)]
            }
            (Operand::Text(_), _) | (_, Operand::Text(_)) => by_runtime(self),
            pair => {
                // Two boxed values are as likely to be text as numbers.
                let both_boxed = matches!(pair, (Operand::Boxed(_), Operand::Boxed(_)));
                let as_numbers =
                    |this: &mut Self, otherwise| [this.compare_numbers(code, &sides, otherwise)];
                if both_boxed && self.speculation.is_none() {
                    let otherwise = self.next_block();
                    self.join(otherwise, as_numbers, by_runtime)
                } else {
                    self.with_fallback(as_numbers, by_runtime)
                }
            }
        };
        flag
    }

    /// Text goes to `otherwise`, with neither side used up.
    fn compare_numbers(
        &mut self,
        code: IntCC,
        sides: &[Operand<'u>; 2],
        otherwise: Block,
    ) -> Value {
        let as_decimals = |this: &mut Self| {
            let [a, b] = sides.each_ref().map(|side| {
                let number = this.narrow_number(side, otherwise);
                this.narrow_units(number, otherwise)
            });
            [this.b.ins().icmp(code, a, b)]
        };
        if !may_both_be_whole(sides) {
            return as_decimals(self)[0];
        }
        let as_wholes = |this: &mut Self, not_whole| {
            let [a, b] = this.wholes(sides, not_whole);
            [this.b.ins().icmp(code, a, b)]
        };
        let not_whole = self.next_block();
        self.join(not_whole, as_wholes, as_decimals)[0]
    }

    fn compare_words(&mut self, code: IntCC, boxed: Boxed, [head, body]: [u64; 2]) -> Value {
        let own_head = self.head(boxed);
        let mut difference = self.b.ins().bxor_imm_s(own_head, head as i64);
        // The head holds the length, so a text that ends within it has nothing in its body.
        if head as u8 - tag::SHORT >= 8 {
            let own_body = self.body(boxed);
            let in_body = self.b.ins().bxor_imm_s(own_body, body as i64);
            difference = self.b.ins().bor(difference, in_body);
        }
        self.discard(boxed);
        self.b.ins().icmp_imm_s(code, difference, 0)
    }
}
