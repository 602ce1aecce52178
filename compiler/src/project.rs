//! The surroundings of a source file: its tree, the settings in `sma.toml`, and any site.
//!
//! An `sma.toml` alone marks the root of a source tree. It is a site once it has data as well.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result};
use sma_runtime::flavor::Flavor;
use sma_runtime::session::{DEFAULT_ACCOUNT, SessionError};
use sma_runtime::site::{Account, Config, Site};
use sma_runtime::storage::StorageError;
use sma_stdlib::catalog::{Finder, Pointer, Search, read_source, resolve};
use sma_syntax::Includes;

use crate::analysis::{Analysis, Settings};
use crate::source::{Following, item_id};

/// What the command line asks for.
#[derive(Clone, Debug, Default)]
pub struct Wishes {
    pub strict: bool,
    pub flavor: Option<Flavor>,
    pub include: Vec<PathBuf>,
    pub site: Option<PathBuf>,
    pub account: Option<String>,
    pub editor: Arc<Editor>,
}

/// What is open in an editor, by absolute paths. Only the language server has any.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    /// Each is the tree of those of its files that have no `sma.toml`.
    pub folders: Vec<PathBuf>,
    /// These are read in place of what is on the disk.
    pub texts: HashMap<PathBuf, Vec<u8>>,
}

pub struct Project {
    /// The directory of `sma.toml`, or else the one that is being checked, as an absolute path.
    pub root: Option<PathBuf>,
    pub config: Config,
    pub settings: Settings,
    /// Why its site or account could not be opened. Source needs neither, so this stops nothing.
    pub site_trouble: Option<String>,
    finder: Finder,
    wishes: Wishes,
    here: PathBuf,
    excluded: Vec<PathBuf>,
}

/// The current directory.
pub fn here() -> Result<PathBuf> {
    std::env::current_dir().context("cannot find the current directory")
}

/// Where a file or directory gets its settings.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    /// The directory of its `sma.toml`.
    settings: Option<PathBuf>,
    /// The directory itself, if it has no settings.
    bare_tree: Option<PathBuf>,
}

impl Origin {
    /// The nearest `sma.toml` from `path` up; else, for a file, that of the site that it would use.
    pub fn of(path: &Path, wishes: &Wishes) -> Result<Origin> {
        let path = resolve(&here()?, path);
        let own = path.ancestors().find(|it| it.join(Config::FILE_NAME).is_file());
        let is_tree = path.is_dir();
        let settings = own.map(Path::to_owned).or_else(|| {
            let site = wishes.site.as_deref();
            (site.is_some() || !is_tree).then(|| Site::find(site).ok())?
        });
        let folder = wishes.editor.folders.iter().find(|it| path.starts_with(it)).cloned();
        let tree = if is_tree { Some(path) } else { folder };
        Ok(Origin { bare_tree: tree.filter(|_| settings.is_none()), settings })
    }
}

impl Project {
    pub fn new(origin: &Origin, wishes: &Wishes) -> Result<Project> {
        let site = wishes.site.as_ref().or(origin.settings.as_ref());
        match site.map_or(Ok(None), |site| account_of(site, wishes)) {
            Ok(account) => Project::in_account(origin, wishes, account),
            Err(cause) => Ok(Project {
                site_trouble: Some(cause.to_string()),
                ..Project::in_account(origin, wishes, None)?
            }),
        }
    }

    /// The tree of a site that is already open.
    pub fn of_site(site: &Site, account: &Account) -> Result<Project> {
        let origin = Origin { settings: Some(site.directory().to_owned()), bare_tree: None };
        Project::in_account(&origin, &Wishes::default(), Some((site.clone(), account.clone())))
    }

    fn in_account(
        origin: &Origin,
        wishes: &Wishes,
        account: Option<(Site, Account)>,
    ) -> Result<Project> {
        let here = here()?;
        let config = origin.settings.as_ref().map(|it| Config::load(&it.join(Config::FILE_NAME)));
        let config = config.transpose()?.unwrap_or_default();
        let root = origin.settings.clone().or(origin.bare_tree.clone());
        let of_account = account.as_ref().and_then(|(_, account)| account.flavor());
        let flavor = wishes.flavor.or(of_account).unwrap_or(config.flavor);
        let search = Search::new(&here, root.as_deref(), &config, &wishes.include);
        let from_root = |path: &PathBuf| resolve(root.as_ref().unwrap_or(&here), path);
        Ok(Project {
            excluded: config.source.exclude.iter().map(from_root).collect(),
            settings: Settings { strict: wishes.strict, flavor },
            site_trouble: None,
            finder: Finder { search, account },
            wishes: wishes.clone(),
            root,
            config,
            here,
        })
    }

    /// The project of a directory within this one that has an `sma.toml` of its own.
    pub fn nested(&self, directory: &Path) -> Result<Project> {
        Project::new(&Origin::of(directory, &self.wishes)?, &self.wishes)
    }

    /// Whether the settings leave this file or directory out.
    pub fn excludes(&self, path: &Path) -> bool {
        !self.excluded.is_empty() && {
            let path = resolve(&self.here, path);
            self.excluded.iter().any(|excluded| path.starts_with(excluded))
        }
    }

    pub fn has_site(&self) -> bool {
        self.finder.account.is_some()
    }

    /// Whether the account has a program of this name.
    pub fn is_cataloged(&self, name: &str) -> bool {
        self.finder.account.as_ref().is_some_and(|(_, account)| {
            matches!(account.md().read(name.as_bytes(), Pointer::of_item), Ok(Some(Some(_))))
        })
    }

    /// The text of a source file, as it is in the editor if it is open there.
    pub fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.unsaved(path).map_or_else(|| read_source(path), Ok)
    }

    fn unsaved(&self, path: &Path) -> Option<Vec<u8>> {
        self.wishes.editor.texts.get(&resolve(&self.here, path)).cloned()
    }

    /// Answers the INCLUDE statements of the program at `path`.
    pub fn includes(&self, path: &Path) -> Edited<'_> {
        Edited { saved: Following::new(self.finder.trail(path, None)), project: self }
    }

    pub fn analyse(&self, path: &Path, text: Vec<u8>) -> Analysis {
        Analysis::of(path.to_owned(), text, &mut self.includes(path), self.settings)
    }
}

/// Included items, as they are in the editor if they are open there.
pub struct Edited<'a> {
    saved: Following<'a>,
    project: &'a Project,
}

impl Includes for Edited<'_> {
    fn find(
        &mut self,
        from: &Path,
        file: Option<&str>,
        item: &str,
    ) -> Result<(PathBuf, Vec<u8>), String> {
        // The search of the disk cannot find an item that has never been saved.
        let is_wanted = |path: &Path| {
            let named = |file: &str| path.parent().is_some_and(|it| it.ends_with(file));
            item_id(path) == item && file.map_or(path.parent() == from.parent(), named)
        };
        let (path, saved) = self.saved.find(from, file, item).or_else(|tried| {
            let new = self.project.wishes.editor.texts.keys().filter(|it| is_wanted(it)).min();
            new.map(|path| (path.clone(), Vec::new())).ok_or(tried)
        })?;
        let text = self.project.unsaved(&path).unwrap_or(saved);
        Ok((path, text))
    }
}

/// None for a source tree that is no site.
fn account_of(directory: &Path, wishes: &Wishes) -> Result<Option<(Site, Account)>> {
    let site = match Site::open(directory) {
        Err(StorageError::NoData { .. }) => return Ok(None),
        opened => opened?,
    };
    let name = wishes.account.clone().or_else(|| std::env::var("SMA_ACCOUNT").ok());
    let name = name.as_ref().map(String::as_bytes).filter(|name| !name.is_empty());
    let name = name.unwrap_or(DEFAULT_ACCOUNT);
    let account = site.account(name)?.ok_or_else(|| SessionError::NoSuchAccount(name.to_vec()))?;
    Ok(Some((site, account)))
}
