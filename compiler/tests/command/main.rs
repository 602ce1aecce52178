//! The `sma` command as a user meets it.

mod build;
mod cache;
mod check;
mod conform;
mod debugger;
mod diagnostics;
mod gdb;
mod limits;
mod lsp;
mod manual;
mod orders;
mod packages;
mod readme;
mod reference;
mod scale;
mod site_build;
mod support;
mod tree;
mod warnings;
