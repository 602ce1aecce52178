//! Prints a tree on one line: operators in parentheses, blocks in braces, `_` for what is absent.

use sma_syntax::ast::*;

pub fn block(statements: &[Statement]) -> String {
    join(statements, "; ", |it| statement(&it.kind))
}

fn join<T>(items: &[T], separator: &str, print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(separator)
}

fn list(values: &[Expr]) -> String {
    join(values, ",", expr)
}

fn optional(value: &Option<Expr>) -> String {
    value.as_ref().map_or("_".into(), expr)
}

fn expr(value: &Expr) -> String {
    match &value.kind {
        ExprKind::Number(text) | ExprKind::Name(text) => text.clone(),
        ExprKind::Text(bytes) => format!("'{}'", bytes.escape_ascii()),
        ExprKind::AtName(name) => format!("@{name}"),
        ExprKind::Apply(name, arguments) => format!("{}({})", name.text, list(arguments)),
        ExprKind::Extract(array, indexes) => format!("{}<{}>", expr(array), list(indexes)),
        ExprKind::Substring(text, bounds) => format!("{}[{}]", expr(text), list(bounds)),
        ExprKind::Negate(operand) => format!("(-{})", expr(operand)),
        ExprKind::Plus(operand) => format!("(+{})", expr(operand)),
        ExprKind::Binary(sign, left, right) => {
            format!("({} {} {})", expr(left), operator(*sign), expr(right))
        }
        ExprKind::Concatenate(parts) => format!("({})", join(parts, " : ", expr)),
        ExprKind::Parenthesised(inner) => format!("paren({})", expr(inner)),
        ExprKind::If(parts) => format!("if({})", list(&parts[..])),
        ExprKind::Array(name) => format!("mat {}", name.text),
        ExprKind::Step { target, operator: sign, is_prefix } => {
            let sign = operator(*sign).repeat(2);
            format!("{}{}{}", flag(*is_prefix, &sign), expr(target), flag(!is_prefix, &sign))
        }
        ExprKind::Error => "?".into(),
    }
}

fn operator(operator: Operator) -> &'static str {
    match operator {
        Operator::Power => "^",
        Operator::Multiply => "*",
        Operator::Divide => "/",
        Operator::Add => "+",
        Operator::Subtract => "-",
        Operator::Format => "fmt",
        Operator::Equal => "eq",
        Operator::NotEqual => "ne",
        Operator::Less => "lt",
        Operator::LessOrEqual => "le",
        Operator::Greater => "gt",
        Operator::GreaterOrEqual => "ge",
        Operator::Matches => "matches",
        Operator::And => "and",
        Operator::Or => "or",
    }
}

fn braces(statements: &[Statement]) -> String {
    format!("{{{}}}", block(statements))
}

fn arms(branches: &Branches) -> String {
    braces(&branches.then) + &braces(&branches.otherwise)
}

fn handlers(
    on_error: &Option<Block>,
    locked: &Option<Block>,
    branches: &Option<Branches>,
) -> String {
    let named = |word, block: &Option<Block>| {
        block.as_ref().map_or(String::new(), |block| format!(" {word}{}", braces(block)))
    };
    let branches = branches.as_ref().map_or(String::new(), |it| format!(" {}", arms(it)));
    named("error", on_error) + &named("locked", locked) + &branches
}

fn item(item: &Item) -> String {
    format!("{}/{}", optional(&item.file), expr(&item.id))
}

fn callee(callee: &Callee) -> String {
    match callee {
        Callee::Named(name) => name.text.clone(),
        Callee::Indirect(variable) => format!("via {}", expr(variable)),
    }
}

fn flag(set: bool, word: &str) -> &str {
    if set { word } else { "" }
}

fn header(name: &Option<Name>, parameters: &[Parameter]) -> String {
    let parameter = |it: &Parameter| format!("{}{}", flag(it.is_array, "mat "), it.name.text);
    format!(
        "{}({})",
        name.as_ref().map_or("_", |name| &name.text),
        join(parameters, ",", parameter)
    )
}

fn statement(kind: &StatementKind) -> String {
    use StatementKind::*;
    let names = |names: &[Name]| join(names, ",", |name| name.text.clone());
    let declared = |it: &Declaration| format!("{}({})", it.name.text, list(&it.sizes));
    match kind {
        Label(name) => format!("{}:", name.text),
        Program(name) => format!("program {}", name.text),
        Subroutine { name, parameters } => format!("subroutine {}", header(name, parameters)),
        Function { name, parameters } => format!("function {}", header(name, parameters)),
        DeclareFunction { name, parameters, calling } => {
            format!("deffun {}={}", name.text, header(calling, parameters))
        }
        Assign { target, value } => format!("{} = {}", expr(target), expr(value)),
        Update { target, operator: sign, value } => {
            format!("{} {}= {}", expr(target), operator(*sign), expr(value))
        }
        Append { target, value } => format!("{} := {}", expr(target), expr(value)),
        NamedCommon { name, variables } => {
            format!("common/{}/ {}", name.text, join(variables, ",", declared))
        }
        MatFill { array, value } => format!("fill {} {}", array.text, expr(value)),
        MatCopy { array, source } => format!("copy {} {}", array.text, source.text),
        Data(values) => format!("data {}", list(values)),
        Equate(pairs) => {
            format!("equ {}", join(pairs, ",", |it| format!("{}={}", it.0.text, expr(&it.1))))
        }
        Common(list) => format!("common {}", join(list, ",", declared)),
        Dimension(list) => format!("dim {}", join(list, ",", declared)),
        Precision(digits) => format!("precision {}", expr(digits)),
        Goto(label) => format!("goto {}", label.text),
        Gosub(label) => format!("gosub {}", label.text),
        ReturnTo(label) => format!("return {}", label.text),
        OnGoto { index, labels } => format!("on {} goto {}", expr(index), names(labels)),
        OnGosub { index, labels } => format!("on {} gosub {}", expr(index), names(labels)),
        If { condition, branches } => format!("if {} {}", expr(condition), arms(branches)),
        Case(cases) => format!("case {}", join(cases, " ", |it| expr(&it.0) + &braces(&it.1))),
        For { counter, start, limit, step, body, .. } => {
            let range = format!("{},{},{}", expr(start), expr(limit), optional(step));
            format!("for {} {range} {}", expr(counter), braces(body))
        }
        Loop { body, .. } => format!("loop {}", braces(body)),
        LoopTest { until, condition } => {
            format!("{} {}", if *until { "until" } else { "while" }, expr(condition))
        }
        Call { callee: name, arguments } => {
            let arguments = join(arguments, ",", |argument| match argument {
                Argument::Value(value) => expr(value),
                Argument::Array(name) => format!("mat {}", name.text),
            });
            format!("call {}({arguments})", callee(name))
        }
        Enter(name) => format!("enter {}", callee(name)),
        ReturnValue(value) => format!("return({})", expr(value)),
        Chain(command) => format!("chain {}", expr(command)),
        Stop(values) => format!("stop({})", list(values)),
        Abort(values) => format!("abort({})", list(values)),
        Clear | Return | End | Exit | Continue => format!("{kind:?}").to_lowercase(),
        Error { blocks } => format!("?{}", join(blocks, "", |it| braces(it))),
        Locate(it) => format!(
            "locate {} {} <{}> {} {} {} {}",
            expr(&it.wanted),
            expr(&it.array),
            list(&it.indexes),
            optional(&it.start),
            optional(&it.order),
            expr(&it.setting),
            arms(&it.branches)
        ),
        _ => file_statement(kind),
    }
}

fn file_statement(kind: &StatementKind) -> String {
    use StatementKind::*;
    match kind {
        Open { dictionary, file, to, branches } => {
            format!(
                "open {} {} {} {}",
                optional(dictionary),
                expr(file),
                optional(to),
                arms(branches)
            )
        }
        Read { into, item: from, lock, locked, branches } => {
            let into = match into {
                ReadInto::Variable(target) => expr(target),
                ReadInto::Attribute { target, number } => {
                    format!("{}#{}", expr(target), expr(number))
                }
                ReadInto::Array(name) => format!("mat {}", name.text),
            };
            let locked =
                locked.as_ref().map_or(String::new(), |it| format!("locked{}", braces(it)));
            format!("read{} {into} {} {locked}{}", flag(*lock, "u"), item(from), arms(branches))
        }
        Write { from, item: to, keep_lock } => {
            let from = match from {
                WriteFrom::Value(value) => expr(value),
                WriteFrom::Attribute { value, number } => {
                    format!("{}#{}", expr(value), expr(number))
                }
                WriteFrom::Array(name) => format!("mat {}", name.text),
            };
            format!("write{} {from} {}", flag(*keep_lock, "u"), item(to))
        }
        Delete(which) => format!("delete {}", item(which)),
        Select { source, to } => format!("select {} {}", optional(source), optional(to)),
        ReadNext { id, position, from, branches } => {
            format!(
                "readnext {} {} {} {}",
                expr(id),
                optional(position),
                optional(from),
                arms(branches)
            )
        }
        ClearFile(file) => format!("clearfile {}", optional(file)),
        Release(which) => format!("release {}", which.as_ref().map_or("_".into(), item)),
        Tape { action, branches } => {
            let action = match action {
                TapeAction::Read(target) => format!("readt {}", expr(target)),
                TapeAction::Write(value) => format!("writet {}", expr(value)),
                TapeAction::Rewind => "rewind".into(),
                TapeAction::WriteEndOfFile => "weof".into(),
            };
            format!("{action} {}", arms(branches))
        }
        Lock { number, branches } => {
            format!("lock {} {}", expr(number), branches.as_ref().map_or("_".into(), arms))
        }
        Unlock(number) => format!("unlock {}", optional(number)),
        _ => terminal_statement(kind),
    }
}

fn terminal_statement(kind: &StatementKind) -> String {
    use StatementKind::*;
    match kind {
        ProcRead { target, branches } => format!("procread {} {}", expr(target), arms(branches)),
        ProcWrite(text) => format!("procwrite {}", expr(text)),
        Prompt(value) => format!("prompt {}", expr(value)),
        Input(it) => format!(
            "input {}{} {}{}{}{}{}{}",
            if it.position.is_empty() {
                String::new()
            } else {
                format!("at({}) ", list(&it.position))
            },
            expr(&it.target),
            optional(&it.length),
            it.mask.as_ref().map_or(String::new(), |mask| format!(" mask {}", expr(mask))),
            flag(it.awaits_return, " wait"),
            flag(it.hold_line, " hold"),
            match &it.timeout {
                Some(Timeout::Tenths(time)) => format!(" for {}", expr(time)),
                Some(Timeout::Seconds(time)) => format!(" waiting {}", expr(time)),
                None => String::new(),
            },
            handlers(&None, &None, &it.branches)
        ),
        InputTrap { keys, gosub, labels } => {
            let labels = join(labels, ",", |label| label.text.clone());
            format!("trap {} {}{labels}", expr(keys), flag(*gosub, "gosub "))
        }
        Library(it) => format!(
            "{}({}){}{}",
            it.verb.spelling().to_lowercase(),
            join(&it.operands, " ", |(name, value)| format!("{name}={}", expr(value))),
            it.words.join(","),
            handlers(&it.on_error, &it.locked, &it.branches)
        ),
        Guarded(it) => format!(
            "[{}] {}{}",
            statement(&it.statement),
            optional(&it.setting),
            handlers(&it.on_error, &it.locked, &it.branches)
        ),
        Break(value) => format!("break {}", expr(value)),
        Echo(value) => format!("echo {}", expr(value)),
        Heading(value) => format!("heading {}", expr(value)),
        Footing(value) => format!("footing {}", expr(value)),
        Page(number) => format!("page {}", optional(number)),
        Sleep(time) => format!("sleep {}", optional(time)),
        Printer(action) => format!("printer {action:?}"),
        Print { device, items, hold_line } => {
            let device = match device {
                Device::Current => "print".into(),
                Device::PrintFile(number) => format!("print#{}", expr(number)),
                Device::Terminal => "crt".into(),
            };
            let items = join(items, "", |item| match item {
                PrintItem::Value(value) => format!(" {}", expr(value)),
                PrintItem::Tab => " tab".into(),
            });
            format!("{device}{items}{}", flag(*hold_line, " hold"))
        }
        _ => panic!("cannot print {kind:?}"),
    }
}
