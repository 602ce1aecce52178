//! ICONV, OCONV, format strings and MATCHES (SMA:101 3.6, 3.7, 5.4).
//!
//! Each place in a program remembers the last code it parsed, so a code is parsed once whether it
//! is a constant or sits in a variable.

use super::files::or_halt;
use super::user_exits;
use crate::conversion::{self, BadCode, Conversion, Direction, Target, Translation, UserExit};
use crate::dynarray::{ATTRIBUTE_MARK, VALUE_MARK, field};
use crate::fault::{Fault, Halt, Warning};
use crate::format::Format;
use crate::machine::Machine;
use crate::pattern::{BadPattern, Pattern};
use crate::value::{Text, Value};

/// STATUS() after a conversion whose code is bad.
const BAD_CODE: i64 = 2;

/// A code, and what it parsed to.
pub(crate) struct Parsed<T> {
    code: Value,
    parsed: T,
}

type Memo<T> = Option<Box<Parsed<T>>>;
pub(crate) type ConversionMemo = Memo<Result<Prepared, BadCode>>;
pub(crate) type FormatMemo = Memo<Result<Format, BadCode>>;
pub(crate) type PatternMemo = Memo<Result<Pattern, BadPattern>>;

/// A conversion string.
pub(crate) enum Prepared {
    Plain(Conversion),
    /// At least one of its codes is Tfile or a user exit.
    Mixed(Vec<Step>),
}

pub(crate) enum Step {
    Plain(Conversion),
    Translate(Box<Translation>),
    Exit(UserExit),
}

impl Prepared {
    fn parse(text: &[u8]) -> Result<Prepared, BadCode> {
        match Conversion::parse(text) {
            Err(BadCode::NeedsFile | BadCode::NeedsSession) => {
                let codes = text.split(|&byte| byte == VALUE_MARK).filter(|code| !code.is_empty());
                codes.map(Step::parse).collect::<Result<_, _>>().map(Prepared::Mixed)
            }
            parsed => parsed.map(Prepared::Plain),
        }
    }
}

impl Step {
    fn parse(code: &[u8]) -> Result<Step, BadCode> {
        if let Some(exit) = UserExit::parse(code) {
            return exit.map(Step::Exit);
        }
        let Some(translation) = Translation::parse(code).transpose()? else {
            return Conversion::parse(code).map(Step::Plain);
        };
        let is_named = |direction| matches!(translation.target(direction), Some(Target::Name(_)));
        if is_named(Direction::Input) || is_named(Direction::Output) {
            return Err(BadCode::NamedAttribute);
        }
        Ok(Step::Translate(Box::new(translation)))
    }
}

#[inline(always)]
fn recall<'a, T>(memo: &'a mut Memo<T>, code: &Value, parse: fn(&[u8]) -> T) -> &'a T {
    let same = |known: &Value| match known.words() {
        Some(words) => code.words() == Some(words),
        None => *known.text() == *code.text(),
    };
    memo.take_if(|memo| !same(&memo.code));
    let fresh = || Box::new(Parsed { code: code.clone(), parsed: parse(&code.text()) });
    &memo.get_or_insert_with(fresh).parsed
}

#[inline(always)]
fn convert(
    machine: &mut Machine,
    memo: &mut ConversionMemo,
    data: &Value,
    code: &Value,
    direction: Direction,
) -> Value {
    let prepared = recall(memo, code, Prepared::parse);
    let quick = match (prepared, direction) {
        (Ok(Prepared::Plain(conversion)), Direction::Input) => conversion.quick_input(data),
        (Ok(Prepared::Plain(conversion)), _) => conversion.quick_output(data),
        _ => None,
    };
    machine.run.library.status = 0;
    quick.unwrap_or_else(|| convert_text(machine, prepared, &data.text(), code, direction))
}

#[inline(never)]
fn convert_text(
    machine: &mut Machine,
    prepared: &Result<Prepared, BadCode>,
    data: &[u8],
    code: &Value,
    direction: Direction,
) -> Value {
    let converted = match prepared {
        Ok(Prepared::Plain(conversion)) => {
            Value::build(|out| apply(conversion, direction, data, out))
        }
        Ok(Prepared::Mixed(steps)) => convert_in_steps(machine, steps, data, direction),
        Err(cause) => {
            machine.warn(match cause {
                BadCode::Empty => Warning::NullConversion,
                _ => Warning::BadConversion(code, cause),
            });
            machine.run.library.status = BAD_CODE;
            return Value::from(data);
        }
    };
    // STATUS() is 1 for data that the code refused.
    machine.run.library.status = (converted.length() == 0 && !data.is_empty()).into();
    converted
}

#[inline]
fn apply(conversion: &Conversion, direction: Direction, data: &[u8], out: &mut Vec<u8>) {
    match direction {
        Direction::Input => conversion.input(data, out),
        Direction::Output | Direction::Break => conversion.output(data, out),
    }
}

fn convert_in_steps(
    machine: &mut Machine,
    steps: &[Step],
    data: &[u8],
    direction: Direction,
) -> Value {
    let perform = |data: Vec<u8>, step: &Step| {
        let mut out = Vec::new();
        match step {
            Step::Plain(conversion) => apply(conversion, direction, &data, &mut out),
            Step::Exit(exit) => out = user_exits::call(machine, *exit, &data),
            Step::Translate(code) => or_halt(translate(machine, code, direction, &data, &mut out)),
        }
        out
    };
    Value::from(&*match direction {
        Direction::Input => steps.iter().rev().fold(data.to_vec(), perform),
        _ => steps.iter().fold(data.to_vec(), perform),
    })
}

/// The file is opened each time, since its name may have come to mean another.
fn translate(
    machine: &mut Machine,
    code: &Translation,
    direction: Direction,
    id: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Halt> {
    machine.site("a Tfile conversion");
    let missing = || Halt::Fatal(Fault::NoTranslationFile(code.file().to_string()));
    let file = machine.session.open(code.file())?.ok_or_else(missing)?;
    code.apply(&file, direction, id, out, |item, out| {
        out.extend_from_slice(match code.target(direction) {
            Some(&Target::Number(number @ 1..)) => field(item, ATTRIBUTE_MARK, number),
            _ => id,
        });
        Ok(())
    })
}

pub fn convert_in(m: &mut Machine, memo: &mut ConversionMemo, data: &Value, code: &Value) -> Value {
    convert(m, memo, data, code, Direction::Input)
}

pub fn convert_out(
    m: &mut Machine,
    memo: &mut ConversionMemo,
    data: &Value,
    code: &Value,
) -> Value {
    convert(m, memo, data, code, Direction::Output)
}

pub fn format(machine: &mut Machine, memo: &mut FormatMemo, data: Text<'_>, mask: &Value) -> Value {
    match recall(memo, mask, Format::parse) {
        Ok(format) => Value::build(|out| format.apply(&data, machine.precision.places(), out)),
        Err(cause) => {
            machine.warn(Warning::BadFormat(mask, cause));
            Value::from(&*data)
        }
    }
}

pub fn matches(
    machine: &mut Machine,
    memo: &mut PatternMemo,
    text: Text<'_>,
    pattern: &Value,
) -> bool {
    match recall(memo, pattern, Pattern::parse) {
        Ok(pattern) => pattern.matches(&text),
        Err(cause) => {
            machine.warn(Warning::BadPattern(pattern, cause));
            false
        }
    }
}

pub fn time_and_date() -> Value {
    Value::from(&conversion::time_and_date()[..])
}
