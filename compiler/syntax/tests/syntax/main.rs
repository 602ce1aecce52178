//! Tests of the parser, all of which feed it source text.

mod encodings;
mod expressions;
mod extensions;
mod limits;
mod messages;
mod print;
mod robustness;
mod statements;
mod support;
