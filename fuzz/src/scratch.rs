//! A session on a temporary site, whose output is thrown away.

use std::rc::Rc;

use sma_runtime::machine::Machine;
use sma_runtime::session::Destination;
use sma_runtime::site::{FileName, NewFile};
use sma_runtime::storage::File;
use sma_stdlib::catalog::{Compiler, Job, Reply};
use sma_stdlib::tcl::{self, Sentence, Status, Verb};
use tempfile::TempDir;

pub struct Scratch {
    pub machine: Box<Machine>,
    _directory: TempDir,
}

struct NoCompiler;

impl Compiler for NoCompiler {
    fn compile(&self, _: &Job) -> Result<Reply, String> {
        Err("a fuzzed site compiles nothing".to_owned())
    }
}

impl Scratch {
    /// A new site with these files, all empty.
    pub fn new(files: &[&str]) -> Scratch {
        let directory = TempDir::new().unwrap();
        sma_stdlib::stock::create_site(directory.path()).unwrap();
        let destination =
            Destination { site: Some(directory.path().into()), account: Some(b"MAIN".into()) };
        let mut machine = sma_stdlib::new_machine(destination, Rc::new(NoCompiler));
        let account = machine.session.account().unwrap();
        for name in files {
            let new = NewFile { name: FileName::parse(name.as_bytes()), ..NewFile::default() };
            machine.session.site().unwrap().create_file(&account, &new).unwrap();
        }
        Scratch { machine, _directory: directory }
    }

    pub fn open(&mut self, name: &str) -> File {
        self.machine.session.open(&FileName::parse(name.as_bytes())).unwrap().unwrap()
    }

    /// Runs `verb`, whatever the MD says, and tells whether it succeeded.
    pub fn run(&mut self, verb: &Verb, sentence: &[u8], reply: &[u8]) -> bool {
        const REPLIES: usize = 20;
        let terminal = &mut self.machine.session.terminal;
        (0..REPLIES).for_each(|_| terminal.queue_data(reply.to_vec()));
        terminal.start_capture();
        let status = tcl::command(&mut self.machine, sentence, |machine| {
            (verb.run)(machine, &Sentence::parse(sentence)?)
        });
        let session = &mut self.machine.session;
        session.terminal.end_capture();
        session.terminal.clear_data();
        session.message_ids.clear();
        session.take_list();
        let site = session.site().unwrap();
        for job in sma_runtime::spooler::jobs(site).unwrap() {
            let path = sma_runtime::spooler::job_path(site, job.number);
            std::fs::remove_file(path).unwrap();
        }
        matches!(status, Ok(Status::Succeeded))
    }
}

/// The verb called `name`, if HELP lists it under `title`.
pub fn verb(title: &str, name: &[u8]) -> Option<&'static Verb> {
    let group = sma_stdlib::verbs::GROUPS.iter().find(|group| group.title == title).unwrap();
    group.verbs.iter().find(|verb| verb.names.iter().any(|it| it.as_bytes() == name))
}
