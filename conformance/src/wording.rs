//! Takes out of a system's output what the standards leave to each vendor.

use crate::site::latin1;

/// What the verbs say that they did to a number of items.
const COUNTED: [&str; 6] = ["SELECTED", "LISTED", "COUNTED", "DUMPED", "LOADED", "COPIED"];

/// The text with each line ending in a line feed alone.
pub(crate) fn without_returns(text: &[u8]) -> Vec<u8> {
    let ends_line = |at: usize| text[at] == b'\r' && text.get(at + 1) == Some(&b'\n');
    (0..text.len()).filter(|&at| !ends_line(at)).map(|at| text[at]).collect()
}

/// The text with no blanks at the ends of lines, and each count of items in one wording with no
/// empty lines around it.
pub(crate) fn without_wording(text: &[u8]) -> Vec<u8> {
    let mut lines: Vec<Vec<u8>> = Vec::new();
    let mut follows_count = false;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        let length = line.iter().rposition(|byte| !b" \r\n".contains(byte)).map_or(0, |at| at + 1);
        if let Some(count) = count(&latin1(line)) {
            while lines.pop_if(|line| line.is_empty()).is_some() {}
            lines.push(count.into_bytes());
            follows_count = true;
        } else if length > 0 || !follows_count {
            lines.push(line[..length].to_vec());
            follows_count = false;
        }
    }
    lines.into_iter().flat_map(|line| line.into_iter().chain([b'\n'])).collect()
}

/// `3 ITEMS SELECTED.` for `[404] 3 record(s) selected to list 0`, and the like.
fn count(line: &str) -> Option<String> {
    let line = line.to_ascii_uppercase();
    let mut words = line.split_whitespace().skip_while(|word| word.starts_with('['));
    let number: u64 =
        words.next().map(|word| if word == "ONE" { "1" } else { word })?.parse().ok()?;
    let verb = words.nth(1)?.trim_end_matches(['.', ',']);
    COUNTED.contains(&verb).then(|| format!("{number} ITEMS {verb}."))
}

/// Whether a line starts like `[202] 'X' NOT ON FILE`.
pub(crate) fn has_numbered_message(text: &[u8]) -> bool {
    let is_id = |id: &str| {
        id.len() > 1 && id.chars().all(|it| it.is_ascii_alphanumeric() || ".-".contains(it))
    };
    latin1(text).lines().filter_map(|line| line.strip_prefix('[')?.split_once("] ")).any(
        |(id, words)| is_id(id) && words.starts_with(|it: char| it.is_alphabetic() || it == '\''),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_count_keeps_its_number_and_verb_in_any_wording() {
        let ours = without_wording(b"A\n1 ITEMS SELECTED.\nB\n");
        for theirs in ["1 record(s) selected to list 0", "[404] ONE ITEM SELECTED."] {
            assert_eq!(without_wording(format!("A \r\n\r\n{theirs}\r\n\nB").as_bytes()), ours);
        }
        for wrong in ["2 ITEMS SELECTED.", "1 ITEMS LISTED.", "1", ""] {
            assert_ne!(without_wording(format!("A\n{wrong}\nB\n").as_bytes()), ours);
        }
    }

    #[test]
    fn layout_is_kept() {
        let page = b"  A  B\n\n\x0c\nC\n";
        assert_eq!(without_wording(page), page);
        assert_eq!(without_returns(b"A \r\nB\rC\n"), b"A \nB\rC\n");
    }

    #[test]
    fn data_in_brackets_is_no_message() {
        assert!(has_numbered_message(b"A\n[202] 'X' NOT ON FILE\n"));
        assert!(!has_numbered_message(b"[12] [34]\n[  AB] X\n"));
    }
}
