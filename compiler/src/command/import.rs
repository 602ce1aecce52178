//! `sma import`.

use std::io::Read;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use sma_stdlib::exchange::{self, DateOrder, DecimalMark, Encoding, Imported, Options};

use super::export::{Opened, Subject};

/// Load items from CSV, JSON Lines or a directory; if any is at fault, load none
#[derive(clap::Args)]
pub struct Import {
    #[command(flatten)]
    subject: Subject,
    /// What to read; - is standard input
    path: PathBuf,
    /// Change items that are on file; attributes with no column stay as they are
    #[arg(long)]
    overwrite: bool,
    /// Check the input and say what would be loaded
    #[arg(long)]
    dry_run: bool,
    /// The column that holds the item-id; else ITEM-ID, ID or the file's name
    #[arg(long, value_name = "COLUMN")]
    id: Option<String>,
    /// Leave out a column
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// The encoding of text that is not UTF-8 or UTF-16, such as windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,
    /// Whether 01/02/2024 has its month or its day first
    #[arg(long, value_name = "ORDER", value_parser = one_of([("mdy", DateOrder::MonthFirst), ("dmy", DateOrder::DayFirst)]))]
    dates: Option<DateOrder>,
    /// Whether decimals follow a point or a comma
    #[arg(long, value_name = "MARK", value_parser = one_of([("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
    decimal: Option<DecimalMark>,
    /// Leave out this many rows at the end, such as totals
    #[arg(long, value_name = "ROWS")]
    footer: Option<usize>,
    /// Take the cells that a row lacks as null
    #[arg(long)]
    short_rows: bool,
}

fn one_of<T: Copy + Send + Sync + 'static>(
    [first, second]: [(&'static str, T); 2],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new([first.0, second.0])
        .map(move |word| if word == first.0 { first.1 } else { second.1 })
}

impl Import {
    pub fn execute(self) -> Result<ExitCode> {
        let opened = self.subject.open()?;
        let options = self.options();
        let refused = || format!("nothing was imported from {}", self.path.display());
        let import = self.plan(&opened, &options).with_context(refused)?;
        let Imported { added, changed, unchanged, titles } = import.counts();
        if !self.dry_run {
            let loaded = import.load().and_then(|()| Ok(opened.site.commit()?));
            loaded.context("the import stopped part of the way; run it again to load the rest")?;
        }
        let verb = if self.dry_run { "would import" } else { "imported" };
        let titles =
            if titles > 0 { format!("; {titles} title row(s) left out") } else { String::new() };
        super::print(&format!(
            "{verb} {} item(s): {added} new, {changed} changed, {unchanged} unchanged{titles}\n",
            added + changed + unchanged
        ))?;
        Ok(ExitCode::SUCCESS)
    }

    fn options(&self) -> Options {
        Options {
            overwrite: self.overwrite,
            id: self.id.clone(),
            ignore: self.ignore.clone(),
            encoding: self.encoding,
            dates: self.dates,
            decimal: self.decimal,
            footer: self.footer,
            short_rows: self.short_rows,
        }
    }

    fn plan<'a>(&self, opened: &'a Opened, options: &'a Options) -> Result<exchange::Import<'a>> {
        let definitions = opened.definitions.as_ref().or(opened.md.as_ref());
        let import = exchange::Import::new(&opened.file, definitions, options)?;
        let import = match self.subject.format(&self.path) {
            Some(format) => import.read_text(&self.contents()?, format)?,
            None => {
                ensure!(self.path.is_dir(), "there is no such directory");
                import.read_directory(&self.path)?
            }
        };
        import.check_locks(&opened.site)?;
        Ok(import)
    }

    fn contents(&self) -> std::io::Result<Vec<u8>> {
        if self.path.as_os_str() != "-" {
            return std::fs::read(&self.path);
        }
        let mut contents = Vec::new();
        std::io::stdin().read_to_end(&mut contents).map(|_| contents)
    }
}
