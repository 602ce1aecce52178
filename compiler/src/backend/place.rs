//! Reads and writes variables and array elements, wherever the layout put them.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};
use cranelift_frontend::Variable;
use sma_runtime::abi::{ArrayHead, Registers};
use sma_runtime::entry::Entry;
use sma_runtime::value::tag;

use super::emitter::{Address, Emitter};
use super::layout::{Location, SLOT};
use super::number::Number;
use super::operand::{Boxed, Operand};
use crate::ir::{Place, VariableId};

impl<'u> Emitter<'_, 'u> {
    pub fn location(&self, variable: VariableId) -> Location {
        self.code.layout.locations[variable]
    }

    /// The pointer that the caller passed.
    pub fn argument(&mut self, position: u32) -> Value {
        self.load_fixed(Address::of(self.arguments, 8 * position as usize))
    }

    /// The address of a boxed variable, or of the first element of an array.
    pub fn address_of(&mut self, variable: VariableId) -> Address {
        let (base, position) = match self.location(variable) {
            Location::Boxed { offset } => return self.in_frame(offset),
            Location::Array { address, .. } => (self.made(variable, address), 0),
            Location::Parameter(position) if !self.unit.variables[variable].is_array() => {
                (self.argument(position), 0)
            }
            Location::Parameter(_) | Location::Resizable { .. } => {
                (self.in_head(variable, offset_of!(ArrayHead, first)), 0)
            }
            Location::Common(position) => {
                let machine = self.fixed_machine();
                (self.load_fixed(Address::of(machine, offset_of!(Registers, common))), position)
            }
            Location::NamedCommon { address, position } => match self.commons.get(&address) {
                Some(&found) => (found, position),
                None => (self.load_fixed(self.in_frame(address)), position),
            },
            Location::Unboxed { .. } => unreachable!("inference boxes whatever is pointed at"),
        };
        Address::of(base, position as usize * SLOT as usize)
    }

    fn register(&mut self, variable: VariableId) -> [Variable; 2] {
        *self.registers.entry(variable).or_insert_with(|| [(); 2].map(|()| self.b.declare_var(I64)))
    }

    fn read_unboxed(&mut self, variable: VariableId, decimal: bool, offset: Option<i32>) -> Number {
        let mut word = |index: usize| match offset {
            Some(offset) => self.load(self.in_frame(offset + 8 * index as i32)),
            None => {
                let register = self.register(variable)[index];
                self.b.use_var(register)
            }
        };
        if decimal { Number::Decimal([word(0), word(1)]) } else { Number::Whole(word(0)) }
    }

    pub fn read(&mut self, place: &'u Place) -> Operand<'u> {
        let variable = place.variable;
        if let Location::Unboxed { decimal, offset } = self.location(variable) {
            return Operand::Number(self.read_unboxed(variable, decimal, offset));
        }
        let (address, unassigned) = (self.address(place), self.may_be_unassigned(variable));
        let held = &self.unit.variables[variable];
        let whole = if let Some(narrow) = self.narrow(variable) {
            self.read_narrow(address, narrow, unassigned)
        } else if held.kinds.reads_whole() {
            // The body of an unassigned value is zero.
            self.warn_if_unassigned(address, unassigned);
            self.load(address.plus(8))
        } else {
            let boxed = Boxed::Borrowed { address, unassigned };
            match self.speculation.filter(|_| held.kinds.may_be_text()) {
                Some(general) => self.whole_in(boxed, general),
                None => return Operand::Boxed(boxed),
            }
        };
        Operand::whole(self.bound(whole, held.bounds))
    }

    /// The flag that says a place has a value.
    pub fn is_assigned(&mut self, place: &'u Place) -> Value {
        let word = match self.location(place.variable) {
            Location::Unboxed { .. } => self.int(1),
            _ => match (self.address(place), self.narrow(place.variable)) {
                _ if self.may_be_unassigned(place.variable).is_none() => self.int(1),
                (address, Some(narrow)) => self.load_narrow(address, narrow),
                (address, None) => self.load(address),
            },
        };
        self.b.ins().icmp_imm_s(IntCC::NotEqual, word, 0)
    }

    pub fn write(&mut self, place: &'u Place, value: Operand<'u>) {
        let variable = place.variable;
        if let Location::Unboxed { decimal, offset } = self.location(variable) {
            let number = self.number(value);
            let words =
                if decimal { self.decimal(number).to_vec() } else { vec![self.truncate(number)] };
            for (index, word) in words.into_iter().enumerate() {
                match offset {
                    Some(offset) => self.store(word, self.in_frame(offset + 8 * index as i32)),
                    None => {
                        let register = self.register(variable)[index];
                        self.b.def_var(register, word);
                    }
                }
            }
            return;
        }
        let address = self.address(place);
        match self.narrow(variable) {
            Some(narrow) => self.write_narrow(value, address, narrow),
            None => self.store_in(variable, value, address),
        }
    }

    /// A variable that outlasts one call mostly keeps its kind, so its tag need not be written.
    fn store_in(&mut self, variable: VariableId, value: Operand<'u>, to: Address) {
        let held = &self.unit.variables[variable];
        let lasts = !held.is_local() || self.unit.info.parameters.is_none();
        let counted = self.code.layout.counted[variable];
        match value {
            Operand::Number(Number::Whole(whole)) if lasts && counted && !held.is_array() => {
                let head = self.load(to);
                let differs = self.differs(head, tag::NUMBER.into());
                self.rarely_if(differs, |this| this.store_boxed(value, to, true));
                self.store(whole, to.plus(8));
            }
            _ => self.store_boxed(value, to, counted),
        }
    }

    /// Stores a value at `to`, over one that may own memory if `counted`.
    pub fn store_boxed(&mut self, value: Operand<'u>, to: Address, counted: bool) {
        let is_shared = match &value {
            Operand::Boxed(Boxed::Borrowed { .. }) => true,
            Operand::Text(text) => sma_runtime::value::Value::from(&text[..]).words().is_none(),
            _ => false,
        };
        if !is_shared {
            let (words, _) = self.words(value);
            if counted {
                self.release(to);
            }
            return self.store_pair(words, to);
        }
        let source = Boxed::Borrowed { address: self.lend(value).address, unassigned: None };
        let by_runtime = self.next_block();
        let copy = |this: &mut Self, by_runtime| {
            let (head, old_head) = (this.head(source), this.load(to));
            let either = this.b.ins().bor(head, old_head);
            let counted = this.is_counted(either);
            this.divert_if(counted, by_runtime);
            let body = this.body(source);
            this.store_pair([head, body], to);
            []
        };
        self.join(by_runtime, copy, |this| {
            this.call_for_words(Entry::Assign, vec![Operand::Boxed(source), Operand::Variable(to)])
        });
    }

    /// Webs share their boxed slot, so only a bare number has to move.
    pub fn pin(&mut self, to: VariableId, from: VariableId) {
        if let Location::Unboxed { decimal, offset } = self.location(from) {
            let (number, address) = (self.read_unboxed(from, decimal, offset), self.address_of(to));
            self.store_in(to, Operand::Number(number), address);
        }
    }

    /// The runtime reads an unassigned variable as zero, so it needs only the warning.
    pub fn edit(&mut self, entry: Entry, mut operands: Vec<Operand<'u>>, place: &'u Place) {
        let address = self.address(place);
        self.warn_if_unassigned(address, self.may_be_unassigned(place.variable));
        operands.push(Operand::Variable(address));
        self.run(entry, operands);
    }
}
