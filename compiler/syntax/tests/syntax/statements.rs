//! The tree that each statement and block makes.

use crate::print;
use crate::support::{check_table, check_trees, parse, tree};

/// Every statement of SMA:101 4 that needs no block.
pub const SIMPLE: &[(&str, &str)] = &[
    ("* note; X = 1\nNULL\n10 X = 1 ;* note", "10:; X = 1"),
    ("10.5 A = B = C; 20 CLEAR;", "10.5:; A = (B eq C); 20:; clear"),
    ("300* totals\n310**\n320 *=*", "300:; 310:; 320:"),
    ("A<1,2>=B; M(1,2)<3> = 4", "A<1,2> = B; M(1,2)<3> = 4"),
    ("MAT A = 0; MAT A = MAT B", "fill A 0; copy A B"),
    ("EQU A TO 1, B TO C(2); EQUATE D TO CHAR(9)", "equ A=1,B=C(2); equ D=CHAR(9)"),
    (
        "COM A, B(2); COMMON C(1,2); DIM D(N), E(2,3)",
        "common A(),B(2); common C(1,2); dim D(N),E(2,3)",
    ),
    ("PRECISION 2; DATA 1,'A'", "precision 2; data 1,'A'"),
    ("GO 1; GOTO 2.5; GOSUB 3; RETURN; RETURN TO 4", "goto 1; goto 2.5; gosub 3; return; return 4"),
    ("ON N+1 GO 1,2; ON A<1> GOSUB 3", "on (N + 1) goto 1,2; on A<1> gosub 3"),
    ("CALL GL-POST.2(A,(B),MAT C); CALL 9X", "call GL-POST.2(A,paren(B),mat C); call 9X()"),
    ("CALL @P(1); CALL @ P; CALL S (1)", "call via P(1); call via P(); call S(1)"),
    ("SUBROUTINE A-B(X, MAT Y)", "subroutine A-B(X,mat Y)"),
    (
        "EXECUTE 'A':B; CHAIN C; ENTER D-E; ENTER @F",
        "execute(command=('A' : B)); chain C; enter D-E; enter via F",
    ),
    ("STOP; STOP 201,F; ABORT; ABORT 1; END", "stop(); stop(201,F); abort(); abort(1); end"),
    ("OPEN 'DICT','F' TO D ELSE STOP", "open 'DICT' 'F' D {}{stop()}"),
    ("OPEN 'F' TO F(1) THEN NULL", "open _ 'F' F(1) {}{}"),
    ("READ R FROM F,K THEN A=1 ELSE A=2", "read R F/K {A = 1}{A = 2}"),
    ("READU R FROM F,K LOCKED STOP THEN A=1", "readu R F/K locked{stop()}{A = 1}{}"),
    ("READV R FROM F,K,2 ELSE NULL", "read R#2 F/K {}{}"),
    ("READVU R FROM F,K,2 LOCKED A=1; B=2 ELSE C=3", "readu R#2 F/K locked{A = 1; B = 2}{}{C = 3}"),
    ("MATREAD M FROM F,K ELSE NULL", "read mat M F/K {}{}"),
    ("MATREADU M FROM F,K LOCKED GOTO 1 ELSE NULL", "readu mat M F/K locked{goto 1}{}{}"),
    ("WRITE R ON F,K; WRITEU R ON F,K", "write R F/K; writeu R F/K"),
    ("WRITEV R ON F,K,1; WRITEVU R ON F,K,-1", "write R#1 F/K; writeu R#(-1) F/K"),
    ("MATWRITE M ON F,K; MATWRITEU M ON F,K", "write mat M F/K; writeu mat M F/K"),
    (
        "DELETE F,K; CLEARFILE F; RELEASE; RELEASE F,K",
        "delete F/K; clearfile F; release _; release F/K",
    ),
    (
        "SELECT; SELECT F; SELECT TO L; SELECT F TO L",
        "select _ _; select F _; select _ L; select F L",
    ),
    ("READNEXT K ELSE NULL", "readnext K _ _ {}{}"),
    ("READNEXT K,V FROM L ELSE NULL", "readnext K V L {}{}"),
    ("READT R ELSE NULL\nWRITET R ELSE NULL", "readt R {}{}; writet R {}{}"),
    ("REWIND ELSE STOP\nWEOF THEN STOP", "rewind {}{stop()}; weof {stop()}{}"),
    ("LOCK 1; UNLOCK 1; LOCK 2 ELSE NULL", "lock 1 _; unlock 1; lock 2 {}{}"),
    (
        "PROMPT ''; INPUT A; INPUT A,1:; INPUT A:",
        "prompt ''; input A _; input A 1 hold; input A _ hold",
    ),
    ("BREAK ON; BREAK OFF; ECHO ON; ECHO A", "break 1; break 0; echo 1; echo A"),
    (
        "HEADING H; FOOTING F; PAGE; PAGE 2; SLEEP 1",
        "heading H; footing F; page _; page 2; sleep 1",
    ),
    ("PRINTER ON; PRINTER OFF; PRINTER CLOSE", "printer On; printer Off; printer Close"),
    (
        "PRINT; PRINT A,B:; CRT ,A,,; PRINT:",
        "print; print A tab B hold; crt tab A tab tab; print hold",
    ),
    ("PRINT ON 1; PRINT ON N+1 A 'R2',B:", "print#1; print#(N + 1) (A fmt 'R2') tab B hold"),
    ("PRINT ON N (A); PRINT ON N(1) -2", "print#N paren(A); print#N(1) (-2)"),
    ("LOCATE X IN A<1,2>,3 BY 'AL' SETTING P ELSE NULL", "locate X A <1,2> 3 'AL' P {}{}"),
    ("INCLUDE DEFS; C = 3", "A = 1; B = 2; C = 3"),
    ("INCLUDE APP.INC GL-DEFS.2 ;* note", "A = 1; B = 2; C = 3"),
];

/// The blocks of SMA:101 4.5 and 4.6.
pub const BLOCKS: &[(&str, &str)] = &[
    ("IF A THEN B=1; C=2 ELSE D=3; E=4\nF=5", "if A {B = 1; C = 2}{D = 3; E = 4}; F = 5"),
    ("IF A ELSE B=1", "if A {}{B = 1}"),
    ("IF A THEN\nB=1\nEND ELSE C=2\nD=3", "if A {B = 1}{C = 2}; D = 3"),
    ("IF A THEN B=1 ELSE\nC=2\nEND\nD=3", "if A {B = 1}{C = 2}; D = 3"),
    ("IF A THEN\nB=1\nEND ELSE\nC=2\nEND\nEND", "if A {B = 1}{C = 2}; end"),
    ("IF A ELSE\nB=1\nEND; C=2", "if A {}{B = 1}; C = 2"),
    ("IF A THEN ;* note\nB=1\nEND", "if A {B = 1}{}"),
    ("IF A THEN IF B THEN C=1 ELSE C=2 ELSE C=3", "if A {if B {C = 1}{C = 2}}{C = 3}"),
    ("IF A THEN IF B THEN\nC=1\nEND\nD=2", "if A {if B {C = 1}{}}{}; D = 2"),
    ("IF A THEN\nEND ELSE IF B THEN\nEND ELSE\nC=1\nEND\nD=2", "if A {}{if B {}{C = 1}}; D = 2"),
    ("IF A THEN END\nB=1", "if A {end}{}; B = 1"),
    (
        "IF Q THEN PRINT 'A': ELSE PRINT '-':; INPUT Q",
        "if Q {print 'A' hold}{print '-' hold; input Q _}",
    ),
    ("IF Q THEN PRINT ELSE RETURN", "if Q {print}{return}"),
    ("IF Q THEN ECHO OFF ELSE PRINTER ON", "if Q {echo 0}{printer On}"),
    ("IF X<Y THEN Z=A>B", "if (X lt Y) {Z = (A gt B)}{}"),
    ("IF K=3THEN GO 1ELSE GO 2", "if (K eq 3) {goto 1}{goto 2}"),
    ("IF A THEN INCLUDE DEFS ELSE C=3\nD=4", "if A {A = 1; B = 2}{C = 3}; D = 4"),
    ("INCLUDE OPENER\nB=1\nEND", "if A {B = 1}{}"),
    ("IF A THEN\n1 END ELSE\n2 END", "if A {1:}{2:}"),
    (
        "BEGIN CASE\n* note\nCASE A; B=1\n5 CASE 1\nB=2\n6 END CASE",
        "case A{B = 1; 5:} 1{B = 2; 6:}",
    ),
    ("BEGIN CASE\n5 CASE 1\nEND CASE", "5:; case 1{}"),
    ("FOR I=1 TO 9 STEP 2 UNTIL A\nB=1\n80 NEXT I", "for I 1,9,2 {until A; B = 1; 80:}"),
    ("FOR I=1 TO 9; IF A THEN B=1; NEXT I\nC=2", "for I 1,9,_ {if A {B = 1}{}}; C = 2"),
    ("IF A THEN FOR I=1 TO 2; B=1; NEXT I ELSE B=2", "if A {for I 1,2,_ {B = 1}}{B = 2}"),
    ("LOOP\nA=1\nWHILE B DO\nC=2\nREPEAT", "loop {A = 1; while B; C = 2}"),
    ("LOOP WHILE A<2 DO A=A+1 REPEAT", "loop {while (A lt 2); A = (A + 1)}"),
    ("LOOP PRINT A: UNTIL B DO PRINT REPEAT", "loop {print A hold; until B; print}"),
    (
        "LOOP READNEXT K ELSE D=1 UNTIL D DO IF K THEN N=1 REPEAT",
        "loop {readnext K _ _ {}{D = 1}; until D; if K {N = 1}{}}",
    ),
];

const KEYWORDS_AS_NAMES: &[(&str, &str)] = &[
    ("CLEAR = @(-1); STEP = 2; P = P : STEP", "CLEAR = @((-1)); STEP = 2; P = (P : STEP)"),
    ("FOR TO = TO TO TO STEP STEP; NEXT TO", "for TO TO,TO,STEP {}"),
    ("IF IF THEN THEN = 1 ELSE ELSE = 2", "if IF {THEN = 1}{ELSE = 2}"),
    ("IF THEN = ELSE THEN END = 1", "if (THEN eq ELSE) {END = 1}{}"),
    ("DATA(1) = 2; DATA (1); DATA<1> = 2", "DATA(1) = 2; data paren(1); DATA<1> = 2"),
    ("IF(A)=1 THEN PRINT(A)=1", "if (paren(A) eq 1) {print (paren(A) eq 1)}{}"),
    ("DIM CASE(2); CASE(1) = 2", "dim CASE(2); CASE(1) = 2"),
    ("REM = 1; REM(1) = 2; REMIT = 3", "REM = 1; REM(1) = 2; REMIT = 3"),
    ("PRINT ON; PRINT ON:OFF; PRINT REPEAT", "print ON; print (ON : OFF); print REPEAT"),
    ("READ FROM FROM FROM,LOCKED ELSE NULL", "read FROM FROM/LOCKED {}{}"),
    ("CALL S(MAT, MAT MAT); X = AND OR OR", "call S(MAT,mat MAT); X = (AND or OR)"),
    ("GOSUB900 = 1; X = AMT PAGE", "GOSUB900 = 1; X = (AMT fmt PAGE)"),
];

#[test]
fn simple_statements() {
    check_trees(SIMPLE);
}

#[test]
fn blocks() {
    check_trees(BLOCKS);
}

#[test]
fn keywords_are_not_reserved() {
    check_trees(KEYWORDS_AS_NAMES);
}

#[test]
fn standard_programs_record_no_extension() {
    for (source, _) in [SIMPLE, BLOCKS, KEYWORDS_AS_NAMES].concat() {
        assert_eq!(parse(source).extensions, [], "{source}");
    }
}

#[test]
fn source_is_bytes_from_any_system() {
    let source = b"\xEF\xBB\xBF10\tA = 'M\xFDT\0' ;* caf\xE9\r\n* \xFE\0\r\nSTOP\r\n\x1A";
    assert_eq!(tree(source), r"10:; A = 'M\xfdT\x00'; stop()");
    assert_eq!(tree(""), "");
}

#[test]
fn a_bad_line_keeps_its_label_and_its_block() {
    let rows = [
        ("10 X = (\nY = 1", "10:; ?; Y = 1"),
        ("IF A = THEN\nB=1\nEND ELSE\nB=2\nEND", "?{B = 1}{B = 2}"),
        ("IF A = 'B THEN\n20 B=1\nEND", "?{20:; B = 1}"),
        ("FOR I = 1 WHILE A\nNEXT I", "loop {while A}"),
        ("BEGIN CASE\nCASE (\nA=1\nEND CASE", "case ?{A = 1}"),
        ("UNTIL A DO", "?"),
        ("END\nA=1", "end; A = 1"),
    ];
    check_table(&rows, |source| print::block(&parse(source).body));
}
