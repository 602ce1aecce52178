//! Tells programs from the items that they include, which look much the same.

use std::collections::HashMap;
use std::hash::Hash;
use std::path::Path;

use crate::analysis::Analysis;

/// Names of directories, and endings of names, that say that an item is for including.
const INCLUDE_NAMES: [&str; 7] = ["INC", "INCL", "INCLUDE", "INCLUDES", "INSERTS", "SYSCOM", "H"];

/// Something that reads as BASIC. `K` tells one item from another, by whatever name it is reached.
pub struct Candidate<'a, K> {
    pub key: &'a K,
    /// All that it includes, directly or not.
    pub includes: &'a [K],
    /// Whether it is a program even if another includes it.
    pub stands_alone: bool,
}

/// For each candidate, whether a program includes it. Of items that only include one another, the
/// first counts as a program, so that the cycle is reported.
pub fn fragments<K: Eq + Hash>(candidates: &[Candidate<K>]) -> Vec<bool> {
    let mut is_covered: HashMap<&K, bool> =
        candidates.iter().flat_map(|it| it.includes).map(|key| (key, false)).collect();
    let mut is_fragment: Vec<bool> =
        candidates.iter().map(|it| !it.stands_alone && is_covered.contains_key(it.key)).collect();
    for (program, _) in
        candidates.iter().zip(&is_fragment).filter(|(_, is_fragment)| !**is_fragment)
    {
        is_covered.extend(program.includes.iter().map(|key| (key, true)));
    }
    for (candidate, is_fragment) in candidates.iter().zip(&mut is_fragment) {
        if *is_fragment && !is_covered[candidate.key] {
            *is_fragment = false;
            is_covered.extend(candidate.includes.iter().map(|key| (key, true)));
        }
    }
    is_fragment
}

/// Whether an item with no header is meant for including, though nothing may include it: it only
/// declares, or its name or its directory's says so. One that does not parse is left to be reported.
pub fn is_unused_fragment(path: &Path, analysis: &Analysis) -> bool {
    let says_so = |name: &Path| {
        let name = name.file_name().unwrap_or_default().to_string_lossy();
        let last = name.rsplit(['.', ',']).next().unwrap_or_default();
        INCLUDE_NAMES.iter().any(|known| known.eq_ignore_ascii_case(last))
    };
    let is_named_so =
        path.extension().is_some() && says_so(path) || path.parent().is_some_and(says_so);
    analysis.parses && (is_named_so || !analysis.has_code)
}
