//! Feeds the fuzz targets their seeds, so that they keep working without libFuzzer.

#[path = "../../../fuzz/src/lib.rs"]
#[allow(dead_code, unexpected_cfgs, reason = "it is the library of another package")]
mod targets;

use targets::cases::Cases;
use targets::{basic, conversions, proc, retrieval, runoff, tape};

/// A target that refused nearly all its seeds would test little but its first check.
#[track_caller]
fn assert_goes_deep(seeds: fn(&Cases) -> Vec<Vec<u8>>, feed: fn(&[u8]) -> bool, refused: &[u8]) {
    let seeds = seeds(&Cases::read());
    let accepted = seeds.iter().filter(|seed| feed(seed)).count();
    assert!(accepted >= 10 && accepted > seeds.len() / 10, "{accepted} of {}", seeds.len());
    assert!(!feed(refused));
}

#[test]
fn basic() {
    assert_goes_deep(basic::seeds, basic::feed, b"\0GOTO 10");
}

#[test]
fn conversions() {
    assert_goes_deep(conversions::seeds, conversions::feed, b"MTX\n1");
}

#[test]
fn procs() {
    assert_goes_deep(proc::seeds, proc::feed, b"PQ\nG 10");
}

#[test]
fn retrieval() {
    assert_goes_deep(retrieval::seeds, retrieval::feed, b"LIST SALES NOTHING");
}

#[test]
fn runoff() {
    assert_goes_deep(runoff::seeds, runoff::feed, b"N\n.READ DOC");
}

#[test]
fn tape() {
    assert_goes_deep(tape::seeds, tape::feed, b"I\x09\0\0\0SHORT");
}
