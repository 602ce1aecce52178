//! Runs compiled programs in a session, one within another.

mod debugger;
mod library;
mod linking;
mod native;
mod report;

use std::collections::HashMap;
use std::path::PathBuf;
use std::rc::Rc;

use self::debugger::Debugger;
pub use self::library::{open_library, seal_library};
pub(crate) use self::linking::{CallMemo, NameMemo};
use crate::abi::{Code, Frame, Registers, UnitInfo};
use crate::builtins::arrays::Storage;
use crate::fault::{Fault, Halt, catch_halt, fail, halt};
use crate::number::Precision;
use crate::session::{Session, SessionError};
use crate::site::Site;
use crate::terminal::Ended;
use crate::value::Value;

/// What the runtime asks of the system built on it.
pub trait System {
    /// Shows the message that `STOP id,parameter,...` names.
    fn show_message(
        &self,
        session: &mut Session,
        id: &[u8],
        parameters: &[Value],
    ) -> Result<(), Ended>;

    /// Runs a TCL sentence, for EXECUTE.
    fn execute(&self, machine: &mut Machine, sentence: &[u8]) -> Result<(), Ended>;

    /// The cataloged program `name`, or why there is none.
    fn find_program(&self, machine: &mut Machine, name: &[u8]) -> Result<Program, String>;
}

/// A loaded program or subroutine.
#[derive(Clone)]
pub struct Program {
    code: Code,
    info: Rc<UnitInfo>,
}

impl Program {
    /// Whether it can only be called.
    pub fn is_subroutine(&self) -> bool {
        self.info.parameters.is_some()
    }
}

/// How a main program ended.
#[derive(Debug)]
pub enum Ending {
    /// At STOP or its END.
    Finished,
    /// With ABORT or a fatal error, which has been reported.
    Aborted,
    /// With CHAIN to this sentence.
    Chain(Vec<u8>),
    /// With something that ends whatever started it, too.
    Ended(Ended),
}

/// What belongs to one main program and everything that it calls.
#[derive(Default)]
pub(crate) struct Run {
    /// The list that SELECT and READNEXT use when they name none.
    pub default_list: Value,
    /// The file that OPEN and the file statements use when they name none.
    pub default_file: Value,
    /// What the latest READ found, until it is stored.
    pub fetched: Value,
    /// SYSTEM(0).
    pub error_code: i64,
    /// The ids of the messages that the latest EXECUTE showed.
    pub message_ids: Value,
    pub library: crate::builtins::RunState,
    /// The program that ENTER is about to start.
    entered: Option<Program>,
    common: Storage<Value>,
    /// The cataloged programs found so far. A run keeps to the versions that it first met.
    cataloged: HashMap<Vec<u8>, Program>,
    hides_warnings: bool,
    debugger: Debugger,
    /// The frame below the main program's.
    base: Option<*mut Frame>,
}

/// Runs compiled programs. Loaded code holds its address, so it lives in a box.
#[repr(C)]
pub struct Machine {
    registers: Registers,
    /// That of the running unit.
    pub(crate) precision: Precision,
    /// The user's site, terminal and lists.
    pub session: Session,
    pub(crate) system: Rc<dyn System>,
    pub(crate) run: Run,
    pub(crate) random: Option<fastrand::Rng>,
    /// The units that were compiled together with the first program. They hide the catalog's.
    linked: HashMap<Vec<u8>, Program>,
    libraries: HashMap<PathBuf, Program>,
    /// For each unit that shares its item with others, them all. They hide every other unit.
    families: HashMap<*const UnitInfo, Rc<[Program]>>,
    /// They last as long as the session.
    named_commons: HashMap<String, Storage<Value>>,
    /// How often the CALLs have had to forget their subroutines.
    call_epoch: u64,
    /// The CALLs that have remembered their subroutines.
    call_memos: Vec<CallMemo>,
    stack: native::Stack,
}

const _: () = assert!(std::mem::offset_of!(Machine, precision) == crate::abi::PRECISION_OFFSET);

impl Machine {
    /// A machine with nothing loaded.
    pub fn new(session: Session, system: Rc<dyn System>) -> Box<Machine> {
        Box::new(Machine {
            registers: Registers::default(),
            precision: Precision::default(),
            session,
            system,
            run: Run::default(),
            random: None,
            linked: HashMap::new(),
            libraries: HashMap::new(),
            families: HashMap::new(),
            named_commons: HashMap::new(),
            call_epoch: 0,
            call_memos: Vec::new(),
            stack: native::Stack::default(),
        })
    }

    /// Runs a main program, and any that it ENTERs, and reports a fatal error on standard error.
    pub fn run(&mut self, main: &Program, hides_warnings: bool) -> Ending {
        let debugger = Debugger::new(main.info.debug.as_ref().is_some_and(|it| it.is_requested));
        let caller =
            std::mem::replace(&mut self.run, Run { hides_warnings, debugger, ..Run::default() });
        let caller_state = (self.precision, self.registers.common);
        self.precision = main.info.precision;
        let mut program = main.clone();
        let ending = loop {
            self.forget_calls();
            let ended = catch_halt(|| self.enter(&program));
            let ending =
                ended.map_or_else(|halt| self.conclude(halt, &program), |()| Ending::Finished);
            self.free_frames();
            match self.run.entered.take() {
                Some(next) => program = next,
                None => break ending,
            }
        };
        self.forget_calls();
        self.run = caller;
        (self.precision, self.registers.common) = caller_state;
        ending
    }

    fn conclude(&mut self, halt: Halt, program: &Program) -> Ending {
        match halt {
            Halt::Stop => Ending::Finished,
            Halt::Chain(sentence) => Ending::Chain(sentence),
            Halt::Ended(ended) => Ending::Ended(ended),
            Halt::Fatal(fault) => {
                self.report(&fault, &program.info);
                if let Fault::BreakKey = fault {
                    Ending::Ended(Ended::BreakKey)
                } else if let Err(ended @ Ended::LoggedOff) = self.examine_remains(&fault) {
                    Ending::Ended(ended)
                } else {
                    Ending::Aborted
                }
            }
        }
    }

    /// Uses the session, and ends the program if its input or output has ended.
    #[inline]
    pub(crate) fn io<T>(&mut self, action: impl FnOnce(&mut Session) -> Result<T, Ended>) -> T {
        action(&mut self.session).unwrap_or_else(|ended| halt(ended))
    }

    /// The site, logged on to. Without one, `statement` ends the program.
    pub(crate) fn site(&mut self, statement: &str) -> Site {
        let site = match self.session.site() {
            Ok(site) => site.clone(),
            Err(cause) => fail(Fault::NeedsSite { statement: statement.to_owned(), cause }),
        };
        self.session.account().unwrap_or_else(|error: SessionError| halt(error));
        site
    }
}
