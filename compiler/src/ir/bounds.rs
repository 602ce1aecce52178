//! The least and the most that a whole number can be.

use sma_runtime::entry::Entry;
use sma_runtime::value::MAX_LENGTH;

use super::{Arithmetic, Relation};

/// The whole numbers from `low` to `high`; none if `low` is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bounds {
    pub low: i64,
    pub high: i64,
}

impl Bounds {
    pub const ANY: Bounds = Bounds { low: i64::MIN, high: i64::MAX };
    pub const NONE: Bounds = Bounds { low: i64::MAX, high: i64::MIN };
    pub const TRUTH: Bounds = Bounds { low: 0, high: 1 };

    pub fn exactly(whole: i64) -> Bounds {
        Bounds { low: whole, high: whole }
    }

    /// Those of the result of an entry point that gives a whole number.
    pub fn of_entry(entry: Entry) -> Bounds {
        const PAST_THE_END: i64 = MAX_LENGTH as i64 + 2;
        match entry {
            Entry::Code => Bounds { low: 0, high: 255 },
            Entry::Length
            | Entry::Count
            | Entry::CountFields
            | Entry::BeforeField
            | Entry::AfterField => Bounds { low: 0, high: PAST_THE_END },
            Entry::Locate => Bounds { low: -PAST_THE_END, high: PAST_THE_END },
            Entry::Index | Entry::Random => Bounds { low: 0, high: i64::MAX },
            _ => Bounds::ANY,
        }
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub fn includes(self, whole: i64) -> bool {
        (self.low..=self.high).contains(&whole)
    }

    pub fn within(self, other: Bounds) -> bool {
        self.union(other) == other
    }

    pub fn union(self, other: Bounds) -> Bounds {
        Bounds { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn intersection(self, other: Bounds) -> Bounds {
        let both = Bounds { low: self.low.max(other.low), high: self.high.min(other.high) };
        if both.is_empty() { Bounds::NONE } else { both }
    }

    /// Each end that `grown` has passed goes as far as it can, so that a loop settles at once.
    pub fn widened(self, grown: Bounds) -> Bounds {
        Bounds {
            low: if grown.low < self.low { i64::MIN } else { self.low },
            high: if grown.high > self.high { i64::MAX } else { self.high },
        }
    }

    pub fn absolute(self) -> Bounds {
        if self.is_empty() {
            return self;
        }
        let high = self.low.saturating_abs().max(self.high.saturating_abs());
        Bounds { low: self.low.max(self.high.saturating_neg()).max(0), high }
    }

    /// The whole part of a result, and whether it can overflow. An overflow ends the program, so
    /// it adds nothing to the bounds; a divisor of zero gives zero.
    pub fn calculate(self, operator: Arithmetic, other: Bounds) -> (Bounds, bool) {
        if self.is_empty() || other.is_empty() {
            return (Bounds::NONE, true);
        }
        let [a, b, c, d] = [self.low, self.high, other.low, other.high].map(i128::from);
        let spread = |ends: [i128; 4]| {
            (
                ends.into_iter().fold(i128::MAX, i128::min),
                ends.into_iter().fold(i128::MIN, i128::max),
            )
        };
        let (low, high) = match operator {
            Arithmetic::Add => (a + c, b + d),
            Arithmetic::Subtract => (a - d, b - c),
            Arithmetic::Multiply => spread([a * c, a * d, b * c, b * d]),
            Arithmetic::Divide if c > 0 => spread([a / c, a / d, b / c, b / d]),
            Arithmetic::Divide if c == 0 => spread([a, b, 0, 0]),
            Arithmetic::Divide => spread([a, b, -a, -b]),
            Arithmetic::Remainder => {
                let most = (c.abs().max(d.abs()) - 1).max(0);
                (a.clamp(-most, 0), b.clamp(0, most))
            }
        };
        let cut = |end: i128| end.clamp(i64::MIN.into(), i64::MAX.into()) as i64;
        let bounds = Bounds { low: cut(low), high: cut(high) };
        (bounds, (low, high) != (bounds.low.into(), bounds.high.into()))
    }

    /// Those of these numbers that stand in `relation` to at least one of `other`.
    pub fn satisfying(self, relation: Relation, other: Bounds) -> Bounds {
        let up_to = |high: Option<i64>| high.map(|high| Bounds { high, ..Bounds::ANY });
        let from = |low: Option<i64>| low.map(|low| Bounds { low, ..Bounds::ANY });
        let allowed = match relation {
            Relation::Equal => Some(other),
            Relation::Less => up_to(other.high.checked_sub(1)),
            Relation::LessOrEqual => up_to(Some(other.high)),
            Relation::Greater => from(other.low.checked_add(1)),
            Relation::GreaterOrEqual => from(Some(other.low)),
            Relation::NotEqual if other == Bounds::exactly(self.low) => {
                from(self.low.checked_add(1))
            }
            Relation::NotEqual if other == Bounds::exactly(self.high) => {
                up_to(self.high.checked_sub(1))
            }
            Relation::NotEqual => Some(Bounds::ANY),
        };
        self.intersection(allowed.unwrap_or(Bounds::NONE))
    }
}

impl Relation {
    /// The relation that holds exactly when this one does not.
    pub fn opposite(self) -> Relation {
        match self {
            Relation::Equal => Relation::NotEqual,
            Relation::NotEqual => Relation::Equal,
            Relation::Less => Relation::GreaterOrEqual,
            Relation::LessOrEqual => Relation::Greater,
            Relation::Greater => Relation::LessOrEqual,
            Relation::GreaterOrEqual => Relation::Less,
        }
    }

    /// The same relation, with its sides exchanged.
    pub fn mirrored(self) -> Relation {
        match self {
            Relation::Less => Relation::Greater,
            Relation::LessOrEqual => Relation::GreaterOrEqual,
            Relation::Greater => Relation::Less,
            Relation::GreaterOrEqual => Relation::LessOrEqual,
            symmetric => symmetric,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ENDS: [i64; 11] =
        [i64::MIN, i64::MIN + 1, -7, -2, -1, 0, 1, 2, 7, i64::MAX - 1, i64::MAX];

    /// Every range between two ends, with each end that it includes.
    fn samples() -> Vec<(Bounds, i64)> {
        let ranges = ENDS.into_iter().flat_map(|low| ENDS.map(|high| Bounds { low, high }));
        let pairs = ranges.flat_map(|bounds| ENDS.map(|whole| (bounds, whole)));
        pairs.filter(|(bounds, whole)| bounds.includes(*whole)).collect()
    }

    #[test]
    fn every_result_lies_within_its_bounds_or_is_said_to_overflow() {
        let samples = samples();
        for &(left, a) in &samples {
            assert!(a.checked_abs().is_none_or(|size| left.absolute().includes(size)));
            for &(right, b) in &samples {
                for (operator, result) in [
                    (Arithmetic::Add, a.checked_add(b)),
                    (Arithmetic::Subtract, a.checked_sub(b)),
                    (Arithmetic::Multiply, a.checked_mul(b)),
                    (Arithmetic::Divide, if b == 0 { Some(0) } else { a.checked_div(b) }),
                    (Arithmetic::Remainder, Some(a.checked_rem(b).unwrap_or(0))),
                ] {
                    let (bounds, overflows) = left.calculate(operator, right);
                    let holds = result.map_or(overflows, |result| bounds.includes(result));
                    assert!(holds, "{a} {operator:?} {b} in {left:?}, {right:?}");
                }
            }
        }
    }

    #[test]
    fn a_relation_keeps_every_number_that_satisfies_it() {
        let samples = samples();
        for &(left, a) in &samples {
            for &(right, b) in &samples {
                for (relation, holds) in
                    [(Relation::Equal, a == b), (Relation::Less, a < b), (Relation::Greater, a > b)]
                {
                    let relation = if holds { relation } else { relation.opposite() };
                    assert!(left.satisfying(relation, right).includes(a));
                    assert!(right.satisfying(relation.mirrored(), left).includes(b));
                }
            }
        }
    }
}
