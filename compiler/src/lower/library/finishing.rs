//! What a library statement asks of the rest of its unit, which is seen to once all is lowered.
//!
//! A unit that has no REMOVE, CASING or REUSE is left as it is, and so pays nothing for them.

use std::collections::BTreeMap;

use sma_runtime::entry::Entry;

use crate::ir::{
    Action, Arithmetic, Binary, Block, BlockId, Exit, Expr, Instruction, Place, Storage, Unary,
    VariableId,
};
use crate::lower::Lowering;
use crate::lower::graph::Graph;

/// What has been met so far.
#[derive(Default)]
pub(in crate::lower) struct Needs {
    pub has_casing: bool,
    pub has_reuse: bool,
    /// Where an INPUT @ goes with a trapped key.
    pub trapped: Option<BlockId>,
    /// Where each INPUTTRAP takes such a key on from.
    pub traps: Vec<BlockId>,
    /// The compiler's own variables that need a value from the start.
    presets: BTreeMap<VariableId, Expr>,
    /// For each variable that REMOVE reads, the one that holds how far it has come: a number that is
    /// negative once the end is reached, or for an array a dynamic array of those.
    pointers: BTreeMap<VariableId, VariableId>,
}

impl Lowering<'_> {
    /// A variable of the compiler's own that starts with a value.
    pub(super) fn preset(&mut self, purpose: &str, initial: Expr) -> VariableId {
        let variable = self.hidden(purpose);
        self.library.presets.insert(variable, initial);
        variable
    }

    /// Where the pointer of REMOVE is kept for a variable or an element.
    pub(super) fn remove_pointer(&mut self, place: &Place) -> Expr {
        let purpose = format!("pointer into {}", self.variables[place.variable].name);
        let pointers = self.preset(&purpose, Expr::Number(0));
        self.library.pointers.insert(place.variable, pointers);
        if place.subscripts.is_empty() {
            return Expr::read(pointers);
        }
        Expr::Call(
            Entry::Extract,
            [vec![Expr::read(pointers)], self.pointer_indexes(place)].concat(),
        )
    }

    /// One more than each subscript, as there may be an element 0.
    fn pointer_indexes(&self, place: &Place) -> Vec<Expr> {
        let after = |it: &Expr| self.arithmetic(Arithmetic::Add, it.clone(), self.whole(1));
        let mut indexes: Vec<Expr> = place.subscripts.iter().map(after).collect();
        indexes.resize(3, Expr::Number(0));
        indexes
    }

    /// Ends the graph, and gives its blocks.
    pub(in crate::lower) fn finish_blocks(&mut self) -> Vec<Block> {
        self.write_trap_switch();
        let mut blocks = std::mem::replace(&mut self.graph, Graph::new()).finish();
        if !self.library.pointers.is_empty() {
            blocks.iter_mut().for_each(|block| self.rewind_pointers(block));
        }
        if self.library.has_casing || self.library.has_reuse {
            blocks.iter_mut().for_each(|block| self.revise_block(block));
        }
        let presets = std::mem::take(&mut self.library.presets).into_iter();
        let assign = |(id, value): (VariableId, Expr)| Action::Assign(id.into(), value);
        blocks[0]
            .instructions
            .splice(..0, presets.map(|it| Instruction { action: assign(it), line: 1 }));
        blocks
    }

    fn rewind_pointers(&self, block: &mut Block) {
        for mut instruction in std::mem::take(&mut block.instructions) {
            let (rewinds, line) = (self.rewinds_for(&mut instruction.action), instruction.line);
            block
                .instructions
                .extend(rewinds.into_iter().map(|action| Instruction { action, line }));
            block.instructions.push(instruction);
        }
    }

    /// Giving a variable a value sends its pointer back to the start. Adding to its end does not.
    fn rewinds_for(&self, action: &mut Action) -> Vec<Action> {
        let mut rewinds = self.rewinds_for_calls(action);
        let changed = match &*action {
            Action::Edit(Entry::Append, ..) => None,
            Action::Assign(place, _) | Action::Edit(_, _, place) => Some(place.clone()),
            Action::Fill(array, _) => Some(Place::from(*array)),
            Action::Run(_, operands) => operands.iter().rev().find_map(|operand| match operand {
                Expr::Array(array) => Some(Place::from(*array)),
                _ => None,
            }),
            _ => None,
        };
        if let Some(place) = changed
            && let Some(&pointers) = self.library.pointers.get(&place.variable)
        {
            rewinds.push(
                if place.subscripts.is_empty() || place.subscripts.iter().any(Expr::has_effects) {
                    Action::Assign(pointers.into(), Expr::Number(0))
                } else {
                    let operands = [self.pointer_indexes(&place), vec![Expr::Number(0)]].concat();
                    Action::Edit(Entry::Replace, operands, pointers.into())
                },
            );
        }
        rewinds
    }

    /// A routine may give a new value to an argument or to COMMON. It is taken to have done so if
    /// the old value had been read to its end.
    fn rewinds_for_calls(&self, action: &mut Action) -> Vec<Action> {
        let mut passed: Option<Vec<VariableId>> = None;
        let mut note = |arguments: &[Expr]| {
            passed.get_or_insert_default().extend(arguments.iter().filter_map(|it| match it {
                Expr::Read(Place { variable, .. }) | Expr::Array(variable) => Some(*variable),
                _ => None,
            }));
        };
        if let Action::Call { arguments, .. } = action {
            note(arguments);
        }
        action.for_each_operand(&mut |operand| {
            operand.any(&mut |part| {
                if let Expr::Function(_, arguments) = part {
                    note(arguments);
                }
                false
            });
        });
        let Some(passed) = passed else { return Vec::new() };
        let is_exposed = |id: VariableId| passed.contains(&id) || self.is_in_common(id);
        let exposed = self.library.pointers.iter().filter(|(id, _)| is_exposed(**id));
        let rewind = |(_, &pointers): (_, &VariableId)| {
            let kept = Expr::Call(Entry::UnfinishedPointers, vec![Expr::read(pointers)]);
            Action::Assign(pointers.into(), kept)
        };
        exposed.map(rewind).collect()
    }

    fn is_in_common(&self, id: VariableId) -> bool {
        matches!(self.variables[id].storage, Storage::Common(_) | Storage::NamedCommon(..))
    }

    fn revise_block(&self, block: &mut Block) {
        for instruction in &mut block.instructions {
            instruction.action.for_each_operand(&mut |operand| self.revise(operand));
        }
        if let Exit::Branch(operand, ..) | Exit::Select(operand, ..) = &mut block.exit {
            self.revise(operand);
        }
    }

    /// Has comparisons heed CASING, and arithmetic on a REUSE go through all the elements.
    fn revise(&self, expr: &mut Expr) {
        expr.for_each_operand(&mut |operand| self.revise(operand));
        let take = |operand: &mut Expr| std::mem::replace(operand, Expr::Number(0));
        let fold = |operand: &mut Expr| *operand = Expr::Call(Entry::Cased, vec![take(operand)]);
        match expr {
            Expr::Binary(Binary::Compare(_), left, right)
                if self.library.has_casing && may_have_letters(left) && may_have_letters(right) =>
            {
                [&mut **left, right].into_iter().for_each(fold);
            }
            Expr::Call(
                Entry::Locate
                | Entry::Index
                | Entry::Count
                | Entry::Matches
                | Entry::Find
                | Entry::FindText,
                operands,
            ) if self.library.has_casing => operands.iter_mut().take(2).for_each(fold),
            Expr::Binary(Binary::Arithmetic(operator), left, right)
                if [&**left, right].iter().any(|it| matches!(it, Expr::Call(Entry::Reuse, _))) =>
            {
                *expr = self.in_step(on_each_pair(*operator), vec![take(left), take(right)]);
            }
            _ => {}
        }
    }
}

fn may_have_letters(operand: &Expr) -> bool {
    match operand {
        Expr::Text(text) => text.iter().any(u8::is_ascii_alphabetic),
        Expr::Number(_) | Expr::Binary(..) | Expr::Unary(Unary::ToNumber | Unary::Truncate, _) => {
            false
        }
        _ => true,
    }
}

fn on_each_pair(operator: Arithmetic) -> Entry {
    match operator {
        Arithmetic::Add => Entry::EachSum,
        Arithmetic::Subtract => Entry::EachDifference,
        Arithmetic::Multiply => Entry::EachProduct,
        Arithmetic::Divide => Entry::EachQuotient,
        Arithmetic::Remainder => Entry::EachRemainder,
    }
}
