//! Reads the C and S codes, whose operands are attributes, literals or `*` (SMA:301 4.3, 4.15).

use super::{Builder, Operand, Step};
use crate::dictionary::Result;
use crate::dictionary::series::Repeat;

const QUOTES: &[u8] = b"'\"\\";

fn operand(code: &mut Builder<'_>) -> Result<Option<Operand>> {
    if let Some(number) = code.attribute_number() {
        return Ok(Some(Operand::Attribute(number, Repeat::No)));
    }
    if code.text.eat("*") { Ok(Some(Operand::Previous)) } else { code.literal(QUOTES) }
}

/// Operands and separators take turns, so in `C;1*2` the asterisk is a separator, and in `C;1;*`
/// an operand.
pub(super) fn read_concatenation(code: &mut Builder<'_>) -> Result<()> {
    // Later systems have a CALL code, which would pass for separators and an attribute number.
    if code.text.eat("ALL ") {
        return Err(code.refuse("a dictionary cannot call a subroutine".to_owned()));
    }
    let (mut operands, mut after_operand) = (0, false);
    code.push(Operand::Literal(Vec::new()))?;
    while !code.text.is_done() {
        let is_separator = after_operand && starts_with_separator(code.text.rest());
        let found = if is_separator { None } else { operand(code)? };
        after_operand = found.is_some();
        operands += usize::from(after_operand);
        let piece = found.or_else(|| {
            code.text.byte().filter(|&byte| byte != b';').map(|byte| Operand::Literal(vec![byte]))
        });
        if let Some(piece) = piece {
            code.push(piece)?;
            code.join()?;
        }
    }
    if operands > 0 { Ok(()) } else { Err(code.expected("an attribute number, a literal or *")) }
}

/// Whether what could start an operand is a separator here: an asterisk, or a quote with no
/// partner before an attribute number or the end, as in `C;1'2"`.
fn starts_with_separator(text: &[u8]) -> bool {
    match text {
        [b'*', ..] => true,
        [quote, rest @ ..] if QUOTES.contains(quote) => {
            !rest.contains(quote) && rest.first().is_none_or(u8::is_ascii_digit)
        }
        _ => false,
    }
}

pub(super) fn read_substitution(code: &mut Builder<'_>) -> Result<()> {
    code.push(Operand::Previous)?;
    for _ in 0..2 {
        code.expect(";")?;
        let is_left_out = matches!(code.text.rest(), [] | [b';', ..]);
        let choice = if is_left_out { Some(Operand::Literal(Vec::new())) } else { operand(code)? };
        code.push(choice.ok_or_else(|| code.expected("an attribute number, a literal or *"))?)?;
    }
    code.emit(Step::Choose)
}
