//! The syntax tree. It records what was written; names mean nothing until they are resolved.
//!
//! Comments and NULL leave no node, and an INCLUDE is replaced by what it includes.
#![allow(missing_docs, reason = "nodes are named after the syntax they stand for")]

pub use crate::library::Verb;
use crate::source::Span;

/// A variable, label or program name, as spelled.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// Where a statement stores a result: a `Name`, `AtName` or `Apply`, under any `Extract` or `Substring`.
pub type Target = Expr;

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    /// Digits with at most one point.
    Number(String),
    Text(Vec<u8>),
    Name(String),
    /// `@AM` and its kin, without the `@`.
    AtName(String),
    /// `NAME(...)`: an array element or a function. The cursor function is named `@`.
    Apply(Name, Vec<Expr>),
    /// `array<a,v,s>`, with one to three indexes.
    Extract(Box<Expr>, Vec<Expr>),
    /// `text[length]`, `text[start,length]` or `text[delimiter,first,count]`.
    Substring(Box<Expr>, Vec<Expr>),
    Negate(Box<Expr>),
    Plus(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
    /// Two or more operands of `:` or CAT.
    Concatenate(Vec<Expr>),
    /// Kept because `CALL S((X))` passes a copy of X.
    Parenthesised(Box<Expr>),
    /// `IF condition THEN value ELSE value`.
    If(Box<[Expr; 3]>),
    /// `X++`, `X--`, `++X` or `--X`. Its value is that of X after the change if `is_prefix`.
    Step {
        target: Box<Target>,
        operator: Operator,
        is_prefix: bool,
    },
    /// `MAT name`, as an argument of a function.
    Array(Box<Name>),
    /// Already reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Power,
    Multiply,
    Divide,
    Add,
    Subtract,
    /// A value followed by its format string.
    Format,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Matches,
    And,
    Or,
}

pub type Block = Vec<Statement>;

/// For a statement with a body, `span` covers only its head.
#[derive(Clone, Debug, PartialEq)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

/// The then.else.clause of SMA:101 4.5. A missing side is empty.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Branches {
    pub then: Block,
    pub otherwise: Block,
}

#[derive(Clone, Debug, PartialEq)]
pub enum StatementKind {
    /// A label on NEXT, END, CASE or the like is the last statement of the block that it ends.
    Label(Name),
    Program(Name),
    Subroutine {
        name: Option<Name>,
        parameters: Vec<Parameter>,
    },
    Function {
        name: Option<Name>,
        parameters: Vec<Parameter>,
    },
    /// DEFFUN. `calling` is the function's name in the catalog, where that differs.
    DeclareFunction {
        name: Name,
        parameters: Vec<Parameter>,
        calling: Option<Name>,
    },

    Assign {
        target: Target,
        value: Expr,
    },
    /// `X += Y` and its kin; `X++` arrives as `X += 1`.
    Update {
        target: Target,
        operator: Operator,
        value: Expr,
    },
    /// `X := Y`.
    Append {
        target: Target,
        value: Expr,
    },
    MatFill {
        array: Name,
        value: Expr,
    },
    MatCopy {
        array: Name,
        source: Name,
    },
    Clear,
    Data(Vec<Expr>),
    Equate(Vec<(Name, Expr)>),
    Common(Vec<Declaration>),
    NamedCommon {
        name: Name,
        variables: Vec<Declaration>,
    },
    Dimension(Vec<Declaration>),
    Precision(Expr),

    Goto(Name),
    OnGoto {
        index: Expr,
        labels: Vec<Name>,
    },
    If {
        condition: Expr,
        branches: Branches,
    },
    Case(Vec<(Expr, Block)>),
    /// A WHILE or UNTIL on the FOR line is the first statement of `body`.
    For {
        counter: Target,
        start: Expr,
        limit: Expr,
        step: Option<Expr>,
        body: Block,
        next: Span,
    },
    Loop {
        body: Block,
        repeat: Span,
    },
    /// `WHILE c` or `UNTIL c`. Leaves the innermost LOOP or FOR; there always is one.
    LoopTest {
        until: bool,
        condition: Expr,
    },
    /// Leaves the innermost loop. `WHILE READNEXT X` arrives as `READNEXT X ELSE EXIT`.
    Exit,
    /// Starts the next pass of the innermost loop.
    Continue,

    Gosub(Name),
    OnGosub {
        index: Expr,
        labels: Vec<Name>,
    },
    Call {
        callee: Callee,
        arguments: Vec<Argument>,
    },
    Return,
    ReturnTo(Name),
    ReturnValue(Expr),

    Open {
        dictionary: Option<Expr>,
        file: Expr,
        to: Option<Target>,
        branches: Branches,
    },
    Read {
        into: ReadInto,
        item: Item,
        lock: bool,
        locked: Option<Block>,
        branches: Branches,
    },
    Write {
        from: WriteFrom,
        item: Item,
        keep_lock: bool,
    },
    Delete(Item),
    Select {
        source: Option<Expr>,
        /// A variable, or the number of a list.
        to: Option<Expr>,
    },
    ReadNext {
        id: Target,
        position: Option<Target>,
        from: Option<Expr>,
        branches: Branches,
    },
    ClearFile(Option<Expr>),
    Release(Option<Item>),
    Tape {
        action: TapeAction,
        branches: Branches,
    },
    Lock {
        number: Expr,
        branches: Option<Branches>,
    },
    Unlock(Option<Expr>),
    ProcRead {
        target: Target,
        branches: Branches,
    },
    ProcWrite(Expr),

    Prompt(Expr),
    Input(Box<Input>),
    InputTrap {
        keys: Expr,
        gosub: bool,
        labels: Vec<Name>,
    },
    /// ON arrives as the number 1 and OFF as 0; so too for `Echo`.
    Break(Expr),
    Echo(Expr),
    Heading(Expr),
    Footing(Expr),
    Page(Option<Expr>),
    Printer(PrinterAction),
    Print {
        device: Device,
        items: Vec<PrintItem>,
        hold_line: bool,
    },

    Stop(Vec<Expr>),
    Abort(Vec<Expr>),
    Chain(Expr),
    Enter(Callee),
    /// An END that closes no block.
    End,
    Sleep(Option<Expr>),
    /// Both `LOCATE x IN a<..>,start BY order SETTING p` and `LOCATE(x,a,..;p;order)`.
    Locate(Box<Locate>),

    Library(Box<Library>),
    Guarded(Box<Guarded>),

    /// Already reported. `blocks` holds any bodies that the bad line opened.
    Error {
        blocks: Vec<Block>,
    },
}

impl StatementKind {
    /// The blocks nested in it.
    pub fn bodies(&self) -> Vec<&Block> {
        use StatementKind::*;
        let (mut blocks, branches): (Vec<&Block>, _) = match self {
            For { body, .. } | Loop { body, .. } => return vec![body],
            Case(arms) => return arms.iter().map(|(_, body)| body).collect(),
            Error { blocks } => return blocks.iter().collect(),
            Read { locked, branches, .. } => (locked.iter().collect(), Some(branches)),
            If { branches, .. }
            | Open { branches, .. }
            | ReadNext { branches, .. }
            | ProcRead { branches, .. }
            | Tape { branches, .. } => (Vec::new(), Some(branches)),
            Lock { branches, .. } => (Vec::new(), branches.as_ref()),
            Locate(it) => (Vec::new(), Some(&it.branches)),
            Input(it) => (Vec::new(), it.branches.as_ref()),
            Library(it) => (it.on_error.iter().chain(&it.locked).collect(), it.branches.as_ref()),
            Guarded(it) => {
                let own = it.on_error.iter().chain(&it.locked);
                (own.chain(it.statement.bodies()).collect(), it.branches.as_ref())
            }
            _ => return Vec::new(),
        };
        blocks.extend(branches.into_iter().flat_map(|it| [&it.then, &it.otherwise]));
        blocks
    }

    /// Whether it is PROGRAM, SUBROUTINE or FUNCTION.
    pub fn is_header(&self) -> bool {
        use StatementKind::*;
        matches!(self, Program(_) | Subroutine { .. } | Function { .. })
    }

    /// The labels that it may jump to.
    pub fn targets(&self) -> &[Name] {
        use StatementKind::*;
        match self {
            Goto(label) | Gosub(label) | ReturnTo(label) => std::slice::from_ref(label),
            OnGoto { labels, .. } | OnGosub { labels, .. } | InputTrap { labels, .. } => labels,
            _ => &[],
        }
    }
}

/// A name in COMMON or DIM, with no sizes for a plain variable.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: Name,
    pub sizes: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Name,
    pub is_array: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Value(Expr),
    /// `MAT name`.
    Array(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Callee {
    Named(Name),
    /// `@var`: the variable holds the name.
    Indirect(Expr),
}

/// An item of a file; with no file variable, of the default file.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub file: Option<Expr>,
    pub id: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ReadInto {
    Variable(Target),
    Attribute { target: Target, number: Expr },
    Array(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum WriteFrom {
    Value(Expr),
    Attribute { value: Expr, number: Expr },
    Array(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub enum TapeAction {
    Read(Target),
    Write(Expr),
    Rewind,
    WriteEndOfFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrinterAction {
    On,
    Off,
    Close,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Device {
    /// PRINT.
    Current,
    /// PRINT ON n.
    PrintFile(Expr),
    /// CRT.
    Terminal,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PrintItem {
    Value(Expr),
    /// A comma.
    Tab,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Input {
    /// The column and any row of `INPUT @(...)`; otherwise empty.
    pub position: Vec<Expr>,
    pub target: Target,
    pub length: Option<Expr>,
    pub mask: Option<Expr>,
    /// `_`: a reply of the full length still waits for the return key.
    pub awaits_return: bool,
    pub hold_line: bool,
    pub timeout: Option<Timeout>,
    pub branches: Option<Branches>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Timeout {
    /// `FOR n`.
    Tenths(Expr),
    /// `WAITING n`.
    Seconds(Expr),
}

/// A statement from the table in [`crate::library`]. It has all that its pattern requires.
#[derive(Clone, Debug, PartialEq)]
pub struct Library {
    pub verb: Verb,
    /// Each under its name in the pattern. An array is a `Name`.
    pub operands: Vec<(&'static str, Expr)>,
    /// The words that were written, each in the pattern's first spelling.
    pub words: Vec<&'static str>,
    pub on_error: Option<Block>,
    pub locked: Option<Block>,
    pub branches: Option<Branches>,
}

impl Library {
    pub(crate) fn new(verb: Verb) -> Library {
        let (operands, words) = (Vec::new(), Vec::new());
        Library { verb, operands, words, on_error: None, locked: None, branches: None }
    }

    /// The operand that the pattern calls `name`, unless it was left out.
    pub fn operand(&self, name: &str) -> Option<&Expr> {
        self.operands.iter().find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    /// Whether `word` was written.
    pub fn has(&self, word: &str) -> bool {
        self.words.contains(&word)
    }
}

/// A file statement of SMA:101 with clauses that the standard does not give it.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarded {
    /// Open, Read, ReadNext, Write, Delete, ClearFile, Release or Select.
    pub statement: StatementKind,
    pub setting: Option<Target>,
    pub on_error: Option<Block>,
    /// This and `branches` are only for a statement that has none of its own.
    pub locked: Option<Block>,
    pub branches: Option<Branches>,
}

impl Guarded {
    pub(crate) fn new(statement: StatementKind, setting: Option<Target>) -> Guarded {
        Guarded { statement, setting, on_error: None, locked: None, branches: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Locate {
    pub wanted: Expr,
    pub array: Expr,
    /// None, the attribute, or the attribute and the value to search within.
    pub indexes: Vec<Expr>,
    pub start: Option<Expr>,
    pub order: Option<Expr>,
    pub setting: Target,
    pub branches: Branches,
}
