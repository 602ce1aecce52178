//! `sma build`, and the usage that it shares with `sma run`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use crate::support::{Folder, Ran, SMA};

fn application() -> Folder {
    Folder::with(&[
        ("MAIN.b", "X = 20\nCALL TWICE(X)\nPRINT X + 2\n"),
        ("TWICE", "SUBROUTINE TWICE(N)\nN = N * 2\nRETURN\n"),
    ])
}

#[test]
fn an_executable_needs_neither_sma_nor_its_source() {
    for level in ["-O0", "-O1"] {
        let folder = application();
        folder.sma(&format!("build MAIN.b TWICE {level} -o app")).success();
        ["MAIN.b", "TWICE"].iter().for_each(|it| std::fs::remove_file(folder.path(it)).unwrap());
        assert_eq!(Ran::of(folder.command(folder.path("app")).env_clear()).success(), "42\n");
    }
}

#[test]
fn an_executable_fails_with_status_1() {
    let folder = Folder::with(&[("MAIN", "PRINT 'BEFORE'\nABORT\n")]);
    folder.sma("build MAIN -o app").success();
    let ran = Ran::of(&mut folder.command(folder.path("app")));
    ran.assert_ends(1, "[B1] MAIN line 2");
    assert_eq!(ran.output, "BEFORE\n");
}

#[test]
fn an_object_file_needs_no_linker() {
    let folder = application();
    for (arguments, object) in [("build -c MAIN.b", "MAIN.o"), ("build -c TWICE -o it", "it")] {
        Ran::of(folder.prepare(arguments).env("PATH", "")).success();
        assert!(std::fs::read(folder.path(object)).unwrap().starts_with(b"\x7fELF"));
    }
}

#[test]
fn each_stage_can_be_shown_or_saved() {
    let folder = application();
    for (stage, sign) in [("ir", "unit TWICE"), ("clif", "call_indirect"), ("asm", "ret")] {
        let shown = folder.sma(&format!("build MAIN.b TWICE --emit {stage}")).success();
        assert!(shown.contains(sign), "{shown}");
        assert_eq!(folder.sma(&format!("build MAIN.b TWICE --emit {stage} -o it")).success(), "");
        assert_eq!(std::fs::read_to_string(folder.path("it")).unwrap(), shown);
    }
}

#[test]
fn arithmetic_on_inferred_numbers_calls_nothing_on_its_main_path() {
    let source = "T = 0\nFOR I = 1 TO 1000\nP = I * 1.25 - REM(I,7) / 3\n\
        IF P > T / 2 THEN T = T + ABS(P) * 0.5 + INT(P)\nNEXT I\n";
    let folder = Folder::with(&[("MAIN", source)]);
    let calls_outside_cold_blocks = |level| {
        let listing = folder.sma(&format!("build MAIN {level} --emit clif")).success();
        let blocks = listing.split("; main").next().unwrap().split("\n\n").map(str::trim_start);
        let warm =
            blocks.filter(|block| block.lines().next().is_some_and(|it| !it.ends_with("cold:")));
        warm.map(|block| block.matches("call_indirect").count()).sum::<usize>()
    };
    assert!(calls_outside_cold_blocks("-O0") >= 10);
    assert_eq!(calls_outside_cold_blocks("-O1"), 0);
}

#[test]
fn wrong_usage_has_status_2() {
    let folder = application();
    for arguments in
        ["", "compile", "run", "check", "build MAIN.b", "run MAIN.b -O9", "build MAIN.b --emit c"]
    {
        folder.sma(arguments).assert_ends(2, "--help");
    }
}

#[test]
fn a_failed_build_says_why_and_keeps_what_was_there() {
    let folder = application();
    folder.write("BAD", "GOTO 10\n");
    folder.write("other/TWICE.b", "SUBROUTINE TWICE(N)\nRETURN\n");
    folder.write("app", "old");
    for (arguments, saying) in [
        ("BAD -o app", "[B100] could not compile BAD"),
        ("ABSENT -o app", "cannot read ABSENT"),
        ("TWICE -o app", "TWICE is a subroutine"),
        ("MAIN.b TWICE other/TWICE.b -o app", "are both the item TWICE"),
        ("MAIN.b TWICE -o ./TWICE", "is source code of this program"),
        ("MAIN.b -o absent/app", "cannot write absent/app"),
    ] {
        folder.sma(&format!("build {arguments}")).assert_ends(1, saying);
    }
    Ran::of(folder.prepare("build MAIN.b -o app").env("SMA_CC", "false"))
        .assert_ends(1, "the linker `false` failed");
    assert_eq!(std::fs::read(folder.path("app")).unwrap(), b"old");
    assert_eq!(folder.sma("run MAIN.b TWICE").success(), "42\n");
}

#[test]
fn a_missing_linker_is_named() {
    let folder = application();
    for arguments in ["run MAIN.b", "build MAIN.b -o app"] {
        Ran::of(folder.prepare(arguments).env("SMA_CC", "no-such-cc"))
            .assert_ends(1, "cannot run the linker `no-such-cc`");
        Ran::of(folder.prepare(arguments).env_remove("SMA_CC").env("PATH", ""))
            .assert_ends(1, "install a C compiler");
    }
}

#[test]
fn a_source_file_may_have_any_name() {
    let folder = Folder::with(&[]);
    for name in [&b"-a b"[..], b"two\nlines", b"\xfe\xff", b".b", b"@'$\"*"].map(OsStr::from_bytes)
    {
        folder.write(name, "PRINT 6 * 7\n");
        assert_eq!(
            Ran::of(folder.command(SMA).arg("run").arg(folder.path(name))).success(),
            "42\n"
        );
    }
}
