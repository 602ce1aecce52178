//! Feeds the formatter text, with no site or terminal.

use std::collections::HashMap;

use sma_runtime::session::SelectList;

use super::style::Style;
use super::text::Cell;
use super::{Choices, Destination, Host, ItemName, reader};
use crate::tcl::Outcome;

/// One file of items, and everything that is printed from them.
struct Desk {
    items: HashMap<Vec<u8>, Vec<u8>>,
    style: Style,
    depth: usize,
    printed: Vec<u8>,
}

impl Host for Desk {
    fn read(&mut self, name: &ItemName) -> Outcome<Option<Vec<u8>>> {
        Ok(self.items.get(&name.id).cloned())
    }

    fn save(&mut self, _: &ItemName, item: &[u8]) -> Outcome<bool> {
        self.items.insert(b"SAVED".into(), item.to_vec());
        Ok(true)
    }

    fn ask(&mut self) -> Outcome<Vec<u8>> {
        Ok(b"reply".into())
    }

    fn tell(&mut self, _: &[u8]) -> Outcome {
        Ok(())
    }

    fn check_break(&mut self) -> Outcome {
        Ok(())
    }

    fn page_depth(&mut self, _: Destination) -> Outcome<usize> {
        Ok(self.depth)
    }

    fn write_line(&mut self, _: Destination, line: &[Cell]) -> Outcome {
        self.printed.extend(self.style.render(line, false));
        self.printed.push(b'|');
        Ok(())
    }

    fn turn_page(&mut self, _: Destination) -> Outcome {
        self.printed.push(b'#');
        Ok(())
    }
}

/// In the items and in what is printed, `|` ends a line; `#` turns a page.
fn desk(document: &str) -> Desk {
    let mut desk = Desk { items: HashMap::new(), style: Style::Plain, depth: 0, printed: vec![] };
    desk.add("DOC", document);
    desk
}

impl Desk {
    fn add(&mut self, id: &str, text: &str) {
        let lines: Vec<_> = text.split('|').map(str::as_bytes).collect();
        self.items.insert(id.into(), lines.join(&0xfe));
    }

    /// What is printed of DOC, and the line and text of each fault.
    fn run(&mut self, list: &[u8]) -> (String, Vec<String>) {
        let name = ItemName { id: b"DOC".into(), ..ItemName::default() };
        let list = SelectList::from_attributes(list);
        let faults = reader::format(self, Choices::default(), [name], list).unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let faults = faults.iter().map(|fault| text(&fault.parameters[1..].join(&b' ')));
        (text(&self.printed), faults.collect())
    }
}

#[track_caller]
fn styled(style: Style, document: &str) -> String {
    let (printed, faults) = Desk { style, ..desk(document) }.run(b"");
    assert_eq!(faults, [""; 0]);
    printed
}

#[track_caller]
fn printed(document: &str) -> String {
    styled(Style::Plain, document)
}

#[test]
fn spare_blanks_go_left_and_right_by_turns() {
    let document = ".LINE LENGTH 9|aa bb cc dd ee ff gg hh ii jj";
    assert_eq!(printed(document), "aa  bb cc|dd ee  ff|gg  hh ii|jj|");
}

#[test]
fn justified_lines_keep_every_word_and_reach_the_margin() {
    let mut random = fastrand::Rng::with_seed(601);
    for width in 20..60 {
        let word = |_| random.lowercase().to_string().repeat(random.usize(1..10));
        let words: Vec<String> = (0..100).map(word).collect();
        let text = printed(&format!(".LINE LENGTH {width}|{}", words.join(" ")));
        let lines: Vec<&str> = text.split_terminator('|').collect();
        assert!(lines[..lines.len() - 1].iter().all(|line| line.trim().len() == width), "{text}");
        assert_eq!(lines.join(" ").split_whitespace().collect::<Vec<_>>(), words);
    }
}

#[test]
fn a_utf8_character_is_one_column_and_has_a_case() {
    assert_eq!(
        printed(".LINE LENGTH 7|\u{e9}t\u{e9}. \u{e9} ^\u{df}a"),
        "\u{e9}t\u{e9}.  \u{c9}|\u{df}a|"
    );
}

#[test]
fn a_sentence_can_end_inside_quotes_but_not_with_a_quoted_period() {
    assert_eq!(
        printed("\"so.\" he (did?) it e.g_. now. \"so\" on"),
        "\"so.\" He (did?) It e.g. now. \"so\" on|"
    );
    assert_eq!(printed(".NF .LC|One. TWO"), "one. Two|");
}

#[test]
fn blanks_are_underlined_only_without_fill() {
    assert_eq!(styled(Style::Screen, "&^a b&\\c"), "\x1b[4ma\x1b[0m \x1b[4mb\x1b[0mc|");
    assert_eq!(styled(Style::Screen, ".NF|&^a b|@c"), "\x1b[4ma b\x1b[0m|\x1b[1;4mc\x1b[0m|");
}

#[test]
fn print_overstrikes_with_backspaces() {
    assert_eq!(styled(Style::Overstruck(2), "@ab&c@&^d"), "a\x08a\x08ab_\x08c_\x08d\x08d\x08d|");
}

#[test]
fn a_full_page_is_not_followed_by_an_empty_one() {
    assert_eq!(printed(".NF .PAPER LENGTH 2|a|b|.BP|c|d|.BP"), "a|b|#c|d|");
    assert_eq!(printed("a|.BP .BP|b"), "a|##b|");
    assert_eq!(printed(".PAPER LENGTH 2|a|.B|b| c"), "a|b|#     c|");
    assert_eq!(printed(".PAPER LENGTH 2|a|.SP 2|b"), "a||#|b|");
}

#[test]
fn a_page_too_short_for_its_tags_still_takes_a_line() {
    let document = ".NF .PAPER LENGTH 1 .HEADING|H|.FOOTING|F|a|b";
    assert_eq!(printed(document), "H|a|F|#H|b|F|");
}

#[test]
fn a_heading_given_after_the_break_waits_for_the_next() {
    assert_eq!(printed("a|.BP .HEADING|H|b|.BP|c"), "a|#b|#H|c|");
}

#[test]
fn an_endless_page_has_its_footing_straight_after_the_text() {
    assert_eq!(printed(".FOOTING|F'P'|a"), "a|F   1|");
}

#[test]
fn an_index_entry_runs_on_within_the_margins() {
    let pages = ".INDEX x|a|.BP|".repeat(5);
    assert!(
        printed(&format!("{pages}.LINE LENGTH 10 .PRINT INDEX"))
            .ends_with("#x  1, 2,|    3, 4,|    5|")
    );
}

#[test]
fn contents_can_be_saved() {
    let mut desk = desk(".SECTION 2 @One|.CHAPTER Two|.SAVE CONTENTS F");
    desk.run(b"");
    assert_eq!(desk.items[&b"SAVED"[..]], b"1.1\xfdOne\xfd1\xfe2\xfdTwo\xfd2");
}

#[test]
fn list_entries_are_never_commands_or_paragraphs() {
    let (printed, _) = desk("a|.READNEXT .READNEXT .READNEXT|b").run(b".BP\xfe\xfe c");
    assert_eq!(printed, "a .BP c b|");
}

#[test]
fn reads_nest_fifty_deep() {
    let nested = |depth: usize| {
        let mut desk = desk(".READ 2");
        (2..depth).for_each(|at| desk.add(&at.to_string(), &format!(".READ {}", at + 1)));
        desk.add(&depth.to_string(), "deep");
        desk.run(b"")
    };
    assert_eq!(nested(50), ("deep|".into(), vec![]));
    assert_eq!(nested(51).1, ["1 READS ARE NESTED MORE THAN 50 DEEP"]);
}

#[test]
fn a_form_letter_reports_each_fault_once() {
    let (printed, faults) = desk(".READNEXT .B oops .I x|.CHAIN DOC").run(b"a\xfeb");
    assert_eq!(printed, "a|b|");
    assert_eq!(faults, ["1 'oops' IS NOT A COMMAND", "1 '.I x' NEEDS A NUMBER FROM -1000 TO 1000"]);
}

#[test]
fn no_mixture_of_commands_and_numbers_loses_the_text() {
    let commands = "BOX BP C CHAPTER CONTENTS F HILITE I IM INDEX J LM LINELENGTH NF P PAGENUMBER \
                    PAPERLENGTH PFILE PRINTINDEX SECTION SETTABS SK SP SPACING STANDARD TP ? .";
    let commands: Vec<_> = commands.split(' ').collect();
    let operands =
        ["", "0", "1", "2", "-9", "1,2", "0,1", "9,3", "5,1000", "\"", "18446744073709551615"];
    let texts = ["x", " x", "<>x>", "@&^\\x_", "x\u{e9}<<"];
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..300 {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let piece = |_| format!(".{} {}|{}|", pick(&commands), pick(&operands), pick(&texts));
        let document: String = (0..20).map(piece).collect();
        let (printed, _) = Desk { depth: 5, ..desk(&document) }.run(b"");
        assert_eq!(printed.matches(['x', 'X']).count(), 20, "{document}");
    }
}
