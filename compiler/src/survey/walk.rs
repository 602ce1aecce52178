//! Lists the files of a source tree, in order of name.

use std::fs::{self, DirEntry};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use sma_runtime::site::Config;

use super::Skip;
use crate::project::Project;

/// Where a site keeps its print jobs.
const SPOOL: &str = "spool";

/// What the walk met at one path.
pub enum Met {
    /// A file, with the project whose settings apply to it.
    File(Arc<Project>),
    Skipped(Skip),
    Unreadable(io::Error),
}

/// Everything below `top`, which is in `project`. Hidden names and a site's own files are left out,
/// and links to directories are not followed. Fails if an `sma.toml` on the way is faulty.
pub fn walk(top: &Path, project: &Arc<Project>) -> Result<Vec<(PathBuf, Met)>> {
    let mut met = Vec::new();
    let mut pending = vec![(top.to_owned(), Arc::clone(project))];
    while let Some((directory, mut project)) = pending.pop() {
        let entries =
            match fs::read_dir(&directory).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
                Ok(entries) => entries,
                Err(error) => {
                    met.push((directory, Met::Unreadable(error)));
                    continue;
                }
            };
        let is_site = entries.iter().any(|entry| entry.file_name() == Config::FILE_NAME);
        if is_site && directory != top {
            project = Arc::new(project.nested(&directory)?);
        }
        for entry in entries {
            let (name, path) = (entry.file_name(), entry.path());
            let path = path.strip_prefix(".").map(Path::to_owned).unwrap_or(path);
            if name.as_encoded_bytes().starts_with(b".")
                || is_site && (name == Config::FILE_NAME || name == SPOOL)
            {
                continue;
            }
            match meet(&entry, &project) {
                Some(what) => met.push((path, what)),
                None => pending.push((path, Arc::clone(&project))),
            }
        }
    }
    met.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(met)
}

/// None for a directory to go into.
fn meet(entry: &DirEntry, project: &Arc<Project>) -> Option<Met> {
    let (name, path) = (entry.file_name(), entry.path());
    let kind = match entry.file_type() {
        Ok(kind) => kind,
        Err(error) => return Some(Met::Unreadable(error)),
    };
    Some(Met::Skipped(match name.as_encoded_bytes() {
        _ if project.excludes(&path) => Skip::Excluded,
        [.., b']', b'D'] if kind.is_dir() => Skip::Dictionary,
        [b'D', b'I', b'C', b'T', b' ', ..] if kind.is_dir() => Skip::Dictionary,
        _ if kind.is_dir() => return None,
        [.., b'~'] | [b'#', .., b'#'] => Skip::Backup,
        _ if kind.is_file() || path.is_file() => return Some(Met::File(Arc::clone(project))),
        _ if kind.is_symlink() => Skip::Link,
        _ => Skip::Special,
    }))
}
