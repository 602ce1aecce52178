//! Tries each figure in the manual's table of limits, and one more, under a cap on memory.

use std::collections::BTreeMap;

use crate::support::{Folder, Ran};

/// Room for the stacks and a database's map, but not for the longest string or the largest array.
const CAP: &str = "-v 1500000";

/// Does something of this size.
type Attempt = fn(usize) -> Ran;

/// How a row is tried.
enum Trial {
    /// The figure itself is allowed, and one more is not.
    Exact(Attempt),
    /// One more is refused. The figure itself is costly, or counts something besides.
    Past(Attempt),
    /// It is too costly even to exceed.
    Constant(usize),
}

use Trial::{Constant, Exact, Past};

/// Each has the start of its row's description.
const TRIALS: &[(&str, Trial)] = &[
    ("Bytes of source", Past(|n| run(&"*".repeat(n)))),
    ("INCLUDEs in one", Exact(|n| run_with(&"INCLUDE A\n".repeat(n), &[("A", "*")]))),
    ("INCLUDEs within", Exact(nested_includes)),
    ("Blocks within", Exact(|n| run(&("IF 1 THEN\n".repeat(n) + &"END\n".repeat(n))))),
    ("Depth of an", Exact(|n| run(&format!("X = 'A'; X = {}", nested("TRIM(", "X", n - 1))))),
    ("Terms in an", Exact(|n| run(&format!("EQU E TO {}", nested("TRIM(", "X", n - 1))))),
    ("Bytes read for", Past(|n| run(&format!("EQU M LIT '{}'\nX = M", "Y".repeat(n))))),
    ("Errors reported", Past(|n| run(&")\n".repeat(n)))),
    ("Elements of an array", Past(|n| run(&format!("DIM A({n})")))),
    ("Whole part", Exact(|n| run(&format!("X = {} + RND(1); X += 1", n - 1)))),
    ("Length of a string", Past(|n| run(&format!("PRINT LEN(SPACE({n}))")))),
    ("Elements of all", Past(|n| run(&format!("N = {n} + RND(1); DIM A(N); A(1) = 'A'")))),
    ("CALLs within", Exact(nested_calls)),
    ("GOSUBs awaiting", Exact(nested_gosubs)),
    ("Commands within", Exact(nested_commands)),
    ("Decimal places", Exact(|n| run(&format!("X = SDIV(0, 3, {n})")))),
    ("Width of a mask", Exact(|n| run(&format!("X = OCONV(1, 'MR(#{n})')")))),
    ("Growth of data", Exact(doubling_codes)),
    ("Bytes in an id", Exact(|n| tcl(&format!("COPY BP A\n{}", "I".repeat(n)), &[("A", "")]))),
    ("Bytes in an item", Constant(sma_runtime::storage::MAX_ITEM_LENGTH)),
    ("Processes on", Constant(sma_runtime::site::MAX_PORTS)),
    ("Brackets and names", Past(|n| report(&format!("A{}", nested("(", "1", n)), 9))),
    ("Steps in a", Past(|n| report(&format!("F{}", ";1".repeat(n)), 9))),
    ("Digits in the", Exact(|n| report(&format!("A'{}'*'1'", "9".repeat(n)), 9))),
    ("Bytes in the result", Past(doubling_steps)),
    ("Width of a column", Exact(|n| report("", n))),
    ("Lines in a label", Exact(|n| tcl(&format!("LIST-LABEL BP\n1,{n},0,0,9,0"), &[("A", "")]))),
    ("Subroutines waiting", Exact(|n| proc(&format!("RI\nIH0\n1 IF A = {n} X\n+1\n[]1")))),
    ("Bytes in a buffer", Exact(|n| proc(&format!("RI\nIH{}", "A".repeat(n))))),
    ("Items open at once", Exact(nested_reads)),
    ("A column or", Exact(|n| runoff(&format!(".LEFT MARGIN {n}")))),
    ("Lines in one skip", Exact(|n| runoff(&format!(".SKIP {n}")))),
    ("Line spacing", Exact(|n| runoff(&format!(".SPACING {n}")))),
    ("The length or number", Exact(|n| runoff(&format!(".PAPER LENGTH {n}")))),
    ("Bytes in a block", Exact(|n| tcl(&format!("T-ATT {n}"), &[]))),
];

fn nested(opening: &str, middle: &str, depth: usize) -> String {
    opening.repeat(depth) + middle + &")".repeat(depth)
}

fn run(program: &str) -> Ran {
    run_with(program, &[])
}

fn run_with(program: &str, others: &[(&str, &str)]) -> Ran {
    let folder = Folder::with(others);
    folder.write("MAIN", program);
    folder.sma_within(CAP, "run MAIN")
}

/// Runs a sentence and its replies in a new site that has `items` in BP.
fn tcl(script: &str, items: &[(&str, &str)]) -> Ran {
    let folder = Folder::with(&[]);
    items.iter().for_each(|(id, item)| folder.write(format!("BP/{id}"), item));
    tcl_in(&folder, script)
}

fn tcl_in(folder: &Folder, script: &str) -> Ran {
    let (sentence, replies) = script.split_once('\n').unwrap_or((script, ""));
    folder.write("replies", format!("{replies}\n"));
    folder.sma("init").success();
    folder.sma_within(CAP, &format!("tcl -c '{sentence}' < replies"))
}

fn proc(lines: &str) -> Ran {
    tcl("COPY BP P' -c 'P\n(MD", &[("P", &format!("PQ\n{lines}\n"))])
}

fn runoff(command: &str) -> Ran {
    tcl("RUNOFF BP DOC", &[("DOC", &format!("{command}\nText\n"))])
}

/// Works out a definition that has this code and width.
fn report(code: &str, width: usize) -> Ran {
    let definition = format!("A\n1\n\n\n\n\n\n{code}\nL\n{width}\n");
    tcl("COUNT BP \"X\" USING BP WITH X", &[("X", &definition)])
}

/// The items `A1` and so on up to `last`, each of which names the next after `word`.
fn linked(directory: &str, word: &str, last: usize) -> Folder {
    let folder = Folder::with(&[(&format!("{directory}/A{last}"), "* The end")]);
    (1..last)
        .for_each(|at| folder.write(format!("{directory}/A{at}"), format!("{word} A{}", at + 1)));
    folder
}

fn nested_includes(depth: usize) -> Ran {
    linked(".", "INCLUDE", depth + 1).sma_within(CAP, "run A1")
}

fn nested_reads(items: usize) -> Ran {
    tcl_in(&linked("BP", ".READ", items), "RUNOFF BP A1")
}

fn nested_calls(depth: usize) -> Ran {
    let again = format!("SUBROUTINE AGAIN(N)\nN += 1; IF N < {depth} THEN CALL AGAIN(N)\nRETURN\n");
    Folder::with(&[("MAIN", "N = 0; CALL AGAIN(N)"), ("AGAIN", &again)])
        .sma_within(CAP, "run MAIN AGAIN")
}

fn nested_gosubs(depth: usize) -> Ran {
    run(&format!("N = 0; GOSUB 1; STOP\n1 N += 1; IF N < {depth} THEN GOSUB 1\nRETURN"))
}

fn nested_commands(depth: usize) -> Ran {
    let again = format!("COMMON /C/ N\nN += 1; IF N < {depth} THEN EXECUTE 'RUN BP A'");
    tcl("BASIC BP A' -c 'RUN BP A", &[("A", &again)])
}

fn doublings(growth: usize) -> usize {
    growth.next_power_of_two().ilog2() as usize
}

fn doubling_codes(growth: usize) -> Ran {
    run(&format!("X = OCONV('A', STR('MX' : CHAR(253), {}))", doublings(growth)))
}

fn doubling_steps(length: usize) -> Ran {
    report(&format!("F;'A'{}", ";P;:".repeat(doublings(length))), 9)
}

/// The description of each row, its figure as a number, and that as a message may spell it.
fn table() -> BTreeMap<&'static str, (usize, [String; 2])> {
    let page = include_str!("../../../../docs/limits.md");
    let rows = page.lines().map(|line| line.split('|').map(str::trim).collect::<Vec<_>>());
    let row = |cells: Vec<&'static str>| {
        let ["", _, what, limit, ""] = cells[..] else { return None };
        let mut words = limit.split(' ');
        let count: usize = words.next()?.replace(',', "").parse().ok()?;
        let unit = words.next().unwrap_or_default();
        let power = ["KiB", "MiB", "GiB"].iter().position(|it| *it == unit).map_or(0, |at| at + 1);
        let figure = count << (10 * power);
        let in_units = if power == 0 { figure.to_string() } else { format!("{count} {unit}") };
        Some((what, (figure, [figure.to_string(), in_units])))
    };
    rows.filter_map(row).collect()
}

#[test]
fn many_long_results_count_as_one() {
    let ran = report(&format!("F;'A'{}{}", ";P;:".repeat(20), ";P".repeat(5000)), 9);
    assert!(ran.status == Some(1) && ran.output.starts_with("[700]"), "{ran:?}");
}

#[test]
fn the_table_gives_each_limit_and_the_error_past_it_gives_the_same() {
    let mut table = table();
    let mut faults = Vec::new();
    for (start, trial) in TRIALS {
        let what = *table.keys().find(|what| what.starts_with(start)).expect(start);
        let (figure, spellings) = table.remove(what).unwrap();
        // Its exit status, whether it complained of the limit, and what it said.
        let try_with = |attempt: &Attempt, size| {
            let Ran { status, output, messages } = attempt(size);
            let said = output + &messages;
            let is_complaint = said.contains("error") || said.contains('[');
            let is_told = is_complaint && spellings.iter().any(|spelling| said.contains(spelling));
            (status, is_told, format!("{what}, with {size}: {status:?} {said:.400}"))
        };
        if let Exact(attempt) = trial {
            let (status, is_told, said) = try_with(attempt, figure);
            faults.extend((status != Some(0) || is_told).then_some(said));
        }
        match trial {
            Constant(constant) => assert_eq!(figure, *constant, "{what}"),
            Exact(attempt) | Past(attempt) => {
                let (status, is_told, said) = try_with(attempt, figure + 1);
                faults.extend((!matches!(status, Some(0 | 1)) || !is_told).then_some(said));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(table.is_empty(), "no trial of {table:?}");
}
