//! Backups: complete, consistent and never over anything.

use std::fs;

use sma_conformance::{Engine, on_each_engine};
use sma_runtime::storage::StorageError;

use crate::fixture::{Child, Fixture, User, number, role, say, set_number};

on_each_engine![a_backup_is_a_whole_site, a_backup_holds_a_prefix_of_a_writers_work,];

fn a_backup_is_a_whole_site(engine: Engine) {
    let user = Fixture::on(engine);
    set_number(&user.create_directory("BP"), "A", 2);
    set_number(&user.create("F"), "PENDING", 1);
    fs::create_dir(user.site.private_directory().join("more")).unwrap();
    fs::write(user.site.private_directory().join("more/job"), "text").unwrap();
    let destination = user.path().join("backups/monday");
    let summary = user.site.backup(&destination).unwrap();
    // SYSTEM, MD and two files of two sections; five D items and two others.
    assert_eq!((summary.files, summary.items), (6, 7));
    set_number(&user.open("BP"), "A", 3);
    let copy = User::at(&destination);
    assert_eq!([number(&copy.open("F"), "PENDING"), number(&copy.open("BP"), "A")], [1, 2]);
    assert_eq!(fs::read(destination.join(".sma/more/job")).unwrap(), b"text");
    set_number(&copy.create("G"), "K", 1);
    copy.assert_sound();
    for taken in [destination, user.path().join("sma.toml"), user.path().to_owned()] {
        assert!(matches!(user.site.backup(&taken), Err(StorageError::WouldOverwrite { .. })));
    }
}

fn a_backup_holds_a_prefix_of_a_writers_work(engine: Engine) {
    if let Some((site, _)) = role() {
        let user = User::at(&site);
        let (file, source) = (user.open("F"), user.open("BP"));
        say("writing");
        for count in 1.. {
            set_number(&file, "FIRST", count);
            set_number(&source, "SECOND", count);
            set_number(&file, "THIRD", count);
        }
    }
    let user = Fixture::on(engine);
    user.create("F");
    user.create_directory("BP");
    let mut writer = Child::start(user.path(), "");
    writer.hear();
    for _ in 0..10 {
        let destination = tempfile::tempdir().unwrap();
        user.site.backup(destination.path()).unwrap();
        let copy = User::at(destination.path());
        let [first, second, third] = [("F", "FIRST"), ("BP", "SECOND"), ("F", "THIRD")]
            .map(|(file, id)| number(&copy.open(file), id));
        assert!(
            first >= second && second >= third && third + 1 >= first,
            "{first} {second} {third}"
        );
        user.assert_sound();
    }
}
