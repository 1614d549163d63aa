//! Part of the build script: a macro call for each of rebar's benchmarks that has one pattern.

use std::fmt::Write;
use std::fs;
use std::path::Path;

/// Writes `rebar.rs`, which is a slice of pairs: a line of `benchmarks.jsonl`, and its pattern.
pub fn write(data_folder: Option<&Path>, out: &Path) {
    let mut rows = String::new();
    if let Some(folder) = data_folder {
        let path = folder.join("rebar/benchmarks.jsonl");
        println!("cargo::rerun-if-changed={}", path.display());
        let text = fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
        for line in text.lines() {
            let row: serde_json::Value = serde_json::from_str(line).expect("a JSON object");
            if let [pattern] = &row["patterns"].as_array().expect("a list of patterns")[..] {
                let pattern = pattern.as_str().expect("a pattern");
                let _ = writeln!(rows, "({line:?}, kleene::bytes::regex!({pattern:?})),");
            }
        }
    }
    fs::write(out.join("rebar.rs"), format!("&[{rows}]")).expect("OUT_DIR is writable");
}
