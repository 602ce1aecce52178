//! Fetches ahead: when an id of a select list is read, so are the ids that follow it.
//!
//! A run is twice as long as the part of the last one that was used, so a program that reads
//! through a list soon needs one round trip for a thousand items, and any other wastes little.

use std::collections::VecDeque;
use std::hash::BuildHasher;
use std::time::{Duration, Instant};

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::connection::Connection;
use super::items::{self, Fetched};
use crate::storage::Result;
use crate::storage::engine::SectionId;

/// How long an item that was fetched ahead may be served.
const FRESH_FOR: Duration = Duration::from_millis(100);

const LONGEST_RUN: usize = 1024;

/// Enough for lists that are read one within another.
const MOST_LISTS: usize = 4;

/// The lists that reads may follow, and the items fetched for them.
#[derive(Default)]
pub(super) struct Ahead {
    /// Newest first.
    lists: VecDeque<List>,
    runs: HashMap<SectionId, Run>,
}

#[derive(Default)]
struct List {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// The place of each id, filled in on first use.
    places: HashTable<usize>,
    hasher: RandomState,
}

struct Run {
    /// Each item, and whether it has been read.
    items: HashMap<Vec<u8>, (Fetched, bool)>,
    used: usize,
    fetched_at: Instant,
}

impl List {
    fn id(&self, place: usize) -> &[u8] {
        &self.bytes[place.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[place]]
    }

    /// Up to `count` ids, starting with `id` if the list has it.
    fn run_from(&mut self, id: &[u8], count: usize) -> Option<Vec<&[u8]>> {
        if self.places.is_empty() {
            let mut places = HashTable::with_capacity(self.ends.len());
            let hash = |&place: &usize| self.hasher.hash_one(self.id(place));
            for place in 0..self.ends.len() {
                let is_same = |&other: &usize| self.id(other) == self.id(place);
                places.entry(hash(&place), is_same, hash).or_insert(place);
            }
            self.places = places;
        }
        let first = *self.places.find(self.hasher.hash_one(id), |&place| self.id(place) == id)?;
        Some((first..self.ends.len()).take(count).map(|place| self.id(place)).collect())
    }
}

impl Ahead {
    /// Notes that these ids are likely to be read, in this order.
    pub fn foresee<'a>(&mut self, ids: impl Iterator<Item = &'a [u8]>) {
        let mut list = List::default();
        for id in ids {
            list.bytes.extend_from_slice(id);
            list.ends.push(list.bytes.len());
        }
        if list.ends.len() > 1 {
            self.lists.truncate(MOST_LISTS - 1);
            self.lists.push_front(list);
        }
    }

    /// Drops every item that has been fetched.
    pub fn forget(&mut self) {
        self.runs.values_mut().for_each(|run| run.items = HashMap::default());
    }

    /// Replaces `item` with the stored item, and says whether there is one.
    pub fn read(
        &mut self,
        connection: &mut Connection,
        section: SectionId,
        id: &[u8],
        item: &mut Vec<u8>,
    ) -> Result<bool> {
        let has_it = |run: &Run| run.items.contains_key(id) && run.fetched_at.elapsed() < FRESH_FOR;
        if !self.runs.get(&section).is_some_and(has_it) && !self.fetch(connection, section, id)? {
            return items::read(connection, section, id, item);
        }
        let run = self.runs.get_mut(&section).expect("it has been fetched");
        let (fetched, was_read) = run.items.get_mut(id).expect("it has been fetched");
        run.used += usize::from(!std::mem::replace(was_read, true));
        match fetched {
            Fetched::Absent => Ok(false),
            Fetched::Large => items::read(connection, section, id, item),
            Fetched::Item(content) => {
                content.clone_into(item);
                Ok(true)
            }
        }
    }

    /// Fetches a run that starts with `id`, and says whether any list has one.
    fn fetch(
        &mut self,
        connection: &mut Connection,
        section: SectionId,
        id: &[u8],
    ) -> Result<bool> {
        let count = self.runs.get(&section).map_or(8, |run| (2 * run.used).clamp(2, LONGEST_RUN));
        let Some(ids) = self.lists.iter_mut().find_map(|list| list.run_from(id, count)) else {
            return Ok(false);
        };
        let fetched = items::read_many(connection, section, &ids)?;
        let items = ids.iter().zip(fetched).map(|(id, item)| (id.to_vec(), (item, false)));
        let run = Run { items: items.collect(), used: 0, fetched_at: Instant::now() };
        self.runs.insert(section, run);
        Ok(true)
    }
}
