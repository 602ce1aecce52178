//! Edits numbers for display: the engine behind format strings and the ML, MR and MD codes.
//!
//! Both are written `{n{m}}{Z}{,}{c}{$}{(mask)}` (SMA:101 2.9, SMA:301 4.9). They differ only in
//! what the digits `n` and `m` mean, which each caller says with a [`Scaling`].

use super::BadCode;
use super::layout::Layout;
pub(crate) use super::layout::{Justification, MAX_WIDTH};
use super::numeral::{Numeral, rescale};
use super::scanner::Scanner;
use crate::value::Short;

/// The options and the fields of a format string or a decimal code.
#[derive(Clone, Debug)]
pub(crate) struct Mask {
    /// The digit `n`.
    pub(crate) places: Option<u8>,
    /// The digit `m`.
    pub(crate) scale: Option<u8>,
    style: Style,
    layout: Option<Layout>,
}

/// How a number is brought to the decimal places that are shown.
#[derive(Clone, Copy)]
pub(crate) struct Scaling {
    /// The decimal places of the data that count; any more are cut off first.
    pub(crate) places_read: usize,
    /// The power of ten to divide by. A negative one multiplies.
    pub(crate) descale: i16,
    /// The decimal places to round to.
    pub(crate) places_shown: u8,
}

impl Scaling {
    /// The scaling that takes a number as it is shown back to the data.
    pub(crate) fn reversed(self) -> Scaling {
        let places_shown = (i16::from(self.places_shown) - self.descale).max(0) as u8;
        Scaling { places_read: usize::MAX, descale: -self.descale, places_shown }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Style {
    suppresses_zero: bool,
    groups_thousands: bool,
    has_currency: bool,
    signs: Option<&'static Signs>,
}

/// The text that shows whether a number is negative, zero or positive.
#[derive(Debug, PartialEq)]
struct Signs {
    before_negative: Option<u8>,
    after_negative: &'static str,
    after_zero: &'static str,
    after_positive: &'static str,
}

impl Signs {
    const fn new(before_negative: Option<u8>, after: [&'static str; 3]) -> Self {
        let [after_negative, after_zero, after_positive] = after;
        Self { before_negative, after_negative, after_zero, after_positive }
    }

    /// `-` and `<` stand for `M` and `E`, except before a mask, where they are its own text.
    fn parse(scanner: &mut Scanner<'_>) -> Option<&'static Signs> {
        let has_no_mask = scanner.rest().iter().skip(1).all(|byte| b"Zz,$".contains(byte));
        let found = CREDIT_INDICATORS.iter().find(|(letter, _)| {
            scanner.eat(letter)
                || has_no_mask
                    && match *letter {
                        "M" => scanner.eat("-"),
                        "E" => scanner.eat("<"),
                        _ => false,
                    }
        });
        found.map(|(_, signs)| signs)
    }
}

const LEADING_MINUS: Signs = Signs::new(Some(b'-'), ["", "", ""]);

const CREDIT_INDICATORS: &[(&str, Signs)] = &[
    ("C", Signs::new(None, ["CR", "  ", "  "])),
    ("D", Signs::new(None, ["  ", "  ", "DB"])),
    ("E", Signs::new(Some(b'<'), [">", " ", " "])),
    ("M", Signs::new(None, ["-", " ", " "])),
    ("N", Signs::new(None, ["", "", ""])),
];

impl Mask {
    /// Parses all that follows the justification letter.
    pub(crate) fn parse(
        mut scanner: Scanner<'_>,
        justification: Justification,
    ) -> Result<Self, BadCode> {
        let (places, scale) = (scanner.digit(), scanner.digit());
        let style = Style::parse(&mut scanner);
        let layout = Layout::parse(scanner.rest(), justification)?;
        Ok(Self { places, scale, style, layout })
    }

    /// Whether no option asks for the data to be read as a number.
    pub(crate) fn only_justifies(&self) -> bool {
        self.places.is_none() && self.style == Style::default()
    }

    /// Appends `data` in the fields, whatever it holds.
    pub(crate) fn write_text(&self, data: &[u8], out: &mut Vec<u8>) {
        let start = out.len();
        out.extend_from_slice(data);
        self.justify(out, start);
    }

    /// Appends `data` edited as a number, or only justified if it is not one.
    ///
    /// With no `scaling` the number keeps the decimal places that it has.
    pub(crate) fn write_number(&self, data: &[u8], scaling: Option<Scaling>, out: &mut Vec<u8>) {
        let Some(number) = Numeral::parse(data) else { return self.write_text(data, out) };
        let start = out.len();
        let places = push_digits(number, scaling, out);
        self.style.edit(out, start, places, number.has_minus);
        self.justify(out, start);
    }

    /// Appends a typed number without its `$` and commas, or nothing if it is not one.
    pub(crate) fn write_plain(typed: &[u8], scaling: Option<Scaling>, out: &mut Vec<u8>) {
        let bare: Vec<u8> = typed.iter().copied().filter(|byte| !b"$, ".contains(byte)).collect();
        if Numeral::parse(&bare).is_some() {
            let plain = Mask { places: None, scale: None, style: Style::default(), layout: None };
            plain.write_number(&bare, scaling, out);
        }
    }

    /// `units` with a point before its last `places` digits, if that is short and has no fields.
    #[inline]
    pub(super) fn show_units(&self, units: i64, places: u8) -> Option<Short> {
        let Style { groups_thousands, has_currency, signs: None, .. } = self.style else {
            return None;
        };
        let mut size =
            Some(units.unsigned_abs()).filter(|&size| size > 0 && self.layout.is_none())?;
        let before = |byte: u8, text: Short| Short::byte(byte).join(text);
        let mut shown = Short::default();
        let mut until_sign = if places > 0 { (places, b'.') } else { (3, b',') };
        while size > 0 || until_sign.1 == b'.' {
            if until_sign.0 == 0 {
                if until_sign.1 == b'.' || groups_thousands {
                    shown = before(until_sign.1, shown)?;
                }
                until_sign = (3, b',');
            }
            shown = before(b'0' + (size % 10) as u8, shown)?;
            (size, until_sign.0) = (size / 10, until_sign.0 - 1);
        }
        if units < 0 {
            shown = before(b'-', shown)?;
        }
        if has_currency { before(b'$', shown) } else { Some(shown) }
    }

    pub(super) fn layout(&self) -> Option<&Layout> {
        self.layout.as_ref()
    }

    fn justify(&self, out: &mut Vec<u8>, start: usize) {
        if let Some(layout) = &self.layout {
            layout.justify(out, start);
        }
    }
}

/// Appends the significant digits to be shown, and returns how many places follow the point.
fn push_digits(number: Numeral<'_>, scaling: Option<Scaling>, out: &mut Vec<u8>) -> usize {
    let (number, descale, places) = match scaling {
        Some(scaling) => {
            (number.cut(scaling.places_read), scaling.descale, scaling.places_shown.into())
        }
        None => (number, 0, number.fraction.len()),
    };
    let start = out.len();
    out.extend_from_slice(number.whole);
    out.extend_from_slice(number.fraction);
    let up = places + usize::from(descale.min(0).unsigned_abs());
    let down = number.fraction.len() + usize::from(descale.max(0).unsigned_abs());
    rescale(out, start, up, down);
    places
}

impl Style {
    /// Takes each option once, in any order, as `$,` is as common in real programs as `,$`.
    fn parse(scanner: &mut Scanner<'_>) -> Self {
        let mut style = Self::default();
        loop {
            if !style.suppresses_zero && scanner.eat("Z") {
                style.suppresses_zero = true;
            } else if !style.groups_thousands && scanner.eat(",") {
                style.groups_thousands = true;
            } else if !style.has_currency && scanner.eat("$") {
                style.has_currency = true;
            } else if style.signs.is_none()
                && let Some(signs) = Signs::parse(scanner)
            {
                style.signs = Some(signs);
            } else {
                return style;
            }
        }
    }

    /// Turns the significant digits in `out[start..]` into the finished number.
    fn edit(&self, out: &mut Vec<u8>, start: usize, places: usize, has_minus: bool) {
        let is_zero = out.len() == start;
        if is_zero && self.suppresses_zero {
            return;
        }
        let signs = self.signs.unwrap_or(&LEADING_MINUS);
        let (sign, suffix) = match (is_zero, has_minus) {
            (true, _) => (None, signs.after_zero),
            (false, true) => (signs.before_negative, signs.after_negative),
            (false, false) => (None, signs.after_positive),
        };
        self.punctuate(out, start, places);
        if let Some(sign) = sign {
            out.insert(start, sign);
        }
        if self.has_currency {
            out.insert(start, b'$');
        }
        out.extend_from_slice(suffix.as_bytes());
    }

    /// Spreads out the digits in `out[start..]` to take the point, its zeros and any commas.
    fn punctuate(&self, out: &mut Vec<u8>, start: usize, places: usize) {
        let digits = out.len() - start;
        let whole_digits = digits.saturating_sub(places).max(1);
        let commas = if self.groups_thousands { (whole_digits - 1) / 3 } else { 0 };
        let mut end = whole_digits + commas + usize::from(places > 0) + places;
        out.resize(start + end, 0);
        let text = &mut out[start..];
        // Working from the right, a digit is always read before its place is written.
        for column in 0..places + whole_digits {
            let digit = if column < digits { text[digits - 1 - column] } else { b'0' };
            if column == places && places > 0 {
                end -= 1;
                text[end] = b'.';
            } else if commas > 0 && column > places && (column - places).is_multiple_of(3) {
                end -= 1;
                text[end] = b',';
            }
            end -= 1;
            text[end] = digit;
        }
    }
}
