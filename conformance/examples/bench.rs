//! Runs the benchmarks on the `sma` that `--sma PATH` names; see `docs/performance.md`.

fn main() -> std::process::ExitCode {
    sma_conformance::bench::main(None)
}
