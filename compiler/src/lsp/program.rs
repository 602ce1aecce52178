//! A program as it was typed, and what each of its words stands for.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use sma_syntax::source::{SourceFile, SourceMap, Span};
use sma_syntax::words::{Role, Word, Words};

use super::protocol::{Location, Query, Range};
use super::workspace::Workspace;
use crate::dialect::InForce;
use crate::proc_check::is_proc;
use crate::project::Project;
use crate::source::{decoded, item_id};

/// No more files than this are tried in the search for a program that includes a fragment.
const MOST_HOSTS_TRIED: usize = 50;

/// What a word stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Symbol<'a> {
    /// A label, variable or equate, by the position of the word that defines it.
    Local(usize),
    /// A program, subroutine or function, by the name that calls use.
    Routine(&'a str),
    /// An included item, by its position among the sources.
    Item(usize),
    /// A word of the language itself.
    BuiltIn,
}

/// The routine, whether it is a label, and the name.
type Key = (u32, bool, String);

pub struct Program<'a> {
    pub workspace: &'a Workspace,
    pub project: Arc<Project>,
    pub sources: SourceMap,
    /// A PROC has none.
    pub words: Vec<Word>,
    pub catalog_name: Option<String>,
    pub folds_case: bool,
    /// The position among the sources of the file that was asked about.
    focus: usize,
    definitions: HashMap<Key, usize>,
    /// The routine that each function means.
    functions: HashMap<String, String>,
}

impl<'a> Program<'a> {
    /// The file at `path`; if it is a fragment, within a program that includes it.
    pub fn around(workspace: &'a Workspace, path: &Path) -> Result<Program<'a>> {
        let mut best = Program::read(workspace, workspace.project_of(path)?, path)?;
        let mut tried = HashSet::from([path.to_owned()]);
        while !best.words.iter().any(|word| word.role == Role::Header) {
            let includers = workspace.includers(best.path(), &best.project).into_iter();
            let host = includers
                .filter(|file| tried.len() < MOST_HOSTS_TRIED && tried.insert(file.clone()))
                .find_map(|file| best.other(&file)?.focused_on(path));
            let Some(host) = host else { break };
            best = host;
        }
        Ok(best)
    }

    /// Another file of the same tree.
    pub fn other(&self, path: &Path) -> Option<Program<'a>> {
        Program::read(self.workspace, Arc::clone(&self.project), path).ok()
    }

    fn read(workspace: &'a Workspace, project: Arc<Project>, path: &Path) -> Result<Program<'a>> {
        let text = decoded(&project.read(path)?);
        let mut in_force = InForce(project.settings.flavor.differences());
        let Words { sources, mut words, catalog_name } = if is_proc(&text) {
            let mut none = Words::default();
            none.sources.add(path.to_owned(), text, None);
            none
        } else {
            sma_syntax::read_words(
                path.to_owned(),
                text,
                &mut project.includes(path),
                &mut in_force,
            )
        };
        let nameless = words.iter_mut().filter(|it| it.role == Role::Header && it.text.is_empty());
        nameless.for_each(|header| header.text = item_id(path));
        let folds_case = in_force.0.folds_case;
        Ok(Program {
            definitions: definitions(&words),
            functions: functions(&words, folds_case),
            focus: 0,
            workspace,
            project,
            sources,
            words,
            catalog_name,
            folds_case,
        })
    }

    fn focused_on(self, path: &Path) -> Option<Self> {
        Some(Program { focus: self.position_of(path)?, ..self })
    }

    /// The position among the sources of the first reading of the file at `path`.
    pub fn position_of(&self, path: &Path) -> Option<usize> {
        let path = self.workspace.absolute(path);
        (0..self.sources.files().len()).find(|&position| self.path_at(position) == path)
    }

    pub fn path_at(&self, position: usize) -> PathBuf {
        self.workspace.absolute(&self.sources.files()[position].path)
    }

    /// The path of the program itself.
    pub fn path(&self) -> &Path {
        &self.sources.files()[0].path
    }

    /// The file that was asked about.
    pub fn file(&self) -> &SourceFile {
        &self.sources.files()[self.focus]
    }

    pub fn is_in_file(&self, span: Span) -> bool {
        self.sources.index_of(span.start) == self.focus
    }

    pub fn cursor(&self, query: &Query) -> Option<u32> {
        self.workspace.encoding.offset(self.file(), query.position?)
    }

    /// The word that the cursor is in, or just after.
    pub fn word_at(&self, query: &Query) -> Option<&Word> {
        let at = self.cursor(query)?;
        let touching = self.words.iter().filter(|it| it.span.start <= at && at <= it.span.end);
        touching.min_by_key(|word| (word.span.end == at, word.role == Role::Statement))
    }

    pub fn symbol<'w>(&'w self, word: &'w Word) -> Option<Symbol<'w>> {
        let local = || self.definitions.get(&key(word)).copied();
        let function = || self.functions.get(&word.text).map(|it| Symbol::Routine(it.as_str()));
        match word.role {
            Role::Header | Role::Call => Some(Symbol::Routine(&word.text)),
            Role::Function => function(),
            Role::AtName | Role::Statement => Some(Symbol::BuiltIn),
            Role::Include => {
                let mut files = self.sources.files().iter();
                files.position(|file| file.included_at == Some(word.clause)).map(Symbol::Item)
            }
            // A plain variable may have the name of a function.
            Role::Applied => {
                let array = local().filter(|&it| rank(self.words[it].role) <= rank(Role::Declared));
                array.map(Symbol::Local).or_else(function).or(Some(Symbol::BuiltIn))
            }
            _ => local().map(Symbol::Local),
        }
    }

    /// The words that define the labels, variables and equates of a routine.
    pub fn locals(&self, routine: u32) -> impl Iterator<Item = &Word> {
        let own = self.definitions.iter().filter(move |(key, _)| key.0 == routine);
        own.map(|(_, &position)| &self.words[position])
    }

    pub fn is_same_name(&self, one: &str, other: &str) -> bool {
        one == other || self.folds_case && one.eq_ignore_ascii_case(other)
    }

    /// `span`, and then each INCLUDE that led to it.
    pub fn trail(&self, span: Span) -> impl Iterator<Item = Span> {
        std::iter::successors(Some(span), |span| self.sources.file_of(span.start).included_at)
    }

    pub fn range(&self, span: Span) -> Range {
        self.workspace.encoding.range(self.sources.file_of(span.start), span)
    }

    /// An editor cannot open an item within a site's own storage, so its INCLUDE stands for it.
    pub fn location(&self, span: Span) -> Option<Location> {
        self.trail(span).find_map(|span| {
            let uri = self.workspace.uri_of(&self.sources.file_of(span.start).path)?;
            Some(Location { uri, range: self.range(span) })
        })
    }

    /// The start of the item at `position` among the sources.
    pub fn start_of(&self, position: usize) -> Span {
        let start = self.sources.files()[position].start;
        Span { start, end: start }
    }
}

fn key(word: &Word) -> Key {
    (word.routine, matches!(word.role, Role::Label | Role::Jump), word.text.clone())
}

/// How well a word serves as the definition of its name; the lowest is best.
fn rank(role: Role) -> Option<u8> {
    match role {
        Role::Label | Role::Equate | Role::Declared => Some(0),
        Role::Assigned => Some(1),
        Role::Used => Some(2),
        _ => None,
    }
}

fn definitions(words: &[Word]) -> HashMap<Key, usize> {
    let mut definitions = HashMap::new();
    for (position, word) in words.iter().enumerate().filter(|(_, it)| rank(it.role).is_some()) {
        let best = definitions.entry(key(word)).or_insert(position);
        if rank(word.role) < rank(words[*best].role) {
            *best = position;
        }
    }
    definitions
}

fn functions(words: &[Word], folds_case: bool) -> HashMap<String, String> {
    let mut functions = HashMap::new();
    for clause in words.chunk_by(|one, other| one.clause == other.clause) {
        let with = |role| clause.iter().find(|it| it.role == role).map(|it| it.text.clone());
        let own =
            with(Role::Header).filter(|_| with(Role::Statement).as_deref() == Some("FUNCTION"));
        if let Some(name) = with(Role::Function).or(own) {
            let written = if folds_case { name.to_ascii_uppercase() } else { name.clone() };
            functions.entry(written).or_insert(with(Role::Call).unwrap_or(name));
        }
    }
    functions
}
