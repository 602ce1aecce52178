//! The words of a program with the part that each plays, for editors.
//!
//! They come from the tokens of each clause and not from the tree, so a line with a fault keeps its
//! words. Macros are not replaced: every span is where the word was typed.

use crate::form::Form;
use crate::keyword::Keyword;
use crate::library::Verb;
use crate::source::{SourceMap, Span};
use crate::token::{Kind, Text, Token};

/// The part that a word plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A label where it is defined.
    Label,
    /// A label where it is jumped to.
    Jump,
    /// The name after PROGRAM, SUBROUTINE or FUNCTION. With no name, the keyword, and no text.
    Header,
    /// The name after CALL, ENTER or CALLING.
    Call,
    /// The name after DEFFUN.
    Function,
    /// A name after INCLUDE.
    Include,
    /// The name that EQUATE or `$DEFINE` defines.
    Equate,
    /// A name in DIM or COMMON, or a parameter.
    Declared,
    /// A variable that is given a value.
    Assigned,
    /// A name before `(`: an array or a function.
    Applied,
    /// Any other use of a variable or equate.
    Used,
    /// `@AM` and its kin.
    AtName,
    /// The first word of a statement.
    Statement,
}

/// One word of source.
#[derive(Clone, Debug)]
pub struct Word {
    /// The part that it plays.
    pub role: Role,
    /// In capitals where case makes no difference, and without quotes or a leading `*`.
    pub text: String,
    /// Where it is.
    pub span: Span,
    /// The clause that it is in.
    pub clause: Span,
    /// Which routine of the item it is in, counting from 0.
    pub routine: u32,
}

/// The words of a program and of the items that it includes.
#[derive(Debug, Default)]
pub struct Words {
    /// The program and the items it includes.
    pub sources: SourceMap,
    /// In the order in which they were read.
    pub words: Vec<Word>,
    /// The name that a `$CATALOG` line gives.
    pub catalog_name: Option<String>,
}

/// Every keyword and verb, with the form of the statement that it starts and any meaning.
pub fn vocabulary() -> impl Iterator<Item = (&'static str, String, &'static str)> {
    let keywords = Keyword::ALL.iter().map(|&keyword| {
        let usage =
            format!("{} {}", keyword.spelling(), Form::of(keyword).map_or("", |it| it.usage));
        (keyword.spelling(), usage.trim_end().to_owned(), "")
    });
    keywords.chain(Verb::ALL.iter().map(|verb| (verb.spelling(), verb.usage(), verb.row().meaning)))
}

/// Gathers words as the reader meets their clauses.
#[derive(Default)]
pub(crate) struct Collector {
    pub words: Vec<Word>,
    routine: u32,
    /// Whether a header would start another routine.
    may_end: bool,
}

impl Collector {
    /// Takes the words of a clause, which has at least one token.
    pub fn note(&mut self, tokens: &[Token], clause: Span, text: Text, folds_case: bool) {
        use Keyword::{End, Function, Program, Return, Stop, Subroutine};
        let verb = keyword(tokens[0]);
        let is_header = matches!(verb, Some(Program | Subroutine | Function));
        self.routine += u32::from(is_header && self.may_end);
        self.may_end |= is_header || matches!(verb, Some(End | Return | Stop));
        let routine = self.routine;
        let mut add =
            |role, span, text| self.words.push(Word { role, text, span, clause, routine });
        if is_header && tokens.get(1).is_none_or(|name| name.kind != Kind::ItemName) {
            add(Role::Header, tokens[0].span, String::new());
        }
        let mut depth = 0;
        for (position, token) in tokens.iter().enumerate() {
            depth += nesting(token.kind);
            if let Some((role, span)) = part(tokens, position, depth, text) {
                add(role, span, spelling(role, token.kind, text.name(span).text, folds_case));
            }
        }
    }
}

fn keyword(token: Token) -> Option<Keyword> {
    match token.kind {
        Kind::Keyword(keyword) => Some(keyword),
        _ => None,
    }
}

fn nesting(kind: Kind) -> i32 {
    use Kind::*;
    match kind {
        OpenParen | OpenArguments | OpenLocate | OpenSquare | OpenAngle => 1,
        CloseParen | CloseSquare | CloseAngle => -1,
        _ => 0,
    }
}

fn spelling(role: Role, kind: Kind, written: String, folds_case: bool) -> String {
    match (role, kind) {
        (_, Kind::Keyword(keyword)) => keyword.spelling().to_owned(),
        (_, Kind::Verb(verb)) => verb.spelling().to_owned(),
        (Role::Header | Role::Call | Role::Include, _) => {
            written.trim_matches(['"', '\'']).trim_start_matches('*').to_owned()
        }
        _ if folds_case || role == Role::AtName => written.to_ascii_uppercase(),
        _ => written,
    }
}

/// The role and span of the word in the token at `position`, if it holds one.
fn part(tokens: &[Token], position: usize, depth: i32, text: Text) -> Option<(Role, Span)> {
    use Keyword::{Call, Calling, DefFun, Enter, Function, Include, Program, Subroutine};
    let Token { kind, span } = tokens[position];
    let before = tokens[..position].last().copied().and_then(keyword);
    let role = match (kind, before) {
        (Kind::Label, _) => Role::Label,
        (Kind::Target, _) => Role::Jump,
        (Kind::Directive, _) => return Some((Role::Equate, defined_name(span, text)?)),
        (Kind::AtName, Some(Call | Enter)) => {
            return Some((Role::Used, Span { start: span.start + 1, ..span }));
        }
        (Kind::AtName, _) => Role::AtName,
        (Kind::ItemName, Some(Program | Subroutine | Function)) => Role::Header,
        (Kind::ItemName, Some(DefFun)) => Role::Function,
        (Kind::ItemName | Kind::Text | Kind::Name, Some(Call | Enter | Calling)) => Role::Call,
        (Kind::ItemName, _) if keyword(tokens[0]) == Some(Include) => Role::Include,
        (Kind::Name, _) => role_of_name(tokens, position, depth, text)?,
        (Kind::Keyword(_) | Kind::Verb(_), _) if position == 0 => Role::Statement,
        _ => return None,
    };
    Some((role, span))
}

/// The parameters in a DEFFUN name nothing, so they have no role.
fn role_of_name(tokens: &[Token], position: usize, depth: i32, text: Text) -> Option<Role> {
    use Keyword::*;
    let Some(&before) = tokens[..position].last() else { return Some(Role::Assigned) };
    let takes_result = ["CAPTURING", "RETURNING", "SETTING", "RTNLIST"]
        .iter()
        .any(|word| text.at(before.span).eq_ignore_ascii_case(word.as_bytes()));
    let is_applied = tokens.get(position + 1).is_some_and(|it| it.kind == Kind::OpenArguments);
    Some(match (keyword(tokens[0]), keyword(before)) {
        (Some(DefFun), _) => return None,
        (Some(Subroutine | Function), _) => Role::Declared,
        (Some(Dim | Common), _) if depth == 0 => Role::Declared,
        (Some(Equate), _) if depth == 0 && (position == 1 || before.kind == Kind::Comma) => {
            Role::Equate
        }
        (Some(Open | Select), Some(To)) => Role::Assigned,
        (Some(For | Input | ProcRead | Read | ReadNext | ReadT | ReadU | ReadV | ReadVU), _)
            if position == 1 =>
        {
            Role::Assigned
        }
        _ if takes_result => Role::Assigned,
        _ if is_applied => Role::Applied,
        _ => Role::Used,
    })
}

/// The name in a `$DEFINE` line.
fn defined_name(directive: Span, text: Text) -> Option<Span> {
    let mut tokens = text.tokens(directive).skip(1);
    let is_define = text.at(tokens.next()?.span).eq_ignore_ascii_case(b"DEFINE");
    tokens.next().filter(|name| is_define && name.is_word()).map(|name| name.span)
}
