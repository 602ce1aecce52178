//! Dimensioned arrays: their memory, and the MAT statements (SMA:101 4.3, 4.4).

use std::cell::{Cell, RefCell};

use super::control::name_of;
use crate::abi::{ArrayHead, MAX_ARRAY_ELEMENTS};
use crate::entry::marshal::{Elements, Never};
use crate::fault::{Fault, Warning, fail};
use crate::machine::Machine;
use crate::memory::reserve;
use crate::value::{Text, Value, View};

thread_local! {
    /// Counted so that endless recursion through a large DIM ends before memory does.
    static ELEMENTS_IN_USE: Cell<usize> = const { Cell::new(0) };
}

/// The elements of one array, all unassigned at first.
#[derive(Default)]
pub(crate) struct Storage<T>(Vec<Cell<T>>);

impl<T: Default> Storage<T> {
    /// Adds unassigned elements, if there are fewer than `count`.
    pub fn grow_to(&mut self, count: usize) {
        let more = count.saturating_sub(self.len());
        let in_use = ELEMENTS_IN_USE.get() + more;
        if in_use > MAX_ARRAY_ELEMENTS as usize {
            fail(Fault::ArraysTooLarge);
        }
        reserve(&mut self.0, more);
        ELEMENTS_IN_USE.set(in_use);
        self.0.resize_with(self.len() + more, Cell::default);
    }

    /// The elements from position `start` on.
    pub fn from(&self, start: usize) -> &[Cell<T>] {
        &self.0[start..]
    }

    fn shrink_to(&mut self, count: usize) {
        ELEMENTS_IN_USE.set(ELEMENTS_IN_USE.get() - self.len().saturating_sub(count));
        self.0.truncate(count);
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn address(&self) -> *mut T {
        self.0.as_ptr().cast_mut().cast()
    }
}

impl<T> Drop for Storage<T> {
    fn drop(&mut self) {
        ELEMENTS_IN_USE.set(ELEMENTS_IN_USE.get() - self.0.len());
    }
}

fn allocate<T: Default + 'static>(count: i64, owner: &mut Value) -> i64 {
    let mut storage = Storage::<T>::default();
    storage.grow_to(count as usize);
    let address = storage.address() as i64;
    *owner = Value::handle(storage);
    address
}

/// Makes an array that lasts until `owner` is released, and returns its address.
pub fn new_array(count: i64, owner: &mut Value) -> i64 {
    allocate::<Value>(count, owner)
}

/// The same, for an array of whole numbers that need only `width` bytes each.
pub fn new_narrow_array(count: i64, width: i64, owner: &mut Value) -> i64 {
    match width {
        1 => allocate::<u8>(count, owner),
        2 => allocate::<u16>(count, owner),
        4 => allocate::<u32>(count, owner),
        _ => allocate::<u64>(count, owner),
    }
}

/// An array that DIM sizes at run time. Compiled code reads its head.
struct Resizable {
    head: Cell<ArrayHead>,
    elements: RefCell<Storage<Value>>,
}

fn owned<T: 'static>(owner: &Value) -> Option<&T> {
    match owner.view() {
        View::Handle(handle) => handle.downcast_ref(),
        _ => None,
    }
}

/// Makes an array with no rows yet, and returns the address of its head.
pub fn new_resizable_array(has_element_zero: bool, owner: &mut Value) -> i64 {
    let mut elements = Storage::<Value>::default();
    elements.grow_to(has_element_zero.into());
    let first = elements.address().wrapping_add(elements.len());
    let has_element_zero = has_element_zero.into();
    let head = ArrayHead { first, count: 0, rows: 0, columns: 0, has_element_zero };
    *owner = Value::handle(Resizable { head: head.into(), elements: elements.into() });
    owned::<Resizable>(owner).expect("it was just stored").head.as_ptr() as i64
}

/// DIM. The elements keep their order, row by row; any that are added are unassigned.
pub fn resize(name: &Value, rows: i64, columns: i64, owner: &Value) {
    if let size @ ..0 = rows.min(columns) {
        fail(Fault::Dimension { array: name_of(&name.text()), size });
    }
    let array: &Resizable = owned(owner).expect("the compiler passes the array's owner");
    let (head, mut elements) = (array.head.get(), array.elements.borrow_mut());
    let count = rows.saturating_mul(columns).min(i64::from(MAX_ARRAY_ELEMENTS) + 1);
    let spare = head.has_element_zero as usize;
    elements.shrink_to(count as usize + spare);
    elements.grow_to(count as usize + spare);
    let first = elements.address().wrapping_add(spare);
    array.head.set(ArrayHead { first, count, rows, columns, ..head });
}

pub fn fail_argument(array: Text<'_>, given: i64, wanted: i64) -> Never {
    fail(Fault::ArrayArgument { array: name_of(&array), given, wanted })
}

pub fn fill(value: Value, array: Elements<'_>) {
    array.iter().for_each(|element| element.set(value.clone()));
}

/// Fills a narrow array, but for the first `skipped` elements.
pub fn fill_narrow(bits: i64, skipped: i64, owner: &Value) {
    fn fill<T: Copy + Default + 'static>(bits: T, skipped: i64, owner: &Value) {
        if let Some(storage) = owned::<Storage<T>>(owner) {
            storage.from(skipped as usize).iter().for_each(|element| element.set(bits));
        }
    }
    fill(bits as u8, skipped, owner);
    fill(bits as u16, skipped, owner);
    fill(bits as u32, skipped, owner);
    fill(bits as u64, skipped, owner);
}

/// The total of `count` elements of a narrow array, from element `first`.
pub fn sum_narrow(first: i64, count: i64, owner: &Value) -> i64 {
    fn run<T: Default + 'static>(first: i64, count: i64, owner: &Value) -> &[Cell<T>] {
        owned::<Storage<T>>(owner)
            .map_or(&[], |all| &all.from(first as usize - 1)[..count as usize])
    }
    fn sum<T: Copy + Into<i64>>(run: &[Cell<T>]) -> i64 {
        run.iter().map(|element| element.get().into()).sum()
    }
    // So many bytes fit a 16-bit total, of which a vector holds the most.
    let chunks = run::<u8>(first, count, owner).chunks(256);
    let of_bytes = chunks.map(|chunk| chunk.iter().map(|byte| u16::from(byte.get())).sum::<u16>());
    of_bytes.map(i64::from).sum::<i64>()
        + sum(run::<u16>(first, count, owner))
        + sum(run::<u32>(first, count, owner))
}

pub fn copy(machine: &mut Machine, from: Elements<'_>, to: Elements<'_>) {
    if from.len() != to.len() {
        fail(Fault::ArraySizes { from: from.len(), to: to.len() });
    }
    let mut to = to.iter();
    read_all(machine, from, |value| to.next().into_iter().for_each(|to| to.set(value.clone())));
}

/// Visits each element. Unassigned ones are zero, with one warning for them all.
pub fn read_all(machine: &mut Machine, array: Elements<'_>, mut visit: impl FnMut(&Value)) {
    let mut all_assigned = true;
    for element in array {
        let value = element.take();
        element.set(value.clone());
        let unassigned = matches!(value.view(), View::Unassigned);
        all_assigned &= !unassigned;
        visit(&if unassigned { Value::from(0) } else { value });
    }
    if !all_assigned {
        machine.warn(Warning::Unassigned("an element of the array".to_owned()));
    }
}

pub fn release_all(variables: Elements<'_>) {
    variables.iter().for_each(|variable| drop(variable.take()));
}
