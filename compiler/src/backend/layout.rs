//! Decides where each variable of a unit lives, and how its regions are entered.

use std::collections::HashMap;
use std::ops::Range;

use sma_runtime::abi::Frame;

use crate::ir::{BlockId, Bounds, Exit, Kinds, Storage, Unit, Variable, VariableId};

/// The size of a value, and of every other slot in a frame.
pub const SLOT: i32 = size_of::<sma_runtime::value::Value>() as i32;
/// A ticket names a place to enter a region: the region, above this many bits of position.
pub const TICKET_BITS: u32 = 14;

/// Where a variable lives. Offsets are from the start of the frame.
#[derive(Clone, Copy)]
pub enum Location {
    /// A bare number: in registers, or else at an offset.
    Unboxed {
        decimal: bool,
        offset: Option<i32>,
    },
    Boxed {
        offset: i32,
    },
    /// `owner` holds the memory, and `address` a pointer to it.
    Array {
        owner: i32,
        address: i32,
        narrow: Option<Narrow>,
    },
    /// `owner` holds the memory, and `head` a pointer to its [`sma_runtime::abi::ArrayHead`].
    Resizable {
        owner: i32,
        head: i32,
    },
    Parameter(u32),
    Common(u32),
    /// `address` holds a pointer to the block.
    NamedCommon {
        address: i32,
        position: u32,
    },
}

/// How an array of whole numbers holds an element: less `bias`, in so many bytes.
#[derive(Clone, Copy)]
pub struct Narrow {
    pub bytes: u8,
    pub bias: i64,
}

impl Narrow {
    fn of(array: &Variable) -> Option<Narrow> {
        let Bounds { low, high } = array.bounds.union(Bounds::exactly(0));
        // New memory is zero, which must then stand for no number.
        let may_be_unassigned = array.kinds.contains(Kinds::UNASSIGNED);
        let bias =
            low.checked_sub(may_be_unassigned.into()).filter(|_| array.kinds.reads_whole())?;
        Some(match [1, 2, 4].into_iter().find(|bytes| high.abs_diff(bias) >> (8 * bytes) == 0) {
            Some(bytes) => Narrow { bytes, bias },
            None => Narrow { bytes: 8, bias: if may_be_unassigned { bias } else { 0 } },
        })
    }
}

#[derive(Default)]
pub struct Region {
    pub blocks: Vec<BlockId>,
    /// The blocks that have tickets, in the order of their tickets.
    pub entrances: Vec<BlockId>,
}

pub struct Layout {
    pub locations: Vec<Location>,
    /// For each variable, whether its memory may hold something to release.
    pub counted: Vec<bool>,
    /// The offsets of the frame's values.
    pub values: Range<i32>,
    /// The offsets of those that may need releasing.
    pub counted_values: Vec<i32>,
    /// Where the frame keeps a pointer to each named COMMON.
    pub named_commons: Vec<i32>,
    pub frame_size: i32,
    pub regions: Vec<Region>,
    /// For each block that is entered from another region or by a RETURN.
    pub tickets: HashMap<BlockId, u32>,
    /// For each block, whether it may run with no GOSUB pending, and whether with one.
    pub gosubs: Vec<[bool; 2]>,
}

fn is_unboxed(variable: &Variable) -> bool {
    variable.is_local()
        && !variable.is_array()
        && !variable.kinds.intersects(Kinds::UNASSIGNED | Kinds::OTHER)
}

/// Gives each source variable at most one slot, which its webs share.
struct Slots {
    offsets: HashMap<VariableId, i32>,
    end: i32,
}

impl Slots {
    fn starting_at(start: i32) -> Slots {
        Slots { offsets: HashMap::new(), end: start }
    }

    fn of(&mut self, variable: &Variable) -> i32 {
        *self.offsets.entry(variable.home).or_insert_with(|| {
            self.end += SLOT;
            self.end - SLOT
        })
    }
}

impl Layout {
    pub fn of(unit: &Unit) -> Layout {
        let first_value = size_of::<Frame>() as i32;
        let mut values = Slots::starting_at(first_value);
        // A decimal too wide for a word is boxed as text, so only whole numbers are never counted.
        let mut counted_homes = vec![false; unit.variables.len()];
        let mut counted_values = Vec::new();
        for variable in unit.variables.iter().filter(|variable| !is_unboxed(variable)) {
            counted_homes[variable.home] |= !variable.kinds.reads_whole();
            if variable.is_local() {
                let offset = values.of(variable);
                counted_values.extend(
                    (variable.is_array() || counted_homes[variable.home]).then_some(offset),
                );
            }
        }
        counted_values.sort_unstable();
        counted_values.dedup();

        let named_commons: Vec<i32> =
            (values.end..).step_by(SLOT as usize).take(unit.info.named_commons.len()).collect();
        let mut bare = Slots::starting_at(values.end + SLOT * named_commons.len() as i32);
        let locate = |variable: &Variable| match variable.storage {
            Storage::Parameter(position) => Location::Parameter(position),
            Storage::Common(position) => Location::Common(position),
            Storage::NamedCommon(block, position) => {
                Location::NamedCommon { address: named_commons[block as usize], position }
            }
            Storage::Local if variable.sized_at_run_time => {
                Location::Resizable { owner: values.of(variable), head: bare.of(variable) }
            }
            Storage::Local if variable.is_array() => Location::Array {
                owner: values.of(variable),
                address: bare.of(variable),
                narrow: Narrow::of(variable),
            },
            Storage::Local if is_unboxed(variable) => Location::Unboxed {
                decimal: !variable.kinds.reads_whole(),
                offset: (variable.crosses_regions && !variable.kinds.is_empty())
                    .then(|| bare.of(variable)),
            },
            Storage::Local => Location::Boxed { offset: values.of(variable) },
        };
        let locations = unit.variables.iter().map(locate).collect();
        let (regions, tickets) = regions(unit);
        Layout {
            locations,
            counted: unit.variables.iter().map(|variable| counted_homes[variable.home]).collect(),
            values: first_value..values.end,
            counted_values,
            named_commons,
            frame_size: bare.end,
            regions,
            tickets,
            gosubs: pending_gosubs(unit),
        }
    }
}

fn pending_gosubs(unit: &Unit) -> Vec<[bool; 2]> {
    let mut reached = vec![[false; 2]; unit.blocks.len()];
    let mut pending = vec![(0, false)];
    while let Some((id, is_within)) = pending.pop() {
        if std::mem::replace(&mut reached[id][usize::from(is_within)], true) {
            continue;
        }
        match &unit.blocks[id].exit {
            Exit::Gosub { target, resume } => {
                pending.extend([(*target, true), (*resume, is_within)])
            }
            Exit::ReturnTo(target) => pending.extend([(*target, false), (*target, true)]),
            Exit::Return(_) => {}
            exit => pending.extend(exit.successors().map(|next| (next, is_within))),
        }
    }
    reached
}

fn regions(unit: &Unit) -> (Vec<Region>, HashMap<BlockId, u32>) {
    let mut regions: Vec<Region> = Vec::new();
    let mut entered = vec![0];
    for (id, block) in unit.blocks.iter().enumerate() {
        regions.resize_with(regions.len().max(block.region + 1), Region::default);
        regions[block.region].blocks.push(id);
        entered.extend(
            block.exit.successors().filter(|&next| unit.blocks[next].region != block.region),
        );
        if let Exit::Gosub { resume, .. } = block.exit {
            entered.push(resume);
        }
    }
    let mut tickets = HashMap::new();
    for id in entered {
        tickets.entry(id).or_insert_with(|| {
            let region = unit.blocks[id].region;
            let entrances = &mut regions[region].entrances;
            entrances.push(id);
            (region << TICKET_BITS | (entrances.len() - 1)) as u32
        });
    }
    (regions, tickets)
}
