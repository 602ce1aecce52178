//! Cuts a large unit into regions, each of which becomes one native function.
//!
//! Register allocation takes more than linear time, so bounding its input keeps the whole compiler
//! linear. A region is a run of blocks in source order, cut where the fewest loops are broken.

use crate::ir::{Block, Exit, Unit};

/// The most code in a region, in IR nodes: about 400 lines.
const REGION_SIZE: usize = 2400;

pub fn partition(unit: &mut Unit) {
    let count =
        unit.blocks.iter().take_while(|block| !matches!(block.exit, Exit::Resume(_))).count();
    let sizes: Vec<usize> = unit.blocks[..count].iter().map(Block::size).collect();
    let costs = cut_costs(&unit.blocks[..count]);
    let (mut start, mut region) = (0, 0);
    while start < count {
        let end = region_end(start, &sizes, &costs);
        unit.blocks[start..end].iter_mut().for_each(|block| block.region = region);
        (start, region) = (end, region + 1);
    }
    for id in 0..count {
        if let Exit::Return(Some(resumer)) = unit.blocks[id].exit {
            unit.blocks[resumer].region = unit.blocks[id].region;
        }
    }
}

/// For each block, how bad it is to start a region there: the jumps broken, loops weighing most.
fn cut_costs(blocks: &[Block]) -> Vec<i64> {
    const LOOP_COST: i64 = 16;
    let mut changes = vec![0; blocks.len() + 1];
    for (id, block) in blocks.iter().enumerate() {
        let targets = match &block.exit {
            Exit::Gosub { resume, .. } => vec![*resume],
            Exit::Return(_) => Vec::new(),
            exit => exit.successors().collect(),
        };
        for target in targets {
            let cost = if target <= id { LOOP_COST } else { 1 };
            changes[target.min(id) + 1] += cost;
            changes[target.max(id) + 1] -= cost;
        }
    }
    let running = changes.iter().scan(0, |cost, change| {
        *cost += change;
        Some(*cost)
    });
    running.collect()
}

fn region_end(start: usize, sizes: &[usize], costs: &[i64]) -> usize {
    let mut filled = 0;
    let mut best: Option<usize> = None;
    for end in start + 1..sizes.len() {
        filled += sizes[end - 1];
        if filled >= REGION_SIZE / 3 && best.is_none_or(|best| costs[end] <= costs[best]) {
            best = Some(end);
        }
        if filled >= REGION_SIZE {
            return best.unwrap_or(end);
        }
    }
    sizes.len()
}
