//! Writes warnings and fatal errors, with the program and line, on standard error.

use super::Machine;
use crate::abi::UnitInfo;
use crate::fault::{Fault, Warning, write_diagnostic};

/// The most CALLs and GOSUBs that a fatal error lists.
const TRACE_LENGTH: usize = 10;

impl Machine {
    pub(super) fn report(&mut self, fault: &Fault, main: &UnitInfo) {
        // If this fails, ending the command meets the same failure and reports it.
        let _ = self.session.terminal.flush();
        let number = fault.number().map(|number| format!("B{number}"));
        self.session.message_ids.extend(number.clone().map(String::into_bytes));
        let label = number.map_or("error:".to_owned(), |number| format!("[{number}]"));
        let mut trace = self.trace();
        let place = trace.next().map_or(main.name.clone(), |step| step.place());
        let mut report = format!("{label} {place}: {fault}\n");
        for step in trace.by_ref().take(TRACE_LENGTH) {
            report += &format!("  from the {} at {}\n", step.statement, step.place());
        }
        if let more @ 1.. = trace.count() {
            report += &format!("  and {more} more\n");
        }
        write_diagnostic(&report);
    }

    /// The place being run, then each GOSUB and CALL that led to it.
    pub(crate) fn call_stack(&self) -> Vec<String> {
        let mut trace = self.trace().take(1 + TRACE_LENGTH);
        let place = trace.next().map(|step| step.place());
        let callers = trace.map(|step| format!("the {} at {}", step.statement, step.place()));
        place.into_iter().chain(callers).collect()
    }

    /// Reports a warning at the line being run.
    #[cold]
    pub(crate) fn warn(&mut self, warning: Warning<'_>) {
        if self.run.hides_warnings {
            return;
        }
        // Flushed first, so that the warning appears among the output where it arose.
        self.io(|session| session.terminal.flush());
        // A brief loop does not poll, and a warning on each pass makes it long.
        self.io(|session| session.terminal.check_break());
        let place = self.trace().next().map(|step| step.place()).unwrap_or_default();
        write_diagnostic(&format!("[B{}] {place}: {warning}\n", warning.number()));
    }
}
