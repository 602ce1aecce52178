//! Adds up decimal numbers of any length, exactly (SMA:401 3.12.4).

use num_bigint::{BigInt, Sign};

/// The places that an average has beyond those of its total.
const AVERAGE_PLACES: usize = 4;

/// The most places that an addend may have and still be added without allocating.
const SHORT_PLACES: usize = 6;

/// A running sum. It has as many decimal places as the addend with the most.
#[derive(Clone, Debug, Default)]
pub(super) struct Total {
    /// The addends whose digits fit 64 bits, by their number of places and in units of the last.
    /// No file has enough of them to overflow these.
    short: [i128; SHORT_PLACES + 1],
    /// The other addends, in units of the last place.
    rest: BigInt,
    places: usize,
}

impl Total {
    /// Adds the number that `text` spells. Anything else counts as zero.
    pub fn add(&mut self, text: &[u8]) {
        let Some(addend) = Addend::parse(text) else { return };
        let places = addend.fraction.len();
        match addend.short_units().filter(|_| places <= SHORT_PLACES) {
            Some(units) => {
                self.widen(places);
                self.short[places] += i128::from(units);
            }
            None => self.add_units(addend.units(), places),
        }
    }

    /// Adds another sum.
    pub fn absorb(&mut self, other: &Total) {
        self.short.iter_mut().zip(other.short).for_each(|(ours, theirs)| *ours += theirs);
        self.add_units(other.rest.clone(), other.places);
    }

    fn widen(&mut self, places: usize) {
        if places > self.places {
            self.rest = shifted(std::mem::take(&mut self.rest), places - self.places);
            self.places = places;
        }
    }

    fn add_units(&mut self, units: BigInt, places: usize) {
        self.widen(places);
        self.rest += shifted(units, self.places - places);
    }

    fn units(&self) -> BigInt {
        let short = self.short.iter().enumerate().filter(|(_, sum)| **sum != 0);
        let short = short.map(|(places, &sum)| shifted(sum.into(), self.places - places));
        short.sum::<BigInt>() + &self.rest
    }

    /// The sum, spelt out.
    pub fn text(&self) -> Vec<u8> {
        spell(&self.units(), self.places).into()
    }

    /// The sum divided by `count`, cut toward zero, without trailing zeros.
    pub fn average(&self, count: u64) -> Vec<u8> {
        let units = shifted(self.units(), AVERAGE_PLACES) / count.max(1);
        spell(&units, self.places + AVERAGE_PLACES)
            .trim_end_matches('0')
            .trim_end_matches('.')
            .into()
    }
}

fn shifted(units: BigInt, places: usize) -> BigInt {
    if places == 0 { units } else { units * BigInt::from(10).pow(places as u32) }
}

/// A number as it is spelt: trailing zeros count among its places.
struct Addend<'a> {
    sign: i64,
    whole: &'a [u8],
    fraction: &'a [u8],
}

impl Addend<'_> {
    fn parse(text: &[u8]) -> Option<Addend<'_>> {
        let (sign, unsigned) = match text {
            [b'-', rest @ ..] => (-1, rest),
            [b'+', rest @ ..] | rest => (1, rest),
        };
        let (whole, rest) =
            unsigned.split_at(unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let fraction = if rest.is_empty() { rest } else { rest.strip_prefix(b".")? };
        fraction.iter().all(u8::is_ascii_digit).then_some(Addend { sign, whole, fraction })
    }

    fn digits(&self) -> impl Iterator<Item = u8> {
        self.whole.iter().chain(self.fraction).map(|digit| digit - b'0')
    }

    fn short_units(&self) -> Option<i64> {
        let append = |size: i64, digit: u8| size.checked_mul(10)?.checked_add(digit.into());
        Some(self.digits().try_fold(0, append)? * self.sign)
    }

    fn units(&self) -> BigInt {
        let digits: Vec<u8> = self.digits().collect();
        BigInt::from_radix_be(Sign::Plus, &digits, 10).unwrap_or_default() * self.sign
    }
}

fn spell(units: &BigInt, places: usize) -> String {
    let digits = units.magnitude().to_string();
    let mut text = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    if places > 0 {
        text.insert(text.len() - places, '.');
    }
    if units.sign() == Sign::Minus {
        text.insert(0, '-');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::Total;

    fn total(addends: &[&str]) -> Total {
        let mut total = Total::default();
        addends.iter().for_each(|text| total.add(text.as_bytes()));
        total
    }

    #[test]
    fn sums_are_exact_at_any_length() {
        assert_eq!(total(&["0.1", "0.2", "7"]).text(), b"7.3");
        assert_eq!(total(&["1.50", "-2", "+.25"]).text(), b"-0.25");
        assert_eq!(total(&["99999999999999999999999", "1"]).text(), b"100000000000000000000000");
        assert_eq!(total(&["9223372036854775807"; 2]).text(), b"18446744073709551614");
    }

    #[test]
    fn short_and_long_addends_mix() {
        let addends = ["0.000001", "-0.0000001", "92233720368547758.08", "-92233720368547758.07"];
        assert_eq!(total(&addends).text(), b"0.0100009");
        assert_eq!(
            total(&["-9223372036854775808", "0.00", "5."]).text(),
            b"-9223372036854775803.00"
        );
    }

    #[test]
    fn what_is_not_a_number_counts_as_zero() {
        assert_eq!(total(&["", "-", ".", "1_0", "1.2.3", "1e3", " 4", "--1", "5"]).text(), b"5");
    }

    #[test]
    fn sums_of_different_places_merge() {
        let mut sum = total(&["1.5", "2"]);
        sum.absorb(&total(&["0.125", "10"]));
        assert_eq!(sum.text(), b"13.625");
    }

    #[test]
    fn an_average_is_cut_toward_zero() {
        assert_eq!(total(&["-20"]).average(3), b"-6.6666");
        assert_eq!(total(&["200"]).average(2), b"100");
        assert_eq!(total(&[]).average(2), b"0");
    }
}
