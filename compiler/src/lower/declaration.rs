//! Names and what they stand for: variables, arrays, COMMON, parameters and equates
//! (SMA:101 4.4, 4.7).

use sma_runtime::number::Precision;
use sma_syntax::Extension;
use sma_syntax::ast::{self, ExprKind, Name, StatementKind};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::Lowering;
use crate::ir::{Action, Exit, Expr, Storage, Variable, VariableId};

/// Equates may be made of equates; this keeps a chain of them from doubling without end.
const MAX_EQUATE_SIZE: usize = 1000;

#[derive(Clone)]
pub struct Symbol {
    pub meaning: Meaning,
    /// Where it first appears.
    pub span: Span,
}

#[derive(Clone)]
pub enum Meaning {
    Variable(VariableId),
    Equate(Expr),
}

impl Lowering<'_> {
    /// Finds what holds for the whole unit wherever it is written: PRECISION, and which names are
    /// parameters, in COMMON or arrays. Sizes wait for their statement, as they may use equates.
    pub(super) fn declare_ahead(&mut self, body: &ast::Block) {
        let mut precision_at = None;
        let mut pending: Vec<&ast::Statement> = body.iter().rev().collect();
        while let Some(statement) = pending.pop() {
            match &statement.kind {
                StatementKind::Precision(places) => self.precision(places, &mut precision_at),
                StatementKind::Subroutine { parameters, .. } => {
                    self.declare_parameters(parameters, false)
                }
                StatementKind::Function { parameters, .. } => {
                    self.declare_parameters(parameters, true)
                }
                declared @ StatementKind::DeclareFunction { .. } => self.declare_function(declared),
                StatementKind::Common(list)
                | StatementKind::NamedCommon { variables: list, .. } => {
                    list.iter().for_each(|it| self.declare_common(it))
                }
                StatementKind::Dimension(list) => list.iter().for_each(|it| self.declare_array(it)),
                other => pending.extend(other.bodies().into_iter().flatten().rev()),
            }
        }
    }

    fn precision(&mut self, places: &ast::Expr, earlier: &mut Option<Span>) {
        let precision = match &places.kind {
            ExprKind::Number(digits) => digits.parse().ok().and_then(Precision::new),
            ExprKind::Error => return,
            _ => None,
        };
        let Some(precision) = precision else {
            let message = format!("PRECISION takes a number from 0 to {}", Precision::MAX_PLACES);
            let error = Diagnostic::error("bad-precision", places.span, message);
            return self
                .diagnostics
                .push(error.with_hint("write the number of decimal places to keep"));
        };
        if let Some(earlier) = earlier.filter(|_| precision != self.info.precision) {
            let error =
                Diagnostic::error("bad-precision", places.span, "a program has one PRECISION");
            self.report(
                error.with_hint("remove one of the two").with_related(earlier, "first set here"),
            );
        }
        if precision.places() > Precision::STANDARD_PLACES {
            self.beyond_standard(places.span, Extension::LongPrecision);
        }
        self.info.precision = precision;
        *earlier = Some(places.span);
    }

    pub(super) fn declare(&mut self, name: &Name, storage: Storage) -> Option<VariableId> {
        if self.symbols.contains_key(&name.text) {
            self.report_redeclared(name);
            return None;
        }
        let id = self.variable(&name.text, name.span);
        self.variables[id].storage = storage;
        Some(id)
    }

    pub(super) fn report_redeclared(&mut self, name: &Name) {
        let message = format!("{} is declared twice", name.text);
        let error = Diagnostic::error("declared-twice", name.span, message);
        let first = self.symbols[&name.text].span;
        self.report(
            error.with_hint("remove or rename one of them").with_related(first, "first here"),
        );
    }

    /// The variable called `name`, made if this is its first mention. It must not be an equate.
    pub(super) fn variable(&mut self, name: &str, span: Span) -> VariableId {
        if let Some(Symbol { meaning: Meaning::Variable(id), .. }) = self.symbols.get(name) {
            return *id;
        }
        let id = self.variables.len();
        self.variables.push(Variable::new(name.to_owned(), id));
        self.symbols.insert(name.to_owned(), Symbol { meaning: Meaning::Variable(id), span });
        id
    }

    /// A variable of the compiler's own; no program can spell its name.
    pub(super) fn hidden(&mut self, purpose: impl std::fmt::Display) -> VariableId {
        self.variable(&format!("({purpose})"), Span::default())
    }

    /// The array called `name`, if there is one.
    pub(super) fn known_array(&self, name: &str) -> Option<VariableId> {
        match self.symbols.get(name)?.meaning {
            Meaning::Variable(id) if self.variables[id].is_array() => Some(id),
            _ => None,
        }
    }

    /// The array called `name`, or an error.
    pub(super) fn array(&mut self, name: &Name) -> Option<VariableId> {
        let found = self.known_array(&name.text);
        if found.is_none() {
            let message = format!("{} is not a dimensioned array", name.text);
            let hint = format!("declare it with DIM {}(size)", name.text);
            self.report(Diagnostic::error("not-an-array", name.span, message).with_hint(hint));
        }
        found
    }

    pub(super) fn equate(&mut self, name: &Name, value: &ast::Expr) {
        let aliased_array = match &value.kind {
            ExprKind::Name(other) => self.known_array(other),
            _ => None,
        };
        let meaning = match aliased_array {
            Some(array) => Meaning::Variable(array),
            None => Meaning::Equate(self.equated_value(value)),
        };
        let Some(earlier) = self.symbols.get(&name.text) else {
            self.note_alias(name, &meaning);
            self.symbols.insert(name.text.clone(), Symbol { meaning, span: name.span });
            return;
        };
        let (problem, hint) = match (&earlier.meaning, &meaning) {
            // Two included items often agree on a name such as AM.
            (Meaning::Equate(old), Meaning::Equate(new)) if old == new => return,
            (Meaning::Equate(_), _) => ("is equated twice", "remove or rename one of them"),
            _ => ("is already a variable", "an EQUATE must come before every use of its name"),
        };
        let error =
            Diagnostic::error("declared-twice", name.span, format!("{} {problem}", name.text));
        self.report(error.with_hint(hint).with_related(earlier.span, "first here"));
    }

    /// Lets the debugger find a variable or a fixed element by the name that the program uses.
    fn note_alias(&mut self, name: &Name, meaning: &Meaning) {
        let (variable, subscripts) = match meaning {
            Meaning::Variable(array) => (*array, &[][..]),
            Meaning::Equate(Expr::Read(place)) => (place.variable, &place.subscripts[..]),
            Meaning::Equate(_) => return,
        };
        let constant = |subscript: &Expr| match *subscript {
            Expr::Number(units) => Some(self.info.precision.truncate(units)),
            _ => None,
        };
        if let Some(subscripts) = subscripts.iter().map(constant).collect() {
            self.variables[variable].aliases.push((name.text.clone(), subscripts));
        }
    }

    fn equated_value(&mut self, value: &ast::Expr) -> Expr {
        let lowered = self.expression(value);
        if lowered.size() <= MAX_EQUATE_SIZE {
            return lowered;
        }
        let error = Diagnostic::error("equate-too-large", value.span, "this equate is too large");
        self.report(error.with_hint(format!("written out, it has over {MAX_EQUATE_SIZE} terms")))
    }

    pub(super) fn clear(&mut self) {
        let target = *self.clear_routine.get_or_insert_with(|| self.graph.create());
        let resume = self.graph.create();
        self.graph.end(Exit::Gosub { target, resume }, resume);
    }

    /// CLEAR zeroes every variable outside named COMMON; a subroutine leaves alone those it shares with its caller.
    pub(super) fn write_clear_routine(&mut self) {
        let Some(routine) = self.clear_routine else { return };
        self.graph.end(Exit::Stop, routine);
        let is_main = self.parameters.is_none();
        for (id, variable) in self.variables.iter().enumerate() {
            let is_own =
                variable.is_local() || is_main && matches!(variable.storage, Storage::Common(_));
            if is_own && !variable.name.starts_with('(') {
                self.graph.push(match variable.is_array() {
                    true => Action::Fill(id, Expr::Number(0)),
                    false => Action::Assign(id.into(), Expr::Number(0)),
                });
            }
        }
        self.graph.leave(Exit::Return(None));
    }
}
