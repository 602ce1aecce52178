//! The classic debugger. Only code that was built for it calls it, once for each line.
//!
//! It belongs to one run: a program that is EXECUTEd has a debugger of its own.

mod command;
mod display;
mod memory;

use std::sync::atomic::Ordering;

use self::command::{Breakpoint, Command, HELP, Reference};
use self::display::{shown, typed};
use super::Machine;
use crate::abi::UnitInfo;
use crate::compare::compare;
use crate::dynarray;
use crate::fault::{Fault, Halt, Warning, halt};
use crate::session::Session;
use crate::terminal::Ended;
use crate::value::Value;

/// How many lines L shows on each side of the current one.
const CONTEXT_LINES: u32 = 4;

#[derive(Default)]
pub(super) struct Debugger {
    /// Whether it has been asked for, or entered. Until then DEBUG needs a terminal.
    is_wanted: bool,
    stepping: Option<Stepping>,
    /// By number, from 1. One that is removed leaves a gap.
    breakpoints: Vec<Option<(String, Breakpoint)>>,
    /// The conditions among them that held at the last line; each stops only as it comes true.
    holding: Vec<usize>,
    traced: Vec<Reference>,
}

#[derive(Clone, Copy)]
struct Stepping {
    lines: u32,
    /// Lines within more CALLs and GOSUBs than this do not count.
    deepest: usize,
}

impl Debugger {
    /// One that stops at the first line, if `is_wanted`.
    pub fn new(is_wanted: bool) -> Debugger {
        let stepping = is_wanted.then_some(Stepping { lines: 1, deepest: usize::MAX });
        Debugger { is_wanted, stepping, ..Debugger::default() }
    }
}

impl Machine {
    /// Whether subroutines that are loaded from now on should be built for the debugger.
    pub fn is_debugging(&self) -> bool {
        self.run.debugger.is_wanted
    }

    /// Called before each line.
    pub(crate) fn reach_line(&mut self) {
        let reached = self.reached_breakpoint().map(|number| format!("B{number}"));
        if let Some(reason) = reached.or_else(|| self.has_stepped().then(|| "E".to_owned())) {
            self.stop(&reason);
        } else {
            self.heed_break_key();
        }
    }

    /// The break key, in code that can carry on after it.
    pub(crate) fn heed_break_key(&mut self) {
        if self.session.terminal.check_break().is_err() {
            if !self.can_converse() {
                halt(Ended::BreakKey);
            }
            self.stop("I");
        }
    }

    /// As [`Self::io`], for an INPUT. After a break and a visit to the debugger, it asks again.
    pub(crate) fn await_reply<T>(&mut self, ask: impl Fn(&mut Session) -> Result<T, Ended>) -> T {
        loop {
            match ask(&mut self.session) {
                Err(Ended::BreakKey) if self.debugged_unit().is_some() && self.can_converse() => {
                    self.stop("I")
                }
                reply => return reply.unwrap_or_else(|ended| halt(ended)),
            }
        }
    }

    /// DEBUG. Input that is not a terminal is the program's, unless the debugger was asked for.
    pub(crate) fn debug_statement(&mut self) {
        if self.can_converse() { self.stop("D") } else { self.warn(Warning::Debug) }
    }

    fn can_converse(&self) -> bool {
        self.run.debugger.is_wanted || self.session.terminal.is_interactive()
    }

    /// After a fatal error, lets whoever is debugging look at what is left.
    pub(super) fn examine_remains(&mut self, fault: &Fault) -> Result<(), Ended> {
        let is_failure = !matches!(fault, Fault::Abort | Fault::Output(_));
        if is_failure && self.run.debugger.is_wanted && self.debugged_unit().is_some() {
            self.converse("X")?;
        }
        Ok(())
    }

    fn has_stepped(&mut self) -> bool {
        let Some(Stepping { lines, deepest }) = self.run.debugger.stepping else { return false };
        let counts = deepest == usize::MAX || self.trace().nth(deepest).is_none();
        self.run.debugger.stepping = Some(Stepping { lines: lines - u32::from(counts), deepest });
        counts && lines == 1
    }

    fn reached_breakpoint(&mut self) -> Option<usize> {
        let debugger = &self.run.debugger;
        if debugger.breakpoints.is_empty() {
            return None;
        }
        let (unit, line) = self.debugged_unit()?;
        let (mut reached, mut holding) = (None, Vec::new());
        for (number, breakpoint) in (1..).zip(&debugger.breakpoints) {
            let stops = match breakpoint {
                Some((_, Breakpoint::Line { item, line: wanted })) => {
                    let (own_item, own_line) = unit.item_and_line(line);
                    own_line == *wanted && unit.item_id(own_item).eq_ignore_ascii_case(item)
                }
                Some((_, Breakpoint::Condition { variable, orders, value })) => {
                    let held = debugger.holding.contains(&number);
                    let satisfies =
                        |found: Value| orders.contains(&compare(&found, value, self.precision));
                    // Within a routine that has no such variable, it stays as it was.
                    let holds =
                        self.value_of(variable).map_or(held, |found| found.is_some_and(satisfies));
                    holding.extend(holds.then_some(number));
                    holds && !held
                }
                None => false,
            };
            reached = reached.or(stops.then_some(number));
        }
        self.run.debugger.holding = holding;
        reached
    }

    fn stop(&mut self, reason: &str) {
        self.run.debugger.is_wanted = true;
        match self.converse(reason) {
            Ok(true) => {}
            Ok(false) => halt(Halt::Stop),
            Err(ended) => halt(ended),
        }
    }

    /// Takes commands until one resumes the program or ends it. Returns whether it resumes.
    fn converse(&mut self, reason: &str) -> Result<bool, Ended> {
        self.run.debugger.stepping = None;
        let mut reply = format!("*{reason} {}", self.current_line());
        for variable in &self.run.debugger.traced {
            reply += &self.show(variable).unwrap_or_default();
        }
        loop {
            let line = match self.session.terminal.ask_aside((reply + "*").as_bytes()) {
                Err(Ended::BreakKey) => Vec::from("END"),
                line => line?,
            };
            reply = match Command::parse(&line).and_then(|command| self.obey(command)) {
                Ok(Reply::Text(text)) => text,
                Ok(Reply::Resume) => return Ok(true),
                Ok(Reply::End) => {
                    self.session.terminal.break_flag().store(false, Ordering::SeqCst);
                    return Ok(false);
                }
                Ok(Reply::Off) => return Err(Ended::LoggedOff),
                Err(mistake) => mistake + "\n",
            };
        }
    }

    fn obey(&mut self, command: Command) -> Result<Reply, String> {
        let debugger = &mut self.run.debugger;
        let text = match command {
            Command::Go => return Ok(Reply::Resume),
            Command::End => return Ok(Reply::End),
            Command::Off => return Ok(Reply::Off),
            Command::Step { lines, over_calls } => {
                let deepest = if over_calls { self.trace().count() } else { usize::MAX };
                self.run.debugger.stepping = Some(Stepping { lines, deepest });
                return Ok(Reply::Resume);
            }
            Command::Help => HELP.to_owned(),
            Command::Where => self.current_line(),
            Command::Stack => self.current_line() + &self.way_here(),
            Command::List(lines) => self.list(lines)?,
            Command::Show(variable) => self.show(&variable)?,
            Command::ShowAll => self.show_all(),
            Command::Set(variable, text) => {
                self.set(&variable, typed(&text))?;
                self.show(&variable)?
            }
            Command::Break(written, breakpoint) => self.add_breakpoint(written, breakpoint)?,
            Command::Kill(None) => {
                (debugger.breakpoints, debugger.holding) = (Vec::new(), Vec::new());
                String::new()
            }
            Command::Kill(Some(number)) => {
                let slot = debugger.breakpoints.get_mut(number as usize - 1).and_then(Option::take);
                slot.map(|_| String::new()).ok_or(format!("there is no breakpoint {number}"))?
            }
            Command::Trace(variable) => {
                let text = self.show(&variable)?;
                self.run.debugger.traced.push(variable);
                text
            }
            Command::Untrace => {
                debugger.traced.clear();
                String::new()
            }
            Command::Tables => {
                let numbered = (1..).zip(&debugger.breakpoints);
                let breakpoints = numbered
                    .filter_map(|(number, it)| Some(format!("B{number} {}\n", it.as_ref()?.0)));
                breakpoints.chain(debugger.traced.iter().map(|it| format!("T {it}\n"))).collect()
            }
        };
        Ok(Reply::Text(text))
    }

    fn add_breakpoint(
        &mut self,
        written: String,
        mut breakpoint: Breakpoint,
    ) -> Result<String, String> {
        let (unit, _) = self.debugged_unit().expect("only such a unit starts the debugger");
        match &mut breakpoint {
            Breakpoint::Line { item, line } if item.is_empty() => {
                if *line > own_lines(unit) {
                    return Err(format!("{} has no line {line}", unit.name));
                }
                item.clone_from(&unit.name);
            }
            Breakpoint::Line { .. } => {}
            Breakpoint::Condition { variable, .. } => drop(self.value_of(variable)?),
        }
        let breakpoints = &mut self.run.debugger.breakpoints;
        breakpoints.push(Some((written, breakpoint)));
        Ok(format!("B{} set\n", breakpoints.len()))
    }

    fn current_line(&self) -> String {
        let (unit, line) = self.debugged_unit().expect("only such a unit starts the debugger");
        format!("{}: {}\n", unit.describe_line(line), source_line(unit, line).trim_start())
    }

    fn list(&self, lines: Option<(u32, u32)>) -> Result<String, String> {
        let (unit, current) = self.debugged_unit().expect("only such a unit starts the debugger");
        let (item, within) = unit.item_and_line(current);
        let (first, last) =
            lines.unwrap_or((within.saturating_sub(CONTEXT_LINES).max(1), within + CONTEXT_LINES));
        let before = current - within;
        let count = unit.debug.as_ref().map_or(0, |debug| debug.lines.len() as u32);
        let end = unit.includes.get(item).map_or(count, |(next, _)| *next) - before;
        if first > end {
            return Err(format!("there is no line {first}"));
        }
        let row = |line| {
            let pointer = if line == within { '>' } else { ' ' };
            format!("{line:03}{pointer}{}\n", source_line(unit, before + line))
        };
        Ok((first..=last.min(end)).map(row).collect())
    }

    /// The value of one variable or element, or of part of it. `None` if it is unassigned.
    fn value_of(&self, variable: &Reference) -> Result<Option<Value>, String> {
        let value = self.variable(variable)?.read();
        let [a, v, s] = variable.indexes;
        Ok(value.map(|value| {
            let is_part = variable.indexes != [0; 3] && !value.is_handle();
            if is_part { dynarray::extract(&value, a, v, s) } else { value }
        }))
    }

    fn set(&mut self, variable: &Reference, mut value: Value) -> Result<(), String> {
        let place = self.variable(variable)?;
        if variable.indexes != [0; 3] {
            let [a, v, s] = variable.indexes;
            let mut whole = place.read().filter(|whole| !whole.is_handle()).unwrap_or(Value::NULL);
            dynarray::replace(a, v, s, value, &mut whole);
            value = whole;
        }
        place.write(value);
        Ok(())
    }

    fn show(&self, variable: &Reference) -> Result<String, String> {
        let row =
            |one: &Reference| Ok(format!("{one} = {}\n", shown(self.value_of(one)?.as_ref())));
        self.elements_of(variable)?.iter().map(row).collect()
    }

    fn show_all(&self) -> String {
        let symbols = self.debugged_unit().and_then(|(unit, _)| unit.debug.as_ref());
        let symbols = symbols.iter().flat_map(|debug| &debug.symbols);
        symbols.filter_map(|symbol| self.show(&Reference::to(&symbol.name)).ok()).collect()
    }
}

enum Reply {
    Text(String),
    Resume,
    End,
    Off,
}

fn own_lines(unit: &UnitInfo) -> u32 {
    let all = unit.debug.as_ref().map_or(0, |debug| debug.lines.len() as u32);
    unit.includes.first().map_or(all, |(before, _)| *before)
}

fn source_line(unit: &UnitInfo, line: u32) -> String {
    let text = unit.debug.as_ref().and_then(|debug| debug.lines.get(line.wrapping_sub(1) as usize));
    String::from_utf8_lossy(text.map_or(&[], Vec::as_slice)).into_owned()
}
