//! The compiler as the BASIC verb sees it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context, Result};
use sma_stdlib::catalog::{Compiler, Include, Job, Reply, Request};
use sma_syntax::Includes;

use crate::analysis::{Analysis, Settings};
use crate::command::STACK_BYTES;
use crate::passes::{self, Optimisation};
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
        let request = Request {
            from: from.display().to_string(),
            file: file.map(Into::into),
            item: item.into(),
        };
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
    let mut analysis = Analysis::of(
        source.path.clone().into(),
        source.text.clone(),
        &mut answers,
        Settings::default(),
    );
    if !answers.wanted.is_empty() {
        return Ok(Reply::Needs(answers.wanted));
    }
    let diagnostics = analysis.render(false);
    if analysis.has_errors() {
        return Ok(Reply::Done { diagnostics, key: None });
    }
    analysis.unit.info.name.clone_from(&source.name);
    let optimisation = Optimisation::Full;
    let key = job
        .key
        .clone()
        .unwrap_or_else(|| cache::key(std::slice::from_ref(&analysis), optimisation));

    passes::prepare(&mut analysis.unit, optimisation);
    let object = backend::compile(
        &[analysis.unit],
        backend::Options { optimisation, with_main: false, listing: None },
    )?;
    std::fs::create_dir_all(&job.directory)
        .with_context(|| format!("cannot make {}", job.directory.display()))?;
    link::replace_file(&job.library(&key), |draft| link::library(&object.bytes, draft))?;
    Ok(Reply::Done { diagnostics, key: Some(key) })
}
