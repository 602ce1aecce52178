//! The vendors' small functions of numbers: bits, hexadecimal, MIN, MAX and the inverse
//! trigonometric ones.

use std::sync::LazyLock;

use super::arithmetic::to_whole;
use crate::compare::compare;
use crate::conversion::Conversion;
use crate::machine::Machine;
use crate::memory::reserve;
use crate::number::Units;
use crate::value::{Text, Value, checked_length};

static HEXADECIMAL: LazyLock<Conversion> =
    LazyLock::new(|| Conversion::parse(b"MCD").expect("MCD is a conversion code"));

pub fn and(a: i64, b: i64) -> i64 {
    a & b
}

pub fn or(a: i64, b: i64) -> i64 {
    a | b
}

pub fn exclusive_or(a: i64, b: i64) -> i64 {
    a ^ b
}

/// The number with only bit `bit` set; 0 if there is no such bit.
fn only(bit: i64) -> i64 {
    if (0..64).contains(&bit) { 1 << bit } else { 0 }
}

/// BITNOT: inverts one bit, or all of them if `bit` is negative.
pub fn invert(number: i64, bit: i64) -> i64 {
    if bit < 0 { !number } else { number ^ only(bit) }
}

pub fn set_bit(number: i64, bit: i64) -> i64 {
    number | only(bit)
}

pub fn clear_bit(number: i64, bit: i64) -> i64 {
    number & !only(bit)
}

pub fn has_bit(number: i64, bit: i64) -> bool {
    number & only(bit) != 0
}

/// DTX. A negative number is in two's complement, of 32 bits if it fits.
pub fn to_hexadecimal(machine: &mut Machine, number: &Value, width: i64) -> Value {
    Value::build(|out| {
        let text = number.text();
        if text.iter().all(u8::is_ascii_digit) {
            HEXADECIMAL.output(&text, out);
        } else {
            let whole = to_whole(machine, number);
            let bits = i32::try_from(whole).map_or(whole as u64, |narrow| (narrow as u32).into());
            HEXADECIMAL.output(itoa::Buffer::new().format(bits).as_bytes(), out);
        }
        let zeros = checked_length(width.max(0) as usize).saturating_sub(out.len());
        reserve(out, zeros);
        out.resize(out.len() + zeros, b'0');
        out.rotate_right(zeros);
    })
}

/// XTD. Text that is not hexadecimal gives null.
pub fn from_hexadecimal(digits: Text<'_>) -> Value {
    Value::build(|out| HEXADECIMAL.input(digits.trim_ascii(), out))
}

pub fn lesser(machine: &mut Machine, a: &Value, b: &Value) -> Value {
    if compare(a, b, machine.precision).is_le() { a } else { b }.clone()
}

pub fn greater(machine: &mut Machine, a: &Value, b: &Value) -> Value {
    if compare(a, b, machine.precision).is_ge() { a } else { b }.clone()
}

pub fn arc_sine(machine: &mut Machine, sine: Units) -> Units {
    machine.precision.angle(sine, libm::asin)
}

pub fn arc_cosine(machine: &mut Machine, cosine: Units) -> Units {
    machine.precision.angle(cosine, libm::acos)
}

pub fn arc_tangent(machine: &mut Machine, tangent: Units) -> Units {
    machine.precision.angle(tangent, libm::atan)
}
