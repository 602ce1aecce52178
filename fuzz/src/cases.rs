//! Reads the conformance cases, from which seeds are made, and splits text as the targets do.

use std::path::{Path, PathBuf};

/// Every file of the cases.
pub struct Cases(Vec<(PathBuf, Vec<u8>)>);

impl Cases {
    /// Reads those beside the crate that is being built.
    pub fn read() -> Cases {
        let mut pending = vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("../conformance/cases")];
        let mut files = Vec::new();
        while let Some(path) = pending.pop() {
            match path.read_dir() {
                Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
                Err(_) => files.push((path.clone(), std::fs::read(path).unwrap())),
            }
        }
        files.sort();
        Cases(files)
    }

    /// The text of each file whose path holds `part`.
    pub fn texts(&self, part: &str) -> impl Iterator<Item = &[u8]> {
        let wanted = self.0.iter().filter(move |(path, _)| path.to_string_lossy().contains(part));
        wanted.map(|(_, text)| &text[..])
    }

    /// The programs, PROCs and documents.
    pub fn items(&self) -> impl Iterator<Item = &[u8]> {
        let programs = self.0.iter().filter(|(path, _)| path.extension() == Some("b".as_ref()));
        programs.map(|(_, text)| &text[..]).chain(self.texts("/BP/"))
    }
}

/// The lines of `text`. There is at least one.
pub fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n')
}

/// `text` with each byte of `signs` turned into the mark at the same place in `marks`.
pub fn marked(text: &[u8], signs: &[u8], marks: &[u8]) -> Vec<u8> {
    let mark = |byte: &u8| signs.iter().position(|sign| sign == byte).map_or(*byte, |at| marks[at]);
    text.iter().map(mark).collect()
}
