//! Finds a variable of the running unit, by what the compiler recorded for the debugger.
#![allow(unsafe_code, reason = "follows the pointers in a frame")]

use std::cell::Cell;

use super::command::Reference;
use crate::abi::{ArrayHead, Home, Symbol, UnitInfo};
use crate::machine::Machine;
use crate::value::{Value, View};

/// The most elements shown for a whole array.
const MOST_ELEMENTS: usize = 200;

pub struct Variable<'a>(&'a Cell<Value>);

impl Variable<'_> {
    pub fn read(&self) -> Option<Value> {
        let value = self.0.take();
        self.0.set(value.clone());
        (!matches!(value.view(), View::Unassigned)).then_some(value)
    }

    pub fn write(&self, value: Value) {
        self.0.set(value);
    }
}

impl Machine {
    /// The running unit and its line, if it was built for the debugger.
    pub(super) fn debugged_unit(&self) -> Option<(&UnitInfo, u32)> {
        let (frame, unit) = self.frames().next()?;
        // SAFETY: the frames of a run are initialised.
        let frame = unsafe { &*frame };
        unit.debug.is_some().then_some((unit, frame.line))
    }

    /// The symbol that `reference` names, through any equate, and the subscripts to apply.
    fn symbol(&self, reference: &Reference) -> Result<(&Symbol, Vec<i64>), String> {
        let (unit, _) =
            self.debugged_unit().ok_or("this routine was not built for the debugger")?;
        let debug = unit.debug.as_ref().expect("a debugged unit has it");
        let find = |is_named: &dyn Fn(&str) -> bool| {
            debug.symbols.iter().find_map(|symbol| {
                let aliases =
                    symbol.aliases.iter().map(|(name, subscripts)| (name, &subscripts[..]));
                let (_, fixed) =
                    aliases.chain([(&symbol.name, &[][..])]).find(|(name, _)| is_named(name))?;
                Some((symbol, [fixed, &reference.subscripts].concat()))
            })
        };
        find(&|name| name == reference.name)
            .or_else(|| find(&|name| name.eq_ignore_ascii_case(&reference.name)))
            .ok_or_else(|| format!("{} has no variable {}", unit.name, reference.name))
    }

    /// A single value is described as an array of one.
    fn head_of(&self, symbol: &Symbol) -> Result<ArrayHead, String> {
        let size = |dimension| symbol.sizes.get(dimension).map_or(1, |&size| i64::from(size));
        let (rows, columns, has_element_zero) = (size(0), size(1), symbol.has_element_zero.into());
        let fixed =
            |first| ArrayHead { first, count: rows * columns, rows, columns, has_element_zero };
        let frame = self.registers.frame;
        // SAFETY: the compiler laid the running unit's frame out so. A pointer there is valid or null.
        let head = unsafe {
            let pointer =
                |offset: i32| frame.byte_offset(offset as isize).cast::<*mut Value>().read();
            let argument = |position: u32| (*frame).arguments.add(position as usize).read();
            match symbol.home {
                Home::Through(offset, _) | Home::Resizable(offset) if pointer(offset).is_null() => {
                    return Err(format!("{} has no memory", symbol.name));
                }
                Home::Frame(offset) => fixed(frame.byte_offset(offset as isize).cast()),
                Home::Through(offset, position) => fixed(pointer(offset).add(position as usize)),
                Home::Common(position) => fixed(self.registers.common.add(position as usize)),
                Home::Parameter(position) if symbol.sizes.is_empty() => fixed(argument(position)),
                Home::Parameter(position) => {
                    let given = argument(position).cast::<ArrayHead>().read();
                    let is_fixed = !symbol.is_sized_at_run_time && given.count >= rows * columns;
                    if is_fixed { fixed(given.first) } else { given }
                }
                Home::Resizable(offset) => pointer(offset).cast::<ArrayHead>().read(),
            }
        };
        Ok(head)
    }

    pub(super) fn variable(&self, reference: &Reference) -> Result<Variable<'_>, String> {
        let (symbol, subscripts) = self.symbol(reference)?;
        if subscripts.len() != symbol.sizes.len() {
            return Err(format!("{} takes {} subscript(s)", symbol.name, symbol.sizes.len()));
        }
        let head = self.head_of(symbol)?;
        let within = |subscript: i64, size: i64| (1..=size).contains(&subscript);
        let from_zero = match subscripts[..] {
            [] => 0,
            [0] | [0, 0] if head.has_element_zero != 0 => -1,
            [index] if within(index, head.count) => index - 1,
            [row, column] if within(row, head.rows) && within(column, head.columns) => {
                (row - 1) * head.columns + column - 1
            }
            _ => return Err(format!("{reference} is outside the array")),
        };
        // SAFETY: the element is within the array, whose unit is waiting for the debugger.
        Ok(Variable(unsafe { &*head.first.offset(from_zero as isize).cast() }))
    }

    /// `reference` itself, or if it names a whole array, its first elements.
    pub(super) fn elements_of(&self, reference: &Reference) -> Result<Vec<Reference>, String> {
        let (symbol, subscripts) = self.symbol(reference)?;
        if symbol.sizes.is_empty() || !subscripts.is_empty() {
            return Ok(vec![reference.clone()]);
        }
        let ArrayHead { count, columns, .. } = self.head_of(symbol)?;
        let element = |index: i64| match symbol.sizes.len() {
            1 => vec![index + 1],
            _ => vec![index / columns + 1, index % columns + 1],
        };
        let elements = (0..count).take(MOST_ELEMENTS);
        Ok(elements
            .map(|index| Reference { subscripts: element(index), ..reference.clone() })
            .collect())
    }
}
