//! The values that pages give for expressions, in their tables and their text.

use super::page::{prose, quoted, read, tables};
use crate::support::Folder;

/// Statements, an expression, and the value that the page gives for it.
struct Claim {
    before: String,
    expression: String,
    value: String,
}

fn claim(expression: impl Into<String>, value: &str) -> Claim {
    let value = value.replace('·', " ");
    Claim { before: String::new(), expression: expression.into(), value }
}

fn converted(data: &str, code: &str, value: &str) -> Claim {
    claim(format!("OCONV(MARKED('{}'), \\{code}\\)", data.replace('\'', "':\"'\":'")), value)
}

/// Checks the claims, of which the page must have yielded at least `fewest`.
fn check(claims: &[Claim], fewest: usize) {
    assert!(claims.len() >= fewest, "only {} examples were found", claims.len());
    let mut program = "DEFFUN MARKED(TEXT)\n".to_owned();
    for Claim { before, expression, .. } in claims {
        program += &format!("X = MARKED('A]B^C')\n{before}\n");
        program += &format!("PRINT CONVERT(@AM:@VM, '^]', ({expression}))\n");
    }
    program += "END\nFUNCTION MARKED(TEXT)\nRETURN (CONVERT('^]', @AM:@VM, TEXT))\n";
    let shown = Folder::with(&[("CLAIMS", &program)]).sma("run CLAIMS").success();
    assert_eq!(shown.lines().count(), claims.len());
    for (claim, shown) in claims.iter().zip(shown.lines()) {
        assert_eq!(shown, claim.value, "{} {}", claim.before, claim.expression);
    }
}

/// Claims like "`1/3*3` is 0.9999" and "`X<1,0>` is `A]B`". A lone word or code is no expression.
fn stated(text: &str) -> Vec<Claim> {
    let pieces: Vec<_> = text.split('`').collect();
    let claims = (1..pieces.len() - 1).step_by(2).filter_map(|at| {
        let (code, after) = (pieces[at], pieces[at + 1]);
        let is_expression = code.contains(['(', '"', '<']) || code.starts_with(char::is_numeric);
        let is_expression = is_expression && !code.ends_with("()");
        let value = after.strip_prefix(" is ").or(after.strip_prefix(" gives "))?;
        let value = value.split([' ', ';']).next().filter(|it| !it.is_empty());
        let value = value.unwrap_or_else(|| pieces[at + 2]);
        let expression = code.replace("DWA]MCT", "DWA\":@VM:\"MCT");
        match (is_expression && !value.starts_with(char::is_lowercase), after) {
            (false, _) => None,
            (true, " gives ") => Some(Claim { before: expression, ..claim("X", value) }),
            (true, _) => Some(claim(expression, value)),
        }
    });
    claims.collect()
}

/// The claims of a row like "`T{m,}n` | ... | `T2,3`: `PLANET` → `LAN`".
fn arrow(row: &[&str]) -> Vec<Claim> {
    match quoted(row[2])[..] {
        [code, data, value] => vec![converted(data, code, value)],
        // An example that names no code is of the first in its row.
        [data, value] => vec![converted(data, quoted(row[0])[0], value)],
        _ => Vec::new(),
    }
}

fn tabulated(headings: &[&str], row: &[&str]) -> Vec<Claim> {
    let each_code = |data: &str, values: &str| {
        let pairs = quoted(row[0]).into_iter().zip(quoted(values));
        pairs.map(|(code, value)| converted(data, code, value)).collect()
    };
    match headings {
        ["Example" | "Call", "Result", ..] => vec![claim(quoted(row[0])[0], quoted(row[1])[0])],
        [.., "Example", "Result"] => vec![claim(quoted(row[2])[0], quoted(row[3])[0])],
        ["Code", .., "Day 6688"] => each_code("6688", row[row.len() - 1]),
        ["Code", "47109 seconds"] => each_code("47109", row[1]),
        ["Code", _, "Example"] => arrow(row),
        ["Credit", amounts @ ..] => {
            let letter = quoted(row[0]).concat();
            let amounts = amounts.iter().map(|amount| amount.replace('−', "-"));
            let formatted = amounts.map(|amount| format!("({amount}) 'R{letter}'"));
            formatted.zip(&row[1..]).map(|(it, value)| claim(it, quoted(value)[0])).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn the_language_gives_the_values_on_its_page() {
    check(&stated(&read("docs/basic.md")), 16);
}

#[test]
fn formats_and_conversions_give_the_values_on_their_page() {
    let text = prose(&read("docs/conversions.md"));
    let mut claims = stated(&text);
    for table in tables(&text) {
        claims.extend(table[1..].iter().flat_map(|row| tabulated(&table[0], row)));
    }
    check(&claims, 75);
}
