//! Compiled programs in a site: the verbs that make, catalog and run them.
//!
//! A program's *object* is an item of its file's dictionary, and cataloging adds an MD item that
//! points at it, so recompiling needs no new CATALOG.

mod compile;
mod compiler;
mod includes;
mod object;
mod search;

pub use compiler::{Compiled, Compiler, Include, Installed, Job, Reply, Request, Source, serve};
pub use includes::{Finder, Home, Trail, lines_of};
pub use object::{Object, Objects};
pub use search::{MOST_BYTES_READ, Search, read_source, relative, resolve};
use sma_runtime::dynarray::ATTRIBUTE_MARK;
use sma_runtime::machine::{Ending, Machine, Program};
use sma_runtime::session::Session;
use sma_runtime::site::FileName;

use crate::messages::{self, Message};
use crate::tcl::{Class, Failure, ItemList, Options, Outcome, Sentence, Verb};
use crate::verbs::Group;

/// Attribute 1 of the MD item for a cataloged program.
const POINTER_TYPE: &[u8] = b"PC";

pub(crate) const GROUP: Group = Group {
    title: "Programs",
    verbs: &[
        Verb {
            names: &["BASIC", "COMPILE"],
            class: Class::Items,
            usage: "file items {(options}",
            about: "Compiles programs to native code. One with errors keeps the code that it had.",
            options: &[("L", "lists the source"), ("P", "sends the listing to the printer")],
            run: compile::basic,
        },
        Verb {
            names: &["RUN"],
            class: Class::Items,
            usage: "file item {(options}",
            about: "Runs a compiled program. A cataloged program takes the same options, but for D.",
            options: &[
                ("D", "starts in the debugger"),
                ("N", "does not pause between pages"),
                ("P", "starts with the printer on"),
                ("S", "hides warnings"),
            ],
            run: run_verb,
        },
        Verb {
            names: &["CATALOG"],
            class: Class::Items,
            usage: "file items {(O}",
            about: "Makes compiled programs verbs of the MD, which CALL and ENTER can also find.",
            options: &[("O", "replaces another kind of MD item with the same id")],
            run: catalog,
        },
        Verb {
            names: &["DECATALOG", "DELETE-CATALOG"],
            class: Class::Items,
            usage: "file items",
            about: "Removes programs' MD items and their compiled code. The source stays.",
            options: &[],
            run: decatalog,
        },
    ],
    messages: &[
        ("241", &["E '", "A", "H' SUCCESSFUL COMPILE! ", "A", "H FRAMES USED."]),
        ("242", &["E '", "A", "H' DECATALOGED!"]),
        ("244", &["E '", "A", "H' CATALOGED!"]),
        ("B100", &["E '", "A", "H' HAS ERRORS, AND WAS NOT COMPILED"]),
        ("NOT.COMPILED", &["E '", "A", "H' HAS NOT BEEN COMPILED IN ", "A"]),
        ("NOT.MAIN", &["E '", "A", "H' IS A SUBROUTINE, SO IT CAN ONLY BE CALLED"]),
        (
            "NOT.OBJECT",
            &["E '", "A", "H' CANNOT BE COMPILED: ", "A", "H HAS ANOTHER ITEM WITH THAT ID"],
        ),
        ("MD.TAKEN", &["E '", "A", "H' IS ALREADY IN THE MD; OPTION (O REPLACES IT"]),
    ],
    md_items: Vec::new,
};

/// The MD item of a cataloged program.
#[derive(Debug, PartialEq, Eq)]
pub struct Pointer {
    /// The file that holds its source.
    pub file: Vec<u8>,
    /// Its id there.
    pub id: Vec<u8>,
}

impl Pointer {
    /// Reads an MD item, if it is a pointer.
    pub fn parse(attributes: &[&[u8]]) -> Option<Pointer> {
        let [POINTER_TYPE, file, id, ..] = attributes else { return None };
        Some(Pointer { file: file.to_vec(), id: id.to_vec() })
    }

    /// Reads a whole MD item, if it is a pointer.
    pub fn of_item(item: &[u8]) -> Option<Pointer> {
        Pointer::parse(&item.split(|&byte| byte == ATTRIBUTE_MARK).collect::<Vec<_>>())
    }

    /// The MD item.
    pub fn item(&self) -> Vec<u8> {
        [POINTER_TYPE, &self.file, &self.id].join(&ATTRIBUTE_MARK)
    }

    /// Writes it in the MD as `name`. Only with `replaces` does another kind of item give way.
    fn enter(&self, session: &mut Session, name: &[u8], replaces: bool) -> Outcome {
        let md = session.account()?.md();
        if md.read(name, Pointer::of_item)? == Some(None) && !replaces {
            return Err(Message::new("MD.TAKEN").with(name).into());
        }
        md.write(name, &self.item())?;
        Ok(messages::show(session, &Message::new("244").with(name))?)
    }

    fn load(&self, machine: &mut Machine, is_for_debugger: bool) -> Outcome<Program> {
        let objects = Objects::of(&mut machine.session, &FileName::parse(&self.file))?;
        objects.load(machine, &self.id, is_for_debugger)
    }
}

/// The cataloged program `name`, for CALL and ENTER.
pub(crate) fn find(machine: &mut Machine, name: &[u8]) -> Result<Program, String> {
    if let Err(cause) = machine.session.site() {
        return Err(format!("name its source after the main program's, or catalog it; {cause}"));
    }
    let look_up = |machine: &mut Machine| -> Outcome<Option<Program>> {
        let pointer = machine.session.account()?.md().read(name, Pointer::of_item)?.flatten();
        pointer.map(|pointer| pointer.load(machine, machine.is_debugging())).transpose()
    };
    match look_up(machine) {
        Ok(found) => found.ok_or_else(|| "it is not cataloged".to_owned()),
        Err(Failure::Message(message)) => Err(String::from_utf8_lossy(
            &messages::lines(&mut machine.session, &message).join(&b' '),
        )
        .into_owned()),
        Err(Failure::Ended(ended)) => Err(ended.to_string()),
        Err(_) => Err("its code could not be rebuilt".to_owned()),
    }
}

/// Runs a cataloged program as a verb. Its sentence is its own, and need not even parse.
pub fn run(machine: &mut Machine, pointer: &Pointer) -> Outcome {
    let options = Sentence::parse(&machine.session.sentence).map(|sentence| sentence.options);
    run_with(machine, pointer, &options.unwrap_or_default(), false)
}

fn run_verb(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let mut words = sentence.reader();
    let file = words.file_name()?.file;
    let id = words.next().ok_or(Message::new("203"))?.text.clone();
    run_with(machine, &Pointer { file, id }, &sentence.options, sentence.options.has(b'D'))
}

fn run_with(machine: &mut Machine, pointer: &Pointer, options: &Options, debugs: bool) -> Outcome {
    let program = pointer.load(machine, debugs)?;
    if program.is_subroutine() {
        return Err(Message::new("NOT.MAIN").with(&pointer.id).into());
    }
    if options.has(b'N') {
        machine.session.terminal.pager().stop_pausing();
    }
    if options.has(b'P') {
        machine.session.printer_on()?;
    }
    outcome_of(machine.run(&program, options.has(b'S')))
}

/// What the end of a program means for its command.
pub(crate) fn outcome_of(ending: Ending) -> Outcome {
    match ending {
        Ending::Finished => Ok(()),
        Ending::Aborted => Err(Failure::Aborted),
        Ending::Chain(sentence) => Err(Failure::Chain(sentence)),
        Ending::Ended(ended) => Err(ended.into()),
    }
}

fn catalog(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let items = ItemList::of(session, sentence)?;
    let objects = Objects::of(session, &items.name)?;
    items.for_each(session, |session, id| {
        objects.require(id)?;
        let pointer = Pointer { file: items.name.file.clone(), id: id.to_vec() };
        pointer.enter(session, id, sentence.options.has(b'O'))
    })
}

fn decatalog(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let items = ItemList::of(session, sentence)?;
    let (objects, md) = (Objects::of(session, &items.name)?, session.account()?.md());
    items.for_each(session, |session, id| {
        let compiled = objects.get(id)?.map(|object| object.compiled);
        let others = compiled.into_iter().flat_map(|it| [it.catalog_name, it.declared_name]);
        let mut is_cataloged = false;
        for name in others.flatten().map(String::into_bytes).chain([id.to_vec()]) {
            let pointer = md.read(&name, Pointer::of_item)?.flatten();
            if pointer.is_some_and(|pointer| pointer.id == id && objects.hold(session, &pointer)) {
                md.delete(&name)?;
                is_cataloged = true;
            }
        }
        if !is_cataloged {
            objects.require(id)?;
        }
        objects.remove(id)?;
        Ok(messages::show(session, &Message::new("242").with(id))?)
    })
}

impl Objects {
    /// Whether `pointer` leads to this file, by whatever name.
    fn hold(&self, session: &mut Session, pointer: &Pointer) -> bool {
        Objects::of(session, &FileName::parse(&pointer.file))
            .is_ok_and(|other| other.dictionary().is_same(self.dictionary()))
    }
}
