//! Runs the conformance cases, the terminal sessions and the benchmarks.
//!
//! Everything here drives the `sma` command as a user would, and knows nothing of its insides.
//! Only the package that builds `sma` can name the binary, so `sma conform` and the test and bench
//! targets live there and hand its path to this library.
//! `docs/testing.md` describes the format of a case.

pub mod bench;
mod case;
mod clause;
mod deadline;
mod embedded;
mod junit;
mod message;
pub mod postgres;
mod process;
pub mod pty;
mod report;
mod script;
mod site;
mod suite;
mod template;
mod verdict;
mod wording;

pub use case::Case;
pub use clause::Clause;
pub use embedded::extract;
pub use postgres::Engine;
pub use report::{Outcome, Report};
pub use site::{Ran, TestSite};
pub use suite::{Filter, Limits, Suite, Target};
pub use template::Template;
pub use verdict::{Optimisation, verify};

/// A failure, worded for whoever reads the report.
pub type Error = Box<dyn std::error::Error + Send + Sync>;
