//! Parses conversion codes and applies them in either direction (SMA:101 2.10, SMA:301 4).
//!
//! A code is parsed once and applied many times. Applying one cannot fail and only ever appends
//! to the caller's buffer: data that a code cannot read comes back unchanged from an output
//! conversion and as null from an input conversion.
//!
//! Tfile needs a file and can fail, so it is a [`Translation`] and no part of a [`Conversion`].
//! Nor is a [`UserExit`], which needs the session.
//!
//! To add a code, implement [`Convert`] in its family's module and give it a row in [`CODES`].

mod calendar;
mod character;
mod clock;
mod date;
mod decimal;
mod error;
mod extract;
mod hexadecimal;
mod layout;
pub(crate) mod mask;
mod numeral;
mod ordered_date;
pub(crate) mod scanner;
#[cfg(test)]
pub(crate) mod testing;
mod time;
mod translate;
mod user_exit;
mod validate;
mod written_date;

use std::cell::Cell;
use std::fmt::Debug;
use std::sync::Arc;

pub use clock::{date_text, seconds_after_midnight, seconds_until, time_and_date, today};
pub use error::BadCode;
pub use scanner::Scanner;
pub use translate::{Direction, Target, Translation, Untranslatable};
pub use user_exit::UserExit;

use crate::value::Value;

/// Separates the codes of a chain and the alternatives of a pattern.
pub(crate) const VALUE_MARK: u8 = 253;

/// One parsed code.
trait Convert: Debug + Send + Sync {
    /// Appends the external form of `data`.
    fn output(&self, data: &[u8], out: &mut Vec<u8>);

    /// Appends the internal form of `data`. A code with no inverse acts alike both ways.
    fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        self.output(data, out);
    }

    /// [`Self::output`] of a whole number, where that is quicker without spelling it first.
    fn show_whole(&self, _whole: i64) -> Option<Value> {
        None
    }

    /// [`Self::input`], where that gives a whole number which need not be spelled.
    fn read_whole(&self, _data: &[u8]) -> Option<i64> {
        None
    }

    /// Whether the external form of the same data can change with the date.
    fn output_uses_clock(&self) -> bool {
        false
    }

    /// How many times as long it can make long data, in either direction.
    fn growth(&self) -> usize {
        1
    }
}

/// The most that the codes of a chain may multiply a length by. Forty MX codes would fill the memory.
const MAX_GROWTH: usize = 4096;

type Code = Arc<dyn Convert>;

/// Parses what follows the name of a code.
type ParseOptions = fn(Scanner<'_>) -> Result<Code, BadCode>;

/// Every code by name. The first name that fits wins, so `MCD` and `MCX` come before `MC`.
const CODES: &[(&str, ParseOptions)] = &[
    ("D", date::parse),
    ("G", extract::parse_group),
    ("L", validate::parse_length),
    ("MB", hexadecimal::parse_binary),
    ("MCD", hexadecimal::parse_number_to_hex),
    ("MCX", hexadecimal::parse_hex_to_number),
    ("MC", character::parse),
    ("MD", decimal::parse_right),
    ("ML", decimal::parse_left),
    ("MO", hexadecimal::parse_octal),
    ("MR", decimal::parse_right),
    ("MT", time::parse),
    ("MX", hexadecimal::parse_bytes_to_hex),
    ("MY", hexadecimal::parse_hex_to_bytes),
    ("P", validate::parse_patterns),
    ("R", validate::parse_ranges),
    ("T", extract::parse_text),
];

/// How a code may start, in words: "D, G, L or T".
fn code_names() -> String {
    let names = || CODES.iter().map(|&(name, _)| name);
    let is_shortest = |name: &&str| !names().any(|other| other != *name && name.starts_with(other));
    let mut names: Vec<&str> = names().filter(is_shortest).collect();
    let last = names.pop().unwrap_or_default();
    format!("{} or {last}", names.join(", "))
}

/// A parsed conversion string: one code, or several separated by value marks.
#[derive(Clone, Debug)]
pub struct Conversion {
    codes: Box<[Code]>,
}

impl Conversion {
    /// Parses a conversion string. Code letters may be in either case.
    ///
    /// # Errors
    ///
    /// Says what is wrong with the first code that cannot be used.
    pub fn parse(code: &[u8]) -> Result<Self, BadCode> {
        let codes = code.split(|&byte| byte == VALUE_MARK).filter(|code| !code.is_empty());
        let codes: Vec<_> = codes.map(parse_code).collect();
        // This comes first, since a caller may go on to apply a chain with a Tfile code step by step.
        if codes.iter().flatten().map(|it| it.growth()).fold(1, usize::saturating_mul) > MAX_GROWTH
        {
            return Err(BadCode::TooMuchGrowth);
        }
        let codes: Box<[Code]> = codes.into_iter().collect::<Result<_, _>>()?;
        if codes.is_empty() { Err(BadCode::Empty) } else { Ok(Self { codes }) }
    }

    /// Parses one code of a dictionary item. In a right-justified one, `Tn` takes the last
    /// characters (SMA:301 4.16).
    ///
    /// # Errors
    ///
    /// Says what is wrong with the code.
    pub fn parse_justified(code: &[u8], from_right: bool) -> Result<Self, BadCode> {
        match extract::parse_ending(code).filter(|_| from_right) {
            Some(ending) => Ok(Self { codes: Box::new([ending]) }),
            None => Self::parse(code),
        }
    }

    /// Appends the external form of `data` to `out`, as `OCONV` does.
    pub fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        match &*self.codes {
            [only] => only.output(data, out),
            chain => apply_in_turn(chain.iter(), Convert::output, data, out),
        }
    }

    /// The external form of a value, if there is a short cut to it.
    #[inline]
    pub(crate) fn quick_output(&self, data: &Value) -> Option<Value> {
        let [only] = &*self.codes else { return None };
        only.show_whole(data.whole()?)
    }

    /// The internal form of a value, if there is a short cut to it.
    #[inline]
    pub(crate) fn quick_input(&self, data: &Value) -> Option<Value> {
        let [only] = &*self.codes else { return None };
        only.read_whole(&data.text()).map(Value::from)
    }

    /// Whether [`Self::output`] can give another result for the same data on another day.
    pub fn output_uses_clock(&self) -> bool {
        self.codes.iter().any(|code| code.output_uses_clock())
    }

    /// Appends the internal form of `data` to `out`, as `ICONV` does. A chain runs backwards.
    pub fn input(&self, data: &[u8], out: &mut Vec<u8>) {
        match &*self.codes {
            [only] => only.input(data, out),
            chain => apply_in_turn(chain.iter().rev(), Convert::input, data, out),
        }
    }
}

fn parse_code(code: &[u8]) -> Result<Code, BadCode> {
    if let Some(translation) = Translation::parse(code) {
        return Err(translation.err().unwrap_or(BadCode::NeedsFile));
    }
    if let Some(exit) = UserExit::parse(code) {
        return Err(exit.err().unwrap_or(BadCode::NeedsSession));
    }
    let mut scanner = Scanner::new(code);
    let (_, parse_options) =
        CODES.iter().find(|(name, _)| scanner.eat(name)).ok_or(BadCode::Unknown)?;
    parse_options(scanner)
}

/// Feeds each code the result of the one before it.
fn apply_in_turn<'a>(
    codes: impl Iterator<Item = &'a Code>,
    apply: fn(&(dyn Convert + 'static), &[u8], &mut Vec<u8>),
    data: &[u8],
    out: &mut Vec<u8>,
) {
    thread_local! {
        // Kept between calls so that a chain does not allocate each time it runs.
        static SCRATCH: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
    }
    let mut previous = SCRATCH.take();
    let start = out.len();
    out.extend_from_slice(data);
    for code in codes {
        previous.clear();
        previous.extend_from_slice(&out[start..]);
        out.truncate(start);
        apply(&**code, &previous, out);
    }
    SCRATCH.set(previous);
}

/// Whether `byte` is a system delimiter: a segment, attribute, value or subvalue mark.
fn is_mark(byte: u8) -> bool {
    byte >= 252
}

#[cfg(test)]
mod tests {
    #[test]
    fn short_cuts_give_what_the_long_way_does() {
        let codes = "D D0 D2 D2/ D4- D1. D0/ DI DW D2*1/ MT MTS MTH MTHS MTS. MD0 MD2 MD2, MD4$, \
            MD2Z MD2C MD2,E$ MD2D MD3M MD2N MD24 MD20 MR2(#10) ML";
        let (mut random, mut taken) = (fastrand::Rng::with_seed(5), 0);
        for code in codes.split(' ').map(|code| super::Conversion::parse(code.as_bytes()).unwrap())
        {
            for _ in 0..1000 {
                let data = super::Value::from(random.i64(..) >> random.u32(..64));
                let (mut shown, mut read) = (Vec::new(), Vec::new());
                code.output(&data.text(), &mut shown);
                code.input(&shown, &mut read);
                let quick = [code.quick_output(&data), code.quick_input(&shown[..].into())];
                for (quick, long) in quick.into_iter().zip([shown, read]) {
                    taken += usize::from(quick.is_some());
                    assert!(quick.is_none_or(|it| *it.text() == long), "{code:?} {data:?}");
                }
            }
        }
        assert!(taken > 10_000);
    }

    use super::testing::*;
    use super::*;
    use crate::format::Format;
    use crate::pattern::Pattern;

    #[test]
    fn a_chain_runs_forwards_on_output_and_backwards_on_input() {
        check_output(&[
            ("G1*1]DWA]MCT", "X*1", "Monday"),
            ("MR2]MX", "5", "302E3035"),
            ("]MCU]", "a", "A"),
        ]);
        check_input(&[("MR2]MX", "302E3035", "5")]);
    }

    #[test]
    fn a_chain_may_not_lengthen_data_without_end() {
        assert_eq!(oconv("A", &"MX]".repeat(12)).len(), 4096);
        for (code, most) in [("MX]", 12), ("MY]", 12), ("MCX]", 12), ("MB]", 6), ("MB0C]", 4)] {
            assert_eq!(refusal(&code.repeat(most)), None);
            for start in ["", "TFILE;X;;1]"] {
                let chain = start.to_owned() + &code.repeat(most + 1);
                assert_eq!(refusal(&chain), Some(BadCode::TooMuchGrowth), "{chain}");
            }
        }
    }

    #[test]
    fn code_letters_may_be_lower_case() {
        check_output(&[("d2/", "1", "01/01/68"), ("mr2c", "-5", "0.05CR"), ("mcu", "a", "A")]);
    }

    #[test]
    fn a_refusal_names_its_cause() {
        let unknown =
            "a conversion code starts with D, G, L, MB, MC, MD, ML, MO, MR, MT, MX, MY, P, R or T";
        for (code, message) in [
            ("", "the conversion code is null"),
            ("]", "the conversion code is null"),
            ("Q", unknown),
            ("MCU]M", unknown),
            ("MTX", "this code is written MT{H}{S}{separator}, as in MTHS"),
            ("D5", "a date shows 0 to 4 digits of the year"),
            ("MR(#99999999999999999999999)", "the mask is wider than 65535 characters"),
            ("P('A)", "a literal in the pattern has no closing '"),
        ] {
            assert_eq!(refusal(code).map(|cause| cause.to_string()).as_deref(), Some(message));
        }
    }

    #[test]
    fn parsed_forms_can_be_shared_between_threads() {
        fn shareable<T: Send + Sync>() {}
        shareable::<(Conversion, Format, Pattern, BadCode)>();
    }

    #[test]
    fn no_code_or_data_panics_or_disturbs_the_buffer() {
        const OPTIONS: &[&str] = &[
            "0",
            "1",
            "2",
            "9",
            "99999999999999999999",
            ",",
            ";",
            "(",
            ")",
            "#",
            "*",
            "%",
            "$",
            "/",
            "-",
            "'",
            "]",
            "A",
            "C",
            "D",
            "E",
            "H",
            "I",
            "M",
            "N",
            "S",
            "U",
            "W",
            "X",
            "Y",
            "Z",
            "é",
        ];
        const DATA: &[&str] = &[
            "0",
            "1",
            "5",
            "9",
            "12",
            "99999999999999999999",
            "2147483648",
            "-",
            "+",
            ".",
            ",",
            "/",
            ":",
            " ",
            "$",
            "*",
            "<",
            ">",
            "CR",
            "PM",
            "FEB",
            "F",
            "]",
            "é",
        ];
        let mut random = fastrand::Rng::with_seed(1986);
        for _ in 0..20_000 {
            let (name, _) = CODES[random.usize(..CODES.len())];
            let options = random_text(&mut random, OPTIONS, 6);
            let conversion = Conversion::parse(&with_marks(&format!("{name}{options}")));
            let format = Format::parse(&with_marks(&options));
            for _ in 0..4 {
                let data = with_marks(&random_text(&mut random, DATA, 6));
                if let Ok(conversion) = &conversion {
                    appended(|out| conversion.output(&data, out));
                    appended(|out| conversion.input(&data, out));
                }
                if let Ok(format) = &format {
                    appended(|out| format.apply(&data, random.u8(..), out));
                }
            }
        }
    }
}
