//! The data of a row's columns, after explosion and print limiters (SMA:401 3.11.2, 3.12.1).

use std::ops::Range;

use sma_runtime::dynarray::{SUBVALUE_MARK, VALUE_MARK};

use super::{Column, Query, Selected};
use crate::dictionary::{self, Association, Definition, Position, Row, elements};

/// The values and subvalues that one column shows for one row.
#[derive(Clone, Debug, Default)]
pub struct Cell {
    /// The elements, with their marks between them.
    text: Vec<u8>,
    /// Where each is in `text`, and where it stood in the item.
    elements: Vec<(Range<usize>, Position)>,
}

impl Cell {
    /// The elements, with value and subvalue marks between them.
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Each element. A limiter may leave none.
    pub fn elements(&self) -> impl Iterator<Item = &[u8]> {
        self.elements.iter().map(|(range, _)| &self.text[range.clone()])
    }

    /// The first element, or null.
    pub fn first(&self) -> &[u8] {
        self.elements().next().unwrap_or_default()
    }

    /// Replaces `out` with [`Self::text`] in external form.
    pub fn external(
        &self,
        definition: &Definition,
        row: &Row,
        out: &mut Vec<u8>,
    ) -> dictionary::Result<()> {
        out.clear();
        let mut end = 0;
        for (range, position) in &self.elements {
            out.extend_from_slice(&self.text[end..range.start]);
            definition.external(row, &self.text[range.clone()], *position, out)?;
            end = range.end;
        }
        Ok(())
    }

    fn push(&mut self, position: Position, element: &[u8]) {
        if let Some((_, last)) = self.elements.last() {
            self.text.push(if last.value == position.value { SUBVALUE_MARK } else { VALUE_MARK });
        }
        self.elements.push((self.text.len()..self.text.len() + element.len(), position));
        self.text.extend_from_slice(element);
    }

    fn has_value(&self, value: usize) -> bool {
        self.elements.binary_search_by_key(&value, |(_, position)| position.value).is_ok()
    }
}

/// Evaluates the columns of a query, a row at a time.
pub struct Cells<'a> {
    query: &'a Query,
    /// In the order of evaluation, where controlling columns come before their dependents.
    steps: Vec<Step>,
    cells: Vec<Cell>,
    buffer: Vec<u8>,
}

struct Step {
    column: usize,
    /// The column whose print limiter also hides values of this one.
    limited_by: Option<usize>,
    /// Whether its values go with those that are exploded, even when it has only one.
    is_exploded: bool,
    /// Whether an exploded row shows all its values.
    stays_whole: bool,
}

fn is_exploded(query: &Query, Column { definition, .. }: &Column) -> bool {
    let mut exploded = query.keys.iter().filter(|key| key.exploding).map(|key| &key.definition);
    matches!(definition.association, Association::DependsOn(_) | Association::Controls(_))
        || exploded.any(|key| {
            key.name == definition.name
                || key.attribute == definition.attribute && key.attribute > 0
        })
}

impl<'a> Cells<'a> {
    /// In an exploded row, each column with several values is reduced to the matching one.
    pub fn new(query: &'a Query) -> Cells<'a> {
        let step = |(at, column): (usize, &Column)| Step {
            column: at,
            limited_by: query
                .controller_of(column)
                .filter(|&at| query.columns[at].limiter.is_some()),
            is_exploded: is_exploded(query, column),
            stays_whole: false,
        };
        let mut steps: Vec<Step> = query.columns.iter().enumerate().map(step).collect();
        steps.sort_by_key(|step| step.limited_by.is_some());
        Cells { query, cells: vec![Cell::default(); steps.len()], steps, buffer: Vec::new() }
    }

    /// For REFORMAT, which reduces only its first column and those that go with an exploded one,
    /// and repeats the others whole (SMA:401 4.8.4).
    pub fn repeating(query: &'a Query) -> Cells<'a> {
        let mut cells = Cells::new(query);
        for step in &mut cells.steps {
            step.stays_whole = step.column > 0 && !step.is_exploded;
        }
        cells
    }

    /// One cell for each column, in internal form.
    pub fn of(&mut self, selected: &Selected) -> dictionary::Result<&[Cell]> {
        for step in &self.steps {
            let Column { definition, limiter, .. } = &self.query.columns[step.column];
            let internal = definition.internal(&selected.row, &mut self.buffer)?;
            let is_reduced = || step.is_exploded || internal.contains(&VALUE_MARK);
            let only = selected.position.filter(|_| !step.stays_whole && is_reduced());
            let mut cell = std::mem::take(&mut self.cells[step.column]);
            cell.text.clear();
            cell.elements.clear();
            let controller = step.limited_by.map(|at| &self.cells[at]);
            for (position, element) in elements(internal) {
                if only.is_some_and(|only| only != position.value)
                    || controller.is_some_and(|controller| !controller.has_value(position.value))
                {
                    continue;
                }
                if limiter.as_ref().is_none_or(|test| test.passes(element)) {
                    cell.push(position, element);
                } else if matches!(definition.association, Association::DependsOn(_)) {
                    // The values after it must stay beside those that control them.
                    cell.push(position, b"");
                }
            }
            self.cells[step.column] = cell;
        }
        Ok(&self.cells)
    }
}
