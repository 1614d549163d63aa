//! Short inputs, matched whole: the cost of validating one field.
//!
//! A row is 20,000 seeded inputs, one in ten of them spoiled in one place. Before any timing, each
//! contender must agree with `regex` on every input. The `core` rows are the ones that the kernels
//! were tuned on; the `extra` rows are other patterns of the same kinds, summarised apart, to show
//! that the kernels fit shapes of automata and not these patterns.

#[path = "../common/engines.rs"]
mod engines;
#[path = "../common/fields.rs"]
mod fields;
mod inputs;
#[macro_use]
mod peers;
mod rows;
#[path = "../common/text.rs"]
mod text;

use std::slice;
use std::time::Duration;

use kleene_bench::{Options, Ratios, Rng, Table, Times, figure, race, times};

use peers::{KLEENE, PEERS, REGEX};
use rows::Row;

const INPUTS: usize = 20_000;
const BUDGET: Duration = Duration::from_millis(450);

fn main() {
    let Some(options) = Options::from_args() else { return };
    options.report_groups([rows::core(), rows::extra()], |row| row.name, report);
}

fn report(group: &str, rows: Vec<Row>) {
    println!("\n## Short inputs, {group} rows: nanoseconds an input\n");
    let columns = || [KLEENE].into_iter().chain(PEERS);
    let mut table =
        Table::new(["Row"].into_iter().chain(columns()).chain(["vs fastest", "vs regex"]));
    let (mut over_fastest, mut over_regex) = (Ratios::default(), Ratios::default());

    for row in rows {
        let name = row.name;
        let best = measure(row);
        let nanoseconds = |column| best.seconds(column).map(|time| time * 1e9 / INPUTS as f64);
        let [ours, regex] = [KLEENE, REGEX].map(|name| nanoseconds(name).expect("in every row"));
        let fastest = PEERS.into_iter().filter_map(nanoseconds).fold(regex, f64::min);
        over_fastest.push(name, fastest / ours);
        over_regex.push(name, regex / ours);

        let cells = columns().map(|column| nanoseconds(column).map_or("-".into(), figure));
        let ratios = [fastest / ours, regex / ours].map(times);
        table.push([name.into()].into_iter().chain(cells).chain(ratios));
    }

    println!("{table}");
    println!("- Against the fastest peer, geometric mean: {}", times(over_fastest.mean()));
    let (name, lowest) = over_fastest.lowest();
    println!("- Weakest row, {name}: {}", times(lowest));
    println!("- Against `regex`, geometric mean: {}", times(over_regex.mean()));
}

fn measure(row: Row) -> Times {
    let oracle = engines::whole_regex(row.pattern);
    let inputs = inputs::generate(&mut Rng::for_row(row.name), INPUTS, row.input, &oracle);
    let mut contenders = row.contenders;
    contenders.extend(peers::at_run_time(row.pattern));

    for input in &inputs {
        let expected = usize::from(oracle.is_match(input));
        for contender in &contenders {
            let answer = contender.run(slice::from_ref(input));
            assert_eq!(answer, expected, "{} on {input:?} in {}", contender.name(), row.name);
        }
    }
    race(&contenders, &inputs, BUDGET)
}
