//! The value of a BASIC variable: two words that compiled code reads and writes directly.
//!
//! The low byte of the first word is a [tag]. A number keeps its units in the second word, short
//! text fills the other fifteen bytes, and anything else is a counted pointer in the second word.
//!
//! Invariant: text of up to fifteen bytes is always short and padded with zeros, so it equals
//! another text exactly when their words are equal. A number stands for its own spelling: no
//! program can tell the two apart.
#![allow(unsafe_code, reason = "a tagged pointer")]

mod bookmark;
mod long;
mod short;
mod spares;
mod text;

use std::any::Any;
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::rc::Rc;

pub(crate) use long::{Long, Parts};
pub(crate) use short::Short;
pub(crate) use text::checked_length;
pub use text::{MAX_LENGTH, Text};

const _: () = assert!(cfg!(all(target_endian = "little", target_pointer_width = "64")));

/// The low byte of a value's first word.
pub mod tag {
    /// Zeroed memory is an unassigned variable.
    pub const UNASSIGNED: u8 = 0;
    /// A whole number; add the count of decimal places for a scaled one.
    pub const NUMBER: u8 = 1;
    /// Null; add the length for other short text.
    pub const SHORT: u8 = 0x10;
    /// This bit is set exactly when the value owns memory.
    pub const COUNTED: u8 = 0x80;
    /// Text too long to be short.
    pub const LONG: u8 = COUNTED;
    pub(super) const HANDLE: u8 = COUNTED | 1;
}

/// What compiled code may read where long text points.
#[repr(C)]
#[derive(Default)]
pub struct LongHead {
    /// The number of bytes.
    pub len: usize,
    /// Their address, or zero while the text is only a list of elements.
    pub bytes: Cell<usize>,
    /// The address of the first elements in that list, if there is one.
    pub elements: Cell<usize>,
    /// How many lie there, if they are attributes.
    pub attributes: Cell<usize>,
    /// How many lie there, if they are values.
    pub values: Cell<usize>,
}

type Handle = Box<dyn Any>;

/// A number, a string, or a handle such as a select list. Cloning shares long text.
#[repr(C)]
#[derive(Default)]
pub struct Value {
    head: u64,
    body: u64,
    counted: PhantomData<Rc<Long>>,
}

/// What a [`Value`] holds.
pub(crate) enum View<'a> {
    Unassigned,
    Number { units: i64, places: u8 },
    Short(&'a [u8]),
    Long(&'a Long),
    Handle(&'a dyn Any),
}

impl Value {
    /// The empty string.
    pub const NULL: Value = Value::from_words(tag::SHORT as u64, 0);

    const fn from_words(head: u64, body: u64) -> Value {
        Value { head, body, counted: PhantomData }
    }

    /// The number `units` / 10^`places`.
    pub(crate) fn scaled(units: i64, places: u8) -> Value {
        assert!(places < tag::SHORT - tag::NUMBER);
        Value::from_words(u64::from(tag::NUMBER + places), units as u64)
    }

    /// Wraps something that programs may copy but not look into.
    pub(crate) fn handle(object: impl Any) -> Value {
        let shared: Rc<Handle> = Rc::new(Box::new(object));
        Value::from_words(tag::HANDLE.into(), Rc::into_raw(shared) as u64)
    }

    fn from_long(long: Rc<Long>) -> Value {
        Value::from_words(tag::LONG.into(), Rc::into_raw(long) as u64)
    }

    #[inline]
    fn tag(&self) -> u8 {
        self.head as u8
    }

    /// The two words, for a value that owns no memory.
    #[inline]
    pub fn words(&self) -> Option<[u64; 2]> {
        (self.tag() & tag::COUNTED == 0).then_some([self.head, self.body])
    }

    /// Whether both are the same text, or the same number in the same form. It may miss equal values.
    #[inline]
    pub(crate) fn is_same(&self, other: &Value) -> bool {
        match (self.view(), other.view()) {
            _ if (self.head, self.body) == (other.head, other.body) => true,
            (View::Long(a), View::Long(b)) => a.bytes() == b.bytes(),
            _ => false,
        }
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> View<'_> {
        match self.tag() {
            short @ tag::SHORT..tag::COUNTED => {
                // SAFETY: a value is sixteen initialised bytes.
                let bytes: &[u8; 16] = unsafe { &*std::ptr::from_ref(self).cast() };
                View::Short(&bytes[1..][..usize::from(short & 0xF)])
            }
            // SAFETY: the tag says what the pointer leads to, and `self` holds a count on it.
            tag::LONG => View::Long(unsafe { &*(self.body as *const Long) }),
            number @ tag::NUMBER..tag::SHORT => {
                View::Number { units: self.body as i64, places: number - tag::NUMBER }
            }
            // SAFETY: as for long text.
            tag::HANDLE => View::Handle(unsafe { &**(self.body as *const Handle) }),
            _ => View::Unassigned,
        }
    }

    /// Short text, without a trip through memory.
    #[inline(always)]
    pub(crate) fn short(&self) -> Option<Short> {
        let word = u128::from(self.body) << 64 | u128::from(self.head);
        (self.tag() & 0xF0 == tag::SHORT).then(|| Short::new(word >> 8, word as usize & 0xF))
    }

    pub(crate) fn is_handle(&self) -> bool {
        self.tag() == tag::HANDLE
    }

    /// The whole number that this value holds as such.
    #[inline(always)]
    pub(crate) fn whole(&self) -> Option<i64> {
        (self.head == tag::NUMBER.into()).then_some(self.body as i64)
    }

    /// Long text, in whichever form.
    #[inline(always)]
    pub(crate) fn long(&self) -> Option<&Long> {
        // SAFETY: the tag says what the pointer leads to, and `self` holds a count on it.
        (self.tag() == tag::LONG).then(|| unsafe { &*(self.body as *const Long) })
    }

    /// Long text to edit, copied first if another value shares it.
    #[inline(always)]
    pub(crate) fn long_mut(&mut self) -> Option<&mut Long> {
        if self.tag() != tag::LONG {
            return None;
        }
        // SAFETY: the pointer came from `Rc::into_raw`; the count stays with `self`.
        let shared = ManuallyDrop::new(unsafe { Rc::from_raw(self.body as *const Long) });
        if Rc::strong_count(&shared) > 1 {
            self.unshare(&shared);
        }
        // SAFETY: `self` is now the only owner, and is borrowed for as long as the result.
        Some(unsafe { &mut *(self.body as *mut Long) })
    }

    #[cold]
    fn unshare(&mut self, shared: &Long) {
        *self = Value::from_long(shared.duplicate());
    }

    #[inline(never)]
    fn release(&mut self) {
        // SAFETY: the tag says what the pointer leads to, and its count is given up once, by `drop`.
        unsafe {
            if self.tag() == tag::LONG {
                Long::recycle(Rc::from_raw(self.body as *const Long));
            } else {
                Rc::decrement_strong_count(self.body as *const Handle);
            }
        }
    }
}

impl From<Short> for Value {
    #[inline]
    fn from(short: Short) -> Value {
        let word = short.bits() << 8 | u128::from(tag::SHORT | short.len() as u8);
        Value::from_words(word as u64, (word >> 64) as u64)
    }
}

impl From<i64> for Value {
    #[inline]
    fn from(whole: i64) -> Value {
        Value::scaled(whole, 0)
    }
}

impl Clone for Value {
    #[inline(always)]
    fn clone(&self) -> Value {
        // SAFETY: the tag says what the pointer leads to, and `self` keeps it alive.
        unsafe {
            match self.tag() {
                ..tag::COUNTED => {}
                tag::LONG => Rc::increment_strong_count(self.body as *const Long),
                _ => Rc::increment_strong_count(self.body as *const Handle),
            }
        }
        Value::from_words(self.head, self.body)
    }
}

impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if self.tag() & tag::COUNTED != 0 {
            self.release();
        }
    }
}
