//! The operands of a formula, and how their values and subvalues pair up (SMA:301 4.2, 4.5).
//!
//! An operation works on value 1 of each operand, then on value 2, and so on, and likewise on the
//! subvalues within. An operand that runs out gives null, unless it is one that repeats.

use std::borrow::Cow;

use sma_runtime::dynarray::{SUBVALUE_MARK, VALUE_MARK, field};

use super::code::MAX_STEPS;
use super::{Position, Problem, Result, Row};

/// The longest result of a code. Without a limit, a few steps that each double it fill the memory.
pub(super) const MAX_RESULT: usize = 1 << 26;

#[inline]
pub(super) fn check_length(row: &Row<'_>, length: usize) -> Result<()> {
    if length > MAX_RESULT { Err(Problem::TooLarge(row.id.to_vec()).into()) } else { Ok(()) }
}

/// Counts the results that wait on a stack as one. Call it after adding each.
#[inline]
pub(super) fn check_waiting(row: &Row<'_>, stack: &[Series<'_>]) -> Result<()> {
    let held =
        |series: &Series<'_>| if let Cow::Owned(text) = &series.text { text.len() } else { 0 };
    // Short ones cannot add up to the limit by themselves.
    if stack.last().map_or(0, held) <= MAX_RESULT / MAX_STEPS {
        return Ok(());
    }
    check_length(row, stack.iter().map(held).sum())
}

/// How far an operand repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Repeat {
    /// Each element is used once.
    No,
    /// It is one value, which goes with every value of the others.
    Value,
    /// It is one element, which goes with every element of the others.
    Element,
}

/// The values and subvalues of one operand.
#[derive(Clone, Debug)]
pub(super) struct Series<'a> {
    pub text: Cow<'a, [u8]>,
    pub repeat: Repeat,
}

/// Keeps part of `text`, without a copy if it is borrowed.
fn narrowed<'a>(text: Cow<'a, [u8]>, part: impl Fn(&[u8]) -> &[u8]) -> Cow<'a, [u8]> {
    match text {
        Cow::Borrowed(text) => part(text).into(),
        Cow::Owned(text) => part(&text).to_vec().into(),
    }
}

impl<'a> Series<'a> {
    /// As much of `attribute` as is to repeat.
    pub fn new(attribute: impl Into<Cow<'a, [u8]>>, repeat: Repeat) -> Series<'a> {
        let text = match repeat {
            Repeat::No => attribute.into(),
            Repeat::Value => narrowed(attribute.into(), |text| field(text, VALUE_MARK, 1)),
            Repeat::Element => narrowed(attribute.into(), |text| pick(text, Position::FIRST)),
        };
        Series { text, repeat }
    }

    pub fn number(number: impl itoa::Integer) -> Series<'a> {
        let text = itoa::Buffer::new().format(number).as_bytes().to_vec();
        Series { text: text.into(), repeat: Repeat::Element }
    }

    /// Only the element that goes with `position`.
    pub fn at(self, position: Position) -> Series<'a> {
        let position = match self.repeat {
            Repeat::No => position,
            Repeat::Value => Position { value: 1, ..position },
            Repeat::Element => Position::FIRST,
        };
        Series { text: narrowed(self.text, |text| pick(text, position)), repeat: Repeat::Element }
    }

    pub fn is_single(&self) -> bool {
        !self.text.iter().any(|&byte| byte == VALUE_MARK || byte == SUBVALUE_MARK)
    }
}

fn pick(attribute: &[u8], position: Position) -> &[u8] {
    field(field(attribute, VALUE_MARK, position.value), SUBVALUE_MARK, position.subvalue)
}

/// Hands `each` the first field of every text, then the second, and so on, and puts `mark` between
/// its results. Only the first `leading` texts keep it going.
fn in_step<'a, const N: usize>(
    texts: [(&'a [u8], bool); N],
    (mark, leading): (u8, usize),
    out: &mut Vec<u8>,
    mut each: impl FnMut([&'a [u8]; N], &mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    let mut rests = texts.map(|(text, _)| text);
    loop {
        let mut more = false;
        let fields = std::array::from_fn(|index| match (texts[index], rests[index]) {
            ((text, true), _) => text,
            (_, rest) => {
                let end = memchr::memchr(mark, rest);
                more |= end.is_some() && index < leading;
                rests[index] = end.map_or(&[], |end| &rest[end + 1..]);
                &rest[..end.unwrap_or(rest.len())]
            }
        });
        each(fields, out)?;
        if !more {
            return Ok(());
        }
        out.push(mark);
    }
}

/// Applies `operation` to each set of elements. The result is as long as the longest of the first
/// `leading` operands.
pub(super) fn combine<const N: usize>(
    row: &Row<'_>,
    operands: &[Series<'_>; N],
    leading: usize,
    mut operation: impl FnMut([&[u8]; N], &mut Vec<u8>) -> Result<()>,
) -> Result<Series<'static>> {
    let mut out = Vec::new();
    let mut checked = |elements: [&[u8]; N], out: &mut Vec<u8>| {
        operation(elements, out).and_then(|()| check_length(row, out.len()))
    };
    if operands.iter().all(Series::is_single) {
        checked(operands.each_ref().map(|operand| &*operand.text), &mut out)?;
    } else {
        let values = operands.each_ref().map(|it| (&*it.text, it.repeat >= Repeat::Value));
        in_step(values, (VALUE_MARK, leading), &mut out, |values, out| {
            let subvalues = std::array::from_fn(|index| {
                (values[index], operands[index].repeat == Repeat::Element)
            });
            in_step(subvalues, (SUBVALUE_MARK, leading), out, &mut checked)
        })?;
    }
    let repeat = operands.iter().map(|operand| operand.repeat).min().unwrap_or(Repeat::No);
    Ok(Series { text: out.into(), repeat })
}
