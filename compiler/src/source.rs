//! Names source items, and hands the parser the ones that they include.

use std::path::{Path, PathBuf};

use sma_stdlib::catalog::{Include, MOST_BYTES_READ, Request, Trail};
use sma_syntax::Includes;

/// Endings of a file's name that are not part of the item's id.
const SUFFIXES: [&str; 4] = ["b", "bas", "B", "BAS"];

const _: () = assert!(MOST_BYTES_READ > sma_syntax::limits::MAX_SOURCE_BYTES);

/// The id of the item that `path` holds.
pub fn item_id(path: &Path) -> String {
    let has_suffix =
        path.extension().is_some_and(|ending| SUFFIXES.iter().any(|suffix| ending == *suffix));
    let id = if has_suffix { path.file_stem() } else { path.file_name() };
    id.unwrap_or_default().to_string_lossy().into_owned()
}

/// The text as the parser will read it.
pub fn decoded(text: &[u8]) -> Vec<u8> {
    sma_syntax::decode(text.to_vec())
}

/// An INCLUDE statement in the item at `from`.
pub fn request(from: &Path, file: Option<&str>, item: &str) -> Request {
    Request { from: from.display().to_string(), file: file.map(Into::into), item: item.into() }
}

/// Answers INCLUDE statements from a trail, and keeps each answer.
pub struct Following<'a> {
    pub trail: Trail<'a>,
    pub answers: Vec<Include>,
}

impl<'a> Following<'a> {
    pub fn new(trail: Trail<'a>) -> Self {
        Following { trail, answers: Vec::new() }
    }
}

impl Includes for Following<'_> {
    fn find(
        &mut self,
        from: &Path,
        file: Option<&str>,
        item: &str,
    ) -> Result<(PathBuf, Vec<u8>), String> {
        let (request, found) = (request(from, file, item), self.trail.find(from, file, item));
        if self.answers.iter().all(|answer| answer.request != request) {
            let found = found.clone().map(|(path, text)| (path.display().to_string(), text));
            self.answers.push(Include { request, found });
        }
        found
    }
}
