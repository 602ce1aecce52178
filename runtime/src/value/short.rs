//! Text of up to fifteen bytes, held in registers.
//!
//! Building short text a byte at a time in memory and then loading it as words stalls the
//! processor, so joining, slicing and spelling numbers all work by shifts.

/// The first byte is the lowest; the bytes past `len` are zero.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Short {
    bits: u128,
    len: usize,
}

const EIGHT_DIGITS: u64 = 100_000_000;
/// In place of a count of places. An `Option` leaves a byte undefined, which valgrind reports.
const NO_NUMBER: u8 = u8::MAX;
const ASCII_ZEROS: u64 = 0x3030_3030_3030_3030;

impl Short {
    pub const CAPACITY: usize = 15;

    #[inline]
    pub(super) fn new(bits: u128, len: usize) -> Short {
        Short { bits, len }
    }

    #[inline]
    pub fn byte(byte: u8) -> Short {
        Short::new(byte.into(), 1)
    }

    #[inline(always)]
    pub fn from_bytes(bytes: &[u8]) -> Option<Short> {
        let len = bytes.len();
        // Two loads that may overlap cover every length without a loop.
        let bits = if len > Short::CAPACITY {
            return None;
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let word = |chunk: &[u8; 8]| u128::from(u64::from_le_bytes(*chunk));
            word(first) | word(last) << (8 * (len - 8))
        } else if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
            let word = |chunk: &[u8; 4]| u64::from(u32::from_le_bytes(*chunk));
            u128::from(word(first) | word(last) << (8 * (len - 4)))
        } else if len > 0 {
            let at = |index: usize| u32::from(bytes[index]) << (8 * index);
            u128::from(at(0) | at(len / 2) | at(len - 1))
        } else {
            0
        };
        Some(Short::new(bits, len))
    }

    #[inline(always)]
    pub fn of_array<const N: usize>(bytes: [u8; N]) -> Short {
        Short::new(bytes.iter().rfold(0, |bits, &byte| bits << 8 | u128::from(byte)), N)
    }

    /// The first `len` of these bytes.
    #[inline(always)]
    pub fn first_bytes(bits: u128, len: usize) -> Short {
        const MASKS: [u128; 16] = {
            let (mut masks, mut len) = ([0; 16], 0);
            while len < masks.len() {
                masks[len] = (1 << (8 * len)) - 1;
                len += 1;
            }
            masks
        };
        Short::new(bits & MASKS[len], len)
    }

    /// The spelling of a whole number, if it is short.
    #[inline(always)]
    pub fn of_whole(whole: i64) -> Option<Short> {
        Short::of_small(whole).or_else(|| Short::of_large_or_negative(whole))
    }

    /// The same, if it has no sign and at most eight digits.
    #[inline(always)]
    pub fn of_small(whole: i64) -> Option<Short> {
        (0..EIGHT_DIGITS as i64).contains(&whole).then(|| Short::of_digits(whole as u64))
    }

    /// The spelling of `units` / 10^`places`, if it is short.
    #[inline(always)]
    pub fn of_scaled(units: i64, places: u8) -> Option<Short> {
        // Dividing by a constant is several times quicker.
        let (whole, fraction) = match places {
            4 => (units / 10_000, units % 10_000),
            _ => (units / 10i64.pow(places.into()), units % 10i64.pow(places.into())),
        };
        if fraction == 0 {
            return Short::of_whole(whole);
        }
        let digits = eight_digits(fraction.unsigned_abs() % EIGHT_DIGITS)
            >> (8 * 8u8.checked_sub(places)?);
        let len = 8 - digits.leading_zeros() as usize / 8;
        let spelled = u128::from(digits | ASCII_ZEROS >> (8 * (8 - len))) << 8 | u128::from(b'.');
        let sign = if units < 0 { Short::byte(b'-') } else { Short::default() };
        sign.join(Short::of_whole(whole.abs())?)?.join(Short::new(spelled, len + 1))
    }

    /// The number that this text spells, as a count of units and their decimal places. It has a
    /// digit, and may have a sign and a point.
    #[inline(always)]
    pub fn number(self) -> Option<(i64, u8)> {
        if self.len.wrapping_sub(1) < 8 {
            let digits = (self.bits as u64 ^ ASCII_ZEROS) << (64 - 8 * self.len);
            if non_digits(digits) == 0 {
                return Some((value_of_digits(digits) as i64, 0));
            }
        }
        if self.bits as u8 > b'9' {
            return None;
        }
        Some(punctuated_number(self.bits as u64, (self.bits >> 64) as u64, self.len))
            .filter(|&(_, places)| places != NO_NUMBER)
    }

    #[inline(always)]
    fn of_large_or_negative(whole: i64) -> Option<Short> {
        let size = whole.unsigned_abs();
        let digits = match size / EIGHT_DIGITS {
            0 => Short::of_digits(size),
            high @ ..EIGHT_DIGITS => {
                let low = eight_digits(size % EIGHT_DIGITS) | ASCII_ZEROS;
                Short::of_digits(high).join(Short::new(low.into(), 8))?
            }
            _ => return None,
        };
        if whole < 0 { Short::byte(b'-').join(digits) } else { Some(digits) }
    }

    #[inline(always)]
    fn of_digits(size: u64) -> Short {
        let digits = eight_digits(size);
        let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        Short::new(((digits | ASCII_ZEROS) >> (8 * leading_zeros)).into(), 8 - leading_zeros)
    }

    #[inline]
    pub fn bits(self) -> u128 {
        self.bits
    }

    #[inline]
    pub fn len(self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn join(self, next: Short) -> Option<Short> {
        let len = self.len + next.len;
        (len <= Short::CAPACITY).then(|| Short::new(self.bits | next.bits << (8 * self.len), len))
    }

    /// A number that orders short texts as their bytes do.
    #[inline]
    pub fn order_key(self) -> u128 {
        self.bits.swap_bytes() | self.len as u128
    }

    /// A number that orders short texts as their bytes do once blanks are put before them.
    #[inline]
    pub fn right_aligned_key(self) -> u128 {
        const BLANKS: u128 = u128::from_le_bytes([b' '; 16]);
        self.bits.swap_bytes() >> 8 >> (8 * (Short::CAPACITY - self.len)) | BLANKS << (8 * self.len)
    }

    #[inline(always)]
    pub fn write_to(self, out: &mut Vec<u8>) {
        // A copy of fixed size needs no call to memcpy.
        let end = out.len() + self.len;
        out.extend_from_slice(&self.bits.to_le_bytes());
        out.truncate(end);
    }
}

/// [`Short::number`] for text that is not just a few digits. It takes and gives only registers.
#[inline(never)]
fn punctuated_number(low: u64, high: u64, len: usize) -> (i64, u8) {
    let is_negative = low as u8 == b'-';
    let signs = usize::from(is_negative || low as u8 == b'+');
    let found = if len <= 8 {
        unsigned_in_word(low >> (8 * signs), len - signs)
    } else {
        unsigned_in_bytes(&(u128::from(high) << 64 | u128::from(low)).to_le_bytes()[signs..len])
    };
    found.map_or((0, NO_NUMBER), |(size, places)| {
        (if is_negative { -size } else { size }, places as u8)
    })
}

#[inline(always)]
fn unsigned_in_word(bytes: u64, len: usize) -> Option<(i64, usize)> {
    let mut digits = (bytes ^ ASCII_ZEROS).checked_shl(64 - 8 * len as u32)?;
    let mut places = 0;
    if let strays @ 1.. = non_digits(digits) {
        // Moving the digits before the point up over it keeps the rest in place.
        let point = strays.trailing_zeros() - 7;
        let before = (1 << point) - 1;
        if (digits >> point) as u8 != b'.' ^ b'0' || len == 1 {
            return None;
        }
        (digits, places) = ((digits & before) << 8 | digits & !before << 8, 7 - point as usize / 8);
    }
    (non_digits(digits) == 0).then(|| (value_of_digits(digits) as i64, places))
}

fn unsigned_in_bytes(bytes: &[u8]) -> Option<(i64, usize)> {
    let (mut size, mut places) = (0, None);
    for (at, &byte) in bytes.iter().enumerate() {
        match byte {
            b'0'..=b'9' => size = size * 10 + i64::from(byte - b'0'),
            b'.' if places.is_none() => places = Some(bytes.len() - at - 1),
            _ => return None,
        }
    }
    Some((size, places.unwrap_or(0)))
}

/// The top bit of the lowest byte that is above 9, and perhaps those of others.
#[inline(always)]
fn non_digits(bytes: u64) -> u64 {
    (bytes.wrapping_add(0x7676_7676_7676_7676) | bytes) & 0x8080_8080_8080_8080
}

/// The reverse of [`eight_digits`].
#[inline(always)]
fn value_of_digits(digits: u64) -> u64 {
    let twos = (digits.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The eight decimal digits of `size`, one to a byte, the most significant lowest.
#[inline]
fn eight_digits(size: u64) -> u64 {
    let fours = (size / 10_000) | (size % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (twos - tens * 10) << 8
}

#[cfg(test)]
mod tests {
    use super::Short;

    #[test]
    fn a_numeral_is_read_as_the_standard_library_reads_its_digits() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..50_000 {
            let mut character = || match random.u32(..7) {
                0 => b"..-+/:\0\xfe"[random.usize(..8)],
                _ => random.u8(b'0'..=b'9'),
            };
            let text: [u8; 15] = std::array::from_fn(|_| character());
            let text = &text[..random.usize(..=15)];
            let spelled = String::from_utf8_lossy(text);
            let (whole, fraction) = spelled.split_once('.').unwrap_or((&spelled, ""));
            let expected = (format!("{whole}{fraction}").parse::<i64>().ok())
                .filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))
                .map(|units| (units, fraction.len() as u8));
            assert_eq!(Short::from_bytes(text).unwrap().number(), expected, "{spelled:?}");
        }
    }
}
