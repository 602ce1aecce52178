//! Puts lines on pages, with their headings and footings (SMA:601 4.14).
//!
//! A page ends as soon as it is full, but starts only when it has a line to show. So a page
//! break at the top of a page does nothing, unless BEGIN PAGE has already asked for that page.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::tag::Tag;
use super::text::Cell;
use super::{Destination, Host, ItemName};
use crate::tcl::Outcome;

/// How far one destination has got.
#[derive(Default)]
struct Sheet {
    number: usize,
    /// The lines on the page; none until it has started.
    lines: Option<usize>,
    /// After a page break, the heading that was in force at it.
    after_break: Option<Option<Rc<Tag>>>,
    /// Whether BEGIN PAGE asked for this page.
    is_requested: bool,
}

pub(super) struct Pages<'a> {
    pub host: &'a mut dyn Host,
    pub heading: Option<Rc<Tag>>,
    pub footing: Option<Rc<Tag>>,
    /// What PAPER LENGTH has set.
    pub paper_length: Option<usize>,
    /// The item that is being read.
    pub source: ItemName,
    destination: Destination,
    sheet: Sheet,
    set_aside: BTreeMap<Destination, Sheet>,
}

impl<'a> Pages<'a> {
    pub fn new(host: &'a mut dyn Host, destination: Destination) -> Pages<'a> {
        Pages {
            host,
            heading: None,
            footing: None,
            paper_length: None,
            source: ItemName::default(),
            destination,
            sheet: Sheet { number: 1, ..Sheet::default() },
            set_aside: BTreeMap::new(),
        }
    }

    /// The number of the page that the next line goes on.
    pub fn number(&self) -> usize {
        self.sheet.number
    }

    pub fn set_number(&mut self, number: usize) {
        self.sheet.number = number;
    }

    /// Each destination keeps its own place; a new one starts at the current page number.
    pub fn redirect(&mut self, destination: Destination) {
        let fresh = Sheet { number: self.sheet.number, ..Sheet::default() };
        self.set_aside.insert(self.destination, std::mem::take(&mut self.sheet));
        self.sheet = self.set_aside.remove(&destination).unwrap_or(fresh);
        self.destination = destination;
    }

    /// Whether the last page has ended and the next has not started.
    pub fn is_between_pages(&self) -> bool {
        self.sheet.after_break.is_some()
    }

    /// Whether `count` more lines fit above the footing.
    pub fn has_room_for(&mut self, count: usize) -> Outcome<bool> {
        Ok(self.lines_left()?.is_none_or(|left| left >= count))
    }

    /// None on an endless page.
    fn lines_left(&mut self) -> Outcome<Option<usize>> {
        let depth = self.paper_length.map_or_else(|| self.host.page_depth(self.destination), Ok)?;
        let footing = self.footing.as_ref().map_or(0, |footing| footing.height());
        Ok((depth > 0).then(|| depth.saturating_sub(self.sheet.lines.unwrap_or(0) + footing)))
    }

    /// Every page takes one line at least, however tall its heading and footing.
    pub fn line(&mut self, line: &[Cell]) -> Outcome {
        if self.sheet.lines.is_none() {
            self.start_page()?;
        }
        self.write(line)?;
        self.end_page_if_full()
    }

    /// A new footing or paper length can fill a page, as well as a line.
    pub fn end_page_if_full(&mut self) -> Outcome {
        if self.has_room_for(1)? { Ok(()) } else { self.end_page() }
    }

    fn start_page(&mut self) -> Outcome {
        let heading = match self.sheet.after_break.take() {
            Some(heading) => self.host.turn_page(self.destination).map(|()| heading)?,
            None => self.heading.clone(),
        };
        heading.map_or(Ok(()), |heading| self.write_tag(&heading))
    }

    /// BEGIN PAGE. Twice running, it leaves a page empty (SMA:601 5.2).
    pub fn begin_page(&mut self) -> Outcome {
        if self.sheet.is_requested && self.sheet.lines.is_none() {
            self.start_page()?;
            self.sheet.lines.get_or_insert(0);
        }
        self.end_page()?;
        self.sheet.is_requested = true;
        Ok(())
    }

    pub fn end_page(&mut self) -> Outcome {
        if self.sheet.lines.is_none() {
            return Ok(());
        }
        if let Some(footing) = self.footing.clone() {
            (0..self.lines_left()?.unwrap_or(0)).try_for_each(|_| self.write(&[]))?;
            self.write_tag(&footing)?;
        }
        let after_break = Some(self.heading.clone());
        self.sheet = Sheet { number: self.sheet.number + 1, after_break, ..Sheet::default() };
        Ok(())
    }

    /// Ends the last page at every destination.
    pub fn finish(&mut self) -> Outcome {
        self.end_page()?;
        while let Some(other) = self.set_aside.pop_first() {
            (self.destination, self.sheet) = other;
            self.end_page()?;
        }
        Ok(())
    }

    fn write_tag(&mut self, tag: &Tag) -> Outcome {
        tag.lines(self.sheet.number, &self.source.clone()).try_for_each(|line| self.write(&line))
    }

    fn write(&mut self, line: &[Cell]) -> Outcome {
        *self.sheet.lines.get_or_insert(0) += 1;
        self.host.check_break()?;
        self.host.write_line(self.destination, line)
    }
}
