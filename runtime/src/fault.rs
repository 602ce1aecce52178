//! Run-time warnings and errors, with their classic numbers, and the way a program ends early.
//!
//! Ending early unwinds the native stack up to [`Machine::run`](crate::machine::Machine::run), so
//! compiled code tests no status after its calls. Variables live outside that stack, and the
//! machine frees them.

use std::io::Write;

use thiserror::Error;

use crate::abi::{MAX_ARRAY_ELEMENTS, MAX_CALL_DEPTH, MAX_GOSUB_DEPTH};
use crate::conversion::{BadCode, Untranslatable};
use crate::pattern::BadPattern;
use crate::session::{SelectList, SessionError};
use crate::storage::{MAX_LOCK_NUMBER, StorageError};
use crate::tape::TapeError;
use crate::terminal::Ended;
use crate::value::{MAX_LENGTH, Value};

/// Something wrong after which the program carries on.
#[derive(Debug, Error)]
pub(crate) enum Warning<'a> {
    #[error("{0} has not been given a value; zero used")]
    Unassigned(String),
    #[error("the conversion code is null; no conversion done")]
    NullConversion,
    #[error("{0:?} is not a conversion code: {1}; no conversion done")]
    BadConversion(&'a Value, &'a BadCode),
    #[error("{0:?} is not a format string: {1}; no formatting done")]
    BadFormat(&'a Value, &'a BadCode),
    #[error("{0:?} is not a number; zero used")]
    NotNumeric(&'a Value),
    #[error("{0:?} is not a pattern: {1}; no match")]
    BadPattern(&'a Value, &'a BadPattern),
    #[error("COL1() or COL2() used before any FIELD; zero used")]
    NoField,
    #[error("division by zero; zero used")]
    DivisionByZero,
    #[error("{0:?} is neither seconds nor a time of day; SLEEP skipped")]
    BadSleep(&'a Value),
    #[error("{0}; ELSE taken")]
    Tape(&'a TapeError),
    #[error("{0:?} is not a file name; null used")]
    NoFile(&'a Value),
    #[error("{0:?} has no translation in {1:?}; null used")]
    NoTranslation(&'a Value, &'a Value),
    #[error("DEBUG needs a person at a terminal; going on")]
    Debug,
}

impl Warning<'_> {
    pub fn number(&self) -> u16 {
        match self {
            Warning::Unassigned(_) => 10,
            Warning::Tape(_) => 11,
            Warning::NullConversion | Warning::BadConversion(..) | Warning::BadFormat(..) => 13,
            Warning::NotNumeric(_) | Warning::BadSleep(_) => 16,
            Warning::BadPattern(..) => 19,
            Warning::NoField => 20,
            Warning::DivisionByZero => 24,
            Warning::NoFile(_) => 201,
            Warning::NoTranslation(..) => 708,
            Warning::Debug => 23,
        }
    }
}

/// Something wrong that ends the program.
#[derive(Debug, Error)]
pub(crate) enum Fault {
    #[error("the program ended with ABORT")]
    Abort,
    #[error("{name} takes {wanted} argument(s), but the CALL passes {given}")]
    ArgumentCount { name: String, wanted: usize, given: usize },
    #[error("argument {position} of {name} must be {wanted}, but the CALL passes {given}")]
    ArgumentShape { name: String, position: usize, wanted: String, given: String },
    #[error("{name} declares {wanted} COMMON variable(s), but the main program only {given}")]
    CommonTooLarge { name: String, wanted: u32, given: usize },
    #[error(
        "COMMON /{name}/ is declared with {wanted} variable(s), but a running program uses it with {given}"
    )]
    NamedCommonTooLarge { name: String, wanted: u32, given: usize },
    #[error("{array} is dimensioned with {wanted} element(s), but the CALL passes {given}")]
    ArrayArgument { array: String, given: i64, wanted: i64 },
    #[error("DIM cannot give {array} a size of {size}")]
    Dimension { array: String, size: i64 },
    #[error("{0} is not a subroutine: it has no SUBROUTINE statement")]
    NotASubroutine(String),
    #[error("subscript {subscript} of {array} is outside 1 to {size}")]
    Subscript { array: String, subscript: i64, size: i64 },
    #[error("cannot find the program {name}: {cause}")]
    NoSuchProgram { name: String, cause: String },
    #[error("{0} is a subroutine, so it cannot be entered; use CALL")]
    EnterSubroutine(String),
    #[error("a subroutine cannot use ENTER")]
    EnterFromSubroutine,
    #[error("{0} is not an open file")]
    NotAFile(String),
    #[error("there is no attribute {0}")]
    AttributeNumber(i64),
    #[error("there is no lock {0}; they run from 0 to {MAX_LOCK_NUMBER}")]
    LockNumber(i64),
    #[error(transparent)]
    Session(SessionError),
    #[error("a Tfile conversion names '{0}', which is not a file name")]
    NoTranslationFile(String),
    #[error(transparent)]
    Untranslatable(Untranslatable),
    #[error("RETURN with no GOSUB")]
    ReturnWithoutGosub,
    #[error("MAT cannot copy {from} element(s) into an array of {to}")]
    ArraySizes { from: usize, to: usize },
    #[error("stack overflow: CALLs are nested too deeply (the limit is {MAX_CALL_DEPTH})")]
    CallDepth,
    #[error("stack overflow: more than {MAX_GOSUB_DEPTH} GOSUBs are waiting for a RETURN")]
    GosubDepth,
    #[error("{name} has PRECISION {wanted}, but its caller has PRECISION {given}")]
    PrecisionMismatch { name: String, wanted: u8, given: u8 },
    #[error("a select list or file variable is used as a string or number")]
    HandleAsText,
    #[error("READNEXT needs a select list, not {0}")]
    NotAList(String),
    #[error("there is no list {0}; they are numbered from 0 to {max}", max = SelectList::MAX_NUMBER)]
    ListNumber(String),
    #[error("{}: {error}", path.display())]
    HostFile { path: std::path::PathBuf, error: std::io::Error },
    #[error("SDIV gives at most {0} decimal places")]
    TooManyPlaces(i64),
    #[error("numeric overflow: the whole part of a number must be within ±{}", i64::MAX)]
    Overflow,
    #[error("a string would be longer than {MAX_LENGTH} bytes")]
    StringTooLong,
    #[error("{}", crate::memory::EXHAUSTED)]
    OutOfMemory,
    #[error("the arrays in use would hold more than {MAX_ARRAY_ELEMENTS} elements")]
    ArraysTooLarge,
    #[error("{statement} needs a site: {cause}")]
    NeedsSite { statement: String, cause: StorageError },
    #[error("stopped by the break key")]
    BreakKey,
    #[error(transparent)]
    Output(Ended),
}

impl Fault {
    /// The classic message number, where there is one.
    pub fn number(&self) -> Option<u16> {
        Some(match self {
            Fault::Abort => 1,
            Fault::ArgumentCount { .. }
            | Fault::CommonTooLarge { .. }
            | Fault::NamedCommonTooLarge { .. } => 14,
            Fault::Subscript { .. } | Fault::Dimension { .. } => 17,
            Fault::NoSuchProgram { .. } | Fault::NotASubroutine(_) | Fault::EnterSubroutine(_) => {
                25
            }
            Fault::NotAFile(_) => 12,
            Fault::AttributeNumber(_) => 18,
            Fault::LockNumber(_) => 41,
            Fault::Session(SessionError::Storage(StorageError::UpdateProtected { .. })) => 209,
            Fault::Session(SessionError::Storage(StorageError::AccessProtected { .. })) => 210,
            Fault::NoTranslationFile(_) => 201,
            Fault::Untranslatable(_) => 708,
            Fault::ReturnWithoutGosub => 27,
            Fault::ArraySizes { .. }
            | Fault::ArgumentShape { .. }
            | Fault::ArrayArgument { .. } => 30,
            Fault::CallDepth | Fault::GosubDepth => 31,
            Fault::PrecisionMismatch { .. } => 33,
            Fault::HandleAsText => 34,
            _ => return None,
        })
    }
}

/// Why a program ends before its last statement.
pub(crate) enum Halt {
    Stop,
    Chain(Vec<u8>),
    /// Whatever started the program has to end too.
    Ended(Ended),
    Fatal(Fault),
}

impl From<Ended> for Halt {
    fn from(ended: Ended) -> Halt {
        match ended {
            Ended::QuitAtPause => Halt::Stop,
            Ended::EndOfInput | Ended::ClosedPipe | Ended::LoggedOff => Halt::Ended(ended),
            Ended::BreakKey => Halt::Fatal(Fault::BreakKey),
            Ended::Unsaved(_) | Ended::Failed(_) => Halt::Fatal(Fault::Output(ended)),
        }
    }
}

impl From<SessionError> for Halt {
    fn from(error: SessionError) -> Halt {
        match error {
            SessionError::Ended(ended) => ended.into(),
            SessionError::Storage(StorageError::Interrupted) => Halt::Fatal(Fault::BreakKey),
            other => Halt::Fatal(Fault::Session(other)),
        }
    }
}

impl From<StorageError> for Halt {
    fn from(error: StorageError) -> Halt {
        SessionError::from(error).into()
    }
}

impl From<Untranslatable> for Halt {
    fn from(error: Untranslatable) -> Halt {
        Halt::Fatal(Fault::Untranslatable(error))
    }
}

/// Writes on standard error.
pub fn write_diagnostic(text: &str) {
    // With standard error gone there is nowhere left to complain.
    let _ = std::io::stderr().write_all(text.as_bytes());
}

/// Ends the running program.
#[cold]
pub(crate) fn halt(why: impl Into<Halt>) -> ! {
    std::panic::resume_unwind(Box::new(why.into()))
}

/// Ends the running program with an error.
#[cold]
pub(crate) fn fail(fault: Fault) -> ! {
    halt(Halt::Fatal(fault))
}

/// Runs `body`, which may call [`halt`].
pub(crate) fn catch_halt<T>(body: impl FnOnce() -> T) -> Result<T, Halt> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(body)).map_err(|payload| {
        payload.downcast().map_or_else(|bug| std::panic::resume_unwind(bug), |halt| *halt)
    })
}
