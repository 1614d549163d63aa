//! Search and captures, beside `regex` and, if it is installed, Hyperscan.
//!
//! ```text
//! cargo bench --bench search                        # everything
//! cargo bench --bench search -- text/               # one table: rebar/, cliffs/, text/ or lines/
//! cargo bench --bench search -- words/ru extra/url  # rows, in every table that has them
//! cargo bench --bench search -- --no-hyperscan
//! ```
//!
//! The haystacks and many of the patterns are rebar's, and are read from the folder that
//! `KLEENE_DATA` names during the build: `../shared/data` by default, relative to the checkout.
//! Without it rebar's table is empty, and the others have generated text and stand-in patterns.

mod chart;
mod cliffs;
mod haystacks;
mod hyperscan;
mod lines;
mod rebar;
mod results;
mod rows;
#[path = "../common/stand_in.rs"]
mod stand_in;
#[path = "../common/text.rs"]
#[allow(dead_code, reason = "shared with the other benchmarks")]
mod text;
mod whole;
#[path = "../common/words.rs"]
mod words;

use std::path::Path;

use kleene_bench::Options;

use hyperscan::Hyperscan;

const KLEENE: &str = "Kleene";
const REGEX: &str = "regex";
const HYPERSCAN: &str = "Hyperscan";

fn main() {
    let Some(options) = Options::from_args() else { return };
    match haystacks::FOLDER {
        Some(folder) => println!("Haystacks and patterns are from {folder}."),
        None => println!(
            "No data folder was found during the build (set KLEENE_DATA): running on generated \
             text and stand-in patterns, whose figures do not compare with the published ones."
        ),
    }
    let hyperscan = (!options.has_flag("--no-hyperscan")).then(Hyperscan::load).flatten();
    if hyperscan.is_none() {
        println!("Hyperscan is not loaded, so its columns are empty.");
    }

    let measured = rebar::report(&options, hyperscan.as_ref());
    cliffs::report(&options, hyperscan.as_ref());

    let sets = [("core", rows::core()), ("extra", rows::extra())];
    let selected = |table: &str| {
        let sets = sets.iter().map(|(set, rows)| {
            let rows = rows.iter().filter(|row| options.selects(table, row.label()));
            (*set, rows.collect::<Vec<_>>())
        });
        sets.filter(|(_, rows)| !rows.is_empty()).collect::<Vec<_>>()
    };
    for (set, rows) in selected("text") {
        whole::report(set, &rows, hyperscan.as_ref());
    }
    for (set, rows) in selected("lines") {
        lines::report(set, &rows);
    }

    if !measured.is_empty() {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("search.svg");
        match std::fs::write(&path, chart::draw(&measured)) {
            Ok(()) => println!("\nThe chart is in {}", path.display()),
            Err(error) => eprintln!("cannot write {}: {error}", path.display()),
        }
    }
}
