//! Checks `regex!`, `regex_set!` and their twins for bytes against outside cases, with each engine in turn.
//!
//! `cargo run --example conformance -- PATH...`
//!
//! A path is a TOML file in the format of `testdata/` in <https://github.com/rust-lang/regex>, a
//! folder of them, or a `.jsonl` file of `{"patterns": [..], "haystacks": [..]}`, for which the
//! `regex` crate gives the answers. Each case counts once for each kind of haystack and each engine.

mod case;
#[path = "../mistake.rs"]
mod mistake;
mod reported;
mod suite;
mod tally;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use tally::Tally;

type Fallible<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(Into::into).collect();
    if paths.is_empty() {
        eprintln!("usage: conformance (FOLDER | FILE.toml | FILE.jsonl)...");
        return ExitCode::from(2);
    }
    let mut tally = Tally::default();
    if let Err(error) = paths.iter().try_for_each(|path| run(path, &mut tally)) {
        eprintln!("{error}");
        return ExitCode::from(2);
    }
    println!("{tally}");
    if tally.is_success() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn run(path: &Path, tally: &mut Tally) -> Fallible<()> {
    let blame = |error| format!("{}: {error}", path.display());
    if !path.is_dir() {
        return Ok(run_file(path, tally).map_err(blame)?);
    }
    for entry in entries(path).map_err(blame)? {
        run(&entry, tally)?;
    }
    Ok(())
}

/// A folder's TOML files and folders, in order.
fn entries(folder: &Path) -> Fallible<Vec<PathBuf>> {
    let entries = folder.read_dir()?.map(|entry| entry.map(|entry| entry.path()));
    let mut paths = entries.collect::<Result<Vec<_>, _>>()?;
    paths.retain(|path| path.is_dir() || path.extension().is_some_and(|end| end == "toml"));
    paths.sort();
    Ok(paths)
}

fn run_file(path: &Path, tally: &mut Tally) -> Fallible<()> {
    let text = std::fs::read_to_string(path)?;
    let file = path.file_stem().unwrap_or_default().to_string_lossy();
    if path.extension().is_some_and(|end| end == "jsonl") {
        return reported::run(&file, &text, tally);
    }
    case::parse(&file, &text)?.iter().for_each(|case| suite::run(case, tally));
    Ok(())
}
