//! Tells the debugger where each variable lives, and what each line says.

use sma_runtime::abi::{DebugInfo, Home, Symbol};
use sma_syntax::source::SourceMap;

use super::layout::{Layout, Location};
use crate::ir::Unit;

pub fn describe(debug: &mut DebugInfo, unit: &Unit, layout: &Layout, sources: &SourceMap) {
    let named =
        unit.variables.iter().zip(&layout.locations).filter(|(it, _)| !it.name.starts_with('('));
    let symbols = named.map(|(variable, location)| Symbol {
        name: variable.name.clone(),
        aliases: variable.aliases.clone(),
        is_sized_at_run_time: variable.sized_at_run_time,
        sizes: variable.sizes.clone(),
        has_element_zero: variable.has_element_zero,
        home: match *location {
            Location::Boxed { offset } => Home::Frame(offset),
            Location::Array { address, .. } => Home::Through(address, 0),
            Location::NamedCommon { address, position } => Home::Through(address, position),
            Location::Resizable { head, .. } => Home::Resizable(head),
            Location::Parameter(position) => Home::Parameter(position),
            Location::Common(position) => Home::Common(position),
            Location::Unboxed { .. } => unreachable!("nothing is inferred for the debugger"),
        },
    });
    debug.symbols = symbols.collect();
    let lines = sources
        .files()
        .iter()
        .flat_map(|item| (1..=item.line_count()).map(|line| item.line_text(line).1));
    debug.lines = lines.map(|line| line.trim_ascii_end().to_vec()).collect();
}
