//! The work on a batch of items that any thread can do: testing, exploding and making sort keys.

use std::ops::Range;

use sma_runtime::dynarray::{SUBVALUE_MARK, VALUE_MARK};

use super::{Candidate, Query, SortKey};
use crate::dictionary::{self, Counters, DictionaryError, Justification, Row, elements};

/// A batch is handed on at this size, which stays in a core's cache.
const FULL_BYTES: usize = 128 << 10;
const FULL_ITEMS: usize = 2048;

/// Some consecutive candidates, and then the rows that they make.
#[derive(Default)]
pub(super) struct Batch {
    bytes: Vec<u8>,
    entries: Vec<Entry>,
    keys: Vec<u8>,
    rows: Vec<Passed>,
    /// What stopped the work, after the last of the rows.
    pub fault: Option<DictionaryError>,
}

struct Entry {
    id: Range<usize>,
    /// Where the item, which follows the id, ends.
    end: Option<usize>,
    position: Option<usize>,
}

struct Passed {
    entry: usize,
    position: Option<usize>,
    key: Range<usize>,
}

impl Batch {
    pub fn push(&mut self, Candidate { id, item, position }: Candidate) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(id);
        self.bytes.extend_from_slice(item.unwrap_or_default());
        let end = item.map(|_| self.bytes.len());
        self.entries.push(Entry { id: start..start + id.len(), end, position });
    }

    pub fn is_full(&self) -> bool {
        self.bytes.len() >= FULL_BYTES || self.entries.len() >= FULL_ITEMS
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.entries.clear();
        self.keys.clear();
        self.rows.clear();
    }

    fn candidate(&self, at: usize) -> Candidate<'_> {
        self.entries[at].candidate(&self.bytes)
    }

    /// Each row with its sort key. Items that are not on file are among them.
    pub fn rows(&self) -> impl Iterator<Item = (Candidate<'_>, &[u8])> {
        self.rows.iter().map(|row| {
            let candidate = Candidate { position: row.position, ..self.candidate(row.entry) };
            (candidate, &self.keys[row.key.clone()])
        })
    }

    /// Makes the rows. `earlier` is the number of rows before this batch, for the item counter.
    pub fn sift(&mut self, query: &Query, makes_keys: bool, earlier: u64) {
        let mut sifter = Sifter {
            query,
            makes_keys,
            explodes: query.keys.iter().any(|key| key.exploding),
            keys: &mut self.keys,
            rows: &mut self.rows,
            count: earlier,
            buffer: Vec::new(),
            values: query.keys.iter().map(|_| Vec::new()).collect(),
        };
        let mut entries = self.entries.iter().enumerate();
        let sifted =
            entries.try_for_each(|(at, entry)| sifter.sift(at, entry.candidate(&self.bytes)));
        self.fault = sifted.err();
    }
}

impl Entry {
    fn candidate<'a>(&self, bytes: &'a [u8]) -> Candidate<'a> {
        let item = self.end.map(|end| &bytes[self.id.end..end]);
        Candidate { id: &bytes[self.id.clone()], item, position: self.position }
    }
}

struct Sifter<'a> {
    query: &'a Query,
    makes_keys: bool,
    explodes: bool,
    keys: &'a mut Vec<u8>,
    rows: &'a mut Vec<Passed>,
    count: u64,
    buffer: Vec<u8>,
    /// The internal form of each sort key, for the item being exploded.
    values: Vec<Vec<u8>>,
}

impl Sifter<'_> {
    fn sift(&mut self, entry: usize, candidate: Candidate) -> dictionary::Result<()> {
        let Query { id_condition, keys, .. } = self.query;
        if id_condition.as_ref().is_some_and(|test| !test.passes(candidate.id)) {
            return Ok(());
        }
        let Some(item) = candidate.item else {
            self.rows.push(Passed { entry, position: None, key: 0..0 });
            return Ok(());
        };
        let counters = Counters { item: self.count + 1, ..Counters::default() };
        let row = Row { counters, ..Row::new(candidate.id, item) };
        if !self.passes(&row)? {
            return Ok(());
        }
        if self.explodes {
            return self.explode(entry, &row, candidate.position);
        }
        let start = self.keys.len();
        for key in keys {
            let internal = key.definition.internal(&row, &mut self.buffer)?;
            append_key(key, elements(internal).next().map_or(&[], |(_, first)| first), self.keys);
        }
        self.end_row(entry, candidate.id, candidate.position, start);
        Ok(())
    }

    fn passes(&mut self, row: &Row) -> dictionary::Result<bool> {
        'groups: for group in &self.query.criteria {
            for criterion in group {
                if !criterion.passes(row, &mut self.buffer)? {
                    continue 'groups;
                }
            }
            return Ok(true);
        }
        Ok(self.query.criteria.is_empty())
    }

    /// Makes a row of each position at which the exploding keys have a value, and pass their limiters.
    fn explode(&mut self, entry: usize, row: &Row, only: Option<usize>) -> dictionary::Result<()> {
        let keys = &self.query.keys;
        let mut values = std::mem::take(&mut self.values);
        for (key, value) in keys.iter().zip(&mut values) {
            key.definition.internal(row, &mut self.buffer)?.clone_into(value);
        }
        let mut unread: Vec<_> = values.iter().map(|all| all.split(|&b| b == VALUE_MARK)).collect();
        for position in 1.. {
            let start = self.keys.len();
            let (mut has_value, mut passes) = (false, only.is_none_or(|only| only == position));
            for (key, unread) in keys.iter().zip(&mut unread) {
                let value = if key.exploding { unread.next() } else { unread.clone().next() };
                has_value |= key.exploding && value.is_some();
                let element = first_to_pass(key, value.unwrap_or_default());
                passes &= element.is_some();
                append_key(key, element.unwrap_or_default(), self.keys);
            }
            if has_value && passes {
                self.end_row(entry, row.id, Some(position), start);
            } else {
                self.keys.truncate(start);
            }
            if !has_value {
                break;
            }
        }
        self.values = values;
        Ok(())
    }

    /// Ends the key that began at `start` with the item-id, which is always the lowest sort key.
    fn end_row(&mut self, entry: usize, id: &[u8], position: Option<usize>, start: usize) {
        if self.makes_keys {
            let justification = self.query.id.justification;
            justification.sort_key(id, self.keys);
            if justification == Justification::Right {
                // 7 and 007 are one number, but two items.
                self.keys.extend_from_slice(id);
            }
        }
        self.rows.push(Passed { entry, position, key: start..self.keys.len() });
        self.count += 1;
    }
}

fn first_to_pass<'a>(key: &SortKey, value: &'a [u8]) -> Option<&'a [u8]> {
    let mut subvalues = value.split(|&byte| byte == SUBVALUE_MARK);
    subvalues.find(|part| key.limiter.as_ref().is_none_or(|test| test.passes(part)))
}

fn append_key(key: &SortKey, element: &[u8], keys: &mut Vec<u8>) {
    let start = keys.len();
    key.definition.justification.sort_key(element, keys);
    if key.descending {
        keys[start..].iter_mut().for_each(|byte| *byte = !*byte);
    }
}
