//! The SMA/BASIC compiler, and the `sma` command.
//!
//! Source passes through [`sma_syntax`], `lower`, `passes` and `backend` in turn; none of them
//! does any I/O. `project`, `link` and `cache` meet the file system, `check` and `site_build` take
//! whole applications with the help of `survey`, `lsp` serves editors, and `command` joins it all up.

mod analysis;
mod backend;
mod cache;
mod check;
mod command;
mod dialect;
mod in_process;
mod ir;
mod link;
mod load;
mod lower;
mod lsp;
mod passes;
mod proc_check;
mod project;
mod report;
mod site_build;
mod source;
mod survey;
mod threads;

pub use check::rehearsal::rehearse;
pub use command::main;
pub use lower::{AtName, Function, at_names, functions};
