//! Patterns and haystacks on which some design of a searcher is far slower than it usually is.

use std::hint::black_box;

use kleene::{Regex, regex};
use kleene_bench::{Contender, Options, Rng};

use crate::haystacks::Text;
use crate::hyperscan::Hyperscan;
use crate::results::Results;
use crate::rows::work;
use crate::text::LOWER;
use crate::whole::{check_spans, hyperscan_count};
use crate::{KLEENE, REGEX};

/// The bytes of a haystack that is made up.
const SIZE: usize = 1_000_000;

/// A question that is settled at once is asked so many times, or the clock would be all that is timed.
const CALLS: usize = 1000;

#[derive(Clone, Copy)]
enum Haystack {
    English,
    /// The first text over and over, and then the second.
    Repeated(&'static str, &'static str),
    /// Words and spaces alone, and then this.
    Words(&'static str),
    Genome,
    /// So many characters of four bytes.
    Faces(usize),
}
use Haystack::{English, Faces, Genome, Repeated, Words};

impl Haystack {
    fn text(self) -> String {
        let rng = &mut Rng::for_row("cliffs");
        match self {
            English => Text::English.load(),
            Repeated(unit, ending) => unit.repeat(SIZE / unit.len()) + ending,
            Words(ending) => {
                rng.joined(" ", SIZE / 6..=SIZE / 6, |rng| rng.word(LOWER, 2..=8)) + ending
            }
            Genome => rng.word(b"acgt", SIZE..=SIZE),
            Faces(count) => "😀".repeat(count),
        }
    }
}

type Cliff = (&'static str, &'static Regex, Haystack);

/// The work is to count the matches.
static COUNTED: &[Cliff] = &[
    ("two gaps", regex!("you.{10,25}here|here.{10,25}you"), English),
    ("count after a word", regex!("is .{32}"), English),
    ("count after a letter", regex!("x.{73}"), English),
    (
        "counted address",
        regex!(r"\b[0-9A-Za-z_-]{5,30}@[0-9A-Za-z_-]{1,20}(\.[0-9A-Za-z_-]{1,20}){1,5}\b"),
        Repeated("Please write to someone@mail.example.org about the matter. ", ""),
    ),
    ("long step back", regex!(r"\w+\s+Street"), Words(" Baker Street")),
    ("near misses", regex!("keyQwordZ_end"), Repeated("keyQwordZ_enx", "")),
    ("three digits", regex!("[0-9]{3}"), English),
    ("genome", regex!("tttaccc[acg]|[cgt]gggtaaa"), Genome),
    ("nested gaps", regex!(r"what(?:\s*.+\s*){0,8}money"), English),
    ("suffix", regex!(r"\s[a-z]{0,12}ed\s"), English),
    ("one long run", regex!("[a-z]+"), Repeated("a", "")),
    ("tokenizer", regex!(r" ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+"), English),
    ("last byte differs", regex!("zzzzzzzzze"), Repeated("z", "e")),
    (
        "last of many differs",
        regex!("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaae"),
        Repeated("a", "e"),
    ),
    (
        "defeated alternation",
        regex!("zzzzzzzzzone|QQQQQQQQQten|#########tea"),
        Repeated("z", "one"),
    ),
    ("defeated inner literal", regex!("[a-z]+ZZZZZZZZZe"), Repeated("Z", "aZZZZZZZZZe")),
    ("defeated run", regex!(r"[A-Za-z]{12}(?-u:\b)"), Repeated("z", " ")),
    ("runs with no boundary", regex!(r"(?-u)\b[a-z]+\b"), Repeated("z_", " z")),
];

/// The work is `is_match`, which need not read much of the haystack.
static SETTLED: &[Cliff] = &[
    ("too few characters", regex!(r"^.{250}$"), Faces(249)),
    ("too many characters", regex!(r"^\w{30}$"), Faces(25)),
    ("too many bytes", regex!(r"^.{1,100}$"), Faces(1000)),
    ("too few for a search", regex!(r"[\p{math}\u{1F600}]{1000}"), Faces(999)),
    ("first letter", regex!(r"\w+"), English),
    ("trailing gap", regex!(r"(?s)[a-z]+ .*"), English),
    ("end of the text", regex!(r"[a-z]+[0-9]$"), English),
];

pub fn report(options: &Options, hyperscan: Option<&Hyperscan>) {
    let selected =
        |rows: &'static [Cliff]| rows.iter().filter(|row| options.selects("cliffs", row.0));
    let mut results = Results::new("Cliffs");
    for &(name, ours, haystack) in selected(COUNTED) {
        let text = haystack.text();
        let oracle = oracle(ours);
        let matches = check_spans(name, ours, &oracle, &text);
        let mut contenders = vec![
            Contender::new(KLEENE, work!(count, ours)),
            Contender::new(REGEX, work!(count, oracle)),
        ];
        contenders.extend(hyperscan_count(hyperscan, ours, &text, matches));
        results.race(name, ours.engine(), matches, &contenders, &text);
    }
    results.print();

    let mut results = Results::new(format!("Cliffs of `is_match`, {CALLS} calls on one haystack"));
    for &(name, ours, haystack) in selected(SETTLED) {
        let text = haystack.text();
        let oracle = oracle(ours);
        let is_match = oracle.is_match(&text);
        assert_eq!(ours.is_match(&text), is_match, "{name}");
        let contenders = [
            Contender::new(KLEENE, move |text: &str| {
                (0..CALLS).filter(|_| ours.is_match(black_box(text))).count()
            }),
            Contender::new(REGEX, move |text: &str| {
                (0..CALLS).filter(|_| oracle.is_match(black_box(text))).count()
            }),
        ];
        results.race(name, ours.engine(), is_match.into(), &contenders, &text);
    }
    results.print();
}

fn oracle(ours: &Regex) -> ::regex::Regex {
    ::regex::RegexBuilder::new(ours.as_str()).size_limit(1 << 28).build().expect("a valid pattern")
}
