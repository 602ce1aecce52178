//! Runs the commands that a page of the manual shows, as a reader would.

mod ci_guide;

use std::path::Path;
use std::process::Command;

use sma_conformance::Ran;

use crate::support::{Folder, SMA};

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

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
    let text = std::fs::read_to_string(Path::new(CHECKOUT).join(page)).unwrap();
    let fenced = text.split("```").skip(1).step_by(2);
    let opening = format!("{language}\n");
    fenced.filter_map(|block| block.strip_prefix(&opening)).map(str::to_owned).collect()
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
