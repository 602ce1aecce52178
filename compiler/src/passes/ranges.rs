//! Finds the bounds of whole numbers, so that the back end can leave out checks that cannot fail
//! and give an array narrow elements.
//!
//! First each variable gets bounds that hold everywhere. Then each region is followed block by
//! block, where comparisons narrow them. What that finds is written into the reads.

use std::collections::{BTreeSet, HashMap};

use sma_runtime::entry::marshal::Returns;
use sma_runtime::number::Precision;

use super::inference::Assignments;
use crate::ir::{
    Action, Arithmetic, Binary, Block, BlockId, Bounds, Exit, Expr, Kinds, Place, Relation, Unary,
    Unit, Variable, VariableId,
};

/// How often a variable's or a block's bounds may grow gently before they go all the way.
const PATIENCE: u8 = 6;
/// A region that has not settled after so many visits to each block keeps the widest bounds.
const MAX_SWEEPS: usize = 16;

/// What is known at one point of a region.
#[derive(Clone)]
struct Facts<'a> {
    variables: &'a [Variable],
    precision: Precision,
    /// Where each variable that is followed has its bounds in `known`.
    positions: &'a HashMap<VariableId, usize>,
    known: Vec<Bounds>,
}

pub fn narrow(unit: &mut Unit) {
    bound_everywhere(unit);
    let mut regions: Vec<Vec<BlockId>> = Vec::new();
    let mut is_entrance = vec![false; unit.blocks.len()];
    is_entrance[0] = true;
    for (id, block) in unit.blocks.iter().enumerate() {
        regions.resize_with(regions.len().max(block.region + 1), Vec::new);
        regions[block.region].push(id);
        for next in block.exit.successors() {
            is_entrance[next] |= unit.blocks[next].region != block.region;
        }
    }
    let mut stored: Vec<Bounds> = unit.variables.iter().map(first_bounds).collect();
    for region in regions {
        narrow_region(unit, &region, &is_entrance, &mut stored);
    }
    for (variable, stored) in unit.variables.iter_mut().zip(stored) {
        variable.bounds = variable.bounds.intersection(stored);
    }
}

/// What a variable may be read as, other than by assignment.
fn first_bounds(variable: &Variable) -> Bounds {
    match variable.kinds {
        kinds if !kinds.reads_whole() => Bounds::ANY,
        kinds if kinds.contains(Kinds::UNASSIGNED) => Bounds::exactly(0),
        _ => Bounds::NONE,
    }
}

fn bound_everywhere(unit: &mut Unit) {
    let Unit { info, variables, blocks, .. } = unit;
    variables.iter_mut().for_each(|variable| variable.bounds = first_bounds(variable));
    let (positions, mut growths) = (HashMap::new(), vec![0u8; variables.len()]);
    Assignments::of(blocks, variables.len()).settle(|target, value| {
        let before = variables[target].bounds;
        let facts =
            Facts { variables, precision: info.precision, positions: &positions, known: vec![] };
        let grown = before.union(facts.of(value).unwrap_or(Bounds::ANY));
        if grown != before {
            // A constant cannot grow again, so any number of them may be assigned.
            let is_constant = matches!(value, Expr::Number(_));
            growths[target] = growths[target].saturating_add(u8::from(!is_constant));
            let is_endless = growths[target] > PATIENCE;
            variables[target].bounds = if is_endless { before.widened(grown) } else { grown };
        }
        grown != before
    });
}

fn narrow_region(unit: &mut Unit, region: &[BlockId], is_entrance: &[bool], stored: &mut [Bounds]) {
    let Unit { info, variables, blocks, .. } = unit;
    let (mut positions, mut widest) = (HashMap::new(), Vec::new());
    for &id in region {
        blocks[id].visit(&mut |&mut id, _| {
            if variables[id].kinds.reads_whole() && !variables[id].is_array() {
                positions.entry(id).or_insert_with(|| {
                    widest.push(variables[id].bounds);
                    widest.len() - 1
                });
            }
        });
    }
    let widest =
        Facts { variables, precision: info.precision, positions: &positions, known: widest };
    let entrances = region.iter().copied().filter(|&id| is_entrance[id]);
    let mut at_start = follow(blocks, entrances, &widest, MAX_SWEEPS * region.len())
        .unwrap_or_else(|| region.iter().map(|&id| (id, widest.clone())).collect());
    for &id in region {
        match at_start.remove(&id) {
            Some(facts) => annotate(&mut blocks[id], facts, stored),
            // A GOSUB keeps its place, as a RETURN lists where it resumes.
            None if matches!(blocks[id].exit, Exit::Gosub { .. }) => {
                blocks[id].instructions.clear()
            }
            None => (blocks[id].instructions, blocks[id].exit) = (Vec::new(), Exit::Leave),
        }
    }
}

/// The facts at the start of each block of a region that can be reached.
fn follow<'a>(
    blocks: &[Block],
    entrances: impl Iterator<Item = BlockId>,
    widest: &Facts<'a>,
    mut visits_left: usize,
) -> Option<HashMap<BlockId, Facts<'a>>> {
    let mut pending: BTreeSet<BlockId> = entrances.collect();
    let mut at_start: HashMap<_, _> = pending.iter().map(|&id| (id, widest.clone())).collect();
    let mut growths: HashMap<BlockId, u8> = HashMap::new();
    while let Some(id) = pending.pop_first() {
        visits_left = visits_left.checked_sub(1)?;
        let (block, mut facts) = (&blocks[id], at_start[&id].clone());
        block.instructions.iter().for_each(|instruction| facts.perform(&instruction.action));
        if let Exit::Branch(condition, ..) = &block.exit {
            facts.evaluate(condition);
        }
        for (side, next) in block.exit.successors().enumerate() {
            let guard = match &block.exit {
                Exit::Branch(condition, ..) => Some((condition, side == 0)),
                _ => None,
            };
            let mut arriving = facts.clone();
            if blocks[next].region != block.region || !arriving.pass(guard) {
                continue;
            }
            if let Some(before) = at_start.get(&next) {
                arriving.combine(before, Bounds::union);
                if arriving.known == before.known {
                    continue;
                }
                // Every loop has an edge to an earlier block. Its test keeps the counter in bounds.
                if next <= id {
                    let growths = growths.entry(next).or_default();
                    *growths = growths.saturating_add(1);
                    // A RETURN goes back to an earlier block, but seldom closes a loop by itself.
                    if matches!(block.exit, Exit::Resume(_)) && *growths <= PATIENCE {
                        at_start.insert(next, arriving);
                        pending.insert(next);
                        continue;
                    }
                    let mut widened = before.clone();
                    widened.combine(&arriving, Bounds::widened);
                    widened.combine(widest, Bounds::intersection);
                    if widened.pass(guard.filter(|_| *growths <= PATIENCE)) {
                        arriving.combine(&widened, Bounds::union);
                    }
                }
            }
            at_start.insert(next, arriving);
            pending.insert(next);
        }
    }
    Some(at_start)
}

/// Writes the bounds into a block's reads, notes what it stores, and drops a test that is settled.
fn annotate(block: &mut Block, mut facts: Facts<'_>, stored: &mut [Bounds]) {
    for instruction in &mut block.instructions {
        if let Some((target, value)) = instruction.action.assignment() {
            stored[target] = stored[target].union(facts.of(value).unwrap_or(Bounds::ANY));
        }
        instruction.action.for_each_operand(&mut |operand| facts.annotate(operand));
        facts.perform(&instruction.action);
    }
    if let Exit::Branch(condition, then, otherwise) = &block.exit
        && let [holds, fails] = [true, false].map(|side| facts.clone().assume(condition, side))
        && holds != fails
        && facts.is_silent(condition)
    {
        block.exit = Exit::Jump(if holds { *then } else { *otherwise });
    }
    if let Exit::Branch(operand, ..) | Exit::Select(operand, ..) = &mut block.exit {
        facts.annotate(operand);
    }
}

impl Facts<'_> {
    /// The bounds of an expression that gives a whole number.
    fn of(&self, expr: &Expr) -> Option<Bounds> {
        Some(match expr {
            Expr::Number(units) => Bounds::exactly(self.precision.as_whole(*units)?),
            Expr::Read(Place { variable, .. }) => match self.positions.get(variable) {
                Some(&at) => self.known[at],
                None if self.variables[*variable].kinds.reads_whole() => {
                    self.variables[*variable].bounds
                }
                None => return None,
            },
            Expr::Unary(Unary::Within(_) | Unary::ToNumber | Unary::Copy, inner) => {
                self.of(inner)?
            }
            Expr::Unary(Unary::Absolute, inner) => self.of(inner)?.absolute(),
            Expr::Unary(Unary::Truncate, inner) => match &**inner {
                Expr::Binary(Binary::Arithmetic(Arithmetic::Divide), left, right) => {
                    self.of_arithmetic(Arithmetic::Divide, left, right)
                }
                inner => self.of(inner),
            }
            .unwrap_or(Bounds::ANY),
            Expr::Binary(Binary::Arithmetic(Arithmetic::Divide), ..) => return None,
            Expr::Binary(Binary::Arithmetic(operator), left, right) => {
                self.of_arithmetic(*operator, left, right)?
            }
            Expr::Unary(Unary::Not | Unary::IsAssigned, _) | Expr::Binary(..) => Bounds::TRUTH,
            Expr::Choose(parts) => self.of(&parts[1])?.union(self.of(&parts[2])?),
            Expr::Size(..) => Bounds { low: 0, high: u32::MAX.into() },
            Expr::Call(entry, _) => match entry.signature().returns {
                Returns::Truth => Bounds::TRUTH,
                Returns::Whole => Bounds::of_entry(*entry),
                _ => return None,
            },
            Expr::Text(_) | Expr::Array(_) | Expr::Edited(..) | Expr::Function(..) => return None,
        })
    }

    fn of_arithmetic(&self, operator: Arithmetic, left: &Expr, right: &Expr) -> Option<Bounds> {
        Some(self.of(left)?.calculate(operator, self.of(right)?).0)
    }

    /// The variable that `expr` is, if it is one that is followed.
    fn followed(&self, expr: &Expr) -> Option<(VariableId, usize)> {
        match expr.plain() {
            Expr::Read(place) => Some((place.variable, *self.positions.get(&place.variable)?)),
            _ => None,
        }
    }

    /// A subscript that did not end the program was within its array.
    fn survive(&mut self, Place { variable, subscripts }: &Place) {
        let array = &self.variables[*variable];
        for (subscript, &size) in subscripts.iter().zip(&array.sizes) {
            if let Some((_, at)) = self.followed(subscript).filter(|_| !array.sized_at_run_time) {
                let allowed = Bounds { low: (!array.has_element_zero).into(), high: size.into() };
                self.known[at] = self.known[at].intersection(allowed);
            }
        }
    }

    fn evaluate(&mut self, expr: &Expr) {
        match expr {
            Expr::Read(place) => self.survive(place),
            Expr::Unary(Unary::IsAssigned, _) => {}
            Expr::Unary(_, operand) => self.evaluate(operand),
            Expr::Binary(_, left, right) => {
                [left, right].into_iter().for_each(|it| self.evaluate(it))
            }
            _ => {}
        }
    }

    fn perform(&mut self, action: &Action) {
        if let Action::Assign(place, value) = action {
            self.evaluate(value);
            self.survive(place);
        }
        if let Some((target, value)) = action.assignment()
            && let Some(&at) = self.positions.get(&target)
        {
            let everywhere = self.variables[target].bounds;
            self.known[at] = self.of(value).unwrap_or(Bounds::ANY).intersection(everywhere);
        }
    }

    fn combine(&mut self, other: &Facts<'_>, how: fn(Bounds, Bounds) -> Bounds) {
        self.known.iter_mut().zip(&other.known).for_each(|(own, other)| *own = how(*own, *other));
    }

    fn pass(&mut self, guard: Option<(&Expr, bool)>) -> bool {
        guard.is_none_or(|(condition, holds)| self.assume(condition, holds))
    }

    /// Narrows the facts to where `condition` is as `holds` says. Returns whether it can be.
    fn assume(&mut self, condition: &Expr, holds: bool) -> bool {
        match (condition, holds) {
            (Expr::Unary(Unary::Not, inner), _) => self.assume(inner, !holds),
            (Expr::Binary(Binary::And, left, right), true)
            | (Expr::Binary(Binary::Or, left, right), false) => {
                self.assume(left, holds) && self.assume(right, holds)
            }
            (Expr::Binary(Binary::Compare(relation), left, right), _) => {
                self.relate(if holds { *relation } else { relation.opposite() }, left, right)
            }
            (_, true) => self.relate(Relation::NotEqual, condition, &Expr::Number(0)),
            (_, false) => self.relate(Relation::Equal, condition, &Expr::Number(0)),
        }
    }

    fn relate(&mut self, relation: Relation, left: &Expr, right: &Expr) -> bool {
        let (Some(a), Some(b)) = (self.of(left), self.of(right)) else { return true };
        let sides =
            [(left, a.satisfying(relation, b)), (right, b.satisfying(relation.mirrored(), a))];
        for (side, bounds) in sides {
            if let Some((_, at)) = self.followed(side) {
                self.known[at] = self.known[at].intersection(bounds);
            }
        }
        sides.iter().all(|(_, bounds)| !bounds.is_empty())
    }

    /// Whether `condition` is a comparison that can neither warn nor fail.
    fn is_silent(&self, condition: &Expr) -> bool {
        let is_silent = |side: &Expr| match self.followed(side) {
            Some((variable, _)) => !self.variables[variable].kinds.contains(Kinds::UNASSIGNED),
            None => matches!(side, Expr::Number(_)),
        };
        matches!(condition, Expr::Binary(Binary::Compare(_), a, b) if is_silent(a) && is_silent(b))
    }

    fn annotate(&self, expr: &mut Expr) {
        match expr {
            Expr::Read(place) if let Some(&at) = self.positions.get(&place.variable) => {
                *expr = Expr::unary(Unary::Within(self.known[at]), expr.clone());
            }
            Expr::Unary(Unary::IsAssigned, _) => {}
            _ => expr.for_each_operand(&mut |operand| self.annotate(operand)),
        }
    }
}
