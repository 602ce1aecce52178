//! The benchmarks that each try one part of the language.

use std::hint::black_box;
use std::io::Write;

use crate::SCALE;

pub fn sieve() -> String {
    let mut flags = vec![0u8; 500_000 * SCALE + 1];
    let mut primes = 0;
    for _ in 0..60 {
        flags.fill(1);
        for k in 1..499 * SCALE + 1 {
            if flags[k] != 0 {
                let mut m = 2 * k * (k + 1);
                while m < 499_999 * SCALE + 1 {
                    flags[m] = 0;
                    m += 2 * k + 1;
                }
            }
        }
        primes =
            black_box(1 + flags[1..499_999 * SCALE + 1].iter().map(|&f| u32::from(f)).sum::<u32>());
    }
    primes.to_string()
}

pub fn ledger() -> String {
    const ONE: i64 = 10_000;
    let mut total = 0;
    for loan in 1..=black_box(60_000 * SCALE as i64) {
        let mut balance = 50_000 * ONE + loan * 37 % 9000 * 102_500;
        let rate = 2500 + loan % 4 * 2500;
        let mut paid = 0;
        for _ in 0..360 {
            let interest = (balance * rate / ONE + ONE / 2) / ONE * 100;
            balance += interest - 16_007_500;
            if balance < 0 {
                balance += 400_005_000;
            }
            paid += interest;
        }
        total += paid / ONE;
    }
    total.to_string()
}

pub fn walk() -> String {
    let mut total = 0;
    for pass in 1..=10 {
        let ids: Vec<String> = (1..=20_000 * SCALE).map(|i| format!("P{}", i * 7)).collect();
        let quantities: Vec<usize> = (1..=20_000 * SCALE).map(|i| i * pass % 97).collect();
        total += black_box(ids).iter().zip(quantities).map(|(id, q)| id.len() * q).sum::<usize>();
    }
    total.to_string()
}

pub fn tally() -> String {
    let (mut seed, mut check) = (1, 0);
    let mut code = Vec::new();
    for _ in 0..4000 * SCALE {
        let mut rows: Vec<(Vec<u8>, usize, usize)> = Vec::new();
        for _ in 0..250 {
            seed = (seed * 75 + 74) % 65_537;
            code.clear();
            write!(code, "C{}", seed % 60).unwrap();
            match rows.binary_search_by(|row| row.0.cmp(&code)) {
                Ok(p) => {
                    rows[p].1 += seed % 1000;
                    rows[p].2 += 1;
                }
                Err(p) => rows.insert(p, (code.clone(), seed % 1000, 1)),
            }
        }
        for (p, row) in rows.iter().enumerate() {
            check = (check + (p + 1) * row.1 + row.2) % 1_000_003;
        }
    }
    check.to_string()
}

pub fn text() -> String {
    let mut check = 0;
    for i in 1..=300_000 * SCALE {
        let text = format!("INV{i},  ACME   TRADING {} ,{},NET 30", i % 50, i * 13 % 9973);
        let field = |n| text.split(',').nth(n).unwrap();
        let who = field(1).split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        let key: Vec<u8> = who.bytes().filter(|&c| c != b' ').collect();
        let matches = key.len() == 13
            && key[..11].iter().all(u8::is_ascii_alphabetic)
            && key[11..].iter().all(u8::is_ascii_digit);
        check += usize::from(matches) + field(2).parse::<usize>().unwrap();
        check += text.find("NET").unwrap() + 1 + text.matches(',').count();
        check = (check + usize::from(key[key.len() - 1])) % 1_000_003;
    }
    check.to_string()
}

pub fn calls() -> String {
    #[inline(never)]
    fn extend(quantity: i64, price: i64) -> i64 {
        let amount = quantity * price;
        if amount > 30_000 { amount - 500 } else { amount }
    }
    let mut total = 0;
    for i in 1..=black_box(4_000_000 * SCALE as i64) {
        let quantity = i % 40 + 1;
        let price = match quantity {
            ..10 => 1999,
            10..25 => 1799,
            _ => 1499,
        };
        total = (total + extend(quantity, price)) % 1_000_003;
    }
    total.to_string()
}

pub fn order() -> String {
    let mut seed = 7;
    let mut keys: Vec<String> = (1..=100_000 * SCALE as u32)
        .map(|i| {
            seed = seed * 171 % 30_269 + i % 7;
            format!("{}-{seed}*{}", char::from(65 + (seed % 26) as u8), i % 100)
        })
        .collect();
    let mut gap = 50_000 * SCALE;
    while gap > 0 {
        for i in gap..keys.len() {
            let mut j = i;
            while j >= gap && keys[j - gap] > keys[j] {
                keys.swap(j - gap, j);
                j -= gap;
            }
        }
        gap /= 2;
    }
    format!("{} {} {}", keys[0], keys[50_000 * SCALE - 1], keys[100_000 * SCALE - 1])
}

pub fn backward() -> String {
    let mut check = 0;
    for pass in 1..=40 {
        let ids: Vec<String> = (1..=20_000 * SCALE).map(|i| format!("P{}", i * 7)).collect();
        let history: Vec<usize> = (1..=20_000 * SCALE).map(|i| i * pass % 97).collect();
        for (id, quantity) in black_box(ids).iter().zip(history).rev() {
            check = (check * 3 + id.len() * quantity) % 1_000_003;
        }
    }
    check.to_string()
}

fn seeds() -> impl Iterator<Item = usize> {
    std::iter::successors(Some(1), |seed| Some((seed * 1021 + 7) % 2_000_003)).skip(1)
}

pub fn random() -> String {
    const LENGTH: usize = 20_000 * SCALE;
    let names: Vec<String> = (1..=LENGTH).map(|i| format!("PART {}", i * 7)).collect();
    let prices: Vec<usize> = (1..=LENGTH).map(|i| i * 131 % 9973).collect();
    let places = seeds().take(6_000_000 * SCALE).map(|seed| seed % LENGTH);
    places.fold(0, |check, p| (check + names[p].len() * prices[p]) % 1_000_003).to_string()
}

pub fn update() -> String {
    const LENGTH: usize = 20_000 * SCALE;
    let mut balances = vec![0; LENGTH];
    let mut marks = vec![b"NEW".to_vec(); LENGTH];
    for seed in seeds().take(1_500_000 * SCALE) {
        let p = seed % LENGTH;
        balances[p] += seed % 997;
        marks[p].clear();
        write!(marks[p], "T{seed}").unwrap();
    }
    let check = balances.iter().fold(0, |check, balance| (check * 3 + balance) % 1_000_003);
    let digits: usize = balances.iter().map(|balance| balance.to_string().len()).sum();
    format!("{check} {} {}", digits + LENGTH - 1, "LEDGER^".len() + marks.join(&b']').len())
}
