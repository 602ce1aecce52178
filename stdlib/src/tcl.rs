//! TCL: finds what a sentence's first word means in the MD, and runs it.

mod failure;
mod items;
mod sentence;
mod shell;
mod typing;
mod verb;

pub use failure::{Failure, Outcome};
pub use items::{ItemList, open_file};
pub use sentence::{Options, Sentence, Word, Words};
pub(crate) use shell::welcome;
pub use shell::{converse, run_script, run_sentences};
use sma_runtime::dynarray::ATTRIBUTE_MARK;
use sma_runtime::machine::Machine;
use sma_runtime::session::Session;
use sma_runtime::storage::{File, StorageError};
use sma_runtime::terminal::Ended;
pub use typing::Vocabulary;
pub use verb::{Class, Verb};

use crate::messages::{self, Message};
use crate::verbs::host;
use crate::{catalog, proc, stock, verbs};

/// How many commands may run one within another, through EXECUTE and PROCs.
pub const MAX_LEVELS: usize = 100;

/// The @-variable that holds the result of the latest command.
pub(crate) const RETURN_CODE: &[u8] = b"SYSTEM.RETURN.CODE";
/// The one that holds the length of the latest list made.
const SELECTED: &[u8] = b"SELECTED";

/// How a command ended, when the one that started it can carry on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It did what was asked.
    Succeeded,
    /// It did not, and has said why.
    Failed,
    /// A program ended with ABORT or a fatal error, which also ends a PROC that ran it.
    Aborted,
}

/// Runs a sentence with the queued DATA as its replies, and then empties the queue. While a command
/// leaves both a list and some DATA, the next reply runs as a command with that list.
pub fn execute(machine: &mut Machine, sentence: &[u8]) -> Result<Status, Ended> {
    execute_as(machine, sentence, |machine| dispatch(machine, sentence))
}

/// As [`execute`], with `body` in place of what the MD says.
pub(crate) fn execute_as(
    machine: &mut Machine,
    sentence: &[u8],
    body: impl FnOnce(&mut Machine) -> Outcome,
) -> Result<Status, Ended> {
    let mut status = command(machine, sentence, body);
    while matches!(status, Ok(Status::Succeeded))
        && machine.session.list().is_some()
        && let Some(next) = machine.session.terminal.take_data()
    {
        status = command(machine, &next, |machine| dispatch(machine, &next));
    }
    machine.session.terminal.clear_data();
    status
}

/// Runs `body` as the command `sentence`, and then whatever it chains to.
pub fn command(
    machine: &mut Machine,
    sentence: &[u8],
    body: impl FnOnce(&mut Machine) -> Outcome,
) -> Result<Status, Ended> {
    machine.session.set_variable(RETURN_CODE, 0.into());
    let earlier_messages = machine.session.message_ids.len();
    let mut outcome = scoped(machine, sentence, body);
    while let Err(Failure::Chain(next)) = outcome {
        outcome = scoped(machine, &next, |machine| dispatch(machine, &next));
    }
    note_result(&mut machine.session, &outcome, earlier_messages);
    match outcome {
        Ok(()) | Err(Failure::Ended(Ended::QuitAtPause)) => Ok(Status::Succeeded),
        Err(Failure::Message(message)) => {
            messages::show(&mut machine.session, &message).map(|()| Status::Failed)
        }
        Err(Failure::Reported | Failure::Chain(_)) => Ok(Status::Failed),
        Err(Failure::Aborted) => Ok(Status::Aborted),
        Err(Failure::Ended(ended)) => Err(ended),
    }
}

/// Sets @SYSTEM.RETURN.CODE and @SELECTED. A code that the command itself set stays.
fn note_result(session: &mut Session, outcome: &Outcome, earlier_messages: usize) {
    let found_nothing = session.message_ids.iter().skip(earlier_messages).any(|id| id == b"401");
    if found_nothing || session.list().is_some() {
        note_selected(session);
    } else if outcome.is_err()
        && session.variable(RETURN_CODE).is_some_and(|it| *it.text() == *b"0")
    {
        session.set_variable(RETURN_CODE, (-1).into());
    }
}

/// Records the length of the list that has just been made.
pub(crate) fn note_selected(session: &mut Session) {
    let count = session.list().map_or(0, |list| list.len() as i64);
    [SELECTED, RETURN_CODE].iter().for_each(|name| session.set_variable(name, count.into()));
}

fn scoped(
    machine: &mut Machine,
    sentence: &[u8],
    body: impl FnOnce(&mut Machine) -> Outcome,
) -> Outcome {
    if machine.session.level() >= MAX_LEVELS {
        return Err(Message::new("TOO.DEEP").with(MAX_LEVELS.to_string()).into());
    }
    machine.session.terminal.check_break()?;
    // Jobs that the outer command has closed are its own to announce.
    let outer_jobs = std::mem::take(&mut machine.session.spooler.closed_jobs);
    let command = machine.session.begin_command(sentence);
    let outcome = body(machine);
    let ended = machine.session.end_command(command).map_err(Failure::from);
    let announced = verbs::spooler::announce_jobs(&mut machine.session);
    machine.session.spooler.closed_jobs = outer_jobs;
    match outcome {
        Err(Failure::Ended(_)) => outcome,
        _ => ended.and(announced).and(outcome),
    }
}

/// Runs what the first word of a sentence means.
pub(crate) fn dispatch(machine: &mut Machine, sentence: &[u8]) -> Outcome {
    let Some(word) = sentence::first_word(sentence) else { return Ok(()) };
    let account = machine.session.account()?;
    stock::keep_current(&mut machine.session, &account);
    let item = definition(&account.md(), word)?;
    if proc::is_proc(&item) {
        return proc::run(machine, word, &item, sentence);
    }
    let attributes = attributes(&item);
    if let Some(pointer) = catalog::Pointer::parse(&attributes) {
        return catalog::run(machine, &pointer);
    }
    match Verb::defined_by(&attributes) {
        Some(verb) if verb.names[0] == host::VERB => host::run_verb(machine, sentence),
        Some(verb) => verbs::lists::run_with_lists(machine, verb, sentence),
        None if let [b'!', command @ ..] = sentence.trim_ascii_start() => {
            host::run(machine, command)
        }
        None => Err(Message::new("3").with(word).into()),
    }
}

/// The MD item for a word as typed, or else in upper case, or else with hyphens for its dots if
/// that makes it a built-in verb. Null if there is none.
pub fn definition(md: &File, word: &[u8]) -> Result<Vec<u8>, StorageError> {
    if let Some(item) = md.get(word)? {
        return Ok(item);
    }
    let mut word = word.to_ascii_uppercase();
    if let Some(item) = md.get(&word)? {
        return Ok(item);
    }
    word.iter_mut().filter(|byte| **byte == b'.').for_each(|byte| *byte = b'-');
    let is_verb = |item: &Vec<u8>| Verb::defined_by(&attributes(item)).is_some();
    Ok(md.get(&word)?.filter(is_verb).unwrap_or_default())
}

/// The attributes of an item. There is at least one.
pub fn attributes(item: &[u8]) -> Vec<&[u8]> {
    item.split(|&byte| byte == ATTRIBUTE_MARK).collect()
}
