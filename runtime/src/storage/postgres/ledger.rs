//! A process's own record of its locks: those that it holds, and those that it has released but
//! the server does not yet know of.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use foldhash::HashMap;

use super::connection::Connection;
use crate::storage::Result;
use crate::storage::engine::SectionId;

/// For this long after the server grants a lock, its owner may take it back without asking, so
/// that many updates of a busy item share one commit.
const TURN: Duration = Duration::from_millis(4);

pub(super) type Key = (SectionId, Vec<u8>);

#[derive(Default)]
pub(super) struct Ledger {
    pub level: usize,
    pub break_flag: Option<Arc<AtomicBool>>,
    /// When this process last had to wait for a lock.
    pub waited_at: Option<Instant>,
    /// Whether the server warns others that this process may have released locks. It changes only
    /// while the session is held.
    pub is_unsettled: bool,
    /// For each EXECUTE level, the locks that it took and when they were granted.
    held: Vec<HashMap<Key, Instant>>,
    released: HashMap<Key, Released>,
}

struct Released {
    granted_at: Instant,
    /// The number of writes that must be on disk before it is free.
    behind: u64,
}

/// The locks that one commit frees.
pub(super) struct Settlement {
    freed: Vec<(Key, Released)>,
    /// Others were released too late for it.
    has_more: bool,
    was_unsettled: bool,
}

impl Ledger {
    pub fn holds_any(&self) -> bool {
        self.held.iter().any(|keys| !keys.is_empty())
    }

    pub fn has_released(&self, key: &Key) -> bool {
        self.released.contains_key(key)
    }

    /// Takes a released lock again if it is still this process's turn, and says whether it is.
    pub fn retake(&mut self, key: &Key) -> bool {
        let granted_at = self.released.get(key).map(|released| released.granted_at);
        let granted_at = granted_at.filter(|granted_at| granted_at.elapsed() < TURN);
        granted_at.map(|granted_at| self.hold(key, granted_at)).is_some()
    }

    pub fn hold(&mut self, key: &Key, granted_at: Instant) {
        self.released.remove(key);
        if self.held.len() <= self.level {
            self.held.resize_with(self.level + 1, HashMap::default);
        }
        if !self.held.iter().any(|keys| keys.contains_key(key)) {
            self.held[self.level].insert(key.clone(), granted_at);
        }
    }

    /// Releases a lock of this level or a deeper one, and says whether there was one.
    pub fn release(&mut self, key: Key, behind: u64) -> bool {
        let granted_at = self.held.iter_mut().skip(self.level).find_map(|keys| keys.remove(&key));
        granted_at
            .map(|granted_at| self.released.insert(key, Released { granted_at, behind }))
            .is_some()
    }

    /// The same for every lock in the sections that `which` picks.
    pub fn release_all(&mut self, which: impl Fn(SectionId) -> bool, behind: u64) -> bool {
        let before = self.released.len();
        for keys in self.held.iter_mut().skip(self.level) {
            for (key, granted_at) in keys.extract_if(|key, _| which(key.0)) {
                self.released.insert(key, Released { granted_at, behind });
            }
            keys.shrink_to_fit();
        }
        self.released.len() > before
    }

    /// Forgets the locks, of every level, that have been taken away.
    pub fn forget(&mut self, which: impl Fn(SectionId) -> bool) {
        self.held.iter_mut().for_each(|keys| keys.retain(|key, _| !which(key.0)));
    }

    /// What the commit of the first `written` writes must tell the server, if anything.
    pub fn start_settling(&mut self, written: u64) -> Option<Settlement> {
        let freed: Vec<_> = self.released.extract_if(|_, it| it.behind <= written).collect();
        self.released.shrink_to(2 * freed.len().min(1024));
        let has_more = !self.released.is_empty();
        let was_unsettled = std::mem::replace(&mut self.is_unsettled, has_more);
        (was_unsettled || has_more || !freed.is_empty()).then_some(Settlement {
            freed,
            has_more,
            was_unsettled,
        })
    }

    /// Undoes [`Self::start_settling`] after a commit has failed.
    pub fn take_back(&mut self, settlement: Settlement) {
        self.is_unsettled = settlement.was_unsettled;
        self.released.extend(settlement.freed);
    }
}

impl Settlement {
    pub fn send(&self, connection: &mut Connection, port: i32) -> Result<()> {
        let keys = self.freed.iter().map(|((section, id), _)| (i64::from(*section), id));
        let (files, ids): (Vec<_>, Vec<_>) = keys.unzip();
        let sql = "select settle($1, $2, $3, $4)";
        connection.query(sql, &[&port, &files, &ids, &self.has_more]).map(drop)
    }
}
