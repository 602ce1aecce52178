//! The settings in `sma.toml`.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde::Deserialize;

use crate::flavor::Flavor;
use crate::storage::{AtPath, Result, StorageError};

/// What a new site's `sma.toml` says.
pub(super) const TEMPLATE: &str = "\
# The settings of this sma site.

# A shell command that receives each finished print job on its standard input.
# print_command = \"lp\"

# Whose meanings apply where vendors differ: \"standard\" or \"r83\". An account may have its own.
# flavor = \"standard\"

# Whether SH and ! may run commands of the host, at TCL and in EXECUTE.
# allow_host_commands = false

# The memory that one sort may use, in kilobytes. A larger sort works on disk.
# sort_memory_kb = 131072
";

/// The settings of a site. A key that is not listed here is an error.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Config {
    /// The shell command that prints a spooled job.
    pub print_command: Option<String>,
    /// The flavor of the accounts that have none of their own.
    pub flavor: Flavor,
    /// Whether SH and `!` may run commands of the host.
    pub allow_host_commands: bool,
    /// See [`Self::sort_memory`].
    pub sort_memory_kb: Option<NonZeroUsize>,
    /// Where source is, and is not.
    pub source: SourceSettings,
    /// For `sma check`.
    pub check: CheckSettings,
    /// For `sma build` of a whole site.
    pub build: BuildSettings,
}

/// The table `[source]`. Its paths start from the directory of `sma.toml`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SourceSettings {
    /// Further directories of included items.
    pub include_path: Vec<PathBuf>,
    /// Files and directories that are neither checked nor built.
    pub exclude: Vec<PathBuf>,
    directories: BTreeMap<String, Mapping>,
}

/// TOML reads the bare key `APP.INC` as the key `INC` of a table `APP`.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(untagged, expecting = "expected the path of a directory, in quotes")]
enum Mapping {
    Directory(PathBuf),
    Dotted(BTreeMap<String, Mapping>),
}

impl SourceSettings {
    /// Names that INCLUDE statements give to files, each with its directory.
    pub fn directories(&self) -> Vec<(String, PathBuf)> {
        let mut pending: Vec<_> = self.directories.clone().into_iter().collect();
        let mut found = Vec::new();
        while let Some((name, mapping)) = pending.pop() {
            match mapping {
                Mapping::Directory(directory) => found.push((name, directory)),
                Mapping::Dotted(rest) => {
                    pending.extend(rest.into_iter().map(|(end, it)| (format!("{name}.{end}"), it)));
                }
            }
        }
        found
    }
}

/// The table `[check]`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct CheckSettings {
    /// The warnings to silence.
    pub allow: Vec<String>,
    /// The warnings to count as errors.
    pub deny: Vec<String>,
}

/// The table `[build]`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct BuildSettings {
    /// The files to compile, in place of those that are found to hold programs.
    pub files: Option<Vec<String>>,
}

impl Config {
    /// The name of the file that holds the settings.
    pub const FILE_NAME: &str = super::layout::CONFIG;

    /// The bytes that one sort may hold in memory.
    pub fn sort_memory(&self) -> usize {
        self.sort_memory_kb.map_or(128 << 20, |size| size.get().saturating_mul(1024))
    }

    /// Reads the settings in the file at `path`.
    pub fn load(path: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(path).at(path)?;
        toml::from_str(&text).map_err(|error| {
            let start = error.span().map_or(0, |span| span.start);
            let line = 1 + text.bytes().take(start).filter(|&byte| byte == b'\n').count();
            StorageError::Config {
                path: path.to_owned(),
                cause: format!("line {line}: {}", error.message()),
            }
        })
    }
}
