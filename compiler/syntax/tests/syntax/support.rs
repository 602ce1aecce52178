//! The few ways in which tests run the parser.

use std::path::{Path, PathBuf};

use sma_syntax::{Dialect, Includes, Parsed};

use crate::print;

/// Supplies included items from a function of their `FILE/ITEM` path.
struct Library<F>(F);

impl<F: Fn(&str) -> Option<String>> Includes for Library<F> {
    fn find(
        &mut self,
        _from: &Path,
        file: Option<&str>,
        item: &str,
    ) -> Result<(PathBuf, Vec<u8>), String> {
        let file = file.unwrap_or("BP");
        let path = format!("{file}/{item}");
        let text = self.0(&path).ok_or_else(|| format!("looked in {file}"))?;
        Ok((path.into(), text.into_bytes()))
    }
}

/// Knows two options.
#[derive(Clone, Default)]
struct Options {
    no_case: bool,
    info_locate: bool,
}

impl Dialect for Options {
    fn choose(&mut self, word: &str) -> bool {
        self.no_case |= word == "NO.CASE";
        self.info_locate |= word == "INFO.LOCATE";
        matches!(word, "NO.CASE" | "INFO.LOCATE")
    }

    fn defines(&self, name: &str) -> bool {
        name == "BUILT.IN"
    }

    fn doubled_sign_steps(&self) -> bool {
        self.no_case
    }

    fn folds_case(&self) -> bool {
        self.no_case
    }

    fn locate_starts_at_last_index(&self) -> bool {
        self.info_locate
    }
}

pub fn parse_with(source: impl AsRef<[u8]>, items: impl Fn(&str) -> Option<String>) -> Parsed {
    sma_syntax::parse(
        "BP/DEMO".into(),
        source.as_ref().to_vec(),
        &mut Library(items),
        &mut Options::default(),
    )
}

pub fn parse(source: impl AsRef<[u8]>) -> Parsed {
    parse_with(source, |path| {
        let text = match path {
            "BP/DEFS" => "A = 1\nB = 2\n",
            "APP.INC/GL-DEFS.2" => "INCLUDE DEFS\nC = 3",
            "BP/MACROS" => "EQU TWO LIT '1+1'\nA = TWO",
            "DICT APP/DEFS" => "D = 4",
            "BP/OPENER" => "IF A THEN\n",
            "BP/OUTER" => "* outer\n  INCLUDE BAD\n",
            "BP/BAD" => "X = (1\n",
            "BP/CYCLE" => "INCLUDE DEMO\n",
            "BP/DEMO" => "INCLUDE CYCLE\n",
            "BP/OBJECT" => "\x7FELF\x02\x01\x01\0\0\0",
            _ => return None,
        };
        Some(text.into())
    })
}

/// Every diagnostic, as the programmer would read it.
pub fn rendered(parsed: &Parsed) -> String {
    let each = parsed.diagnostics.iter().map(|it| sma_syntax::render(it, &parsed.sources, false));
    each.collect::<Vec<_>>().join("\n\n")
}

/// The line and code of every diagnostic.
pub fn faults(parsed: &Parsed) -> String {
    let line = |offset| parsed.sources.line_and_column(offset).0;
    let each = parsed.diagnostics.iter().map(|it| format!("{} {}", line(it.span.start), it.code));
    each.collect::<Vec<_>>().join(", ")
}

/// Checks every row of a table before failing, so that one run shows all that is wrong.
#[track_caller]
pub fn check_table(rows: &[(&str, &str)], outcome: impl Fn(&str) -> String) {
    let wrong = rows.iter().filter_map(|&(source, expected)| {
        let actual = outcome(source);
        (actual != expected).then(|| format!("{source}\n  wanted {expected}\n  got    {actual}\n"))
    });
    let wrong: String = wrong.collect();
    assert!(wrong.is_empty(), "\n{wrong}");
}

/// The printed tree, followed by any diagnostics.
pub fn tree(source: impl AsRef<[u8]>) -> String {
    let parsed = parse(source);
    let routines = std::iter::once(&parsed.body).chain(&parsed.later_routines);
    routines.map(|it| print::block(it)).collect::<Vec<_>>().join(" | ") + &rendered(&parsed)
}

#[track_caller]
pub fn check_trees(rows: &[(&str, &str)]) {
    check_table(rows, |source| tree(source));
}
