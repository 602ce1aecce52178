//! Bounds on what the parser accepts, so that no input exhausts the stack, memory or patience.

/// Bytes in a program together with everything it includes, counting each inclusion.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// INCLUDE statements carried out for one program.
pub const MAX_INCLUSIONS: usize = 10_000;

/// Items being included within one another.
pub const MAX_INCLUDE_DEPTH: usize = 64;

/// Statements within one another. Each link of an `END ELSE IF` chain counts as one.
pub const MAX_BLOCK_DEPTH: usize = 1_000;

/// Levels in the tree of one expression. Each operator of `1+1+1` adds one; `:` chains are flat.
pub const MAX_EXPRESSION_DEPTH: usize = 2_000;

/// Errors reported before the parser gives up on a program.
pub const MAX_ERRORS: usize = 1_000;

/// Bytes read in replacing one use of a macro, counting those of the macros within it.
pub const MAX_MACRO_BYTES: usize = 64 << 10;
