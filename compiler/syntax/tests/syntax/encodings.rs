//! However source is saved, it makes the tree that the clean file makes.

use crate::print;
use crate::support::{faults, parse, tree};

const CLEAN: &str = "* it's clean\n10 A = 'café'\nIF A THEN\n\tPRINT A\nEND\n";

fn wide(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_of_saving_a_file() {
    let marked = format!("\u{FEFF}{CLEAN}");
    let with_ends = |end| CLEAN.replace('\n', end).into_bytes();
    let variants = [
        marked.clone().into_bytes(),
        with_ends("\r\n"),
        with_ends("\r\r\n"),
        with_ends("\r"),
        with_ends("þ"),
        CLEAN.replacen('\n', "\r", 2).into_bytes(),
        CLEAN.bytes().map(|byte| if byte == b'\n' { 0xFE } else { byte }).collect(),
        format!("{CLEAN}\x1A\0\0").into_bytes(),
        wide(CLEAN, u16::to_le_bytes),
        wide(CLEAN, u16::to_be_bytes),
        wide(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        wide(&marked, u16::to_be_bytes),
    ];
    for variant in variants {
        assert_eq!(tree(&variant), r"10:; A = 'caf\xc3\xa9'; if A {print A}{}", "{variant:?}");
    }
}

#[test]
fn a_mark_or_return_within_a_string_ends_no_line() {
    assert_eq!(tree(b"A = 'B\xFEC'\n"), r"A = 'B\xfeC'");
    assert_eq!(tree("A = 'B\rC'\nD = 1\n"), r"A = 'B\rC'; D = 1");
}

#[test]
fn marks_saved_as_utf8_are_told_from_letters() {
    for (source, value, warning) in [
        ("X = 'MonýTueüAþ'", r"Mon\xfdTue\xfcA\xfe", "1 marks-as-utf8"),
        ("X = 'nový'", r"nov\xc3\xbd", "1 marks-as-utf8"),
        ("X = 'Aýé'", r"A\xc3\xbd\xc3\xa9", ""),
        ("X = 'Müller'", r"M\xc3\xbcller", ""),
    ] {
        let parsed = parse(source);
        assert_eq!(print::block(&parsed.body), format!("X = '{value}'"));
        assert_eq!(faults(&parsed), warning);
    }
}

#[test]
fn letters_of_a_code_page_are_kept_with_a_warning() {
    let cases: [(&[u8], _, _); 4] = [
        (b"X = 'Jos\xE9'\n", r"Jos\xe9", "1 not-utf8"),
        (b"X = 'M\xFCller'\n", r"M\xfcller", "1 not-utf8"),
        (b"X = 'a\xFDb\xFCc\xC3\xA9'\n", r"a\xfdb\xfcc\xc3\xa9", ""),
        (b"* caf\xE9\nX = 'A' ;* caf\xE9\n", "A", ""),
    ];
    for (source, value, warning) in cases {
        let parsed = parse(source);
        assert_eq!(print::block(&parsed.body), format!("X = '{value}'"));
        assert_eq!(faults(&parsed), warning);
    }
}
