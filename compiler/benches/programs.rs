//! Times the programs in `conformance/bench`; see `docs/performance.md`.

use std::path::Path;
use std::process::ExitCode;

fn main() -> ExitCode {
    // Under `cargo test` the binary is unoptimised and the arguments are meant for the tests.
    if !std::env::args().any(|argument| argument == "--bench") {
        return ExitCode::SUCCESS;
    }
    sma_conformance::bench::main(Some(Path::new(env!("CARGO_BIN_EXE_sma"))))
}
