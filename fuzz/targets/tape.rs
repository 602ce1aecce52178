//! Gives libFuzzer's inputs to [`sma_fuzz::tape`].
#![no_main]

use sma_fuzz::tape::{feed, seeds};

libfuzzer_sys::fuzz_target!(init: sma_fuzz::sow(seeds), |input: &[u8]| {
    feed(input);
});
