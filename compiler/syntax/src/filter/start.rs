//! Decides how a statement starts: with a keyword, a verb, or the variable of an assignment.

use super::operands::Statement;
use super::{After, Context, Filter};
use crate::extension::Extension;
use crate::form::Follows;
use crate::keyword::Keyword;
use crate::library::{Branching, Pattern, Verb};
use crate::token::{Kind, Token};

/// How many tokens are searched for the `=` of an assignment to an array named like a keyword.
const LONGEST_TARGET: usize = 200;

impl Filter<'_> {
    pub(super) fn statement(&mut self, context: &mut Context) {
        if self.on_error() || self.directive() {
            return;
        }
        let statement = self.first_word(context).unwrap_or(Statement::ASSIGNMENT);
        if self.foreign.is_some() {
            return;
        }
        if statement.verb == Some(Verb::ClearCommon) {
            self.block_as_text();
        }
        let Statement { keyword: Some(keyword), form, .. } = statement else {
            return self.operands(statement, context);
        };
        match keyword {
            Keyword::Then | Keyword::Else | Keyword::Locked => {
                self.line.branched = true;
                self.line.after = After::Arm;
            }
            Keyword::End => self.line.branched = true,
            Keyword::Loop | Keyword::While | Keyword::Until | Keyword::Do => {
                self.line.looped = true;
            }
            Keyword::MatRead | Keyword::MatReadU | Keyword::MatWrite | Keyword::MatWriteU => {
                self.skip_spare_mat(context);
            }
            _ => {}
        }
        match form.follows {
            Follows::Clause => return,
            Follows::Labels => self.targets(context.report),
            Follows::ProgramName => self.program_name(context.report),
            Follows::ItemNames => self.item_names(),
            _ if keyword == Keyword::Common => self.block_name(context.report),
            Follows::Nothing | Follows::Operand | Follows::OptionalOperand => {}
        }
        let read = self.read_as_condition(keyword, context);
        self.operands(read.unwrap_or(statement), context);
    }

    /// Takes `/name/` as a string between slashes.
    fn block_as_text(&mut self) {
        let is_slash = |ahead: &usize| self.kind_at(*ahead) == Some(Kind::Slash);
        if is_slash(&0)
            && let Some(last) = (1..LONGEST_TARGET).find(is_slash)
        {
            self.take(last + 1, Kind::Text);
        }
    }

    /// Passes over the MAT of `MATREAD MAT A`, unless it is the array's name.
    fn skip_spare_mat(&mut self, context: &mut Context) {
        use Keyword::{From, Mat, On, To};
        if self.keyword_at(0) == Some(Mat)
            && matches!(self.keyword_at(2), Some(From | On | To))
            && let Some(word) = self.peek(0)
        {
            context.report.extension(Extension::SpareMat, word.span);
            self.line.next += 1;
        }
    }

    /// Takes ON ERROR or ONERR, unless it starts `ON ERROR GOTO` with a variable called ERROR.
    fn on_error(&mut self) -> bool {
        use Keyword::{Error, Gosub, Goto, On};
        let starts_line = || {
            (self.keyword_at(0), self.keyword_at(1)) == (Some(On), Some(Error))
                && self.line.next == 0
                && self.peek(2).is_none_or(|next| next.is_word() || next.kind == Kind::Semicolon)
                && !matches!(self.keyword_at(2), Some(Goto | Gosub))
        };
        let found = self.line.before_on_error || starts_line();
        if found {
            self.take(if self.keyword_at(0) == Some(On) { 2 } else { 1 }, Kind::OnError);
            (self.line.branched, self.line.after) = (true, After::Arm);
            self.line.before_on_error = false;
        }
        found
    }

    /// Takes the first word of a read that is the condition of WHILE or UNTIL.
    fn read_as_condition(&mut self, test: Keyword, context: &mut Context) -> Option<Statement> {
        if !matches!(test, Keyword::While | Keyword::Until) || !self.starts_operand(1) {
            return None;
        }
        let is_read = self.keyword_at(0) == Some(Keyword::ReadNext)
            || self.verb_at(0).is_some_and(|verb| self.is_test_with(verb));
        // A variable with such a name would be followed by an operator, DO or nothing.
        if !is_read
            || self.kind_at(1) == Some(Kind::OpenParen)
            || self.keyword_at(1) == Some(Keyword::Until)
        {
            return None;
        }
        self.first_word(context).map(|read| Statement { is_test: true, ..read })
    }

    /// The verb that `CLEAR DATA` and its kin spell as two words.
    fn two_word_clear(&self) -> Option<Verb> {
        let second = self.peek(1).filter(|_| self.keyword_at(0) == Some(Keyword::Clear))?;
        Verb::find(&[b"CLEAR", self.text.at(second.span)].concat())
    }

    /// Whether `verb` can fail, and one of its words follows to show that it is no variable.
    fn is_test_with(&self, verb: Verb) -> bool {
        let is_own = |token: &Token| {
            Pattern::of(verb).needs_operand_after(self.text.at(token.span)).is_some()
        };
        verb.row().branching == Branching::Usually
            && self.line.tokens[self.line.next..].iter().take(LONGEST_TARGET).any(is_own)
    }

    fn verb_at(&self, ahead: usize) -> Option<Verb> {
        Verb::find(self.text.at(self.peek(ahead)?.span))
    }

    /// Takes the keyword that starts a statement, unless the statement is an assignment.
    fn first_word(&mut self, context: &mut Context) -> Option<Statement> {
        if self.include_directive(context.report) {
            return Statement::of(Keyword::Include);
        }
        if !self.peek(0)?.is_word() || self.is_assigned(context) {
            return None;
        }
        if let Some(verb) = self.two_word_clear() {
            self.take(2, Kind::Verb(verb));
            return Some(Statement::of_verb(verb));
        }
        self.split_number_from(&[Keyword::Goto, Keyword::Gosub], context.report);
        if let Some(keyword) = self.keyword_at(0)
            && let Some(statement) = Statement::of(keyword)
        {
            let span = self.peek(0)?.span;
            if let Some(feature) = self.foreign_form(keyword) {
                self.take(1, Kind::Keyword(keyword));
                self.skip_foreign(feature);
                return None;
            }
            if is_vendors_spelling(keyword, self.text.at(span)) {
                context.report.extension(Extension::OtherSpelling, span);
            }
            self.take_keyword(Kind::Keyword(keyword), context.report);
            return Some(statement);
        }
        if self.keyword_at(0) == Some(Keyword::Let) && self.peek(1)?.is_word() {
            context.report.extension(Extension::OtherSpelling, self.peek(0)?.span);
            self.line.next += 1;
            return None;
        }
        let Some(verb) = self.verb_at(0) else {
            self.skip_foreign(self.foreign_word()?);
            return None;
        };
        self.take_keyword(Kind::Verb(verb), context.report);
        Some(Statement::of_verb(verb))
    }

    /// Whether the word that starts this statement is the variable of an assignment.
    pub(super) fn is_assigned(&self, context: &Context) -> bool {
        use Keyword::*;
        let (Some(word), Some(next)) = (self.peek(0), self.peek(1)) else { return false };
        match (next.kind, word.keyword()) {
            // `REM ======` and `ELSE *=*=*` are comments.
            (Kind::Equal | Kind::Update(_) | Kind::Append, Some(Rem | Then | Else | Loop | Do)) => {
                self.starts_operand(2) || matches!(self.kind_at(2), Some(Kind::Minus | Kind::Plus))
            }
            (Kind::Equal | Kind::Update(_) | Kind::Append, _) => true,
            (Kind::Plus | Kind::Minus, keyword) => {
                !matches!(keyword, Some(Rem | Then | Else | Loop | Do))
                    && self.step_after(1).is_some()
            }
            (Kind::Less | Kind::OpenSquare, keyword) => keyword != Some(Rem) || self.is_target(),
            // `IF (A) = B` has the shape of an assignment too.
            (
                Kind::OpenParen,
                Some(keyword @ (If | Case | While | Until | On | Print | Crt | Return)),
            ) => context.arrays.contains(&keyword) && word.touches(next) && self.is_target(),
            (Kind::OpenParen, _) => self.is_target(),
            _ => false,
        }
    }

    /// Whether only bracketed groups stand between the next word and a sign of assignment.
    fn is_target(&self) -> bool {
        let (mut brackets, mut angles) = (0, 0);
        for token in self.line.tokens[self.line.next + 1..].iter().take(LONGEST_TARGET) {
            match token.kind {
                Kind::OpenParen | Kind::OpenSquare => brackets += 1,
                Kind::CloseParen | Kind::CloseSquare => brackets -= 1,
                _ if brackets > 0 => {}
                Kind::Less => angles += 1,
                Kind::Greater => angles -= 1,
                Kind::Semicolon => return false,
                _ if angles > 0 => {}
                kind => return matches!(kind, Kind::Equal | Kind::Update(_) | Kind::Append),
            }
        }
        false
    }
}

fn is_vendors_spelling(keyword: Keyword, word: &[u8]) -> bool {
    use Keyword::{Abort, Crt, Dim, MatReadU, ReadU, ReadVU, Stop};
    matches!(keyword, Abort | Stop | Crt | Dim | MatReadU | ReadU | ReadVU)
        && !word.eq_ignore_ascii_case(keyword.spelling().as_bytes())
}
