//! How a column spells its data: dates, times and amounts in one plain way, whatever the options of
//! their codes in attribute 7, and everything else as it is stored.

use std::borrow::Cow;

use sma_runtime::conversion::Conversion;
use sma_runtime::dynarray::{ATTRIBUTE_MARK, VALUE_MARK};

use super::amount::{self, DecimalMark};
use super::date::{self, DateOrder};
use crate::dictionary::{elements, map_elements};

/// Starts a cell whose remaining bytes are the attribute exactly as it is stored.
pub(super) const RAW: &[u8] = b"\\raw:";

/// What kind of data a column holds.
#[derive(Clone, Debug)]
pub(crate) enum Form {
    Text,
    Date,
    Time,
    /// A number, stored with this many implied decimal places.
    Amount(usize),
    /// Digits in a pattern, such as a telephone number.
    Masked(Conversion),
}

/// The stored form of an element under each of two conventions, or why it has none.
pub(super) type Readings = [Result<Vec<u8>, String>; 2];

/// One of two conventions, once an option or a value has shown which the input follows.
#[derive(Clone, Debug)]
struct Settled {
    choice: usize,
    /// What showed it.
    by: String,
}

/// What is known of how the input writes dates and decimals.
#[derive(Clone, Debug, Default)]
pub(super) struct Conventions {
    dates: Option<Settled>,
    decimals: Option<Settled>,
    /// Whether cells are separated by commas, which is not done where a comma marks decimals.
    pub favours_point: bool,
}

impl Conventions {
    pub fn new(dates: Option<DateOrder>, decimals: Option<DecimalMark>) -> Conventions {
        let given = |choice, by: &str| Settled { choice, by: by.to_owned() };
        Conventions {
            dates: dates.map(|order| given(order as usize, "--dates")),
            decimals: decimals.map(|mark| given(mark as usize, "--decimal")),
            favours_point: false,
        }
    }

    /// Settles a convention if `cell` can be read in only one way.
    pub fn learn(&mut self, form: &Form, cell: &[u8], line: usize) {
        let settled = match form {
            Form::Date => &mut self.dates,
            Form::Amount(_) => &mut self.decimals,
            _ => return,
        };
        for (_, element) in elements(cell) {
            if settled.is_some() || cell.starts_with(RAW) {
                return;
            }
            let text = String::from_utf8_lossy(element);
            let fits = match form {
                Form::Date => date::read(&text).map(|reading| reading.is_ok()),
                _ => amount::fits(&text),
            };
            if fits[0] != fits[1] {
                *settled = Some(Settled {
                    choice: fits[1].into(),
                    by: format!("'{text}' on line {line}"),
                });
            }
        }
    }
}

fn converted(convert: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = Vec::new();
    convert(&mut out);
    out
}

/// A code of our own choosing.
pub(super) fn code(text: &str) -> Conversion {
    Conversion::parse(text.as_bytes()).expect("it is a standard code")
}

thread_local! {
    static TIME_CODES: [Conversion; 2] = [code("MTS"), code("MTHS")];
}

impl Form {
    /// The form of a definition with these codes in attribute 7.
    pub fn of(codes: &[u8]) -> Form {
        let conversion = Conversion::parse(codes).ok().filter(|_| !codes.contains(&VALUE_MARK));
        let Some(conversion) = conversion else { return Form::Text };
        let one = converted(|out| conversion.input(b"1", out));
        match &*codes.to_ascii_uppercase() {
            // DI and the codes that pick a field first do not store a day number.
            [b'D', ..] if date::shows_days(&conversion) => Form::Date,
            [b'M', b'T', ..] => Form::Time,
            [b'M', b'D' | b'L' | b'R', options @ ..] => {
                let has_mask = options.iter().any(|byte| b"#%*".contains(byte));
                let is_patterned = has_mask && options.iter().any(|byte| b"-/ .".contains(byte));
                match one.len().saturating_sub(1) {
                    0 if is_patterned => Form::Masked(conversion),
                    places => Form::Amount(places),
                }
            }
            _ => Form::Text,
        }
    }

    /// The cell for a stored attribute: one that [`Self::read`] turns back into the same bytes.
    pub fn write<'a>(&self, stored: &'a [u8]) -> Cow<'a, [u8]> {
        if stored.starts_with(RAW) || stored.contains(&ATTRIBUTE_MARK) || damage(stored).is_some() {
            return raw(stored).into();
        }
        if stored.is_empty() || matches!(self, Form::Text) {
            return stored.into();
        }
        let mut cell = Vec::new();
        let written = map_elements(stored, &mut cell, |_, element, out| {
            out.extend(self.write_element(element).ok_or(())?);
            Ok::<(), ()>(())
        });
        let conventions = Conventions { favours_point: true, ..Conventions::default() };
        let comes_back =
            written.is_ok() && self.read(&cell, &conventions).is_ok_and(|it| it == stored);
        if comes_back { cell } else { raw(stored) }.into()
    }

    fn write_element(&self, stored: &[u8]) -> Option<Vec<u8>> {
        Some(match self {
            _ if stored.is_empty() => Vec::new(),
            Form::Text => stored.to_vec(),
            Form::Date => date::write(stored)?,
            Form::Time => TIME_CODES.with(|[code, _]| converted(|out| code.output(stored, out))),
            Form::Amount(places) => amount::write(stored, *places)?,
            Form::Masked(code) => converted(|out| code.output(stored, out)).trim_ascii().to_vec(),
        })
    }

    /// The stored form of a cell. An error names the value and says what is wrong with it.
    pub(super) fn read(&self, cell: &[u8], conventions: &Conventions) -> Result<Vec<u8>, String> {
        if let Some(stored) = cell.strip_prefix(RAW) {
            return Ok(stored.to_vec());
        }
        if matches!(self, Form::Text) {
            let text = || String::from_utf8_lossy(cell);
            let refusal = |cause| format!("'{}' {cause}, or put \\raw: before it", text());
            return damage(cell).map_or_else(|| Ok(cell.to_vec()), |cause| Err(refusal(cause)));
        }
        let mut stored = Vec::new();
        map_elements(cell, &mut stored, |_, element, out| {
            let text = String::from_utf8_lossy(element);
            let read = self.read_element(text.trim(), conventions);
            read.map(|read| out.extend(read)).map_err(|cause| format!("'{}' {cause}", text.trim()))
        })?;
        Ok(stored)
    }

    fn read_element(&self, text: &str, conventions: &Conventions) -> Result<Vec<u8>, String> {
        let input = |code: &Conversion, text: &str, cause: &str| {
            let stored = converted(|out| code.input(text.as_bytes(), out));
            if stored.is_empty() { Err(cause.to_owned()) } else { Ok(stored) }
        };
        match self {
            _ if text.is_empty() => Ok(Vec::new()),
            Form::Text => Ok(text.into()),
            Form::Masked(code) => input(code, text, "does not fit the column's mask"),
            Form::Time => TIME_CODES.with(|codes| {
                let has_half = text.ends_with(['M', 'm', 'A', 'a', 'P', 'p']);
                let text = if has_half || text.contains(':') { text } else { "" };
                let text = text.replace(char::is_whitespace, "");
                input(&codes[usize::from(has_half)], &text, "is not a time such as 13:05")
            }),
            Form::Date => choose(date::read(text), conventions.dates.as_ref(), date::AMBIGUOUS),
            Form::Amount(places) => {
                let has_all_places = text.rsplit_once('.').is_some_and(|it| it.1.len() == *places);
                match (amount::read(text, *places), &conventions.decimals) {
                    ([point, _], None) if conventions.favours_point && has_all_places => point,
                    ([point, comma], None) if point != comma && amount::fits(text) == [true; 2] => {
                        Err(amount::AMBIGUOUS.to_owned())
                    }
                    (readings, settled) => choose(readings, settled.as_ref(), amount::AMBIGUOUS),
                }
            }
        }
    }
}

/// What a spreadsheet saves for a formula that failed.
const FORMULA_ERRORS: [&[u8]; 7] =
    [b"#DIV/0!", b"#N/A", b"#NAME?", b"#NULL!", b"#NUM!", b"#REF!", b"#VALUE!"];

/// The cause and the remedy, if `cell` is what a spreadsheet saves in place of the data.
fn damage(cell: &[u8]) -> Option<&'static str> {
    if amount::is_abbreviated(cell) {
        return Some("has an exponent, and so may have lost digits; save the column as text");
    }
    FORMULA_ERRORS.contains(&cell).then_some("comes from a formula that failed; mend the formula")
}

pub(super) fn raw(stored: &[u8]) -> Vec<u8> {
    [RAW, stored].concat()
}

fn choose(
    readings: Readings,
    settled: Option<&Settled>,
    ambiguous: &str,
) -> Result<Vec<u8>, String> {
    let [first, second] = readings;
    match (settled, first, second) {
        (_, first, second) if first == second => first,
        (Some(Settled { choice: 0, by }), chosen, _) | (Some(Settled { by, .. }), _, chosen) => {
            chosen.map_err(|cause| format!("{cause}, going by {by}"))
        }
        (None, Ok(_), Ok(_)) => Err(ambiguous.to_owned()),
        (None, first, second) => first.or(second),
    }
}
