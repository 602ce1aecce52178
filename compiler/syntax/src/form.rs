//! The table of statements: what the filter must know of each, and how a hint describes it.

use crate::keyword::Keyword;
use crate::library::{Branching, Pattern, Verb};

/// What comes after the first word of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Follows {
    /// Another clause, with no `;` before it.
    Clause,
    /// No operand, though perhaps one of the statement's own words.
    Nothing,
    Operand,
    OptionalOperand,
    Labels,
    ProgramName,
    ItemNames,
}

#[derive(Clone, Copy, Debug)]
pub struct Form {
    pub follows: Follows,
    /// The words that are keywords within this statement. One that the grammar lacks is listed so
    /// that it is refused, instead of being taken for a variable that holds a format.
    pub words: &'static [Keyword],
    /// Whether THEN or ELSE may follow.
    pub branches: bool,
    /// What the statement looks like after its first word. Braces mark what is optional.
    pub usage: &'static str,
}

impl Form {
    pub const ASSIGNMENT: Form = Form::new(Follows::Operand, &[], "");

    const fn new(follows: Follows, words: &'static [Keyword], usage: &'static str) -> Form {
        Form { follows, words, branches: false, usage }
    }

    const fn branching(self) -> Form {
        Form { branches: true, ..self }
    }

    pub fn of_verb(verb: Verb) -> Form {
        let follows = match Pattern::of(verb).needs_operand() {
            true => Follows::Operand,
            false => Follows::OptionalOperand,
        };
        Form { branches: verb.row().branching == Branching::Usually, ..Form::new(follows, &[], "") }
    }

    /// The form of the clause that `keyword` starts, if it starts one.
    pub fn of(keyword: Keyword) -> Option<Form> {
        use Follows::*;
        use Keyword::*;
        const READ: &[Keyword] = &[From, Locked, On, Setting];
        const WRITE: &[Keyword] = &[On, To, Locked, Setting];
        let form = Form::new;
        Some(match keyword {
            Then | Else | Locked | Do | Loop => form(Clause, &[], ""),
            Clear | Null | Repeat | Exit | Continue => form(Nothing, &[], ""),
            End => form(Nothing, &[Case], "{CASE}"),
            Begin => form(Nothing, &[Case], "CASE"),
            If => form(Operand, &[], "condition").branching(),
            Case => form(Operand, &[], "condition"),
            While | Until => form(Operand, &[Do], "condition DO"),
            For => form(Operand, &[To, Step], "variable = start TO limit {STEP amount}"),
            Next => form(OptionalOperand, &[], "variable"),

            Mat => form(Operand, &[Mat], "array = value"),
            Data => form(Operand, &[], "value {, value}"),
            Equate => form(Operand, &[To, Lit], "name TO value {, name TO value}"),
            Common => form(Operand, &[], "{/block/} name {, name}"),
            Dim => form(Operand, &[], "array(rows {, columns})"),
            Precision => form(Operand, &[], "digits"),

            Goto | Gosub => form(Labels, &[], "label"),
            On => form(Operand, &[Goto, Gosub], "number GOTO label {, label}"),
            Return => form(OptionalOperand, &[], "{value}` or `RETURN TO label"),
            Call => form(ProgramName, &[Mat], "name {(argument, ...)}"),
            DefFun => form(ProgramName, &[Mat, Calling], "name {(parameter, ...)} {CALLING name}"),
            Subroutine | Function => form(ProgramName, &[Mat], "name {(parameter, ...)}"),
            Program | Enter => form(ProgramName, &[], "name"),
            Include => form(ItemNames, &[], "{file} item"),
            Chain => form(Operand, &[], "command"),
            ProcRead => form(Operand, &[], "variable").branching(),
            ProcWrite => form(Operand, &[], "value"),
            Stop | Abort => form(OptionalOperand, &[], "{message {, value}}"),

            Open => form(Operand, &[To, On, Setting], "{dict,} name TO variable").branching(),
            Read | ReadU => form(Operand, READ, "variable FROM file, id").branching(),
            ReadV | ReadVU => form(Operand, READ, "variable FROM file, id, attribute").branching(),
            MatRead | MatReadU => form(Operand, READ, "array FROM file, id").branching(),
            Write | WriteU => form(Operand, WRITE, "value ON file, id"),
            WriteV | WriteVU => form(Operand, WRITE, "value ON file, id, attribute"),
            MatWrite | MatWriteU => form(Operand, WRITE, "array ON file, id"),
            Delete => form(Operand, &[On, Setting], "file, id"),
            Select => form(OptionalOperand, &[To, On], "{file} {TO list}"),
            ReadNext => {
                form(Operand, &[From, On, Setting], "variable {, variable} {FROM list}").branching()
            }
            ClearFile => form(OptionalOperand, &[On], "file"),
            Release => form(OptionalOperand, &[On], "{file, id}"),
            ReadT => form(Operand, &[], "variable").branching(),
            WriteT => form(Operand, &[], "value").branching(),
            Rewind | Weof => form(Nothing, &[], "").branching(),
            Lock => form(Operand, &[], "number").branching(),
            Unlock => form(OptionalOperand, &[], "number"),

            Prompt => form(Operand, &[], "character"),
            Input => form(Operand, &[For, Waiting], "variable {, length} {:}"),
            InputTrap => form(Operand, &[Goto, Gosub], "keys GOTO label {, label}"),
            Break => form(OptionalOperand, &[], "ON/OFF/value"),
            Echo => form(Operand, &[], "ON/OFF/value"),
            Heading | Footing => form(Operand, &[], "text"),
            Page => form(OptionalOperand, &[], "{number}"),
            Printer => form(Nothing, &[On, Off, Close], "ON/OFF/CLOSE"),
            Print => form(OptionalOperand, &[], "{ON number} {value {, value}} {:}"),
            Crt => form(OptionalOperand, &[], "{value {, value}} {:}"),
            Sleep => form(OptionalOperand, &[], "seconds"),
            Locate => {
                let usage = "value IN array, start BY order SETTING variable";
                form(Operand, &[In, By, Setting], usage).branching()
            }
            _ => return None,
        })
    }
}
