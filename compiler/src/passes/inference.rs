//! Works out what each local variable, and the elements of each local array, may hold.

use std::collections::VecDeque;

use crate::ir::{Block, Expr, Unit, VariableId};

/// Kinds only grow, and there are few of them, so each assignment is looked at a few times at most.
pub fn infer(unit: &mut Unit) {
    let Unit { info, variables, blocks, .. } = unit;
    Assignments::of(blocks, variables.len()).settle(|target, value| {
        let kinds = value.kinds(variables, info.precision);
        let grows = !variables[target].kinds.contains(kinds);
        variables[target].kinds |= kinds;
        grows
    });
}

/// Every assignment of a unit, in no regard to when it runs.
pub struct Assignments<'a> {
    all: Vec<(VariableId, &'a Expr)>,
    /// For each variable, the assignments that read it.
    readers: Vec<Vec<usize>>,
}

impl<'a> Assignments<'a> {
    pub fn of(blocks: &'a [Block], variable_count: usize) -> Self {
        let instructions = blocks.iter().flat_map(|block| &block.instructions);
        let all: Vec<_> = instructions.filter_map(|it| it.action.assignment()).collect();
        let mut readers = vec![Vec::new(); variable_count];
        for (index, (_, value)) in all.iter().enumerate() {
            value.any(&mut |part| {
                if let Expr::Read(place) = part {
                    readers[place.variable].push(index);
                }
                false
            });
        }
        Assignments { all, readers }
    }

    /// Shows `learn` each assignment, and again after it has learnt more of a variable read there.
    pub fn settle(self, mut learn: impl FnMut(VariableId, &Expr) -> bool) {
        let mut pending: VecDeque<usize> = (0..self.all.len()).collect();
        let mut has_grown = vec![false; self.readers.len()];
        let mut grown = Vec::new();
        while let Some(index) = pending.pop_front() {
            let (target, value) = self.all[index];
            if learn(target, value) && !std::mem::replace(&mut has_grown[target], true) {
                grown.push(target);
            }
            // In rounds, so that a variable assigned a thousand times wakes its readers once.
            if pending.is_empty() {
                for variable in grown.drain(..) {
                    has_grown[variable] = false;
                    pending.extend(&self.readers[variable]);
                }
            }
        }
    }
}
