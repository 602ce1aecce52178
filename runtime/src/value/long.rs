//! Text too long to be inline: flat bytes, a list of its elements, or both.
//!
//! The list is what makes a long dynamic array fast: any element is read or replaced without
//! touching the rest. Making it costs several scans of the bytes, so text is split only after
//! element operations have spent about that much, and waits twice as long each time a split
//! turns out to be wasted. Use is then never much slower than the better of the two forms.
//!
//! Invariant: at least one form is present, and the forms present spell the same `len` bytes.

use std::cell::{Cell, OnceCell};
use std::collections::VecDeque;
use std::rc::Rc;

use super::bookmark::Bookmark;
use super::{LongHead, Value, spares};
use crate::dynarray::{ATTRIBUTE_MARK, SUBVALUE_MARK, VALUE_MARK, highest_mark};
use crate::memory::reserve;
use crate::scan;

/// How many scans of its own length fresh text endures before it is split.
const SCANS_BEFORE_SPLIT: usize = 16;
/// The fixed cost of one element operation, in bytes scanned.
const OPERATION_EFFORT: usize = 80;
/// Text with more room than this is freed, and not kept as a spare.
const SPARE_CAPACITY: usize = 1024;

#[derive(Default)]
#[repr(C)]
pub(crate) struct Long {
    head: LongHead,
    flat: OnceCell<Vec<u8>>,
    parts: OnceCell<Box<Parts>>,
    effort: Cell<usize>,
    /// The bytes were wanted after an edit of the parts.
    flattened: Cell<bool>,
    wasted_splits: u8,
    pub(super) bookmark: Cell<Bookmark>,
}

/// Text split at `mark`. No item holds that mark or a higher one, and there is at least one item.
#[derive(Clone)]
pub(crate) struct Parts {
    pub mark: u8,
    pub items: VecDeque<Value>,
}

impl Long {
    /// Text that `write` spells into an empty buffer.
    #[inline(always)]
    pub(super) fn build(write: impl FnOnce(&mut Vec<u8>)) -> Rc<Long> {
        let mut shared = spares::take().unwrap_or_else(Long::fresh);
        Rc::get_mut(&mut shared).expect("a spare has one owner").edit_bytes(|bytes| {
            bytes.clear();
            write(bytes);
        });
        shared
    }

    #[cold]
    fn fresh() -> Rc<Long> {
        Rc::new(Long { flat: Vec::with_capacity(64).into(), ..Long::default() })
    }

    #[inline(always)]
    pub(super) fn recycle(mut shared: Rc<Long>) {
        let Some(long) = Rc::get_mut(&mut shared) else { return };
        if long.flat.get().is_none_or(|bytes| bytes.capacity() > SPARE_CAPACITY) {
            return;
        }
        if long.parts.get().is_some() {
            long.drop_parts();
        }
        long.effort.set(0);
        long.flattened.set(false);
        long.wasted_splits = 0;
        spares::keep(shared);
    }

    pub(super) fn duplicate(&self) -> Rc<Long> {
        match self.flat.get() {
            Some(bytes) => Long::build(|out| {
                reserve(out, bytes.len());
                out.extend_from_slice(bytes);
            }),
            None => {
                let head = LongHead { len: self.head.len, ..LongHead::default() };
                let copy = Long { head, parts: self.parts.clone(), ..Long::default() };
                copy.show_parts();
                Rc::new(copy)
            }
        }
    }

    /// Tells compiled code where the elements now are.
    #[inline(always)]
    fn show_parts(&self) {
        let (mark, items) =
            self.ready_parts().map_or((0, &[][..]), |it| (it.mark, it.items.as_slices().0));
        self.head.elements.set(items.as_ptr() as usize);
        self.head.attributes.set(if mark == ATTRIBUTE_MARK { items.len() } else { 0 });
        self.head.values.set(if mark == VALUE_MARK { items.len() } else { 0 });
    }

    #[inline(never)]
    fn drop_parts(&mut self) {
        self.parts.take();
        self.show_parts();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.head.len
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.flat.get_or_init(|| {
            self.flattened.set(true);
            let mut bytes = Vec::with_capacity(self.head.len + size_of::<Value>());
            self.write_to(&mut bytes);
            self.head.bytes.set(bytes.as_ptr() as usize);
            bytes
        })
    }

    pub fn write_to(&self, out: &mut Vec<u8>) {
        if let Some(bytes) = self.flat.get() {
            out.extend_from_slice(bytes);
        } else if let Some(parts) = self.parts.get() {
            for item in &parts.items {
                item.write_to(out);
                out.push(parts.mark);
            }
            out.pop();
        }
    }

    /// Records an element operation that scanned or moved `bytes` of the flat form.
    #[inline]
    pub fn charge(&self, bytes: usize) {
        self.effort.set(self.effort.get().saturating_add(bytes + OPERATION_EFFORT));
    }

    /// The elements, if this text has earned a split.
    #[inline]
    pub fn parts(&self) -> Option<&Parts> {
        match self.parts.get() {
            Some(parts) => Some(parts),
            None if self.effort.get() >> self.wasted_splits
                > SCANS_BEFORE_SPLIT * self.head.len =>
            {
                self.parts.get_or_init(|| split(self.bytes()));
                self.show_parts();
                self.ready_parts()
            }
            None => None,
        }
    }

    /// The elements, if the text is already split.
    #[inline(always)]
    pub fn ready_parts(&self) -> Option<&Parts> {
        self.parts.get().map(|parts| &**parts)
    }

    /// As [`Self::edit_parts`], but only if they are the only form already.
    #[inline(always)]
    pub fn edit_sole_parts<T>(
        &mut self,
        edit: impl FnOnce(&mut Parts, &mut usize) -> Option<T>,
    ) -> Option<T> {
        let parts = self.parts.get_mut().filter(|_| self.head.bytes.get() == 0)?;
        let count = parts.items.len();
        let result = edit(parts, &mut self.head.len);
        if parts.items.len() != count {
            self.show_parts();
        }
        result
    }

    /// The mark at which the text is split, if an edit should be made to the parts.
    #[inline]
    pub fn editable_mark(&self) -> Option<u8> {
        self.parts().filter(|_| !self.flattened.get()).map(|parts| parts.mark)
    }

    /// Edits the parts, which must exist; `edit` also keeps the length right.
    #[inline]
    pub fn edit_parts(&mut self, edit: impl FnOnce(&mut Parts, &mut usize)) {
        self.flat.take();
        self.head.bytes.set(0);
        self.bookmark.take();
        edit(self.parts.get_mut().expect("the text is split"), &mut self.head.len);
        self.show_parts();
    }

    #[inline(always)]
    pub fn edit_bytes<T>(&mut self, edit: impl FnOnce(&mut Vec<u8>) -> T) -> T {
        if self.parts.get().is_some() {
            self.abandon_parts();
        }
        let bytes = self.flat.get_mut().expect("text without parts is flat");
        let result = edit(bytes);
        self.head.len = bytes.len();
        self.bookmark.take();
        self.head.bytes.set(bytes.as_ptr() as usize);
        result
    }

    #[cold]
    fn abandon_parts(&mut self) {
        self.bytes();
        self.drop_parts();
        self.effort.set(0);
        self.flattened.set(false);
        self.wasted_splits = (self.wasted_splits + 1).min(16);
    }
}

fn split(bytes: &[u8]) -> Box<Parts> {
    let mark = highest_mark(bytes).unwrap_or(SUBVALUE_MARK);
    let mut items = VecDeque::with_capacity(scan::count(bytes, mark) + 1);
    for field in scan::fields(bytes, 0..bytes.len(), mark) {
        items.push_back(Value::part_of(bytes, field));
    }
    Box::new(Parts { mark, items })
}
