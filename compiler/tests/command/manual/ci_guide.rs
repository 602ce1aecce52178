//! Follows `docs/ci.md`, with the example as the application on the tape.

use sma_conformance::{Ran, TestSite};

use super::{Reader, assert_shows, blocks};
use crate::support::SMA;

const GUIDE: &str = "docs/ci.md";

const SAVE_THE_EXAMPLE: &str = "examples/orders/start old
    sma tcl -C old --tape main.tap -c T-ATT -c 'ACCOUNT-SAVE MAIN'
    sma init older
    sma restore -C older main.tap --account MAIN --as SHOP
    sma tcl -C older --tape shop.tap -c T-ATT -c 'ACCOUNT-SAVE SHOP'";

/// Runs the guide's job on a fresh clone of the tree, after the shell command `change`.
fn job_after(reader: &Reader, change: &str) -> Ran {
    let clone = "rm -rf clone; cp -R shop clone; cd clone; rm -r .sma";
    reader.run(&format!("{clone}\n{change}\nsh ci.sh"), "")
}

#[test]
fn a_tape_becomes_a_job_that_is_green_until_something_breaks() {
    let reader = Reader::new();
    reader.run(SAVE_THE_EXAMPLE, "").success();
    reader.home.write("shop/sma.toml", blocks(GUIDE, "toml").concat());
    reader.home.write("shop/ci.sh", blocks(GUIDE, "bash").concat());
    // Each of these would fail the job but for a line of the guide's settings.
    reader.home.write("shop/attic/OLD", "PRINT 1\nGOTO 99\nEND\n");
    reader.home.write("shop/lib/LIMITS", "EQU MOST TO 9\n");
    reader.home.write("shop/src/inc/NAMES", "EQU FIRM TO 'ACME'\n");
    let program = "INCLUDE LIMITS\nINCLUDE APP.INC NAMES\nPRINT FIRM, MOST\n\
                   PRINT UNSET ;* sma:allow never-assigned\nSTOP\nPRINT 'NEVER'\nEND\n";
    reader.home.write("shop/BP/BANNER", program);

    let shown = reader.run(&blocks(GUIDE, "sh").concat(), "").success();
    assert_shows(&shown, &["4 ITEMS COUNTED.", "16 compiled", "checks passed."]);
    let sarif = std::fs::read(reader.home.path("shop/sma.sarif")).unwrap();
    let sarif: serde_json::Value = serde_json::from_slice(&sarif).unwrap();
    assert_eq!(sarif["runs"][0]["results"], serde_json::json!([]));

    for (change, complaint) in [
        ("sed -i 's/ + 50000//' BP/PRICE.ORDER", "wanted '63', got '62'"),
        ("sed -i 's/TELL(FAULT)/TELL(FAULT, 1)/' BP/ASK", "argument-count"),
        ("sed -i 's/^TAXED = 0/IF 0 > GOODS THEN TAXED = 0/' BP/PRICE.ORDER", "[B10]"),
    ] {
        assert_shows(&job_after(&reader, change).failure(), &[complaint]);
    }
}

#[test]
fn exit_statuses_are_as_the_guide_lists_them() {
    let site = TestSite::new(SMA);
    let programs = [
        ("ABORTS", "ABORT 'BAD'", 1),
        ("FATAL", "RETURN", 1),
        ("STOPS", "STOP 201, 'X'", 0),
        ("WARNS", "PRINT UNSET", 0),
        ("ASKS", "INPUT X ; ABORT", 0),
        ("EXECUTES", "EXECUTE 'COUNT NOTHING'", 0),
    ];
    for (id, line, _) in programs {
        site.write_source(id, &[line, "END"]);
    }
    site.tcl(&["BASIC BP *", "CATALOG BP *"]).success();
    let procs = "ITEM-ID,#1,#2,#3\nRUNS,PQ,HABORTS,P\nCOUNTS,PQ,HCOUNT NOTHING,P\n";
    Ran::of(&mut site.command(&["import", "MD", "-"]), procs).success();

    let others = [("RUNS", 1), ("COUNTS", 0), ("COUNT NOTHING", 1), ("NOTHING", 1)];
    for (sentence, status) in programs.map(|(id, _, status)| (id, status)).into_iter().chain(others)
    {
        assert_eq!(site.tcl(&[sentence]).status, Some(status), "{sentence}");
    }
    site.script(&["ABORTS"]).success();
}
