//! Evaluates expressions to operands, which hide whether a value is bare or boxed, and where.

use std::borrow::Cow;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use sma_runtime::entry::Entry;
use sma_runtime::value::tag;

use super::emitter::{Address, Emitter};
use super::layout::SLOT;
use super::number::Number;
use crate::ir::{Arithmetic, Binary, Expr, Kinds, Unary, VariableId};

/// The result of an expression. Whoever gets one must use it exactly once on every path: using it
/// gives the warning for an unassigned variable, and frees what it owns.
#[derive(Clone)]
pub enum Operand<'u> {
    /// A flag, 0 or 1.
    Truth(Value),
    Number(Number),
    Text(Cow<'u, [u8]>),
    Boxed(Boxed),
    /// A variable for an entry point to change.
    Variable(Address),
    /// So many values, for an entry point to change.
    Array(Address, Value),
}

/// A value in the runtime's layout.
#[derive(Clone, Copy)]
pub enum Boxed {
    /// It stays where it is. `unassigned` names the variable if that may have no value.
    Borrowed { address: Address, unassigned: Option<VariableId> },
    /// Two words fresh from the runtime.
    Owned([Value; 2]),
}

impl Operand<'_> {
    pub fn whole(whole: Value) -> Self {
        Operand::Number(Number::Whole(whole))
    }
}

/// A value in memory, for the length of one call.
pub struct Loan {
    pub address: Address,
    /// Whether to release it afterwards.
    pub owned: bool,
}

impl<'u> Emitter<'_, 'u> {
    pub fn evaluate(&mut self, expr: &'u Expr) -> Operand<'u> {
        match expr {
            Expr::Number(units) => Operand::Number(self.constant_number(*units)),
            Expr::Text(text) => Operand::Text(text.into()),
            Expr::Read(place) => {
                let value = self.read(place);
                if self.copies_reads { self.copy(value) } else { value }
            }
            Expr::Array(array) => self.elements(*array),
            Expr::Size(array, dimension) => Operand::whole(self.size(*array, *dimension)),
            Expr::Unary(Unary::Copy, operand) => {
                let value = self.evaluate(operand);
                self.copy(value)
            }
            Expr::Unary(Unary::Within(bounds), operand) => {
                let whole = self.evaluate_whole(operand);
                let is_constant = bounds.low == bounds.high;
                Operand::whole(if is_constant {
                    self.int(bounds.low)
                } else {
                    self.bound(whole, *bounds)
                })
            }
            Expr::Unary(Unary::IsAssigned, operand) => match &**operand {
                Expr::Read(place) => Operand::Truth(self.is_assigned(place)),
                _ => unreachable!("lowering asks this of nothing else"),
            },
            Expr::Unary(Unary::ToNumber, operand) => match self.evaluate(operand) {
                number @ Operand::Number(_) => number,
                other => {
                    let zero = Operand::whole(self.int(0));
                    self.calculate(Arithmetic::Add, other, zero)
                }
            },
            Expr::Unary(Unary::Truncate, operand) => Operand::whole(self.evaluate_whole(operand)),
            Expr::Unary(Unary::Absolute, operand) => {
                let number = self.evaluate_number(operand);
                Operand::Number(self.absolute(number))
            }
            Expr::Binary(Binary::Arithmetic(operator), left, right) => {
                let (left, right) = (self.evaluate(left), self.evaluate(right));
                self.calculate(*operator, left, right)
            }
            Expr::Unary(Unary::Not, operand) => {
                let truth = self.evaluate_truth(operand);
                Operand::Truth(self.b.ins().icmp_imm_s(IntCC::Equal, truth, 0))
            }
            Expr::Binary(Binary::Compare(relation), left, right) => {
                let (left, right) = (self.evaluate(left), self.evaluate(right));
                Operand::Truth(self.compare(*relation, left, right))
            }
            Expr::Binary(Binary::SumOfRun, first, count) => self.sum_of_run(first, count),
            Expr::Binary(logical, left, right) => {
                let (left, right) = (self.evaluate_truth(left), self.evaluate_truth(right));
                let ins = self.b.ins();
                Operand::Truth(if *logical == Binary::And {
                    ins.band(left, right)
                } else {
                    ins.bor(left, right)
                })
            }
            Expr::Call(entry, operands) => {
                let operands = self.evaluate_all(operands);
                self.apply(*entry, operands)
            }
            Expr::Choose(parts) => {
                self.choose(expr.kinds(&self.unit.variables, self.precision), parts)
            }
            Expr::Function(name, arguments) => self.made_in_scratch(|this, result| {
                this.store_boxed(Operand::Text(Cow::Borrowed(b"")), result, false);
                this.call_unit(name, Some(result), arguments);
            }),
            Expr::Edited(entry, operands, base) => {
                let (base, operands) = (self.evaluate(base), self.evaluate_all(operands));
                self.edit_copy(*entry, operands, base)
            }
        }
    }

    pub fn evaluate_all(&mut self, list: &'u [Expr]) -> Vec<Operand<'u>> {
        list.iter().map(|expr| self.evaluate(expr)).collect()
    }

    fn edit_copy(
        &mut self,
        entry: Entry,
        mut operands: Vec<Operand<'u>>,
        base: Operand<'u>,
    ) -> Operand<'u> {
        self.made_in_scratch(|this, copy| {
            this.store_boxed(base, copy, false);
            operands.push(Operand::Variable(copy));
            this.run(entry, operands);
        })
    }

    /// The value that `make` leaves in a new variable.
    fn made_in_scratch(&mut self, make: impl FnOnce(&mut Self, Address)) -> Operand<'u> {
        let mark = self.scratch_used;
        let (variable, zero) = (self.scratch(SLOT), self.int(0));
        self.store_pair([zero, zero], variable);
        make(self, variable);
        self.scratch_used = mark;
        Operand::Boxed(Boxed::Owned([self.load(variable), self.load(variable.plus(8))]))
    }

    /// The same value, whatever happens to the variable that it came from.
    fn copy(&mut self, value: Operand<'u>) -> Operand<'u> {
        match value {
            Operand::Boxed(Boxed::Borrowed { .. }) => {
                self.made_in_scratch(|this, copy| this.store_boxed(value, copy, false))
            }
            apart => apart,
        }
    }

    fn choose(&mut self, kinds: Kinds, [condition, then, otherwise]: &'u [Expr; 3]) -> Operand<'u> {
        let holds = self.evaluate_truth(condition);
        let words = |this: &mut Self, side: &'u Expr| match this.evaluate(side) {
            value if kinds.reads_whole() => [this.whole(value), this.int(0)],
            value => {
                let made = this.made_in_scratch(|this, copy| this.store_boxed(value, copy, false));
                this.words(made).0
            }
        };
        let second = self.next_block();
        let chosen = self.join(
            second,
            |this, second| {
                let fails = this.b.ins().icmp_imm_s(IntCC::Equal, holds, 0);
                this.divert_if(fails, second);
                words(this, then)
            },
            |this| words(this, otherwise),
        );
        if kinds.reads_whole() {
            Operand::whole(chosen[0])
        } else {
            Operand::Boxed(Boxed::Owned(chosen))
        }
    }

    /// Has a number worked out here. Cranelift leaves that until it is first used, and so repeats
    /// the work in every branch that uses it.
    pub fn anchor(&mut self, operand: &Operand<'u>) {
        if let Operand::Number(Number::Whole(word) | Number::Decimal([word, _])) = *operand {
            let unread = self.scratch(8);
            self.store(word, unread);
            self.scratch_used -= 8;
        }
    }

    /// The word that holds the tag.
    pub fn head(&mut self, boxed: Boxed) -> Value {
        match boxed {
            Boxed::Borrowed { address, .. } => self.load(address),
            Boxed::Owned([head, _]) => head,
        }
    }

    /// The word that holds a number's units.
    pub fn body(&mut self, boxed: Boxed) -> Value {
        match boxed {
            Boxed::Borrowed { address, .. } => self.load(address.plus(8)),
            Boxed::Owned([_, body]) => body,
        }
    }

    pub fn warn_unassigned(&mut self, id: VariableId) {
        let variable = &self.unit.variables[id];
        let prefix = if variable.is_array() { "an element of " } else { "" };
        let name = format!("{prefix}{}", variable.name);
        self.run(Entry::WarnUnassigned, vec![Operand::Text(name.into_bytes().into())]);
    }

    /// The flag that says the value at `address` is unassigned.
    pub fn is_unassigned(&mut self, address: Address) -> Value {
        let head = self.load(address);
        self.b.ins().icmp_imm_s(IntCC::Equal, head, i64::from(tag::UNASSIGNED))
    }

    /// `address`; or, after a warning, that of a zero if the variable there has no value.
    fn assigned(&mut self, address: Address, unassigned: Option<VariableId>) -> Address {
        let Some(variable) = unassigned else { return address };
        let [base] = self.with_fallback(
            |this, slow| {
                let missing = this.is_unassigned(address);
                this.divert_if(missing, slow);
                [this.pointer(address)]
            },
            |this| {
                this.warn_unassigned(variable);
                let zero = this.constant(b"0");
                [this.pointer(zero)]
            },
        );
        Address { base, offset: 0 }
    }

    /// The two words of an operand's value, and whether they are ours to release.
    pub fn words(&mut self, operand: Operand<'u>) -> ([Value; 2], bool) {
        if let Operand::Text(text) = &operand
            && let Some(words) = sma_runtime::value::Value::from(&text[..]).words()
        {
            return (words.map(|word| self.int(word as i64)), false);
        }
        match operand {
            Operand::Truth(flag) => {
                let whole = self.b.ins().uextend(I64, flag);
                self.box_number(Number::Whole(whole))
            }
            Operand::Number(number) => self.box_number(number),
            Operand::Boxed(Boxed::Owned(words)) => (words, true),
            in_memory => {
                let address = self.lend(in_memory).address;
                ([self.load(address), self.load(address.plus(8))], false)
            }
        }
    }

    /// Puts an operand where the runtime can read it, in scratch space if need be.
    pub fn lend(&mut self, operand: Operand<'u>) -> Loan {
        match operand {
            Operand::Text(text) => Loan { address: self.constant(&text), owned: false },
            Operand::Boxed(Boxed::Borrowed { address, unassigned }) => {
                Loan { address: self.assigned(address, unassigned), owned: false }
            }
            Operand::Variable(_) | Operand::Array(..) => unreachable!("these are not values"),
            in_registers => {
                let address = self.scratch(SLOT);
                self.lend_at(in_registers, address)
            }
        }
    }

    pub fn lend_at(&mut self, operand: Operand<'u>, address: Address) -> Loan {
        let (words, owned) = self.words(operand);
        self.store_pair(words, address);
        Loan { address, owned }
    }

    /// The flag that says a value with this head owns memory.
    pub fn is_counted(&mut self, head: Value) -> Value {
        self.b.ins().band_imm_u(head, i64::from(tag::COUNTED))
    }

    /// Frees whatever the value at `address` owns.
    pub fn release(&mut self, address: Address) {
        let head = self.load(address);
        let counted = self.is_counted(head);
        self.rarely_if(counted, |this| this.run(Entry::Release, vec![Operand::Variable(address)]));
    }

    /// Uses up a boxed value without looking at it.
    pub fn discard(&mut self, boxed: Boxed) {
        match boxed {
            Boxed::Borrowed { address, unassigned } => self.warn_if_unassigned(address, unassigned),
            Boxed::Owned(words) => {
                let counted = self.is_counted(words[0]);
                self.rarely_if(counted, |this| {
                    let address = this.scratch(SLOT);
                    this.store_pair(words, address);
                    this.run(Entry::Release, vec![Operand::Variable(address)]);
                    this.scratch_used -= SLOT;
                });
            }
        }
    }

    pub fn warn_if_unassigned(&mut self, address: Address, unassigned: Option<VariableId>) {
        if let Some(variable) = unassigned {
            let missing = self.is_unassigned(address);
            match self.speculation {
                Some(general) => self.divert_if(missing, general),
                None => self.rarely_if(missing, |this| this.warn_unassigned(variable)),
            }
        }
    }

    /// `variable`, if it may be read before it has a value.
    pub fn may_be_unassigned(&self, variable: VariableId) -> Option<VariableId> {
        self.unit.variables[variable].kinds.contains(Kinds::UNASSIGNED).then_some(variable)
    }
}
