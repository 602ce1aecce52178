//! The tarball and the .deb, and the manual page and completions that they hold.

use std::io::Write;

use crate::manual::{Reader, assert_shows, blocks};
use crate::support::{Folder, Ran, SMA};

const PACKAGING: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../packaging");

fn script(folder: &Folder, name: &str, arguments: &[&str]) -> Ran {
    let mut command = folder.command(format!("{PACKAGING}/{name}"));
    command.env_remove("DEBFULLNAME").env_remove("DEBEMAIL");
    Ran::of(command.env("SOURCE_DATE_EPOCH", "1000000000").args(arguments))
}

/// The paths of the packages, which go in the folder `output`.
fn build(folder: &Folder, output: &str) -> Vec<String> {
    let ran = script(folder, "build", &["--fast", "--binary", SMA, "--output", output]);
    assert_eq!(ran.status, Some(0), "{ran:#?}");
    ran.output.lines().map(str::to_owned).collect()
}

/// The commands that `sma PARENT --help` lists.
fn commands(folder: &Folder, parent: &str) -> Vec<String> {
    let help = folder.sma(&format!("{parent} --help")).success();
    let rows = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = rows.map_while(|row| row.split_whitespace().next()).filter(|name| *name != "help");
    names.map(|name| format!("{parent} {name}").trim().to_owned()).collect()
}

#[test]
fn the_packages_are_reproducible_and_run_the_examples() {
    let folder = Folder::with(&[]);
    let packages = build(&folder, "first try");
    for (first, second) in packages.iter().zip(build(&folder, "second")) {
        Ran::of(folder.command("cmp").args([first, &second])).success();
    }
    if folder.command("dpkg-deb").arg("--version").output().is_ok() {
        let control = Ran::of(folder.command("dpkg-deb").args(["-f", &packages[1]])).success();
        let version = concat!("Version: ", env!("CARGO_PKG_VERSION"));
        assert_shows(&control, &[version, ".invalid>", "Depends: libc6 (>= 2.", "gcc, libc6-dev"]);
    } else {
        // The test harness would hide what `eprintln!` writes.
        std::io::stderr().write_all(b"skipped the .deb: it needs dpkg-deb\n").unwrap();
    }
    let paths: Vec<&str> = packages.iter().map(String::as_str).collect();
    let passed: String = paths.iter().map(|path| format!("ok: {path}\n")).collect();
    assert_eq!(script(&folder, "check", &paths).success(), passed);
}

#[test]
fn the_scripts_refuse_what_is_not_sma() {
    let folder = Folder::with(&[("other/README", "")]);
    script(&folder, "build", &["--binary", "/bin/true"]).assert_ends(1, "true is not sma");
    script(&folder, "build", &["--binary"]).assert_ends(2, "usage:");
    Ran::of(folder.command("tar").args(["-czf", "other.tar.gz", "other"])).success();
    script(&folder, "check", &["other.tar.gz"]).assert_ends(1, "has no share/man/man1/sma.1.gz");
    script(&folder, "check", &[]).assert_ends(2, "usage:");
}

#[test]
fn the_manual_page_has_every_command_and_option() {
    let folder = Folder::with(&[]);
    let page = folder.sma("man").success().replace("\\-", "-");
    let mut left = commands(&folder, "");
    assert!(left.contains(&"tape".to_owned()), "{left:?}");
    while let Some(command) = left.pop() {
        let heading = format!("\n.SS \"sma {command}\"\n");
        let part = page.split_once(&heading).expect(&heading).1.split("\n.SS").next().unwrap();
        let help = folder.sma(&format!("{command} -h")).success();
        let rows = help.lines().filter_map(|line| line.split_whitespace().next());
        for option in rows.filter(|word| word.starts_with('-') && *word != "-h,") {
            let bold = format!("\\fB{}\\fR", option.trim_end_matches(','));
            assert!(part.contains(&bold), "{command} lacks {option}");
        }
        left.extend(commands(&folder, &command));
    }
    assert_shows(&page, &[".SH COMMANDS", ".SH EXIT STATUS", ".SH ENVIRONMENT", ".SH FILES"]);
    assert!(!page.contains("compile-job"));
}

#[test]
fn the_example_in_the_manual_page_runs() {
    let reader = Reader::new();
    let page = reader.run("sma man", "").success().replace("\\-", "-").replace("\\(aq", "'");
    let example = page.split_once("\n.EX\n").unwrap().1.split_once(".EE").unwrap().0;
    assert!(reader.run(example, "").success().ends_with("HELLO\n"));
}

#[test]
fn bash_completes_once_set_up_as_the_manual_says() {
    let reader = Reader::new();
    let set_up = blocks("docs/installing.md", "sh").into_iter().find(|it| it.contains("sma man"));
    reader.run(&set_up.unwrap(), "").success();
    let offered = |words: &str| {
        let script = format!(
            r#"bash -c '. ~/.local/share/bash-completion/completions/sma
            COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            _sma sma "${{@: -1}}" "${{@: -2:1}}"
            echo "${{COMPREPLY[*]}}"' bash sma {words}"#
        );
        reader.run(&script, "").success()
    };
    assert_eq!(offered("comp"), "completions\n");
    assert_eq!(offered("tape ex"), "extract\n");
    assert_eq!(offered("import --dr"), "--dry-run\n");
    assert_eq!(offered("run --flavor uni"), "universe unidata\n");
}
