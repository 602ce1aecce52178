//! Names and what they stand for: variables, arrays, COMMON, parameters and equates
//! (SMA:101 4.4, 4.7).

use sma_runtime::abi::MAX_ARRAY_ELEMENTS;
use sma_runtime::number::Precision;
use sma_syntax::ast::{self, Declaration, ExprKind, Name, Parameter, StatementKind};
use sma_syntax::diagnostic::Diagnostic;
use sma_syntax::source::Span;

use super::Lowering;
use crate::ir::{Action, Exit, Expr, Kinds, Storage, Variable, VariableId};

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
                StatementKind::Subroutine { parameters, .. } => self.declare_parameters(parameters),
                StatementKind::Common(list) => list.iter().for_each(|it| self.declare_common(it)),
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
        self.info.precision = precision;
        *earlier = Some(places.span);
    }

    fn declare_parameters(&mut self, parameters: &[Parameter]) {
        let mut ids = Vec::new();
        for (position, Parameter { name, .. }) in (0..).zip(parameters) {
            ids.extend(self.declare(name, Storage::Parameter(position)));
        }
        self.parameters = Some(ids);
    }

    fn declare_common(&mut self, declaration: &Declaration) {
        if self.declare(&declaration.name, Storage::Common(0)).is_some() {
            self.declare_array(declaration);
        }
    }

    fn declare_array(&mut self, Declaration { name, sizes }: &Declaration) {
        let id = self.variable(&name.text, name.span);
        let variable = &mut self.variables[id];
        let is_later_dim =
            variable.storage == Storage::Common(0) && self.symbols[&name.text].span != name.span;
        if variable.is_array() || is_later_dim {
            return self.report_redeclared(name);
        }
        variable.sizes = vec![1; sizes.len()];
    }

    fn declare(&mut self, name: &Name, storage: Storage) -> Option<VariableId> {
        if self.symbols.contains_key(&name.text) {
            self.report_redeclared(name);
            return None;
        }
        let id = self.variable(&name.text, name.span);
        self.variables[id].storage = storage;
        Some(id)
    }

    fn report_redeclared(&mut self, name: &Name) {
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
        self.variables.push(Variable {
            name: name.to_owned(),
            storage: Storage::Local,
            sizes: Vec::new(),
            kinds: Kinds::all(),
            home: id,
            crosses_regions: true,
        });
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

    pub(super) fn subroutine(&mut self, name: Option<&Name>, parameters: &[Parameter], span: Span) {
        if !self.graph.is_empty() || self.info.parameters.replace(Vec::new()).is_some() {
            let error = Diagnostic::error("misplaced-header", span, "SUBROUTINE must come first");
            self.report(error.with_hint("an item holds one routine, and this line starts it"));
        }
        self.info.declared_name = name.map(|name| name.text.clone());
        for parameter in parameters.iter().filter(|parameter| parameter.is_array) {
            self.array(&parameter.name);
        }
    }

    /// Gives the arrays of a DIM or COMMON statement their sizes.
    pub(super) fn dimension(&mut self, Declaration { name, sizes }: &Declaration) -> VariableId {
        let id = self.variable(&name.text, name.span);
        let sizes: Vec<i64> = sizes.iter().map(|size| self.array_size(size)).collect();
        let count = sizes.iter().fold(1, |count: i64, &size| count.saturating_mul(size));
        if count > MAX_ARRAY_ELEMENTS.into() {
            self.report_too_large(name.span, &name.text);
        } else if sizes.len() == self.variables[id].sizes.len() {
            self.variables[id].sizes = sizes.iter().map(|&size| size as u32).collect();
        }
        id
    }

    fn array_size(&mut self, size: &ast::Expr) -> i64 {
        let reported = self.diagnostics.len();
        if let Expr::Number(units) = self.expression(size)
            && let Some(size @ 1..) = self.info.precision.as_whole(units)
        {
            return size;
        }
        if self.diagnostics.len() == reported && size.kind != ExprKind::Error {
            let message = "the size of an array must be a whole constant, 1 or more";
            let error = Diagnostic::error("bad-dimension", size.span, message);
            self.report(error.with_hint("use a number, or a name equated to one above this line"));
        }
        1
    }

    fn report_too_large(&mut self, span: Span, what: &str) {
        let hint = format!("the limit is {MAX_ARRAY_ELEMENTS} elements");
        self.report(
            Diagnostic::error("array-too-large", span, format!("{what} is too large"))
                .with_hint(hint),
        );
    }

    pub(super) fn common(&mut self, declaration: &Declaration) {
        let id = self.dimension(declaration);
        let end = self.info.common + self.variables[id].element_count();
        if end > MAX_ARRAY_ELEMENTS {
            return self.report_too_large(declaration.name.span, "COMMON");
        }
        self.variables[id].storage = Storage::Common(self.info.common);
        self.info.common = end;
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

    /// CLEAR zeroes every variable; a subroutine leaves alone those it shares with its caller.
    pub(super) fn write_clear_routine(&mut self) {
        let Some(routine) = self.clear_routine else { return };
        self.graph.end(Exit::Stop, routine);
        let is_main = self.parameters.is_none();
        for (id, variable) in self.variables.iter().enumerate() {
            if (is_main || variable.is_local()) && !variable.name.starts_with('(') {
                self.graph.push(match variable.is_array() {
                    true => Action::Fill(id, Expr::Number(0)),
                    false => Action::Assign(id.into(), Expr::Number(0)),
                });
            }
        }
        self.graph.leave(Exit::Return(None));
    }
}
