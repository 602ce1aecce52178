//! Says what a word is: its declaration and comment, or its row in the compiler's tables.

use serde_json::{Value, json};
use sma_syntax::words::{Role, Word, vocabulary};

use super::comments::describing;
use super::navigation::with_routine;
use super::program::{Program, Symbol};
use super::protocol::{Query, shown};
use crate::lower::{at_names, functions};

/// So much of a declaration is shown.
const MOST_BYTES: usize = 1000;

pub fn hover(program: &Program, query: &Query) -> Option<Value> {
    let word = program.word_at(query)?;
    let text = match program.symbol(word)? {
        Symbol::Local(position) => declaration(program, &program.words[position]),
        Symbol::Routine(name) => {
            with_routine(program, name, |home, header| Some(declaration(home, header?)))?
        }
        Symbol::Item(position) => format!("`{}`", program.path_at(position).display()),
        Symbol::BuiltIn => built_in(word)?,
    };
    let contents = json!({ "kind": "markdown", "value": text });
    Some(json!({ "contents": contents, "range": program.range(word.span) }))
}

fn entry(code: &str, meaning: &str) -> String {
    format!("```basic\n{code}\n```\n{meaning}").trim_end().to_owned()
}

/// The clause that `word` is in.
pub fn clause(program: &Program, word: &Word) -> String {
    let file = program.sources.file_of(word.span.start);
    let [start, end] = [word.clause.start, word.clause.end].map(|at| (at - file.start) as usize);
    let text = shown(&file.text[start..end.min(start + MOST_BYTES)]).replace('\r', "");
    if end - start > MOST_BYTES { text + " ..." } else { text }
}

fn declaration(program: &Program, word: &Word) -> String {
    // Markdown would take the `<1>` of a dynamic array for a tag.
    let comment = describing(word, &program.sources).join("  \n").replace('<', "\\<");
    let mut text = entry(&clause(program, word), &comment);
    let file = program.sources.file_of(word.span.start);
    if let Some(name) = file.path.file_name().filter(|_| !program.is_in_file(word.span)) {
        text += &format!("\n\nFrom `{}`", name.display());
    }
    text
}

fn built_in(word: &Word) -> Option<String> {
    let entries: Vec<String> = match word.role {
        Role::AtName => {
            let rows = at_names().filter(|it| word.text.strip_prefix('@') == Some(it.name));
            rows.map(|it| entry(&word.text, it.meaning)).collect()
        }
        Role::Statement => {
            let rows = vocabulary().filter(|(name, usage, _)| *name == word.text && usage != name);
            rows.map(|(_, usage, meaning)| entry(&usage, meaning)).collect()
        }
        _ => {
            let rows = functions().filter(|it| it.name().eq_ignore_ascii_case(&word.text));
            rows.map(|it| entry(it.usage, it.meaning)).collect()
        }
    };
    (!entries.is_empty()).then(|| entries.join("\n\n"))
}
