//! Joins screen, keyboard and break key into one device, which flushes before it waits for input.

use std::time::Duration;

use rustix::stdio::stdin;

use super::Ended;
use super::break_key::BreakKey;
use super::cursor::{CLEAR_SCREEN, CLEAR_TO_END_OF_LINE};
use super::editor::CANCEL;
use super::keyboard::Keyboard;
use super::pager::Device;
use super::screen::Screen;

const FORM_FEED: &[u8] = b"\x0c";
const PAUSE_PROMPT: &[u8] = b"[any key for more, Q to quit]";

pub(super) struct Console {
    pub screen: Screen,
    pub keyboard: Keyboard,
    pub break_key: BreakKey,
    pub is_hushed: bool,
}

impl Console {
    pub fn new() -> Self {
        Self {
            screen: Screen::new(),
            keyboard: Keyboard::new(),
            break_key: BreakKey::new(),
            is_hushed: false,
        }
    }

    pub fn read_key(&mut self) -> Result<u8, Ended> {
        // Before the prompt shows, or the terminal would echo a quick reply itself.
        self.keyboard.capture()?;
        loop {
            match self.keyboard.take_key() {
                Some(key) => return Ok(key),
                None => self.wait_for_input()?,
            }
        }
    }

    /// Whether input comes, or ends, before `patience` runs out. With none it does not wait.
    pub fn awaits_input(&mut self, patience: Option<Duration>) -> Result<bool, Ended> {
        let Some(patience) = patience else { return Ok(true) };
        self.keyboard.capture()?;
        self.screen.flush()?;
        Ok(self.keyboard.keys_waiting() > 0 || self.break_key.wait(Some(stdin()), patience)?)
    }

    /// One line of a pipe or file, without its LF or CR LF.
    pub fn read_line(&mut self) -> Result<Vec<u8>, Ended> {
        let mut line = Vec::new();
        while !self.keyboard.take_line(&mut line)? {
            match self.wait_for_input() {
                Err(Ended::EndOfInput) if !line.is_empty() => break,
                outcome => outcome?,
            }
        }
        line.pop_if(|last| *last == b'\n');
        line.pop_if(|last| *last == b'\r');
        Ok(line)
    }

    fn wait_for_input(&mut self) -> Result<(), Ended> {
        self.screen.flush()?;
        self.keyboard.fill(&self.break_key)
    }
}

impl Device for Console {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<(), Ended> {
        if self.is_hushed { Ok(()) } else { self.screen.write(bytes) }
    }

    fn eject(&mut self) -> Result<(), Ended> {
        self.write(if self.screen.is_terminal() { CLEAR_SCREEN } else { FORM_FEED })
    }

    #[inline]
    fn show(&mut self) -> Result<(), Ended> {
        if self.screen.is_terminal() { self.screen.flush() } else { Ok(()) }
    }

    fn is_interactive(&self) -> bool {
        self.keyboard.is_terminal() && self.screen.is_terminal() && !self.is_hushed
    }

    fn pause(&mut self) -> Result<(), Ended> {
        self.write(PAUSE_PROMPT)?;
        let key = self.read_key();
        self.write(b"\r")?;
        self.write(CLEAR_TO_END_OF_LINE)?;
        match key? {
            b'Q' | b'q' | CANCEL => Err(Ended::QuitAtPause),
            _ => Ok(()),
        }
    }
}
