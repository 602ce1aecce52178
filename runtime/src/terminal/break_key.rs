//! Turns SIGINT into a flag that loops can poll, and offers waits that it cuts short.

use std::io::{self, Read};
use std::os::fd::BorrowedFd;
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use signal_hook::SigId;
use signal_hook::consts::SIGINT;
use signal_hook::low_level::{pipe, unregister};

use super::Ended;

pub(super) struct BreakKey {
    pressed: Arc<AtomicBool>,
    /// Each BREAK OFF that has not yet had its BREAK ON.
    times_off: u64,
    /// The action that sets `pressed`. Removing it leaves SIGINT caught, and so ignored.
    hook: Option<SigId>,
}

impl BreakKey {
    pub fn new() -> Self {
        let mut key = Self { pressed: Arc::default(), times_off: 0, hook: None };
        key.turn_on();
        key
    }

    pub fn flag(&self) -> &Arc<AtomicBool> {
        &self.pressed
    }

    pub fn turn_on(&mut self) {
        self.times_off = self.times_off.saturating_sub(1);
        if self.times_off == 0 && self.hook.is_none() {
            let hook = signal_hook::flag::register(SIGINT, Arc::clone(&self.pressed));
            self.hook = Some(hook.expect("SIGINT can be handled"));
        }
    }

    /// Turns the key on however often it was turned off, and forgets any press.
    pub fn reset(&mut self) {
        self.times_off = 0;
        self.turn_on();
        self.pressed.store(false, Ordering::SeqCst);
    }

    pub fn turn_off(&mut self) {
        self.times_off += 1;
        if let Some(hook) = self.hook.take() {
            unregister(hook);
        }
    }

    pub fn wait_for_input(&self, input: BorrowedFd) -> Result<(), Ended> {
        let alarm = Alarm::set()?;
        loop {
            self.check()?;
            if alarm.wait(Some(input), None)? {
                return self.check();
            }
        }
    }

    pub fn sleep(&self, duration: Duration) -> Result<(), Ended> {
        self.wait(None, duration).map(drop)
    }

    /// Waits for `duration` to pass or for `input` to be ready, and says whether it is.
    pub fn wait(&self, input: Option<BorrowedFd>, duration: Duration) -> Result<bool, Ended> {
        let (alarm, start) = (Alarm::set()?, Instant::now());
        loop {
            self.check()?;
            let Some(remaining) = duration.checked_sub(start.elapsed()) else { return Ok(false) };
            // A time too long to express is for ever.
            if alarm.wait(input, Timespec::try_from(remaining).ok())? {
                return Ok(true);
            }
        }
    }

    pub fn check(&self) -> Result<(), Ended> {
        if self.pressed.load(Ordering::SeqCst) { Err(Ended::BreakKey) } else { Ok(()) }
    }
}

impl Drop for BreakKey {
    fn drop(&mut self) {
        self.turn_off();
    }
}

/// Wakes a wait on SIGINT, even one that lands on another thread or just before the wait begins.
///
/// Signal actions run in the order they were registered, so the flag is set before this one rings.
struct Alarm {
    bell: UnixStream,
    hook: SigId,
}

impl Alarm {
    fn set() -> io::Result<Self> {
        let (bell, ringer) = UnixStream::pair()?;
        Ok(Self { bell, hook: pipe::register(SIGINT, ringer)? })
    }

    /// Waits for a signal, the timeout or input. Returns whether there is input.
    fn wait(&self, input: Option<BorrowedFd>, timeout: Option<Timespec>) -> io::Result<bool> {
        let mut watched = vec![PollFd::new(&self.bell, PollFlags::IN)];
        watched.extend(input.map(|input| PollFd::from_borrowed_fd(input, PollFlags::IN)));
        match poll(&mut watched, timeout.as_ref()) {
            Ok(_) | Err(Errno::INTR) => {}
            Err(errno) => return Err(errno.into()),
        }
        let is_ready = |index: usize| watched.get(index).is_some_and(|fd| !fd.revents().is_empty());
        if is_ready(0) {
            (&self.bell).read_exact(&mut [0])?;
        }
        Ok(is_ready(1))
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        unregister(self.hook);
    }
}

#[cfg(test)]
mod tests {
    use signal_hook::low_level::raise;

    use super::*;

    #[test]
    fn a_break_counts_only_once_every_off_has_had_its_on() {
        let mut key = BreakKey::new();
        key.turn_on();
        key.turn_off();
        key.turn_off();
        key.turn_on();
        raise(SIGINT).unwrap();
        key.turn_on();
        assert!(key.sleep(Duration::from_millis(1)).is_ok());
        raise(SIGINT).unwrap();
        assert!(matches!(key.sleep(Duration::MAX), Err(Ended::BreakKey)));
    }
}
