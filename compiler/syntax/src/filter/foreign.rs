//! Recognises the statements and signs of the features in [`crate::vendor`].

use super::Filter;
use crate::keyword::Keyword;
use crate::token::{Kind, Spelling, Token};
use crate::vendor::{self, Feature};

impl Filter<'_> {
    /// The feature that the statement ahead belongs to, if its start shows one. Only a statement
    /// that is neither an assignment nor one of ours may be asked about.
    pub(super) fn foreign_word(&self) -> Option<&'static Feature> {
        if self.is_word_at(2, "ARG.") {
            return Some(&vendor::ARGUMENTS);
        }
        let word = usize::from(self.is_word_at(0, "SET") && self.is_word_at(1, "TRANSACTION"));
        Feature::of_statement(self.text.at(self.peek(word)?.span))
    }

    /// The feature that a statement with one of our keywords belongs to, given the words after it.
    pub(super) fn foreign_form(&self, keyword: Keyword) -> Option<&'static Feature> {
        let is_in = |ahead| self.keyword_at(ahead) == Some(Keyword::In);
        let is_on = |ahead| self.keyword_at(ahead) == Some(Keyword::On);
        match keyword {
            Keyword::Begin | Keyword::End if self.is_word_at(1, "TRY") => Some(&vendor::EXCEPTIONS),
            Keyword::Begin | Keyword::End
                if self.is_word_at(1, "TRANSACTION") || self.is_word_at(1, "WORK") =>
            {
                Some(&vendor::TRANSACTIONS)
            }
            Keyword::For if is_in(2) || self.is_word_at(1, "EACH") && is_in(3) => {
                Some(&vendor::EACH)
            }
            Keyword::Heading | Keyword::Footing | Keyword::Page
                if is_on(1)
                    && matches!(
                        self.kind_at(2),
                        Some(Kind::Number | Kind::Word(Spelling(None)))
                    ) =>
            {
                Some(&vendor::PRINT_FILES)
            }
            Keyword::Printer if is_on(2) => Some(&vendor::PRINT_FILES),
            Keyword::Call if self.kind_at(1) == Some(Kind::Or) => Some(&vendor::SYSTEM_SUBROUTINES),
            _ => None,
        }
    }

    /// Passes over the rest of an OPEN if a mode comes next, which would pass for a format.
    pub(super) fn skip_opening_mode(&mut self) -> bool {
        let is_mode = (self.is_word_at(0, "READONLY") || self.is_word_at(0, "WRITEONLY"))
            && self.keyword_at(1) == Some(Keyword::To);
        if is_mode {
            self.skip_foreign(&vendor::OPENING_MODES);
        }
        is_mode
    }

    /// The feature that the next sign belongs to: `->`, `%name(`, `(char*)` or `{name}`.
    pub(super) fn foreign_sign(&self, sign: Token) -> Option<&'static Feature> {
        let before_word = matches!(self.touching(1), Some(Kind::Word(_)));
        let next_text = |ahead| self.peek(ahead).map(|token| self.text.at(token.span));
        match self.text.at(sign.span) {
            b"-" if self.touching(1) == Some(Kind::Greater) => Some(&vendor::OBJECTS),
            b"$" if before_word && self.touching(2) == Some(Kind::Minus) => Some(&vendor::OBJECTS),
            b"%" if before_word && self.kind_at(2) == Some(Kind::OpenParen) => {
                Some(&vendor::C_CALLS)
            }
            b"*" if self.kind_at(1) == Some(Kind::CloseParen) && next_text(2) == Some(b"%") => {
                Some(&vendor::C_CALLS)
            }
            b"{" if before_word && next_text(2) == Some(b"}") => Some(&vendor::DICTIONARY_FORMULAS),
            _ => None,
        }
    }

    /// Passes over the rest of a clause that belongs to `feature`.
    pub(super) fn skip_foreign(&mut self, feature: &'static Feature) {
        use Keyword::{Do, Else, Error, Locked, On, Repeat, Then};
        self.foreign = self.peek(0).map(|first| (feature, first.span));
        self.take(1, Kind::Stray);
        while self.kind_at(0).is_some_and(|kind| kind != Kind::Semicolon)
            && !matches!(self.keyword_at(0), Some(Then | Else | Locked | Do | Repeat))
        {
            if (self.keyword_at(0), self.keyword_at(1)) == (Some(On), Some(Error)) {
                self.line.before_on_error = true;
                return;
            }
            self.line.next += 1;
        }
    }
}
