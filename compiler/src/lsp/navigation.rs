//! Goes from a word to its definition, and to its other uses.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use sma_syntax::words::{Role, Word};

use super::program::{Program, Symbol};
use super::protocol::{Location, Query};
use super::workspace::basic_text;
use crate::source::item_id;

pub fn definition(program: &Program, query: &Query) -> Option<Value> {
    let word = program.word_at(query)?;
    let location = match program.symbol(word)? {
        Symbol::Local(position) => program.location(program.words[position].span),
        Symbol::Item(position) => program.location(program.start_of(position)),
        Symbol::Routine(name) => with_routine(program, name, |home, header| {
            home.location(header.map_or(home.start_of(0), |header| header.span))
        }),
        Symbol::BuiltIn => None,
    };
    Some(json!(location?))
}

/// Gives `visit` the item that a call of `name` means, and the routine's header if it has one. As
/// for `sma check`, that is the caller's own item, else the nearest with that id, else the nearest
/// that names itself so.
pub fn with_routine<R>(
    caller: &Program,
    name: &str,
    visit: impl FnOnce(&Program, Option<&Word>) -> Option<R>,
) -> Option<R> {
    let is_header = |word: &&Word| word.role == Role::Header;
    let is_named = |word: &&Word| is_header(word) && caller.is_same_name(&word.text, name);
    if let Some(header) = caller.words.iter().find(is_named) {
        return visit(caller, Some(header));
    }
    let (workspace, from, project) = (caller.workspace, caller.path(), &caller.project);
    let has_id = |file: &PathBuf| {
        caller.is_same_name(&routine_id(file), name) && basic_text(file, project).is_some()
    };
    let mut files = workspace.files_around(from, project);
    files.retain(has_id);
    let home = nearest_first(files, from).find_map(|file| caller.other(&file)).or_else(|| {
        let files = nearest_first(workspace.mentioning(from, project, &[name]), from);
        files.filter_map(|file| caller.other(&file)).find(|it| {
            it.catalog_name.as_deref() == Some(name)
                || it.words.iter().find(is_named).is_some_and(|header| header.routine == 0)
        })
    })?;
    visit(&home, home.words.iter().find(is_header).filter(|header| header.routine == 0))
}

/// The name by which the program in a file is called.
pub fn routine_id(path: &Path) -> String {
    let id = item_id(path);
    id.strip_suffix(".qm").or(id.strip_suffix(".pick")).unwrap_or(&id).to_owned()
}

fn nearest_first(mut files: Vec<PathBuf>, from: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let shared = |file: &PathBuf| file.iter().zip(from).take_while(|(a, b)| a == b).count();
    files.sort_by_key(|file| std::cmp::Reverse(shared(file)));
    files.into_iter()
}

pub fn references(program: &Program, query: &Query) -> Option<Value> {
    let word = program.word_at(query)?;
    let wants_definition = query.context["includeDeclaration"] == true;
    let found = match program.symbol(word)? {
        Symbol::Local(position) => uses_of_local(program, position, wants_definition),
        Symbol::Routine(name) => calls(program, word, name, wants_definition),
        Symbol::Item(position) => inclusions(program, word, &program.path_at(position)),
        Symbol::BuiltIn => return None,
    };
    Some(json!(found))
}

/// The places of the words that `wanted` accepts, in `program` and in those that spell one of `names`.
fn search(
    program: &Program,
    names: &[&str],
    wanted: impl Fn(&Program, &Word) -> bool,
) -> BTreeSet<Location> {
    let within = |program: &Program| -> Vec<Location> {
        let words = program.words.iter().filter(|word| wanted(program, word));
        words.filter_map(|word| program.location(word.span)).collect()
    };
    let files = match names {
        [] => Vec::new(),
        _ => program.workspace.mentioning(program.path(), &program.project, names),
    };
    let others = files.iter().filter_map(|file| program.other(file));
    others.flat_map(|other| within(&other)).chain(within(program)).collect()
}

/// What an included item defines is shared by every program that includes it.
fn uses_of_local(program: &Program, position: usize, wants_definition: bool) -> BTreeSet<Location> {
    let origin = |program: &Program, position: usize| {
        let start = program.words[position].span.start;
        let file = program.sources.index_of(start);
        (program.path_at(file), start - program.start_of(file).start)
    };
    let definition = &program.words[position];
    let is_shared = program.sources.index_of(definition.span.start) > 0;
    let (name, home) = ([definition.text.as_str()], origin(program, position));
    search(program, if is_shared { &name[..] } else { &[] }, |other, word| {
        word.text.eq_ignore_ascii_case(&definition.text)
            && matches!(other.symbol(word), Some(Symbol::Local(it))
                if origin(other, it) == home && (wants_definition || other.words[it].span != word.span))
    })
}

/// From its header, a routine is sought under its item's names as well.
fn calls(program: &Program, word: &Word, name: &str, wants_header: bool) -> BTreeSet<Location> {
    let id = routine_id(program.path());
    let mut names = vec![name];
    if word.role == Role::Header && word.routine == 0 {
        names.extend([id.as_str()].into_iter().chain(program.catalog_name.as_deref()));
    }
    search(program, &names, |other, word| {
        (wants_header || word.role != Role::Header)
            && matches!(other.symbol(word), Some(Symbol::Routine(called))
                if names.iter().any(|name| other.is_same_name(name, called)))
    })
}

fn inclusions(program: &Program, word: &Word, item: &Path) -> BTreeSet<Location> {
    let stem = item.file_stem().map_or(word.text.as_str().into(), |stem| stem.to_string_lossy());
    let name = stem.to_ascii_uppercase();
    search(program, &[&name], |other, word| {
        word.role == Role::Include
            && word.text.to_ascii_uppercase().contains(&name)
            && matches!(other.symbol(word), Some(Symbol::Item(it)) if other.path_at(it) == item)
    })
}
