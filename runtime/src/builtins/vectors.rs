//! The functions that act on every element of one dynamic array, or on the matching elements of
//! several: LENS, OCONVS, ADDS, EQS, IFS and their kin.

use std::cmp::Ordering;

use super::arithmetic::{self, to_number, to_truth, to_value, to_whole};
use super::conversions::{self, ConversionMemo, FormatMemo};
use super::editing::{self, push};
use super::elements::{elements, is_mark};
use super::groups;
use crate::compare::compare;
use crate::machine::Machine;
use crate::number::Units;
use crate::strings;
use crate::value::{Text, Value};

/// Ranks above every mark.
const END: u16 = 256;

fn each(array: &[u8], mut apply: impl FnMut(&Value) -> Value) -> Value {
    Value::build(|out| {
        for (element, mark) in elements(array) {
            push(out, &apply(&Value::from(element)).text());
            out.extend(mark);
        }
    })
}

macro_rules! each_element {
    ($($name:ident($($parameter:ident: $type:ty),*) |$element:ident| $result:expr;)*) => {$(
        pub fn $name(array: Text<'_>, $($parameter: $type),*) -> Value {
            each(&array, |$element| $result)
        }
    )*};
}

each_element! {
    lengths() |it| strings::length(it).into();
    are_numeric() |it| i64::from(strings::is_numeric(it)).into();
    codes() |it| strings::code(it.text()).into();
    counts(part: &Value) |it| strings::count(it, part.text()).into();
    indexes(part: &Value, nth: i64) |it| strings::index(it.text(), part.text(), nth).into();
    repeats(count: i64) |it| strings::repeat(it.text(), count);
    substrings(start: i64, length: i64) |it| strings::substring(it.text(), start, length);
    trims(byte: &Value, option: &Value) |it| editing::trim(it.text(), byte.text(), option.text());
}

macro_rules! each_element_with_machine {
    ($($name:ident($m:ident $(, $parameter:ident: $type:ty)*) |$element:ident| $result:expr;)*) => {$(
        pub fn $name($m: &mut Machine, array: Text<'_>, $($parameter: $type),*) -> Value {
            each(&array, |$element| $result)
        }
    )*};
}

each_element_with_machine! {
    characters(m) |it| strings::character(to_whole(m, it));
    spaces(m) |it| strings::space(to_whole(m, it));
    nots(m) |it| i64::from(!to_truth(m, it)).into();
    negations(m) |it| calculate(m, &Value::NULL, it, arithmetic::subtract);
    absolutes(m) |it| calculate(m, it, &Value::NULL, |m, it, _| arithmetic::absolute(m, it));
    fields(m, mark: &Value, number: i64, count: i64) |it|
        groups::fields(m, it.text(), mark.text(), number, count);
    convert_in(m, code: &Value, memo: &mut ConversionMemo) |it|
        conversions::convert_in(m, memo, it, code);
    convert_out(m, code: &Value, memo: &mut ConversionMemo) |it|
        conversions::convert_out(m, memo, it, code);
    formats(m, mask: &Value, memo: &mut FormatMemo) |it|
        conversions::format(m, memo, it.text(), mask);
}

/// Walks one of several arrays that are read in step.
struct Walk<'a> {
    /// What follows the current element, starting with its mark.
    rest: &'a [u8],
    current: Value,
    /// Whether the last element stands in for missing ones, as REUSE asks.
    is_reused: bool,
}

impl<'a> Walk<'a> {
    fn start(array: &'a [u8], is_reused: bool) -> Self {
        let (element, rest) = array.split_at(array.iter().position(is_mark).unwrap_or(array.len()));
        Walk { rest, current: Value::from(element), is_reused }
    }

    fn next_mark(&self) -> u16 {
        self.rest.first().map_or(END, |&mark| mark.into())
    }

    /// An array whose next mark is a higher one has run out at this level, and waits.
    fn pass(&mut self, mark: u16) {
        if self.next_mark() == mark {
            *self = Walk::start(&self.rest[1..], self.is_reused);
        } else if !self.is_reused {
            self.current = Value::NULL;
        }
    }
}

/// Bit n of `reused` is set if array n was given through REUSE.
fn in_step<const N: usize>(
    reused: i64,
    arrays: [&[u8]; N],
    mut apply: impl FnMut([&Value; N]) -> Value,
) -> Value {
    let mut walks: [Walk<'_>; N] =
        std::array::from_fn(|at| Walk::start(arrays[at], reused >> at & 1 == 1));
    Value::build(|out| {
        loop {
            push(out, &apply(walks.each_ref().map(|walk| &walk.current)).text());
            let mark = walks.iter().map(Walk::next_mark).fold(END, u16::min);
            let Ok(byte) = u8::try_from(mark) else { return };
            out.push(byte);
            walks.iter_mut().for_each(|walk| walk.pass(mark));
        }
    })
}

type Operator = fn(&mut Machine, Units, Units) -> Units;

fn calculate(machine: &mut Machine, a: &Value, b: &Value, operator: Operator) -> Value {
    let (a, b) = (to_number(machine, a), to_number(machine, b));
    let result = operator(machine, a, b);
    to_value(machine, result)
}

/// A missing divisor leaves the dividend as it is.
fn divide(machine: &mut Machine, a: &Value, b: &Value, operator: Operator) -> Value {
    calculate(machine, a, b, if b.length() == 0 { arithmetic::add } else { operator })
}

fn relate(machine: &Machine, a: &Value, b: &Value, holds: fn(Ordering) -> bool) -> Value {
    i64::from(holds(compare(a, b, machine.precision))).into()
}

macro_rules! each_pair {
    ($($name:ident |$m:ident, $a:ident, $b:ident| $result:expr;)*) => {$(
        pub fn $name($m: &mut Machine, reused: i64, a: Text<'_>, b: Text<'_>) -> Value {
            in_step(reused, [&a, &b], |[$a, $b]| $result)
        }
    )*};
}

each_pair! {
    sums |m, a, b| calculate(m, a, b, arithmetic::add);
    differences |m, a, b| calculate(m, a, b, arithmetic::subtract);
    products |m, a, b| calculate(m, a, b, arithmetic::multiply);
    quotients |m, a, b| divide(m, a, b, arithmetic::divide);
    remainders |m, a, b| divide(m, a, b, arithmetic::remainder);
    equal |m, a, b| relate(m, a, b, Ordering::is_eq);
    not_equal |m, a, b| relate(m, a, b, Ordering::is_ne);
    less |m, a, b| relate(m, a, b, Ordering::is_lt);
    less_or_equal |m, a, b| relate(m, a, b, Ordering::is_le);
    greater |m, a, b| relate(m, a, b, Ordering::is_gt);
    greater_or_equal |m, a, b| relate(m, a, b, Ordering::is_ge);
    both |m, a, b| i64::from(to_truth(m, a) & to_truth(m, b)).into();
    either |m, a, b| i64::from(to_truth(m, a) | to_truth(m, b)).into();
}

/// CATS.
pub fn joined(reused: i64, a: Text<'_>, b: Text<'_>) -> Value {
    in_step(reused, [&a, &b], |[a, b]| strings::concatenate(&[a.clone(), b.clone()]))
}

/// SPLICE.
pub fn spliced(reused: i64, a: Text<'_>, between: &Value, b: Text<'_>) -> Value {
    in_step(reused & 1 | reused >> 1 & 2, [&a, &b], |[a, b]| {
        strings::concatenate(&[a.clone(), between.clone(), b.clone()])
    })
}

/// IFS.
pub fn chosen(m: &mut Machine, reused: i64, tests: Text<'_>, a: Text<'_>, b: Text<'_>) -> Value {
    in_step(reused, [&tests, &a, &b], |[test, a, b]| if to_truth(m, test) { a } else { b }.clone())
}

/// REUSE. The compiler looks for this call among operands; anywhere else it changes nothing.
pub fn reuse(array: Value) -> Value {
    array
}
