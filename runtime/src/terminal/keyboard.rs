//! Buffers standard input, and hands it out by the key or by the line.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use rustix::io::{Errno, ioctl_fionread};
use rustix::stdio::stdin;
use rustix::termios::{QueueSelector, isatty, tcflush};

use super::Ended;
use super::break_key::BreakKey;
use super::modes::KeyByKey;

const BLOCK_SIZE: usize = 16 * 1024;

pub(super) struct Keyboard {
    unread: VecDeque<u8>,
    is_terminal: bool,
    /// Held between one INPUT and the next, so that keys typed ahead show once, when they are read.
    modes: Option<KeyByKey>,
}

impl Keyboard {
    pub fn new() -> Self {
        Self { unread: VecDeque::new(), is_terminal: isatty(stdin()), modes: None }
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Takes echoing and line editing over from a real terminal.
    pub fn capture(&mut self) -> io::Result<()> {
        if self.is_terminal && self.modes.is_none() {
            self.modes = Some(KeyByKey::enter()?);
        }
        Ok(())
    }

    /// Undoes `capture`.
    pub fn release(&mut self) {
        self.modes = None;
    }

    /// Shows typing on the terminal it comes from, for when standard output goes elsewhere.
    pub fn echo(&self, bytes: &[u8]) {
        // The descriptor may be read-only; the reply is good all the same.
        let _ = rustix::io::write(stdin(), bytes);
    }

    pub fn add_keys(&mut self, keys: &[u8]) {
        self.unread.extend(keys);
    }

    pub fn keys_waiting(&self) -> usize {
        self.unread.len() + ioctl_fionread(stdin()).unwrap_or(0) as usize
    }

    /// Drops what has been typed on a real terminal.
    pub fn clear(&mut self) -> io::Result<()> {
        if self.is_terminal {
            self.unread.clear();
            tcflush(stdin(), QueueSelector::IFlush)?;
        }
        Ok(())
    }

    pub fn take_key(&mut self) -> Option<u8> {
        self.unread.pop_front()
    }

    /// Moves buffered input to `line`, up to and including a line feed. Returns whether it met one.
    pub fn take_line(&mut self, line: &mut Vec<u8>) -> io::Result<bool> {
        self.unread.read_until(b'\n', line)?;
        Ok(line.ends_with(b"\n"))
    }

    /// Waits for more input and buffers it.
    pub fn fill(&mut self, break_key: &BreakKey) -> Result<(), Ended> {
        let mut block = [0; BLOCK_SIZE];
        // Keys that this run does not use stay in the terminal for the shell.
        let wanted = if self.is_terminal { 1 } else { BLOCK_SIZE };
        loop {
            break_key.wait_for_input(stdin())?;
            match rustix::io::read(stdin(), &mut block[..wanted]) {
                Ok(0) => return Err(Ended::EndOfInput),
                Ok(count) => {
                    self.unread.extend(&block[..count]);
                    return Ok(());
                }
                Err(Errno::INTR | Errno::AGAIN) => {}
                // How a terminal says that it has hung up.
                Err(Errno::IO) if self.is_terminal => return Err(Ended::EndOfInput),
                Err(errno) => return Err(Ended::Failed(errno.into())),
            }
        }
    }
}
