//! Item and execution locks across hosts.
//!
//! A lock is a row, so there may be any number; the row counts only while its port is alive. Taking
//! one is a round trip, which also brings the item. Releasing one is none: the row goes in the next
//! commit. Until then the port is marked *unsettled*, and whoever meets one of its locks waits to
//! see whether it is truly held.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use super::Postgres;
use super::ledger::{Key, Ledger};
use crate::storage::engine::SectionId;
use crate::storage::journal::Journal;
use crate::storage::locks::NUMBERS;
use crate::storage::{Locking, Result, StorageError, guard};

/// A port that stays unsettled for this long is suspended, or cannot commit. Its locks count as held.
const LONGEST_SETTLING: Duration = Duration::from_secs(5);

/// A release may be too late for the commit that is under way, but not for the one after it.
const ROUNDS_TO_SETTLE: i64 = 2;

/// A process that has waited for a lock this recently commits sooner, since others wait for it too.
const CONTENTION: Duration = Duration::from_secs(1);

const TAKE: &str = "select * from take_lock($1, $2, $3, $4, $5, $6)";
const LEAVE_QUEUE: &str = "delete from waits where port = $1";
const UNSETTLE: &str = "update ports set is_unsettled = true where port = $1";
const UNSETTLED: &str =
    "select port, round from ports where is_unsettled and port <> $1 and is_alive(port)";
const HELD: &str = "select port, file, id from locks
    where port = any (array(select port from ports where port = $1 or is_alive(port)))";
const CLEAR: &str =
    "delete from locks where case when file = $1 then $2::boolean else $3::boolean end";

enum Answer {
    Granted,
    /// `round` is the holder's, if it is unsettled.
    Held {
        port: i32,
        round: Option<i64>,
    },
    /// It is free, but another's turn.
    Queued,
    Deadlock(Vec<i32>),
}

/// Sleeps between two questions to the server, for longer as the wait goes on.
fn pause(since: Instant) {
    let (shortest, longest) = (Duration::from_micros(500), Duration::from_millis(50));
    thread::sleep((since.elapsed() / 16).clamp(shortest, longest));
}

impl Postgres {
    pub fn set_break_flag(&self, flag: Arc<AtomicBool>) {
        guard(&self.ledger).break_flag = Some(flag);
    }

    pub fn set_level(&self, level: usize) {
        guard(&self.ledger).level = level;
    }

    pub fn is_contending(&self) -> bool {
        guard(&self.ledger).waited_at.is_some_and(|waited_at| waited_at.elapsed() < CONTENTION)
    }

    /// Takes a lock. Even without `wait`, this waits out a commit that the lock may be awaiting.
    pub fn lock(
        &self,
        journal: &Journal,
        key: Key,
        wait: bool,
        describe: impl FnOnce() -> String,
    ) -> Result<Locking> {
        self.forget_fetched();
        if guard(&self.ledger).retake(&key) {
            return Ok(Locking::Held);
        }
        if guard(&self.ledger).has_released(&key) {
            journal.commit()?;
        }
        let answer = match self.ask(&key, false, false)? {
            Answer::Granted => Ok(Answer::Granted),
            answer => self.queue(journal, &key, wait, answer),
        };
        if !matches!(answer, Ok(Answer::Granted)) {
            self.session().connection.query(LEAVE_QUEUE, &[&self.port_number])?;
        }
        match answer? {
            Answer::Held { port, .. } => Ok(Locking::Busy { port: port as u32 }),
            Answer::Deadlock(ports) => {
                let ports = ports.into_iter().map(|port| port as u32).collect();
                Err(StorageError::Deadlock { lock: describe(), ports })
            }
            _ => {
                // A group that freed this lock must be gone, or it would hide the next holder's write.
                journal.let_commit_finish();
                journal.request_commit();
                Ok(Locking::Held)
            }
        }
    }

    /// Asks again and again, until there is an answer for the caller.
    fn queue(
        &self,
        journal: &Journal,
        key: &Key,
        wait: bool,
        mut answer: Answer,
    ) -> Result<Answer> {
        if wait {
            // So that every lock of a waiter is truly held, when others look for a deadlock.
            journal.commit()?;
        }
        let (since, mut first_seen) = (Instant::now(), None);
        loop {
            match answer {
                Answer::Granted | Answer::Deadlock(_) => return Ok(answer),
                Answer::Held { round: None, .. } if !wait => return Ok(answer),
                Answer::Held { port, round: Some(round) } if !wait => {
                    first_seen.take_if(|&mut (holder, _)| holder != port);
                    let (_, first) = *first_seen.get_or_insert((port, round));
                    if round >= first + ROUNDS_TO_SETTLE || since.elapsed() > LONGEST_SETTLING {
                        return Ok(answer);
                    }
                }
                _ => {}
            }
            self.check_break()?;
            pause(since);
            guard(&self.ledger).waited_at = Some(Instant::now());
            answer = self.ask(key, wait, true)?;
        }
    }

    fn check_break(&self) -> Result<()> {
        let is_pressed = guard(&self.ledger).break_flag.as_ref().is_some_and(|it| it.load(Relaxed));
        if is_pressed { Err(StorageError::Interrupted) } else { Ok(()) }
    }

    fn ask(&self, key: &Key, will_wait: bool, is_queued: bool) -> Result<Answer> {
        let mut session = self.session();
        let (me, file) = (self.port_number, i64::from(key.0));
        let was_settled = !guard(&self.ledger).is_unsettled;
        let rows = session
            .connection
            .query(TAKE, &[&me, &file, &key.1, &will_wait, &is_queued, &was_settled])?;
        Ok(match (rows[0].get(0), rows[0].get(2)) {
            (_, Some(circle)) => Answer::Deadlock(circle),
            (None, _) => Answer::Queued,
            (Some(port), _) if port != me => Answer::Held { port, round: rows[0].get(1) },
            _ => {
                let mut ledger = guard(&self.ledger);
                ledger.is_unsettled = true;
                ledger.hold(key, Instant::now());
                session.ahead.forget();
                session.locked_item = Some((key.clone(), rows[0].get(3)));
                Answer::Granted
            }
        })
    }

    /// Releases a lock of this level or a deeper one, behind every write so far.
    pub fn release(&self, journal: &Journal, key: Key) -> Result<()> {
        self.release_with(journal, |ledger| ledger.release(key, journal.written()))
    }

    /// The same for every lock in the sections that `which` picks.
    pub fn release_all(&self, journal: &Journal, which: impl Fn(SectionId) -> bool) -> Result<()> {
        self.release_with(journal, |ledger| ledger.release_all(which, journal.written()))
    }

    fn release_with(
        &self,
        journal: &Journal,
        release: impl FnOnce(&mut Ledger) -> bool,
    ) -> Result<()> {
        let mut ledger = guard(&self.ledger);
        if !release(&mut ledger) {
            return Ok(());
        }
        let is_settled = !ledger.is_unsettled;
        drop(ledger);
        if is_settled {
            let mut session = self.session();
            session.connection.query(UNSETTLE, &[&self.port_number])?;
            guard(&self.ledger).is_unsettled = true;
        }
        journal.request_commit();
        Ok(())
    }

    /// Fails if the session is lost. A process with locks finds out for certain, since it is about
    /// to act on the world outside; and it may then learn something, so it forgets what it fetched.
    pub fn confirm(&self) -> Result<()> {
        let mut session = self.session_for_change();
        let has_locks = guard(&self.ledger).holds_any();
        if has_locks { session.connection.execute("") } else { session.connection.check() }
    }

    /// The port, section and id of each lock that a living process holds.
    pub fn held(&self) -> Result<Vec<(u32, SectionId, Vec<u8>)>> {
        let unsettled = || -> Result<Vec<(i32, i64)>> {
            let rows = self.session().connection.query(UNSETTLED, &[&self.port_number])?;
            Ok(rows.iter().map(|row| (row.get(0), row.get(1))).collect())
        };
        let (since, mut awaited) = (Instant::now(), unsettled()?);
        while !awaited.is_empty() && since.elapsed() < LONGEST_SETTLING {
            pause(since);
            let now = unsettled()?;
            awaited.retain(|&(port, first)| {
                now.iter().any(|&(other, round)| other == port && round < first + ROUNDS_TO_SETTLE)
            });
        }
        let rows = self.session().connection.query(HELD, &[&self.port_number])?;
        let lock = |row: &postgres::Row| {
            (row.get::<_, i32>(0) as u32, row.get::<_, i64>(1) as SectionId, row.get(2))
        };
        Ok(rows.iter().map(lock).collect())
    }

    /// Takes the item locks, the execution locks or both away from every process.
    pub fn clear_locks(&self, items: bool, numbers: bool) -> Result<()> {
        self.session().connection.query(CLEAR, &[&i64::from(NUMBERS), &numbers, &items])?;
        guard(&self.ledger).forget(|section| if section == NUMBERS { numbers } else { items });
        Ok(())
    }
}
