//! Runs a retrieval sentence over a small file, with dictionary items that the input defines.

use std::cell::RefCell;

use sma_runtime::storage::File;

use super::cases::{Cases, lines, marked};
use super::scratch::{Scratch, verb};

/// In these `^`, `~` and `|` are the attribute, value and subvalue marks.
const SALES: &[&str] = &[
    "S1^EAST^HOLT^1250^11685^BOLT~NUT^2~10^LEAVE AT THE BACK DOOR",
    "S2^WEST^AM\u{c9}S^-0.5^-9999999^NUT^5~~7|8",
    "S3^EAST^O'NEIL^99999999999999999999999999999999999999^X^PIN~BOLT^1^^A|B~C",
    "4",
];

const DEFINITIONS: &[&str] = &[
    "ZONE^A^1^^^^^^^L^6",
    "CLIENT^A^2^Client^^^^^^U^3",
    "AMOUNT^A^3^^^^^MR2^^R^8",
    "DUE^A^4^Due~date^^^^D2/^^R^8",
    "PART^A^5^^C;6^^^^^L^5",
    "QTY^A^6^^D;5^^^^^R^4",
    "NOTE^A^7^^^^^^^T^10",
    "WIDE^A^7^^^^^^^L^70",
    "BIN^A^8^^^^^^^L^2",
    "UNSEEN^A^1^^^^^^^L^0",
    "ROW^A^0^^^^^^FS;NI^R^3",
    "VALUE^A^0^^^^^A3/6^AN(QTY)*3R^R^9",
    "AREA^A^1^^^^^TSALES;C;;1;2^^L^6",
    "1^A^1^Zone^^^^^^L^6",
];

/// The ids of the input's own definitions.
const OWN: [&str; 2] = ["X", "Y"];

thread_local! {
    static SITE: RefCell<Scratch> = RefCell::new(stocked_site());
}

fn stocked_site() -> Scratch {
    let mut site = Scratch::new(&["SALES", "OUT"]);
    for (name, items) in [("SALES", SALES), ("DICT SALES", DEFINITIONS)] {
        for item in items {
            let (id, item) = item.split_once('^').unwrap_or((item, ""));
            write(&site.open(name), id, item.as_bytes());
        }
    }
    let zone = verb("Indexes", b"CREATE-INDEX").unwrap();
    assert!(site.run(zone, b"CREATE-INDEX SALES ZONE", b""));
    site
}

fn write(file: &File, id: &str, item: &[u8]) {
    // The file refuses a segment mark, and then keeps the item that it had.
    _ = file.write(id.as_bytes(), &marked(item, b"^~|", b"\xFE\xFD\xFC"));
}

/// The lines of the input are the sentence, the definitions X and Y from their attribute 2 on, the
/// item S5, and the shape of labels.
pub fn feed(input: &[u8]) -> bool {
    let mut lines = lines(input);
    let mut next = || lines.next().unwrap_or_default();
    let sentence = next();
    let name = sentence.split(|&byte| byte == b' ').next().unwrap_or_default();
    let Some(verb) = verb("Retrieval", name) else { return false };
    SITE.with_borrow_mut(|site| {
        let dictionary = site.open("DICT SALES");
        OWN.iter().for_each(|id| write(&dictionary, id, &[b"A^", next()].concat()));
        write(&site.open("SALES"), "S5", next());
        if !name.ends_with(b"REFORMAT") {
            return site.run(verb, sentence, next());
        }
        let succeeded = site.run(verb, sentence, b"OUT");
        site.open("OUT").clear().unwrap();
        succeeded
    })
}

/// The sentences of the cases on SALES, and their definitions in a report with totals.
pub fn seeds(cases: &Cases) -> Vec<Vec<u8>> {
    const REPORT: &[u8] = b"SORT SALES BY X BREAK-ON ZONE TOTAL X Y\n";
    let seed = |line: &[u8]| match line.windows(3).position(|it| it == b"^A^") {
        Some(at) => Some([REPORT, &line[at + 3..], b"\n0^^^^^^AN(X)\n1^2~3^4|5"].concat()),
        None => (line.windows(6).any(|it| it == b" SALES"))
            .then(|| [line, b"\n1\n2\nEAST^^7\n2,3,1,0,12,2"].concat()),
    };
    cases.texts("/script").flat_map(lines).filter_map(seed).collect()
}
