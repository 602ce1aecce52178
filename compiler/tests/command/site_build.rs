//! `sma build` of a whole site.

use std::fs;

use crate::support::{Folder, NONE, Ran};

/// A fresh clone: settings and source, and no site yet.
fn application() -> Folder {
    Folder::with(&[
        ("sma.toml", "[source]\ninclude_path = ['lib']\n"),
        ("BP/MAIN", "INCLUDE DEFS\nCALL TWICE(N)\nPRINT N\n"),
        ("BP/OTHER.b", "INCLUDE TAIL\n10 PRINT 'OTHER'\n"),
        ("BP/TAIL", "GOTO 10\n"),
        ("BP/NOTES", "These are the notes on the order system.\n"),
        ("BP/MENU", "PQ\nOHELLO\n"),
        ("SUBS/TWICE", "SUBROUTINE TWICE(N)\nN = N * 2\nRETURN\n"),
        ("lib/DEFS", "N = 21\n"),
    ])
}

/// Builds, and checks how many programs were compiled, were unchanged and failed.
#[track_caller]
fn build(folder: &Folder, options: &str, [compiled, unchanged, failed]: [usize; 3]) -> Ran {
    let ran = folder.sma(&format!("build -C . {options}"));
    let totals = format!(": {compiled} compiled, {unchanged} unchanged, {failed} failed\n");
    assert!(ran.output.ends_with(&totals) && ran.status == Some((failed > 0).into()), "{ran:#?}");
    ran
}

fn tcl(folder: &Folder, sentences: &[&str]) -> Ran {
    Ran::of(folder.prepare("tcl").args(sentences.iter().flat_map(|sentence| ["-c", sentence])))
}

/// Runs statements against the site.
#[track_caller]
fn basic(folder: &Folder, statements: &str) -> String {
    folder.write(".script", statements);
    folder.sma("run .script").success()
}

fn libraries(folder: &Folder) -> Vec<(std::ffi::OsString, Vec<u8>)> {
    let entries = fs::read_dir(folder.path(".sma/code")).unwrap().map(Result::unwrap);
    let mut libraries: Vec<_> =
        entries.map(|it| (it.file_name(), fs::read(it.path()).unwrap())).collect();
    libraries.sort();
    libraries
}

#[test]
fn a_fresh_clone_is_built_and_only_changes_are_built_again() {
    let folder = application();
    let first = build(&folder, "--show-skipped", [3, 0, 0]);
    assert!(
        first.output.contains("skipped BP NOTES: file of prose\nskipped BP TAIL: include"),
        "{first:#?}"
    );
    first.assert_ends(0, "SUBS is now the file SUBS");
    assert_eq!(tcl(&folder, &["MAIN", "OTHER"]).success(), "42\nOTHER\n");
    assert_eq!(build(&folder, "", [0, 3, 0]).messages, "");
    for (file, text, output) in [
        ("SUBS/TWICE", "SUBROUTINE TWICE(N)\nN = N + N + 1\nRETURN\n", "43\n"),
        ("lib/DEFS", "N = 5\n", "11\n"),
        // This one hides the other.
        ("BP/DEFS", "N = 1\n", "3\n"),
    ] {
        folder.write(file, text);
        assert!(folder.sma("build").output.contains(": 1 compiled, "));
        assert_eq!(tcl(&folder, &["MAIN"]).success(), output);
    }
}

#[test]
fn a_terminal_shows_progress() {
    let folder = application();
    let mut command = folder.prepare("build");
    command.env("TERM", "vt100");
    let mut terminal = sma_conformance::pty::Session::start(command);
    terminal.expect("compiling [");
    terminal.expect("built 3 programs");
    assert!(terminal.finish().0.success());
}

#[test]
fn other_options_or_a_lost_library_make_a_program_stale() {
    let folder =
        Folder::with(&[("sma.toml", ""), ("BP/ONE", "PRINT 1\n"), ("BP/B", "PRINT MOD(7,4)\n")]);
    build(&folder, "", [2, 0, 0]);
    fs::remove_file(folder.path(".sma/code").join(&libraries(&folder)[0].0)).unwrap();
    build(&folder, "", [1, 1, 0]);
    build(&folder, "-O0", [2, 0, 0]);
    build(&folder, "-O0 --flavor d3", [2, 0, 0]);
    build(&folder, "-O0 --flavor d3 --strict", [1, 0, 1]);
    assert_eq!(libraries(&folder).len(), 2);
}

#[test]
fn a_bad_item_stops_no_other_and_keeps_its_code() {
    let folder =
        Folder::with(&[("sma.toml", ""), ("BP/ONE", "PRINT 1\n"), ("BP/THREE", "PRINT 3\n")]);
    build(&folder, "", [2, 0, 0]);
    folder.write("BP/ONE", "now it is only some words in a file\n");
    folder.write("BP/B", "PRINT 2\n");
    folder.write("BP/B.b", "PRINT 2\n");
    folder.write("BP/BP", "PRINT 0\n");
    folder.write("BP/THREE", "PRINT 4\n");
    let ran = build(&folder, "", [1, 0, 3]);
    ["--> BP/ONE:1", "BP B: ", "BP BP: its dictionary has another item"]
        .iter()
        .for_each(|it| ran.assert_ends(1, it));
    assert_eq!(tcl(&folder, &["ONE", "THREE"]).success(), "1\n4\n");
    build(&folder, "", [0, 1, 3]);
}

#[test]
fn only_what_a_build_cataloged_goes_with_its_source() {
    let folder = Folder::with(&[
        ("BP/BUILT", "PRINT 1\n"),
        ("BP/BY.HAND", "PRINT 2\n"),
        ("BP/MOVED", "PRINT 3\n"),
    ]);
    folder.sma("init").success();
    tcl(&folder, &["BASIC BP BY.HAND", "CATALOG BP BY.HAND"]).success();
    build(&folder, "", [2, 1, 0]);
    ["BUILT", "BY.HAND", "MOVED"]
        .iter()
        .for_each(|id| fs::remove_file(folder.path("BP").join(id)).unwrap());
    folder.write("NEW.BP/MOVED", "PRINT 4\n");
    let ran = build(&folder, "", [1, 0, 0]);
    ran.assert_ends(0, "decataloged BP BUILT: its source is gone");
    ran.assert_ends(0, "BP BY.HAND has no source, and keeps its code");
    assert_eq!(tcl(&folder, &["BY.HAND", "MOVED"]).success(), "2\n4\n");
    assert_eq!(tcl(&folder, &["BUILT"]).status, Some(1));
    assert_eq!(libraries(&folder).len(), 2);
}

#[test]
fn a_proc_that_runs_the_program_of_its_name_draws_no_warning() {
    let folder = Folder::with(&[("BP/GO", "PRINT 2\n")]);
    folder.sma("init").success();
    basic(
        &folder,
        "OPEN 'MD' TO MD ELSE STOP\nWRITE 'PQ':@AM:'OPROC':@AM:'HRUN BP GO':@AM:'P' ON MD, 'GO'",
    );
    let ran = build(&folder, "", [1, 0, 0]);
    assert!(!ran.messages.contains("warning"), "{}", ran.messages);
    assert_eq!(tcl(&folder, &["GO"]).success(), "PROC\n2\n");
}

#[test]
fn nothing_in_the_md_is_replaced() {
    let folder = Folder::with(&[
        ("BP/WHO", "PRINT 1\n"),
        ("BP/GO", "PRINT 2\n"),
        ("BP/P1", "PRINT 3\n"),
        ("OLD/P1", "PRINT 4\n"),
    ]);
    folder.sma("init").success();
    basic(&folder, "OPEN 'MD' TO MD ELSE STOP\nWRITE 'PQ':@AM:'OPROC' ON MD, 'GO'");
    let ran = build(&folder, "", [4, 0, 0]);
    ran.assert_ends(0, "BP WHO is compiled but not cataloged as WHO: the MD has a verb");
    ran.assert_ends(0, "as GO: the MD has a PROC");
    ran.assert_ends(
        0,
        "OLD P1 is compiled but not cataloged as P1: the MD has that name for the program BP P1",
    );
    assert_eq!(tcl(&folder, &["GO", "RUN BP GO", "P1"]).success(), "PROC\n2\n3\n");
}

#[test]
fn a_program_is_cataloged_under_the_names_that_it_gives() {
    let folder = Folder::with(&[
        ("sma.toml", ""),
        ("BP/ONE", "$CATALOG FIRST\nCALL HEADED\n"),
        ("BP/S", "SUBROUTINE HEADED\nPRINT 1\nRETURN\n"),
    ]);
    build(&folder, "", [2, 0, 0]);
    assert_eq!(tcl(&folder, &["FIRST"]).success(), "1\n");
    folder.write("BP/ONE", "$CATALOG SECOND\nPRINT 2\n");
    build(&folder, "", [1, 1, 0]);
    assert_eq!(
        (tcl(&folder, &["SECOND"]).success().as_str(), tcl(&folder, &["FIRST"]).status),
        ("2\n", Some(1))
    );
    folder.write("BP/ONE", "$CATALOG THIRD\nPRINT 3\n");
    assert!(tcl(&folder, &["BASIC BP ONE", "THIRD"]).success().ends_with("CATALOGED!\n3\n"));
    assert_eq!(tcl(&folder, &["DECATALOG BP ONE", "CT MD THIRD"]).status, Some(1));
}

#[test]
fn the_same_source_gives_the_same_bytes_anywhere() {
    let results = ["1", "4"].map(|threads| {
        let folder = application();
        let ran = Ran::of(folder.prepare("build").env("RAYON_NUM_THREADS", threads));
        assert_eq!(ran.status, Some(0), "{ran:#?}");
        let objects = basic(&folder, "OPEN 'DICT','BP' ELSE STOP\nREAD A FROM 'MAIN' ELSE STOP\nREAD B FROM 'OTHER' THEN PRINT A:B");
        assert!(objects.starts_with("CC"));
        (objects, libraries(&folder))
    });
    assert!(results[0] == results[1] && results[0].1.len() == 3);
}

#[test]
fn hashed_files_of_every_account_are_built_in_its_flavor() {
    let folder = Folder::with(&[]);
    folder.sma("init").success();
    tcl(&folder, &["CREATE-ACCOUNT GL"]).success();
    let in_gl = |sentence: &str| Ran::of(folder.prepare("tcl --account GL -c").arg(sentence));
    ["CREATE-FILE PROGS", "CREATE-FILE NAMES"]
        .iter()
        .for_each(|sentence| _ = in_gl(sentence).success());
    basic(&folder, "OPEN 'SYSTEM' ELSE STOP\nWRITEV 'd3' ON 'GL',14");
    let fill = "OPEN 'PROGS' TO F ELSE STOP\nWRITE 'INCLUDE DEFS':@AM:'PRINT total' ON F,'POST'\n\
        WRITE 'TOTAL = 7' ON F,'DEFS'\nOPEN 'NAMES' TO F ELSE STOP\nWRITE 'ACME LTD' ON F,1";
    folder.write(".fill", fill);
    folder.sma("run --account GL .fill").success();
    build(&folder, "--account MAIN", [0, 0, 0]);
    build(&folder, "", [1, 0, 0]);
    assert_eq!(in_gl("POST").success(), "7\n");

    // The kept source is compiled again as it was, whatever the account says by then.
    folder.write(".folded", "TOTAL = 8\nPRINT total\n");
    assert_eq!(folder.sma("run --account GL .folded").success(), "8\n");
    assert_eq!(folder.faults("--account GL .folded"), NONE);
    basic(&folder, "OPEN 'SYSTEM' ELSE STOP\nWRITEV 'standard' ON 'GL',14");
    fs::remove_dir_all(folder.path(".sma/code")).unwrap();
    assert_eq!(in_gl("POST").success(), "7\n");
    build(&folder, "", [1, 0, 0]);
    in_gl("POST").assert_ends(0, "[B10]");
    folder.sma("check --account AP .folded").assert_ends(0, "the site has no account AP");
    folder.sma("build --account AP").assert_ends(1, "the site has no account AP");
}

#[test]
fn an_object_item_of_four_attributes_still_runs() {
    let folder = Folder::with(&[("sma.toml", ""), ("BP/ONE", "PRINT 6 * 7\n")]);
    build(&folder, "", [1, 0, 0]);
    basic(
        &folder,
        "OPEN 'DICT','BP' ELSE STOP\nREAD O FROM 'ONE' THEN WRITE O<1>:@AM:O<2>:@AM:O<3>:@AM:O<4> ON 'ONE'",
    );
    fs::remove_dir_all(folder.path(".sma/code")).unwrap();
    assert_eq!(tcl(&folder, &["ONE"]).success(), "42\n");
}

#[test]
fn the_settings_may_list_the_files() {
    let folder = application();
    folder.write("sma.toml", "[build]\nfiles = ['SUBS']\n");
    build(&folder, "", [1, 0, 0]);
    folder.write("sma.toml", "[build]\nfiles = ['SUBS', 'GONE']\n");
    folder.sma("build").assert_ends(1, "sma.toml lists GONE");
}

#[test]
fn a_flat_tree_is_built_into_bp() {
    let folder = Folder::with(&[
        ("sma.toml", ""),
        ("HELLO", "INCLUDE DEFS\nPRINT A\n"),
        ("DEFS", "A = 1\n"),
    ]);
    build(&folder, "", [1, 0, 0]);
    folder.write("BP/LATER", "PRINT 2\n");
    build(&folder, "", [1, 1, 0]);
    assert_eq!(tcl(&folder, &["HELLO"]).success(), "1\n");
}

#[test]
fn a_site_must_be_named_or_found_and_lends_its_settings_to_one_program() {
    let folder = Folder::with(&[
        ("site/sma.toml", "[source]\ninclude_path = ['lib']\n"),
        ("site/lib/DEFS", "A = 1\n"),
    ]);
    folder.write("MAIN", "INCLUDE DEFS\n");
    folder.sma("build").assert_ends(2, "or a site with -C");
    folder.sma("build -o app").assert_ends(2, "--help");
    folder.sma("build -C absent").assert_ends(1, "absent");
    folder.sma("build -C site MAIN -c").success();
}
