//! docs/extensions.md says what the compiler's tables say, and `--strict` refuses each row.
//!
//! `SMA_UPDATE_DOCS=1` rewrites the page.

use std::fmt::Write;

use sma_syntax::Extension;
use sma_syntax::library::{Branching, Verb};
use sma_syntax::vendor::FEATURES;

use crate::support::Folder;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/extensions.md");

const OPENING: &str = "\
# Beyond the standard

All of this is accepted unless `--strict` is given. No word is reserved for it. Where vendors give one spelling two
meanings, the [flavor](flavors.md) chooses. [The language](basic.md) covers SMA:101 itself, and
[the library](library.md) gives the longer rules of the statements and functions.

This page is made from the compiler's tables by `SMA_UPDATE_DOCS=1 cargo test -p sma --test command -- reference`.
";

fn code(source: &str) -> String {
    source.lines().map(|line| format!("`{line}`")).collect::<Vec<_>>().join("<br>")
}

fn capitalised(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

fn table<const N: usize>(
    page: &mut String,
    heading: &str,
    columns: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) {
    write!(page, "\n## {heading}\n\n| {} |\n|{}\n", columns.join(" | "), "---|".repeat(N)).unwrap();
    for row in rows {
        writeln!(page, "| {} |", row.map(|cell| cell.replace('|', "\\|")).join(" | ")).unwrap();
    }
}

fn statement(verb: Verb) -> [String; 3] {
    let row = verb.row();
    let branches = if row.branching == Branching::Usually { " THEN/ELSE" } else { "" };
    [code(&(verb.usage() + branches)), row.spellings[1..].join(", "), row.meaning.into()]
}

fn page() -> String {
    let mut page = OPENING.to_owned();
    for topic in Extension::ROWS.chunk_by(|a, b| a.topic == b.topic) {
        let rows = topic.iter().map(|it| {
            [capitalised(it.extension.description()), code(it.example), it.meaning.into()]
        });
        table(&mut page, topic[0].topic, ["Form", "Example", "Notes"], rows);
    }
    let statements = Verb::ALL.iter().map(|&verb| statement(verb));
    table(&mut page, "Statements", ["Form", "Also spelled", "Does"], statements);
    page += "\nBraces mark what may be left out. The parts that start with a word may come in any order.\n";

    let functions = sma::functions().filter(|it| !it.is_standard);
    let functions = functions.map(|it| [code(it.usage), it.meaning.into()]);
    table(&mut page, "Functions", ["Function", "Gives"], functions);
    let names = sma::at_names().map(|it| {
        let assignable = if it.is_assignable() { "Yes" } else { "" };
        [format!("`@{}`", it.name), it.meaning.into(), assignable.into()]
    });
    table(&mut page, "@-variables", ["Name", "Holds", "May be assigned"], names);

    let features = FEATURES.iter().map(|it| {
        let names = it.statements.split_whitespace().chain(it.functions.split_whitespace());
        [capitalised(it.name), names.map(code).collect::<Vec<_>>().join(" ")]
    });
    table(
        &mut page,
        "What is refused",
        ["Feature", "Statements, functions and variables"],
        features,
    );
    page + "\nEach of these draws one `vendor-only` error in an item, at its first use. A `*` stands for any text.\n"
}

#[test]
fn the_page_is_up_to_date() {
    if std::env::var_os("SMA_UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, page()).unwrap();
    }
    let is_current = std::fs::read_to_string(PAGE).unwrap() == page();
    assert!(is_current, "docs/extensions.md is stale; run this test with SMA_UPDATE_DOCS=1");
}

#[test]
fn each_example_compiles_and_strict_refuses_it_by_name() {
    for row in Extension::ROWS {
        let folder = Folder::with(&[("EXAMPLE", row.example), ("DEFS", "")]);
        let messages = folder.sma("check --strict EXAMPLE").messages;
        let refusal = format!("SMA:101 does not allow {}", row.extension.description());
        assert!(messages.contains(&refusal), "{messages}");
        // An example leaves out the lines that it jumps to, and the header of a function.
        let mut errors = messages.lines().filter(|line| line.starts_with("error["));
        let allowed = ["not-standard", "undefined-label", "only a FUNCTION"];
        assert!(errors.all(|line| allowed.iter().any(|it| line.contains(it))), "{messages}");
    }
}

#[test]
fn no_function_that_we_have_is_listed_as_refused() {
    let ours = sma::functions().map(|it| it.name().to_owned());
    let ours = ours.chain(sma::at_names().map(|it| format!("@{}", it.name)));
    let verbs = Verb::ALL.iter().flat_map(|verb| verb.row().spellings);
    let is_in = |list: &str, name: &str| list.split_whitespace().any(|it| it == name);
    let mut both: Vec<String> =
        ours.filter(|name| FEATURES.iter().any(|it| is_in(it.functions, name))).collect();
    let verbs = verbs.filter(|name| FEATURES.iter().any(|it| is_in(it.statements, name)));
    both.extend(verbs.map(|name| name.to_string()));
    assert_eq!(both, [""; 0]);
}
