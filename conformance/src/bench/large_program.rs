//! Times the build of one long program full of GOSUBs, the shape that is hardest to compile quickly.

use super::timing::Trial;
use super::workshop::Workshop;
use crate::Error;

pub(super) const NAME: &str = "large-program";
pub(super) const WORK: &str = "Building 10,000 lines with 1,000 GOSUB routines";
pub(super) const LINES: usize = 10_000;

const VARIABLES: usize = 200;
const ATTRIBUTES: usize = 20;
const FIRST_LABEL: usize = 1000;
/// Nine lines for a routine and one for its GOSUB.
const LINES_A_ROUTINE: usize = 10;

/// Builds a program of that many lines with an empty cache, checks it, and gives the build's time.
pub(super) fn time_build(workshop: &Workshop, lines: usize) -> Result<f64, Error> {
    let desk = workshop.desk()?;
    let seconds = desk.build(NAME, &generate(lines), &[])?;
    Trial { command: desk.executable(NAME), answer: answer(lines) }.seconds()?;
    Ok(seconds)
}

/// The source of a program of about that many lines.
pub(super) fn generate(lines: usize) -> String {
    let routines = 0..lines / LINES_A_ROUTINE;
    let mut source = String::from("TOTAL = 0\nREC = \"\"\n");
    source.extend((0..VARIABLES).map(|variable| format!("V{variable} = {variable}\n")));
    source.extend(routines.clone().map(|number| format!("GOSUB {}\n", FIRST_LABEL + number)));
    source.push_str("PRINT TOTAL\nSTOP\n");
    source.extend(routines.map(routine));
    source + "END\n"
}

/// The variables, constant and attributes that a routine uses.
struct Operands {
    target: usize,
    operand: usize,
    increment: usize,
    written: usize,
    read: usize,
}

impl Operands {
    fn of(routine: usize) -> Operands {
        Operands {
            target: routine % VARIABLES,
            operand: routine * 7 % VARIABLES,
            increment: routine % 13,
            written: routine % ATTRIBUTES + 1,
            read: routine * 3 % ATTRIBUTES + 1,
        }
    }
}

fn routine(number: usize) -> String {
    let (label, earlier_label) = (FIRST_LABEL + number, FIRST_LABEL + number / 2);
    let Operands { target, operand, increment, written, read } = Operands::of(number);
    format!(
        r#"{label} V{target} = V{operand} + {increment}
IF V{target} > 500 THEN
   V{target} = V{target} - 400
END ELSE
   REC<{written}> = "K" : V{target}
END
TOTAL = TOTAL + V{target} + LEN(REC<{read}>)
IF TOTAL < 0 THEN GOSUB {earlier_label}
RETURN
"#
    )
}

/// What the program of that many lines prints.
pub(super) fn answer(lines: usize) -> String {
    let mut variables: Vec<usize> = (0..VARIABLES).collect();
    let (mut lengths, mut total) = ([0; ATTRIBUTES + 1], 0);
    for number in 0..lines / LINES_A_ROUTINE {
        let Operands { target, operand, increment, written, read } = Operands::of(number);
        variables[target] = variables[operand] + increment;
        if variables[target] > 500 {
            variables[target] -= 400;
        } else {
            lengths[written] = format!("K{}", variables[target]).len();
        }
        total += variables[target] + lengths[read];
    }
    total.to_string()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_model_gives_the_known_answer() {
        assert_eq!(super::answer(10_000), "170203");
    }
}
