//! Parses and applies format strings, as in `PRINT TOTAL "R2,$(#12)"` (SMA:101 2.9).

mod width;

use self::width::Width;
pub(crate) use self::width::folded_lines;
use crate::conversion::mask::{Justification, Mask, Scaling};
use crate::conversion::scanner::Scanner;
use crate::conversion::{BadCode, Conversion};

/// A parsed format string.
#[derive(Clone, Debug)]
pub struct Format(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Mask(Mask),
    Conversion(Conversion),
    /// The mask has options but no fields.
    Width(Width, Mask),
}

impl Format {
    /// Parses a format string, which may also be a `D` or `M` conversion code.
    ///
    /// # Errors
    ///
    /// Refuses a mask that is too wide or has no field, and a malformed conversion code.
    pub fn parse(mask: &[u8]) -> Result<Self, BadCode> {
        if is_conversion_code(mask) {
            return Ok(Self(Kind::Conversion(Conversion::parse(mask)?)));
        }
        if let Some((width, options)) = Width::parse(mask).transpose()? {
            return Ok(Self(Kind::Width(width, Mask::parse(options, Justification::Left)?)));
        }
        let mut scanner = Scanner::new(mask);
        let justification = if scanner.eat("L") || !scanner.eat("R") {
            Justification::Left
        } else {
            Justification::Right
        };
        Ok(Self(Kind::Mask(Mask::parse(scanner, justification)?)))
    }

    /// Appends the formatted `data` to `out`. `precision` is the program's `PRECISION`.
    pub fn apply(&self, data: &[u8], precision: u8, out: &mut Vec<u8>) {
        match &self.0 {
            Kind::Mask(mask) => apply_mask(mask, data, precision, out),
            Kind::Conversion(conversion) => conversion.output(data, out),
            Kind::Width(width, mask) => {
                let start = out.len();
                apply_mask(mask, data, precision, out);
                width.fit(out, start);
            }
        }
    }

    /// The data that a reply to `INPUT @` stands for, unless this format could not have shown it.
    pub(crate) fn read(&self, reply: &[u8], precision: u8) -> Option<Vec<u8>> {
        let mut data = Vec::new();
        match &self.0 {
            Kind::Conversion(conversion) => conversion.input(reply, &mut data),
            Kind::Mask(mask) | Kind::Width(_, mask) if mask.only_justifies() => data.extend(reply),
            Kind::Mask(mask) | Kind::Width(_, mask) => {
                let scaling = scaling(mask, precision).map(Scaling::reversed);
                Mask::write_plain(reply, scaling, &mut data);
            }
        }
        Some(data).filter(|data| !data.is_empty())
    }
}

#[inline]
fn apply_mask(mask: &Mask, data: &[u8], precision: u8, out: &mut Vec<u8>) {
    if mask.only_justifies() {
        mask.write_text(data, out);
    } else {
        mask.write_number(data, scaling(mask, precision), out);
    }
}

/// `D` and `M` are credit indicators too. They keep that meaning ahead of a `$` or a field.
fn is_conversion_code(mask: &[u8]) -> bool {
    match mask {
        [b'M' | b'm'] | [_, b'$' | b'(' | b'#' | b'*' | b'%', ..] => false,
        [b'D' | b'd' | b'M' | b'm', ..] => true,
        _ => false,
    }
}

/// A format's scale counts from the precision, where that of `MR` counts from zero.
fn scaling(mask: &Mask, precision: u8) -> Option<Scaling> {
    Some(Scaling {
        places_read: precision.into(),
        descale: mask.scale.map_or(0, |scale| i16::from(scale) - i16::from(precision)),
        places_shown: mask.places?,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::testing::{Case, appended};

    #[track_caller]
    fn check_at(precision: u8, cases: &[Case<'_>]) {
        for &(mask, data, expected) in cases {
            let format = Format::parse(mask.as_bytes()).expect(mask);
            let shown = appended(|out| format.apply(data.as_bytes(), precision, out));
            assert_eq!(shown, expected, "{data:?} {mask:?}");
        }
    }

    #[track_caller]
    fn check(cases: &[Case<'_>]) {
        check_at(4, cases);
    }

    #[test]
    fn the_first_digit_rounds_or_adds_zeros() {
        check(&[
            ("R2", "2.346", "2.35"),
            ("R2", "2.344", "2.34"),
            ("R2", "2.345", "2.35"),
            ("R2", "-2.345", "-2.35"),
            ("R2", "7", "7.00"),
            ("R2", "9.996", "10.00"),
            ("R0", "2.7", "3"),
            ("L3", ".25", "0.250"),
            ("2", "0", "0.00"),
            ("R2", "-0.004", "0.00"),
            ("R2", "0.005", "0.01"),
        ]);
    }

    #[test]
    fn with_no_digit_the_places_stay() {
        check(&[
            ("", "+007.50", "+007.50"),
            ("R#5", "007", "  007"),
            ("R,", "1234.567890", "1,234.567890"),
            ("R$", "0", "$0"),
        ]);
    }

    #[test]
    fn the_second_digit_scales_from_the_precision() {
        check(&[
            ("R24", "1234", "1234.00"),
            ("R26", "1234", "12.34"),
            ("R16", "1236", "12.4"),
            ("R22", "12", "1200.00"),
        ]);
        check_at(0, &[("R22", "1234", "12.34")]);
        check_at(6, &[("R26", "1234", "1234.00"), ("R00", "0.000012", "12")]);
    }

    #[test]
    fn text_is_cut_to_the_precision_before_it_is_rounded() {
        check(&[("R5", "1.23459", "1.23450"), ("R4", "1.23459", "1.2345")]);
    }

    #[test]
    fn credit_indicators_replace_the_minus() {
        for (mask, [negative, zero, positive]) in [
            ("R0C", ["5CR", "0  ", "5  "]),
            ("R0D", ["5  ", "0  ", "5DB"]),
            ("R0E", ["<5>", "0 ", "5 "]),
            ("R0M", ["5-", "0 ", "5 "]),
            ("R0N", ["5", "0", "5"]),
        ] {
            check(&[(mask, "-5", negative), (mask, "-0.1", zero), (mask, "5", positive)]);
        }
    }

    #[test]
    fn money_takes_commas_a_dollar_and_zero_suppression() {
        check(&[
            ("R2,", "1234567.8", "1,234,567.80"),
            ("R0,", "999", "999"),
            ("R0,", "-999.5", "-1,000"),
            ("R0,", "-123456", "-123,456"),
            ("R2,$", "1234.5", "$1,234.50"),
            ("r2$,", "1234.5", "$1,234.50"),
            ("R2$", "-5", "$-5.00"),
            ("R2E$", "-5", "$<5.00>"),
            ("R2$(*9)", "12.5", "***$12.50"),
            ("R2($*8)", "12.5", "$***12.50"),
            ("R2Z(#6)", "0", "      "),
            ("R2ZC$", "0.001", ""),
            ("R2Z", "0.25", "0.25"),
        ]);
    }

    #[test]
    fn fields_are_filled_from_the_justified_end() {
        check(&[
            ("L#5", "AB", "AB   "),
            ("#5", "AB", "AB   "),
            ("R(#5)", "AB", "   AB"),
            ("L*5", "AB", "AB***"),
            ("R####", "AB", "  AB"),
            ("R%5", "42", "00042"),
            ("L#3", "", "   "),
            ("R2#4", "", "    "),
            ("R2#4", "AB", "  AB"),
            ("L(##-##)", "8642", "86-42"),
            ("L(#2/#3)", "ABC", "AB/C  "),
            ("R(*2#2-%3)", "42", "**  -042"),
            ("R#3", "12345", "345"),
            ("L#3", "12345", "123"),
            ("L#0", "AB", ""),
        ]);
    }

    #[test]
    fn only_enclosing_parentheses_are_dropped() {
        check(&[
            ("L((#3) #4)", "5551234", "(555) 1234"),
            ("L(#3) #4", "5551234", "(555) 1234"),
            ("L(#1)(#1)", "AB", "(A)(B)"),
            ("L()", "AB", "AB"),
        ]);
    }

    #[test]
    fn date_and_m_codes_convert() {
        check(&[
            ("D2/", "1", "01/01/68"),
            ("D", "0", "31 DEC 1967"),
            ("MTH", "0", "12:00AM"),
            ("MR2(#6)", "1234", " 12.34"),
            ("MCU", "a", "A"),
        ]);
        check(&[("D#4", "5", "5DB "), ("M(#3)", "-5", "5- "), ("M", "-5", "5-")]);
    }

    #[test]
    fn masks_with_no_field_or_too_many_columns_are_refused() {
        let refusal = |mask: &str| Format::parse(mask.as_bytes()).err();
        assert_eq!(refusal("HELLO"), Some(BadCode::NoField));
        assert_eq!(refusal("10Q"), Some(BadCode::NoField));
        assert_eq!(refusal("L#65535"), None);
        assert_eq!(refusal("L#65535-"), Some(BadCode::TooWide));
        assert_eq!(refusal("L#40000*40000"), Some(BadCode::TooWide));
    }
}
