//! The commands that the READMEs show.

use crate::manual::{Reader, assert_shows, blocks};

/// Worked out with Python's `decimal`.
const LOAN_ENDING: &str = "15 DEC 1987 127.28 $20,695.57 TOTAL 1,671.33";

#[test]
fn the_first_screen_runs_and_leaves_the_examples_as_they_were() {
    let reader = Reader::new();
    let listing = || reader.run("find examples -type f -exec cksum {} + | sort", "").success();
    let before = listing();

    let commands = blocks("README.md", "sh").concat();
    let commands = commands.lines().filter(|line| !line.starts_with("cargo "));
    // X leaves the menu.
    let ran = reader.run(&commands.collect::<Vec<_>>().join("\n"), "X\n").success();
    let report = blocks("README.md", "text").concat();
    let report = report.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_shows(&ran, &["1 Enter orders", &report, "15 unchanged", LOAN_ENDING, LOAN_ENDING]);
    assert_eq!(listing(), before);
}

#[test]
fn the_loan_keeps_to_the_standard_and_runs_from_the_catalog() {
    let script = "sma run --strict examples/loan.b
        sma init site
        cp examples/loan.b site/BP/LOAN
        sma tcl -C site -c 'BASIC BP LOAN' -c 'CATALOG BP LOAN' -c LOAN";
    assert_shows(&Reader::new().run(script, "").success(), &[LOAN_ENDING, LOAN_ENDING]);
}

#[test]
fn the_application_runs_as_its_own_page_says() {
    let commands = blocks("examples/orders/README.md", "sh").concat();
    let ran = Reader::new().run(&format!("cd examples/orders\n{commands}"), "X\n");
    // 3 at 14.99 is 44.97, and 8.875% of that is 3.991.
    let shown = ["Choice:", "checks passed.", "*** 318.81", "Order 1005 filed for $48.96."];
    assert_shows(&ran.success(), &shown);
}
