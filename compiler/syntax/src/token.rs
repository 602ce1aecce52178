//! Tokens, and the lexer that cuts one line into them without regard to context.
//!
//! `<`, `>`, `=` and `#` are always tokens of their own, because only the filter can tell whether
//! the `>=` of `A<1>=B` is one sign or two.

use logos::Logos;

use crate::ast::{Name, Operator};
use crate::keyword::Keyword;
use crate::library::Verb;
use crate::source::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\x0C]+")]
pub enum Kind {
    /// The filter turns each into a `Keyword`, a `Name` or a label.
    #[regex(r"[A-Za-z][A-Za-z0-9._$%]*", |lexer| Spelling(Keyword::find(lexer.slice())))]
    Word(Spelling),
    #[regex(r"@[A-Za-z][A-Za-z0-9._$%]*")]
    AtName,
    #[regex(r"[0-9]+(\.[0-9]*)?|\.[0-9]+")]
    Number,
    #[regex(br#""[^"]*"|'[^']*'|\\[^\\]*\\"#)]
    Text,
    #[regex(r#"["'\\]"#)]
    LoneQuote,
    #[token("@")]
    At,
    #[token("$")]
    Dollar,
    #[token("_")]
    Underscore,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    #[token("**")]
    Power,
    #[token(":")]
    Colon,
    #[token("&")]
    And,
    #[token("!")]
    Or,
    #[token("=")]
    Equal,
    #[token("#")]
    Hash,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("+=", |_| Operator::Add)]
    #[token("-=", |_| Operator::Subtract)]
    #[token("*=", |_| Operator::Multiply)]
    #[token("/=", |_| Operator::Divide)]
    Update(Operator),
    #[token(":=")]
    Append,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    /// A byte that starts no token.
    Stray,

    // Only the filter makes the rest.
    Keyword(Keyword),
    /// The first word of a library statement.
    Verb(Verb),
    /// A later word of a library statement.
    Particle,
    /// A whole `$` directive.
    Directive,
    OnError,
    /// The IF, THEN or ELSE of an IF expression.
    Choice(Keyword),
    EndChoice,
    /// A `++` or `--` that makes a statement.
    Step(Operator),
    /// One within an expression, before or after its variable.
    StepBefore(Operator),
    StepAfter(Operator),
    Name,
    /// A label where it is defined.
    Label,
    /// A label where it is jumped to.
    Target,
    /// The name of a program, file or item, which may hold almost any character.
    ItemName,
    /// Any comparison but `=`, which also assigns.
    Relation(Operator),
    OpenAngle,
    CloseAngle,
    /// A `(` that follows a name.
    OpenArguments,
    /// The `(` of `LOCATE(...;...)`.
    OpenLocate,
    /// A colon that ends a PRINT or INPUT.
    HoldLine,
    /// Follows the number of `PRINT ON` or the position of `INPUT @`, which the next operand
    /// would otherwise format.
    ListStart,
}

/// The keyword that a word would be, were it used as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spelling(pub Option<Keyword>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

impl Token {
    /// The keyword that this spells, whether or not it is yet known to be one.
    pub fn keyword(self) -> Option<Keyword> {
        match self.kind {
            Kind::Word(Spelling(keyword)) => keyword,
            Kind::Keyword(keyword) => Some(keyword),
            _ => None,
        }
    }

    pub fn is_word(self) -> bool {
        matches!(self.kind, Kind::Word(_))
    }

    /// Whether `next` follows with no blank between.
    pub fn touches(self, next: Token) -> bool {
        self.span.end == next.span.start
    }
}

/// The bytes of one item, addressed by the spans of the whole program.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    pub start: u32,
}

impl<'a> Text<'a> {
    pub fn at(self, span: Span) -> &'a [u8] {
        &self.bytes[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }

    pub fn name(self, span: Span) -> Name {
        Name { text: String::from_utf8_lossy(self.at(span)).into_owned(), span }
    }

    /// The text between backquotes, cut short enough for a message.
    pub fn quote(self, span: Span) -> String {
        const LONGEST: usize = 40;
        let bytes = self.at(span);
        let shown = String::from_utf8_lossy(&bytes[..bytes.len().min(LONGEST)]);
        format!("`{shown}{}`", if bytes.len() > LONGEST { "..." } else { "" })
    }

    /// The tokens of `line`. Those within a comment are nonsense, and the filter skips them.
    pub fn tokens(self, line: Span) -> impl Iterator<Item = Token> + 'a {
        Kind::lexer(self.at(line)).spanned().map(move |(kind, range)| Token {
            kind: kind.unwrap_or(Kind::Stray),
            span: Span {
                start: line.start + range.start as u32,
                end: line.start + range.end as u32,
            },
        })
    }
}
