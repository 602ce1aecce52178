//! Replays a dialogue that a page shows, on a terminal.

use sma_conformance::pty::Session;

use super::Reader;

/// The prompt that starts a line of a transcript, if the user types the rest.
pub type Prompt = fn(&str) -> Option<&str>;

pub fn tcl_prompt(line: &str) -> Option<&str> {
    line.strip_prefix('>').map(|_| ">")
}

/// Checks that the screen shows just the transcript, once `script` has started `sma tcl`.
/// A line that ends in `...` may go on in any way.
#[track_caller]
pub fn replay(reader: &Reader, script: &str, transcript: &str, prompt: Prompt) {
    let mut shell = reader.shell(script);
    shell.env("TERM", "dumb");
    let mut screen = Session::start(shell);
    // The test's terminal is so short that a report would pause.
    screen.expect(">");
    screen.press("TERM 79,0\r");
    screen.expect("\n");

    for line in transcript.lines() {
        if let Some(prompt) = prompt(line) {
            assert_eq!(screen.expect(prompt).trim(), "", "before {line:?}");
            let typed = line.strip_prefix(prompt).unwrap().trim_start();
            screen.press(&format!("{typed}\r"));
            assert_eq!(screen.expect("\n").trim(), typed);
        } else if let Some(start) = line.strip_suffix("...") {
            assert!(screen.expect("\n").starts_with(start), "{line}");
        } else {
            assert_eq!(screen.expect("\n").trim_end(), line);
        }
    }
}
