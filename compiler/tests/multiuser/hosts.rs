//! Site directories that stand in for hosts, sharing one site in PostgreSQL.

use std::fs;

use sma_conformance::postgres::{Cluster, Schema, is_skipped};
use sma_conformance::{Ran, TestSite};

use crate::{
    ADD, CHECK, SHOW, SMA, TRY, User, WRITER, furnish, last_revealed, stored_count, verify,
};

fn two_hosts(url: &str, programs: &[(&str, &[&str])]) -> [TestSite; 2] {
    [furnish(TestSite::at(SMA, url), programs), TestSite::at(SMA, url)]
}

#[test]
fn two_hosts_lose_no_update() {
    if is_skipped() {
        return;
    }
    let hosts = two_hosts(&Schema::unused().url(), &[("ADD", ADD), ("SHOW", SHOW)]);
    let users = [0, 1, 0, 1].map(|host| User::start(&hosts[host], "ADD"));
    users.into_iter().for_each(|mut user| assert_eq!(user.finish(), ""));
    assert_eq!(hosts[1].tcl(&["SHOW"]).success(), "8000\n");
}

#[test]
fn a_build_on_a_host_without_the_source_removes_no_program() {
    if is_skipped() {
        return;
    }
    let hosts = two_hosts(&Schema::unused().url(), &[]);
    hosts[0].write_source("SAY", &["PRINT 'HI'"]);
    let builds = hosts.each_ref().map(|host| Ran::of(&mut host.command(&["build"]), ""));
    assert!(builds[1].stderr.contains("BP SAY has no source, and keeps its code"), "{builds:?}");
    assert_eq!(hosts[1].tcl(&["SAY"]).success(), "HI\n");
}

#[test]
fn a_second_host_needs_only_the_url() {
    if is_skipped() {
        return;
    }
    let url = Schema::unused().url();
    let first = TestSite::at(SMA, &url);
    let settings = "flavor = \"r83\"\n";
    fs::write(first.directory().join("sma.toml"), settings).unwrap();
    first.write_source("WORD", &["EQU WORD TO 'OLD'"]);
    let first = furnish(first, &[("SAY", &["INCLUDE WORD", "PRINT WORD; WRITE 1 ON F,'K'"])]);
    first.tcl(&["SAY", "SELECT DATA.FILE", "SAVE-LIST KEYS"]).success();

    let joined = Ran::of(&mut first.command(&["init", "second", "--postgres", &url]), "");
    assert_eq!(
        joined.success(),
        "joined second to the site in PostgreSQL\n\
         compiled programs are shared, but each host has its own text files in BP\n"
    );
    let second = first.work().join("second");
    assert_eq!(fs::read_to_string(second.join("sma.toml")).unwrap(), settings);
    assert_eq!(fs::read_dir(second.join("BP")).unwrap().count(), 0);
    let on_second = |sentence| {
        Ran::of(&mut first.command(&["tcl", "-C", "second", "-c", sentence]), "").success()
    };
    assert_eq!([on_second("SAY"), on_second("RUN BP SAY")], ["OLD\n"; 2]);
    assert!(on_second("GET-LIST KEYS").contains("1 ITEM"));
    first.write_source("WORD", &["EQU WORD TO 'NEW'"]);
    first.tcl(&["BASIC BP SAY"]).success();
    assert_eq!(on_second("SAY"), "NEW\n");
}

#[test]
fn hosts_that_start_together_make_one_site() {
    if is_skipped() {
        return;
    }
    let url = Schema::unused().url();
    let hosts = std::thread::scope(|scope| {
        [(); 3].map(|()| scope.spawn(|| TestSite::at(SMA, &url))).map(|it| it.join().unwrap())
    });
    hosts[0].tcl(&["CREATE-FILE SHARED"]).success();
    hosts.iter().for_each(|host| drop(host.tcl(&["COUNT DICT SHARED"]).success()));
}

#[test]
fn each_host_sees_the_ports_and_locks_of_the_other() {
    if is_skipped() {
        return;
    }
    let hold: &[&str] = &["READU R FROM F,'K' ELSE LOCK 9", "PRINT SYSTEM(22); INPUT X"];
    let [first, second] = two_hosts(&Schema::unused().url(), &[("HOLD", hold), ("TRY", TRY)]);
    let mut holder = User::start(&first, "HOLD");
    let port = holder.line();
    let locks = second.tcl(&["LIST-LOCKS"]).success();
    let words: Vec<_> = locks.split_whitespace().skip(4).collect();
    assert_eq!(words, [&port, "ITEM", "DATA.FILE", "K", &port, "EXECUTION", "9"]);
    assert!(second.tcl(&["LISTU"]).success().contains(&format!(" {} ON ", holder.child.id())));
    assert_eq!(second.tcl(&["TRY"]).success(), format!("ITEM HELD BY {port}\nLOCK HELD\n"));
    drop(holder);
    assert_eq!(second.tcl(&["TRY"]).success(), "ITEM FREE\nLOCK FREE\n");
}

#[test]
fn a_server_restart_stops_programs_and_loses_no_revealed_write() {
    if is_skipped() {
        return;
    }
    let cluster = Cluster::create();
    // A site must be durable even where the server's default is not.
    cluster.configure("synchronous_commit = off\nwal_writer_delay = 10s");
    cluster.start();
    let idle: &[&str] = &["LOCK 1; PRINT 'LOCKED'; INPUT X:", "PRINT 'CARRIED ON'"];
    let programs = [("WRITER", WRITER), ("CHECK", CHECK), ("IDLE", idle)];
    let [first, second] = two_hosts(&cluster.url("admin"), &programs);
    for mode in ["immediate", "fast"] {
        let (mut writer, mut idler) = (User::start(&first, "WRITER"), User::start(&second, "IDLE"));
        let seen: String = (0..100).map(|_| writer.line() + "\n").collect();
        assert_eq!(idler.line(), "LOCKED");
        cluster.stop(mode);
        assert!(second.tcl(&["WHO"]).failure().contains("cannot connect to PostgreSQL at 127.0"));
        cluster.start();
        idler.go_on();
        let endings = [&mut writer, &mut idler].map(|user| {
            let said = user.finish();
            assert!(said.contains("lost the connection to PostgreSQL"), "{said}");
            assert_eq!(user.child.wait().unwrap().code(), Some(1));
            said
        });
        assert!(!endings[1].contains("CARRIED ON"));
        assert!(stored_count(&second, 0) >= last_revealed(&(seen + &endings[0])).max(100));
    }
    verify(&first).success();
}

#[test]
fn the_server_is_told_when_to_give_up_on_a_silent_host() {
    if is_skipped() {
        return;
    }
    let schema = Schema::unused();
    let site = TestSite::at(SMA, &schema.url());
    // The default is worked out in the session that takes the port.
    let record = "alter table ports add limits text default concat_ws(' ',
        current_setting('tcp_keepalives_idle'), current_setting('tcp_keepalives_interval'),
        current_setting('tcp_keepalives_count'), current_setting('tcp_user_timeout'))";
    schema.sql(&format!("delete from ports; {record}")).success();
    site.tcl(&["WHO"]).success();
    assert_eq!(schema.sql("select limits from ports").success(), "5 5 8 45000\n");
}

#[test]
fn reading_through_a_list_takes_few_statements_and_readu_takes_one() {
    if is_skipped() {
        return;
    }
    let sum = |read: &str| {
        let step = format!("{read} R FROM F,ID THEN T = T + R; RELEASE");
        format!("T = 0; SELECT F\n10 READNEXT ID ELSE PRINT T; STOP\n{step}\nGOTO 10")
    };
    let fill: &[&str] = &["FOR I = 1 TO 1000; WRITE I ON F,I; NEXT I"];
    let programs = [("FILL", fill), ("PLAIN", &[&*sum("READ")]), ("LOCKING", &[&*sum("READU")])];
    let schema = Schema::unused();
    let site = furnish(TestSite::at(SMA, &schema.url()), &programs);
    site.tcl(&["FILL"]).success();
    let counter = "create sequence reads; alter table items rename to stored;
        create view items as select * from stored where (select nextval('reads')) > 0";
    schema.sql(counter).success();
    for (sentences, expected) in [
        (&["PLAIN"][..], 10..200),
        (&["SSELECT DATA.FILE BY-DSND *A1", "PLAIN"], 10..200),
        (&["LOCKING"], 1000..1300),
    ] {
        assert!(site.tcl(sentences).success().ends_with("500500\n"));
        let count = schema.sql("select nextval('reads'); alter sequence reads restart").success();
        assert!(expected.contains(&count.trim().parse().unwrap()), "{sentences:?}: {count}");
    }
}

#[test]
fn a_site_of_another_format_is_refused_by_name() {
    if is_skipped() {
        return;
    }
    let schema = Schema::unused();
    let site = TestSite::at(SMA, &schema.url());
    for (format, age) in [(2, "newer"), (0, "older")] {
        schema.sql(&format!("update site set format = {format}")).success();
        let joining = Ran::of(&mut site.command(&["init", "new", "--postgres", &schema.url()]), "");
        for said in [site.tcl(&["WHO"]).failure(), joining.failure()] {
            assert!(said.contains(&format!("has format {format}, which is {age}")), "{said}");
        }
        assert!(!site.work().join("new").exists());
    }
    schema.sql("update site set format = 1, identity = 'another'").success();
    assert!(site.tcl(&["WHO"]).failure().contains("that this directory joined is not there"));
}

#[test]
fn verify_finds_what_sql_has_broken() {
    if is_skipped() {
        return;
    }
    let schema = Schema::unused();
    let site = furnish(TestSite::at(SMA, &schema.url()), &[("SHOW", SHOW)]);
    verify(&site).success();
    schema
        .sql("delete from items where id = 'DATA.FILE'; insert into items values (99, '', '')")
        .success();
    let said = verify(&site).failure();
    assert!(said.contains("file DATA.FILE has lost its D item") && said.contains("section 99"));
}

#[test]
fn the_items_can_be_partitioned_as_the_manual_says() {
    if is_skipped() {
        return;
    }
    let manual = include_str!("../../../docs/postgresql.md");
    let recipe = manual.split("```sql\n").find(|block| block.contains("partition by")).unwrap();
    let schema = Schema::unused();
    let fill: &[&str] = &["FOR I = 1 TO 500; WRITE I ON F,I; NEXT I", "DELETE F,7"];
    let site =
        furnish(TestSite::at(SMA, &schema.url()), &[("FILL", fill), ("ADD", ADD), ("SHOW", SHOW)]);
    let recipe =
        recipe.split("```").next().unwrap().replace("= sma;", &format!("= {};", schema.name));
    schema.sql(&recipe).success();
    assert_eq!(site.tcl(&["FILL", "ADD", "SHOW"]).success(), "2000\n");
    assert!(site.tcl(&["COUNT DATA.FILE"]).success().contains("500 ITEMS"));
    assert_eq!(schema.sql("select count(distinct tableoid) from items").success(), "4\n");
    verify(&site).success();
}
