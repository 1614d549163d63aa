//! Whole texts: counting the matches, or reading the groups of each line.

use std::time::Duration;

use kleene_bench::{Contender, Table, figure, print_target, race, times};

use crate::hyperscan::Hyperscan;
use crate::rows::{CAPTURES, EXTRACTION, Row, work};
use crate::{HYPERSCAN, KLEENE, REGEX, print_mean};

const BUDGET: Duration = Duration::from_millis(120);
const FLOOR: f64 = 0.9;

/// How many times as fast as each peer Kleene was on one row.
pub struct Measured {
    pub label: &'static str,
    pub group: &'static str,
    pub over_regex: f64,
    pub over_hyperscan: Option<f64>,
}

pub fn report(set: &str, rows: &[&Row], hyperscan: Option<&Hyperscan>) -> Vec<Measured> {
    println!("\n## Whole texts, {set} rows: GB/s\n");
    let mut table = Table::new([
        "Row",
        "engine",
        "matches",
        KLEENE,
        REGEX,
        HYPERSCAN,
        "vs regex",
        "vs Hyperscan",
    ]);
    let mut measured = Vec::new();
    for row in rows {
        let (text, oracle) = (row.text.load(), row.oracle());
        let matches = check(row, &oracle, &text);
        let mut contenders = contenders(row, oracle, &text);
        // Hyperscan has no groups.
        let database =
            hyperscan.filter(|_| !row.reads_groups).map(|h| h.compile(row.regex.as_str()));
        let absent = if matches!(database, Some(None)) { "refuses" } else { "-" };
        if let Some(database) = database.flatten() {
            let ends = database.count_ends(&text);
            assert!(
                ends >= matches && (ends == 0) == (matches == 0),
                "Hyperscan on {}",
                row.label()
            );
            contenders.push(Contender::new(HYPERSCAN, move |text| database.count_ends(text)));
        }

        let best = race(&contenders, &text, BUDGET);
        let speed = |name| best.seconds(name).map(|seconds| text.len() as f64 / 1e9 / seconds);
        let [ours, regex] = [KLEENE, REGEX].map(|name| speed(name).expect("in every row"));
        let (over_regex, over_hyperscan) = (ours / regex, speed(HYPERSCAN).map(|peer| ours / peer));
        table.push([
            row.label().into(),
            format!("{:?}", row.regex.engine()).to_uppercase(),
            matches.to_string(),
            throughput(ours),
            throughput(regex),
            speed(HYPERSCAN).map_or(absent.into(), throughput),
            times(over_regex),
            over_hyperscan.map_or("-".into(), times),
        ]);
        measured.push(Measured {
            label: row.label(),
            group: row.group,
            over_regex,
            over_hyperscan,
        });
    }
    println!("{table}");
    summarise(&measured);
    measured
}

fn throughput(speed: f64) -> String {
    if speed < 1.0 { format!("{speed:.3}") } else { figure(speed) }
}

fn summarise(measured: &[Measured]) {
    let over_regex = |what, least, keep: fn(&Measured) -> bool| {
        let rows = measured.iter().filter(|row| keep(row));
        print_mean(what, rows.map(|row| (row.label, row.over_regex)), least);
    };
    over_regex("All rows against `regex`", 2.5, |_| true);
    let slow = measured.iter().filter(|row| row.over_regex < FLOOR);
    let slow: Vec<_> = slow.map(|row| row.label).collect();
    let names = if slow.is_empty() { "none".into() } else { slow.join(", ") };
    print_target(&format!("Rows under {FLOOR}x `regex`"), &names, "none", slow.is_empty());
    over_regex("Extraction", 4.0, |row| row.group == EXTRACTION);
    over_regex("Captures", 3.0, |row| row.group == CAPTURES);
    over_regex("Russian words", 10.0, |row| row.label.starts_with("words/ru"));
    let accepted = measured.iter().filter_map(|row| Some((row.label, row.over_hyperscan?)));
    print_mean("Against Hyperscan, on the rows that it accepts", accepted, 1.2);
}

/// Kleene and `regex`, each in every way that it can do the work. All give one answer.
fn contenders(row: &Row, oracle: regex::Regex, text: &str) -> Vec<Contender<str>> {
    let mut contenders: Vec<_> = row.ways.iter().map(|&way| Contender::new(KLEENE, way)).collect();
    if row.reads_groups {
        let copy = oracle.clone();
        contenders.push(Contender::new(REGEX, work!(captures, copy)));
        contenders.push(Contender::new(REGEX, work!(captures_read, oracle)));
    } else {
        contenders.push(Contender::new(REGEX, work!(count, oracle)));
    }
    let answers: Vec<_> = contenders.iter().map(|contender| contender.run(text)).collect();
    assert!(answers.iter().all(|&each| each == answers[0]), "{}: {answers:?}", row.label());
    contenders
}

/// Asserts that every span is the oracle's, and returns the number of matches.
fn check(row: &Row, oracle: &regex::Regex, text: &str) -> usize {
    if !row.reads_groups {
        return check_spans(row.label(), row.regex, oracle, text);
    }
    let matching = text.lines().filter(|line| {
        let found: Option<Vec<_>> =
            row.regex.captures(line).map(|all| all.iter().map(|m| Some(m?.range())).collect());
        let expected =
            oracle.captures(line).map(|all| all.iter().map(|m| Some(m?.range())).collect());
        assert_eq!(found, expected, "{} on {line:?}", row.label());
        found.is_some()
    });
    matching.count()
}

/// The same, for `find_iter`. A failure shows only the first difference.
pub fn check_spans(label: &str, ours: &kleene::Regex, oracle: &regex::Regex, text: &str) -> usize {
    let (mut found, mut count) = (ours.find_iter(text).map(|m| m.range()), 0);
    for expected in oracle.find_iter(text) {
        assert_eq!(found.next(), Some(expected.range()), "{label}, match {count}");
        count += 1;
    }
    assert_eq!(found.next(), None, "{label}, after the last match");
    count
}
