//! The intermediate form: a graph of blocks whose instructions hold expression trees.
//!
//! Invariants: block 0 is the entry and nothing jumps to it; blocks are in source order, bar the
//! copies of an unrolled loop, so every loop has an edge to an earlier block; and no expression but a [`Expr::Function`] changes a
//! variable.

mod bounds;
mod display;
mod kinds;
mod visit;

use std::path::PathBuf;

pub use bounds::Bounds;
pub use kinds::Kinds;
use sma_runtime::abi::{Shape, UnitInfo};
use sma_runtime::entry::Entry;
use sma_runtime::number::Units;
use sma_syntax::source::SourceMap;
pub use visit::Access;

/// A position in [`Unit::blocks`].
pub type BlockId = usize;
/// A position in [`Unit::variables`].
pub type VariableId = usize;
/// A line, as [`UnitInfo::describe_line`] counts them.
pub type Line = u32;

/// An item that is ready for the back end.
pub struct Item {
    pub unit: Unit,
    pub sources: SourceMap,
    /// What the paths of its sources start from, if debuggers are to be told.
    pub directory: Option<PathBuf>,
}

/// One program or subroutine.
#[derive(Debug)]
pub struct Unit {
    /// Its name, parameters and so on. The back end adds what depends on the code it makes.
    pub info: UnitInfo,
    pub variables: Vec<Variable>,
    pub blocks: Vec<Block>,
    /// The further routines of its item.
    pub inner: Vec<Unit>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub storage: Storage,
    /// Its dimensions; none for a single value.
    pub sizes: Vec<u32>,
    /// Whether a DIM or the caller gives it its size; `sizes` then only counts the dimensions.
    pub sized_at_run_time: bool,
    pub has_element_zero: bool,
    /// The names equated to it, or to the element with those subscripts.
    pub aliases: Vec<(String, Vec<i64>)>,
    /// What it, or each of its elements, may hold.
    pub kinds: Kinds,
    /// What it may be read as, if that is always a whole number.
    pub bounds: Bounds,
    /// The source variable that it is a part of. Parts are never live together, so share memory.
    pub home: VariableId,
    /// Whether its value has to outlast a jump from one region to another.
    pub crosses_regions: bool,
}

impl Variable {
    /// A local that holds a single value, of which nothing is known yet.
    pub fn new(name: String, id: VariableId) -> Variable {
        Variable {
            name,
            storage: Storage::Local,
            sizes: Vec::new(),
            sized_at_run_time: false,
            has_element_zero: false,
            aliases: Vec::new(),
            kinds: Kinds::all(),
            bounds: Bounds::ANY,
            home: id,
            crosses_regions: true,
        }
    }

    pub fn is_array(&self) -> bool {
        !self.sizes.is_empty()
    }

    /// Whether nothing outside this unit's own code can change it.
    pub fn is_local(&self) -> bool {
        self.storage == Storage::Local
    }

    pub fn element_count(&self) -> u32 {
        self.sizes.iter().product()
    }

    pub fn shape(&self) -> Shape {
        match self.is_array() {
            true if self.sized_at_run_time => Shape::AnyArray,
            true => Shape::Array(self.element_count()),
            false => Shape::Scalar,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Local,
    /// The position of the parameter.
    Parameter(u32),
    /// The position of its first value in COMMON.
    Common(u32),
    /// The position of its block in [`UnitInfo::named_commons`], and of its first value there.
    NamedCommon(u32, u32),
}

#[derive(Clone, Debug)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    pub exit_line: Line,
    /// The native function that holds it.
    pub region: usize,
    /// Whether the loop that it closes need not poll the break key.
    pub ends_brief_loop: bool,
}

impl Block {
    pub fn new(exit: Exit, exit_line: Line) -> Block {
        Block { instructions: Vec::new(), exit, exit_line, region: 0, ends_brief_loop: false }
    }
}

#[derive(Clone, Debug)]
pub struct Instruction {
    pub action: Action,
    pub line: Line,
}

#[derive(Clone, Debug)]
pub enum Action {
    Assign(Place, Expr),
    /// Calls an entry point whose last parameter is the variable to change.
    Edit(Entry, Vec<Expr>, Place),
    /// Calls an entry point for its effect.
    Run(Entry, Vec<Expr>),
    /// `MAT array = value`.
    Fill(VariableId, Expr),
    /// DIM, of a local array that is sized at run time: its rows and its columns.
    Resize(VariableId, [Expr; 2]),
    /// Puts a local variable in memory, assigned or not, for a CALL to point at.
    Pin {
        to: VariableId,
        from: VariableId,
    },
    /// An argument that is a [`Expr::Read`] or an [`Expr::Array`] is passed by reference.
    Call {
        name: Expr,
        arguments: Vec<Expr>,
    },
}

#[derive(Clone, Debug)]
pub enum Exit {
    Jump(BlockId),
    Branch(Expr, BlockId, BlockId),
    /// Goes to the target that the index names, counting from 1, or else to the last block.
    Select(Expr, Vec<BlockId>, BlockId),
    /// Nothing but a [`Exit::Resume`] leads to `resume`.
    Gosub {
        target: BlockId,
        resume: BlockId,
    },
    /// If a GOSUB is pending, goes to the block that resumes it; otherwise leaves the unit.
    Return(Option<BlockId>),
    /// Takes the latest pending GOSUB, which resumes at one of these blocks.
    Resume(Vec<BlockId>),
    ReturnTo(BlockId),
    /// Leaves the unit, whatever GOSUBs are pending.
    Leave,
    Stop,
}

/// A variable, or an element of an array.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub variable: VariableId,
    pub subscripts: Vec<Expr>,
}

/// The [`Expr::Size`] that is 1 for an array with an element 0, and otherwise 0.
pub const ZERO_ELEMENTS: usize = 2;

impl From<VariableId> for Place {
    fn from(variable: VariableId) -> Place {
        Place { variable, subscripts: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(Units),
    Text(Vec<u8>),
    Read(Place),
    /// A whole array, which whoever takes it may change.
    Array(VariableId),
    /// The rows (0) or the columns (1) of an array, or its [`ZERO_ELEMENTS`].
    Size(VariableId, usize),
    Unary(Unary, Box<Expr>),
    Binary(Binary, Box<Expr>, Box<Expr>),
    Call(Entry, Vec<Expr>),
    /// A copy of the last expression, changed as by [`Action::Edit`].
    Edited(Entry, Vec<Expr>, Box<Expr>),
    /// A condition, what it gives if true, and what if false. Only one of those is evaluated.
    Choose(Box<[Expr; 3]>),
    /// As [`Action::Call`], with an extra first argument in which the callee leaves the result.
    Function(Box<Expr>, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    ToNumber,
    Truncate,
    Absolute,
    Not,
    /// Whether the [`Expr::Read`] within has a value. It gives no warning.
    IsAssigned,
    /// The value as it is now, apart from any variable.
    Copy,
    /// The whole number itself, which is known to lie within these bounds.
    Within(Bounds),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Arithmetic(Arithmetic),
    Compare(Relation),
    And,
    Or,
    /// The total of a run of a narrow array: its first element, and how many there are.
    SumOfRun,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Expr {
    /// This expression, without whatever leaves a whole number as it is.
    pub fn plain(&self) -> &Expr {
        match self {
            Expr::Unary(Unary::ToNumber | Unary::Within(_), inner) => inner.plain(),
            plain => plain,
        }
    }

    /// Whether evaluating it twice may differ from evaluating it once.
    pub fn has_effects(&self) -> bool {
        self.any(&mut |part| match part {
            Expr::Call(entry, _) => entry.has_effects(),
            other => matches!(other, Expr::Function(..)),
        })
    }

    pub fn read(variable: VariableId) -> Expr {
        Expr::Read(variable.into())
    }

    pub fn text(text: impl AsRef<[u8]>) -> Expr {
        Expr::Text(text.as_ref().to_vec())
    }

    pub fn unary(operator: Unary, operand: Expr) -> Expr {
        match (operator, operand) {
            (Unary::ToNumber, number @ Expr::Number(_)) => number,
            (_, operand) => Expr::Unary(operator, Box::new(operand)),
        }
    }

    pub fn binary(operator: Binary, left: Expr, right: Expr) -> Expr {
        Expr::Binary(operator, Box::new(left), Box::new(right))
    }

    pub fn compare(relation: Relation, left: Expr, right: Expr) -> Expr {
        Expr::binary(Binary::Compare(relation), left, right)
    }
}
