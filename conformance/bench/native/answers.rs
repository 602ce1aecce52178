//! Works out the answers of the benchmarks that have no baseline.
//!
//! These skip the files and most conversions, so their times mean nothing.

use crate::SCALE;
use crate::applications::money;

pub fn convert() -> String {
    let term = |i: usize| i * 7 % 20_000 + money(i * 131).len() + i * 11 % 86_400 + 73;
    ((1..=400_000 * SCALE).map(term).sum::<usize>() % 1_000_003).to_string()
}

/// The customer and amount of each order, once all are updated.
fn orders() -> impl Iterator<Item = (String, usize)> {
    (1..=200_000 * SCALE).map(|i| (format!("CUST{}", i * 31 % 5000), i * 7919 % 100_000 + 1))
}

pub fn files() -> String {
    orders().map(|(_, amount)| amount).sum::<usize>().to_string()
}

pub fn query() -> String {
    let chosen = || orders().filter(|&(_, amount)| amount > 50_000);
    let (_, first) = chosen().min_by(|a, b| a.0.cmp(&b.0).then(b.1.cmp(&a.1))).unwrap();
    format!("{} {first}", chosen().count())
}

pub fn invoice() -> String {
    let (mut check, mut held) = (0, 0);
    for order in 1..=60_000 * SCALE {
        let customer = order * 37 % 500;
        let (mut total, mut amounts) = (0, Vec::new());
        for line in 1..=order % 5 + 2 {
            let (part, quantity) = ((order * 13 + line * 101) % 1000, (order + line * 7) % 120 + 1);
            let reduction = match quantity {
                ..10 => 0,
                10..50 => 20,
                50..100 => 50,
                _ => 90,
            };
            let gross = quantity * (300 + part * 61 % 4000 - reduction);
            let amount = gross - gross * [10, 5, 0][customer % 3] / 100;
            let tax_rate = if part % 7 == 0 { 0 } else { 500 + customer % 4 * 125 };
            total += amount + (amount * tax_rate + 5000) / 10_000;
            amounts.push(amount.to_string());
        }
        let is_over_limit = customer * 7919 % 400_000 + total > 500_000 + customer * 2000;
        held += usize::from(is_over_limit && customer % 10 != 0);
        let name = format!("CUSTOMER NUMBER {customer}");
        check = (check + total + amounts.join("]").len() + name.len()) % 1_000_003;
    }
    format!("{check} {held}")
}

pub fn execute() -> String {
    let mut check = 0;
    for i in 1..=3000 * SCALE {
        let in_bin = (1..=60).filter(|item| item % 12 == i % 12);
        let mut quantities: Vec<_> = in_bin.map(|item| item * 37 % 100).collect();
        quantities.sort();
        check = quantities.iter().fold(check, |check, q| (check * 3 + q) % 1_000_003) + 37;
    }
    check.to_string()
}
