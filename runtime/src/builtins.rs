//! The statements and functions that need the machine: they warn, fail, or keep state. The vendors'
//! functions are all here, whether they need it or not.

pub(crate) mod arithmetic;
pub(crate) mod arrays;
pub(crate) mod console;
pub(crate) mod control;
pub(crate) mod conversions;
pub(crate) mod digests;
pub(crate) mod editing;
pub(crate) mod elements;
pub(crate) mod environment;
pub(crate) mod fields;
pub(crate) mod files;
pub(crate) mod groups;
pub(crate) mod host_files;
pub(crate) mod lists;
pub(crate) mod long_numbers;
pub(crate) mod lookup;
pub(crate) mod matrices;
pub(crate) mod named_lists;
pub(crate) mod numbers;
pub(crate) mod recovery;
pub(crate) mod replies;
pub(crate) mod tape;
pub(crate) mod user_exits;
pub(crate) mod vectors;

/// What the vendors' statements leave for later ones of the same run.
#[derive(Default)]
pub(crate) struct RunState {
    /// STATUS().
    pub status: i64,
    /// Why the latest attempt failed; see [`recovery`].
    pub failure: Option<crate::fault::Fault>,
    /// INMAT().
    pub elements_filled: i64,
    /// What REMOVE, FIND or FINDSTR has found, until it is stored.
    pub found_at: [i64; 3],
    /// CASING OFF.
    pub ignores_case: bool,
    /// @DATE and @TIME.
    pub started: Option<(i64, i64)>,
    pub screen: replies::Screen,
}
