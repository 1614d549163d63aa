//! The patterns of real programs, all in one crate: what they cost to build, what they add to the
//! binary, and how quickly they search short lines.
//!
//! It builds scratch crates, offline, under the target directory, with Cargo's default profiles. The
//! patterns are in `patterns/programs.jsonl` of the data folder, or in the file that `KLEENE_PATTERNS`
//! names, one JSON string a line.

mod cost;
mod program;
mod speed;
#[path = "../common/words.rs"]
mod words;

use std::path::{Path, PathBuf};
use std::{env, fs};

fn main() {
    let Some(options) = kleene_bench::Options::from_args() else { return };
    let Some(folder) = option_env!("KLEENE_DATA_FOUND").map(Path::new) else {
        return println!("\n## Real programs\n\nSkipped: `KLEENE_DATA` named no folder.");
    };
    let file = env::var_os("KLEENE_PATTERNS")
        .map_or_else(|| folder.join("patterns/programs.jsonl"), PathBuf::from);
    let patterns: Vec<String> = read(&file)
        .lines()
        .map(|line| serde_json::from_str(line).expect("a JSON string"))
        .collect();
    cost::report(&options, &patterns);
    speed::report(&options, &patterns, &read(&folder.join("haystacks/en-medium.txt")));
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}
