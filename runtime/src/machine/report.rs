//! Writes warnings and fatal errors, with the program and line, on standard error.

use super::Machine;
use crate::abi::UnitInfo;
use crate::fault::{Fault, Warning, write_diagnostic};

/// How many CALLs and GOSUBs are listed from each end of the stack.
const TRACE_END: usize = 10;

impl Machine {
    pub(super) fn report(&mut self, fault: &Fault, main: &UnitInfo) {
        // If this fails, ending the command meets the same failure and reports it.
        let _ = self.session.terminal.flush();
        let number = fault.number().map(|number| format!("B{number}"));
        self.session.message_ids.extend(number.clone().map(String::into_bytes));
        let label = number.map_or("error:".to_owned(), |number| format!("[{number}]"));
        let place = self.trace().next().map_or(main.name.clone(), |step| step.place());
        write_diagnostic(&format!("{label} {place}: {fault}\n{}", self.way_here()));
    }

    /// A line for each GOSUB and CALL that is waiting, the latest first. Of a very deep stack it
    /// gives both ends.
    pub(super) fn way_here(&self) -> String {
        let left_out = self.trace().skip(1 + 2 * TRACE_END).count();
        let lines = |first, count| {
            let steps = self.trace().skip(first).take(count);
            steps
                .map(|step| format!("  from the {} at {}\n", step.statement, step.place()))
                .collect::<String>()
        };
        let gap = if left_out > 0 { format!("  and {left_out} more\n") } else { String::new() };
        lines(1, TRACE_END) + &gap + &lines(1 + TRACE_END + left_out, TRACE_END)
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
