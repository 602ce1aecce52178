//! The A, C, F and S codes, as steps on a stack of operands (SMA:301 4.2, 4.3, 4.5, 4.15).
//!
//! Each code has its own reader and they share the steps. The `builder` checks that no step lacks
//! an operand, so evaluation never finds the stack empty.

mod algebraic;
mod alignment;
mod builder;
mod joining;
mod operator;
mod postfix;

use std::borrow::Cow;

use builder::Builder;
use operator::Operator;
use sma_runtime::dynarray::ATTRIBUTE_MARK;

use super::code::{Code, Compiler, Source};
use super::row::map_elements;
use super::series::{Repeat, Series, check_waiting, combine};
use super::{Position, Result, Row};

/// Something that a formula can push.
#[derive(Debug)]
enum Operand {
    Attribute(usize, Repeat),
    Named(Source, Repeat),
    Literal(Vec<u8>),
    /// What the code was given: the stored attribute, or the result of the code before.
    Previous,
    Counter(Counter),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Counter {
    Attributes,
    BreakLevel,
    Details,
    Item,
    Length,
    Subvalue,
    Value,
}

#[derive(Debug)]
enum Step {
    Push(Operand),
    Binary(Operator),
    /// Takes the text, the start and the length.
    Substring,
    /// Takes a condition, what to give when it holds, and what to give when it does not.
    Choose,
    Sum,
    Convert(Code),
    Swap,
    Duplicate,
    Discard,
}

impl Step {
    /// How many operands it takes from the stack, and how many it leaves there.
    fn arity(&self) -> (usize, usize) {
        match self {
            Step::Push(_) => (0, 1),
            Step::Binary(_) => (2, 1),
            Step::Substring | Step::Choose => (3, 1),
            Step::Sum | Step::Convert(_) => (1, 1),
            Step::Swap => (2, 2),
            Step::Duplicate => (1, 2),
            Step::Discard => (1, 0),
        }
    }
}

/// A compiled A, C, F or S code.
#[derive(Debug)]
pub(super) struct Formula {
    steps: Vec<Step>,
    /// Whether a step adds up elements, so that one element of the result needs them all.
    sums: bool,
    /// The operands that are padded to one shape before the first step.
    padded: Vec<alignment::Group>,
}

/// What one evaluation works from.
struct Inputs<'a> {
    row: &'a Row<'a>,
    previous: &'a [u8],
    /// The position of `previous`, when it is one element and only one is wanted.
    at: Option<Position>,
}

impl Formula {
    /// Compiles `code`, or gives `None` if it is of some other kind.
    pub fn compile(compiler: &mut Compiler, code: &[u8]) -> Result<Option<Formula>> {
        let read = match code.first().map(u8::to_ascii_uppercase) {
            Some(b'A') => algebraic::read,
            Some(b'C') => joining::read_concatenation,
            Some(b'F') => postfix::read,
            Some(b'S') => joining::read_substitution,
            _ => return Ok(None),
        };
        let mut builder = Builder::new(compiler, code);
        read(&mut builder)?;
        builder.finish().map(Some)
    }

    /// Appends the result: all of it, or the element `at` a position.
    pub fn evaluate(
        &self,
        row: &Row<'_>,
        previous: &[u8],
        at: Option<Position>,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let inputs = Inputs { row, previous, at };
        let mut stack = Vec::with_capacity(4);
        let mut padded = self.padded_operands(&inputs)?.into_iter();
        for step in &self.steps {
            match matches!(step, Step::Push(_)).then(|| padded.next()).flatten() {
                Some(operand) => stack.push(operand),
                None => self.perform(step, &inputs, &mut stack)?,
            }
        }
        let [result] = pop(&mut stack);
        out.extend_from_slice(&match at {
            Some(position) => result.at(position).text,
            None => result.text,
        });
        Ok(())
    }

    /// Every operand in the order of the steps, or none if they can be loaded as they come.
    fn padded_operands<'a>(&'a self, inputs: &Inputs<'a>) -> Result<Vec<Series<'a>>> {
        let mut operands = Vec::new();
        if self.padded.is_empty() || inputs.at.is_some() && !self.sums {
            return Ok(operands);
        }
        for step in &self.steps {
            if let Step::Push(operand) = step {
                operands.push(self.load(operand, inputs)?);
                check_waiting(inputs.row, &operands)?;
            }
        }
        for group in &self.padded {
            alignment::pad(inputs.row, &mut operands, group)?;
        }
        Ok(operands)
    }

    fn perform<'a>(
        &'a self,
        step: &'a Step,
        inputs: &Inputs<'a>,
        stack: &mut Vec<Series<'a>>,
    ) -> Result<()> {
        let row = inputs.row;
        let result = match step {
            Step::Push(operand) => match (self.load(operand, inputs)?, inputs.at) {
                (series, Some(position)) if !self.sums => series.at(position),
                (series, _) => series,
            },
            Step::Binary(operator) => {
                combine(row, &pop(stack), 2, |[a, b], out| operator.apply(row, a, b, out))?
            }
            Step::Substring => combine(row, &pop(stack), 3, |[text, start, length], out| {
                operator::substring(row, text, start, length).map(|part| out.extend(part))
            })?,
            Step::Choose => choose(row, pop(stack))?,
            Step::Sum => Series::number(operator::sum(row, &pop::<1>(stack)[0].text)?),
            Step::Convert(code) => {
                let ([Series { text, repeat }], mut out) = (pop(stack), Vec::new());
                code.apply(row, &text, inputs.at.filter(|_| !self.sums), &mut out)?;
                let result = Series { text: out.into(), repeat };
                // A formula within brackets may turn one element into many.
                if matches!(code, Code::Formula(_)) && !result.is_single() {
                    Series { repeat: Repeat::No, ..result }
                } else {
                    result
                }
            }
            Step::Swap => {
                let [below, top] = pop(stack);
                stack.push(top);
                below
            }
            Step::Duplicate => stack[stack.len() - 1].clone(),
            Step::Discard => {
                stack.pop();
                return Ok(());
            }
        };
        stack.push(result);
        check_waiting(row, stack)
    }

    fn load<'a>(&'a self, operand: &'a Operand, inputs: &Inputs<'a>) -> Result<Series<'a>> {
        Ok(match operand {
            Operand::Attribute(number, repeat) => Series::new(inputs.row.stored(*number), *repeat),
            Operand::Named(source, repeat) => {
                let mut text = Vec::new();
                source.evaluate(inputs.row, &mut text)?;
                Series::new(text, *repeat)
            }
            Operand::Literal(text) => Series { text: text.into(), repeat: Repeat::Element },
            Operand::Previous => Series {
                text: inputs.previous.into(),
                repeat: if inputs.at.is_some() { Repeat::Element } else { Repeat::No },
            },
            Operand::Counter(counter) => self.count(*counter, inputs)?,
        })
    }

    fn count<'a>(&'a self, counter: Counter, inputs: &Inputs<'a>) -> Result<Series<'a>> {
        let Row { item, counters, .. } = inputs.row;
        Ok(match counter {
            Counter::Attributes if item.is_empty() => Series::number(0),
            Counter::Attributes => {
                Series::number(memchr::memchr_iter(ATTRIBUTE_MARK, item).count() + 1)
            }
            Counter::BreakLevel => Series::number(counters.break_level),
            Counter::Details => Series::number(counters.details),
            Counter::Item => Series::number(counters.item),
            Counter::Length => Series::number(item.len()),
            Counter::Value => self.positions(inputs, |position| position.value)?,
            Counter::Subvalue => self.positions(inputs, |position| position.subvalue)?,
        })
    }

    /// NV or NS: a number for each position that the definition's own data or any operand fills.
    fn positions<'a>(
        &'a self,
        inputs: &Inputs<'a>,
        number: fn(Position) -> usize,
    ) -> Result<Series<'a>> {
        if let Some(position) = inputs.at.filter(|_| !self.sums) {
            return Ok(Series::number(number(position)));
        }
        let mut shape = Series { text: inputs.previous.into(), repeat: Repeat::No };
        for step in &self.steps {
            if let Step::Push(operand @ (Operand::Attribute(..) | Operand::Named(..))) = step {
                shape =
                    combine(inputs.row, &[shape, self.load(operand, inputs)?], 2, |_, _| Ok(()))?;
            }
        }
        let mut text = Vec::new();
        map_elements(&shape.text, &mut text, |position, _, out| -> Result<()> {
            out.extend(itoa::Buffer::new().format(number(position)).as_bytes());
            Ok(())
        })?;
        Ok(Series { text: Cow::Owned(text), repeat: Repeat::No })
    }
}

/// The top `N` operands, the topmost last.
fn pop<'a, const N: usize>(stack: &mut Vec<Series<'a>>) -> [Series<'a>; N] {
    let mut operands = stack.drain(stack.len() - N..);
    std::array::from_fn(|_| operands.next().expect("the builder counted the operands"))
}

/// One condition chooses a whole operand; several choose element by element.
fn choose<'a>(row: &Row<'_>, operands: [Series<'a>; 3]) -> Result<Series<'a>> {
    if operands[0].is_single() {
        let [condition, yes, no] = operands;
        let chosen = if operator::holds(&condition.text) { yes } else { no };
        return Ok(Series { repeat: chosen.repeat.min(condition.repeat), ..chosen });
    }
    combine(row, &operands, 1, |[condition, yes, no], out| {
        out.extend_from_slice(if operator::holds(condition) { yes } else { no });
        Ok(())
    })
}
