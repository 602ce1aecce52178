//! Group commit: collects one process's writes and puts them on disk many at a time.
//!
//! Writes go into the *open* group. A commit closes it, and writes it in one transaction while a
//! new group fills. Groups are atomic and go one at a time, so the disk always holds a prefix of
//! the writes. Any thread may commit; a background thread does when nobody else has for a moment,
//! or when another process wants a lock that is waiting on it.

mod changes;

use std::sync::atomic::Ordering::{Acquire, Release};
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use rustix::process::{Resource, getrlimit};

use self::changes::Changes;
use super::backend::Backend;
use super::engine::{SectionId, Transaction, Work};
use super::locks::Port;
use super::{Result, StorageError, guard};

/// How long a write may wait for company.
const DELAY: Duration = Duration::from_millis(20);

/// The same while hosts contend for a lock, since one cannot urge another to commit.
const CONTENDED_DELAY: Duration = Duration::from_millis(2);

/// A writer whose open group reaches either bound waits until it has been closed. Only one that
/// outruns the disk gets this far, and the larger its groups, the more writes share each page.
const MOST_BYTES: usize = 64 << 20;
const MOST_ITEMS: usize = 1 << 19;

/// Each item of a group may cost the engine a page or two of memory. Under a limit on address
/// space, a group has one item for this many bytes of it.
const ADDRESS_SPACE_PER_ITEM: u64 = 32 << 10;

/// The pending writes of one process. Dropping it commits them.
pub(crate) struct Journal {
    shared: Arc<Shared>,
    /// Started by the first write; `None` inside if the system had no thread to give.
    committer: OnceLock<Option<JoinHandle<()>>>,
    most_items: usize,
}

struct Shared {
    backend: Arc<Backend>,
    /// How many writes there have been. The port says how many are on disk.
    written: AtomicU64,
    groups: Mutex<Groups>,
    /// Signals that the open group has been closed, or never will be.
    has_room: Condvar,
    /// Held throughout a commit.
    committing: Mutex<()>,
    is_closing: AtomicBool,
}

#[derive(Default)]
struct Groups {
    open: Changes,
    /// The open group needs a commit, even if it has no changes.
    is_due: bool,
    /// The group on its way to the disk, or the one that failed to get there.
    closed: Option<Arc<Changes>>,
    failure: Option<StorageError>,
}

impl Groups {
    fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn newest_first(&self) -> impl Iterator<Item = &Changes> {
        [&self.open].into_iter().chain(self.closed.as_deref())
    }
}

impl Journal {
    pub fn new(backend: Arc<Backend>) -> Self {
        let affordable =
            getrlimit(Resource::As).current.unwrap_or(u64::MAX) / ADDRESS_SPACE_PER_ITEM;
        let shared = Shared {
            backend,
            written: AtomicU64::new(0),
            groups: Mutex::default(),
            has_room: Condvar::new(),
            committing: Mutex::default(),
            is_closing: AtomicBool::new(false),
        };
        Self {
            shared: Arc::new(shared),
            committer: Default::default(),
            most_items: (affordable as usize).clamp(1, MOST_ITEMS),
        }
    }

    /// How many writes there have been.
    pub fn written(&self) -> u64 {
        self.shared.written.load(Acquire)
    }

    /// Reads an item as this process last wrote it, or else as it is on disk.
    pub fn read(&self, section: SectionId, id: &[u8], item: &mut Vec<u8>) -> Result<bool> {
        if self.shared.is_pending()
            && let Some(change) =
                guard(&self.shared.groups).newest_first().find_map(|group| group.get(section, id))
        {
            return Ok(change.map(|new| new.clone_into(item)).is_some());
        }
        self.shared.backend.database().read(section, id, item)
    }

    /// Writes an item, or with `None` deletes it.
    pub fn change(&self, section: SectionId, id: &[u8], item: Option<&[u8]>) -> Result<()> {
        let mut groups = guard(&self.shared.groups);
        groups.check()?;
        groups.open.set(section, id, item);
        self.count_write(groups)
    }

    /// Makes sure that there will be a commit soon, which is when PostgreSQL learns of releases.
    pub fn request_commit(&self) {
        let groups = guard(&self.shared.groups);
        if !groups.is_due {
            // A failure is kept for the next write or commit to report.
            let _ = self.count_write(groups);
        }
    }

    /// Returns once no commit is under way.
    pub fn let_commit_finish(&self) {
        drop(guard(&self.shared.committing));
    }

    fn count_write(&self, mut groups: MutexGuard<Groups>) -> Result<()> {
        let is_first = !std::mem::replace(&mut groups.is_due, true);
        self.shared.written.store(self.written() + 1, Release);
        if self.committer.get_or_init(|| self.start_committer()).is_none() {
            drop(groups);
            return self.commit();
        }
        if is_first {
            self.shared.port().work.ring_loudly();
        }
        if self.is_full(&groups) {
            return self.wait_for_room(groups);
        }
        Ok(())
    }

    fn is_full(&self, groups: &Groups) -> bool {
        groups.open.len() >= self.most_items || groups.open.size() >= MOST_BYTES
    }

    /// Leaves the commit to the background, so that the next group fills meanwhile.
    fn wait_for_room(&self, groups: MutexGuard<Groups>) -> Result<()> {
        self.shared.port().urge();
        let must_wait = |groups: &mut Groups| self.is_full(groups) && groups.failure.is_none();
        self.shared
            .has_room
            .wait_while(groups, must_wait)
            .unwrap_or_else(PoisonError::into_inner)
            .check()
    }

    fn start_committer(&self) -> Option<JoinHandle<()>> {
        let shared = Arc::clone(&self.shared);
        thread::Builder::new()
            .name("commit".into())
            .spawn(move || shared.commit_in_background())
            .ok()
    }

    pub fn touches(&self, section: SectionId) -> bool {
        self.shared.is_pending()
            && guard(&self.shared.groups).newest_first().any(|group| group.touches(section))
    }

    /// The error of a failed commit, if there has been one.
    pub fn check(&self) -> Result<()> {
        guard(&self.shared.groups).check()
    }

    pub fn commit(&self) -> Result<()> {
        self.shared.commit()
    }

    /// After a failed commit, forgets every pending write. Says whether there had been one.
    pub fn discard_failed(&self) -> bool {
        let _committing = guard(&self.shared.committing);
        let mut groups = guard(&self.shared.groups);
        let has_failed = groups.failure.is_some();
        if has_failed {
            *groups = Groups::default();
            self.shared.port().publish(self.written());
        }
        has_failed
    }
}

impl Shared {
    fn port(&self) -> &Port {
        self.backend.port()
    }

    fn is_pending(&self) -> bool {
        self.port().committed() != self.written.load(Acquire)
    }

    fn commit(&self) -> Result<()> {
        if !self.is_pending() {
            return Ok(());
        }
        let _committing = guard(&self.committing);
        let Some((group, written)) = self.close_group()? else {
            return Ok(());
        };
        let sorted = group.sorted();
        let work: &mut Work = &mut |transaction: &mut dyn Transaction| sorted.apply(transaction);
        let outcome = self.backend.commit_group(written, (group.len() > 0).then_some(work));
        // The group goes before its locks are free, or it could hide the next holder's write.
        let mut groups = guard(&self.groups);
        match &outcome {
            Ok(()) => {
                groups.closed = None;
                self.port().publish(written);
            }
            Err(failure) => {
                groups.failure = Some(failure.clone());
                self.port().publish_failure();
                self.has_room.notify_all();
            }
        }
        outcome
    }

    /// The open group, unless it needs no commit, and the count of writes that it ends with.
    fn close_group(&self) -> Result<Option<(Arc<Changes>, u64)>> {
        let mut groups = guard(&self.groups);
        groups.check()?;
        if !std::mem::take(&mut groups.is_due) {
            return Ok(None);
        }
        let next = Changes::sized_like(&groups.open);
        let group = Arc::new(std::mem::replace(&mut groups.open, next));
        self.has_room.notify_all();
        groups.closed = Some(Arc::clone(&group));
        Ok(Some((group, self.written.load(Acquire))))
    }

    fn commit_in_background(&self) {
        let port = self.port();
        loop {
            let heard = port.work.listen();
            if self.is_closing.load(Acquire) {
                return;
            }
            if !self.is_pending() || port.has_failed() {
                port.work.wait(heard, None);
                continue;
            }
            if !port.take_urge() {
                let is_contending = self.backend.postgres().is_some_and(|it| it.is_contending());
                port.work.wait(heard, Some(if is_contending { CONTENDED_DELAY } else { DELAY }));
                port.take_urge();
            }
            // A failure is kept for the next write or commit to report.
            let _ = self.commit();
        }
    }
}

impl Drop for Journal {
    fn drop(&mut self) {
        // Whoever needs to know the outcome has called `commit` already.
        let _ = self.commit();
        self.shared.is_closing.store(true, Release);
        self.shared.port().work.ring_loudly();
        if let Some(committer) = self.committer.take().flatten() {
            let _ = committer.join();
        }
    }
}
