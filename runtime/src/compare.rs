//! Orders two values as the relational operators do (SMA:101 3.3).

use std::cmp::Ordering;

use crate::number::{Numeral, Precision};
use crate::value::{Value, View};

/// By value when both sides are numerals with a digit, otherwise by bytes from the left.
#[inline]
pub fn compare(a: &Value, b: &Value, precision: Precision) -> Ordering {
    if let (Some(a), Some(b)) = (a.short(), b.short())
        && (a.bits() as u8 > b'9' || b.bits() as u8 > b'9')
    {
        return a.order_key().cmp(&b.order_key());
    }
    compare_possible_numbers(a, b, precision)
}

#[inline(never)]
fn compare_possible_numbers(a: &Value, b: &Value, precision: Precision) -> Ordering {
    if let Some(a) = precision.quick_number_of(a)
        && let Some(b) = precision.quick_number_of(b)
    {
        return a.cmp(&b);
    }
    match (a.short(), b.short()) {
        (Some(a), Some(b)) => a.order_key().cmp(&b.order_key()),
        _ => compare_in_general(a, b, precision),
    }
}

#[inline(never)]
fn compare_in_general(a: &Value, b: &Value, precision: Precision) -> Ordering {
    // Old programs test a file variable against null or 0 to see whether it is open.
    match (a.view(), b.view()) {
        (View::Handle(a), View::Handle(b)) if std::ptr::addr_eq(a, b) => return Ordering::Equal,
        (View::Handle(_), _) => return Ordering::Greater,
        (_, View::Handle(_)) => return Ordering::Less,
        // A test for null must not join up the parts of a long array.
        (View::Long(_), View::Short([])) => return Ordering::Greater,
        (View::Short([]), View::Long(_)) => return Ordering::Less,
        _ => {}
    }
    let (a, b) = (a.text(), b.text());
    if let Some(a) = comparable_numeral(&a)
        && let Some(b) = comparable_numeral(&b)
    {
        return a.compare(b, precision);
    }
    a.cmp(&b)
}

fn comparable_numeral(text: &[u8]) -> Option<Numeral<'_>> {
    Numeral::parse(text).filter(|numeral| numeral.has_digits())
}

/// Whether `text` is compared by its bytes whatever the other side is.
pub fn compares_as_text(text: &[u8]) -> bool {
    comparable_numeral(text).is_none()
}
