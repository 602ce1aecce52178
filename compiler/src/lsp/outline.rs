//! Lists the routines of a file and the labels within them.

use serde_json::{Value, json};
use sma_syntax::Span;
use sma_syntax::words::{Role, Word};

use super::comments::describing;
use super::program::Program;
use super::protocol::Query;

// The protocol's kinds of symbol.
const METHOD: u8 = 6;
const FUNCTION: u8 = 12;

/// The labels of a program with no header are at the top level.
pub fn outline(program: &Program, _: &Query) -> Option<Value> {
    let is_listed = |word: &&Word| {
        matches!(word.role, Role::Header | Role::Label) && program.is_in_file(word.span)
    };
    let listed: Vec<&Word> = program.words.iter().filter(is_listed).collect();
    let file_end = program.file().start + program.file().text.len() as u32;
    let ends = listed.iter().skip(1).map(|next| next.clause.start).chain([file_end]);
    let parts: Vec<(&Word, u32)> = listed.iter().copied().zip(ends).collect();
    let mut symbols = Vec::new();
    for routine in parts.chunk_by(|_, (next, _)| next.role != Role::Header) {
        let labels = routine.iter().filter(|(word, _)| word.role == Role::Label);
        let labels = labels.map(|&(label, end)| symbol(program, label, end, Vec::new()));
        match routine[0].0 {
            header if header.role == Role::Header => {
                symbols.push(symbol(program, header, routine.last()?.1, labels.collect()));
            }
            _ => symbols.extend(labels),
        }
    }
    Some(symbols.into())
}

/// Each reaches to the next, so that an editor can tell which one the cursor is under.
fn symbol(program: &Program, word: &Word, end: u32, children: Vec<Value>) -> Value {
    json!({
        "name": word.text,
        "detail": describing(word, &program.sources).into_iter().next().unwrap_or_default(),
        "kind": if word.role == Role::Header { FUNCTION } else { METHOD },
        "range": program.range(Span { start: word.clause.start, end: end.max(word.span.end) }),
        "selectionRange": program.range(word.span),
        "children": children,
    })
}
