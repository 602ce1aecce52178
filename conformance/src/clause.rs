//! Knows which clauses of the standards a case may cite.

use std::fmt;

use crate::Error;

pub(crate) struct Standard {
    pub name: &'static str,
    pub subject: &'static str,
    /// The clauses that say how a system behaves, down to the finest numbered level. The others
    /// give a standard's scope, its notation or an overview.
    numbers: &'static str,
}

/// These specify drives and media. Cases can test only the layout of blocks, on an image.
const HARDWARE: [&str; 3] = ["SMA:201 7.2", "SMA:201 7.3", "SMA:201 7.4"];

pub(crate) const STANDARDS: [Standard; 6] = [
    Standard {
        name: "SMA:101",
        subject: "BASIC",
        numbers: "2.2 2.3 2.4 2.5 2.6 2.7 2.8 2.9 2.10 2.11 2.12 3.1 3.2 3.3 3.4 3.5 3.6 3.7 4.1 \
                  4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.9 4.10 4.11 4.12 4.13 4.14 5.1 5.2 5.3 5.4",
    },
    Standard {
        name: "SMA:201",
        subject: "Tapes",
        numbers: "2.2 3.2 4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.9 4.10 4.11 4.12 4.13 4.14 4.15 4.16 5.2 \
                  5.3 5.4 5.5 5.6 5.7 5.8 5.9 5.10 5.11 6.2 6.3 7.2 7.3 7.4",
    },
    Standard {
        name: "SMA:301",
        subject: "Dictionaries",
        numbers: "2.2 3.1 3.2 3.3 3.4 3.5 3.5.1 3.5.2 3.5.3 3.5.4 4.0 4.1 4.2 4.3 4.4 4.5 4.6 4.7 \
                  4.8 4.9 4.10 4.11 4.12 4.13 4.14 4.15 4.16 4.17",
    },
    Standard {
        name: "SMA:401",
        subject: "Retrieval",
        numbers: "2.2 3.1 3.2 3.3 3.3.1 3.3.2 3.4 3.5 3.6 3.6.1 3.6.2 3.7 3.8 3.8.1 3.8.2 3.9 \
                  3.9.1 3.9.2 3.10 3.10.1 3.10.2 3.10.3 3.10.4 3.11 3.11.1 3.11.2 3.11.3 3.11.4 \
                  3.12 3.12.1 3.12.2 3.12.3 3.12.4 3.12.5 3.13 3.13.1 3.13.2 3.14 3.15 3.16 4.1 \
                  4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.8.1 4.8.2 4.8.3 4.8.4 4.9 4.10 4.11 4.12 4.13 \
                  4.13.1 4.13.2 4.13.3 4.14 4.14.1 4.14.2 4.14.3 4.14.4",
    },
    Standard {
        name: "SMA:501",
        subject: "PROC",
        numbers: "2.2 3.1 3.2 3.3 3.4 3.5 3.6 3.7 4.1 4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.9 4.9.1 4.9.2 \
                  4.9.3 4.9.4 4.9.5 4.10 4.11 4.12 4.13 4.14 4.15 4.16 4.17 4.18 4.19 4.20 4.21 \
                  4.22 4.23 4.24 4.25 4.26 4.27 4.28",
    },
    Standard {
        name: "SMA:601",
        subject: "RUNOFF",
        numbers: "2.1 3.2 3.3 3.4 4.1 4.2 4.3 4.4 4.5 4.6 4.7 4.8 4.9 4.10 4.11 4.12 4.13 4.14 \
                  4.15 4.16 4.17 4.18 4.19 4.20 4.21 4.22 4.23 4.24 5.1 5.2 5.3 5.4 5.5 5.6 5.7 \
                  5.8 5.9 5.10 5.11 5.12 5.13 5.14 5.15 5.16 5.17 5.18 5.19 5.20 5.21 5.22 5.23 \
                  5.24 5.25 5.26 5.27 5.28 5.29 5.30 5.31 5.32 5.33 5.34 5.35 5.36 5.37 5.38 5.39 \
                  5.40 5.41 5.42 5.43 5.44 5.45 6.1 6.2 6.3 6.4 6.5 6.6 6.7",
    },
];

/// A numbered clause of a standard, written `SMA:101 4.6`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause {
    standard: &'static str,
    pub(crate) number: &'static str,
}

impl Clause {
    /// Every normative clause, in order.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        STANDARDS.iter().flat_map(|standard| {
            standard.numbers.split(' ').map(|number| Self { standard: standard.name, number })
        })
    }

    /// Reads the first line of a case: a comment holding clauses, with commas between them.
    pub(crate) fn parse_tags(line: &str) -> Result<Vec<Self>, Error> {
        let tags = line.strip_prefix("* ").ok_or("the first line must be like `* SMA:101 4.6`")?;
        tags.split(", ")
            .map(|tag| {
                let known =
                    Self::all().find(|it| tag.split_once(' ') == Some((it.standard, it.number)));
                known.ok_or_else(|| format!("`{tag}` is not a clause like `SMA:101 4.6`").into())
            })
            .collect()
    }

    /// Whether it is in the standard written `401`, `SMA:401` or `sma-401`.
    pub(crate) fn is_of(&self, standard: &str) -> bool {
        let digits = |name: &str| name.replace(|it| "SMAsma:-".contains(it), "");
        digits(standard) == digits(self.standard)
    }

    /// Whether it is, or is a subclause of, the clause written `3.12` or `SMA:401 3.12`.
    pub(crate) fn is_within(&self, clause: &str) -> bool {
        let (standard, number) = clause.trim().split_once(' ').unwrap_or((self.standard, clause));
        let rest = self.number.strip_prefix(number.trim());
        self.is_of(standard) && rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    }

    pub(crate) fn is_hardware(&self) -> bool {
        HARDWARE.contains(&self.to_string().as_str())
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} {}", self.standard, self.number)
    }
}

#[cfg(test)]
mod tests {
    use super::Clause;

    #[test]
    fn a_clause_holds_its_subclauses_and_not_its_neighbours() {
        let within =
            |text| Clause::all().filter(move |it| it.is_within(text)).map(|it| it.to_string());
        assert!(within("SMA:401 3.3").eq(["SMA:401 3.3", "SMA:401 3.3.1", "SMA:401 3.3.2"]));
        assert!(within("401 3.1").eq(["SMA:401 3.1"]));
        assert!(within("4.24").eq(["SMA:501 4.24", "SMA:601 4.24"]));
    }

    #[test]
    fn a_case_may_cite_several_clauses() {
        let clauses = Clause::parse_tags("* SMA:101 4.10, SMA:401 3.12.2").unwrap();
        let tags: Vec<_> = clauses.iter().map(Clause::to_string).collect();
        assert_eq!(tags, ["SMA:101 4.10", "SMA:401 3.12.2"]);
    }

    #[test]
    fn anything_but_known_clauses_is_rejected() {
        for line in ["", "PRINT 1", "* ", "* LOOPS", "* SMA:101 4.6.1", "* SMA:101 4.6, 4.7"] {
            assert!(Clause::parse_tags(line).is_err(), "accepted {line:?}");
        }
    }
}
