//! Reads the clauses of a sentence, in any order, into a [`Query`] (SMA:401 3.6 to 3.14).

use sma_runtime::session::Session;

use super::criteria::join;
use super::tokens::{Meaning, Token, Tokens};
use super::vocabulary::{Connective, OPTIONS};
use super::{Column, Condition, Criterion, Pattern, Query, Relation, Role, SortKey, Test};
use crate::dictionary::{Definition, Kind};
use crate::messages::Message;
use crate::tcl::{Failure, Outcome, Sentence};

/// The query, and any messages about it that do not stop it.
pub(super) fn parse(session: &mut Session, sentence: &Sentence) -> Outcome<(Query, Vec<Message>)> {
    let tokens = Tokens::read(session, &sentence.words)?;
    tokens.check_options(&session.account()?.md(), &sentence.options.text)?;
    let Tokens { name, file, dictionary, tokens } = tokens;
    let options = OPTIONS.iter().filter(|(letter, _)| sentence.options.has(*letter));
    let query = Query {
        id: dictionary.item_id(&file, &name.file)?,
        name,
        file,
        dictionary,
        ids: Vec::new(),
        id_condition: None,
        criteria: Vec::new(),
        keys: Vec::new(),
        sorts: false,
        reads_ahead: false,
        keeps_items: true,
        columns: Vec::new(),
        only_ids: false,
        heading: None,
        footing: None,
        grand_total: None,
        modifiers: options.map(|(_, modifier)| *modifier).collect(),
        options: sentence.options.clone(),
    };
    let mut parser = Parser {
        rest: &tokens,
        query,
        id_tests: Vec::new(),
        last: Clause::Ids,
        notices: Vec::new(),
    };
    while let [token, ..] = parser.rest {
        parser.clause(token)?;
    }
    parser.settle_ids()?;
    Ok((parser.query, parser.notices))
}

struct Parser<'a> {
    rest: &'a [Token],
    query: Query,
    id_tests: Vec<Phrase<'a>>,
    last: Clause,
    notices: Vec<Message>,
}

/// The kind of the last clause that named a definition; `Ids` before the first.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Clause {
    Ids,
    Criterion,
    Other,
}

/// `{AND} {relation} string`, as typed.
struct Phrase<'a> {
    after_and: bool,
    relation: Option<Relation>,
    string: &'a Token,
}

impl Token {
    fn connective(&self) -> Option<Connective> {
        match self.meaning {
            Meaning::Connective(connective) => Some(connective),
            _ => None,
        }
    }

    fn is_string(&self) -> bool {
        matches!(self.meaning, Meaning::Value | Meaning::Id)
    }

    fn is_id(&self) -> bool {
        matches!(self.meaning, Meaning::Id)
    }

    /// The message for a connective that `next` cannot follow.
    fn cannot_precede(&self, next: Option<&Token>) -> Failure {
        match next {
            Some(next) => Message::new("71").with(&self.text).with(&next.text).into(),
            None => Message::new("18").with(&self.text).into(),
        }
    }
}

/// The phrase that `tokens` start with, and what follows it.
fn phrase(mut tokens: &[Token]) -> Option<(Phrase<'_>, &[Token])> {
    let after_and = tokens.first()?.connective() == Some(Connective::And);
    tokens = &tokens[usize::from(after_and)..];
    let (mut relation, mut negated) = (None, false);
    let string = loop {
        let token = tokens.split_off_first()?;
        match token.connective() {
            Some(Connective::No) => negated = !negated,
            Some(Connective::Relation(next)) => relation = Some(next.or(relation.unwrap_or(next))),
            _ if token.is_string() => break token,
            _ => return None,
        }
    };
    if negated {
        relation = Some(relation.unwrap_or(Relation::EQUAL).negated());
    }
    Some((Phrase { after_and, relation, string }, tokens))
}

impl<'a> Parser<'a> {
    /// Reads the clause that starts with `token`.
    fn clause(&mut self, token: &'a Token) -> Outcome {
        if let Some((phrase, rest)) = phrase(self.rest) {
            self.rest = rest;
            return self.id_test(phrase);
        }
        let Some(connective) = token.connective() else { return self.column(token, Role::Plain) };
        self.rest = &self.rest[1..];
        match connective {
            Connective::With | Connective::Without => self.criterion(token, false)?,
            Connective::And => self.after_and(token)?,
            Connective::By { descending, exploding } => {
                let definition = self.definition(token)?;
                let limiter = if exploding { self.condition(&definition, false)? } else { None };
                self.query.keys.push(SortKey { definition, descending, exploding, limiter });
            }
            Connective::BreakOn => self.column(token, Role::Break(Vec::new()))?,
            Connective::Total => self.column(token, Role::Total)?,
            Connective::GrandTotal => self.query.grand_total = Some(self.optional_value()),
            Connective::Heading => self.query.heading = Some(self.string(token)?),
            Connective::Footing => self.query.footing = Some(self.string(token)?),
            Connective::Only => self.query.only_ids = true,
            Connective::Modifier(modifier) => self.query.modifiers.push(modifier),
            Connective::Dict => return Err(Message::new("5").with(&token.text).into()),
            _ => return Err(token.cannot_precede(self.rest.first())),
        }
        Ok(())
    }

    fn id_test(&mut self, phrase: Phrase<'a>) -> Outcome {
        if self.last != Clause::Ids && !phrase.string.is_id() {
            return Err(Message::new("19").with(&phrase.string.text).into());
        }
        self.id_tests.push(phrase);
        Ok(())
    }

    /// With no relation among them, the ids are a list; otherwise they are tests (SMA:401 3.8).
    fn settle_ids(&mut self) -> Outcome {
        let (phrases, id) = (std::mem::take(&mut self.id_tests), self.query.id.clone());
        if phrases.iter().any(|phrase| phrase.relation.is_some() || phrase.after_and) {
            self.query.id_condition = Some(self.convert(&id, &phrases)?);
            return Ok(());
        }
        for Phrase { string, .. } in phrases {
            let converted = id.input(&string.text)?;
            self.query.ids.push(if converted.is_empty() { string.text.clone() } else { converted });
        }
        Ok(())
    }

    /// AND joins criteria, whether or not WITH is said again. Between other clauses it is idle.
    fn after_and(&mut self, and: &'a Token) -> Outcome {
        let Some(next) = self.rest.first() else { return Err(and.cannot_precede(None)) };
        let says_with = matches!(next.connective(), Some(Connective::With | Connective::Without));
        match (says_with, next.connective(), self.last) {
            (true, ..) if !self.query.criteria.is_empty() => {
                self.rest = &self.rest[1..];
                self.criterion(next, true)
            }
            (_, None | Some(Connective::Each | Connective::No), Clause::Criterion) => {
                self.criterion(and, true)
            }
            (false, _, Clause::Criterion | Clause::Other) => Ok(()),
            _ => Err(and.cannot_precede(Some(next))),
        }
    }

    /// Reads what follows `with`, which may be WITHOUT.
    fn criterion(&mut self, with: &Token, after_and: bool) -> Outcome {
        let (mut each, mut negated) = (false, with.connective() == Some(Connective::Without));
        while let [next, rest @ ..] = self.rest {
            match next.connective() {
                Some(Connective::Each) => each = true,
                Some(Connective::No) => negated = !negated,
                _ if next.is_string() => {
                    return Err(Message::new("25").with(&with.text).with(&next.text).into());
                }
                _ => break,
            }
            self.rest = rest;
        }
        let definition = self.definition(with)?;
        let condition = self.condition(&definition, true)?;
        let criterion = Criterion { definition, each, negated, condition };
        join(&mut self.query.criteria, after_and, criterion);
        self.last = Clause::Criterion;
        Ok(())
    }

    fn column(&mut self, connective: &Token, role: Role) -> Outcome {
        let definition = self.definition(connective)?;
        let (role, limiter) = match role {
            Role::Break(_) => (Role::Break(self.optional_value()), None),
            role => (role, self.condition(&definition, false)?),
        };
        match definition.kind {
            // An X item shows nothing, but naming it still puts the default columns aside.
            Kind::Placeholder => self.query.only_ids = true,
            _ => self.query.columns.push(Column { definition, role, limiter }),
        }
        Ok(())
    }

    /// Takes the definition that `connective` needs.
    fn definition(&mut self, connective: &Token) -> Outcome<Definition> {
        self.last = Clause::Other;
        match self.rest.split_off_first() {
            Some(Token { meaning: Meaning::Definition(definition), .. }) => {
                Ok(Definition::clone(definition))
            }
            next => Err(connective.cannot_precede(next)),
        }
    }

    fn string(&mut self, connective: &Token) -> Outcome<Vec<u8>> {
        let string = self.rest.split_off_first().filter(|token| token.is_string());
        Ok(string.ok_or_else(|| Message::new("7").with(&connective.text))?.text.clone())
    }

    fn optional_value(&mut self) -> Vec<u8> {
        let [Token { text, meaning: Meaning::Value }, rest @ ..] = self.rest else {
            return Vec::new();
        };
        self.rest = rest;
        text.clone()
    }

    /// Takes the tests that follow a definition. A string in single quotes is left to be an item-id
    /// unless it has a relation, follows another such value, or is the first after WITH.
    fn condition(&mut self, definition: &Definition, in_with: bool) -> Outcome<Option<Condition>> {
        let mut phrases: Vec<Phrase> = Vec::new();
        while let Some((phrase, rest)) = phrase(self.rest) {
            let expects_single = phrases.last().map_or(in_with, |last| last.string.is_id());
            if phrase.string.is_id() && phrase.relation.is_none() && !expects_single {
                break;
            }
            phrases.push(phrase);
            self.rest = rest;
        }
        (!phrases.is_empty()).then(|| self.convert(definition, &phrases)).transpose()
    }

    fn convert(&mut self, definition: &Definition, phrases: &[Phrase]) -> Outcome<Condition> {
        let mut alternatives = Vec::new();
        for phrase in phrases {
            let relation = phrase.relation.unwrap_or(Relation::EQUAL);
            let test = self.test(definition, relation, &phrase.string.text)?;
            join(&mut alternatives, phrase.after_and, test);
        }
        Ok(Condition::new(alternatives, definition.justification))
    }

    /// A string that attribute 7 cannot read may still be stored as it is, but has no place in the
    /// order of those that it can.
    fn test(&mut self, definition: &Definition, relation: Relation, text: &[u8]) -> Outcome<Test> {
        if text.is_empty() || !definition.has_external_codes() {
            let pattern = Pattern::parse(text).filter(|_| relation.ignores_order());
            return Ok(Test { relation, value: text.to_vec(), pattern });
        }
        let mut value = definition.input(text)?;
        if value.is_empty() {
            let message = Message::new("72").with(text).with(&definition.name);
            if !relation.ignores_order() {
                return Err(message.into());
            }
            self.notices.push(message);
            value = text.to_vec();
        }
        Ok(Test { relation, value, pattern: None })
    }
}
