//! Every link between pages leads somewhere, and the README lists every page.

use std::path::Path;

use super::page::{prose, read};
use super::{CHECKOUT, pages};

/// The name that a heading has in a link.
fn anchor(heading: &str) -> String {
    let kept = heading.trim_start_matches('#').trim().chars();
    let kept = kept.filter(|&it| it.is_alphanumeric() || " -_".contains(it));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

fn links(page: &str) -> Vec<String> {
    let unquoted: String = prose(&read(page)).split('`').step_by(2).collect();
    unquoted.split("](").skip(1).map(|rest| rest.split(')').next().unwrap().into()).collect()
}

fn is_sound(page: &str, link: &str) -> bool {
    let (file, section) = link.split_once('#').unwrap_or((link, ""));
    let page = Path::new(CHECKOUT).join(page);
    let target = if file.is_empty() { page } else { page.with_file_name(file) };
    if section.is_empty() {
        return target.exists();
    }
    let text = prose(&std::fs::read_to_string(target).unwrap_or_default());
    text.lines().any(|line| line.starts_with('#') && anchor(line) == section)
}

#[test]
fn no_link_is_broken() {
    let mut broken = Vec::new();
    for page in pages().into_iter().chain(["README.md".into(), "examples/orders/README.md".into()])
    {
        let unsound = links(&page).into_iter().filter(|link| !is_sound(&page, link));
        broken.extend(unsound.map(|link| format!("{page}: {link}")));
    }
    assert_eq!(broken, [""; 0]);
    assert!(!is_sound("README.md", "docs/tcl.md#no-such-section"));
}

#[test]
fn the_readme_leads_to_every_page() {
    let listed = links("README.md");
    let missing: Vec<_> = pages().into_iter().filter(|page| !listed.contains(page)).collect();
    assert_eq!(missing, [""; 0]);
}
