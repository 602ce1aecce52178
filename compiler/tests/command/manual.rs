//! Runs the commands that a page of the manual shows, as a reader would.

mod ci_guide;
mod links;
mod page;
mod programming;
mod system;
mod transcript;
mod values;

use std::path::Path;
use std::process::Command;

use sma_conformance::Ran;

use crate::support::{Folder, SMA};

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// Makes a test of each page, which must account for every example on it.
macro_rules! run_examples {
    ($($module:ident::$page:ident),* $(,)?) => {
        const RUN_HERE: &[&str] = &[$(stringify!($page)),*];
        $(#[test]
        fn $page() {
            let path = format!("docs/{}.md", stringify!($page).replace('_', "-"));
            let mut examples = page::Examples::of(&path);
            $module::$page(&mut examples);
            examples.finish();
        })*
    };
}

run_examples!(
    programming::checking,
    programming::compiling,
    programming::debugging,
    programming::library,
    programming::programs,
    programming::testing,
    system::dictionaries,
    system::editor,
    system::import_export,
    system::indexes,
    system::proc,
    system::retrieval,
    system::runoff,
    system::tape,
    system::tcl,
);

/// The examples of these are run by `ci_guide`, `conform`, `packages` and the tests of PostgreSQL.
const RUN_ELSEWHERE: [&str; 4] = ["ci", "conformance", "installing", "postgresql"];
/// The examples of these need a git checkout, an editor, or a release build and many minutes.
const NOT_RUN: [&str; 3] = ["architecture", "editors", "performance"];

#[test]
fn every_page_with_examples_has_a_test() {
    let known = RUN_HERE.iter().chain(&RUN_ELSEWHERE).chain(&NOT_RUN);
    let mut known: Vec<_> = known.map(|it| format!("docs/{}.md", it.replace('_', "-"))).collect();
    known.sort();
    let with_examples = pages().into_iter().filter(|it| page::read(it).contains("```"));
    assert_eq!(with_examples.collect::<Vec<_>>(), known);
}

/// The path of each page of the manual from the top of the checkout, in order.
fn pages() -> Vec<String> {
    let files = std::fs::read_dir(Path::new(CHECKOUT).join("docs")).unwrap();
    let names = files.map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut pages: Vec<_> = names.map(|name| format!("docs/{name}")).collect();
    pages.sort();
    pages
}

/// Someone with `sma` installed, who works in a home directory that holds a copy of `examples`.
pub struct Reader {
    pub home: Folder,
}

impl Reader {
    pub fn new() -> Reader {
        let reader = Reader { home: Folder::with(&[]) };
        reader.run(&format!("cp -R '{CHECKOUT}/examples' ."), "").success();
        reader
    }

    /// A reader whose home is a site that has these files, and no `examples`.
    fn at_site(files: &[&str]) -> Reader {
        let reader = Reader { home: Folder::with(&[]) };
        reader.run("sma init .", "").success();
        for file in files {
            reader.sentences(&format!("CREATE-FILE {file}"));
        }
        reader
    }

    fn load(&self, file: &str, csv: &str) {
        self.run(&format!("sma import --overwrite '{file}' -"), csv).success();
    }

    /// The output of sentences that must all succeed. Each is a line, perhaps after the prompt.
    #[track_caller]
    fn sentences(&self, lines: &str) -> String {
        let mut tcl = self.shell("exec sma tcl \"$@\"");
        tcl.arg("sh").args(lines.lines().flat_map(|line| ["-c", line.trim_start_matches('>')]));
        Ran::of(&mut tcl, "").success()
    }

    /// A shell, not yet started, that stops at the first command of `script` to fail.
    pub fn shell(&self, script: &str) -> Command {
        let installed = Path::new(SMA).parent().unwrap().display();
        let path = format!("{installed}:{}", std::env::var("PATH").unwrap());
        let mut shell = self.home.command("sh");
        shell.args(["-ec", script]).env("PATH", path).env("HOME", self.home.path(""));
        for setting in ["SMA_SITE", "SMA_ACCOUNT", "SMA_TAPE", "XDG_STATE_HOME"] {
            shell.env_remove(setting);
        }
        shell.env("TERM", "vt100");
        shell
    }

    pub fn run(&self, script: &str, input: &str) -> Ran {
        Ran::of(&mut self.shell(script), input)
    }
}

/// The fenced blocks of one language in a page, whose path is from the top of the checkout.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = page::read(page);
    page::fenced(&text).filter(|it| it.0 == language).map(|it| it.1.to_owned()).collect()
}

/// Checks that `text` holds these pieces in this order, taking a run of blanks as one.
#[track_caller]
pub fn assert_shows(text: &str, pieces: &[&str]) {
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut rest = squeezed.as_str();
    for piece in pieces {
        let found = rest.split_once(piece);
        rest = found.unwrap_or_else(|| panic!("{piece:?} is missing or out of order in\n{text}")).1;
    }
}
