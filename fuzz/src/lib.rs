//! What each fuzz target does with an input, and the inputs that it starts from.
//!
//! Each target's module has `feed`, which must not panic and says whether the input was accepted,
//! and `seeds`. None runs BASIC or a host command, or writes outside a temporary directory.
//! `compiler/tests/generated` includes this file and feeds every seed, so that the targets keep working.

#[cfg(any(test, feature = "basic"))]
pub mod basic;
pub mod cases;
pub mod conversions;
pub mod proc;
pub mod retrieval;
pub mod runoff;
mod scratch;
pub mod tape;

use std::path::PathBuf;

use cases::Cases;

/// Makes the directory that `SMA_FUZZ_SEEDS` names, unless it is there, with a file for each seed.
pub fn sow(seeds: fn(&Cases) -> Vec<Vec<u8>>) {
    let Some(directory) = std::env::var_os("SMA_FUZZ_SEEDS").map(PathBuf::from) else { return };
    if std::fs::create_dir(&directory).is_ok() {
        for (number, seed) in seeds(&Cases::read()).iter().enumerate() {
            std::fs::write(directory.join(format!("seed-{number}")), seed).unwrap();
        }
    }
}
