//! Passwords, TLS and the PG* variables, against a cluster of the test's own.

use std::fs;
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use sma_conformance::postgres::{Cluster, is_skipped};
use sma_conformance::{Ran, TestSite};

use crate::SMA;

const PASSWORD: &str = "open:sesame";

/// Runs `sma` at home in the work directory, with no PG* variables but these.
fn sma(host: &TestSite, arguments: &[&str], variables: &[(&str, &str)]) -> Ran {
    let mut command = host.command(arguments);
    for (name, _) in std::env::vars_os().filter(|it| it.0.as_encoded_bytes().starts_with(b"PG")) {
        command.env_remove(name);
    }
    let ran = Ran::of(command.env("HOME", host.work()).envs(variables.iter().copied()), "");
    assert!(!format!("{ran:?}").contains("sesame"), "{ran:?}");
    ran
}

/// Makes or joins the site in the directory `new`, which is first removed.
fn init(host: &TestSite, url: &str, variables: &[(&str, &str)]) -> Ran {
    drop(fs::remove_dir_all(host.work().join("new")));
    sma(host, &["init", "new", "--postgres", url], variables)
}

#[track_caller]
fn assert_refused(ran: Ran, reason: &str) {
    let said = ran.failure();
    assert!(said.contains(reason), "{said}");
}

#[test]
fn a_password_in_a_url_is_refused_unseen() {
    let host = TestSite::new(SMA);
    let url = format!("postgresql://clerk:sesame@{}:1/shop", "%2Fno%2Fsocket");
    assert_refused(init(&host, &url, &[]), "put it in PGPASSWORD");
    assert_refused(sma(&host, &["migrate", "--postgres", &url], &[]), "put it in PGPASSWORD");
    assert_refused(sma(&host, &["init", &url], &[]), "--postgres URL");
    assert_refused(sma(&host, &["migrate", &url], &[]), "after --postgres");
    assert!(!host.work().join("new").exists());
}

#[test]
fn a_server_that_says_nothing_is_given_up() {
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("postgresql://{}/shop?connect_timeout=1", silent.local_addr().unwrap());
    assert_refused(init(&TestSite::new(SMA), &url, &[]), "no answer in 1 seconds");
}

#[test]
fn the_password_comes_from_the_environment_or_the_password_file() {
    if is_skipped() {
        return;
    }
    let (cluster, host) = (Cluster::create(), TestSite::new(SMA));
    cluster.write("pg_hba.conf", "local all all trust\nhost all all 127.0.0.1/32 scram-sha-256\n");
    cluster.start();
    let role = format!("create role clerk login password '{PASSWORD}'");
    cluster.sql(&format!("{role}; create schema sma authorization clerk")).success();
    let (url, port) = (cluster.url("clerk"), cluster.port().to_string());
    assert_refused(init(&host, &url, &[]), "the server asks for a password: set PGPASSWORD");
    assert_refused(init(&host, &url, &[("PGPASSWORD", "sesame")]), "authentication failed");
    assert!(!host.work().join("new").exists());

    let place = [("PGHOST", "127.0.0.1"), ("PGPORT", &port), ("PGDATABASE", "postgres")];
    let clerk = [("PGUSER", "clerk"), ("PGPASSWORD", PASSWORD)];
    init(&host, "postgresql://", &[&place[..], &clerk].concat()).success();
    let mut search = Command::new("grep");
    assert_eq!(Ran::of(search.args(["-r", "sesame"]).arg(host.work()), "").status, Some(1));

    let who = |more: &[(&str, &str)]| {
        sma(&host, &["tcl", "-C", "new", "-c", "WHO"], &[&place[..2], &clerk[..1], more].concat())
    };
    let file = host.work().join(".pgpass");
    fs::write(&file, format!("*:1:*:*:no\n127.0.0.1:{port}:*:clerk:open\\:sesame\n")).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o644)).unwrap();
    assert_refused(who(&[]), "chmod it 600");
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    assert!(who(&[("PGDATABASE", "elsewhere")]).success().ends_with(" MAIN\n"));
    fs::rename(&file, host.work().join("secrets")).unwrap();
    who(&[("PGPASSFILE", "secrets")]).success();

    let sockets = cluster.sockets().display();
    let by_socket = format!("postgresql:///postgres?host={sockets}/none,{sockets}&port={port}");
    init(&host, &by_socket, &clerk[..1]).success();
    assert_refused(init(&host, &format!("{url}?sslmode=require"), &clerk), "does not support TLS");
}

/// Makes `NAME.crt` and `NAME.key`.
fn certify(directory: &Path, name: &str, subject: &str, more: &str) {
    let arguments = format!(
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \
         -keyout {name}.key -out {name}.crt -subj /CN={subject} {more}"
    );
    let mut openssl = Command::new("openssl");
    Ran::of(openssl.args(arguments.split_whitespace()).current_dir(directory), "").success();
}

#[test]
fn each_sslmode_means_what_it_does_in_libpq() {
    if is_skipped() {
        return;
    }
    let (cluster, host) = (Cluster::create(), TestSite::new(SMA));
    let issued = "-CA root.crt -CAkey root.key -addext basicConstraints=CA:FALSE";
    certify(host.work(), "root", "root", "");
    certify(host.work(), "own", "localhost", "");
    certify(host.work(), "server", "db", &format!("{issued} -addext subjectAltName=IP:127.0.0.1"));
    certify(host.work(), "client", "holder", issued);
    let install =
        |name: &str, from: &str| cluster.write(name, fs::read(host.work().join(from)).unwrap());
    ["server.crt", "server.key", "root.crt"].iter().for_each(|name| install(name, name));
    cluster.configure("ssl = on\nssl_ca_file = 'root.crt'");
    cluster.write(
        "pg_hba.conf",
        "local all all trust\nhostssl all admin 127.0.0.1/32 trust\n\
         hostnossl all plain 127.0.0.1/32 trust\nhostssl all holder 127.0.0.1/32 cert\n",
    );
    cluster.start();
    cluster.sql("create role plain login superuser; create role holder login superuser").success();

    let with = |user, query: &str| init(&host, &format!("{}?{query}", cluster.url(user)), &[]);
    let by_name = |query| with("admin", &format!("host=localhost&{query}"));
    for query in
        ["", "sslmode=allow", "sslmode=require", "sslmode=verify-full&sslrootcert=root.crt"]
    {
        with("admin", query).success();
    }
    with("plain", "").success();
    with("holder", "sslmode=require&sslcert=client.crt&sslkey=client.key").success();
    by_name("sslmode=verify-ca&sslrootcert=root.crt").success();
    assert_refused(by_name("sslmode=verify-full&sslrootcert=root.crt"), "not valid for name");
    assert_refused(with("admin", "sslmode=disable"), "no encryption");
    assert_refused(with("plain", "sslmode=require"), "SSL encryption");
    assert_refused(with("holder", "sslmode=require"), "client certificate");
    assert_refused(with("admin", "sslmode=verify-ca"), ".postgresql/root.crt");
    assert_refused(with("admin", "sslmode=sure"), "sslmode must be");
    for query in ["sslmode=require&sslrootcert=own.crt", "sslrootcert=system"] {
        assert_refused(with("admin", query), "UnknownIssuer");
    }
    let variables = [("PGSSLMODE", "verify-ca"), ("PGSSLROOTCERT", "own.crt")];
    assert_refused(init(&host, &cluster.url("admin"), &variables), "UnknownIssuer");

    // The self-signed certificate of PostgreSQL's manual, with its name in the subject alone.
    cluster.stop("fast");
    install("server.crt", "own.crt");
    install("server.key", "own.key");
    cluster.start();
    by_name("sslmode=verify-full&sslrootcert=own.crt").success();
    assert_refused(with("admin", "sslmode=verify-full&sslrootcert=own.crt"), "not valid for name");
    assert_refused(by_name("sslmode=verify-ca&sslrootcert=root.crt"), "invalid peer certificate");
}
