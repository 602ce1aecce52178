//! Edits a dynamic array through its list of parts where it has one, and as bytes otherwise.

use super::{ATTRIBUTE_MARK, Edit, Path, VALUE_MARK, flat, highest_mark};
use crate::value::{MAX_LENGTH, Parts, Short, Value, View};

/// Padding beyond this is left to the bytes, which take a sixteenth of the memory.
const MAX_PADDING: usize = 1 << 16;

/// How much more an edit of the bytes costs than a search, in bytes scanned.
const EDIT_EFFORT: usize = 80;

pub(super) fn edit(array: &mut Value, path: Path<'_>, change: Edit) {
    let brings = match &change {
        Edit::Replace(element) | Edit::Insert(element) => highest_mark_of(element),
        Edit::Delete => None,
    };
    edit_bringing(array, path, change, brings);
}

/// Whether a value is a number, or short text that plainly has no mark.
#[inline(always)]
fn is_plain(value: &Value) -> bool {
    const HIGH_BITS: u128 = u128::from_le_bytes([0x80; 16]);
    value
        .short()
        .map_or(matches!(value.view(), View::Number { .. }), |short| short.bits() & HIGH_BITS == 0)
}

#[inline(always)]
fn highest_mark_of(value: &Value) -> Option<u8> {
    if is_plain(value) { None } else { highest_mark(&value.text()) }
}

/// Replaces or adds an attribute or value in the commonest case, where that only stores a plain
/// element in a list. Otherwise changes nothing. Returns the change in length.
#[inline(always)]
pub(super) fn replace_ready(
    array: &mut Value,
    attribute: i64,
    value: i64,
    element: &Value,
) -> Option<isize> {
    let long = array.long_mut().filter(|_| is_plain(element))?;
    long.edit_sole_parts(|parts, length| match (parts.mark, attribute, value) {
        (ATTRIBUTE_MARK, index, 0) | (VALUE_MARK, 1, index) => {
            replace_item(parts, length, index, element)
        }
        (ATTRIBUTE_MARK, ..) if *length < MAX_LENGTH / 2 => {
            let attribute = parts.items.get_mut((attribute as usize).wrapping_sub(1))?;
            let growth = attribute.long_mut()?.edit_sole_parts(|values, own_length| {
                replace_item(
                    Some(values).filter(|it| it.mark == VALUE_MARK)?,
                    own_length,
                    value,
                    element,
                )
            })?;
            *length = length.wrapping_add_signed(growth);
            Some(growth)
        }
        _ => None,
    })
}

#[inline(always)]
fn replace_item(
    parts: &mut Parts,
    length: &mut usize,
    index: i64,
    element: &Value,
) -> Option<isize> {
    let at = position(parts, Some(index).filter(|&index| index != 0)?);
    let is_new = at == parts.items.len();
    let old_length = if is_new { -1 } else { parts.items.get(at)?.length() as isize };
    let growth = element.length() as isize - old_length;
    let stays_long = |length: &usize| (Short::CAPACITY + 1..=MAX_LENGTH).contains(length);
    *length = Some(length.wrapping_add_signed(growth)).filter(stays_long)?;
    match parts.items.get_mut(at) {
        Some(item) => *item = element.clone(),
        None => parts.items.push_back(element.clone()),
    }
    Some(growth)
}

/// `brings` is the highest mark in the new element: parts cannot hold one above their own.
fn edit_bringing(array: &mut Value, path: Path<'_>, change: Edit, brings: Option<u8>) {
    let (index, below) = path.step().expect("an edit names an element");
    if let Some(long) = array.long_mut()
        && let Some(mark) = long.editable_mark()
        && brings <= Some(mark)
    {
        if mark < path.mark && index == 1 && !below.indexes.is_empty() {
            return edit_bringing(array, below, change, brings);
        }
        let count = long.parts().map_or(0, |parts| parts.items.len());
        if mark == path.mark && index <= (count + MAX_PADDING) as i64 {
            return edit_parts(array, |parts, length| {
                let at = position(parts, index);
                edit_item(parts, length, index, below, change, brings);
                if brings == Some(mark) {
                    split_item(parts, at);
                }
            });
        }
    }
    let mut effort = 0;
    array.edit_bytes(|text| effort = flat::edit(text, path, &change));
    if effort > 0 {
        super::charge(array, effort + EDIT_EFFORT);
    }
}

#[inline]
fn edit_parts(array: &mut Value, edit: impl FnOnce(&mut Parts, &mut usize)) {
    let mut sole_item = None;
    array.long_mut().expect("only long text has parts").edit_parts(|parts, length| {
        edit(parts, length);
        sole_item = parts.items.front().filter(|_| parts.items.len() == 1).cloned();
    });
    // Text must not stay split at a mark it no longer holds: it may become part of another array.
    match sole_item {
        Some(item) => *array = item,
        None => array.settle(),
    }
}

/// The item that `index` names; it may be past the end.
#[inline(always)]
fn position(Parts { items, .. }: &Parts, index: i64) -> usize {
    match index {
        1.. => index as usize - 1,
        _ => items.len() - usize::from(items[items.len() - 1].length() == 0),
    }
}

/// Turns an item that has been given the parts' own mark into several.
fn split_item(Parts { mark, items }: &mut Parts, at: usize) {
    items.rotate_left(at);
    if let Some(item) = items.pop_front() {
        item.text().rsplit(|byte| byte == mark).for_each(|piece| items.push_front(piece.into()));
    }
    items.rotate_right(at);
}

#[inline]
fn edit_item(
    parts: &mut Parts,
    length: &mut usize,
    index: i64,
    below: Path<'_>,
    change: Edit,
    brings: Option<u8>,
) {
    let at = position(parts, index);
    let items = &mut parts.items;
    let count = items.len();
    if at >= count {
        if let Edit::Delete = change {
            return;
        }
        *length += at + 1 - count;
        items.resize(at + 1, Value::NULL);
    }
    let before = items[at].length();
    match change {
        change if !below.indexes.is_empty() => edit_bringing(&mut items[at], below, change, brings),
        Edit::Insert(element) if index > 0 && at < count => {
            *length += element.length() + 1;
            return items.insert(at, element);
        }
        Edit::Replace(element) | Edit::Insert(element) => items[at] = element,
        Edit::Delete if count == 1 => items[at] = Value::NULL,
        Edit::Delete => {
            *length -= before + 1;
            return drop(items.remove(at));
        }
    }
    *length = *length - before + items[at].length();
}

/// Appends to the parts if there are any, so that a list that is read while it grows stays split.
#[inline(never)]
pub(super) fn append(text: &mut Value, suffix: &Value) {
    if let Some(joined) = text.short().and_then(|start| start.join(suffix.spelled_short()?)) {
        return *text = joined.into();
    }
    let split_at = text.long_mut().and_then(|long| long.editable_mark());
    if split_at.is_none() || highest_mark_of(suffix) > split_at {
        return text.edit_bytes(|bytes| suffix.write_to(bytes));
    }
    edit_parts(text, |Parts { mark, items }, length| {
        let suffix = suffix.text();
        *length += suffix.len();
        let mut pieces = suffix.split(|byte| byte == mark).map(Value::from);
        if let (Some(last), Some(piece)) = (items.back_mut(), pieces.next()) {
            super::append(piece, last);
        }
        items.extend(pieces);
    });
}
