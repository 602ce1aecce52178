//! Plays the user of a BASIC program, on a real pseudo-terminal (SMA:101 4.11, 4.14).

use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{ExitStatus, Stdio};

use sma_conformance::pty::{COLUMNS, Program, ROWS, Session, Signal};

const BREAK_KEY: &str = "\x03";
const END_OF_INPUT: &str = "\x04";
const RUB_OUT: &str = "\x7f";
const PAUSE: &str = "Q to quit]";
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

fn program(lines: &[&str]) -> Program<'static> {
    Program::new(Path::new(env!("CARGO_BIN_EXE_sma")), &(lines.join("\n") + "\n"))
}

/// Runs a program, plays the user's part, and gives the exit status and what else showed.
fn converse(lines: &[&str], user: impl FnOnce(&mut Session)) -> (ExitStatus, String) {
    let program = program(lines);
    let mut session = Session::start(program.run_command());
    user(&mut session);
    session.finish()
}

fn answer(session: &mut Session, keys: &str) {
    session.expect("?");
    session.press(keys);
}

#[track_caller]
fn assert_ends_showing((status, shown): (ExitStatus, String), expected: &str) {
    assert_eq!((status.code(), shown.as_str()), (Some(0), expected));
}

#[track_caller]
fn assert_broken_at((status, shown): (ExitStatus, String), line: usize) {
    assert_eq!(status.code(), Some(1), "{shown:?}");
    assert!(shown.contains(&format!("DEMO line {line}:")), "{shown:?}");
}

#[test]
fn a_reply_is_echoed_and_can_be_corrected() {
    let end = converse(&["INPUT A", "PRINT A"], |user| answer(user, &format!("AX{RUB_OUT}B\r")));
    assert_ends_showing(end, "AX\x08 \x08B\nAB\n");
}

#[test]
fn a_length_ends_the_reply_and_keys_typed_ahead_go_to_the_next() {
    let lines = ["INPUT A,2", "INPUT B", "PRINT B", "PRINT A"];
    assert_ends_showing(converse(&lines, |user| answer(user, "ABCD\r")), "AB\n?CD\nCD\nAB\n");
}

#[test]
fn a_colon_keeps_the_cursor_after_the_reply() {
    let end = converse(&["INPUT A:", "PRINT '<'"], |user| answer(user, "AB\r"));
    assert_ends_showing(end, "AB<\n");
}

#[test]
fn echo_off_hides_replies_until_echo_on() {
    let lines = ["ECHO OFF", "INPUT A", "ECHO ON", "INPUT B", "PRINT A:B"];
    let end = converse(&lines, |user| answer(user, "SECRET\rOPEN\r"));
    assert_ends_showing(end, "\n?OPEN\nSECRETOPEN\n");
}

#[test]
fn control_d_ends_the_run_cleanly() {
    let (status, shown) = converse(&["INPUT A", "PRINT A"], |user| answer(user, END_OF_INPUT));
    assert_eq!((status.code(), shown.trim()), (Some(0), ""));
}

#[test]
fn the_page_is_the_size_of_the_window() {
    let end = converse(&["PRINT SYSTEM(2)", "PRINT SYSTEM(3)"], |_| {});
    assert_ends_showing(end, &format!("{COLUMNS}\n{ROWS}\n"));
}

#[test]
fn a_full_page_waits_for_a_key_and_q_quits() {
    let lines = ["HEADING \"PAGE'P2'\"", "FOR I = 1 TO 99", "PRINT I", "NEXT I"];
    let (status, shown) = converse(&lines, |user| {
        assert!(user.expect(PAUSE).starts_with("PAGE 1\n1\n2\n3\n4\n["));
        user.press(" ");
        user.expect(CLEAR_SCREEN);
        assert!(user.expect(PAUSE).starts_with("PAGE 2\n5\n6\n7\n8\n["));
        user.press("Q");
    });
    assert_eq!(status.code(), Some(0));
    assert!(!shown.contains('9'), "{shown:?}");
}

#[test]
fn option_n_turns_pages_without_waiting() {
    let end = converse(&["HEADING \"TOP'N'\"", "FOR I = 1 TO 6", "PRINT I", "NEXT I"], |_| {});
    assert_ends_showing(end, &format!("TOP\n1\n2\n3\n4\n5\n{CLEAR_SCREEN}TOP\n6\n"));
}

/// Presses the break key once `statement`, which is on line 2, has been reached.
fn interrupt(statement: &str) -> (ExitStatus, String) {
    converse(&["ECHO OFF", &format!("PRINT 'READY':; {statement}")], |user| {
        user.expect("READY");
        user.press(BREAK_KEY);
    })
}

#[test]
fn the_break_key_stops_a_tight_loop() {
    assert_broken_at(interrupt("LOOP WHILE 1 DO REPEAT"), 2);
}

#[test]
fn the_break_key_stops_input() {
    assert_broken_at(interrupt("INPUT A"), 2);
}

#[test]
fn the_break_key_stops_sleep() {
    assert_broken_at(interrupt("SLEEP 3600"), 2);
}

#[test]
fn the_break_key_stops_a_built_executable() {
    let program = program(&["INPUT A", "10 GOTO 10"]);
    let mut session = Session::start(program.built_command());
    answer(&mut session, "\r");
    session.expect("\n");
    session.press(BREAK_KEY);
    assert_broken_at(session.finish(), 2);
}

#[test]
fn the_break_key_is_ignored_until_every_off_has_had_its_on() {
    let lines = ["BREAK OFF; BREAK OFF; BREAK ON", "INPUT A", "BREAK ON", "PRINT A", "INPUT B"];
    let end = converse(&lines, |user| {
        answer(user, &format!("{BREAK_KEY}ALIVE\r"));
        user.expect("ALIVE\nALIVE\n");
        answer(user, BREAK_KEY);
    });
    assert_broken_at(end, 5);
}

#[test]
fn a_fatal_error_restores_the_modes() {
    let (status, _) = converse(&["INPUT A", "ABORT"], |user| answer(user, "\r"));
    assert_eq!(status.code(), Some(1));
}

#[test]
fn a_fatal_signal_restores_the_modes() {
    for signal in [Signal::TERM, Signal::HUP] {
        for statement in ["INPUT A", "LOOP WHILE 1 DO REPEAT"] {
            let (status, _) = converse(&["ECHO OFF", "PRINT 'READY'", statement], |user| {
                user.expect("READY");
                user.signal(signal);
            });
            assert_eq!(status.signal(), Some(signal.as_raw()));
        }
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let program = program(&["FOR I = 1 TO 100000000", "PRINT I", "NEXT I", "ABORT"]);
    for mut command in [program.run_command(), program.built_command()] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = command.stdin(Stdio::null()).stdout(writer).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert_eq!(output.status.code(), Some(0));
    }
}

#[test]
fn an_underscore_waits_for_return_and_rings_at_each_key_too_many() {
    let end =
        converse(&["INPUT A,2_", "PRINT A"], |user| answer(user, &format!("ABC{RUB_OUT}D\r")));
    assert_ends_showing(end, "AB\x07\x08 \x08D\nAD\n");
}

#[test]
fn input_with_a_time_limit_takes_else_when_nothing_is_typed() {
    let lines =
        ["A = 'OLD'", "INPUT A FOR 1 ELSE PRINT A", "IN K FOR 1 ELSE PRINT KEYREADY():KEYIN(.1)"];
    assert_ends_showing(converse(&lines, |_| {}), "?\nOLD\n0\n");
}

#[test]
fn single_keys_are_read_unseen_and_return_has_its_own_code() {
    let lines = ["PRINT KEYREADY():'?':", "A = KEYIN(); IN B", "PRINT A:B"];
    assert_ends_showing(converse(&lines, |user| answer(user, "x\r")), "x13\n");
}

#[test]
fn inputif_reads_only_what_is_typed_ahead_and_inputclear_drops_it() {
    let lines = [
        "INPUTIF A ELSE PRINT 'NONE?':",
        "LOOP UNTIL SYSTEM(14) = 4 DO NAP 5; REPEAT",
        "INPUTIF A THEN PRINT A",
        "INPUTCLEAR; INPUT B,-1; PRINT B",
    ];
    assert_ends_showing(converse(&lines, |user| answer(user, "A\rB\r")), "?A\nA\n0\n");
}

#[test]
fn input_at_echoes_in_its_field_and_shows_the_result_under_its_mask() {
    let lines = ["INPUT @(9,4) CENTS 'MR2'", "PRINT '=':CENTS"];
    let end = converse(&lines, |user| answer(user, "1.5\r"));
    assert_ends_showing(end, "1.5\x1b[5;10H1.50=150\n");
}
