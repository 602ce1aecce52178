//! The table of how long each way of starting a one-line program takes.

use super::table::{at_most, print_heading, print_row};
use super::timing::{Trial, median_of};
use super::workshop::Workshop;
use crate::Error;

pub(super) const NAME: &str = "latency";
const ROUNDS: usize = 21;
const SOURCE: &str = "PRINT \"HELLO\"\nEND\n";

pub(super) fn report(workshop: &Workshop) -> Result<(), Error> {
    let trial = |command| Trial { command, answer: "HELLO".into() };
    let repeated = |command| {
        let mut trial = trial(command);
        median_of(ROUNDS, || trial.seconds())
    };
    let (desk, site) = (workshop.desk()?, workshop.desk()?);
    desk.build("hello", SOURCE, &[])?;
    site.init(&[])?;
    site.catalog("HELLO", SOURCE)?;
    let source = desk.path().join("hello.b");
    let uncached = || {
        let empty = workshop.desk()?;
        let mut command = empty.sma(&["run"]);
        command.arg(&source);
        trial(command).seconds()
    };
    print_heading(&["A program that prints one line", "Time (ms)"]);
    for (way, seconds, target) in [
        ("Built as an executable", repeated(desk.executable("hello"))?, 3.0),
        ("`sma run`, the first time", median_of(ROUNDS, uncached)?, 100.0),
        ("`sma run`, unchanged", repeated(desk.sma(&["run", "hello.b"]))?, 15.0),
        ("Cataloged, through `sma tcl -c`", repeated(site.sma(&["tcl", "-c", "HELLO"]))?, 15.0),
    ] {
        print_row(&[way, &at_most(seconds * 1000.0, target)]);
    }
    Ok(())
}
