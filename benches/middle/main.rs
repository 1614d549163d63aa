//! Inputs of 40 to 1,000 bytes, matched whole: URLs, tokens, paths and the like.
//!
//! A row is 4,000 seeded random words of its pattern, one in ten of them spoiled in one place. Before
//! any timing, each contender must agree with `regex` on every input. The `core` rows are our own, and
//! the `extra` rows are the first suitable patterns of JSON schemas, if the data folder has those.
//!
//! The group `lengths` times a few patterns from one byte to a megabyte. With `--plot` it also
//! writes `docs/lengths.svg`.

#[path = "../common/engines.rs"]
#[allow(dead_code, reason = "the dense DFA is no peer here")]
mod engines;
#[path = "../common/fields.rs"]
mod fields;
mod lengths;
mod plot;
mod rows;
mod words;

use std::slice;
use std::time::Duration;

use kleene_bench::{Options, Ratios, Rng, Table, figure, race, times};
use regex::Regex;

use rows::{ANCHORED, CHECK, IS_MATCH, LOGOS, REGEX, Row, counter};
use words::{LENGTHS, Words};

const INPUTS: usize = 4000;
const BUDGET: Duration = Duration::from_millis(250);

fn main() {
    let Some(options) = Options::from_args() else { return };
    options.report_groups([rows::core(), rows::extra()], |row| row.name, report);
    lengths::report(&options);
}

fn report(group: &str, rows: Vec<Row>) {
    println!("\n## Middle lengths, {group} rows: nanoseconds an input\n");
    let timed = [IS_MATCH, REGEX, LOGOS, "vs regex", "vs logos"];
    let on_valid = ["valid: is_match", CHECK, ANCHORED];
    let mut table = Table::new(["Row", "mean bytes"].into_iter().chain(timed).chain(on_valid));
    let mut over_peers = [Ratios::default(), Ratios::default()];

    for Row { name, pattern, extra_rounds, mut contenders } in rows {
        let oracle = engines::whole_regex(pattern);
        let (valid, mixed) = inputs(name, &Words::new(pattern, extra_rounds), &oracle);
        contenders.push(counter(REGEX, move |text| oracle.is_match(text)));
        for input in &mixed {
            let answers: Vec<_> =
                contenders.iter().map(|it| it.run(slice::from_ref(input))).collect();
            assert!(
                answers.iter().all(|it| *it == answers[0]),
                "{answers:?} on {input:?} in {name}"
            );
        }

        let nanoseconds = |inputs: &[&'static str], names: [&str; 3]| {
            let best = race(&contenders, inputs, BUDGET);
            names.map(|name| best.seconds(name).expect("in every row") * 1e9 / INPUTS as f64)
        };
        let [ours, regex, logos] = nanoseconds(&mixed, [IS_MATCH, REGEX, LOGOS]);
        over_peers[0].push(name, regex / ours);
        over_peers[1].push(name, logos / ours);

        let mean_len = mixed.iter().map(|input| input.len()).sum::<usize>() / INPUTS;
        let mut cells = vec![name.into(), mean_len.to_string()];
        cells.extend([ours, regex, logos].map(figure));
        cells.extend([regex / ours, logos / ours].map(times));
        cells.extend(nanoseconds(&valid, [IS_MATCH, CHECK, ANCHORED]).map(figure));
        table.push(cells);
    }

    println!("{table}");
    for (peer, ratios) in [REGEX, LOGOS].into_iter().zip(over_peers) {
        let (name, lowest) = ratios.lowest();
        println!(
            "- Against `{peer}`: {}, lowest {} in {name}",
            times(ratios.mean()),
            times(lowest)
        );
    }
}

/// Words that match, and the same with one in ten spoiled.
fn inputs(row: &str, words: &Words, oracle: &Regex) -> (Vec<&'static str>, Vec<&'static str>) {
    let rng = &mut Rng::for_row(row);
    let drawn = std::iter::repeat_with(|| words.draw(rng));
    let suits = |word: &String| LENGTHS.contains(&word.len()) && oracle.is_match(word);
    let valid: Vec<String> = drawn.filter(suits).take(INPUTS).collect();
    let spoil = |word: &String| match rng.one_in(10) {
        true => fields::spoil(rng, word, oracle),
        false => word.clone(),
    };
    let mixed: Vec<String> = valid.iter().map(spoil).collect();
    (fields::in_one_buffer(&valid), fields::in_one_buffer(&mixed))
}
