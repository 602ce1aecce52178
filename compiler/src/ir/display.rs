//! Writes the IR as text, for `--emit ir`.

use std::fmt;

use super::{Action, Binary, BlockId, Exit, Expr, Kinds, Place, Storage, Unary, Unit, VariableId};

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "unit {}, precision {}", self.info.name, self.info.precision.places())?;
        for (id, variable) in self.variables.iter().enumerate() {
            if variable.kinds.is_empty() {
                continue;
            }
            let size = |size| match variable.sized_at_run_time {
                true => "(?)".to_owned(),
                false => format!("({size})"),
            };
            let sizes: String = variable.sizes.iter().map(size).collect();
            let storage = match variable.storage {
                Storage::Local => String::new(),
                Storage::Parameter(at) => format!(", parameter {}", at + 1),
                Storage::Common(at) => format!(", common {}", at + 1),
                Storage::NamedCommon(block, at) => {
                    format!(", common /{}/ {}", self.info.named_commons[block as usize].0, at + 1)
                }
            };
            writeln!(out, "  {}{sizes}: {}{storage}", self.name(id), kinds(variable.kinds))?;
        }
        for (id, block) in self.blocks.iter().enumerate() {
            writeln!(out, "b{id}: region {}", block.region)?;
            for instruction in &block.instructions {
                writeln!(out, "{:6}  {}", instruction.line, self.action(&instruction.action))?;
            }
            writeln!(out, "{:6}  {}", block.exit_line, self.exit(&block.exit))?;
        }
        self.inner.iter().try_for_each(|inner| inner.fmt(out))
    }
}

fn kinds(kinds: Kinds) -> String {
    if kinds == Kinds::all() {
        return "anything".to_owned();
    }
    kinds.iter_names().map(|(name, _)| name.to_lowercase()).collect::<Vec<_>>().join(" | ")
}

fn blocks(ids: &[BlockId]) -> String {
    ids.iter().map(|id| format!("b{id}")).collect::<Vec<_>>().join(", ")
}

impl Unit {
    fn name(&self, id: VariableId) -> String {
        let variable = &self.variables[id];
        if variable.home == id { variable.name.clone() } else { format!("{}'{id}", variable.name) }
    }

    fn action(&self, action: &Action) -> String {
        match action {
            Action::Assign(place, value) => format!("{} = {}", self.place(place), self.expr(value)),
            Action::Edit(entry, operands, place) => {
                format!("{entry:?}({}) in {}", self.list(operands), self.place(place))
            }
            Action::Run(entry, operands) => format!("{entry:?}({})", self.list(operands)),
            Action::Fill(array, value) => {
                format!("mat {} = {}", self.name(*array), self.expr(value))
            }
            Action::Resize(array, sizes) => {
                format!("dim {}({})", self.name(*array), self.list(sizes))
            }
            Action::Pin { to, from } => format!("{} = pin {}", self.name(*to), self.name(*from)),
            Action::Call { name, arguments } => {
                format!("call {}({})", self.expr(name), self.list(arguments))
            }
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(target) => format!("jump b{target}"),
            Exit::Branch(test, then, otherwise) => {
                format!("if {} then b{then} else b{otherwise}", self.expr(test))
            }
            Exit::Select(index, targets, otherwise) => {
                format!("on {} jump {} else b{otherwise}", self.expr(index), blocks(targets))
            }
            Exit::Gosub { target, resume } => format!("gosub b{target}, resume at b{resume}"),
            Exit::Return(None) => "return".to_owned(),
            Exit::Return(Some(resumer)) => format!("return through b{resumer}"),
            Exit::Resume(sites) => format!("resume at {}", blocks(sites)),
            Exit::ReturnTo(target) => format!("return to b{target}"),
            Exit::Leave => "leave".to_owned(),
            Exit::Stop => "stop".to_owned(),
        }
    }

    fn place(&self, place: &Place) -> String {
        match &place.subscripts[..] {
            [] => self.name(place.variable),
            subscripts => format!("{}({})", self.name(place.variable), self.list(subscripts)),
        }
    }

    fn list(&self, operands: &[Expr]) -> String {
        operands.iter().map(|operand| self.expr(operand)).collect::<Vec<_>>().join(", ")
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(units) => {
                self.info.precision.value_of(*units).text().escape_ascii().to_string()
            }
            Expr::Text(text) => format!("\"{}\"", text.escape_ascii()),
            Expr::Read(place) => self.place(place),
            Expr::Array(array) => format!("mat {}", self.name(*array)),
            Expr::Size(array, dimension) => format!("Size({}, {dimension})", self.name(*array)),
            Expr::Choose(parts) => format!("Choose({})", self.list(&parts[..])),
            Expr::Function(name, arguments) => {
                format!("{}({})", self.expr(name), self.list(arguments))
            }
            Expr::Unary(Unary::Within(bounds), operand) => {
                let [low, high] = [(bounds.low, i64::MIN), (bounds.high, i64::MAX)]
                    .map(|(end, open)| if end == open { String::new() } else { end.to_string() });
                format!("{}{{{low}..{high}}}", self.expr(operand))
            }
            Expr::Unary(operator, operand) => format!("{operator:?}({})", self.expr(operand)),
            Expr::Binary(operator, left, right) => {
                let operator: &dyn fmt::Debug = match operator {
                    Binary::Arithmetic(inner) => inner,
                    Binary::Compare(inner) => inner,
                    logical => logical,
                };
                format!("{operator:?}({}, {})", self.expr(left), self.expr(right))
            }
            Expr::Call(entry, operands) => format!("{entry:?}({})", self.list(operands)),
            Expr::Edited(entry, operands, base) => {
                format!("({entry:?}({}) in {})", self.list(operands), self.expr(base))
            }
        }
    }
}
