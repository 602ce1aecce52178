//! The examples of the pages on TCL and what runs from it.

use super::page::Examples;
use super::transcript::{replay, tcl_prompt};
use super::{Reader, assert_shows};

/// Day 11689 is 1 January 2000.
const SALES: [(&str, &str); 2] = [
    (
        "DICT SALES",
        "ITEM-ID,#1,#2,#3,#7,#9,#10\nZONE,A,1,,,L,6\nCLIENT,A,2,Client,,L,8\n\
         AMOUNT,A,3,,MR2,R,8\nDUE,A,4,,D2/,R,8\n",
    ),
    (
        "SALES",
        "ITEM-ID,#1,#2,#3,#4\nS1,EAST,HOLT,900,11688\nS2,WEST,AMES,300,11689\n\
         S3,EAST,AMES,-75,11700\nS4,WEST,BURR,100,11000\nS5,EAST,HOLT,500,11750\n",
    ),
];

fn with_sales(file: &str) -> Reader {
    let reader = Reader::at_site(&[file]);
    SALES.iter().for_each(|(part, items)| reader.load(&part.replace("SALES", file), items));
    reader
}

pub fn tcl(examples: &mut Examples) {
    let reader = Reader::new();
    let transcript = examples.take("console");
    let (commands, dialogue) = transcript.split_at(transcript.find("\n>").unwrap() + 1);
    replay(&reader, &commands.replace("$ ", ""), dialogue, tcl_prompt);

    let script = examples.take("text").replace('>', "");
    let script = script.replace("NEW PASSWORD:", "secret").replace("PASSWORD:", "secret");
    assert_shows(&reader.run("sma tcl -C shop", &(script + "WHO\n")).success(), &["0 PAYROLL"]);
    assert!(reader.home.path("shop/PAYROLL/BP").is_dir());
}

pub fn editor(examples: &mut Examples) {
    let reader = Reader::at_site(&[]);
    replay(&reader, "sma tcl", &examples.take("text"), |line| match line {
        "001 PRINT \"HELO\"" | "002" => Some(&line[..3]),
        _ if line.starts_with('.') => Some("."),
        _ => tcl_prompt(line),
    });

    reader.home.write("BP/TAX.RATES", "EQU YEAR TO 1986\n* 1986 and 1986\n");
    reader.home.write("BP/EDITS", examples.take("basic") + "PRINT IDS\n");
    let shown = reader.run("sma run BP/EDITS; cat BP/TAX.RATES", "").success();
    assert_eq!(shown, "221\nEQU YEAR TO 1987\n* 1987 and 1987\n");
}

pub fn dictionaries(examples: &mut Examples) {
    let reader = Reader::at_site(&["LINES", "KEYS"]);
    reader.load("DICT LINES", "ITEM-ID,#1,#2\nQTY,A,1\nPRICE,A,2\n");
    reader.load("LINES", "ITEM-ID,#1,#2,#3\nL1,3,45000,123456\n");
    let listing = examples.take("text");
    let (names, attributes) = listing.split_once('\n').unwrap();
    let second = attributes.rfind("010").unwrap() - attributes.trim_end().rfind('\n').unwrap() - 1;
    for (name, column) in names.split_whitespace().zip([0, second]) {
        let mut item = [""; 10];
        for line in attributes.lines() {
            let (number, text) =
                line[column..].split("  ").next().unwrap().split_once(' ').unwrap();
            item[number.parse::<usize>().unwrap() - 1] = text;
        }
        let headings: String = (1..=10).map(|number| format!(",#{number}")).collect();
        let cells = item.join("\",\"").replace(']', "\n");
        reader.load("DICT LINES", &format!("ITEM-ID{headings}\n{name},\"{cells}\"\n"));
    }
    let shown = reader.sentences("LIST LINES AMOUNT LINE.VALUE");
    assert_shows(&shown, &["Net.", "amount", "L1 1,234.56 1,350.00"]);

    let order = examples.take("text").replace("(null)", "");
    let values: Vec<_> = [""].into_iter().chain(order.split_whitespace()).collect();
    // The ids run the other way, so a tie would show.
    let rows = values.iter().enumerate().map(|(at, it)| format!("{},{it},X\n", 99 - at));
    reader.load("KEYS", &format!("ITEM-ID,#1,#2\n{}", rows.collect::<String>()));
    reader.load("DICT KEYS", "ITEM-ID,#1,#2,#9\nKEY,A,1,R\n");
    let ids: Vec<_> = (0..values.len()).map(|at| (99 - at).to_string()).collect();
    assert_shows(&reader.sentences("SORT KEYS BY KEY (C"), &[&ids.join(" ")]);
}

pub fn retrieval(examples: &mut Examples) {
    let reader = with_sales("SALES");
    let shown = reader.sentences(&examples.take("text"));
    // The first line has the time.
    let below_heading =
        |report: &str| report.trim_start().split_once('\n').unwrap().1.trim_end().to_owned();
    assert_eq!(below_heading(&shown), below_heading(&examples.take("text")));

    examples.skip("verb {DICT}");
    let shown = reader.run(&(examples.take("sh") + "cat sales.csv"), "").success();
    assert_shows(&shown, &["ITEM-ID,CLIENT,AMOUNT S1,HOLT,9.00 S3,AMES,-0.75 S5"]);
}

pub fn indexes(examples: &mut Examples) {
    let reader = with_sales("ORDERS");
    reader.sentences("CREATE-INDEX ORDERS CLIENT");
    replay(&reader, "sma tcl", &examples.take("text"), tcl_prompt);
}

pub fn import_export(examples: &mut Examples) {
    let reader = with_sales("ORDERS");
    reader.home.write("edited.csv", "ITEM-ID,AMOUNT\nS1,1.00\n");
    let shown = reader.run(&(examples.take("sh") + "sma export ORDERS"), "").success();
    assert_shows(&shown, &["AMOUNT,A,3", "S1,EAST,HOLT,9.00,1999-12-31"]);
}

pub fn proc(examples: &mut Examples) {
    let reader = with_sales("ORDERS");
    reader.load("DICT ORDERS", "ITEM-ID,#1,#2\nCUSTOMER,A,2\n");
    reader.home.write("procs/ORDERS.OF", examples.take("text"));
    reader.home.write("procs/FIRM", format!("PQ\n{}", examples.take("text")));
    reader.home.write("procs/MENU", "PQ\nC\nC\nC\nC\nC\nIF A2 = Q G 99\n");
    reader.run("sma import MD procs/; sma tcl -c 'CREATE-FILE CONTROL'", "").success();

    assert_shows(&reader.sentences("ORDERS.OF HOLT"), &["S1 S5 2 ITEMS LISTED."]);
    assert_shows(
        &reader.run("sma tcl -c ORDERS.OF", "NOBODY\n").success(),
        &["CUSTOMER", "NO ORDERS"],
    );

    assert_eq!(reader.sentences("FIRM"), "NO COMPANY NAME IS ON FILE\n");
    reader.load("CONTROL", "ITEM-ID,#1\nCOMPANY,ACME\n");
    assert_eq!(reader.sentences("FIRM").trim_end(), "ACME");

    assert_eq!(reader.run("sma tcl -c 'MENU Q'", "").failure(), examples.take("text"));
}

pub fn runoff(examples: &mut Examples) {
    let reader = Reader::at_site(&["DOCS (D", "LETTERS (D", "CUSTOMERS"]);
    reader.home.write("DOCS/NOTICE", examples.take("text"));
    let transcript = examples.take("text");
    let (sentence, notice) = transcript.split_once('\n').unwrap();
    assert_eq!(reader.sentences(sentence), notice);

    reader.home.write("DOCS/PRICES", examples.take("text") + "Nails\n");
    assert_shows(&reader.sentences("RUNOFF DOCS PRICES"), &["Price list Page 1 Nails"]);

    reader.home.write("LETTERS/REMINDER", examples.take("text"));
    reader.load("DICT CUSTOMERS", "ITEM-ID,#1,#2,#9\nNAME,A,1,L\nBALANCE,A,2,R\n");
    reader.load("CUSTOMERS", "ITEM-ID,#1,#2\n1,Ames,12\n2,Burr,0\n3,Holt,7\n");
    let letters = reader.sentences(&examples.take("text"));
    assert_shows(&letters, &["Dear Ames Your balance is 12 Dear Holt Your balance is 7"]);
}

pub fn tape(examples: &mut Examples) {
    let reader = Reader::new();
    // Each diskette holds a save of its own, since an image that we write never fills up.
    let save = "sma init old
        sma tcl -C old -c 'CREATE-ACCOUNT SHOP' -c 'CREATE-ACCOUNT WORKS'
        sma tcl -C old --account SHOP -c 'CREATE-FILE BP (D'
        echo 'PRINT 6 * 7' >old/SHOP/BP/ANSWER
        sma tcl -C old --tape disk1.img -c T-ATT -c 'ACCOUNT-SAVE WORKS'
        sma tcl -C old --tape disk2.img -c T-ATT -c 'ACCOUNT-SAVE SHOP'";
    reader.run(save, "").success();
    let run = "sma tcl -C site --account SHOP -c 'RUN BP ANSWER'";
    assert!(reader.run(&(examples.take("sh") + run), "").success().ends_with("\n42\n"));
}
