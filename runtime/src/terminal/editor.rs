//! Builds a reply to INPUT from single keys, and says what to show for each.

const END_OF_INPUT: u8 = control(b'D');
const BELL: u8 = control(b'G');
const BACKSPACE: u8 = control(b'H');
const DELETE: u8 = 0x7f;
const ERASE_WORD: u8 = control(b'W');
const ERASE_LINE: u8 = control(b'U');
/// Pick's own key for abandoning a line or a listing.
pub(super) const CANCEL: u8 = control(b'X');

const fn control(letter: u8) -> u8 {
    letter & 0x1f
}

#[derive(Debug, PartialEq)]
pub(super) enum Progress {
    Editing,
    Complete,
    EndOfInput,
}

pub(super) struct Editor {
    reply: Vec<u8>,
    limit: usize,
    awaits_return: bool,
}

impl Editor {
    /// The reply completes itself on reaching `limit` bytes, unless it `awaits_return`.
    pub fn new(limit: usize, awaits_return: bool) -> Self {
        Self { reply: Vec::new(), limit, awaits_return }
    }

    /// Takes one key and adds its effect on the screen to `echo`.
    pub fn press(&mut self, key: u8, echo: &mut Vec<u8>) -> Progress {
        match key {
            b'\r' | b'\n' => return Progress::Complete,
            END_OF_INPUT if self.reply.is_empty() => return Progress::EndOfInput,
            END_OF_INPUT => {}
            // A program that reads key by key does its own editing, and needs to see these keys.
            _ if self.limit == 1 && !self.awaits_return => self.insert(key, echo),
            BACKSPACE | DELETE => self.erase_character(echo),
            ERASE_WORD => {
                self.erase_while(|last| last == b' ', echo);
                self.erase_while(|last| last != b' ', echo);
            }
            ERASE_LINE | CANCEL => self.erase_while(|_| true, echo),
            _ if self.reply.len() == self.limit => echo.push(BELL),
            _ => self.insert(key, echo),
        }
        if self.reply.len() < self.limit || self.awaits_return {
            Progress::Editing
        } else {
            Progress::Complete
        }
    }

    pub fn into_reply(self) -> Vec<u8> {
        self.reply
    }

    fn insert(&mut self, key: u8, echo: &mut Vec<u8>) {
        self.reply.push(key);
        if !key.is_ascii_control() {
            echo.push(key);
        }
    }

    fn erase_while(&mut self, should_go: impl Fn(u8) -> bool, echo: &mut Vec<u8>) {
        while self.reply.last().is_some_and(|&last| should_go(last)) {
            self.erase_character(echo);
        }
    }

    /// Erases what one key typed: a whole UTF-8 character, or else one byte.
    fn erase_character(&mut self, echo: &mut Vec<u8>) {
        let Some(last) = self.reply.last() else { return };
        if !last.is_ascii_control() {
            echo.extend(b"\x08 \x08");
        }
        let valid_end = self.reply.utf8_chunks().last().filter(|chunk| chunk.invalid().is_empty());
        let width =
            valid_end.and_then(|chunk| chunk.valid().chars().next_back()).map_or(1, char::len_utf8);
        self.reply.truncate(self.reply.len() - width);
    }
}

#[cfg(test)]
mod tests {
    use super::{Editor, Progress};

    /// The reply and the echo after keys of which only the last completes the reply.
    fn type_keys(limit: usize, keys: &[u8]) -> (Vec<u8>, Vec<u8>) {
        let (mut editor, mut echo) = (Editor::new(limit, false), Vec::new());
        let stop = keys.iter().position(|&key| editor.press(key, &mut echo) == Progress::Complete);
        assert_eq!(stop, Some(keys.len() - 1));
        (editor.into_reply(), echo)
    }

    #[test]
    fn rubbing_out_stops_at_the_prompt() {
        assert_eq!(type_keys(9, b"A\x7f\x08B\r"), (b"B".into(), b"A\x08 \x08B".into()));
    }

    #[test]
    fn rubbing_out_removes_what_one_key_typed() {
        assert_eq!(type_keys(9, "A\u{e9}\x7f\n".as_bytes()).0, b"A");
        assert_eq!(type_keys(9, b"A\xfd\x7f\n").0, b"A");
        assert_eq!(type_keys(9, b"A\x1b\x7f\n"), (b"A".into(), b"A".into()));
    }

    #[test]
    fn a_word_or_the_whole_line_can_be_erased() {
        assert_eq!(type_keys(20, b"ONE TWO \x17X\n").0, b"ONE X");
        assert_eq!(type_keys(20, b"ONE TWO\x15A\x18B\n").0, b"B");
    }

    #[test]
    fn reaching_the_length_completes_the_reply() {
        assert_eq!(type_keys(3, b"AB\x7fCD").0, b"ACD");
        assert_eq!(type_keys(1, b"\x7f"), (b"\x7f".into(), Vec::new()));
    }

    #[test]
    fn control_d_ends_input_only_on_an_empty_line() {
        assert_eq!(Editor::new(9, false).press(4, &mut Vec::new()), Progress::EndOfInput);
        assert_eq!(type_keys(9, b"A\x04\n").0, b"A");
    }
}
