//! The terminal and printer statements, SLEEP and @() (SMA:101 4.11, 4.14, 5.2).

use std::time::Duration;

use crate::conversion::seconds_until;
use crate::fault::Warning;
use crate::machine::Machine;
use crate::terminal::{self, Device, Ended, Pager};
use crate::value::{Text, Value};

/// Print file 0 follows PRINTER ON and OFF, higher ones are always spooled, and lower ones are
/// the terminal.
#[inline]
fn on_channel(
    machine: &mut Machine,
    channel: i64,
    action: impl FnOnce(&mut Pager<dyn Device>) -> Result<(), Ended>,
) {
    let site = (channel > 0).then(|| machine.site("PRINT ON"));
    machine.io(|session| match site {
        Some(site) => action(session.spooler.print_file(channel, &site)),
        None if channel == 0 => action(session.output()),
        None => action(session.terminal.pager()),
    });
}

pub fn print(machine: &mut Machine, channel: i64, text: Text<'_>) {
    on_channel(machine, channel, |pager| pager.print(&text));
}

pub fn tab(machine: &mut Machine, channel: i64) {
    on_channel(machine, channel, Pager::tab);
}

pub fn end_print(machine: &mut Machine, channel: i64, hold_line: bool) {
    on_channel(machine, channel, |pager| if hold_line { pager.show() } else { pager.line(b"") });
}

pub fn printer_on(machine: &mut Machine) {
    let site = machine.site("PRINTER ON");
    machine.session.spooler.turn_on(&site);
}

pub fn printer_off(machine: &mut Machine) {
    machine.session.spooler.turn_off();
}

pub fn printer_close(machine: &mut Machine) {
    machine.io(|session| session.spooler.close());
}

/// A `length` below 1 sets no limit.
pub fn input(machine: &mut Machine, length: i64, hold_line: bool) -> Value {
    let length = (length > 0).then_some(length as usize);
    Value::from(&machine.await_reply(|session| session.terminal.input(length, hold_line))[..])
}

pub fn prompt(machine: &mut Machine, prompt: Text<'_>) {
    machine.session.terminal.set_prompt(prompt.first().copied());
}

pub fn data(machine: &mut Machine, line: Text<'_>) {
    machine.session.terminal.queue_data(line.to_vec());
}

pub fn echo(machine: &mut Machine, on: bool) {
    machine.session.terminal.set_echo(on);
}

/// HUSH. Gives what it was before.
pub fn hush(machine: &mut Machine, on: bool) -> bool {
    machine.session.terminal.set_hush(on)
}

pub fn enable_break(machine: &mut Machine, on: bool) {
    machine.session.terminal.set_break(on);
}

pub fn heading(machine: &mut Machine, text: Text<'_>) {
    on_channel(machine, 0, |pager| pager.set_heading(&text).and_then(|()| pager.show()));
}

pub fn footing(machine: &mut Machine, text: Text<'_>) {
    machine.session.output().set_footing(&text);
}

pub fn page(machine: &mut Machine) {
    on_channel(machine, 0, |pager| pager.page(None).and_then(|()| pager.show()));
}

pub fn numbered_page(machine: &mut Machine, number: i64) {
    on_channel(machine, 0, |pager| pager.page(Some(number)).and_then(|()| pager.show()));
}

/// Sleeps for some seconds, or until the clock next shows a time of day.
pub fn sleep(machine: &mut Machine, until: &Value) {
    let precision = machine.precision;
    let seconds = match precision.number_of(until) {
        Ok(units) => Some(units as f64 / precision.one() as f64),
        Err(_) => seconds_until(&until.text()).map(|seconds| seconds as f64),
    };
    let Some(seconds) = seconds else { return machine.warn(Warning::BadSleep(until)) };
    let duration = Duration::from_secs_f64(seconds.clamp(0.0, u32::MAX.into()));
    machine.io(|session| session.terminal.sleep(duration));
}

pub fn cursor_column(column: i64) -> Value {
    Value::from(&terminal::cursor(column, None)[..])
}

pub fn cursor(column: i64, row: i64) -> Value {
    Value::from(&terminal::cursor(column, Some(row))[..])
}
