//! Takes replies and single keys: from DATA, from a person, or from the lines of a pipe or file.

use std::mem::{replace, take};
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::editor::{Editor, Progress};
use super::{Ended, Terminal};

/// How a reply is taken.
#[derive(Clone, Copy, Default)]
pub struct Reply {
    /// The most bytes, unless that is 0.
    pub length: Option<usize>,
    /// Whether the line stays open after it.
    pub hold_line: bool,
    /// Whether a reply of the full length still waits for the return key.
    pub awaits_return: bool,
    /// How long to wait for each key.
    pub patience: Option<Duration>,
}

impl Reply {
    fn limit(&self) -> usize {
        self.length.filter(|&length| length > 0).unwrap_or(usize::MAX)
    }
}

impl Terminal {
    /// INPUT: prompts and takes one reply, from DATA if any is queued.
    ///
    /// A reply is at most `length` bytes, unless that is 0. `hold_line` leaves the line open.
    pub fn input(&mut self, length: Option<usize>, hold_line: bool) -> Result<Vec<u8>, Ended> {
        self.input_as(Reply { length, hold_line, ..Reply::default() })
            .map(Option::unwrap_or_default)
    }

    /// INPUT with all its options. `None` means that time ran out.
    pub fn input_as(&mut self, form: Reply) -> Result<Option<Vec<u8>>, Ended> {
        let prompt = self.prompt;
        self.reply(prompt.as_slice(), form)
    }

    /// As INPUT, with a prompt of any length.
    pub fn ask(&mut self, prompt: &[u8]) -> Result<Vec<u8>, Ended> {
        self.reply(prompt, Reply::default()).map(Option::unwrap_or_default)
    }

    /// As [`Self::ask`], without showing what is typed.
    pub fn ask_secretly(&mut self, prompt: &[u8]) -> Result<Vec<u8>, Ended> {
        let echo = self.echo;
        self.set_echo(false);
        let reply = self.ask(prompt);
        self.echo = echo;
        reply
    }

    /// Shows `text` on a fresh line and takes a reply, past whatever the program has set up: DATA, a
    /// capture, a heading, ECHO OFF or HUSH. A break that is waiting has been answered by this.
    pub(crate) fn ask_aside(&mut self, text: &[u8]) -> Result<Vec<u8>, Ended> {
        self.break_flag().store(false, Ordering::SeqCst);
        let is_hushed = self.set_hush(false);
        let kept = (take(&mut self.data), take(&mut self.captures), replace(&mut self.echo, true));
        let shown = self.pager.print_aside(text);
        let reply =
            shown.and_then(|()| self.reply(b"", Reply { hold_line: true, ..Reply::default() }));
        (self.data, self.captures, self.echo) = kept;
        let ended = self.pager.print_aside(b"");
        self.set_hush(is_hushed);
        ended.and(reply).map(Option::unwrap_or_default)
    }

    /// One key, with no prompt and no echo; `None` if `patience` ran out.
    pub(crate) fn read_key(&mut self, patience: Option<Duration>) -> Result<Option<u8>, Ended> {
        if !self.console().awaits_input(patience)? {
            return Ok(None);
        }
        // A terminal turns the return key into a line feed, but programs look for its own code.
        Ok(Some(match self.console().read_key()? {
            b'\n' if self.is_interactive() => b'\r',
            key => key,
        }))
    }

    /// How many bytes of input have not been read.
    pub(crate) fn keys_waiting(&mut self) -> Result<usize, Ended> {
        self.console().keyboard.capture()?;
        self.pager.show()?;
        Ok(self.console().keyboard.keys_waiting())
    }

    /// Drops what a person has typed ahead. The lines of a pipe or file are not that, and stay.
    pub(crate) fn clear_keys(&mut self) -> Result<(), Ended> {
        Ok(self.console().keyboard.clear()?)
    }

    fn reply(&mut self, prompt: &[u8], form: Reply) -> Result<Option<Vec<u8>>, Ended> {
        self.pager().print(prompt)?;
        let mut reply = match self.data.pop_front() {
            Some(reply) => Some(reply),
            None if self.is_interactive() => self.typed_reply(form)?,
            None if self.console().awaits_input(form.patience)? => {
                Some(self.console().read_line()?)
            }
            None => None,
        };
        reply.iter_mut().for_each(|reply| reply.truncate(form.limit()));
        if !form.hold_line {
            self.pager().end_line()?;
        }
        self.pager.show()?;
        Ok(reply)
    }

    fn typed_reply(&mut self, form: Reply) -> Result<Option<Vec<u8>>, Ended> {
        let mut editor = Editor::new(form.limit(), form.awaits_return);
        while self.console().awaits_input(form.patience)? {
            let mut echo = Vec::new();
            let progress = editor.press(self.console().read_key()?, &mut echo);
            if self.echo {
                self.show_typing(&echo)?;
            }
            match progress {
                Progress::Editing => {}
                Progress::Complete => return Ok(Some(editor.into_reply())),
                Progress::EndOfInput => return Err(Ended::EndOfInput),
            }
        }
        Ok(None)
    }

    fn show_typing(&mut self, echo: &[u8]) -> Result<(), Ended> {
        if self.console().screen.is_terminal() {
            return self.pager.print(echo);
        }
        self.console().keyboard.echo(echo);
        Ok(())
    }
}
