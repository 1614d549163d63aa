//! Keeps true what the front of the documentation says about the sources.

extern crate std;

use std::path::{Path, PathBuf};
use std::{fs, vec};

fn code_lines(source: &str) -> impl Iterator<Item = &str> {
    source.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//"))
}

#[test]
fn the_folders_that_dfa_needs_use_no_others() {
    const FOLDERS: [&str; 3] = ["table", "vector", "whole"];
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut pending: vec::Vec<PathBuf> = FOLDERS.map(|folder| sources.join(folder)).into();
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        if path.extension().is_some_and(|extension| extension == "bin") {
            continue;
        }
        let source = fs::read_to_string(&path).unwrap();
        for used in code_lines(&source).flat_map(|line| line.split("crate::").skip(1)) {
            let is_inside = FOLDERS.iter().any(|folder| used.starts_with(folder));
            assert!(is_inside, "{} uses crate::{used}", path.display());
        }
    }
}
