//! The files that are open in the editor, and the trees of source around them.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use sma_stdlib::catalog::resolve;

use super::protocol::{Document, Encoding, file_path, file_uri};
use crate::project::{self, Origin, Project, Wishes};
use crate::source::decoded;
use crate::survey::{self, Kind, Met, classify};

/// How the statements that include an item start, in capitals.
pub const INCLUDE_WORDS: [&str; 5] = ["INCLUDE", "$INCLUDE", "#INCLUDE", "$INSERT", "$CHAIN"];

/// A file is judged by so much of its start, so that large data in a tree costs little.
const JUDGED_BYTES: usize = 32 << 10;

pub struct Workspace {
    pub encoding: Encoding,
    /// They hold the text of the open files, so that the compiler reads it in place of the disk's.
    pub wishes: Wishes,
    here: PathBuf,
    documents: BTreeMap<PathBuf, Document>,
    /// The files on disk that seem to include each file. To find them takes a reading of the tree.
    includers: RefCell<HashMap<PathBuf, Vec<PathBuf>>>,
}

impl Workspace {
    pub fn new(wishes: Wishes) -> Result<Workspace> {
        Ok(Workspace {
            encoding: Encoding::Utf16,
            wishes,
            here: project::here()?,
            documents: BTreeMap::new(),
            includers: RefCell::default(),
        })
    }

    pub fn set_folders<'a>(&mut self, uris: impl Iterator<Item = &'a str>) {
        let folders = uris.filter_map(file_path).map(|path| self.absolute(&path)).collect();
        Arc::make_mut(&mut self.wishes.editor).folders = folders;
    }

    pub fn open(&mut self, path: PathBuf, document: Document, text: String) {
        Arc::make_mut(&mut self.wishes.editor).texts.insert(path.clone(), text.into_bytes());
        self.documents.insert(path, document);
    }

    pub fn close(&mut self, path: &Path) {
        Arc::make_mut(&mut self.wishes.editor).texts.remove(path);
        self.documents.remove(path);
        self.forget_disk();
    }

    pub fn forget_disk(&mut self) {
        self.includers.get_mut().clear();
    }

    pub fn open_paths(&self) -> impl Iterator<Item = PathBuf> {
        self.documents.keys().cloned()
    }

    pub fn version_of(&self, path: &Path) -> Option<i64> {
        self.documents.get(path)?.version
    }

    pub fn absolute(&self, path: &Path) -> PathBuf {
        resolve(&self.here, path)
    }

    /// Text that has no file yet is taken to be at the top of the first folder.
    pub fn path_of(&self, uri: &str) -> PathBuf {
        let top = self.wishes.editor.folders.first().unwrap_or(&self.here);
        resolve(top, &file_path(uri).unwrap_or_else(|| uri.replace('/', "_").into()))
    }

    /// An open file keeps the editor's own spelling. None for an item that is no file of the host.
    pub fn uri_of(&self, path: &Path) -> Option<String> {
        let path = self.absolute(path);
        let open = self.documents.get(&path).map(|document| document.uri.clone());
        open.or_else(|| path.is_file().then(|| file_uri(&path)))
    }

    /// Faulty settings are reported as a diagnostic; here the defaults stand in for them.
    pub fn project_of(&self, path: &Path) -> Result<Arc<Project>> {
        let project = Project::new(&Origin::of(path, &self.wishes)?, &self.wishes);
        Ok(Arc::new(project.or_else(|_| Project::new(&Origin::default(), &self.wishes))?))
    }

    /// The files of the tree that `path` is in, or else of its directory, with those not yet saved.
    pub fn files_around(&self, path: &Path, project: &Arc<Project>) -> Vec<PathBuf> {
        let root = project.root.as_deref().filter(|root| path.starts_with(root));
        let top = root.or(path.parent()).unwrap_or(path);
        let mut files: Vec<PathBuf> = if root.is_some() {
            let met = survey::walk(top, project).unwrap_or_default().into_iter();
            met.filter(|(_, what)| matches!(what, Met::File(_))).map(|(path, _)| path).collect()
        } else {
            let entries = std::fs::read_dir(top).into_iter().flatten().flatten();
            entries.map(|entry| entry.path()).filter(|path| path.is_file()).collect()
        };
        files.extend(self.open_paths().filter(|open| open.starts_with(top) && !open.exists()));
        files
    }

    /// The programs around `path` in which any of `names` is spelled, in either case.
    pub fn mentioning(&self, path: &Path, project: &Arc<Project>, names: &[&str]) -> Vec<PathBuf> {
        let names: Vec<String> = names.iter().map(|name| name.to_ascii_uppercase()).collect();
        let mut files = self.files_around(path, project);
        files.retain(|file| {
            let text = basic_text(file, project).map(|(text, _)| text.to_ascii_uppercase());
            text.is_some_and(|text| names.iter().any(|name| text.contains(name)))
        });
        files
    }

    /// The files with a line that seems to include `path`, the open ones first.
    pub fn includers(&self, path: &Path, project: &Arc<Project>) -> Vec<PathBuf> {
        let names = [path.file_name(), path.file_stem()];
        let is_name = |word: &str| names.iter().flatten().any(|it| it.eq_ignore_ascii_case(word));
        let includes = |file: &PathBuf| {
            let names_it = |line: &str| {
                INCLUDE_WORDS.iter().any(|word| line.contains(word))
                    && line.split([' ', '\t', ',', ';', '/', '<', '>', '"', '\'']).any(is_name)
            };
            file != path
                && basic_text(file, project)
                    .is_some_and(|(text, _)| text.to_ascii_uppercase().lines().any(names_it))
        };
        let mut known = self.includers.borrow_mut();
        let on_disk = known.entry(path.to_owned()).or_insert_with(|| {
            self.files_around(path, project).into_iter().filter(includes).collect()
        });
        let closed = on_disk.iter().filter(|file| !self.documents.contains_key(*file)).cloned();
        self.open_paths().filter(includes).chain(closed).collect()
    }
}

/// The text of a file that may hold BASIC, and whether it starts with a header.
pub fn basic_text(path: &Path, project: &Project) -> Option<(String, bool)> {
    let text = project.read(path).ok()?;
    let has_header = match classify(path, &decoded(&text[..text.len().min(JUDGED_BYTES)])) {
        Kind::Basic { has_header } => has_header,
        Kind::Doubtful(_) => false,
        Kind::Proc | Kind::Other(_) => return None,
    };
    Some((String::from_utf8_lossy(&decoded(&text)).into_owned(), has_header))
}
