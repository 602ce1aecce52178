//! The classic debugger, through a pseudo-terminal and through a pipe.

use sma_conformance::TestSite;
use sma_conformance::pty::Session;

use crate::support::{Folder, SMA};

const BREAK_KEY: &str = "\x03";

const MAIN: &str = "\
COMMON CUST(2)
EQU BALANCE TO CUST(2)
CUST(1) = 'A' : CHAR(253) : 'B' : CHAR(254) : CHAR(7); BALANCE = 0
FOR I = 1 TO 3
   GOSUB 100
NEXT I
PRINT 'OWES ' : BALANCE : ' ' : CUST(1)<1,2>
STOP
100 CALL CHARGE(I)
RETURN
";
const CHARGE: &str = "\
SUBROUTINE CHARGE(N)
COMMON CUST(2)
FEE = N * 10
CUST(2) = CUST(2) + FEE
RETURN
";

/// Types a command at the prompt, and gives what shows before the next prompt.
#[track_caller]
fn ask(user: &mut Session, command: &str) -> String {
    user.press(&format!("{command}\r"));
    user.expect(&format!("{command}\n"));
    user.expect("*")
}

/// Types a command that resumes the program, and gives the report of the next stop.
#[track_caller]
fn resume(user: &mut Session, command: &str) -> String {
    assert_eq!(ask(user, command), "");
    user.expect("*")
}

fn start(folder: &Folder, arguments: &str) -> Session {
    Session::start(folder.prepare(arguments))
}

#[test]
fn breakpoints_steps_variables_and_the_stack() {
    let folder = Folder::with(&[("MAIN", MAIN), ("CHARGE", CHARGE)]);
    let user = &mut start(&folder, "run --debug MAIN CHARGE");
    user.expect("*E MAIN line 3: CUST(1) = 'A'");
    user.expect("*");
    assert_eq!(ask(user, "/I"), "I = (unassigned)\n");
    assert_eq!(resume(user, "E2"), "E MAIN line 5: GOSUB 100\n");
    assert_eq!(ask(user, "/cust"), "cust(1) = \"A]B^{7}\"\ncust(2) = \"0\"\n");
    assert_eq!(resume(user, "N"), "E MAIN line 5: GOSUB 100\n");
    assert_eq!(ask(user, "/BALANCE"), "BALANCE = \"10\"\n");

    assert_eq!(ask(user, "B CHARGE 4"), "B1 set\n");
    assert_eq!(resume(user, "G"), "B1 CHARGE line 4: CUST(2) = CUST(2) + FEE\n");
    assert_eq!(
        ask(user, "S"),
        "CHARGE line 4: CUST(2) = CUST(2) + FEE\n  from the CALL at MAIN line 9\n  from the GOSUB at MAIN line 5\n"
    );
    assert_eq!(ask(user, "L4-9"), "004>CUST(2) = CUST(2) + FEE\n005 RETURN\n006 \n");
    assert_eq!(ask(user, "/FEE=1000"), "FEE = \"1000\"\n");
    assert_eq!(ask(user, "/CUST(1)<1,2>=X\\Y"), "CUST(1)<1,2> = \"X\\Y\"\n");
    assert_eq!(ask(user, "/CUST(1)<1,2>=Z"), "CUST(1)<1,2> = \"Z\"\n");
    assert_eq!(ask(user, "K1"), "");
    assert_eq!(ask(user, "B N>2"), "B2 set\n");
    assert_eq!(ask(user, "T N"), "N = \"2\"\n");
    assert_eq!(resume(user, "G"), "B2 CHARGE line 3: FEE = N ");
    user.expect("N = \"3\"\n*");
    user.press("G\r");
    user.expect("OWES 1040 Z\n");
}

#[test]
fn a_mistake_is_explained_and_changes_nothing() {
    let folder = Folder::with(&[("MAIN", MAIN), ("CHARGE", CHARGE)]);
    let user = &mut start(&folder, "run --debug MAIN CHARGE");
    user.expect("BALANCE = 0\n*");
    for (command, reply) in [
        ("/NOBODY", "MAIN has no variable NOBODY"),
        ("/CUST(3)", "CUST(3) is outside the array"),
        ("/CUST(0)=1", "CUST(0) is outside the array"),
        ("/I(1)", "I takes 0 subscript(s)"),
        ("B 99", "MAIN has no line 99"),
        ("B", "write B 10, B ITEM 10 or B X>5"),
        ("K7", "there is no breakpoint 7"),
        ("L99", "there is no line 99"),
        ("E0", "'E0' is not a debugger command; H lists them"),
    ] {
        assert_eq!(ask(user, command), format!("{reply}\n"));
    }
    user.press("G\r");
    user.expect("OWES 60 B\n");
}

#[test]
fn debug_and_the_break_key_enter_it_and_leave_the_programs_input_alone() {
    let source = "DATA 'KEPT'; DONE = 0\nDEBUG\nINPUT A; PRINT A\nLOOP UNTIL DONE DO REPEAT\nINPUT B; PRINT 'GOT ' : B\n";
    let folder = Folder::with(&[("MAIN", source)]);
    let mut user = start(&folder, "run MAIN");
    user.expect("*D MAIN line 2: DEBUG\n*");
    user.press("G\r");
    user.expect("KEPT\n");
    user.press(BREAK_KEY);
    user.expect("*I MAIN line 4");
    user.expect("*");
    assert_eq!(ask(&mut user, "/DONE=1"), "DONE = \"1\"\n");
    user.press("G\r");
    user.expect("?");
    user.press(BREAK_KEY);
    user.expect("*I MAIN line 5");
    user.expect("*");
    user.press("G\r");
    user.expect("?");
    user.press("IT\r");
    let (status, shown) = user.finish();
    assert_eq!((status.code(), shown.as_str()), (Some(0), "IT\nGOT IT\n"));
}

#[test]
fn a_fatal_error_leaves_the_variables_to_be_seen_and_still_fails() {
    let folder = Folder::with(&[("MAIN", "N = 2\nDIM A(N)\nMAT A = 'X'\nA(N + 1) = 0\n")]);
    let mut user = start(&folder, "run --debug MAIN");
    user.expect("*E");
    user.expect("*");
    user.press("G\r");
    user.expect("[B17]");
    user.expect("*X MAIN line 4: A(N + 1) = 0\n*");
    assert_eq!(ask(&mut user, "/A"), "A(1) = \"X\"\nA(2) = \"X\"\n");
    user.press("G\r");
    assert_eq!(user.finish().0.code(), Some(1));
}

#[test]
fn run_with_option_d_steps_into_cataloged_code_and_a_plain_run_does_not_stop() {
    let site = TestSite::new(SMA);
    site.write_source("MAIN", &MAIN.lines().collect::<Vec<_>>());
    site.write_source("CHARGE", &CHARGE.lines().collect::<Vec<_>>());
    site.tcl(&["BASIC BP MAIN CHARGE", "CATALOG BP CHARGE"]).success();
    let shown = site.script(&["RUN BP MAIN (D", "E4", "/N", "END", "RUN BP MAIN"]).success();
    assert!(
        shown.ends_with("*E CHARGE line 3: FEE = N * 10\n*\nN = \"1\"\n*\nOWES 60 B\n"),
        "{shown}"
    );
}

#[test]
fn only_code_for_the_debugger_calls_it() {
    let folder = Folder::with(&[("PLAIN", "X = 1\nPRINT X\n")]);
    assert!(!folder.sma("build PLAIN --emit ir").success().contains("ReachLine"));
    assert_eq!(
        folder.sma("build PLAIN --debug --emit ir").success().matches("ReachLine").count(),
        2
    );
}
