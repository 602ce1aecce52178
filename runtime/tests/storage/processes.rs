//! Real processes that contend, deadlock and are killed.

use std::time::Duration;

use sma_conformance::{Engine, on_each_engine};
use sma_runtime::storage::{Locking, StorageError};

use crate::fixture::{Child, Fixture, User, hold, number, pause, role, say, set_number};

on_each_engine![
    eight_processes_lose_no_increment,
    a_waiter_is_not_starved_by_a_busy_holder,
    one_of_a_circle_is_told_of_the_deadlock,
    a_death_frees_the_port_and_the_locks,
    kills_lose_no_revealed_write,
];

fn eight_processes_lose_no_increment(engine: Engine) {
    if let Some((site, _)) = role() {
        let user = User::at(&site);
        let file = user.open("F");
        pause();
        for _ in 0..2000 {
            hold(&file, "COUNT");
            set_number(&file, "COUNT", number(&file, "COUNT") + 1);
            file.release(b"COUNT").unwrap();
        }
        return user.site.commit().unwrap();
    }
    let user = Fixture::on(engine);
    let file = user.create("F");
    let mut children = [(); 8].map(|()| Child::start(user.path(), ""));
    children.iter_mut().for_each(Child::proceed);
    children.into_iter().for_each(Child::succeed);
    assert_eq!(number(&file, "COUNT"), 16_000);
}

fn a_waiter_is_not_starved_by_a_busy_holder(engine: Engine) {
    if let Some((site, _)) = role() {
        let file = User::at(&site).open("F");
        say("busy");
        loop {
            hold(&file, "K");
            if number(&file, "STOP") == 1 {
                return;
            }
            set_number(&file, "K", 0);
            file.release(b"K").unwrap();
        }
    }
    let user = Fixture::on(engine);
    let file = user.create("F");
    let mut child = Child::start(user.path(), "");
    child.hear();
    while file.get(b"K").unwrap().is_none() {
        std::thread::yield_now();
    }
    hold(&file, "K");
    set_number(&file, "STOP", 1);
    file.release(b"K").unwrap();
    child.succeed();
}

fn one_of_a_circle_is_told_of_the_deadlock(engine: Engine) {
    if let Some((site, role)) = role() {
        let user = User::at(&site);
        let (file, mine) = (user.open("F"), role.parse::<u8>().unwrap());
        hold(&file, &role);
        say(user.site.port());
        pause();
        return match file.lock((mine % 3 + 1).to_string().as_bytes(), true) {
            Err(error @ StorageError::Deadlock { .. }) => say(error),
            outcome => assert_eq!(outcome, Ok(Locking::Held)),
        };
    }
    let user = Fixture::on(engine);
    user.create("F");
    let mut children = ["1", "2", "3"].map(|port| {
        let mut child = Child::start(user.path(), port);
        assert_eq!(child.hear(), port);
        child
    });
    children.iter_mut().for_each(Child::proceed);
    let reports: Vec<_> = children
        .iter_mut()
        .zip(1..)
        .filter_map(|(child, port)| Some((port, child.next_words()?)))
        .collect();
    let [(victim, message)] = &reports[..] else { panic!("{reports:?}") };
    let (next, last) = (victim % 3 + 1, (victim + 1) % 3 + 1);
    let circle = format!(
        "port {victim} waits for port {next}, which waits for port {last}, which waits for port {victim}"
    );
    assert_eq!(*message, format!("deadlock on item '{next}' in F: {circle}"));
    children.into_iter().for_each(Child::succeed);
}

fn a_death_frees_the_port_and_the_locks(engine: Engine) {
    if let Some((site, _)) = role() {
        let user = User::at(&site);
        user.site.log_on(&user.account);
        hold(&user.open("F"), "K");
        user.site.lock_number(5, true).unwrap();
        say("holding");
        return pause();
    }
    let user = Fixture::on(engine);
    let file = user.create("F");
    let mut child = Child::start(user.path(), "");
    child.hear();
    assert_eq!(user.site.users()[0].pid, child.pid());
    assert_eq!(file.lock(b"K", false).unwrap(), Locking::Busy { port: 1 });
    std::thread::scope(|scope| {
        scope.spawn(|| hold(&file, "K"));
        child.kill();
    });
    assert_eq!(user.site.lock_number(5, false).unwrap(), Locking::Held);
    assert!(user.site.users().is_empty());
    assert_eq!(user.join().site.port(), 1);
}

/// Counts in the item `name` and then in TOTAL, under TOTAL's lock, and now and then says how far.
fn count_until_killed(user: &User, name: &str) {
    let file = user.open("F");
    say(0);
    for round in 0u64.. {
        // Ever new locks keep the table growing and moving, so that some kills land inside that.
        for filler in 0..20 {
            hold(&file, &format!("{name} {round} {filler}"));
        }
        hold(&file, "TOTAL");
        let (mine, sum) = (number(&file, name) + 1, number(&file, "A") + number(&file, "B"));
        let total = number(&file, "TOTAL");
        assert!(total <= sum, "a write overtook the one before it");
        set_number(&file, name, mine);
        set_number(&file, "TOTAL", sum + 1);
        user.site.release_level().unwrap();
        if round % 7 == 0 {
            user.site.commit().unwrap();
            say(mine);
        }
    }
}

fn kills_lose_no_revealed_write(engine: Engine) {
    if let Some((site, name)) = role() {
        return count_until_killed(&User::at(&site), &name);
    }
    let user = Fixture::on(engine);
    let file = user.create("F");
    let mut random = fastrand::Rng::with_seed(3);
    let mut children = ["A", "B"].map(|name| (name, Child::start(user.path(), name)));
    for _ in 0..if engine == Engine::Embedded { 200 } else { 40 } {
        let (name, child) = &mut children[random.usize(..2)];
        child.hear();
        std::thread::sleep(Duration::from_micros(random.u64(..15_000)));
        child.kill();
        let revealed = std::iter::from_fn(|| child.next_words())
            .last()
            .map_or(0, |count| count.parse().unwrap());
        assert_eq!(child.end().1, "");
        assert!(number(&file, name) >= revealed);
        *child = Child::start(user.path(), *name);
    }
    drop(children);
    assert!(user.site.locks().unwrap().is_empty());
    hold(&file, "TOTAL");
    let (total, sum) = (number(&file, "TOTAL"), number(&file, "A") + number(&file, "B"));
    assert!(0 < total && total <= sum);
    user.assert_sound();
}
