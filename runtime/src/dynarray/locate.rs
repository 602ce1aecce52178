//! LOCATE: searches one level of a dynamic array (SMA:101 5.3).

use std::cmp::Ordering;
use std::iter::repeat_n;

use super::{ATTRIBUTE_MARK, Element, Path, charge, find, flat};
use crate::scan::fields;
use crate::value::{Long, Short, Value};

#[derive(Clone, Copy, PartialEq)]
enum Order {
    None,
    /// The search ends at the first element for which `element.cmp(wanted)` is `past`.
    Left {
        past: Ordering,
    },
    Right {
        past: Ordering,
    },
}

impl Order {
    fn parse(code: &[u8]) -> Order {
        let past = match code.first() {
            Some(b'A' | b'a') => Ordering::Greater,
            Some(b'D' | b'd') => Ordering::Less,
            _ => return Order::None,
        };
        if let Some(b'R' | b'r') = code.get(1) {
            Order::Right { past }
        } else {
            Order::Left { past }
        }
    }

    /// Whether the search ends at `element`, and if so whether it is the one wanted.
    #[inline]
    fn verdict(self, element: &[u8], wanted: &[u8]) -> Option<bool> {
        let is_past = match self {
            _ if element == wanted => return Some(true),
            Order::None => false,
            Order::Left { past } => element.cmp(wanted) == past,
            Order::Right { past } => compare_right_aligned(element, wanted) == past,
        };
        is_past.then_some(false)
    }
}

fn compare_right_aligned(a: &[u8], b: &[u8]) -> Ordering {
    fn padded(text: &[u8], width: usize) -> impl Iterator<Item = &u8> {
        repeat_n(&b' ', width.saturating_sub(text.len())).chain(text)
    }
    padded(a, b.len()).cmp(padded(b, a.len()))
}

/// Searches the attributes of `array`, the values of `attribute`, or the subvalues of `value`,
/// from position `start`. Returns the position found, or minus the position at which to insert.
pub fn locate(
    wanted: &Value,
    array: &Value,
    attribute: i64,
    value: i64,
    start: i64,
    order: &Value,
) -> i64 {
    let indexes = &mut [attribute, value, 0];
    let path = Path::new(indexes);
    let mark = ATTRIBUTE_MARK - path.indexes.len() as u8;
    let skip = start.max(1) as usize - 1;
    let order = Order::parse(&order.text());
    let (text, within) = match find(array, path) {
        Element::Missing => return -1,
        Element::Within(text, path) => (text, path),
        Element::Whole(list) => match list.long().and_then(Long::parts) {
            Some(parts) if parts.mark == mark => {
                let skipped = skip.min(parts.items.len());
                let (items, short) =
                    (parts.items.range(skipped..), |item: &&Value| item.spelled_short());
                let found = search_by(items, 0, wanted, order, short, |item, wanted| {
                    order.verdict(&item.text(), wanted)
                });
                return found + found.signum() * skipped as i64;
            }
            _ => (list, Path { mark, indexes: &[] }),
        },
    };
    let bytes = text.text();
    let (range, _) = flat::find(&bytes, within);
    // Splitting and comparing costs several times what a scan for marks does.
    charge(text, range.end + 2 * range.len());
    if range.is_empty() {
        return -1;
    }
    let items = fields(&bytes, range, mark).map(|item| &bytes[item]);
    search_by(
        items,
        skip,
        wanted,
        order,
        |item| Short::from_bytes(item),
        |item, wanted| order.verdict(item, wanted),
    )
}

/// Compares in registers where both sides are `short`, and otherwise `by_bytes`.
#[inline(always)]
fn search_by<T>(
    items: impl Iterator<Item = T>,
    skip: usize,
    wanted: &Value,
    order: Order,
    short: impl Fn(&T) -> Option<Short>,
    by_bytes: impl Fn(T, &[u8]) -> Option<bool>,
) -> i64 {
    let Some(key) = wanted.spelled_short() else {
        let wanted = wanted.text();
        return search(items, skip, |item| by_bytes(item, &wanted));
    };
    let ordered =
        |found: Ordering, past: Ordering| (found != past.reverse()).then_some(found.is_eq());
    let by_bytes = |item: T| by_bytes(item, &wanted.text());
    match order {
        Order::None => search(items, skip, |item| match short(&item) {
            Some(own) => (own == key).then_some(true),
            None => by_bytes(item),
        }),
        Order::Left { past } => search(items, skip, |item| match short(&item) {
            Some(own) => ordered(own.order_key().cmp(&key.order_key()), past),
            None => by_bytes(item),
        }),
        Order::Right { past } => search(items, skip, |item| match short(&item) {
            Some(own) => match own.right_aligned_key().cmp(&key.right_aligned_key()) {
                Ordering::Equal => (own == key).then_some(true),
                found => ordered(found, past),
            },
            None => by_bytes(item),
        }),
    }
}

#[inline(always)]
fn search<T>(
    items: impl Iterator<Item = T>,
    skip: usize,
    verdict: impl Fn(T) -> Option<bool>,
) -> i64 {
    let mut position = 1;
    for item in items {
        if position as usize > skip
            && let Some(found) = verdict(item)
        {
            return if found { position } else { -position };
        }
        position += 1;
    }
    -position
}
