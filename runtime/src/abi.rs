//! The layouts that compiled code and the runtime share.
//!
//! A compiled program or subroutine is a *unit*. An object file exports one [`Image`] that lists
//! its units, and imports nothing: the loader fills each unit's [`Cells`] with what it needs.

use std::fmt;
use std::sync::atomic::AtomicBool;

use serde::{Deserialize, Serialize};

use crate::entry::Entry;
use crate::number::{Precision, Units};
use crate::value::Value;

/// The symbol under which an object file exports its [`Image`].
pub const IMAGE_SYMBOL: &str = "sma_image";
/// Identifies the interface between compiled code and this runtime. It is a hash of the source
/// that defines that interface, so it cannot be forgotten when the interface changes.
pub const INTERFACE: u64 = {
    let sources = concat!(
        include_str!("abi.rs"),
        include_str!("entry.rs"),
        include_str!("entry/extensions.rs"),
        include_str!("entry/marshal.rs"),
        include_str!("value.rs")
    );
    let (mut hash, mut rest) = (0xcbf2_9ce4_8422_2325, sources.as_bytes());
    while let [byte, after @ ..] = rest {
        hash = u64::wrapping_mul(hash ^ *byte as u64, 0x100_0000_01b3);
        rest = after;
    }
    hash
};
/// How deep CALLs may nest.
pub const MAX_CALL_DEPTH: u32 = 100_000;
/// How many GOSUBs one unit may have waiting for a RETURN.
pub const MAX_GOSUB_DEPTH: u32 = 1_000_000;
/// A unit that calls no other need not check for room, if its frame is no larger than this.
pub const LEAF_FRAME_BYTES: usize = 4096;
/// How many elements all the arrays in use may hold together.
pub const MAX_ARRAY_ELEMENTS: u32 = 100_000_000;

/// Where the machine keeps the PRECISION in force, as one byte.
pub const PRECISION_OFFSET: usize = size_of::<Registers>();

/// The units of one object file. The first is the main program.
#[repr(C)]
pub struct Image {
    /// The units.
    pub units: *const UnitImage,
    /// How many there are.
    pub count: usize,
}

/// A unit's code: it takes its caller's frame and a pointer to each argument, which for an array
/// is to an [`ArrayHead`].
pub type Code = unsafe extern "C-unwind" fn(*mut Frame, *const *mut Value);

/// One unit of an [`Image`].
#[repr(C)]
pub struct UnitImage {
    /// Its entry point.
    pub code: Code,
    /// Its zeroed, writable data.
    pub cells: *mut Cells,
    /// Its [`UnitInfo`], encoded.
    pub info: *const u8,
    /// The length of that encoding.
    pub info_length: usize,
}

/// The start of a unit's data. Its constants follow.
#[repr(C)]
pub struct Cells {
    /// The machine that loaded the unit, which starts with its [`Registers`].
    pub machine: *mut Registers,
    /// The unit's decoded description.
    pub info: *const UnitInfo,
    /// The address of each entry point.
    pub entries: [usize; Entry::ALL.len()],
}

/// The part of the machine that compiled code reads.
#[derive(Default)]
#[repr(C)]
pub struct Registers {
    /// The frame of the running unit.
    pub frame: *mut Frame,
    /// No frame may end past this address. Beyond it is room for one unit's GOSUBs, and for a
    /// [leaf](LEAF_FRAME_BYTES) with its own.
    pub frame_limit: usize,
    /// No unit may start with the native stack pointer below this address.
    pub native_limit: usize,
    /// The first variable of COMMON.
    pub common: *mut Value,
    /// Set by the break key.
    pub break_flag: *const AtomicBool,
}

/// The head of one activation of a unit. After it come [`UnitInfo::values`] values, then unboxed
/// variables, then a [`PendingGosub`] for each GOSUB that has not returned.
#[repr(C)]
pub struct Frame {
    /// The frame of the unit that called this one.
    pub caller: *mut Frame,
    /// Describes this unit; null in the frame below the main program.
    pub info: *const UnitInfo,
    /// A pointer to each argument, if the unit has several regions or is for the debugger.
    pub arguments: *const *mut Value,
    /// Just past the last pending GOSUB, where a callee's frame goes.
    pub top: *mut PendingGosub,
    /// The [line](UnitInfo::describe_line) of the latest call out of the unit.
    pub line: u32,
    /// How many frames lie below this one; not set in a [leaf](LEAF_FRAME_BYTES).
    pub depth: u32,
    /// COL1(), plus 1; zero before any FIELD.
    pub before_field: u32,
    /// COL2().
    pub after_field: u32,
}

/// A GOSUB that has not returned.
#[repr(C)]
pub struct PendingGosub {
    /// Where to carry on; only the unit's own code knows what it means.
    pub resume: u32,
    /// The line of the GOSUB.
    pub line: u32,
}

/// Describes an array that is passed to another unit, or sized at run time.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ArrayHead {
    /// Element 1.
    pub first: *mut Value,
    /// How many elements there are from there on.
    pub count: i64,
    /// The first dimension.
    pub rows: i64,
    /// The second dimension, or 1.
    pub columns: i64,
    /// 1 if an element 0 lies before the first, else 0.
    pub has_element_zero: i64,
}

/// A number in two registers: `high` * 2^64 + `low`, both signed, so `high` is usually zero.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Decimal {
    /// The whole count of units, when it fits.
    pub low: i64,
    /// What is left over.
    pub high: i64,
}

impl From<Units> for Decimal {
    #[inline]
    fn from(units: Units) -> Decimal {
        let low = units as i64;
        Decimal { low, high: ((units - Units::from(low)) >> 64) as i64 }
    }
}

impl From<Decimal> for Units {
    #[inline]
    fn from(decimal: Decimal) -> Units {
        (Units::from(decimal.high) << 64) + Units::from(decimal.low)
    }
}

/// What a parameter or argument is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// One value.
    Scalar,
    /// `MAT name`, with this many elements.
    Array(u32),
    /// `MAT name`, sized at run time.
    AnyArray,
}

impl Shape {
    /// Whether a parameter of this shape can take `argument`.
    pub fn accepts(self, argument: Shape) -> bool {
        match (self, argument) {
            (Shape::AnyArray, Shape::Array(_)) | (Shape::Array(_), Shape::AnyArray) => true,
            _ => self == argument,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Scalar => out.write_str("a single value"),
            Shape::Array(count) => write!(out, "an array of {count} element(s)"),
            Shape::AnyArray => out.write_str("an array"),
        }
    }
}

/// Where a variable, or the first element of an array, lives. Offsets are from the frame's start.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Home {
    /// At this offset.
    Frame(i32),
    /// So many values past the pointer at this offset.
    Through(i32, u32),
    /// Where the [`ArrayHead`] that this offset points to says.
    Resizable(i32),
    /// In the argument at this position.
    Parameter(u32),
    /// At this position of COMMON.
    Common(u32),
}

/// A variable, as the debugger knows it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Symbol {
    /// Its name.
    pub name: String,
    /// The names equated to it, or to the element with those subscripts.
    pub aliases: Vec<(String, Vec<i64>)>,
    /// Its dimensions; none for a single value.
    pub sizes: Vec<u32>,
    /// Whether an [`ArrayHead`] has the true sizes.
    pub is_sized_at_run_time: bool,
    /// Whether an element 0 lies before the first.
    pub has_element_zero: bool,
    /// Where it lives.
    pub home: Home,
}

/// What a unit that was built for the debugger adds to its description.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct DebugInfo {
    /// Whether it starts in the debugger, and does not wait for DEBUG or the break key.
    pub is_requested: bool,
    /// Its variables.
    pub symbols: Vec<Symbol>,
    /// Its source, as [`UnitInfo::item_and_line`] counts it.
    pub lines: Vec<Vec<u8>>,
}

/// What the runtime needs to know about a unit.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct UnitInfo {
    /// The id of its source item.
    pub name: String,
    /// The name in its SUBROUTINE statement, by which it can also be called.
    pub declared_name: Option<String>,
    /// Its parameters, if it is a subroutine.
    pub parameters: Option<Vec<Shape>>,
    /// Whether text that is not a number is a true condition.
    pub text_is_true: bool,
    /// Its PRECISION.
    pub precision: Precision,
    /// Whether it keeps that PRECISION whatever its caller's, where SMA:101 4.4 wants them equal.
    pub has_own_precision: bool,
    /// Whether it is a further routine of the item that holds the unit before it.
    pub is_inner: bool,
    /// How many variables it declares in COMMON.
    pub common: u32,
    /// Its named COMMON blocks, and how many variables it declares in each.
    pub named_commons: Vec<(String, u32)>,
    /// How many values follow the head of its frame.
    pub values: u32,
    /// The size of its frame in bytes, without pending GOSUBs.
    pub frame_size: u32,
    /// The strings that the loader puts after its [`Cells`].
    pub constants: Vec<Vec<u8>>,
    /// The arguments of each of its CALLs.
    pub calls: Vec<Vec<Shape>>,
    /// Each included item, after the number of lines that come before it.
    pub includes: Vec<(u32, String)>,
    /// Present if it was built for the debugger.
    pub debug: Option<DebugInfo>,
}

impl UnitInfo {
    /// The form stored in an object file.
    pub fn encode(&self) -> Vec<u8> {
        postcard::to_allocvec(self).expect("plain data always encodes")
    }

    /// Lines count on from the program's own through each included item in turn. This gives the
    /// item, where the program is 0, and the line within it.
    pub fn item_and_line(&self, line: u32) -> (usize, u32) {
        let item = self.includes.partition_point(|(before, _)| *before < line);
        (item, line - item.checked_sub(1).map_or(0, |at| self.includes[at].0))
    }

    /// The id of an item, counted in the same way.
    pub fn item_id(&self, item: usize) -> &str {
        item.checked_sub(1).map_or(&self.name, |at| &self.includes[at].1)
    }

    /// Names a place.
    pub fn describe_line(&self, line: u32) -> String {
        match self.item_and_line(line) {
            (0, line) => format!("{} line {line}", self.name),
            (item, line) => format!("{} line {line} of {}", self.name, self.item_id(item)),
        }
    }
}
