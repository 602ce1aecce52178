//! Arithmetic at the running program's precision, with its warnings (SMA:101 2.3, 5.1).

use crate::compare::compare;
use crate::fault::{Fault, Warning, fail};
use crate::machine::Machine;
use crate::number::{NumberError, Numeral, Outcome, Units, plain_whole_of};
use crate::value::{Value, View};

#[inline]
fn settle(machine: &mut Machine, outcome: Outcome) -> Units {
    outcome.unwrap_or_else(|error| {
        if error != NumberError::DivisionByZero {
            fail(Fault::Overflow);
        }
        machine.warn(Warning::DivisionByZero);
        0
    })
}

#[inline]
pub fn to_number(machine: &mut Machine, value: &Value) -> Units {
    match machine.precision.number_of(value) {
        Err(NumberError::NotNumeric) => {
            machine.warn(Warning::NotNumeric(value));
            0
        }
        outcome => settle(machine, outcome),
    }
}

pub fn to_whole(machine: &mut Machine, value: &Value) -> i64 {
    plain_whole_of(value).unwrap_or_else(|| {
        let number = to_number(machine, value);
        truncate(machine, number)
    })
}

pub fn to_truth(machine: &mut Machine, value: &Value) -> bool {
    if let View::Handle(_) = value.view() {
        return true;
    }
    match Numeral::parse(&value.text()) {
        Some(numeral) => !numeral.is_zero(machine.precision),
        None if machine.running_unit().text_is_true => true,
        None => {
            machine.warn(Warning::NotNumeric(value));
            false
        }
    }
}

pub fn to_value(machine: &mut Machine, number: Units) -> Value {
    machine.precision.value_of(number)
}

pub fn truncate(machine: &mut Machine, number: Units) -> i64 {
    machine.precision.truncate(number)
}

pub fn absolute(machine: &mut Machine, number: Units) -> Units {
    if number < 0 { subtract(machine, 0, number) } else { number }
}

/// -1, 0 or 1.
#[inline]
pub fn order(machine: &mut Machine, a: &Value, b: &Value) -> i64 {
    compare(a, b, machine.precision) as i64
}

/// RND: a whole number from 0 up to, but not including, the size of `range`.
pub fn random(machine: &mut Machine, range: i64) -> i64 {
    let generator = machine.random.get_or_insert_with(|| {
        // The standard library seeds its hashers from the operating system.
        fastrand::Rng::with_seed(std::hash::BuildHasher::hash_one(
            &std::hash::RandomState::new(),
            (),
        ))
    });
    generator.u64(..range.unsigned_abs().max(1)) as i64
}

/// Text is most often a few digits, or null.
#[inline(always)]
fn whole_operand(value: &Value) -> Option<i64> {
    plain_whole_of(value).or_else(|| (value.words() == Value::NULL.words()).then_some(0))
}

macro_rules! on_values {
    ($($name:ident = $on_wholes:ident or $in_general:ident;)*) => {$(
        #[inline]
        pub fn $name(machine: &mut Machine, a: &Value, b: &Value) -> Value {
            match whole_operand(a).zip(whole_operand(b)).and_then(|(a, b)| a.$on_wholes(b)) {
                Some(whole) => whole.into(),
                None => on_numbers(machine, a, b, $in_general),
            }
        }
    )*};
}

on_values! {
    add_values = checked_add or add;
    subtract_values = checked_sub or subtract;
    multiply_values = checked_mul or multiply;
    remainder_of_values = checked_rem or remainder;
}

#[inline(never)]
fn on_numbers(
    machine: &mut Machine,
    a: &Value,
    b: &Value,
    operation: impl FnOnce(&mut Machine, Units, Units) -> Units,
) -> Value {
    let (a, b) = (to_number(machine, a), to_number(machine, b));
    let result = operation(machine, a, b);
    machine.precision.value_of(result)
}

macro_rules! at_precision {
    ($($name:ident($($operand:ident),*);)*) => {$(
        pub fn $name(machine: &mut Machine, $($operand: Units),*) -> Units {
            settle(machine, machine.precision.$name($($operand),*))
        }
    )*};
}

at_precision! {
    add(a, b);
    subtract(a, b);
    multiply(a, b);
    divide(a, b);
    remainder(a, b);
    power(base, exponent);
    square_root(number);
    exponential(number);
    logarithm(number);
    sine(degrees);
    cosine(degrees);
    tangent(degrees);
}
