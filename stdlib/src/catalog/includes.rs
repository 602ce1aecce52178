//! Answers INCLUDE statements from the files of an account and the directories of a source tree.
//!
//! `sma check`, `run` and `build` and the BASIC verb all ask here, so they agree.

use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use sma_runtime::dynarray::ATTRIBUTE_MARK;
use sma_runtime::site::{Account, FileName, Site};
use sma_runtime::storage::{self, File};

use super::search::{Search, read_source, relative};

/// How many of the directories that were tried a message names.
const MOST_DIRECTORIES_SHOWN: usize = 6;

/// An included item's path and text, or why there is none.
type Answer = Result<(PathBuf, Vec<u8>), String>;

/// A file that holds source.
#[derive(Clone)]
pub struct Home {
    /// The name that it was opened by.
    pub name: FileName,
    /// The file.
    pub file: File,
}

impl Home {
    /// Where diagnostics say an item is. In a directory file, that is the way to it from `base`.
    pub fn path_of(&self, id: &[u8], base: &Path) -> PathBuf {
        match self.file.item_path(id) {
            Some(path) => relative(base, &path),
            None => format!("{}/{}", self.name, String::from_utf8_lossy(id)).into(),
        }
    }

    /// The text of an item, a line an attribute.
    pub fn text_of(&self, id: &[u8]) -> storage::Result<Option<Vec<u8>>> {
        let Some(item) = self.file.get(id)? else { return Ok(None) };
        // Taken as an item, UTF-16 or a mark within a string would be cut into lines wrongly.
        let as_written = self.file.item_path(id).and_then(|path| {
            let is_plain = path.file_name()?.as_encoded_bytes().starts_with(id);
            read_source(&path).ok().filter(|text| is_plain && !has_escapes(text))
        });
        Ok(Some(as_written.unwrap_or_else(|| lines_of(item))))
    }
}

fn has_escapes(text: &[u8]) -> bool {
    const DATA_LINK_ESCAPE: u8 = 16;
    let is_utf16 = matches!(text, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    !is_utf16 && memchr::memchr(DATA_LINK_ESCAPE, text).is_some()
}

/// An item as text.
pub fn lines_of(mut item: Vec<u8>) -> Vec<u8> {
    item.iter_mut().filter(|byte| **byte == ATTRIBUTE_MARK).for_each(|byte| *byte = b'\n');
    item
}

/// Everywhere that included items may be.
pub struct Finder {
    /// The directories.
    pub search: Search,
    /// The account whose files may be named.
    pub account: Option<(Site, Account)>,
}

impl Finder {
    /// For the programs of an account, with paths from the site's directory.
    pub fn of_account(site: &Site, account: &Account, given: &[PathBuf]) -> Finder {
        let search = Search::new(site.directory(), Some(site.directory()), site.config(), given);
        Finder { search, account: Some((site.clone(), account.clone())) }
    }

    /// Starts on the program at `path`, which is an item of `home` or else only a text file.
    pub fn trail(&self, path: &Path, home: Option<&Home>) -> Trail<'_> {
        let homes = home.map(|home| (path.to_owned(), home.clone())).into_iter().collect();
        Trail { finder: self, program: path.to_owned(), homes }
    }

    fn open(&self, file: &str) -> storage::Result<Option<Home>> {
        let Some((site, account)) = &self.account else { return Ok(None) };
        for name in [file, &file.to_ascii_uppercase()].map(|it| FileName::parse(it.as_bytes())) {
            if let Some(file) = site.open_file(account, &name)? {
                return Ok(Some(Home { name, file }));
            }
        }
        Ok(None)
    }
}

/// The includes of one program.
pub struct Trail<'a> {
    finder: &'a Finder,
    program: PathBuf,
    /// The file that each item so far came from, unless it was only a text file.
    homes: HashMap<PathBuf, Home>,
}

impl Trail<'_> {
    /// The file of the item that was found at `path`.
    pub fn home_of(&self, path: &Path) -> Option<&Home> {
        self.homes.get(path)
    }

    /// The item that an INCLUDE in the item at `from` names.
    pub fn find(&mut self, from: &Path, file: Option<&str>, item: &str) -> Answer {
        if !self.homes.contains_key(&self.program) {
            return self
                .in_directories(from, file, item)
                .or_else(|tried| self.in_account(from, file, item).map_err(|_| tried));
        }
        // A program of a site names items, and is not to read whatever the machine holds.
        let stays = |name: &str| {
            Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
        };
        if !file.into_iter().flat_map(|file| file.split(',')).chain([item]).all(stays) {
            return self.in_account(from, file, item);
        }
        if let Some(path) = file.and_then(|file| self.finder.search.find_named(file, item)) {
            return self.read(&path);
        }
        self.in_account(from, file, item).or_else(|tried| {
            // A file that the account has is never taken for some directory of the same name.
            match file.map(|file| self.finder.open(file)) {
                Some(Ok(Some(home))) if home.file.directory().is_none() => Err(tried),
                Some(Err(_)) => Err(tried),
                _ => self.in_directories(from, file, item).map_err(|_| tried),
            }
        })
    }

    fn shown(&self, path: &Path) -> PathBuf {
        match self.program.is_absolute() {
            true => path.to_owned(),
            false => relative(self.finder.search.base(), path),
        }
    }

    fn read(&self, path: &Path) -> Answer {
        let shown = self.shown(path);
        match read_source(path) {
            Ok(text) => Ok((shown, text)),
            Err(error) => Err(format!("cannot read {}: {error}", shown.display())),
        }
    }

    fn in_directories(&self, from: &Path, file: Option<&str>, item: &str) -> Answer {
        let is_on_disk =
            |path: &&Path| self.home_of(path).is_none_or(|home| home.file.directory().is_some());
        let readers: Vec<&Path> = [from, &self.program].into_iter().filter(is_on_disk).collect();
        let directories = match self.finder.search.find(&readers, file, item) {
            Ok(path) => return self.read(&path),
            Err(directories) => directories,
        };
        let mut tried: Vec<String> = Vec::new();
        for directory in directories.iter().filter(|it| file.is_some() || it.is_dir()) {
            let shown = self.shown(directory).display().to_string();
            if !tried.contains(&shown) && tried.len() < MOST_DIRECTORIES_SHOWN {
                tried.push(shown);
            }
        }
        Err(format!("looked in {}; add another directory with -I or in sma.toml", tried.join(", ")))
    }

    /// With no file named, looks in that of the including item and then in that of the program.
    fn in_account(&mut self, from: &Path, file: Option<&str>, item: &str) -> Answer {
        let places: Vec<Home> = match file {
            None => {
                [from, &self.program].iter().filter_map(|it| self.home_of(it)).cloned().collect()
            }
            Some(file) => {
                let home = self.finder.open(file).map_err(|error| error.to_string())?;
                vec![home.ok_or_else(|| format!("the account has no file {file}"))?]
            }
        };
        for id in [item.to_owned(), item.to_ascii_uppercase(), item.to_ascii_lowercase()] {
            for home in &places {
                let text = home.text_of(id.as_bytes()).map_err(|error| error.to_string())?;
                if let Some(text) = text {
                    let path = home.path_of(id.as_bytes(), self.finder.search.base());
                    self.homes.insert(path.clone(), home.clone());
                    return Ok((path, text));
                }
            }
        }
        let mut tried: Vec<String> = places.iter().map(|home| home.name.to_string()).collect();
        tried.dedup();
        Err(format!("it is not an item of {}", tried.join(" or ")))
    }
}
