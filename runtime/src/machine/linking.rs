//! Finds the program that a CALL or ENTER names, and checks that the two fit (SMA:101 4.7, 4.12).

use std::cell::Cell;
use std::rc::Rc;

use super::{Machine, Program};
use crate::abi::{Shape, UnitInfo};
use crate::builtins::arrays::{Storage, fill};
use crate::entry::marshal::Never;
use crate::fault::{Fault, Halt, fail, halt};
use crate::value::{Text, Value};

/// Where a CALL of a constant name keeps its subroutine's address. Loaded code is never unmapped.
pub(crate) type CallMemo = &'static Cell<i64>;

/// The subroutines that one `CALL @variable` has reached.
#[derive(Default)]
pub(crate) struct Reached {
    epoch: u64,
    known: Vec<(Value, i64)>,
}

pub(crate) type NameMemo = Option<Box<Reached>>;

/// A CALL that reaches more than this many subroutines looks the rest up each time.
const MAX_REMEMBERED: usize = 8;

impl Machine {
    fn find_in_item(&self, name: &[u8]) -> Option<&Program> {
        let family = self.families.get(&std::ptr::from_ref(self.running_unit()))?;
        family
            .iter()
            .find(|unit| unit.info.declared_name.as_ref().is_some_and(|own| own.as_bytes() == name))
    }

    fn find(&mut self, name: &[u8]) -> &Program {
        if self.linked.contains_key(name) {
            return &self.linked[name];
        }
        if !self.run.cataloged.contains_key(name) {
            let found = Rc::clone(&self.system).find_program(self, name);
            let missing =
                |cause| Fault::NoSuchProgram { name: format!("{:?}", Value::from(name)), cause };
            self.run
                .cataloged
                .insert(name.to_vec(), found.unwrap_or_else(|cause| fail(missing(cause))));
        }
        &self.run.cataloged[name]
    }

    /// The address of subroutine `name`, for the running unit's CALL number `call`.
    fn resolve(&mut self, name: Text<'_>, call: i64) -> i64 {
        let own = self.find_in_item(&name).cloned();
        let callee = own.unwrap_or_else(|| self.find(&name).clone());
        match self.mismatch(&callee.info, &self.running_unit().calls[call as usize]) {
            Some(fault) => fail(fault),
            None => callee.code as usize as i64,
        }
    }

    /// As [`Self::resolve`], and the CALL need not ask again while this main program runs.
    pub(crate) fn resolve_once(&mut self, name: Text<'_>, call: i64, memo: CallMemo) -> i64 {
        let address = self.resolve(name, call);
        self.remember(memo, address)
    }

    /// As [`Self::resolve`], for a name in a variable.
    #[inline]
    pub(crate) fn resolve_variable(&mut self, memo: &mut NameMemo, name: &Value, call: i64) -> i64 {
        let reached = memo.get_or_insert_default();
        if std::mem::replace(&mut reached.epoch, self.call_epoch) != self.call_epoch {
            reached.known.clear();
        }
        if let Some((_, address)) = reached.known.iter().find(|(known, _)| known.is_same(name)) {
            return *address;
        }
        let address = self.resolve(name.text(), call);
        if reached.known.len() < MAX_REMEMBERED {
            reached.known.push((name.clone(), address));
        }
        address
    }

    fn remember(&mut self, memo: CallMemo, address: i64) -> i64 {
        memo.set(address);
        self.call_memos.push(memo);
        address
    }

    /// The address of the running unit's named COMMON number `block`. New variables are zero.
    pub(crate) fn find_common(&mut self, block: i64, memo: CallMemo) -> i64 {
        let (name, wanted) = self.running_unit().named_commons[block as usize].clone();
        let given = self.named_commons.get(&name).map_or(0, Storage::len);
        if wanted as usize > given {
            // Growing moves it, so nothing may be pointing into it.
            let declares = |unit: &UnitInfo| unit.named_commons.iter().any(|(own, _)| *own == name);
            if given > 0 && self.waiting_units().any(declares) {
                fail(Fault::NamedCommonTooLarge { name, wanted, given });
            }
            self.forget_calls();
        }
        let common = self.named_commons.entry(name).or_default();
        common.grow_to(wanted as usize);
        common.from(given).iter().for_each(|variable| variable.set(Value::from(0)));
        let address = common.address() as i64;
        self.remember(memo, address)
    }

    /// CLEARCOMMON. A named block that nothing has declared yet will start as zero anyway.
    pub(crate) fn clear_common(&mut self, block: Text<'_>) {
        let common = match String::from_utf8_lossy(&block).trim() {
            "" => Some(&self.run.common),
            name => self.named_commons.get(name),
        };
        common.into_iter().for_each(|common| fill(Value::from(0), common.from(0)));
    }

    /// Another main program may have another COMMON, precision or account, and newer subroutines.
    pub(super) fn forget_calls(&mut self) {
        self.call_memos.drain(..).for_each(|memo| memo.set(0));
        self.call_epoch += 1;
    }

    /// ENTER.
    pub(crate) fn enter_program(&mut self, name: Text<'_>) -> Never {
        if self.running_unit().parameters.is_some() {
            fail(Fault::EnterFromSubroutine);
        }
        let program = self.find(&name).clone();
        if program.is_subroutine() {
            fail(Fault::EnterSubroutine(program.info.name.clone()));
        }
        if let Some(fault) = self.precision_mismatch(&program.info) {
            fail(fault);
        }
        // Programs that ENTER each other make a loop with no jump in it.
        self.io(|session| session.terminal.check_break());
        self.run.entered = Some(program);
        halt(Halt::Stop)
    }

    fn precision_mismatch(&self, callee: &UnitInfo) -> Option<Fault> {
        let (wanted, given) = (callee.precision.places(), self.precision.places());
        (wanted != given && !callee.has_own_precision).then(|| Fault::PrecisionMismatch {
            name: callee.name.clone(),
            wanted,
            given,
        })
    }

    fn mismatch(&self, callee: &UnitInfo, arguments: &[Shape]) -> Option<Fault> {
        let name = || callee.name.clone();
        let Some(parameters) = &callee.parameters else {
            return Some(Fault::NotASubroutine(name()));
        };
        if let Some(fault) = self.precision_mismatch(callee) {
            return Some(fault);
        }
        if callee.common as usize > self.run.common.len() {
            let (wanted, given) = (callee.common, self.run.common.len());
            return Some(Fault::CommonTooLarge { name: name(), wanted, given });
        }
        if parameters.len() != arguments.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            return Some(Fault::ArgumentCount { name: name(), wanted, given });
        }
        let at =
            parameters.iter().zip(arguments).position(|(wanted, &given)| !wanted.accepts(given))?;
        let (wanted, given) = (parameters[at].to_string(), arguments[at].to_string());
        Some(Fault::ArgumentShape { name: name(), position: at + 1, wanted, given })
    }
}
