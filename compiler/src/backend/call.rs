//! Calls out: to the runtime, as its table of entry points directs, and to other units.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use sma_runtime::abi::{Cells, Shape};
use sma_runtime::entry::Entry;
use sma_runtime::entry::marshal::{Parameter, Returns};

use super::emitter::{Address, Emitter};
use super::layout::SLOT;
use super::number::Number;
use super::operand::{Boxed, Loan, Operand};
use crate::ir::Expr;

impl<'u> Emitter<'_, 'u> {
    /// Calls an entry point that gives a result.
    pub fn call(&mut self, entry: Entry, operands: Vec<Operand<'u>>) -> Operand<'u> {
        match (entry.signature().returns, &self.call_entry(entry, operands)[..]) {
            (Returns::Truth, &[word]) => {
                Operand::Truth(self.b.ins().icmp_imm_s(IntCC::NotEqual, word, 0))
            }
            (Returns::Whole, &[whole]) => Operand::whole(whole),
            (Returns::Decimal, &[low, high]) => Operand::Number(Number::Decimal([low, high])),
            (Returns::Value, &[head, body]) => Operand::Boxed(Boxed::Owned([head, body])),
            _ => unreachable!("{entry:?} gives no result"),
        }
    }

    /// Calls an entry point that gives `N` words.
    pub fn call_for_words<const N: usize>(
        &mut self,
        entry: Entry,
        operands: Vec<Operand<'u>>,
    ) -> [Value; N] {
        self.call_entry(entry, operands).try_into().expect("the entry point gives that many")
    }

    /// Calls an entry point that gives nothing.
    pub fn run(&mut self, entry: Entry, operands: Vec<Operand<'u>>) {
        let [] = self.call_for_words(entry, operands);
    }

    fn call_entry(&mut self, entry: Entry, operands: Vec<Operand<'u>>) -> Vec<Value> {
        let mark = self.scratch_used;
        let (mut words, mut loans) = (Vec::new(), Vec::new());
        let mut operands = operands.into_iter();
        for &parameter in entry.signature().parameters {
            match parameter {
                // Loaded last, so that it need not outlive the calls that convert operands.
                Parameter::Machine => {}
                Parameter::Memo => {
                    let memo = self.memo();
                    words.push(self.pointer(memo));
                }
                Parameter::List => words.extend(self.pass_list(&mut operands, &mut loans)),
                _ => {
                    let operand =
                        operands.next().expect("lowering gives an operand for each parameter");
                    words.extend(self.pass(parameter, operand, &mut loans));
                }
            }
        }
        assert!(operands.next().is_none(), "too many operands for {entry:?}");
        if let Some(at) =
            entry.signature().parameters.iter().position(|&it| it == Parameter::Machine)
        {
            words.insert(at, self.machine());
        }
        let results = match entry {
            Entry::Assign | Entry::Release => self.call_with_words(entry, &words),
            _ => self.reporting_line(|this| this.call_with_words(entry, &words)),
        };
        for loan in loans.into_iter().filter(|loan| loan.owned) {
            self.release(loan.address);
        }
        self.scratch_used = mark;
        results
    }

    /// Calls an entry point with its words ready, and without recording the line.
    pub fn call_with_words(&mut self, entry: Entry, words: &[Value]) -> Vec<Value> {
        let results = match entry.signature().returns {
            Returns::Nothing | Returns::Never => 0,
            Returns::Truth | Returns::Whole => 1,
            Returns::Decimal | Returns::Value => 2,
        };
        let cell = self.in_cells(offset_of!(Cells, entries) + entry as usize * size_of::<usize>());
        let callee = self.load(cell);
        self.call_pointer(callee, words, results)
    }

    fn pass(
        &mut self,
        parameter: Parameter,
        operand: Operand<'u>,
        loans: &mut Vec<Loan>,
    ) -> Vec<Value> {
        match (parameter, operand) {
            (Parameter::Variable, Operand::Variable(address)) => vec![self.pointer(address)],
            (Parameter::Array, Operand::Array(first, count)) => {
                vec![self.pointer(first), count]
            }
            (Parameter::Whole, operand) => vec![self.whole(operand)],
            (Parameter::Decimal, operand) => {
                let number = self.number(operand);
                self.decimal(number).to_vec()
            }
            (Parameter::Truth, operand) => {
                let flag = self.truth(operand);
                vec![self.b.ins().uextend(I64, flag)]
            }
            (Parameter::Value, operand) => {
                let loan = loans.push_mut(self.lend(operand));
                vec![self.pointer(loan.address)]
            }
            _ => unreachable!("lowering gives a {parameter:?} parameter its own kind of operand"),
        }
    }

    fn pass_list(
        &mut self,
        operands: &mut std::vec::IntoIter<Operand<'u>>,
        loans: &mut Vec<Loan>,
    ) -> [Value; 2] {
        let count = operands.len() as i32;
        let first = self.scratch(count * SLOT);
        loans.extend(
            operands.zip(0..).map(|(operand, at)| self.lend_at(operand, first.plus(at * SLOT))),
        );
        [self.pointer(first), self.int(count.into())]
    }

    /// CALL; or, given a variable for its `result`, a function.
    pub fn call_unit(&mut self, name: &'u Expr, result: Option<Address>, arguments: &'u [Expr]) {
        let mark = self.scratch_used;
        let pointers = self.scratch(8 * (arguments.len() as i32 + i32::from(result.is_some())));
        let (mut shapes, mut copies) = (Vec::new(), Vec::new());
        if let Some(result) = result {
            let pointer = self.pointer(result);
            self.store(pointer, pointers);
            shapes.push(Shape::Scalar);
        }
        for argument in arguments {
            let (pointer, shape) = match argument {
                Expr::Array(array) => {
                    (self.lend_array(*array), self.unit.variables[*array].shape())
                }
                Expr::Read(place) => {
                    let address = self.address(place);
                    (self.pointer(address), Shape::Scalar)
                }
                other => {
                    let (value, copy, zero) =
                        (self.evaluate(other), self.scratch(SLOT), self.int(0));
                    self.store_pair([zero, zero], copy);
                    self.store_boxed(value, copy, false);
                    (self.pointer(*copies.push_mut(copy)), Shape::Scalar)
                }
            };
            self.store(pointer, pointers.plus(8 * shapes.len() as i32));
            shapes.push(shape);
        }
        self.code.info.calls.push(shapes);
        let callee = self.resolve(name, self.code.info.calls.len() - 1);
        let pointers = self.pointer(pointers);
        self.reporting_line(|this| this.call_pointer(callee, &[this.frame, pointers], 0));
        copies.into_iter().for_each(|copy| self.release(copy));
        self.scratch_used = mark;
    }

    /// The code of a subroutine. It is looked up and checked only when its name is new to this CALL.
    fn resolve(&mut self, name: &'u Expr, call: usize) -> Value {
        let (name, call) = (self.evaluate(name), Operand::whole(self.int(call as i64)));
        let Operand::Text(_) = name else {
            let [callee] = self.call_for_words(Entry::Resolve, vec![name, call]);
            return callee;
        };
        self.remembered(Entry::ResolveOnce, vec![name, call])
    }

    /// What an entry point gives, which is called only while its memo, the last operand, is zero.
    pub fn remembered(&mut self, entry: Entry, mut operands: Vec<Operand<'u>>) -> Value {
        let memo = self.memo();
        operands.push(Operand::Variable(memo));
        let [word] = self.with_fallback(
            |this, slow| {
                let word = this.load(memo);
                let unknown = this.b.ins().icmp_imm_s(IntCC::Equal, word, 0);
                this.divert_if(unknown, slow);
                [word]
            },
            |this| this.call_for_words(entry, operands),
        );
        word
    }
}
