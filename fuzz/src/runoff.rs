//! Formats a document with RUNOFF.

use std::cell::RefCell;

use sma_runtime::session::SelectList;

use super::cases::{Cases, marked};
use super::scratch::{Scratch, verb};

thread_local! {
    static SITE: RefCell<Scratch> = RefCell::new(Scratch::new(&["DOCS", "OUT"]));
}

/// The input is the verb's options on one line, and the item DOC. After a form feed comes PART.
pub fn feed(input: &[u8]) -> bool {
    let input = marked(input, b"\n", b"\xFE");
    let mut parts = input.splitn(2, |&byte| byte == 0xFE);
    let sentence = [b"RUNOFF DOCS DOC (", parts.next().unwrap_or_default()].concat();
    let mut items = parts.next().unwrap_or_default().splitn(2, |&byte| byte == 0x0C);
    SITE.with_borrow_mut(|site| {
        let file = site.open("DOCS");
        for id in ["DOC", "PART"] {
            let item = marked(items.next().unwrap_or_default(), b"\xFF", b" ");
            file.write(id.as_bytes(), &item).unwrap();
        }
        site.machine.session.set_list(SelectList::from_attributes(b"ADA\xFE^a &b\xFE.BP"));
        site.run(verb("Documents", b"RUNOFF").unwrap(), &sentence, b"a reply")
    })
}

/// The documents of the cases.
pub fn seeds(cases: &Cases) -> Vec<Vec<u8>> {
    let documents = cases.texts("sma-601").filter(|text| text.windows(2).any(|it| it == b"\n."));
    documents.map(|text| [b"N\n", text, b"\x0CSome more.\n.READNEXT"].concat()).collect()
}
