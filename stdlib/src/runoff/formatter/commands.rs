//! Carries out the commands that set modes and margins, or print something of their own.

use super::{Formatter, STANDARD_LINE_LENGTH, STANDARD_PARAGRAPH_INDENT};
use crate::runoff::command::{Format, MAX_COLUMN};
use crate::runoff::line::{Line, trimmed};
use crate::runoff::text::{Cell, Token};
use crate::tcl::Outcome;

impl Formatter<'_> {
    pub fn obey(&mut self, command: Format) -> Outcome {
        if self.breaks_text(&command) {
            self.text_break()?;
        }
        match command {
            Format::BeginPage => self.pages.begin_page()?,
            Format::Box(edges) => self.set_box(edges)?,
            Format::Break => {}
            Format::Capitalize(on) => self.lettering.capitalizes = on,
            Format::Case(case) => self.lettering.case = case,
            Format::Centre => self.centres_next = true,
            Format::Chapter(number, title) => self.chapter(number, &title)?,
            Format::Contents => self.print_contents()?,
            Format::Fill => self.fills = true,
            Format::Highlight(mark) => {
                self.highlight = mark.filter(|_| !self.choices.ignores_highlight)
            }
            Format::Indent(spaces) => self.temporary_indent = spaces,
            Format::IndentMargin(spaces) => {
                let limit = MAX_COLUMN.cast_signed();
                self.indent = (self.indent + spaces).clamp(-limit, limit);
            }
            Format::Index(terms) => {
                terms.into_iter().for_each(|term| self.index.add(term, self.pages.number()));
            }
            Format::Justify => (self.fills, self.justifies) = (true, true),
            Format::LeftMargin(column) => self.left_margin = column,
            Format::LineLength(columns) => self.line_length = columns,
            Format::NoFill => (self.fills, self.justifies) = (false, false),
            Format::NoJustify => self.justifies = false,
            Format::NoParagraph => (self.has_paragraphs, self.starts_paragraph) = (false, false),
            Format::PageNumber(number) => self.pages.set_number(number),
            Format::PaperLength(lines) => {
                self.pages.paper_length = Some(lines);
                self.pages.end_page_if_full()?;
            }
            Format::Paragraph(spaces) => self.paragraph(spaces)?,
            Format::PrintIndex => self.print_table(self.index.lines(self.room(0).len()))?,
            Format::Redirect(destination) => self.pages.redirect(destination),
            Format::Section(level, title) => self.section(level, &title)?,
            Format::SetTabs(mut stops) => {
                stops.sort_unstable();
                stops.dedup();
                self.tab_stops = stops;
            }
            Format::Skip(lines) => self.blank_lines(lines * self.spacing)?,
            Format::Space(lines) => self.blank_lines(lines)?,
            Format::Spacing(lines) => self.spacing = lines,
            Format::Standard => self.standard(),
            Format::TestPage(lines) => self.test_page(lines)?,
        }
        Ok(())
    }

    /// Fill mode has nothing waiting when it is turned on, so that needs no break.
    fn breaks_text(&self, command: &Format) -> bool {
        use Format::*;
        match command {
            NoJustify => self.justifies,
            BeginPage | Box(_) | Break | Centre | Chapter(..) | Contents | Indent(_)
            | IndentMargin(_) | LeftMargin(_) | LineLength(_) | NoFill | PrintIndex
            | Redirect(_) | Section(..) | Skip(_) | Space(_) | Standard => true,
            Capitalize(_) | Case(_) | Fill | Highlight(_) | Index(_) | Justify | NoParagraph
            | PageNumber(_) | PaperLength(_) | Paragraph(_) | SetTabs(_) | Spacing(_)
            | TestPage(_) => false,
        }
    }

    fn standard(&mut self) {
        (self.lettering.capitalizes, self.lettering.case) = (true, None);
        (self.fills, self.justifies) = (true, true);
        (self.pages.heading, self.pages.footing) = (None, None);
        (self.left_margin, self.line_length) = (0, STANDARD_LINE_LENGTH);
        (self.has_paragraphs, self.paragraph_indent) = (true, STANDARD_PARAGRAPH_INDENT);
    }

    fn paragraph(&mut self, spaces: Option<isize>) -> Outcome {
        self.has_paragraphs = true;
        self.paragraph_indent = spaces.unwrap_or(self.paragraph_indent);
        if spaces.is_none() { self.paragraph_break() } else { Ok(()) }
    }

    fn test_page(&mut self, lines: usize) -> Outcome {
        let waiting = if self.unfinished.is_some() { self.spacing } else { 0 };
        if self.pages.has_room_for(waiting + lines)? { Ok(()) } else { self.page_break() }
    }

    /// Rules off the box that ends, and the one that starts.
    fn set_box(&mut self, edges: Option<(usize, usize)>) -> Outcome {
        for (left, right) in self.box_edges.into_iter().chain(edges) {
            self.pages
                .line(&Cell::literal(" ".repeat(left - 1) + &"-".repeat(right - left + 1)))?;
        }
        self.box_edges = edges;
        Ok(())
    }

    fn title(&mut self, text: &[u8]) -> Vec<Cell> {
        let tokens = self.lettering.tokens(text, false);
        trimmed(&Line::unfilled(0..0, &tokens, &[]).into_cells()).to_vec()
    }

    fn centred(&mut self, text: Vec<Cell>) -> Outcome {
        self.whole_line(&[Token::Word(text)], true)
    }

    fn chapter(&mut self, number: Option<usize>, title: &[u8]) -> Outcome {
        self.page_break()?;
        number.into_iter().for_each(|number| self.contents.set_chapter(number));
        let title = self.title(title);
        let number = self.contents.begin(1, &title, self.pages.number());
        self.centred(Cell::literal(format!("CHAPTER {number}")))?;
        self.gap(1)?;
        if !title.is_empty() {
            self.centred(title)?;
        }
        self.gap(1)
    }

    fn section(&mut self, level: usize, title: &[u8]) -> Outcome {
        let title = self.title(title);
        let number = self.contents.begin(level, &title, self.pages.number());
        self.literal_line([Cell::literal(number + " "), title].concat())?;
        self.paragraph_break()
    }

    fn print_contents(&mut self) -> Outcome {
        self.page_break()?;
        self.centred(Cell::literal("Table of Contents"))?;
        self.gap(2)?;
        self.print_table(self.contents.lines(self.room(0).len()))
    }

    fn print_table(&mut self, lines: Vec<Vec<Cell>>) -> Outcome {
        lines.into_iter().try_for_each(|line| self.literal_line(line))
    }
}
