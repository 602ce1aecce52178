//! Selection criteria and limiters, and what passes them (SMA:401 3.7 to 3.10).

use std::cmp::Ordering;

use crate::dictionary::{self, Definition, Justification, Row, elements};

/// A relational connective: the outcomes of a comparison that pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Relation {
    /// Whether data below the test's value passes.
    pub less: bool,
    /// Whether data equal to it passes.
    pub equal: bool,
    /// Whether data above it passes.
    pub greater: bool,
}

impl Relation {
    /// LT.
    pub const LESS: Relation = Relation { less: true, equal: false, greater: false };
    /// EQ.
    pub const EQUAL: Relation = Relation { less: false, equal: true, greater: false };
    /// GT.
    pub const GREATER: Relation = Relation { less: false, equal: false, greater: true };

    /// What passes when this does not.
    pub const fn negated(self) -> Relation {
        Relation { less: !self.less, equal: !self.equal, greater: !self.greater }
    }

    /// What passes either, as when `>` and `=` are written apart.
    pub(super) fn or(self, other: Relation) -> Relation {
        Relation {
            less: self.less || other.less,
            equal: self.equal || other.equal,
            greater: self.greater || other.greater,
        }
    }

    /// Whether it asks only if two things are the same, as EQ and NE do.
    pub fn ignores_order(self) -> bool {
        self.less == self.greater
    }

    fn accepts(self, ordering: Ordering) -> bool {
        match ordering {
            Ordering::Less => self.less,
            Ordering::Equal => self.equal,
            Ordering::Greater => self.greater,
        }
    }
}

/// A string with wildcards (SMA:401 3.10.2).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    /// It starts with `[`.
    pub any_before: bool,
    /// What is between the brackets, where `^` stands for any byte.
    pub middle: Vec<u8>,
    /// It ends with `]`.
    pub any_after: bool,
}

impl Pattern {
    /// The pattern, if `text` has a wildcard.
    pub(super) fn parse(text: &[u8]) -> Option<Pattern> {
        let rest = text.strip_prefix(b"[").unwrap_or(text);
        let middle = rest.strip_suffix(b"]").unwrap_or(rest);
        (middle.len() < text.len() || middle.contains(&b'^')).then(|| Pattern {
            any_before: rest.len() < text.len(),
            middle: middle.to_vec(),
            any_after: middle.len() < rest.len(),
        })
    }

    fn matches(&self, data: &[u8]) -> bool {
        let Some(spare) = data.len().checked_sub(self.middle.len()) else { return false };
        let fits_at = |start: usize| {
            let mut pairs = self.middle.iter().zip(&data[start..]);
            pairs.all(|(wanted, found)| wanted == found || *wanted == b'^')
        };
        match (self.any_before, self.any_after) {
            (false, false) => spare == 0 && fits_at(0),
            (false, true) => fits_at(0),
            (true, false) => fits_at(spare),
            (true, true) => (0..=spare).any(fits_at),
        }
    }
}

/// A relational connective and its string.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Test {
    /// The connective.
    pub relation: Relation,
    /// The string, in internal form.
    pub value: Vec<u8>,
    /// Takes the place of `value` when that has wildcards that count. The relation is EQ or NE.
    pub pattern: Option<Pattern>,
}

impl Test {
    fn passes(&self, justification: Justification, element: &[u8]) -> bool {
        match &self.pattern {
            Some(pattern) => pattern.matches(element) == self.relation.equal,
            None => self.relation.accepts(justification.compare(element, &self.value)),
        }
    }
}

/// What one value or subvalue must pass: every test of any one alternative.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    justification: Justification,
    alternatives: Vec<Vec<Test>>,
    /// The first alternatives, this many, each ask for one exact value, and are in its order.
    /// Programs build sentences that list thousands, so they are searched by halves.
    exact: usize,
}

impl Condition {
    /// A condition on elements that compare as `justification` says.
    pub(super) fn new(alternatives: Vec<Vec<Test>>, justification: Justification) -> Condition {
        let is_exact = |tests: &Vec<Test>| {
            matches!(tests[..], [Test { relation: Relation::EQUAL, pattern: None, .. }])
        };
        let (mut alternatives, others): (Vec<_>, _) = alternatives.into_iter().partition(is_exact);
        alternatives.sort_by(|a, b| justification.compare(&a[0].value, &b[0].value));
        let exact = alternatives.len();
        alternatives.extend(others);
        Condition { justification, alternatives, exact }
    }

    /// Groups of tests that are joined by AND, in no particular order.
    pub fn alternatives(&self) -> &[Vec<Test>] {
        &self.alternatives
    }

    /// Whether `element` passes.
    pub fn passes(&self, element: &[u8]) -> bool {
        let (exact, others) = self.alternatives.split_at(self.exact);
        let order = |tests: &Vec<Test>| self.justification.compare(&tests[0].value, element);
        let passes = |test: &Test| test.passes(self.justification, element);
        exact.binary_search_by(order).is_ok() || others.iter().any(|tests| tests.iter().all(passes))
    }
}

/// A WITH clause.
#[derive(Clone, Debug)]
pub struct Criterion {
    /// What it tests.
    pub definition: Definition,
    /// EACH: all values and subvalues must pass, not only one.
    pub each: bool,
    /// NO: the outcome is reversed.
    pub negated: bool,
    /// With none, whatever is not null passes.
    pub condition: Option<Condition>,
}

impl Criterion {
    /// Whether an item passes. `buffer` is scratch space.
    pub fn passes(&self, row: &Row, buffer: &mut Vec<u8>) -> dictionary::Result<bool> {
        let passes = |(_, element): (_, &[u8])| match &self.condition {
            Some(condition) => condition.passes(element),
            None => !element.is_empty(),
        };
        let mut elements = elements(self.definition.internal(row, buffer)?);
        Ok(self.negated != if self.each { elements.all(passes) } else { elements.any(passes) })
    }
}

/// Puts `member` in the last of `groups` after an AND, and otherwise in a group of its own.
pub(super) fn join<T>(groups: &mut Vec<Vec<T>>, after_and: bool, member: T) {
    match groups.last_mut() {
        Some(group) if after_and => group.push(member),
        _ => groups.push(vec![member]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searching_the_exact_values_agrees_with_trying_every_test() {
        let mut random = fastrand::Rng::with_seed(401);
        let text = |random: &mut fastrand::Rng| -> Vec<u8> {
            (0..random.usize(..4)).map(|_| b"001-.A]"[random.usize(..7)]).collect()
        };
        let test = |random: &mut fastrand::Rng| {
            let relation = if random.u8(..30) == 0 { Relation::LESS } else { Relation::EQUAL };
            let value = text(random);
            let pattern = Pattern::parse(&value).filter(|_| relation.ignores_order());
            Test { relation, value, pattern }
        };
        for justification in [Justification::Left, Justification::Right].repeat(100) {
            let mut groups = Vec::new();
            for _ in 0..random.usize(1..20) {
                join(&mut groups, random.u8(..6) == 0, test(&mut random));
            }
            let condition = Condition::new(groups.clone(), justification);
            for element in std::iter::repeat_with(|| text(&mut random)).take(50) {
                let passes = |test: &Test| test.passes(justification, &element);
                let expected = groups.iter().any(|tests| tests.iter().all(passes));
                assert_eq!(condition.passes(&element), expected, "{element:?} {groups:?}");
            }
        }
    }
}
