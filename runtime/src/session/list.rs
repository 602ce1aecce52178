//! A select list: the ids that one command hands to the next (SMA:401 4.14).

use std::collections::BTreeMap;

use crate::dynarray::{ATTRIBUTE_MARK, VALUE_MARK};

/// In an entry, this and a digit stand for a mark that is part of the id. It is the segment mark.
const ESCAPE: u8 = 0xFF;

/// The bytes for which the digits stand, from 0.
const ESCAPED: [u8; 3] = [VALUE_MARK, ATTRIBUTE_MARK, ESCAPE];

/// Entries in order. Each is an id, and in an exploded list a value mark and a value's position.
#[derive(Clone, Debug, Default)]
pub struct SelectList {
    /// Each entry, followed by an attribute mark.
    entries: Vec<u8>,
    /// Where the first entry not yet taken starts.
    next: usize,
    remaining: usize,
    /// The id that each spelling with an escape stands for.
    unescaped: BTreeMap<Vec<u8>, Vec<u8>>,
}

/// One entry of a [`SelectList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry<'a> {
    /// The item-id.
    pub id: &'a [u8],
    /// The position of the value that it was exploded for, counting from 1.
    pub position: Option<usize>,
}

fn escape(id: &[u8]) -> Vec<u8> {
    let mut spelling = Vec::new();
    for &byte in id {
        match ESCAPED.iter().position(|&mark| mark == byte) {
            Some(digit) => spelling.extend([ESCAPE, b'0' + digit as u8]),
            None => spelling.push(byte),
        }
    }
    spelling
}

fn unescape(mut spelling: &[u8]) -> Vec<u8> {
    let mut id = Vec::new();
    loop {
        let (byte, rest) = match spelling {
            [ESCAPE, digit @ b'0'..=b'2', rest @ ..] => (ESCAPED[usize::from(digit - b'0')], rest),
            [byte, rest @ ..] => (*byte, rest),
            [] => return id,
        };
        id.push(byte);
        spelling = rest;
    }
}

impl SelectList {
    /// The highest number that a list can be given.
    pub const MAX_NUMBER: usize = 10;

    /// The list with one entry for each attribute of `item`, which is how lists are saved.
    pub fn from_attributes(item: &[u8]) -> SelectList {
        let mut list = SelectList::default();
        if !item.is_empty() {
            list.push(item);
        }
        list
    }

    /// The entries not yet taken, one an attribute.
    pub fn as_attributes(&self) -> &[u8] {
        self.entries[self.next..].split_last().map_or(&[], |(_, entries)| entries)
    }

    /// Adds an entry; or several, if `entry` has attribute marks.
    pub fn push(&mut self, entry: &[u8]) {
        if entry.contains(&ESCAPE) {
            let parts = entry.split(|&byte| byte == ATTRIBUTE_MARK || byte == VALUE_MARK);
            let escaped = parts.filter(|part| part.contains(&ESCAPE));
            self.unescaped.extend(escaped.map(|part| (part.to_vec(), unescape(part))));
        }
        self.entries.extend_from_slice(entry);
        self.entries.push(ATTRIBUTE_MARK);
        self.remaining += 1 + memchr::memchr_iter(ATTRIBUTE_MARK, entry).count();
    }

    /// Adds one id. SMA:301 2.2 allows no mark in it, but one must not make it name another item.
    pub fn push_id(&mut self, id: &[u8]) {
        if id.iter().any(|byte| ESCAPED.contains(byte)) {
            return self.push(&escape(id));
        }
        self.entries.extend_from_slice(id);
        self.entries.push(ATTRIBUTE_MARK);
        self.remaining += 1;
    }

    /// Adds an entry of an exploded list.
    pub fn push_exploded(&mut self, id: &[u8], position: usize) {
        self.push_id(id);
        self.entries.pop();
        self.entries.push(VALUE_MARK);
        self.entries.extend_from_slice(itoa::Buffer::new().format(position).as_bytes());
        self.entries.push(ATTRIBUTE_MARK);
    }

    /// Takes the next entry.
    pub fn take_next(&mut self) -> Option<Entry<'_>> {
        let rest = &self.entries[self.next..];
        let length = memchr::memchr(ATTRIBUTE_MARK, rest)?;
        self.next += length + 1;
        self.remaining -= 1;
        Some(self.parse(&rest[..length]))
    }

    /// The entries not yet taken.
    pub fn iter(&self) -> impl Iterator<Item = Entry<'_>> {
        self.entries[self.next..]
            .split(|&byte| byte == ATTRIBUTE_MARK)
            .take(self.remaining)
            .map(|entry| self.parse(entry))
    }

    fn parse<'a>(&'a self, entry: &'a [u8]) -> Entry<'a> {
        let mut values = entry.split(|&byte| byte == VALUE_MARK);
        let id = values.next().unwrap_or_default();
        Entry {
            id: self.unescaped.get(id).map_or(id, Vec::as_slice),
            position: values.next().and_then(|digits| str::from_utf8(digits).ok()?.parse().ok()),
        }
    }

    /// How many entries are left.
    pub fn len(&self) -> usize {
        self.remaining
    }

    /// Whether none is left.
    pub fn is_empty(&self) -> bool {
        self.remaining == 0
    }
}
