//! Orders the records that a sorter holds in memory.
//!
//! A record points into one large buffer, where nearly every visit misses the cache. So it carries
//! a window of its key: records are sorted by that, and those that tie are given the next window.

use std::hint::black_box;

use rayon::prelude::*;

const WINDOW: usize = 16;
/// Keys that agree this far are compared whole, which bounds the recursion.
const DEEPEST: usize = 8 * WINDOW;
/// Fewer records than this are not worth waking other threads for.
const FEWEST_TO_SHARE: usize = 4096;
/// How many records are fetched from memory together.
const READ_AHEAD: usize = 32;

/// Where a key, and the payload that follows it, are in the buffer.
pub(super) struct Record {
    window: [u64; 2],
    start: usize,
    pub key_length: u32,
    pub payload_length: u32,
}

impl Record {
    pub fn new(start: usize, key: &[u8], key_length: u32, payload_length: u32) -> Record {
        Record { window: window(key), start, key_length, payload_length }
    }

    pub fn key<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.start..][..self.key_length as usize]
    }

    pub fn payload<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        &bytes[self.start + self.key_length as usize..][..self.payload_length as usize]
    }

    fn rank(&self) -> u128 {
        u128::from(self.window[0]) << 64 | u128::from(self.window[1])
    }
}

/// The first bytes of `key`, padded with zeros, as numbers that compare as they do.
fn window(key: &[u8]) -> [u64; 2] {
    let bytes = key.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; WINDOW];
        padded[..key.len()].copy_from_slice(key);
        padded
    });
    let number = u128::from_be_bytes(bytes);
    [(number >> 64) as u64, number as u64]
}

/// Sorts by key, and equal keys by their place in `bytes`. It can be done only once.
pub(super) fn sort(records: &mut [Record], bytes: &[u8]) {
    sort_by_window(records, bytes, 0);
}

/// Sorts records whose keys agree before `offset`, where their windows start.
fn sort_by_window(records: &mut [Record], bytes: &[u8], offset: usize) {
    let tie = |a: &Record, b: &Record| a.window == b.window;
    let settle = |tied: &mut [Record]| settle_tie(tied, bytes, offset + WINDOW);
    if records.len() < FEWEST_TO_SHARE {
        records.sort_unstable_by_key(Record::rank);
        records.chunk_by_mut(tie).for_each(settle);
    } else {
        records.par_sort_unstable_by_key(Record::rank);
        records.par_chunk_by_mut(tie).for_each(settle);
    }
}

fn settle_tie(tied: &mut [Record], bytes: &[u8], offset: usize) {
    if tied.len() < 2 {
        return;
    }
    if offset >= DEEPEST || tied.iter().all(|record| record.key_length as usize <= offset) {
        return tied.sort_unstable_by_key(|record| (record.key(bytes), record.start));
    }
    for record in &mut *tied {
        record.window = window(record.key(bytes).get(offset..).unwrap_or_default());
    }
    sort_by_window(tied, bytes, offset);
}

/// Each record. The payloads of several are touched at once, so that their cache misses overlap.
pub(super) fn in_turn<'a>(
    records: &'a [Record],
    bytes: &'a [u8],
) -> impl Iterator<Item = &'a Record> {
    records.chunks(READ_AHEAD).flat_map(move |chunk| {
        let ends = chunk.iter().map(|record| record.payload(bytes));
        let ends = ends.filter_map(|payload| Some(payload.first()? ^ payload.last()?));
        black_box(ends.fold(0, |mixed, byte| mixed ^ byte));
        chunk
    })
}
