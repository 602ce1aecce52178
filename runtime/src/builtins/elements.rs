//! The functions that go through all the elements of a dynamic array: RAISE, LOWER, SUM, MAXIMUM,
//! SORT, REMOVE and FIND.

use super::arithmetic;
use super::editing::mapped;
use crate::dynarray::{ATTRIBUTE_MARK, SUBVALUE_MARK, VALUE_MARK};
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::number::{NumberError, Units};
use crate::value::{Text, Value};

/// The text mark, which only RAISE, LOWER and REMOVE count as a mark.
const TEXT_MARK: u8 = 251;

#[inline]
pub(super) fn is_mark(byte: &u8) -> bool {
    *byte >= SUBVALUE_MARK
}

/// Each element, and the mark that ends it.
pub(super) fn elements(array: &[u8]) -> impl Iterator<Item = (&[u8], Option<u8>)> {
    let mut rest = Some(array);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = text.iter().position(is_mark);
        rest = end.map(|end| &text[end + 1..]);
        Some((&text[..end.unwrap_or(text.len())], end.map(|end| text[end])))
    })
}

pub fn raise(array: Text<'_>) -> Value {
    mapped(&array, |byte| if byte >= TEXT_MARK { byte.saturating_add(1) } else { byte })
}

pub fn lower(array: Text<'_>) -> Value {
    mapped(&array, |byte| if byte > TEXT_MARK { byte - 1 } else { byte })
}

/// The number that an element spells. Null and other text have none.
fn number_in(machine: &Machine, element: &[u8]) -> Option<Units> {
    match machine.precision.parse(element) {
        Err(NumberError::Overflow) => fail(Fault::Overflow),
        number => number.ok().filter(|_| !element.is_empty()),
    }
}

/// Adds up each run of elements that marks up to `highest` part.
fn sum_up_to(machine: &mut Machine, array: &[u8], highest: u8) -> Value {
    Value::build(|out| {
        let mut total = 0;
        for (element, mark) in elements(array) {
            let number = number_in(machine, element).unwrap_or(0);
            total = arithmetic::add(machine, total, number);
            if mark.is_none_or(|mark| mark > highest) {
                machine.precision.value_of(std::mem::take(&mut total)).write_to(out);
                out.extend(mark);
            }
        }
    })
}

/// SUM: adds up the lowest level that the array has.
pub fn sum(machine: &mut Machine, array: Text<'_>) -> Value {
    let is_used = |&mark: &u8| memchr::memchr(mark, &array).is_some();
    let lowest = [SUBVALUE_MARK, VALUE_MARK].into_iter().find(is_used).unwrap_or(ATTRIBUTE_MARK);
    sum_up_to(machine, &array, lowest)
}

pub fn summation(machine: &mut Machine, array: Text<'_>) -> Value {
    sum_up_to(machine, &array, u8::MAX)
}

pub fn maximum(machine: &mut Machine, array: Text<'_>) -> Value {
    let numbers = array.split(is_mark).filter_map(|element| number_in(machine, element));
    numbers.max().map_or(Value::NULL, |number| machine.precision.value_of(number))
}

pub fn minimum(machine: &mut Machine, array: Text<'_>) -> Value {
    let numbers = array.split(is_mark).filter_map(|element| number_in(machine, element));
    numbers.min().map_or(Value::NULL, |number| machine.precision.value_of(number))
}

/// SORT: puts the highest level that the array has in order of bytes.
pub fn sort(array: Text<'_>) -> Value {
    let is_used = |&mark: &u8| memchr::memchr(mark, &array).is_some();
    let mark = [ATTRIBUTE_MARK, VALUE_MARK].into_iter().find(is_used).unwrap_or(SUBVALUE_MARK);
    let mut parts: Vec<&[u8]> = array.split(|&byte| byte == mark).collect();
    parts.sort_unstable();
    Value::from(&parts.join(&mark)[..])
}

/// REMOVE: the element after the first `passed` bytes. [`found_at`] then gives the bytes passed
/// with its mark, the number of that mark, and the bytes passed again but negative at the end. The
/// sign of `passed` does not count.
pub fn remove(machine: &mut Machine, array: Text<'_>, passed: i64) -> Value {
    let start = (passed.unsigned_abs() as usize).min(array.len());
    let rest = &array[start..];
    let length = rest.iter().position(|&byte| byte >= TEXT_MARK).unwrap_or(rest.len());
    let code = rest.get(length).map_or(0, |&mark| 256 - i64::from(mark));
    let passed = (start + length + 1) as i64;
    machine.run.library.found_at = [passed, code, if code == 0 { -passed } else { passed }];
    Value::from(&rest[..length])
}

/// A dynamic array of REMOVE's pointers, without those that have reached their ends.
pub fn unfinished_pointers(pointers: Text<'_>) -> Value {
    Value::build(|out| {
        for (pointer, mark) in elements(&pointers) {
            out.extend(pointer.iter().filter(|_| !pointer.starts_with(b"-")).chain(&mark));
        }
    })
}

/// One of the three numbers, counting from 0, that the latest REMOVE, FIND or FINDSTR left.
pub fn found_at(machine: &mut Machine, which: i64) -> i64 {
    machine.run.library.found_at[which as usize]
}

/// FIND: the `nth` element that is `wanted`.
pub fn find(machine: &mut Machine, wanted: Text<'_>, array: Text<'_>, nth: i64) -> bool {
    find_element(machine, &array, nth, |element| element == &*wanted)
}

/// FINDSTR: the `nth` element that holds `wanted`.
pub fn find_text(machine: &mut Machine, wanted: Text<'_>, array: Text<'_>, nth: i64) -> bool {
    let finder = memchr::memmem::Finder::new(&*wanted);
    find_element(machine, &array, nth, |element| finder.find(element).is_some())
}

fn find_element(m: &mut Machine, array: &[u8], nth: i64, is_it: impl Fn(&[u8]) -> bool) -> bool {
    let (mut position, mut left) = ([1; 3], nth.max(1));
    for (element, mark) in elements(array).filter(|_| !array.is_empty()) {
        left -= i64::from(is_it(element));
        if left == 0 {
            m.run.library.found_at = position;
            return true;
        }
        let level = usize::from(ATTRIBUTE_MARK.saturating_sub(mark.unwrap_or(ATTRIBUTE_MARK)));
        position[level] += 1;
        position[level + 1..].fill(1);
    }
    false
}
