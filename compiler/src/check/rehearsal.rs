//! Takes source through every stage before machine code, with no I/O, for the fuzzer.

use std::path::{Path, PathBuf};

use sma_runtime::flavor::Flavor;
use sma_syntax::Includes;

use super::interface::Interface;
use super::lints::lints;
use super::warnings::Comments;
use crate::analysis::{Analysis, Settings};
use crate::passes::{self, Optimisation};
use crate::report::{Finding, Style};

/// Answers every INCLUDE with the same text.
struct Always<'a>(&'a [u8]);

impl Includes for Always<'_> {
    fn find(
        &mut self,
        _: &Path,
        _: Option<&str>,
        item: &str,
    ) -> Result<(PathBuf, Vec<u8>), String> {
        if self.0.is_empty() { Err(String::new()) } else { Ok((item.into(), self.0.to_vec())) }
    }
}

/// Checks and optimises `program`, in which every INCLUDE finds `included` unless that is empty.
/// Gives the diagnostics if there is an error, and else the IR.
pub fn rehearse(
    program: &[u8],
    included: &[u8],
    flavor: Flavor,
    strict: bool,
) -> Result<String, String> {
    let (path, settings) = (Path::new("MAIN"), Settings { strict, flavor });
    let analyse = || Analysis::of(path.into(), program.to_vec(), &mut Always(included), settings);
    crate::survey::classify(path, &crate::source::decoded(program));
    let mut analysis = analyse();
    let comments = Comments::of(&analysis.sources);
    Interface::all_of(&analysis, &comments);
    let has_errors = analysis.has_errors();
    let warnings = if has_errors { Vec::new() } else { lints(&mut analysis) };
    let diagnostics = analysis.diagnostics.iter().chain(&comments.errors).chain(&warnings);
    let shown = diagnostics.map(|it| Finding::of(it, &analysis.sources, Style::Plain).for_people);
    let shown = shown.collect();
    if has_errors {
        return Err(shown);
    }
    // The lints have changed the first unit.
    let mut unit = analyse().unit;
    passes::prepare(&mut unit, Optimisation::Full);
    Ok(unit.to_string())
}
