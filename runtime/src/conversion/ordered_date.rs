//! The vendors' date codes that name their parts in order, such as `D4-YMD` and `DMDY[A3,Z,4]`.

use super::Convert;
use super::calendar::Date;
use super::date::{ABBREVIATION, MONTHS, WEEKDAYS, date_numbered};
use super::numeral::push_integer;
use super::scanner::Scanner;
use super::written_date::{Part, date_from_parts, parts};

/// The widest that a modifier may make one part.
const MAX_PART_WIDTH: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Unit {
    Year,
    Quarter,
    Month,
    Day,
    DayOfYear,
    Weekday,
}

/// Each letter, what it shows, and its usual number of digits.
const UNITS: [(&str, Unit, usize); 6] = [
    ("Y", Unit::Year, 4),
    ("Q", Unit::Quarter, 1),
    ("M", Unit::Month, 2),
    ("D", Unit::Day, 2),
    ("J", Unit::DayOfYear, 3),
    ("W", Unit::Weekday, 1),
];

#[derive(Debug)]
struct Piece {
    unit: Unit,
    /// The digits of a number, or the most letters of a name.
    width: usize,
    is_name: bool,
    drops_zeros: bool,
    /// What follows it, in place of the separator.
    text: Option<Vec<u8>>,
}

/// The parts of a date, in the order that they are written.
#[derive(Debug)]
pub(super) struct Order {
    pieces: Vec<Piece>,
    separator: u8,
    /// The option `L`: names have only a first capital.
    has_lower_case: bool,
}

impl Order {
    /// Parses `{separator}{letters}{E}{L}{[modifiers]}`.
    pub(super) fn parse(mut options: Scanner<'_>, year_digits: u8) -> Option<Order> {
        let separator = options.byte_if(|byte| !byte.is_ascii_alphanumeric() && byte != b'[');
        let mut pieces = read_pieces(&mut options);
        let (is_european, has_lower_case) = (options.eat("E"), options.eat("L"));
        if pieces.is_empty() {
            pieces = read_pieces(&mut Scanner::new(match separator {
                None => b"DMBY",
                Some(_) if is_european => b"DMY",
                Some(_) => b"MDY",
            }));
        }
        for piece in pieces.iter_mut().filter(|piece| piece.unit == Unit::Year) {
            piece.width = year_digits.into();
        }
        if options.eat("[") {
            let mut modified = pieces.iter_mut();
            while modified.next()?.modify(&mut options).map(|()| options.eat(","))? {}
            options.eat("]").then_some(())?;
        }
        pieces.retain(|piece| piece.width > 0);
        let repeats = |at: usize| pieces[..at].iter().any(|it| it.shows_same(&pieces[at]));
        let is_sound = options.is_done() && !(0..pieces.len()).any(repeats);
        is_sound.then_some(Order { pieces, separator: separator.unwrap_or(b' '), has_lower_case })
    }

    /// The year, month and day, as far as they are shown.
    fn calendar_units(&self) -> impl Iterator<Item = Unit> {
        let units = self.pieces.iter().map(|piece| piece.unit);
        units.filter(|unit| matches!(unit, Unit::Year | Unit::Month | Unit::Day))
    }

    fn write(&self, date: Date, out: &mut Vec<u8>) {
        for (at, piece) in self.pieces.iter().enumerate() {
            let start = out.len();
            piece.write(date, out);
            if self.has_lower_case {
                out[start + 1..].make_ascii_lowercase();
            }
            match &piece.text {
                Some(text) => out.extend_from_slice(text),
                None if at + 1 < self.pieces.len() => out.push(self.separator),
                None => {}
            }
        }
    }
}

fn read_pieces(options: &mut Scanner<'_>) -> Vec<Piece> {
    let next = || {
        let &(_, unit, digits) = UNITS.iter().find(|(letter, ..)| options.eat(letter))?;
        let name_width = match unit {
            Unit::Month | Unit::Weekday if options.eat("A") => Some(MAX_PART_WIDTH),
            Unit::Month | Unit::Weekday if options.eat("B") => Some(ABBREVIATION),
            _ => None,
        };
        let (width, is_name) = (name_width.unwrap_or(digits), name_width.is_some());
        Some(Piece { unit, width, is_name, drops_zeros: false, text: None })
    };
    std::iter::from_fn(next).collect()
}

impl Piece {
    fn shows_same(&self, other: &Piece) -> bool {
        (self.unit, self.is_name) == (other.unit, other.is_name)
    }

    /// Reads `{A|Z}{width}{"text"}`.
    fn modify(&mut self, options: &mut Scanner<'_>) -> Option<()> {
        if options.eat("A") && matches!(self.unit, Unit::Month | Unit::Weekday) {
            (self.is_name, self.width) = (true, MAX_PART_WIDTH);
        }
        self.drops_zeros = options.eat("Z");
        self.width = options.count().unwrap_or(self.width);
        if let Some(quote) = options.byte_if(|byte| b"\"'\\".contains(&byte)) {
            self.text = Some(options.bytes_while(|byte| byte != quote).to_vec());
            options.byte()?;
        }
        (self.width <= MAX_PART_WIDTH).then_some(())
    }

    fn write(&self, date: Date, out: &mut Vec<u8>) {
        let number = match self.unit {
            Unit::Year => date.year() % 10_u32.pow(self.width.min(4) as u32),
            Unit::Quarter => date.month().div_ceil(3),
            Unit::Month => date.month(),
            Unit::Day => date.day(),
            Unit::DayOfYear => date.day_of_year().unsigned_abs(),
            Unit::Weekday => date.weekday(),
        };
        if self.is_name {
            let names: &[&str] = if self.unit == Unit::Month { &MONTHS } else { &WEEKDAYS };
            return out.extend(names[number as usize - 1].bytes().take(self.width));
        }
        let mut digits = itoa::Buffer::new();
        let digits = digits.format(number).as_bytes();
        if !self.drops_zeros {
            out.resize(out.len() + self.width.saturating_sub(digits.len()), b'0');
        }
        out.extend_from_slice(digits);
    }
}

impl Convert for Order {
    fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        match date_numbered(data) {
            Some(date) => self.write(date, out),
            None => out.extend_from_slice(data),
        }
    }

    fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        let parts = self.unseparated(data.trim_ascii()).or(parts(data, None));
        if let Some(date) = parts.and_then(|parts| date_from_parts(self.month_first(parts))) {
            push_integer(date.day_number(), out);
        }
    }
}

impl Order {
    /// Cuts six or eight digits into a year and two pairs, in the code's order.
    fn unseparated<'a>(&self, mut digits: &'a [u8]) -> Option<[Part<'a>; 3]> {
        let is_plain = matches!(digits.len(), 6 | 8) && digits.iter().all(u8::is_ascii_digit);
        let year_length = digits.len().checked_sub(4).filter(|_| is_plain)?;
        let cut = |unit| digits.split_off(..if unit == Unit::Year { year_length } else { 2 });
        let parts: Option<Vec<_>> =
            self.calendar_units().map(cut).map(|it| it.map(Part::Number)).collect();
        parts?.try_into().ok()
    }

    /// Puts numbers in the usual order. A month's name, or a year in front, leaves no doubt anyway.
    fn month_first<'a>(&self, parts: [Part<'a>; 3]) -> [Part<'a>; 3] {
        let starts_with_year = self.calendar_units().next() == Some(Unit::Year);
        let is_clear = matches!(
            parts,
            [Part::Month(_), ..] | [_, Part::Month(_), _] | [Part::Number([_, _, _, _]), ..]
        );
        if is_clear && !starts_with_year || self.calendar_units().count() != 3 {
            return parts;
        }
        let part_for = |wanted| self.calendar_units().zip(parts).find(|(unit, _)| *unit == wanted);
        [Unit::Month, Unit::Day, Unit::Year]
            .map(|unit| part_for(unit).map_or(Part::Missing, |(_, part)| part))
    }
}
