//! Keeps the MD in step with the programs that were built. Only pointers to programs are ever changed.

use std::collections::HashSet;

use anyhow::Result;
use sma_runtime::dynarray::{ATTRIBUTE_MARK, attribute};
use sma_runtime::site::FileName;
use sma_runtime::storage::{File, shown};
use sma_stdlib::catalog::{Compiled, Object, Objects, Pointer};

use super::files::SourceFile;
use super::{Built, Finished};
use crate::report::counted;

/// The names that a program may be cataloged under. The second is only for calls that use the name in
/// its header, and gives way to anything else.
fn names<'a>(id: &'a [u8], compiled: &'a Compiled) -> (&'a [u8], Option<&'a [u8]>) {
    match &compiled.catalog_name {
        Some(name) => (name.as_bytes(), None),
        None => (id, compiled.declared_name.as_ref().map(String::as_bytes).filter(|it| *it != id)),
    }
}

fn all_names<'a>(id: &'a [u8], compiled: &'a Compiled) -> Vec<&'a [u8]> {
    let (first, second) = names(id, compiled);
    [first].into_iter().chain(second).collect()
}

impl SourceFile<'_> {
    /// The objects of the file that a pointer of this account names.
    fn objects_of(&self, pointer: &Pointer) -> Result<Option<Objects>> {
        let Some((site, account)) = &self.owner.finder.account else { return Ok(None) };
        let name = FileName { dictionary: true, section: None, ..FileName::parse(&pointer.file) };
        Ok(site.open_file(account, &name)?.map(|it| Objects::new(site, &name.file, it)))
    }

    fn is_target(&self, pointer: &Pointer, id: &[u8]) -> Result<bool> {
        let is_same = |other: Objects| other.dictionary().is_same(self.objects.dictionary());
        Ok(pointer.id == id
            && (pointer.file == self.name || self.objects_of(pointer)?.is_some_and(is_same)))
    }

    fn md(&self) -> File {
        self.owner.account.md()
    }

    fn decatalog(&self, name: &[u8], id: &[u8]) -> Result<()> {
        if let Some(pointer) = self.md().read(name, Pointer::of_item)?.flatten()
            && self.is_target(&pointer, id)?
        {
            self.md().delete(name)?;
        }
        Ok(())
    }

    /// Makes `name` lead to the program `id`, or else says what has that name. A PROC may lead to it.
    fn enter(&self, name: &[u8], id: &[u8]) -> Result<Option<String>> {
        match self.md().get(name)?.map(|item| Pointer::of_item(&item).ok_or(item)) {
            Some(Err(item)) if is_proc_for(&item, id) => return Ok(None),
            Some(Err(item)) => return Ok(Some(format!("{} of that name", kind_of(&item)))),
            Some(Ok(pointer)) if self.is_target(&pointer, id)? => return Ok(None),
            Some(Ok(pointer)) => {
                let other = self.objects_of(&pointer)?.map(|it| it.get(&pointer.id)).transpose()?;
                let gives_way = |other: &Object| {
                    other.is_from_build
                        && name == id
                        && names(&pointer.id, &other.compiled).1 == Some(name)
                };
                if other.flatten().is_some_and(|other| !gives_way(&other)) {
                    let (file, id) = (shown(&pointer.file), shown(&pointer.id));
                    return Ok(Some(format!("that name for the program {file} {id}")));
                }
            }
            None => {}
        }
        self.md().write(name, &Pointer { file: self.name.clone(), id: id.to_vec() }.item())?;
        Ok(None)
    }
}

/// Whether `item` is a PROC that names `id` in a command or a link, as one that runs the program does.
fn is_proc_for(item: &[u8], id: &[u8]) -> bool {
    let names_it = |line: &[u8]| line.split(|byte| b" ()[]<".contains(byte)).any(|word| word == id);
    let is_text = |line: &[u8]| matches!(line, [b'C' | b'O' | b'X', ..]);
    item.starts_with(b"PQ")
        && item.split(|&byte| byte == ATTRIBUTE_MARK).any(|line| !is_text(line) && names_it(line))
}

fn kind_of(item: &[u8]) -> &'static str {
    match attribute(item, 1) {
        [b'P', b'Q', ..] => "a PROC",
        [b'P', ..] => "a verb",
        [b'D' | b'Q', ..] => "a file",
        _ => "another item",
    }
}

/// Removes what a build once made of items that are gone, or are among `others`, which are no programs.
/// Code that was cataloged in some other way is kept, since its object may hold the only source there is.
pub fn retire(
    file: &SourceFile,
    listed: &HashSet<&[u8]>,
    others: &HashSet<&[u8]>,
    built: &mut Built,
) -> Result<()> {
    // Hosts that share a site in PostgreSQL each have their own directories, which may lag.
    let is_shared =
        file.owner.finder.account.as_ref().is_some_and(|(site, _)| site.is_in_postgres());
    let may_lag = is_shared && file.sections.iter().any(|it| it.file.directory().is_some());
    let mut kept = Vec::new();
    for id in file.objects.ids()? {
        let is_gone = !listed.contains(&*id) && !file.has_source(&id);
        if !is_gone && !others.contains(&*id) {
            continue;
        }
        let Some(object) = file.objects.get(&id)? else { continue };
        if object.is_from_build && !(is_gone && may_lag) {
            for name in all_names(&id, &object.compiled) {
                file.decatalog(name, &id)?;
            }
            file.objects.remove(&id)?;
            let why =
                if is_gone { "its source is gone" } else { "it is no longer a program to build" };
            built.say("note", format!("decataloged {}: {why}", file.title(&id)));
        } else if is_gone {
            kept.push(id);
        }
    }
    if let [first, others @ ..] = &kept[..] {
        let mut message = format!("{} has no source, and keeps its code", file.title(first));
        if !others.is_empty() {
            message += &format!(", like {} of that file", counted(others.len(), "other program"));
        }
        built.say("warning", message + "; DECATALOG removes such code");
    }
    Ok(())
}

/// Catalogs each program that has compiled, and drops the names that it no longer has.
pub fn catalog(programs: &[Finished], built: &mut Built) -> Result<()> {
    let compiled =
        || programs.iter().filter_map(|it| Some((it.item, it.compiled.as_ref()?, &it.earlier)));
    for (item, now, earlier) in compiled() {
        let kept = all_names(&item.id, now);
        let before = earlier.iter().flat_map(|earlier| all_names(&item.id, earlier));
        for name in before.filter(|name| !kept.contains(name)) {
            item.file.decatalog(name, &item.id)?;
        }
    }
    for (item, now, _) in compiled() {
        let (name, title) = (names(&item.id, now).0, item.title());
        match item.file.enter(name, &item.id) {
            Ok(None) => {}
            Ok(Some(holder)) => {
                let name = shown(name);
                built.say(
                    "warning",
                    format!("{title} is compiled but not cataloged as {name}: the MD has {holder}"),
                );
            }
            Err(error) => built.say("error", format!("cannot catalog {title}: {error:#}")),
        }
    }
    for (item, now, _) in compiled() {
        if let Some(name) = names(&item.id, now).1
            && item.file.md().get(name)?.is_none()
        {
            item.file.enter(name, &item.id)?;
        }
    }
    Ok(())
}
