//! The table of how long checking and building take, for a generated application of 1,000 items.

use std::fs;
use std::path::Path;

use super::table::{at_least, at_most, figure, print_heading, print_row};
use super::timing::{Trial, median_of, succeed};
use super::workshop::{Desk, Workshop};
use crate::Error;

pub(super) const NAME: &str = "application";
const ROUNDS: usize = 5;
const ITEMS: usize = 1000;
/// Each is one main program and its subroutines, and has a record layout to include.
const MODULES: usize = 50;
const FIELDS: usize = 24;

const SHARED: &str = "\
* What every program shares
COMMON CUSTOMERS, ORDERS, USER.ID, TODAY, SETTINGS(20)
EQU AM TO CHAR(254), VM TO CHAR(253)
EQU TRUE TO 1, FALSE TO 0
";

pub(super) fn report(workshop: &Workshop) -> Result<(), Error> {
    let desk = workshop.desk()?;
    desk.init(&[])?;
    let lines = generate(desk.path())?;
    let check = || Ok(succeed(&mut desk.sma(&["check", "--deny", "warnings", "."]))?.seconds);
    let rate = lines as f64 / 1000.0 / median_of(ROUNDS, check)?;
    let cold = build(&desk, ITEMS)?;
    let unchanged = median_of(ROUNDS, || build(&desk, 0))?;
    fs::write(desk.path().join("INC/LAYOUT.0"), layout(0) + "* changed\n")?;
    let one_include = build(&desk, ITEMS / MODULES)?;

    print_heading(&[&format!("An application of {ITEMS} items and {lines} lines"), "Figure"]);
    print_row(&["`sma check`, thousands of lines a second", &at_least(rate, 300.0)]);
    print_row(&["`sma build`, the first time (s)", &figure(cold)]);
    print_row(&["`sma build`, unchanged (s)", &at_most(unchanged, 1.0)]);
    let label = format!("`sma build`, with a change to what {} include (s)", ITEMS / MODULES);
    print_row(&[label, figure(one_include)]);
    Ok(())
}

/// Times a build that must compile just so many items.
fn build(desk: &Desk, compiled: usize) -> Result<f64, Error> {
    let unchanged = ITEMS - compiled;
    let answer =
        format!("built {ITEMS} programs: {compiled} compiled, {unchanged} unchanged, 0 failed");
    Trial { command: desk.sma(&["build"]), answer }.seconds()
}

/// Writes the application, and gives its number of lines. An include counts once.
fn generate(site: &Path) -> Result<usize, Error> {
    fs::create_dir(site.join("INC"))?;
    let programs = (0..ITEMS).map(|number| (format!("BP/ITEM.{number}"), item(number)));
    let layouts = (0..MODULES).map(|module| (format!("INC/LAYOUT.{module}"), layout(module)));
    let mut lines = 0;
    for (path, text) in programs.chain(layouts).chain([("INC/SHARED".into(), SHARED.into())]) {
        lines += text.lines().count();
        fs::write(site.join(path), text)?;
    }
    Ok(lines)
}

fn layout(module: usize) -> String {
    let field = |field| format!("EQU FIELD.{field} TO {}\n", (field + module) % FIELDS + 1);
    format!("* The record of module {module}\n") + &(0..FIELDS).map(field).collect::<String>()
}

/// From 90 to 550 lines. It calls the next item of its module.
fn item(number: usize) -> String {
    let steps = 3 + number * 7 % 18;
    let is_main = number < MODULES;
    let mut text = match is_main {
        true => format!("* The menu of module {number}\n"),
        false => format!("SUBROUTINE ITEM.{number}(ID, TOTAL)\n"),
    };
    text += &format!("INCLUDE INC SHARED\nINCLUDE INC LAYOUT.{}\n", number % MODULES);
    if is_main {
        text += "OPEN 'ORDERS' TO ORDERS ELSE STOP 201, 'ORDERS'\nINPUT ID\nTOTAL = 0\n";
    }
    text += "READU RECORD FROM ORDERS, ID ELSE RECORD = ''\n";
    text.extend((0..steps).map(|step| format!("GOSUB {}\n", 100 * (step + 1))));
    text += "WRITE RECORD ON ORDERS, ID\n";
    if number + MODULES < ITEMS {
        text += &format!("CALL ITEM.{}(ID, TOTAL)\n", number + MODULES);
    }
    text += if is_main { "STOP\n" } else { "RETURN\n" };
    text.extend((0..steps).map(|step| routine(number, step)));
    text + "END\n"
}

fn routine(number: usize, step: usize) -> String {
    let (label, row) = (100 * (step + 1), step + 2);
    let [prices, counts, state] = [0, 5, 11].map(|offset| (number + step + offset) % FIELDS);
    format!(
        r#"*
{label} * Price the lines of part {step}
   LINES = DCOUNT(RECORD<FIELD.{prices}>, VM)
   AMOUNT.{step} = 0
   FOR LINE = 1 TO LINES
      PRICE = RECORD<FIELD.{prices},LINE>
      AMOUNT.{step} = AMOUNT.{step} + PRICE * RECORD<FIELD.{counts},LINE> / 100
   NEXT LINE
   BEGIN CASE
      CASE RECORD<FIELD.{state}> = "HOLD"
         PRINT @(0,{row}) : "Order " : ID : " is on hold since " : OCONV(TODAY, "D2/")
      CASE AMOUNT.{step} > SETTINGS({})
         PRINT @(0,{row}) : "Over the limit:" : AMOUNT.{step} "R2,#12"
      CASE 1
         LOCATE ID IN RECORD<FIELD.{state}>,1 BY "AL" SETTING AT ELSE
            RECORD = INSERT(RECORD, FIELD.{state}, AT, 0, ID)
         END
   END CASE
   READV NAME FROM CUSTOMERS, FIELD(ID, "*", 1), 1 THEN
      IF NAME[1,3] = "THE" THEN NAME = TRIM(NAME[4,99])
   END ELSE
      NAME = "Unknown"
   END
   CRT NAME "L#30" : USER.ID
   TOTAL = TOTAL + AMOUNT.{step}
RETURN
"#,
        step + 1
    )
}
