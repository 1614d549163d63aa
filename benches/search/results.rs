//! A table of throughputs beside the peers', with its summary.

use std::time::Duration;

use kleene::Engine;
use kleene_bench::{Contender, Ratios, Table, figure, race, times};

use crate::{HYPERSCAN, KLEENE, REGEX};

const BUDGET: Duration = Duration::from_millis(120);

/// How many times as fast as each peer Kleene was on one row.
pub struct Measured {
    pub label: &'static str,
    pub over_regex: f64,
    pub over_hyperscan: Option<f64>,
}

pub struct Results {
    title: String,
    table: Table,
    measured: Vec<Measured>,
}

impl Results {
    pub fn new(title: impl Into<String>) -> Self {
        let headings =
            ["Row", "engine", "count", KLEENE, REGEX, HYPERSCAN, "vs regex", "vs Hyperscan"];
        Self { title: title.into(), table: Table::new(headings), measured: Vec::new() }
    }

    /// Times the contenders, of which Hyperscan may be absent, and adds a row. `count` is their answer.
    pub fn race<H: AsRef<[u8]> + ?Sized>(
        &mut self,
        label: &'static str,
        engine: Engine,
        count: usize,
        contenders: &[Contender<H>],
        haystack: &H,
    ) {
        let best = race(contenders, haystack, BUDGET);
        let gigabytes = haystack.as_ref().len() as f64 / 1e9;
        let speed = |name| best.seconds(name).map(|seconds| gigabytes / seconds);
        let [ours, regex] = [KLEENE, REGEX].map(|name| speed(name).expect("in every row"));
        let over_hyperscan = speed(HYPERSCAN).map(|peer| ours / peer);
        self.table.push([
            label.into(),
            format!("{engine:?}"),
            count.to_string(),
            throughput(ours),
            throughput(regex),
            speed(HYPERSCAN).map_or("-".into(), throughput),
            times(ours / regex),
            over_hyperscan.map_or("-".into(), times),
        ]);
        self.measured.push(Measured { label, over_regex: ours / regex, over_hyperscan });
    }

    /// Prints the table, if it has any rows.
    pub fn print(self) -> Vec<Measured> {
        if self.measured.is_empty() {
            return self.measured;
        }
        println!("\n## {}: GB/s\n\n{}", self.title, self.table);
        let rows = || self.measured.iter();
        print_mean("Against `regex`", rows().map(|row| (row.label, row.over_regex)));
        print_mean(
            "Against Hyperscan",
            rows().filter_map(|row| Some((row.label, row.over_hyperscan?))),
        );
        self.measured
    }
}

fn throughput(speed: f64) -> String {
    if speed < 1.0 { format!("{speed:.3}") } else { figure(speed) }
}

/// Prints the median of some rows' ratios, their geometric mean and the lowest, if there are any.
pub fn print_mean(what: &str, rows: impl IntoIterator<Item = (&'static str, f64)>) {
    let ratios: Ratios = rows.into_iter().collect();
    if !ratios.is_empty() {
        println!("- {what}: {}", ratios.summary());
    }
}
