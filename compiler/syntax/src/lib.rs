//! Reads SMA/BASIC source into a syntax tree.
//!
//! The unit of parsing is the clause: a simple statement, a label, the head of a block, or a word
//! such as THEN or END. A fault therefore spoils one clause and nothing after it.
//!
//! | Module | Job |
//! |---|---|
//! | `encoding` | Decodes an item into lines of bytes |
//! | `token` | Cuts a line into tokens, knowing no context |
//! | `filter` | Cuts the tokens into clauses and settles what each word and sign means |
//! | `grammar` | Parses one clause, with the help of `builder`; `explain` words its failures |
//! | `nest` | Assembles clauses into blocks |
//! | `directive`, `macros` | Carry out `$` lines, and replace names that stand for text |
//! | `routines` | Cuts an item into its routines |
//! | `reader` | Drives the above over a program and the items it includes |
//! | `words` | Says what part each word plays, for editors |
//!
//! Most new statements are one row in [`library`]. Any other needs its words in `keyword`, a row in `form`, a rule in `grammar.lalrpop`, a
//! node in [`ast`] and, unless SMA:101 has it, a row in [`extension`].

pub mod ast;
pub mod diagnostic;
pub mod extension;
pub mod library;
pub mod limits;
pub mod source;
pub mod vendor;
pub mod words;

mod builder;
mod clause;
mod dialect;
mod directive;
mod encoding;
mod explain;
mod filter;
mod form;
mod keyword;
mod macros;
mod nest;
mod reader;
mod render;
mod report;
mod routines;
mod token;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports, reason = "generated")]
    grammar
);

pub use diagnostic::{Diagnostic, Severity};
pub use dialect::Dialect;
pub use encoding::decode;
pub use extension::Extension;
pub use reader::{Includes, Parsed, parse, read_words};
pub use render::render;
pub use source::{SourceMap, Span};
