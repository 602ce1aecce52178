//! Turns the outcomes of cases into the standing of each clause, and words it for people.

use std::time::Duration;

use crate::clause::STANDARDS;
use crate::{Case, Clause};

/// What became of one case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The system did as the case expects.
    Passed,
    /// It did not; this is what differed.
    Failed(String),
    /// The case cannot judge this system, for this reason.
    NotApplicable(String),
}

pub(crate) struct Finding<'a> {
    pub case: &'a Case,
    pub outcome: Outcome,
    pub time: Duration,
}

/// The result of running a suite.
pub struct Report<'a> {
    pub(crate) clauses: &'a [Clause],
    pub(crate) findings: Vec<Finding<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Passed,
    Failed,
    NotApplicable,
    WithoutCase,
    Hardware,
}

const COLUMNS: [(Standing, &str); 5] = [
    (Standing::Passed, "Passed"),
    (Standing::Failed, "Failed"),
    (Standing::NotApplicable, "Not applicable"),
    (Standing::WithoutCase, "Without a case"),
    (Standing::Hardware, "Hardware"),
];

impl Outcome {
    pub(crate) fn is_failure(&self) -> bool {
        matches!(self, Outcome::Failed(_))
    }
}

impl Report<'_> {
    /// How many cases passed, failed and were not applicable.
    pub fn totals(&self) -> [usize; 3] {
        totals(&self.findings)
    }

    /// The failures, or with `every_case` all the outcomes; then the summary.
    pub fn text(&self, every_case: bool) -> String {
        let shown = self.findings.iter().filter(|it| every_case || it.outcome.is_failure());
        let details: String = shown.map(Finding::text).collect();
        let gap = if details.is_empty() { "" } else { "\n" };
        let [passed, failed, skipped] = self.totals();
        let cases = format!("Cases: {passed} passed, {failed} failed, {skipped} not applicable");
        format!("{details}{gap}{}{cases}\n", self.summary())
    }

    /// A row for each standard, then the numbers of the clauses that did not simply pass.
    fn summary(&self) -> String {
        let headings = COLUMNS.map(|(_, heading)| format!("  {heading}")).concat();
        let (mut table, mut notes) = (format!("{:20}{headings}\n", "Clauses of"), String::new());
        for standard in &STANDARDS {
            let clauses = || self.clauses.iter().filter(|clause| clause.is_of(standard.name));
            if clauses().next().is_none() {
                continue;
            }
            table += &format!("{} {:12}", standard.name, standard.subject);
            for (standing, heading) in COLUMNS {
                let these = clauses().filter(|clause| self.standing(clause) == standing);
                let numbers: Vec<_> = these.map(|clause| clause.number).collect();
                table += &format!("  {:1$}", numbers.len(), heading.len());
                if standing != Standing::Passed && !numbers.is_empty() {
                    notes += &format!("{heading}: {} {}\n", standard.name, numbers.join(", "));
                }
            }
            table.push('\n');
        }
        format!("{table}\n{notes}")
    }

    fn standing(&self, clause: &Clause) -> Standing {
        let citing = self.findings.iter().filter(|it| it.case.clauses.contains(clause));
        let [passed, failed, skipped] = totals(citing);
        match (passed, failed, skipped) {
            (_, 1.., _) => Standing::Failed,
            _ if clause.is_hardware() => Standing::Hardware,
            (1.., _, _) => Standing::Passed,
            (_, _, 1..) => Standing::NotApplicable,
            (0, 0, 0) => Standing::WithoutCase,
        }
    }
}

/// How many of these passed, failed and were not applicable.
pub(crate) fn totals<'a>(findings: impl IntoIterator<Item = &'a Finding<'a>>) -> [usize; 3] {
    let mut totals = [0; 3];
    for finding in findings {
        match finding.outcome {
            Outcome::Passed => totals[0] += 1,
            Outcome::Failed(_) => totals[1] += 1,
            Outcome::NotApplicable(_) => totals[2] += 1,
        }
    }
    totals
}

impl Finding<'_> {
    fn text(&self) -> String {
        let (word, detail) = match &self.outcome {
            Outcome::Passed => ("passed", ""),
            Outcome::Failed(fault) => ("FAILED", fault.as_str()),
            Outcome::NotApplicable(reason) => ("not applicable", reason.as_str()),
        };
        let detail: String = printable(detail).lines().map(|it| format!("    {it}\n")).collect();
        format!("{word}: {}\n{detail}", self.case)
    }
}

/// The text with control characters spelled out, which would upset a terminal and break XML.
pub(crate) fn printable(text: &str) -> String {
    let spell = |it: char| match it != '\n' && (it.is_control() || "\u{fffe}\u{ffff}".contains(it))
    {
        true => it.escape_default().to_string(),
        false => it.to_string(),
    };
    text.chars().map(spell).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Filter, Suite};

    /// That the cases do pass is for the `conformance` test of `sma` to show.
    #[test]
    fn the_manual_has_the_table_of_a_run_in_which_every_case_passes() {
        let suite = Suite::choose(Case::all().unwrap(), &Filter::default()).unwrap();
        let passed = |case| Finding { case, outcome: Outcome::Passed, time: Duration::ZERO };
        let findings = suite.cases.iter().map(passed).collect();
        let summary = Report { clauses: &suite.clauses, findings }.summary();
        assert!(!summary.contains("Without a case:"), "{summary}");
        let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/conformance.md");
        let is_current = std::fs::read_to_string(manual).unwrap().contains(&summary);
        assert!(is_current, "docs/conformance.md should show\n{summary}");
    }
}
