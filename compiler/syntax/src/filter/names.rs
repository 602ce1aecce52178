//! Labels and the names of programs and items, which are not spelled like variables.

use super::{After, Filter};
use crate::extension::Extension;
use crate::keyword::Keyword;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Spelling, Token};

/// How many tokens a label such as `100.READ.2` is allowed to lex as.
const LONGEST_LABEL: usize = 8;

impl Filter<'_> {
    /// Takes a label that is being defined, if one comes next.
    pub(super) fn label(&mut self, report: &mut Report) -> bool {
        let Some(first) = self.peek(0) else { return false };
        let length = self.label_length();
        let named = first.is_word() || length > 1;
        let has_colon = self.kind_at(length) == Some(Kind::Colon);
        if named && has_colon && self.line.after == After::LineStart && !self.is_bare_print() {
            report.extension(Extension::AlphanumericLabel, self.take(length, Kind::Label));
            self.line.next += 1;
            return true;
        }
        if first.kind != Kind::Number
            || !matches!(self.line.after, After::LineStart | After::Semicolon)
        {
            return false;
        }
        // `300* totals` is so common in the oldest code that it counts as standard.
        let crowded = self.touching(1).is_some()
            && self.peek(1).is_some_and(|next| !matches!(self.text.at(next.span)[0], b'*' | b';'));
        self.take(1, Kind::Label);
        if let Some(colon) = self.skip(Kind::Colon) {
            report.extension(Extension::ColonAfterLabel, colon);
        } else if crowded {
            report.extension(Extension::MissingBlank, first.span);
        }
        true
    }

    /// `PRINT:` prints nothing, unless it is set against the margin as labels are.
    fn is_bare_print(&self) -> bool {
        let at_margin = self.peek(0).is_some_and(|word| word.span.start == self.line.start);
        matches!(self.keyword_at(0), Some(Keyword::Print | Keyword::Crt))
            && !(at_margin && self.touching(1).is_some())
    }

    /// The number of tokens in the label that may come next.
    fn label_length(&self) -> usize {
        let continues = |ahead: &usize| {
            matches!(self.touching(*ahead), Some(Kind::Number | Kind::Word(Spelling(None))))
        };
        1 + (1..LONGEST_LABEL).take_while(continues).count()
    }

    /// Takes the labels after GOTO, GOSUB or RETURN TO.
    pub(super) fn targets(&mut self, report: &mut Report) {
        self.second_word_of_goto(report);
        while self.is_target_label(0) {
            let length = self.label_length();
            let named = length > 1 || self.kind_at(0) != Some(Kind::Number);
            let span = self.take(length, Kind::Target);
            if named {
                report.extension(Extension::AlphanumericLabel, span);
            }
            if let Some(colon) = self.skip(Kind::Colon) {
                report.extension(Extension::ColonAfterTarget, colon);
            }
            if self.kind_at(0) != Some(Kind::Comma) {
                return;
            }
            self.take(1, Kind::Comma);
            self.continue_list(report);
        }
    }

    pub(super) fn is_target_label(&self, ahead: usize) -> bool {
        let is_else = self.line.branched && self.keyword_at(ahead) == Some(Keyword::Else);
        matches!(self.kind_at(ahead), Some(Kind::Number | Kind::Word(_))) && !is_else
    }

    fn second_word_of_goto(&mut self, report: &mut Report) {
        let (Some(&go), Some(to)) = (self.tokens.last(), self.peek(0)) else { return };
        let is_sub = self.is_word_at(0, "SUB");
        if self.text.at(go.span).eq_ignore_ascii_case(b"GO")
            && (is_sub || to.keyword() == Some(Keyword::To))
            && self.is_target_label(1)
        {
            if let Some(last) = self.tokens.last_mut().filter(|_| is_sub) {
                last.kind = Kind::Keyword(Keyword::Gosub);
            }
            self.line.next += 1;
            report.extension(Extension::TwoWordGoto, go.span.to(to.span));
        }
    }

    /// Makes two tokens of a word such as `GOSUB900`, if it starts with one of `keywords`.
    pub(super) fn split_number_from(&mut self, keywords: &[Keyword], report: &mut Report) {
        let Some(Token { kind: Kind::Word(Spelling(None)), span }) = self.peek(0) else { return };
        let word = self.text.at(span);
        let Some(letters) = word.iter().position(u8::is_ascii_digit) else { return };
        let keyword = Keyword::find(&word[..letters]).filter(|it| keywords.contains(it));
        let middle = span.start + letters as u32;
        let number = Token { kind: Kind::Number, span: Span { start: middle, end: span.end } };
        if keyword.is_none() || self.text.tokens(number.span).next() != Some(number) {
            return;
        }
        report.extension(Extension::MissingBlank, span);
        // The slot of the token before is free, and reusing it saves shifting the rest of the line.
        let line = &mut self.line;
        if line.next == 0 {
            line.tokens.insert(0, number);
        } else {
            line.next -= 1;
        }
        line.tokens[line.next] =
            Token { kind: Kind::Word(Spelling(keyword)), span: Span { end: middle, ..span } };
        line.tokens[line.next + 1] = number;
    }

    /// Takes `$INCLUDE`, `$INSERT` or `#INCLUDE` as INCLUDE.
    pub(super) fn include_directive(&mut self, report: &mut Report) -> bool {
        let found = self.is_include_directive();
        if found {
            let span = self.take(2, Kind::Keyword(Keyword::Include));
            report.extension(Extension::IncludeSpelling, span);
        }
        found
    }

    fn is_include_directive(&self) -> bool {
        use Keyword::{Chain, Include, Insert};
        matches!(
            (self.kind_at(0), self.keyword_at(1)),
            (Some(Kind::Dollar | Kind::Hash), Some(Include))
                | (Some(Kind::Dollar), Some(Insert | Chain))
        )
    }

    /// Whether any other directive comes next.
    pub fn is_at_directive(&self) -> bool {
        matches!(self.kind_at(0), Some(Kind::Dollar | Kind::Hash))
            && matches!(self.touching(1), Some(Kind::Word(_)))
            && self.touching(2) != Some(Kind::Minus)
            && !self.is_include_directive()
    }

    /// Takes the rest of the line, if it is a directive.
    pub(super) fn directive(&mut self) -> bool {
        let found = self.is_at_directive();
        if found {
            self.take(self.line.tokens.len() - self.line.next, Kind::Directive);
        }
        found
    }

    /// Takes any `/NAME/` after COMMON.
    pub(super) fn block_name(&mut self, report: &mut Report) {
        if self.kind_at(0) != Some(Kind::Slash) {
            return;
        }
        self.take(1, Kind::Slash);
        if self.kind_at(0).is_some_and(|kind| kind != Kind::Slash) {
            self.item_name(Kind::Slash);
        }
        if self.kind_at(0) == Some(Kind::Slash) {
            self.take(1, Kind::Slash);
            self.skip(Kind::Comma);
            self.continue_list(report);
        }
    }

    /// Takes the name after CALL, ENTER, SUBROUTINE or PROGRAM.
    pub(super) fn program_name(&mut self, report: &mut Report) {
        match self.kind_at(0) {
            None | Some(Kind::Semicolon | Kind::OpenParen) => {}
            Some(Kind::AtName) => {
                self.take(1, Kind::AtName);
            }
            Some(Kind::At) if self.peek(1).is_some_and(Token::is_word) => {
                self.take(1, Kind::At);
                self.take(1, Kind::Name);
            }
            Some(_) => self.item_name(Kind::OpenParen),
        }
        let first = self.tokens[0].span;
        if self.text.at(first).eq_ignore_ascii_case(b"SUB") {
            report.extension(Extension::SubroutineHeader, first);
        }
    }

    /// Takes the names after INCLUDE.
    pub(super) fn item_names(&mut self) {
        while self.kind_at(0).is_some_and(|kind| kind != Kind::Semicolon)
            && !(self.line.branched && self.keyword_at(0) == Some(Keyword::Else))
            && !(self.tokens.len() > 1 && self.starts_comment(0))
        {
            self.item_name(Kind::Semicolon);
        }
    }

    /// Takes everything up to a blank, a semicolon or `stop` as one name.
    pub(super) fn item_name(&mut self, stop: Kind) {
        let continues = |ahead: &usize| {
            self.touching(*ahead).is_some_and(|kind| kind != Kind::Semicolon && kind != stop)
        };
        let length = 1 + (1..).take_while(continues).count();
        self.take(length, Kind::ItemName);
    }

    /// Drops the next token if it is of the given kind.
    pub(super) fn skip(&mut self, kind: Kind) -> Option<Span> {
        let token = self.peek(0).filter(|token| token.kind == kind)?;
        self.line.next += 1;
        Some(token.span)
    }
}
