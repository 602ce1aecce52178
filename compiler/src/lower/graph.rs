//! Builds the blocks of a unit in source order.

use crate::ir::{Action, Block, BlockId, Exit, Expr, Instruction, Line};

/// A run of statements is cut after this many IR nodes, so that regions can be kept small.
const MAX_BLOCK_SIZE: usize = 400;

pub struct Graph {
    blocks: Vec<Block>,
    /// The blocks that have been started, in that order. The last is being filled.
    order: Vec<BlockId>,
    /// The amount of code in the block being filled.
    filled: usize,
    pub line: Line,
}

impl Graph {
    pub fn new() -> Graph {
        let mut graph = Graph { blocks: Vec::new(), order: Vec::new(), filled: 0, line: 1 };
        let entry = graph.create();
        graph.order.push(entry);
        graph
    }

    /// A block that can be jumped to now and started later.
    pub fn create(&mut self) -> BlockId {
        self.blocks.push(Block::new(Exit::Stop, self.line));
        self.blocks.len() - 1
    }

    fn current(&mut self) -> &mut Block {
        &mut self.blocks[self.order[self.order.len() - 1]]
    }

    /// Whether no code has been made yet.
    pub fn is_empty(&self) -> bool {
        self.order.len() == 1 && self.blocks[0].instructions.is_empty()
    }

    pub fn push(&mut self, action: Action) {
        if self.filled >= MAX_BLOCK_SIZE {
            let next = self.create();
            self.fall_into(next);
        }
        self.filled += action.size();
        let line = self.line;
        self.current().instructions.push(Instruction { action, line });
    }

    /// Ends the current block with `exit`, and starts `next`.
    pub fn end(&mut self, exit: Exit, next: BlockId) {
        // Without the edge that `CASE 1` never takes, more variables are certain to be assigned.
        let exit = match exit {
            Exit::Branch(Expr::Number(0), _, target) | Exit::Branch(Expr::Number(_), target, _) => {
                Exit::Jump(target)
            }
            other => other,
        };
        let line = self.line;
        let current = self.current();
        (current.exit, current.exit_line) = (exit, line);
        self.order.push(next);
        self.filled = 0;
    }

    pub fn fall_into(&mut self, next: BlockId) {
        self.end(Exit::Jump(next), next);
    }

    /// Ends the current block with an exit that does not come back.
    pub fn leave(&mut self, exit: Exit) {
        let next = self.create();
        self.end(exit, next);
    }

    /// The blocks that can be reached, renumbered in source order.
    pub fn finish(mut self) -> Vec<Block> {
        self.leave(Exit::Stop);
        let mut reached = vec![false; self.blocks.len()];
        let mut pending = vec![0];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend(self.blocks[id].exit.blocks_mut().into_iter().map(|next| *next));
            }
        }
        self.order.retain(|&id| reached[id]);
        let mut renumbered = vec![0; self.blocks.len()];
        for (position, &id) in self.order.iter().enumerate() {
            renumbered[id] = position;
        }
        let mut blocks: Vec<Option<Block>> = self.blocks.into_iter().map(Some).collect();
        let mut kept: Vec<Block> = self.order.iter().filter_map(|&id| blocks[id].take()).collect();
        for target in kept.iter_mut().flat_map(|block| block.exit.blocks_mut()) {
            *target = renumbered[*target];
        }
        kept
    }
}
