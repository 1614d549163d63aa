//! Rebuilds a regex from each pattern's table, proves that it has the same language and is safe, and
//! compares the lengths and the nesting of loops.
//!
//! `cargo run --example round_trip -- [FILE]`
//!
//! The file has one JSON string a line. Without one, the patterns are a fixed few.

mod mistake;

use std::error::Error;
use std::time::{Duration, Instant};

use kleene_compiler::Target;
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::{Arena, Limits, Pattern, compile};
use kleene_oracle::{is_exponential, star_height};
use kleene_runtime::Method;
use kleene_runtime::describe::regex::to_regex;
use mistake::mistake;

const METHODS: [Method; 2] = [Method::Equations, Method::Paths];

/// How many of the results that grew most are printed for a file.
const WORST_SHOWN: usize = 10;

/// The patterns of the table in `docs/reverse.md`.
const PATTERNS: [&str; 9] = [
    "(a|b)*abb",
    "(a|b)*a(a|b){3}",
    "(ab|abc)*",
    "(abb|a)*",
    "(0|1(01*0)*1)*",
    "[a-z0-9]+(-[a-z0-9]+)*",
    r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?",
    r"[a-zA-Z0-9_.+-]+@[a-zA-Z0-9-]+\.[a-zA-Z0-9.-]+",
    r"((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){3}(25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])",
];

/// What one method made of one pattern.
struct Trip {
    source: String,
    /// `None` if it is too long.
    rebuilt: Option<String>,
    time: Duration,
}

impl Trip {
    /// The characters of the result, which are infinitely many if there is none.
    fn len(&self) -> f64 {
        self.rebuilt.as_ref().map_or(f64::INFINITY, |text| text.chars().count() as f64)
    }

    /// How many times as long as its source the result is.
    fn ratio(&self) -> f64 {
        self.len() / self.source.chars().count().max(1) as f64
    }

    fn nests_deeper(&self) -> bool {
        let height = |text| star_height(&Pattern::text(text));
        self.rebuilt.as_deref().is_some_and(|text| height(text) > height(&self.source))
    }

    fn text(&self) -> &str {
        self.rebuilt.as_deref().unwrap_or("(too long)")
    }
}

/// One trip for each of `METHODS`. Fails if a pattern does not compile or its language changes.
fn round_trips(source: &str) -> Result<Vec<Trip>, String> {
    let language = |text: &str| {
        compile(&Pattern::text(text), Limits::default()).map_err(|error| error.render(text))
    };
    let original = language(source)?;
    let arena = Arena::new();
    let plan = plan(&original, Target::Hosted, Backend::Table, &arena);
    let mut trips = Vec::new();
    for method in METHODS {
        let start = Instant::now();
        let rebuilt = to_regex(plan.table, plan.hints.names, method).ok();
        let time = start.elapsed();
        if let Some(text) = &rebuilt {
            if language(text)?.dfa != original.dfa {
                return Err(format!("{method:?} changed the language of {source} to {text}"));
            }
            if is_exponential(&Pattern::text(text)) == Some(true) {
                return Err(format!("{method:?} made {source} into {text}, which is not safe"));
            }
        }
        trips.push(Trip { source: source.into(), rebuilt, time });
    }
    Ok(trips)
}

/// Prints the lengths for `PATTERNS` as Markdown.
fn print_table() -> Result<(), String> {
    let escape = |text: &str| text.replace('|', r"\|");
    println!("| Pattern | Length | Equations | Paths | Rebuilt by equations |");
    println!("|---|--:|--:|--:|---|");
    for source in PATTERNS {
        let trips = round_trips(source)?;
        let equations = &trips[0];
        let paths = &trips[1];
        println!(
            "| `{}` | {} | {} | {} | `{}` |",
            escape(source),
            source.len(),
            equations.len(),
            paths.len(),
            escape(equations.text())
        );
    }
    Ok(())
}

/// Prints the ratios and the times of one method, and its worst results.
fn print_summary(method: Method, mut trips: Vec<&Trip>) {
    let count = trips.len();
    trips.sort_by_key(|trip| trip.time);
    let median = trips[count / 2].time;
    let slow = trips[count * 9 / 10].time;
    let slowest = trips[count - 1].time;

    trips.sort_by(|a, b| b.ratio().total_cmp(&a.ratio()));
    let within = trips.iter().filter(|trip| trip.ratio() <= 2.0).count();
    println!(
        "{method:?}: {count} patterns, median ratio {:.2}, {:.1}% within 2x, {} nest deeper, {} too long",
        trips[count / 2].ratio(),
        100.0 * within as f64 / count as f64,
        trips.iter().filter(|trip| trip.nests_deeper()).count(),
        trips.iter().filter(|trip| trip.rebuilt.is_none()).count(),
    );
    println!("time: median {median:.1?}, 90th percentile {slow:.1?}, most {slowest:.1?}");
    for trip in trips.iter().take(WORST_SHOWN) {
        println!("{:7.2}  {:.160}\n         {:.160}", trip.ratio(), trip.source, trip.text());
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let Some(path) = std::env::args().nth(1) else { return Ok(print_table()?) };
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let mut trips = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let source: String = serde_json::from_str(line)?;
        let refusal = compile(&Pattern::text(&source), Limits::default()).err();
        match refusal.as_ref().and_then(mistake) {
            Some(reason) => println!("refused, as {reason}: {source}"),
            None => trips.push(round_trips(&source)?),
        }
    }
    if trips.is_empty() {
        return Err(format!("{path} has no patterns").into());
    }
    for (index, method) in METHODS.into_iter().enumerate() {
        print_summary(method, trips.iter().map(|trips| &trips[index]).collect());
    }
    Ok(())
}
