//! Makes up a main program and its subroutines, as tangled as old code can be.
//!
//! Every label and loop burns FUEL, so every program ends.

use crate::expression::Expressions;

/// Stands on a line of its own, where the test may add code that does nothing.
pub const PADDING: &str = "<padding>";

const KINDS: [char; 5] = ['B', 'W', 'D', 'T', 'M'];
const BURN: &str = "FUEL = FUEL - 1; IF FUEL LT 0 THEN GOTO 999";
/// The labels that any statement may jump to, and those that start orderly routines.
const TANGLED_LABELS: u32 = 6;
const ROUTINES: std::ops::Range<u32> = 101..104;

/// A function that changes what the expression around it may have read.
const MEDDLE: &str = "FUNCTION MEDDLE(A, B)\nCOMMON C1\nWAS = A; A = B; C1 = 5\nRETURN WAS\n";

pub struct Programs {
    /// The name and text of each, the main program first.
    pub items: Vec<(&'static str, String)>,
}

impl Programs {
    pub fn generate(seed: u64) -> Programs {
        let mut make = Expressions::new(seed);
        let precision = [4, 4, 0, 2, 6, 1, 9, 14][make.random.usize(..8)];
        let leaf = calculating_leaf(&mut make, precision);
        let mut unit = |header: &str, callees, fuel, length| {
            let text = format!("{header}\nPRECISION {precision}\nFUEL = {fuel}\n");
            make.calls_function = !header.contains("INNER");
            let is_tangled = !make.one_in(3);
            Writer { make: &mut make, text, callees, is_tangled, labels: 0 }.unit(length)
        };
        let items = vec![
            ("MAIN", unit("", &["OUTER", "INNER", "LEAF"], 150, 36)),
            ("OUTER", unit("SUBROUTINE OUTER(P1, P2, MAT PA)", &["INNER", "LEAF"], 6, 8)),
            ("INNER", unit("SUBROUTINE INNER(P1, P2, MAT PA)", &[], 4, 4)),
            ("LEAF", leaf),
            ("MEDDLE", MEDDLE.to_owned()),
        ];
        Programs { items }
    }
}

/// A subroutine that only calculates, and so opens its frame only to warn or fail.
fn calculating_leaf(make: &mut Expressions, precision: u8) -> String {
    const PLACES: [&str; 6] = ["P1", "P2", "PA(2)", "C1", "L1", "L2"];
    let mut text = format!("SUBROUTINE LEAF(P1, P2, MAT PA)\nPRECISION {precision}\n");
    text += "COMMON C1\nDIM PA(6)\n";
    for _ in 0..4 {
        let [target, left, right, tested] = [(); 4].map(|()| make.pick(&PLACES));
        let (operator, constant) = (make.pick(&["+", "-", "*", "/"]), make.pick(&["7", "64"]));
        text += &match make.random.u32(..4) {
            0 => format!("{target} = {left}\n"),
            1 => format!("IF {tested} GT {left} THEN {target} = 'SIXTEEN  LETTERS'\n"),
            2 => format!("{target} = REM({left} {operator} {right}, {constant})\n"),
            _ => format!("IF {tested} # {constant} THEN {target} = {left} {operator} {right}\n"),
        };
    }
    text + "RETURN\n"
}

struct Writer<'a> {
    make: &'a mut Expressions,
    text: String,
    callees: &'static [&'static str],
    /// Whether to jump into and out of loops and routines.
    is_tangled: bool,
    /// How many of the tangled labels have been placed.
    labels: u32,
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text += line.as_ref();
        self.text.push('\n');
    }

    fn unit(mut self, length: u32) -> String {
        let is_main = !self.text.starts_with("SUBROUTINE");
        self.line("COMMON C1, CA(6), C2");
        self.line("DIM BA(6), WA(6), DA(6), TA(6), MA(2,3), PA(6)");
        self.line("COMMON /NAMED/ N1, NA(3); DEFFUN MEDDLE(A, B); DIM RA(FUEL)");
        self.first_values();
        if is_main {
            // A stray RETURN then has somewhere to go.
            self.line(format!("1000 {BURN}\nGOSUB 1001; GOTO 1000\n1001 NULL"));
        }
        (0..length).for_each(|_| self.statement(2));
        self.line(if is_main { "RETURN" } else { "GOTO 999" });
        for label in ROUTINES {
            self.line(format!("{label} {BURN}"));
            self.block(1);
            self.line("RETURN");
        }
        while self.labels < TANGLED_LABELS {
            self.label();
            self.line("RETURN");
        }
        let (kind, target) = (self.make.pick(&["RETURN TO", "GOTO"]), self.target());
        self.line(format!("998 {kind} {target}"));
        self.line("999 PRINT W1:' ':D1:' ':T1:' ':M1:' ':C1:' ':P1:' ':BA(1):' ':MA(2,3)");
        self.line(if is_main { "END" } else { "RETURN" });
        self.text
    }

    /// Some variables are left unassigned.
    fn first_values(&mut self) {
        let odds = [2, 8, 1000][self.make.random.usize(..3)];
        for (kind, value) in KINDS.into_iter().zip(["1", "7", "2.5", "'TEXT'", "3"]) {
            let scalars = (1..=4).map(|number| format!("{kind}{number}"));
            for name in scalars.chain([format!("MAT {kind}A")]) {
                if !self.make.one_in(odds) {
                    self.line(format!("{name} = {value}"));
                }
            }
        }
    }

    fn label(&mut self) {
        self.labels += 1;
        self.line(format!("{} {BURN}", self.labels));
    }

    fn block(&mut self, depth: u32) {
        (0..self.make.random.u32(1..4)).for_each(|_| self.statement(depth));
    }

    fn statement(&mut self, depth: u32) {
        if self.labels < TANGLED_LABELS && self.make.one_in(10) {
            self.label();
        }
        if self.make.one_in(25) {
            self.line(PADDING);
        }
        let line = match self.make.random.u32(..20) {
            0..3 if depth > 0 => return self.compound(depth - 1),
            0..11 => {
                let kind = KINDS[self.make.random.usize(..KINDS.len())];
                self.make.assignment(kind)
            }
            11..14 => format!("PRINT {}:' ':{}", self.make.any(2), self.make.place("WDTMB")),
            14 | 15 => self.edit(),
            16 if !self.callees.is_empty() => self.call(),
            16 if self.make.one_in(2) => self.counted_loop(),
            17 if self.make.one_in(2) => self.counted_loop(),
            16 | 17 => self.bulk_change(),
            _ => self.jump(),
        };
        self.line(line);
    }

    fn compound(&mut self, depth: u32) {
        let make = &mut *self.make;
        let (head, middle, end) = match make.random.u32(..4) {
            0 => {
                (format!("IF {} THEN", make.condition(2)), "END ELSE".to_owned(), "END".to_owned())
            }
            1 => (
                format!("BEGIN CASE\nCASE {}", make.condition(1)),
                format!("CASE {}", make.any(0)),
                "END CASE".to_owned(),
            ),
            2 => (
                format!("LOOP\n{BURN}"),
                format!("UNTIL {} OR REM(FUEL,4) = 0 DO", make.condition(1)),
                "REPEAT".to_owned(),
            ),
            _ => {
                let (counter, steps) = match make.pick(&["W1", "W2", "D1", "M1", "P1"]) {
                    whole @ ("W1" | "W2") => (whole, ["1", "2", "-1", "W3"]),
                    other => (other, ["1", "1.5", "-1.25", "D2"]),
                };
                let (start, limit, step) =
                    (make.random.i32(-1..4), make.index(), make.pick(&steps));
                let head = format!("FOR {counter} = {start} TO {limit} STEP {step}\n{BURN}");
                (head, format!("PRINT {counter}"), format!("NEXT {counter}"))
            }
        };
        self.line(head);
        self.block(depth);
        self.line(middle);
        self.block(depth);
        self.line(end);
    }

    /// A loop with no label or fuel in it, whose subscripts may be provably in bounds, or just not.
    fn counted_loop(&mut self) -> String {
        let make = &mut *self.make;
        let range = [
            "1 TO 6",
            "6 TO 1 STEP -1",
            "2 TO 5",
            "1 TO REM(W1,7)",
            "1 TO 6 STEP ABS(REM(W2,3))+1",
        ];
        let range = make.pick(&range);
        let subscript =
            if make.one_in(12) { make.pick(&["K+1", "K-1"]) } else { make.pick(&["K", "7-K"]) };
        let (kind, guard) = (
            ['B', 'W', 'D'][make.random.usize(..3)],
            make.pick(&["K GT 2", "K # 6", "K LT 7", "K"]),
        );
        let (value, weight) = (make.of_kind(kind), make.whole(0));
        format!(
            "FOR K = {range}\nIF {guard} THEN {kind}A({subscript}) = {value}\n\
             W4 = W4 + BA(K) * K - {weight}\nNEXT K\n\
             FOR K = {range}; W3 = W3 + BA(K); NEXT K\nPRINT K:' ':W3:' ':W4"
        )
    }

    /// A change in place, whose operand may be the variable changed.
    fn edit(&mut self) -> String {
        let make = &mut *self.make;
        let place = make.place("TM");
        let operand = if make.one_in(4) { place.clone() } else { make.any(1) };
        let edit = match make.random.u32(..5) {
            0 => format!("{place} = {place} : '+' : {operand}"),
            1 => format!("{place}<{},{}> = {operand}", make.index(), make.index()),
            2 => format!("{place} = INSERT({place},{},0,0,{operand})", make.index()),
            3 => format!("{place}[{},{}] = {operand}:'.'", make.index(), make.index()),
            _ => format!(
                "LOCATE {operand} IN {place},1 BY 'AR' SETTING {} ELSE PRINT",
                make.place("W")
            ),
        };
        format!("IF LEN({place}) LT 200 THEN {edit}")
    }

    fn call(&mut self) -> String {
        let make = &mut *self.make;
        let first = if make.one_in(4) { make.any(1) } else { make.place("WDTMM") };
        let second = if make.one_in(3) { first.clone() } else { make.place("DTMM") };
        let array = make.pick(&["MA", "CA", "PA", "TA"]);
        let callee = make.pick(self.callees);
        let (set_up, callee) = if make.one_in(4) {
            (format!("NAME = '{callee}'; "), "@NAME")
        } else {
            (String::new(), callee)
        };
        format!("{set_up}CALL {callee}({first}, {second}, MAT {array})")
    }

    fn bulk_change(&mut self) -> String {
        let make = &mut *self.make;
        let kind = KINDS[make.random.usize(..KINDS.len())];
        match make.random.u32(..8) {
            0 => "DATA FUEL; CLEAR; INPUT FUEL".to_owned(),
            3 => format!("DIM RA(ABS(REM({},5))+2)", make.whole(0)),
            1 | 2 => format!(
                "MAT {} = MAT {}",
                make.pick(&["MA", "CA", "PA"]),
                make.pick(&["MA", "CA", "PA", "DA"])
            ),
            _ => format!("MAT {kind}A = {}", make.of_kind(kind)),
        }
    }

    fn target(&mut self) -> u32 {
        if self.is_tangled && self.make.one_in(2) {
            self.make.random.u32(1..=TANGLED_LABELS)
        } else {
            self.make.random.u32(ROUTINES)
        }
    }

    fn jump(&mut self) -> String {
        let (condition, index) = (self.make.condition(1), self.make.index());
        let [first, second, third] = [(); 3].map(|()| self.target());
        match self.make.random.u32(..if self.is_tangled { 12 } else { 5 }) {
            0..3 => format!("GOSUB {first}"),
            3 => format!("ON {index} GOSUB {first},{second},{third}"),
            4 => format!("IF {condition} THEN RETURN"),
            5..9 => format!("IF {condition} THEN GOTO {first}"),
            9 | 10 => format!("ON {index} GOTO {first},{second},{third}"),
            _ if self.make.one_in(4) => format!("IF {condition} THEN RETURN TO {first}"),
            _ => format!("IF {condition} THEN GOSUB 998"),
        }
    }
}
