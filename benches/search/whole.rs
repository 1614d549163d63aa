//! Whole texts: counting the matches, or reading the groups of each line.

use kleene_bench::Contender;

use crate::hyperscan::Hyperscan;
use crate::results::Results;
use crate::rows::{Row, work};
use crate::{HYPERSCAN, KLEENE, REGEX};

pub fn report(set: &str, rows: &[&Row], hyperscan: Option<&Hyperscan>) {
    let mut results = Results::new(format!("Whole texts, {set} rows"));
    for row in rows {
        let text = row.text.load();
        let oracle = row.oracle();
        let matches = check(row, &oracle, &text);
        let mut contenders = contenders(row, oracle, &text);
        // Hyperscan has no groups.
        if !row.reads_groups {
            contenders.extend(hyperscan_count(hyperscan, row.regex, &text, matches));
        }
        results.race(row.label(), row.regex.engine(), matches, &contenders, &text);
    }
    results.print();
}

/// Hyperscan's way of counting, if it is loaded and takes the pattern, which has so many `matches`.
pub fn hyperscan_count(
    hyperscan: Option<&Hyperscan>,
    ours: &kleene::Regex,
    text: &str,
    matches: usize,
) -> Option<Contender<str>> {
    let database = hyperscan?.compile(ours.as_str())?;
    let ends = database.count_ends(text.as_bytes());
    assert!(ends >= matches && (ends == 0) == (matches == 0), "Hyperscan on {ours}");
    Some(Contender::new(HYPERSCAN, move |text: &str| database.count_ends(text.as_bytes())))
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
