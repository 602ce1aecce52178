//! Lists the benchmarks, with what each needs and its targets, and reads their files.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Error;

/// How much work a benchmark does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Size {
    Usual,
    Tenfold,
}

/// What plain Rust is to a benchmark.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Baseline {
    /// It only works out the answer.
    None,
    /// It does the same work.
    Timed,
    /// It does the same work, and our time should be at most this many times its time.
    Target(f64),
}

pub(super) struct Benchmark {
    pub name: &'static str,
    pub work: &'static str,
    /// The literals of its source that say how much work it does.
    sizes: &'static [&'static str],
    /// The least that our speed should be over the faster peer's.
    pub peer_target: f64,
    pub baseline: Baseline,
    /// The subroutines that are linked with it.
    pub linked: &'static [&'static str],
    /// The programs that it finds in the catalog.
    pub cataloged: &'static [&'static str],
    pub files: &'static [&'static str],
    /// The benchmark that fills its files.
    pub after: Option<&'static Benchmark>,
}

/// The targets for a kind of work. A benchmark that mixes kinds takes the easier of each.
type Targets = (f64, Baseline);

const LONG_ARRAYS: Targets = (300.0, Baseline::Target(2.0));
const SHORT_ARRAYS: Targets = (5.0, Baseline::Target(4.0));
const STRINGS: Targets = (5.0, Baseline::Target(1.3));
const CALLS: Targets = (15.0, Baseline::Target(3.0));
const FILE_ACCESS: Targets = (5.0, Baseline::None);

const fn plain(
    name: &'static str,
    work: &'static str,
    sizes: &'static [&'static str],
    (peer_target, baseline): Targets,
) -> Benchmark {
    let (linked, cataloged, files) = (&[], &[], &[]);
    Benchmark { name, work, sizes, peer_target, baseline, linked, cataloged, files, after: None }
}

const FILES: Benchmark = Benchmark {
    files: &["ORDERS"],
    ..plain("files", "200,000 writes, locked updates and reads", &["200000"], FILE_ACCESS)
};

pub(super) const BENCHMARKS: &[Benchmark] = &[
    plain(
        "sieve",
        "Whole numbers and a dimensioned array",
        &["500000", "499999", "499"],
        (1.0, Baseline::Target(1.5)),
    ),
    plain("ledger", "Decimal arithmetic", &["60000"], (1.25, Baseline::Target(1.5))),
    plain("walk", "Long dynamic arrays, in order", &["20000"], LONG_ARRAYS),
    plain("tally", "LOCATE, INSERT and replace in short ones", &["4000"], SHORT_ARRAYS),
    plain("text", "Building and scanning strings", &["300000"], STRINGS),
    plain("convert", "Dates, times and money", &["400000"], (4.0, Baseline::None)),
    Benchmark {
        linked: &["EXTEND"],
        ..plain("calls", "GOSUB, CASE and CALL", &["4000000"], CALLS)
    },
    plain(
        "order",
        "Sorting an array of strings",
        &["100000", "50000"],
        (3.0, Baseline::Target(1.5)),
    ),
    FILES,
    Benchmark {
        files: FILES.files,
        after: Some(&FILES),
        ..plain("query", "Three SSELECTs of those items", &[], (15.0, Baseline::None))
    },
    plain("backward", "Long dynamic arrays, last to first", &["20000"], LONG_ARRAYS),
    plain("random", "Long dynamic arrays, read at random", &["20000", "6000000"], LONG_ARRAYS),
    plain("update", "Long dynamic arrays, updated in place", &["20000", "1500000"], LONG_ARRAYS),
    Benchmark {
        cataloged: &["PRICELINE"],
        files: &["CUSTOMERS", "PARTS"],
        ..plain("invoice", "MATREAD into COMMON, with EQUATEs", &["60000"], FILE_ACCESS)
    },
    plain("amounts", "Amounts that arrive as text", &["80000"], SHORT_ARRAYS),
    plain("report", "Printing with masks and a heading", &["150000"], (4.0, Baseline::Timed)),
    Benchmark {
        cataloged: &["ZEROFILL", "CHECKDIGIT", "INRANGE"],
        ..plain("catalog", "Cataloged CALLs that take text", &["300000"], (STRINGS.0, CALLS.1))
    },
    Benchmark {
        cataloged: &["SHOWRATE"],
        files: &["STOCK"],
        ..plain("execute", "EXECUTE in a loop", &["3000"], FILE_ACCESS)
    },
    plain("parse", "FIELD, INDEX and substrings", &["60000"], STRINGS),
    plain("payroll", "GOSUBs with their state in COMMON", &["2000000"], CALLS),
];

impl Benchmark {
    /// Its main program.
    pub(super) fn source(&self, size: Size) -> Result<String, Error> {
        let source = read(self.name, "b")?;
        Ok(if size == Size::Tenfold { enlarge(&source, self.sizes) } else { source })
    }

    pub(super) fn needs_site(&self) -> bool {
        !self.files.is_empty() || !self.cataloged.is_empty()
    }
}

pub(super) fn path(name: &str, extension: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("bench").join(name).with_extension(extension)
}

pub(super) fn read(name: &str, extension: &str) -> Result<String, Error> {
    let path = path(name, extension);
    fs::read_to_string(&path).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Multiplies by ten each number in `source` that is one of `sizes`.
fn enlarge(source: &str, sizes: &[&str]) -> String {
    let mut enlarged = String::new();
    for piece in source.split_inclusive(|character: char| !character.is_ascii_digit()) {
        let (digits, rest) = piece.split_at(piece.bytes().take_while(u8::is_ascii_digit).count());
        enlarged.extend([digits, if sizes.contains(&digits) { "0" } else { "" }, rest]);
    }
    enlarged
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_literals_are_enlarged() {
        assert_eq!(enlarge("A(50) = 500 + 150 * 50", &["50"]), "A(500) = 500 + 150 * 500");
    }

    #[test]
    fn every_size_is_in_its_source_and_every_file_exists() {
        for benchmark in BENCHMARKS {
            let source = benchmark.source(Size::Usual).unwrap();
            for size in benchmark.sizes {
                assert_ne!(enlarge(&source, &[size]), source, "{} lacks {size}", benchmark.name);
            }
            read(benchmark.name, "out").unwrap();
            for name in benchmark.linked.iter().chain(benchmark.cataloged) {
                read(name, "b").unwrap();
            }
        }
    }
}
