//! The verbs that create, empty, delete, point at and list files (SMA:301 3.1 to 3.3).

use std::ffi::OsStr;
use std::ops::ControlFlow;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use sma_runtime::dynarray::ATTRIBUTE_MARK;
use sma_runtime::machine::Machine;
use sma_runtime::session::{DEFAULT_ACCOUNT, Session};
use sma_runtime::site::{Account, FileName, NewFile, Parts, Size, Sizes};
use sma_runtime::storage::File;

use super::Group;
use crate::messages::{self, Message};
use crate::tcl::{Class, Options, Outcome, Sentence, Verb, Word, Words, attributes, open_file};

pub(super) const GROUP: Group = Group {
    title: "Files",
    verbs: &[
        Verb {
            names: &["CREATE-FILE", "CREATE.FILE"],
            class: Class::Plain,
            usage: "{DICT|DATA} file{,section} {size {size}} {DIRECTORY path} {(options}",
            about: "Creates a dictionary and a data section, or one of them. A size is modulo{,separation}; \
                    it is only recorded, since files grow as needed. DIRECTORY keeps the data as text \
                    files in a directory of the site.",
            options: &[
                ("C", "makes DC items"),
                ("X", "makes DX items: a save leaves the file out"),
                ("Y", "makes DY items: a save leaves its items out"),
                ("D", "keeps the data in a directory named after the file"),
            ],
            run: create,
        },
        Verb {
            names: &["DELETE-FILE", "DELETE.FILE"],
            class: Class::Plain,
            usage: "{DICT|DATA} file{,section}",
            about: "Deletes a whole file, one data section, or a dictionary with no data section. The \
                    text files of a directory file stay where they are.",
            options: &[],
            run: delete,
        },
        Verb {
            names: &["CLEAR-FILE", "CLEAR.FILE"],
            class: Class::Plain,
            usage: "{DICT|DATA} file{,section}",
            about: "Deletes every item of one section. A dictionary keeps its D and Q items.",
            options: &[],
            run: clear,
        },
        Verb {
            names: &["SET-FILE", "SET.FILE"],
            class: Class::Plain,
            usage: "account file {name}",
            about: "Writes a Q item for a file of any account into the MD, as QFILE unless named.",
            options: &[],
            run: set_file,
        },
        Verb {
            names: &["LISTFILES", "LIST-FILES", "LISTF"],
            class: Class::Plain,
            usage: "{(P}",
            about: "Lists the files of the account, their data sections, and its file synonyms.",
            options: &[("P", "sends the list to the printer")],
            run: list,
        },
    ],
    messages: &[
        ("414", &["E THIS FILE COMMAND CANNOT TAKE '", "A", "H'"]),
        (
            "417",
            &[
                "E FILE '",
                "A",
                "H' CREATED; BASE = ",
                "A",
                "H, MODULO = ",
                "A",
                "H, SEPAR = ",
                "A",
                "H.",
            ],
        ),
        ("DIRECTORY.KEPT", &["HTHE DIRECTORY ", "A", "H IS NOT EMPTY, SO IT STAYS."]),
        ("CLEAR.MASTER", &["E ", "A", "H CANNOT BE CLEARED"]),
        ("SET.FILE", &["H'", "A", "H' UPDATED."]),
    ],
    md_items: Vec::new,
};

/// Old systems put the words in parentheses, as in `CREATE-FILE (ORDERS 1,1 3,1)`.
fn unwrapped(sentence: &Sentence) -> Outcome<Sentence> {
    if !sentence.words.is_empty() {
        return Ok(sentence.clone());
    }
    let mut text = sentence.options.text.clone();
    if let Some(close) = text.iter_mut().find(|byte| **byte == b')') {
        *close = b' ';
    }
    Sentence::of_words(&text)
}

/// Takes `{DICT|DATA} file{,section}`.
fn sections(words: &mut Words) -> Outcome<(FileName, Parts)> {
    let parts = match words.rest.first() {
        Some(word) if word.is("DICT") => Parts::Dictionary,
        Some(word) if word.is("DATA") && words.rest.len() > 1 => Parts::Data,
        _ => Parts::Both,
    };
    Ok((words.file_name()?, parts))
}

/// A word that is not understood may have been meant to narrow what is destroyed.
fn refuse_more(words: &Words) -> Outcome {
    words.rest.first().map_or(Ok(()), |word| Err(Message::new("414").with(&word.text).into()))
}

fn create(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let account = session.account()?;
    let new = new_file(&unwrapped(sentence)?, &account)?;
    for section in session.site()?.create_file(&account, &new)? {
        let numbers = [section.base.into(), section.size.modulo, section.size.separation];
        let message = Message::new("417").with(section.name);
        messages::show(session, &numbers.iter().map(u64::to_string).fold(message, Message::with))?;
    }
    Ok(())
}

fn new_file(sentence: &Sentence, account: &Account) -> Outcome<NewFile> {
    let mut words = sentence.reader();
    let is_dir = matches!(words.rest, [first, name] if first.is("DIR") && parse_size(name).is_none() && !name.is("DIRECTORY"))
        && words.take_keyword("DIR");
    let (name, parts) = sections(&mut words)?;
    let has_directory_type =
        parts != Parts::Dictionary && words.rest.last().is_some_and(is_directory_type);
    let sizes = Sizes {
        dictionary: if parts == Parts::Data { Size::default() } else { take_size(&mut words) },
        data: if parts == Parts::Dictionary { Size::default() } else { take_size(&mut words) },
    };
    let has_keyword = words.take_keyword("DIRECTORY");
    let path = if has_keyword { words.next().map(|word| path_of(&word.text)) } else { None };
    // Every keyed file grows as needed.
    _ = words.take_keyword("DYNAMIC") || words.take_keyword("TYPE=UD");
    let directory = (has_keyword || is_dir || has_directory_type || sentence.options.has(b'D'))
        .then(|| path.unwrap_or_else(|| default_directory(account, &name)));
    refuse_more(&words)?;
    Ok(NewFile { name, parts, kind: kind(&sentence.options)?, sizes, directory })
}

fn take_size(words: &mut Words) -> Size {
    let size = words.rest.first().and_then(parse_size);
    size.inspect(|_| _ = words.next()).unwrap_or_default()
}

fn parse_size(word: &Word) -> Option<Size> {
    let text = str::from_utf8(&word.text).ok()?;
    let positive = |digits: &str| digits.parse().ok().filter(|&number| number > 0);
    match text.split(',').map(positive).collect::<Option<Vec<_>>>()?[..] {
        [modulo] => Some(Size { modulo, separation: 1 }),
        [modulo, separation] | [modulo, separation, _] => Some(Size { modulo, separation }),
        _ => None,
    }
}

/// UniVerse ends a size with a type, of which 1 and 19 are directories. jBASE says `TYPE=UD`.
fn is_directory_type(word: &Word) -> bool {
    let kind = word.text.split(|&byte| byte == b',').nth(2);
    word.is("TYPE=UD") || matches!(kind, Some(b"1" | b"19"))
}

fn kind(options: &Options) -> Outcome<Vec<u8>> {
    if options.has(b'X') && options.has(b'Y') {
        return Err(Message::new("414").with(&options.text).into());
    }
    Ok([b'D']
        .into_iter()
        .chain(b"CXY".iter().copied().filter(|&letter| options.has(letter)))
        .collect())
}

fn path_of(text: &[u8]) -> PathBuf {
    OsStr::from_bytes(text).into()
}

/// Other accounts have a directory each, so that every account can have a BP.
fn default_directory(account: &Account, name: &FileName) -> PathBuf {
    let parts: Vec<&[u8]> =
        [&name.file].into_iter().chain(&name.section).map(Vec::as_slice).collect();
    let own = path_of(&parts.join(&b','));
    if account.name() == DEFAULT_ACCOUNT { own } else { path_of(account.name()).join(own) }
}

/// The one file that the sentence names.
fn target(sentence: &Sentence) -> Outcome<(FileName, Parts)> {
    let sentence = unwrapped(sentence)?;
    let mut words = sentence.reader();
    let target = sections(&mut words)?;
    refuse_more(&words).map(|()| target)
}

fn delete(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let ((name, parts), account) = (target(sentence)?, session.account()?);
    let kept = session.site()?.delete_file(&account, &name, parts)?;
    mention_kept(session, &kept)
}

/// Says which directories outlast the directory files that they held.
pub(super) fn mention_kept(session: &mut Session, directories: &[PathBuf]) -> Outcome {
    for directory in directories {
        let path = within_site(session, directory)?;
        messages::show(session, &Message::new("DIRECTORY.KEPT").with(path))?;
    }
    Ok(())
}

fn within_site(session: &mut Session, path: &Path) -> Outcome<Vec<u8>> {
    Ok(path
        .strip_prefix(session.site()?.directory())
        .unwrap_or(path)
        .as_os_str()
        .as_bytes()
        .to_vec())
}

fn clear(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let file = open_file(&mut machine.session, &target(sentence)?.0)?;
    if file.is_dictionary() && matches!(file.name(), b"MD" | b"SYSTEM") {
        return Err(Message::new("CLEAR.MASTER").with(file.name()).into());
    }
    Ok(file.clear()?)
}

fn set_file(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    let mut words = sentence.reader();
    let mut word_or_reply = |prompt: &[u8]| match words.next() {
        Some(word) => Ok(word.text.clone()),
        None => session.terminal.ask(prompt).map(|reply| reply.trim_ascii().to_vec()),
    };
    let (account, file) = (word_or_reply(b"ACCOUNT NAME?")?, word_or_reply(b"FILE NAME?")?);
    let id =
        words.next().map(|word| &word.text[..]).filter(|id| !id.is_empty()).unwrap_or(b"QFILE");
    refuse_more(&words)?;
    session.account()?.md().write(id, &[b"Q", &account[..], &file].join(&ATTRIBUTE_MARK))?;
    Ok(messages::show(session, &Message::new("SET.FILE").with(id))?)
}

/// The ids and items of a dictionary that are D or Q items.
fn pointers(dictionary: &File) -> Outcome<Vec<(Vec<u8>, Vec<u8>)>> {
    let mut found = Vec::new();
    dictionary.scan(|id, item| {
        if attributes(item)[0] == b"Q" || dictionary.defines_file(id).unwrap_or(false) {
            found.push((id.to_vec(), item.to_vec()));
        }
        ControlFlow::Continue(())
    })?;
    Ok(found)
}

fn list(machine: &mut Machine, sentence: &Sentence) -> Outcome {
    let session = &mut machine.session;
    if sentence.options.has(b'P') {
        session.printer_on()?;
    }
    let mut rows = vec![["FILE", "TYPE", "DATA"].map(Vec::from)];
    for (id, item) in pointers(&session.account()?.md())? {
        let data = match attributes(&item)[..] {
            [b"Q", ref target @ ..] => describe_synonym(target),
            _ => describe_sections(session, &id)?,
        };
        rows.push([id, attributes(&item)[0].to_vec(), data]);
    }
    super::print_table(session, &rows)
}

fn describe_synonym(target: &[&[u8]]) -> Vec<u8> {
    let part = |at: usize| target.get(at).copied().filter(|part| !part.is_empty());
    let file = part(1).unwrap_or(b"MD");
    match part(0) {
        Some(b"SYSTEM") if part(1).is_none() => b"= SYSTEM".to_vec(),
        Some(account) => [b"= ", file, b" OF ", account].concat(),
        None => [b"= ", file].concat(),
    }
}

/// A dictionary that the account has no key for shows no sections.
fn describe_sections(session: &mut Session, file: &[u8]) -> Outcome<Vec<u8>> {
    let name = |dictionary, section| FileName { dictionary, file: file.to_vec(), section };
    let Ok(Some(dictionary)) = session.open(&name(true, None)) else { return Ok(Vec::new()) };
    let mut sections = Vec::new();
    for (id, _) in pointers(&dictionary)?.into_iter().filter(|(_, item)| item.starts_with(b"D")) {
        let data = session.open(&name(false, Some(id.clone()))).ok().flatten();
        sections.push(match data.as_ref().and_then(File::directory) {
            Some(path) => [&id[..], b" (DIRECTORY ", &within_site(session, path)?, b")"].concat(),
            None => id,
        });
    }
    Ok(sections.join(&b", "[..]))
}
