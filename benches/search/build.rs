//! Turns the patterns that live in the data folder into macro calls, since a macro needs a literal.
//!
//! The folder is chosen here and passed on, so that patterns and haystacks are from one place.

#[path = "../sets/data_sets.rs"]
mod data_sets;
mod rebar_rows;
#[path = "../middle/schema_rows.rs"]
mod schema_rows;

use std::path::{Path, PathBuf};
use std::{env, fs};

const UCD: &str = r"^([0-9A-F]{4,6});([^;]+);([A-Z][a-z]);([0-9]+);([A-Z]+);([^;]*);([YN]);(.*)$";
const LOG: &str = r"^(\S+) (\S+) ([A-Z]+) \[([^\]]*)\] (.*?) at (\S+)$";
const DATE: &str = concat!(
    r"\d{4}-\d\d-\d\d|\d\d?/\d\d?/\d{2,4}|\d\d?:\d\d(?: ?[ap]m)?|\d+(?:st|nd|rd|th)",
    r"|(?:mon|tues|wednes|thurs|fri|satur|sun)day|today|tomorrow|noon|(?:next|last) (?:week|year)",
);

fn main() {
    println!("cargo::rerun-if-env-changed=KLEENE_DATA");
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("a workspace member");
    let folder = checkout.join(env::var_os("KLEENE_DATA").unwrap_or("../shared/data".into()));
    let found = folder.is_dir();
    if found {
        println!("cargo::rustc-env=KLEENE_DATA_FOUND={}", folder.display());
    }

    let pattern = |file: &str, stand_in: &str| {
        if !found {
            return stand_in.to_string();
        }
        let path = folder.join("patterns").join(file);
        println!("cargo::rerun-if-changed={}", path.display());
        let text = fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
        text.lines().collect::<Vec<_>>().join("|")
    };
    let patterns = [
        ("DICTIONARY", pattern("dictionary-length-15.txt", &dictionary())),
        ("UCD", pattern("ucd-parse.txt", UCD)),
        ("LOG", pattern("unstructured-to-json.txt", LOG)),
        ("DATE", format!("(?i){}", pattern("date.txt", DATE))),
    ];
    let items = patterns.map(|(name, pattern)| {
        format!("static {name}: &kleene::Regex = kleene::regex!({pattern:?});\n")
    });
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("set by Cargo"));
    rebar_rows::write(found.then_some(&folder), &out);
    fs::write(out.join("patterns.rs"), items.concat()).expect("OUT_DIR is writable");
    data_sets::write(found.then_some(&folder), &out);
    schema_rows::write(found.then_some(&folder), &out);
}

/// 512 long words that look like English.
fn dictionary() -> String {
    let parts = [
        "anti counter hyper inter micro over trans under",
        "central commercial conceptual industrial material national personal rational",
        "isation ised ising isms istic ists ities izers",
    ];
    let words = parts.iter().fold(vec![String::new()], |words, endings| {
        let extend = |word: String| endings.split(' ').map(move |ending| word.clone() + ending);
        words.into_iter().flat_map(extend).collect()
    });
    words.join("|")
}
