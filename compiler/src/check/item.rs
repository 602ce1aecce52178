//! Checks one file, and keeps only what the rest of the check needs.

use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use sma_syntax::diagnostic::Diagnostic;

use super::interface::Interface;
use super::lints::lints;
use super::warnings::{Comments, Levels};
use crate::analysis::Analysis;
use crate::proc_check::is_proc;
use crate::project::Project;
use crate::report::{Finding, Style};
use crate::survey::{self, Kind, Skip};

/// Tells one file from another, by whatever path it is reached.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Identity {
    Inode(u64, u64),
    Name(PathBuf),
}

impl Identity {
    pub fn of(path: &Path) -> Identity {
        path.metadata()
            .map_or(Identity::Name(path.to_owned()), |it| Identity::Inode(it.dev(), it.ino()))
    }
}

/// What checking a file as a program or PROC found.
pub struct Summary {
    pub identity: Identity,
    pub includes: Vec<Identity>,
    pub stands_alone: bool,
    pub is_unused_fragment: bool,
    pub findings: Vec<Finding>,
    /// There are none in a PROC.
    pub routines: Vec<Interface>,
}

pub enum Outcome {
    Checked(Summary),
    Skipped(Skip),
    Unreadable(Finding),
}

/// One file to check.
pub struct Task<'a> {
    pub path: &'a Path,
    /// Whether the command line names it, so that it may not be skipped.
    pub is_named: bool,
    pub project: &'a Project,
    pub levels: &'a Levels,
    pub style: Style,
}

impl Task<'_> {
    pub fn run(&self) -> Outcome {
        let text = match self.project.read(self.path) {
            Ok(text) => text,
            Err(error) => return Outcome::Unreadable(Finding::unreadable(self.path, &error)),
        };
        let decoded = crate::source::decoded(&text);
        let kind = match survey::classify(self.path, &decoded) {
            _ if self.is_named && is_proc(&decoded) => Kind::Proc,
            Kind::Other(_) | Kind::Doubtful(_) if self.is_named => {
                Kind::Basic { has_header: false }
            }
            kind => kind,
        };
        let analysis = match kind {
            Kind::Other(skip) => return Outcome::Skipped(skip),
            Kind::Proc => {
                Analysis::of_proc(self.path.to_owned(), decoded, self.project.settings.strict)
            }
            Kind::Basic { .. } | Kind::Doubtful(_) => self.project.analyse(self.path, text),
        };
        match kind {
            Kind::Doubtful(skip) if !(analysis.parses && analysis.has_code) => {
                Outcome::Skipped(skip)
            }
            _ => Outcome::Checked(self.summarise(analysis, kind)),
        }
    }

    fn summarise(&self, mut analysis: Analysis, kind: Kind) -> Summary {
        let comments = Comments::of(&analysis.sources);
        let is_basic = kind != Kind::Proc;
        let routines = if is_basic { Interface::all_of(&analysis, &comments) } else { Vec::new() };
        let mut diagnostics = comments.errors.clone();
        if is_basic && !analysis.has_errors() {
            diagnostics.extend(lints(&mut analysis));
        }
        diagnostics.append(&mut analysis.diagnostics);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        let sources = &analysis.sources;
        let finding = |diagnostic: Diagnostic| {
            let rules = comments.at(diagnostic.span.start, sources);
            Some(Finding::of(&self.levels.apply(diagnostic, &rules)?, sources, self.style))
        };
        let stands_alone = !is_basic || kind == (Kind::Basic { has_header: true });
        let mut included: Vec<&Path> = sources.files()[1..].iter().map(|it| &*it.path).collect();
        included.sort_unstable();
        included.dedup();
        Summary {
            identity: Identity::of(self.path),
            includes: included.into_iter().map(Identity::of).collect(),
            stands_alone,
            is_unused_fragment: !stands_alone && survey::is_unused_fragment(self.path, &analysis),
            findings: diagnostics.into_iter().filter_map(finding).collect(),
            routines,
        }
    }
}
