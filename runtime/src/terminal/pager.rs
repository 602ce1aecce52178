//! Lays output out in tab stops and pages, for any device.
//!
//! Pages exist only while a heading or a footing is set. A full page is turned by the next output,
//! not by its own last line, so a report that fills its last page is not followed by an empty one.

use super::Ended;
use super::column::Column;
use super::heading::Heading;

const TAB_WIDTH: usize = 18;

/// Where a [`Pager`] sends its output.
pub trait Device {
    /// Takes bytes of output; a line feed ends a line.
    fn write(&mut self, bytes: &[u8]) -> Result<(), Ended>;

    /// Moves to the top of a fresh page.
    fn eject(&mut self) -> Result<(), Ended>;

    /// Called between statements, when someone who is watching should see the output so far.
    fn show(&mut self) -> Result<(), Ended> {
        Ok(())
    }

    /// Whether someone reads each page as it comes. If so, its last line is kept for the pause.
    fn is_interactive(&self) -> bool {
        false
    }

    /// Waits until the reader wants the next page. Called only on an interactive device.
    fn pause(&mut self) -> Result<(), Ended> {
        Ok(())
    }
}

/// The size of a page, its heading and footing included. The default is 79 by 24.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageSize {
    /// Columns.
    pub width: usize,
    /// Lines; 0 for one endless page.
    pub depth: usize,
}

impl Default for PageSize {
    fn default() -> Self {
        Self { width: 79, depth: 24 }
    }
}

/// Output with its column, line count, heading and footing. It fails only when its device does.
pub struct Pager<D: ?Sized> {
    size: PageSize,
    column: Column,
    line_is_open: bool,
    heading: Option<Heading>,
    footing: Option<Heading>,
    page_number: i64,
    heading_lines: usize,
    body_lines: usize,
    /// Option N of the command that is running.
    never_pauses: bool,
    ejects: bool,
    device: D,
}

/// The pages of a command, put aside while one that it started runs.
pub struct Suspended {
    heading: Option<Heading>,
    footing: Option<Heading>,
    counts: (i64, usize, usize),
    never_pauses: bool,
}

impl<D: Device> Pager<D> {
    /// Starts at the left margin, with no heading or footing.
    pub fn new(device: D, size: PageSize) -> Self {
        Self {
            device,
            size,
            column: Column::default(),
            line_is_open: false,
            heading: None,
            footing: None,
            page_number: 0,
            heading_lines: 0,
            body_lines: 0,
            never_pauses: false,
            ejects: true,
        }
    }

    /// Gives up the device.
    pub fn into_device(self) -> D {
        self.device
    }
}

impl<D: Device + ?Sized> Pager<D> {
    /// Starts afresh, with no heading or footing.
    pub fn suspend(&mut self) -> Suspended {
        let counts = (self.page_number, self.heading_lines, self.body_lines);
        let (heading, footing) = (self.heading.take(), self.footing.take());
        self.reset_unless_paging();
        Suspended { heading, footing, counts, never_pauses: self.never_pauses }
    }

    /// Undoes [`Self::suspend`].
    pub fn resume(&mut self, suspended: Suspended) {
        (self.heading, self.footing) = (suspended.heading, suspended.footing);
        (self.page_number, self.heading_lines, self.body_lines) = suspended.counts;
        self.never_pauses = suspended.never_pauses;
    }

    /// Turns off the pause between pages, until the command ends.
    pub fn stop_pausing(&mut self) {
        self.never_pauses = true;
    }

    /// Changes the size of a page.
    pub fn set_size(&mut self, size: PageSize) {
        self.size = size;
    }

    /// Sets whether a new page starts with a form feed or a cleared screen, as it does at first.
    pub fn set_ejects(&mut self, ejects: bool) {
        self.ejects = ejects;
    }

    /// Prints a whole line, and shows it to anyone watching.
    pub fn line(&mut self, text: &[u8]) -> Result<(), Ended> {
        self.print(text)?;
        self.end_line()?;
        self.show()
    }

    /// See [`Device::show`].
    #[inline]
    pub fn show(&mut self) -> Result<(), Ended> {
        self.device.show()
    }

    /// For output that lays out its own pages: whether [`Self::turn_page`] waits for the reader,
    /// and so needs the last line of the page.
    pub fn waits_between_pages(&self) -> bool {
        self.device.is_interactive() && !self.never_pauses
    }

    /// For output that lays out its own pages: waits for the reader, and starts a fresh one.
    pub fn turn_page(&mut self) -> Result<(), Ended> {
        self.close_line()?;
        if self.waits_between_pages() {
            self.device.pause()?;
        }
        self.eject()
    }

    fn eject(&mut self) -> Result<(), Ended> {
        if self.ejects { self.device.eject() } else { Ok(()) }
    }

    /// The device that receives the output.
    pub fn device(&self) -> &D {
        &self.device
    }

    /// The device; what is written to it directly is not counted.
    pub fn device_mut(&mut self) -> &mut D {
        &mut self.device
    }

    /// The size of a page.
    pub fn size(&self) -> PageSize {
        self.size
    }

    /// Adds text to the current line. Line feeds within it count as lines.
    #[inline]
    pub fn print(&mut self, text: &[u8]) -> Result<(), Ended> {
        if self.is_paging() { self.print_on_pages(text) } else { self.write(text) }
    }

    /// Prints, from the start of a line, text that takes up none of the page.
    pub(crate) fn print_aside(&mut self, text: &[u8]) -> Result<(), Ended> {
        if self.column.position() > 0 {
            self.write(b"\n")?;
        }
        self.write(text)
    }

    /// Fills with blanks up to the next tab stop.
    pub fn tab(&mut self) -> Result<(), Ended> {
        self.print(&[b' '; TAB_WIDTH][self.column.position() % TAB_WIDTH..])
    }

    /// Ends the current line.
    #[inline]
    pub fn end_line(&mut self) -> Result<(), Ended> {
        self.print(b"\n")
    }

    /// The first heading starts page 1 at once; later ones wait for a new page. Null removes it.
    pub fn set_heading(&mut self, source: &[u8]) -> Result<(), Ended> {
        let previous = std::mem::replace(&mut self.heading, Heading::parse(source));
        if previous.is_none() && self.heading.is_some() && self.page_number <= 1 {
            self.close_line()?;
            self.start_page(1)?;
        }
        self.reset_unless_paging();
        Ok(())
    }

    /// Sets what ends this page and those after it. Null removes it.
    pub fn set_footing(&mut self, source: &[u8]) {
        if !self.is_paging() {
            self.page_number = 1;
        }
        self.footing = Heading::parse(source);
        self.reset_unless_paging();
    }

    /// Starts the next page, or the one numbered. Does nothing without a heading or footing.
    pub fn page(&mut self, number: Option<i64>) -> Result<(), Ended> {
        if !self.is_paging() {
            return Ok(());
        }
        self.close_line()?;
        self.write_footing()?;
        if self.pauses()
            && let Err(ended) = self.device.pause()
        {
            // This page has had its footing, so `finish` must not print another.
            self.stop_paging();
            return Err(ended);
        }
        self.eject()?;
        self.start_page(number.unwrap_or(self.page_number.saturating_add(1)))
    }

    /// Prints the last footing, if there is one, and removes the heading and the footing.
    pub fn finish(&mut self) -> Result<(), Ended> {
        if self.footing.is_some() {
            self.close_line()?;
            self.write_footing()?;
        }
        self.stop_paging();
        Ok(())
    }

    /// How many more lines fit above the footing.
    pub fn lines_left(&self) -> usize {
        let footing_lines = self.footing.as_ref().map_or(0, Heading::line_count);
        self.size
            .depth
            .saturating_sub(self.line_count() + footing_lines + usize::from(self.pauses()))
    }

    /// The lines on this page so far, the heading's included; 0 without a heading or footing.
    pub fn line_count(&self) -> usize {
        self.heading_lines + self.body_lines
    }

    /// The number of this page; 0 without a heading or footing.
    pub fn page_number(&self) -> i64 {
        self.page_number
    }

    #[inline]
    fn is_paging(&self) -> bool {
        self.heading.is_some() || self.footing.is_some()
    }

    fn pauses(&self) -> bool {
        let suppressed = self.heading.iter().chain(&self.footing).any(|text| text.suppresses_pause);
        self.is_paging() && self.waits_between_pages() && !suppressed
    }

    fn print_on_pages(&mut self, text: &[u8]) -> Result<(), Ended> {
        for piece in text.split_inclusive(|&byte| byte == b'\n') {
            // Every page takes one line at least, however tall its heading.
            let is_full = self.size.depth > 0 && self.body_lines > 0 && self.lines_left() == 0;
            if !self.line_is_open && is_full {
                self.page(None)?;
            }
            self.write(piece)?;
            self.body_lines += usize::from(!self.line_is_open);
        }
        Ok(())
    }

    #[inline]
    fn write(&mut self, bytes: &[u8]) -> Result<(), Ended> {
        let Some(&last) = bytes.last() else { return Ok(()) };
        self.line_is_open = last != b'\n';
        self.column.advance(bytes);
        self.device.write(bytes)
    }

    /// Ends a line that has text on it. One that has only cleared the screen can be used as it is.
    pub fn close_line(&mut self) -> Result<(), Ended> {
        if self.column.position() == 0 {
            return Ok(());
        }
        self.body_lines += 1;
        self.write(b"\n")
    }

    fn start_page(&mut self, number: i64) -> Result<(), Ended> {
        self.page_number = number;
        self.body_lines = 0;
        self.heading_lines = self.heading.as_ref().map_or(0, Heading::line_count);
        let Some(heading) = &self.heading else { return Ok(()) };
        self.write(&heading.render(number, self.size.width))
    }

    fn write_footing(&mut self) -> Result<(), Ended> {
        let Some(footing) = &self.footing else { return Ok(()) };
        let text = footing.render(self.page_number, self.size.width);
        self.write(&b"\n".repeat(self.lines_left()))?;
        self.write(&text)
    }

    fn stop_paging(&mut self) {
        (self.heading, self.footing) = (None, None);
        self.reset_unless_paging();
    }

    fn reset_unless_paging(&mut self) {
        if !self.is_paging() {
            (self.page_number, self.heading_lines, self.body_lines) = (0, 0, 0);
        }
    }
}

#[cfg(test)]
mod tests;
