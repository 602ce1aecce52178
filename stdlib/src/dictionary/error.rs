//! What can be wrong with a definition, and the message that says so.

use sma_runtime::conversion::Untranslatable;
use sma_runtime::storage::{StorageError, shown};

use super::code::{MAX_DEPTH, MAX_STEPS};
use super::series::MAX_RESULT;
use crate::messages::{Message, Wording};
use crate::tcl::Failure;

/// The items of ERRMSG for faulty definitions. Each takes the cause as its parameter.
pub(crate) const MESSAGES: &[Wording] = &[
    ("163", &["E A DEFINITION IS CIRCULAR OR TOO LARGE: ", "A"]),
    ("166", &["E A CODE USES AN UNKNOWN NAME: ", "A"]),
    ("168", &["E FAULTY A CODE: ", "A"]),
    ("700", &["E A RESULT IS TOO LARGE: ", "A"]),
    ("701", &["E FAULTY F CODE: ", "A"]),
    ("703", &["E FAULTY C CODE: ", "A"]),
    ("705", &["E FAULTY PROCESSING CODE: ", "A"]),
    ("706", &["E FAULTY TFILE CODE: ", "A"]),
    ("708", &["E A TRANSLATION IS MISSING: ", "A"]),
    ("BAD.DEFINITION", &["E ", "A"]),
];

/// Why a definition cannot be compiled or evaluated.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{problem}", place(.item.as_deref()))]
pub struct DictionaryError {
    /// The item at fault, which may be one that the wanted item refers to.
    pub item: Option<Vec<u8>>,
    /// What is wrong.
    pub problem: Box<Problem>,
}

fn place(item: Option<&[u8]>) -> String {
    item.map(|item| format!("in dictionary item '{}', ", shown(item))).unwrap_or_default()
}

/// The kinds of fault.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "each variant is documented by its message")]
pub enum Problem {
    #[error("attribute {number} is '{}', but must be {wanted}", shown(text))]
    Attribute { number: usize, text: Vec<u8>, wanted: &'static str },
    #[error("'{}' cannot be read: {cause}", shown(code))]
    Code { code: Vec<u8>, cause: String },
    #[error("'{}' cannot translate: {cause}", shown(code))]
    Translation { code: Vec<u8>, cause: String },
    #[error("a code refers to '{}', which is not a data definition item", shown(.0))]
    NoSuchDefinition(Vec<u8>),
    #[error("the definition leads back to itself: {}", shown(&.0.join(&b" -> "[..])))]
    Cycle(Vec<Vec<u8>>),
    #[error("brackets and names are nested more than {MAX_DEPTH} deep")]
    TooDeep,
    #[error("the codes come to more than {MAX_STEPS} steps, counting those of each item they name")]
    TooLong,
    #[error("a number has more than 38 digits, for item '{}'", shown(.0))]
    Overflow(Vec<u8>),
    #[error("the results of a code come to more than {MAX_RESULT} bytes, for item '{}'", shown(.0))]
    TooLarge(Vec<u8>),
    #[error(transparent)]
    Untranslatable(#[from] Untranslatable),
    #[error(transparent)]
    Storage(#[from] StorageError),
}

impl<P: Into<Problem>> From<P> for DictionaryError {
    fn from(problem: P) -> DictionaryError {
        DictionaryError { item: None, problem: Box::new(problem.into()) }
    }
}

impl DictionaryError {
    /// Blames `item`, unless one further in has been blamed already.
    pub(super) fn within(mut self, item: &[u8]) -> DictionaryError {
        self.item.get_or_insert_with(|| item.to_vec());
        self
    }
}

impl From<DictionaryError> for Failure {
    fn from(error: DictionaryError) -> Failure {
        let id = match &*error.problem {
            Problem::Storage(cause) => return cause.clone().into(),
            Problem::Attribute { .. } => "BAD.DEFINITION",
            Problem::Overflow(_) | Problem::TooLarge(_) => "700",
            Problem::Cycle(_) | Problem::TooDeep | Problem::TooLong => "163",
            Problem::NoSuchDefinition(_) => "166",
            Problem::Code { code, .. } => match code.first().map(u8::to_ascii_uppercase) {
                Some(b'A') => "168",
                Some(b'C') => "703",
                Some(b'F') => "701",
                _ => "705",
            },
            Problem::Translation { .. } => "706",
            Problem::Untranslatable(_) => "708",
        };
        Message::new(id).with(error.to_string()).into()
    }
}
