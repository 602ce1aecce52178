//! Checks an application: each file on its own, and then how its routines fit together.
//!
//! | Module | Job |
//! |---|---|
//! | `item`, `lints` | Checks one file, and keeps a summary |
//! | `interface`, `spot` | What a routine offers and asks of others, and where it says so |
//! | `calls`, `common` | Compares the interfaces |
//! | `warnings` | The table of warnings, and their levels |
//! | `rehearsal` | Takes text through every stage, for the fuzzer |

mod calls;
mod common;
mod interface;
mod item;
mod lints;
pub mod rehearsal;
mod spot;
pub mod warnings;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, anyhow};
use sma_runtime::site::Config;
use sma_stdlib::catalog::{relative, resolve};

use self::calls::{Application, Member};
use self::item::{Identity, Outcome, Summary, Task};
use self::warnings::{Level, Levels};
use crate::project::{self, Origin, Project, Wishes};
use crate::report::{Finding, Style};
use crate::source::item_id;
use crate::survey::{self, Candidate, Met, Skip};
use crate::threads;

/// What a check found.
#[derive(Default)]
pub struct Checked {
    /// How many files were checked.
    pub files: usize,
    pub findings: Vec<Finding>,
    pub skipped: Vec<(PathBuf, Skip)>,
    /// Why sites could not be consulted.
    pub site_troubles: Vec<String>,
}

/// How to check.
pub struct Checker {
    pub wishes: Wishes,
    /// The levels that the command line gives.
    pub levels: Levels,
    pub style: Style,
}

/// A file that is to be looked into.
struct Entry {
    path: PathBuf,
    is_named: bool,
    project: Arc<Project>,
    levels: Arc<Levels>,
}

/// The levels that the settings of the tree at `root` give.
pub fn levels_of(config: &Config, root: &Path) -> Result<Levels> {
    let mut levels = Levels::default();
    for (names, level) in [(&config.check.allow, Level::Allow), (&config.check.deny, Level::Deny)] {
        let settings = || root.join(Config::FILE_NAME);
        levels.add(names, level).map_err(|cause| anyhow!("{}: {cause}", settings().display()))?;
    }
    Ok(levels)
}

impl Checker {
    /// Checks files, and the trees below directories. Fails only if settings are faulty.
    pub fn check(&self, paths: &[PathBuf]) -> Result<Checked> {
        let mut checked = Checked::default();
        let entries = self.gather(paths, &mut checked)?;
        let mut summaries = Vec::new();
        for (entry, outcome) in entries.iter().zip(threads::map(&entries, |it| self.run(it))) {
            match outcome {
                Outcome::Checked(summary) => summaries.push((entry, summary)),
                Outcome::Skipped(skip) => checked.skipped.push((entry.path.clone(), skip)),
                Outcome::Unreadable(finding) => {
                    checked.files += 1;
                    checked.findings.push(finding);
                }
            }
        }
        let mut programs = without_fragments(summaries, &mut checked);
        checked.files += programs.len();
        programs.iter_mut().for_each(|(_, it)| checked.findings.append(&mut it.findings));

        let neighbours = self.neighbours(&entries, &members(&programs, true))?;
        let outcomes = threads::map(&neighbours, |it| self.run(it));
        let neighbours: Vec<_> = (neighbours.iter().zip(outcomes))
            .filter_map(|(entry, outcome)| match outcome {
                Outcome::Checked(summary) => Some((entry, summary)),
                _ => None,
            })
            .collect();
        let all = members(&programs, true).into_iter().chain(members(&neighbours, false)).collect();
        checked.findings.extend(Application::new(all).findings(&checked.skipped, self.style));

        drop_repeats(&mut checked.findings);
        checked.skipped.sort();
        Ok(checked)
    }

    fn run(&self, Entry { path, is_named, project, levels }: &Entry) -> Outcome {
        Task { path, is_named: *is_named, project, levels, style: self.style }.run()
    }

    /// The files that `paths` lead to, each once.
    fn gather(&self, paths: &[PathBuf], checked: &mut Checked) -> Result<Vec<Entry>> {
        let here = project::here()?;
        let mut projects: HashMap<Origin, Arc<Project>> = HashMap::new();
        let mut met = Vec::new();
        for path in paths {
            let origin = Origin::of(path, &self.wishes)?;
            if !projects.contains_key(&origin) {
                let project = Project::new(&origin, &self.wishes)?;
                checked.site_troubles.extend(project.site_trouble.clone());
                projects.insert(origin.clone(), Arc::new(project));
            }
            let project = &projects[&origin];
            // An empty tree must not hide a misspelt name.
            self.levels_in(project)?;
            match path.is_dir() {
                true => met.extend(survey::walk(path, project)?),
                false => met.push((path.clone(), Met::File(Arc::clone(project)))),
            }
        }
        let named: HashSet<PathBuf> = paths.iter().map(|path| resolve(&here, path)).collect();
        let (mut seen, mut entries) = (HashSet::new(), Vec::<Entry>::new());
        for (path, what) in met {
            let absolute = resolve(&here, &path);
            let is_named = named.contains(&absolute);
            match what {
                Met::Skipped(_) if is_named => {}
                _ if !seen.insert(absolute) => {}
                Met::Skipped(skip) => checked.skipped.push((path, skip)),
                Met::Unreadable(error) => checked.findings.push(Finding::unreadable(&path, &error)),
                Met::File(project) => {
                    let levels = match entries.last() {
                        Some(last) if Arc::ptr_eq(&last.project, &project) => last.levels.clone(),
                        _ => Arc::new(self.levels_in(&project)?),
                    };
                    entries.push(Entry { path, is_named, project, levels });
                }
            }
        }
        Ok(entries)
    }

    fn levels_in(&self, project: &Project) -> Result<Levels> {
        let mut levels =
            levels_of(&project.config, project.root.as_deref().unwrap_or("".as_ref()))?;
        levels.0.extend(&self.levels.0);
        Ok(levels)
    }

    /// The files that were not asked about, but have the name of something that is called: those in
    /// the tree of a caller, or beside a caller that has no tree.
    fn neighbours(&self, entries: &[Entry], members: &[Member]) -> Result<Vec<Entry>> {
        let application = Application::new(members.to_vec());
        let wanted = application.missing_names();
        if wanted.is_empty() {
            return Ok(Vec::new());
        }
        let here = project::here()?;
        let mut known: HashSet<PathBuf> =
            entries.iter().map(|it| resolve(&here, &it.path)).collect();
        let (mut searched, mut found) = (HashSet::new(), Vec::new());
        for entry in entries {
            let path = resolve(&here, &entry.path);
            let root = entry.project.root.as_deref().filter(|root| path.starts_with(root));
            let Some(top) = root.or(path.parent()).filter(|it| searched.insert(it.to_path_buf()))
            else {
                continue;
            };
            let paths: Vec<PathBuf> = if root.is_some() {
                let met = survey::walk(top, &entry.project).unwrap_or_default().into_iter();
                met.filter(|(_, what)| matches!(what, Met::File(_))).map(|(path, _)| path).collect()
            } else {
                std::fs::read_dir(top).into_iter().flatten().flatten().map(|it| it.path()).collect()
            };
            for path in paths {
                if wanted.contains(item_id(&path).as_str())
                    && path.is_file()
                    && known.insert(path.clone())
                {
                    let path = if entry.path.is_absolute() { path } else { relative(&here, &path) };
                    let (project, levels) = (entry.project.clone(), entry.levels.clone());
                    found.push(Entry { path, is_named: false, project, levels });
                }
            }
        }
        found.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(found)
    }
}

fn members<'a>(programs: &'a [(&Entry, Summary)], is_checked: bool) -> Vec<Member<'a>> {
    let of_item = |(entry, summary): &'a (&Entry, Summary)| {
        summary.routines.iter().map(move |routine| Member {
            routine,
            path: &entry.path,
            project: &entry.project,
            levels: &entry.levels,
            is_checked,
        })
    };
    programs.iter().flat_map(of_item).collect()
}

/// A fragment makes sense only within its programs, and has been checked there.
fn without_fragments<'a>(
    summaries: Vec<(&'a Entry, Summary)>,
    checked: &mut Checked,
) -> Vec<(&'a Entry, Summary)> {
    let candidates: Vec<_> = (summaries.iter())
        .map(|(_, it)| Candidate {
            key: &it.identity,
            includes: &it.includes,
            stands_alone: it.stands_alone,
        })
        .collect();
    let fragments = survey::fragments(&candidates);
    let mut programs = Vec::new();
    for ((entry, summary), is_fragment) in summaries.into_iter().zip(fragments) {
        match (is_fragment, entry.is_named) {
            (true, true) => checked.files += 1,
            (true, false) => checked.skipped.push((entry.path.clone(), Skip::Include)),
            (false, false) if summary.is_unused_fragment => {
                checked.skipped.push((entry.path.clone(), Skip::UnusedInclude));
            }
            (false, _) => programs.push((entry, summary)),
        }
    }
    programs
}

/// Leaves one report of a fault in an include, however many programs have met it.
pub fn drop_repeats(findings: &mut Vec<Finding>) {
    let mut identities: HashMap<PathBuf, Identity> = HashMap::new();
    let mut seen = HashSet::new();
    findings.retain(|finding| {
        let file =
            identities.entry(finding.path().to_owned()).or_insert_with_key(|it| Identity::of(it));
        seen.insert((file.clone(), finding.essence()))
    });
}
