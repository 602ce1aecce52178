//! Finds the text that one element of a pattern matches, for MATCHFIELD.
//!
//! Where there is a choice, `0N` and `0A` take as much as they can and `0X` as little.

use super::{Alternative, BadPattern, Class, range};
use crate::conversion::VALUE_MARK;
use crate::conversion::scanner::Scanner;

/// Splits a pattern into its counts with their letters, its quoted literals and what lies between.
fn elements(pattern: &[u8]) -> Vec<&[u8]> {
    let mut scanner = Scanner::new(pattern);
    let (mut elements, mut loose) = (Vec::new(), 0);
    let read = |scanner: &Scanner<'_>| pattern.len() - scanner.rest().len();
    while !scanner.is_done() {
        let start = read(&scanner);
        let is_element = if range(&mut scanner).is_some() {
            true
        } else if scanner.count().is_some() {
            Class::parse(&mut scanner).is_some()
        } else if let Some(quote) = scanner.byte_if(|byte| matches!(byte, b'\'' | b'"')) {
            scanner.bytes_while(|byte| byte != quote);
            scanner.byte().is_some()
        } else {
            scanner.eat("...") || scanner.byte().is_none()
        };
        if is_element {
            elements.extend([&pattern[loose..start], &pattern[start..read(&scanner)]]);
            loose = read(&scanner);
        }
    }
    elements.push(&pattern[loose..]);
    elements.retain(|element| !element.is_empty());
    elements
}

/// For each element, and for the end, whether the pattern from there on fits each tail of `text`.
fn tails_matched(elements: &[Alternative], text: &[u8]) -> Vec<Vec<bool>> {
    let mut fits = vec![vec![false; text.len() + 1]; elements.len() + 1];
    fits[elements.len()][text.len()] = true;
    for (index, element) in elements.iter().enumerate().rev() {
        let (run, head) = (element.runs.first(), &element.head);
        // The fewest characters that the run must take from here for the rest to fit.
        let mut fewest: Option<usize> = None;
        for at in (0..=text.len()).rev() {
            let can_take = |taken: &usize| {
                run.zip(text.get(at))
                    .is_some_and(|(run, &byte)| *taken < run.limit && run.class.contains(byte))
            };
            fewest = if fits[index + 1][at] {
                Some(0)
            } else {
                fewest.filter(can_take).map(|taken| taken + 1)
            };
            if let Some(start) = at.checked_sub(head.length) {
                fits[index][start] = fewest.is_some() && head.starts(&text[start..]);
            }
        }
    }
    fits
}

/// What element `number`, counting from 1, matches in the first alternative that `text` fits.
pub(crate) fn matched_field<'a>(
    pattern: &[u8],
    text: &'a [u8],
    number: usize,
) -> Result<&'a [u8], BadPattern> {
    for alternative in pattern.split(|&byte| byte == VALUE_MARK) {
        let parsed = elements(alternative).into_iter().map(Alternative::parse);
        let elements: Vec<_> = parsed.collect::<Result<_, _>>()?;
        let fits = tails_matched(&elements, text);
        if !fits[0][0] {
            continue;
        }
        let mut field = 0..0;
        for (element, rest_fits) in elements.iter().zip(&fits[1..]).take(number) {
            let start = field.end + element.head.length;
            let end = element.runs.first().and_then(|run| match run.class {
                Class::Anything => (start..=text.len()).find(|&end| rest_fits[end]),
                class => {
                    let most = text[start..]
                        .iter()
                        .take(run.limit)
                        .take_while(|&&byte| class.contains(byte));
                    (start..=start + most.count()).rfind(|&end| rest_fits[end])
                }
            });
            field = field.end..end.unwrap_or(start);
        }
        return Ok(if number > elements.len() { &[] } else { &text[field] });
    }
    Ok(&[])
}
