//! Flavors: the one table of the places where a vendor gave a spelling another meaning than the
//! standard's.
//!
//! Code never asks which flavor is in use, only for a field of its [`Differences`].

use std::fmt;
use std::str::FromStr;

/// Whose meanings apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize)]
#[serde(try_from = "String")]
pub enum Flavor {
    /// Those of the SMA standards.
    #[default]
    Standard,
    /// Those of Pick R83.
    R83,
    /// Those of Advanced Pick and D3.
    D3,
    /// Those of UniVerse in its own, ideal, flavor.
    Universe,
    /// Those of UniData.
    Unidata,
    /// Those of jBASE.
    Jbase,
    /// Those of OpenQM and ScarletDME.
    Qm,
    /// Those of Prime INFORMATION.
    Prime,
}

/// One row of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Differences {
    /// PROC's `RIn` clears parameter n too and leaves the pointer there, where SMA:501 4.16 keeps it.
    pub ri_clears_its_parameter: bool,
    /// In an `F` code without the S of SMA:301 4.5, `<`, `>`, `[` and `]` compare the top of the stack
    /// with the entry below it, and not the other way round.
    pub plain_f_reverses_comparisons: bool,
    /// BASIC names and labels that differ only in case are the same.
    pub folds_case: bool,
    /// The last index in `LOCATE x IN a<...>` is where to start, not what to search.
    pub locate_starts_at_last_index: bool,
    /// Arrays have an element 0, and a MAT parameter takes the size of the caller's array.
    pub arrays_have_element_zero: bool,
    /// A subroutine that reaches its END returns, and does not stop the run.
    pub end_of_subroutine_returns: bool,
    /// A routine may call one with another PRECISION.
    pub precision_is_per_routine: bool,
    /// The function is `CONVERT(text, old, new)`, not `CONVERT(old, new, text)`.
    pub convert_takes_text_first: bool,
    /// Text that is not a number is true as a condition, where it would warn and be false.
    pub text_is_true: bool,
    /// `++X` and `--X` within an expression change X, and are not two signs.
    pub doubled_sign_steps: bool,
    /// The names that `$IFDEF` finds with no `$DEFINE`.
    pub defined_names: &'static [&'static str],
}

impl Differences {
    /// Carries out one word, in capitals, of a `$OPTIONS`, `$MODE` or `$BASICTYPE` line. A leading
    /// `-` turns a switch round. False if the word is unknown.
    pub fn choose(&mut self, word: &str) -> bool {
        let (switch, on) = word.strip_prefix('-').map_or((word, true), |rest| (rest, false));
        match switch {
            "INFO.LOCATE" => self.locate_starts_at_last_index = on,
            "UV.LOCATE" => self.locate_starts_at_last_index = !on,
            "STATIC.DIM" | "PICK.MATRIX" => self.arrays_have_element_zero = !on,
            "CASE" | "CASE.SENSITIVE" => self.folds_case = !on,
            "NO.CASE" => self.folds_case = on,
            _ => {
                let Some(system) = Differences::of_system(word) else { return false };
                *self = Differences { defined_names: self.defined_names, ..system };
            }
        }
        true
    }

    /// Those of a whole system, or of one system's imitation of another.
    fn of_system(word: &str) -> Option<Differences> {
        let universe = Flavor::Universe.differences();
        Some(match word {
            "DEFAULT" | "IDEAL" => universe,
            "PICK" | "REALITY" | "IN2" | "P" | "R" | "M" => {
                Differences { arrays_have_element_zero: false, ..universe }
            }
            "INFORMATION" | "PIOPEN" => Flavor::Prime.differences(),
            "U" => Flavor::Unidata.differences(),
            _ => Flavor::named(word.as_bytes())?.differences(),
        })
    }
}

impl Flavor {
    /// Every flavor.
    pub const ALL: [Flavor; 8] = [
        Flavor::Standard,
        Flavor::R83,
        Flavor::D3,
        Flavor::Universe,
        Flavor::Unidata,
        Flavor::Jbase,
        Flavor::Qm,
        Flavor::Prime,
    ];

    /// Its name in `sma.toml`, after `--flavor` and in an account's item.
    pub const fn name(self) -> &'static str {
        match self {
            Flavor::Standard => "standard",
            Flavor::R83 => "r83",
            Flavor::D3 => "d3",
            Flavor::Universe => "universe",
            Flavor::Unidata => "unidata",
            Flavor::Jbase => "jbase",
            Flavor::Qm => "qm",
            Flavor::Prime => "prime",
        }
    }

    /// How it reads each spelling that has two meanings.
    pub const fn differences(self) -> Differences {
        use Flavor::*;
        let is_pick = matches!(self, R83 | D3);
        let descends_from_prime = matches!(self, Universe | Unidata | Qm | Prime);
        Differences {
            ri_clears_its_parameter: is_pick,
            plain_f_reverses_comparisons: matches!(self, R83),
            folds_case: matches!(self, D3 | Qm),
            locate_starts_at_last_index: matches!(self, Unidata | Qm | Prime),
            arrays_have_element_zero: descends_from_prime,
            end_of_subroutine_returns: descends_from_prime || matches!(self, Jbase),
            precision_is_per_routine: descends_from_prime || matches!(self, Jbase),
            convert_takes_text_first: is_pick || matches!(self, Jbase),
            text_is_true: descends_from_prime || matches!(self, Jbase),
            doubled_sign_steps: matches!(self, Jbase),
            defined_names: match self {
                Universe => &["U2__UNIVERSE", "U2_UNIVERSE"],
                Unidata => &["U2__UNIDATA", "U2_UNIDATA"],
                Qm => &["QM"],
                _ => &[],
            },
        }
    }

    /// The flavor with this name, in either case.
    pub fn named(name: &[u8]) -> Option<Flavor> {
        Flavor::ALL.into_iter().find(|flavor| name.eq_ignore_ascii_case(flavor.name().as_bytes()))
    }
}

/// A name that no flavor has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no flavor '{0}'; the flavors are {names}", names = Flavor::ALL.map(Flavor::name).join(", "))]
pub struct UnknownFlavor(String);

impl FromStr for Flavor {
    type Err = UnknownFlavor;

    fn from_str(name: &str) -> Result<Flavor, UnknownFlavor> {
        Flavor::named(name.as_bytes()).ok_or_else(|| UnknownFlavor(name.to_owned()))
    }
}

impl TryFrom<String> for Flavor {
    type Error = UnknownFlavor;

    fn try_from(name: String) -> Result<Flavor, UnknownFlavor> {
        name.parse()
    }
}

impl fmt::Display for Flavor {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
