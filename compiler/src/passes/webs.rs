//! Splits each local variable into its independent lives, or *webs*.
//!
//! Old programs use one name for many things: X is a reply here and a counter there. A web is a
//! set of assignments and the reads they reach. Each becomes a variable of its own, with its own
//! kinds, and can stay in a register unless it is live where control changes region.

use fixedbitset::FixedBitSet;
use petgraph::unionfind::UnionFind;

use super::assigned::Assigned;
use crate::ir::{Access, BlockId, Kinds, Unit, Variable};

/// A variable live along more edges than this is left whole, which bounds the time taken.
const MAX_LIVE_EDGES: usize = 8192;

/// One appearance of a variable.
struct Mention {
    block: BlockId,
    /// Whether it starts a new life.
    defines: bool,
    /// What this mention alone shows that the variable may hold.
    kinds: Kinds,
}

/// Afterwards each local variable's kinds are those it gets other than by assignment.
pub fn split(unit: &mut Unit, assigned: &Assigned) {
    let mentions = mentions(unit, assigned);
    let mut finder = WebFinder::new(unit);
    let mut renamings = Vec::with_capacity(mentions.len());
    for (id, mentions) in mentions.iter().enumerate() {
        let whole = &mut unit.variables[id];
        let mut names = vec![id; mentions.len()];
        if whole.is_local() {
            // MAT fills neither element 0 nor what a later DIM adds.
            whole.kinds = match whole.sized_at_run_time || whole.has_element_zero {
                true => Kinds::UNASSIGNED,
                false => Kinds::empty(),
            };
            let whole = whole.clone();
            if !whole.is_array()
                && let Some(webs) = finder.find(mentions)
            {
                let first = unit.variables.len();
                names = webs.of_mention.iter().map(|web| first + web).collect();
                let part = |&crosses_regions| Variable { crosses_regions, ..whole.clone() };
                unit.variables.extend(webs.crosses_regions.iter().map(part));
            }
            for (mention, &name) in mentions.iter().zip(&names) {
                unit.variables[name].kinds |= mention.kinds;
            }
        }
        renamings.push(names.into_iter());
    }
    for block in &mut unit.blocks {
        block.visit(&mut |variable, _| {
            *variable = renamings[*variable].next().expect("both walks meet the same mentions");
        });
    }
}

/// For each variable, its mentions in order.
fn mentions(unit: &mut Unit, assigned: &Assigned) -> Vec<Vec<Mention>> {
    let mut mentions: Vec<Vec<Mention>> = unit.variables.iter().map(|_| Vec::new()).collect();
    let mut last_written_in = vec![None; unit.variables.len()];
    for (id, block) in unit.blocks.iter_mut().enumerate() {
        block.visit(&mut |&mut variable, access| {
            let mut kinds = match access {
                Access::Share | Access::Carry => Kinds::ANY,
                Access::Read | Access::Write | Access::WriteElement => Kinds::empty(),
            };
            match access {
                Access::Write => last_written_in[variable] = Some(id),
                Access::Read | Access::Share => {
                    let has_value =
                        last_written_in[variable] == Some(id) || assigned.at_start(id, variable);
                    kinds.set(Kinds::UNASSIGNED, !has_value);
                }
                Access::WriteElement | Access::Carry => {}
            }
            let defines = matches!(access, Access::Write | Access::Carry);
            mentions[variable].push(Mention { block: id, defines, kinds });
        });
    }
    mentions
}

struct Webs {
    of_mention: Vec<usize>,
    /// For each web.
    crosses_regions: Vec<bool>,
}

/// Works on one variable at a time. A *node* is a definition, or a value live into a block.
struct WebFinder {
    predecessors: Vec<Vec<BlockId>>,
    regions: Vec<usize>,
    live_in: Vec<Option<usize>>,
    last_definition: Vec<Option<usize>>,
    /// The blocks that have a `live_in`, in the order found.
    live_blocks: Vec<BlockId>,
    nodes: UnionFind<usize>,
}

impl WebFinder {
    fn new(unit: &Unit) -> WebFinder {
        WebFinder {
            predecessors: unit.predecessors(),
            regions: unit.blocks.iter().map(|block| block.region).collect(),
            live_in: vec![None; unit.blocks.len()],
            last_definition: vec![None; unit.blocks.len()],
            live_blocks: Vec::new(),
            nodes: UnionFind::new_empty(),
        }
    }

    fn find(&mut self, mentions: &[Mention]) -> Option<Webs> {
        self.nodes = UnionFind::new_empty();
        let mut node_of_mention = Vec::with_capacity(mentions.len());
        for mention in mentions {
            if mention.defines {
                self.last_definition[mention.block] = Some(self.nodes.new_set());
            }
            node_of_mention.push(self.latest_node(mention.block));
        }
        let crossing_nodes = self.follow_back();
        mentions.iter().for_each(|mention| self.last_definition[mention.block] = None);
        self.live_blocks.drain(..).for_each(|block| self.live_in[block] = None);

        let mut crossing_roots = FixedBitSet::with_capacity(self.nodes.len());
        crossing_roots.extend(crossing_nodes?.into_iter().map(|node| self.nodes.find_mut(node)));
        let mut web_of_root = vec![None; self.nodes.len()];
        let mut webs = Webs { of_mention: Vec::new(), crosses_regions: Vec::new() };
        for node in node_of_mention {
            let root = self.nodes.find_mut(node);
            webs.of_mention.push(*web_of_root[root].get_or_insert_with(|| {
                webs.crosses_regions.push(crossing_roots[root]);
                webs.crosses_regions.len() - 1
            }));
        }
        Some(webs)
    }

    /// The latest definition seen in `block`, or else the value that enters it.
    fn latest_node(&mut self, block: BlockId) -> usize {
        self.last_definition[block].unwrap_or_else(|| {
            *self.live_in[block].get_or_insert_with(|| {
                self.live_blocks.push(block);
                self.nodes.new_set()
            })
        })
    }

    /// Joins each live value to what reaches it, and returns the nodes entered from another region.
    fn follow_back(&mut self) -> Option<Vec<usize>> {
        let mut crossing = Vec::new();
        let (mut position, mut edges_left) = (0, MAX_LIVE_EDGES);
        while let Some(&block) = self.live_blocks.get(position) {
            position += 1;
            edges_left = edges_left.checked_sub(self.predecessors[block].len())?;
            let entering = self.live_in[block]?;
            for index in 0..self.predecessors[block].len() {
                let earlier = self.predecessors[block][index];
                let leaving = self.latest_node(earlier);
                self.nodes.union(entering, leaving);
                if self.regions[earlier] != self.regions[block] {
                    crossing.push(entering);
                }
            }
        }
        Some(crossing)
    }
}
