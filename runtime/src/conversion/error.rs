//! Says why a conversion code or a format string cannot be used.

use super::MAX_GROWTH;
use super::layout::MAX_WIDTH;
use crate::pattern::BadPattern;

/// Why a conversion code or a format string was refused.
///
/// The message gives the cause alone; the caller shows the code and where it was used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadCode {
    /// The conversion string is null.
    #[error("the conversion code is null")]
    Empty,
    /// A well-formed `Tfile` code, which cannot be applied to the data alone.
    #[error("this code translates through a file, so it needs a site")]
    NeedsFile,
    /// A `Tfile` code names an attribute, where there is no dictionary to give it meaning.
    #[error("outside a dictionary, a Tfile code takes attribute numbers and not names")]
    NamedAttribute,
    /// A known user exit, which cannot be applied to the data alone.
    #[error("this user exit works only in BASIC's ICONV and OCONV")]
    NeedsSession,
    /// A U code that is not one of the known user exits.
    #[error("there is no such user exit; the known ones are {}", super::UserExit::names())]
    UnknownUserExit,
    /// No code starts with these letters.
    #[error("a conversion code starts with {}", super::code_names())]
    Unknown,
    /// The code is known but its options are not.
    #[error("this code is written {form}, as in {example}")]
    Malformed {
        /// The syntax of the code, with optional parts in braces.
        form: &'static str,
        /// A correct code of the same kind.
        example: &'static str,
    },
    /// A date code asks for more than four digits of the year.
    #[error("a date shows 0 to 4 digits of the year")]
    TooManyYearDigits,
    /// A mask holds only literal text, so it would drop the data.
    #[error("the mask has no place for the data: it needs a #, * or % field, as in R2(#10)")]
    NoField,
    /// A mask is wider than any real line.
    #[error("the mask is wider than {MAX_WIDTH} characters")]
    TooWide,
    /// A chain has many codes that each multiply the length of the data.
    #[error("together, these codes could make the data more than {MAX_GROWTH} times as long")]
    TooMuchGrowth,
    /// A `P` code holds a bad pattern.
    #[error(transparent)]
    Pattern(#[from] BadPattern),
}
