//! The benchmarks in the style of applications.

use std::hint::black_box;
use std::io::{BufWriter, Write};

use crate::SCALE;

/// Cents, from text with two decimal places.
fn cents(text: &str) -> Option<i64> {
    let (whole, fraction) = text.split_once('.')?;
    let size = whole.parse::<i64>().ok()?.abs() * 100 + fraction.parse::<i64>().ok()?;
    Some(if text.starts_with('-') { -size } else { size })
}

/// The price, quantity and date of an open item.
fn open_item(s: usize, v: usize) -> [String; 3] {
    let cents = (s * 7919 + v * 613) % 40_000 * 25;
    let sign = if (s + v) % 9 == 0 { "-" } else { "" };
    let price = match (s + v) % 31 {
        0 => "N/A".into(),
        _ => format!("{sign}{}.{:02}", cents / 100, cents % 100),
    };
    [price, format!("{:03}", s * v % 12 + 1), (7000 + (s * 11 + v * 17) % 150).to_string()]
}

pub fn amounts() -> String {
    let statements: Vec<Vec<_>> =
        (1..=200).map(|s| (1..=12).map(|v| open_item(s, v)).collect()).collect();
    let (mut aged, mut bad, mut large, mut check) = ([0; 4], 0, 0, 0);
    for n in 1..=80_000 * SCALE {
        let today = 7150 + n % 30;
        let mut balance = 0;
        for [price, quantity, date] in &statements[n % 200] {
            let Some(price) = cents(price) else {
                bad += 1;
                continue;
            };
            let amount = price * quantity.parse::<i64>().unwrap();
            balance += amount;
            large += usize::from(price.abs() > 500_000);
            aged[((today - date.parse::<usize>().unwrap()) / 30).min(3)] += amount;
            check += price;
        }
        check = (check + balance / 25).abs() % 1_000_003;
    }
    format!("{check} {bad} {large} {} {}", aged[0] / 100, aged[3] / 100)
}

/// Cents as `1,234.56`.
pub fn money(cents: usize) -> String {
    let mut text = format!("{}.{:02}", cents / 100, cents % 100);
    let mut place = text.len() - 3;
    while place > 3 {
        place -= 3;
        text.insert(place, ',');
    }
    text
}

/// A day from 1968 to 2099 as `MM/DD/YY`. Day 1 is 1 January 1968.
fn date(day: usize) -> String {
    let (mut year, mut day) = (1968 + (day - 1) / 1461 * 4, (day - 1) % 1461);
    let mut month = 0;
    loop {
        let february = if year % 4 == 0 { 29 } else { 28 };
        let length = [31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month];
        if day < length {
            return format!("{:02}/{:02}/{:02}", month + 1, day + 1, year % 100);
        }
        day -= length;
        (year, month) = (year + (month + 1) / 12, (month + 1) % 12);
    }
}

pub fn report() -> String {
    const COLUMNS: &str = "INVOICE  DATE       CUSTOMER               QTY     PRICE        AMOUNT";
    let mut out = BufWriter::new(std::io::stdout().lock());
    let mut lines = 0;
    let mut print = |line: &str| {
        if lines % 21 == 0 {
            let page = lines / 21 + 1;
            writeln!(out, "\x0c{:34}PAGE {page:4}\n{COLUMNS}\n", "SALES REGISTER").unwrap();
        }
        lines += 1;
        writeln!(out, "{line}").unwrap();
    };
    let (mut grand, mut subtotal, mut check) = (0, 0, 0);
    for i in 1..=150_000 * SCALE {
        let who = format!("CUSTOMER {}", (i - 1) / 25);
        let (quantity, price) = (i * 7 % 90 + 1, i * 7919 % 50_000 + 100);
        subtotal += quantity * price;
        let (date, amount) = (date(7000 + i % 3000), money(quantity * price));
        let (dollars, cents) = (price / 100, price % 100);
        let row = format!("{i:08} {date:11}{who:20}{quantity:6}{dollars:7}.{cents:02}{amount:>14}");
        print(&row);
        check = (check * 3 + usize::from(row.as_bytes()[i % 70])) % 1_000_003;
        if i % 25 == 0 {
            print(&format!("{:56}{:-<14}", "", ""));
            print(&format!("TOTAL FOR {who:46}{:>14}", money(subtotal)));
            print("");
            grand += std::mem::take(&mut subtotal);
        }
    }
    format!("{grand} {check}")
}

#[inline(never)]
fn zero_fill(number: usize, width: usize) -> String {
    format!("{number:0width$}")
}

fn check_digit(code: &str) -> String {
    let (last, others) = code.as_bytes().split_last().unwrap();
    let total: usize = others.iter().zip(1..).map(|(digit, p)| usize::from(digit - b'0') * p).sum();
    if total % 10 == usize::from(last - b'0') {
        return String::new();
    }
    format!("CHECK DIGIT OF {code} SHOULD BE {}", zero_fill(total % 10, 2))
}

fn in_range(code: &str) -> String {
    let message = if code.len() != 7 || !code.bytes().all(|byte| byte.is_ascii_digit()) {
        "SEVEN DIGITS, PLEASE"
    } else if code.parse::<usize>().unwrap() < 100_000 {
        "RESERVED"
    } else if &code[1..3] == "99" {
        "SUSPENSE ACCOUNT"
    } else {
        ""
    };
    message.into()
}

pub fn catalog() -> String {
    let rules: [fn(&str) -> String; 2] = black_box([check_digit, in_range]);
    let (mut check, mut faults) = (0, 0);
    for i in 1..=300_000 * SCALE {
        let account = zero_fill(i * 1237 % 1_000_000, 7);
        for rule in rules {
            let message = rule(&account);
            faults += usize::from(!message.is_empty());
            check = (check * 3 + message.len()) % 1_000_003;
        }
    }
    format!("{check} {faults}")
}

fn purchase_order(m: usize) -> String {
    let (date, lines) = (19_860_101 + m % 12 * 100 + m % 28, m % 6 + 3);
    let mut text = format!("BEG*00*SA*PO{}**{date}~", 10_000 + m * 37);
    text += &format!("N1*ST*SMITH{m}, JOHN   Q*92*STORE {}~", m % 17);
    for l in 1..=lines {
        let (quantity, price) = (m * l % 48 + 1, (m * 131 + l * 17) % 9000 + 100);
        text += &format!("PO1*{l}*{quantity}*EA*{price}**VP*AB-{}-X~", m * l * 7 % 1000);
    }
    text + &format!("CTT*{lines}~")
}

/// The order as a record, and its total.
fn parse_order(message: &str) -> (Vec<u8>, usize) {
    let (mut record, mut lines, mut total) = (Vec::new(), 0, 0);
    for segment in message.split_terminator('~') {
        let field = |n: usize| segment.split('*').nth(n - 1).unwrap();
        let number = |n| field(n).parse::<usize>().unwrap();
        match field(1) {
            "BEG" => {
                let ymd = field(6);
                record.extend(field(4).bytes().chain([254]));
                write!(record, "{}/{}/{}", &ymd[4..6], &ymd[6..], &ymd[2..4]).unwrap();
            }
            "N1" => {
                let (surname, given) = field(3).split_once(',').unwrap();
                let words: Vec<_> = given.split_ascii_whitespace().chain([surname]).collect();
                record.push(254);
                record.extend(words.join(" ").bytes());
            }
            "PO1" => {
                let part = field(8);
                let own = part.strip_prefix("AB-").and_then(|rest| rest.split('-').next());
                record.push(if lines == 0 { 254 } else { 253 });
                record.extend(own.unwrap_or(part).bytes());
                lines += 1;
                total += number(3) * number(5);
            }
            _ => assert_eq!(number(2), lines),
        }
    }
    (record, total)
}

pub fn parse() -> String {
    let messages: Vec<_> = (1..=100).map(purchase_order).collect();
    let mut check = 0;
    for n in 1..=60_000 * SCALE {
        let (record, total) = parse_order(&messages[n % 100]);
        check = (check * 3 + total + record.len() + usize::from(record[n % 30])) % 1_000_003;
    }
    check.to_string()
}

pub fn payroll() -> String {
    let bands = black_box([1, 2, 3, 4].map(|b| (b * b * 20_000, 5 + b * 7)));
    let (mut costs, mut check) = ([0; 20], 0);
    for employee in 1..=2_000_000 * SCALE {
        let (hours, rate) = (30 + employee * 7 % 25, 900 + employee * 131 % 3000);
        let gross = match employee % 5 {
            0 => rate * 40,
            _ => hours * rate + hours.saturating_sub(40) * rate / 2,
        };
        let dependents = employee % 4;
        let pension = match dependents {
            0 => 0,
            3 => 2500,
            _ => gross * 625 / 10_000,
        };
        let taxable = gross.saturating_sub(pension + dependents * 3800);
        let (mut tax, mut below) = (0, 0);
        for (top, percent) in bands {
            if taxable > below {
                tax += ((taxable.min(top) - below) * percent + 50) / 100;
            }
            below = top;
        }
        costs[employee % 20] += gross;
        check = (check + gross - pension - tax) % 1_000_003;
    }
    format!("{check} {}", costs[6])
}
