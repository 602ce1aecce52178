//! Reads text as a conversion code, a format mask and a pattern, and applies each to data.

use sma_runtime::conversion::{Conversion, Translation, UserExit, seconds_until};
use sma_runtime::format::Format;
use sma_runtime::pattern::Pattern;

use super::cases::{Cases, lines};

/// What a buffer holds beforehand, and must keep.
const EARLIER: &[u8] = b"099";

/// The first line of the input is the code, and the next few are data.
pub fn feed(input: &[u8]) -> bool {
    let mut lines = lines(input);
    let code = lines.next().unwrap_or_default();
    let (conversion, format, pattern) =
        (Conversion::parse(code), Format::parse(code), Pattern::parse(code));
    let from_right = Conversion::parse_justified(code, true);
    _ = (Translation::parse(code), UserExit::parse(code), seconds_until(code));
    _ = [conversion.as_ref().err(), format.as_ref().err()].map(|it| it.map(ToString::to_string));
    for data in lines.take(3) {
        if let Ok(conversion) = &conversion {
            let external = appended(|out| conversion.output(data, out));
            let internal = appended(|out| conversion.input(data, out));
            appended(|out| conversion.input(&external, out));
            appended(|out| conversion.output(&internal, out));
        }
        if let Ok(conversion) = &from_right {
            appended(|out| conversion.output(data, out));
        }
        if let Ok(format) = &format {
            _ = [0, 4, 14].map(|precision| appended(|out| format.apply(data, precision, out)));
        }
        _ = pattern.as_ref().map(|pattern| pattern.matches(data));
    }
    conversion.is_ok() || format.is_ok()
}

fn appended(write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut out = EARLIER.to_vec();
    write(&mut out);
    out.strip_prefix(EARLIER).expect("the buffer keeps what it held").to_vec()
}

/// Each short literal of the programs, as a code for a number, a date and a time.
pub fn seeds(cases: &Cases) -> Vec<Vec<u8>> {
    let literals = cases.items().flat_map(lines);
    let literals = literals.flat_map(|line| line.split(|&byte| byte == b'"').skip(1).step_by(2));
    let mut codes: Vec<&[u8]> = literals.filter(|literal| literal.len() < 20).collect();
    codes.sort();
    codes.dedup();
    codes.iter().map(|code| [code, &b"\n-12345.678\n23 APR 1986\n1:05PM"[..]].concat()).collect()
}
