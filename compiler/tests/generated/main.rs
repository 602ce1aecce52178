//! Optimisation never changes what a program does: checked on generated programs.
//!
//! `SMA_SEEDS=100..5000` runs other seeds. A failure leaves its program in a temporary directory,
//! and with `SMA_KEEP=1` so does a success.

mod expression;
mod fuzzed;
mod program;

use std::ops::Range;
use std::path::Path;
use std::process::Command;

use rayon::prelude::*;

use crate::program::{PADDING, Programs};

/// All that a user can see of a run.
#[derive(Debug, PartialEq)]
struct Behaviour {
    status: Option<i32>,
    messages: Vec<String>,
    output: String,
}

/// Runs the programs with each padding line replaced by `padding`.
fn run(programs: &Programs, directory: &Path, level: &str, padding: &str) -> Behaviour {
    for (name, text) in &programs.items {
        std::fs::write(directory.join(name), text.replace(PADDING, padding)).unwrap();
    }
    let done = Command::new(env!("CARGO_BIN_EXE_sma"))
        .args(["run", level])
        .args(programs.items.iter().map(|(name, _)| name))
        .current_dir(directory)
        .env("SMA_CACHE", directory.join("cache"))
        .output()
        .unwrap();
    let messages = in_settled_order(&String::from_utf8_lossy(&done.stderr), done.status.success());
    let output = done.stdout.escape_ascii().to_string();
    Behaviour { status: done.status.code(), messages, output }
}

/// The warnings of one line may come in any order, so an error may come before some of them.
fn in_settled_order(messages: &str, succeeded: bool) -> Vec<String> {
    fn place(message: &str) -> Option<&str> {
        message.split_once(' ')?.1.split(':').next()
    }
    let mut lines: Vec<&str> = messages.lines().collect();
    if !succeeded && let Some(error) = lines.iter().rposition(|line| !line.starts_with(' ')) {
        let earlier = lines[..error].iter().rposition(|line| place(line) != place(lines[error]));
        lines.drain(earlier.map_or(0, |at| at + 1)..error);
    }
    lines.chunk_by_mut(|a, b| place(a) == place(b)).for_each(<[_]>::sort_unstable);
    lines.into_iter().map(str::to_owned).collect()
}

/// Returns whether the program reached its end.
fn check(seed: u64) -> Result<bool, String> {
    let programs = Programs::generate(seed);
    let mut directory = tempfile::tempdir().unwrap();
    directory.disable_cleanup(std::env::var_os("SMA_KEEP").is_some());
    let plain = run(&programs, directory.path(), "-O0", "NULL");
    let compiled = !plain.messages.iter().any(|message| message.contains("[B100]"));
    // Enough idle code to cut the program into regions, on the same line numbers.
    let bulk = ["IDLE = 1"; 600].join("; ");
    let mut variants =
        [("-O1", "NULL"), (if seed.is_multiple_of(4) { "-O0" } else { "-O1" }, &bulk)].into_iter();
    let fault = if compiled && matches!(plain.status, Some(0 | 1)) {
        variants.find_map(|(level, padding)| {
            let other = run(&programs, directory.path(), level, padding);
            (other != plain).then(|| format!("differs at {level}"))
        })
    } else {
        Some(format!("ends with {:?} after {:?}", plain.status, plain.messages.first()))
    };
    match fault {
        Some(fault) => Err(format!("seed {seed}, in {}, {fault}", directory.keep().display())),
        None => Ok(plain.status == Some(0)),
    }
}

fn seeds() -> Range<u64> {
    let Ok(setting) = std::env::var("SMA_SEEDS") else { return 0..16 };
    let (first, end) = setting.split_once("..").expect("SMA_SEEDS is FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn optimisation_and_regions_change_nothing() {
    let results: Vec<_> = seeds().into_par_iter().map(check).collect();
    let faults: Vec<_> = results.iter().filter_map(|result| result.clone().err()).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let finished = results.iter().filter(|&result| *result == Ok(true)).count();
    println!("{finished} of {} programs ran to their end", results.len());
    assert!(finished >= results.len() / 4, "most programs stop too early to test much");
}
