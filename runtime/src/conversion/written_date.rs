//! Reads a date as people write it, for every date code.

use super::calendar::Date;
use super::date::{ABBREVIATION, MONTHS};
use super::scanner::{Scanner, saturating_value};
use super::{clock, is_mark};

/// The earliest year that two digits can mean.
const FIRST_SHORT_YEAR: u32 = 1930;

/// Splits a written date into at most three numbers and words.
#[inline(always)]
pub(super) fn parts(text: &[u8], own_separator: Option<u8>) -> Option<[Part<'_>; 3]> {
    let mut scanner = Scanner::new(text.trim_ascii());
    let mut parts = [Part::Missing; 3];
    for part in &mut parts {
        *part = match scanner.digits() {
            [] => Part::Month(month_named(scanner.bytes_while(|b| b.is_ascii_alphabetic()))?),
            digits => Part::Number(digits),
        };
        if scanner.is_done() {
            return Some(parts);
        }
        // A letter separates only where the code itself would put it: between two numbers.
        if let [separator, b'0'..=b'9', ..] = *scanner.rest()
            && own_separator == Some(separator)
        {
            scanner.byte();
        } else {
            scanner.bytes_while(|byte| !byte.is_ascii_alphanumeric() && !is_mark(byte));
        }
    }
    None
}

/// One part of a written date.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Number(&'a [u8]),
    Month(u32),
    Missing,
}

/// The month whose name starts with `word`, which must have three letters or more.
fn month_named(word: &[u8]) -> Option<u32> {
    let starts_with_word = |name: &str| {
        name.as_bytes().get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    let (month, _) = (1..).zip(MONTHS).find(|(_, name)| starts_with_word(name))?;
    (word.len() >= ABBREVIATION).then_some(month)
}

#[inline(always)]
pub(super) fn date_from_parts(parts: [Part<'_>; 3]) -> Option<Date> {
    let value = |digits: &[u8], most_digits| {
        (digits.len() <= most_digits).then(|| saturating_value(digits) as u32)
    };
    let (month, day, year) = match parts {
        [year @ Part::Number([_, _, _, _]), month, Part::Number(day)] => (month, day, year),
        [Part::Number(day), month @ Part::Month(_), year] | [month, Part::Number(day), year] => {
            (month, day, year)
        }
        _ => return None,
    };
    let month = match month {
        Part::Number(digits) => value(digits, 2)?,
        Part::Month(month) => month,
        Part::Missing => return None,
    };
    let year = match year {
        Part::Number(digits) => match value(digits, 2) {
            Some(short) => FIRST_SHORT_YEAR + (short + 100 - FIRST_SHORT_YEAR % 100) % 100,
            None => value(digits, 4)?,
        },
        Part::Month(_) => return None,
        Part::Missing => clock::this_year(),
    };
    Date::new(year, month, value(day, 2)?)
}
