//! The table of syntax that is accepted although SMA:101 does not have it.
//!
//! `--strict` refuses each row by its description, and docs/extensions.md is made from the rows.

use crate::library::Verb;

macro_rules! extensions {
    ($([$topic:literal] $($name:ident => $description:literal, $example:literal, $meaning:literal;)*)*) => {
        /// One piece of syntax beyond SMA:101.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Extension {
            $($(#[doc = $description] $name,)*)*
            /// A library statement.
            Statement(Verb),
        }

        impl Extension {
            /// Every extension but the library statements.
            pub const ROWS: &[Row] = &[$($(Row {
                extension: Extension::$name,
                topic: $topic,
                example: $example,
                meaning: $meaning,
            },)*)*];

            /// A noun phrase that fits after "SMA:101 does not allow".
            pub fn description(self) -> &'static str {
                match self {
                    $($(Extension::$name => $description,)*)*
                    Extension::Statement(verb) => verb.row().description,
                }
            }
        }
    };
}

impl From<Extension> for String {
    fn from(extension: Extension) -> String {
        extension.description().to_owned()
    }
}

/// What the reference says of one extension.
#[derive(Debug)]
pub struct Row {
    /// Which it is.
    pub extension: Extension,
    /// The heading that it comes under.
    pub topic: &'static str,
    /// Source that uses it.
    pub example: &'static str,
    /// What it means; empty where the example says all.
    pub meaning: &'static str,
}

extensions! {
    ["Spelling and layout"]
    LowerCaseKeyword => "a keyword in lower case", "print 1",
        "Names keep their case, unless the flavor folds it";
    AlphanumericLabel => "a label that is not a number", "WRAP.UP: RETURN", "";
    ColonAfterLabel => "a colon after a numeric label", "50: NULL", "";
    ColonAfterTarget => "a colon after the target of a jump", "GOSUB 50:", "";
    MissingBlank => "a label or keyword with no blank after it", "10GOSUB900", "";
    BangComment => "a comment that starts with `!`, `//` or `$*`", "! note",
        "Within an expression, `!` is OR";
    RemComment => "a comment that starts with REM", "REM note", "";
    CommentAfterThen => "a comment straight after THEN or ELSE", "IF A THEN * note\nEND",
        "The block still opens";
    CommentWithoutSemicolon => "a comment with no `;` before it", "GOSUB 10 * note",
        "Only where `*` could not multiply";
    BackslashString => "a string between backslashes", r#"M = \say "don't"\"#, "";
    ContinuedLine => "a statement continued on the next line", "COMMON A,\nB",
        "After a comma in a list, or after a final `|` or `\\`";
    OtherSpelling => "another spelling of a statement's first word", "DISPLAY A",
        "DISPLAY is CRT; DIMENSION is DIM; STOPE and STOPM are STOP, and so for ABORT; READL, \
         READVL and MATREADL lock as the U reads do; LET may start an assignment";

    ["Operators"]
    RelationSpelling => "a comparison spelled `<>`, `><`, `!=`, `=<`, `=>`, `#<` or `#>`",
        "X = A <> B", "";
    DoubleStar => "`**` for `^`", "X = A ** 2", "";
    AtName => "a name that starts with `@`", "X = @VM", "See [@-variables](#-variables)";
    CompoundAssignment => "assignment with `+=`, `-=`, `*=`, `/=` or `:=`", "T<I> += 1",
        "The subscripts are evaluated once";
    Increment => "`++` or `--`", "N++",
        "Adds or subtracts 1. Within an expression, `N++` gives the value before the change";
    IfExpression => "IF within an expression", "X = IF N = 1 THEN 'item' ELSE 'items'",
        "Only one side is evaluated. The ELSE side reaches as far as it can";
    TrailingSubstring => "a substring given by its length alone", "X = S[3]", "The last 3 bytes. It may be assigned to";
    FieldSubstring => "a substring given by a delimiter", "X = S['*',2,3]",
        "Three fields from the second. It may be assigned to";
    PostfixOnValue => "`[...]` or `<...>` after something other than a variable",
        "X = (A:B)[1,2]", "";
    SubstringAssignment => "assignment to a substring", "S[2,3] = X",
        "Puts all of X in place of those 3 bytes";
    PartAsTarget => "reading into part of a variable", "INPUT R<2>", "";
    SemicolonArguments => "the `;` form of INSERT or REPLACE", "R = INSERT(R,2;X)", "";

    ["Arrays, numbers and functions"]
    RunTimeDim => "an array whose size is not a constant", "N = 3; DIM A(N)",
        "The DIM takes effect when it is reached";
    SecondDim => "a second DIM of an array", "DIM A(3); DIM A(9)", "Changes its size";
    MissingColumn => "one subscript for an array of two dimensions", "DIM A(3,3); A(2) = 1",
        "Names the first column, with a warning";
    LongPrecision => "a PRECISION above 6", "PRECISION 9", "Up to 14";
    LowerCaseFunction => "a function's name in lower case", "X = len(S)", "";

    ["Control"]
    TwoWordGoto => "GO TO or GO SUB as two words", "GO TO 70", "";
    BranchOnNextLine => "THEN, ELSE or LOCKED at the start of a line", "IF A\nTHEN STOP", "";
    ImpliedThen => "IF with no THEN before its statement", "IF A GOTO 70", "";
    EndOnOneLine => "END after a one-line THEN or ELSE", "IF A THEN B = 1 END ELSE B = 2", "";
    BareNext => "NEXT with no variable", "FOR I = 1 TO 3; NEXT",
        "NEXT with the wrong variable is a warning";
    LoopWithoutTest => "LOOP with no WHILE or UNTIL", "LOOP GOSUB 10 REPEAT", "";
    ExtraLoopTest => "a further WHILE or UNTIL in the body of a loop",
        "LOOP WHILE A DO UNTIL B DO REPEAT", "Each leaves the innermost LOOP or FOR";
    TestWithoutDo => "WHILE or UNTIL without DO", "LOOP UNTIL A REPEAT", "";
    DoAfterFor => "DO after the test of a FOR", "FOR I = 1 TO 3 WHILE A DO\nNEXT I", "";
    LoopExit => "EXIT, CONTINUE, or BREAK with no operand", "LOOP EXIT REPEAT",
        "EXIT and BREAK leave the innermost loop; CONTINUE starts its next pass";
    ReadAsCondition => "a read or search as the test of a loop", "LOOP WHILE READNEXT ID DO REPEAT",
        "True where the statement would take THEN";

    ["Routines"]
    ProgramHeader => "the PROGRAM statement", "PROGRAM POST", "The item's id is still its name";
    SubroutineHeader => "SUB, or SUBROUTINE with no name", "SUB POST(A)", "";
    EmptyArguments => "an empty argument list after a subroutine's name", "CALL POST()", "";
    GlobalName => "`*` before the name of a routine", "CALL *POST", "The same as `CALL POST`";
    NamedCommon => "named COMMON", "COMMON /GL/ PERIOD, TOTALS(12)",
        "Shared by name for the rest of the session";
    FunctionHeader => "the FUNCTION statement", "FUNCTION TAX(AMOUNT)", "Starts a function";
    DeclareFunction => "the DEFFUN statement", "DEFFUN TAX(AMOUNT) CALLING 'GL.TAX'",
        "Lets expressions call a function";
    ReturnValue => "RETURN with a value", "RETURN (AMOUNT / 5)", "";
    SeveralRoutines => "more than one routine in an item", "END\nSUBROUTINE HELP",
        "A header after END, RETURN, STOP or another header starts another routine";
    TextAfterEnd => "text that is not BASIC after the last END", "END\nWritten in 1984.",
        "It is ignored with a warning, unless a jump leads into it";

    ["Directives"]
    IncludeSpelling => "another form of INCLUDE", "$INCLUDE DEFS",
        "`$INSERT`, `#INCLUDE` and `$CHAIN` too. The item may be `file item`, `DICT file item`, \
         `file>item` or `item FROM file`";
    Literally => "EQUATE with LIT", "EQU TRACE LIT 'IF TRACING THEN'",
        "The text takes the place of the name from here on, and messages show it there";
    Define => "$DEFINE or $UNDEFINE", "$DEFINE LIMIT 10",
        "Defines a name for `$IFDEF`. Any text after it works as with LIT";
    Conditional => "$IFDEF or $IFNDEF", "$IFDEF TRACING\n$ELSE\n$ENDIF",
        "Lines that are left out need not be BASIC";
    Options => "$OPTIONS, $MODE or $BASICTYPE", "$OPTIONS INFO.LOCATE", "See [flavors](flavors.md)";
    Catalog => "$CATALOG or $CATALOGUE", "$CATALOG POST", "Names the routine in the catalog";
    InertDirective => "a directive about listings or object code", "$COPYRIGHT 'Ours'",
        "No effect. So too `$DEBUG`, `$EJECT`, `$LIST`, `$NOLIST`, `$MAP`, `$PAGE`, `$XREF` and \
         `$NO.CATALOG`";

    ["Files and lists"]
    DefaultFile => "the default file variable", "WRITE R ON ID", "The file last opened with no TO";
    WriteTo => "TO in place of ON in a write", "WRITE R TO F,ID", "";
    SpareMat => "MAT before the array of a read or write", "DIM A(3); MATWRITE MAT A ON F,ID", "";
    OnError => "ON ERROR", "WRITE R ON F,ID ON ERROR STOP", "Runs in place of a fatal error. ONERR is the same; after a tape statement, either is ELSE";
    FileSetting => "SETTING on a file statement", "DELETE F,ID SETTING CODE", "";
    NoBranches => "a statement that can fail with no THEN or ELSE", "READ R FROM F,ID", "";
    WriteBranches => "THEN, ELSE or LOCKED on a statement that has none", "WRITE R ON F,ID ELSE STOP",
        "Within a one-line THEN, the ELSE is the outer statement's";
    MultiLineLocked => "a LOCKED clause of several lines, or after THEN or ELSE",
        "READU R FROM F,ID LOCKED\nEND ELSE STOP", "";
    LockBranches => "LOCK with THEN, or with an ELSE of several lines", "LOCK 1 THEN STOP", "";
    BareUnlock => "UNLOCK with no lock number", "UNLOCK", "Frees every execution lock";
    NumberedList => "a numbered select list", "SELECT F TO 1", "";
    ShortLocate => "LOCATE without a start, or without BY before SETTING",
        "LOCATE X IN R<2> SETTING P ELSE STOP", "The [flavor](flavors.md) says which level it searches";
    ParenthesisedLocate => "the `LOCATE(...;...)` form", "LOCATE(X,R,2;P;'AL') ELSE STOP",
        "Searches the values of attribute 2, in every flavor";

    ["The terminal and TCL"]
    ExecuteClause => "EXECUTE with CAPTURING, RETURNING or a list", "EXECUTE C CAPTURING TEXT",
        "`, OUT > x`, `, IN < x`, `, SELECT > x`, `, SELECT < x` and `, STATUS > x` stand for \
         CAPTURING, STACKING, RTNLIST, PASSLIST and RETURNING";
    ProcBuffer => "PROCREAD or PROCWRITE", "PROCWRITE B", "See [PROC](proc.md#from-basic)";
    InputAt => "INPUT at a position, or with a mask", "INPUT @(10,5):AMOUNT 'R2'",
        "Shows the present value there, and checks the reply against the mask";
    InputOptions => "INPUT with `_` or a time limit", "INPUT X,3_",
        "`_` waits for the return key. `FOR n` waits n tenths of a second, and `WAITING n` seconds";
    InputTrap => "the INPUTTRAP statement", "INPUTTRAP 'XQ' GOTO 10,20",
        "Jumps when the reply to `INPUT @` is one of these characters";
    BareSleep => "SLEEP with no time", "SLEEP", "One second";
    BreakKey => "the word KEY after BREAK", "BREAK KEY OFF", "";
}
