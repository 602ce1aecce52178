//! The built-in verbs. Each module lists its own verbs and the messages they use.

mod accounts;
pub(crate) mod copy;
mod files;
mod help;
pub(crate) mod host;
pub(crate) mod lists;
pub(crate) mod spooler;
mod status;
mod term;
mod views;

use std::time::SystemTime;

use sma_runtime::session::Session;

use crate::catalog;
use crate::messages::{self, Wording};
use crate::tcl::{Outcome, Verb};

/// An id, and its item.
pub type NamedItem = (Vec<u8>, Vec<u8>);

/// The verbs of one module, and their messages.
pub struct Group {
    /// The heading under which HELP lists them.
    pub title: &'static str,
    /// The verbs.
    pub verbs: &'static [Verb],
    /// The items that they add to ERRMSG.
    pub messages: &'static [Wording],
    /// What they add to an MD besides themselves, such as connectives; often `Vec::new`.
    pub md_items: fn() -> Vec<NamedItem>,
}

/// Every group, one a line.
#[rustfmt::skip]
pub const GROUPS: &[Group] = &[
    catalog::GROUP,
    files::GROUP,
    crate::retrieval::GROUP,
    crate::index::GROUP,
    views::GROUP,
    copy::GROUP,
    crate::editor::GROUP,
    lists::GROUP,
    crate::runoff::GROUP,
    spooler::GROUP,
    accounts::GROUP,
    crate::tape::GROUP,
    status::GROUP,
    host::GROUP,
    help::GROUP,
];

/// Every built-in verb.
pub fn all() -> impl Iterator<Item = &'static Verb> {
    GROUPS.iter().flat_map(|group| group.verbs)
}

/// Every standard item of ERRMSG.
pub fn all_messages() -> impl Iterator<Item = &'static Wording> {
    messages::GENERAL
        .iter()
        .chain(crate::dictionary::MESSAGES)
        .chain(crate::proc::MESSAGES)
        .chain(GROUPS.iter().flat_map(|group| group.messages))
}

/// Prints rows, each column as wide as its widest cell.
pub(crate) fn print_table<const COLUMNS: usize>(
    session: &mut Session,
    rows: &[[Vec<u8>; COLUMNS]],
) -> Outcome {
    let widest = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or_default();
    let widths: [usize; COLUMNS] = std::array::from_fn(widest);
    for row in rows {
        let mut line = Vec::new();
        for (cell, width) in row.iter().zip(widths) {
            line.extend(cell.iter().chain(std::iter::repeat(&b' ')).take(width + 2));
        }
        session.terminal.check_break()?;
        session.output().line(line.trim_ascii_end())?;
    }
    Ok(())
}

/// A moment in the form of `TIMEDATE()`.
fn local_time(moment: SystemTime) -> String {
    let moment = jiff::Timestamp::try_from(moment).unwrap_or_default();
    jiff::ZonedDateTime::new(moment, jiff::tz::TimeZone::system())
        .strftime("%T  %d %^b %Y")
        .to_string()
}
