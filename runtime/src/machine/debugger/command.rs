//! Reads what is typed at the debugger's prompt.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::fmt;

use super::display::typed;
use crate::conversion::Scanner;
use crate::value::Value;

pub const HELP: &str = "\
G           go on
E {n}       run n lines, or one; an empty line does the same
N {n}       the same, without stopping within a CALL or GOSUB
B {item} n  stop at line n; B$=n is the same
B X>5       stop when a comparison (=, #, <, >) comes true
K {n}       remove breakpoint n, or all
/X          show X, X(2), X<1,2>, a whole array, or with /* every variable
/X=text     set it; ^ ] and \\ stand for the marks, unless the text is in quotes
T X         show X at every stop; U stops that
D           list the breakpoints and traces
L {n{-m}}   list source lines
$           show the current line
S           show the CALLs and GOSUBs that led here
END, OFF    end the program, or log off
";

pub enum Command {
    Go,
    Step {
        lines: u32,
        over_calls: bool,
    },
    /// As it was written, and what it means.
    Break(String, Breakpoint),
    Kill(Option<u32>),
    Show(Reference),
    ShowAll,
    Set(Reference, Vec<u8>),
    Trace(Reference),
    Untrace,
    Tables,
    List(Option<(u32, u32)>),
    Where,
    Stack,
    Help,
    End,
    Off,
}

pub enum Breakpoint {
    /// A null `item` is the one that is running.
    Line {
        item: String,
        line: u32,
    },
    Condition {
        variable: Reference,
        orders: &'static [Ordering],
        value: Value,
    },
}

/// A variable or an element, or part of either.
#[derive(Clone)]
pub struct Reference {
    pub name: String,
    pub subscripts: Vec<i64>,
    /// The attribute, value and subvalue; all zero for the whole.
    pub indexes: [i64; 3],
}

impl Command {
    pub fn parse(line: &[u8]) -> Result<Command, String> {
        let line = line.trim_ascii();
        let unknown =
            || format!("'{}' is not a debugger command; H lists them", line.escape_ascii());
        let word = line.to_ascii_uppercase();
        let rest = line.get(1..).unwrap_or_default().trim_ascii();
        let count =
            || if rest.is_empty() { Ok(None) } else { number(rest).map(Some).ok_or_else(unknown) };
        Ok(match &word[..] {
            b"G" => Command::Go,
            b"END" => Command::End,
            b"OFF" => Command::Off,
            b"H" | b"HELP" => Command::Help,
            b"$" | b"?" => Command::Where,
            b"S" => Command::Stack,
            b"D" => Command::Tables,
            b"U" => Command::Untrace,
            b"/*" => Command::ShowAll,
            b"L" => Command::List(None),
            [] => Command::Step { lines: 1, over_calls: false },
            [step @ (b'E' | b'N'), ..] => {
                Command::Step { lines: count()?.unwrap_or(1), over_calls: *step == b'N' }
            }
            [b'K', ..] => Command::Kill(count()?),
            [b'L', ..] => {
                let mut ends = rest.splitn(2, |&byte| byte == b'-').map(number);
                let first = ends.next().flatten().ok_or_else(unknown)?;
                Command::List(Some((
                    first,
                    ends.next().unwrap_or(Some(first)).ok_or_else(unknown)?,
                )))
            }
            [b'B', ..] => {
                let breakpoint = Breakpoint::parse(rest).ok_or("write B 10, B ITEM 10 or B X>5")?;
                Command::Break(String::from_utf8_lossy(rest).into_owned(), breakpoint)
            }
            [first @ (b'/' | b'T'), ..] => {
                let mut scanner = Scanner::new(rest);
                match (
                    Reference::parse(&mut scanner).ok_or_else(unknown)?,
                    scanner.rest().trim_ascii_start(),
                ) {
                    (variable, []) if *first == b'T' => Command::Trace(variable),
                    (variable, []) => Command::Show(variable),
                    (variable, [b'=', text @ ..]) if *first == b'/' => {
                        Command::Set(variable, text.to_vec())
                    }
                    _ => return Err(unknown()),
                }
            }
            _ => return Err(unknown()),
        })
    }
}

/// A count or a line, which is at least 1.
fn number(text: &[u8]) -> Option<u32> {
    str::from_utf8(text).ok()?.trim().parse().ok().filter(|&number| number > 0)
}

impl Breakpoint {
    fn parse(text: &[u8]) -> Option<Breakpoint> {
        let place = text.strip_prefix(b"$=").unwrap_or(text);
        let last_word = place.iter().rposition(|&byte| byte == b' ').unwrap_or(0);
        let (item, line) = place.split_at(last_word);
        if let Some(line) = number(line).filter(|_| !item.iter().any(|byte| b"=#<>".contains(byte)))
        {
            return Some(Breakpoint::Line {
                item: String::from_utf8_lossy(item.trim_ascii()).into(),
                line,
            });
        }
        let mut scanner = Scanner::new(text);
        let variable = Reference::parse(&mut scanner)?;
        scanner.bytes_while(|byte| byte == b' ');
        let relations: [(&str, &[Ordering]); 6] = [
            ("<=", &[Less, Equal]),
            (">=", &[Greater, Equal]),
            ("=", &[Equal]),
            ("#", &[Less, Greater]),
            ("<", &[Less]),
            (">", &[Greater]),
        ];
        let (_, orders) = relations.into_iter().find(|(sign, _)| scanner.eat(sign))?;
        Some(Breakpoint::Condition { variable, orders, value: typed(scanner.rest()) })
    }
}

impl Reference {
    pub fn to(name: &str) -> Reference {
        Reference { name: name.to_owned(), subscripts: Vec::new(), indexes: [0; 3] }
    }

    pub fn parse(scanner: &mut Scanner<'_>) -> Option<Reference> {
        let name = scanner.bytes_while(|byte| !b" (<>=#".contains(&byte));
        let mut reference =
            Reference::to(str::from_utf8(name).ok().filter(|name| !name.is_empty())?);
        reference.subscripts = bracketed(scanner, "(", ")").unwrap_or_default();
        for (index, given) in
            reference.indexes.iter_mut().zip(bracketed(scanner, "<", ">").unwrap_or_default())
        {
            *index = given;
        }
        Some(reference)
    }
}

/// Numbers between brackets. Nothing is consumed unless they are there.
fn bracketed(scanner: &mut Scanner<'_>, open: &str, close: &str) -> Option<Vec<i64>> {
    /// More would make the debugger pad a dynamic array past the longest string.
    const LARGEST: usize = 100_000_000;
    let (mut ahead, mut numbers) = (*scanner, Vec::new());
    while ahead.eat(if numbers.is_empty() { open } else { "," }) {
        numbers.push(ahead.count().filter(|&number| number <= LARGEST)? as i64);
    }
    (!numbers.is_empty() && ahead.eat(close)).then(|| {
        *scanner = ahead;
        numbers
    })
}

impl fmt::Display for Reference {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let depth = self.indexes.iter().rposition(|&index| index != 0).map_or(0, |last| last + 1);
        out.write_str(&self.name)?;
        for (open, numbers, close) in
            [('(', &self.subscripts[..], ')'), ('<', &self.indexes[..depth], '>')]
        {
            if !numbers.is_empty() {
                let numbers: Vec<String> = numbers.iter().map(i64::to_string).collect();
                write!(out, "{open}{}{close}", numbers.join(","))?;
            }
        }
        Ok(())
    }
}
