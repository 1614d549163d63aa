//! Large patterns, and each default limit from both sides, under caps on time and memory.

use kleene_bench::{Options, Rng, Table, figure, times};

use crate::caps::{MEMORY_LIMIT_MB, TIME_LIMIT};
use crate::scratch::{Checked, Workspace};

const ROUNDS: usize = 5;

/// A name, the usual size, and the source for a size.
type Family = (&'static str, usize, fn(usize) -> String);

const FAMILIES: [Family; 7] = [
    ("words, dfa!", 1000, |n| dfa(&words(n), "")),
    ("words, regex!", 1000, |n| regex(&words(n))),
    (".{0,n}, dfa!", 1000, |n| dfa(&format!(".{{0,{n}}}"), "")),
    (".{0,n}, regex!", 1000, |n| regex(&format!(".{{0,{n}}}"))),
    (r#"[^"]*coder[^"]{0,n}"#, 300, |n| dfa(&format!(r#"[^"]*coder[^"]{{0,{n}}}"#), "")),
    ("[ac]{0,n}a[ac]{0,n}", 14, |n| dfa(&format!("[ac]{{0,{n}}}a[ac]{{0,{n}}}"), "")),
    ("patterns in one crate", 50, |n| {
        let pattern = |index: usize| match index % 2 {
            0 => dfa(&format!(r"\w+@\w+\.x{index}"), ""),
            _ => regex(&format!("(GET|PUT) /{index}/([^ ]*)")),
        };
        (0..n).map(|index| format!("pub mod m{index} {{ {} }}\n", pattern(index))).collect()
    }),
];

/// What the error must name, a size below the limit and one above, and the source for a size.
type Limit = (&'static str, [usize; 2], fn(usize) -> String);

const LIMITS: [Limit; 6] = [
    ("state_limit", [65_534, 65_535], |n| dfa(&format!("a{{{n}}}"), "")),
    ("work_limit", [5000, 10_000], |n| dfa(&format!(".*({}).*", words(n)), "")),
    ("memory_limit", [3000, 3200], |n| dfa(&format!("^$(a{{1000}}){{{n}}}"), "")),
    ("nest_limit", [250, 251], |n| dfa(&nested(n), "")),
    ("cannot go higher", [2000, 2001], |n| dfa(&nested(n), ", nest_limit = 2000")),
    ("backend = match", [4999, 5000], |n| dfa(&format!("a{{{n}}}"), ", backend = match")),
];

fn dfa(pattern: &str, options: &str) -> String {
    format!("pub static DFA: &kleene::Dfa = kleene::dfa!({pattern:?}{options});")
}

fn regex(pattern: &str) -> String {
    format!("pub static REGEX: &kleene::Regex = kleene::regex!({pattern:?});")
}

fn words(count: usize) -> String {
    let letters = Vec::from_iter(b'a'..=b'z');
    Rng::for_row("words").joined("|", count..=count, |rng| rng.word(&letters, 4..=10))
}

fn nested(depth: usize) -> String {
    format!("{}a{}", "(".repeat(depth), ")".repeat(depth))
}

pub fn report(options: &Options) {
    if !options.selects("limits", "") {
        return;
    }
    let workspace = Workspace::new();
    // The sources take turns, so that a slow spell of the machine hits them alike.
    let best_of = |sources: [String; 3]| {
        let members: Vec<_> = sources
            .iter()
            .zip(0..)
            .map(|(source, index): (_, u8)| {
                workspace.add(&format!("large-{index}"), "kleene", "lib.rs", source)
            })
            .collect();
        let round = || [0, 1, 2].map(|index| workspace.check_capped(&members[index]));
        let mut best = round();
        for _ in 1..ROUNDS {
            for (best, run) in best.iter_mut().zip(round()) {
                best.seconds = best.seconds.min(run.seconds);
            }
        }
        best
    };
    let accepted = |Checked { seconds, errors }| {
        assert!(errors.is_none(), "{errors:?}");
        seconds
    };
    let milliseconds = |seconds: f64| figure(seconds * 1e3);

    println!("\n## Build cost: milliseconds of `cargo check` at ten times the size\n");
    let (mut table, mut steepest) =
        (Table::new(["Row", "n", "empty crate", "at n", "at 10n", "net growth"]), 0.0_f64);
    for (name, size, source) in FAMILIES {
        let [empty, small, large] =
            best_of([String::new(), source(size), source(10 * size)]).map(accepted);
        let growth = (large - empty) / (small - empty).max(0.001);
        let cells = [
            size.to_string(),
            milliseconds(empty),
            milliseconds(small),
            milliseconds(large),
            times(growth),
        ];
        table.push([format!("`{name}`")].into_iter().chain(cells));
        steepest = steepest.max(growth);
    }
    println!("{table}");
    println!("- The steepest growth: {}", times(steepest));

    println!("\n## Build cost: milliseconds of `cargo check` on both sides of a limit\n");
    let mut table =
        Table::new(["The error names", "n below", "compiles in", "n above", "is refused in"]);
    for (name, [below, above], source) in LIMITS {
        let [_, inside, Checked { seconds, errors }] =
            best_of([String::new(), source(below), source(above)]);
        let inside = accepted(inside);
        let errors = errors.unwrap_or_default();
        assert!(errors.contains(name) && errors.contains("1 previous error"), "{name}: {errors}");
        table.push([
            name.into(),
            below.to_string(),
            milliseconds(inside),
            above.to_string(),
            milliseconds(seconds),
        ]);
    }
    println!(
        "{table}\n- rustc had {} s and {MEMORY_LIMIT_MB} MB of data at most",
        TIME_LIMIT.as_secs()
    );
}
