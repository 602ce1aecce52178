//! Takes BASIC through every stage before machine code. It never runs the program.

use sma_runtime::flavor::Flavor;

use super::cases::Cases;

/// The first byte of the input picks the flavor, and from 128 on asks for the standard alone. The
/// rest is a program; after a form feed comes the item that every INCLUDE finds.
pub fn feed(input: &[u8]) -> bool {
    let Some((&choice, items)) = input.split_first() else { return false };
    let flavor = Flavor::ALL[usize::from(choice) % Flavor::ALL.len()];
    let mut items = items.splitn(2, |&byte| byte == 0x0C);
    let mut next = || items.next().unwrap_or_default();
    sma::rehearse(next(), next(), flavor, choice >= 128).is_ok()
}

/// The programs of the cases.
pub fn seeds(cases: &Cases) -> Vec<Vec<u8>> {
    let marks = cases.texts("support/MARKS").next().unwrap();
    let seed = |program: &[u8]| match program.windows(7).any(|it| it == b"INCLUDE") {
        true => [b"\0", program, b"\x0C", marks].concat(),
        false => [b"\0", program].concat(),
    };
    cases.items().map(seed).collect()
}
