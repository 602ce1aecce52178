//! The rows of the table of entry points that serve the vendors' statements and functions.

/// Makes the whole table from the given rows and these.
macro_rules! with_extensions {
    ($($rows:tt)*) => { entry_points! { $($rows)*

        // Text.
        Change(text: &Value, old: Text, new: Text, count: i64, first: i64) -> Value
            = crate::builtins::editing::change;
        ReplaceText(text: &Value, old: Text, new: Text, count: i64, first: i64) -> Value
            = crate::builtins::editing::replace_text;
        ReplaceSuffix(length: i64, new: Value, text: &mut Value) -> ()
            = crate::builtins::editing::replace_suffix;
        ConvertBytes(from: Text, to: Text, text: Text) -> Value = crate::builtins::editing::convert;
        UpperCase(text: Text) -> Value = crate::builtins::editing::upper_case;
        LowerCase(text: Text) -> Value = crate::builtins::editing::lower_case;
        TrimWith(text: Text, byte: Text, option: Text) -> Value = crate::builtins::editing::trim;
        Fold(text: Text, width: i64, delimiter: Text) -> Value = crate::builtins::editing::fold;
        Soundex(text: Text) -> Value = crate::builtins::editing::soundex;
        CompareText(a: Text, b: Text, justification: Text) -> i64
            = crate::builtins::editing::compare_text;
        Fields(m: &mut Machine, text: Text, mark: Text, number: i64, count: i64) -> Value
            = crate::builtins::groups::fields;
        StoreFields(mark: Value, number: i64, count: i64, new: Value, text: &mut Value) -> ()
            = crate::builtins::groups::store_fields;
        MatchField(m: &mut Machine, text: Text, pattern: &Value, number: i64) -> Value
            = crate::builtins::groups::match_field;
        Digest(m: &mut Machine, algorithm: Text, data: &Value, location: i64) -> i64
            = crate::builtins::digests::digest;
        Encode(m: &mut Machine, algorithm: Text, action: i64, data: &Value, from: i64, to: i64) -> i64
            = crate::builtins::digests::encode;

        // Numbers.
        BitAnd(a: i64, b: i64) -> i64 = crate::builtins::numbers::and;
        BitOr(a: i64, b: i64) -> i64 = crate::builtins::numbers::or;
        BitExclusiveOr(a: i64, b: i64) -> i64 = crate::builtins::numbers::exclusive_or;
        BitNot(number: i64, bit: i64) -> i64 = crate::builtins::numbers::invert;
        BitSet(number: i64, bit: i64) -> i64 = crate::builtins::numbers::set_bit;
        BitClear(number: i64, bit: i64) -> i64 = crate::builtins::numbers::clear_bit;
        BitTest(number: i64, bit: i64) -> bool = crate::builtins::numbers::has_bit;
        ToHexadecimal(m: &mut Machine, number: &Value, width: i64) -> Value
            = crate::builtins::numbers::to_hexadecimal;
        FromHexadecimal(digits: Text) -> Value = crate::builtins::numbers::from_hexadecimal;
        Lesser(m: &mut Machine, a: &Value, b: &Value) -> Value = crate::builtins::numbers::lesser;
        Greater(m: &mut Machine, a: &Value, b: &Value) -> Value = crate::builtins::numbers::greater;
        ArcSine(m: &mut Machine, sine: Units) -> Units = crate::builtins::numbers::arc_sine;
        ArcCosine(m: &mut Machine, cosine: Units) -> Units = crate::builtins::numbers::arc_cosine;
        ArcTangent(m: &mut Machine, tangent: Units) -> Units
            = crate::builtins::numbers::arc_tangent;
        LongAdd(m: &mut Machine, a: &Value, b: &Value) -> Value
            = crate::builtins::long_numbers::add;
        LongSubtract(m: &mut Machine, a: &Value, b: &Value) -> Value
            = crate::builtins::long_numbers::subtract;
        LongMultiply(m: &mut Machine, a: &Value, b: &Value) -> Value
            = crate::builtins::long_numbers::multiply;
        LongDivide(m: &mut Machine, a: &Value, b: &Value, places: i64) -> Value
            = crate::builtins::long_numbers::divide;
        LongCompare(m: &mut Machine, a: &Value, b: &Value) -> i64
            = crate::builtins::long_numbers::compare;

        // Dynamic and dimensioned arrays.
        RaiseMarks(array: Text) -> Value = crate::builtins::elements::raise;
        LowerMarks(array: Text) -> Value = crate::builtins::elements::lower;
        Sum(m: &mut Machine, array: Text) -> Value = crate::builtins::elements::sum;
        Summation(m: &mut Machine, array: Text) -> Value = crate::builtins::elements::summation;
        Maximum(m: &mut Machine, array: Text) -> Value = crate::builtins::elements::maximum;
        Minimum(m: &mut Machine, array: Text) -> Value = crate::builtins::elements::minimum;
        Sort(array: Text) -> Value = crate::builtins::elements::sort;
        Remove(m: &mut Machine, array: Text, passed: i64) -> Value
            = crate::builtins::elements::remove;
        UnfinishedPointers(pointers: Text) -> Value
            = crate::builtins::elements::unfinished_pointers;
        Find(m: &mut Machine, wanted: Text, array: Text, nth: i64) -> bool
            = crate::builtins::elements::find;
        FindText(m: &mut Machine, wanted: Text, array: Text, nth: i64) -> bool
            = crate::builtins::elements::find_text;
        FoundAt(m: &mut Machine, which: i64) -> i64 = crate::builtins::elements::found_at;
        ParseIntoArray(m: &mut Machine, array: Elements, text: Value, marks: Value, first: i64, last: i64) -> ()
            = crate::builtins::matrices::parse;
        BuildFromArray(m: &mut Machine, array: Elements, mark: Value, first: i64, last: i64) -> Value
            = crate::builtins::matrices::build;
        TakeSurplus(array: Elements, marks: Value, first: i64) -> Value
            = crate::builtins::matrices::take_surplus;
        BuildWithSurplus(m: &mut Machine, array: Elements, mark: Value, first: i64, surplus: Value) -> Value
            = crate::builtins::matrices::build_with_surplus;
        ClearCommon(m: &mut Machine, block: Text) -> () = Machine::clear_common;

        // Each element, or each pair of elements.
        EachLength(array: Text) -> Value = crate::builtins::vectors::lengths;
        EachIsNumeric(array: Text) -> Value = crate::builtins::vectors::are_numeric;
        EachCode(array: Text) -> Value = crate::builtins::vectors::codes;
        EachCount(array: Text, part: &Value) -> Value = crate::builtins::vectors::counts;
        EachIndex(array: Text, part: &Value, nth: i64) -> Value = crate::builtins::vectors::indexes;
        EachRepeat(array: Text, count: i64) -> Value = crate::builtins::vectors::repeats;
        EachSubstring(array: Text, start: i64, length: i64) -> Value
            = crate::builtins::vectors::substrings;
        EachTrim(array: Text, byte: &Value, option: &Value) -> Value
            = crate::builtins::vectors::trims;
        EachCharacter(m: &mut Machine, array: Text) -> Value = crate::builtins::vectors::characters;
        EachSpace(m: &mut Machine, array: Text) -> Value = crate::builtins::vectors::spaces;
        EachNot(m: &mut Machine, array: Text) -> Value = crate::builtins::vectors::nots;
        EachNegation(m: &mut Machine, array: Text) -> Value = crate::builtins::vectors::negations;
        EachAbsolute(m: &mut Machine, array: Text) -> Value = crate::builtins::vectors::absolutes;
        EachField(m: &mut Machine, array: Text, mark: &Value, number: i64, count: i64) -> Value
            = crate::builtins::vectors::fields;
        EachConvertIn(m: &mut Machine, array: Text, code: &Value, memo: &mut ConversionMemo) -> Value
            = crate::builtins::vectors::convert_in;
        EachConvertOut(m: &mut Machine, array: Text, code: &Value, memo: &mut ConversionMemo) -> Value
            = crate::builtins::vectors::convert_out;
        EachFormat(m: &mut Machine, array: Text, mask: &Value, memo: &mut FormatMemo) -> Value
            = crate::builtins::vectors::formats;
        EachSum(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::sums;
        EachDifference(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::differences;
        EachProduct(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::products;
        EachQuotient(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::quotients;
        EachRemainder(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::remainders;
        EachEqual(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::equal;
        EachNotEqual(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::not_equal;
        EachLess(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::less;
        EachLessOrEqual(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::less_or_equal;
        EachGreater(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::greater;
        EachGreaterOrEqual(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::greater_or_equal;
        EachAnd(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::both;
        EachOr(m: &mut Machine, reused: i64, a: Text, b: Text) -> Value
            = crate::builtins::vectors::either;
        EachJoined(reused: i64, a: Text, b: Text) -> Value = crate::builtins::vectors::joined;
        EachSpliced(reused: i64, a: Text, between: &Value, b: Text) -> Value
            = crate::builtins::vectors::spliced;
        EachChosen(m: &mut Machine, reused: i64, tests: Text, a: Text, b: Text) -> Value
            = crate::builtins::vectors::chosen;
        Reuse(array: Value) -> Value = crate::builtins::vectors::reuse;

        // The session.
        SessionFact(m: &mut Machine, name: Text) -> Value = crate::builtins::environment::fact;
        SessionVariable(m: &mut Machine, name: Text, initial: &Value) -> Value
            = crate::builtins::environment::variable;
        SetSessionVariable(m: &mut Machine, name: Text, value: Value) -> ()
            = crate::builtins::environment::set_variable;
        SentenceWord(m: &mut Machine, number: i64) -> Value
            = crate::builtins::environment::sentence_word;
        Status(m: &mut Machine) -> i64 = crate::builtins::environment::status;
        ElementsFilled(m: &mut Machine) -> i64 = crate::builtins::environment::elements_filled;
        HostVariable(name: Text) -> Value = crate::builtins::environment::host_variable;
        HasHostVariable(name: Text) -> bool = crate::builtins::environment::has_host_variable;
        Casing(m: &mut Machine, heeds_case: bool) -> () = crate::builtins::environment::set_casing;
        Cased(m: &mut Machine, value: Value) -> Value = crate::builtins::environment::cased;

        // The terminal.
        Key(m: &mut Machine, seconds: Units) -> Value = crate::builtins::replies::key;
        KeyCode(m: &mut Machine, milliseconds: i64) -> bool = crate::builtins::replies::key_code;
        HasKey(m: &mut Machine) -> bool = crate::builtins::replies::has_key;
        HasReply(m: &mut Machine) -> bool = crate::builtins::replies::has_reply;
        ClearKeys(m: &mut Machine) -> () = crate::builtins::replies::clear_keys;
        ClearData(m: &mut Machine) -> () = crate::builtins::replies::clear_data;
        StackData(m: &mut Machine, replies: Text) -> () = crate::builtins::replies::stack;
        Nap(m: &mut Machine, milliseconds: i64) -> () = crate::builtins::replies::nap;
        InputInTime(m: &mut Machine, length: i64, hold: bool, awaits: bool, milliseconds: i64) -> bool
            = crate::builtins::replies::input;
        InputAt(m: &mut Machine, column: i64, row: i64, old: Value, mask: &Value, traps: Text,
            length: i64, awaits_return: bool, milliseconds: i64) -> i64
            = crate::builtins::replies::input_at;
        InputError(m: &mut Machine, message: Text) -> () = crate::builtins::replies::show_error;
        InputNull(m: &mut Machine, reply: Text) -> () = crate::builtins::replies::set_null_reply;
        Hush(m: &mut Machine, on: bool) -> bool = crate::builtins::console::hush;

        // Select lists.
        NamedList(m: &mut Machine, name: &Value) -> Value = crate::builtins::named_lists::named;
        StoreList(m: &mut Machine, list: &Value, number: &Value) -> ()
            = crate::builtins::named_lists::store;
        TakeActiveList(m: &mut Machine) -> Value = crate::builtins::named_lists::take_active;
        ClearList(list: &Value) -> () = crate::builtins::named_lists::clear;
        ClearAllLists(m: &mut Machine) -> () = crate::builtins::named_lists::clear_all;
        SortedList(list: &Value) -> Value = crate::builtins::named_lists::sorted;
        ListFact(m: &mut Machine, name: &Value, key: i64) -> i64
            = crate::builtins::named_lists::list_fact;
        FetchSavedList(m: &mut Machine, name: Text) -> bool
            = crate::builtins::named_lists::fetch_saved;
        FetchWholeList(m: &mut Machine, name: &Value) -> bool
            = crate::builtins::named_lists::fetch_whole;
        SaveList(m: &mut Machine, ids: Text, name: Text) -> bool
            = crate::builtins::named_lists::save;
        DeleteSavedList(m: &mut Machine, name: Text) -> bool
            = crate::builtins::named_lists::delete_saved;

        // Files, and the attempts behind ON ERROR.
        Translate(m: &mut Machine, file: &Value, ids: Text, number: i64, action: Text, lowers: bool) -> Value
            = crate::builtins::lookup::translate;
        DeleteHeldItem(file: &Value, id: Text) -> () = crate::builtins::files::delete_held;
        ReleaseNamed(m: &mut Machine, named: &Value) -> () = crate::builtins::files::release_named;
        HasFailed(m: &mut Machine) -> bool = crate::builtins::recovery::has_failed;
        RaiseFailure(m: &mut Machine) -> () = crate::builtins::recovery::raise;
        TryOpen(m: &mut Machine, dictionary: Text, name: Text) -> bool
            = crate::builtins::recovery::open;
        TryFetch(m: &mut Machine, file: &Value, id: Text) -> bool
            = crate::builtins::recovery::fetch;
        TryFetchAttribute(m: &mut Machine, file: &Value, id: Text, number: i64) -> bool
            = crate::builtins::recovery::fetch_attribute;
        TryLockItem(m: &mut Machine, file: &Value, id: Text, wait: bool) -> bool
            = crate::builtins::recovery::lock_item;
        TryReleaseItem(m: &mut Machine, file: &Value, id: Text) -> bool
            = crate::builtins::recovery::release_item;
        TryNewList(m: &mut Machine, source: &Value) -> bool = crate::builtins::recovery::new_list;
        TryWrite(m: &mut Machine, item: Text, file: &Value, id: Text, keep_lock: bool) -> bool
            = crate::builtins::recovery::write;
        TryWriteAttribute(m: &mut Machine, value: Value, number: i64, file: &Value, id: Text, keep: bool) -> bool
            = crate::builtins::recovery::write_attribute;
        TryDeleteItem(m: &mut Machine, file: &Value, id: Text) -> bool
            = crate::builtins::recovery::delete;
        TryDeleteHeldItem(m: &mut Machine, file: &Value, id: Text) -> bool
            = crate::builtins::recovery::delete_held;
        TryClearFile(m: &mut Machine, file: &Value) -> bool = crate::builtins::recovery::clear;

        // The host's files.
        OpenDirectory(m: &mut Machine, path: Text) -> bool
            = crate::builtins::host_files::open_directory;
        OpenSequential(m: &mut Machine, directory: Text, name: Text) -> bool
            = crate::builtins::host_files::open_sequential;
        IsBusy(file: &Value) -> bool = crate::builtins::host_files::is_busy;
        CreateSequential(m: &mut Machine, file: &Value) -> bool
            = crate::builtins::host_files::create;
        ReadLine(m: &mut Machine, file: &Value) -> bool = crate::builtins::host_files::read_line;
        ReadBlock(m: &mut Machine, file: &Value, length: i64) -> bool
            = crate::builtins::host_files::read_block;
        WriteSequential(m: &mut Machine, text: Text, file: &Value, at_end: bool) -> bool
            = crate::builtins::host_files::write;
        ReadAt(m: &mut Machine, file: &Value, length: i64, offset: i64) -> bool
            = crate::builtins::host_files::read_at;
        WriteAt(m: &mut Machine, block: Text, file: &Value, offset: i64) -> bool
            = crate::builtins::host_files::write_at;
        TruncateSequential(m: &mut Machine, file: &Value) -> bool
            = crate::builtins::host_files::truncate;
        Seek(m: &mut Machine, file: &Value, offset: i64, origin: i64) -> bool
            = crate::builtins::host_files::seek;
        FlushSequential(m: &mut Machine, file: &Value) -> bool = crate::builtins::host_files::flush;
        Close(m: &mut Machine, file: &Value) -> bool = crate::builtins::host_files::close;
        ReadHostFile(m: &mut Machine, path: Text) -> bool = crate::builtins::host_files::read_whole;
        WriteHostFile(m: &mut Machine, text: Text, path: Text) -> bool
            = crate::builtins::host_files::write_whole;
        DeleteHostFile(m: &mut Machine, path: Text) -> bool = crate::builtins::host_files::delete;
        FileFact(file: &Value, key: i64) -> Value = crate::builtins::host_files::file_fact;
    } };
}
