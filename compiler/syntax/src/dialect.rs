//! What the parser asks about the flavor in force. The table of differences is the runtime's.

/// The meanings in force, which the source's own directives may change as it is read.
pub trait Dialect {
    /// Carries out one word of a `$OPTIONS`, `$MODE` or `$BASICTYPE` line, given in capitals.
    /// False if the word is unknown.
    fn choose(&mut self, word: &str) -> bool;

    /// Whether `$IFDEF` finds `name`, given in capitals, with no `$DEFINE`.
    fn defines(&self, name: &str) -> bool;

    /// Whether `++X` and `--X` within an expression change X, and are not two signs.
    fn doubled_sign_steps(&self) -> bool;

    /// Whether names and labels that differ only in case are the same.
    fn folds_case(&self) -> bool;

    /// Whether the last index in `LOCATE x IN a<...>` is where to start, not what to search.
    fn locate_starts_at_last_index(&self) -> bool;
}
