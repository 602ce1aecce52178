//! Finds the parts of an IF expression, and marks its end, for which the source has no word.

use super::brackets::Role;
use super::{Context, Filter};
use crate::keyword::Keyword::{self, Else, If, Then};
use crate::token::Kind;

impl Filter<'_> {
    /// Takes an IF that stands where an operand is due, unless it is a variable.
    pub(super) fn open_choice(&mut self, context: &mut Context) -> bool {
        let opens = self.keyword_at(0) == Some(If)
            && self.line.last_then > Some(self.line.next)
            && self.starts_operand(1)
            && !context.arrays.contains(&If);
        if opens {
            self.brackets.push(self.tokens.len(), Role::Choice(If));
            self.take_keyword(Kind::Choice(If), context.report);
        }
        opens
    }

    /// Takes a THEN or ELSE that follows an operand, if an IF expression is waiting for it.
    pub(super) fn continue_choice(&mut self, word: Keyword, context: &mut Context) -> bool {
        let latest = match word {
            Then => If,
            Else => Then,
            _ => return false,
        };
        if self.tokens.last().is_some_and(|last| last.kind == Kind::Colon) {
            return false;
        }
        self.close_choices();
        let continues = self.brackets.replace_innermost(Role::Choice(latest), Role::Choice(word));
        if continues {
            self.take_keyword(Kind::Choice(word), context.report);
        }
        continues
    }

    /// Ends the complete IF expressions within the innermost `(` or `[`, and any `<` left open.
    pub(super) fn close_choices(&mut self) {
        self.brackets.drop_angles();
        while self.close_innermost_choice() {
            self.brackets.drop_angles();
        }
    }

    /// Ends an IF expression, if it is complete and no bracket is open within it.
    pub(super) fn close_innermost_choice(&mut self) -> bool {
        let closes = self.brackets.pop_if(Role::Choice(Else));
        if closes {
            self.mark(Kind::EndChoice);
        }
        closes
    }
}
