//! Making, finding and opening sites.

use std::fs;

use sma_conformance::{Engine, on_each_engine};
use sma_runtime::site::Site;
use sma_runtime::storage::StorageError;

use crate::fixture::{Child, Fixture, User, ids, role, say};

on_each_engine![closing_a_site_commits, ports_are_the_lowest_free_and_users_are_listed,];

#[test]
fn a_new_site_is_empty_and_made_once() {
    let parent = tempfile::tempdir().unwrap();
    let path = parent.path().join("a/b");
    let site = Site::create(&path).unwrap();
    assert!(ids(&site.system()).is_empty());
    assert_eq!(fs::read_to_string(path.join(".gitignore")).unwrap(), "/.sma/\n/spool/\n");
    assert!(matches!(Site::create(&path), Err(StorageError::SiteExists { .. })));
}

#[test]
fn a_clone_without_data_is_refused_until_it_is_initialised() {
    let clone = tempfile::tempdir().unwrap();
    fs::write(clone.path().join("sma.toml"), "print_command = 'lp'").unwrap();
    fs::write(clone.path().join(".gitignore"), "*.o").unwrap();
    assert!(matches!(Site::open(&clone), Err(StorageError::NoData { .. })));
    assert_eq!(Site::create(&clone).unwrap().config().print_command.as_deref(), Some("lp"));
    assert_eq!(
        fs::read_to_string(clone.path().join(".gitignore")).unwrap(),
        "*.o\n/.sma/\n/spool/\n"
    );
}

#[test]
fn an_unknown_setting_is_named_with_its_line() {
    let directory = Fixture::new().close();
    fs::write(directory.path().join("sma.toml"), "\nprint_comand = 'lp'").unwrap();
    let message = Site::open(&directory).unwrap_err().to_string();
    assert!(message.contains("sma.toml: line 2: unknown field `print_comand`"), "{message}");
}

#[test]
fn a_site_is_found_from_below() {
    if let Some((site, _)) = role() {
        std::env::set_current_dir(site.join("BP")).unwrap();
        return say(Site::find(None).unwrap().display());
    }
    let user = Fixture::new();
    user.create_directory("BP");
    assert_eq!(Child::start(user.path(), "").hear(), user.site.directory().to_str().unwrap());
    let message = Site::find(Some(&user.path().join("BP"))).unwrap_err().to_string();
    assert!(message.contains("/BP") && message.contains("sma init"), "{message}");
}

fn closing_a_site_commits(engine: Engine) {
    let user = Fixture::on(engine);
    user.create("F").write(b"K", b"").unwrap();
    assert_eq!(ids(&User::at(user.close().path()).open("F")), ["K"]);
}

fn ports_are_the_lowest_free_and_users_are_listed(engine: Engine) {
    let first = Fixture::on(engine);
    let (second, third) = (first.join(), first.join());
    assert_eq!([first.site.port(), second.site.port(), third.site.port()], [0, 1, 2]);
    second.site.log_on(&second.account);
    third.site.log_on(&third.account);
    drop(second);
    assert_eq!(first.join().site.port(), 1);
    let users: Vec<_> =
        first.site.users().into_iter().map(|user| (user.port, user.account, user.pid)).collect();
    assert_eq!(users, [(2, b"MAIN".to_vec(), std::process::id())]);
}
