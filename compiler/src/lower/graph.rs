//! Builds the blocks of a unit in source order.

use sma_runtime::entry::Entry;
use sma_syntax::source::Span;

use crate::ir::{Action, Block, BlockId, Exit, Expr, Instruction, Line};

/// A run of statements is cut after this many IR nodes, so that regions can be kept small.
const MAX_BLOCK_SIZE: usize = 400;

#[derive(Default)]
pub struct Graph {
    blocks: Vec<Block>,
    /// The blocks that have been started, in that order. The last is being filled.
    order: Vec<BlockId>,
    /// The amount of code in the block being filled.
    filled: usize,
    pub line: Line,
    /// The line at which the debugger last had a chance to stop, since anything could jump here.
    announced: Option<Line>,
    /// The statement being lowered and the block that it starts in, until it does some work.
    idle: Option<(Span, BlockId)>,
    /// The same for each statement that does more than declare, jump or stop.
    working: Vec<(Span, BlockId)>,
    /// Both edges of each constant condition, of which the code keeps one.
    untaken: Vec<(BlockId, BlockId)>,
}

impl Graph {
    pub fn new() -> Graph {
        let mut graph = Graph { line: 1, ..Graph::default() };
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

    /// Notes that a statement starts here.
    pub fn begin(&mut self, span: Span) {
        self.idle = self.order.last().map(|&block| (span, block));
    }

    /// Marks the start of a line's first statement that does anything.
    fn announce(&mut self) {
        let line = self.line;
        if self.idle.is_some() && self.announced.replace(line) != Some(line) {
            let action = Action::Run(Entry::ReachLine, Vec::new());
            self.current().instructions.push(Instruction { action, line });
        }
    }

    pub fn push(&mut self, action: Action) {
        self.announce();
        self.working.extend(self.idle.take());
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
        self.announce();
        let idle = self.idle.take();
        if let Exit::Branch(..) | Exit::Select(..) | Exit::Gosub { .. } = exit {
            self.working.extend(idle);
        }
        if let Exit::Branch(Expr::Number(_), then, otherwise) = exit {
            self.untaken.extend(
                self.order.last().into_iter().flat_map(|&it| [(it, then), (it, otherwise)]),
            );
        }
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
        (self.idle, self.announced) = (None, None);
        self.end(Exit::Jump(next), next);
    }

    /// Ends the current block with an exit that does not come back.
    pub fn leave(&mut self, exit: Exit) {
        let next = self.create();
        self.end(exit, next);
    }

    /// For each block, whether it can be reached, if the edges `also` are counted too.
    fn reached(&mut self, also: &[(BlockId, BlockId)]) -> Vec<bool> {
        let mut reached = vec![false; self.blocks.len()];
        let mut pending = vec![0];
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id], true) {
                pending.extend(self.blocks[id].exit.blocks_mut().into_iter().map(|next| *next));
                let own = also[also.partition_point(|edge| edge.0 < id)..].iter();
                pending.extend(own.take_while(|edge| edge.0 == id).map(|edge| edge.1));
            }
        }
        reached
    }

    /// Each run of statements that no path leads to. What a constant condition turns off is meant.
    pub fn unreachable(&mut self) -> Vec<Vec<Span>> {
        let mut untaken = std::mem::take(&mut self.untaken);
        untaken.sort_unstable();
        let reached = self.reached(&untaken);
        let runs = self.working.chunk_by(|a, b| reached[a.1] == reached[b.1]);
        runs.filter(|run| !reached[run[0].1])
            .map(|run| run.iter().map(|it| it.0).collect())
            .collect()
    }

    /// The blocks that can be reached, renumbered in source order.
    pub fn finish(mut self) -> Vec<Block> {
        self.leave(Exit::Stop);
        let reached = self.reached(&[]);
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
