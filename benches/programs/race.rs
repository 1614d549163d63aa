//! The program that `speed.rs` builds, in each profile, with a macro call for each pattern in
//! `patterns.rs`. It prints four times for each.

use std::hint::black_box;
use std::time::Duration;

use kleene_bench::{Contender, race};

static PATTERNS: &[&kleene::Regex] = &include!("patterns.rs");

const BUDGET: Duration = Duration::from_millis(20);

/// The two methods of either crate's `Regex`, over all the lines.
macro_rules! contenders {
    ($name:literal, $regex:expr) => {{
        let regex = $regex;
        let is_match = move |lines: &[&str]| {
            lines.iter().filter(|line| black_box(regex).is_match(line)).count()
        };
        let captures = move |lines: &[&str]| {
            let groups = lines.iter().filter_map(|line| black_box(regex).captures(line));
            groups.map(|groups| groups.get(groups.len() - 1).map_or(1, |last| last.end())).sum()
        };
        [Contender::new($name, is_match), Contender::new($name, captures)]
    }};
}

fn main() {
    let path = std::env::args().nth(1).expect("the file of inputs");
    let inputs = std::fs::read_to_string(path).expect("reading the inputs").leak();
    for (&ours, lines) in PATTERNS.iter().zip(inputs.split('§')) {
        let lines: Vec<&str> = lines.split('¦').collect();
        let oracle: &regex::Regex = Box::leak(Box::new(regex::Regex::new(ours.as_str()).unwrap()));
        for line in &lines {
            let found = ours.captures(line);
            let found = found.iter().flat_map(|all| all.iter()).map(|group| Some(group?.range()));
            let expected = oracle.captures(line);
            let expected =
                expected.iter().flat_map(|all| all.iter()).map(|group| Some(group?.range()));
            assert!(found.eq(expected), "{ours} on {line:?}");
            assert_eq!(ours.is_match(line), oracle.is_match(line), "{ours} on {line:?}");
        }
        let mut times = Vec::new();
        for pair in contenders!("kleene", ours).into_iter().zip(contenders!("regex", oracle)) {
            let best = race(&[pair.0, pair.1], &lines[..], BUDGET);
            let each = |name| best.seconds(name).expect("it raced") * 1e9 / lines.len() as f64;
            times.extend(["kleene", "regex"].map(|name| each(name).to_string()));
        }
        println!("{}", times.join(" "));
    }
}
