//! The compiler as the BASIC verb sees it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use sma_stdlib::catalog::{Compiled, Compiler, Include, Job, Reply, Request, Source};
use sma_syntax::Includes;

use crate::analysis::{Analysis, Settings};
use crate::command::STACK_BYTES;
use crate::passes::Optimisation;
use crate::{backend, cache, link};

struct InProcess;

/// This compiler, to hand to a machine.
pub fn compiler() -> Rc<dyn Compiler> {
    Rc::new(InProcess)
}

impl Compiler for InProcess {
    fn compile(&self, job: &Job) -> Result<Reply, String> {
        // Under EXECUTE this runs on what a program has left of its stack.
        stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || compile(job))
            .map_err(|error| format!("{error:#}"))
    }
}

/// Answers INCLUDE statements from a job, and notes those that it has no answer to.
struct Answers<'a> {
    known: &'a [Include],
    wanted: Vec<Request>,
}

impl Includes for Answers<'_> {
    fn find(
        &mut self,
        from: &Path,
        file: Option<&str>,
        item: &str,
    ) -> Result<(PathBuf, Vec<u8>), String> {
        let request = crate::source::request(from, file, item);
        if let Some(include) = self.known.iter().find(|include| include.request == request) {
            return include.found.clone().map(|(path, text)| (path.into(), text));
        }
        if !self.wanted.contains(&request) {
            self.wanted.push(request);
        }
        Ok((PathBuf::new(), Vec::new()))
    }
}

fn compile(job: &Job) -> Result<Reply> {
    let source = &job.source;
    let mut answers = Answers { known: &source.includes, wanted: Vec::new() };
    let settings = Settings { strict: false, flavor: job.flavor };
    let analysis =
        Analysis::of(source.path.clone().into(), source.text.clone(), &mut answers, settings);
    if !answers.wanted.is_empty() {
        return Ok(Reply::Needs(answers.wanted));
    }
    let diagnostics = analysis.render(false);
    if analysis.has_errors() {
        return Ok(Reply::Done { diagnostics, compiled: None });
    }
    let optimisation =
        if job.is_for_debugger { Optimisation::ForDebugger } else { Optimisation::Full };
    let key =
        job.key.clone().unwrap_or_else(|| cache::key_of_source(source, settings, optimisation));
    let library = job.library(&key);
    let compiled = make_library(analysis, source, optimisation, key, &library)?;
    Ok(Reply::Done { diagnostics, compiled: Some(compiled) })
}

/// Compiles a program of a site, which has no errors, into the file `library`.
pub fn make_library(
    mut analysis: Analysis,
    source: &Source,
    optimisation: Optimisation,
    key: String,
    library: &Path,
) -> Result<Compiled> {
    let (unit, catalog_name) = (&mut analysis.unit, analysis.catalog_name.take());
    unit.info.name.clone_from(&source.name);
    unit.inner.iter_mut().for_each(|inner| inner.info.name.clone_from(&source.name));
    let declared_name = unit.info.declared_name.clone();
    let options = backend::Options { optimisation, with_main: false, listing: None };
    let object = backend::compile(&[analysis.prepare(optimisation, None)], options)?;
    if let Some(directory) = library.parent() {
        std::fs::create_dir_all(directory)
            .with_context(|| format!("cannot make {}", directory.display()))?;
    }
    link::replace_file(library, |draft| link::library(&object.bytes, draft))?;
    Ok(Compiled { key, catalog_name, declared_name })
}
