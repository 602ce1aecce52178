//! Real processes on one site: locks, kills, and disks that refuse writes; and PostgreSQL.

mod connecting;
mod hosts;
mod migration;
mod views;

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::fs::MetadataExt;
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use sma_conformance::{Engine, Ran, TestSite, on_each_engine};

const SMA: &str = env!("CARGO_BIN_EXE_sma");
const OPEN: &str = "OPEN 'DATA.FILE' TO F ELSE ABORT\nPROMPT ''";

on_each_engine![
    eight_processes_lose_no_increment,
    writev_from_two_processes_keeps_both_attributes,
    locks_show_their_holder_and_die_with_it,
    the_end_of_a_program_frees_its_locks,
    a_deadlock_names_both_ports_and_stops_one_program,
    kills_lose_no_revealed_write,
    an_index_made_while_two_processes_write_the_same_items_matches_them,
];

fn site_with(programs: &[(&str, &[&str])]) -> TestSite {
    site_on(Engine::Embedded, programs)
}

fn site_on(engine: Engine, programs: &[(&str, &[&str])]) -> TestSite {
    furnish(TestSite::on(SMA, engine), programs)
}

/// Gives a site DATA.FILE, and catalogs programs that start by opening it.
fn furnish(site: TestSite, programs: &[(&str, &[&str])]) -> TestSite {
    programs.iter().for_each(|(id, lines)| site.write_source(id, &[&[OPEN], *lines].concat()));
    site.tcl(&["CREATE-FILE DATA.FILE", "BASIC BP *", "CATALOG BP *"]).success();
    site
}

fn verify(site: &TestSite) -> Ran {
    Ran::of(&mut site.command(&["verify"]), "")
}

/// A command running beside the test.
struct User {
    child: Child,
    output: BufReader<ChildStdout>,
}

impl User {
    fn start(site: &TestSite, sentence: &str) -> User {
        let mut command = site.command(&["tcl", "-c", sentence]);
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        User { output: BufReader::new(child.stdout.take().unwrap()), child }
    }

    fn line(&mut self) -> String {
        let mut line = String::new();
        self.output.read_line(&mut line).unwrap();
        line.trim_end().to_owned()
    }

    fn go_on(&mut self) {
        self.child.stdin.as_mut().unwrap().write_all(b"\n").unwrap();
    }

    /// The rest of standard output, then standard error.
    fn finish(&mut self) -> String {
        let mut text = String::new();
        self.output.read_to_string(&mut text).unwrap();
        self.child.stderr.take().unwrap().read_to_string(&mut text).unwrap();
        text
    }
}

impl Drop for User {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

const ADD: &[&str] =
    &["FOR I = 1 TO 2000", "READU N FROM F,'N' ELSE N = 0", "WRITE N + 1 ON F,'N'", "NEXT I"];
const SHOW: &[&str] = &["READ N FROM F,'N' THEN PRINT N"];

fn eight_processes_lose_no_increment(engine: Engine) {
    let site = site_on(engine, &[("ADD", ADD), ("SHOW", SHOW)]);
    let users = [(); 8].map(|()| User::start(&site, "ADD"));
    users.into_iter().for_each(|mut user| assert_eq!(user.finish(), ""));
    assert_eq!(site.tcl(&["SHOW"]).success(), "16000\n");
}

fn writev_from_two_processes_keeps_both_attributes(engine: Engine) {
    let site = site_on(
        engine,
        &[
            ("FILL", &["INPUT A:", "FOR I = 1 TO 300; WRITEV I ON F,I,A + 1; NEXT I"]),
            (
                "SHOW",
                &[
                    "N = 0",
                    "FOR I = 1 TO 300",
                    "READ R FROM F,I THEN N = N + (R<1> = I AND R<2> = I)",
                    "NEXT I",
                    "PRINT N",
                ],
            ),
        ],
    );
    let mut users = [(); 2].map(|()| User::start(&site, "FILL"));
    for (user, reply) in users.iter_mut().zip([b"0\n", b"1\n"]) {
        user.child.stdin.as_mut().unwrap().write_all(reply).unwrap();
    }
    users.into_iter().for_each(|mut user| assert_eq!(user.finish(), ""));
    assert_eq!(site.tcl(&["SHOW"]).success(), "300\n");
}

const TRY: &[&str] = &[
    "READU R FROM F,'K' LOCKED PRINT 'ITEM HELD BY ':SYSTEM(0) ELSE PRINT 'ITEM FREE'",
    "LOCK 9 THEN PRINT 'LOCK FREE' ELSE PRINT 'LOCK HELD'",
];

fn locks_show_their_holder_and_die_with_it(engine: Engine) {
    let hold = [
        "READU R FROM F,'K' ELSE NULL",
        "LOCK 9",
        "EXECUTE 'TRY' CAPTURING X",
        "PRINT SYSTEM(22)",
        "INPUT X",
    ];
    let site = site_on(engine, &[("HOLD", &hold), ("TRY", TRY)]);
    let mut holder = User::start(&site, "HOLD");
    let port = holder.line();
    assert_eq!(site.tcl(&["TRY"]).success(), format!("ITEM HELD BY {port}\nLOCK HELD\n"));
    drop(holder);
    assert_eq!(site.tcl(&["TRY"]).success(), "ITEM FREE\nLOCK FREE\n");
}

fn the_end_of_a_program_frees_its_locks(engine: Engine) {
    let site = site_on(
        engine,
        &[("TRY", TRY), ("OUTER", &["EXECUTE 'TRY' CAPTURING X", "PRINT 'BACK'", "INPUT X"])],
    );
    let mut user = User::start(&site, "OUTER");
    assert_eq!(user.line(), "BACK");
    assert_eq!(site.tcl(&["TRY"]).success(), "ITEM FREE\nLOCK FREE\n");
}

fn a_deadlock_names_both_ports_and_stops_one_program(engine: Engine) {
    let crossing = |first: &str, second: &str| {
        let take = |id: &str| format!("READU R FROM F,'{id}' ELSE NULL");
        [take(first), "PRINT SYSTEM(22); INPUT X:".into(), take(second), "PRINT 'DONE'".into()]
            .join("\n")
    };
    let site = site_on(engine, &[("AB", &[&crossing("A", "B")]), ("BA", &[&crossing("B", "A")])]);
    let mut users = ["AB", "BA"].map(|name| User::start(&site, name));
    let ports = users.each_mut().map(User::line);
    users.iter_mut().for_each(User::go_on);
    let mut endings = users.each_mut().map(User::finish);
    endings.sort();
    assert_eq!(endings[0], "DONE\n");
    assert!(endings[1].contains("line 5: deadlock"), "{}", endings[1]);
    assert!(
        ports.iter().all(|port| endings[1].contains(&format!("port {port}"))),
        "{}",
        endings[1]
    );
}

/// Writes item N and then the count N, for ever. SLEEP shows the output so far.
const WRITER: &[&str] = &[
    "LOCK 9",
    "LOOP",
    "READU N FROM F,'K' ELSE N = 0",
    "N = N + 1; WRITE STR(N, 50) ON F,N; WRITE N ON F,'K'",
    "PRINT N; IF RND(20) = 0 THEN SLEEP 0",
    "REPEAT",
];

/// Prints the count, after checking that the items since the last check are a prefix of those written.
const CHECK: &[&str] = &[
    "READU N FROM F,'K' LOCKED ABORT 'ITEM STILL LOCKED' ELSE N = 0",
    "LOCK 9 ELSE ABORT 'LOCK STILL HELD'",
    "INPUT CHECKED:",
    "FOR I = CHECKED + 1 TO N",
    "READ R FROM F,I ELSE ABORT 'LOST',I",
    "IF R # STR(I, 50) THEN ABORT 'DAMAGED',I",
    "NEXT I",
    "READ R FROM F,N + 2 THEN ABORT 'OUT OF ORDER',N",
    "PRINT N",
];

fn stored_count(site: &TestSite, checked: u64) -> u64 {
    let ran = Ran::of(&mut site.command(&["tcl", "-c", "CHECK"]), format!("{checked}\n"));
    ran.success().trim().parse().unwrap()
}

fn last_revealed(output: &str) -> u64 {
    let whole_lines = &output[..output.rfind('\n').map_or(0, |end| end + 1)];
    whole_lines.lines().filter_map(|line| line.parse().ok()).next_back().unwrap_or(0)
}

fn kills_lose_no_revealed_write(engine: Engine) {
    let site = site_on(engine, &[("WRITER", WRITER), ("CHECK", CHECK)]);
    let mut random = fastrand::Rng::with_seed(1986);
    let mut stored = 0;
    let kills = if engine == Engine::Embedded { 200 } else { 40 };
    for kill in 0..kills {
        let mut writer = User::start(&site, "WRITER");
        // A quarter of the kills come while the process may still be opening the site.
        let seen = if kill % 4 == 0 { String::new() } else { writer.line() + "\n" };
        std::thread::sleep(Duration::from_micros(random.u64(..15_000)));
        writer.child.kill().unwrap();
        let revealed = last_revealed(&(seen + &writer.finish()));
        drop(writer);
        let before = stored;
        stored = stored_count(&site, before);
        assert!(
            stored >= revealed.max(before),
            "kill {kill}: {revealed} was shown, but {stored} is stored"
        );
    }
    assert!(stored >= kills * 3 / 4, "the writer made too little progress to show anything");
    assert_eq!(stored_count(&site, 0), stored);
    verify(&site).success();
}

#[test]
fn a_full_disk_stops_the_program_and_leaves_the_files_whole() {
    let site = site_with(&[("WRITER", WRITER), ("CHECK", CHECK)]);
    // A limit on file size fails a write just as a full disk does, and needs no mount.
    let mut limited = Command::new("bash");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 3000; exec \"$0\" tcl -c WRITER", SMA]);
    let ran = Ran::of(limited.env("SMA_SITE", site.directory()), "");
    let revealed = last_revealed(&ran.stdout);
    let said = ran.failure();
    assert!(said.contains("the disk is full"), "{}", &said[said.len().saturating_sub(500)..]);
    assert!(revealed > 0 && stored_count(&site, 0) >= revealed);
    verify(&site).success();
}

#[test]
fn on_error_is_taken_by_the_very_write_that_fills_the_disk() {
    let filler = [
        "FOR N = 1 TO 1000",
        "WRITE SPACE(100000) ON F, N ON ERROR EXIT",
        "NEXT N",
        "READ R FROM F, N - 1 THEN READ R FROM F, N ELSE PRINT 'FULL'",
    ];
    let site = site_with(&[("FILLER", &filler)]);
    let mut limited = Command::new("bash");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 3000; exec \"$0\" tcl -c FILLER", SMA]);
    assert_eq!(Ran::of(limited.env("SMA_SITE", site.directory()), "").success(), "FULL\n");
    verify(&site).success();
}

#[test]
fn a_host_command_sees_earlier_writes_and_gives_its_output_and_status() {
    let asker = [
        "WRITE 'SEEN' ON F, 1",
        &format!("EXECUTE '!{SMA} tcl -c SHOW' CAPTURING SAID; PRINT SAID"),
        "DATA 'a', 'b'; EXECUTE \\SH -c 'tr a-z A-Z; exit 3'\\ CAPTURING SAID",
        "PRINT CONVERT(@AM,'^',SAID):@SYSTEM.RETURN.CODE",
        "PCPERFORM 'echo last'; PRINT @SYSTEM.RETURN.CODE",
    ];
    let site = site_with(&[("ASKER", &asker), ("SHOW", &["READ R FROM F, 1 THEN PRINT R"])]);
    fs::write(site.directory().join("sma.toml"), "allow_host_commands = true").unwrap();
    let mut command = site.command(&["tcl", "-c", "ASKER"]);
    let said = Ran::of(command.env("SMA_SITE", site.directory()), "").success();
    assert_eq!(said, "SEEN\nA^B3\nlast\n0\n");
    site.tcl(&["!exit 1"]).failure();
}

#[test]
fn a_sequential_file_that_another_process_has_open_is_locked() {
    let opener = ["OPENSEQ 'BP','OPENER' TO S LOCKED STOP 'BUSY' THEN PRINT 'MINE'; INPUT X"];
    let site = site_with(&[("OPENER", &opener)]);
    let mut user = User::start(&site, "OPENER");
    assert_eq!(user.line(), "MINE");
    assert!(site.tcl(&["OPENER"]).stdout.contains("BUSY"));
}

#[test]
fn native_code_stays_until_the_change_to_its_object_is_on_disk() {
    let site = site_with(&[("SHOW", &["PRINT 'OLD'; INPUT X:"])]);
    // While it is logged on, the next process need not make the table of locks.
    let mut user = User::start(&site, "SHOW");
    assert_eq!(user.line(), "OLD");
    let mut limited = Command::new("bash");
    limited.args(["-c", "trap '' XFSZ; ulimit -f 32; exec \"$0\" tcl -c 'DECATALOG BP SHOW'", SMA]);
    let said = Ran::of(limited.env("SMA_SITE", site.directory()), "").failure();
    assert!(said.contains("data.mdb: the disk is full"), "{said}");
    let mut without_linker = site.command(&["tcl", "-c", "SHOW"]);
    assert_eq!(Ran::of(without_linker.env("SMA_CC", "false"), "\n").success(), "OLD\n");
}

#[test]
fn a_killed_program_leaves_no_part_of_a_print_job() {
    let site = site_with(&[("REPORT", &["PRINTER ON; PRINT SPACE(100000); CRT 'BEGUN'; INPUT X"])]);
    let mut user = User::start(&site, "REPORT");
    assert_eq!(user.line(), "BEGUN");
    drop(user);
    assert_eq!(fs::read_dir(site.directory().join("spool")).unwrap().count(), 0);
}

#[test]
fn a_read_only_site_refuses_writes_by_name() {
    let site = site_with(&[("WRITER", &["WRITE 1 ON F,1", "PRINT 'WROTE'"])]);
    let chmod =
        |mode| Ran::of(Command::new("chmod").args(["-R", mode]).arg(site.work()), "").success();
    // Root may write anywhere, so it runs the command as another user, from a copy that they can reach.
    let mut command = Command::new(site.work().join("sma"));
    fs::copy(SMA, command.get_program()).unwrap();
    if site.work().metadata().unwrap().uid() == 0 {
        command.uid(65_534).gid(65_534);
    }
    chmod("a+rX,a-w");
    let ran = Ran::of(command.args(["tcl", "-c", "WRITER"]).env("SMA_SITE", site.directory()), "");
    chmod("u+w");
    let said = ran.failure();
    assert!(said.contains("read-only") && !said.contains("WROTE"), "{said}");
    verify(&site).success();
}

#[test]
fn a_damaged_site_is_refused_by_name() {
    let site = site_with(&[("SHOW", &["PRINT 'RAN'"])]);
    let data = site.directory().join(".sma/data.mdb");
    let bytes = fs::read(&data).unwrap();
    for damaged in [&bytes[..bytes.len() / 2], &vec![b'x'; bytes.len()]] {
        fs::write(&data, damaged).unwrap();
        for said in [site.tcl(&["SHOW"]).failure(), verify(&site).failure()] {
            assert!(said.contains("data.mdb is damaged"), "{said}");
        }
    }
}

#[test]
fn a_site_from_a_later_version_is_refused_by_name() {
    let site = site_with(&[("SHOW", &["PRINT 'RAN'"])]);
    fs::write(site.directory().join(".sma/format"), "99\n").unwrap();
    let said = site.tcl(&["SHOW"]).failure();
    assert!(said.contains("site has format 99, which is newer"), "{said}");
}

fn an_index_made_while_two_processes_write_the_same_items_matches_them(engine: Engine) {
    let site = site_on(
        engine,
        &[
            ("DEFINE", &["OPEN 'DICT', 'DATA.FILE' TO D THEN WRITE 'A':CHAR(254):1 ON D, 'CODE'"]),
            (
                "SCRIBBLE",
                &[
                    "WHO = '' ; N = 0",
                    "LOOP",
                    "READ DONE FROM F,'DONE' ELSE DONE = 0",
                    "FOR I = 1 TO 50",
                    "N = N + 1 ; WRITE 'C':LEN(WHO):N ON F,I ; DELETE F,MOD(N, 37) + 20",
                    "NEXT I",
                    "IF N = 50 THEN PRINT 'WRITING' ; INPUT WHO",
                    "UNTIL DONE DO REPEAT",
                ],
            ),
            ("FINISH", &["WRITE 1 ON F,'DONE'"]),
        ],
    );
    let mut users = [(); 2].map(|()| User::start(&site, "SCRIBBLE"));
    users.iter_mut().for_each(|user| assert_eq!(user.line(), "WRITING"));
    users[1].child.stdin.as_mut().unwrap().write_all(b"B").unwrap();
    users.iter_mut().for_each(User::go_on);
    site.tcl(&["DEFINE", "CREATE-INDEX DATA.FILE CODE"]).success();
    verify(&site).success();
    site.tcl(&["FINISH"]).success();
    users.into_iter().for_each(|mut user| assert_eq!(user.finish().trim(), ""));
    verify(&site).success();
    let found = site.tcl(&["COUNT DATA.FILE WITH CODE \"C]\" EXPLAIN"]).success();
    let scanned = site.tcl(&["COUNT DATA.FILE WITH NO CODE \"1\""]).success();
    let count = scanned.split_whitespace().next().unwrap();
    assert_eq!(found, format!("USING INDEX CODE: {count} ITEMS TO TEST.\n{scanned}"));
}
