//! Search and captures, beside `regex` and, if it is installed, Hyperscan.
//!
//! ```text
//! cargo bench --bench search                        # everything
//! cargo bench --bench search -- text/               # one table: text/, lines/ or adversarial/
//! cargo bench --bench search -- words/ru extra/url  # rows, in every table that has them
//! cargo bench --bench search -- --no-hyperscan
//! ```
//!
//! The haystacks and four of the patterns are rebar's, and are read from the folder that
//! `KLEENE_DATA` names during the build: `../shared/data` by default, relative to the checkout.
//! Without it, generated text and stand-in patterns take their place.

mod adversarial;
mod chart;
mod haystacks;
mod hyperscan;
mod lines;
mod rows;
#[path = "../common/text.rs"]
#[allow(dead_code, reason = "shared with the other benchmarks")]
mod text;
mod whole;

use std::path::Path;

use kleene_bench::{Options, Ratios, print_target, times};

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

    let sets = [("core", rows::core()), ("extra", rows::extra())];
    let selected = |table: &str| {
        let sets = sets.iter().map(|(set, rows)| {
            let rows = rows.iter().filter(|row| options.selects(table, row.label()));
            (*set, rows.collect::<Vec<_>>())
        });
        sets.filter(|(_, rows)| !rows.is_empty()).collect::<Vec<_>>()
    };
    let mut measured = Vec::new();
    for (set, rows) in selected("text") {
        measured.extend(whole::report(set, &rows, hyperscan.as_ref()));
    }
    for (set, rows) in selected("lines") {
        lines::report(set, &rows);
    }
    adversarial::report(&options);

    if !measured.is_empty() {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("search.svg");
        match std::fs::write(&path, chart::draw(&measured)) {
            Ok(()) => println!("\nThe chart is in {}", path.display()),
            Err(error) => eprintln!("cannot write {}: {error}", path.display()),
        }
    }
}

/// Prints the geometric mean of some rows' ratios beside its target, if any of them ran.
fn print_mean(what: &str, rows: impl IntoIterator<Item = (&'static str, f64)>, least: f64) {
    let ratios: Ratios = rows.into_iter().collect();
    if !ratios.is_empty() {
        let (mean, (row, lowest)) = (ratios.mean(), ratios.lowest());
        let measured = format!("{}, lowest {} in {row}", times(mean), times(lowest));
        print_target(what, &measured, &format!("a geometric mean of {least}x"), mean >= least);
    }
}
