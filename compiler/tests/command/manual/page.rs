//! Reads the examples of a page, and sees that a test leaves none out.

use std::collections::VecDeque;
use std::path::Path;

use super::CHECKOUT;

pub fn read(page: &str) -> String {
    std::fs::read_to_string(Path::new(CHECKOUT).join(page)).unwrap()
}

/// The language and the text of each fenced block.
pub fn fenced(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// All but the fenced blocks.
pub fn prose(text: &str) -> String {
    text.split("```").step_by(2).collect()
}

/// What stands between backquotes.
pub fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

/// The cells of each table, row by row from its headings.
pub fn tables(text: &str) -> Vec<Vec<Vec<&str>>> {
    fn cells(row: &str) -> Vec<&str> {
        row.trim_matches('|').split('|').map(str::trim).collect()
    }
    let tables = text.split("\n\n").filter(|paragraph| paragraph.starts_with('|'));
    tables.map(|it| it.lines().filter(|row| !row.starts_with("|-")).map(cells).collect()).collect()
}

/// The fenced blocks of a page that a test has yet to account for.
pub struct Examples(VecDeque<(String, String)>);

impl Examples {
    pub fn of(page: &str) -> Examples {
        let text = read(page);
        Examples(fenced(&text).map(|(language, text)| (language.into(), text.into())).collect())
    }

    /// The next block, which must be in this language.
    #[track_caller]
    pub fn take(&mut self, language: &str) -> String {
        let (found, text) = self.0.pop_front().expect("the page has too few examples");
        assert_eq!(found, language, "{text}");
        text
    }

    /// Passes over the next block, which must start with this text.
    #[track_caller]
    pub fn skip(&mut self, start: &str) {
        let (_, text) = self.0.pop_front().expect("the page has too few examples");
        assert!(text.starts_with(start), "{text}");
    }

    #[track_caller]
    pub fn finish(self) {
        assert!(self.0.is_empty(), "no test runs {:#?}", self.0);
    }
}
