//! What a site in PostgreSQL fetches ahead, and when it must not serve that.

use sma_conformance::Engine;
use sma_conformance::postgres::is_skipped;
use sma_runtime::storage::File;

use crate::fixture::{Fixture, hold, number, set_number};

/// A file of the items 100 to 199, each holding 1.
fn stocked() -> (Fixture, File) {
    let user = Fixture::on(Engine::Postgres);
    let file = user.create("F");
    (100..200).for_each(|id| set_number(&file, &id.to_string(), 1));
    user.site.commit().unwrap();
    (user, file)
}

/// Makes a list, and reads its first item, which fetches the next few.
fn start_reading(file: &File) {
    file.select(|_| {}).unwrap();
    number(file, "100");
}

#[test]
fn what_was_fetched_ahead_hides_no_write_that_the_reader_can_know_of() {
    if is_skipped() {
        return;
    }
    let (user, file) = stocked();
    let other = user.join();
    let theirs = other.open("F");
    let ways_to_know: [&dyn Fn(); 4] = [
        &|| hold(&file, "101"),
        &|| hold(&file, "ANOTHER"),
        &|| _ = user.site.lock_number(1, true).unwrap(),
        &|| user.site.commit().unwrap(),
    ];
    for (count, learn) in (2..).zip(ways_to_know.iter().cycle().take(20)) {
        start_reading(&file);
        set_number(&theirs, "101", count);
        other.site.commit().unwrap();
        learn();
        assert_eq!(number(&file, "101"), count);
        user.site.release_level().unwrap();
    }
    start_reading(&file);
    set_number(&theirs, "101", 0);
    while number(&file, "101") != 0 {
        std::thread::yield_now();
    }
}

#[test]
fn a_list_reads_its_own_writes_and_large_and_missing_items() {
    if is_skipped() {
        return;
    }
    let (user, file) = stocked();
    let large = vec![b'x'; 100_000];
    file.write(b"102", &large).unwrap();
    start_reading(&file);
    set_number(&file, "101", 2);
    let other = user.join().open("F");
    while number(&other, "101") != 2 {
        std::thread::yield_now();
    }
    assert_eq!(number(&file, "101"), 2);
    let ids = [&b"150"[..], b"NONE", b"102", b"150", b""];
    user.site.foresee(ids.into_iter());
    let one = || Some(b"1".to_vec());
    assert!(ids.map(|id| file.get(id).unwrap()) == [one(), None, Some(large), one(), None]);
}

#[test]
fn scans_and_selects_cross_pages() {
    if is_skipped() {
        return;
    }
    let user = Fixture::on(Engine::Postgres);
    let file = user.create("F");
    let ids: Vec<String> = (10_000..20_000).map(|id| id.to_string()).collect();
    ids.iter().for_each(|id| set_number(&file, id, id.parse().unwrap()));
    let mut selected = Vec::new();
    file.select(|id| selected.push(String::from_utf8(id.to_vec()).unwrap())).unwrap();
    assert!(selected == ids && crate::fixture::ids(&file) == ids);
    assert!(ids.iter().all(|id| number(&file, id).to_string() == *id));
}
