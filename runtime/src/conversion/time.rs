//! The MT code: seconds after midnight to written times and back (SMA:301 4.10).

use std::sync::Arc;

use super::numeral::{Numeral, push_integer, two_digits, with_two_digits};
use super::scanner::Scanner;
use super::{BadCode, Code, Convert};
use crate::value::{Short, Value};

const MALFORMED: BadCode = BadCode::Malformed { form: "MT{H}{S}{separator}", example: "MTHS" };

const SECONDS_IN_A_DAY: u32 = 86_400;

#[derive(Debug)]
struct TimeCode {
    is_twelve_hour: bool,
    shows_seconds: bool,
    separator: u8,
}

pub(super) fn parse(mut options: Scanner<'_>) -> Result<Code, BadCode> {
    let code = TimeCode {
        is_twelve_hour: options.eat("H"),
        shows_seconds: options.eat("S"),
        separator: options
            .byte_if(|byte| byte.is_ascii_punctuation() || byte == b' ')
            .unwrap_or(b':'),
    };
    if options.is_done() { Ok(Arc::new(code)) } else { Err(MALFORMED) }
}

/// Appends a time of day as `MTS` shows it: `13:05:00`.
pub(super) fn write_in_full(seconds: u32, out: &mut Vec<u8>) {
    TimeCode { is_twelve_hour: false, shows_seconds: true, separator: b':' }.write(seconds, out);
}

impl Convert for TimeCode {
    fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        match Numeral::parse(data) {
            Some(seconds) => self.write(time_of_day(seconds), out),
            None => out.extend_from_slice(data),
        }
    }

    fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        if let Some(seconds) = self.read(data) {
            push_integer(seconds, out);
        }
    }

    fn show_whole(&self, whole: i64) -> Option<Value> {
        Some(self.shown(whole.rem_euclid(SECONDS_IN_A_DAY.into()) as u32).into())
    }

    fn read_whole(&self, data: &[u8]) -> Option<i64> {
        Some(self.read(data)? as i64)
    }
}

impl TimeCode {
    fn write(&self, seconds: u32, out: &mut Vec<u8>) {
        self.shown(seconds).write_to(out);
    }

    #[inline(always)]
    fn shown(&self, seconds: u32) -> Short {
        let hour = seconds / 3600;
        let hour_shown = if self.is_twelve_hour { (hour + 11) % 12 + 1 } else { hour };
        let join = |start: Short, more| start.join(more).expect("a time has at most ten bytes");
        let minutes = with_two_digits(self.separator, seconds / 60 % 60);
        let mut shown = join(Short::of_array(two_digits(hour_shown)), minutes);
        if self.shows_seconds {
            shown = join(shown, with_two_digits(self.separator, seconds % 60));
        }
        if self.is_twelve_hour {
            shown = join(shown, Short::of_array(if hour < 12 { *b"AM" } else { *b"PM" }));
        }
        shown
    }

    fn read(&self, text: &[u8]) -> Option<usize> {
        let mut scanner = Scanner::new(text.trim_ascii());
        let hour = scanner.count()?;
        let is_separator = |byte| byte == b':' || byte == self.separator;
        let mut next_part =
            || scanner.byte_if(is_separator).and_then(|_| scanner.count()).unwrap_or(0);
        let (minute, second) = (next_part(), next_part());
        scanner.bytes_while(|byte| byte == b' ');
        let is_am = scanner.is("AM") || scanner.is("A");
        let is_pm = scanner.is("PM") || scanner.is("P");
        if hour > 23 || minute > 59 || second > 59 || !(scanner.is_done() || is_am || is_pm) {
            return None;
        }
        let hour = match hour {
            // As on R83, only a twelve-hour code heeds AM and PM, and it assumes AM.
            _ if !self.is_twelve_hour => hour,
            ..=12 => hour % 12 + if is_pm { 12 } else { 0 },
            _ if is_am => return None,
            _ => hour,
        };
        Some(hour * 3600 + minute * 60 + second)
    }
}

/// Drops the fraction and whole days. A negative count goes back from midnight.
fn time_of_day(seconds: Numeral<'_>) -> u32 {
    let magnitude = seconds.whole.chunks(9).fold(0, |before, digits| {
        let all = digits
            .iter()
            .fold(u64::from(before), |value, digit| value * 10 + u64::from(digit - b'0'));
        (all % u64::from(SECONDS_IN_A_DAY)) as u32
    });
    if seconds.has_minus { (SECONDS_IN_A_DAY - magnitude) % SECONDS_IN_A_DAY } else { magnitude }
}

#[cfg(test)]
mod tests {
    use crate::conversion::testing::*;

    #[test]
    fn output_shows_a_time_of_day() {
        check_output(&[
            ("MT", "0", "00:00"),
            ("MT", "47159", "13:05"),
            ("MTS", "86399", "23:59:59"),
            ("MTH", "0", "12:00AM"),
            ("MTH", "43199", "11:59AM"),
            ("MTH", "43200", "12:00PM"),
            ("MTH", "47100", "01:05PM"),
            ("MTHS", "3661.9", "01:01:01AM"),
            ("MT", "90000", "01:00"),
            ("MTS", "-1", "23:59:59"),
            ("MT", "-86400", "00:00"),
            ("MTS", "86400000000000000000000061", "00:01:01"),
            ("MT", "", ""),
            ("MT", "NOON", "NOON"),
        ]);
    }

    #[test]
    fn input_takes_missing_parts_as_zero() {
        check_input(&[
            ("MT", "7", "25200"),
            ("MT", "7:", "25200"),
            ("MT", "09:15", "33300"),
            ("MT", "17:45:09", "63909"),
        ]);
    }

    #[test]
    fn only_a_twelve_hour_code_heeds_am_and_pm() {
        check_input(&[
            ("MTH", "1:05PM", "47100"),
            ("MTH", "1:05 p", "47100"),
            ("MTH", "12:00AM", "0"),
            ("MTH", "12:00PM", "43200"),
            ("MTH", "02:30", "9000"),
            ("MTH", "12:15", "900"),
            ("MTH", "13:05", "47100"),
            ("MTH", "13:05AM", ""),
            ("MT", "1:05PM", "3900"),
        ]);
    }

    #[test]
    fn an_impossible_time_gives_null() {
        for data in ["", "LATE", "24:00", "1:60", "1:1:60", "1:1:1:1", "-1", "1230", "1:05XM"] {
            assert_eq!(iconv(data, "MTH"), "", "{data}");
        }
    }

    #[test]
    fn a_time_with_seconds_reads_back() {
        for seconds in (0..86_400).step_by(37).map(|seconds| seconds.to_string()) {
            for code in ["MTS", "MTHS"] {
                assert_eq!(iconv(&oconv(&seconds, code), code), seconds);
            }
        }
    }
}
