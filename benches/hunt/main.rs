//! Hunts for cliffs: races many patterns against `regex` on several kinds of text, and prints the
//! worst ratios.
//!
//! ```text
//! cargo bench --bench hunt                               # 300 patterns
//! cargo bench --bench hunt -- --seed=7 --patterns=2000 --shown=100
//! ```
//!
//! The patterns are compiled in this process, to the tables that `regex!` would emit for the same
//! shared code. The real ones among them, and the texts, are from the folder that `KLEENE_DATA` names.

#[path = "../../tests/oracle/src/interpret.rs"]
#[allow(dead_code, reason = "shared with the tests")]
mod interpret;
mod patterns;
mod texts;
#[path = "../common/words.rs"]
mod words;

use std::path::Path;
use std::time::Duration;

use kleene::Regex;
use kleene_bench::{Contender, Options, Ratios, Rng, Table, figure, race, times};
use kleene_compiler::HaystackKind;
use kleene_compiler::plan::regex::compile_regex;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::{Arena, Pattern};

use patterns::Patterns;
use texts::Texts;

const DEFAULT_PATTERNS: usize = 300;
/// The patterns that are printed, each with its worst race.
const SHOWN: usize = 25;
/// A race with a lower ratio is run again for longer, in case that was noise.
const SUSPECT: f64 = 0.7;
const SECOND_BUDGET: Duration = Duration::from_millis(10);

const WORKS: [&str; 3] = ["find_iter", "captures_iter", "is_match on lines"];

/// The three kinds of work, for Kleene's `Regex` or for its namesake. Each gives a sum of its results.
macro_rules! contenders {
    ($name:literal, $regex:expr) => {{
        let regex = $regex;
        [
            Contender::new($name, move |text: &str| {
                regex.find_iter(text).map(|found| found.start() + found.end()).sum()
            }),
            Contender::new($name, move |text: &str| {
                let ends = regex
                    .captures_iter(text)
                    .map(|all| all.iter().flatten().map(|group| group.end()).sum::<usize>());
                ends.sum()
            }),
            Contender::new($name, move |text: &str| {
                text.lines().filter(|line| regex.is_match(line)).count()
            }),
        ]
    }};
}

struct Race {
    ours: &'static Regex,
    text: &'static str,
    work: &'static str,
    /// Ours, in bytes a second.
    speed: f64,
    ratio: f64,
}

fn main() {
    let Some(options) = Options::from_args() else { return };
    let Some(folder) = option_env!("KLEENE_DATA_FOUND").map(Path::new) else {
        return println!("\n## Hunt for cliffs\n\nSkipped: `KLEENE_DATA` named no folder.");
    };
    let texts = Texts::load(folder);
    let patterns = Patterns::load(folder, texts.english());
    let seed = options.number("--seed").unwrap_or(1);
    let mut all = Ratios::default();
    let mut worst = Vec::new();
    for index in 0..options.number("--patterns").unwrap_or(DEFAULT_PATTERNS) {
        let rng = &mut Rng::for_row(&format!("{seed}/{index}"));
        let races = races(&patterns.draw(rng), &texts, rng);
        for race in &races {
            all.push(race.work, race.ratio);
        }
        worst.extend(races.into_iter().min_by(|a, b| a.ratio.total_cmp(&b.ratio)));
    }
    worst.sort_by(|a, b| a.ratio.total_cmp(&b.ratio));

    let mut table = Table::new(["Pattern", "engine", "text", "work", "MB/s", "vs regex"]);
    for Race { ours, text, work, speed, ratio } in
        worst.iter().take(options.number("--shown").unwrap_or(SHOWN))
    {
        let pattern = format!("`{:.100}`", ours.as_str().replace('\n', r"\n"));
        table.push([
            pattern,
            format!("{:?}", ours.engine()),
            text.to_string(),
            work.to_string(),
            figure(speed / 1e6),
            times(*ratio),
        ]);
    }
    println!("\n## Hunt for cliffs: the worst race of each pattern\n\n{table}");
    let under = |bound| worst.iter().filter(|race| race.ratio < bound).count();
    println!("- All races against `regex`: {}", times(all.mean()));
    println!(
        "- Of {} patterns, {} have a race under 0.8x, and {} under 0.5x",
        worst.len(),
        under(0.8),
        under(0.5)
    );
}

/// Each work on each text. There are none if `regex` refuses the pattern.
fn races(pattern: &str, texts: &Texts, rng: &mut Rng) -> Vec<Race> {
    let Ok(oracle) = regex::Regex::new(pattern) else { return Vec::new() };
    let compiled = compile(pattern);
    let oracle: &regex::Regex = Box::leak(Box::new(oracle));
    let texts = texts.for_pattern(pattern, rng);
    let mut races = Vec::new();
    let pairs = contenders!("kleene", compiled).into_iter().zip(contenders!("regex", oracle));
    for (work, pair) in WORKS.into_iter().zip(pairs) {
        let pair = [pair.0, pair.1];
        for (name, text) in &texts {
            assert_eq!(pair[0].run(text), pair[1].run(text), "{work} with {pattern:?} on {name}");
            let measure = |budget| {
                let best = race(&pair, text, budget);
                let [ours, regex] =
                    pair.each_ref().map(|each| best.seconds(each.name()).expect("it raced"));
                Race {
                    ours: compiled,
                    text: name,
                    work,
                    speed: text.len() as f64 / ours,
                    ratio: regex / ours,
                }
            };
            let first = measure(Duration::ZERO);
            races.push(if first.ratio < SUSPECT { measure(SECOND_BUDGET) } else { first });
        }
    }
    races
}

fn compile(pattern: &str) -> &'static Regex {
    let arena = Box::leak(Box::new(Arena::new()));
    let options = SearchOptions::new(HaystackKind::Text);
    let plan = compile_regex(&Pattern::text(pattern).into(), options, arena);
    let plan = plan.unwrap_or_else(|error| panic!("{pattern:?}: {error:?}"));
    Box::leak(Box::new(Regex::from_parts(interpret::regex(&plan, pattern.to_string().leak()))))
}
