//! Numbers as text: reading a numeral of any length, and spelling a result.

use std::cmp::Ordering;

use super::{POWERS_OF_TEN, Precision, Units};
use crate::value::{Short, Value};

/// Text that counts as numeric: an optional sign, digits and at most one point, all optional.
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'a> {
    negative: bool,
    whole: &'a [u8],
    fraction: &'a [u8],
}

/// The common case: from 1 to 18 digits and nothing else.
#[inline]
pub(super) fn plain_whole(text: &[u8]) -> Option<i64> {
    if !(1..=18).contains(&text.len()) {
        return None;
    }
    text.iter().try_fold(0, |whole, &byte| {
        byte.is_ascii_digit().then(|| whole * 10 + i64::from(byte - b'0'))
    })
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
}

impl<'a> Numeral<'a> {
    #[inline]
    pub fn parse(text: &'a [u8]) -> Option<Self> {
        let (negative, unsigned) = match text {
            [sign @ (b'-' | b'+'), rest @ ..] => (*sign == b'-', rest),
            _ => (false, text),
        };
        let (whole, rest) = split_digits(unsigned);
        let (fraction, rest) = split_digits(rest.strip_prefix(b".").unwrap_or(rest));
        rest.is_empty().then_some(Numeral { negative, whole, fraction })
    }

    pub fn has_digits(self) -> bool {
        !(self.whole.is_empty() && self.fraction.is_empty())
    }

    pub(super) fn units(self, precision: Precision) -> Option<Units> {
        let Numeral { negative, whole, fraction } = self.significant(precision);
        if whole.len() > 19 {
            return None;
        }
        let read =
            |digits: &[u8]| digits.iter().fold(0, |n, digit| n * 10 + u64::from(digit - b'0'));
        let padding = POWERS_OF_TEN[usize::from(precision.places()) - fraction.len()] as u64;
        let size = Units::from(read(whole)) * Units::from(precision.one())
            + Units::from(read(fraction) * padding);
        Some(if negative { -size } else { size })
    }

    pub fn is_zero(self, precision: Precision) -> bool {
        !self.significant(precision).has_digits()
    }

    /// Compares by value, at any length.
    pub fn compare(self, other: Numeral<'_>, precision: Precision) -> Ordering {
        let (a, b) = (self.significant(precision), other.significant(precision));
        let by_size =
            (a.whole.len(), a.whole, a.fraction).cmp(&(b.whole.len(), b.whole, b.fraction));
        b.negative.cmp(&a.negative).then(if a.negative { by_size.reverse() } else { by_size })
    }

    /// Without surplus places, idle zeros or the sign of a zero.
    fn significant(self, precision: Precision) -> Self {
        let mut whole = self.whole;
        while let [b'0', rest @ ..] = whole {
            whole = rest;
        }
        let mut fraction = &self.fraction[..self.fraction.len().min(precision.places().into())];
        while let [rest @ .., b'0'] = fraction {
            fraction = rest;
        }
        let cut = Numeral { negative: false, whole, fraction };
        Numeral { negative: self.negative && cut.has_digits(), ..cut }
    }
}

/// A computed number as it prints: no padding, no trailing zeros, and a 0 before a bare point.
#[inline(never)]
pub(crate) fn spell(units: i64, places: u8) -> Value {
    let short = if places == 0 { Short::of_whole(units) } else { Short::of_scaled(units, places) };
    short.map_or_else(|| spell_wide(units.into(), places), Value::from)
}

#[cold]
pub(super) fn spell_wide(units: Units, places: u8) -> Value {
    let (size, one) = (units.unsigned_abs(), POWERS_OF_TEN[usize::from(places)] as u128);
    let sign = if units < 0 { "-" } else { "" };
    let padded = format!("{sign}{}.{:02$}", size / one, size % one, places.into());
    Value::from(padded.trim_end_matches('0').trim_end_matches('.').as_bytes())
}
