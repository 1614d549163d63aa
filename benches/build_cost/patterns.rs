//! What a Unicode pattern adds to `cargo check`, with the macro unoptimised.
//!
//! Each pattern gets a scratch crate for `dfa!` and one for `logos`. *Raw* is the best time of
//! `cargo check` after touching the crate. *Net* takes off the time of an empty crate with the same
//! dependency. A net time of a few milliseconds drowns in noise, so Kleene's is also measured as a
//! tenth of the net time of ten patterns, and net ratios use the larger of the two.
//!
//! The other peer is `regex-automata`, building a dense DFA at opt-level 0 as a macro would have
//! to. With `--minimize` it is also timed minimizing, which takes much longer.

use kleene::{Dfa, dfa};
use kleene_bench::{Options, Ratios, Table, figure, times};

use crate::caps::TIME_LIMIT;
use crate::measure::{Costs, Outcome, measure};
use crate::sources::COPIES;

const ROWS: [(&str, &Dfa); 4] = [
    ("e-mail", dfa!(r"\w+@\w+\.\w+")),
    ("identifier", dfa!(r"\p{XID_Start}\p{XID_Continue}*")),
    (COUNTED, dfa!(r"\w{3,30}")),
    ("boundary", dfa!(r"\b\w+\b")),
];

/// The row that has targets of its own.
const COUNTED: &str = "counted";

/// A net time is a difference of two noisy times, and means nothing below this many seconds.
const RESOLUTION: f64 = 0.001;

struct Row {
    name: &'static str,
    dfa: &'static Dfa,
    costs: Costs,
}

pub fn report(options: &Options) {
    let selected: Vec<_> = ROWS.into_iter().filter(|row| options.selects("core", row.0)).collect();
    if selected.is_empty() {
        return;
    }

    let patterns: Vec<_> = selected.iter().map(|row| row.1.as_str()).collect();
    let (empty, costs) = measure(&patterns, options.has_flag("--minimize"));
    let rows: Vec<_> = selected
        .into_iter()
        .zip(costs)
        .map(|((name, dfa), costs)| Row { name, dfa, costs })
        .collect();

    report_checks(&rows, empty.kleene, empty.logos);
    report_builds(&rows, empty.kleene);
}

fn report_checks(rows: &[Row], kleene_empty: f64, logos_empty: f64) {
    println!("\n## Build cost: milliseconds of `cargo check`\n");
    let mut table = Table::new([
        "Row",
        "Pattern",
        "kleene raw",
        "net",
        "net, each of ten",
        "logos raw",
        "net",
        "vs logos, raw",
        "net",
    ]);
    let (mut raw_ratios, mut net_ratios) = (Ratios::default(), Ratios::default());
    let mut compared = false;

    for Row { name, dfa, costs } in rows {
        let ours = macro_cost(costs, kleene_empty);
        let one = net(costs.kleene, kleene_empty);
        let each = net(costs.kleene_copies, kleene_empty) / COPIES as f64;
        let mut cells = vec![name.to_string(), format!("`{}`", dfa.as_str())];
        cells.extend([costs.kleene, one, each].map(milliseconds));
        cells.extend([
            cell(costs.logos, milliseconds),
            cell(costs.logos, |raw| milliseconds(net(raw, logos_empty))),
            cell(costs.logos, |raw| times(raw / costs.kleene)),
            cell(costs.logos, |raw| times(net(raw, logos_empty) / ours)),
        ]);
        table.push(cells);
        if let Some(raw) = at_least(costs.logos) {
            raw_ratios.push(name, raw / costs.kleene);
            net_ratios.push(name, net(raw, logos_empty) / ours);
            compared = true;
        }
    }

    println!("{table}");
    let [kleene_empty, logos_empty] = [kleene_empty, logos_empty].map(milliseconds);
    println!("- An empty crate: {kleene_empty} ms with kleene, {logos_empty} ms with logos");
    if compared {
        for (kind, ratios) in [("raw", raw_ratios), ("net", net_ratios)] {
            let (name, lowest) = ratios.lowest();
            println!("- Against `logos`, {kind}, geometric mean: {}", times(ratios.mean()));
            println!("- Against `logos`, {kind}, weakest row, {name}: {}", times(lowest));
        }
    }
}

fn report_builds(rows: &[Row], empty: f64) {
    println!("\n## Build cost: milliseconds to build an automaton at opt-level 0, and its size\n");
    let mut table = Table::new([
        "Row",
        "kleene",
        "dense DFA",
        "minimized",
        "vs dense",
        "kleene bytes",
        "dense bytes",
    ]);

    for Row { name, dfa, costs } in rows {
        table.push([
            name.to_string(),
            milliseconds(macro_cost(costs, empty)),
            cell(costs.dense, milliseconds),
            costs.minimized.map_or("-".into(), |outcome| cell(outcome, milliseconds)),
            cell(costs.dense, |dense| times(dense / macro_cost(costs, empty))),
            dfa.table_size().to_string(),
            costs.dense_bytes.map_or("-".into(), |bytes| bytes.to_string()),
        ]);
    }

    println!("{table}");
    if let Some(Row { dfa, costs, .. }) = rows.iter().find(|row| row.name == COUNTED) {
        let (pattern, bytes) = (dfa.as_str(), dfa.table_size());
        if let Some(ratio) = at_least(costs.dense).map(|dense| dense / macro_cost(costs, empty)) {
            println!("- `{pattern}` against the dense DFA: {}", times(ratio));
        }
        println!("- `{pattern}`, tables: {bytes} bytes");
    }
}

/// The dearer of Kleene's two net times, so that neither noise nor shared work can flatter it.
fn macro_cost(costs: &Costs, empty: f64) -> f64 {
    net(costs.kleene, empty).max(net(costs.kleene_copies, empty) / COPIES as f64)
}

fn net(raw: f64, empty: f64) -> f64 {
    (raw - empty).max(RESOLUTION)
}

/// A peer's time, or the least that it would have been had the peer been left to finish.
fn at_least(outcome: Outcome) -> Option<f64> {
    match outcome {
        Outcome::Took(seconds) => Some(seconds),
        Outcome::TimedOut => Some(TIME_LIMIT.as_secs_f64()),
        Outcome::Refused => None,
    }
}

fn cell(outcome: Outcome, show: impl Fn(f64) -> String) -> String {
    match outcome {
        Outcome::Took(seconds) => show(seconds),
        Outcome::TimedOut => format!("over {}", show(TIME_LIMIT.as_secs_f64())),
        Outcome::Refused => "refuses".into(),
    }
}

fn milliseconds(seconds: f64) -> String {
    figure(seconds * 1e3)
}
