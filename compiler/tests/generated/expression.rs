//! Makes up expressions.
//!
//! A name's first letter says what it is given, so that inference finds every mix of kinds: W whole
//! numbers, D decimals, T text, M anything, and B numbers within bounds.

use fastrand::Rng;

/// Around 2^63, that limit scaled by each PRECISION, and their square roots.
const EDGES: [&str; 14] = [
    "9223372036854775807",
    "9223372036854775806",
    "(-9223372036854775807-1)",
    "4611686018427387904",
    "922337203685477580",
    "92233720368547758",
    "922337203685477",
    "922337203685478",
    "(-922337203685478)",
    "9223372036854",
    "9223372036855",
    "3037000500",
    "30370005",
    "303700",
];
const DECIMAL_EDGES: [&str; 7] = [
    "922337203685477.5807",
    "922337203685477.5808",
    "(-922337203685477.5808)",
    "9223372036854.775807",
    "(-9223372036854.775808)",
    "92233720368547758.07",
    "9223372036854775807.5",
];
const TEXTS: [&str; 14] = [
    "''",
    "'A'",
    "'007'",
    "'-'",
    "'1.50'",
    "'-0'",
    "'12'",
    "'SEVEN77'",
    "'EIGHT888'",
    "'FIFTEEN LETTERS'",
    "'SIXTEEN  LETTERS'",
    "'000000000000000000002'",
    "@AM",
    "('B':@VM:'3')",
];

pub struct Expressions {
    pub random: Rng,
    /// One constant in so many is near a limit.
    edge_odds: u32,
    modulus: u64,
    /// Whether the unit being written may call the function.
    pub calls_function: bool,
}

impl Expressions {
    pub fn new(seed: u64) -> Expressions {
        let mut random = Rng::with_seed(seed);
        let edge_odds = [6, 30, 200, 10_000][random.usize(..4)];
        let modulus = (1 << [7, 8, 15, 16, 31, 32][random.usize(..6)]) + random.u64(..2);
        Expressions { edge_odds, modulus, calls_function: false, random }
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.random.u32(..odds) == 0
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.random.usize(..choices.len())]
    }

    /// A variable or element of one of `kinds`.
    pub fn place(&mut self, kinds: &str) -> String {
        let kind = char::from(kinds.as_bytes()[self.random.usize(..kinds.len())]);
        match self.random.u32(..8) {
            0 if kind == 'M' => format!("MA({},{})", self.subscript(2), self.subscript(3)),
            0 | 1 if kind == 'M' => self
                .pick(&["C1", "C2", "CA(2)", "P1", "P2", "PA(6)", "N1", "NA(3)", "RA(2)"])
                .to_owned(),
            0 => format!("{kind}A({})", self.subscript(6)),
            _ if kind == 'B' => format!("BA({})", self.subscript(6)),
            _ => format!("{kind}{}", self.random.u32(1..=4)),
        }
    }

    fn subscript(&mut self, size: u32) -> String {
        match self.random.u32(..400) {
            0 => self.place("W"),
            1..200 => self.random.u32(1..=size).to_string(),
            _ => format!("ABS(REM({},{size}))+1", self.place("WWD")),
        }
    }

    /// A small index, now and then zero or negative.
    pub fn index(&mut self) -> String {
        if self.one_in(3) {
            format!("REM({},4)", self.place("WD"))
        } else {
            self.random.i32(-1..5).to_string()
        }
    }

    pub fn byte(&mut self) -> String {
        match self.random.u32(..4) {
            0 => self.condition(1),
            // The widths of narrow arrays change at these.
            1 => format!("REM({},{})", self.whole(1), self.modulus),
            2 => format!("ABS(REM({},{}))", self.whole(1), self.modulus),
            _ => self.pick(&["0", "1", "99"]).to_owned(),
        }
    }

    pub fn whole(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.random.u32(..if depth == 0 { 5 } else { 14 }) {
            0 | 1 if self.one_in(self.edge_odds) => self.pick(&EDGES).to_owned(),
            0 | 1 => {
                self.pick(&["0", "1", "(-1)", "2", "3", "(-7)", "10", "255", "1000"]).to_owned()
            }
            2..5 => self.place("WWWB"),
            5..7 => {
                format!("({} {} {})", self.whole(below), self.pick(&["+", "-"]), self.whole(below))
            }
            7 => format!("(REM({},1000) * REM({},99999))", self.whole(below), self.whole(below)),
            8 if self.one_in(2) => {
                let divisor = self.pick(&["3", "7", "64", "1000003", "2147483647", "4294967311"]);
                let size = format!(
                    "ABS(REM({},{}))",
                    self.whole(below),
                    self.pick(&["2147483648", EDGES[0]])
                );
                format!("(INT({size} / {divisor}) - REM({size},{divisor}))")
            }
            8 => format!("REM({},{})", self.whole(below), self.whole(below)),
            9 => format!("INT({} / {})", self.whole(below), self.whole(below)),
            10 => format!("INT({})", self.decimal(below)),
            11 => format!("ABS({})", self.whole(below)),
            12 => format!("LEN({})", self.any(below)),
            _ => self.condition(below),
        }
    }

    pub fn decimal(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.random.u32(..if depth == 0 { 6 } else { 16 }) {
            0 if self.one_in(self.edge_odds) => self.pick(&DECIMAL_EDGES).to_owned(),
            0 => {
                self.pick(&["0.5", "(-0.0001)", "1.25", "0.000001", "(-2.75)", "99.99"]).to_owned()
            }
            1 => self.whole(depth),
            2..6 => self.place("DDDDWMMT"),
            6..11 => {
                let operator = self.pick(&["+", "-", "+", "-", "/", "*"]);
                format!("({} {operator} {})", self.decimal(below), self.decimal(below))
            }
            11 => format!("({} * REM({},3))", self.decimal(below), self.decimal(below)),
            12 => format!("REM({},{})", self.decimal(below), self.decimal(below)),
            13 => format!("({} / {})", self.decimal(below), self.pick(&["2", "3", "100", "(-1)"])),
            14 => format!("({} * {})", self.decimal(below), self.pick(&["0.5", "0.01", "(-1)"])),
            _ => format!("{}({})", self.pick(&["ABS", "SQRT", "-", "+"]), self.decimal(below)),
        }
    }

    pub fn text(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        match self.random.u32(..if depth == 0 { 4 } else { 11 }) {
            0 | 1 => self.pick(&TEXTS).to_owned(),
            2 | 3 => self.place("T"),
            4 | 5 => format!("({} : '/' : {})[1,40]", self.any(below), self.any(below)),
            6 => format!("EXTRACT({},{},{},0)", self.any(below), self.index(), self.index()),
            7 => format!("FIELD({},'/',{})", self.any(below), self.index()),
            8 => format!("DELETE({},{},0,0)", self.any(below), self.index()),
            9 => format!("OCONV({},{})", self.any(below), self.pick(&["'MR2,'", "'MCL'"])),
            _ => {
                let (edit, array) = (self.pick(&["INSERT", "REPLACE"]), self.any(below));
                format!(
                    "{edit}({array},{},{},0,{})[1,60]",
                    self.index(),
                    self.index(),
                    self.any(below)
                )
            }
        }
    }

    pub fn any(&mut self, depth: u32) -> String {
        if depth > 0 && self.one_in(12) {
            let kind = ['W', 'D', 'M'][self.random.usize(..3)];
            let mut side = || if kind == 'W' { self.whole(0) } else { self.any(depth - 1) };
            let (then, otherwise) = (side(), side());
            return format!("(IF {} THEN {then} ELSE {otherwise})", self.condition(depth - 1));
        } else if depth > 0 && self.calls_function && self.one_in(20) {
            return format!("MEDDLE({}, {})", self.place("WDTM"), self.any(depth - 1));
        }
        match self.random.u32(..4) {
            0 => self.whole(depth),
            1 => self.decimal(depth),
            2 => self.text(depth),
            _ => self.place("M"),
        }
    }

    pub fn condition(&mut self, depth: u32) -> String {
        let below = depth.saturating_sub(1);
        let relation = self.pick(&["EQ", "NE", "LT", "LE", "GT", "GE"]);
        match self.random.u32(..9) {
            6.. => format!("({} {relation} {})", self.place("WWB"), self.whole(0)),
            0 => format!("NOT({})", self.any(below)),
            1 => format!("({} {} {})", self.any(below), self.pick(&["AND", "OR"]), self.any(below)),
            2 => format!("({} {relation} {})", self.decimal(below), self.decimal(below)),
            _ => format!("({} {relation} {})", self.any(below), self.any(below)),
        }
    }

    /// A place, and a value of its kind.
    pub fn assignment(&mut self, kind: char) -> String {
        format!("{} = {}", self.place(&kind.to_string()), self.of_kind(kind))
    }

    pub fn of_kind(&mut self, kind: char) -> String {
        match kind {
            'B' => self.byte(),
            'W' => self.whole(2),
            'D' => self.decimal(2),
            'T' => self.text(2),
            _ => self.any(2),
        }
    }
}
