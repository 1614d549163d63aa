//! Part of the build script: a macro call for each set whose patterns are in the data folder.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use serde_json::Value;

/// Writes two slices of pairs. `rebar_sets.rs` has each line of `benchmarks.jsonl` with several patterns,
/// and their set. `line_sets.rs` has the name of a file of patterns, and their set.
pub fn write(data_folder: Option<&Path>, out: &Path) {
    let mut rebar = String::new();
    let mut files = String::new();
    if let Some(folder) = data_folder {
        for line in read(&folder.join("rebar/benchmarks.jsonl")).lines() {
            let row: Value = serde_json::from_str(line).expect("a JSON object");
            let patterns = row["patterns"].as_array().expect("a list of patterns");
            if patterns.len() > 1 {
                let _ = writeln!(rebar, "({line:?}, {}),", macro_call(patterns));
            }
        }
        for name in ["programs", "json-schema"] {
            let text = read(&folder.join(format!("patterns/{name}.jsonl")));
            let patterns =
                text.lines().map(|line| serde_json::from_str(line).expect("a JSON string"));
            let _ = writeln!(files, "({name:?}, {}),", macro_call(&patterns.collect::<Vec<_>>()));
        }
    }
    for (file, rows) in [("rebar_sets.rs", rebar), ("line_sets.rs", files)] {
        fs::write(out.join(file), format!("&[{rows}]")).expect("OUT_DIR is writable");
    }
}

fn read(path: &Path) -> String {
    println!("cargo::rerun-if-changed={}", path.display());
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn macro_call(patterns: &[Value]) -> String {
    let patterns: Vec<&str> =
        patterns.iter().map(|each| each.as_str().expect("a pattern")).collect();
    format!("kleene::bytes::regex_set!{patterns:?}")
}
