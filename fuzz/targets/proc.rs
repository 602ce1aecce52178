//! Gives libFuzzer's inputs to [`sma_fuzz::proc`].
#![no_main]

use sma_fuzz::proc::{feed, seeds};

libfuzzer_sys::fuzz_target!(init: sma_fuzz::sow(seeds), |input: &[u8]| {
    feed(input);
});
