//! The words that have a meaning somewhere. None is reserved; the filter decides at each use.

const LONGEST: usize = "SUBROUTINE".len();

macro_rules! keywords {
    ($($name:ident = $spelling:literal $(| $other:literal)*,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword {
            $($name,)*
        }

        impl Keyword {
            pub const ALL: &[Keyword] = &[$(Keyword::$name,)*];

            pub fn spelling(self) -> &'static str {
                let bytes: &[u8] = match self {
                    $(Keyword::$name => $spelling,)*
                };
                str::from_utf8(bytes).unwrap_or_default()
            }

            fn from_upper_case(word: &[u8]) -> Option<Keyword> {
                match word {
                    $($spelling $(| $other)* => Some(Keyword::$name),)*
                    _ => None,
                }
            }
        }
    };
}

keywords! {
    Abort = b"ABORT" | b"ABORTE" | b"ABORTM",
    And = b"AND", Begin = b"BEGIN", Break = b"BREAK", By = b"BY", Call = b"CALL",
    Calling = b"CALLING", Case = b"CASE", Cat = b"CAT", Chain = b"CHAIN", Clear = b"CLEAR",
    ClearFile = b"CLEARFILE", Close = b"CLOSE", Common = b"COMMON" | b"COM", Continue = b"CONTINUE",
    Crt = b"CRT" | b"DISPLAY", DefFun = b"DEFFUN",
    Data = b"DATA", Delete = b"DELETE", Dim = b"DIM" | b"DIMENSION",
    Do = b"DO", Echo = b"ECHO", Else = b"ELSE",
    End = b"END", Enter = b"ENTER", Eq = b"EQ", Equate = b"EQUATE" | b"EQU", Error = b"ERROR",
    Exit = b"EXIT", Function = b"FUNCTION",
    Footing = b"FOOTING", For = b"FOR", From = b"FROM", Ge = b"GE",
    Gosub = b"GOSUB", Goto = b"GOTO" | b"GO", Gt = b"GT", Heading = b"HEADING", If = b"IF",
    In = b"IN", Include = b"INCLUDE", Input = b"INPUT", InputTrap = b"INPUTTRAP",
    Insert = b"INSERT", Key = b"KEY",
    Le = b"LE", Let = b"LET",
    Lit = b"LIT" | b"LITERALLY", Locate = b"LOCATE", Lock = b"LOCK",
    Locked = b"LOCKED", Loop = b"LOOP", Lt = b"LT", Mat = b"MAT", Matches = b"MATCHES" | b"MATCH",
    MatRead = b"MATREAD", MatReadU = b"MATREADU" | b"MATREADL",
    MatWrite = b"MATWRITE", MatWriteU = b"MATWRITEU",
    Ne = b"NE", Next = b"NEXT", Null = b"NULL", Off = b"OFF", On = b"ON", OnErr = b"ONERR",
    Open = b"OPEN",
    Or = b"OR", Page = b"PAGE", Precision = b"PRECISION", Print = b"PRINT",
    Printer = b"PRINTER", ProcRead = b"PROCREAD", ProcWrite = b"PROCWRITE", Program = b"PROGRAM",
    Prompt = b"PROMPT", Read = b"READ",
    ReadNext = b"READNEXT", ReadT = b"READT", ReadU = b"READU" | b"READL",
    ReadV = b"READV",
    ReadVU = b"READVU" | b"READVL",
    Release = b"RELEASE", Rem = b"REM", Repeat = b"REPEAT",
    Replace = b"REPLACE", Return = b"RETURN", Rewind = b"REWIND",
    Select = b"SELECT", Setting = b"SETTING", Sleep = b"SLEEP",
    Step = b"STEP", Stop = b"STOP" | b"STOPE" | b"STOPM",
    Subroutine = b"SUBROUTINE" | b"SUB", Then = b"THEN",
    To = b"TO", Unlock = b"UNLOCK", Until = b"UNTIL", Waiting = b"WAITING",
    Weof = b"WEOF", While = b"WHILE",
    Write = b"WRITE", WriteT = b"WRITET", WriteU = b"WRITEU", WriteV = b"WRITEV",
    WriteVU = b"WRITEVU",
}

impl Keyword {
    /// The keyword that `word` spells, in either case.
    pub fn find(word: &[u8]) -> Option<Keyword> {
        let mut buffer = [0; LONGEST];
        let upper = buffer.get_mut(..word.len())?;
        upper.copy_from_slice(word);
        upper.make_ascii_uppercase();
        Keyword::from_upper_case(upper)
    }

    /// The candidate of which `word` is most likely a misspelling.
    pub fn nearest(word: &[u8], candidates: impl IntoIterator<Item = Keyword>) -> Option<Keyword> {
        if !(2..=LONGEST + 2).contains(&word.len()) {
            return None;
        }
        let word = String::from_utf8_lossy(word).to_ascii_uppercase();
        let tolerance = if word.len() > 6 { 2 } else { 1 };
        candidates
            .into_iter()
            .map(|keyword| (strsim::osa_distance(&word, keyword.spelling()), keyword))
            .filter(|&(distance, _)| (1..=tolerance).contains(&distance))
            // A letter left out is likelier than a wrong one.
            .min_by_key(|&(distance, keyword)| (distance, keyword.spelling().len() <= word.len()))
            .map(|(_, keyword)| keyword)
    }
}
