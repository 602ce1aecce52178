//! Gives libFuzzer's inputs to [`sma_fuzz::conversions`].
#![no_main]

use sma_fuzz::conversions::{feed, seeds};

libfuzzer_sys::fuzz_target!(init: sma_fuzz::sow(seeds), |input: &[u8]| {
    feed(input);
});
