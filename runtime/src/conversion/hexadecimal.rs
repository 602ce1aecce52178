//! The hexadecimal codes: MCD and MCX for numbers, MX and MY for bytes (SMA:301 4.8, 4.11, 4.12).
//! MB and MO are the vendors' like codes for binary and octal.

use std::sync::Arc;

use num_bigint::BigUint;

use super::scanner::Scanner;
use super::{BadCode, Code, Convert};

const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";

/// Appends the translation of the data, or appends nothing and gives `None` if it has none.
type Translate = fn(&[u8], &mut Vec<u8>) -> Option<()>;

/// A translation and its inverse.
#[derive(Debug)]
struct HexCode {
    outward: Translate,
    inward: Translate,
    growth: usize,
}

pub(super) fn parse_number_to_hex(mut options: Scanner<'_>) -> Result<Code, BadCode> {
    options.eat("X");
    let code = HexCode::of_numbers::<10, 16>();
    code.unless_followed(options, BadCode::Malformed { form: "MCD{X}", example: "MCDX" })
}

pub(super) fn parse_hex_to_number(mut options: Scanner<'_>) -> Result<Code, BadCode> {
    options.eat("D");
    let code = HexCode::of_numbers::<16, 10>();
    code.unless_followed(options, BadCode::Malformed { form: "MCX{D}", example: "MCXD" })
}

pub(super) fn parse_bytes_to_hex(mut options: Scanner<'_>) -> Result<Code, BadCode> {
    options.eat("0C");
    let code = HexCode::of_bytes::<16, 2>();
    code.unless_followed(options, BadCode::Malformed { form: "MX{0C}", example: "MX" })
}

pub(super) fn parse_binary(options: Scanner<'_>) -> Result<Code, BadCode> {
    parse_base::<2, 8>(options, BadCode::Malformed { form: "MB{0C}", example: "MB" })
}

pub(super) fn parse_octal(options: Scanner<'_>) -> Result<Code, BadCode> {
    parse_base::<8, 3>(options, BadCode::Malformed { form: "MO{0C}", example: "MO" })
}

/// A number in `BASE`; or with `0C`, each byte as `WIDTH` digits.
fn parse_base<const BASE: u64, const WIDTH: u32>(
    mut options: Scanner<'_>,
    malformed: BadCode,
) -> Result<Code, BadCode> {
    let code = match options.eat("0C") {
        true => HexCode::of_bytes::<BASE, WIDTH>(),
        false => HexCode::of_numbers::<10, BASE>(),
    };
    code.unless_followed(options, malformed)
}

pub(super) fn parse_hex_to_bytes(options: Scanner<'_>) -> Result<Code, BadCode> {
    let code = HexCode { outward: compress::<16, 2>, inward: expand::<16, 2>, growth: 2 };
    code.unless_followed(options, BadCode::Malformed { form: "with no options", example: "MY" })
}

impl HexCode {
    fn of_numbers<const FROM: u64, const TO: u64>() -> HexCode {
        let (outward, inward) = (change_base::<FROM, TO>, change_base::<TO, FROM>);
        // A decimal digit takes at most four bits, and no other base is that far from ten.
        HexCode { outward, inward, growth: if TO == 2 { 4 } else { 2 } }
    }

    fn of_bytes<const BASE: u64, const WIDTH: u32>() -> HexCode {
        let (outward, inward) = (expand::<BASE, WIDTH>, compress::<BASE, WIDTH>);
        HexCode { outward, inward, growth: WIDTH as usize }
    }

    fn unless_followed(self, rest: Scanner<'_>, malformed: BadCode) -> Result<Code, BadCode> {
        if rest.is_done() { Ok(Arc::new(self)) } else { Err(malformed) }
    }
}

impl Convert for HexCode {
    fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        if (self.outward)(data, out).is_none() {
            out.extend_from_slice(data);
        }
    }

    fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        (self.inward)(data, out);
    }

    fn growth(&self) -> usize {
        self.growth
    }
}

fn expand<const BASE: u64, const WIDTH: u32>(bytes: &[u8], out: &mut Vec<u8>) -> Option<()> {
    let digits =
        |&byte: &u8| (0..WIDTH).rev().map(move |place| u64::from(byte) / BASE.pow(place) % BASE);
    out.extend(bytes.iter().flat_map(digits).map(|digit| HEX_DIGITS[digit as usize]));
    Some(())
}

fn compress<const BASE: u64, const WIDTH: u32>(digits: &[u8], out: &mut Vec<u8>) -> Option<()> {
    // Grouping from the right leaves any odd digits on their own at the front.
    let bytes = digits.rchunks(WIDTH as usize).rev().map(|group| value_in_base(BASE, group) as u8);
    digits.iter().all(|&digit| char::from(digit).is_digit(BASE as u32)).then(|| out.extend(bytes))
}

/// Rewrites a whole number of any length, keeping its sign.
fn change_base<const FROM: u64, const TO: u64>(number: &[u8], out: &mut Vec<u8>) -> Option<()> {
    /// This many digits fit 64 bits in any of the bases.
    const SHORT: usize = 16;

    let mut scanner = Scanner::new(number);
    let has_minus = scanner.byte_if(|byte| matches!(byte, b'-' | b'+')) == Some(b'-');
    let digits = scanner.bytes_while(|byte| char::from(byte).is_digit(FROM as u32));
    if digits.is_empty() || !scanner.is_done() {
        return None;
    }
    // The new digits go in as values, lowest first.
    let start = out.len();
    if digits.len() <= SHORT {
        let rests = std::iter::successors(Some(value_in_base(FROM, digits)), |it| Some(it / TO));
        out.extend(rests.take_while(|&rest| rest > 0).map(|rest| (rest % TO) as u8));
    } else if digits.iter().any(|&digit| digit != b'0') {
        out.extend(BigUint::parse_bytes(digits, FROM as u32)?.to_radix_le(TO as u32));
    }
    for digit in &mut out[start..] {
        *digit = HEX_DIGITS[usize::from(*digit)];
    }
    if out.len() == start {
        out.push(b'0');
    } else if has_minus {
        out.push(b'-');
    }
    out[start..].reverse();
    Some(())
}

fn value_in_base(base: u64, digits: &[u8]) -> u64 {
    let values = digits.iter().filter_map(|&digit| char::from(digit).to_digit(16));
    values.fold(0, |value, digit| value * base + u64::from(digit))
}

#[cfg(test)]
mod tests {
    use crate::conversion::testing::*;

    #[test]
    fn numbers_change_base() {
        check_output(&[
            ("MCD", "26", "1A"),
            ("MCDX", "4095", "FFF"),
            ("MCD", "-0", "0"),
            ("MCD", "-026", "-1A"),
            ("MCD", "-00000000000000000000", "0"),
            ("MCX", "1a", "26"),
            ("MCXD", "100", "256"),
        ]);
        check_input(&[("MCDX", "FF", "255"), ("MCX", "255", "FF")]);
    }

    #[test]
    fn long_numbers_agree_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(16);
        for _ in 0..2_000 {
            let number = random.u128(..) >> random.u32(..128);
            let (decimal, hex) = (number.to_string(), format!("{number:X}"));
            check_output(&[("MCD", &decimal, &hex), ("MCX", &hex, &decimal)]);
        }
    }

    #[test]
    fn a_number_may_have_very_many_digits() {
        let hex = "F".repeat(25_000);
        let decimal = oconv(&hex, "MCX");
        // 100,000 times the logarithm of 2 is 30,102.9996, and a power of 16 ends in 6.
        assert_eq!((decimal.len(), decimal.ends_with('5')), (30_103, true));
        assert!(oconv(&decimal, "MCD") == hex);
    }

    #[test]
    fn bytes_are_two_digits_each() {
        check_output(&[
            ("MX", "JK", "4A4B"),
            ("MX", "26", "3236"),
            ("MX", "\n]", "0AFD"),
            ("MY", "4f4B", "OK"),
        ]);
        check_input(&[("MX", "4F4B", "OK"), ("MX", "A41", "\nA"), ("MY", "OK", "4F4B")]);
    }

    #[test]
    fn bad_digits_pass_through_output_and_give_null_on_input() {
        check_output(&[
            ("MCD", "1A", "1A"),
            ("MCD", "2.5", "2.5"),
            ("MCD", "", ""),
            ("MCX", "G", "G"),
            ("MY", "4G", "4G"),
        ]);
        check_input(&[("MCX", "1A", ""), ("MCD", "-", ""), ("MX", "414G", "")]);
    }

    #[test]
    fn malformed_codes_are_refused() {
        check_malformed(&["MCDD", "MCXX", "MX1C", "MY1"]);
    }
}
