//! Long inputs, matched whole: throughput, and whether the cost is linear.
//!
//! A row is one seeded document that matches, at 1 MB and again at 10 MB. Before any timing, each
//! contender must agree with `regex` on the document and on spoiled copies of it. `memchr` looking
//! for an absent byte shows how fast the machine can read the input at all. The `core` rows are the
//! ones that the kernels were tuned on; the `extra` rows are others of the same kinds, summarised
//! apart.

#[path = "../common/engines.rs"]
mod engines;
mod inputs;
mod rows;
#[path = "../common/text.rs"]
mod text;

use std::alloc::System;
use std::time::Duration;

use kleene_bench::{Contender, Options, Ratios, Rng, Table, figure, race, times};
use regex::Regex;
use stats_alloc::{INSTRUMENTED_SYSTEM, Region, StatsAlloc};

use engines::{Dense, whole_regex};
use rows::{FEED, IS_MATCH, IS_MATCH_BYTES, Row};

#[global_allocator]
static HEAP: &StatsAlloc<System> = &INSTRUMENTED_SYSTEM;

const REGEX: &str = "regex";
const DENSE: &str = "dense DFA";
const MEMCHR: &str = "memchr";
const COLUMNS: [&str; 6] = [IS_MATCH, IS_MATCH_BYTES, FEED, REGEX, DENSE, MEMCHR];

const MEGABYTES: [usize; 2] = [1, 10];
const BUDGET: Duration = Duration::from_millis(150);

/// The figures of one row at one size.
struct Measured {
    /// In GB/s, in the order of [`COLUMNS`].
    speeds: [f64; 6],
    /// Heap allocations by Kleene's three entry points together.
    allocations: usize,
}

fn main() {
    let Some(options) = Options::from_args() else { return };
    options.report_groups([rows::core(), rows::extra()], |row| row.name, report);
}

fn report(group: &str, rows: Vec<Row>) {
    println!("\n## Long inputs, {group} rows: GB/s\n");
    let last = ["vs regex", "vs fastest", "allocations"];
    let mut table = Table::new(["Row", "MB"].into_iter().chain(COLUMNS).chain(last));
    let mut over_regex = MEGABYTES.map(|_| Ratios::default());
    let mut growth = Ratios::default();
    let mut allocations = 0;

    for row in rows {
        let name = row.name;
        let (sizes, factor) = measure(row);
        for ((megabytes, size), over_regex) in MEGABYTES.iter().zip(&sizes).zip(&mut over_regex) {
            let [ours, _, _, regex, dense, _] = size.speeds;
            // The JSON rows are one long loop, and would lift the mean.
            if !name.contains("JSON") {
                over_regex.push(name, ours / regex);
            }
            allocations += size.allocations;

            let mut cells = vec![name.into(), megabytes.to_string()];
            cells.extend(size.speeds.map(figure));
            cells.extend([ours / regex, ours / regex.max(dense)].map(times));
            cells.push(size.allocations.to_string());
            table.push(cells);
        }
        growth.push(name, factor);
    }

    println!("{table}");
    for (megabytes, over_regex) in MEGABYTES.into_iter().zip(&over_regex) {
        summarise(megabytes, over_regex);
    }
    let (name, highest) = growth.highest();
    let (mean, highest) = (times(growth.mean()), times(highest));
    println!("- Time for ten times the input: {mean} (geometric mean), at most {highest} ({name})");
    println!("- Heap allocations: {allocations}");
}

fn summarise(megabytes: usize, over_regex: &Ratios) {
    if over_regex.is_empty() {
        return;
    }
    let (name, lowest) = over_regex.lowest();
    let (mean, lowest) = (times(over_regex.mean()), times(lowest));
    println!("- {megabytes} MB against `regex`, without JSON: {mean}, lowest {lowest} in {name}");
}

/// The figures at each size, and how many times longer `is_match` takes on the larger.
fn measure(row: Row) -> ([Measured; 2], f64) {
    let oracle = whole_regex(row.pattern);
    let ours = row.contenders.len();
    let mut contenders = Vec::from(row.contenders);
    contenders.extend(peers(row.pattern));

    let documents =
        MEGABYTES.map(|size| (row.input)(&mut Rng::for_row(row.name), size * 1_000_000));
    for document in &documents {
        assert!(check(row.name, &contenders, &oracle, document), "{} should match", row.name);
    }
    let spoiled = inputs::spoiled(&documents[0]);
    let rejected = spoiled.filter(|text| !check(row.name, &contenders, &oracle, text)).count();
    assert!(rejected > 0, "some spoiled copy of {} should not match", row.name);

    // No UTF-8 text holds 0xFF.
    let absent = |text: &str| memchr::memchr(0xFF, text.as_bytes()).unwrap_or(0);
    contenders.push(Contender::new(MEMCHR, absent));

    let mut rng = Rng::for_row(row.name);
    let small = (0..10).map(|_| (row.input)(&mut rng, documents[0].len())).collect();
    let growth = growth(&contenders[0], small, &documents[1]);
    let sizes = documents.map(|document| {
        let region = Region::new(HEAP);
        for contender in &contenders[..ours] {
            contender.run(&document);
        }
        let heap = region.change();

        let best = race(&contenders, &document, BUDGET);
        let speed = |name| document.len() as f64 / 1e9 / best.seconds(name).expect("in every row");
        Measured { speeds: COLUMNS.map(speed), allocations: heap.allocations + heap.reallocations }
    });
    (sizes, growth)
}

/// Races the large document against ten different small ones. A single one would stay in the cache
/// and be learnt by the branch predictor, and the ratio would measure those, not the algorithm.
fn growth(matcher: &Contender<str>, small: Vec<String>, large: &str) -> f64 {
    type Work<'a> = (&'a Contender<str>, Vec<String>, &'a str);
    let contenders = [
        Contender::new("small", |(matcher, small, _): &Work<'_>| {
            small.iter().map(|document| matcher.run(document)).sum()
        }),
        Contender::new("large", |(matcher, _, large): &Work<'_>| matcher.run(large)),
    ];
    let best = race(&contenders, &(matcher, small, large), BUDGET);
    let [ten_small, large] = ["small", "large"].map(|name| best.seconds(name).expect("it raced"));
    large / (ten_small / 10.0)
}

fn peers(pattern: &str) -> [Contender<str>; 3] {
    let regex = whole_regex(pattern);
    let searched = Dense::new(pattern);
    let walked = searched.clone();
    [
        Contender::new(REGEX, move |text| regex.is_match(text).into()),
        Contender::new(DENSE, move |text| searched.search(text).into()),
        Contender::new(DENSE, move |text| walked.walk(text).into()),
    ]
}

/// Asserts that every contender gives the oracle's answer, and returns it.
fn check(row: &str, contenders: &[Contender<str>], oracle: &Regex, text: &str) -> bool {
    let expected = oracle.is_match(text);
    for contender in contenders {
        let (name, length) = (contender.name(), text.len());
        assert_eq!(contender.run(text), usize::from(expected), "{name} on {length} bytes of {row}");
    }
    expected
}
