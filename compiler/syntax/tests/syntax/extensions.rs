//! Syntax beyond SMA:101: the tree it makes, and that each use is recorded.

use sma_syntax::Extension::{self, *};
use sma_syntax::ast::Verb;

use crate::support::{check_trees, parse};

pub const USES: &[(&[Extension], &str, &str)] = &[
    (&[LowerCaseKeyword; 3], "if a Or b then X = 1", "if (a or b) {X = 1}{}"),
    (&[AlphanumericLabel], "WRAP.UP: X = 1", "WRAP.UP:; X = 1"),
    (&[AlphanumericLabel; 2], "PRINT:\nGOSUB PRINT", "PRINT:; gosub PRINT"),
    (&[AlphanumericLabel; 2], "100.INIT:* note\nGO 100.INIT", "100.INIT:; goto 100.INIT"),
    (&[ColonAfterLabel], "50:NULL", "50:"),
    (&[ColonAfterTarget; 2], "ON A GOSUB 1:,2:", "on A gosub 1,2"),
    (&[MissingBlank; 2], "10GOSUB900", "10:; gosub 900"),
    (&[MissingBlank; 2], "GOTO1; ON A GOTO1,2", "goto 1; on A goto 1,2"),
    (&[MissingBlank], "FOR I=1TO9; NEXT I", "for I 1,9,_ {}"),
    (&[BangComment; 2], "! it's\nX = A!B ;! note", "X = (A or B)"),
    (&[RemComment; 4], "REM\n1 REM it's\nREM ====\nREM (a) b", "1:"),
    (&[CommentAfterThen], "IF A THEN * note\nB=1\nEND", "if A {B = 1}{}"),
    (&[BackslashString], r"X = \a\", "X = 'a'"),
    (&[ContinuedLine; 2], "COMMON A, ;* note\n* note\n B,\n DATA", "common A(),B(),DATA()"),
    (&[ContinuedLine], "EQU A TO 1,\n PAGE TO 2", "equ A=1,PAGE=2"),
    (&[ContinuedLine; 2], "CALL S(A,\n MAT B,\n C); X = 1", "call S(A,mat B,C); X = 1"),
    (&[ContinuedLine], "ON A GOSUB 1,\n 2", "on A gosub 1,2"),
    (&[ContinuedLine], "IF A THEN ON B GO 1,\n 2 ELSE STOP", "if A {on B goto 1,2}{stop()}"),
    (&[RelationSpelling], "X = A <> B", "X = (A ne B)"),
    (&[DoubleStar], "X = A ** B", "X = (A ^ B)"),
    (&[AtName], "X = @VM", "X = @VM"),
    (&[CompoundAssignment; 2], "A += 1; A<1> -= B+1", "A += 1; A<1> -= (B + 1)"),
    (&[CompoundAssignment; 2], "A *= 2; DATA /= 2", "A *= 2; DATA /= 2"),
    (&[CompoundAssignment; 2], "A:=B:C; A := 1", "A := (B : C); A := 1"),
    (&[TrailingSubstring], "X = A[2]", "X = A[2]"),
    (&[PostfixOnValue; 2], "X = 'AB'[1,1]:(A)<1>", "X = ('AB'[1,1] : paren(A)<1>)"),
    (&[SubstringAssignment], "G<R>[C,1] = 1", "G<R>[C,1] = 1"),
    (&[PartAsTarget], "INPUT A<1>", "input A<1> _"),
    (&[SemicolonArguments], "A = INSERT(A,1;X); B = 1", "A = INSERT(A,1,X); B = 1"),
    (&[TwoWordGoto; 2], "GO TO 70; ON A GO TO 1,2", "goto 70; on A goto 1,2"),
    (&[BranchOnNextLine], "READ R FROM F,K\n* note\nELSE R = 1", "read R F/K {}{R = 1}"),
    (&[BranchOnNextLine; 2], "IF A\nTHEN B=1\nELSE B=2\nC=3", "if A {B = 1}{B = 2}; C = 3"),
    (&[BranchOnNextLine], "IF A THEN\nEND\nELSE\nB=1\nEND", "if A {}{B = 1}"),
    (&[EndOnOneLine; 2], "IF A THEN B=1 END ELSE B=2 END; C=3", "if A {B = 1}{B = 2}; C = 3"),
    (&[BareNext], "FOR I=1 TO 2\nNEXT", "for I 1,2,_ {}"),
    (&[LoopWithoutTest], "LOOP A=1 REPEAT", "loop {A = 1}"),
    (&[ExtraLoopTest], "LOOP WHILE A DO UNTIL B DO REPEAT", "loop {while A; until B}"),
    (&[ExtraLoopTest], "FOR I=1 TO 2\nWHILE A DO\nNEXT I", "for I 1,2,_ {while A}"),
    (&[ExtraLoopTest], "LOOP\nIF A THEN\nUNTIL B DO\nEND\nREPEAT", "loop {if A {until B}{}}"),
    (&[TestWithoutDo], "LOOP UNTIL A REPEAT", "loop {until A}"),
    (&[DoAfterFor], "FOR I=1 TO 2 WHILE A DO\nNEXT I", "for I 1,2,_ {while A}"),
    (&[ProgramHeader], "PROGRAM 3D-GAME", "program 3D-GAME"),
    (&[SubroutineHeader], "SUBROUTINE (A)", "subroutine _(A)"),
    (&[SubroutineHeader], "SUB S", "subroutine S()"),
    (&[EmptyArguments], "CALL S()", "call S()"),
    (&[IncludeSpelling; 2], "$INCLUDE DEFS\n#INCLUDE 'DEFS'", "A = 1; B = 2; A = 1; B = 2"),
    (&[IncludeSpelling], "$INSERT BP DEFS", "A = 1; B = 2"),
    (
        &[DefaultFile; 2],
        "OPEN 'F' ELSE READV R FROM K,1 ELSE NULL",
        "open _ 'F' _ {}{read R#1 _/K {}{}}",
    ),
    (
        &[DefaultFile; 3],
        "WRITE R ON K; DELETE K; CLEARFILE",
        "write R _/K; delete _/K; clearfile _",
    ),
    (&[WriteTo], "WRITE R TO F,K", "write R F/K"),
    (
        &[MultiLineLocked],
        "READU R FROM F,K LOCKED\nA=1\nEND THEN\nA=2\nEND ELSE A=3",
        "readu R F/K locked{A = 1}{A = 2}{A = 3}",
    ),
    (&[LockBranches], "LOCK 1 THEN A=1", "lock 1 {A = 1}{}"),
    (
        &[ExecuteClause, ExecuteClause],
        "EXECUTE A RETURNING B CAPTURING C",
        "execute(command=A messages=B output=C)RETURNING,CAPTURING",
    ),
    (
        &[ExecuteClause; 2],
        "EXECUTE A PASSLIST RTNLIST L",
        "execute(command=A selected=L)PASSLIST,RTNLIST",
    ),
    (&[Statement(Verb::Convert)], "CONVERT TO TO IN IN IN", "convert(old=TO new=IN text=IN)TO,IN"),
    (
        &[Statement(Verb::Ins)],
        "INS A<1> BEFORE B<2>; INS = DEL",
        "ins(value=A<1> element=B<2>)BEFORE; INS = DEL",
    ),
    (
        &[Statement(Verb::MatBuild)],
        "MATBUILD X FROM MAT A,2",
        "matbuild(text=X array=A start=2)FROM",
    ),
    (
        &[Statement(Verb::OpenSeq); 2],
        "OPENSEQ A TO F ELSE OPENSEQ D,A TO F ELSE NULL",
        "openseq(name=A file=F)TO {}{openseq(directory=D name=A file=F)TO {}{}}",
    ),
    (&[Statement(Verb::Close)], "IF A THEN CLOSE ELSE B=1", "if A {close()}{B = 1}"),
    (
        &[Statement(Verb::SSelect), Statement(Verb::ClearSelect)],
        "SSELECT TO 1; CLEARSELECT ALL",
        "sselect(list=1)TO; clearselect()ALL",
    ),
    (
        &[Statement(Verb::OsWrite), OnError],
        "OSWRITE A ON ERROR ON ERROR STOP",
        "oswrite(text=A path=ERROR)ON error{stop()}",
    ),
    (&[NamedCommon; 2], "COMMON /G-L/ A,B(2); COM // C", "common/G-L/ A(),B(2); common C()"),
    (
        &[FunctionHeader, ReturnValue, ReturnValue],
        "FUNCTION F(A, MAT B)\nRETURN (A) = 1\nRETURN G(MAT B)",
        "function F(A,mat B); return((paren(A) eq 1)); return(G(mat B))",
    ),
    (&[DeclareFunction], "DEFFUN F(A) CALLING 'G'", "deffun F=G(A)"),
    (
        &[SeveralRoutines],
        "CALL S\nEND\nSUBROUTINE S\nRETURN",
        "call S(); end | subroutine S(); return",
    ),
    (&[Options], "$OPTIONS NO.CASE\nTotal = 'a'", "TOTAL = 'a'"),
    (
        &[Options, ShortLocate],
        "$MODE INFO.LOCATE\nLOCATE X IN A<1,2> SETTING P ELSE NULL",
        "locate X A <1> 2 _ P {}{}",
    ),
    (&[Catalog], "$CATALOGUE LOCAL", ""),
    (
        &[LoopExit; 3],
        "FOR I=1 TO 2; IF A THEN EXIT ELSE CONTINUE\nBREAK; NEXT I",
        "for I 1,2,_ {if A {exit}{continue}; exit}",
    ),
    (
        &[ReadAsCondition],
        "LOOP WHILE READNEXT K FROM L DO REPEAT",
        "loop {readnext K _ L {}{exit}}",
    ),
    (&[OtherSpelling; 2], "DISPLAY A:; DIMENSION B(1)", "crt A hold; dim B(1)"),
    (&[FieldSubstring], "X = A['*',2,1]", "X = A['*',2,1]"),
    (
        &[OnError],
        "READU R FROM F,K LOCKED A=1 ON ERROR A=2 ELSE A=3",
        "[readu R F/K locked{A = 1}{}{A = 3}] _ error{A = 2}",
    ),
    (
        &[OnError],
        "OPEN 'F' TO F ON ERROR\nSTOP\nEND ELSE A=1",
        "[open _ 'F' F {}{A = 1}] _ error{stop()}",
    ),
    (
        &[FileSetting, OnError],
        "WRITE R ON F,K SETTING E ON ERROR GOTO 1",
        "[write R F/K] E error{goto 1}",
    ),
    (&[NoBranches], "READ R FROM F,K\n  A = 1", "read R F/K {}{}; A = 1"),
    (&[WriteBranches], "DELETE F,K THEN A=1 ELSE A=2", "[delete F/K] _ {A = 1}{A = 2}"),
    (&[], "IF A THEN WRITE R ON F,K ELSE B=1", "if A {write R F/K}{B = 1}"),
    (&[NumberedList], "SELECT F TO 1", "select F 1"),
    (
        &[InputAt; 2],
        "INPUT @(1,2):A 'R2'; INPUT @(1) A,3 M",
        "input at(1,2) A _ mask 'R2'; input at(1) A 3 mask M",
    ),
    (
        &[InputOptions, InputOptions, WriteBranches],
        "INPUT A,1:_; INPUT A FOR 5 ELSE STOP",
        "input A 1 wait hold; input A _ for 5 {}{stop()}",
    ),
    (&[InputTrap], "INPUTTRAP 'XY' GOSUB 1,2", "trap 'XY' gosub 1,2"),
    (&[IfExpression], "PRINT 'A':IF X THEN 1 ELSE B:C:", "print ('A' : if(X,1,(B : C))) hold"),
    (
        &[IfExpression; 2],
        "X = IF A THEN IF B THEN 1 ELSE 2 ELSE R<1,2>",
        "X = if(A,if(B,1,2),R<1,2>)",
    ),
    (
        &[IfExpression; 2],
        "X = F(IF A<B THEN 1 ELSE 2,R<IF C THEN 3 ELSE 4>)",
        "X = F(if((A lt B),1,2),R<if(C,3,4)>)",
    ),
    (&[IfExpression], "IF A THEN X = IF B THEN 1 ELSE 2 ELSE X = 3", "if A {X = if(B,1,2)}{X = 3}"),
    (&[IfExpression], "WRITE IF A THEN 1 ELSE 2 ON F,K", "write if(A,1,2) F/K"),
    (&[Increment; 4], "A++; --B(1); PAGE--; R<1> ++", "A += 1; B(1) -= 1; PAGE -= 1; R<1> += 1"),
    (&[Increment], "R<N++> = A--B + --C", "R<N++> = ((A - (-B)) + (-(-C)))"),
    (&[Options, Increment], "$OPTIONS NO.CASE\nA = ++B", "A = ++B"),
    (&[ImpliedThen; 2], "IF A GOTO 1 ELSE IF B STOP", "if A {goto 1}{if B {stop()}{}}"),
    (
        &[CommentWithoutSemicolon; 3],
        "GOSUB 1 * it's\nCALL S(A) ** b\nRETURN * c",
        "gosub 1; call S(A); return",
    ),
    (&[ContinuedLine; 2], "A = 1 + |\n2 : \\\n3", "A = ((1 + 2) : 3)"),
    (&[RelationSpelling], "X = A != B", "X = (A ne B)"),
    (&[OtherSpelling; 2], "LET A = 1; STOPM 'B'; LET = 2", "A = 1; stop('B'); LET = 2"),
    (&[TwoWordGoto], "GO SUB 1", "gosub 1"),
    (&[GlobalName], "CALL *S", "call S()"),
    (&[InputOptions], "INPUT A,N_", "input A N wait"),
    (
        &[MultiLineLocked],
        "READU R FROM F,K THEN A=1 LOCKED A=2",
        "readu R F/K locked{A = 2}{A = 1}{}",
    ),
    (
        &[ExecuteClause; 2],
        "EXECUTE A,//OUT.>B, SELECT < C",
        "execute(command=A output=B list=C)CAPTURING,PASSLIST",
    ),
    (
        &[IncludeSpelling; 3],
        "INCLUDE DEFS FROM BP\nINCLUDE BP>DEFS\nINCLUDE DICT APP DEFS",
        "A = 1; B = 2; A = 1; B = 2; D = 4",
    ),
    (
        &[Literally],
        "EQU WHEN LIT 'IF T THEN', N TO 1\nWHEN\nA = 'WHEN'\nEND",
        "equ N=1; if T {A = 'WHEN'}{}",
    ),
    (
        &[Literally; 2],
        "INCLUDE MACROS; B = TWO*3; EQU TWO LIT 'TWO+1'; C = TWO",
        "equ ; A = (1 + 1); B = (1 + (1 * 3)); equ ; C = (TWO + 1)",
    ),
    (
        &[Define, Define, Define],
        "$DEFINE A B+1 ;* note\n$DEFINE B 2\nX = A\n$UNDEFINE A\nY = A",
        "X = (2 + 1); Y = A",
    ),
    (
        &[Conditional; 3],
        "$IFDEF A\n$IFNDEF A\nit's\n$ELSE\n)\n$ENDIF\n$ELSE\nX = 1\n$ENDIF\n#ifdef built.in\nY = 2\n#endif",
        "X = 1; Y = 2",
    ),
    (
        &[OnError; 2],
        "REWIND ONERR STOP\nDELETE F,K ONERR A=1",
        "rewind {}{stop()}; [delete F/K] _ error{A = 1}",
    ),
    (&[Statement(Verb::ClearData), BangComment], "CLEAR DATA ;// note", "cleardata()"),
    (
        &[Statement(Verb::InputErr)],
        "IF A THEN INPUTERR B:C: ELSE D=1",
        "if A {inputerr(message=(B : C))}{D = 1}",
    ),
    (
        &[BranchOnNextLine, OnError],
        "DELETE F,K\nON ERROR\nSTOP\nEND\nON ERROR GOTO 1",
        "[delete F/K] _ error{stop()}; on ERROR goto 1",
    ),
    (&[], "LOOP WHILE FIND 'R#1' DO REPEAT", "loop {while (FIND fmt 'R#1')}"),
    (&[ProcBuffer; 2], "PROCREAD A ELSE PROCWRITE B", "procread A {}{procwrite B}"),
    (&[SpareMat], "MATWRITE MAT A ON F,K", "write mat A F/K"),
    (&[BareUnlock], "UNLOCK", "unlock _"),
    (&[BareSleep], "SLEEP", "sleep _"),
    (&[BreakKey], "BREAK KEY OFF", "break 0"),
    (&[ShortLocate], "LOCATE (X) IN A<1> SETTING P ELSE NULL", "locate paren(X) A <1> _ _ P {}{}"),
    (&[ParenthesisedLocate], "LOCATE(X,A;P) ELSE NULL", "locate X A <> _ _ P {}{}"),
    (
        &[ParenthesisedLocate],
        "LOCATE(X,A,1,2,3;P;'AR') THEN NULL",
        "locate X A <1,2> 3 'AR' P {}{}",
    ),
];

#[test]
fn trees() {
    check_trees(&USES.iter().map(|&(_, source, tree)| (source, tree)).collect::<Vec<_>>());
}

#[test]
fn every_use_is_recorded() {
    for &(expected, source, _) in USES {
        let recorded: Vec<_> = parse(source).extensions.iter().map(|it| it.0).collect();
        assert_eq!(recorded, expected, "{source}");
    }
}
