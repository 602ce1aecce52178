//! What the grammar makes of one clause, before clauses are assembled into blocks.

use crate::ast::{Expr, ExprKind, Name, StatementKind};
use crate::form::Form;
use crate::keyword::Keyword;
use crate::source::Span;

/// The clauses that may follow a conditional statement. THEN comes before ELSE.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arm {
    OnError,
    Locked,
    Then,
    Else,
}

impl Arm {
    pub fn spelling(self) -> &'static str {
        match self {
            Arm::OnError => "ON ERROR",
            Arm::Locked => "LOCKED",
            Arm::Then => "THEN",
            Arm::Else => "ELSE",
        }
    }
}

/// Statements are boxed because the parser copies its largest symbol at every step.
#[derive(Debug)]
pub enum Clause {
    Label(Name),
    Null,
    Simple(Box<StatementKind>),
    /// A statement whose branches are still empty.
    Conditional(Box<StatementKind>),
    Arm(Arm),
    End,
    BeginCase,
    Case(Expr),
    EndCase,
    /// A FOR whose body is still empty.
    For(Box<StatementKind>),
    Next(Option<Expr>),
    Loop,
    /// A `LoopTest`, or a read that leaves the loop.
    Test(Box<StatementKind>),
    Do,
    Repeat,
    Include {
        file: Option<Name>,
        item: Name,
    },
    /// A statement that has been reported. It may have branches in any case.
    Bad {
        needs_branches: bool,
    },
}

impl Clause {
    pub fn simple(statement: StatementKind) -> Clause {
        Clause::Simple(Box::new(statement))
    }

    pub fn conditional(statement: StatementKind) -> Clause {
        Clause::Conditional(Box::new(statement))
    }

    /// Stands in for a bad clause, opening or closing whatever a good one would have.
    pub fn in_place_of(intended: &[Keyword], span: Span) -> Clause {
        let first = intended.first().copied();
        let error = Expr { kind: ExprKind::Error, span };
        match first {
            Some(Keyword::End) if intended.contains(&Keyword::Case) => Clause::EndCase,
            Some(Keyword::End) => Clause::End,
            Some(Keyword::Begin) => Clause::BeginCase,
            Some(Keyword::Case) => Clause::Case(error),
            // Still a loop, so that any test in its body has one to leave.
            Some(Keyword::For) => {
                Clause::For(Box::new(StatementKind::Loop { body: Vec::new(), repeat: span }))
            }
            Some(Keyword::Next) => Clause::Next(Some(error)),
            Some(Keyword::Loop) => Clause::Loop,
            Some(Keyword::While | Keyword::Until) => {
                Clause::Test(Box::new(StatementKind::LoopTest { until: false, condition: error }))
            }
            // Still a function, so that its RETURN may have a value.
            Some(Keyword::Function) => {
                Clause::simple(StatementKind::Function { name: None, parameters: Vec::new() })
            }
            Some(Keyword::Repeat) => Clause::Repeat,
            _ => Clause::Bad {
                needs_branches: first.and_then(Form::of).is_some_and(|form| form.branches),
            },
        }
    }
}
