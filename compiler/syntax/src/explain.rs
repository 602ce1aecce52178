//! Says in BASIC's terms why the grammar refused a clause.

use lalrpop_util::ParseError;

use crate::builder::Failure;
use crate::diagnostic::Diagnostic;
use crate::filter::After;
use crate::form::Form;
use crate::keyword::Keyword;
use crate::library::Verb;
use crate::source::Span;
use crate::token::{Kind, Text, Token};

/// A clause and the place in it where the grammar could go no further.
struct Refusal<'a> {
    text: Text<'a>,
    /// The tokens that were accepted.
    before: &'a [Token],
    /// The token that was not, and those after it. Empty if the clause ended too soon.
    rest: &'a [Token],
    /// The grammar's names for the tokens it would have taken, each in double quotes.
    expected: Vec<String>,
    first: Token,
    after: After,
}

/// The error for a clause of at least one token.
pub fn explain(failure: Failure, tokens: &[Token], after: After, text: Text) -> Diagnostic {
    let (found, expected) = match failure {
        ParseError::User { error } => return *error,
        ParseError::UnrecognizedToken { token, expected } => (Some(token.1), expected),
        ParseError::UnrecognizedEof { expected, .. } => (None, expected),
        ParseError::ExtraToken { token } => (Some(token.1), Vec::new()),
        ParseError::InvalidToken { .. } => (None, Vec::new()),
    };
    let position = tokens.iter().position(|&token| Some(token) == found).unwrap_or(tokens.len());
    let (before, rest) = tokens.split_at(position);
    let refusal = Refusal { text, before, rest, expected, first: tokens[0], after };
    refusal
        .stray_character()
        .or_else(|| refusal.not_a_statement())
        .or_else(|| refusal.missing_operand())
        .or_else(|| refusal.incomplete_choice())
        .or_else(|| refusal.unbalanced())
        .or_else(|| refusal.missing_word())
        .unwrap_or_else(|| refusal.surplus())
}

/// The keywords that a refused clause starts with, or was probably meant to.
pub fn intended_keywords(tokens: &[Token], text: Text) -> Vec<Keyword> {
    use Keyword::{Begin, Case, End};
    let resembles_case = |token: &Token| Keyword::nearest(text.at(token.span), [Case]).is_some();
    match tokens {
        [Token { kind: Kind::Keyword(End), .. }, second, ..]
            if second.keyword() == Some(Case) || resembles_case(second) =>
        {
            vec![End, Case]
        }
        [Token { kind: Kind::Keyword(keyword), .. }, ..] => vec![*keyword],
        [Token { kind: Kind::Name, span }, rest @ ..] if !continues_target(rest.first()) => {
            match &text.at(*span).to_ascii_uppercase()[..] {
                b"ENDIF" => vec![End],
                b"ENDCASE" => vec![End, Case],
                b"BEGINCASE" => vec![Begin, Case],
                // A short word on its own is close to too many keywords to be taken for one.
                [_, _] if rest.is_empty() => Vec::new(),
                word => {
                    let all = Keyword::ALL.iter().copied();
                    Vec::from_iter(Keyword::nearest(word, all.filter(|&it| Form::of(it).is_some())))
                }
            }
        }
        _ => Vec::new(),
    }
}

/// The library statement whose first word is one slip away from `word`.
fn nearest_verb(word: &[u8]) -> Option<Verb> {
    let word = str::from_utf8(word).ok().filter(|it| (5..20).contains(&it.len()))?.to_uppercase();
    Verb::ALL.iter().copied().find(|verb| strsim::osa_distance(&word, verb.spelling()) == 1)
}

/// Whether `next`, coming after a name, shows that an assignment was meant.
fn continues_target(next: Option<&Token>) -> bool {
    use Kind::*;
    next.is_some_and(|token| {
        matches!(token.kind, Equal | Update(_) | Append | Relation(_))
            || matches!(token.kind, OpenArguments | OpenAngle | OpenSquare)
    })
}

impl Refusal<'_> {
    fn stray_character(&self) -> Option<Diagnostic> {
        let found = self
            .rest
            .first()
            .filter(|token| matches!(token.kind, Kind::Stray | Kind::Underscore))?;
        let onwards = &self.text.bytes[(found.span.start - self.text.start) as usize..];
        let character =
            onwards[..onwards.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        let (shown, length) = match character {
            Some(it) if it.is_ascii_graphic() => (format!("`{it}`"), 1),
            Some(it) if !it.is_ascii() => (format!("U+{:04X}", u32::from(it)), it.len_utf8()),
            _ => (format!("CHAR({})", onwards[0]), 1),
        };
        let hint = match character {
            Some('|') => "for a logical or, write OR or `!`",
            Some('%') => "for a remainder, write REM(a, b)",
            Some('\u{2018}' | '\u{2019}' | '\u{201C}' | '\u{201D}') => {
                "strings need straight quotes: ' or \""
            }
            Some('\u{A0}') => "this is a no-break space; use an ordinary blank",
            _ => "it may appear only in a string or a comment",
        };
        let span = Span { end: found.span.start + length as u32, ..found.span };
        let message = format!("the character {shown} means nothing here");
        Some(Diagnostic::error("stray-character", span, message).with_hint(hint))
    }

    fn not_a_statement(&self) -> Option<Diagnostic> {
        let span = self.first.span;
        let word = self.text.quote(span);
        let hint = match self.first.kind {
            Kind::Keyword(_) | Kind::Verb(_) => return None,
            Kind::Name if self.before.len() > 1 || continues_target(self.rest.first()) => {
                return None;
            }
            Kind::Name => self.hint_for_unknown_word(),
            Kind::Number if self.after == After::Arm => {
                format!("to jump to label {word}, put GOTO before it")
            }
            _ => "a statement starts with a keyword or a variable, and a comment with `*`".into(),
        };
        let message = format!("{} is not a statement", self.text.quote(span));
        Some(Diagnostic::error("unknown-statement", span, message).with_hint(hint))
    }

    fn hint_for_unknown_word(&self) -> String {
        let intended = intended_keywords(&[self.before, self.rest].concat(), self.text);
        let words: Vec<_> = intended.iter().map(|keyword| keyword.spelling()).collect();
        if words.is_empty()
            && let Some(verb) = nearest_verb(self.text.at(self.first.span))
        {
            format!("did you mean {}?", verb.spelling())
        } else if words.is_empty() {
            "no statement starts with this word, and no `=` follows to assign to it".into()
        } else {
            format!("did you mean {}?", words.join(" "))
        }
    }

    fn missing_operand(&self) -> Option<Diagnostic> {
        let last = *self.before.last()?;
        // After a complete operand, a further one would only be a format.
        if self.expects("*") || self.expects("final:") && self.rest.is_empty() {
            return None;
        }
        let wanted = match () {
            _ if self.expects("target") => "a label",
            _ if self.expects("item") && last.kind != Kind::ItemName => "a name",
            _ if last.kind == Kind::Keyword(Keyword::Input) => "a variable",
            _ if self.expects("-") => "a value",
            _ if self.expects("name") => "a variable",
            _ if self.expects("string") => "a string",
            _ if last.kind == Kind::At => "`(` or a name",
            _ => return None,
        };
        let message = format!("expected {wanted} after {}{}", self.show(last), self.found());
        let error = self.error("missing-operand", message);
        Some(match (last.kind, self.rest.first().map(|token| token.kind)) {
            (Kind::Equal, Some(Kind::Equal)) => {
                error.with_hint("one `=` compares as well as assigns")
            }
            (Kind::And, Some(Kind::And)) => error.with_hint("write one `&`, or AND"),
            (Kind::Colon, None) => error.with_hint("only PRINT, CRT and INPUT may end with `:`"),
            (Kind::Keyword(_), _) | (_, Some(Kind::Keyword(_))) => error,
            (Kind::Comma, _) => error.with_hint("add one, or remove the comma"),
            _ => error.with_hint(format!("{wanted} is missing here")),
        })
    }

    fn incomplete_choice(&self) -> Option<Diagnostic> {
        let word = ["then", "else"].into_iter().find(|word| self.expects(word))?;
        let message = format!("expected {}{}", word.to_uppercase(), self.found());
        let hint = "within an expression, the form is `IF condition THEN value ELSE value`";
        Some(self.error("missing-word", message).with_hint(hint))
    }

    fn unbalanced(&self) -> Option<Diagnostic> {
        let mut open = Vec::new();
        for token in self.before {
            match token.kind {
                Kind::OpenParen | Kind::OpenArguments | Kind::OpenLocate => open.push((token, ")")),
                Kind::OpenSquare => open.push((token, "]")),
                Kind::CloseParen | Kind::CloseSquare => drop(open.pop()),
                _ => {}
            }
        }
        if let Some((opener, closer)) = open.pop() {
            let message = format!("expected `{closer}`{}", self.found());
            let note = format!("the {} is here", self.show(*opener));
            let hint = match self.rest.first().map(|token| token.kind) {
                Some(Kind::Comma) => "only one value fits between these brackets".into(),
                _ => format!("add `{closer}` here"),
            };
            let error = self.error("unclosed-bracket", message).with_hint(hint);
            return self.expects(closer).then(|| error.with_related(opener.span, note));
        }
        let found = self.rest.first()?;
        let message = format!("this {} closes nothing", self.show(*found));
        matches!(found.kind, Kind::CloseParen | Kind::CloseSquare).then(|| {
            self.error("unopened-bracket", message).with_hint("remove it, or add its partner")
        })
    }

    /// A keyword or sign that the statement cannot do without.
    fn missing_word(&self) -> Option<Diagnostic> {
        use Keyword::*;
        let Kind::Keyword(statement) = self.first.kind else {
            return self.missing_equals();
        };
        let keywords: &[Keyword] = match statement {
            For | Mat if self.expects("=") && !self.expects("*") => {
                return Some(self.error("missing-word", format!("expected `=`{}", self.found())));
            }
            Dim if self.expects("name(") && !self.expects("*") => {
                let message = format!("expected the size of the array{}", self.found());
                return Some(self.error("missing-word", message));
            }
            For | Equate => &[To],
            Read | ReadU | ReadV | ReadVU | MatRead | MatReadU => &[From],
            Write | WriteU | WriteV | WriteVU | MatWrite | MatWriteU => &[On],
            On => &[Goto, Gosub],
            Begin => &[Case],
            Printer => &[On, Off, Close],
            Locate if self.before.get(1).is_some_and(|it| it.kind == Kind::OpenLocate) => {
                let error = self.error("missing-word", format!("expected `,`{}", self.found()));
                let hint = "the form is `LOCATE(value, array {, attribute {, value}}; variable {; order})`";
                return self.expects(",").then(|| error.with_hint(hint));
            }
            Locate if self.expects("IN") => &[In],
            Locate => &[Setting],
            _ => return None,
        };
        if !self.expects(keywords[0].spelling()) {
            let lacks_attribute = matches!(statement, ReadV | ReadVU | WriteV | WriteVU);
            return (lacks_attribute && self.rest.is_empty()).then(|| {
                self.error("missing-operand", "expected `,` and an attribute number".into())
            });
        }
        let wanted: Vec<_> = keywords.iter().map(|keyword| keyword.spelling()).collect();
        let wanted = match &wanted[..] {
            [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
            _ => wanted.concat(),
        };
        Some(self.misspelling_of(keywords, &wanted).unwrap_or_else(|| {
            self.error("missing-word", format!("expected {wanted}{}", self.found()))
        }))
    }

    /// A misspelt keyword may have passed for a format, so the search goes back over the clause.
    fn misspelling_of(&self, keywords: &[Keyword], wanted: &str) -> Option<Diagnostic> {
        let names = self.before.iter().skip(2).chain(self.rest.first());
        names.filter(|token| token.kind == Kind::Name).find_map(|&token| {
            let meant = Keyword::nearest(self.text.at(token.span), keywords.iter().copied())?;
            let message = format!("expected {wanted}, found {}", self.show(token));
            let hint = format!("did you mean {}?", meant.spelling());
            Some(Diagnostic::error("missing-word", token.span, message).with_hint(hint))
        })
    }

    fn missing_equals(&self) -> Option<Diagnostic> {
        if !self.expects(":=") {
            return None;
        }
        let hint = match self.rest.first() {
            Some(found) if self.text.at(found.span) == b"<" => "no `>` closes this `<`",
            None if self.before.last()?.kind == Kind::CloseParen => {
                "to run a subroutine, put CALL before its name"
            }
            _ => "a statement that starts with a variable must assign to it",
        };
        Some(self.error("missing-word", format!("expected `=`{}", self.found())).with_hint(hint))
    }

    fn surplus(&self) -> Diagnostic {
        let Some(&found) = self.rest.first() else {
            return self.error("incomplete-statement", "this statement is incomplete".into());
        };
        let message = format!("expected the end of the statement, found {}", self.show(found));
        let error = self.error("unexpected-text", message);
        match self.text.at(found.span) {
            word if self.first.keyword() == Some(Keyword::End)
                && word.eq_ignore_ascii_case(b"IF") =>
            {
                error.with_hint("END alone closes an IF")
            }
            [b'*' | b'!', ..] => error.with_hint("a comment after a statement starts with `;*`"),
            _ => error,
        }
    }

    /// An error at the refused token, whose hint gives the form of the statement.
    fn error(&self, code: &'static str, message: String) -> Diagnostic {
        let end = self.before.last().unwrap_or(&self.first).span.end;
        let span = self.rest.first().map_or(Span { start: end, end }, |token| token.span);
        let hint = match self.first.keyword().and_then(|it| Some((it.spelling(), Form::of(it)?))) {
            Some((word, Form { usage: "", .. })) => format!("{word} takes no operand"),
            Some((word, form)) => format!("the form is `{word} {}`", form.usage),
            None => match self.first.kind {
                Kind::Verb(verb) => format!("the form is `{}`", verb.usage()),
                _ => "the form is `variable = value`".into(),
            },
        };
        Diagnostic::error(code, span, message).with_hint(hint)
    }

    fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|quoted| quoted.trim_matches('"') == terminal)
    }

    fn found(&self) -> String {
        self.rest.first().map_or(String::new(), |&token| format!(", found {}", self.show(token)))
    }

    fn show(&self, token: Token) -> String {
        match token.kind {
            Kind::Keyword(_) => self.text.name(token.span).text.to_ascii_uppercase(),
            Kind::Text => "a string".into(),
            _ => self.text.quote(token.span),
        }
    }
}
