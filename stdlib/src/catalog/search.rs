//! Finds the text file that an INCLUDE statement means, among the directories of a source tree.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use sma_runtime::site::Config;

/// [`read_source`] stops here, past the length of any source that can be compiled.
pub const MOST_BYTES_READ: usize = (64 << 20) + 1;

/// What may follow an included item's id in the name of its file.
const SUFFIXES: [&str; 9] = ["", ".b", ".bas", ".B", ".BAS", ".h", ".H", ".pick", ".qm"];

/// The file in which QM looks for an included item when none is named.
const SHARED_FILE: &str = "SYSCOM";

/// Reads a file of source. Of a huge or endless one it reads just enough for the parser to refuse.
pub fn read_source(path: &Path) -> io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let length = file.metadata()?.len().min(MOST_BYTES_READ as u64);
    let mut text = Vec::with_capacity(length as usize + 1);
    file.take(MOST_BYTES_READ as u64).read_to_end(&mut text)?;
    Ok(text)
}

/// `path` as reached from `base`, with no `.` or `..` left in it. Links are not followed.
pub fn resolve(base: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for part in base.join(path).components() {
        match part {
            Component::ParentDir => _ = resolved.pop(),
            Component::CurDir => {}
            _ => resolved.push(part),
        }
    }
    resolved
}

/// The way from `base` to `path`, both of which are [resolved](resolve).
pub fn relative(base: &Path, path: &Path) -> PathBuf {
    let shared = base.components().zip(path.components()).take_while(|(a, b)| a == b).count();
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared)).collect();
    if way.as_os_str().is_empty() { ".".into() } else { way }
}

/// Directories, and the item that is wanted of them.
type Question = (Vec<PathBuf>, String);

/// The places where included items may be.
pub struct Search {
    /// Where relative paths start.
    base: PathBuf,
    root: Option<PathBuf>,
    named: Vec<(String, PathBuf)>,
    path: Vec<PathBuf>,
    /// The names in each directory that has been listed, under their upper case.
    listings: Mutex<HashMap<PathBuf, HashMap<OsString, OsString>>>,
    /// Most programs ask for the same few items.
    answers: Mutex<HashMap<Question, Option<PathBuf>>>,
}

impl Search {
    /// A search of the tree at `root`, if there is one, which has the settings `config`. Paths go in
    /// and come out relative to `base`. The directories of `-I` are `given`.
    pub fn new(base: &Path, root: Option<&Path>, config: &Config, given: &[PathBuf]) -> Search {
        let root = root.map(|root| resolve(base, root));
        let from_root = |path: &PathBuf| resolve(root.as_deref().unwrap_or(base), path);
        let named = config.source.directories().into_iter();
        let given = given.iter().map(|directory| resolve(base, directory));
        Search {
            base: base.to_owned(),
            named: named.map(|(name, directory)| (name, from_root(&directory))).collect(),
            path: given.chain(config.source.include_path.iter().map(from_root)).collect(),
            root,
            listings: Mutex::default(),
            answers: Mutex::default(),
        }
    }

    pub(super) fn base(&self) -> &Path {
        &self.base
    }

    /// The item in the directory that the settings give for `file`.
    pub(super) fn find_named(&self, file: &str, item: &str) -> Option<PathBuf> {
        self.first_in(&self.mapped(file), item)
    }

    /// The item's absolute path, or else the directories that were tried. `readers` are the text
    /// files of the including item and of the program, in that order, where they have any.
    pub(super) fn find(
        &self,
        readers: &[&Path],
        file: Option<&str>,
        item: &str,
    ) -> Result<PathBuf, Vec<PathBuf>> {
        let readers: Vec<PathBuf> = readers.iter().map(|it| resolve(&self.base, it)).collect();
        let own: Vec<&Path> = readers.iter().filter_map(|reader| reader.parent()).collect();
        let root = self.root.iter().filter(|_| !own.is_empty()).cloned();
        let near = own.iter().map(|&it| it.to_owned());
        let directories = match file {
            Some(file) => self.directories_called(file, own.first().copied()),
            None => {
                let shared = own.first().map(|own| own.with_file_name(SHARED_FILE));
                near.clone().chain(self.path.clone()).chain(root.clone()).chain(shared).collect()
            }
        };
        if let Some(found) = self.first_in(&directories, item) {
            return Ok(found);
        }
        // A repository is often one file, under another name than the one that it had.
        let is_absent = |directory: &PathBuf| {
            self.path.contains(directory) || !self.folded(directory).is_some_and(|it| it.is_dir())
        };
        let last_resort = (file.is_some() && directories.iter().all(is_absent))
            .then(|| self.first_in(&near.chain(root).collect::<Vec<_>>(), item));
        last_resort.flatten().filter(|found| !readers.contains(found)).ok_or(directories)
    }

    fn mapped(&self, file: &str) -> Vec<PathBuf> {
        let named = |name: &str| {
            let exact = self.named.iter().find(|(known, _)| known == name);
            exact.or_else(|| self.named.iter().find(|(it, _)| it.eq_ignore_ascii_case(name)))
        };
        let whole = named(file).map(|(_, directory)| directory.clone());
        let section = || {
            let (file, section) = file.split_once(',')?;
            Some(named(file)?.1.join(section))
        };
        whole.or_else(section).into_iter().collect()
    }

    fn directories_called(&self, file: &str, own: Option<&Path>) -> Vec<PathBuf> {
        let mut parents: Vec<&Path> = Vec::new();
        parents.extend(own.and_then(Path::parent).into_iter().chain(own));
        let spellings = spellings(file);
        let within = |parent: &Path| -> Vec<PathBuf> {
            spellings.iter().map(|name| resolve(parent, name.as_ref())).collect()
        };
        let mut directories = self.mapped(file);
        directories.extend(parents.into_iter().flat_map(within));
        for directory in &self.path {
            directories.extend(within(directory).into_iter().chain([directory.clone()]));
        }
        if let (Some(own), Some(root)) = (own, &self.root) {
            let above = own.ancestors().skip(2).take_while(|it| it.starts_with(root));
            directories.extend(above.chain([root.as_path()]).flat_map(within));
        }
        directories
    }

    fn first_in(&self, directories: &[PathBuf], item: &str) -> Option<PathBuf> {
        let answers = || self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        let question = (directories.to_vec(), item.to_owned());
        let known = answers().get(&question).cloned();
        known.unwrap_or_else(|| {
            let found = self.look_in(directories, item);
            answers().insert(question, found.clone());
            found
        })
    }

    /// An exact name anywhere comes before one that differs in case.
    fn look_in(&self, directories: &[PathBuf], item: &str) -> Option<PathBuf> {
        let candidates = || {
            directories.iter().flat_map(|directory| {
                SUFFIXES.iter().map(move |end| resolve(directory, format!("{item}{end}").as_ref()))
            })
        };
        let exact = candidates().find(|path| path.is_file());
        exact.or_else(|| candidates().filter_map(|it| self.folded(&it)).find(|it| it.is_file()))
    }

    /// The path that exists and differs from `path` at most in case.
    fn folded(&self, path: &Path) -> Option<PathBuf> {
        let existing = path.ancestors().find(|ancestor| ancestor.exists())?;
        let mut found = existing.to_owned();
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        for name in path.strip_prefix(existing).ok()? {
            let listing = listings.entry(found.clone()).or_insert_with(|| list(&found));
            found.push(listing.get(&name.to_ascii_uppercase())?);
        }
        Some(found)
    }
}

fn list(directory: &Path) -> HashMap<OsString, OsString> {
    let entries = std::fs::read_dir(directory).into_iter().flatten().flatten();
    let mut names: Vec<OsString> = entries.map(|entry| entry.file_name()).collect();
    // Of two names that differ only in case, the same one must win each time.
    names.sort();
    names.into_iter().rev().map(|name| (name.to_ascii_uppercase(), name)).collect()
}

/// The names that the directory of a file may have.
fn spellings(file: &str) -> Vec<String> {
    let file = file.trim_end_matches(',');
    if let Some(file) = file.strip_prefix("DICT ") {
        return vec![format!("{file}]D"), format!("{file}.DIC")];
    }
    // Of `ACCOUNT,FILE,SECTION`, the tree may have the last one, two or three.
    let parts: Vec<&str> = file.split(',').collect();
    let mut spellings: Vec<String> = (0..parts.len()).map(|from| parts[from..].join("/")).collect();
    if parts.len() > 1 {
        spellings.insert(1, file.to_owned());
    } else if let Some((outer, inner)) = file.split_once('.')
        && !outer.is_empty()
        && !file.contains('/')
    {
        // The file `APP.INC` is often a pointer to the directory `APP/INC`.
        spellings.push(format!("{outer}/{inner}"));
    }
    spellings
}
