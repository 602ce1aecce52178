//! Links each RETURN to the GOSUBs that it may end.
//!
//! A *routine* is a connected set of blocks that can reach a RETURN without passing another.
//! Each routine gets one block through which its RETURNs resume its callers, so the number of
//! edges is linear, and what one routine does never mixes with the callers of another.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use crate::ir::{Block, BlockId, Exit, Unit};

pub fn connect(unit: &mut Unit) {
    let routine_of = routines(&unit.blocks);
    let mut callers: BTreeMap<usize, Vec<BlockId>> = BTreeMap::new();
    for block in &unit.blocks {
        if let Exit::Gosub { target, resume } = block.exit
            && let Some(routine) = routine_of[target]
        {
            callers.entry(routine).or_default().push(resume);
        }
    }
    let mut resumers = BTreeMap::new();
    for (id, routine) in routine_of.into_iter().enumerate() {
        let Some(routine) = routine.filter(|_| matches!(unit.blocks[id].exit, Exit::Return(_)))
        else {
            continue;
        };
        if let Some(sites) = callers.remove(&routine) {
            resumers.insert(routine, unit.blocks.len());
            let exit_line = unit.blocks[id].exit_line;
            unit.blocks.push(Block::new(Exit::Resume(sites), exit_line));
        }
        unit.blocks[id].exit = Exit::Return(resumers.get(&routine).copied());
    }
}

/// For each block, its routine, if it is in one.
fn routines(blocks: &[Block]) -> Vec<Option<usize>> {
    let mut before = vec![Vec::new(); blocks.len()];
    let mut pending = Vec::new();
    for (id, block) in blocks.iter().enumerate() {
        match &block.exit {
            Exit::Return(_) => pending.push(id),
            Exit::Gosub { resume, .. } => before[*resume].push(id),
            Exit::ReturnTo(_) => {}
            exit => exit.successors().for_each(|next| before[next].push(id)),
        }
    }
    let mut returns = vec![false; blocks.len()];
    let mut groups = UnionFind::new(blocks.len());
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut returns[id], true) {
            for &earlier in &before[id] {
                groups.union(id, earlier);
                pending.push(earlier);
            }
        }
    }
    // RETURN TO carries on in the routine of whoever called, so a RETURN after it may end any GOSUB.
    if blocks.iter().any(|block| matches!(block.exit, Exit::ReturnTo(target) if returns[target])) {
        return vec![Some(0); blocks.len()];
    }
    (0..blocks.len()).map(|id| returns[id].then(|| groups.find_mut(id))).collect()
}
