//! SADD, SSUB, SMUL, SDIV and SCMP: exact arithmetic on numerals of any length, whatever the
//! PRECISION.

use num_bigint::{BigInt, Sign};

use crate::fault::{Fault, Warning, fail};
use crate::machine::Machine;
use crate::strings::is_numeric;
use crate::value::Value;

/// More places than this would take SDIV minutes.
const MAX_PLACES: i64 = 100_000;

/// `digits` / 10^`places`.
#[derive(Default)]
struct Exact {
    digits: BigInt,
    places: usize,
}

impl Exact {
    fn of(machine: &mut Machine, value: &Value) -> Exact {
        if !is_numeric(value) {
            machine.warn(Warning::NotNumeric(value));
            return Exact::default();
        }
        let text = value.text();
        let sign = if text.starts_with(b"-") { Sign::Minus } else { Sign::Plus };
        let digits = text.iter().filter(|byte| byte.is_ascii_digit()).map(|digit| digit - b'0');
        Exact {
            digits: BigInt::from_radix_be(sign, &digits.collect::<Vec<_>>(), 10)
                .unwrap_or_default(),
            places: memchr::memchr(b'.', &text).map_or(0, |point| text.len() - point - 1),
        }
    }

    fn shifted(self, places: usize) -> BigInt {
        if places == 0 { self.digits } else { self.digits * BigInt::from(10).pow(places as u32) }
    }

    fn spelled(self) -> Value {
        let digits = self.digits.magnitude().to_string();
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(self.places));
        Value::build(|out| {
            out.extend((self.digits.sign() == Sign::Minus).then_some(b'-'));
            out.extend_from_slice(if whole.is_empty() { b"0" } else { whole.as_bytes() });
            let significant = fraction.trim_end_matches('0');
            if !significant.is_empty() {
                out.push(b'.');
                out.resize(out.len() + self.places - fraction.len(), b'0');
                out.extend_from_slice(significant.as_bytes());
            }
        })
    }
}

/// The digits of both numbers at the same number of places, and that number.
fn aligned(machine: &mut Machine, a: &Value, b: &Value) -> (BigInt, BigInt, usize) {
    let (a, b) = (Exact::of(machine, a), Exact::of(machine, b));
    let places = a.places.max(b.places);
    let (a_short, b_short) = (places - a.places, places - b.places);
    (a.shifted(a_short), b.shifted(b_short), places)
}

pub fn add(machine: &mut Machine, a: &Value, b: &Value) -> Value {
    let (a, b, places) = aligned(machine, a, b);
    Exact { digits: a + b, places }.spelled()
}

pub fn subtract(machine: &mut Machine, a: &Value, b: &Value) -> Value {
    let (a, b, places) = aligned(machine, a, b);
    Exact { digits: a - b, places }.spelled()
}

pub fn multiply(machine: &mut Machine, a: &Value, b: &Value) -> Value {
    let (a, b) = (Exact::of(machine, a), Exact::of(machine, b));
    Exact { digits: a.digits * b.digits, places: a.places + b.places }.spelled()
}

/// The quotient, cut to `places`.
pub fn divide(machine: &mut Machine, a: &Value, b: &Value, places: i64) -> Value {
    let (digits, divisor, _) = aligned(machine, a, b);
    if divisor.sign() == Sign::NoSign {
        machine.warn(Warning::DivisionByZero);
        return Value::from(0);
    } else if places > MAX_PLACES {
        fail(Fault::TooManyPlaces(MAX_PLACES));
    }
    let places = places.max(0) as usize;
    Exact { digits: Exact { digits, places }.shifted(places) / divisor, places }.spelled()
}

pub fn compare(machine: &mut Machine, a: &Value, b: &Value) -> i64 {
    let (a, b, _) = aligned(machine, a, b);
    a.cmp(&b) as i64
}
