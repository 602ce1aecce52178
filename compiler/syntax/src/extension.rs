//! The table of syntax that is accepted although SMA:101 does not have it.

use crate::library::Verb;

macro_rules! extensions {
    ($($name:ident => $description:literal,)*) => {
        /// One piece of syntax beyond SMA:101.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Extension {
            $(#[doc = $description] $name,)*
            /// A library statement.
            Statement(Verb),
        }

        impl Extension {
            /// Every extension but the library statements.
            pub const ALL: &[Extension] = &[$(Extension::$name,)*];

            /// A noun phrase that fits before "is not part of SMA:101".
            pub fn description(self) -> &'static str {
                match self {
                    $(Extension::$name => $description,)*
                    Extension::Statement(verb) => verb.row().description,
                }
            }
        }
    };
}

extensions! {
    LowerCaseKeyword => "a keyword in lower case",
    AlphanumericLabel => "a label that is not a number",
    ColonAfterLabel => "a colon after a numeric label",
    ColonAfterTarget => "a colon after the target of a jump",
    MissingBlank => "a label or keyword with no blank after it",
    BangComment => "a comment that starts with `!`",
    RemComment => "a comment that starts with REM",
    CommentAfterThen => "a comment straight after THEN or ELSE",
    BackslashString => "a string between backslashes",
    ContinuedLine => "a list continued on the next line",

    RelationSpelling => "a comparison spelled `<>`, `><`, `=<`, `=>`, `#<` or `#>`",
    DoubleStar => "`**` for `^`",
    AtName => "a name that starts with `@`",
    CompoundAssignment => "assignment with `+=`, `-=`, `*=`, `/=` or `:=`",
    TrailingSubstring => "a substring given by its length alone",
    PostfixOnValue => "`[...]` or `<...>` after something other than a variable",
    SubstringAssignment => "assignment to a substring",
    PartAsTarget => "reading into part of a variable",
    SemicolonArguments => "the `;` form of INSERT or REPLACE",

    TwoWordGoto => "GO TO as two words",
    BranchOnNextLine => "THEN, ELSE or LOCKED at the start of a line",
    EndOnOneLine => "END after a one-line THEN or ELSE",
    BareNext => "NEXT with no variable",
    LoopWithoutTest => "LOOP with no WHILE or UNTIL",
    ExtraLoopTest => "a further WHILE or UNTIL in the body of a loop",
    TestWithoutDo => "WHILE or UNTIL without DO",
    DoAfterFor => "DO after the test of a FOR",

    ProgramHeader => "the PROGRAM statement",
    SubroutineHeader => "SUB, or SUBROUTINE with no name",
    EmptyArguments => "an empty argument list after a subroutine's name",
    IncludeSpelling => "$INCLUDE, $INSERT or #INCLUDE",

    NamedCommon => "named COMMON",
    FunctionHeader => "the FUNCTION statement",
    DeclareFunction => "the DEFFUN statement",
    ReturnValue => "RETURN with a value",
    SeveralRoutines => "more than one routine in an item",
    TextAfterEnd => "text that is not BASIC after the last END",
    Options => "$OPTIONS, $MODE or $BASICTYPE",
    Catalog => "$CATALOG",
    LoopExit => "EXIT, CONTINUE, or BREAK with no operand",
    ReadAsCondition => "a read as the test of a loop",
    OtherSpelling => "DISPLAY, DIMENSION, READL, READVL or MATREADL",
    FieldSubstring => "a substring given by a delimiter",
    OnError => "ON ERROR",
    FileSetting => "SETTING on a file statement",
    NoBranches => "a statement that can fail with no THEN or ELSE",
    WriteBranches => "THEN, ELSE or LOCKED on a statement that cannot fail",
    NumberedList => "a numbered select list",
    InputAt => "INPUT at a position, or with a mask",
    InputOptions => "INPUT with `_` or a time limit",
    InputTrap => "the INPUTTRAP statement",

    DefaultFile => "the default file variable",
    WriteTo => "TO in place of ON in a write",
    MultiLineLocked => "a LOCKED clause of several lines",
    LockBranches => "LOCK with THEN, or with an ELSE of several lines",
    ExecuteClause => "EXECUTE with CAPTURING, RETURNING or a list",
    ProcBuffer => "PROCREAD or PROCWRITE",
    BareUnlock => "UNLOCK with no lock number",
    BareSleep => "SLEEP with no time",
    BreakKey => "the word KEY after BREAK",
    ShortLocate => "LOCATE without a start or without BY",
    ParenthesisedLocate => "the `LOCATE(...;...)` form",
}
