//! What a file must do whichever engine keeps it. Every test here runs on each.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use proptest::prelude::*;
use sma_runtime::site::Parts;
use sma_runtime::storage::{File, Locking, MAX_ID_LENGTH, MAX_ITEM_LENGTH, StorageError};

use crate::fixture::{Fixture, User, check, contents, hold, ids, item};

macro_rules! on_each_engine {
    ($($test:ident),* $(,)?) => {
        on_each_engine!(lmdb, Embedded, create: $($test)*);
        on_each_engine!(directory, Embedded, create_directory: $($test)*);
        on_each_engine!(postgres, Postgres, create: $($test)*);
    };
    ($module:ident, $engine:ident, $create:ident: $($test:ident)*) => {
        mod $module {
            use sma_conformance::{Engine, postgres};
            $(#[test]
            fn $test() {
                if Engine::$engine == Engine::Postgres && postgres::is_skipped() {
                    return;
                }
                let fixture = super::Fixture::on(Engine::$engine);
                super::$test(&fixture, &super::User::$create(&fixture, "F"));
                fixture.assert_sound();
            })*
        }
    };
}

on_each_engine![
    behaves_like_a_map,
    null_ids_and_items_are_real,
    sizes_are_limited,
    commits_are_seen_by_others,
    clearing_spares_other_files,
    reads_nest,
    scans_cross_batches_and_stop,
    scans_see_their_own_writes_and_end,
    a_released_lock_brings_the_write_with_it,
    a_deleted_file_refuses_writes,
];

#[derive(Clone, Debug)]
enum Step {
    Write(Vec<u8>, Vec<u8>),
    Delete(Vec<u8>),
    Commit,
    Scan,
}

fn behaves_like_a_map(user: &Fixture, file: &File) {
    let bytes = |most| prop::collection::vec(any::<u8>(), 0..most);
    let id = || prop_oneof![3 => "[A/.]{0,2}".prop_map(String::into_bytes), 1 => bytes(MAX_ID_LENGTH + 1)];
    let step = prop_oneof![
        6 => (id(), bytes(300)).prop_map(|(id, item)| Step::Write(id, item)),
        3 => id().prop_map(Step::Delete),
        1 => Just(Step::Commit),
        1 => Just(Step::Scan),
    ];
    check(20, prop::collection::vec(step, 1..40), |steps| {
        file.clear().unwrap();
        let mut model = BTreeMap::new();
        for step in steps.into_iter().chain([Step::Scan]) {
            match step {
                Step::Write(id, item) => {
                    assert_eq!(file.get(&id).unwrap(), model.insert(id.clone(), item.clone()));
                    file.write(&id, &item).unwrap();
                }
                Step::Delete(id) => {
                    assert_eq!(file.get(&id).unwrap(), model.remove(&id));
                    file.delete(&id).unwrap();
                }
                Step::Commit => user.site.commit().unwrap(),
                Step::Scan => assert_eq!(contents(file), Vec::from_iter(model.clone())),
            }
        }
    });
}

fn null_ids_and_items_are_real(_: &Fixture, file: &File) {
    assert_eq!(file.get(b"").unwrap(), None);
    file.write(b"", b"").unwrap();
    file.write(b"MARK", &item("^")).unwrap();
    assert_eq!(contents(file), [(vec![], vec![]), (b"MARK".to_vec(), vec![254])]);
}

fn sizes_are_limited(_: &Fixture, file: &File) {
    let (longest, too_long) = ([255; MAX_ID_LENGTH], [b'X'; MAX_ID_LENGTH + 1]);
    let large = vec![b'x'; 3 << 20];
    file.write(&longest, &large).unwrap();
    assert!(contents(file) == [(longest.to_vec(), large)]);
    let refusal = file.write(&too_long, b"").unwrap_err();
    assert_eq!(refusal.to_string(), "an item id of 256 bytes is too long for F: the limit is 255");
    assert_eq!(file.get(&too_long).unwrap(), None);
    assert_eq!(file.lock(&too_long, true).unwrap(), Locking::Held);
    file.delete(&too_long).and(file.release(&too_long)).unwrap();
    let refusal = file.write(b"K", &vec![0; MAX_ITEM_LENGTH + 1]);
    assert!(matches!(refusal, Err(StorageError::ItemTooLarge { .. })));
    file.clear().unwrap();
    assert_eq!(file.get(&longest).unwrap(), None);
}

fn commits_are_seen_by_others(user: &Fixture, file: &File) {
    let theirs = user.join().open("F");
    assert!(theirs.is_same(file) && !theirs.is_same(&user.open("DICT F")));
    file.write(b"K", b"1").unwrap();
    user.site.commit().unwrap();
    assert_eq!(theirs.get(b"K").unwrap().unwrap(), b"1");
    file.delete(b"K").unwrap();
    while theirs.get(b"K").unwrap().is_some() {
        std::thread::yield_now();
    }
}

fn clearing_spares_other_files(user: &Fixture, file: &File) {
    let next = user.create("G");
    for file in [file, &next, &user.open("DICT F")] {
        file.write(b"", b"X").unwrap();
    }
    file.clear().unwrap();
    assert_eq!((ids(file).len(), ids(&next).len(), ids(&user.open("DICT F")).len()), (0, 1, 2));
}

fn reads_nest(_: &Fixture, file: &File) {
    file.write(b"A", b"B").and(file.write(b"B", b"end")).unwrap();
    let seen = file.read(b"A", |outer| {
        file.write(b"A", b"changed").unwrap();
        file.read(outer, |inner| [outer, inner].concat()).unwrap()
    });
    assert_eq!(seen.unwrap().flatten().unwrap(), b"Bend");
}

fn fill(file: &File) -> Vec<String> {
    let ids: Vec<String> = (100..140).map(|id| id.to_string()).collect();
    ids.iter().for_each(|id| file.write(id.as_bytes(), &[b'x'; 10_000]).unwrap());
    ids
}

fn scans_cross_batches_and_stop(_: &Fixture, file: &File) {
    assert_eq!(fill(file), ids(file));
    let mut seen = 0;
    let visit = |id: &[u8], _: &[u8]| {
        seen += 1;
        if id == b"120" { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    file.scan(visit).unwrap();
    assert_eq!(seen, 21);
}

fn scans_see_their_own_writes_and_end(user: &Fixture, file: &File) {
    fill(file);
    let mut seen = BTreeMap::new();
    let visit = |id: &[u8], item: &[u8]| {
        assert!(seen.insert(id.to_vec(), item.len()).is_none());
        file.write(&[b"NEW", id].concat(), b"").unwrap();
        if id == b"100" {
            file.delete(b"101").and(file.write(b"139", b"short")).unwrap();
        }
        user.site.commit().unwrap();
        ControlFlow::Continue(())
    };
    file.scan(visit).unwrap();
    assert_eq!((seen.len(), seen.get(&b"101"[..]), seen[&b"139"[..]]), (39, None, 5));
}

fn a_released_lock_brings_the_write_with_it(user: &Fixture, file: &File) {
    let theirs = user.join().open("F");
    for round in 0..20u8 {
        hold(file, "K");
        assert_eq!(theirs.lock(b"K", false).unwrap(), Locking::Busy { port: 0 });
        file.write(b"K", &[round]).and(file.release(b"K")).unwrap();
        assert_eq!(theirs.lock(b"K", false).unwrap(), Locking::Held);
        assert_eq!(theirs.get(b"K").unwrap().unwrap(), [round]);
        theirs.release(b"K").unwrap();
    }
}

fn a_deleted_file_refuses_writes(user: &Fixture, file: &File) {
    file.write(b"K", b"pending").unwrap();
    let other = user.join();
    other.delete("F", Parts::Both).unwrap();
    let successor = other.create("F");
    let deleted = Err(StorageError::FileDeleted { file: "F".into() });
    assert_eq!(
        [file.write(b"K", b""), file.delete(b"K"), file.clear()],
        [(); 3].map(|()| deleted.clone())
    );
    user.site.commit().unwrap();
    assert_eq!(successor.get(b"K").unwrap(), None);
}
