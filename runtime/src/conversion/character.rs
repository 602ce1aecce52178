//! The MC codes that change case or keep a class of characters (SMA:301 4.8).

use std::sync::Arc;

use super::scanner::Scanner;
use super::{BadCode, Code, Convert};

const MALFORMED: BadCode = BadCode::Malformed {
    form: "MC and one of A, /A, B, /B, D, DX, L, N, /N, P, T, U, X, XD",
    example: "MCU",
};

#[derive(Clone, Copy, Debug)]
enum CharacterCode {
    Letters,
    AllButLetters,
    Digits,
    AllButDigits,
    LettersAndDigits,
    AllButLettersAndDigits,
    Printable,
    LowerCase,
    TitleCase,
    UpperCase,
}

const SUB_CODES: &[(&str, CharacterCode)] = &[
    ("A", CharacterCode::Letters),
    ("/A", CharacterCode::AllButLetters),
    ("N", CharacterCode::Digits),
    ("/N", CharacterCode::AllButDigits),
    ("B", CharacterCode::LettersAndDigits),
    ("/B", CharacterCode::AllButLettersAndDigits),
    ("AN", CharacterCode::LettersAndDigits),
    ("/AN", CharacterCode::AllButLettersAndDigits),
    ("P", CharacterCode::Printable),
    ("L", CharacterCode::LowerCase),
    ("T", CharacterCode::TitleCase),
    ("U", CharacterCode::UpperCase),
];

pub(super) fn parse(options: Scanner<'_>) -> Result<Code, BadCode> {
    let &(_, code) = SUB_CODES.iter().find(|(name, _)| options.is(name)).ok_or(MALFORMED)?;
    Ok(Arc::new(code))
}

impl Convert for CharacterCode {
    fn output(&self, data: &[u8], out: &mut Vec<u8>) {
        let bytes = data.iter();
        match self {
            Self::Letters => out.extend(bytes.filter(|byte| byte.is_ascii_alphabetic())),
            Self::AllButLetters => out.extend(bytes.filter(|byte| !byte.is_ascii_alphabetic())),
            Self::Digits => out.extend(bytes.filter(|byte| byte.is_ascii_digit())),
            Self::AllButDigits => out.extend(bytes.filter(|byte| !byte.is_ascii_digit())),
            Self::LettersAndDigits => out.extend(bytes.filter(|byte| byte.is_ascii_alphanumeric())),
            Self::AllButLettersAndDigits => {
                out.extend(bytes.filter(|byte| !byte.is_ascii_alphanumeric()))
            }
            Self::Printable => out
                .extend(bytes.map(|&byte| if (b' '..=b'~').contains(&byte) { byte } else { b'.' })),
            Self::LowerCase => out.extend(bytes.map(u8::to_ascii_lowercase)),
            Self::TitleCase => push_title_case(data, out),
            Self::UpperCase => out.extend(bytes.map(u8::to_ascii_uppercase)),
        }
    }
}

fn push_title_case(data: &[u8], out: &mut Vec<u8>) {
    let mut follows_letter = false;
    out.extend(data.iter().map(|byte| {
        let cased =
            if follows_letter { byte.to_ascii_lowercase() } else { byte.to_ascii_uppercase() };
        follows_letter = byte.is_ascii_alphabetic();
        cased
    }));
}

#[cfg(test)]
mod tests {
    use crate::conversion::testing::*;

    #[test]
    fn each_code_keeps_or_changes_its_class() {
        check_both_ways(&[
            ("MCA", "Ab-12 CD.3", "AbCD"),
            ("MC/A", "Ab-12 CD.3", "-12 .3"),
            ("MCN", "Ab-12 CD.3", "123"),
            ("MC/N", "Ab-12 CD.3", "Ab- CD."),
            ("MCL", "Ab-12]CD", "ab-12]cd"),
            ("MCU", "Ab-12]cd", "AB-12]CD"),
            ("MCT", "one TWO-three", "One Two-Three"),
            ("MCT", "3RD O'DAY", "3Rd O'Day"),
            ("MCU", "", ""),
        ]);
    }

    #[test]
    fn malformed_codes_are_refused() {
        check_malformed(&["MC", "MCQ", "MC/U", "MCUU"]);
    }
}
