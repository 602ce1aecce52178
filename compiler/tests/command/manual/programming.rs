//! The examples of the pages on compiling, checking and debugging.

use super::page::Examples;
use super::transcript::{replay, tcl_prompt};
use super::{Reader, assert_shows};

const POST: &str = "* Posts three orders,
* and adds up their charges.
TOTAL = 0
OPEN 'ORDERS' TO ORDERS ELSE STOP
FOR ID = 1 TO 3
   REC = 'C001' : @AM : 20812 : @AM : 'P1' : @VM : 'P7'
   CALL CHARGE(FEE)
   TOTAL += FEE
   WRITE REC ON ORDERS, ID
NEXT ID
END
";
const CHARGE: &str = "SUBROUTINE CHARGE(FEE)\nFEE = 50\n* And postage\nFEE += 10\nRETURN\nEND\n";

pub fn checking(examples: &mut Examples) {
    let reader = Reader::at_site(&[]);
    let commands = examples.take("sh");
    reader.home.write("sma.toml", examples.take("toml"));
    reader.home.write("lib/LIMITS", "EQU MOST TO 9\n");
    reader.home.write("src/inc/DEFS", "EQU FIRM TO 'ACME'\n");
    reader.home.write("attic/OLD", "GOTO 99\nEND\n");
    reader.home.write("BP/SHOW", "INCLUDE LIMITS\nINCLUDE APP.INC DEFS\nPRINT firm, MOST\nEND\n");
    let allowed = examples.take("basic");
    reader.home.write("BP/HOOK", &allowed);
    reader.run(&commands, "").success();

    reader.home.write("BP/HOOK", allowed.replace("sma:allow", ""));
    assert_shows(&reader.run(&commands, "").failure(), &["undefined-call"]);
}

pub fn compiling(examples: &mut Examples) {
    let reader = Reader::new();
    let change = "examples/orders/start shop; echo '* changed' | tee -a shop/BP/ASK shop/BP/TELL";
    reader.run(change, "").success();
    let transcript = examples.take("console");
    let (command, output) = transcript.strip_prefix("$ ").unwrap().split_once('\n').unwrap();
    assert_eq!(reader.run(&format!("{command} 2>&1"), "").success(), output);

    let reader = Reader::at_site(&[]);
    reader.home.write("sma.toml", examples.take("toml"));
    reader.home.write("BP/POST", POST);
    reader.home.write("src/subs/CHARGE", CHARGE);
    reader.home.write("other/BROKEN.b", "GOTO 99\n");
    assert_shows(&reader.run("sma build -C . 2>&1", "").success(), &["built 2 programs"]);
}

pub fn debugging(examples: &mut Examples) {
    let reader = Reader::at_site(&["ORDERS"]);
    reader.home.write("BP/POST", POST);
    reader.home.write("BP/CHARGE", CHARGE);
    reader.run("sma build -C .", "").success();
    replay(&reader, "sma tcl", &examples.take("text"), |line| {
        let is_command = line.starts_with('*') && !line.contains(" line ");
        if is_command { Some("*") } else { tcl_prompt(line) }
    });

    // perf needs rights that a test may not have.
    let commands = examples.take("sh").replace("gdb ", "gdb -batch -nx ").replace("perf ", ": ");
    if reader.run("gdb --version", "").status != Some(0) {
        return eprintln!("skipped: gdb is not installed");
    }
    let shown = reader.run(&format!("unset DEBUGINFOD_URLS; cd BP\n{commands}"), "").success();
    assert_shows(&shown, &["Breakpoint 1,", "CHARGE:4", "POST:7", "Breakpoint 1,", "CHARGE:4"]);
}

pub fn library(examples: &mut Examples) {
    let reader = Reader::at_site(&[]);
    let command = "sma tcl -c '!expr 6 + 7'";
    assert_shows(&reader.run(command, "").failure(), &["allow_host_commands"]);
    reader.home.write("sma.toml", examples.take("toml"));
    assert_eq!(reader.run(command, "").success(), "13\n");
}

pub fn programs(examples: &mut Examples) {
    let reader = Reader::at_site(&[]);
    reader.home.write("BP/POST", "CALL PRICE(P)\nPRINT P\nEND\n");
    reader.home.write("BP/PRICE", "SUBROUTINE PRICE(P)\nP = 6 * 7\nRETURN\nEND\n");
    assert!(reader.sentences(&examples.take("text")).ends_with("\n42\n"));

    reader.home.write("BP/TAXED", examples.take("basic"));
    let shown = reader.sentences("BASIC BP TAXED\nRUN BP TAXED\nRUN BP TAXED");
    assert!(shown.ends_with("\n40\n80\n"), "{shown}");

    // A function of the shell stands in for the host's spooler.
    let settings = examples.take("toml").replace("lp -d", "lp() { cat >$2; }; lp -d");
    reader.home.write("sma.toml", settings);
    reader.sentences("SP-ASSIGN F3\nRUN BP TAXED (P");
    assert_shows(&reader.run("cat queue3", "").success(), &["40"]);
}

pub fn testing(examples: &mut Examples) {
    let reader = Reader::new();
    reader.home.write("cases/sma-101/zero.b", examples.take("basic"));
    reader.home.write("cases/sma-101/zero.out", "0\n");
    reader.run("sma conform --cases cases", "").success();
    examples.skip("let site = TestSite::new"); // The first lines of many a test.
    examples.skip("cargo install cargo-fuzz");
}
