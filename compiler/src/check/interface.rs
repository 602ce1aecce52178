//! What a routine offers to others and asks of them: all that is kept of it once it is checked.

use sma_runtime::abi::Shape;
use sma_runtime::entry::Entry;
use sma_syntax::source::Span;

use super::spot::{Spot, span_of};
use super::warnings::Comments;
use crate::analysis::{Analysis, Outline};
use crate::ir::{Action, Exit, Expr, Line, Storage, Unit};

pub struct Interface {
    /// The name that it would be cataloged under; none for a further routine of an item.
    pub name: Option<String>,
    /// The name in its header.
    pub declared_name: Option<String>,
    /// None for a main program. A function's first takes its result.
    pub parameters: Option<Vec<Shape>>,
    pub is_function: bool,
    pub precision: u32,
    pub has_own_precision: bool,
    /// Whether its item has no errors. If it has, its declarations may have been misread.
    pub is_sound: bool,
    /// Its header, or its first statement.
    pub spot: Spot,
    pub commons: Vec<Common>,
    pub calls: Vec<Call>,
}

/// The variables of a COMMON block in order, each with the number of values that it takes.
pub type Layout = Vec<(String, u32)>;

pub struct Common {
    /// None for blank COMMON.
    pub name: Option<String>,
    pub layout: Layout,
    pub spot: Spot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    Call,
    Function,
    Enter,
}

/// A use of a routine whose name is a constant.
pub struct Call {
    pub way: Way,
    pub name: String,
    /// A function's first takes its result.
    pub arguments: Vec<Shape>,
    pub spot: Spot,
}

impl Interface {
    /// One for each routine of an item.
    pub fn all_of(analysis: &Analysis, comments: &Comments) -> Vec<Interface> {
        let units = std::iter::once(&analysis.unit).chain(&analysis.unit.inner);
        let of = |(unit, outline)| Interface::of(unit, outline, analysis, comments);
        units.zip(&analysis.outlines).map(of).collect()
    }

    fn of(unit: &Unit, outline: &Outline, analysis: &Analysis, comments: &Comments) -> Interface {
        let (info, sources) = (&unit.info, &analysis.sources);
        let spot = |span: Span| Spot::new(span, sources, comments);
        let commons = outline.commons.iter().map(|(name, span)| Common {
            name: name.clone(),
            layout: layout(unit, name.as_deref()),
            spot: spot(*span),
        });
        let mut calls = Vec::new();
        for_each_call(unit, &mut |way, name, arguments, line| {
            let Expr::Text(name) = name else { return };
            let name = String::from_utf8_lossy(name).into_owned();
            let result = (way == Way::Function).then_some(Shape::Scalar);
            let shapes = arguments.iter().map(|argument| match argument {
                Expr::Array(array) => unit.variables[*array].shape(),
                _ => Shape::Scalar,
            });
            let spot = spot(span_of(sources, line, &name));
            calls.push(Call {
                way,
                name,
                arguments: result.into_iter().chain(shapes).collect(),
                spot,
            });
        });
        Interface {
            name: (!info.is_inner)
                .then(|| analysis.catalog_name.as_ref().unwrap_or(&info.name).clone()),
            declared_name: info.declared_name.clone(),
            parameters: info.parameters.clone(),
            is_function: outline.is_function,
            precision: info.precision.places().into(),
            has_own_precision: info.has_own_precision,
            is_sound: !analysis.has_errors(),
            spot: spot(outline.start),
            commons: commons.collect(),
            calls,
        }
    }

    /// What messages call it.
    pub fn title(&self) -> &str {
        self.name.as_ref().or(self.declared_name.as_ref()).map_or("the routine", String::as_str)
    }
}

fn layout(unit: &Unit, block: Option<&str>) -> Layout {
    let position = |storage| match storage {
        Storage::Common(position) if block.is_none() => Some(position),
        Storage::NamedCommon(number, position) => {
            let name = &unit.info.named_commons.get(number as usize)?.0;
            block?.eq_ignore_ascii_case(name).then_some(position)
        }
        _ => None,
    };
    let mut placed: Vec<_> =
        unit.variables.iter().filter_map(|it| Some((position(it.storage)?, it))).collect();
    placed.sort_by_key(|(position, _)| *position);
    placed.into_iter().map(|(_, it)| (it.name.clone(), it.element_count())).collect()
}

type Visitor<'a> = dyn FnMut(Way, &Expr, &[Expr], Line) + 'a;

fn for_each_call(unit: &Unit, visit: &mut Visitor) {
    let function = |visit: &mut Visitor, part: &Expr, line| {
        if let Expr::Function(name, arguments) = part {
            visit(Way::Function, name, arguments, line);
        }
        false
    };
    for block in &unit.blocks {
        for instruction in &block.instructions {
            let line = instruction.line;
            match &instruction.action {
                Action::Call { name, arguments } => visit(Way::Call, name, arguments, line),
                Action::Run(Entry::Enter, name) => visit(Way::Enter, &name[0], &[], line),
                _ => {}
            }
            instruction.action.any(&mut |part| function(visit, part, line));
        }
        if let Exit::Branch(operand, ..) | Exit::Select(operand, ..) = &block.exit {
            operand.any(&mut |part| function(visit, part, block.exit_line));
        }
    }
}
