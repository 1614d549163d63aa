//! Haystacks that are full of false candidates, against the same DFA with no prefilter.
//!
//! What fools a prefilter depends on how it was chosen, so the table says how often each really fires.

use std::time::Duration;

use kleene::{Regex, regex};
use kleene_bench::{Contender, Options, Ratios, Table, figure, print_target, race, times};
use kleene_compiler::search::{HaystackKind, SearchOptions, SearcherPlan};
use kleene_compiler::{Arena, Pattern};
use kleene_runtime::generated::{DfaSearch, Isa, RegexParts};

use crate::KLEENE;
use crate::whole::check_spans;

const PLAIN: &str = "plain DFA";
const SIZES: [usize; 2] = [200_000, 2_000_000];
const ENTRIES: [[&str; 2]; 2] = [["small", "small, plain"], ["large", "large, plain"]];
const BUDGET: Duration = Duration::from_millis(160);

/// Linear is 10; the rest is for noise.
const MAX_GROWTH: f64 = 12.0;

/// A name, a pattern, what the haystack repeats, and an ending that gives it one match.
static ROWS: [(&str, &Regex, &str, &str); 5] = [
    ("literal", regex!("zzzzzzzzze"), "z", "e"),
    ("alternation", regex!("zzzzzzzzzone|QQQQQQQQQten|#########tea"), "z", "one"),
    ("inner literal", regex!("[a-z]+ZZZZZZZZZe"), "Z", "aZZZZZZZZZe"),
    ("class run", regex!(r"[A-Za-z]{12}(?-u:\b)"), "z", " "),
    ("class run between boundaries", regex!(r"(?-u)\b[a-z]+\b"), "z_", " z"),
];

pub fn report(options: &Options) {
    let rows: Vec<_> = ROWS.iter().filter(|row| options.selects("adversarial", row.0)).collect();
    if rows.is_empty() {
        return;
    }
    println!("\n## Adversarial haystacks: GB/s\n");
    let mut table = Table::new(["Row", "prefilter fires at", "KB", KLEENE, PLAIN, "vs plain"]);
    let (mut over_plain, mut growth) = (Ratios::default(), Ratios::default());
    for &(name, ours, unit, ending) in rows {
        let (search, plain) = compile(ours.as_str());
        let oracle = ::regex::Regex::new(ours.as_str()).expect("a valid pattern");
        let texts = SIZES.map(|size| unit.repeat(size / unit.len()) + ending);
        // Both sizes are in one race, so that a slow spell does not look like growth.
        let mut contenders = Vec::new();
        for (index, names) in ENTRIES.into_iter().enumerate() {
            for (entry, regex) in names.into_iter().zip([ours, plain]) {
                assert_eq!(check_spans(name, regex, &oracle, &texts[index]), 1, "{name}");
                let count = move |texts: &[String; 2]| regex.find_iter(&texts[index]).count();
                contenders.push(Contender::new(entry, count));
            }
        }
        let best = race(&contenders, &texts, BUDGET);
        let [small, large] = [0, 1].map(|index| {
            let text = &texts[index];
            let [ours, plain] = ENTRIES[index].map(|entry| best.seconds(entry).expect("it raced"));
            let mut cells =
                vec![name.into(), firing(&search, text), (text.len() / 1000).to_string()];
            cells.extend([ours, plain].map(|seconds| figure(text.len() as f64 / 1e9 / seconds)));
            cells.push(times(plain / ours));
            table.push(cells);
            over_plain.push(name, plain / ours);
            ours
        });
        growth.push(name, large / small);
    }
    println!("{table}");
    let (name, lowest) = over_plain.lowest();
    let what = format!("Against the plain DFA, weakest row, {name}");
    print_target(&what, &times(lowest), "0.5x", lowest >= 0.5);
    let (name, highest) = growth.highest();
    print_target(
        &format!("Time for ten times the input, worst row, {name}"),
        &times(highest),
        &format!("10x, up to {MAX_GROWTH}x with noise"),
        highest <= MAX_GROWTH,
    );
}

/// The searcher that the macro chose, and a regex that has only its automata.
fn compile(pattern: &'static str) -> (DfaSearch<'static>, &'static Regex) {
    let arena = Box::leak(Box::new(Arena::new()));
    let options = SearchOptions::new(HaystackKind::Text);
    let plan = kleene_compiler::compile_regex(&Pattern::text(pattern).into(), options, arena)
        .expect("it compiled");
    let SearcherPlan::Dfa(search) = plan.searcher else { panic!("{pattern} is not a DFA scan") };
    let without_prefilter = &*arena.alloc(DfaSearch { prefilter: None, runs: None, ..search });
    let plain = Regex::from_parts(RegexParts {
        searcher: without_prefilter,
        groups: arena.alloc(plan.captures.groups),
        bit_searcher: None,
        bit_tagger: None,
        engine: plan.engine(),
        scratch_words: 0,
        source: pattern,
    });
    (search, Box::leak(Box::new(plain)))
}

/// The share of the first thousand positions that are candidates.
fn firing(search: &DfaSearch<'_>, text: &str) -> String {
    let isa = Isa::available().last().expect("the portable one at least");
    match (search.runs, search.prefilter) {
        (Some(_), _) => "every run".into(),
        (None, Some(prefilter)) => {
            let head = &text.as_bytes()[..2000];
            let fires = |&at: &usize| prefilter.finder.find(isa, head, at) == Some(at);
            format!("{}%", (0..1000).filter(fires).count() / 10)
        }
        (None, None) => "no prefilter".into(),
    }
}
