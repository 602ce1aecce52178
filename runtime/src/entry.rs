//! The one table of functions that compiled code may call.
//!
//! Each row names a safe Rust function and repeats its signature. The table yields the wrapper
//! that compiled code calls and the [`Signature`] from which the compiler builds that call, so the
//! two cannot disagree. [`marshal`] lists the types that a row may use.
//!
//! A row that edits a variable takes it last, and takes its other values as clones: they may be
//! the same variable.

#[macro_use]
mod extensions;
pub mod marshal;

use self::marshal::{Argument, Elements, Never, Parameter, Returned, Returns};
use crate::builtins::conversions::{ConversionMemo, FormatMemo, PatternMemo};
use crate::builtins::{
    arithmetic, arrays, console, control, conversions, fields, files, lists, tape, user_exits,
};
use crate::machine::{CallMemo, Machine, NameMemo};
use crate::number::Units;
use crate::value::{Text, Value};
use crate::{dynarray, strings};

/// What an entry point takes and gives.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    /// Its parameters, in order.
    pub parameters: &'static [Parameter],
    /// Its result.
    pub returns: Returns,
}

macro_rules! entry_points {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:path;)*) => {
        /// A function that compiled code may call.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Entry {
            $(#[doc = concat!("`", stringify!($body), "`")] $name,)*
        }

        impl Entry {
            /// Every entry point, in the order of the table in a unit's cells.
            pub const ALL: &[Entry] = &[$(Entry::$name),*];

            /// What this entry point takes and gives.
            pub fn signature(self) -> Signature {
                match self {
                    $(Entry::$name => Signature {
                        parameters: &[$(<$type as Argument>::KIND),*],
                        returns: <$result as Returned>::KIND,
                    },)*
                }
            }
        }

        #[allow(unsafe_code, non_snake_case, reason = "called only by compiled code")]
        #[allow(unreachable_code, reason = "some rows never return")]
        pub(crate) fn addresses() -> [usize; Entry::ALL.len()] {
            $(unsafe extern "C-unwind" fn $name(
                $($argument: <$type as Argument>::Raw),*
            ) -> <$result as Returned>::Raw {
                // SAFETY: the compiler passes each argument as its `Parameter` says.
                $(let $argument = unsafe { <$type as Argument>::from_raw($argument) };)*
                <$result as Returned>::into_raw($body($($argument),*))
            })*
            [$($name as *const () as usize),*]
        }
    };
}

with_extensions! {
    // The slow paths of what compiled code does inline.
    Assign(value: Value, variable: &mut Value) -> () = control::assign;
    Release(variable: &mut Value) -> () = control::release;
    ToNumber(m: &mut Machine, value: &Value) -> Units = arithmetic::to_number;
    ToWhole(m: &mut Machine, value: &Value) -> i64 = arithmetic::to_whole;
    ToTruth(m: &mut Machine, value: &Value) -> bool = arithmetic::to_truth;
    ToValue(m: &mut Machine, number: Units) -> Value = arithmetic::to_value;
    Truncate(m: &mut Machine, number: Units) -> i64 = arithmetic::truncate;
    Add(m: &mut Machine, a: Units, b: Units) -> Units = arithmetic::add;
    Subtract(m: &mut Machine, a: Units, b: Units) -> Units = arithmetic::subtract;
    Multiply(m: &mut Machine, a: Units, b: Units) -> Units = arithmetic::multiply;
    Divide(m: &mut Machine, a: Units, b: Units) -> Units = arithmetic::divide;
    Remainder(m: &mut Machine, a: Units, b: Units) -> Units = arithmetic::remainder;
    AddValues(m: &mut Machine, a: &Value, b: &Value) -> Value = arithmetic::add_values;
    SubtractValues(m: &mut Machine, a: &Value, b: &Value) -> Value = arithmetic::subtract_values;
    MultiplyValues(m: &mut Machine, a: &Value, b: &Value) -> Value = arithmetic::multiply_values;
    RemainderOfValues(m: &mut Machine, a: &Value, b: &Value) -> Value
        = arithmetic::remainder_of_values;
    Absolute(m: &mut Machine, number: Units) -> Units = arithmetic::absolute;
    Compare(m: &mut Machine, a: &Value, b: &Value) -> i64 = arithmetic::order;

    // Warnings, errors and ends.
    WarnUnassigned(m: &mut Machine, name: Text) -> () = control::warn_unassigned;
    FailOverflow() -> Never = control::fail_overflow;
    FailSubscript(array: Text, subscript: i64, size: i64) -> Never = control::fail_subscript;
    FailArrayArgument(array: Text, given: i64, wanted: i64) -> Never = arrays::fail_argument;
    FailReturn() -> Never = control::fail_return;
    FailGosubDepth() -> Never = control::fail_gosub_depth;
    FailCallDepth() -> Never = control::fail_call_depth;
    BreakKey() -> Never = control::break_key;
    Message(m: &mut Machine, operands: &[Value]) -> () = control::message;
    Stop() -> Never = control::stop;
    Abort() -> Never = control::abort;

    // The debugger.
    ReachLine(m: &mut Machine) -> () = Machine::reach_line;
    HeedBreakKey(m: &mut Machine) -> () = Machine::heed_break_key;
    Debug(m: &mut Machine) -> () = Machine::debug_statement;

    // Other programs.
    Resolve(m: &mut Machine, memo: &mut NameMemo, name: &Value, call: i64) -> i64
        = Machine::resolve_variable;
    ResolveOnce(m: &mut Machine, name: Text, call: i64, memo: CallMemo) -> i64 = Machine::resolve_once;
    FindCommon(m: &mut Machine, block: i64, memo: CallMemo) -> i64 = Machine::find_common;
    Enter(m: &mut Machine, name: Text) -> Never = Machine::enter_program;
    Chain(m: &mut Machine, sentence: Text) -> Never = control::chain;
    Execute(m: &mut Machine, sentence: Value, capturing: bool) -> Value = control::execute;
    MessageIds(m: &mut Machine) -> Value = control::message_ids;
    ProcRead(m: &mut Machine) -> bool = user_exits::proc_read;
    ProcWrite(m: &mut Machine, text: Text) -> () = user_exits::proc_write;

    // Files and locks.
    Open(m: &mut Machine, dictionary: Text, name: Text) -> bool = files::open;
    DefaultFile(m: &mut Machine) -> Value = files::default_file;
    SetDefaultFile(m: &mut Machine, file: Value) -> () = files::set_default_file;
    Fetch(m: &mut Machine, file: &Value, id: Text) -> bool = files::fetch;
    FetchAttribute(m: &mut Machine, file: &Value, id: Text, number: i64) -> bool = files::fetch_attribute;
    Fetched(m: &mut Machine) -> Value = files::fetched;
    Spread(m: &mut Machine, array: Elements) -> () = files::spread;
    Gather(m: &mut Machine, array: Elements) -> Value = files::gather;
    Write(item: Text, file: &Value, id: Text, keep_lock: bool) -> () = files::write;
    WriteAttribute(value: Value, number: i64, file: &Value, id: Text, keep_lock: bool) -> ()
        = files::write_attribute;
    DeleteItem(file: &Value, id: Text) -> () = files::delete;
    ClearFile(file: &Value) -> () = files::clear;
    LockItem(m: &mut Machine, file: &Value, id: Text, wait: bool) -> bool = files::lock_item;
    ReleaseItem(file: &Value, id: Text) -> () = files::release_item;
    ReleaseItems(m: &mut Machine) -> () = files::release_items;
    Lock(m: &mut Machine, number: i64, wait: bool) -> bool = files::lock;
    Unlock(m: &mut Machine, number: i64) -> () = files::unlock;
    UnlockAll(m: &mut Machine) -> () = files::unlock_all;

    // Tape.
    ReadTape(m: &mut Machine) -> bool = tape::read;
    WriteTape(m: &mut Machine, record: Text) -> bool = tape::write;
    WriteTapeMark(m: &mut Machine) -> bool = tape::write_mark;
    RewindTape(m: &mut Machine) -> bool = tape::rewind;

    // Dimensioned arrays.
    NewArray(count: i64, owner: &mut Value) -> i64 = arrays::new_array;
    NewNarrowArray(count: i64, width: i64, owner: &mut Value) -> i64 = arrays::new_narrow_array;
    NewResizableArray(has_element_zero: bool, owner: &mut Value) -> i64 = arrays::new_resizable_array;
    ResizeArray(name: &Value, rows: i64, columns: i64, owner: &Value) -> () = arrays::resize;
    Fill(value: Value, array: Elements) -> () = arrays::fill;
    FillNarrow(bits: i64, skipped: i64, owner: &Value) -> () = arrays::fill_narrow;
    SumNarrow(first: i64, count: i64, owner: &Value) -> i64 = arrays::sum_narrow;
    CopyArray(m: &mut Machine, from: Elements, to: Elements) -> () = arrays::copy;
    ReleaseAll(variables: Elements) -> () = arrays::release_all;

    // Mathematics.
    Power(m: &mut Machine, base: Units, exponent: Units) -> Units = arithmetic::power;
    SquareRoot(m: &mut Machine, number: Units) -> Units = arithmetic::square_root;
    Exponential(m: &mut Machine, number: Units) -> Units = arithmetic::exponential;
    Logarithm(m: &mut Machine, number: Units) -> Units = arithmetic::logarithm;
    Sine(m: &mut Machine, degrees: Units) -> Units = arithmetic::sine;
    Cosine(m: &mut Machine, degrees: Units) -> Units = arithmetic::cosine;
    Tangent(m: &mut Machine, degrees: Units) -> Units = arithmetic::tangent;
    Random(m: &mut Machine, range: i64) -> i64 = arithmetic::random;

    // Strings.
    Concatenate(parts: &[Value]) -> Value = strings::concatenate;
    Append(suffix: Value, text: &mut Value) -> () = dynarray::append;
    Substring(text: Text, start: i64, length: i64) -> Value = strings::substring;
    Suffix(text: Text, length: i64) -> Value = strings::suffix;
    Overlay(start: i64, length: i64, piece: Value, text: &mut Value) -> () = strings::overlay;
    Length(text: &Value) -> i64 = strings::length;
    IsNumeric(value: &Value) -> bool = strings::is_numeric;
    IsAlphabetic(text: Text) -> bool = strings::is_alphabetic;
    Character(code: i64) -> Value = strings::character;
    Code(text: Text) -> i64 = strings::code;
    Space(count: i64) -> Value = strings::space;
    Repeat(text: Text, count: i64) -> Value = strings::repeat;
    Trim(text: Text) -> Value = strings::trim;
    Count(text: &Value, part: Text) -> i64 = strings::count;
    CountFields(text: &Value, delimiter: Text) -> i64 = strings::count_fields;
    Index(text: &Value, part: Text, occurrence: i64) -> i64 = strings::index_in;
    ToAscii(text: Text) -> Value = strings::to_ascii;
    ToEbcdic(text: Text) -> Value = strings::to_ebcdic;
    Field(m: &mut Machine, text: &Value, delimiter: Text, number: i64) -> Value = fields::field;
    BeforeField(m: &mut Machine) -> i64 = fields::before_field;
    AfterField(m: &mut Machine) -> i64 = fields::after_field;

    // Dynamic arrays.
    Extract(array: &Value, a: i64, v: i64, s: i64) -> Value = dynarray::extract;
    Replace(a: i64, v: i64, s: i64, element: Value, array: &mut Value) -> () = dynarray::replace;
    Insert(a: i64, v: i64, s: i64, element: Value, array: &mut Value) -> () = dynarray::insert;
    Delete(a: i64, v: i64, s: i64, array: &mut Value) -> () = dynarray::delete;
    Locate(wanted: &Value, array: &Value, a: i64, v: i64, start: i64, order: &Value) -> i64
        = dynarray::locate;

    // Conversions.
    ConvertIn(m: &mut Machine, memo: &mut ConversionMemo, data: &Value, code: &Value) -> Value
        = conversions::convert_in;
    ConvertOut(m: &mut Machine, memo: &mut ConversionMemo, data: &Value, code: &Value) -> Value
        = conversions::convert_out;
    Format(m: &mut Machine, memo: &mut FormatMemo, data: Text, mask: &Value) -> Value
        = conversions::format;
    Matches(m: &mut Machine, memo: &mut PatternMemo, text: Text, pattern: &Value) -> bool
        = conversions::matches;
    Date() -> i64 = crate::conversion::today;
    Time() -> i64 = crate::conversion::seconds_after_midnight;
    TimeAndDate() -> Value = conversions::time_and_date;

    // Select lists.
    NewList(m: &mut Machine, source: &Value) -> Value = lists::new_list;
    DefaultSource(m: &mut Machine) -> Value = lists::default_source;
    DefaultList(m: &mut Machine) -> Value = lists::default_list;
    SetDefaultList(m: &mut Machine, list: Value) -> () = lists::set_default_list;
    AdvanceList(list: &Value) -> bool = lists::advance;
    ListId(list: &Value) -> Value = lists::id;
    ListPosition(list: &Value) -> Value = lists::position;

    // The terminal and the printer.
    Print(m: &mut Machine, channel: i64, text: Text) -> () = console::print;
    Tab(m: &mut Machine, channel: i64) -> () = console::tab;
    EndPrint(m: &mut Machine, channel: i64, hold_line: bool) -> () = console::end_print;
    PrinterOn(m: &mut Machine) -> () = console::printer_on;
    PrinterOff(m: &mut Machine) -> () = console::printer_off;
    PrinterClose(m: &mut Machine) -> () = console::printer_close;
    Input(m: &mut Machine, length: i64, hold_line: bool) -> Value = console::input;
    Prompt(m: &mut Machine, prompt: Text) -> () = console::prompt;
    Data(m: &mut Machine, line: Text) -> () = console::data;
    Echo(m: &mut Machine, on: bool) -> () = console::echo;
    Break(m: &mut Machine, on: bool) -> () = console::enable_break;
    Heading(m: &mut Machine, text: Text) -> () = console::heading;
    Footing(m: &mut Machine, text: Text) -> () = console::footing;
    Page(m: &mut Machine) -> () = console::page;
    NumberedPage(m: &mut Machine, number: i64) -> () = console::numbered_page;
    Sleep(m: &mut Machine, until: &Value) -> () = console::sleep;
    CursorColumn(column: i64) -> Value = console::cursor_column;
    Cursor(column: i64, row: i64) -> Value = console::cursor;
    System(m: &mut Machine, number: i64) -> Value = crate::builtins::environment::system;
}

impl Entry {
    /// Whether calling it twice with the same operands may differ from calling it once.
    pub fn has_effects(self) -> bool {
        use Entry::{ConvertIn, ConvertOut, Field, Format, Matches, Power, SquareRoot};
        self.signature().parameters.contains(&Parameter::Machine)
            && !matches!(
                self,
                ConvertIn | ConvertOut | Field | Format | Matches | Power | SquareRoot
            )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The compiler passes a pair as two words, but C puts a pair that does not fit on the stack whole.
    #[test]
    fn every_pair_of_words_is_passed_in_registers() {
        for entry in Entry::ALL {
            let mut used = 0;
            for parameter in entry.signature().parameters {
                used += parameter.words();
                assert!(parameter.words() == 1 || used <= 6, "{entry:?}");
            }
        }
    }
}
