//! Finds what one item is and whether its code is current, and compiles it.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use sma_stdlib::catalog::{Compiled, Home, Object, Pointer, Source, Trail, read_source, resolve};
use sma_syntax::Includes;

use super::Builder;
use super::files::{Item, SourceFile};
use crate::analysis::Analysis;
use crate::report::Finding;
use crate::source::{Following, decoded};
use crate::survey::{self, Kind, Skip, classify};
use crate::{cache, in_process};

/// Tells one item from another, by whatever name it is reached: its path if it is a text file, and
/// else the position of its section among those being built, and its id.
pub type Key = (Option<usize>, PathBuf);

pub enum Examined {
    Basic(Program),
    Proc,
    Other(Skip),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Current,
    Stale,
}

/// An item that reads as BASIC.
pub struct Program {
    pub key: Key,
    pub includes: Vec<Key>,
    pub stands_alone: bool,
    pub is_unused_fragment: bool,
    pub state: State,
    /// What its object held before the build.
    pub earlier: Option<Compiled>,
    /// Whether someone other than a build has cataloged it.
    is_vouched_for: bool,
}

fn key_of(path: &Path, home: Option<&Home>, files: &[SourceFile]) -> Key {
    let Some(home) = home.filter(|home| home.file.directory().is_none()) else {
        return (None, path.to_owned());
    };
    let mut sections = files.iter().flat_map(|file| &file.sections);
    let position = sections.position(|section| section.file.is_same(&home.file));
    (Some(position.unwrap_or(usize::MAX)), path.iter().skip(1).collect())
}

impl<'a> Item<'a> {
    fn trail(&self) -> Trail<'a> {
        self.file.owner.finder.trail(&self.path, self.home)
    }
}

impl Builder<'_> {
    fn text_of(&self, item: &Item) -> Result<Vec<u8>> {
        match item.home {
            Some(home) => home.text_of(&item.id)?.context("it was removed during the build"),
            None => Ok(read_source(&self.site.directory().join(&item.path))?),
        }
    }

    fn is_excluded(&self, item: &Item) -> bool {
        let from_site = |path| resolve(self.site.directory(), path);
        let mut excluded = self.site.config().source.exclude.iter();
        excluded.any(|excluded| from_site(&item.path).starts_with(from_site(excluded)))
    }

    pub(super) fn examine(&self, item: &Item, files: &[SourceFile]) -> Result<Examined> {
        if self.is_excluded(item) {
            return Ok(Examined::Other(Skip::Excluded));
        }
        let text = self.text_of(item)?;
        let object = item.file.objects.get(&item.id)?;
        let pointer = item.file.owner.account.md().read(&item.id, Pointer::of_item)?.flatten();
        let is_vouched_for = pointer
            .is_some_and(|it| it.id == item.id && it.file == item.file.name)
            && !object.as_ref().is_some_and(|object| object.is_from_build);
        let kind = match classify(&item.path, &decoded(&text)) {
            Kind::Proc => return Ok(Examined::Proc),
            Kind::Other(skip @ (Skip::Empty | Skip::Paragraph)) => {
                return Ok(Examined::Other(skip));
            }
            // What was a program, and no longer looks like one, has been damaged.
            Kind::Other(_) | Kind::Doubtful(_) if is_vouched_for || object.is_some() => {
                Kind::Basic { has_header: false }
            }
            Kind::Other(skip) => return Ok(Examined::Other(skip)),
            kind => kind,
        };
        let stands_alone = is_vouched_for || kind == (Kind::Basic { has_header: true });
        let mut source = Source::new(&item.id, &item.path, text);
        let mut following = Following::new(item.trail());
        let is_current = object
            .as_ref()
            .is_some_and(|it| self.is_current(item, it, &mut source, &mut following));
        let mut is_unused_fragment = false;
        if !is_current {
            following = Following::new(item.trail());
            let analysis = Analysis::of(
                item.path.clone(),
                source.text,
                &mut following,
                item.file.owner.settings,
            );
            if let Kind::Doubtful(skip) = kind
                && !(analysis.parses && analysis.has_code)
            {
                return Ok(Examined::Other(skip));
            }
            is_unused_fragment = !stands_alone && survey::is_unused_fragment(&item.path, &analysis);
        }
        let found = following.answers.iter().filter_map(|answer| answer.found.as_ref().ok());
        let key = |path: &Path| key_of(path, following.trail.home_of(path), files);
        Ok(Examined::Basic(Program {
            key: key(&item.path),
            includes: found.map(|(path, _)| key(path.as_ref())).collect(),
            stands_alone,
            is_unused_fragment,
            state: if is_current { State::Current } else { State::Stale },
            earlier: object.map(|object| object.compiled),
            is_vouched_for,
        }))
    }

    /// Looks for each included item afresh, since another may have come to hide the one it was.
    fn is_current(
        &self,
        item: &Item,
        object: &Object,
        source: &mut Source,
        following: &mut Following,
    ) -> bool {
        if source.text != object.source.text {
            return false;
        }
        for include in &object.source.includes {
            let request = &include.request;
            _ = following.find(request.from.as_ref(), request.file.as_deref(), &request.item);
        }
        source.includes.clone_from(&following.answers);
        let key = cache::key_of_source(source, item.file.owner.settings, self.optimisation);
        key == object.compiled.key
            && item.file.objects.library(&key).metadata().is_ok_and(|it| it.len() > 0)
    }

    /// The program, unless it has failed, and what there is to say about it.
    pub(super) fn compile(
        &self,
        item: &Item,
        program: &Program,
    ) -> (Option<Compiled>, Vec<Finding>) {
        let mut findings = Vec::new();
        let compiled = self.try_compile(item, program, &mut findings).unwrap_or_else(|error| {
            let message = format!("{}: {error:#}", item.title());
            findings.push(Finding::about(&item.path, "error", "build", message));
            None
        });
        (compiled, findings)
    }

    fn try_compile(
        &self,
        item: &Item,
        program: &Program,
        findings: &mut Vec<Finding>,
    ) -> Result<Option<Compiled>> {
        let (objects, settings) = (&item.file.objects, item.file.owner.settings);
        if !objects.is_free(&item.id)? {
            bail!("its dictionary has another item with that id, where its code would go");
        }
        let mut source = Source::new(&item.id, &item.path, self.text_of(item)?);
        let mut following = Following::new(item.trail());
        let analysis =
            Analysis::of(item.path.clone(), source.text.clone(), &mut following, settings);
        source.includes = following.answers;
        let shown = self.levels.unsilenced(&analysis);
        findings.extend(shown.map(|it| Finding::of(it, &analysis.sources, self.style)));
        if analysis.has_errors() {
            return Ok(None);
        }
        let key = cache::key_of_source(&source, settings, self.optimisation);
        let library = objects.library(&key);
        let compiled =
            in_process::make_library(analysis, &source, self.optimisation, key, &library)?;
        let is_from_build = !program.is_vouched_for;
        let object = Object { compiled, source, flavor: settings.flavor, is_from_build };
        objects.store(&item.id, &object)?;
        Ok(Some(object.compiled))
    }
}
