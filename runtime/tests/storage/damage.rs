//! Damaged and newer sites are refused by name, and `verify` finds what opening does not.

use std::fs;
use std::path::{Path, PathBuf};

use sma_runtime::site::Site;
use sma_runtime::storage::StorageError;
use tempfile::TempDir;

use crate::fixture::{Child, Fixture, User, contents, pause, role, say};

/// A closed site whose file F has 2,000 items, with no free pages to absorb damage.
fn filled() -> (TempDir, PathBuf) {
    let user = Fixture::new();
    let file = user.create("F");
    (0..2000).for_each(|id| {
        file.write(id.to_string().as_bytes(), format!("<item {id}>").as_bytes()).unwrap()
    });
    file.write(b"LARGE", &[b'x'; 10_000]).unwrap();
    let copy = tempfile::tempdir().unwrap();
    user.site.backup(copy.path()).unwrap();
    let data = copy.path().join(".sma/data.mdb");
    (copy, data)
}

#[track_caller]
fn assert_refused(site: &Path, file: &str) {
    match Site::open(site) {
        Err(StorageError::Damaged { path, .. }) => assert!(path.ends_with(file)),
        outcome => panic!("{outcome:?}"),
    }
}

#[test]
fn a_truncated_overwritten_or_missing_database_is_refused() {
    let (site, data) = filled();
    let sound = fs::read(&data).unwrap();
    let header_only = [&sound[..8192], &vec![0xA5; sound.len() - 8192]].concat();
    for damaged in [
        &sound[..0],
        &sound[..100],
        &sound[..8192],
        &sound[..sound.len() - 1],
        &vec![0; sound.len()],
        &header_only,
    ] {
        fs::write(&data, damaged).unwrap();
        assert_refused(site.path(), "data.mdb");
        assert!(fs::read(&data).unwrap() == damaged);
    }
    fs::remove_file(&data).unwrap();
    assert_refused(site.path(), "data.mdb");
}

#[test]
fn the_format_is_checked() {
    let site = Fixture::new().close();
    let format = site.path().join(".sma/format");
    fs::write(&format, "3\n").unwrap();
    assert!(matches!(Site::open(&site), Err(StorageError::NewerFormat { found: 3, known: 2, .. })));
    fs::write(&format, "?").unwrap();
    assert_refused(site.path(), "format");
    fs::remove_file(&format).unwrap();
    assert_refused(site.path(), "format");
}

#[test]
fn rubbish_in_the_tables_of_users_is_harmless_once_all_have_left() {
    let site = Fixture::new().close();
    let copy = tempfile::tempdir().unwrap();
    User::at(site.path()).site.backup(copy.path()).unwrap();
    for name in ["locks", "lock.mdb"] {
        fs::write(copy.path().join(".sma").join(name), vec![0xA5; 1 << 20]).unwrap();
    }
    let user = User::at(copy.path());
    crate::fixture::hold(&user.create("F"), "K");
    assert_eq!((user.site.locks().unwrap().len(), user.site.users().len()), (1, 0));
}

#[test]
fn a_changed_item_is_never_served_or_backed_up() {
    let (site, data) = filled();
    let mut bytes = fs::read(&data).unwrap();
    let at = bytes.windows(11).position(|window| window == b"<item 1234>").unwrap();
    bytes[at + 6] = b'9';
    fs::write(&data, bytes).unwrap();
    let user = User::at(site.path());
    let file = user.open("F");
    assert!(matches!(file.get(b"1234"), Err(StorageError::Damaged { .. })));
    assert_eq!(user.site.verify().unwrap().faults, ["item '1234' in F fails its checksum"]);
    assert!(matches!(
        user.site.backup(&site.path().join("copy")),
        Err(StorageError::Damaged { .. })
    ));
    file.write(b"1234", b"mended").unwrap();
    user.assert_sound();
}

#[test]
fn verify_finds_any_overwritten_page() {
    let (site, data) = filled();
    let sound = fs::read(&data).unwrap();
    let mut random = fastrand::Rng::with_seed(5);
    for page in (0..sound.len()).step_by(4096) {
        // Sparing the first bytes leaves a page that passes for the right one.
        for spared in [0, 16] {
            let mut bytes = sound.clone();
            random.fill(&mut bytes[page + spared..page + 4096]);
            fs::write(&data, bytes).unwrap();
            match Site::open(&site) {
                Ok(site) => assert!(!site.verify().unwrap().faults.is_empty(), "page at {page}"),
                Err(error) => assert!(matches!(error, StorageError::Damaged { .. })),
            }
        }
    }
}

#[test]
fn damage_while_the_site_is_open_ends_in_a_message() {
    if let Some((site, _)) = role() {
        let file = User::at(&site).open("F");
        say("open");
        pause();
        return drop(contents(&file));
    }
    let (site, data) = filled();
    let mut child = Child::start(site.path(), "");
    child.hear();
    fs::File::options().write(true).open(&data).unwrap().set_len(8192).unwrap();
    child.proceed();
    let (status, errors) = child.end();
    assert_eq!(status.code(), Some(1));
    assert!(errors.contains("data.mdb is damaged"), "{errors}");
}
