//! Keeps the native code of programs that `sma run` has compiled, under a hash of their source.

use std::fs::{self, DirBuilder};
use std::os::unix::fs::{DirBuilderExt, MetadataExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

use sma_stdlib::catalog::Source;

use crate::analysis::{Analysis, Settings};
use crate::passes::Optimisation;

/// Code older than this is removed, and compiled again if it is still wanted.
const MAX_AGE: Duration = Duration::from_secs(30 * 24 * 60 * 60);
const SUFFIX: &str = "sma-code";

/// The directory of cached code, if there is one that no other user can write to.
pub fn directory() -> Option<PathBuf> {
    let setting =
        |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let directory = setting("SMA_CACHE")
        .or_else(|| Some(setting("XDG_CACHE_HOME")?.join("sma")))
        .or_else(|| Some(setting("HOME")?.join(".cache/sma")))?;
    DirBuilder::new().recursive(true).mode(0o700).create(&directory).ok()?;
    let found = directory.metadata().ok()?;
    let is_private =
        found.uid() == rustix::process::geteuid().as_raw() && found.mode() & 0o022 == 0;
    is_private.then(|| std::path::absolute(directory).ok())?
}

/// The name of the file that holds the code with this key.
pub fn file_name(key: &str) -> String {
    format!("{key}.{SUFFIX}")
}

/// A hash of this compiler, its options and `parts`.
fn hash<'a>(
    settings: Settings,
    optimisation: Optimisation,
    parts: impl Iterator<Item = &'a [u8]>,
) -> String {
    let mut hasher = blake3::Hasher::new();
    let mut add = |bytes: &[u8]| _ = hasher.update(&bytes.len().to_le_bytes()).update(bytes);
    add(env!("SMA_BUILD_STAMP").as_bytes());
    add(&[optimisation as u8, settings.strict.into()]);
    add(settings.flavor.name().as_bytes());
    parts.for_each(add);
    hasher.finalize().to_hex()[..32].to_owned()
}

/// A hash of all that decides the code for these programs.
pub fn key(programs: &[Analysis], settings: Settings, optimisation: Optimisation) -> String {
    let infos: Vec<Vec<u8>> = programs.iter().map(|program| program.unit.info.encode()).collect();
    let parts = programs.iter().zip(&infos).flat_map(|(program, info)| {
        [&info[..]].into_iter().chain(program.sources.files().iter().map(|file| &file.text[..]))
    });
    hash(settings, optimisation, parts)
}

/// The same for a program of a site. It takes no parsing, so a build soon sees what is current.
pub fn key_of_source(source: &Source, settings: Settings, optimisation: Optimisation) -> String {
    let included = source.includes.iter().flat_map(|include| match &include.found {
        Ok((path, text)) => [path.as_bytes(), text],
        Err(_) => [&[][..]; 2],
    });
    let own = [source.name.as_bytes(), source.path.as_bytes(), &source.text];
    hash(settings, optimisation, own.into_iter().chain(included))
}

/// Copies `library` into the cache under its own name.
pub fn keep(library: &Path, directory: &Path) -> anyhow::Result<()> {
    prune(directory);
    let kept = directory.join(library.file_name().unwrap_or_default());
    crate::link::replace_file(&kept, |draft| Ok(fs::copy(library, draft).map(drop)?))
}

/// Removes old code. What cannot be removed does no harm.
fn prune(directory: &Path) {
    for entry in fs::read_dir(directory).into_iter().flatten().flatten() {
        let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
        if entry.path().extension().is_some_and(|ending| ending == SUFFIX) && age() > Some(MAX_AGE)
        {
            let _ = fs::remove_file(entry.path());
        }
    }
}
