//! Assignment, EXECUTE, and the ways a program warns, fails or ends (SMA:101 4.3, 4.7, 4.12).

use std::rc::Rc;

use crate::entry::marshal::Never;
use crate::fault::{Fault, Halt, Warning, fail, halt};
use crate::machine::Machine;
use crate::terminal::Ended;
use crate::value::{Text, Value};

pub fn assign(value: Value, variable: &mut Value) {
    *variable = value;
}

pub fn release(variable: &mut Value) {
    *variable = Value::default();
}

pub(super) fn name_of(text: &[u8]) -> String {
    String::from_utf8_lossy(text).into_owned()
}

pub fn warn_unassigned(machine: &mut Machine, name: Text<'_>) {
    machine.warn(Warning::Unassigned(name_of(&name)));
}

pub fn fail_overflow() -> Never {
    fail(Fault::Overflow)
}

pub fn fail_subscript(array: Text<'_>, subscript: i64, size: i64) -> Never {
    fail(Fault::Subscript { array: name_of(&array), subscript, size })
}

pub fn fail_return() -> Never {
    fail(Fault::ReturnWithoutGosub)
}

pub fn fail_gosub_depth() -> Never {
    fail(Fault::GosubDepth)
}

pub fn fail_call_depth() -> Never {
    fail(Fault::CallDepth)
}

pub fn break_key() -> Never {
    fail(Fault::BreakKey)
}

/// Prints the message that the operands of STOP or ABORT name.
pub fn message(machine: &mut Machine, operands: &[Value]) {
    let Some((id, parameters)) = operands.split_first() else { return };
    let system = Rc::clone(&machine.system);
    machine.io(|session| system.show_message(session, &id.text(), parameters));
}

/// EXECUTE. Returns the output, if that is to be captured.
pub fn execute(machine: &mut Machine, sentence: Value, capturing: bool) -> Value {
    machine.site("EXECUTE");
    // The command may change the variable that holds its sentence, which is why this is a clone.
    let sentence = sentence.text();
    let earlier_ids = std::mem::take(&mut machine.session.message_ids);
    if capturing {
        machine.session.terminal.start_capture();
    }
    let ended = Rc::clone(&machine.system).execute(machine, &sentence);
    let output = if capturing { machine.session.terminal.end_capture() } else { Vec::new() };
    let ids = std::mem::replace(&mut machine.session.message_ids, earlier_ids);
    machine.run.message_ids = Value::from(&ids.join(&b' ')[..]);
    match ended {
        Ok(()) => Value::from(&output[..]),
        // A program that was interrupted has said where.
        Err(Ended::BreakKey) => halt(Halt::Ended(Ended::BreakKey)),
        Err(ended) => halt(ended),
    }
}

/// What RETURNING gives.
pub fn message_ids(machine: &mut Machine) -> Value {
    machine.run.message_ids.clone()
}

pub fn chain(machine: &mut Machine, sentence: Text<'_>) -> Never {
    machine.site("CHAIN");
    halt(Halt::Chain(sentence.to_vec()))
}

pub fn stop() -> Never {
    halt(Halt::Stop)
}

pub fn abort() -> Never {
    fail(Fault::Abort)
}
