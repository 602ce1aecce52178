//! Tells which files of a tree, or items of a file, are programs.
//!
//! | Module | Job |
//! |---|---|
//! | `walk` | Lists the files of a tree |
//! | `content` | Judges one by its name and its lines, each of which `line` judges |
//! | `fragment` | Tells programs from the items that they include |

mod content;
mod fragment;
mod line;
mod walk;

pub use content::{Kind, classify};
pub use fragment::{Candidate, fragments, is_unused_fragment};
pub use walk::{Met, walk};

/// Why something is not a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Skip {
    /// It is read within each program that includes it.
    Include,
    UnusedInclude,
    Paragraph,
    Dictionary,
    Prose,
    OtherLanguage,
    Data,
    Binary,
    Empty,
    Backup,
    Link,
    Special,
    Excluded,
}

impl Skip {
    /// Its stable name, and what one and several such things are called.
    fn words(self) -> [&'static str; 3] {
        match self {
            Skip::Include => [
                "include",
                "include, read within its programs",
                "includes, read within their programs",
            ],
            Skip::UnusedInclude => ["unused-include", "unused include", "unused includes"],
            Skip::Paragraph => ["paragraph", "paragraph", "paragraphs"],
            Skip::Dictionary => ["dictionary", "dictionary directory", "dictionary directories"],
            Skip::Prose => ["prose", "file of prose", "files of prose"],
            Skip::OtherLanguage => {
                ["other-language", "file in another language", "files in other languages"]
            }
            Skip::Data => ["data", "file of data", "files of data"],
            Skip::Binary => ["binary", "binary file", "binary files"],
            Skip::Empty => ["empty", "file with no statement", "files with no statement"],
            Skip::Backup => ["backup", "editor's backup", "editors' backups"],
            Skip::Link => ["link", "link to a directory or to nothing", "links"],
            Skip::Special => ["special", "device, pipe or socket", "devices, pipes or sockets"],
            Skip::Excluded => ["excluded", "excluded path", "excluded paths"],
        }
    }

    pub fn name(self) -> &'static str {
        self.words()[0]
    }

    pub fn description(self) -> &'static str {
        self.words()[1]
    }

    /// Such as `2 paragraphs, 1 binary file`.
    pub fn tally(skips: impl Iterator<Item = Skip>) -> String {
        let mut skips: Vec<Skip> = skips.collect();
        skips.sort_unstable();
        let counts = skips.chunk_by(|a, b| a == b).map(|same| {
            format!("{} {}", same.len(), same[0].words()[if same.len() == 1 { 1 } else { 2 }])
        });
        counts.collect::<Vec<_>>().join(", ")
    }
}
