//! Short haystacks, where the cost of starting a search counts: the lines of the English text.

use std::time::Duration;

use kleene_bench::{Contender, Table, figure, race, times};

use crate::haystacks::Text;
use crate::results::print_mean;
use crate::rows::{Row, work};
use crate::{KLEENE, REGEX};

const BUDGET: Duration = Duration::from_millis(50);

pub fn report(set: &str, rows: &[&Row]) {
    let text = Text::English.load();
    let lines = text.lines().filter(|line| (20..=200).contains(&line.len()));
    let lines: Vec<_> = lines.map(String::from).collect();

    println!("\n## {} lines of 20 to 200 bytes, {set} rows: ns a line\n", lines.len());
    let mut table =
        Table::new(["Row", "matching", "is_match", REGEX, "vs regex", "find", REGEX, "vs regex"]);
    let mut ratios = [Vec::new(), Vec::new()];
    for row in rows {
        let (label, oracle) = (row.label(), row.oracle());
        for line in &lines {
            let expected = oracle.find(line).map(|m| m.range());
            assert_eq!(row.regex.is_match(line), expected.is_some(), "{label} on {line:?}");
            assert_eq!(row.regex.find(line).map(|m| m.range()), expected, "{label} on {line:?}");
        }
        let copy = oracle.clone();
        let races = [
            [Contender::new(KLEENE, row.is_match), Contender::new(REGEX, work!(is_match, copy))],
            [Contender::new(KLEENE, row.find), Contender::new(REGEX, work!(find, oracle))],
        ];
        let mut cells = vec![label.into(), (row.is_match)(&lines).to_string()];
        for (pair, ratios) in races.iter().zip(&mut ratios) {
            assert_eq!(pair[0].run(&lines), pair[1].run(&lines), "{label}");
            let best = race(pair, &lines, BUDGET);
            let [ours, regex] = [KLEENE, REGEX]
                .map(|name| best.seconds(name).expect("it raced") * 1e9 / lines.len() as f64);
            cells.extend([figure(ours), figure(regex), times(regex / ours)]);
            ratios.push((label, regex / ours));
        }
        table.push(cells);
    }
    println!("{table}");
    for (method, ratios) in ["is_match", "find"].into_iter().zip(ratios) {
        print_mean(&format!("`{method}` against `regex`"), ratios);
    }
}
