//! Reads, rounds and writes decimal numbers as digits, so that any length is exact.

use std::cmp::Ordering;

use super::scanner::{Scanner, saturating_value};
use crate::value::Short;

/// A number as it is spelled: an optional sign, then digits with at most one point.
#[derive(Clone, Copy)]
pub(super) struct Numeral<'a> {
    pub(super) has_minus: bool,
    /// The digits before the point, without leading zeros.
    pub(super) whole: &'a [u8],
    /// The digits after the point, trailing zeros included.
    pub(super) fraction: &'a [u8],
}

impl<'a> Numeral<'a> {
    /// Reads all of `text`, which must hold at least one digit.
    pub(super) fn parse(text: &'a [u8]) -> Option<Self> {
        let mut scanner = Scanner::new(text);
        let has_minus = scanner.byte_if(|byte| matches!(byte, b'-' | b'+')) == Some(b'-');
        let zeros = scanner.bytes_while(|byte| byte == b'0');
        let whole = scanner.digits();
        let fraction = if scanner.eat(".") { scanner.digits() } else { &[] };
        let has_digits = zeros.len() + whole.len() + fraction.len() > 0;
        (has_digits && scanner.is_done()).then_some(Self { has_minus, whole, fraction })
    }

    /// Drops the decimal places beyond `places`, without rounding.
    pub(super) fn cut(self, places: usize) -> Self {
        Self { fraction: &self.fraction[..places.min(self.fraction.len())], ..self }
    }

    /// The whole part, if it fits.
    pub(super) fn to_i32(self) -> Option<i32> {
        let magnitude = i32::try_from(saturating_value(self.whole)).ok()?;
        Some(if self.has_minus { -magnitude } else { magnitude })
    }

    /// Compares by value.
    pub(super) fn compare(self, other: Self) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.magnitude().cmp(&other.magnitude()),
            (true, true) => other.magnitude().cmp(&self.magnitude()),
            (true, false) => Ordering::Less,
            (false, true) => Ordering::Greater,
        }
    }

    fn is_negative(self) -> bool {
        self.has_minus && self.whole.iter().chain(self.fraction).any(|&digit| digit != b'0')
    }

    /// A key that sorts as the absolute value does.
    fn magnitude(self) -> (usize, &'a [u8], &'a [u8]) {
        let places = self.fraction.iter().rposition(|&digit| digit != b'0').map_or(0, |at| at + 1);
        (self.whole.len(), self.whole, &self.fraction[..places])
    }
}

/// Multiplies the digits in `out[start..]` by ten to the power `up - down`, in place.
///
/// The result is rounded to a whole number, halves upwards. It has no leading zeros, so zero
/// leaves no digits at all.
pub(super) fn rescale(out: &mut Vec<u8>, start: usize, up: usize, down: usize) {
    if up >= down {
        out.resize(out.len() + (up - down), b'0');
    } else if let Some(kept) = (out.len() - start).checked_sub(down - up) {
        let rounds_up = out[start + kept] >= b'5';
        out.truncate(start + kept);
        if rounds_up {
            add_one(out, start);
        }
    } else {
        out.truncate(start);
    }
    let zeros = out[start..].iter().take_while(|&&digit| digit == b'0').count();
    if zeros > 0 {
        out.drain(start..start + zeros);
    }
}

fn add_one(out: &mut Vec<u8>, start: usize) {
    for digit in out[start..].iter_mut().rev() {
        if *digit < b'9' {
            *digit += 1;
            return;
        }
        *digit = b'0';
    }
    out.insert(start, b'1');
}

/// Appends `value` with no padding.
pub(super) fn push_integer(value: impl itoa::Integer, out: &mut Vec<u8>) {
    out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// The last two digits of `value`, after the byte `before`.
#[inline(always)]
pub(super) fn with_two_digits(before: u8, value: u32) -> Short {
    let [tens, units] = two_digits(value);
    Short::of_array([before, tens, units])
}

/// The last two digits of `value`.
#[inline(always)]
pub(super) fn two_digits(value: u32) -> [u8; 2] {
    [b'0' + (value / 10 % 10) as u8, b'0' + (value % 10) as u8]
}
