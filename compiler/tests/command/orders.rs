//! Plays the clerks of `examples/orders`. Every amount was worked out with Python's `decimal`.

use sma_conformance::pty::Session;

use crate::manual::{Reader, assert_shows};

const START: &str = "examples/orders/start 'the shop'";

/// What the application shows for these replies, which are separated by `|`.
#[track_caller]
fn answer(reader: &Reader, replies: &str) -> String {
    let ran = reader.run(START, &(replies.replace('|', "\n") + "\n"));
    assert_eq!(ran.stderr, "");
    ran.success()
}

#[track_caller]
fn tcl(reader: &Reader, sentence: &str) -> String {
    reader.run(&format!("sma tcl -C 'the shop' -c '{sentence}'"), "").success()
}

/// A clerk at a terminal, who has made a choice from the menu.
fn clerk(reader: &Reader, choice: &str) -> Session {
    let mut clerk = Session::start(reader.shell(&format!("exec {START}")));
    reply(&mut clerk, "Choice:", choice);
    clerk
}

#[track_caller]
fn reply(clerk: &mut Session, prompt: &str, keys: &str) {
    clerk.expect(prompt);
    clerk.press(&format!("{}\r", keys.replace('|', "\r")));
}

#[test]
fn the_source_has_no_warning() {
    let ran = Reader::new().run("sma check --deny warnings examples/orders", "");
    assert_shows(&ran.stderr, &["checked 22 files: 0 errors, 0 warnings"]);
    ran.success();
}

#[test]
fn a_days_work_through_a_pipe_reaches_the_reports_and_the_letters() {
    let reader = Reader::new();
    let shown = answer(&reader, "3|103|AT&T|Dale Inc|1 Oak St|Erie|zz|pa|165|16501|y||x");
    let faults = ["Put a blank after &.", "on file for ZZ.", "Type a code", "Customer 103 filed."];
    assert_shows(&shown, &faults);
    let shown = answer(&reader, "4|saw|||23.255|23.25|||10|y||x");
    assert_shows(&shown, &["Type an amount", "SAW filed, with 14 on hand."]);

    // 6% of the saw's 23.25 is 1.395, and gloves are not taxed.
    let order = "103|2/30/86|1 may 86|saw|15|saw|5|nails|9|gloves|2|axe|saw|1|nails|0||y";
    let shown = answer(&reader, &format!("1|999|{order}|100||boots|1|/||x"));
    let steps = [
        "There is no customer 999.",
        "Type a date",
        "Only 14 of SAW in stock.",
        "There is no product AXE.",
        "Order 1005 filed for $41.15.",
        "The order was not filed.",
    ];
    assert_shows(&shown, &steps);
    let shown = answer(&reader, "2|1005|41.16|y|1005|10|y|1002||y||x");
    assert_shows(&shown, &["Only $41.15 is owed.", "$10.00 paid", "$118.84 paid on order 1002."]);

    let shown = answer(&reader, "9|5||6||7||8||x");
    let reports = [
        "Type 1 to 8",
        "Alder & Sons 420.94 22.84 243.81 199.97",
        "Dale Inc 1005 05/01/86 39.75 1.40 10.00 31.15",
        "All customers 801.42 32.23 602.53 231.12",
        "SAW Panel saw 1002 2 22.75 45.50",
        "SAW Panel saw 1005 1 23.25 23.25",
        "SAW 3 68.75",
        "All 95 801.42",
        "Clothing 967.50",
        "Tools SAW Panel saw 23.25 13 302.25",
        "All 2,973.30",
        "Albany, NY 12207",
        "Please send $199.97",
        "Dale Inc 1 Oak St Erie, PA 16501",
        "order 1005 of 01 MAY 1986 has not been paid in full. Please send $31.15",
    ];
    assert_shows(&shown, &reports);
    assert_eq!(shown.matches("Dear Customer").count(), 2);
}

#[test]
fn a_reload_brings_back_the_dump_and_a_bad_tape_changes_nothing() {
    let reader = Reader::new();
    assert_shows(&answer(&reader, "r|y||x"), &["no sound dump of CONTROL"]);
    let shown = answer(&reader, "d|y||1|102||saw|4||y||r|y||1|102||saw|3||y||x");
    let steps = ["dump is complete", "1005 filed for $91.00", "reload is complete", "$68.25"];
    assert_shows(&shown, &steps);

    reader.run("truncate -s -2000 'the shop/tape.tap'", "").success();
    assert_shows(&answer(&reader, "r|y||x"), &["no sound dump of ORDERS"]);
    assert_shows(&tcl(&reader, "LIST ORDERS GOODS"), &["1005 68.25", "5 ITEMS LISTED."]);
}

#[test]
fn of_two_clerks_at_terminals_only_one_sells_the_last_saws() {
    let reader = Reader::new();
    let mut clerks = ["101", "102"].map(|customer| {
        let mut clerk = clerk(&reader, "1");
        reply(&mut clerk, "such as 100", &format!("{customer}||saw"));
        // Row 19 and column 22 count from 0.
        reply(&mut clerk, "\x1b[20;23HPanel saw, 4 in stock", "3|");
        clerk.expect("File? (Y/N)");
        clerk
    });
    clerks[0].press("y\r");
    // 6.25% of 68.25 is 4.266.
    reply(&mut clerks[0], "Order 1005 filed for $72.52.", "");
    clerks[1].press("y\r");
    reply(&mut clerks[1], "Only 1 of SAW in stock.", "saw|1||y");
    reply(&mut clerks[1], "Order 1006 filed for $22.75.", "");
    for mut clerk in clerks {
        reply(&mut clerk, "Choice:", "x");
        assert_eq!(clerk.finish().0.code(), Some(0));
    }
    assert_shows(&tcl(&reader, "LIST STOCK ON.HAND"), &["SAW 0 SCREWS"]);
}

#[test]
fn a_customer_on_one_screen_is_locked_against_another() {
    let reader = Reader::new();
    let mut first = clerk(&reader, "3");
    reply(&mut first, "old or new", "100");
    first.expect("12 Mill Lane");
    assert_shows(&answer(&reader, "3|100||x"), &["Customer 100 is being changed on port"]);
    first.press("/\r");
    first.expect("Customer 100 was not filed.");
    assert_shows(&answer(&reader, "3|100||||||y||x"), &["Customer 100 filed."]);
}

#[test]
fn racing_orders_sell_exactly_what_is_in_stock() {
    const RACE: &str = "INCLUDE ORDERS.DEFS
        CALL OPEN.FILES('')
        FOR N = 1 TO 10
           IF MOD(N, 2) THEN LINES = 'HAMMER' : VM : 'NAILS' ELSE LINES = 'NAILS' : VM : 'HAMMER'
           ORDER = 102 : AM : DATE() : AM : LINES : AM : 1 : VM : 1
           CALL PRICE.ORDER(ORDER, GOODS, FAULT)
           CALL POST.ORDER(ORDER, ID, FAULT)
        NEXT N
        END\n";
    let reader = Reader::new();
    answer(&reader, "x");
    reader.home.write("the shop/BP/RACE", RACE);
    tcl(&reader, "BASIC BP RACE");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| tcl(&reader, "RUN BP RACE"));
        }
    });
    // Forty orders want one each of 25 hammers and 200 boxes of nails.
    assert_shows(&tcl(&reader, "LIST STOCK ON.HAND"), &["HAMMER 0 NAILS 175"]);
    assert_shows(&tcl(&reader, "COUNT ORDERS"), &["29 ITEMS COUNTED."]);
}

#[test]
fn start_leaves_a_directory_of_other_things_alone() {
    let reader = Reader::new();
    reader.home.write("the shop/notes", "mine\n");
    assert_shows(&reader.run(START, "").failure(), &["the shop holds something else"]);
    assert_eq!(reader.run("ls -A 'the shop'", "").success(), "notes\n");
}

#[test]
fn start_compiles_what_has_been_edited_in_the_site() {
    let reader = Reader::new();
    answer(&reader, "x");
    reader.run("sed -i 's/PAYMENTS/RECEIPTS/' 'the shop/BP/ENTER.PAYMENT'", "").success();
    assert_shows(&answer(&reader, "2||x"), &["RECEIPTS"]);
}

#[test]
fn a_start_that_fails_leaves_no_half_made_site() {
    let reader = Reader::new();
    reader.home.write("examples/orders/data/ORDERS.csv", "ITEM-ID,DATE\n1,SOON\n");
    assert_shows(&reader.run(START, "").failure(), &["SOON"]);
    assert_eq!(reader.run("ls -A 'the shop'", "").success(), "");
}
