//! Moves items to and from CSV, JSON Lines and directories.
//!
//! Two rules shape it. What is exported imports as the very same bytes: any attribute that would
//! not is written as it is stored. And an import never guesses: it reads and checks all its input
//! before the first write, and stops at anything that has two meanings.

mod amount;
pub mod cell;
mod column;
mod date;
mod export;
mod form;
mod import;
mod lines;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

pub use amount::DecimalMark;
pub(crate) use column::ITEM_ID;
pub use date::DateOrder;
pub use export::{export_directory, export_text};
pub(crate) use form::Form;
pub use import::{Import, Imported, Options};
use sma_runtime::storage::StorageError;
pub use text::Encoding;

/// A form of text that holds one item a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// A row of headings, then a row of cells for each item.
    Csv,
    /// A JSON object on each line.
    JsonLines,
}

impl Format {
    /// The format that a file's suffix stands for.
    pub fn of(path: &Path) -> Option<Format> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "csv" | "tsv" | "txt" => Some(Format::Csv),
            "jsonl" | "ndjson" | "json" => Some(Format::JsonLines),
            _ => None,
        }
    }
}

/// Why an export or an import stopped.
#[derive(Debug, thiserror::Error)]
pub enum ExchangeError {
    /// Something on a line of the input is wrong, or has two meanings.
    #[error("line {line}: {cause}")]
    Line {
        /// The line, from 1.
        line: usize,
        /// What it is, and the option that settles it.
        cause: String,
    },
    /// The input as a whole, or what loading it would do, is refused.
    #[error("{0}")]
    Refused(String),
    /// The site failed.
    #[error(transparent)]
    Storage(#[from] StorageError),
    /// The output could not be written.
    #[error(transparent)]
    Output(#[from] std::io::Error),
}

/// The result of an export or an import.
pub type Result<T> = std::result::Result<T, ExchangeError>;

fn at_line(line: usize, cause: impl Into<String>) -> ExchangeError {
    ExchangeError::Line { line, cause: cause.into() }
}
