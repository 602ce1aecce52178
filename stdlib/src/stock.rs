//! What a new site and a new account hold, and how old ones gain what a later release adds.
//!
//! A stocked file has a record of the standard items that it has been given. By that record an item
//! that a user deleted or changed is told from one that is new or has a new wording.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use sma_runtime::dynarray::{ATTRIBUTE_MARK, SUBVALUE_MARK};
use sma_runtime::session::{DEFAULT_ACCOUNT, Session};
use sma_runtime::site::{Account, FileName, NewAccount, NewFile, Site};
use sma_runtime::storage::{File, Result, StorageError};

use crate::messages::{Wording, item_of};
use crate::verbs::{self, NamedItem};

/// The id of the record: in an MD, and in the dictionary of ERRMSG.
const RECORD: &[u8] = b"STANDARD.ITEMS";
const RECORD_TITLE: &[u8] = b"* The standard items that have been added here";
const SOURCE_FILE: &str = "BP";

const SYNONYMS: &[Wording] = &[
    ("MD", &["Q"]),
    ("M/DICT", &["Q"]),
    ("SYSTEM", &["Q", "SYSTEM"]),
    ("ERRMSG", &["Q", "MAIN", "ERRMSG"]),
];

type Items = BTreeMap<Vec<u8>, Vec<u8>>;

/// Makes a site with the account MAIN. If that fails, the directory is left as it was.
pub fn create_site(directory: &Path) -> Result<()> {
    let before = Snapshot::of(directory);
    let made = Site::create(directory).and_then(|site| {
        let private = site.private_directory().to_owned();
        let stocked = stock_site(&site);
        drop(site);
        stocked.inspect_err(|_| _ = fs::remove_dir_all(private))
    });
    if made.as_ref().is_err_and(|error| !matches!(error, StorageError::SiteExists { .. })) {
        before.restore();
    }
    made
}

/// How a directory came by its site in PostgreSQL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The database held no site.
    Made,
    /// It held one already.
    Joined,
}

/// Joins the site in the database at `url`, first making one if there is none. If that fails, the
/// directory is left as it was.
pub fn create_or_join_site(directory: &Path, url: &str) -> Result<(Site, Origin)> {
    let join = || {
        let before = Snapshot::of(directory);
        let joined = Site::join(directory, url);
        if joined.as_ref().is_err_and(|error| !matches!(error, StorageError::SiteExists { .. })) {
            before.restore();
        }
        joined
    };
    if let Some(site) = join()? {
        return Ok((site, Origin::Joined));
    }
    let origin = match publish_new_site(url) {
        // Another host was quicker.
        Err(StorageError::DatabaseTaken { .. }) => Origin::Joined,
        published => published.map(|()| Origin::Made)?,
    };
    let gone = || StorageError::NoSite { place: "in the database any more".into() };
    Ok((join()?.ok_or_else(gone)?, origin))
}

/// Stocks the site apart, so that the database gets all of it in one transaction.
fn publish_new_site(url: &str) -> Result<()> {
    let model = tempfile::tempdir().map_err(|error| StorageError::Io {
        path: std::env::temp_dir(),
        cause: error.to_string(),
    })?;
    create_site(model.path())?;
    Site::open(model.path())?.publish(url)
}

fn stock_site(site: &Site) -> Result<()> {
    let main = site.create_account(DEFAULT_ACCOUNT, &NewAccount::default())?;
    let source = NewFile { directory: Some(SOURCE_FILE.into()), ..new_file(SOURCE_FILE, "DC") };
    site.create_file(&main, &source)?;
    site.create_file(&main, &new_file("ERRMSG", "D"))?;
    stock_account(site, &main)?;
    update_messages(site)?;
    site.commit()
}

fn new_file(name: &str, kind: &str) -> NewFile {
    NewFile { name: FileName::parse(name.as_bytes()), kind: kind.into(), ..NewFile::default() }
}

/// What making a site can change, apart from its private directory.
struct Snapshot {
    files: [(PathBuf, std::io::Result<Vec<u8>>); 2],
    /// Innermost first.
    missing_directories: Vec<PathBuf>,
}

impl Snapshot {
    fn of(directory: &Path) -> Snapshot {
        let source = directory.join(SOURCE_FILE);
        let missing = source.ancestors().take_while(|path| !path.exists());
        Snapshot {
            files: ["sma.toml", ".gitignore"]
                .map(|name| (directory.join(name), fs::read(directory.join(name)))),
            missing_directories: missing.map(Path::to_owned).collect(),
        }
    }

    /// Does what it can: the error that matters is the one that stopped the site being made.
    fn restore(self) {
        for (path, contents) in self.files {
            match contents {
                Ok(old) if fs::read(&path).is_ok_and(|now| now != old) => _ = fs::write(&path, old),
                Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                    _ = fs::remove_file(&path)
                }
                _ => {}
            }
        }
        self.missing_directories.iter().for_each(|path| _ = fs::remove_dir(path));
    }
}

/// Gives an account every standard MD item that it lacks, and a POINTER-FILE if it has none. No item
/// is replaced.
pub fn stock_account(site: &Site, account: &Account) -> Result<()> {
    let md = site.with_every_key(account).md();
    if md.get(b"POINTER-FILE")?.is_none() {
        site.create_file(account, &new_file("POINTER-FILE", "DC"))?;
    }
    md.delete(RECORD)?;
    offer(&md, &md, md_items().collect()).map(drop)
}

/// The account whose standard items are known to be current.
#[derive(Default)]
struct Checked(Option<Account>);

/// Adds what is new since the account and ERRMSG were stocked. It writes nothing if nothing is.
pub(crate) fn keep_current(session: &mut Session, account: &Account) {
    let checked = session.state::<Checked>().0.replace(account.clone());
    if checked.is_none_or(|checked| !checked.md().is_same(&account.md()))
        && let Ok(site) = session.site()
        // So that the only writes ever discarded below are those made below.
        && site.commit().is_ok()
    {
        // A site that cannot be written is still worth reading, with the verbs that it has.
        let md = site.with_every_key(account).md();
        let updated = offer(&md, &md, md_items().collect())
            .and_then(|wrote| Ok(update_messages(site)? || wrote));
        if updated != Ok(false) && site.commit().is_err() {
            site.discard_failed_writes();
        }
    }
}

fn update_messages(site: &Site) -> Result<bool> {
    let Some(main) = site.account(DEFAULT_ACCOUNT)? else { return Ok(false) };
    let open = |name: &[u8]| site.open_file(&site.with_every_key(&main), &FileName::parse(name));
    match (open(b"ERRMSG")?, open(b"DICT ERRMSG")?) {
        (Some(file), Some(dictionary)) => offer(&file, &dictionary, items(verbs::all_messages())),
        _ => Ok(false),
    }
}

fn items<'a>(wordings: impl Iterator<Item = &'a Wording>) -> Items {
    wordings.map(|wording| (wording.0.into(), item_of(wording))).collect()
}

fn md_items() -> impl Iterator<Item = NamedItem> {
    let words = verbs::GROUPS.iter().flat_map(|group| (group.md_items)());
    let verbs =
        verbs::all().flat_map(|verb| verb.names.iter().map(|&name| (name.into(), verb.item())));
    words.chain(verbs).chain(items(SYNONYMS.iter()))
}

/// Writes each standard item that is new, or that has changed while the file's copy has not. The
/// record is kept in `keeper`. Returns whether anything was written.
fn offer(file: &File, keeper: &File, standard: Items) -> Result<bool> {
    let mut given = keeper.read(RECORD, decode)?.unwrap_or_default();
    let mut has_changed = false;
    for (id, item) in standard {
        let earlier = given.get(&id);
        if earlier != Some(&item) {
            if file.get(&id)?.as_ref() == earlier {
                file.write(&id, &item)?;
            }
            given.insert(id, item);
            has_changed = true;
        }
    }
    if has_changed {
        keeper.write(RECORD, &encode(&given))?;
    }
    Ok(has_changed)
}

/// One attribute an item: its id and its attributes, as subvalues.
fn encode(items: &Items) -> Vec<u8> {
    let mut record = RECORD_TITLE.to_vec();
    for (id, item) in items {
        record.extend([&[ATTRIBUTE_MARK], &id[..], &[SUBVALUE_MARK]].concat());
        record.extend(with_marks(item, ATTRIBUTE_MARK, SUBVALUE_MARK));
    }
    record
}

fn decode(record: &[u8]) -> Items {
    let entries = record.split(|&byte| byte == ATTRIBUTE_MARK).skip(1);
    let entries =
        entries.filter_map(|entry| Some(entry.split_at(memchr::memchr(SUBVALUE_MARK, entry)?)));
    entries
        .map(|(id, item)| (id.to_vec(), with_marks(&item[1..], SUBVALUE_MARK, ATTRIBUTE_MARK)))
        .collect()
}

fn with_marks(text: &[u8], old: u8, new: u8) -> Vec<u8> {
    text.iter().map(|&byte| if byte == old { new } else { byte }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_later_release_adds_and_rewords_but_undoes_no_change_of_a_user() {
        let directory = tempfile::tempdir().unwrap();
        let site = Site::create(directory.path()).unwrap();
        let md = site.create_account(b"A", &NewAccount::default()).unwrap().md();
        let release = |ids: &[&str], text: &[u8]| {
            let standard = ids.iter().map(|&id| (id.into(), text.to_vec()));
            offer(&md, &md, standard.collect()).unwrap()
        };
        let ids = ["KEPT", "DELETED", "CHANGED", "TAKEN", "NEW"];
        assert!(release(&ids[..3], b"P\xfe1"));
        md.delete(b"DELETED").unwrap();
        md.write(b"CHANGED", b"MINE").unwrap();
        md.write(b"TAKEN", b"MINE").unwrap();
        assert!(!release(&ids[..3], b"P\xfe1"));

        assert!(release(&ids, b"P\xfe2"));
        let found = ids.map(|id| md.get(id.as_bytes()).unwrap().unwrap_or(b"none".into()));
        assert_eq!(found, [&b"P\xfe2"[..], b"none", b"MINE", b"MINE", b"P\xfe2"]);
        assert!(!release(&ids, b"P\xfe2"));
    }

    #[test]
    fn no_id_has_two_standard_meanings() {
        let mut ids: Vec<_> = md_items().map(|(id, _)| id.escape_ascii().to_string()).collect();
        ids.sort_unstable();
        assert_eq!(ids.windows(2).find(|pair| pair[0] == pair[1]), None);

        let messages = items(verbs::all_messages());
        let differs = |wording: &&Wording| messages[wording.0.as_bytes()] != item_of(wording);
        assert_eq!(verbs::all_messages().find(differs), None);
    }
}
