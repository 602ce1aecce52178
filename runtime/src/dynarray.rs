//! Finds, replaces, inserts and deletes the elements of a dynamic array (SMA:101 5.3).
//!
//! An array is bytes, not `str`: the marks 254, 253 and 252 are not valid UTF-8. Each operation
//! descends through text that is already split into parts, and finishes on flat bytes, where the
//! rules are stated. No result may depend on which form the text is in.

mod flat;
mod locate;
mod parts;

pub use locate::locate;

pub(crate) use crate::scan::nth_field;

use crate::value::{Long, Short, Value};

/// Separates attributes.
pub const ATTRIBUTE_MARK: u8 = 254;
/// Separates the values of an attribute.
pub const VALUE_MARK: u8 = 253;
/// Separates the subvalues of a value.
pub const SUBVALUE_MARK: u8 = 252;

/// Attribute `number` of an item, counting from 1; null if there is none.
#[inline]
pub fn attribute(item: &[u8], number: usize) -> &[u8] {
    field(item, ATTRIBUTE_MARK, number)
}

/// Field `number` of plain bytes, counting from 1; null if there is none.
#[inline]
pub fn field(text: &[u8], mark: u8, number: usize) -> &[u8] {
    if number == 0 { &[] } else { nth_field(text, mark, number).map_or(&[], |range| &text[range]) }
}

/// The indexes still to be followed: the first counts elements separated by `mark`.
#[derive(Clone, Copy)]
struct Path<'a> {
    mark: u8,
    indexes: &'a [i64],
}

impl<'a> Path<'a> {
    /// Trailing zeros are dropped, and a zero above another index is 1.
    #[inline]
    fn new(indexes: &'a mut [i64; 3]) -> Path<'a> {
        let depth = indexes.iter().rposition(|&index| index != 0).map_or(0, |last| last + 1);
        *indexes = indexes.map(|index| if index == 0 { 1 } else { index });
        Path { mark: ATTRIBUTE_MARK, indexes: &indexes[..depth] }
    }

    #[inline]
    fn step(self) -> Option<(i64, Path<'a>)> {
        let (&index, indexes) = self.indexes.split_first()?;
        Some((index, Path { mark: self.mark - 1, indexes }))
    }

    fn levels(self) -> impl Iterator<Item = (u8, i64)> {
        self.indexes.iter().zip(0..).map(move |(&index, level)| (self.mark - level, index))
    }
}

enum Edit {
    Replace(Value),
    Insert(Value),
    Delete,
}

/// An element, in whichever form it was found.
enum Element<'a> {
    Whole(&'a Value),
    /// Somewhere within flat text.
    Within(&'a Value, Path<'a>),
    Missing,
}

#[inline(always)]
fn find<'a>(mut array: &'a Value, mut path: Path<'a>) -> Element<'a> {
    while let Some((index, below)) = path.step() {
        let Some(parts) = array.long().and_then(Long::parts) else {
            return Element::Within(array, path);
        };
        let item = if parts.mark == path.mark {
            parts.items.get((index as usize).wrapping_sub(1))
        } else {
            (index == 1).then_some(array)
        };
        let Some(item) = item else { return Element::Missing };
        (array, path) = (item, below);
    }
    Element::Whole(array)
}

#[inline]
fn charge(array: &Value, bytes: usize) {
    if let Some(long) = array.long() {
        long.charge(bytes);
    }
}

/// The highest of the three marks in `bytes`.
pub(crate) fn highest_mark(bytes: &[u8]) -> Option<u8> {
    // Adding one wraps byte 255, which is no mark here, out of the way.
    let highest = bytes.iter().fold(0, |highest: u8, byte| highest.max(byte.wrapping_add(1)));
    (highest > SUBVALUE_MARK).then(|| highest - 1)
}

/// `array<attribute,value,subvalue>`; null if there is no such element.
#[inline(always)]
pub fn extract(array: &Value, attribute: i64, value: i64, subvalue: i64) -> Value {
    match ready_element(array, attribute, value).filter(|_| subvalue == 0) {
        Some(element) => element.clone(),
        None => extract_by_path(array, attribute, value, subvalue),
    }
}

/// An attribute or value that is an item of text already split.
#[inline(always)]
fn ready_element(array: &Value, attribute: i64, value: i64) -> Option<&Value> {
    let mut parts = array.long()?.ready_parts()?;
    if parts.mark == ATTRIBUTE_MARK {
        let found = parts.items.get((attribute as usize).wrapping_sub(1))?;
        if value == 0 {
            return Some(found);
        }
        parts = found.long()?.ready_parts()?;
    } else if attribute != 1 {
        return None;
    }
    parts.items.get((value as usize).wrapping_sub(1)).filter(|_| parts.mark == VALUE_MARK)
}

#[inline(never)]
fn extract_by_path(array: &Value, attribute: i64, value: i64, subvalue: i64) -> Value {
    let indexes = &mut [attribute, value, subvalue];
    let path = Path::new(indexes);
    if path.indexes.is_empty() {
        return Value::NULL;
    }
    match find(array, path) {
        Element::Whole(element) => element.clone(),
        Element::Within(text, path) => extract_flat(text, path),
        Element::Missing => Value::NULL,
    }
}

#[inline(always)]
fn extract_flat(array: &Value, path: Path<'_>) -> Value {
    let text = array.text();
    let (range, scanned) = flat::find(&text, path);
    charge(array, scanned);
    Value::part_of(&text, range)
}

/// Overwrites an element, adding marks to reach it. A negative index appends.
#[inline]
pub fn replace(attribute: i64, value: i64, subvalue: i64, element: Value, array: &mut Value) {
    if subvalue != 0 || parts::replace_ready(array, attribute, value, &element).is_none() {
        replace_by_path([attribute, value, subvalue], element, array);
    }
}

#[inline(never)]
fn replace_by_path(indexes: [i64; 3], element: Value, array: &mut Value) {
    match indexes {
        [..0, 0, 0] if array.long().is_some_and(|long| long.ready_parts().is_none()) => {
            array.edit_bytes(|text| flat::append_attribute(text, &element));
        }
        [0, 0, 0] => insert(1, 0, 0, element, array),
        mut indexes => parts::edit(array, Path::new(&mut indexes), Edit::Replace(element)),
    }
}

/// Puts an element ahead of the one named. Attribute 0 is the front; a negative index appends.
pub fn insert(attribute: i64, value: i64, subvalue: i64, element: Value, array: &mut Value) {
    let attribute = if attribute == 0 { 1 } else { attribute };
    parts::edit(array, Path::new(&mut [attribute, value, subvalue]), Edit::Insert(element));
}

/// Removes an element and one mark beside it, if there is such an element.
pub fn delete(attribute: i64, value: i64, subvalue: i64, array: &mut Value) {
    let mut indexes = [attribute, value, subvalue];
    if indexes != [0; 3] && indexes.iter().all(|&index| index >= 0) {
        parts::edit(array, Path::new(&mut indexes), Edit::Delete);
    }
}

/// `text = text : suffix`, in place.
#[inline(always)]
pub fn append(suffix: Value, text: &mut Value) {
    match text.short().zip(suffix.short()).and_then(|(a, b)| Short::join(a, b)) {
        Some(joined) => *text = joined.into(),
        None => parts::append(text, &suffix),
    }
}

/// How many elements `mark` separates in `array`, if that is known without a scan.
pub(crate) fn known_count(array: &Value, mark: u8) -> Option<usize> {
    let long = array.long().filter(|_| (SUBVALUE_MARK..=ATTRIBUTE_MARK).contains(&mark))?;
    long.charge(long.len());
    let parts = long.parts().filter(|parts| parts.mark <= mark)?;
    Some(if parts.mark == mark { parts.items.len() } else { 1 })
}
