//! The table of library statements: those that are a verb, operands and words, and need no rule
//! of their own in the grammar.
//!
//! In a row's pattern a word in capitals is written as it stands, with `|` between its spellings.
//! A word in lower case names an operand: any value, a variable to store in (`&`), or a
//! dimensioned array (`*`). Braces mark what may be left out. The parts that words start may come
//! in any order.

mod pattern;

pub(crate) use pattern::{Pattern, Piece};

/// Whether THEN and ELSE follow a statement. ON ERROR and LOCKED may follow any that can fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Branching {
    /// It cannot fail.
    Never,
    /// Seldom, so in `IF A THEN statement ELSE ...` the ELSE is the IF's.
    Seldom,
    /// As a rule, so the nearest ELSE is its own.
    Usually,
}

macro_rules! verbs {
    ($($name:ident: $spelling:literal $(| $other:literal)*, $pattern:literal, $branching:ident,
        $meaning:literal;)*) => {
        /// Which library statement one is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Verb {
            $(#[doc = $meaning] $name,)*
        }

        impl Verb {
            /// Every verb.
            pub const ALL: &[Verb] = &[$(Verb::$name,)*];

            /// Its row of the table.
            pub fn row(self) -> &'static Row {
                const ROWS: &[Row] = &[$(Row {
                    spellings: &[$spelling $(, $other)*],
                    description: concat!("the statement ", $spelling $(, " or ", $other)*),
                    pattern: $pattern,
                    branching: Branching::$branching,
                    meaning: $meaning,
                },)*];
                &ROWS[self as usize]
            }
        }
    };
}

/// All that is known of a library statement before it is lowered.
#[derive(Debug)]
pub struct Row {
    /// Its first word, then any others that mean the same.
    pub spellings: &'static [&'static str],
    pub(crate) description: &'static str,
    pattern: &'static str,
    /// Whether THEN and ELSE follow it.
    pub branching: Branching,
    /// What it does, for the reference.
    pub meaning: &'static str,
}

verbs! {
    Convert: "CONVERT", "old TO new IN &text", Never,
        "Changes each character of `old` to the one at its place in `new`, or removes it";
    Swap: "SWAP" | "CHANGE", "old WITH|TO new IN &text", Never, "Replaces every occurrence of a substring";
    Del: "DEL", "&element", Never, "Deletes an element of a dynamic array, as in `DEL X<2>`";
    Ins: "INS", "value BEFORE &element", Never, "Inserts an element into a dynamic array";
    MatParse: "MATPARSE",
        "*array {, start} {, end} FROM text {, delimiter} {USING delimiter} {SETTING &count}",
        Never, "Spreads the fields of a string over an array";
    MatBuild: "MATBUILD", "&text FROM *array {, start} {, end} {USING delimiter}", Never,
        "Joins the elements of an array";
    Remove: "REMOVE", "&element FROM array {AT &position} SETTING &delimiter", Never,
        "Takes the next element of a dynamic array, and a code for the mark after it";
    Find: "FIND", "wanted IN array {, occurrence} SETTING &attribute {, &value} {, &subvalue}",
        Usually, "Finds an element at any level";
    FindStr: "FINDSTR",
        "wanted IN array {, occurrence} SETTING &attribute {, &value} {, &subvalue}", Usually,
        "Finds the element that holds a substring";
    ClearCommon: "CLEARCOMMON", "{block}", Never,
        "Sets all of the COMMON with no name to 0; or with `/name/`, all of that block";
    Void: "VOID", "value", Never, "Evaluates a function and drops its result";

    Execute: "EXECUTE" | "PERFORM" | "EXEC" | "UDTEXECUTE" | "MDPERFORM",
        "command {CAPTURING &output} {RETURNING|SETTING &messages} {PASSLIST {list}} \
         {RTNLIST {&selected}} {STACKING data}",
        Never, "Runs a TCL command";
    HostExecute: "PCPERFORM" | "OS.EXECUTE", "command {CAPTURING &output}", Never,
        "Runs a command of the host, as `EXECUTE \"!command\"` does";
    ErrMsg: "ERRMSG", "id {, first} {, second} {, third} {, fourth} {, fifth}", Never,
        "Shows a message as STOP does, and goes on";
    TclRead: "TCLREAD", "&sentence", Seldom, "Reads the sentence that started the program";
    ClearData: "CLEARDATA", "", Never, "Empties the DATA queue";
    ClearSelect: "CLEARSELECT", "{list} {ALL}", Never, "Drops a select list";
    SSelect: "SSELECT" | "SSELECTV" | "SSELECTN", "{source} {TO list}", Seldom,
        "As SELECT, in order";
    SelectV: "SELECTV", "{source} TO &list", Seldom, "Selects to a list variable";
    SelectN: "SELECTN", "{source} {TO list}", Seldom, "Selects to a numbered list";
    FormList: "FORMLIST", "ids {TO list}", Seldom, "Makes a select list of a dynamic array";
    ReadList: "READLIST" | "READSELECT", "&ids {FROM list {, account}} {SETTING &count}", Usually,
        "Reads a whole list into a dynamic array";
    WriteList: "WRITELIST", "ids ON|TO name", Seldom, "Saves a list";
    GetList: "GETLIST", "name {TO list} {SETTING &count}", Usually, "Makes a saved list active";
    DeleteList: "DELETELIST", "name", Seldom, "Deletes a saved list";

    Debug: "DEBUG", "", Never, "Marks a place to stop in a debugger";
    Rqm: "RQM", "{seconds}", Never, "Pauses, as SLEEP does";
    Nap: "NAP" | "MSLEEP", "{milliseconds}", Never, "Pauses for some milliseconds";
    In: "IN", "&code {FOR tenths}", Seldom, "Reads one key, and gives its code";
    Out: "OUT", "code", Never, "Sends the terminal the character with this code";
    Casing: "CASING", "{setting} {ON} {OFF}", Never, "Says whether case matters in comparisons";
    Hush: "HUSH", "{setting} {ON} {OFF} {SETTING &before}", Never,
        "Turns output to the terminal off, or on again";
    InputIf: "INPUTIF", "&reply {, length}", Usually, "Reads a reply if one has been typed ahead";
    InputErr: "INPUTERR" | "PRINTERR", "{message}", Never, "Shows a message on the bottom line";
    InputNull: "INPUTNULL", "{character}", Never, "Sets the reply that empties an `INPUT @` field";
    InputClear: "INPUTCLEAR" | "CLEARINPUT", "", Never, "Drops what has been typed ahead";

    Close: "CLOSE", "{file}", Seldom, "Closes a file";
    DeleteU: "DELETEU", "{file,} id", Seldom, "Deletes an item and keeps its lock";
    RecordLock: "RECORDLOCKU" | "RECORDLOCKL", "{file,} id", Seldom,
        "Locks an item without reading it";
    OpenPath: "OPENPATH", "path {TO &file}", Usually, "Opens a host directory as a file";
    OpenSeq: "OPENSEQ" | "OSOPEN", "{directory,} name TO &file", Usually,
        "Opens a host file, or an item of a directory file, to read or write in sequence";
    CloseSeq: "CLOSESEQ" | "OSCLOSE", "file", Seldom, "Closes a sequential file";
    Create: "CREATE", "file", Usually, "Makes the file that OPENSEQ did not find";
    ReadSeq: "READSEQ", "&line FROM file", Usually, "Reads a line";
    WriteSeq: "WRITESEQ" | "WRITESEQF", "line {APPEND} ON|TO file", Usually, "Writes a line";
    ReadBlk: "READBLK", "&block FROM file, length", Usually, "Reads some bytes";
    WriteBlk: "WRITEBLK", "block ON|TO file", Usually, "Writes some bytes";
    OsBRead: "OSBREAD", "&block FROM file {AT offset} LENGTH length", Seldom,
        "Reads some bytes from a position; past the end they are null";
    OsBWrite: "OSBWRITE", "block ON|TO file {AT offset}", Seldom, "Writes some bytes at a position";
    WeofSeq: "WEOFSEQ", "file", Seldom, "Cuts a sequential file off at the present position";
    Seek: "SEEK", "file {, offset} {, origin}", Usually, "Moves within a sequential file";
    Flush: "FLUSH", "file", Seldom, "Writes out what a sequential file holds back";
    OsRead: "OSREAD", "&text FROM path", Usually, "Reads a whole host file";
    OsWrite: "OSWRITE", "text ON|TO path", Seldom, "Writes a whole host file";
    OsDelete: "OSDELETE", "path", Seldom, "Deletes a host file";
}

impl Verb {
    /// The verb that `word` spells, in either case.
    pub(crate) fn find(word: &[u8]) -> Option<Verb> {
        let spells = |spelling: &&str| word.eq_ignore_ascii_case(spelling.as_bytes());
        Verb::ALL.iter().copied().find(|verb| verb.row().spellings.iter().any(spells))
    }

    /// Its first spelling.
    pub fn spelling(self) -> &'static str {
        self.row().spellings[0]
    }

    /// What the statement looks like. Braces mark what is optional.
    pub fn usage(self) -> String {
        let operands = self.row().pattern.replace(['&', '*'], "").replace('|', "/");
        format!("{} {operands}", self.spelling()).trim_end().to_owned()
    }
}
