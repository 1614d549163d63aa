//! Lines into structs and enums: `#[derive(Parse)]`, beside a peer's groups and the same conversions.
//!
//! A row is 10,000 seeded lines, all of which match. Before any timing, each contender must give
//! the same value for every line.

mod contenders;
mod enums;
mod inputs;
mod structs;

use std::time::Duration;

use kleene_bench::{Options, Ratios, Rng, Table, figure, race, times};

use contenders::{ERE, KLEENE, Parser, REGEX};

const LINES: usize = 10_000;
const BUDGET: Duration = Duration::from_secs(1);

/// The cell of a peer that cannot express a row's patterns.
const ABSENT: &str = "refuses";

struct Row {
    name: &'static str,
    line: fn(&mut Rng) -> String,
    /// Panics unless they agree on the given lines.
    contenders: fn(&[String]) -> Vec<Parser>,
}

const ROWS: [Row; 6] = [
    Row { name: "date", line: inputs::date, contenders: structs::date },
    Row { name: "UnicodeData", line: inputs::unicode_data, contenders: structs::unicode_data },
    Row { name: "log", line: inputs::log, contenders: structs::log },
    Row { name: "enum, commands", line: inputs::command, contenders: enums::command },
    Row { name: "enum, events", line: inputs::event, contenders: enums::event },
    Row { name: "enum, Cyrillic", line: inputs::cyrillic_command, contenders: enums::command },
];

fn main() {
    let Some(options) = Options::from_args() else { return };
    let mut table = Table::new(["Row", KLEENE, REGEX, ERE, "vs regex", "vs ere"]);
    let (mut over_regex, mut over_ere) = (Ratios::default(), Ratios::default());
    for row in ROWS.iter().filter(|row| options.selects("parse", row.name)) {
        let rng = &mut Rng::for_row(row.name);
        let lines: Vec<_> = (0..LINES).map(|_| (row.line)(rng)).collect();
        let best = race(&(row.contenders)(&lines), &lines, BUDGET);
        let nanoseconds = |name| Some(best.seconds(name)? * 1e9 / LINES as f64);
        let [ours, regex] = [KLEENE, REGEX].map(|name| nanoseconds(name).expect("it raced"));
        let ere = nanoseconds(ERE);
        over_regex.push(row.name, regex / ours);
        if let Some(ere) = ere {
            over_ere.push(row.name, ere / ours);
        }
        table.push([
            row.name.into(),
            figure(ours),
            figure(regex),
            ere.map_or(ABSENT.into(), figure),
            times(regex / ours),
            ere.map_or(ABSENT.into(), |ere| times(ere / ours)),
        ]);
    }
    if over_regex.is_empty() {
        return;
    }
    println!("\n## Parsing into a struct: nanoseconds a line\n\n{table}");
    let peers = [(REGEX, over_regex), (ERE, over_ere)];
    for (peer, ratios) in peers.into_iter().filter(|(_, ratios)| !ratios.is_empty()) {
        let (row, lowest) = ratios.lowest();
        println!("- Weakest row against `{peer}`, {row}: {}", times(lowest));
    }
}
