//! Chooses the accounts, files and items that a build looks at.

use std::collections::{BTreeMap, HashSet};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use sma_runtime::dynarray::attribute;
use sma_runtime::session::DEFAULT_ACCOUNT;
use sma_runtime::site::{Account, FileName, NewFile};
use sma_runtime::storage::definition::is_file_kind;
use sma_runtime::storage::{File, shown};
use sma_stdlib::catalog::{
    Finder, Home, Objects, Pointer, lines_of, read_source, relative, resolve,
};

use super::{Builder, Built};
use crate::analysis::Settings;
use crate::project::Project;
use crate::source::{decoded, item_id};
use crate::survey::{self, Kind, Met, classify};

/// The files that every site has, and that hold no source whatever their type.
const SYSTEM_FILES: [&[u8]; 2] = [b"POINTER-FILE", b"ERRMSG"];
/// The file for source that every site starts with.
const USUAL_FILE: &[u8] = b"BP";
/// How many items of a file are read to see whether it holds programs.
const SAMPLE_ITEMS: usize = 20;

/// An account that is being built.
pub struct Owner {
    pub account: Account,
    pub finder: Finder,
    pub settings: Settings,
}

/// A file of source. Its data sections share one dictionary, and so one set of objects.
pub struct SourceFile<'a> {
    pub owner: &'a Owner,
    pub name: Vec<u8>,
    pub objects: Objects,
    pub sections: Vec<Home>,
    /// Text files that are built as if they were its items.
    strays: Vec<PathBuf>,
}

pub struct Item<'a> {
    pub file: &'a SourceFile<'a>,
    /// None for a stray text file.
    pub home: Option<&'a Home>,
    pub id: Vec<u8>,
    /// From the site's directory.
    pub path: PathBuf,
}

impl SourceFile<'_> {
    /// What messages call one of its items.
    pub fn title(&self, id: &[u8]) -> String {
        let title = format!("{} {}", shown(&self.name), shown(id));
        match self.owner.account.name() {
            DEFAULT_ACCOUNT => title,
            account => format!("{title} of account {}", shown(account)),
        }
    }

    /// Whether its name or its first items say that it is for source, or the MD does.
    fn holds_programs(&self, kind: &[u8], pointed_at: &HashSet<Vec<u8>>) -> Result<bool> {
        let is_named_so =
            self.name.split(|byte| b".-_".contains(byte)).any(|it| it.ends_with(b"BP"));
        let is_known = kind.contains(&b'C') || is_named_so || pointed_at.contains(&self.name);
        if is_known || self.sections.iter().any(|section| section.file.directory().is_some()) {
            return Ok(true);
        }
        let (mut read, mut programs) = (0, 0);
        for section in &self.sections {
            let before = read;
            section.file.scan(|_, item| {
                let text = lines_of(item.to_vec());
                read += 1;
                programs +=
                    usize::from(matches!(classify(Path::new(""), &text), Kind::Basic { .. }));
                if read - before < SAMPLE_ITEMS {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            })?;
        }
        Ok(programs * 2 >= read.max(1))
    }
}

impl Item<'_> {
    pub fn title(&self) -> String {
        self.file.title(&self.id)
    }
}

fn ids_in(file: &File) -> Result<Vec<Vec<u8>>> {
    let mut ids = Vec::new();
    let scanned = file.scan(|id, _| {
        ids.push(id.to_vec());
        ControlFlow::Continue(())
    });
    // One faulty text file ends a scan. Taken by name, each fails on its own.
    if let (Err(_), Some(directory)) = (&scanned, file.directory()) {
        let names = std::fs::read_dir(directory)?.flatten();
        ids.extend(names.map(|entry| item_id(&entry.path()).into_bytes()));
        ids.retain(|id| file.read(id, |_| ()) != Ok(None));
        return Ok(ids);
    }
    Ok(scanned.map(|()| ids)?)
}

/// The ids and types of the D items in a dictionary.
fn defined_in(dictionary: &File) -> Result<Vec<(Vec<u8>, Vec<u8>)>> {
    let mut found = Vec::new();
    dictionary.try_scan(|id, item| -> Result<()> {
        let kind = attribute(item, 1);
        if is_file_kind(kind) && dictionary.defines_file(id)? {
            found.push((id.to_vec(), kind.to_vec()));
        }
        Ok(())
    })?;
    Ok(found)
}

impl Builder<'_> {
    /// Whoever can run a build can read the site's data, so no lock code or password is asked for.
    pub(super) fn accounts(&self) -> Result<Vec<Owner>> {
        let names = match &self.wishes.account {
            Some(name) => vec![name.clone().into_bytes()],
            None => defined_in(&self.site.system())?.into_iter().map(|(name, _)| name).collect(),
        };
        let owner = |name: Vec<u8>| {
            let account = self.site.account(&name)?;
            let account =
                account.with_context(|| format!("the site has no account {}", shown(&name)))?;
            let flavor =
                self.wishes.flavor.or(account.flavor()).unwrap_or(self.site.config().flavor);
            let account = self.site.with_every_key(&account);
            let finder = Finder::of_account(self.site, &account, &self.wishes.include);
            Ok(Owner { account, finder, settings: Settings { strict: self.wishes.strict, flavor } })
        };
        names.into_iter().map(owner).collect()
    }

    fn open<'a>(&self, owner: &'a Owner, name: &[u8]) -> Result<Option<SourceFile<'a>>> {
        let open = |dictionary, section| {
            let name = FileName { dictionary, file: name.to_vec(), section };
            self.site
                .open_file(&owner.account, &name)
                .map(|file| file.map(|file| Home { name, file }))
        };
        let Some(Home { file: dictionary, .. }) = open(true, None)? else { return Ok(None) };
        let mut sections = Vec::new();
        for (section, _) in defined_in(&dictionary)? {
            sections.extend(open(false, Some(section).filter(|section| section != name))?);
        }
        sections.sort_by_key(|section| section.name.section.is_some());
        let objects = Objects::new(self.site, name, dictionary);
        Ok(Some(SourceFile { owner, name: name.to_vec(), objects, sections, strays: Vec::new() }))
    }

    /// The files to build. Where two have a program of one name, the earlier is cataloged.
    pub(super) fn source_files<'a>(
        &self,
        owners: &'a [Owner],
        built: &mut Built,
    ) -> Result<Vec<SourceFile<'a>>> {
        let listed = self.site.config().build.files.as_deref();
        let (mut files, mut directories) = (Vec::new(), HashSet::new());
        for owner in owners {
            let (md, mut pointed_at) = (owner.account.md(), HashSet::new());
            md.scan(|_, item| {
                pointed_at.extend(Pointer::of_item(item).map(|pointer| pointer.file));
                ControlFlow::Continue(())
            })?;
            for (name, kind) in defined_in(&md)? {
                let Some(file) = self.open(owner, &name)? else { continue };
                directories.extend(
                    file.sections.iter().filter_map(|it| it.file.directory()).map(Path::to_owned),
                );
                let is_wanted = match listed {
                    Some(listed) => listed.iter().any(|entry| self.names(entry, &file)),
                    None => {
                        !SYSTEM_FILES.contains(&&*name)
                            && file.holds_programs(&kind, &pointed_at)?
                    }
                };
                if is_wanted {
                    files.push(file);
                }
            }
        }
        // With one account in view, there is no telling which directories the others have.
        let main = owners.iter().find(|owner| owner.account.name() == DEFAULT_ACCOUNT);
        if let Some(main) = main.filter(|_| self.wishes.account.is_none()) {
            self.adopt(main, &directories, &mut files, built)?;
        }
        let position = |file: &SourceFile| listed?.iter().position(|entry| self.names(entry, file));
        files.sort_by_cached_key(|file| {
            (position(file), file.name != USUAL_FILE, file.name.clone())
        });
        let is_unknown = |entry: &&String| !files.iter().any(|file| self.names(entry, file));
        match listed
            .into_iter()
            .flatten()
            .find(is_unknown)
            .filter(|_| self.wishes.account.is_none())
        {
            Some(entry) => bail!(
                "sma.toml lists {entry} to build, which is neither a file nor a directory of programs"
            ),
            None => Ok(files),
        }
    }

    /// Whether an entry of the list in `sma.toml` is the name of a file, or its directory.
    fn names(&self, entry: &str, file: &SourceFile) -> bool {
        let directory = resolve(self.site.directory(), entry.as_ref());
        entry.as_bytes() == file.name
            || file.sections.iter().any(|it| it.file.directory() == Some(&directory))
    }

    /// The site's directories that are no files yet, each with its text files that read as BASIC.
    fn loose_programs(
        &self,
        main: &Owner,
        taken: &HashSet<PathBuf>,
    ) -> Result<BTreeMap<PathBuf, Vec<PathBuf>>> {
        let root = self.site.directory();
        let project = Arc::new(Project::of_site(self.site, &main.account)?);
        let include_path =
            self.site.config().source.include_path.iter().chain(&self.wishes.include);
        let for_includes: Vec<PathBuf> = include_path.map(|it| resolve(root, it)).collect();
        let mut loose: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        for (path, met) in survey::walk(root, &project)? {
            let Some(directory) = path.parent().filter(|it| !taken.contains(*it)) else { continue };
            let is_wanted = directory == root || !loose.contains_key(directory);
            let is_program = |text: Vec<u8>| match classify(&path, &decoded(&text)) {
                Kind::Basic { has_header } => {
                    has_header || !for_includes.iter().any(|it| it == directory)
                }
                _ => false,
            };
            if is_wanted
                && matches!(met, Met::File(own) if Arc::ptr_eq(&own, &project))
                && read_source(&path).is_ok_and(is_program)
            {
                loose.entry(directory.to_owned()).or_default().push(path.clone());
            }
        }
        Ok(loose)
    }

    /// Makes a directory file of each directory that holds programs, as a fresh clone has only BP.
    fn adopt<'a>(
        &self,
        main: &'a Owner,
        taken: &HashSet<PathBuf>,
        files: &mut Vec<SourceFile<'a>>,
        built: &mut Built,
    ) -> Result<()> {
        let (root, listed) = (self.site.directory(), self.site.config().build.files.as_deref());
        for (directory, programs) in self.loose_programs(main, taken)? {
            if directory == root {
                take_strays(main, programs, files, built)?;
                continue;
            }
            let path = relative(root, &directory);
            let last = path.file_name().unwrap_or_default().as_encoded_bytes();
            let is_listed = |entry: &String| {
                entry.as_bytes() == last || resolve(root, entry.as_ref()) == directory
            };
            if listed.is_some_and(|listed| !listed.iter().any(is_listed)) {
                continue;
            }
            let made = self.make_file(main, &path).and_then(|name| self.open(main, &name));
            match made {
                Ok(file) => files.extend(file.inspect(|file| {
                    built.say(
                        "note",
                        format!("{} is now the file {}", path.display(), shown(&file.name)),
                    );
                })),
                Err(error) => {
                    built.say("error", format!("cannot build {}: {error:#}", path.display()))
                }
            }
        }
        Ok(())
    }

    /// It is named after the directory, or after its whole path if the MD has that name.
    fn make_file(&self, main: &Owner, path: &Path) -> Result<Vec<u8>> {
        let plain = |name: &[u8]| -> Vec<u8> {
            name.iter().map(|&byte| if b"/, ".contains(&byte) { b'.' } else { byte }).collect()
        };
        let whole = plain(path.as_os_str().as_encoded_bytes());
        let last = plain(path.file_name().unwrap_or_default().as_encoded_bytes());
        for name in [last, whole.clone(), [&whole, &b".BP"[..]].concat()] {
            if main.account.md().get(&name)?.is_none() {
                let (kind, directory) = (b"DC".to_vec(), Some(path.to_owned()));
                let new =
                    NewFile { name: FileName::parse(&name), kind, directory, ..NewFile::default() };
                self.site.create_file(&main.account, &new)?;
                return Ok(name);
            }
        }
        bail!("the MD has other items with its name; make it a file with CREATE-FILE")
    }

    /// The items of the files, in order. A file that cannot be listed is reported, and left as it is.
    pub(super) fn items<'a>(
        &self,
        files: &'a [SourceFile<'a>],
        built: &mut Built,
    ) -> Vec<Item<'a>> {
        let root = self.site.directory();
        let mut items = Vec::new();
        for file in files {
            let mut homes: BTreeMap<Vec<u8>, &Home> = BTreeMap::new();
            for home in &file.sections {
                let ids = ids_in(&home.file).unwrap_or_else(|error| {
                    built.say("error", format!("cannot build {}: {error}", home.name));
                    Vec::new()
                });
                for id in ids {
                    let first = &homes.entry(id.clone()).or_insert(home).name;
                    if *first != home.name {
                        let (id, name) = (shown(&id), &home.name);
                        built.say(
                            "warning",
                            format!("{name} {id} is not built, as {first} has that id too"),
                        );
                    }
                }
            }
            items.extend(homes.into_iter().map(|(id, home)| Item {
                file,
                home: Some(home),
                path: home.path_of(&id, root),
                id,
            }));
            items.extend(file.strays.iter().map(|path| Item {
                file,
                home: None,
                id: item_id(path).into_bytes(),
                path: relative(root, path),
            }));
        }
        items
    }
}

impl SourceFile<'_> {
    /// Whether it has source with this id. An error counts as yes, since the answer no removes code.
    pub fn has_source(&self, id: &[u8]) -> bool {
        self.strays.iter().any(|path| item_id(path).as_bytes() == id)
            || self.sections.iter().any(|section| section.file.read(id, |_| ()) != Ok(None))
    }
}

/// The site's own directory cannot be a file. While BP is empty, the programs there stand in for its items.
fn take_strays(
    main: &Owner,
    mut programs: Vec<PathBuf>,
    files: &mut [SourceFile],
    built: &mut Built,
) -> Result<()> {
    let usual =
        files.iter_mut().find(|file| std::ptr::eq(file.owner, main) && file.name == USUAL_FILE);
    let Some(usual) = usual else { return Ok(()) };
    let was_built = |path: &PathBuf| {
        let object = usual.objects.get(item_id(path).as_bytes()).ok().flatten();
        object.is_some_and(|it| path.file_name() == Some(it.source.path.as_ref()))
    };
    let is_empty = usual.sections.iter().all(|it| ids_in(&it.file).is_ok_and(|ids| ids.is_empty()));
    if is_empty || programs.iter().any(was_built) {
        programs.retain(|path| !usual.has_source(item_id(path).as_bytes()));
        usual.strays = programs;
    } else {
        let first = item_id(&programs[0]);
        built.say(
            "note",
            format!("programs beside sma.toml, such as {first}, are not built; move them to BP"),
        );
    }
    Ok(())
}
