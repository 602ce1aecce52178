//! Compiles and catalogs the programs of a whole site.
//!
//! It keeps no record of its own. An object item holds the source that it was compiled from, and its
//! key is a hash of all that decided the code, so the site itself says what is out of date.
//!
//! | Module | Job |
//! |---|---|
//! | `files` | Chooses the files to build |
//! | `item` | Examines one item, and compiles it |
//! | `cataloging` | Keeps the MD in step |

mod cataloging;
mod files;
mod item;

use std::collections::HashSet;
use std::path::Path;

use anyhow::Result;
use indicatif::{ProgressBar, ProgressStyle};
use sma_runtime::site::Site;
use sma_stdlib::catalog::Compiled;

use self::files::{Item, SourceFile};
use self::item::{Examined, Program, State};
use crate::check::warnings::Levels;
use crate::check::{drop_repeats, levels_of};
use crate::passes::Optimisation;
use crate::project::Wishes;
use crate::report::{Finding, Style};
use crate::survey::{self, Candidate, Skip};
use crate::threads;

/// How to build.
pub struct Builder<'a> {
    site: &'a Site,
    wishes: &'a Wishes,
    optimisation: Optimisation,
    levels: Levels,
    style: Style,
}

/// What a build did.
#[derive(Default)]
pub struct Built {
    pub compiled: usize,
    pub unchanged: usize,
    pub failed: usize,
    pub procs: usize,
    pub skipped: Vec<(String, Skip)>,
    pub findings: Vec<Finding>,
}

impl Built {
    fn say(&mut self, severity: &'static str, message: String) {
        self.findings.push(Finding::about(Path::new(""), severity, "build", message));
    }
}

/// A program of the site, after the build.
struct Finished<'a> {
    item: &'a Item<'a>,
    /// None if it failed, and keeps any code that it had.
    compiled: Option<Compiled>,
    /// What it had before.
    earlier: Option<Compiled>,
}

impl<'a> Builder<'a> {
    pub fn new(site: &'a Site, wishes: &'a Wishes, optimisation: Optimisation) -> Result<Self> {
        let levels = levels_of(site.config(), site.directory())?;
        Ok(Builder { site, wishes, optimisation, levels, style: Style::for_people() })
    }

    /// Fails only if the site does; a faulty item is counted and reported.
    pub fn build(&self) -> Result<Built> {
        let mut built = Built::default();
        let accounts = self.accounts()?;
        let files = self.source_files(&accounts, &mut built)?;
        let items = self.items(&files, &mut built);
        let examined = threads::map(&items, |item| self.examine(item, &files));
        let (programs, others) = sort_out(items.iter().zip(examined), &mut built);
        let finished = self.compile_all(programs, &mut built);
        for file in &files {
            let (listed, others) =
                (ids_of(file, items.iter()), ids_of(file, others.iter().copied()));
            cataloging::retire(file, &listed, &others, &mut built)?;
        }
        cataloging::catalog(&finished, &mut built)?;
        self.site.commit()?;
        drop_repeats(&mut built.findings);
        Ok(built)
    }

    fn compile_all<'i>(
        &self,
        programs: Vec<(&'i Item<'i>, Program)>,
        built: &mut Built,
    ) -> Vec<Finished<'i>> {
        let stale: Vec<_> = programs.iter().filter(|(_, it)| it.state == State::Stale).collect();
        let style = ProgressStyle::with_template("compiling [{bar:30}] {pos}/{len} {wide_msg}");
        let style = style.expect("the template is valid").progress_chars("=> ");
        // It draws only on a terminal.
        let bar = ProgressBar::new(stale.len() as u64).with_style(style);
        let outcomes = threads::map(&stale, |(item, program)| {
            bar.set_message(item.title());
            let outcome = self.compile(item, program);
            bar.inc(1);
            outcome
        });
        bar.finish_and_clear();
        let mut outcomes = outcomes.into_iter();
        let finish = |(item, program): (&'i Item<'i>, Program)| {
            let (compiled, findings) = match program.state {
                State::Current => (program.earlier.clone(), Vec::new()),
                State::Stale => outcomes.next().expect("each stale program has an outcome"),
            };
            *match (&compiled, program.state) {
                (None, _) => &mut built.failed,
                (Some(_), State::Current) => &mut built.unchanged,
                (Some(_), State::Stale) => &mut built.compiled,
            } += 1;
            built.findings.extend(findings);
            Finished { item, compiled, earlier: program.earlier }
        };
        programs.into_iter().map(finish).collect()
    }
}

fn ids_of<'i>(file: &SourceFile, items: impl Iterator<Item = &'i Item<'i>>) -> HashSet<&'i [u8]> {
    items.filter(|item| std::ptr::addr_eq(item.file, file)).map(|item| &item.id[..]).collect()
}

/// The programs, and the items that are known not to be any.
fn sort_out<'i>(
    examined: impl Iterator<Item = (&'i Item<'i>, Result<Examined>)>,
    built: &mut Built,
) -> (Vec<(&'i Item<'i>, Program)>, Vec<&'i Item<'i>>) {
    let (mut candidates, mut others) = (Vec::new(), Vec::new());
    for (item, outcome) in examined {
        match outcome {
            Ok(Examined::Basic(program)) => candidates.push((item, program)),
            Ok(Examined::Proc) => {
                built.procs += 1;
                others.push(item);
            }
            Ok(Examined::Other(skip)) => {
                built.skipped.push((item.title(), skip));
                others.push(item);
            }
            Err(error) => {
                built.failed += 1;
                built.say("error", format!("{}: {error:#}", item.title()));
            }
        }
    }
    let roles: Vec<_> = (candidates.iter())
        .map(|(_, it)| Candidate {
            key: &it.key,
            includes: &it.includes,
            stands_alone: it.stands_alone,
        })
        .collect();
    let fragments = survey::fragments(&roles);
    let mut programs = Vec::new();
    for ((item, program), is_fragment) in candidates.into_iter().zip(fragments) {
        if is_fragment || program.is_unused_fragment {
            built.skipped.push((
                item.title(),
                if is_fragment { Skip::Include } else { Skip::UnusedInclude },
            ));
            others.push(item);
        } else {
            programs.push((item, program));
        }
    }
    (programs, others)
}
