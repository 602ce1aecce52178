//! What the programmer reads when a program parses but its names or declarations are wrong.

use crate::support::Folder;

fn diagnose(options: &str, lines: &[&str]) -> String {
    let ran =
        Folder::with(&[("DEMO", &(lines.join("\n") + "\n"))]).sma(&format!("check {options} DEMO"));
    assert_eq!(ran.status, Some(1), "{ran:#?}");
    ran.messages
}

macro_rules! snapshots {
    ($($name:ident: $options:literal $lines:expr;)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(stringify!($name), diagnose($options, &$lines), "");
        }
    )*};
}

snapshots! {
    labels: "" ["10 NULL", "10 NULL", "GOTO 100", "ON 1 GOSUB 10,7777"];
    targets: "" ["EQU LIMIT TO 5", "LIMIT = 6", "B(1) = 2"];
    precision: "" ["PRECISION 15", "PRECISION 2", "PRECISION 3"];
    declarations: "" ["SUBROUTINE DEMO(P, P, MAT Q)", "DIM A(2), A(2,2)", "COMMON C", "DIM C(2)", "COMMON P"];
    header: "" ["PRINT 1", "SUBROUTINE DEMO"];
    dimensions: "" ["COMMON A(N); DIM B(0), C(1.5)", "DIM D(100000,100000)", "COMMON E(60000000), F(60000000)"];
    equates: "" ["EQU A TO 1, A TO 1, A TO 2", "B = 1", "EQU B TO 3"];
    doubling_equates: "" ["EQU A TO X+X+X+X+X+X+X+X+X", "EQU B TO A+A+A+A+A+A+A+A+A", "EQU C TO B+B+B+B+B+B+B+B+B"];
    arrays: "" ["DIM A(2,3)", "A += 1", "PRINT A(1)", "MAT B = 0", "PRINT A(1,2,3)"];
    at_names: "" ["PRINT @TRU", "PRINT @NOTHING.LIKE.IT"];
    functions: "" ["PRINT DCUONT(X,Y)", "PRINT PRICES(1)", "PRINT LEN(1,2)", "PRINT EXTRACT(X)"];
    strict: "--strict" ["PRINT MOD(7,2)", "PRINT len(X)", "PRINT DELETE(X,1)", "X += 1"];
}
