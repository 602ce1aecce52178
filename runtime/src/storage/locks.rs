//! Ports, item locks and execution locks, shared by a site's processes with no daemon.
//!
//! A lock is named by a section and an id, and knows nothing of the engine that keeps the item. A
//! released lock remembers how many writes its owner had made, and is free once the owner's port
//! says that as many are on disk, so a commit frees any number of locks with one store. So does a
//! death, which whoever next meets one of the dead process's locks notices.

mod arbiter;
mod memory;
mod port;
mod table;

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use foldhash::HashSet;

use self::arbiter::{Arbiter, State, Verdict};
pub use self::memory::MAX_PORTS;
use self::memory::Memory;
pub(crate) use self::port::Port;
pub use self::port::User;
use self::table::{Key, Record, Table};
use super::engine::SectionId;
use super::{Locking, Result, StorageError, guard};

/// The file of shared memory, in the site's private directory.
pub(crate) const FILE_NAME: &str = "locks";

/// The section of the execution locks, whose ids are one byte. No file has this number.
pub(crate) const NUMBERS: SectionId = 0;

/// How often a waiter looks for a death or the break key.
const POLL: Duration = Duration::from_millis(20);

/// One process's port and locks.
pub(crate) struct Locks {
    arbiter: Arbiter,
    local: Mutex<Local>,
    break_flag: Mutex<Option<Arc<AtomicBool>>>,
}

struct Local {
    table: Table,
    level: usize,
    /// The keys that each EXECUTE level took.
    taken: Vec<HashSet<Box<[u64]>>>,
}

impl Locks {
    /// Joins the other users of a site, on the lowest free port.
    pub fn open(private: &Path) -> Result<Self> {
        let memory = Memory::open(&private.join(FILE_NAME))?;
        let table = if memory.any_alive(0..MAX_PORTS) {
            memory.check()?;
            Table::map(&memory)?
        } else {
            start_afresh(&memory)?
        };
        let me = claim_port(&memory)?;
        let arbiter = Arbiter::new(memory, me);
        arbiter.memory.admit_others()?;
        let local = Mutex::new(Local { table, level: 0, taken: Vec::new() });
        Ok(Self { arbiter, local, break_flag: Mutex::default() })
    }

    pub fn port_number(&self) -> u32 {
        self.arbiter.me as u32
    }

    pub fn port(&self) -> &Port {
        self.arbiter.port(self.arbiter.me)
    }

    /// A count that rises before the locks of a dead process are freed. It is never 0.
    pub fn deaths(&self) -> u64 {
        self.arbiter.memory.header().deaths.load(SeqCst)
    }

    pub fn set_break_flag(&self, flag: Arc<AtomicBool>) {
        *guard(&self.break_flag) = Some(flag);
    }

    pub fn set_level(&self, level: usize) {
        guard(&self.local).level = level;
    }

    pub fn log_on(&self, account: &[u8]) {
        self.port().log_on(account);
    }

    pub fn users(&self) -> Vec<User> {
        let Arbiter { memory, me, .. } = &self.arbiter;
        self.arbiter
            .ports()
            .filter(|&(number, port)| {
                port.is_taken() && (number == *me || memory.any_alive(number..number + 1))
            })
            .filter_map(|(number, port)| port.user(number as u32))
            .collect()
    }

    /// Keeps new users waiting until this is dropped, and says whether there are no others.
    pub fn exclude_others(&self) -> Result<bool> {
        self.arbiter.memory.shut_door()?;
        Ok(!self.arbiter.memory.any_alive(0..MAX_PORTS))
    }

    /// Takes a lock. Even without `wait`, this waits out a commit that the lock is awaiting.
    /// `check` is called before each sleep and may end the wait; `describe` names the lock.
    pub fn lock(
        &self,
        section: SectionId,
        id: &[u8],
        wait: bool,
        check: impl Fn() -> Result<()>,
        describe: impl FnOnce() -> String,
    ) -> Result<Locking> {
        let key = Key::new(section, id);
        loop {
            let step = self.ask(key.words(), wait).and_then(|verdict| match verdict {
                Verdict::Wait { .. } if self.is_interrupted() => Err(StorageError::Interrupted),
                Verdict::Wait { .. } => check().map(|()| verdict),
                _ => Ok(verdict),
            });
            match step.inspect_err(|_| self.arbiter.leave_queue())? {
                Verdict::Granted => return Ok(Locking::Held),
                Verdict::Busy(port) => return Ok(Locking::Busy { port: port as u32 }),
                Verdict::Deadlock(ports) => {
                    return Err(StorageError::Deadlock { lock: describe(), ports });
                }
                Verdict::Wait { port, heard } => {
                    self.arbiter.port(port).progress.wait(heard, Some(POLL))
                }
            }
        }
    }

    fn is_interrupted(&self) -> bool {
        guard(&self.break_flag).as_ref().is_some_and(|flag| flag.load(Relaxed))
    }

    fn ask(&self, key: &[u64], wait: bool) -> Result<Verdict> {
        let (arbiter, hash) = (&self.arbiter, table::hash(key));
        let mut local = guard(&self.local);
        let exclusive = arbiter.memory.exclusive()?;
        let verdict = loop {
            let region = local.table.region(&arbiter.memory)?;
            if let Some(record) = region.find(key, hash).or_else(|| region.add(key, hash)) {
                break arbiter.ask(region, record, hash, wait);
            }
            local.table.rebuild(&arbiter.memory, |record| arbiter.state(record) != State::Free)?;
        };
        // Inside the mutex, so that only one process in a circle finds the deadlock.
        if !matches!(verdict, Verdict::Wait { .. }) {
            arbiter.leave_queue();
        }
        drop(exclusive);
        if matches!(verdict, Verdict::Granted) {
            local.remember(key);
        }
        Ok(verdict)
    }

    /// Releases a lock of this level or a deeper one, behind the first `written` writes.
    pub fn release(&self, section: SectionId, id: &[u8], written: u64) -> Result<()> {
        let mut local = guard(&self.local);
        let Local { table, level, taken } = &mut *local;
        let key = Key::new(section, id);
        if !taken.iter_mut().skip(*level).any(|keys| keys.remove(key.words())) {
            return Ok(());
        }
        self.release_key(table, key.words(), written)
    }

    /// Releases the locks of this level and deeper ones in the sections that `which` picks.
    pub fn release_all(&self, which: impl Fn(SectionId) -> bool, written: u64) -> Result<()> {
        const SMALL: usize = 64;
        let mut local = guard(&self.local);
        let Local { table, level, taken } = &mut *local;
        for keys in taken.iter_mut().skip(*level) {
            for key in keys.extract_if(|key| which(table::section_of(key))) {
                self.release_key(table, &key, written)?;
            }
            keys.shrink_to(SMALL);
        }
        Ok(())
    }

    fn release_key(&self, table: &mut Table, key: &[u64], written: u64) -> Result<()> {
        let _exclusive = self.arbiter.memory.exclusive()?;
        if let Some(record) = table.region(&self.arbiter.memory)?.find(key, table::hash(key)) {
            self.arbiter.release(record, written);
        }
        Ok(())
    }

    /// The port, section and id of each lock that a living process holds.
    pub fn held(&self) -> Result<Vec<(u32, SectionId, Vec<u8>)>> {
        let mut held = Vec::new();
        self.each_held(|port, record| held.push((port as u32, record.section(), record.id())))?;
        Ok(held)
    }

    /// Takes the held locks in the sections that `which` picks away from every process.
    pub fn clear(&self, which: impl Fn(SectionId) -> bool) -> Result<()> {
        self.each_held(|port, record| {
            if which(record.section()) {
                record.owner().store(0, SeqCst);
                self.arbiter.port(port).progress.ring();
            }
        })?;
        for keys in &mut guard(&self.local).taken {
            keys.retain(|key| !which(table::section_of(key)));
        }
        Ok(())
    }

    fn each_held(&self, mut visit: impl FnMut(usize, Record)) -> Result<()> {
        let arbiter = &self.arbiter;
        let mut local = guard(&self.local);
        let _exclusive = arbiter.memory.exclusive()?;
        for (port, _) in arbiter.ports() {
            arbiter.is_alive(port);
        }
        for record in local.table.region(&arbiter.memory)?.records() {
            if let State::Held(port) = arbiter.state(record) {
                visit(port, record);
            }
        }
        Ok(())
    }
}

impl Local {
    fn remember(&mut self, key: &[u64]) {
        if self.taken.len() <= self.level {
            self.taken.resize_with(self.level + 1, HashSet::default);
        }
        if !self.taken.iter().any(|keys| keys.contains(key)) {
            self.taken[self.level].insert(key.into());
        }
    }
}

impl Drop for Locks {
    fn drop(&mut self) {
        self.port().vacate();
        self.arbiter.memory.unclaim(self.arbiter.me);
    }
}

/// Makes new shared memory over whatever the last users, or a power cut, left in the file.
fn start_afresh(memory: &Memory) -> Result<Table> {
    memory.reset(table::FIRST_SIZE)?;
    memory.header().ports_used.store(0, SeqCst);
    // The last user may have died.
    memory.header().deaths.store(1, SeqCst);
    let table = Table::map(memory)?;
    table.reset(memory);
    Ok(table)
}

/// Claims the lowest free port and leaves it vacant.
fn claim_port(memory: &Memory) -> Result<usize> {
    let header = memory.header();
    let _exclusive = memory.exclusive()?;
    for (number, port) in header.ports.iter().enumerate() {
        if !memory.claim(number)? {
            continue;
        }
        if number >= header.ports_used.load(SeqCst) as usize {
            port.epoch.store(0, SeqCst);
            header.ports_used.store(number as u32 + 1, SeqCst);
        } else if port.is_taken() {
            arbiter::bury(memory, port);
        }
        return Ok(number);
    }
    Err(StorageError::NoFreePort { count: MAX_PORTS })
}
