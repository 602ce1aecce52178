//! The ML, MR and MD codes: amounts stored with an implied decimal point (SMA:301 4.9).

use std::sync::Arc;

use super::mask::{Justification, Mask, Scaling};
use super::numeral::rescale;
use super::scanner::Scanner;
use super::{BadCode, Code, Convert};
use crate::value::Value;

#[derive(Debug)]
struct Decimal {
    mask: Mask,
    places_shown: u8,
    implied_places: u8,
}

pub(super) fn parse_left(options: Scanner<'_>) -> Result<Code, BadCode> {
    parse(options, Justification::Left)
}

pub(super) fn parse_right(options: Scanner<'_>) -> Result<Code, BadCode> {
    parse(options, Justification::Right)
}

fn parse(options: Scanner<'_>, justification: Justification) -> Result<Code, BadCode> {
    let mask = Mask::parse(options, justification)?;
    let places_shown = mask.places.unwrap_or(0);
    let implied_places = mask.scale.unwrap_or(places_shown);
    Ok(Arc::new(Decimal { mask, places_shown, implied_places }))
}

impl Convert for Decimal {
    fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        // An account or postal code keeps its leading zeros under a bare `ML(#3-#4)`.
        if self.mask.only_justifies() && data.iter().all(u8::is_ascii_digit) {
            return self.mask.write_text(data, out);
        }
        let scaling = Scaling {
            places_read: usize::MAX,
            descale: self.implied_places.into(),
            places_shown: self.places_shown,
        };
        self.mask.write_number(data, Some(scaling), out);
    }

    fn show_whole(&self, whole: i64) -> Option<Value> {
        let is_unscaled = self.implied_places == self.places_shown;
        Some(is_unscaled.then(|| self.mask.show_units(whole, self.places_shown))??.into())
    }

    fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        let contents = self.mask.layout().and_then(|layout| layout.without_literals(data));
        let Some(amount) = Amount::parse(contents.as_deref().unwrap_or(data)) else { return };
        let start = out.len();
        out.extend(amount.grouped_whole.iter().filter(|&&byte| byte != b','));
        out.extend_from_slice(amount.fraction);
        if self.mask.only_justifies() && !amount.is_negative && amount.fraction.is_empty() {
            return;
        }
        rescale(out, start, self.implied_places.into(), amount.fraction.len());
        if out.len() == start {
            out.push(b'0');
        } else if amount.is_negative {
            out.insert(start, b'-');
        }
    }
}

/// An amount as a person types it or as any of these codes shows it.
struct Amount<'a> {
    is_negative: bool,
    /// The digits before the point, perhaps with commas.
    grouped_whole: &'a [u8],
    fraction: &'a [u8],
}

impl<'a> Amount<'a> {
    fn parse(text: &'a [u8]) -> Option<Self> {
        let is_fill = |byte| matches!(byte, b' ' | b'*');
        let mut scanner = Scanner::new(text);
        scanner.bytes_while(is_fill);
        let has_currency = scanner.eat("$");
        scanner.bytes_while(is_fill);
        let sign = scanner.byte_if(|byte| matches!(byte, b'-' | b'+' | b'<'));
        if !has_currency {
            scanner.eat("$");
        }
        let grouped_whole = scanner.bytes_while(|byte| byte.is_ascii_digit() || byte == b',');
        let fraction = if scanner.eat(".") { scanner.digits() } else { &[] };
        scanner.bytes_while(|byte| byte == b' ');
        let is_negative = match sign {
            Some(b'<') => scanner.eat(">").then_some(true)?,
            Some(sign) => sign == b'-',
            None if scanner.eat("DB") => false,
            None => scanner.eat("-") || scanner.eat("CR"),
        };
        scanner.bytes_while(is_fill);
        let has_digits = grouped_whole.first().map_or(!fraction.is_empty(), u8::is_ascii_digit);
        (has_digits && scanner.is_done()).then_some(Self { is_negative, grouped_whole, fraction })
    }
}

#[cfg(test)]
mod tests {
    use crate::conversion::testing::*;

    #[test]
    fn output_descales_and_rounds() {
        check_output(&[
            ("MR2", "1234", "12.34"),
            ("ML2", "1234", "12.34"),
            ("MD2", "5", "0.05"),
            ("MR2", "-1234", "-12.34"),
            ("MR20", "1234", "1234.00"),
            ("MR13", "1276", "1.3"),
            ("MR02", "1250", "13"),
            ("MR02", "-1250", "-13"),
            ("MR02", "-49", "0"),
            ("MR09", "5", "0"),
            ("MR2", "12.5", "0.13"),
            ("MR", "12.5", "13"),
            ("MR2", "+0012", "0.12"),
            ("MR0", "007", "7"),
            ("MR23,", "999999999999999999999999999", "1,000,000,000,000,000,000,000,000.00"),
        ]);
    }

    #[test]
    fn output_takes_the_options_of_a_format_string() {
        check_output(&[
            ("MR2,$", "123456789", "$1,234,567.89"),
            ("MR2C", "-250", "2.50CR"),
            ("MR2C", "250", "2.50  "),
            ("MR2D", "250", "2.50DB"),
            ("MR2E", "-250", "<2.50>"),
            ("MR2M", "-250", "2.50-"),
            ("MR2N", "-250", "2.50"),
            ("MR2(*7)", "250", "***2.50"),
            ("ML2(#7)", "250", "2.50   "),
            ("MD2#7", "250", "   2.50"),
            ("MR2Z(#4)", "0", "    "),
            ("MRZ", "0003", "3"),
        ]);
    }

    #[test]
    fn text_is_only_justified() {
        check_output(&[
            ("MR2", "", ""),
            ("MR2,$", "N/A", "N/A"),
            ("MR2(#5)", "N/A", "  N/A"),
            ("MR2(#3)", "", "   "),
            ("ML(#3-#4)", "0123456", "012-3456"),
        ]);
    }

    #[test]
    fn input_scales_and_rounds() {
        check_input(&[
            ("MR2", "1,234.5", "123450"),
            ("MR2", "12", "1200"),
            ("MR2", ".5", "50"),
            ("MR2", "5.", "500"),
            ("MR2", "1.005", "101"),
            ("MR2", "-1.005", "-101"),
            ("MR2", "-0.004", "0"),
            ("MR13", "1.2", "1200"),
            ("MR", "9.5", "10"),
            ("MR2", " -$5 ", "-500"),
            ("MR2", "+5", "500"),
            ("MR2", "5 cr", "-500"),
            ("MR2D", "5.00DB", "500"),
            ("ML(#3-#4)", "012-3456", "0123456"),
            ("ML(#3-#4)", "0123456", "0123456"),
        ]);
    }

    #[test]
    fn input_gives_null_for_other_text() {
        for data in
            ["", "-", ".", "$", ",", "N/A", "5X", "1.2.3", "1.2,3", "1 2", "-5-", "<5", "5>", "1E3"]
        {
            assert_eq!(iconv(data, "MR2"), "", "{data}");
        }
    }

    #[test]
    fn rounding_agrees_with_integer_arithmetic() {
        let mut random = fastrand::Rng::with_seed(49);
        for _ in 0..5_000 {
            let amount = i128::from(random.i64(..) >> random.u32(..64));
            let (places, scale) = (random.u32(..10), random.u32(..10));
            let (unit, divisor) = (10_i128.pow(places), 10_i128.pow(scale));
            let rounded = (amount.abs() * unit + divisor / 2) / divisor;
            let sign = if amount < 0 && rounded > 0 { "-" } else { "" };
            let expected = match places as usize {
                0 => format!("{sign}{rounded}"),
                width => format!("{sign}{}.{:0width$}", rounded / unit, rounded % unit),
            };
            assert_eq!(oconv(&amount.to_string(), &format!("MR{places}{scale}")), expected);
        }
    }

    #[test]
    fn an_edited_amount_reads_back() {
        let mut random = fastrand::Rng::with_seed(301);
        for _ in 0..1_000 {
            let amount = (random.i64(..) >> random.u32(..64)).to_string();
            for code in
                ["MR", "MD2,", "MR4,$", "MR2,C$(*40)", "ML3E$(#40)", "MR1M(%40)", "MR2(US #40)"]
            {
                assert_eq!(iconv(&oconv(&amount, code), code), amount, "{code}");
            }
        }
    }
}
