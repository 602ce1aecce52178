//! The warnings of `sma check`, and how they are silenced and denied.

use std::path::Path;

use crate::support::{Folder, NONE};

/// The faults of a tree whose files are given with `|` between their lines.
fn faults(files: &[(&str, &str)]) -> Vec<String> {
    let folder = Folder::with(&[]);
    files.iter().for_each(|(name, text)| folder.write(name, text.replace('|', "\n") + "\n"));
    folder.faults(".")
}

#[test]
fn a_missing_routine_is_one_warning_however_often_it_is_called() {
    let folder = Folder::with(&[
        ("A", "CALL POSTS\nCALL POSTS\n"),
        ("B", "CALL POSTS\n"),
        ("POST", "SUBROUTINE POST\nRETURN\n"),
    ]);
    assert_eq!(folder.faults("."), ["A:1 undefined-call"]);
    let ran = folder.sma("check .");
    ran.assert_ends(0, "there is no subroutine POSTS (3 calls)");
    ran.assert_ends(0, "^^^^^ did you mean POST?");
    ran.assert_ends(0, "--> B:1:6");
    let others = [("A", "DEFFUN F(X)|N = 'S'|CALL @N|PRINT F(1)|ENTER NEXT.ONE")];
    assert_eq!(faults(&others), ["A:4 undefined-call", "A:5 undefined-call"]);
}

#[test]
fn a_routine_is_known_by_its_id_header_or_catalog_name() {
    let files = [
        ("A", "CALL BY.ID|CALL BY.HEADER|CALL LISTED|CALL INNER|END|SUBROUTINE INNER|RETURN|END"),
        ("lib/BY.ID.b", "SUBROUTINE BY.HEADER|RETURN"),
        ("lib/X", "SUBROUTINE X|$CATALOG LISTED|RETURN"),
        ("B", "CALL INNER"),
    ];
    assert_eq!(faults(&files), ["B:1 undefined-call"]);
}

#[test]
fn one_file_is_checked_against_its_neighbours() {
    let folder = Folder::with(&[
        ("BP/A", "CALL NEAR(1)\nCALL FAR(1)\n"),
        ("BP/NEAR", "SUBROUTINE NEAR\nPRINT X\n"),
    ]);
    folder.write("SUBS/FAR", "SUBROUTINE FAR(A)\nRETURN\n");
    assert_eq!(folder.faults("BP/A"), ["BP/A:1 argument-count", "BP/A:2 undefined-call"]);
    folder.write("sma.toml", "");
    assert_eq!(folder.faults("BP/A"), ["BP/A:1 argument-count"]);
}

#[test]
fn arguments_must_fit_in_number_and_shape() {
    let main = "DEFFUN F(A,B)|DIM T(3), U(4)|CALL S(1, MAT T)|CALL S(1)|CALL S(1, MAT U)|CALL S(MAT T, MAT T)|\
        PRINT F(1,2)|CALL F(R,1)|CALL MAIN|IF R THEN ENTER S";
    let files = [
        ("MAIN", main),
        ("S", "SUBROUTINE S(A, MAT B)|DIM B(3)|RETURN"),
        ("F", "FUNCTION F(A)|RETURN A"),
    ];
    let expected = [
        "4 argument-count",
        "5 argument-shape",
        "6 argument-shape",
        "7 argument-count",
        "9 wrong-routine",
        "10 wrong-routine",
    ];
    assert_eq!(faults(&files), expected.map(|fault| format!("MAIN:{fault}")));
}

#[test]
fn of_several_variants_the_nearest_is_meant() {
    let files = [
        ("d3/MAIN", "CALL S(1)"),
        ("d3/S", "SUBROUTINE S(A)|RETURN"),
        ("uv/MAIN", "CALL S(1)"),
        ("uv/S", "SUBROUTINE S(A, B)|RETURN"),
        ("any/MAIN", "CALL S(1, 2)"),
    ];
    assert_eq!(faults(&files), ["uv/MAIN:1 argument-count"]);
}

#[test]
fn blank_common_is_compared_along_calls() {
    let with = |main: &str, last: &str| {
        let (main, last) =
            (format!("{main}|CALL MIDDLE"), format!("SUBROUTINE LAST|{last}|RETURN"));
        faults(&[
            ("MAIN", &main),
            ("MIDDLE", "SUBROUTINE MIDDLE|CALL LAST"),
            ("LAST", &last),
            ("OTHER", "COMMON Z(9)|PRINT 1"),
        ])
    };
    for agreeing in ["COMMON A, B(2), C", "COMMON X, Y(2), Z", "COMMON A"] {
        assert_eq!(with("COMMON A, B(2), C", agreeing), NONE);
    }
    for differing in ["COMMON A, B(2), C, D", "COMMON A, B(3)", "COMMON C, B(2), A"] {
        assert_eq!(with("COMMON A, B(2), C", differing), ["MAIN:2 common-mismatch"]);
    }
    assert_eq!(with("PRINT 1", "COMMON A"), ["MAIN:2 common-mismatch"]);
}

#[test]
fn the_odd_layout_of_a_named_block_is_the_one_reported() {
    let usual = "COMMON /GL/ A, B|PRINT A";
    for odd in ["PRINT 1|COMMON /GL/ A", "PRINT 1|COMMON /GL/ B, A"] {
        let files = [("A", odd), ("B", usual), ("C", usual), ("D", "COMMON /AP/ A|PRINT A")];
        assert_eq!(faults(&files), ["A:2 common-mismatch"]);
    }
}

#[test]
fn another_precision_is_one_warning_for_each_routine() {
    let files = [
        ("A", "DEFFUN F(X)|CALL S|PRINT F(1)"),
        ("B", "CALL S"),
        ("C", "PRECISION 2|CALL S"),
        ("F", "FUNCTION F(X)|PRECISION 6|RETURN X"),
        ("S", "SUBROUTINE S|PRECISION 2|RETURN"),
    ];
    assert_eq!(faults(&files), ["A:2 precision-mismatch"]);
}

#[test]
fn a_variable_that_nothing_assigns_is_one_warning() {
    let main = "COMMON C|DIM T(2), U(2)|INPUT I|CALL S(OUT, MAT U)|L<-1> = 1|PRINT C:I:OUT:L:U(1)|\
        PRINT TOTL|PRINT TOTL|IF T(1) THEN STOP";
    let files = [("MAIN", main), ("S", "SUBROUTINE S(P, MAT Q)|DIM Q(2)|PRINT P|RETURN")];
    assert_eq!(faults(&files), ["MAIN:7 never-assigned", "MAIN:9 never-assigned"]);
    Folder::with(&[("A", "TOTAL = 1\nPRINT 'TOTL':TOTL\n")])
        .sma("check A")
        .assert_ends(0, "A:2:14");
}

#[test]
fn each_run_of_unreachable_statements_is_one_warning() {
    let main =
        "GOSUB 10|STOP|PRINT 1|PRINT 2|10 PRINT 3|RETURN|20 GOSUB 30|RETURN|30 PRINT 4|RETURN";
    assert_eq!(faults(&[("A", main)]), ["A:3 unreachable-code", "A:7 unreachable-code"]);
    let meant = "EQU TRACE TO 0|IF TRACE THEN GOSUB 10|FOR I = 1 TO 2|GOTO 5|NEXT I|5 STOP|STOP|DIM X(2)|\
        INCLUDE LIB|10 PRINT 1|RETURN|RETURN|END";
    assert_eq!(faults(&[("A", meant), ("LIB", "90 PRINT 2|RETURN")]), NONE);
}

#[test]
fn a_comment_beats_a_flag_which_beats_a_setting() {
    let folder = Folder::with(&[("A", "PRINT X\nCALL S\n")]);
    let ends = |options: &str, status, totals| {
        folder.sma(&format!("check {options} A")).assert_ends(status, totals)
    };
    ends("", 0, "0 errors, 2 warnings");
    ends("--allow never-assigned,undefined-call", 0, "0 errors, 0 warnings");
    ends("--deny never-assigned", 1, "error[never-assigned]");
    ends("--allow undefined-call --deny warnings", 1, "1 error, 0 warnings");
    folder.write("sma.toml", "[check]\nallow = ['undefined-call']\ndeny = ['never-assigned']\n");
    ends("", 1, "1 error, 0 warnings");
    ends("--allow never-assigned --deny warnings", 0, "0 errors, 0 warnings");
    ends("--deny undefined-call", 1, "2 errors");
    folder
        .write("A", "PRINT X ;* sma:allow never-assigned (set by the debugger)\nPRINT Y\nCALL S\n");
    assert_eq!(folder.faults("--deny never-assigned A"), ["A:2 never-assigned"]);
    folder.write("A", "PRINT X\nCALL S\n* SMA:ALLOW WARNINGS\n* SMA:101 4.7\nGOTO 5\n");
    assert_eq!(folder.faults("--deny undefined-call A"), ["A:5 undefined-label"]);
}

#[test]
fn an_unknown_name_is_an_error_wherever_it_is_given() {
    let folder = Folder::with(&[("A", "PRINT 1 ;* sma:allow nothing\n")]);
    folder.sma("check --deny nothing A").assert_ends(2, "there is no warning 'nothing'");
    assert_eq!(folder.faults("A"), ["A:1 unknown-warning"]);
    folder.write("sma.toml", "[check]\nallow = ['nil']\n");
    folder.sma("check A").assert_ends(1, "sma.toml: there is no warning 'nil'");
}

#[test]
fn the_table_in_the_docs_has_every_warning_and_no_other() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = std::fs::read_to_string(root.join("../docs/checking.md")).unwrap();
    let log = Folder::with(&[]).sma("check --format sarif .").output;
    let log: serde_json::Value = serde_json::from_str(&log).unwrap();
    let rules = log["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    let row = |rule: &serde_json::Value| {
        format!(
            "| `{}` | {} |\n",
            rule["id"].as_str().unwrap(),
            rule["shortDescription"]["text"].as_str().unwrap()
        )
    };
    let table =
        format!("| Name | Means |\n|---|---|\n{}\n", rules.iter().map(row).collect::<String>());
    assert!(docs.contains(&table), "docs/checking.md should have:\n{table}");

    // A warning that the table lacks could not be silenced by name.
    let sources =
        ["src", "syntax/src"].into_iter().flat_map(|it| walkdir::WalkDir::new(root.join(it)));
    for text in sources.filter_map(|entry| std::fs::read_to_string(entry.unwrap().path()).ok()) {
        let calls = text.split("Diagnostic::warning(").skip(1);
        for code in calls.filter_map(|call| call.trim_start().strip_prefix('"')?.split('"').next())
        {
            assert!(rules.iter().any(|rule| rule["id"] == code), "add {code} to check/warnings.rs");
        }
    }
}
