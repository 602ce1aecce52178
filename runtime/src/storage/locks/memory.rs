//! The memory that a site's processes share, and the operating system's part in sharing it.
//!
//! The file starts with a [`Header`]; the table of locks follows. Everything in it but the mutex is
//! an atomic, so whatever another process does there is no data race here. A port is alive while
//! its process holds an open-file lock on the byte of the file that has the port's number.

#![allow(
    unsafe_code,
    reason = "shared memory, a robust mutex and open-file locks have no safe interface"
)]

use std::cell::UnsafeCell;
use std::fs::File;
use std::io;
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::SeqCst};

use memmap2::{MmapOptions, MmapRaw};
use rustix::fs::MemfdFlags;

use super::port::Port;
use crate::storage::{AtPath, Result, StorageError, disk};

/// How many processes may use a site at once.
pub const MAX_PORTS: usize = 2048;

/// The byte that is locked while a process joins.
const DOOR: usize = MAX_PORTS;

/// Where the table starts: past the header, and a multiple of every page size.
const TABLE_START: u64 = size_of::<Header>().next_multiple_of(64 << 10) as u64;

const MAGIC: u64 = u64::from_le_bytes(*b"smalock1");

#[repr(C)]
pub(super) struct Header {
    magic: AtomicU64,
    mutex: UnsafeCell<libc::pthread_mutex_t>,
    /// The word at which the table's current region starts.
    pub region: AtomicU64,
    /// Counts the processes that have ended without giving up their ports.
    pub deaths: AtomicU64,
    /// The ports from this number up have never been used, and hold rubbish.
    pub ports_used: AtomicU32,
    pub ports: [Port; MAX_PORTS],
}

pub(super) struct Memory {
    path: PathBuf,
    file: File,
    header: MmapRaw,
}

/// The words of the table, as far as the file reached when they were mapped.
pub(super) struct Words(MmapRaw);

/// The mutex over the table and the ports' comings and goings. It is unlocked by the thread that
/// locked it.
pub(super) struct Exclusive<'a>(&'a Header, PhantomData<*const ()>);

impl Memory {
    /// Opens the file and keeps others from joining until [`Memory::admit_others`]. On a read-only
    /// site the memory is private instead.
    pub fn open(path: &Path) -> Result<Self> {
        let opened = File::options().read(true).write(true).create(true).truncate(false).open(path);
        let file = match opened.writing(path) {
            Err(StorageError::ReadOnly { .. }) => {
                rustix::fs::memfd_create("sma-locks", MemfdFlags::CLOEXEC).at(path)?.into()
            }
            file => file?,
        };
        let header = MmapOptions::new().len(TABLE_START as usize).map_raw(&file).at(path)?;
        let memory = Self { path: path.to_owned(), file, header };
        memory.shut_door().map(|()| memory)
    }

    /// Keeps others from joining until [`Memory::admit_others`], or until this is dropped.
    pub fn shut_door(&self) -> Result<()> {
        loop {
            match byte_lock(&self.file, libc::F_OFD_SETLKW, libc::F_WRLCK, DOOR..DOOR + 1) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => return outcome.map(drop).at(&self.path),
            }
        }
    }

    pub fn admit_others(&self) -> Result<()> {
        byte_lock(&self.file, libc::F_OFD_SETLK, libc::F_UNLCK, DOOR..DOOR + 1)
            .map(drop)
            .at(&self.path)
    }

    /// Starts afresh, with room for `words` of table. No other port may be alive.
    pub fn reset(&self, words: usize) -> Result<()> {
        self.reserve(words)?;
        self.file.set_len(length_with(words)).at(&self.path)?;
        let header = self.header();
        let mut attributes = MaybeUninit::uninit();
        // SAFETY: the attributes are initialised first, and nobody else can be using the mutex.
        let status = unsafe {
            libc::pthread_mutexattr_init(attributes.as_mut_ptr());
            libc::pthread_mutexattr_setpshared(
                attributes.as_mut_ptr(),
                libc::PTHREAD_PROCESS_SHARED,
            );
            libc::pthread_mutexattr_setrobust(attributes.as_mut_ptr(), libc::PTHREAD_MUTEX_ROBUST);
            libc::pthread_mutex_init(header.mutex.get(), attributes.as_ptr())
        };
        header.magic.store(MAGIC, SeqCst);
        self.check_status(status)
    }

    /// Checks memory that others are using.
    pub fn check(&self) -> Result<()> {
        let length = self.file.metadata().at(&self.path)?.len();
        if length <= TABLE_START || self.header().magic.load(SeqCst) != MAGIC {
            return Err(self.ruined());
        }
        Ok(())
    }

    pub fn ruined(&self) -> StorageError {
        let cause = "the table of locks was overwritten; it is made again once every user has left the site";
        StorageError::Io { path: self.path.clone(), cause: cause.into() }
    }

    pub fn header(&self) -> &Header {
        // SAFETY: the map is aligned and long enough, any bits are a valid header, and all of it
        // allows shared mutation.
        unsafe { &*self.header.as_ptr().cast() }
    }

    /// Makes sure that the table has blocks for `words`, since a full disk under a map is a signal.
    pub fn reserve(&self, words: usize) -> Result<()> {
        disk::reserve(&self.file, length_with(words)).at(&self.path)
    }

    pub fn map_words(&self) -> Result<Words> {
        let map = MmapOptions::new().offset(TABLE_START).map_raw(&self.file);
        map.map(Words).map_err(|_| StorageError::AddressSpace { path: self.path.clone() })
    }

    /// Locks the mutex. Its last holder may have died at any instruction; the table is built so
    /// that this needs no repair.
    pub fn exclusive(&self) -> Result<Exclusive<'_>> {
        let header = self.header();
        // SAFETY: `reset` initialised the mutex, and it stays mapped as long as the guard lives.
        let status = unsafe {
            match libc::pthread_mutex_lock(header.mutex.get()) {
                libc::EOWNERDEAD => libc::pthread_mutex_consistent(header.mutex.get()),
                status => status,
            }
        };
        self.check_status(status).map(|()| Exclusive(header, PhantomData))
    }

    fn check_status(&self, status: i32) -> Result<()> {
        if status == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(status)).at(&self.path) }
    }

    /// Takes a port until this memory is dropped or the process dies, unless it is taken.
    pub fn claim(&self, port: usize) -> Result<bool> {
        match byte_lock(&self.file, libc::F_OFD_SETLK, libc::F_WRLCK, port..port + 1) {
            Err(error) if matches!(error.raw_os_error(), Some(libc::EAGAIN | libc::EACCES)) => {
                Ok(false)
            }
            outcome => outcome.map(|_| true).at(&self.path),
        }
    }

    /// Gives up a port at once. Closing the file would not while a child process is being started.
    pub fn unclaim(&self, port: usize) {
        drop(byte_lock(&self.file, libc::F_OFD_SETLK, libc::F_UNLCK, port..port + 1));
    }

    /// Whether another user holds any of the ports.
    pub fn any_alive(&self, ports: Range<usize>) -> bool {
        !matches!(byte_lock(&self.file, libc::F_OFD_GETLK, libc::F_WRLCK, ports), Ok(libc::F_UNLCK))
    }
}

fn length_with(words: usize) -> u64 {
    TABLE_START + (words * size_of::<u64>()) as u64
}

/// Runs one command on open-file locks, and returns the kind of lock that it reports.
fn byte_lock(file: &File, command: i32, kind: i32, bytes: Range<usize>) -> io::Result<i32> {
    let mut lock = libc::flock {
        l_type: kind as i16,
        l_whence: libc::SEEK_SET as i16,
        l_start: bytes.start as i64,
        l_len: bytes.len() as i64,
        l_pid: 0,
    };
    // SAFETY: these commands take a pointer to one `flock`, which outlives the call.
    match unsafe { libc::fcntl(file.as_raw_fd(), command, &raw mut lock) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(lock.l_type.into()),
    }
}

impl Words {
    pub fn all(&self) -> &[AtomicU64] {
        // SAFETY: the map is aligned, and the file does not shrink while any port is alive.
        unsafe {
            std::slice::from_raw_parts(self.0.as_ptr().cast(), self.0.len() / size_of::<u64>())
        }
    }
}

impl Drop for Exclusive<'_> {
    fn drop(&mut self) {
        // SAFETY: this thread locked the mutex.
        unsafe { libc::pthread_mutex_unlock(self.0.mutex.get()) };
    }
}
