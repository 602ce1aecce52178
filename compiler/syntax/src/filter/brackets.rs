//! Pairs brackets, and so tells the `<` of an extraction from the `<` of a comparison.
//!
//! Either kind of `<` is followed by an operand, so the choice can wait. Each is entered as a
//! comparison and becomes a bracket if a `>` turns up to close it, which needs no lookahead.

use super::Filter;
use crate::ast::Operator;
use crate::extension::Extension;
use crate::keyword::Keyword;
use crate::report::Report;
use crate::token::Kind;

/// The brackets now open, innermost last.
#[derive(Default)]
pub struct Brackets {
    open: Vec<Bracket>,
    /// How many of them are `(` or `[`.
    certain: usize,
}

struct Bracket {
    /// Its position in the clause.
    position: usize,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    /// The `(` after INSERT, REPLACE or LOCATE, within which `;` does not end the statement.
    TakesSemicolons,
    /// An IF expression, with its latest word.
    Choice(Keyword),
    /// A `<` that may turn out to compare.
    Angle {
        has_comma: bool,
        has_relation: bool,
    },
}

impl Brackets {
    pub fn clear(&mut self) {
        self.open.clear();
        self.certain = 0;
    }

    pub fn in_parentheses(&self) -> bool {
        self.certain > 0
    }

    pub fn is_empty(&self) -> bool {
        self.open.is_empty()
    }

    /// Settles as comparisons the `<` signs since the last `(` or `[`.
    pub fn drop_angles(&mut self) {
        while self.open.pop_if(|last| matches!(last.role, Role::Angle { .. })).is_some() {}
    }

    pub fn close(&mut self) {
        while let Some(Bracket { role, .. }) = self.open.pop() {
            if matches!(role, Role::Plain | Role::TakesSemicolons) {
                self.certain -= 1;
                return;
            }
        }
    }

    pub fn push(&mut self, position: usize, role: Role) {
        self.open.push(Bracket { position, role });
    }

    pub fn pop_if(&mut self, role: Role) -> bool {
        self.open.pop_if(|last| last.role == role).is_some()
    }

    /// Gives the innermost bracket the role `new`, if its role is `old`.
    pub fn replace_innermost(&mut self, old: Role, new: Role) -> bool {
        self.open.last_mut().filter(|last| last.role == old).map(|last| last.role = new).is_some()
    }

    pub fn note_comma(&mut self) {
        if let Some(Bracket { role: Role::Angle { has_comma, .. }, .. }) = self.open.last_mut() {
            *has_comma = true;
        }
    }

    pub fn note_relation(&mut self) {
        if let Some(Bracket { role: Role::Angle { has_relation, .. }, .. }) = self.open.last_mut() {
            *has_relation = true;
        }
    }
}

impl Filter<'_> {
    /// Takes a `(` or `[`.
    pub(super) fn open_bracket(&mut self, kind: Kind) {
        let before = self.tokens.last().map(|token| (token.kind, self.text.at(token.span)));
        let role = match (kind, before) {
            (Kind::OpenParen, Some((Kind::Keyword(Keyword::Locate), _))) => Role::TakesSemicolons,
            (Kind::OpenArguments, Some((_, name)))
                if matches!(Keyword::find(name), Some(Keyword::Insert | Keyword::Replace)) =>
            {
                Role::TakesSemicolons
            }
            _ => Role::Plain,
        };
        self.brackets.open.push(Bracket { position: self.tokens.len(), role });
        self.brackets.certain += 1;
        self.take(1, kind);
    }

    /// Takes a `;` if it separates arguments rather than statements.
    pub(super) fn semicolon_in_arguments(&mut self) -> bool {
        if !self.brackets.in_parentheses() {
            return false;
        }
        self.close_choices();
        let Some(&Bracket { position, role: Role::TakesSemicolons }) = self.brackets.open.last()
        else {
            return false;
        };
        if self.tokens[position].kind == Kind::OpenParen {
            self.tokens[position].kind = Kind::OpenLocate;
        }
        self.take(1, Kind::Semicolon);
        true
    }

    /// Takes a `>` if it closes an extraction.
    pub(super) fn close_angle(&mut self) -> bool {
        if let [.., Bracket { role: Role::Angle { .. }, .. }, _] = self.brackets.open[..]
            && !self.starts_operand(1)
        {
            self.close_innermost_choice();
        }
        let Some(&Bracket { position, role: Role::Angle { has_comma, has_relation } }) =
            self.brackets.open.last()
        else {
            return false;
        };
        let is_target = position == 1 && self.tokens[0].kind == Kind::Name;
        let could_compare = self.starts_operand(1)
            || matches!(self.kind_at(1), Some(Kind::Minus | Kind::Plus))
            || matches!(self.touching(1), Some(Kind::Equal | Kind::Less));
        // Blanks tell the two comparisons of `F(A < B, C > D)` from `R<1,2> MASK`.
        let spaced = !self.tokens[position - 1].touches(self.tokens[position])
            && self.tokens.last().zip(self.peek(0)).is_some_and(|(last, sign)| !last.touches(sign));
        let of_literal = self.tokens[position - 1].kind == Kind::Text;
        // A number makes no sense as the format of an extraction.
        let compares = self.kind_at(1) == Some(Kind::Number)
            || could_compare && (has_relation || has_comma && (spaced || of_literal))
            || has_comma && self.joins_arguments(position);
        if compares && !is_target {
            return false;
        }
        self.brackets.open.pop();
        self.tokens[position].kind = Kind::OpenAngle;
        self.take(1, Kind::CloseAngle);
        true
    }

    /// Whether the `<` at `position` and the `>` ahead are more likely the comparisons of
    /// `F(A<B,C>D)` than an extraction with a format.
    fn joins_arguments(&self, position: usize) -> bool {
        const ONE_ARGUMENT: [&[u8]; 6] = [b"ABS", b"INT", b"LEN", b"NOT", b"NUM", b"TRIM"];
        let [.., Bracket { position: open, role: Role::Plain }, _] = self.brackets.open[..] else {
            return false;
        };
        let Some(called) = open.checked_sub(1).map(|before| self.tokens[before]) else {
            return false;
        };
        let name = self.text.at(called.span);
        matches!(called.kind, Kind::Name | Kind::At | Kind::AtName | Kind::ItemName)
            && !ONE_ARGUMENT.iter().any(|it| name.eq_ignore_ascii_case(it))
            && matches!(self.touching(1), Some(Kind::Word(_)))
            && self.starts_operand(1)
            && [position + 1, self.tokens.len() - 1]
                .iter()
                .all(|&at| self.tokens[at].kind != Kind::Number)
    }

    /// Takes a comparison that starts with `sign`, or a `<` that may yet open an extraction.
    pub(super) fn relation(&mut self, sign: Kind, report: &mut Report) {
        use Kind::{Equal, Greater, Hash, Less, Or};
        let (length, operator, standard) = match (sign, self.touching(1)) {
            (Less, Some(Equal)) => (2, Operator::LessOrEqual, true),
            (Greater, Some(Equal)) => (2, Operator::GreaterOrEqual, true),
            (Less, Some(Greater)) | (Greater, Some(Less)) | (Or, _) => {
                (2, Operator::NotEqual, false)
            }
            (Equal, Some(Less)) | (Hash, Some(Greater)) => (2, Operator::LessOrEqual, false),
            (Equal, Some(Greater)) | (Hash, Some(Less)) => (2, Operator::GreaterOrEqual, false),
            (Less, _) => (1, Operator::Less, true),
            (Greater, _) => (1, Operator::Greater, true),
            (Hash, _) => (1, Operator::NotEqual, true),
            _ => (1, Operator::Equal, true),
        };
        if operator == Operator::Less && self.can_be_extracted_from() {
            let role = Role::Angle { has_comma: false, has_relation: false };
            self.brackets.open.push(Bracket { position: self.tokens.len(), role });
        } else {
            self.brackets.note_relation();
        }
        let kind = if operator == Operator::Equal { Equal } else { Kind::Relation(operator) };
        let span = self.take(length, kind);
        if !standard {
            report.extension(Extension::RelationSpelling, span);
        }
    }

    fn can_be_extracted_from(&self) -> bool {
        use Kind::{AtName, CloseAngle, CloseParen, CloseSquare, Name, Text};
        self.tokens.last().is_some_and(|last| {
            matches!(last.kind, Name | AtName | Text | CloseParen | CloseSquare | CloseAngle)
        })
    }
}
