//! What each process shows the others: who it is, how far it has committed, what it waits for.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicU8, AtomicU32, AtomicU64};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use rustix::thread::futex::{self, Flags, Timespec};

/// A process that has logged on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct User {
    /// Its port.
    pub port: u32,
    /// The account it is logged to, cut to 64 bytes.
    pub account: Vec<u8>,
    /// Its process id.
    pub pid: u32,
    /// When it logged on to that account.
    pub since: SystemTime,
    /// The address of its host, if it reaches a site in PostgreSQL over the network.
    pub host: Option<String>,
}

/// A word that threads of any process can sleep on: twice the number of rings, plus one if anyone
/// has listened since the last.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Bell(AtomicU32);

impl Bell {
    /// Call this *before* testing a condition, and give the result to [`Bell::wait`].
    pub fn listen(&self) -> u32 {
        self.0.fetch_or(1, SeqCst) | 1
    }

    /// Sleeps unless the bell has rung since [`Bell::listen`]. It may wake early.
    pub fn wait(&self, heard: u32, longest: Option<Duration>) {
        let timeout = longest.and_then(|longest| Timespec::try_from(longest).ok());
        // Every way of waking leads the caller to test its condition again.
        let _ = futex::wait(&self.0, Flags::empty(), heard, timeout.as_ref());
    }

    /// Wakes the listeners. It costs no system call when there are none.
    pub fn ring(&self) {
        if self.0.update(SeqCst, SeqCst, |word| (word | 1).wrapping_add(1)) & 1 != 0 {
            let _ = futex::wake(&self.0, Flags::empty(), i32::MAX as u32);
        }
    }

    /// Rings, and also wakes a sleeper whom another process was killed in the middle of waking.
    pub fn ring_loudly(&self) {
        self.listen();
        self.ring();
    }
}

/// One port's part of the shared memory.
#[derive(Default)]
#[repr(C)]
pub(crate) struct Port {
    /// Odd while the port is taken. A lock names the epoch of its holder, so one step frees all.
    pub(super) epoch: AtomicU64,
    /// How many of the process's writes are on disk.
    committed: AtomicU64,
    has_failed: AtomicU32,
    is_urged: AtomicU32,
    /// Wakes the process's committer.
    pub work: Bell,
    /// Wakes those who wait for a lock of this process.
    pub(super) progress: Bell,
    /// The hash of the lock it wants, or 0.
    pub(super) wants: AtomicU64,
    /// Whether it will wait while that lock is held, and not only while a commit is awaited.
    pub(super) is_patient: AtomicU32,
    pid: AtomicU32,
    /// When it first and last asked for that lock, by [`now`].
    pub(super) first_asked: AtomicU64,
    pub(super) last_asked: AtomicU64,
    logged_on_at: AtomicU64,
    account_length: AtomicU32,
    account: [[AtomicU8; 32]; 2],
}

/// Nanoseconds on a clock that every process shares; never 0.
pub(super) fn now() -> u64 {
    let time = rustix::time::clock_gettime(rustix::time::ClockId::Monotonic);
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64 + 1
}

impl Port {
    pub(super) fn is_taken(&self) -> bool {
        self.epoch.load(SeqCst) % 2 == 1
    }

    /// Gives a vacant port to this process, and returns its new epoch.
    pub(super) fn take(&self) -> u64 {
        for word in [&self.committed, &self.wants] {
            word.store(0, SeqCst);
        }
        for word in [&self.has_failed, &self.is_urged, &self.account_length] {
            word.store(0, SeqCst);
        }
        self.pid.store(std::process::id(), SeqCst);
        self.epoch.fetch_add(1, SeqCst) + 1
    }

    /// Frees a taken port with all its locks.
    pub(super) fn vacate(&self) {
        self.wants.store(0, SeqCst);
        self.epoch.fetch_add(1, SeqCst);
        self.progress.ring();
    }

    pub fn committed(&self) -> u64 {
        self.committed.load(SeqCst)
    }

    /// Announces that `count` writes are settled, which frees the locks released behind them.
    pub fn publish(&self, count: u64) {
        self.committed.store(count, SeqCst);
        self.has_failed.store(0, SeqCst);
        self.progress.ring();
    }

    /// Announces that waiting for this process's commit is in vain.
    pub fn publish_failure(&self) {
        self.has_failed.store(1, SeqCst);
        self.progress.ring();
    }

    pub fn has_failed(&self) -> bool {
        self.has_failed.load(SeqCst) != 0
    }

    /// Asks the process to commit at once.
    pub fn urge(&self) {
        if self.is_urged.swap(1, SeqCst) == 0 {
            self.work.ring();
        }
    }

    /// Whether a commit has been urged since the last call.
    pub fn take_urge(&self) -> bool {
        self.is_urged.swap(0, SeqCst) != 0
    }

    pub(super) fn log_on(&self, account: &[u8]) {
        let seconds =
            SystemTime::now().duration_since(UNIX_EPOCH).map_or(0, |since| since.as_secs());
        self.logged_on_at.store(seconds, Relaxed);
        self.account
            .iter()
            .flatten()
            .zip(account)
            .for_each(|(place, &byte)| place.store(byte, Relaxed));
        self.account_length.store(account.len() as u32, SeqCst);
    }

    pub(super) fn user(&self, port: u32) -> Option<User> {
        let length = self.account_length.load(SeqCst) as usize;
        let since = UNIX_EPOCH.checked_add(Duration::from_secs(self.logged_on_at.load(Relaxed)))?;
        (length > 0).then(|| User {
            port,
            account: self
                .account
                .iter()
                .flatten()
                .take(length)
                .map(|byte| byte.load(Relaxed))
                .collect(),
            pid: self.pid.load(Relaxed),
            since,
            host: None,
        })
    }
}
