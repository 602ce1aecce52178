//! Carries the standards' cases inside the binary, so that running them needs no checkout.

use std::fs;
use std::path::Path;

use crate::Error;

/// Each file's path under `conformance/cases`, and its bytes.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// Writes the cases into a directory, which must be new or empty.
pub fn extract(directory: &Path) -> Result<(), Error> {
    if fs::read_dir(directory).is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(format!("{} is not empty", directory.display()).into());
    }
    for (name, bytes) in FILES {
        let path = directory.join(name);
        fs::create_dir_all(path.parent().unwrap_or(directory))
            .and_then(|()| fs::write(&path, bytes))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
    }
    Ok(())
}
