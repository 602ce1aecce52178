//! `sma conform`, aimed at `sma` and at mock systems.

use crate::manual::{Reader, assert_shows, blocks};
use crate::support::{Folder, Ran};

const CASES: [(&str, &str); 13] = [
    ("cases/a/sum.b", "* SMA:101 2.3\nPRINT 1+1\n"),
    ("cases/a/sum.out", "2\n"),
    ("cases/a/wrong.b", "* SMA:101 2.3, SMA:101 2.4\nPRINT '<&>':CHAR(1)\n"),
    ("cases/a/wrong.out", "3\n"),
    ("cases/a/warns.b", "* SMA:101 2.5\nPRINT 2+X ;* warning [B10]\n"),
    ("cases/a/warns.out", "2\n"),
    ("cases/a/open.b", "* SMA:101 2.6\n* Open: the last digit\nPRINT 2/3\n"),
    ("cases/a/open.out", "0.6666\n"),
    ("cases/b/count/about", "* SMA:401 4.5\n"),
    ("cases/b/count/script", "COUNT BP\n"),
    ("cases/b/count/BP/ONE", "1\n"),
    ("cases/b/count/output", "1 ITEMS COUNTED.\n"),
    ("cases/extensions/unused.b", "* SMA:101 2.7\nPRINT 1\n"),
];

fn conform(folder: &Folder, arguments: &str, commands: &[&str]) -> Ran {
    Ran::of(folder.prepare(&format!("conform {arguments}")).args(commands))
}

#[test]
fn the_built_in_cases_run_with_no_checkout() {
    let folder = Folder::with(&[]);
    let output = folder.sma("conform --standard SMA:401 --clause 3.9").success();
    assert_shows(&output, &["SMA:401 Retrieval 3 0 0 0 0", "0 failed, 0 not applicable"]);
    assert!(!output.contains("SMA:101"), "{output}");
    let hardware = folder.sma("conform diskette").success();
    assert_shows(&hardware, &["SMA:201 Tapes 1 0 0 0 1", "Hardware: SMA:201 7.4"]);
}

#[test]
fn the_built_in_cases_are_those_of_the_checkout() {
    let folder = Folder::with(&[]);
    folder.sma("conform --extract out").success();
    let checkout = concat!(env!("CARGO_MANIFEST_DIR"), "/../conformance/cases");
    let differences =
        Ran::of(folder.command("diff").args(["-r", "-xextensions", "-x.*", "out", checkout]));
    assert_eq!(differences.success(), "");
    folder.sma("conform --extract out").assert_ends(1, "out is not empty");
}

#[test]
fn one_failure_fails_its_clauses_and_the_run() {
    let folder = Folder::with(&CASES);
    let ran = folder.sma("conform --cases cases --junit report.xml");
    assert_eq!(ran.status, Some(1));
    assert_shows(
        &ran.output,
        &[
            r#"FAILED: a/wrong [SMA:101 2.3] [SMA:101 2.4] sma run: output line 1: expected "3\n""#,
            "SMA:101 BASIC 2 2 0 32 0",
            "Failed: SMA:101 2.3, 2.4 Without a case: SMA:101 2.2, 2.7, 2.8",
            "Cases: 4 passed, 1 failed, 0 not applicable",
        ],
    );
    assert_shows(
        &std::fs::read_to_string(folder.path("report.xml")).unwrap(),
        &[
            r#"<testsuites name="SMA conformance" tests="5" failures="1" errors="0" skipped="0""#,
            r#"<testsuite name="a" tests="4" failures="1""#,
            r#"<testcase classname="a" name="a/wrong [SMA:101 2.3] [SMA:101 2.4]""#,
            r#"<failure message="sma run: output line 1"#,
            r"&lt;&amp;&gt;\x01",
            r#"</testsuite> <testsuite name="b" tests="1" failures="0""#,
        ],
    );
}

#[test]
fn another_system_is_not_held_to_our_choices() {
    let folder = Folder::with(&CASES);
    let mock = ["--basic", r"printf '2\r\n'", "--tcl", "echo; echo '1 record(s) counted'"];
    let output = conform(&folder, "--cases cases -v --junit x sum warns open count", &mock);
    assert_shows(
        &output.success(),
        &[
            "not applicable: a/open [SMA:101 2.6] the standard leaves open the last digit",
            "passed: a/sum",
            "not applicable: a/warns [SMA:101 2.5] it expects a diagnostic",
            "passed: b/count",
            "Not applicable: SMA:101 2.5, 2.6",
        ],
    );
    assert_eq!(std::fs::read_to_string(folder.path("x")).unwrap().matches("<skipped").count(), 2);
    conform(&folder, "--cases cases open", &["--basic", "echo 0.6666"]).success();
    conform(&folder, "--cases cases count", &mock[..2]).assert_ends(1, "no case was applicable");
    for (option, wrong) in [("--tcl", "echo 2 ITEMS COUNTED."), ("--basic", "echo 2; exit 3")] {
        let ran = conform(&folder, "--cases cases sum count", &[option, wrong]);
        assert_shows(&ran.output, &["Cases: 0 passed, 1 failed, 1 not applicable"]);
    }
}

#[test]
fn a_system_that_does_nothing_passes_nothing() {
    let ran = conform(&Folder::with(&[]), "-v -j2", &["--basic", "true", "--tcl", "cat * BP/*; :"]);
    let passed: Vec<_> = ran.output.lines().filter(|line| line.starts_with("passed:")).collect();
    assert_eq!((ran.status, passed), (Some(1), vec![]));
}

#[test]
fn a_case_that_outlasts_its_limit_fails_and_leaves_nothing_running() {
    let folder = Folder::with(&CASES);
    let lock = folder.path("lock").display().to_string();
    let hang = format!("flock '{lock}' sleep 600 & wait");
    let ran = conform(&folder, "--cases cases --time-limit 1 open", &["--basic", &hang]);
    assert_shows(&ran.output, &["FAILED: a/open", "still running after 1s"]);
    Ran::of(folder.command("flock").args(["-w", "60", &lock, "true"])).success();
}

#[test]
fn an_interrupt_ends_the_run_with_no_verdict() {
    let stop = ["--basic", "kill -INT $PPID; sleep 600"];
    let ran = conform(&Folder::with(&CASES), "--cases cases", &stop);
    ran.assert_ends(1, "interrupted");
    assert_eq!(ran.output, "");
}

#[test]
fn a_choice_that_matches_nothing_is_an_error() {
    let folder = Folder::with(&[("bad/a/x.b", "PRINT 1\n")]);
    for (arguments, saying) in [
        ("--standard 701", "there is no standard 701"),
        ("--standard 101 --clause 6.1", "normative clause 6.1"),
        ("trim nonesuch", "nonesuch in its name"),
        ("--cases absent", "cannot read absent"),
        ("--cases bad", "x.b: the first line must be like"),
        ("--junit absent/report.xml", "cannot write absent/report.xml"),
    ] {
        folder.sma(&format!("conform {arguments}")).assert_ends(1, saying);
    }
}

#[test]
fn the_templates_in_the_manual_drive_sma() {
    let names = "call-indirect include-from-file file-select dynamic-replace code-a-operands";
    let example = blocks("docs/conformance.md", "sh")[0].replace("--standard 301", names);
    let output = Reader::new().run(&example, "").success();
    assert_shows(&output, &["Cases: 5 passed, 0 failed, 1 not applicable"]);
}
