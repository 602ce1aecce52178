//! CREATE-VIEW and DELETE-VIEW: a file as SQL sees it, according to its dictionary.

use std::collections::BTreeSet;

use sma_runtime::dynarray::{ATTRIBUTE_MARK, SUBVALUE_MARK, VALUE_MARK};
use sma_runtime::machine::Machine;
use sma_runtime::session::Session;
use sma_runtime::storage::{File, SqlColumn, SqlType};

use super::Group;
use crate::dictionary::{Dictionary, Kind, Outline, attribute};
use crate::exchange::Form;
use crate::messages::{self, Message};
use crate::retrieval::in_either_case;
use crate::tcl::{Class, Failure, Outcome, Sentence, Verb, Word, open_file};

/// Where a definition says that its values go with those of other attributes.
const ASSOCIATION: usize = 4;

/// An item cannot have more attributes than bytes.
const HIGHEST_ATTRIBUTE: usize = sma_runtime::storage::MAX_ITEM_LENGTH;

pub(super) const GROUP: Group = Group {
    title: "Views",
    verbs: &[
        Verb {
            names: &["CREATE-VIEW"],
            class: Class::Retrieval,
            usage: "file {attribute...}",
            about: "On a site in PostgreSQL, makes two read-only SQL views of a file from its \
                    dictionary: one with a row for each item, and one with a row for each value.",
            options: &[],
            run: create,
        },
        Verb {
            names: &["DELETE-VIEW"],
            class: Class::Items,
            usage: "file",
            about: "Removes the SQL views of a file.",
            options: &[],
            run: delete,
        },
    ],
    messages: &[
        ("VIEW.CREATED", &["HVIEW ", "A", "H CREATED."]),
        ("VIEW.DELETED", &["HVIEW ", "A", "H DELETED."]),
        ("VIEW.NONE", &["E ", "A", "H HAS NO VIEWS"]),
        ("VIEW.COMPUTED", &["E '", "A", "H' CANNOT BE IN A VIEW: IT IS NOT A STORED ATTRIBUTE"]),
        ("VIEW.LEFT.OUT", &["H'", "A", "H' IS LEFT OUT: IT IS NOT A STORED ATTRIBUTE."]),
    ],
    md_items: Vec::new,
};

/// The column for a definition, unless it is computed or stands for the item-id.
fn column(name: &[u8], item: &[u8]) -> Option<SqlColumn> {
    let outline = Outline::of(item);
    let is_stored = |number: &usize| (1..=HIGHEST_ATTRIBUTE).contains(number);
    Some(SqlColumn {
        name: name.to_vec(),
        attribute: outline.attribute.filter(is_stored).filter(|_| !outline.is_computed)?,
        kind: match Form::of(outline.external_codes) {
            Form::Date => SqlType::Date,
            Form::Time => SqlType::Time,
            Form::Amount(places) => SqlType::Amount(places),
            Form::Text | Form::Masked(_) => SqlType::Text,
        },
        is_multivalued: matches!(attribute(item, ASSOCIATION), [b'C' | b'D', b';', ..]),
    })
}

fn is_definition(item: &[u8]) -> bool {
    Kind::of(item).is_some_and(|kind| kind != Kind::Placeholder)
}

/// A column for each stored attribute's definitions, in order of attribute. The default columns
/// 1, 2, 3 and so on count only for an attribute that has no other name.
fn all_columns(session: &mut Session, definitions: Option<&File>) -> Outcome<Vec<SqlColumn>> {
    let Some(definitions) = definitions else { return Ok(Vec::new()) };
    let mut columns = Vec::new();
    definitions.try_scan::<Failure>(|name, item| {
        match column(name, item) {
            _ if !is_definition(item) => {}
            Some(column) => columns.push(column),
            None => messages::show(session, &Message::new("VIEW.LEFT.OUT").with(name))?,
        }
        Ok(())
    })?;
    let has_name = |column: &SqlColumn| !column.name.iter().all(u8::is_ascii_digit);
    let named: BTreeSet<_> =
        columns.iter().filter(|it| has_name(it)).map(|it| it.attribute).collect();
    columns.retain(|column| has_name(column) || !named.contains(&column.attribute));
    columns.sort_by_key(|column| column.attribute);
    Ok(columns)
}

fn named_column(places: &[&File], file: &File, word: &Word) -> Outcome<SqlColumn> {
    let found = in_either_case(&word.text, |name| {
        for place in places {
            if let Some(item) = place.get(name)?.filter(|item| is_definition(item)) {
                return Ok(Some(column(name, &item)));
            }
        }
        Ok(None)
    })?;
    let undefined = || Message::new("INDEX.UNDEFINED").with(&word.text).with(file.name());
    Ok(found
        .ok_or_else(undefined)?
        .ok_or_else(|| Message::new("VIEW.COMPUTED").with(&word.text))?)
}

/// Most dictionaries do not say which attributes are multivalued, so the items must.
fn mark_multivalued(session: &mut Session, file: &File, columns: &mut [SqlColumn]) -> Outcome {
    let mut seen = BTreeSet::new();
    file.try_scan::<Failure>(|_, item| {
        let attributes = item.split(|&byte| byte == ATTRIBUTE_MARK).zip(1..);
        let has_marks = |data: &[u8]| memchr::memchr2(VALUE_MARK, SUBVALUE_MARK, data).is_some();
        seen.extend(attributes.filter(|(data, _)| has_marks(data)).map(|(_, number)| number));
        Ok(session.terminal.check_break()?)
    })?;
    columns.iter_mut().for_each(|it| it.is_multivalued |= seen.contains(&it.attribute));
    Ok(())
}

fn create(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let mut words = sentence.reader();
    let name = words.file_name()?;
    let (file, account) = (open_file(session, &name)?, session.account()?);
    session.site()?.check_viewable(&file)?;
    let (dictionary, md) = (Dictionary::of_file(session, &name)?, account.md());
    let places: Vec<&File> = dictionary.file().into_iter().chain([&md]).collect();
    let mut columns = match words.rest {
        [] => all_columns(session, dictionary.file())?,
        names => names.iter().map(|it| named_column(&places, &file, it)).collect::<Outcome<_>>()?,
    };
    mark_multivalued(session, &file, &mut columns)?;
    let name = name.to_string();
    let views = session.site()?.create_views(&account, (name.as_bytes(), &file), &columns)?;
    report(session, "VIEW.CREATED", &views)
}

fn delete(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let (name, account) = (sentence.reader().file_name()?.to_string(), session.account()?);
    let views = session.site()?.delete_views(&account, name.as_bytes())?;
    if views.is_empty() {
        return Err(Message::new("VIEW.NONE").with(name).into());
    }
    report(session, "VIEW.DELETED", &views)
}

fn report(session: &mut Session, message: &str, views: &[String]) -> Outcome {
    views
        .iter()
        .try_for_each(|view| Ok(messages::show(session, &Message::new(message).with(view))?))
}
