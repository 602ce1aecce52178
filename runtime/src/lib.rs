//! What compiled SMA/BASIC programs call: values, numbers, dynamic arrays, conversions and the
//! terminal.
//!
//! This crate knows nothing of the compiler or of the system built on top of it. The compiler
//! reads [`abi`] for layouts and [`entry`] for the functions it may call; the system plugs in
//! through [`machine::System`].

pub mod abi;
mod builtins;
pub mod compare;
pub mod conversion;
pub mod dynarray;
pub mod ebcdic;
pub mod entry;
pub mod fault;
pub mod flavor;
pub mod format;
pub mod machine;
pub mod memory;
pub mod number;
pub mod pattern;
mod scan;
pub mod session;
pub mod site;
pub mod spooler;
pub mod storage;
pub mod strings;
pub mod tape;
pub mod terminal;
pub mod value;
