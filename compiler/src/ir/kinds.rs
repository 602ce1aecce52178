//! What a value may be, and what each expression yields.

use bitflags::bitflags;
use sma_runtime::entry::marshal::Returns;
use sma_runtime::number::Precision;

use super::{Arithmetic, Binary, Expr, Unary, Variable};

bitflags! {
    /// A set of the kinds of value.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Kinds: u8 {
        const UNASSIGNED = 1;
        const WHOLE = 2;
        const DECIMAL = 4;
        /// Text, a handle, or a number whose kind shows only at run time.
        const OTHER = 8;
    }
}

impl Kinds {
    /// Anything that has been assigned.
    pub const ANY: Kinds = Kinds::all().difference(Kinds::UNASSIGNED);

    pub fn may_be_text(self) -> bool {
        self.contains(Kinds::OTHER)
    }

    /// Whether reading it always gives a whole number.
    pub fn reads_whole(self) -> bool {
        !self.intersects(Kinds::DECIMAL | Kinds::OTHER)
    }

    fn as_number(self) -> Kinds {
        if self.reads_whole() { Kinds::WHOLE } else { Kinds::DECIMAL }
    }

    /// Those of a sum, difference, product or remainder. What arrives boxed is most often whole,
    /// and stays so by staying boxed, unless it meets a decimal.
    pub fn of_arithmetic(self, other: Kinds) -> Kinds {
        let is_decimal = |side: Kinds| !side.reads_whole() && !side.may_be_text();
        match self | other {
            both if both.may_be_text() && !is_decimal(self) && !is_decimal(other) => Kinds::ANY,
            both => both.as_number(),
        }
    }
}

impl Expr {
    /// What this expression may yield, given what the variables may hold.
    pub fn kinds(&self, variables: &[Variable], precision: Precision) -> Kinds {
        let of = |operand: &Expr| operand.kinds(variables, precision);
        match self {
            Expr::Number(units) => match precision.as_whole(*units) {
                Some(_) => Kinds::WHOLE,
                None => Kinds::DECIMAL,
            },
            Expr::Text(_) => Kinds::OTHER,
            Expr::Read(place) => {
                let held = variables[place.variable].kinds;
                if held.contains(Kinds::UNASSIGNED) {
                    held & Kinds::ANY | Kinds::WHOLE
                } else {
                    held
                }
            }
            Expr::Array(_) | Expr::Edited(..) | Expr::Function(..) => Kinds::ANY,
            Expr::Choose(parts) => of(&parts[1]) | of(&parts[2]),
            Expr::Unary(Unary::Copy, operand) => of(operand),
            Expr::Unary(Unary::ToNumber, operand) => of(operand).of_arithmetic(Kinds::WHOLE),
            Expr::Unary(Unary::Absolute, operand) => of(operand).as_number(),
            Expr::Binary(Binary::Arithmetic(Arithmetic::Divide), ..) => Kinds::DECIMAL,
            Expr::Binary(Binary::Arithmetic(_), left, right) => of(left).of_arithmetic(of(right)),
            Expr::Unary(Unary::Truncate | Unary::Not | Unary::IsAssigned | Unary::Within(_), _)
            | Expr::Binary(..)
            | Expr::Size(..) => Kinds::WHOLE,
            Expr::Call(entry, _) => match entry.signature().returns {
                Returns::Truth | Returns::Whole => Kinds::WHOLE,
                Returns::Decimal => Kinds::DECIMAL,
                Returns::Value | Returns::Nothing | Returns::Never => Kinds::ANY,
            },
        }
    }
}
