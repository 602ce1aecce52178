//! Large programs parse, and those past a limit get one error.

use sma_syntax::limits::*;

use crate::support::{faults, parse, parse_with, rendered};

#[test]
fn expressions_may_be_as_deep_as_the_limit() {
    let shapes: [fn(usize) -> String; 5] = [
        |n| format!("X = 1{}", "+1".repeat(n)),
        |n| format!("X = {}1{}", "(".repeat(n), ")".repeat(n)),
        |n| format!("X = {}1{}", "A<".repeat(n), ">".repeat(n)),
        |n| format!("X = {}1", "-".repeat(n)),
        |n| format!("X = A{}", "[1,1]".repeat(n)),
    ];
    for shape in shapes {
        assert_eq!(faults(&parse(shape(MAX_EXPRESSION_DEPTH - 1))), "");
        assert_eq!(faults(&parse(shape(MAX_EXPRESSION_DEPTH))), "1 expression-too-deep");
        assert_eq!(faults(&parse(shape(50_000))), "1 expression-too-deep");
    }
}

#[test]
fn blocks_may_be_as_deep_as_the_limit() {
    let chain = |n: usize| format!("IF A THEN\n{}END", "END ELSE IF A THEN\n".repeat(n - 1));
    assert_eq!(faults(&parse(chain(MAX_BLOCK_DEPTH))), "");
    let parsed = parse(chain(50_000));
    assert_eq!(faults(&parsed), format!("{} blocks-too-deep", MAX_BLOCK_DEPTH + 1));
    insta::assert_snapshot!("blocks_too_deep", rendered(&parsed));
}

/// Any of these would take minutes if the time grew with the square of a line's length.
#[test]
fn long_lines_take_linear_time() {
    for (start, repeated, expected) in [
        ("X = A", ":A", ""),
        ("DATA 1", ",A<B", ""),
        ("", "GOSUB1;", ""),
        ("", "DATA(1);", ""),
        ("X = ", "A<", "1 expression-too-deep"),
        ("", ");", "1 unknown-statement"),
    ] {
        assert_eq!(faults(&parse(start.to_owned() + &repeated.repeat(50_000))), expected);
    }
}

#[test]
fn includes_that_never_end() {
    let parsed = parse_with("INCLUDE A", |path| Some(format!("INCLUDE {}A", &path[3..])));
    assert_eq!(faults(&parsed), "1 includes-too-deep");
    assert_eq!(parsed.sources.files().len(), MAX_INCLUDE_DEPTH + 1);
    insta::assert_snapshot!(rendered(&parsed));
}

#[test]
fn includes_that_double_at_each_level() {
    let parsed = parse_with("INCLUDE 40", |path| {
        let next = path[3..].parse::<u32>().ok()?.checked_sub(1);
        Some(next.map_or(String::new(), |next| format!("INCLUDE {next}\n").repeat(2)))
    });
    insta::assert_snapshot!(rendered(&parsed));
}

#[test]
fn macros_that_double_at_each_level() {
    let define = |level: u32| format!("EQU M{level} LIT 'M{0} M{0}'\n", level + 1);
    let source: String = (0..40).map(define).collect();
    assert_eq!(faults(&parse(source + "X = M0")), "41 macro-too-large");
}

#[test]
fn too_much_source() {
    let parsed = parse_with("INCLUDE HUGE", |_| Some("*".repeat(MAX_SOURCE_BYTES)));
    insta::assert_snapshot!(rendered(&parsed));
}

#[test]
fn too_many_errors() {
    let mut parsed = parse(")\n".repeat(MAX_ERRORS * 2));
    assert_eq!(parsed.diagnostics.drain(..MAX_ERRORS).len(), MAX_ERRORS);
    insta::assert_snapshot!(rendered(&parsed));
}
