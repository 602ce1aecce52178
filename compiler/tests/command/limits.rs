//! What would never end, or never fit, gets a clear error.

mod table;

use crate::support::Folder;

#[test]
fn an_include_cycle_is_refused() {
    let folder = Folder::with(&[("MAIN", "INCLUDE OTHER\n"), ("OTHER", "INCLUDE MAIN\n")]);
    folder.sma("run MAIN").assert_ends(1, "include-cycle");
}

#[test]
fn a_binary_file_is_refused() {
    Folder::with(&[("MAIN", "\x7fELF\x02\x01\x01\0\0\0")]).sma("run MAIN").assert_ends(1, "binary");
}

#[test]
fn endless_recursion_stops_at_its_line() {
    let folder = Folder::with(&[
        ("GOSUBS", "10 GOSUB 10\n"),
        ("MAIN", "CALL AGAIN\n"),
        ("calls/AGAIN", "SUBROUTINE AGAIN\nX = SPACE(20)\nCALL AGAIN\nRETURN\n"),
        ("arrays/AGAIN", "SUBROUTINE AGAIN\nDIM A(1000000); A(1) = 1\nCALL AGAIN\nRETURN\n"),
    ]);
    for level in ["-O0", "-O1"] {
        let ran = folder.sma(&format!("run {level} GOSUBS"));
        ran.assert_ends(1, "[B31] GOSUBS line 1: stack overflow");
        assert!(ran.messages.lines().count() < 25);
        folder
            .sma(&format!("run {level} MAIN calls/AGAIN"))
            .assert_ends(1, "[B31] AGAIN line 3: stack overflow");
    }
    folder.sma("run MAIN arrays/AGAIN").assert_ends(1, "AGAIN line 2: the arrays in use");
}

#[test]
fn a_string_that_is_too_long_is_never_started() {
    for statement in [
        "X = SPACE(2000000000)",
        "X = STR('AB', 9223372036854775807)",
        "X<1,9223372036854775807> = 1",
        "X[2000000000,1] = 1",
    ] {
        let folder = Folder::with(&[("MAIN", &format!("X = ''\n{statement}\n"))]);
        folder.sma("run MAIN").assert_ends(1, "MAIN line 2: a string would be longer");
    }
}

#[test]
fn what_does_not_fit_memory_stops_at_its_line() {
    for statement in
        ["X = SPACE(1000000000)", "X = ''; X<1000000000> = 1", "DIM A(90000000); A(1) = 'A'"]
    {
        let folder = Folder::with(&[("MAIN", &format!("NULL\n{statement}\n"))]);
        let ran = folder.sma_within("-v 1200000", "run MAIN");
        ran.assert_ends(1, "MAIN line 2: out of memory");
    }
}

#[test]
fn too_little_memory_to_start_is_an_error() {
    let folder = Folder::with(&[("MAIN", "PRINT 1\n")]);
    for kilobytes in [200_000, 450_000, 640_000] {
        folder.sma_within(&format!("-v {kilobytes}"), "run MAIN").assert_ends(1, "out of memory");
    }
}

#[test]
fn a_subroutine_that_only_calculates_warns_and_fails_in_its_own_name() {
    let main = "A = 6; Z = 0\nCALL SQUARE(A, Z)\nPRINT A / Z\nA = 4294967296; Z = 1\nGOSUB 10\n\
                10 CALL SQUARE(A, Z)\n";
    let square = "SUBROUTINE SQUARE(N, BY)\nN = N / BY\nN = N * N\nRETURN\n";
    let folder = Folder::with(&[("MAIN", main), ("SQUARE", square)]);
    for level in ["-O0", "-O1"] {
        let ran = folder.sma(&format!("run {level} MAIN SQUARE"));
        for message in [
            "[B24] SQUARE line 2: division by zero",
            "[B24] MAIN line 3: division by zero",
            "SQUARE line 3: numeric overflow",
            "  from the CALL at MAIN line 6\n  from the GOSUB at MAIN line 5\n",
        ] {
            ran.assert_ends(1, message);
        }
    }
}
