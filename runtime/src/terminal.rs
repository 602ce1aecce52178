//! The user's terminal on standard input and output: PRINT, INPUT, pages, SLEEP and the break key.
//!
//! Either stream may be a pipe or a file instead. Output is then written in blocks, pages do not
//! pause, and each INPUT takes one line.

mod break_key;
mod capture;
mod column;
mod console;
mod cursor;
mod editor;
mod heading;
mod keyboard;
pub(crate) mod modes;
mod pager;
mod reply;
mod screen;

use std::collections::VecDeque;
use std::os::unix::ffi::OsStringExt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use capture::Capture;
use console::Console;
pub use cursor::cursor;
pub use modes::QuitKeyOff;
pub use pager::{Device, PageSize, Pager, Suspended};
pub use reply::Reply;

/// Why a command cannot go on, whatever it is doing.
#[derive(Debug, thiserror::Error)]
pub enum Ended {
    /// Standard input has no more replies.
    #[error("end of input")]
    EndOfInput,
    /// Whoever was reading standard output has gone.
    #[error("the output pipe is closed")]
    ClosedPipe,
    /// The break key was pressed while it was on.
    #[error("interrupted by the break key")]
    BreakKey,
    /// Q or Ctrl-X was pressed at a page pause.
    #[error("quit at a page pause")]
    QuitAtPause,
    /// The user gave OFF.
    #[error("logged off")]
    LoggedOff,
    /// Writes to files or to the spooler could not be saved, so nothing may reveal them.
    #[error("{0}")]
    Unsaved(String),
    /// The operating system refused a read or a write.
    #[error("terminal input or output failed: {0}")]
    Failed(#[from] std::io::Error),
}

/// Standard input and output as a BASIC program sees them.
///
/// The first INPUT, ECHO OFF or page pause changes the modes of a real terminal. They come back on
/// [`finish`](Self::finish), on drop, and on a signal that ends or suspends the process.
pub struct Terminal {
    pager: Pager<Console>,
    /// Output goes to the last of these, if there is one.
    captures: Vec<Pager<Capture>>,
    data: VecDeque<Vec<u8>>,
    prompt: Option<u8>,
    echo: bool,
    terminal_type: Option<Vec<u8>>,
}

impl Default for Terminal {
    fn default() -> Self {
        Self::new()
    }
}

impl Terminal {
    /// Attaches to standard input and output, and starts to watch for the break key.
    pub fn new() -> Self {
        let console = Console::new();
        let size = console.screen.size().unwrap_or_default();
        Self {
            pager: Pager::new(console, size),
            captures: Vec::new(),
            terminal_type: None,
            data: VecDeque::new(),
            prompt: Some(b'?'),
            echo: true,
        }
    }

    /// Where output for the terminal goes.
    #[inline]
    pub fn pager(&mut self) -> &mut Pager<dyn Device> {
        match self.captures.last_mut() {
            Some(capture) => capture,
            None => &mut self.pager,
        }
    }

    /// Collects output instead of showing it, until [`Self::end_capture`].
    pub fn start_capture(&mut self) {
        self.captures.push(Pager::new(Capture::default(), self.pager.size()));
    }

    /// Whether output is being collected.
    pub fn is_capturing(&self) -> bool {
        !self.captures.is_empty()
    }

    /// The output collected, one attribute a line.
    pub fn end_capture(&mut self) -> Vec<u8> {
        self.captures
            .pop()
            .map(|capture| capture.into_device().into_attributes())
            .unwrap_or_default()
    }

    /// Sets the size of a page, as TERM does.
    pub fn set_size(&mut self, size: PageSize) {
        self.pager.set_size(size);
        self.captures.iter_mut().for_each(|capture| capture.set_size(size));
    }

    /// See [`Pager::set_ejects`].
    pub fn set_ejects(&mut self, ejects: bool) {
        self.pager.set_ejects(ejects);
    }

    /// Has these keys read before any that are typed from now on.
    pub fn type_ahead(&mut self, keys: &[u8]) {
        self.console().keyboard.add_keys(keys);
    }

    /// Whether input is waiting. A terminal in its usual modes shows only whole lines.
    pub fn has_typed_ahead(&self) -> bool {
        self.pager.device().keyboard.keys_waiting() > 0
    }

    /// Has `check` run before anything is shown and before any wait. If it fails, nothing is shown.
    pub fn before_output(&mut self, check: impl Fn() -> Result<(), Ended> + 'static) {
        self.console().screen.before_output = Some(Box::new(check));
    }

    /// Whether a person is typing the replies.
    pub fn is_interactive(&self) -> bool {
        self.pager.device().keyboard.is_terminal()
    }

    /// Whether output goes to a screen that can show bold and underline.
    pub fn shows_attributes(&self) -> bool {
        let is_screen = self.captures.is_empty() && self.pager.device().screen.is_terminal();
        is_screen && self.terminal_type() != b"dumb"
    }

    /// Hands all output so far to the operating system.
    pub fn flush(&mut self) -> Result<(), Ended> {
        self.console().screen.flush()
    }

    /// Ends a run: restores the terminal's modes, echo and break key, drops unused DATA and flushes.
    pub fn finish(&mut self) -> Result<(), Ended> {
        self.console().keyboard.release();
        self.console().break_key.reset();
        self.echo = true;
        self.set_hush(false);
        self.clear_data();
        self.flush()
    }

    /// Sets the character that INPUT prompts with, and returns the one it had.
    pub fn set_prompt(&mut self, prompt: Option<u8>) -> Option<u8> {
        std::mem::replace(&mut self.prompt, prompt)
    }

    /// The character that INPUT prompts with.
    pub fn prompt(&self) -> Option<u8> {
        self.prompt
    }

    /// The queued replies, one an attribute.
    pub(crate) fn queued_data(&mut self) -> Vec<u8> {
        self.data.make_contiguous().join(&crate::dynarray::ATTRIBUTE_MARK)
    }

    /// Whether what is typed shows.
    pub(crate) fn echoes(&self) -> bool {
        self.echo
    }

    /// DATA: queues a reply for a later INPUT.
    pub fn queue_data(&mut self, reply: Vec<u8>) {
        self.data.push_back(reply);
    }

    /// Takes the next queued reply, without a prompt.
    pub fn take_data(&mut self) -> Option<Vec<u8>> {
        self.data.pop_front()
    }

    /// Drops the replies that nothing has asked for.
    pub fn clear_data(&mut self) {
        self.data.clear();
    }

    /// Whether the next INPUT will be answered by DATA.
    pub fn has_data(&self) -> bool {
        !self.data.is_empty()
    }

    /// ECHO ON and ECHO OFF.
    pub fn set_echo(&mut self, on: bool) {
        self.echo = on;
        if !on {
            // Hides keys typed ahead of the INPUT too. Should this fail, that INPUT reports it.
            let _ = self.console().keyboard.capture();
        }
    }

    /// HUSH: drops output for the screen until the run ends. Returns what it was before.
    pub fn set_hush(&mut self, on: bool) -> bool {
        std::mem::replace(&mut self.console().is_hushed, on)
    }

    /// BREAK ON and BREAK OFF. Each off needs its own on; a break pressed while off is forgotten.
    pub fn set_break(&mut self, on: bool) {
        let break_key = &mut self.console().break_key;
        if on { break_key.turn_on() } else { break_key.turn_off() }
    }

    /// The next line of input that is not a terminal, with no prompt and no output.
    pub fn read_line(&mut self) -> Result<Vec<u8>, Ended> {
        self.console().read_line()
    }

    /// Fails if the break key has been pressed. Long loops call this.
    pub fn check_break(&self) -> Result<(), Ended> {
        self.pager.device().break_key.check()
    }

    /// Flushes, and puts the terminal back in its usual modes for another process to use.
    pub fn lend(&mut self) -> Result<(), Ended> {
        self.console().keyboard.release();
        self.flush()
    }

    /// SLEEP: flushes, then waits for the time to pass or for the break key.
    pub fn sleep(&mut self, duration: Duration) -> Result<(), Ended> {
        self.flush()?;
        self.console().break_key.sleep(duration)
    }

    /// Set when the break key is pressed while it is on; it stays set until the caller clears it.
    ///
    /// The address does not change when the terminal is moved, so native loops can poll it.
    pub fn break_flag(&self) -> &Arc<AtomicBool> {
        self.pager.device().break_key.flag()
    }

    /// SYSTEM(7): the type that was set, or else the environment variable `TERM`, or null.
    pub fn terminal_type(&self) -> Vec<u8> {
        self.terminal_type
            .clone()
            .unwrap_or_else(|| std::env::var_os("TERM").unwrap_or_default().into_vec())
    }

    /// Sets what [`Self::terminal_type`] gives.
    pub fn set_terminal_type(&mut self, name: Vec<u8>) {
        self.terminal_type = Some(name);
    }

    fn console(&mut self) -> &mut Console {
        self.pager.device_mut()
    }
}
