//! Dynamic array operations on plain bytes.

use std::ops::Range;

use super::{ATTRIBUTE_MARK, Edit, Path};
use crate::memory::reserve;
use crate::scan::nth_field_within;
use crate::value::{Value, checked_length};

#[inline(always)]
fn narrow(text: &[u8], within: &Range<usize>, mark: u8, index: i64) -> Result<Range<usize>, usize> {
    nth_field_within(text, within.clone(), mark, index as usize)
}

/// The range of an element, which is empty if it is missing, and how far the search went.
#[inline(always)]
pub(super) fn find(text: &[u8], path: Path<'_>) -> (Range<usize>, usize) {
    let (mut range, mut scanned) = (0..text.len(), 0);
    for (mark, index) in path.levels() {
        if index < 0 {
            return (0..0, scanned);
        }
        match narrow(text, &range, mark, index) {
            Ok(found) => range = found,
            Err(_) => return (0..0, scanned.max(range.end)),
        }
        scanned = scanned.max(range.end);
    }
    (range, scanned)
}

/// Where an edit lands.
struct Site {
    /// The element, or the empty place where it would go.
    range: Range<usize>,
    /// The element's container, and the mark between its elements.
    container: Range<usize>,
    mark: u8,
    /// The marks needed to reach an element that does not exist yet.
    padding: [(u8, usize); 3],
    exists: bool,
    /// Whether the text had to be searched, as opposed to just added to.
    searched: bool,
}

#[inline(always)]
fn site(text: &[u8], path: Path<'_>) -> Site {
    let whole = 0..text.len();
    let mut site = Site {
        range: whole.clone(),
        container: whole,
        mark: path.mark,
        padding: [(0, 0); 3],
        exists: true,
        searched: false,
    };
    for ((mark, index), padding) in path.levels().zip(&mut site.padding) {
        let found = if index < 0 {
            Err(usize::from(text[site.range.clone()].last().is_some_and(|&last| last != mark)))
        } else {
            site.searched |= !site.range.is_empty();
            narrow(text, &site.range, mark, index)
        };
        site.container = site.range.clone();
        site.mark = mark;
        site.range = found.unwrap_or_else(|missing| {
            *padding = (mark, missing);
            site.exists = false;
            site.container.end..site.container.end
        });
    }
    site
}

/// Makes the edit, and returns how many bytes it scanned or moved.
pub(super) fn edit(text: &mut Vec<u8>, path: Path<'_>, edit: &Edit) -> usize {
    let Site { range, container, mark, padding, exists, searched } = site(text, path);
    match edit {
        Edit::Insert(element) if exists && !container.is_empty() => {
            let element = element.text();
            let gap = make_gap(text, range.start..range.start, element.len() + 1);
            gap[..element.len()].copy_from_slice(&element);
            gap[element.len()] = mark;
        }
        // Building a record in order adds at most one mark at a time, at its end.
        Edit::Replace(element) | Edit::Insert(element)
            if range.start == text.len() && padding.iter().all(|&(_, count)| count <= 1) =>
        {
            padding.iter().filter(|(_, count)| *count == 1).for_each(|&(mark, _)| text.push(mark));
            element.write_to(text);
        }
        Edit::Replace(element) | Edit::Insert(element) => {
            let element = element.text();
            let length = padding.iter().fold(element.len(), |sum, pad| sum.saturating_add(pad.1));
            let mut gap = make_gap(text, range, length);
            for (mark, count) in padding.into_iter().filter(|&(_, count)| count > 0) {
                gap[..count].fill(mark);
                gap = &mut gap[count..];
            }
            gap.copy_from_slice(&element);
        }
        Edit::Delete if !exists => {}
        Edit::Delete if range.end < container.end => drop(text.drain(range.start..=range.end)),
        Edit::Delete if range.start > container.start => {
            drop(text.drain(range.start - 1..range.end))
        }
        Edit::Delete => drop(text.drain(range)),
    }
    if searched { text.len() } else { 0 }
}

/// `text<-1> = element`, which needs no search.
#[inline(always)]
pub(super) fn append_attribute(text: &mut Vec<u8>, element: &Value) {
    if text.last().is_some_and(|&last| last != ATTRIBUTE_MARK) {
        text.push(ATTRIBUTE_MARK);
    }
    element.write_to(text);
}

/// Turns `range` into `length` bytes for the caller to fill.
fn make_gap(text: &mut Vec<u8>, range: Range<usize>, length: usize) -> &mut [u8] {
    let old_length = text.len();
    let new_length = checked_length((old_length - range.len()).saturating_add(length));
    if new_length != old_length {
        reserve(text, new_length.saturating_sub(old_length));
        text.resize(old_length.max(new_length), 0);
        text.copy_within(range.end..old_length, range.start + length);
        text.truncate(new_length);
    }
    &mut text[range.start..range.start + length]
}
