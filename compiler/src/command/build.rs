//! `sma build`.

mod site;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use clap::error::ErrorKind;
use sma_runtime::site::Site;

use super::print;
use super::sources::Compiling;
use crate::analysis::Analysis;
use crate::backend::{self, Listing};
use crate::link;

/// Compile a program into a stand-alone executable, or compile and catalog a whole site
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("result").multiple(true).requires("main"))]
pub struct Build {
    /// The main program, which needs -o, -c or --emit; with none, every program of the site is built
    #[arg(requires = "result")]
    main: Option<PathBuf>,
    /// The subroutines that it calls
    #[arg(value_name = "SUB")]
    subroutines: Vec<PathBuf>,
    #[command(flatten)]
    compiling: Compiling,
    /// Write the result to FILE
    #[arg(short, value_name = "FILE", group = "result")]
    output: Option<PathBuf>,
    /// Stop at the object file, which is MAIN.o unless -o names it
    #[arg(short = 'c', conflicts_with = "emit", group = "result")]
    compile_only: bool,
    /// Show a stage of compilation instead, on standard output unless -o names a file
    #[arg(long, value_name = "STAGE", group = "result")]
    emit: Option<Stage>,
    /// Name each item of the site that is skipped, and say why
    #[arg(long, conflicts_with = "main")]
    show_skipped: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Stage {
    /// Our own intermediate form, with the inferred kinds
    Ir,
    /// Cranelift's intermediate form
    Clif,
    /// Machine instructions
    Asm,
}

impl Build {
    pub fn execute(self) -> Result<ExitCode> {
        self.compiling.reading.require_named_site()?;
        match &self.main {
            Some(main) => self.build_program(main),
            None => self.build_site(),
        }
    }

    fn build_site(&self) -> Result<ExitCode> {
        let wishes = self.compiling.reading.wishes();
        let directory = Site::find(wishes.site.as_deref()).unwrap_or_else(|cause| {
            let message = format!("name a main program, or a site with -C; {cause}\n\nFor more information, try '--help'.\n");
            clap::Error::raw(ErrorKind::MissingRequiredArgument, message).exit()
        });
        site::execute(&directory, &wishes, self.compiling.optimisation(), self.show_skipped)
    }

    fn build_program(&self, main: &Path) -> Result<ExitCode> {
        let programs = self.compiling.analyse(main, &self.subroutines)?;
        let main = &programs.all[0].unit.info;
        let with_main = main.parameters.is_none();
        let output =
            self.output.clone().or(self.compile_only.then(|| format!("{}.o", main.name).into()));
        if let Some(output) = &output {
            refuse_to_overwrite_source(output, &programs.all)?;
        }
        let wants_executable = self.emit.is_none() && !self.compile_only;
        if wants_executable {
            programs.require_main_program()?;
        }

        let optimisation = self.compiling.optimisation();
        let items = programs.prepare(optimisation);
        let compile = |listing| {
            backend::compile(&items, backend::Options { optimisation, with_main, listing })
        };
        let result: Vec<u8> = match self.emit {
            Some(Stage::Ir) => {
                items.iter().map(|item| item.unit.to_string()).collect::<String>().into()
            }
            Some(Stage::Clif) => compile(Some(Listing::Clif))?.listing.into(),
            Some(Stage::Asm) => compile(Some(Listing::Assembly))?.listing.into(),
            None => compile(None)?.bytes,
        };
        match output {
            Some(output) if wants_executable => {
                link::replace_file(&output, |draft| link::executable(&result, draft))?
            }
            Some(output) => link::replace_file(&output, |draft| {
                std::fs::write(draft, result)
                    .with_context(|| format!("cannot write {}", output.display()))
            })?,
            None => print(&String::from_utf8_lossy(&result))?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// Source files have no suffix as a rule, so `sma build PAYROLL -o PAYROLL` is an easy slip.
fn refuse_to_overwrite_source(output: &Path, programs: &[Analysis]) -> Result<()> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    let mut sources = programs.iter().flat_map(|program| program.sources.files());
    if sources.any(|source| source.path.canonicalize().is_ok_and(|path| path == target)) {
        bail!("{} is source code of this program; give -o another name", output.display());
    }
    Ok(())
}
