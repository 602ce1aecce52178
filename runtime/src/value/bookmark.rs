//! Remembers where the latest search of a long text ended, so that a loop over its fields with
//! FIELD, INDEX or DCOUNT takes linear time, forwards or backwards.

use std::ops::Range;

use super::{Value, View};
use crate::scan::{count, nth_field, nth_field_within};

/// Shorter text is searched sooner than a bookmark is consulted.
const SHORTEST: usize = 128;

/// Facts about one delimiter. Any edit of the text forgets them.
#[derive(Clone, Copy, Default)]
pub(super) struct Bookmark {
    delimiter: u8,
    /// How many fields there are, or zero if they have not been counted.
    fields: u32,
    /// How many delimiters lie before `start`, where a field starts.
    passed: u32,
    start: u32,
}

impl Value {
    /// Lets `search` use and move the bookmark, if this text is long enough to have one.
    #[inline(always)]
    fn with_bookmark<T>(
        &self,
        delimiter: u8,
        search: impl FnOnce(&[u8], &mut Bookmark) -> T,
    ) -> Option<T> {
        let View::Long(long) = self.view() else { return None };
        (long.len() >= SHORTEST).then(|| {
            let kept = Some(long.bookmark.get()).filter(|kept| kept.delimiter == delimiter);
            let mut bookmark = kept.unwrap_or(Bookmark { delimiter, ..Bookmark::default() });
            let found = search(long.bytes(), &mut bookmark);
            long.bookmark.set(bookmark);
            found
        })
    }

    /// The range of field `number`, counting from 1, in `text`, which is this value's.
    #[inline(always)]
    pub(crate) fn field_range(
        &self,
        text: &[u8],
        delimiter: u8,
        number: usize,
    ) -> Option<Range<usize>> {
        match self.with_bookmark(delimiter, |text, bookmark| bookmark.find(text, number)) {
            Some(found) => found,
            None => nth_field(text, delimiter, number).ok(),
        }
    }

    /// How often `delimiter` occurs.
    #[inline]
    pub(crate) fn count_delimiters(&self, delimiter: u8) -> usize {
        let remembered = self.with_bookmark(delimiter, |text, bookmark| {
            if bookmark.fields == 0 {
                bookmark.fields = count(text, delimiter) as u32 + 1;
            }
            bookmark.fields as usize - 1
        });
        remembered.unwrap_or_else(|| count(&self.text(), delimiter))
    }
}

impl Bookmark {
    #[inline(never)]
    fn find(&mut self, text: &[u8], number: usize) -> Option<Range<usize>> {
        let (to_pass, passed, start) = (number - 1, self.passed as usize, self.start as usize);
        let (start, number) = match passed.checked_sub(to_pass) {
            None | Some(0) => (start, number - passed),
            // Going back stops at each delimiter, so it pays only for a short way.
            Some(back) if back < to_pass / 8 => {
                (memchr::memrchr_iter(self.delimiter, &text[..start]).nth(back)? + 1, 1)
            }
            Some(_) => (0, number),
        };
        let field = nth_field_within(text, start..text.len(), self.delimiter, number).ok()?;
        (self.passed, self.start) = (to_pass as u32, field.start as u32);
        Some(field)
    }
}
