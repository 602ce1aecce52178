//! Prints the rows of Markdown tables, and words a figure beside its target.

pub(super) fn print_heading<T: AsRef<str>>(columns: &[T]) {
    println!();
    print_row(columns);
    println!("{}|", "|---".repeat(columns.len()));
}

pub(super) fn print_row<T: AsRef<str>>(cells: &[T]) {
    let cells: Vec<_> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}

/// A measurement, to three significant digits but no more than three places.
pub(super) fn figure(number: f64) -> String {
    let places = [100.0, 10.0, 1.0].iter().filter(|&&power| number < power).count();
    format!("{number:.places$}")
}

/// A figure that should not be over `target`.
pub(super) fn at_most(number: f64, target: f64) -> String {
    judged(number, target, if number <= target { "met" } else { "missed" })
}

/// A figure that should not be under `target`.
pub(super) fn at_least(number: f64, target: f64) -> String {
    judged(number, target, if number >= target { "met" } else { "missed" })
}

/// The same, when only a lower bound of the figure is known.
pub(super) fn bound_at_least(bound: f64, target: f64) -> String {
    format!("over {}", judged(bound, target, if bound >= target { "met" } else { "unknown" }))
}

fn judged(number: f64, target: f64, verdict: &str) -> String {
    format!("{} ({}, {verdict})", figure(number), (target * 100.0).round() / 100.0)
}
