//! `sma run`.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};

use super::sources::{Compiling, Programs};
use crate::load::Loaded;
use crate::{backend, cache, in_process, link};

/// Compile a program to native code and run it
#[derive(clap::Args)]
pub struct Run {
    /// The main program
    main: PathBuf,
    /// The subroutines that it calls
    #[arg(value_name = "SUB")]
    subroutines: Vec<PathBuf>,
    #[command(flatten)]
    compiling: Compiling,
    /// The rest of the program's sentence
    #[arg(last = true)]
    words: Vec<OsString>,
}

impl Run {
    pub fn execute(self) -> Result<ExitCode> {
        let programs = self.compiling.analyse(&self.main, &self.subroutines)?;
        programs.require_main_program()?;
        let (reading, flavor) = (&self.compiling.reading, programs.settings.flavor);
        let of_tree = (!programs.has_site && flavor != Default::default()).then_some(flavor);
        let loaded = self.load(programs)?;
        let mut machine =
            sma_stdlib::new_machine(reading.site.destination(), in_process::compiler());
        machine.session.chosen_flavor = reading.flavor.or(of_tree);
        let sentence = [vec![crate::source::item_id(&self.main).into()], self.words].concat();
        Ok(loaded.run(machine, &sentence))
    }

    fn load(&self, programs: Programs) -> Result<Loaded> {
        let optimisation = self.compiling.optimisation();
        let name = cache::file_name(&cache::key(&programs.all, programs.settings, optimisation));
        let cache = cache::directory();
        if let Some(loaded) = cache.as_ref().and_then(|cache| Loaded::open(&cache.join(&name)).ok())
        {
            return Ok(loaded);
        }

        let options = backend::Options { optimisation, with_main: false, listing: None };
        let object = backend::compile(&programs.prepare(optimisation), options)?.bytes;
        let work = tempfile::tempdir().context("cannot make a temporary directory")?;
        let library = work.path().join(&name);
        link::library(&object, &library)?;
        // A cache that is full, read-only or not executable only costs time.
        if let Some(cache) = cache
            && cache::keep(&library, &cache).is_ok()
            && let Ok(loaded) = Loaded::open(&cache.join(&name))
        {
            return Ok(loaded);
        }
        Loaded::open(&library)
    }
}
