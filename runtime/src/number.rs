//! Exact decimal arithmetic.
//!
//! A number is a count of units of 10^-PRECISION, and every result is cut toward zero to a whole
//! count. Its whole part must fit a signed 64-bit integer. That one rule lets compiled code keep a
//! whole number in a single register, and still agree with these functions on what overflows.

mod numeral;
mod powers;
mod trigonometry;

use num_bigint::BigInt;
pub(crate) use numeral::{Numeral, spell};
use serde::{Deserialize, Serialize};

use crate::value::{Value, View};

/// A number, as a count of the smallest fraction that a [`Precision`] keeps.
pub type Units = i128;

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberError {
    /// The whole part does not fit 64 bits.
    Overflow,
    /// The divisor is zero.
    DivisionByZero,
    /// The text is not a number.
    NotNumeric,
}

/// A number, or why there is none.
pub type Outcome = Result<Units, NumberError>;

/// How many decimal places a program keeps (SMA:101 4.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[repr(transparent)]
pub struct Precision(u8);

const POWERS_OF_TEN: [i64; 15] = {
    let (mut powers, mut at) = ([1; 15], 1);
    while at < powers.len() {
        powers[at] = powers[at - 1] * 10;
        at += 1;
    }
    powers
};

impl Default for Precision {
    fn default() -> Self {
        Precision(4)
    }
}

impl Precision {
    /// The most places a program may ask for.
    pub const MAX_PLACES: u8 = POWERS_OF_TEN.len() as u8 - 1;
    /// The most places that SMA:101 4.4 allows.
    pub const STANDARD_PLACES: u8 = 6;

    /// The precision of `places` places, unless that is too many.
    pub fn new(places: u8) -> Option<Precision> {
        (places <= Self::MAX_PLACES).then_some(Precision(places))
    }

    /// The number of decimal places.
    pub fn places(self) -> u8 {
        self.0
    }

    /// The number of units in 1.
    #[inline]
    pub fn one(self) -> i64 {
        POWERS_OF_TEN[usize::from(self.0)]
    }

    /// A whole number in units.
    #[inline]
    pub fn of_whole(self, whole: i64) -> Units {
        Units::from(whole) * Units::from(self.one())
    }

    /// Drops the fraction.
    #[inline]
    pub fn truncate(self, number: Units) -> i64 {
        match i64::try_from(number) {
            Ok(narrow) => narrow / self.one(),
            Err(_) => (number / Units::from(self.one())) as i64,
        }
    }

    /// The same number as a whole one, if it has no fraction.
    pub fn as_whole(self, number: Units) -> Option<i64> {
        Some(self.truncate(number)).filter(|&whole| self.of_whole(whole) == number)
    }

    #[inline]
    fn checked(self, number: Units) -> Outcome {
        if i64::try_from(number).is_ok() {
            return Ok(number);
        }
        let one = Units::from(self.one());
        let fits = self.of_whole(i64::MIN) - one < number && number < self.of_whole(i64::MAX) + one;
        if fits { Ok(number) } else { Err(NumberError::Overflow) }
    }

    /// `a + b`.
    pub fn add(self, a: Units, b: Units) -> Outcome {
        self.checked(a + b)
    }

    /// `a - b`.
    pub fn subtract(self, a: Units, b: Units) -> Outcome {
        self.checked(a - b)
    }

    /// `a * b`.
    pub fn multiply(self, a: Units, b: Units) -> Outcome {
        self.checked(scale(a, b, self.one().into())?)
    }

    /// `a / b`.
    pub fn divide(self, a: Units, b: Units) -> Outcome {
        if b == 0 {
            return Err(NumberError::DivisionByZero);
        }
        self.checked(scale(a, self.one().into(), b)?)
    }

    /// What is left of `a` after taking out whole `b`s; it has the sign of `a`.
    pub fn remainder(self, a: Units, b: Units) -> Outcome {
        a.checked_rem(b).ok_or(NumberError::DivisionByZero)
    }

    /// The square root, or 0 for a negative number.
    pub fn square_root(self, number: Units) -> Outcome {
        match number.max(0).checked_mul(self.one().into()) {
            Some(square) => Ok(square.isqrt()),
            None => narrowed((BigInt::from(number) * self.one()).sqrt()),
        }
    }

    /// Reads text as a number, dropping surplus places. Null is 0.
    #[inline]
    pub fn parse(self, text: &[u8]) -> Outcome {
        match numeral::plain_whole(text) {
            Some(whole) => Ok(self.of_whole(whole)),
            None => {
                let numeral = Numeral::parse(text).ok_or(NumberError::NotNumeric)?;
                self.checked(numeral.units(self).ok_or(NumberError::Overflow)?)
            }
        }
    }

    /// The number that a value holds or spells.
    #[inline(always)]
    pub fn number_of(self, value: &Value) -> Outcome {
        self.quick_number_of(value).map_or_else(|| self.parse_value(value), Ok)
    }

    #[inline(never)]
    fn parse_value(self, value: &Value) -> Outcome {
        self.parse(&value.text())
    }

    /// The same, for a number, or for short text that has a digit and is a numeral.
    #[inline(always)]
    pub(crate) fn quick_number_of(self, value: &Value) -> Option<Units> {
        let (units, places) = match value.view() {
            View::Number { units, places } => (units, places),
            _ => value.short()?.number()?,
        };
        let power = |exponent: u8| POWERS_OF_TEN[usize::from(exponent)];
        Some(match self.0.checked_sub(places) {
            Some(missing) => Units::from(units) * Units::from(power(missing)),
            None => (units / power(places - self.0)).into(),
        })
    }

    /// A value that holds `number`. One too wide for a word is kept as its spelling.
    #[inline]
    pub fn value_of(self, number: Units) -> Value {
        i64::try_from(number).map_or_else(
            |_| numeral::spell_wide(number, self.0),
            |units| Value::scaled(units, self.0),
        )
    }

    fn as_float(self, number: Units) -> f64 {
        number as f64 / self.one() as f64
    }
}

/// `a * b / divisor`. At a high precision the product may not fit 128 bits though the result does.
#[inline]
fn scale(a: Units, b: Units, divisor: Units) -> Outcome {
    // Dividing 128 bits takes a call.
    if let (Ok(a), Ok(b), Ok(divisor)) =
        (i64::try_from(a), i64::try_from(b), i64::try_from(divisor))
        && let Some(result) = a.checked_mul(b).and_then(|product| product.checked_div(divisor))
    {
        return Ok(result.into());
    }
    match a.checked_mul(b).and_then(|product| product.checked_div(divisor)) {
        Some(result) => Ok(result),
        None => narrowed(BigInt::from(a) * b / divisor),
    }
}

#[cold]
fn narrowed(wide: BigInt) -> Outcome {
    Units::try_from(wide).map_err(|_| NumberError::Overflow)
}

/// The whole number that a value holds or spells in plain digits.
#[inline(always)]
pub(crate) fn plain_whole_of(value: &Value) -> Option<i64> {
    value.whole().or_else(|| match value.short()?.number()? {
        (whole, 0) => Some(whole),
        _ => None,
    })
}
