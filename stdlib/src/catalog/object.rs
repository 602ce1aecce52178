//! Object items, and the libraries of native code that they name.
//!
//! An object item holds the source as it was compiled, so a library is only a cache: one that is
//! missing, or was made for another version of the runtime, is built again. A library's name holds
//! a hash of its source and it is never changed, so recompiling cannot disturb a running program.
#![allow(unsafe_code, reason = "loads native code")]

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use base64::prelude::{BASE64_STANDARD, Engine};
use sma_runtime::dynarray::{ATTRIBUTE_MARK, attribute};
use sma_runtime::flavor::Flavor;
use sma_runtime::machine::{Machine, Program};
use sma_runtime::session::Session;
use sma_runtime::site::{FileName, Site};
use sma_runtime::storage::{self, File};

use super::compile::compile;
use super::compiler::library_in;
use super::{Compiled, Finder, Job, Source};
use crate::messages::Message;
use crate::tcl::{Outcome, open_file};

/// Attribute 1 of an object item. Attribute 2 is [`FORMAT`], 3 the key and 4 the source. Any of the
/// rest may be missing: the flavor, the `$CATALOG` name, the declared name and [`FROM_BUILD`].
const OBJECT_TYPE: &[u8] = b"CC";
const FROM_BUILD: &[u8] = b"B";
/// Says how attribute 4 is laid out: a [`Source`] in postcard's encoding, in base64.
const FORMAT: &[u8] = b"SMA1";

/// What an object item holds.
pub struct Object {
    /// The key of its library, and its names.
    pub compiled: Compiled,
    /// What was compiled.
    pub source: Source,
    /// The flavor that it was compiled in.
    pub flavor: Flavor,
    /// Whether it was `sma build` that cataloged it, and so may take it out again.
    pub is_from_build: bool,
}

fn key_in(item: &[u8]) -> Option<String> {
    let mut attributes = item.split(|&byte| byte == ATTRIBUTE_MARK);
    let [OBJECT_TYPE, FORMAT, key] = std::array::from_fn(|_| attributes.next().unwrap_or_default())
    else {
        return None;
    };
    // The key becomes part of a path.
    let is_key = !key.is_empty() && key.iter().all(u8::is_ascii_hexdigit);
    is_key.then(|| String::from_utf8_lossy(key).into_owned())
}

/// Code for the debugger is made when it is first wanted, and kept beside the usual code.
fn variant(key: &str, is_for_debugger: bool) -> String {
    if is_for_debugger { format!("{key}-debug") } else { key.to_owned() }
}

impl Object {
    fn parse(item: &[u8]) -> Option<Object> {
        let key = key_in(item)?;
        let [source, flavor, catalog_name, declared_name, maker] =
            std::array::from_fn(|at| attribute(item, 4 + at));
        let [catalog_name, declared_name] = [catalog_name, declared_name]
            .map(|name| (!name.is_empty()).then(|| String::from_utf8_lossy(name).into_owned()));
        Some(Object {
            compiled: Compiled { key, catalog_name, declared_name },
            source: postcard::from_bytes(&BASE64_STANDARD.decode(source).ok()?).ok()?,
            flavor: Flavor::named(flavor).unwrap_or_default(),
            is_from_build: maker == FROM_BUILD,
        })
    }

    fn item(&self) -> Vec<u8> {
        let source = postcard::to_allocvec(&self.source).expect("plain data always encodes");
        let source = BASE64_STANDARD.encode(source);
        let Compiled { key, catalog_name, declared_name } = &self.compiled;
        let [catalog_name, declared_name] =
            [catalog_name, declared_name].map(|name| name.as_deref().unwrap_or_default());
        let texts = [key, &source, self.flavor.name(), catalog_name, declared_name];
        let maker = if self.is_from_build { FROM_BUILD } else { b"" };
        [&[OBJECT_TYPE, FORMAT][..], &texts.map(str::as_bytes), &[maker]]
            .concat()
            .join(&ATTRIBUTE_MARK)
    }
}

/// The compiled programs of one file.
pub struct Objects {
    name: FileName,
    dictionary: File,
    directory: PathBuf,
    site: Site,
}

impl Objects {
    /// Those of the file `file`, which has this dictionary.
    pub fn new(site: &Site, file: &[u8], dictionary: File) -> Objects {
        let name = FileName { dictionary: true, file: file.to_vec(), section: None };
        let directory = site.private_directory().join("code");
        Objects { name, dictionary, directory, site: site.clone() }
    }

    pub(super) fn of(session: &mut Session, source_file: &FileName) -> Outcome<Objects> {
        let name = FileName { dictionary: true, file: source_file.file.clone(), section: None };
        let dictionary =
            session.open(&name)?.map_or_else(|| open_file(session, source_file), Ok)?;
        Ok(Objects::new(session.site()?, &name.file, dictionary))
    }

    /// The dictionary that holds them.
    pub fn dictionary(&self) -> &File {
        &self.dictionary
    }

    /// Where libraries go.
    pub fn directory(&self) -> &Path {
        &self.directory
    }

    /// The file that holds the code with this key.
    pub fn library(&self, key: &str) -> PathBuf {
        library_in(&self.directory, key)
    }

    pub(super) fn job(&self, source: Source, flavor: Flavor, key: Option<String>) -> Job {
        Job { source, flavor, directory: self.directory.clone(), key, is_for_debugger: false }
    }

    /// The object of the program `id`.
    pub fn get(&self, id: &[u8]) -> storage::Result<Option<Object>> {
        Ok(self.dictionary.read(id, Object::parse)?.flatten())
    }

    /// The ids of the programs that have objects.
    pub fn ids(&self) -> storage::Result<Vec<Vec<u8>>> {
        let mut ids = Vec::new();
        self.dictionary.scan(|id, item| {
            ids.extend(key_in(item).map(|_| id.to_vec()));
            ControlFlow::Continue(())
        })?;
        Ok(ids)
    }

    fn key(&self, id: &[u8]) -> storage::Result<Option<String>> {
        Ok(self.dictionary.read(id, key_in)?.flatten())
    }

    fn not_compiled(&self, id: &[u8]) -> Message {
        Message::new("NOT.COMPILED").with(id).with(&self.name.file)
    }

    /// The key of a program that must have been compiled.
    pub(super) fn require(&self, id: &[u8]) -> Outcome<String> {
        Ok(self.key(id)?.ok_or_else(|| self.not_compiled(id))?)
    }

    /// Whether an object would replace no other item. Another system's object may go.
    pub fn is_free(&self, id: &[u8]) -> storage::Result<bool> {
        Ok(self.dictionary.read(id, |item| attribute(item, 1) == OBJECT_TYPE)?.unwrap_or(true))
    }

    pub(super) fn check_free(&self, id: &[u8]) -> Outcome {
        match self.is_free(id)? {
            true => Ok(()),
            false => Err(Message::new("NOT.OBJECT").with(id).with(self.name.to_string()).into()),
        }
    }

    /// Makes this the object of the program `id`.
    pub fn store(&self, id: &[u8], object: &Object) -> storage::Result<()> {
        let old_key = self.key(id)?;
        self.dictionary.write(id, &object.item())?;
        self.discard(old_key.filter(|old_key| *old_key != object.compiled.key))
    }

    /// Removes a program's object and library.
    pub fn remove(&self, id: &[u8]) -> storage::Result<()> {
        let key = self.key(id)?;
        if key.is_some() {
            self.dictionary.delete(id)?;
        }
        self.discard(key)
    }

    /// Whoever still wants this library has it mapped, or will build it again.
    fn discard(&self, key: Option<String>) -> storage::Result<()> {
        if let Some(key) = key {
            // Until the change is on disk, the old object is the one that others run.
            self.site.commit()?;
            for key in [variant(&key, true), key] {
                let _ = std::fs::remove_file(self.library(&key));
            }
        }
        Ok(())
    }

    /// Loads a program, building its library first if need be.
    pub(super) fn load(
        &self,
        machine: &mut Machine,
        id: &[u8],
        is_for_debugger: bool,
    ) -> Outcome<Program> {
        const ATTEMPTS: usize = 3;
        let mut key = self.require(id)?;
        // Another process may recompile the program, and discard this library, at any moment.
        for attempt in 0.. {
            let path = self.library(&variant(&key, is_for_debugger));
            // SAFETY: only our compiler writes here, and the name holds the runtime's interface.
            match unsafe { machine.load_library(&path) } {
                Ok(program) => return Ok(program),
                Err(error) if attempt == ATTEMPTS => {
                    let cause = format!("cannot load {}: {error}", path.display());
                    return Err(Message::new("SYSTEM.ERROR").with(cause).into());
                }
                Err(_) => key = self.rebuild(&mut machine.session, id, &key, is_for_debugger)?,
            }
        }
        unreachable!("the last attempt returns")
    }

    fn rebuild(
        &self,
        session: &mut Session,
        id: &[u8],
        failed_key: &str,
        is_for_debugger: bool,
    ) -> Outcome<String> {
        let Object { compiled, source, flavor, .. } =
            self.get(id)?.ok_or_else(|| self.not_compiled(id))?;
        if compiled.key != failed_key {
            return Ok(compiled.key);
        }
        let finder = Finder::of_account(&self.site, &session.account()?, &[]);
        let trail = finder.trail(Path::new(&source.path), None);
        let job = self.job(source, flavor, Some(variant(&compiled.key, is_for_debugger)));
        compile(session, &mut Job { is_for_debugger, ..job }, trail)?;
        Ok(compiled.key)
    }
}
