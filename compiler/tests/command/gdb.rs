//! Line tables, as real gdb reads them.

use std::path::Path;
use std::process::Command;

use sma_conformance::TestSite;

use crate::support::{Folder, Ran, SMA};

const MAIN: &str = "INPUT N\nFOR I = 1 TO N\n   CALL SHOW(I)\nNEXT I\n";
const SHOW: &str = "SUBROUTINE SHOW(N)\nTEXT = 'NUMBER ' : N\nINCLUDE TAIL\nPRINT 'DONE'\nRETURN\n";
const TAIL: &str = "* Included\nPRINT TEXT\n";

/// Stops in SHOW on its second call, and steps back out of it.
const COMMANDS: [&str; 10] = [
    "set breakpoint pending on",
    "break SHOW:2",
    "run < replies",
    "continue",
    "backtrace 2",
    "next",
    "next",
    "finish",
    "delete",
    "continue",
];

/// Checks what gdb says of `program`, if gdb is installed.
fn follow(directory: &Path, program: &[&str]) {
    if Command::new("gdb").arg("--version").output().is_err() {
        return eprintln!("skipped: gdb is not installed");
    }
    std::fs::write(directory.join("replies"), "2\n").unwrap();
    let mut gdb = Command::new("gdb");
    gdb.current_dir(directory).env_remove("DEBUGINFOD_URLS").args(["--batch", "--nx", "--quiet"]);
    for command in COMMANDS {
        gdb.args(["-ex", &command.replace("run", &format!("run {}", program[1..].join(" ")))]);
    }
    let shown = Ran::of(gdb.arg(program[0])).output;
    let mut rest = &shown[..];
    for expected in [
        "Breakpoint 1, SHOW () at ",
        "SHOW:2\n2\tTEXT = 'NUMBER ' : N\n",
        "Breakpoint 1, SHOW ()",
        "#0  SHOW () at ",
        " in MAIN () at ",
        "MAIN:3\n",
        "2\tPRINT TEXT\n",
        "4\tPRINT 'DONE'\n",
        "MAIN () at ",
        "exited normally",
    ] {
        rest = rest.split_once(expected).unwrap_or_else(|| panic!("{expected:?} in {shown}")).1;
    }
}

#[test]
fn gdb_follows_an_executable_by_its_lines() {
    let folder = Folder::with(&[("MAIN", MAIN), ("SHOW", SHOW), ("TAIL", TAIL)]);
    for level in ["-O0", "-O1"] {
        folder.sma(&format!("build {level} MAIN SHOW -o program")).success();
        follow(&folder.path(""), &["./program"]);
    }
}

#[test]
fn gdb_follows_cataloged_code_by_its_lines() {
    let site = TestSite::new(SMA);
    for (id, text) in [("MAIN", MAIN), ("SHOW", SHOW), ("TAIL", TAIL)] {
        site.write_source(id, &text.lines().collect::<Vec<_>>());
    }
    site.tcl(&["BASIC BP MAIN SHOW", "CATALOG BP MAIN SHOW"]).success();
    follow(&site.directory(), &[SMA, "tcl", "-c", "MAIN"]);
}
