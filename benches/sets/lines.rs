//! Which patterns match a short line. Half of the lines are words of the patterns, and half are English.

use std::path::Path;
use std::time::Duration;

use kleene::bytes::{RegexSet, regex_set};
use kleene_bench::{Contender, Options, Rng, Table, figure, race, times};

use crate::words::Words;

static FROM_FILES: &[(&str, &RegexSet)] = include!(concat!(env!("OUT_DIR"), "/line_sets.rs"));

static ROUTES: &RegexSet = regex_set![
    "^/$",
    "^/about$",
    "^/static/.+$",
    "^/api/v1/users$",
    "^/api/v1/users/[0-9]+$",
    "^/api/v1/users/[0-9]+/orders$",
    "^/api/v1/orders/[0-9a-f]{8}$",
    "^/api/v1/orders/[0-9a-f]{8}/items/[0-9]+$",
    "^/blog/[0-9]{4}/[0-9]{2}/[a-z-]+$",
    "^/[a-z]+/[a-z]+/issues/[0-9]+$",
];

static LOG_KINDS: &RegexSet = regex_set![
    r"(?i)\b(error|fatal|panic)\b",
    r"(?i)\bwarn(ing)?\b",
    r"timed? ?out after [0-9]+ ?m?s",
    r"connection (refused|reset)",
    r"\b[0-9]{1,3}(\.[0-9]{1,3}){3}\b",
    r"status=5[0-9]{2}",
    r"user \w+ logged (in|out)",
    r"disk [0-9]+% full",
];

/// The lines of each kind.
const LINES: usize = 300;
const BUDGET: Duration = Duration::from_millis(300);

pub fn report(options: &Options, folder: &Path) {
    let english = crate::read(&folder.join("haystacks/en-medium.txt"));
    let english: Vec<&[u8]> = english.split(|&byte| byte == b'\n').collect();
    let secrets = crate::rebar::ROWS.iter().filter(|(line, _)| line.contains("noseyparker/"));
    let rows = FROM_FILES.iter().copied().chain(secrets.map(|&(_, set)| ("secret rules", set)));

    let mut table = Table::new(["Row", "patterns", "Kleene", "RegexSet", "vs RegexSet"]);
    for (name, ours) in rows.chain([("routes", ROUTES), ("log kinds", LOG_KINDS)]) {
        if !options.selects("lines", name) {
            continue;
        }
        let lines = lines(name, ours.patterns(), &english);
        let oracle =
            regex::bytes::RegexSetBuilder::new(ours.patterns()).size_limit(1 << 30).build();
        let oracle = oracle.expect("valid patterns");
        for line in &lines {
            assert!(ours.matches(line).iter().eq(&oracle.matches(line)), "{}", line.escape_ascii());
        }
        let contenders = [
            Contender::new("Kleene", move |lines: &[Vec<u8>]| {
                lines.iter().flat_map(|line| ours.matches(line)).sum()
            }),
            Contender::new("RegexSet", move |lines: &[Vec<u8>]| {
                lines.iter().flat_map(|line| oracle.matches(line)).sum()
            }),
        ];
        let best = race(&contenders, &lines[..], BUDGET);
        let each = |name| best.seconds(name).expect("it raced") * 1e9 / lines.len() as f64;
        let [kleene, peer] = ["Kleene", "RegexSet"].map(each);
        table.push([
            name.into(),
            ours.len().to_string(),
            figure(kleene),
            figure(peer),
            times(peer / kleene),
        ]);
    }
    println!("\n## `matches` on short lines: ns a line\n\n{table}");
}

fn lines(name: &str, patterns: &[&str], english: &[&[u8]]) -> Vec<Vec<u8>> {
    let rng = &mut Rng::for_row(name);
    let mut lines = Vec::new();
    for _ in 0..2 * LINES {
        lines.push(match rng.one_in(2) {
            // Without the flag, a class such as `.` is valid for text too.
            true => Words::new(rng.pick(patterns).trim_start_matches("(?-u)")).draw(rng).into(),
            false => rng.pick(english).to_vec(),
        });
    }
    lines
}
