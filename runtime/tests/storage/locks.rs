//! Item and execution locks between users in one process.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Barrier};

use sma_conformance::{Engine, on_each_engine};
use sma_runtime::site::{LockInfo, Locked};
use sma_runtime::storage::{Locking, StorageError};

use crate::fixture::{Fixture, User, hold, number, set_number};

on_each_engine![
    a_lock_is_on_one_id_of_one_file,
    locks_belong_to_the_level_that_took_them,
    execution_locks_run_from_0_to_64,
    cleared_locks_are_no_longer_their_holders_to_release,
    the_break_key_ends_a_wait,
    released_locks_never_make_a_deadlock,
    a_batch_job_can_hold_very_many_locks,
];

fn held(user: &User) -> Vec<String> {
    let name = |lock: LockInfo| match lock.what {
        Locked::Item { file, id } => {
            format!("{} {} {}", lock.port, file.escape_ascii(), id.escape_ascii())
        }
        Locked::Number(number) => format!("{} #{number}", lock.port),
    };
    user.site.locks().unwrap().into_iter().map(name).collect()
}

fn a_lock_is_on_one_id_of_one_file(engine: Engine) {
    let user = Fixture::on(engine);
    let (file, other) = (user.create("F"), user.join());
    hold(&file, "A LONG ITEM ID");
    hold(&file, "A LONG ITEM ID");
    hold(&other.open("F"), "A LONG ITEM ID\0");
    hold(&other.open("DICT F"), "A LONG ITEM ID");
    other.open("F").release(b"A LONG ITEM ID").unwrap();
    assert_eq!(
        held(&user),
        ["0 F A LONG ITEM ID", "1 DICT F A LONG ITEM ID", "1 F A LONG ITEM ID\\x00"]
    );
    drop(other);
    file.write(b"A LONG ITEM ID", b"").and(file.release(b"A LONG ITEM ID")).unwrap();
    assert_eq!(held(&user), [""; 0]);
}

fn locks_belong_to_the_level_that_took_them(engine: Engine) {
    let user = Fixture::on(engine);
    let (file, site) = (user.create("F"), &user.site);
    hold(&file, "OUTER");
    site.set_level(1);
    hold(&file, "OUTER");
    hold(&file, "INNER");
    site.lock_number(7, true).unwrap();
    file.release(b"OUTER").and(site.release_items()).unwrap();
    assert_eq!(held(&user), ["0 F OUTER", "0 #7"]);
    site.release_level().unwrap();
    assert_eq!(held(&user), ["0 F OUTER"]);
    site.set_level(0);
    site.release_level().unwrap();
    assert_eq!(held(&user), [""; 0]);
}

fn execution_locks_run_from_0_to_64(engine: Engine) {
    let user = Fixture::on(engine);
    let other = user.join();
    for number in [0, 1, 64] {
        assert_eq!(other.site.lock_number(number, false).unwrap(), Locking::Held);
        assert_eq!(user.site.lock_number(number, false).unwrap(), Locking::Busy { port: 1 });
    }
    assert_eq!(user.site.lock_number(65, false), Err(StorageError::NoSuchLock { number: 65 }));
    other.site.unlock_number(Some(1)).unwrap();
    assert_eq!(held(&user), ["1 #0", "1 #64"]);
    other.site.unlock_number(None).unwrap();
    assert_eq!(held(&user), [""; 0]);
}

fn cleared_locks_are_no_longer_their_holders_to_release(engine: Engine) {
    let user = Fixture::on(engine);
    let (file, other) = (user.create("F"), user.join());
    hold(&file, "K");
    user.site.lock_number(3, true).unwrap();
    other.site.clear_locks(true, false).unwrap();
    hold(&other.open("F"), "K");
    file.release(b"K").unwrap();
    assert_eq!(held(&user), ["0 #3", "1 F K"]);
    other.site.clear_locks(false, true).unwrap();
    assert_eq!(held(&user), ["1 F K"]);
}

fn the_break_key_ends_a_wait(engine: Engine) {
    let user = Fixture::on(engine);
    let (file, other) = (user.create("F"), user.join());
    hold(&other.open("F"), "K");
    user.site.set_break_flag(Arc::new(AtomicBool::new(true)));
    assert_eq!(file.lock(b"K", true), Err(StorageError::Interrupted));
    hold(&file, "FREE");
}

fn released_locks_never_make_a_deadlock(engine: Engine) {
    let user = Fixture::on(engine);
    let file = user.create("F");
    let barrier = Barrier::new(2);
    let work = |mine: &str, theirs: &str| {
        let file = user.join().open("F");
        for _ in 0..50 {
            for id in [mine, theirs] {
                hold(&file, id);
                set_number(&file, id, number(&file, id) + 1);
                file.release(id.as_bytes()).unwrap();
                barrier.wait();
            }
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(|| work("A", "B"));
        work("B", "A");
    });
    assert_eq!([number(&file, "A"), number(&file, "B")], [100, 100]);
}

fn a_batch_job_can_hold_very_many_locks(engine: Engine) {
    // PostgreSQL's own table of locks holds some 10,000.
    let count = if engine == Engine::Embedded { 200_000 } else { 20_000 };
    let user = Fixture::on(engine);
    let (file, other) = (user.create("F"), user.join());
    let theirs = other.open("F");
    hold(&theirs, "EARLY");
    (0..count).for_each(|id| hold(&file, &id.to_string()));
    assert_eq!(file.lock(b"EARLY", false).unwrap(), Locking::Busy { port: 1 });
    for id in (0..count).step_by(997) {
        assert_eq!(
            theirs.lock(id.to_string().as_bytes(), false).unwrap(),
            Locking::Busy { port: 0 }
        );
    }
    set_number(&file, "5", 1);
    user.site.release_level().unwrap();
    assert_eq!(theirs.lock(b"19999", false).unwrap(), Locking::Held);
    assert_eq!(number(&theirs, "5"), 1);
    assert_eq!(held(&user), ["1 F 19999", "1 F EARLY"]);
}
