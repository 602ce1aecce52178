//! Finds the conformance cases and loads what each one expects.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use crate::message::Expected;
use crate::script::Script;
use crate::{Clause, Error};

/// The folder of `conformance/cases` that holds included items, not cases.
pub(crate) const SUPPORT: &str = "support";
/// The folder of the cases that no standard asks for.
const EXTENSIONS: &str = "extensions";

/// One behaviour, and the clauses that ask for it.
#[derive(Clone, Debug)]
pub struct Case {
    /// The folder and name, such as `sma-101/for-next`.
    pub name: String,
    /// The clauses that the case tests; there is at least one.
    pub clauses: Vec<Clause>,
    /// More arguments for `sma`.
    pub(crate) options: Vec<String>,
    /// What the case expects that the standard leaves open, if anything.
    pub(crate) open: Option<String>,
    pub(crate) subject: Subject,
}

/// What a case runs.
#[derive(Clone, Debug)]
pub(crate) enum Subject {
    /// A file `NAME.b`, or a directory with a `MAIN.b`.
    Program(Program),
    /// A directory with a `script`.
    Script(Script),
}

/// A BASIC program and what it must do.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    /// The main program, then its subroutines.
    pub sources: Vec<PathBuf>,
    /// The directory that holds all its items, if it has several.
    pub folder: Option<PathBuf>,
    /// The sentences that prepare its site. With none it has no site.
    pub preparation: Vec<String>,
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub messages: Expected,
}

impl Case {
    /// Loads every case in the checkout.
    pub fn all() -> Result<Vec<Self>, Error> {
        Self::under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("cases"))
    }

    /// Loads the cases in each folder of `root`. Fails on the first that is malformed, so that
    /// none is silently skipped.
    pub fn under(root: &Path) -> Result<Vec<Self>, Error> {
        let groups = (root.canonicalize().and_then(|root| entries(&root)))
            .map_err(|error| format!("cannot read {}: {error}", root.display()))?;
        let mut cases = Vec::new();
        for group in groups.iter().filter(|it| it.is_dir() && !it.ends_with(SUPPORT)) {
            for path in entries(group)?.iter().filter(|path| !accompanies_case(path)) {
                let case =
                    Self::load(&group.file_name().unwrap_or_default().to_string_lossy(), path);
                cases.push(case.map_err(|error| format!("{}: {error}", path.display()))?);
            }
        }
        Ok(cases)
    }

    /// Whether this is a script of TCL sentences, which has no level of optimisation to choose.
    pub fn is_script(&self) -> bool {
        matches!(self.subject, Subject::Script(_))
    }

    /// Whether it uses a site, and so can run on either engine.
    pub fn has_site(&self) -> bool {
        !matches!(&self.subject, Subject::Program(program) if program.preparation.is_empty())
    }

    /// The folder that holds it.
    pub(crate) fn group(&self) -> &str {
        self.name.split_once('/').map_or("", |(group, _)| group)
    }

    pub(crate) fn is_extension(&self) -> bool {
        self.group() == EXTENSIONS
    }

    /// Whether it expects an error or a warning on standard error.
    pub(crate) fn expects_diagnostic(&self) -> bool {
        match &self.subject {
            Subject::Program(program) => !program.messages.is_empty(),
            Subject::Script(script) => script.errors.is_some(),
        }
    }

    fn load(group: &str, path: &Path) -> Result<Self, Error> {
        let (header, subject) = if path.join("script").exists() {
            let about =
                read_text(&path.join("about")).map_err(|error| format!("about: {error}"))?;
            (about, Subject::Script(Script::load(path)?))
        } else {
            let program = Program::load(path)?;
            (read_text(&program.sources[0])?, Subject::Program(program))
        };
        let options = header_fields(&header, "* Options:").flat_map(str::split_whitespace);
        Ok(Self {
            name: format!("{group}/{}", path.file_stem().unwrap_or_default().display()),
            clauses: Clause::parse_tags(header.lines().next().unwrap_or_default())?,
            options: options.map(str::to_owned).collect(),
            open: header_fields(&header, "* Open:").next().map(|text| text.trim().to_owned()),
            subject,
        })
    }
}

/// The name and then the clauses, as in `sma-101/trim [SMA:101 5.2]`.
impl fmt::Display for Case {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.name)?;
        self.clauses.iter().try_for_each(|clause| write!(formatter, " [{clause}]"))
    }
}

impl Program {
    fn load(path: &Path) -> Result<Self, Error> {
        let (main, files) = match path.is_dir() {
            true => (path.join("MAIN.b"), entries(path)?),
            false if has_extension(path, "b") => (path.to_owned(), vec![path.to_owned()]),
            false => return Err("this file belongs to no case".into()),
        };
        let mut program = Self {
            preparation: header_fields(&read_text(&main)?, "* Site:").map(str::to_owned).collect(),
            input: read_if_present(&main.with_extension("in"))?.unwrap_or_default(),
            output: read_if_present(&main.with_extension("out"))?.unwrap_or_default(),
            messages: Expected::default(),
            folder: path.is_dir().then(|| path.to_owned()),
            sources: vec![main],
        };
        for file in files.into_iter().filter(|file| file.is_file() && !accompanies_case(file)) {
            let source = read_text(&file)?;
            program.messages.read(&file, &source)?;
            if source.starts_with("SUBROUTINE") || source.starts_with("FUNCTION") {
                program.sources.push(file);
            }
        }
        Ok(program)
    }
}

/// What follows `label` in each of the leading comments that start with it.
fn header_fields<'a>(text: &'a str, label: &'a str) -> impl Iterator<Item = &'a str> {
    let header = text.lines().take_while(|line| line.starts_with('*'));
    header.filter_map(move |line| line.strip_prefix(label))
}

pub(crate) fn entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let paths = fs::read_dir(directory)?.map(|entry| Ok(entry?.path()));
    let mut paths = paths.collect::<io::Result<Vec<_>>>()?;
    // Such as `.git`, and the files that editors leave.
    paths.retain(|path| !item_name(path).starts_with('.'));
    paths.sort();
    Ok(paths)
}

/// Whether this is the input or the output of a program beside it.
pub(crate) fn accompanies_case(path: &Path) -> bool {
    (has_extension(path, "in") || has_extension(path, "out")) && path.with_extension("b").exists()
}

/// The item-id of a source file: its name, less `.b`.
pub(crate) fn item_name(file: &Path) -> String {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    name.strip_suffix(".b").unwrap_or(&name).to_owned()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found == extension)
}

fn read_text(path: &Path) -> io::Result<String> {
    Ok(String::from_utf8_lossy(&fs::read(path)?).into_owned())
}

pub(crate) fn read_if_present(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::read(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        contents => contents.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subroutines_are_compiled_and_included_items_are_not() {
        let folder = tempfile::tempdir().unwrap();
        let files = [("MAIN.b", "* SMA:101 4.7"), ("DEFS.b", "X = 1"), ("S.b", "SUBROUTINE S")];
        for (name, source) in files {
            fs::write(folder.path().join(name), source).unwrap();
        }
        let program = Program::load(folder.path()).unwrap();
        assert_eq!(program.sources, ["MAIN.b", "S.b"].map(|name| folder.path().join(name)));
    }
}
