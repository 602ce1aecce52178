//! Offers what may be typed at the cursor, judging by the start of the line.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};
use sma_syntax::words::{Role, vocabulary};
use sma_syntax::{Includes, Span};

use super::comments::{comment, describing};
use super::hover::clause;
use super::navigation::routine_id;
use super::program::Program;
use super::protocol::{Query, shown};
use super::workspace::{INCLUDE_WORDS, basic_text};
use crate::lower::{at_names, functions};
use crate::proc_check::is_proc;
use crate::source::item_id;

/// The protocol's kinds of completion.
#[derive(Clone, Copy)]
enum Kind {
    Function = 3,
    Variable = 6,
    Keyword = 14,
    File = 17,
    Label = 18,
    Constant = 21,
}

/// A name, its kind, and a line about it.
type Offer = (String, Kind, String);

/// What is due at the cursor.
enum Due<'a> {
    Label,
    Subroutine,
    /// An item to include, perhaps from a named file.
    Item(Option<&'a str>),
    Anything,
}

pub fn completion(program: &Program, query: &Query) -> Option<Value> {
    let (file, cursor) = (program.file(), program.cursor(query)?);
    let (start, line) = file.line_text(file.line_of(cursor));
    let typed = shown(&line[..(cursor - start) as usize]);
    if is_proc(&file.text) || !is_code(&typed) {
        return None;
    }
    let before = typed.trim_end_matches(is_in_name);
    let (before, is_at_name) = before.strip_suffix('@').map_or((before, false), |it| (it, true));
    let span = Span { start: cursor - (typed.len() - before.len()) as u32, end: cursor };
    let routine = routine_at(program, cursor);
    let offers = match (due(before), is_at_name) {
        (Due::Subroutine, true) => {
            let variables = names(program, routine, span).into_iter();
            variables.map(|(name, kind, detail)| (format!("@{name}"), kind, detail)).collect()
        }
        (_, true) => at_names()
            .map(|it| (format!("@{}", it.name), Kind::Constant, it.meaning.into()))
            .collect(),
        (Due::Label, _) => labels(program, routine),
        (Due::Subroutine, _) => subroutines(program),
        (Due::Item(file), _) => items(program, file),
        // A number is being typed.
        _ if typed[before.len()..].starts_with(|it: char| !it.is_ascii_alphabetic()) => {
            return None;
        }
        _ => names(program, routine, span).into_iter().chain(language(program)).collect(),
    };
    Some(list(program, offers, span))
}

/// Each replaces all of `span`, since editors end a word at its first dot. Of two with one name, the
/// first is kept.
fn list(program: &Program, offers: Vec<Offer>, span: Span) -> Value {
    let range = program.range(span);
    let unique: BTreeMap<_, _> =
        offers.into_iter().rev().map(|(name, kind, detail)| (name, (kind, detail))).collect();
    let items = unique.into_iter().map(|(name, (kind, detail))| {
        let edit = json!({ "range": range, "newText": name });
        json!({ "label": name, "kind": kind as u8, "detail": detail, "textEdit": edit })
    });
    items.collect()
}

fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || "._$%".contains(character)
}

/// Whether the end of `typed` is outside any string or comment.
fn is_code(typed: &str) -> bool {
    let line = typed.trim_start();
    let after_name = line.trim_start_matches(is_in_name).strip_prefix(':');
    let after_label = after_name.unwrap_or(line.trim_start_matches(|it: char| it.is_ascii_digit()));
    let mut quote = None;
    for (at, character) in typed.char_indices() {
        match (quote, character) {
            (None, '"' | '\'' | '\\') => quote = Some(character),
            (None, ';') if comment(&typed[at + 1..]).is_some() => return false,
            _ => quote = quote.filter(|&open| open != character),
        }
    }
    quote.is_none() && comment(after_label).is_none()
}

fn due(before: &str) -> Due<'_> {
    let mut statement = before.rsplit(';').next().unwrap_or_default().trim_end();
    let is_in_list = statement.ends_with(',');
    while let Some(earlier) = statement.strip_suffix(',') {
        statement = earlier.trim_end().trim_end_matches(is_in_name).trim_end();
    }
    let mut words = statement.split_whitespace().rev();
    let [last, previous] = [words.next(), words.next()].map(Option::unwrap_or_default);
    match (&*previous.to_ascii_uppercase(), &*last.to_ascii_uppercase()) {
        (_, "GOSUB" | "GOTO" | "GO") | ("GO", "TO" | "SUB") | ("RETURN", "TO") => Due::Label,
        _ if is_in_list => Due::Anything,
        (_, "CALL") => Due::Subroutine,
        (_, word) if INCLUDE_WORDS.contains(&word) => Due::Item(None),
        (word, _) if INCLUDE_WORDS.contains(&word) => Due::Item(Some(last)),
        _ => Due::Anything,
    }
}

fn routine_at(program: &Program, cursor: u32) -> u32 {
    let own = || program.words.iter().filter(|word| program.is_in_file(word.span));
    own().rfind(|word| word.span.start <= cursor).or(own().next()).map_or(0, |word| word.routine)
}

fn labels(program: &Program, routine: u32) -> Vec<Offer> {
    let labels = program.locals(routine).filter(|word| word.role == Role::Label);
    let offers = labels.map(|label| {
        let comment = describing(label, &program.sources).into_iter().next();
        (label.text.clone(), Kind::Label, comment.unwrap_or_default())
    });
    offers.collect()
}

/// The variables and equates, bar the one that exists only by being typed at `typing`.
fn names(program: &Program, routine: u32, typing: Span) -> Vec<Offer> {
    let names = program.locals(routine).filter(|word| word.role != Role::Label);
    let offers = names.filter(|word| word.span.start != typing.start).map(|word| {
        let kind = if word.role == Role::Equate { Kind::Constant } else { Kind::Variable };
        let is_declared = matches!(word.role, Role::Equate | Role::Declared);
        let detail = if is_declared { clause(program, word) } else { String::new() };
        (word.text.clone(), kind, detail)
    });
    offers.collect()
}

/// The functions, declared or built in, and the keywords.
fn language(program: &Program) -> Vec<Offer> {
    let declared = program.words.iter().filter(|word| word.role == Role::Function);
    let declared = declared.map(|word| (word.text.clone(), Kind::Function, clause(program, word)));
    let built_in = functions().filter(|it| it.name() != "@");
    let built_in = built_in.map(|it| (it.name().to_owned(), Kind::Function, it.usage.to_owned()));
    let keywords = vocabulary().map(|(name, usage, _)| (name.to_owned(), Kind::Keyword, usage));
    declared.chain(built_in).chain(keywords).collect()
}

fn is_subroutine_header(line: &str) -> bool {
    let first = line.trim_start().split(|it| !is_in_name(it)).next().unwrap_or_default();
    ["SUBROUTINE", "SUB"].iter().any(|word| word.eq_ignore_ascii_case(first))
}

/// The later routines of this item, and the items of the tree.
fn subroutines(program: &Program) -> Vec<Offer> {
    let own = program.words.iter().filter(|word| word.role == Role::Header && word.routine > 0);
    let own = own.map(|header| (header.text.clone(), Kind::Function, clause(program, header)));
    let files = program.workspace.files_around(program.path(), &program.project);
    let others = files.iter().filter_map(|file| {
        let (text, _) = basic_text(file, &program.project).filter(|(_, has_header)| *has_header)?;
        let header = text.lines().find(|line| is_subroutine_header(line))?;
        Some((routine_id(file), Kind::Function, header.trim().to_owned()))
    });
    own.chain(others).collect()
}

/// The fragments that an INCLUDE here would find. One that needs its file's name is offered with it.
fn items(program: &Program, named_file: Option<&str>) -> Vec<Offer> {
    let (project, from) = (&program.project, &program.file().path);
    let mut includes = project.includes(program.path());
    let mut offer = |path: &Path| {
        basic_text(path, project).filter(|(_, has_header)| !has_header && path != from)?;
        let (id, directory) = (item_id(path), path.parent()?.file_name()?.to_str()?);
        let mut finds = |file| includes.find(from, file, &id).is_ok_and(|(found, _)| found == path);
        let text = match finds(named_file) {
            true => id.clone(),
            false if named_file.is_none() && finds(Some(directory)) => format!("{directory} {id}"),
            false => return None,
        };
        Some((text, Kind::File, directory.to_owned()))
    };
    let files = program.workspace.files_around(program.path(), project);
    files.iter().filter_map(|file| offer(file)).collect()
}
