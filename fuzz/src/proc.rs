//! Parses and checks a PROC.

use sma_stdlib::proc::{Gravity, check, is_proc};

use super::cases::{Cases, lines};

/// The input is the PROC's lines. Every remark must lie within them.
pub fn feed(input: &[u8]) -> bool {
    let lines: Vec<&[u8]> = lines(input).collect();
    let remarks = check(&lines);
    for remark in &remarks {
        assert!(lines[remark.line - 1].get(remark.columns.clone()).is_some(), "{remark:?}");
    }
    remarks.iter().all(|remark| remark.gravity != Gravity::Error)
}

/// The PROCs of the cases.
pub fn seeds(cases: &Cases) -> Vec<Vec<u8>> {
    cases.items().filter(|item| is_proc(item)).map(Vec::from).collect()
}
