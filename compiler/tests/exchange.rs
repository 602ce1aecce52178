//! `sma export` and `sma import`, as a user runs them.

use std::fs;

use sma_conformance::{Ran, TestSite};

const DEFINITIONS: &str = "ITEM-ID,#1,#2,#7\nNAME,A,1,\nPRICE,A,2,MR2\n";
const PARTS: &str = "ITEM-ID,NAME,PRICE\nP1,Bolt,0.05\nP2,\"Nut, wing\",-12.50\n";

fn sma(site: &TestSite, arguments: &[&str], input: &str) -> Ran {
    Ran::of(&mut site.command(arguments), input)
}

fn site_with_parts() -> TestSite {
    let site = TestSite::new(env!("CARGO_BIN_EXE_sma"));
    site.tcl(&["CREATE-FILE PARTS 1 1"]).success();
    sma(&site, &["import", "DICT PARTS", "-"], DEFINITIONS).success();
    let report = sma(&site, &["import", "PARTS", "-"], PARTS).success();
    assert_eq!(report, "imported 2 item(s): 2 new, 0 changed, 0 unchanged\n");
    site
}

#[test]
fn the_path_picks_the_format_and_each_comes_back() {
    let site = site_with_parts();
    for path in ["parts.csv", "parts.jsonl", "parts/"] {
        sma(&site, &["export", "PARTS", path], "").success();
        site.tcl(&["CLEAR-FILE DATA PARTS"]).success();
        sma(&site, &["import", "PARTS", path], "").success();
        assert_eq!(sma(&site, &["export", "PARTS"], "").success(), PARTS);
    }
    assert_eq!(fs::read_to_string(site.work().join("parts/P1")).unwrap(), "Bolt\n5\n");
    assert!(fs::read(site.work().join("parts.jsonl")).unwrap().starts_with(b"{\"ITEM-ID\":"));
    assert!(sma(&site, &["export", "PARTS", "--raw"], "").success().contains("#2\nP1,Bolt,5\n"));
}

#[test]
fn a_dictionary_is_exported_without_its_file_definition() {
    let exported = sma(&site_with_parts(), &["export", "DICT PARTS"], "").success();
    assert_eq!(exported, "ITEM-ID,#1,#2,#3,#4,#5,#6,#7\nNAME,A,1,,,,,\nPRICE,A,2,,,,,MR2\n");
}

#[test]
fn a_dictionary_is_imported_under_the_names_that_list_it() {
    let site = site_with_parts();
    let cost = "ITEM-ID,D/CODE,A/AMC,V/CONV\nCOST,S,3,MR4\n";
    sma(&site, &["import", "DICT PARTS", "-", "--raw"], cost).failure();
    sma(&site, &["import", "DICT PARTS", "-"], cost).success();
    assert!(sma(&site, &["export", "DICT PARTS"], "").success().contains("\nCOST,S,3,,,,,MR4\n"));
}

#[test]
fn csv_is_not_written_under_the_suffix_of_another_format() {
    let site = site_with_parts();
    let refused = sma(&site, &["export", "PARTS", "parts.XLSX"], "");
    assert!(refused.stderr.contains("name the file .csv"), "{}", refused.stderr);
    refused.failure();
    assert!(!site.work().join("parts.XLSX").exists());
}

#[test]
fn nothing_is_overwritten_unless_asked() {
    let site = site_with_parts();
    let (file, directory) = (site.work().join("out.csv"), site.work().join("out"));
    fs::create_dir(&directory).unwrap();
    for (path, kept) in [("out.csv", file), ("out", directory.join("P1"))] {
        fs::write(&kept, "mine").unwrap();
        let refused = sma(&site, &["export", "PARTS", path], "");
        assert!(refused.stderr.contains("--overwrite"), "{}", refused.stderr);
        refused.failure();
        assert_eq!(fs::read_to_string(&kept).unwrap(), "mine");
        sma(&site, &["export", "PARTS", path, "--overwrite"], "").success();
        assert!(fs::read_to_string(&kept).unwrap().contains("Bolt"));
    }
    let dearer = "ID,PRICE\nP3,1\nP1,0.06\n";
    sma(&site, &["import", "PARTS", "-"], dearer).failure();
    let planned =
        sma(&site, &["import", "PARTS", "-", "--overwrite", "--dry-run"], dearer).success();
    assert_eq!(planned, "would import 2 item(s): 1 new, 1 changed, 0 unchanged\n");
    assert_eq!(sma(&site, &["export", "PARTS"], "").success(), PARTS);
}
