//! The table that shows whether memory stays flat over a long run of string operations.
//!
//! `memory.b` waits for input after each stretch of work, so its peak can be read from `/proc`.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};

use super::suite;
use super::table::{at_most, figure, print_heading, print_row};
use super::workshop::Workshop;
use crate::Error;

const OPERATIONS_A_PASS: usize = 10;
const OPERATIONS: [usize; 2] = [1_000_000, 100_000_000];
const MOST_GROWTH_MB: f64 = 1.0;

pub(super) fn report(workshop: &Workshop) -> Result<(), Error> {
    let desk = workshop.desk()?;
    desk.build("memory", &suite::read("memory", "b")?, &[])?;
    let mut child =
        desk.executable("memory").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let peaks = watch(&mut child);
    child.kill()?;
    child.wait()?;
    let [early, late] = peaks?;
    print_heading(&[
        "Peak memory after 1 million string operations (MB)",
        "After 100 million more",
        "Growth",
    ]);
    print_row(&[figure(early), figure(late), at_most(late - early, MOST_GROWTH_MB)]);
    Ok(())
}

fn watch(child: &mut Child) -> Result<[f64; 2], Error> {
    let id = child.id();
    let (input, output) = child.stdin.as_mut().zip(child.stdout.as_mut()).ok_or("no pipes")?;
    let mut lines = BufReader::new(output).lines();
    let mut peak_after = |operations: usize| -> Result<f64, Error> {
        let passes = operations / OPERATIONS_A_PASS;
        writeln!(input, "{passes}")?;
        let printed = lines.find(|line| !line.as_ref().is_ok_and(String::is_empty));
        let (printed, answer) = (printed.ok_or("it ended early")??, answer(passes));
        if printed != answer {
            return Err(format!("it printed '{printed}', not '{answer}'").into());
        }
        peak_megabytes(id)
    };
    Ok([peak_after(OPERATIONS[0])?, peak_after(OPERATIONS[1])?])
}

/// Each pass adds the length of its result: the digits of its number, twice, and fixed text.
fn answer(passes: usize) -> String {
    let fixed = "ACME TRADING COMPANY ^".len() + "----------]".len();
    (1..=passes).map(|pass| fixed + 2 * (pass.ilog10() as usize + 1)).sum::<usize>().to_string()
}

fn peak_megabytes(process: u32) -> Result<f64, Error> {
    let status = fs::read_to_string(format!("/proc/{process}/status"))?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    Ok(peak.ok_or("the system reports no peak memory")?.trim().parse::<f64>()? / 1024.0)
}
