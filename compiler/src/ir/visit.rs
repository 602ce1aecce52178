//! Walks over the variables that code touches and the blocks that it leads to.

use super::{Action, Block, BlockId, Exit, Expr, Place, Unit, VariableId};

/// What an instruction does with a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// Uses its value, or that of an element.
    Read,
    /// Gives it, or every element, a new value.
    Write,
    /// Gives one element a new value.
    WriteElement,
    /// Hands it to other code, which may leave anything in it.
    Share,
    /// Starts a new life for it with whatever the last one held, which may be no value.
    Carry,
}

type Visitor<'v> = dyn FnMut(&mut VariableId, Access) + 'v;

impl Expr {
    /// Visits each variable in the order of evaluation.
    pub fn visit(&mut self, visitor: &mut Visitor<'_>) {
        match self {
            Expr::Number(_) | Expr::Text(_) => {}
            Expr::Read(place) => place.visit(Access::Read, visitor),
            Expr::Array(array) => visitor(array, Access::Share),
            Expr::Unary(_, operand) => operand.visit(visitor),
            Expr::Binary(_, left, right) => {
                left.visit(visitor);
                right.visit(visitor);
            }
            Expr::Call(_, operands) => visit_all(operands, visitor),
            Expr::Edited(_, operands, base) => {
                base.visit(visitor);
                visit_all(operands, visitor);
            }
            Expr::Size(array, _) => visitor(array, Access::Read),
            Expr::Choose(parts) => visit_all(&mut parts[..], visitor),
            Expr::Function(name, arguments) => visit_call(name, arguments, visitor),
        }
    }

    /// Visits the expressions directly within this one.
    pub fn for_each_operand(&mut self, visitor: &mut dyn FnMut(&mut Expr)) {
        match self {
            Expr::Number(_) | Expr::Text(_) | Expr::Array(_) | Expr::Size(..) => {}
            Expr::Read(Place { subscripts: operands, .. }) | Expr::Call(_, operands) => {
                operands.iter_mut().for_each(visitor);
            }
            Expr::Unary(_, operand) => visitor(operand),
            Expr::Binary(_, left, right) => [&mut **left, right].into_iter().for_each(visitor),
            Expr::Edited(_, operands, first) | Expr::Function(first, operands) => {
                std::iter::once(&mut **first).chain(operands).for_each(visitor);
            }
            Expr::Choose(parts) => parts.iter_mut().for_each(visitor),
        }
    }

    /// Whether `test` holds for this expression or any within it.
    pub fn any(&self, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
        test(self)
            || match self {
                Expr::Number(_) | Expr::Text(_) | Expr::Array(_) | Expr::Size(..) => false,
                Expr::Choose(parts) => parts.iter().any(|part| part.any(test)),
                Expr::Read(Place { subscripts: operands, .. }) | Expr::Call(_, operands) => {
                    operands.iter().any(|operand| operand.any(test))
                }
                Expr::Unary(_, operand) => operand.any(test),
                Expr::Binary(_, left, right) => left.any(test) || right.any(test),
                Expr::Edited(_, operands, base) | Expr::Function(base, operands) => {
                    operands.iter().any(|operand| operand.any(test)) || base.any(test)
                }
            }
    }

    /// The number of nodes, which stands for the amount of code.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.any(&mut |_| {
            size += 1;
            false
        });
        size
    }
}

fn visit_all(operands: &mut [Expr], visitor: &mut Visitor<'_>) {
    operands.iter_mut().for_each(|operand| operand.visit(visitor));
}

fn visit_call(name: &mut Expr, arguments: &mut [Expr], visitor: &mut Visitor<'_>) {
    name.visit(visitor);
    for argument in arguments {
        match argument {
            Expr::Read(place) => place.visit(Access::Share, visitor),
            other => other.visit(visitor),
        }
    }
}

impl Place {
    fn visit(&mut self, access: Access, visitor: &mut Visitor<'_>) {
        visit_all(&mut self.subscripts, visitor);
        visitor(&mut self.variable, access);
    }
}

impl Action {
    fn visit(&mut self, visitor: &mut Visitor<'_>) {
        match self {
            Action::Assign(place, value) => {
                value.visit(visitor);
                let whole = place.subscripts.is_empty();
                place.visit(if whole { Access::Write } else { Access::WriteElement }, visitor);
            }
            Action::Edit(_, operands, place) => {
                visit_all(operands, visitor);
                place.visit(Access::Share, visitor);
            }
            Action::Run(_, operands) => visit_all(operands, visitor),
            Action::Fill(array, value) => {
                value.visit(visitor);
                visitor(array, Access::Write);
            }
            Action::Pin { to, from } => {
                visitor(from, Access::Read);
                visitor(to, Access::Carry);
            }
            Action::Resize(array, sizes) => {
                visit_all(sizes, visitor);
                visitor(array, Access::WriteElement);
            }
            Action::Call { name, arguments } => visit_call(name, arguments, visitor),
        }
    }

    /// Visits the expressions directly within this instruction.
    pub fn for_each_operand(&mut self, visitor: &mut dyn FnMut(&mut Expr)) {
        let (first, rest): (&mut [Expr], &mut [Expr]) = match self {
            Action::Assign(place, value) => (std::slice::from_mut(value), &mut place.subscripts),
            Action::Edit(_, operands, place) => (operands, &mut place.subscripts),
            Action::Run(_, operands) => (operands, &mut []),
            Action::Fill(_, value) => (std::slice::from_mut(value), &mut []),
            Action::Resize(_, sizes) => (sizes, &mut []),
            Action::Pin { .. } => return,
            Action::Call { name, arguments } => (std::slice::from_mut(name), arguments),
        };
        first.iter_mut().chain(rest).for_each(visitor);
    }

    /// The variable or array that it assigns to, and the value.
    pub fn assignment(&self) -> Option<(VariableId, &Expr)> {
        match self {
            Action::Assign(place, value) => Some((place.variable, value)),
            Action::Fill(array, value) => Some((*array, value)),
            _ => None,
        }
    }

    /// Whether `test` holds for any expression within this instruction.
    pub fn any(&self, test: &mut dyn FnMut(&Expr) -> bool) -> bool {
        use std::slice::from_ref;
        let (first, rest): (&[Expr], &[Expr]) = match self {
            Action::Assign(place, value) => (from_ref(value), &place.subscripts),
            Action::Edit(_, operands, place) => (operands, &place.subscripts),
            Action::Run(_, operands) => (operands, &[]),
            Action::Fill(_, value) => (from_ref(value), &[]),
            Action::Resize(_, sizes) => (sizes, &[]),
            Action::Pin { .. } => return false,
            Action::Call { name, arguments } => (from_ref(name), arguments),
        };
        first.iter().chain(rest).any(|operand| operand.any(test))
    }

    /// The amount of code.
    pub fn size(&self) -> usize {
        let mut size = 1;
        self.any(&mut |_| {
            size += 1;
            false
        });
        size
    }
}

impl Block {
    /// The amount of code.
    pub fn size(&self) -> usize {
        let exit = match &self.exit {
            Exit::Branch(condition, ..) => condition.size(),
            Exit::Select(index, targets, _) => index.size() + targets.len(),
            _ => 0,
        };
        1 + exit
            + self.instructions.iter().map(|instruction| instruction.action.size()).sum::<usize>()
    }

    /// Whether it holds only assignments, and neither they nor its exit evaluate what `is_barred`.
    pub fn only_assigns(&self, is_barred: &mut dyn FnMut(&Expr) -> bool) -> bool {
        let mut actions = self.instructions.iter().map(|instruction| &instruction.action);
        self.exit.operand().is_none_or(|operand| !operand.any(is_barred))
            && actions.all(|it| matches!(it, Action::Assign(..)) && !it.any(is_barred))
    }

    /// Visits each variable in the order of evaluation.
    pub fn visit(&mut self, visitor: &mut Visitor<'_>) {
        self.instructions.iter_mut().for_each(|instruction| instruction.action.visit(visitor));
        if let Exit::Branch(operand, ..) | Exit::Select(operand, ..) = &mut self.exit {
            operand.visit(visitor);
        }
    }
}

impl Exit {
    /// What it evaluates.
    pub fn operand(&self) -> Option<&Expr> {
        match self {
            Exit::Branch(operand, ..) | Exit::Select(operand, ..) => Some(operand),
            _ => None,
        }
    }

    /// The blocks that control may pass to next.
    pub fn successors(&self) -> impl Iterator<Item = BlockId> {
        let (list, first, second): (&[BlockId], _, _) = match *self {
            Exit::Jump(target) | Exit::ReturnTo(target) | Exit::Gosub { target, .. } => {
                (&[], Some(target), None)
            }
            Exit::Branch(_, then, otherwise) => (&[], Some(then), Some(otherwise)),
            Exit::Select(_, ref targets, otherwise) => (targets, Some(otherwise), None),
            Exit::Return(resumer) => (&[], resumer, None),
            Exit::Resume(ref sites) => (sites, None, None),
            Exit::Stop | Exit::Leave => (&[], None, None),
        };
        list.iter().copied().chain(first).chain(second)
    }

    /// Every block that it names.
    pub fn blocks_mut(&mut self) -> Vec<&mut BlockId> {
        match self {
            Exit::Jump(target) | Exit::ReturnTo(target) => vec![target],
            Exit::Branch(_, first, second) | Exit::Gosub { resume: first, target: second } => {
                vec![first, second]
            }
            Exit::Select(_, targets, otherwise) => targets.iter_mut().chain([otherwise]).collect(),
            Exit::Return(resumer) => resumer.iter_mut().collect(),
            Exit::Resume(sites) => sites.iter_mut().collect(),
            Exit::Stop | Exit::Leave => Vec::new(),
        }
    }
}

impl Unit {
    /// For each block, the blocks that lead to it.
    pub fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            block.exit.successors().for_each(|next| predecessors[next].push(id));
        }
        predecessors
    }
}
