//! What the programmer reads for each fault, and that one fault draws one message.

use sma_syntax::limits::MAX_EXPRESSION_DEPTH;

use crate::support::{check_table, faults, parse, rendered};

/// Makes a test for each group of programs, with one snapshot of all their messages.
macro_rules! snapshots {
    ($($name:ident: [$($source:expr),* $(,)?])*) => {$(
        #[test]
        fn $name() {
            let each = [$(rendered(&parse($source))),*];
            assert!(!each.contains(&String::new()), "a program drew no message: {each:#?}");
            insta::assert_snapshot!(each.join("\n\n"));
        }
    )*};
}

snapshots! {
    characters: ["PRINT 'IT'S'", "X = A | B", "X = A % 2", "PRINT “HI”", "X =\u{A0}1", "X = {", b"X = \xFD"]
    unknown_statements: ["PRNT 'A'", "ENDCASE", "FROB X", "EXECUT X", "IF A THEN 100", "$FROB X", "= 1"]
    library_statements: [
        "CONVERT A TO B", "DEL A, B", "READBLK X FROM F ELSE STOP", "MATPARSE A(1) FROM X",
        "EXECUTE A CAPTURING B CAPTURING C", "INS 1 BEFORE 2",
    ]
    directives: ["$IFDEF A", "$ENDIF", "$DEFINE", "$OPTIONS X", "EQU A LIT B", "EQU A LIT '(1'\nX = A"]
    vendor_features: ["X = A->B", "CALL !SORT(A)"]
    marks_as_utf8: ["X = 'MONýTUE'", "X = 'nový'"]
    missing_operands: [
        "X = 1 +", "IF A == B THEN STOP", "X = A && B", "X = A:", "GOTO",
        "CALL", "INPUT", "FOR I = TO 9\nNEXT I", "X = F(1,)", "X = @", "READV A FROM K ELSE STOP",
    ]
    brackets: ["X = (1 + 2", "X = A[1,2)", "X = (1,2)", "X = 1)", "A<1 = 2"]
    missing_words: [
        "FOR I = 1\nNEXT I", "FOR I 1 TO 2\nNEXT I", "READ R FORM F,K ELSE STOP", "WRITE R F,K", "DIM A",
        "PRINTER", "LOCATE X IN A ELSE STOP", "POST(1)", "A<1> 2", "X = 1 GOTO 10", "DELETE F,K,1",
        "X = IF A THEN 1", "IF A THEN\nEND IF", "LOCATE(X;P) ELSE STOP",
    ]
    shapes: [
        "X = A<1,2,3,4>", "X = A[1,2,3,4]", "DIM A(1,2,3)", "INPUT 'A'",
        "LOCATE X IN A<1,2,3> SETTING P ELSE STOP", "LOCATE(X,A,1,2,3,4;P) ELSE STOP",
        format!("X = 1{}", "+1".repeat(MAX_EXPRESSION_DEPTH)),
    ]
    branches: [
        "IF A = 1", "IF A THNE STOP", "READ R FROM F,K GOTO 10", "IF A THEN\n  B = 1\nELSE\n  B = 2\nEND",
        "X = 1 THEN STOP", "READ R FROM F,K LOCKED STOP ELSE STOP", "LOCKED STOP",
    ]
    unclosed_blocks: [
        "IF A THEN\n  B = 1\n", "FOR I = 1 TO 2\n  LOOP\nNEXT I", "BEGIN CASE\nCASE 1\nEND",
        "IF A THEN\n  IF B THEN\n    C = 1\nEND\n",
    ]
    misplaced: [
        "EXIT", "NEXT I", "WHILE A DO", "LOOP DO REPEAT", "BEGIN CASE\nA = 1\nEND CASE",
        "FOR I = 1 TO 2\nIF A THEN NEXT I", "IF A THEN\n  FOR I = 1 TO 2\n  END\nEND",
    ]
    warnings: ["FOR ROW = 1 TO 3\nNEXT I", "IF A THEN B = 1\nEND\nC = 2\nEND\nEND", "IF A THEN PRINT; END",
 "PRINT 1\nEND\nThat is all (folks).\nBye"]
    includes: ["INCLUDE APP NOTHING", "A = 1\nINCLUDE OUTER", "INCLUDE CYCLE", "INCLUDE OBJECT"]
    binary_files: [b"\x7FELF\x02\x01\x01\0\0\0", b"\xFF\xFEX\0=\0\0\xD8", b"\xFF\xFE\0\0X\0\0\0"]
    awkward_source: [
        b"\xEF\xBB\xBF\tX = 'caf\xC3\xA9 \xFD\x1B[2J\x07' )\r\n",
        format!("X = '{}' ) '{}'", "é".repeat(500), "z".repeat(500)),
    ]
}

#[test]
fn each_fault_is_reported_once() {
    let rows = [
        (
            "X = (\nPRNT 1\nY = 'A\nZ = 1",
            "1 missing-operand, 2 unknown-statement, 3 unclosed-string",
        ),
        ("X = ); Y = )", "1 missing-operand"),
        ("X = )\nELSE\nEND\nY = 1\nELSE STOP", "1 missing-operand, 5 misplaced-branch"),
        ("X = )\nY = 1\nELSE STOP", "1 missing-operand, 3 misplaced-branch"),
        ("IF (A THEN\nB=1\nEND ELSE\nB=2\nEND\nC=1", "1 unclosed-bracket"),
        ("IF A\n  B=1\nEND ELSE\n  B=2\nEND\nC=1", "1 missing-then"),
        ("IF A\nB=1\nEND ELSE\nB=2\nEND\nC=1", "1 missing-then"),
        ("IF A =\n  B=1\nEND ELSE\n  B=2\nEND", "1 missing-operand"),
        ("IFF A THEN\nB=1\nEND", "1 unknown-statement"),
        ("IF A THEN\nEND ESLE\nB=1\nEND\nC=1", "2 missing-then"),
        ("IF A THEN\nENDIF\nC=1", "2 unknown-statement"),
        ("FRO I = 1 TO 2\nNEXT I", "1 unknown-statement"),
        ("FOR I = 1 TO 2\nNXT I", "2 unknown-statement"),
        ("LOOP\nWHLE A DO\nREPAET", "2 unknown-statement, 3 unknown-statement"),
        ("WHILE A DO\nB=1\nREPEAT", "1 outside-block"),
        ("CASE A\nCASE B\nEND CASE", "1 outside-block"),
        ("BEGIN CASE\nCASE A\nEND CSAE", "3 unexpected-text"),
        ("BEGIN CASE\nCASE A\nIF B THEN\nCASE C\nEND CASE", "3 unclosed-block"),
        ("IF A THEN\nFOR I=1 TO 2\nEND\nNEXT I", "2 unclosed-block"),
        ("IF A THEN\nCALL S(A,\nEND", "2 missing-operand"),
        ("DIM A(1),\n10 X = 1", "1 missing-operand"),
        ("A = B->C(1)\nIF A->D THEN\nA->E = 1\nEND\nX = (", "1 vendor-only, 5 missing-operand"),
        ("X = %open(A)\nY = (char*)%f()\nCFUNCTION A", "1 vendor-only"),
        ("BEGIN TRANSACTION\nCOMMIT ELSE\nROLLBACK\nEND\nEND TRANSACTION", "1 vendor-only"),
        ("IF A THEN\nTRY\nCATCH E\nEND\nEND ELSE\nEND", "2 vendor-only"),
        ("CLASS A\nPUBLIC FUNCTION B\nEND\nGET C\nEND", "1 vendor-only"),
        ("FOR X IN L\nEXIT\nNEXT X\nY = {NAME}", "1 vendor-only, 4 vendor-only"),
        ("BSCAN A FROM F ON ERROR STOP THEN\nEND", "1 vendor-only"),
        (
            "HEADING ON 1 'A'\nPAGE ON N\nOPEN 'F' READONLY TO F ELSE STOP",
            "1 vendor-only, 3 vendor-only",
        ),
        ("COMMIT = 1; TRY(1) = 2; KEY<1> = 3", ""),
        ("GOSUB 1\nEND\n1 X = (", "3 missing-operand"),
        ("END\n* only a comment", ""),
    ];
    check_table(&rows, |source| faults(&parse(source)));
}

#[test]
fn the_position_shown_is_the_one_that_the_source_map_gives() {
    let padding = ["", "\t", "'é':", &"'é':".repeat(30), &"1:".repeat(5000)].map(String::from);
    for (padding, fault) in padding.iter().flat_map(|it| [(it, ")"), (it, "1+"), (it, "1+\r\n")]) {
        let parsed = parse(format!("\nX = {padding}{fault}"));
        let (line, column) = parsed.sources.line_and_column(parsed.diagnostics[0].span.start);
        assert_eq!(column as usize, 5 + padding.chars().count() + if fault == ")" { 0 } else { 2 });
        let shown = rendered(&parsed);
        assert!(shown.contains(&format!("BP/DEMO:{line}:{column}\n")), "{shown}");
    }
}

#[test]
fn colour_is_optional() {
    let parsed = parse(")");
    assert!(sma_syntax::render(&parsed.diagnostics[0], &parsed.sources, true).contains('\x1B'));
}
