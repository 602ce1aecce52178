//! The keys that an item has in an index, and the spans of keys that a criterion can pass.

use sma_runtime::storage::index::{KeyFunction, Span};

use crate::dictionary::{Definition, Justification, Recipe, Row, elements};
use crate::retrieval::{Criterion, Relation, Test};

/// The only key of an item whose codes fail. Every search takes it in, and so meets the fault.
pub(super) const FAULTY: u8 = 0;

/// A further key of an item that has several values or subvalues.
pub(super) const SEVERAL: u8 = 1;

/// Starts the key of one value or subvalue, and is followed by its sort key.
const ELEMENT: u8 = 2;

pub(super) fn compile(recipe: &[u8]) -> Option<KeyFunction> {
    let definition = Recipe::compile(recipe)?;
    Some(Box::new(move |id, item| keys(&definition, &Row::new(id, item))))
}

fn keys(definition: &Definition, row: &Row) -> Vec<Vec<u8>> {
    let mut buffer = Vec::new();
    let Ok(internal) = definition.internal(row, &mut buffer) else { return vec![vec![FAULTY]] };
    let mut keys: Vec<_> =
        elements(internal).map(|(_, element)| key(definition.justification, element)).collect();
    if keys.len() > 1 {
        keys.push(vec![SEVERAL]);
    }
    keys
}

fn key(justification: Justification, element: &[u8]) -> Vec<u8> {
    let mut key = vec![ELEMENT];
    justification.sort_key(element, &mut key);
    key
}

fn everything() -> Span {
    Span::starting_with(&[ELEMENT])
}

/// Spans in which every item that passes has a key. `None` means that they would not narrow.
pub(super) fn spans(criterion: &Criterion) -> Option<Vec<Span>> {
    let justification = criterion.definition.justification;
    let of_tests = |tests: &Vec<Test>| {
        tests.iter().fold(everything(), |span, test| span.meet(&of_test(justification, test)))
    };
    let spans = match &criterion.condition {
        Some(condition) => condition.alternatives().iter().map(of_tests).collect(),
        None => vec![of_relation(justification, Relation::GREATER, b"")],
    };
    (!criterion.negated && !spans.contains(&everything())).then_some(spans)
}

fn of_test(justification: Justification, test: &Test) -> Span {
    match &test.pattern {
        None => of_relation(justification, test.relation, &test.value),
        Some(pattern) if pattern.any_before || !test.relation.equal => everything(),
        Some(pattern) => {
            let fixed = pattern.middle.split(|&byte| byte == b'^').next().unwrap_or_default();
            let mut start = vec![ELEMENT];
            justification.start_of_keys(fixed, &mut start);
            Span::starting_with(&start)
        }
    }
}

fn of_relation(justification: Justification, relation: Relation, value: &[u8]) -> Span {
    let (equal, all) = (Span::starting_with(&key(justification, value)), everything());
    let bound = |beyond: bool, outermost, with_equal: &Vec<u8>, without: &Vec<u8>| match beyond {
        true => outermost,
        false if relation.equal => with_equal.clone(),
        false => without.clone(),
    };
    Span {
        // Nothing is less than null.
        first: bound(relation.less && !value.is_empty(), all.first, &equal.first, &equal.last),
        last: bound(relation.greater, all.last, &equal.last, &equal.first),
    }
}
