//! Gives the ANSI control sequences that the @() function returns.

pub(super) const CLEAR_SCREEN: &[u8] = b"\x1b[H\x1b[2J";
pub(super) const CLEAR_TO_END_OF_LINE: &[u8] = b"\x1b[K";

/// `@(column,row)` and `@(column)`, which count from 0, and the controls `@(-1)` and below.
///
/// Any other negative number gives null.
pub fn cursor(column: i64, row: Option<i64>) -> Vec<u8> {
    let Ok(column) = u64::try_from(column) else {
        return control(column).to_vec();
    };
    match row.map(u64::try_from) {
        None => format!("\x1b[{}G", column + 1).into_bytes(),
        Some(Ok(row)) => format!("\x1b[{};{}H", row + 1, column + 1).into_bytes(),
        Some(Err(_)) => Vec::new(),
    }
}

fn control(code: i64) -> &'static [u8] {
    match code {
        -1 => CLEAR_SCREEN,
        -2 => b"\x1b[H", // home
        -3 => b"\x1b[J", // clear to the end of the screen
        -4 => CLEAR_TO_END_OF_LINE,
        -5 => b"\x1b[5m",   // blink on
        -6 => b"\x1b[25m",  // blink off
        -7 => b"\x1b[2m",   // protect on, shown as half intensity
        -8 => b"\x1b[22m",  // protect off
        -9 => b"\x1b[D",    // left
        -10 => b"\x1b[A",   // up
        -12 => b"\x1b[0m",  // every attribute off
        -13 => b"\x1b[7m",  // reverse on
        -14 => b"\x1b[27m", // reverse off
        -15 => b"\x1b[4m",  // underline on
        -16 => b"\x1b[24m", // underline off
        -19 => b"\x1b[C",   // right
        -20 => b"\x1b[B",   // down
        -58 => b"\x1b[1m",  // bold on
        -59 => b"\x1b[22m", // bold off
        -108 => b"\x07",    // bell
        _ => b"",
    }
}

#[cfg(test)]
mod tests {
    use super::cursor;

    #[test]
    fn positions_count_from_zero_and_put_the_row_first() {
        assert_eq!(cursor(0, Some(0)), b"\x1b[1;1H");
        assert_eq!(cursor(9, Some(4)), b"\x1b[5;10H");
        assert_eq!(cursor(9, None), b"\x1b[10G");
        assert_eq!(cursor(i64::MAX, None), b"\x1b[9223372036854775808G");
    }

    #[test]
    fn unknown_negatives_give_null() {
        assert_eq!(cursor(-11, None), b"");
        assert_eq!(cursor(i64::MIN, None), b"");
        assert_eq!(cursor(3, Some(-1)), b"");
    }
}
