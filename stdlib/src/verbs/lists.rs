//! The verbs that form, save and fetch select lists (SMA:401 4.14).
//!
//! A saved list is an ordinary item, with one entry an attribute.

use sma_runtime::dynarray::{ATTRIBUTE_MARK, SUBVALUE_MARK, VALUE_MARK};
use sma_runtime::machine::Machine;
use sma_runtime::session::{SelectList, Session};
use sma_runtime::site::FileName;

use super::{Group, copy};
use crate::editor;
use crate::listing::attributes;
use crate::messages::{self, Message};
use crate::tcl::{Class, Failure, ItemList, Outcome, Sentence, Verb, open_file};

const POINTER_FILE: &[u8] = b"POINTER-FILE";

/// The bytes of data in a frame, the unit in which SAVE-LIST reports a list's size.
const FRAME_SIZE: usize = 500;

pub(super) const GROUP: Group = Group {
    title: "Lists",
    verbs: &[
        Verb {
            names: &["FORM-LIST", "QSELECT"],
            class: Class::Items,
            usage: "file items {(n}",
            about: "Makes a list of every attribute, value and subvalue of the items.",
            options: &[("n", "takes only attribute n")],
            run: form,
        },
        Verb {
            names: &["SAVE-LIST"],
            class: Class::Plain,
            usage: "{file} name",
            about: "Saves the active list, in POINTER-FILE unless a file is named.",
            options: &[],
            run: save,
        },
        Verb {
            names: &["GET-LIST"],
            class: Class::Plain,
            usage: "{file} name",
            about: "Makes a saved list active.",
            options: &[],
            run: get,
        },
        Verb {
            names: &["DELETE-LIST"],
            class: Class::Plain,
            usage: "{file} name",
            about: "Deletes a saved list.",
            options: &[],
            run: delete,
        },
        Verb {
            names: &["EDIT-LIST"],
            class: Class::Plain,
            usage: "{file} name",
            about: "Edits a saved list with ED.",
            options: &[],
            run: edit,
        },
        Verb {
            names: &["COPY-LIST"],
            class: Class::Plain,
            usage: "{file} name {(options}",
            about: "Copies a saved list, as COPY does.",
            options: copy::OPTIONS,
            run: copy_list,
        },
        Verb {
            names: &["CLEARSELECT", "CLEAR-SELECT"],
            class: Class::Plain,
            usage: "{number | ALL}",
            about: "Drops the active list, the one with that number, or all of them.",
            options: &[],
            run: clear,
        },
    ],
    messages: &[
        ("243", &["HLIST '", "A", "H' SAVED - ", "A", "H FRAMES USED."]),
        ("245", &["HLIST '", "A", "H' DELETED."]),
        ("LIST.NONE", &["E THERE IS NO LIST TO SAVE: THE COMMAND BEFORE MUST MAKE ONE"]),
        ("LIST.NUMBER", &["E LISTS ARE NUMBERED FROM 0 TO ", "A"]),
        ("LIST.NAME", &["E GIVE ONE LIST NAME, AFTER ITS FILE IF THAT IS NOT POINTER-FILE"]),
    ],
    md_items: Vec::new,
};

/// The verbs that may end with `TO n` or `FROM n`, to make or to use a numbered list.
const NUMBERED: [&str; 7] =
    ["SELECT", "SSELECT", "FORM-LIST", "GET-LIST", "SAVE-LIST", "LIST", "SORT"];

fn list_number(word: &[u8]) -> Option<usize> {
    let number = str::from_utf8(word).ok()?.parse().ok();
    number.filter(|&number| number <= SelectList::MAX_NUMBER)
}

/// Takes a last `keyword n` off a sentence, unless the MD gives the keyword a meaning of its own.
fn take_number(session: &mut Session, text: &mut &[u8], keyword: &str) -> Outcome<Option<usize>> {
    let mut words = text.trim_ascii_end().rsplitn(3, |&byte| byte == b' ');
    let (Some(number), Some(word), Some(rest)) = (words.next(), words.next(), words.next()) else {
        return Ok(None);
    };
    let number = list_number(number).filter(|_| word.eq_ignore_ascii_case(keyword.as_bytes()));
    if number.is_none() || session.account()?.md().get(keyword.as_bytes())?.is_some() {
        return Ok(None);
    }
    *text = rest;
    Ok(number)
}

/// Runs a verb, with the numbered lists that its sentence names.
pub(crate) fn run_with_lists(machine: &mut Machine, verb: &Verb, mut text: &[u8]) -> Outcome {
    let (mut to, session) = (None, &mut machine.session);
    if NUMBERED.contains(&verb.names[0]) {
        to = take_number(session, &mut text, "TO")?;
        if let Some(from @ 1..) = take_number(session, &mut text, "FROM")? {
            let list = session.take_numbered_list(from);
            if list.is_empty() {
                return Err(Message::new("401").into());
            }
            session.set_list(list);
        }
    }
    let outcome = (verb.run)(machine, &Sentence::parse(text)?);
    if let Some(to @ 1..) = to {
        crate::tcl::note_selected(&mut machine.session);
        let list = machine.session.take_numbered_list(0);
        machine.session.set_numbered_list(to, list);
    }
    outcome
}

fn clear(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let numbers = match &sentence.words[..] {
        [] => 0..=0,
        [word] if word.is("ALL") => 0..=SelectList::MAX_NUMBER,
        [word] if let Some(number) = list_number(&word.text) => number..=number,
        _ => {
            return Err(Message::new("LIST.NUMBER")
                .with(SelectList::MAX_NUMBER.to_string())
                .into());
        }
    };
    numbers.for_each(|number| drop(machine.session.take_numbered_list(number)));
    Ok(())
}

/// Reads `{{DICT} file} name`, as a list of that one item.
fn named_list(session: &mut Session, sentence: &Sentence) -> Outcome<ItemList> {
    let mut words = sentence.reader();
    let name = match words.rest {
        [] | [_] => FileName::parse(POINTER_FILE),
        _ => words.file_name()?,
    };
    let [list] = words.rest else { return Err(Message::new("LIST.NAME").into()) };
    Ok(ItemList { file: open_file(session, &name)?, name, ids: vec![list.text.clone()] })
}

fn activate(session: &mut Session, list: SelectList) -> Outcome {
    let message = match list.len() {
        0 => Message::new("401"),
        count => Message::new("404").with(count.to_string()),
    };
    session.set_list(list);
    Ok(messages::show(session, &message)?)
}

fn form(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let items = ItemList::of(session, sentence)?;
    let attribute = sentence.options.numbers().next();
    let mut list = SelectList::default();
    let outcome = items.for_each(session, |_, id| {
        let item = items.read(id)?;
        let data = match attribute {
            None => &item,
            Some(0) => {
                list.push_id(id);
                return Ok(());
            }
            Some(number) => attributes(&item).nth(number - 1).unwrap_or_default(),
        };
        if !data.is_empty() {
            let is_mark = |byte: &u8| matches!(*byte, ATTRIBUTE_MARK | VALUE_MARK | SUBVALUE_MARK);
            data.split(is_mark).for_each(|entry| list.push(entry));
        }
        Ok(())
    });
    match outcome {
        // As with SELECT, a missing item does not spoil the list of the others.
        Err(Failure::Reported) if !list.is_empty() => activate(session, list),
        outcome => outcome.and_then(|()| activate(session, list)),
    }
}

fn save(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let saved = named_list(session, sentence)?;
    let list = session.take_list().ok_or(Message::new("LIST.NONE"))?;
    let (file, name) = (&saved.file, &saved.ids[0]);
    copy::with_lock(session, file, name, |_| Ok(file.write(name, list.as_attributes())?))?;
    let frames = list.as_attributes().len() / FRAME_SIZE + 1;
    Ok(messages::show(session, &Message::new("243").with(name).with(frames.to_string()))?)
}

fn get(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let saved = named_list(&mut machine.session, sentence)?;
    activate(&mut machine.session, SelectList::from_attributes(&saved.read(&saved.ids[0])?))
}

fn delete(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let saved = named_list(&mut machine.session, sentence)?;
    let name = &saved.ids[0];
    copy::delete_item(&mut machine.session, &saved, name)?;
    Ok(messages::show(&mut machine.session, &Message::new("245").with(name))?)
}

fn edit(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let saved = named_list(&mut machine.session, sentence)?;
    editor::edit_items(&mut machine.session, &saved, &sentence.options)
}

fn copy_list(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let saved = named_list(&mut machine.session, sentence)?;
    copy::copy_items(&mut machine.session, saved, &sentence.options)
}
