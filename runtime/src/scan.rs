//! Finds delimiters, sixteen bytes at a time.
//!
//! Fields are short. `memchr` pays for a call and its set-up on each one, where a mask of a few
//! bits serves several.

use std::ops::Range;

use crate::value::Short;

const WIDTH: usize = 16;

/// A bit for each byte of `chunk` that is `byte`, the first lowest.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code, reason = "the compiler does not find this instruction by itself")]
#[inline(always)]
fn equal_bytes(chunk: u128, byte: u8) -> u32 {
    use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_movemask_epi8, _mm_set_epi64x, _mm_set1_epi8};
    // SAFETY: every x86-64 processor has SSE2.
    unsafe {
        let chunk = _mm_set_epi64x((chunk >> 64) as i64, chunk as i64);
        _mm_movemask_epi8(_mm_cmpeq_epi8(chunk, _mm_set1_epi8(byte as i8))) as u32
    }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn equal_bytes(chunk: u128, byte: u8) -> u32 {
    chunk.to_be_bytes().iter().fold(0, |bits, &own| bits << 1 | u32::from(own == byte))
}

/// The same for up to sixteen bytes from the start of `within`, in text that has at least sixteen.
#[inline(always)]
fn mask(text: &[u8], within: Range<usize>, byte: u8) -> u32 {
    let from = within.start.min(text.len() - WIDTH);
    let chunk = text[from..].first_chunk().expect("`from` leaves room for it");
    let bits = equal_bytes(u128::from_le_bytes(*chunk), byte);
    bits >> (within.start - from) & ((1 << (within.end - within.start).min(WIDTH)) - 1)
}

/// The positions of one byte in part of a text.
pub(crate) struct Positions<'a> {
    text: &'a [u8],
    byte: u8,
    /// What has not been looked at. The sixteen bytes before it are described by `found`.
    rest: Range<usize>,
    found: u32,
}

#[inline(always)]
pub(crate) fn positions(text: &[u8], within: Range<usize>, byte: u8) -> Positions<'_> {
    match Short::from_bytes(text) {
        Some(short) => {
            let found = (equal_bytes(short.bits(), byte) & ((1 << within.end) - 1)) >> within.start;
            Positions { text, byte, rest: within.start + WIDTH..0, found }
        }
        None => Positions { text, byte, rest: within, found: 0 },
    }
}

impl Iterator for Positions<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.found == 0 {
            if self.rest.is_empty() {
                return None;
            }
            self.found = mask(self.text, self.rest.clone(), self.byte);
            self.rest.start += WIDTH;
        }
        let at = self.rest.start - WIDTH + self.found.trailing_zeros() as usize;
        self.found &= self.found - 1;
        Some(at)
    }
}

/// The fields of part of a text. There is always at least one.
#[inline(always)]
pub(crate) fn fields(
    text: &[u8],
    within: Range<usize>,
    delimiter: u8,
) -> impl Iterator<Item = Range<usize>> {
    let (mut start, end) = (within.start, within.end);
    let mut ends = positions(text, within, delimiter);
    std::iter::from_fn(move || {
        (start <= end).then(|| {
            let field = start..ends.next().unwrap_or(end);
            start = field.end + 1;
            field
        })
    })
}

/// How often `byte` occurs.
#[inline]
pub(crate) fn count(text: &[u8], byte: u8) -> usize {
    if text.len() > 4 * WIDTH {
        return memchr::memchr_iter(byte, text).count();
    } else if text.len() < WIDTH {
        return positions(text, 0..text.len(), byte).found.count_ones() as usize;
    }
    let masks = (0..text.len()).step_by(WIDTH).map(|at| mask(text, at..text.len(), byte));
    masks.fold(0, |all: u64, bits| all << WIDTH | u64::from(bits)).count_ones() as usize
}

/// The range of field `number` of `within`, counting from 1; or else how many delimiters short it is.
#[inline(always)]
pub(crate) fn nth_field_within(
    text: &[u8],
    mut within: Range<usize>,
    delimiter: u8,
    number: usize,
) -> Result<Range<usize>, usize> {
    let mut to_skip = number - 1;
    if to_skip > WIDTH {
        (within.start, to_skip) = skip_far(&text[..within.end], within.start, delimiter, to_skip);
    }
    let (mut start, end) = (within.start, within.end);
    for at in positions(text, within, delimiter) {
        if to_skip == 0 {
            return Ok(start..at);
        }
        (start, to_skip) = (at + 1, to_skip - 1);
    }
    if to_skip == 0 { Ok(start..end) } else { Err(to_skip) }
}

/// Passes fewer than `to_skip` delimiters by counting them, which beats stopping at each.
#[inline(never)]
fn skip_far(text: &[u8], mut start: usize, delimiter: u8, mut to_skip: usize) -> (usize, usize) {
    while let Some(chunk) = text[start..].first_chunk::<64>() {
        let count = chunk.iter().fold(0, |count, &byte| count + u8::from(byte == delimiter));
        if usize::from(count) >= to_skip {
            break;
        }
        (start, to_skip) = (start + chunk.len(), to_skip - usize::from(count));
    }
    (start, to_skip)
}

/// The same, in the whole of `text`.
#[inline(always)]
pub(crate) fn nth_field(text: &[u8], delimiter: u8, number: usize) -> Result<Range<usize>, usize> {
    nth_field_within(text, 0..text.len(), delimiter, number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_search_agrees_with_splitting() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..3000 {
            let (delimiter, odds) = ([0, b',', 254][random.usize(..3)], random.u32(1..20));
            let length = [16, 40, 300].map(|most| random.usize(..=most))[random.usize(..3)];
            let text: Vec<u8> = (0..length)
                .map(|_| if random.u32(..odds) == 0 { delimiter } else { b'x' })
                .collect();
            let start = random.usize(..=length);
            let within = start..random.usize(start..=length);
            let expected: Vec<&[u8]> =
                text[within.clone()].split(|&byte| byte == delimiter).collect();

            let found: Vec<Range<usize>> = fields(&text, within.clone(), delimiter).collect();
            assert!(found.iter().map(|field| &text[field.clone()]).eq(expected.iter().copied()));
            assert_eq!(count(&text[within.clone()], delimiter), expected.len() - 1);
            let number = random.usize(1..expected.len() + 3);
            let wanted = found.get(number - 1).cloned().ok_or_else(|| number - expected.len());
            assert_eq!(nth_field_within(&text, within, delimiter, number), wanted);
        }
    }
}
