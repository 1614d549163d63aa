//! Lines into structs: `#[derive(Parse)]`, beside a peer's groups and the same conversions.
//!
//! A row is 10,000 seeded lines, all of which match. Before any timing, each contender must give
//! the same struct for every line.

mod inputs;
mod rows;

use std::time::Duration;

use kleene_bench::{Options, Ratios, Rng, Table, figure, race, times};

use rows::{ERE, KLEENE, REGEX};

const LINES: usize = 10_000;
const BUDGET: Duration = Duration::from_secs(1);

fn main() {
    let Some(options) = Options::from_args() else { return };
    let mut table = Table::new(["Row", KLEENE, REGEX, ERE, "vs regex", "vs ere"]);
    let (mut over_regex, mut over_ere) = (Ratios::default(), Ratios::default());
    for row in rows::ROWS.iter().filter(|row| options.selects("parse", row.name)) {
        let rng = &mut Rng::for_row(row.name);
        let lines: Vec<_> = (0..LINES).map(|_| (row.line)(rng)).collect();
        let best = race(&(row.contenders)(&lines), &lines, BUDGET);
        let [ours, regex, ere] = [KLEENE, REGEX, ERE]
            .map(|name| best.seconds(name).expect("it raced") * 1e9 / LINES as f64);
        over_regex.push(row.name, regex / ours);
        over_ere.push(row.name, ere / ours);
        let cells = [ours, regex, ere].map(figure);
        let ratios = [regex / ours, ere / ours].map(times);
        table.push([row.name.into()].into_iter().chain(cells).chain(ratios));
    }
    if over_regex.is_empty() {
        return;
    }
    println!("\n## Parsing into a struct: nanoseconds a line\n\n{table}");
    for (peer, ratios) in [(REGEX, over_regex), (ERE, over_ere)] {
        let (row, lowest) = ratios.lowest();
        println!("- Weakest row against `{peer}`, {row}: {}", times(lowest));
    }
}
