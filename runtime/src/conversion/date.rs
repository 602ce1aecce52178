//! The D code: day numbers to written dates and back (SMA:301 4.4).

use std::sync::Arc;

use super::calendar::Date;
use super::extract::{Group, is_separator};
use super::numeral::{Numeral, push_integer, two_digits, with_two_digits};
use super::ordered_date::Order;
use super::scanner::Scanner;
use super::written_date::{date_from_parts, parts};
use super::{BadCode, Code, Convert};
use crate::value::{Short, Value};

const MALFORMED: BadCode = BadCode::Malformed {
    form: "D{year digits}{delimiter and fields to skip}{separator or sub-code}",
    example: "D2/, DWA or D4-YMD",
};

pub(super) const MONTHS: [&str; 12] = [
    "JANUARY",
    "FEBRUARY",
    "MARCH",
    "APRIL",
    "MAY",
    "JUNE",
    "JULY",
    "AUGUST",
    "SEPTEMBER",
    "OCTOBER",
    "NOVEMBER",
    "DECEMBER",
];

pub(super) const WEEKDAYS: [&str; 7] =
    ["MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY", "SUNDAY"];

/// The letters in the short name of a month.
pub(super) const ABBREVIATION: usize = 3;

#[derive(Debug)]
struct DateCode {
    year_digits: u8,
    group: Option<Group>,
    form: Form,
    /// The sub-code `I`, which swaps the two directions.
    is_reversed: bool,
}

/// What is shown of a date.
#[derive(Clone, Copy, Debug)]
enum Form {
    DayMonthNameYear,
    MonthDayYear { separator: u8 },
    Day,
    DayOfYear,
    Month,
    MonthName,
    Quarter,
    Weekday,
    WeekdayName,
    Year,
}

const SUB_CODES: &[(&str, Form)] = &[
    ("", Form::DayMonthNameYear),
    ("D", Form::Day),
    ("I", Form::DayMonthNameYear),
    ("J", Form::DayOfYear),
    ("M", Form::Month),
    ("MA", Form::MonthName),
    ("Q", Form::Quarter),
    ("W", Form::Weekday),
    ("WA", Form::WeekdayName),
    ("Y", Form::Year),
];

pub(super) fn parse(mut options: Scanner<'_>) -> Result<Code, BadCode> {
    if let [b'Y' | b'y', digits @ b'1'..=b'4'] = *options.rest() {
        return parse(Scanner::new(&[digits, b'Y']));
    }
    let year_digits = options.digit().unwrap_or(4);
    if year_digits > 4 {
        return Err(BadCode::TooManyYearDigits);
    }
    let mut group = None;
    if let [delimiter, skip @ b'0'..=b'9', ref rest @ ..] = *options.rest()
        && is_separator(delimiter)
    {
        group = Some(Group { skip: usize::from(skip - b'0'), delimiter, take: 1 });
        options = Scanner::new(rest);
    }
    let form = match (SUB_CODES.iter().find(|(name, _)| options.is(name)), options.rest()) {
        (Some(&(_, form)), _) => form,
        (None, &[separator]) if is_separator(separator) => Form::MonthDayYear { separator },
        (None, _) => {
            let order = Order::parse(options, year_digits).filter(|_| group.is_none());
            return Ok(Arc::new(order.ok_or(MALFORMED)?));
        }
    };
    Ok(Arc::new(DateCode { year_digits, group, form, is_reversed: options.is("I") }))
}

impl Convert for DateCode {
    /// DI reads a date, and one with no year is in this year.
    fn output_uses_clock(&self) -> bool {
        self.is_reversed
    }

    fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        if self.is_reversed { self.read(data, out) } else { self.show(data, out) }
    }

    fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        if self.is_reversed { self.show(data, out) } else { self.read(data, out) }
    }

    fn show_whole(&self, whole: i64) -> Option<Value> {
        let date = Date::from_day_number(whole.try_into().ok()?).filter(|_| self.is_plain())?;
        let (start, separator) = match self.form {
            Form::MonthDayYear { separator } => {
                let month = Short::of_array(two_digits(date.month()));
                (month.join(with_two_digits(separator, date.day()))?, separator)
            }
            Form::DayMonthNameYear => {
                let [a, b, c] = *MONTHS[date.month() as usize - 1].as_bytes().first_chunk()?;
                let [tens, units] = two_digits(date.day());
                (Short::of_array([tens, units, b' ', a, b, c]), b' ')
            }
            _ => return None,
        };
        let year = match self.year_digits {
            2 => with_two_digits(separator, date.year()),
            4 => with_two_digits(separator, date.year() / 100)
                .join(Short::of_array(two_digits(date.year())))?,
            _ => return None,
        };
        Some(start.join(year)?.into())
    }

    fn read_whole(&self, data: &[u8]) -> Option<i64> {
        let parts = self.is_plain().then(|| parts(data, self.separator()))??;
        Some(date_from_parts(parts)?.day_number().into())
    }
}

impl DateCode {
    fn is_plain(&self) -> bool {
        self.group.is_none() && !self.is_reversed
    }

    fn separator(&self) -> Option<u8> {
        match self.form {
            Form::MonthDayYear { separator } => Some(separator),
            _ => None,
        }
    }

    fn field<'a>(&self, data: &'a [u8]) -> &'a [u8] {
        self.group.as_ref().map_or(data, |group| group.extract(data))
    }

    fn show(&self, data: &[u8], out: &mut Vec<u8>) {
        let field = self.field(data);
        match date_numbered(field) {
            Some(date) => write(date, self.form, self.year_digits, out),
            None => out.extend_from_slice(field),
        }
    }

    fn read(&self, data: &[u8], out: &mut Vec<u8>) {
        if let Some(date) = parts(self.field(data), self.separator()).and_then(date_from_parts) {
            push_integer(date.day_number(), out);
        }
    }
}

pub(super) fn date_numbered(text: &[u8]) -> Option<Date> {
    Numeral::parse(text).and_then(Numeral::to_i32).and_then(Date::from_day_number)
}

/// Appends `date` as the plain `D` code shows it: `23 APR 1986`.
pub(super) fn write_in_full(date: Date, out: &mut Vec<u8>) {
    write(date, Form::DayMonthNameYear, 4, out);
}

fn write(date: Date, form: Form, year_digits: u8, out: &mut Vec<u8>) {
    let month_name = MONTHS[date.month() as usize - 1].as_bytes();
    let [day_tens, day_units] = two_digits(date.day());
    let year = [two_digits(date.year() / 100), two_digits(date.year())];
    let year = &year.as_flattened()[usize::from(4 - year_digits)..];
    let push_year_after = |separator, out: &mut Vec<u8>| {
        if !year.is_empty() {
            out.push(separator);
            out.extend_from_slice(year);
        }
    };
    match form {
        Form::DayMonthNameYear => {
            out.extend_from_slice(&[day_tens, day_units, b' ']);
            out.extend_from_slice(&month_name[..ABBREVIATION]);
            push_year_after(b' ', out);
        }
        Form::MonthDayYear { separator } => {
            let [month_tens, month_units] = two_digits(date.month());
            out.extend_from_slice(&[month_tens, month_units, separator, day_tens, day_units]);
            push_year_after(separator, out);
        }
        Form::Day => push_integer(date.day(), out),
        Form::DayOfYear => push_integer(date.day_of_year(), out),
        Form::Month => push_integer(date.month(), out),
        Form::MonthName => out.extend_from_slice(month_name),
        Form::Quarter => push_integer(date.month().div_ceil(3), out),
        Form::Weekday => push_integer(date.weekday(), out),
        Form::WeekdayName => {
            out.extend_from_slice(WEEKDAYS[date.weekday() as usize - 1].as_bytes());
        }
        Form::Year => out.extend_from_slice(year),
    }
}

#[cfg(test)]
mod tests {
    use crate::conversion::testing::*;

    #[test]
    fn output_shows_the_chosen_year_digits_and_separator() {
        check_output(&[
            ("D", "0", "31 DEC 1967"),
            ("D", "-1", "30 DEC 1967"),
            ("D", "11748", "29 FEB 2000"),
            ("D", "-9573", "15 OCT 1941"),
            ("D", "+001.9", "01 JAN 1968"),
            ("D0", "6688", "23 APR"),
            ("D1", "6688", "23 APR 6"),
            ("D2", "6688", "23 APR 86"),
            ("D3", "6688", "23 APR 986"),
            ("D/", "6688", "04/23/1986"),
            ("D0/", "6688", "04/23"),
            ("D2-", "6688", "04-23-86"),
            ("D2 ", "6688", "04 23 86"),
            ("D4.", "13581", "03.07.2005"),
            ("D", "-718430", "01 JAN 0001"),
            ("D", "2933628", "31 DEC 9999"),
        ]);
    }

    #[test]
    fn sub_codes_give_one_part() {
        check_output(&[
            ("DD", "1", "1"),
            ("DD", "6688", "23"),
            ("DJ", "6688", "113"),
            ("DJ", "366", "366"),
            ("DM", "6688", "4"),
            ("DMA", "6688", "APRIL"),
            ("DQ", "6688", "2"),
            ("DQ", "0", "4"),
            ("DW", "0", "7"),
            ("DW", "1", "1"),
            ("DWA", "6688", "WEDNESDAY"),
            ("DWA", "-1", "SATURDAY"),
            ("DY", "6688", "1986"),
            ("D2Y", "6688", "86"),
        ]);
    }

    #[test]
    fn sub_code_i_swaps_the_directions() {
        check_output(&[("DI", "04/23/86", "6688"), ("DI", "NONSENSE", "")]);
        check_input(&[("DI", "6688", "23 APR 1986")]);
    }

    #[test]
    fn a_group_is_extracted_first() {
        check_output(&[
            ("D*1", "A*6688*B", "23 APR 1986"),
            ("D2*0/", "6688*B", "04/23/86"),
            ("D%2MA", "A%B%6688", "APRIL"),
            ("D*1", "6688", ""),
        ]);
        check_input(&[("D*1", "A*4/23/86*B", "6688")]);
    }

    #[test]
    fn output_leaves_what_is_not_a_day_number() {
        for data in ["", "N/A", "-", "1]2", "2933629", "-718431", "99999999999999999999999"] {
            assert_eq!(oconv(data, "D"), data);
        }
    }

    #[test]
    fn input_takes_every_spelling_under_any_options() {
        for data in [
            "04/23/86",
            "4-23-1986",
            " 4 23 86 ",
            "23 APR 1986",
            "23apr86",
            "23-Apr-86",
            "April 23, 1986",
            "1986-04-23",
        ] {
            check_input(&[("D", data, "6688"), ("D2/", data, "6688"), ("DWA", data, "6688")]);
        }
    }

    #[test]
    fn two_digit_years_run_from_1930_to_2029() {
        check_input(&[
            ("D", "1/1/30", "-13878"),
            ("D", "12/31/29", "22646"),
            ("D", "2/29/00", "11748"),
        ]);
    }

    #[test]
    fn a_date_with_no_year_is_in_this_year() {
        for data in ["4/23", "23 APR", "APR 23"] {
            let before = jiff::ZonedDateTime::now().year();
            let shown = oconv(&iconv(data, "D"), "D");
            let year = shown.strip_prefix("23 APR ").unwrap().parse().unwrap();
            assert!((before..=jiff::ZonedDateTime::now().year()).contains(&year));
        }
    }

    #[test]
    fn an_impossible_date_gives_null() {
        for data in [
            "",
            "NONSENSE",
            "6688",
            "042386",
            "2/30/85",
            "2/29/1900",
            "13/1/86",
            "0/1/86",
            "1/0/86",
            "1/1/0000",
            "1/1/10000",
            "1/1/86/1",
            "1/1/",
            "-1/1/86",
            "1 JU 86",
            "1 JANX 86",
            "APR 1986",
            "1]1]86",
            "1X1X86",
            "4294967297/1/86",
        ] {
            assert_eq!(iconv(data, "D"), "", "{data}");
        }
    }

    #[test]
    fn a_whole_date_reads_back() {
        let mut random = fastrand::Rng::with_seed(1967);
        for _ in 0..2_000 {
            let day = random.i32(-718_430..=2_933_628).to_string();
            for code in ["D", "D/", "D4.", "DX"] {
                assert_eq!(iconv(&oconv(&day, code), code), day, "{code}");
            }
        }
    }

    #[test]
    fn malformed_codes_are_refused() {
        check_malformed(&["D22", "D//", "DWAX", "D*12", "D2/ "]);
    }
}
