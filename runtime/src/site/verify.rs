//! Checks a whole site: every page and checksum, files against their D items, indexes against
//! their items, and directories.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use super::Site;
use crate::storage::definition::claimed_section;
use crate::storage::directory::Directory;
use crate::storage::engine::{Database, SectionId};
use crate::storage::index::IndexAudit;
use crate::storage::registry::{self, Entry, REGISTRY, SYSTEM};
use crate::storage::{Result, shown};

/// Faults beyond this many are only counted.
const MOST_FAULTS: usize = 100;

/// What [`Site::verify`] found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct VerifyReport {
    /// The number of dictionaries and data sections.
    pub files: u64,
    /// The number of items in them.
    pub items: u64,
    /// A sentence for each fault; none means that the site is sound.
    pub faults: Vec<String>,
}

/// The state of a check. Sections arrive in order of number, so the registry comes first.
#[derive(Default)]
pub(super) struct Audit {
    pub report: VerifyReport,
    pub entries: BTreeMap<SectionId, Entry>,
    /// The sections whose D items have been seen.
    defined: BTreeSet<SectionId>,
    unregistered: BTreeSet<SectionId>,
    /// Its faults are not in the report, since they lose no data and must not stop a backup.
    indexes: IndexAudit,
}

impl Audit {
    /// Checks one committed state of a database.
    pub fn of(database: &dyn Database) -> Result<Self> {
        let mut audit = Self::default();
        let mut faults = database.audit(&mut |section, id, item| audit.item(section, id, item))?;
        audit.report.files = audit.entries.len() as u64;
        faults.append(&mut audit.report.faults);
        let orphans = audit
            .entries
            .iter()
            .filter(|(section, _)| **section != SYSTEM && !audit.defined.contains(section));
        faults.extend(
            orphans.map(|(_, entry)| format!("file {} has lost its D item", shown(&entry.name))),
        );
        faults.extend(
            audit
                .unregistered
                .iter()
                .map(|section| format!("section {section} has items but belongs to no file")),
        );
        audit.report.faults = faults;
        Ok(audit)
    }

    /// Takes in one item; `None` if it fails its checksum.
    fn item(&mut self, section: SectionId, id: &[u8], item: Option<&[u8]>) {
        if section == REGISTRY {
            match (registry::section_of(id), item.and_then(Entry::decode)) {
                (Some(section), Some(entry)) => drop(self.entries.insert(section, entry)),
                (None, _) if item.is_some() => {
                    self.indexes.registered(id, item.unwrap_or_default(), &self.entries);
                }
                _ => self.report.faults.push("the registry of files is damaged".into()),
            }
            return;
        }
        if self.indexes.entry(section, id, item) {
            return;
        }
        self.report.items += 1;
        let Some(entry) = self.entries.get(&section) else {
            self.unregistered.insert(section);
            return;
        };
        let Some(item) = item else {
            let fault =
                format!("item '{}' in {} fails its checksum", shown(id), shown(&entry.name));
            return self.report.faults.push(fault);
        };
        self.indexes.item(section, id, item);
        let is_its_definition = |child: &SectionId| {
            self.entries.get(child).is_some_and(|entry| entry.parent == section && entry.id == id)
        };
        if entry.is_dictionary {
            self.defined.extend(claimed_section(item).filter(is_its_definition));
        }
    }
}

fn check_directory(path: &Path, report: &mut VerifyReport) -> Result<()> {
    let directory = Directory::new(path.to_owned());
    let listing = directory.list()?;
    report.faults.extend(listing.ambiguities().map(|fault| fault.to_string()));
    let strays = listing.strays.iter().map(|path| {
        format!("{} is no item, because no id maps to that name; rename it", path.display())
    });
    report.faults.extend(strays);
    let mut item = Vec::new();
    for (id, path) in &listing.items {
        match directory.load(id, path, &mut item) {
            Ok(is_there) => report.items += u64::from(is_there),
            Err(fault) => report.faults.push(fault.to_string()),
        }
    }
    Ok(())
}

impl Site {
    /// Reads everything in the site and reports what is wrong. Others may go on working.
    pub fn verify(&self) -> Result<VerifyReport> {
        self.commit()?;
        let Audit { mut report, entries, indexes, .. } = Audit::of(self.store.database())?;
        report.faults.extend(indexes.faults());
        for directory in entries.values().filter_map(Entry::directory) {
            if let Err(fault) = check_directory(&self.directory().join(directory), &mut report) {
                report.faults.push(fault.to_string());
            }
        }
        if report.faults.len() > MOST_FAULTS {
            let more = report.faults.drain(MOST_FAULTS..).len();
            report.faults.push(format!("and {more} more faults"));
        }
        Ok(report)
    }
}
