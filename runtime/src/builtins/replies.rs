//! The vendors' ways to read the terminal: single keys, INPUT with a time limit, and INPUT @.

use std::time::Duration;

use super::files::found;
use crate::fault::Warning;
use crate::format::Format;
use crate::machine::Machine;
use crate::number::Units;
use crate::terminal::{Ended, Reply, Terminal, cursor};
use crate::value::{Text, Value};

const CLEAR_TO_END_OF_LINE: i64 = -4;

/// The reply that empties the field of an INPUT @, until INPUTNULL names another.
const USUAL_NULL_REPLY: u8 = b'_';

/// What INPUTERR and INPUTNULL leave for the INPUT @ that follows.
pub(crate) struct Screen {
    null_reply: Option<u8>,
    shows_error: bool,
}

impl Default for Screen {
    fn default() -> Self {
        Screen { null_reply: Some(USUAL_NULL_REPLY), shows_error: false }
    }
}

/// A negative time sets no limit.
fn patience(milliseconds: i64) -> Option<Duration> {
    u64::try_from(milliseconds).ok().map(Duration::from_millis)
}

/// KEYIN. A time of 0 sets no limit.
pub fn key(machine: &mut Machine, seconds: Units) -> Value {
    let milliseconds = seconds.saturating_mul(1000) / Units::from(machine.precision.one());
    let limit = i64::try_from(milliseconds).ok().filter(|_| seconds > 0).and_then(patience);
    Value::from(machine.io(|session| session.terminal.read_key(limit)).as_slice())
}

/// IN: leaves the code of a key to be fetched, if one comes in time.
pub fn key_code(machine: &mut Machine, milliseconds: i64) -> bool {
    let key = machine.io(|session| session.terminal.read_key(patience(milliseconds)));
    found(machine, key.map(|key| i64::from(key).into()))
}

pub fn has_key(machine: &mut Machine) -> bool {
    machine.io(|session| session.terminal.keys_waiting()) > 0
}

/// Whether INPUTIF has something to read.
pub fn has_reply(machine: &mut Machine) -> bool {
    machine.session.terminal.has_data() || has_key(machine)
}

pub fn clear_keys(machine: &mut Machine) {
    machine.io(|session| session.terminal.clear_keys());
}

pub fn clear_data(machine: &mut Machine) {
    machine.session.terminal.clear_data();
}

/// STACKING: queues each attribute as DATA.
pub fn stack(machine: &mut Machine, replies: Text<'_>) {
    for reply in replies.split(|&byte| byte == crate::dynarray::ATTRIBUTE_MARK) {
        machine.session.terminal.queue_data(reply.to_vec());
    }
}

pub fn nap(machine: &mut Machine, milliseconds: i64) {
    machine.io(|session| session.terminal.sleep(patience(milliseconds).unwrap_or_default()));
}

fn reply_form(length: i64, hold_line: bool, awaits_return: bool, milliseconds: i64) -> Reply {
    let length = usize::try_from(length).ok();
    Reply { length, hold_line, awaits_return, patience: patience(milliseconds) }
}

/// INPUT with `_` or a time limit: leaves the reply to be fetched, if it comes in time.
pub fn input(m: &mut Machine, length: i64, hold: bool, awaits: bool, milliseconds: i64) -> bool {
    let form = reply_form(length, hold, awaits, milliseconds);
    let reply = m.await_reply(|session| session.terminal.input_as(form));
    found(m, reply.map(|reply| Value::from(&reply[..])))
}

fn print_at(terminal: &mut Terminal, at: &[u8], text: &[u8]) -> Result<(), Ended> {
    let pager = terminal.pager();
    pager.print(at).and_then(|()| pager.print(text)).and_then(|()| pager.show())
}

/// INPUTERR: shows a message on the bottom line, until an INPUT @ gets a good reply.
pub fn show_error(machine: &mut Machine, message: Text<'_>) {
    machine.run.library.screen.shows_error = !message.is_empty();
    machine.io(|session| {
        let bottom = session.terminal.pager().size().depth.saturating_sub(1) as i64;
        let at = [cursor(0, Some(bottom)), cursor(CLEAR_TO_END_OF_LINE, None)].concat();
        print_at(&mut session.terminal, &at, &message)
    });
}

pub fn set_null_reply(machine: &mut Machine, reply: Text<'_>) {
    machine.run.library.screen.null_reply = reply.first().copied();
}

/// Where an INPUT @ reads, and how it shows a value.
struct Field {
    column: i64,
    row: Option<i64>,
    format: Option<Format>,
}

impl Field {
    /// Shows `value`, after blanking the `typed` columns that a reply took.
    fn show(&self, machine: &mut Machine, value: &[u8], typed: usize) {
        let mut shown = Vec::new();
        match &self.format {
            Some(format) => format.apply(value, machine.precision.places(), &mut shown),
            None => shown.extend_from_slice(value),
        }
        shown.resize(shown.len().max(typed), b' ');
        let at = cursor(self.column, self.row);
        machine.io(|session| print_at(&mut session.terminal, &at, &shown));
    }

    /// The prompt goes in the column before the field, if there is one.
    fn ask(&self, machine: &mut Machine, form: Reply) -> Option<Vec<u8>> {
        machine.await_reply(|session| {
            let terminal = &mut session.terminal;
            let prompt = terminal.set_prompt(None);
            let shown = prompt.filter(|_| self.column > 0);
            let mut text = cursor(self.column - i64::from(shown.is_some()), self.row);
            text.extend(shown);
            let reply = terminal.pager().print(&text).and_then(|()| terminal.input_as(form));
            terminal.set_prompt(prompt);
            reply
        })
    }
}

/// INPUT @. It asks until a reply fits the mask, and leaves the value to be fetched. Gives 0 then;
/// or the place in `traps` of the key that was the reply; or -1 if time ran out.
#[expect(clippy::too_many_arguments, reason = "one for each part of the statement")]
pub fn input_at(
    machine: &mut Machine,
    column: i64,
    row: i64,
    old: Value,
    mask: &Value,
    traps: Text<'_>,
    length: i64,
    awaits_return: bool,
    milliseconds: i64,
) -> i64 {
    let format = Format::parse(&mask.text());
    let format = format.inspect_err(|cause| machine.warn(Warning::BadFormat(mask, cause))).ok();
    let field = Field { column: column.max(0), row: (row >= 0).then_some(row), format };
    let mut typed = 0;
    let value = loop {
        field.show(machine, &old.text(), typed);
        let form = reply_form(length, true, awaits_return, milliseconds);
        let Some(reply) = field.ask(machine, form) else { return -1 };
        typed = reply.len();
        let places = machine.precision.places();
        match (&reply[..], &field.format) {
            ([], _) => break old,
            (&[key], _) if Some(key) == machine.run.library.screen.null_reply => {
                typed = old.length().max(1);
                break Value::NULL;
            }
            (&[key], _) if let Some(at) = memchr::memchr(key, &traps) => return at as i64 + 1,
            (reply, None) => break Value::from(reply),
            (reply, Some(format)) => match format.read(reply, places) {
                Some(value) => break Value::from(&value[..]),
                None => show_error(machine, Text::Stored(&refusal(reply, mask))),
            },
        }
    };
    if machine.run.library.screen.shows_error {
        show_error(machine, Text::Stored(b""));
    }
    field.show(machine, &value.text(), typed);
    machine.run.fetched = value;
    0
}

fn refusal(reply: &[u8], mask: &Value) -> Vec<u8> {
    let wanted: &[u8] = match mask.text().to_ascii_uppercase()[..] {
        [b'D', ..] => b"a date",
        [b'M', b'T', ..] => b"a time",
        _ => b"a number",
    };
    [b"'", reply, b"' is not ", wanted].concat()
}
