//! The BASIC verb: gathers a program's source, has it compiled, and stores the object.

use std::path::Path;
use std::rc::Rc;

use sma_runtime::fault::write_diagnostic;
use sma_runtime::machine::Machine;
use sma_runtime::session::Session;

use super::object::{Object, Objects};
use super::{
    Compiled, Compiler, Finder, Home, Include, Job, Pointer, Reply, Source, Trail, lines_of,
};
use crate::messages::{self, Message};
use crate::tcl::{Failure, ItemList, Outcome, Sentence};

/// The unit in which the size of compiled code has always been given.
const FRAME_BYTES: u64 = 512;

pub(super) fn basic(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let items = ItemList::of(session, sentence)?;
    let objects = Objects::of(session, &items.name)?;
    if sentence.options.has(b'P') {
        session.printer_on()?;
    }
    let (account, site) = (session.account()?, session.site()?.clone());
    let finder = Finder::of_account(&site, &account, &[]);
    let home = Home { name: items.name.clone(), file: items.file.clone() };
    items.for_each(session, |session, id| {
        let text = home.text_of(id)?.ok_or_else(|| Message::new("202").with(id))?;
        if sentence.options.has(b'L') {
            for (line, number) in lines_of(items.read(id)?).split(|&it| it == b'\n').zip(1..) {
                session.output().line(&[format!("{number:03} ").as_bytes(), line].concat())?;
            }
        }
        objects.check_free(id)?;
        let path = home.path_of(id, site.directory());
        let source = Source::new(id, &path, text);
        let mut job = objects.job(source, session.flavor(), None);
        let compiled = compile(session, &mut job, finder.trail(&path, Some(&home)))?;
        let library = job.library(&compiled.key);
        let frames = library.metadata().map_or(0, |found| found.len().div_ceil(FRAME_BYTES));
        let is_from_build = objects.get(id)?.is_some_and(|old| old.is_from_build);
        let object = Object { compiled, source: job.source, flavor: job.flavor, is_from_build };
        objects.store(id, &object)?;
        messages::show(session, &Message::new("241").with(id).with(frames.to_string()))?;
        let Some(name) = &object.compiled.catalog_name else { return Ok(()) };
        let pointer = Pointer { file: items.name.file.clone(), id: id.to_vec() };
        pointer.enter(session, name.as_bytes(), false)
    })
}

/// Runs a job to its end.
pub(super) fn compile(session: &mut Session, job: &mut Job, mut trail: Trail) -> Outcome<Compiled> {
    let broken = |cause: &str| Failure::from(Message::new("SYSTEM.ERROR").with(cause));
    let compiler =
        session.state::<Option<Rc<dyn Compiler>>>().clone().ok_or_else(|| broken("no compiler"))?;
    // The compiler starts other processes.
    session.terminal.flush()?;
    loop {
        match compiler.compile(job).map_err(|cause| broken(&cause))? {
            Reply::Needs(requests) => {
                for request in requests {
                    let (from, file) = (Path::new(&request.from), request.file.as_deref());
                    let found = trail.find(from, file, &request.item);
                    let found = found.map(|(path, text)| (path.display().to_string(), text));
                    job.source.includes.push(Include { request, found });
                }
            }
            Reply::Done { diagnostics, compiled } => {
                if session.terminal.is_capturing() {
                    session.terminal.pager().print(diagnostics.as_bytes())?;
                } else {
                    write_diagnostic(&diagnostics);
                }
                return compiled.ok_or_else(|| Message::new("B100").with(&job.source.name).into());
            }
        }
    }
}
