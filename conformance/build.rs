//! Lists the files of the standards' cases, for `src/embedded.rs` to carry.
//!
//! The cases of extensions are left out, so editing one rebuilds nothing.

use std::path::Path;
use std::{env, fs};

use walkdir::WalkDir;

const FOLDERS: [&str; 7] =
    ["sma-101", "sma-201", "sma-301", "sma-401", "sma-501", "sma-601", "support"];

fn main() {
    let setting = |name| env::var(name).expect("Cargo sets this for a build script");
    let root = Path::new(&setting("CARGO_MANIFEST_DIR")).join("cases");
    let mut rows = String::new();
    for folder in FOLDERS {
        println!("cargo::rerun-if-changed=cases/{folder}");
        for entry in WalkDir::new(root.join(folder)).follow_links(true).sort_by_file_name() {
            let path = entry.expect("cannot list the cases").into_path();
            if path.is_file() {
                let name = path.strip_prefix(&root).expect("the walk stays under its root");
                rows += &format!("({name:?}, include_bytes!({path:?})),\n");
            }
        }
    }
    let list = Path::new(&setting("OUT_DIR")).join("cases.rs");
    fs::write(list, format!("&[{rows}]")).expect("cannot write the list of cases");
}
