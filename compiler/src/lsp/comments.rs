//! Finds the comment that describes a label, a header or a declaration.

use sma_syntax::source::SourceMap;
use sma_syntax::words::{Role, Word};

use super::protocol::shown;

const MOST_LINES: usize = 12;

/// The text of the comment that `text` starts with, without its rulings.
pub fn comment(text: &str) -> Option<&str> {
    let text = text.trim_start();
    let is_rem = text.split([' ', '\t']).next().is_some_and(|it| it.eq_ignore_ascii_case("REM"));
    let opening = ["*", "!", "//", "$*"].iter().find_map(|sign| text.strip_prefix(sign));
    let rest = if is_rem { &text["REM".len()..] } else { opening? };
    Some(rest.trim_matches(|it: char| it.is_whitespace() || "*!=-#".contains(it)))
}

/// The lines of the comment beside `word`, or else above it; for a label or header, or else below.
pub fn describing(word: &Word, sources: &SourceMap) -> Vec<String> {
    let file = sources.file_of(word.span.start);
    let (first, last) = (file.line_of(word.clause.start), file.line_of(word.clause.end));
    let block = |lines: &mut dyn Iterator<Item = u32>| -> Vec<String> {
        let comments =
            lines.map_while(|it| comment(&shown(file.line_text(it).1)).map(str::to_owned));
        comments.filter(|text| !text.is_empty()).take(MOST_LINES).collect()
    };
    let (start, line) = file.line_text(last);
    let rest =
        shown(line.get(word.clause.end.saturating_sub(start) as usize..).unwrap_or_default());
    let beside = comment(rest.trim_start_matches([' ', '\t', ':', ';']));
    if let Some(beside) = beside.filter(|text| !text.is_empty()) {
        return vec![beside.to_owned()];
    }
    let mut above = block(&mut (1..first).rev());
    above.reverse();
    match above.is_empty() && matches!(word.role, Role::Label | Role::Header) {
        true => block(&mut (last + 1..=file.line_count())),
        false => above,
    }
}
