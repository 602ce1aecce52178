//! Keeps emptied long texts for use again: most are short-lived, and each takes two allocations.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;

use super::Long;

const MOST_KEPT: usize = 64;

/// Whatever is on top, which is all that most programs need, is reached with no bookkeeping.
struct Spares {
    top: Cell<Option<Rc<Long>>>,
    others: RefCell<Vec<Rc<Long>>>,
}

thread_local! {
    // Never dropped, since a destructor would put a test of the thread's state in every access.
    static SPARES: ManuallyDrop<Spares> =
        const { ManuallyDrop::new(Spares { top: Cell::new(None), others: RefCell::new(Vec::new()) }) };
}

#[inline(always)]
pub(super) fn take() -> Option<Rc<Long>> {
    SPARES.with(|spares| spares.top.take().or_else(|| spares.others.borrow_mut().pop()))
}

#[inline(always)]
pub(super) fn keep(spare: Rc<Long>) {
    SPARES.with(|spares| {
        if let Some(earlier) = spares.top.replace(Some(spare)) {
            let mut others = spares.others.borrow_mut();
            if others.len() < MOST_KEPT {
                others.push(earlier);
            }
        }
    });
}
