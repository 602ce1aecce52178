//! The grammar's actions: makes nodes, checks their shape and notes the extensions they use.

mod statements;

use lalrpop_util::ParseError;

pub use self::statements::{library, read, tape};
use crate::ast::{Declaration, Expr, ExprKind, Name, Operator, StatementKind, Target};
use crate::clause::Clause;
use crate::diagnostic::Diagnostic;
use crate::dialect::Dialect;
use crate::extension::Extension;
use crate::keyword::Keyword;
use crate::limits::MAX_EXPRESSION_DEPTH;
use crate::macros::Macros;
use crate::report::Report;
use crate::source::Span;
use crate::token::{Kind, Text, Token};

/// What is wrong with a clause that the grammar alone would accept.
pub type Fault = Box<Diagnostic>;

/// Why a clause was refused.
pub type Failure = ParseError<u32, Token, Fault>;

pub type Built<T> = Result<T, Failure>;

/// An expression and the depth of its tree, which is checked as it grows.
#[derive(Clone)]
pub struct Node {
    pub expr: Expr,
    depth: usize,
}

impl Node {
    pub fn leaf(expr: Expr) -> Node {
        Node { expr, depth: 1 }
    }

    fn above(deepest_operand: usize, kind: ExprKind, span: Span) -> Built<Node> {
        if deepest_operand >= MAX_EXPRESSION_DEPTH {
            let message =
                format!("this expression is more than {MAX_EXPRESSION_DEPTH} levels deep");
            let hint = "work it out in several statements";
            return Err(fault("expression-too-deep", span, message, hint));
        }
        Ok(Node { expr: Expr { kind, span }, depth: deepest_operand + 1 })
    }
}

pub struct Builder<'a> {
    pub text: Text<'a>,
    pub report: &'a mut Report,
    pub dialect: &'a dyn Dialect,
    pub macros: &'a mut Macros,
    /// The whole clause.
    pub tokens: &'a [Token],
    pub span: Span,
}

impl Builder<'_> {
    pub fn note(&mut self, extension: Extension) {
        self.note_at(extension, self.span);
    }

    /// A simple statement that is itself an extension.
    pub fn extended(&mut self, extension: Extension, statement: StatementKind) -> Clause {
        self.note(extension);
        Clause::simple(statement)
    }

    pub fn note_if(&mut self, used: bool, extension: Extension) {
        if used {
            self.note(extension);
        }
    }

    pub fn note_at(&mut self, extension: Extension, span: Span) {
        self.report.extension(extension, span);
    }

    /// The name of a variable, function or label.
    pub fn name(&self, token: Token) -> Name {
        let mut name = self.text.name(token.span);
        if self.dialect.folds_case() {
            name.text.make_ascii_uppercase();
        }
        name
    }

    pub fn name_after_at(&self, token: Token) -> Name {
        self.name(Token { span: Span { start: token.span.start + 1, ..token.span }, ..token })
    }

    /// The name of a program, file or item, without any quotes around it.
    pub fn item_name(&self, token: Token) -> Name {
        match self.text.at(token.span) {
            [b'"', inner @ .., b'"'] | [b'\'', inner @ .., b'\''] => {
                Name { text: String::from_utf8_lossy(inner).into_owned(), span: token.span }
            }
            _ => self.text.name(token.span),
        }
    }

    pub fn number(&self, token: Token) -> Node {
        Node::leaf(Expr { kind: ExprKind::Number(self.name(token).text), span: token.span })
    }

    pub fn string(&self, token: Token) -> Node {
        let quoted = self.text.at(token.span);
        let kind = ExprKind::Text(quoted[1..quoted.len() - 1].to_vec());
        Node::leaf(Expr { kind, span: token.span })
    }

    pub fn at_name(&mut self, token: Token) -> Node {
        self.note_at(Extension::AtName, token.span);
        let kind = ExprKind::AtName(self.name_after_at(token).text);
        Node::leaf(Expr { kind, span: token.span })
    }

    pub fn extract(&mut self, array: Node, indexes: Vec<Node>, close: Token) -> Built<Node> {
        let (indexes, depth) = unzip(indexes);
        let hint = "a dynamic array has only attributes, values and subvalues";
        at_most(3, &indexes, "an extraction takes at most three indexes", hint)?;
        let span = array.expr.span.to(close.span);
        if !is_variable(&array.expr) {
            self.note_at(Extension::PostfixOnValue, span);
        }
        Node::above(depth.max(array.depth), ExprKind::Extract(Box::new(array.expr), indexes), span)
    }

    pub fn substring(&mut self, text: Node, bounds: Vec<Node>, close: Token) -> Built<Node> {
        let (bounds, depth) = unzip(bounds);
        let hint = "write `[start, length]` or `[delimiter, first, count]`";
        at_most(3, &bounds, "a substring takes at most three operands", hint)?;
        let span = text.expr.span.to(close.span);
        if bounds.len() == 1 {
            self.note_at(Extension::TrailingSubstring, span);
        } else if bounds.len() == 3 {
            self.note_at(Extension::FieldSubstring, span);
        }
        if !is_variable(&text.expr) && !matches!(text.expr.kind, ExprKind::Extract(..)) {
            self.note_at(Extension::PostfixOnValue, span);
        }
        Node::above(depth.max(text.depth), ExprKind::Substring(Box::new(text.expr), bounds), span)
    }

    /// Where a statement other than an assignment puts its result.
    pub fn target(&mut self, target: Expr) -> Built<Target> {
        check_target(&target)?;
        if !is_variable(&target) {
            self.note_at(Extension::PartAsTarget, target.span);
        }
        Ok(target)
    }

    pub fn assign(&mut self, target: Expr, value: Expr) -> Built<Clause> {
        check_target(&target)?;
        if matches!(target.kind, ExprKind::Substring(..)) {
            self.note_at(Extension::SubstringAssignment, target.span);
        }
        Ok(Clause::simple(StatementKind::Assign { target, value }))
    }

    pub fn update(&mut self, target: Expr, operator: Operator, value: Expr) -> Built<Clause> {
        check_target(&target)?;
        let update = StatementKind::Update { target, operator, value };
        Ok(self.extended(Extension::CompoundAssignment, update))
    }

    pub fn step(&mut self, target: Expr, operator: Operator) -> Built<Clause> {
        check_target(&target)?;
        let value = Expr { kind: ExprKind::Number("1".into()), span: self.span };
        Ok(self.extended(Extension::Increment, StatementKind::Update { target, operator, value }))
    }

    pub fn step_within(
        &mut self,
        target: Node,
        operator: Operator,
        is_prefix: bool,
    ) -> Built<Node> {
        check_target(&target.expr)?;
        let span = target.expr.span;
        // The change is made once, ahead of the statement.
        let may_repeat_or_skip = |token: &Token| {
            matches!(token.kind, Kind::Choice(_) | Kind::Keyword(Keyword::For | Keyword::Equate))
        };
        if self.tokens.iter().any(may_repeat_or_skip) {
            let message = "`++` and `--` cannot be used with FOR, EQUATE or an IF expression";
            return Err(fault("misplaced-step", span, message, "make it a statement of its own"));
        }
        self.note_at(Extension::Increment, span);
        let kind = ExprKind::Step { target: Box::new(target.expr), operator, is_prefix };
        Node::above(target.depth, kind, span)
    }

    pub fn choice(&mut self, open: Token, parts: [Node; 3]) -> Built<Node> {
        self.note_at(Extension::IfExpression, open.span);
        let depth = parts.iter().map(|part| part.depth).max().unwrap_or(0);
        let span = open.span.to(parts[2].expr.span);
        Node::above(depth, ExprKind::If(Box::new(parts.map(|part| part.expr))), span)
    }

    pub fn literally(&mut self, name: &Name, text: Token) {
        self.note_at(Extension::Literally, name.span);
        let quoted = self.text.at(text.span);
        self.macros.define(&name.text, Some(quoted[1..quoted.len() - 1].to_vec()));
    }

    /// The name of a routine without the `*` of a global catalog, as we have only one kind.
    pub fn called(&mut self, name: Name) -> Name {
        let Some(bare) = name.text.strip_prefix('*').filter(|bare| !bare.is_empty()) else {
            return name;
        };
        self.note_at(Extension::GlobalName, name.span);
        Name { text: bare.to_owned(), span: name.span }
    }

    pub fn append(&mut self, target: Expr, value: Expr) -> Built<Clause> {
        check_target(&target)?;
        Ok(self.extended(Extension::CompoundAssignment, StatementKind::Append { target, value }))
    }
}

pub fn variable(name: Name) -> Expr {
    Expr { kind: ExprKind::Name(name.text), span: name.span }
}

pub fn binary(left: Node, operator: Operator, right: Node) -> Built<Node> {
    let span = left.expr.span.to(right.expr.span);
    let kind = ExprKind::Binary(operator, Box::new(left.expr), Box::new(right.expr));
    Node::above(left.depth.max(right.depth), kind, span)
}

pub fn signed(kind: fn(Box<Expr>) -> ExprKind, sign: Token, operand: Node) -> Built<Node> {
    let span = sign.span.to(operand.expr.span);
    Node::above(operand.depth, kind(Box::new(operand.expr)), span)
}

pub fn concatenate(parts: Vec<Node>) -> Built<Node> {
    let (parts, depth) = unzip(parts);
    let span = parts[0].span.to(parts[parts.len() - 1].span);
    Node::above(depth, ExprKind::Concatenate(parts), span)
}

pub fn apply(name: Name, arguments: Vec<Node>, close: Token) -> Built<Node> {
    let (arguments, depth) = unzip(arguments);
    let span = name.span.to(close.span);
    Node::above(depth, ExprKind::Apply(name, arguments), span)
}

pub fn parenthesised(open: Token, inner: Node, close: Token) -> Built<Node> {
    let kind = ExprKind::Parenthesised(Box::new(inner.expr));
    Node::above(inner.depth, kind, open.span.to(close.span))
}

pub fn array(name: Name, sizes: Vec<Expr>) -> Built<Declaration> {
    at_most(2, &sizes, "an array has at most two dimensions", "give only rows and columns")?;
    Ok(Declaration { name, sizes })
}

/// Whether `expr` could be a variable or an array element; it may yet prove to be a function.
fn is_variable(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Name(_) | ExprKind::AtName(_) | ExprKind::Apply(..))
}

pub fn check_target(mut target: &Expr) -> Built<()> {
    while let ExprKind::Extract(whole, _) | ExprKind::Substring(whole, _) = &target.kind {
        target = whole;
    }
    match &target.kind {
        ExprKind::Name(_) | ExprKind::AtName(_) => Ok(()),
        ExprKind::Apply(name, _) if name.text != "@" => Ok(()),
        _ => {
            let hint = "expected a variable or an array element";
            Err(fault("not-assignable", target.span, "nothing can be stored in this", hint))
        }
    }
}

/// The expressions, and the depth of the deepest.
fn unzip(nodes: Vec<Node>) -> (Vec<Expr>, usize) {
    let depth = nodes.iter().map(|node| node.depth).max().unwrap_or(0);
    (nodes.into_iter().map(|node| node.expr).collect(), depth)
}

fn at_most(limit: usize, list: &[Expr], message: &str, hint: &str) -> Built<()> {
    list.get(limit)
        .map_or(Ok(()), |extra| Err(fault("too-many-indexes", extra.span, message, hint)))
}

pub fn fault(code: &'static str, span: Span, message: impl Into<String>, hint: &str) -> Failure {
    ParseError::User { error: Box::new(Diagnostic::error(code, span, message).with_hint(hint)) }
}
