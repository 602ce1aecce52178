//! Opens any directory of the host as a directory file, for OPENPATH.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use super::Site;
use crate::storage::registry::{Entry, FIRST_HOST_SECTION, REGISTRY};
use crate::storage::{File, IdLayout};

impl Site {
    /// The directory as a file, which no MD need name; `None` if there is no such directory.
    pub fn open_directory(&self, path: &Path) -> Option<File> {
        let path = path.canonicalize().ok().filter(|path| path.is_dir())?;
        let name = path.as_os_str().as_bytes().to_vec();
        // The number serves only item locks, for which every process must find the same one.
        let section = FIRST_HOST_SECTION + (crc32fast::hash(&name) >> 2);
        let directory = Some(name.clone());
        let entry =
            Entry { parent: REGISTRY, id: Vec::new(), name, is_dictionary: false, directory };
        Some(File::new(&self.store, section, entry, IdLayout::default(), true))
    }
}
