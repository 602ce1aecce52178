//! Matches text against the patterns of `MATCHES` and the `P` code (SMA:101 2.12, SMA:301 4.13).
//!
//! A pattern is a fixed stretch, then any number of open runs (`0N`, `0A`, `0X`), each followed by
//! another fixed stretch. Matching tries each end of each run at most once, so it takes time in
//! proportion to the text times the pattern at worst, and it never recurses. A range such as `1-3N`
//! is a fixed stretch and a run with a limit.

mod fields;

use std::ops::Range;

pub(crate) use self::fields::matched_field;
use crate::conversion::VALUE_MARK;
use crate::conversion::scanner::Scanner;

/// A pattern with no more open runs than this is matched without allocating.
const RUNS_ON_STACK: usize = 16;

/// Why a pattern was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadPattern {
    /// A literal starts with this quote and never ends.
    #[error("a literal in the pattern has no closing {}", char::from(*.0))]
    UnclosedQuote(u8),
}

/// A parsed pattern, or several separated by value marks.
#[derive(Clone, Debug)]
pub struct Pattern {
    alternatives: Box<[Alternative]>,
}

#[derive(Clone, Debug, Default)]
struct Alternative {
    head: Stretch,
    runs: Vec<Run>,
}

/// Some characters of one class, and the stretch that follows them.
#[derive(Clone, Debug)]
struct Run {
    class: Class,
    /// The most characters that it takes.
    limit: usize,
    then: Stretch,
}

/// Part of a pattern that matches just one length of text.
#[derive(Clone, Debug, Default)]
struct Stretch {
    length: usize,
    /// The class that each range of columns must belong to.
    checks: Vec<(Range<usize>, Class)>,
}

#[derive(Clone, Copy, Debug)]
enum Class {
    Digit,
    Letter,
    Anything,
    Exactly(u8),
}

impl Pattern {
    /// Parses a pattern. What is neither quoted nor a count with its letter stands for itself.
    ///
    /// # Errors
    ///
    /// Refuses a quote that is never closed.
    pub fn parse(pattern: &[u8]) -> Result<Self, BadPattern> {
        let alternatives = pattern.split(|&byte| byte == VALUE_MARK).map(Alternative::parse);
        Ok(Self { alternatives: alternatives.collect::<Result<_, _>>()? })
    }

    /// Whether the whole of `text` fits any of the alternatives.
    pub fn matches(&self, text: &[u8]) -> bool {
        self.alternatives.iter().any(|alternative| alternative.matches(text))
    }
}

impl Alternative {
    fn parse(pattern: &[u8]) -> Result<Self, BadPattern> {
        let mut parsed = Self::default();
        let mut scanner = Scanner::new(pattern);
        loop {
            if let Some((fewest, most, class)) = range(&mut scanner) {
                parsed.last_stretch().push(class, fewest);
                parsed.runs.push(Run { limit: most - fewest, ..Run::open(class) });
                continue;
            }
            let mut before_count = scanner;
            if let Some(count) = scanner.count() {
                match (Class::parse(&mut scanner), count) {
                    (Some(class), 0) => parsed.runs.push(Run::open(class)),
                    (Some(class), _) => parsed.last_stretch().push(class, count),
                    (None, _) => parsed.last_stretch().push_literal(before_count.digits()),
                }
                continue;
            }
            if scanner.eat("...") {
                parsed.runs.push(Run::open(Class::Anything));
                continue;
            }
            match scanner.byte() {
                Some(quote @ (b'\'' | b'"')) => {
                    parsed.last_stretch().push_literal(scanner.bytes_while(|byte| byte != quote));
                    scanner.byte().ok_or(BadPattern::UnclosedQuote(quote))?;
                }
                Some(byte) => parsed.last_stretch().push_literal(&[byte]),
                None => return Ok(parsed),
            }
        }
    }

    fn last_stretch(&mut self) -> &mut Stretch {
        self.runs.last_mut().map_or(&mut self.head, |run| &mut run.then)
    }

    fn matches(&self, text: &[u8]) -> bool {
        if self.runs.is_empty() {
            return text.len() == self.head.length && self.head.starts(text);
        }
        if !self.head.starts(text) {
            return false;
        }
        let text = &text[self.head.length..];
        match &*self.runs {
            [only] => only.covers(text),
            runs if runs.iter().any(|run| run.limit != usize::MAX) => sweep(runs, text),
            runs if runs.len() <= RUNS_ON_STACK => search(runs, text, &mut [0; RUNS_ON_STACK]),
            runs => search(runs, text, &mut vec![0; runs.len()]),
        }
    }
}

/// Takes a range such as `1-3N`, if one comes next.
fn range(scanner: &mut Scanner<'_>) -> Option<(usize, usize, Class)> {
    let mut ahead = *scanner;
    let fewest = ahead.count()?;
    ahead.byte_if(|byte| byte == b'-')?;
    let most = ahead.count().filter(|&most| most >= fewest)?;
    let class = Class::parse(&mut ahead)?;
    *scanner = ahead;
    Some((fewest, most, class))
}

/// Whether `runs`, which may have limits, cover `text`: finds every place where each can start.
fn sweep(runs: &[Run], text: &[u8]) -> bool {
    let mut starts = vec![false; text.len() + 1];
    starts[0] = true;
    for run in runs {
        let mut next = vec![false; starts.len()];
        let mut room = None;
        for (at, &can_start) in starts.iter().enumerate() {
            room = if can_start { Some(run.limit) } else { room };
            if room.is_some() && run.then.starts(&text[at..]) {
                next[at + run.then.length] = true;
            }
            let fits = text.get(at).is_some_and(|&byte| run.class.contains(byte));
            room = room.filter(|_| fits).and_then(|room| room.checked_sub(1));
        }
        starts = next;
    }
    starts[text.len()]
}

/// Whether `runs` cover `text`, trying the shortest length of each run first.
///
/// `untried[i]` is one past the last position at which run `i` was made to end. Each run is
/// entered at ever later positions, so an entry before that mark could only repeat a failure.
fn search(runs: &[Run], text: &[u8], untried: &mut [usize]) -> bool {
    let (mut index, mut end) = (0, 0);
    loop {
        untried[index] = end + 1;
        let then = &runs[index].then;
        if then.starts(&text[end..]) {
            let next = end + then.length;
            if index + 1 == runs.len() {
                if next == text.len() {
                    return true;
                }
            } else if next >= untried[index + 1] {
                (index, end) = (index + 1, next);
                continue;
            }
        }
        // Lengthen the latest run that can take one more character.
        let can_grow = |&run: &usize| {
            text.get(untried[run] - 1).is_some_and(|&byte| runs[run].class.contains(byte))
        };
        let Some(run) = (0..=index).rev().find(can_grow) else { return false };
        (index, end) = (run, untried[run]);
    }
}

impl Run {
    fn open(class: Class) -> Run {
        Run { class, limit: usize::MAX, then: Stretch::default() }
    }

    fn covers(&self, text: &[u8]) -> bool {
        let Some(end) = text.len().checked_sub(self.then.length) else { return false };
        end <= self.limit && self.then.starts(&text[end..]) && self.class.contains_all(&text[..end])
    }
}

impl Stretch {
    fn push(&mut self, class: Class, count: usize) {
        let start = self.length;
        // No text is as long as `usize::MAX`, so a length that saturates just never matches.
        self.length = start.saturating_add(count);
        self.checks.push((start..self.length, class));
    }

    fn push_literal(&mut self, literal: &[u8]) {
        for &byte in literal {
            self.push(Class::Exactly(byte), 1);
        }
    }

    /// Whether `text` starts with this stretch.
    fn starts(&self, text: &[u8]) -> bool {
        text.len() >= self.length
            && self.checks.iter().all(|(columns, class)| class.contains_all(&text[columns.clone()]))
    }
}

impl Class {
    fn parse(scanner: &mut Scanner<'_>) -> Option<Self> {
        let classes = [("N", Self::Digit), ("A", Self::Letter), ("X", Self::Anything)];
        classes.into_iter().find_map(|(letter, class)| scanner.eat(letter).then_some(class))
    }

    fn contains(self, byte: u8) -> bool {
        match self {
            Self::Digit => byte.is_ascii_digit(),
            Self::Letter => byte.is_ascii_alphabetic(),
            Self::Anything => true,
            Self::Exactly(wanted) => byte == wanted,
        }
    }

    fn contains_all(self, text: &[u8]) -> bool {
        matches!(self, Self::Anything) || text.iter().all(|&byte| self.contains(byte))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::conversion::testing::{random_text, with_marks};

    fn matches(text: &str, pattern: &str) -> bool {
        Pattern::parse(&with_marks(pattern)).expect(pattern).matches(text.as_bytes())
    }

    /// Each case is a pattern, texts that match it, and texts that do not.
    #[track_caller]
    fn check(cases: &[(&str, &[&str], &[&str])]) {
        for &(pattern, accepted, rejected) in cases {
            for text in accepted.iter().chain(rejected) {
                assert_eq!(matches(text, pattern), accepted.contains(text), "{text:?} {pattern:?}");
            }
        }
    }

    #[test]
    fn counts_and_literals_cover_the_whole_text() {
        check(&[
            ("3N", &["481"], &["48", "4812", "-48", "4.8"]),
            ("2a", &["Qz"], &["Q7"]),
            ("3X", &["Q-7"], &["Q-"]),
            ("2N'/'2N", &["12/34"], &["12-34"]),
            ("\"IT'S\"'3N'", &["IT'S3N"], &["it's3N"]),
            ("3N-2N", &["123-45"], &["12345"]),
            ("A12", &["A12"], &["B12"]),
            ("", &[""], &[" "]),
            ("99999999999999999999X1N", &[], &["", "1"]),
        ]);
    }

    #[test]
    fn a_count_of_zero_takes_any_number() {
        check(&[
            ("0N", &["", "12345"], &["-5"]),
            ("1N0N'.'2N", &["1.50", "123.50"], &[".50", "1.5"]),
            ("0X'AB'0N", &["ABAB1", "AB1AB"], &["AB1A"]),
            ("0N1N0A", &["1", "12AB"], &["AB"]),
        ]);
    }

    #[test]
    fn a_range_takes_from_the_fewest_to_the_most() {
        check(&[
            ("1-3N", &["1", "123"], &["", "1234", "1-123"]),
            ("1-2N/1-2N/2-4N", &["1/12/1986", "12/1/86"], &["123/1/86", "1/1/8"]),
            ("0-1A0N", &["", "A12"], &["AB1"]),
            ("3-1N", &["3-7"], &["7"]),
        ]);
    }

    #[test]
    fn value_marks_separate_alternatives() {
        check(&[("3N]2A", &["123", "AB"], &["", "12"]), ("1N]", &["1", ""], &["A"])]);
    }

    #[test]
    fn an_unclosed_quote_is_refused() {
        assert_eq!(Pattern::parse(b"3N\"-").err(), Some(BadPattern::UnclosedQuote(b'"')));
    }

    #[test]
    fn many_open_runs_stay_fast_on_long_text() {
        let pattern = "0X'A'".repeat(40) + "0N'B'";
        assert!(!matches(&"A".repeat(10_000), &pattern));
        assert!(matches(&("A".repeat(10_000) + "B"), &pattern));
    }

    /// The definition of a match, tried exhaustively, for elements of two characters each. The
    /// count `R` stands for `1-3`.
    fn matches_by_definition(text: &[u8], pattern: &[u8]) -> bool {
        let [count, kind, rest @ ..] = pattern else { return text.is_empty() };
        let fits = |byte: &u8| match kind {
            b'N' => byte.is_ascii_digit(),
            b'A' => byte.is_ascii_alphabetic(),
            b'X' => true,
            _ => byte == kind,
        };
        let mut lengths = match count {
            b'0' => 0..=text.len(),
            b'1' => 1..=1,
            b'R' => 1..=3,
            _ => 2..=2,
        };
        lengths.any(|length| {
            text.split_at_checked(length).is_some_and(|(taken, left)| {
                taken.iter().all(fits) && matches_by_definition(left, rest)
            })
        })
    }

    #[test]
    fn the_search_agrees_with_the_definition() {
        let elements = ["0N", "0A", "0X", "0N", "0A", "0X", "1N", "1A", "2X", "--", "RN", "RX"];
        let mut random = fastrand::Rng::with_seed(212);
        for _ in 0..20_000 {
            let pattern = random_text(&mut random, &elements, 6);
            let text = random_text(&mut random, &["1", "A", "-", "--"], 7);
            let expected = matches_by_definition(text.as_bytes(), pattern.as_bytes());
            assert_eq!(
                matches(&text, &pattern.replace('R', "1-3")),
                expected,
                "{text:?} {pattern:?}"
            );
        }
    }
}
