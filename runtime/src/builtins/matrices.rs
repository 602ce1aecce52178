//! MATPARSE and MATBUILD, which move text into and out of a dimensioned array.

use super::arrays::read_all;
use super::editing::push;
use crate::entry::marshal::Elements;
use crate::machine::Machine;
use crate::scan::positions;
use crate::value::{Value, View};

/// The elements from `first` to `last`, counting from 1. A `last` below 1 means the end.
fn part_of(array: Elements<'_>, first: i64, last: i64) -> Elements<'_> {
    let end = if last < 1 { array.len() } else { array.len().min(last as usize) };
    array.get(first.max(1) as usize - 1..end).unwrap_or_default()
}

/// The length of the next piece of `text`, and how many bytes to drop after it.
#[inline(always)]
fn next_piece(text: &[u8], delimiters: &[u8], is_between: bool) -> (usize, usize) {
    let up_to = |end: Option<usize>| end.unwrap_or(text.len());
    match *delimiters {
        [] => (1, 0),
        [mark] => (up_to(positions(text, 0..text.len(), mark).next()), 1),
        _ if is_between => (up_to(text.iter().position(|&byte| byte != text[0])), 0),
        _ => (up_to(text.iter().position(|byte| delimiters.contains(byte))), 0),
    }
}

/// MATPARSE. With no delimiter each byte is a piece; with several, fields and the runs of a
/// delimiter between them take turns. What does not fit stays in the last element.
pub fn parse(
    machine: &mut Machine,
    array: Elements<'_>,
    text: Value,
    delimiters: Value,
    first: i64,
    last: i64,
) {
    let (array, text, delimiters) = (part_of(array, first, last), text.text(), delimiters.text());
    let mut rest = Some(&*text).filter(|text| !text.is_empty());
    let mut filled = 0;
    for (at, element) in array.iter().enumerate() {
        let Some(text) = rest else {
            element.set(Value::NULL);
            continue;
        };
        let (length, dropped) = next_piece(text, &delimiters, at % 2 == 1);
        rest = text.get(length + dropped..).filter(|rest| dropped > 0 || !rest.is_empty());
        element
            .set(Value::part_of(text, 0..if at + 1 == array.len() { text.len() } else { length }));
        filled += 1;
    }
    machine.run.library.elements_filled = if rest.is_some() { 0 } else { filled };
}

/// MATBUILD. The null elements at the end are left out.
pub fn build(m: &mut Machine, array: Elements<'_>, mark: Value, first: i64, last: i64) -> Value {
    Value::build(|out| {
        let mut end = 0;
        read_all(m, part_of(array, first, last), |element| {
            element.write_to(out);
            if element.length() > 0 {
                end = out.len();
            }
            push(out, &mark.text());
        });
        out.truncate(end);
    })
}

/// Takes out of the last element what [`parse`] left there for want of room. It belongs in element 0.
pub fn take_surplus(array: Elements<'_>, delimiters: Value, first: i64) -> Value {
    let array = part_of(array, first, 0);
    let Some(last) = array.last() else { return Value::NULL };
    let held = last.take();
    let text = held.text();
    let (length, dropped) = next_piece(&text, &delimiters.text(), array.len().is_multiple_of(2));
    last.set(Value::from(text.get(..length).unwrap_or_default()));
    Value::from(text.get(length + dropped..).unwrap_or_default())
}

/// As [`build`], with what element 0 holds after all the others. A number there is no surplus, as
/// COMMON starts out full of zeros.
pub fn build_with_surplus(
    m: &mut Machine,
    array: Elements<'_>,
    mark: Value,
    first: i64,
    surplus: Value,
) -> Value {
    if matches!(surplus.view(), View::Number { .. }) || surplus.length() == 0 {
        return build(m, array, mark, first, 0);
    }
    Value::build(|out| {
        read_all(m, part_of(array, first, 0), |element| {
            element.write_to(out);
            push(out, &mark.text());
        });
        push(out, &surplus.text());
    })
}
