//! `sma man`: one page, with a part for each command between the sections in `man/`.

use std::process::ExitCode;

use anyhow::Result;
use clap::Command;
use clap::builder::StyledStr;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

/// Print the manual page, in roff
#[derive(clap::Args)]
#[command(after_help = "To read it: sma man | man -l -")]
pub struct ManPage {}

impl ManPage {
    pub fn execute(self) -> Result<ExitCode> {
        // The opening section describes --help once for all.
        let mut sma = super::public_definition().disable_help_flag(true);
        sma = sma.disable_help_subcommand(true);
        sma.build();
        let version = sma.get_version().unwrap_or_default();
        let mut page = format!(".TH SMA 1 \"\" \"sma {version}\" \"User Commands\"\n");
        page += include_str!("man/opening.roff");
        sma.get_subcommands().try_for_each(|command| describe(command, &mut page))?;
        page += include_str!("man/closing.roff");
        super::print(&page)?;
        Ok(ExitCode::SUCCESS)
    }
}

/// Adds the part on a command, and those on the commands under it.
fn describe(command: &Command, page: &mut String) -> Result<()> {
    let usage = command.clone().render_usage().to_string();
    let mut opening = Roff::new();
    opening.control("SS", command.get_bin_name());
    opening.text([bold(usage.trim_start_matches("Usage: "))]);
    *page += &opening.render();
    add_paragraph(command.get_long_about().or(command.get_about()), page);
    let mut options = Vec::new();
    Man::new(command.clone()).render_options_section(&mut options)?;
    // Each list of options comes as a section, which would end the one that holds the commands.
    *page += &String::from_utf8(options)?.replace(".SH OPTIONS\n", "").replace(".SH ", ".PP\n.I ");
    add_paragraph(command.get_after_help(), page);
    command.get_subcommands().try_for_each(|inner| describe(inner, page))
}

fn add_paragraph(text: Option<&StyledStr>, page: &mut String) {
    if let Some(text) = text {
        *page += &Roff::new().control("PP", []).text([roman(text.to_string())]).render();
    }
}
