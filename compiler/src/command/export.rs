//! `sma export`, and the arguments that it shares with `sma import`.

use std::fs::Permissions;
use std::io::{BufWriter, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, bail};
use sma_runtime::session::Session;
use sma_runtime::site::{FileName, Site};
use sma_runtime::storage::File;
use sma_stdlib::dictionary::Dictionary;
use sma_stdlib::exchange::{ExchangeError, Format, export_directory, export_text};

use super::SiteArguments;

/// Write a file's items as CSV, JSON Lines or a directory
#[derive(clap::Args)]
pub struct Export {
    #[command(flatten)]
    subject: Subject,
    /// Where to write; else standard output
    path: Option<PathBuf>,
    /// Replace PATH, or the items' files in it, if it exists
    #[arg(long)]
    overwrite: bool,
}

/// The file that is exported or imported, and the form that it takes outside.
#[derive(clap::Args)]
pub(super) struct Subject {
    #[command(flatten)]
    site: SiteArguments,
    /// The file, as in ORDERS, ORDERS,OLD or 'DICT ORDERS'
    file: String,
    /// The form outside; else going by PATH, and else CSV
    #[arg(long)]
    format: Option<Shape>,
    /// Do without the dictionary: columns are #1, #2 and so on, and hold the data as it is stored
    #[arg(long)]
    raw: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shape {
    Csv,
    Jsonl,
    Dir,
}

/// An open file.
pub(super) struct Opened {
    pub site: Site,
    pub file: File,
    pub definitions: Option<File>,
    /// The MD, if the file is a dictionary: an import knows the names that `LIST DICT` does.
    pub md: Option<File>,
}

impl Subject {
    pub fn open(&self) -> Result<Opened> {
        let mut session = Session::new(self.site.destination());
        let name = FileName::parse(self.file.as_bytes());
        let file = session.open(&name)?.with_context(|| format!("'{name}' is not a file name"))?;
        let definitions = match self.raw {
            true => None,
            false => Dictionary::of_file(&mut session, &name)?.file().cloned(),
        };
        let md = (name.dictionary && !self.raw).then_some(session.account()?.md());
        Ok(Opened { site: session.site()?.clone(), file, definitions, md })
    }

    /// The format of the text at `path`, or `None` for a directory.
    pub fn format(&self, path: &Path) -> Option<Format> {
        match self.format {
            Some(Shape::Csv) => Some(Format::Csv),
            Some(Shape::Jsonl) => Some(Format::JsonLines),
            Some(Shape::Dir) => None,
            None if path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") => None,
            None => Format::of(path).or(Some(Format::Csv)),
        }
    }
}

impl Export {
    pub fn execute(self) -> Result<ExitCode> {
        let opened = self.subject.open()?;
        let Some(path) = self.path.as_deref().filter(|&path| path != "-") else {
            let format = self.subject.format(Path::new("-")).context("name the directory")?;
            return match write(&opened, format, std::io::stdout().lock()) {
                Err(ExchangeError::Output(error)) if error.kind() == ErrorKind::BrokenPipe => {
                    Ok(ExitCode::SUCCESS)
                }
                written => Ok(written.map(|_| ExitCode::SUCCESS)?),
            };
        };
        let count = match self.subject.format(path) {
            Some(format) => self.to_file(&opened, format, path),
            None => self.to_directory(&opened, path),
        };
        let count = count.with_context(|| format!("cannot export to {}", path.display()))?;
        super::print(&format!("exported {count} item(s) to {}\n", path.display()))?;
        Ok(ExitCode::SUCCESS)
    }

    /// The file appears whole or not at all.
    fn to_file(&self, opened: &Opened, format: Format, path: &Path) -> Result<usize> {
        let suffix = path.extension().unwrap_or_default().to_ascii_lowercase();
        let misleads = ["xls", "xlsx", "ods", "tsv"].iter().any(|other| suffix == *other);
        if misleads && self.subject.format.is_none() {
            bail!("that format is not written; name the file .csv, which spreadsheets open");
        }
        let old = std::fs::metadata(path).ok();
        match &old {
            Some(old) if !old.is_file() => bail!("it is not an ordinary file"),
            Some(_) if !self.overwrite => bail!("it exists; replace it with --overwrite"),
            _ => {}
        }
        let path = &path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let directory = path.parent().filter(|it| it.is_dir()).context("no such directory")?;
        let temporary = tempfile::Builder::new()
            .prefix(".sma-")
            .permissions(old.map_or(Permissions::from_mode(0o666), |old| old.permissions()))
            .tempfile_in(directory)?;
        let count = write(opened, format, temporary.as_file())?;
        temporary.as_file().sync_all()?;
        if self.overwrite { temporary.persist(path) } else { temporary.persist_noclobber(path) }?;
        Ok(count)
    }

    fn to_directory(&self, opened: &Opened, path: &Path) -> Result<usize> {
        if !self.overwrite && path.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
            bail!("it is not empty; write into it with --overwrite");
        }
        Ok(export_directory(&opened.file, path)?)
    }
}

fn write(opened: &Opened, format: Format, out: impl Write) -> Result<usize, ExchangeError> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    let count = export_text(&opened.file, opened.definitions.as_ref(), format, &mut out)?;
    out.flush()?;
    Ok(count)
}
