//! Hunts for cliffs: races many patterns against a peer on several kinds of text, and prints the
//! worst ratios. Before that come the cliffs that are known, in `known.rs`.
//!
//! ```text
//! cargo bench --bench hunt                               # 300 patterns and sets
//! cargo bench --bench hunt -- drawn --seed=7 --patterns=2000 --shown=100
//! cargo bench --bench hunt -- drawn --seed=7 --only=41   # all the races of one
//! cargo bench --bench hunt -- drawn --seed=7 --only=41 --repeat=20000   # its worst, for a profiler
//! ```
//!
//! The patterns are compiled in this process, to the tables that the macros would emit for the same
//! shared code. The real ones among them, and the texts, are from the folder that `KLEENE_DATA` names.

#[path = "../../tests/oracle/src/interpret.rs"]
#[allow(dead_code, reason = "shared with the tests")]
mod interpret;
mod known;
mod patterns;
mod subjects;
mod texts;
#[path = "../common/words.rs"]
mod words;

use std::path::Path;
use std::time::Duration;

use kleene_bench::{Options, Ratios, Rng, Table, figure, race, times};

use patterns::Patterns;
use subjects::{GAVE_UP, Subject, Work};
use texts::{Text, Texts};

const DEFAULT_PATTERNS: usize = 300;
/// The patterns that are printed, each with its worst race.
const SHOWN: usize = 25;
/// A race with a lower ratio is run again for longer, in case that was noise.
const SUSPECT: f64 = 0.7;
const SECOND_BUDGET: Duration = Duration::from_millis(10);

/// A race is a cliff if it is under both of these. One at 20 GB/s that the peer happens to win is none.
const CLIFF_RATIO: f64 = 0.5;
const CLIFF_SPEED: f64 = 0.5e9;

struct Race {
    text: &'static str,
    work: &'static str,
    /// Ours, in bytes a second.
    speed: f64,
    ratio: f64,
}

impl Race {
    /// It is under 1 for a cliff.
    fn margin(&self) -> f64 {
        (self.ratio / CLIFF_RATIO).max(self.speed / CLIFF_SPEED)
    }
}

fn main() {
    let Some(options) = Options::from_args() else { return };
    let Some(folder) = option_env!("KLEENE_DATA_FOUND").map(Path::new) else {
        return println!("\n## Hunt for cliffs\n\nSkipped: `KLEENE_DATA` named no folder.");
    };
    let texts = Texts::load(folder);
    let patterns = Patterns::load(folder, texts.english());
    if options.selects("known", "") {
        known::report(&texts, &patterns);
    }
    if options.selects("drawn", "") {
        hunt(&options, &texts, &patterns);
    }
}

fn hunt(options: &Options, texts: &Texts, patterns: &Patterns) {
    let seed = options.number("--seed").unwrap_or(1);
    let only = options.number("--only");
    let count = options.number("--patterns").unwrap_or(DEFAULT_PATTERNS);
    let (mut all, mut worst, mut refused) = (Ratios::default(), Vec::new(), 0);
    for index in only.map_or(0..count, |index| index..index + 1) {
        let rng = &mut Rng::for_row(&format!("{seed}/{index}"));
        // The words of a pattern with look-around are those of the text that it demands.
        let (subject, plain) = match index % 5 {
            0 => {
                let set: Vec<String> =
                    (0..rng.number(2..=8)).map(|_| format!("(?:{})", patterns.draw(rng))).collect();
                (Subject::set(&set), set.join("|"))
            }
            1 => {
                let (pattern, plain) = patterns.with_look_around(rng);
                (Subject::with_look_around(&pattern), plain)
            }
            _ => {
                let pattern = patterns.draw(rng);
                (Subject::plain(&pattern), pattern)
            }
        };
        let Some(subject) = subject else {
            refused += 1;
            continue;
        };
        let texts = texts.for_pattern(&plain, rng);
        let mut races = races(&subject, &texts);
        races.iter().for_each(|race| all.push(race.work, race.ratio));
        races.sort_by(|a, b| a.margin().total_cmp(&b.margin()));
        if let (Some(runs), Some(worst)) = (options.number("--repeat"), races.first()) {
            repeat(&subject, &texts, worst, runs);
        }
        races.truncate(if only.is_some() { usize::MAX } else { 1 });
        worst.extend(
            races
                .into_iter()
                .map(|race| (index, subject.name.clone(), subject.engine.clone(), race)),
        );
    }
    worst.sort_by(|a, b| a.3.margin().total_cmp(&b.3.margin()));

    let mut table = Table::new(["No.", "Pattern", "engine", "text", "work", "MB/s", "vs peer"]);
    for (index, name, engine, race) in worst.iter().take(options.number("--shown").unwrap_or(SHOWN))
    {
        let name = format!("`{:.100}`", name.replace('\n', r"\n"));
        let [text, work] = [race.text, race.work].map(String::from);
        table.push([
            index.to_string(),
            name,
            engine.clone(),
            text,
            work,
            figure(race.speed / 1e6),
            times(race.ratio),
        ]);
    }
    println!("\n## Hunt for cliffs: the worst race of each pattern or set\n\n{table}");
    if let (Some(_), [(_, name, ..), ..]) = (only, &worst[..]) {
        println!("`{name}`\n");
    }
    println!("- All races against the peer: {}", times(all.mean()));
    let cliffs = worst.iter().filter(|(.., race)| race.margin() < 1.0).count();
    println!(
        "- Of {}, {cliffs} have a race under both 0.5x and 0.5 GB/s; {refused} more were refused",
        worst.len()
    );
}

/// Runs our side of a race again and again, for a profiler.
fn repeat(subject: &Subject, texts: &[Text], race: &Race, runs: usize) {
    let work = subject.works.iter().find(|work| work.name == race.work).expect("it raced");
    let (_, text) = texts.iter().find(|(name, _)| *name == race.text).expect("it was raced on");
    (0..runs).for_each(|_| _ = std::hint::black_box(work.pair[0].run(text)));
}

/// Each work on each text, but for those on which the peer gives up.
fn races(subject: &Subject, texts: &[Text]) -> Vec<Race> {
    let mut races = Vec::new();
    for Work { name: work, pair } in &subject.works {
        for (name, text) in texts {
            let expected = pair[1].run(text);
            if expected == GAVE_UP {
                continue;
            }
            assert_eq!(pair[0].run(text), expected, "{work} with {:?} on {name}", subject.name);
            let measure = |budget| {
                let best = race(pair, text, budget);
                let [ours, peer] =
                    pair.each_ref().map(|each| best.seconds(each.name()).expect("it raced"));
                Race { text: name, work, speed: text.len() as f64 / ours, ratio: peer / ours }
            };
            let first = measure(Duration::ZERO);
            races.push(if first.ratio < SUSPECT { measure(SECOND_BUDGET) } else { first });
        }
    }
    races
}
