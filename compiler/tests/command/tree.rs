//! `sma check` of a tree as it is: what is skipped, and where includes and settings are found.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::path::Path;

use serde_json::{Value, json};

use crate::support::{Folder, NONE};

const PROSE: &str = "These are the notes on the order system.\nRead them before you change it.\n\
    If the printer stops, call the operator and wait.\n";

fn skipped(folder: &Folder, arguments: &str) -> Vec<String> {
    let notes = folder.findings(&format!("--show-skipped {arguments}"));
    let notes = notes.into_iter().filter(|it| it["code"] == "skipped");
    notes
        .map(|it| format!("{} {}", it["file"].as_str().unwrap(), it["reason"].as_str().unwrap()))
        .collect()
}

fn mixed_tree() -> Folder {
    Folder::with(&[
        ("sma.toml", "[source]\nexclude = ['attic']\n"),
        ("BP/MAIN", "INCLUDE TAIL\n10 PRINT 1\n"),
        ("BP/MAIN~", "GOTO 5\n"),
        ("BP/TAIL", "IF TIME() THEN GOTO 10\n"),
        ("BP/SPARE", "EQU A TO 1\nDIM B(SIZE)\n"),
        ("BP/MENU", "PQ\nOHELLO\n"),
        ("BP/NIGHTLY", "PA\nSELECT ORDERS\nLIST ORDERS\n"),
        ("BP/NOTES", PROSE),
        ("BP/SHOUTED", &PROSE.to_uppercase()),
        ("BP/report.txt", "X = 1\nPRINT X\n"),
        ("BP/TABLE", " FRAME 311\n ORG 0\n TEXT C'JAN '\n TEXT C'FEB '\n"),
        ("BP/VOID", "\n"),
        ("BP]D/NAME", "A\n1\nName\n"),
        ("CUSTOMERS/1", "ACME LTD\n12 HIGH STREET\n4500\n"),
        ("README.md", "# Orders\n\n* enter them\n\n```\nPRINT 1\n```\n"),
        ("attic/OLD", "GOTO 5\n"),
        ("bin/tool", &"\x7fELF\x02\x01\0\0\0\0".repeat(20)),
        ("deploy", "#!/bin/sh\nHOME=/x\nexit 1\n"),
        ("setup.py", "x = 1\nprint(x)\n"),
        ("spool/1.txt", "GOTO 5\n"),
        (".git/HEAD", "GOTO 5\n"),
    ])
}

#[test]
fn all_but_programs_and_procs_is_skipped_with_a_reason() {
    let folder = mixed_tree();
    let expected = [
        "BP/MAIN~ backup",
        "BP/NIGHTLY paragraph",
        "BP/NOTES prose",
        "BP/SHOUTED prose",
        "BP/SPARE unused-include",
        "BP/TABLE other-language",
        "BP/TAIL include",
        "BP/VOID empty",
        "BP]D dictionary",
        "CUSTOMERS/1 data",
        "README.md prose",
        "attic excluded",
        "bin/tool binary",
        "deploy other-language",
        "setup.py other-language",
    ];
    assert_eq!(skipped(&folder, "."), expected);
    assert!(folder.findings(".").is_empty());
    let brief = folder.sma("check .");
    brief.assert_ends(0, "3 files of prose, 3 files in other languages");
    brief.assert_ends(0, "checked 3 files: 0 errors, 0 warnings");
    assert!(!brief.messages.contains("NIGHTLY"));
    folder.sma("check --show-skipped .").assert_ends(0, "skipped BP/NIGHTLY: paragraph\n");
}

#[test]
fn a_file_that_is_named_is_never_skipped() {
    let folder = mixed_tree();
    for file in
        ["BP/NOTES", "BP/MAIN~", "BP/TAIL", "attic/OLD", "bin/tool", ".git/HEAD", "BP/SPARE"]
    {
        assert!(folder.faults(file).iter().any(|fault| fault.starts_with(file)), "{file}");
    }
    assert_eq!(
        folder.faults(". attic/OLD BP/MAIN~"),
        ["attic/OLD:1 undefined-label", "BP/MAIN~:1 undefined-label"]
    );
    folder.sma("check BP/MAIN BP/TAIL").assert_ends(0, "checked 2 files: 0 errors");
}

/// What may befall a program, given its lines.
fn damaged(lines: &[&str], random: &mut fastrand::Rng) -> Vec<Vec<u8>> {
    let whole = lines.join("\n");
    let change = |change: &dyn Fn(usize, &str) -> String| {
        lines.iter().enumerate().map(|(at, line)| change(at, line) + "\n").collect::<String>()
    };
    let mut noisy = whole.clone().into_bytes();
    for _ in 0..noisy.len() / 40 {
        let at = random.usize(..noisy.len());
        noisy[at] = random.u8(..);
    }
    let texts = [
        whole[..whole.len() * 2 / 3].to_owned() + "\nIF (",
        format!("This came from the old machine\n{whole}"),
        format!("{whole}\n{}", "\0".repeat(600)),
        change(&|_, line| line.replacen(['"', '\''], "", 1)),
        change(&|_, line| format!("{line} )")),
        change(&|_, line| line.replace('=', " ")),
        change(&|_, line| line.to_lowercase() + " ("),
        change(&|at, line| if at % 2 == 0 { line.chars().rev().collect() } else { line.into() }),
        change(&|at, line| format!("{:03}: {line} ,", at + 1)),
    ];
    let code = lines.iter().filter(|line| !line.starts_with('*')).copied();
    let joined = code.collect::<Vec<_>>().join(" ");
    texts.into_iter().chain([joined]).map(String::into_bytes).chain([noisy]).collect()
}

#[test]
fn a_broken_program_is_never_taken_for_something_else() {
    let (folder, mut random) = (Folder::with(&[]), fastrand::Rng::with_seed(6));
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples/orders/BP");
    let mut programs: Vec<_> =
        fs::read_dir(examples).unwrap().map(|it| it.unwrap().path()).collect();
    programs.sort();
    for (number, path) in programs.iter().enumerate() {
        let text = fs::read_to_string(path).unwrap();
        for (kind, text) in
            damaged(&text.lines().collect::<Vec<_>>(), &mut random).iter().enumerate()
        {
            folder.write(format!("BP/P{number}.{kind}"), text);
        }
    }
    let small = [
        "PRINT \"HELLO",
        "PRNT 'HI'",
        "X = (1 +",
        "IF X THEN",
        "GOTO",
        "* DEMO\nZAP 5",
        "for i = 1 to",
    ];
    small.iter().enumerate().for_each(|(at, text)| folder.write(format!("BP/S{at}"), text));
    let not_as_code = |note: &String| !note.ends_with("unused-include");
    assert_eq!(skipped(&folder, "BP").into_iter().filter(not_as_code).collect::<Vec<_>>(), NONE);
    let faults = folder.faults("BP");
    assert!(
        (0..small.len()).all(|at| faults.iter().any(|it| it.starts_with(&format!("BP/S{at}:"))))
    );
}

#[test]
fn odd_files_and_links_stop_nothing() {
    let folder = Folder::with(&[("BP/GOOD", "PRINT 1\n")]);
    folder.write(Path::new("BP").join(OsStr::from_bytes(b"\xfe\xff")), "GOTO 5\n");
    for (target, link) in [("..", "BP/up"), ("loop", "BP/loop"), ("absent", "BP/dangling")] {
        symlink(target, folder.path(link)).unwrap();
    }
    assert!(folder.command("mkfifo").arg("BP/pipe").status().unwrap().success());
    // It is a file, and no user can read it from the start.
    symlink("/proc/self/mem", folder.path("BP/unreadable")).unwrap();
    assert_eq!(
        skipped(&folder, "BP"),
        ["BP/dangling link", "BP/loop link", "BP/pipe special", "BP/up link"]
    );
    assert_eq!(
        folder.faults("BP"),
        ["BP/unreadable:1 unreadable", "BP/\u{fffd}\u{fffd}:1 undefined-label"]
    );
    assert!(folder.sma("check --format sarif BP").output.contains("\"BP/%FE%FF\""));
}

#[test]
fn a_fault_in_an_include_is_reported_once_and_a_cycle_is_not_lost() {
    let program = "INCLUDE INC DEFS\nPRINT 1\n";
    let folder = Folder::with(&[("BP/A", program), ("BP/B", program), ("INC/DEFS", "X = (\n")]);
    assert_eq!(folder.faults(".").len(), 1);
    let folder = Folder::with(&[("A", "PRINT 1\nINCLUDE B\n"), ("B", "PRINT 2\nINCLUDE A\n")]);
    assert_eq!(folder.faults("."), ["B:2 include-cycle"]);
}

#[test]
fn includes_are_found_under_each_spelling() {
    let settings = "[source]\ninclude_path = ['lib']\n[source.directories]\nAPP.INC = 'far/away'\n";
    for (statement, place) in [
        ("INCLUDE DEFS", "src/BP/DEFS.b"),
        ("INCLUDE defs", "src/BP/DEFS"),
        ("INCLUDE DEFS", "DEFS"),
        ("INCLUDE DEFS", "lib/DEFS"),
        ("$INCLUDE keys.h", "src/SYSCOM/KEYS.H"),
        ("INCLUDE GL DEFS", "src/GL/DEFS"),
        ("INCLUDE gl DEFS", "src/GL/DEFS"),
        ("INCLUDE GL DEFS", "GL/DEFS"),
        ("INCLUDE REPO DEFS", "DEFS"),
        ("INCLUDE APP,SRC DEFS", "src/APP/SRC/DEFS"),
        ("INCLUDE APP,SRC DEFS", "src/APP,SRC/DEFS"),
        ("INCLUDE APP,SRC DEFS", "src/SRC/DEFS"),
        ("INCLUDE GL.INC DEFS", "GL/INC/DEFS"),
        ("INCLUDE DICT GL DEFS", "src/GL]D/DEFS"),
        ("INCLUDE APP.INC DEFS", "far/away/DEFS"),
        ("$INCLUDE DEFS FROM APP.INC", "far/away/DEFS"),
        ("$INSERT GL>DEFS", "src/GL/DEFS"),
    ] {
        let main = format!("{statement}\nPRINT A\n");
        let folder = Folder::with(&[("sma.toml", settings), ("src/BP/MAIN", &main)]);
        folder.write(place, "A = 7\n");
        assert_eq!(folder.faults("src"), NONE, "{statement} at {place}");
    }
}

#[test]
fn settings_without_a_site_serve_check_and_run() {
    let folder = Folder::with(&[
        ("app/sma.toml", "flavor = 'd3'\n[source]\ndirectories = { 'APP.INC' = 'far' }\n"),
        ("app/BP/MAIN", "INCLUDE APP.INC DEFS\nPRINT total\n"),
        ("app/far/DEFS", "TOTAL = 7\n"),
    ]);
    assert_eq!(folder.faults("."), NONE);
    assert_eq!(folder.sma("run app/BP/MAIN").success(), "7\n");
    assert_eq!(folder.faults("--flavor standard ."), ["app/BP/MAIN:2 never-assigned"]);
    folder.sma("run --flavor standard app/BP/MAIN").assert_ends(0, "[B10]");
    assert!(!folder.path("app/.sma").exists());
    folder.write("app/sma.toml", "\n[source]\ninclude = 1\n");
    folder.sma("check .").assert_ends(1, "line 3: unknown field `include`");
}

#[test]
fn sarif_lists_its_rules_and_keeps_uris_relative() {
    let folder =
        Folder::with(&[("app/BP/MAIN", "PRINT X\n"), ("app/NOTES", PROSE), ("elsewhere/A", "")]);
    let run_from = |directory: &str| -> Value {
        let mut command = folder.prepare("check --format sarif");
        let output = command.arg(folder.path("app")).current_dir(folder.path(directory)).output();
        serde_json::from_slice::<Value>(&output.unwrap().stdout).unwrap()["runs"][0].take()
    };
    let artifact = |run: &Value| {
        run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"].clone()
    };
    let run = run_from(".");
    assert_eq!(artifact(&run), json!({ "uri": "app/BP/MAIN" }));
    let [result] = &run["results"].as_array().unwrap()[..] else { panic!("{run}") };
    assert_eq!(
        run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
        "never-assigned"
    );
    assert_eq!(
        run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"]
            .as_str()
            .map(|it| it.ends_with("NOTES: file of prose")),
        Some(true)
    );
    assert_eq!(
        artifact(&run_from("elsewhere")),
        json!({ "uri": "BP/MAIN", "uriBaseId": "SRCROOT" })
    );
}
