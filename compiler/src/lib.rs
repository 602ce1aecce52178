//! The SMA/BASIC compiler, and the `sma` command.
//!
//! Source passes through [`sma_syntax`], `lower`, `passes` and `backend` in turn; none of them
//! does any I/O. `source`, `link` and `cache` meet the file system, and `command` joins it all up.

mod analysis;
mod backend;
mod cache;
mod command;
mod dialect;
mod in_process;
mod ir;
mod link;
mod load;
mod lower;
mod passes;
mod proc_check;
mod report;
mod source;

pub use command::main;
