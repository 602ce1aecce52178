//! `sma migrate` in both directions, whole and cut short.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use sma_conformance::postgres::{Schema, is_skipped};
use sma_conformance::{Ran, TestSite};

use crate::{SMA, User, furnish, verify};

/// Ids and items with every byte in them, and an index.
const FILL: &[&str] = &[
    "FOR I = 0 TO 999; WRITE I:CHAR(254):STR(CHAR(MOD(I, 256)), I * 10) ON F,CHAR(MOD(I, 250)):I",
    "NEXT I",
    "OPEN 'DICT', 'DATA.FILE' TO D THEN WRITE 'A':CHAR(254):1 ON D, 'CODE'",
    "EXECUTE 'CREATE-INDEX DATA.FILE CODE'",
];
const SAME: &[&str] = &[
    "FOR I = 0 TO 999; READ R FROM F,CHAR(MOD(I, 250)):I ELSE ABORT",
    "IF R # I:CHAR(254):STR(CHAR(MOD(I, 256)), I * 10) THEN ABORT",
    "NEXT I",
    "EXECUTE 'COUNT DATA.FILE WITH CODE \"77\" EXPLAIN'",
];

fn stocked() -> TestSite {
    let wait: &[&str] = &["PRINT 'HERE'; INPUT X:"];
    let site = furnish(TestSite::new(SMA), &[("FILL", FILL), ("SAME", SAME), ("WAIT", wait)]);
    site.tcl(&["FILL"]).success();
    site
}

#[track_caller]
fn assert_whole(site: &TestSite) {
    assert!(site.tcl(&["SAME"]).success().starts_with("USING INDEX CODE: 1 ITEM"));
}

fn migrate(site: &TestSite, arguments: &[&str]) -> Ran {
    Ran::of(site.command(&["migrate"]).args(arguments), "")
}

fn is_embedded(site: &TestSite) -> bool {
    fs::read_to_string(site.directory().join(".sma/format")).unwrap() == "1\n"
}

#[test]
fn a_site_goes_there_and_back_while_nobody_uses_it() {
    if is_skipped() {
        return;
    }
    let (site, url) = (stocked(), Schema::unused().url());
    let sound = verify(&site).success();
    assert!(migrate(&site, &["--embedded"]).failure().contains("already embedded"));
    let user = |host| {
        let mut user = User::start(host, "WAIT");
        assert_eq!(user.line(), "HERE");
        user
    };
    let waiting = user(&site);
    assert!(migrate(&site, &["--postgres", &url]).failure().contains("others are using it"));
    drop(waiting);
    assert!(migrate(&site, &["--postgres", &url]).success().contains("checksums agree"));
    fs::remove_file(site.directory().join(".sma/data.mdb")).unwrap();
    assert_eq!(verify(&site).success(), sound);
    assert!(migrate(&site, &["--postgres", &url]).failure().contains("already in PostgreSQL"));

    let other = TestSite::at(SMA, &url);
    assert_whole(&other);
    other.tcl(&["CREATE-FILE LATER"]).success();
    let waiting = user(&other);
    assert!(migrate(&site, &["--embedded"]).failure().contains("others are using it"));
    drop(waiting);
    migrate(&site, &["--embedded"]).success();
    assert!(is_embedded(&site) && other.tcl(&["WHO"]).failure().contains("migrated away"));
    assert_whole(&site);
    site.tcl(&["DELETE-FILE LATER"]).success();

    migrate(&site, &["--postgres", &url]).success();
    assert_eq!(verify(&site).success(), sound);
    assert_whole(&other);
}

#[test]
fn a_database_that_holds_a_site_is_left_alone() {
    if is_skipped() {
        return;
    }
    let (site, url) = (stocked(), Schema::unused().url());
    let owner = TestSite::at(SMA, &url);
    let sound = verify(&owner).success();
    assert!(migrate(&site, &["--postgres", &url]).failure().contains("already holds a site"));
    assert!(is_embedded(&site));
    assert_eq!(verify(&owner).success(), sound);
}

#[test]
fn a_copy_that_differs_is_not_switched_to() {
    if is_skipped() {
        return;
    }
    let (site, schema) = (stocked(), Schema::unused());
    migrate(&site, &["--postgres", &schema.url()]).success();
    migrate(&site, &["--embedded"]).success();
    for tampering in ["new.item := 'x'", "return null"] {
        let trigger = format!(
            "create or replace function tamper() returns trigger language plpgsql as
             $$ begin if new.id = 'CODE' then {tampering}; end if; return new; end $$;
             create or replace trigger tamper before insert on items
             for each row execute function tamper()"
        );
        schema.sql(&trigger).success();
        let said = migrate(&site, &["--postgres", &schema.url()]).failure();
        assert!(said.contains("is not what was sent") && is_embedded(&site), "{said}");
    }
    assert_whole(&site);
}

#[test]
fn a_migration_that_stopped_at_the_switch_can_be_finished() {
    if is_skipped() {
        return;
    }
    let (site, schema) = (stocked(), Schema::unused());
    let there = ["--postgres", &schema.url()];
    let stop_at = |state: &str, format: &str| {
        schema.sql(&format!("update site set state = '{state}'")).success();
        fs::write(site.directory().join(".sma/format"), format).unwrap();
    };
    migrate(&site, &there).success();
    let other = TestSite::at(SMA, &schema.url());
    migrate(&site, &["--embedded"]).success();
    migrate(&site, &there).success();
    stop_at("arriving", "1\n");
    assert!(other.tcl(&["WHO"]).failure().contains("on its way here"));
    let joining = Ran::of(site.command(&["init", "other"]).args(there), "");
    assert!(joining.failure().contains("on its way here"));
    migrate(&site, &there).success();
    stop_at("arriving", "2\n");
    assert_whole(&site);
    assert_eq!(schema.sql("select state from site").success(), "live\n");
    stop_at("left", "2\n");
    assert!(site.tcl(&["WHO"]).failure().contains("`sma migrate --embedded` finishes it"));
    assert!(migrate(&other, &["--embedded"]).failure().contains("migrated away"));
    migrate(&site, &["--embedded"]).success();
    assert_whole(&site);
}

#[test]
fn a_user_who_arrives_during_a_migration_writes_to_the_new_engine() {
    if is_skipped() {
        return;
    }
    let (site, schema) = (TestSite::new(SMA), Schema::unused());
    migrate(&site, &["--postgres", &schema.url()]).success();
    migrate(&site, &["--embedded"]).success();
    let slow = "create function slow() returns trigger language plpgsql as
        $$ begin perform pg_sleep(1); return null; end $$;
        create trigger slow after insert on site execute function slow()";
    schema.sql(slow).success();
    let url = format!("{}&application_name={}", schema.url(), schema.name);
    let is_copying =
        format!("select 1 from pg_stat_activity where application_name = '{}'", schema.name);
    std::thread::scope(|scope| {
        let migration = scope.spawn(|| migrate(&site, &["--postgres", &url]).success());
        while schema.sql(&is_copying).success().is_empty() && !migration.is_finished() {}
        site.tcl(&["CREATE-FILE LATE"]).success();
    });
    assert_eq!(schema.sql("select count(*) from items where id = 'LATE'").success(), "2\n");
}

#[test]
fn killed_migrations_lose_nothing() {
    if is_skipped() {
        return;
    }
    let (site, url) = (stocked(), Schema::unused().url());
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..3 {
        let was_embedded = is_embedded(&site);
        let onward: &[&str] = if was_embedded { &["--postgres", &url] } else { &["--embedded"] };
        let mut command = site.command(&["migrate"]);
        let mut child = command.args(onward).stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(Duration::from_millis(random.u64(..600)));
        child.kill().and_then(|()| child.wait()).unwrap();
        if is_embedded(&site) == was_embedded {
            migrate(&site, onward).success();
        }
        assert_whole(&site);
    }
    verify(&site).success();
}

#[test]
fn a_backup_of_a_site_in_postgresql_needs_no_server() {
    if is_skipped() {
        return;
    }
    let (site, schema) = (stocked(), Schema::unused());
    migrate(&site, &["--postgres", &schema.url()]).success();
    let sound = verify(&site).success();
    Ran::of(&mut site.command(&["backup", "copy"]), "").success();
    schema.sql(&format!("drop schema {} cascade", schema.name)).success();
    fs::remove_dir_all(site.directory()).unwrap();
    fs::rename(site.work().join("copy"), site.directory()).unwrap();
    assert_eq!(verify(&site).success(), sound);
    assert_whole(&site);
}
