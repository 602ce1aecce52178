//! Indexes, with a key function that takes the whole item.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use sma_conformance::{Engine, on_each_engine};
use sma_runtime::site::Parts;
use sma_runtime::storage::index::{self, KeyFunction, Span};
use sma_runtime::storage::{File, StorageError};

use crate::fixture::{Fixture, User};

on_each_engine![
    a_search_sees_the_pending_writes_of_its_process,
    a_search_gives_up_on_too_many_entries_or_a_removed_index,
    a_backup_has_the_indexes_and_a_deleted_file_leaves_none,
    a_failed_build_leaves_the_old_index,
];

/// Makes the recipe `FICKLE` give other keys than before.
static HAS_TURNED: AtomicBool = AtomicBool::new(false);

fn compile(recipe: &[u8]) -> Option<KeyFunction> {
    let end = match recipe {
        b"WHOLE" => 0,
        b"FICKLE" => u8::from(HAS_TURNED.load(SeqCst)),
        _ => return None,
    };
    Some(Box::new(move |_, item| vec![[item, &[end]].concat()]))
}

fn stocked(engine: Engine, recipe: &[u8]) -> (Fixture, File) {
    index::install(compile);
    let fixture = Fixture::on(engine);
    let file = fixture.create("F");
    for (id, item) in [("1", "RED"), ("2", "BLUE"), ("3", "RED")] {
        file.write(id.as_bytes(), item.as_bytes()).unwrap();
    }
    assert_eq!(file.create_index(b"COLOR", recipe), Ok(3));
    (fixture, file)
}

fn found(file: &File, start: &str) -> String {
    let spans = [(&file.indexes().unwrap()[0], Span::starting_with(start.as_bytes()))];
    String::from_utf8(file.search(&spans, 9).unwrap().unwrap().join(&b' ')).unwrap()
}

fn a_search_sees_the_pending_writes_of_its_process(engine: Engine) {
    let (fixture, file) = stocked(engine, b"WHOLE");
    file.write(b"2", b"RED").unwrap();
    file.write(b"", b"RED").unwrap();
    file.delete(b"1").unwrap();
    assert_eq!([found(&file, "RED"), found(&file, "BLUE")], [" 2 3", ""]);
    file.clear().unwrap();
    assert_eq!(found(&file, ""), "");
    fixture.assert_sound();
}

fn a_search_gives_up_on_too_many_entries_or_a_removed_index(engine: Engine) {
    let (fixture, file) = stocked(engine, b"WHOLE");
    let spans = [(&file.indexes().unwrap()[0], Span::starting_with(b"RED"))];
    assert_eq!([1, 2].map(|most| file.search(&spans, most).unwrap().is_some()), [false, true]);
    fixture.join().open("F").delete_index(b"COLOR").unwrap();
    assert_eq!(file.search(&spans, 9), Ok(None));
    fixture.assert_sound();
}

fn a_backup_has_the_indexes_and_a_deleted_file_leaves_none(engine: Engine) {
    let (fixture, file) = stocked(engine, b"WHOLE");
    let copy = tempfile::tempdir().unwrap();
    fixture.site.backup(copy.path()).unwrap();
    assert_eq!(found(&User::at(copy.path()).open("F"), "RED"), "1 3");
    fixture.delete("F", Parts::Both).unwrap();
    assert_eq!(file.indexes(), Ok(Vec::new()));
    fixture.assert_sound();
}

fn a_failed_build_leaves_the_old_index(engine: Engine) {
    let (_fixture, file) = stocked(engine, b"WHOLE");
    assert!(matches!(file.create_index(b"COLOR", b"?"), Err(StorageError::UnknownIndex { .. })));
    assert_eq!(found(&file, "BLUE"), "2");
}

#[test]
fn verify_finds_an_index_that_does_not_match_and_a_new_build_mends_it() {
    let (fixture, file) = stocked(Engine::Embedded, b"FICKLE");
    fixture.assert_sound();
    HAS_TURNED.store(true, SeqCst);
    let fault = "index 'COLOR' of F does not match the items; CREATE-INDEX builds it again";
    assert_eq!(fixture.site.verify().unwrap().faults, [fault]);
    file.create_index(b"COLOR", b"FICKLE").unwrap();
    fixture.assert_sound();
}
