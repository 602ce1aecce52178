//! The arguments that `sma run`, `build` and `check` share: which source, and how it is read.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::Args;
use sma_runtime::flavor::Flavor;
use sma_runtime::site::Site;
use sma_stdlib::catalog::read_source;

use super::{SiteArguments, write_diagnostic};
use crate::analysis::{Analysis, Settings};
use crate::check::levels_of;
use crate::ir::Item;
use crate::passes::Optimisation;
use crate::project::{Origin, Project, Wishes};
use crate::report::{Finding, Style};

/// How source is read.
#[derive(Args)]
pub struct Reading {
    /// Allow only what SMA:101 defines
    #[arg(long)]
    strict: bool,
    /// Whose meanings apply where vendors differ: standard, r83, d3, universe, unidata, jbase, qm
    /// or prime; else the account's, else that of sma.toml
    #[arg(long, value_name = "NAME")]
    pub flavor: Option<Flavor>,
    /// Also look for included items in DIR
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    #[command(flatten)]
    pub(super) site: SiteArguments,
}

/// How source is compiled.
#[derive(Args)]
pub struct Compiling {
    /// Optimisation: 0 turns it off; 1, 2 and 3 are the same
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=3))]
    level: u8,
    /// Build for the debugger, and start in it
    #[arg(long)]
    debug: bool,
    #[command(flatten)]
    pub reading: Reading,
}

/// A main program and its subroutines, none of which has an error.
pub struct Programs {
    pub all: Vec<Analysis>,
    pub settings: Settings,
    /// Whether the flavor is an account's or a site's, which a session finds for itself.
    pub has_site: bool,
}

impl Reading {
    pub fn wishes(&self) -> Wishes {
        Wishes {
            strict: self.strict,
            flavor: self.flavor,
            include: self.include.clone(),
            site: self.site.site.directory.clone(),
            account: self.site.account.clone(),
            editor: Default::default(),
        }
    }

    /// Fails if `-C` names no site. For `sma run` that waits until the program needs one.
    pub fn require_named_site(&self) -> Result<()> {
        if let Some(directory) = &self.site.site.directory {
            Site::find(Some(directory))?;
        }
        Ok(())
    }
}

impl Compiling {
    pub fn optimisation(&self) -> Optimisation {
        match self.level {
            _ if self.debug => Optimisation::ForDebugger,
            0 => Optimisation::None,
            _ => Optimisation::Full,
        }
    }

    /// Analyses every item with the main program's settings, and shows its diagnostics. Fails if any
    /// has an error.
    pub fn analyse(&self, main: &Path, subroutines: &[PathBuf]) -> Result<Programs> {
        let wishes = self.reading.wishes();
        let project = Project::new(&Origin::of(main, &wishes)?, &wishes)?;
        let levels = levels_of(&project.config, project.root.as_deref().unwrap_or("".as_ref()))?;
        let analyse = |path: &Path| {
            let text =
                read_source(path).with_context(|| format!("cannot read {}", path.display()))?;
            Ok(project.analyse(path, text))
        };
        let paths = std::iter::once(main).chain(subroutines.iter().map(PathBuf::as_path));
        let all: Vec<Analysis> = paths.map(analyse).collect::<Result<_>>()?;
        for program in &all {
            let shown = |it| Finding::of(it, &program.sources, Style::for_people()).for_people;
            write_diagnostic(&levels.unsilenced(program).map(shown).collect::<String>());
        }
        let failed = all.iter().filter(|program| program.has_errors());
        let failed: Vec<&str> = failed.map(|program| program.unit.info.name.as_str()).collect();
        if !failed.is_empty() {
            bail!("[B100] could not compile {}", failed.join(", "));
        }
        refuse_twins(&all)?;
        Ok(Programs { all, settings: project.settings, has_site: project.has_site() })
    }
}

fn refuse_twins(programs: &[Analysis]) -> Result<()> {
    let mut first_with_id = HashMap::new();
    for program in programs {
        let (id, path) = (&program.unit.info.name, &program.sources.files()[0].path);
        // `sma run MAIN BP/*` names the main program twice, which does no harm.
        let first: &PathBuf = first_with_id.entry(id).or_insert(path);
        if first.canonicalize().ok() != path.canonicalize().ok() {
            bail!("{} and {} are both the item {id}; rename one", first.display(), path.display());
        }
    }
    Ok(())
}

impl Programs {
    pub fn require_main_program(&self) -> Result<()> {
        let Analysis { unit, sources, .. } = &self.all[0];
        if unit.info.parameters.is_some() {
            bail!(
                "{} is a subroutine; name the main program first",
                sources.files()[0].path.display()
            );
        }
        Ok(())
    }

    pub fn prepare(self, optimisation: Optimisation) -> Vec<Item> {
        let here = std::env::current_dir().ok();
        self.all.into_iter().map(|program| program.prepare(optimisation, here.clone())).collect()
    }
}
