//! Look-around, beside `fancy-regex` and `resharp`, and beside `regex` without it.
//!
//! A search row finds all the matches in a text. Before any timing, ours must be those of `fancy-regex`.
//! `resharp` enters in each of its modes in which it takes the pattern and finds those too.

#[path = "../search/haystacks.rs"]
#[allow(dead_code, reason = "only the prose is searched here")]
mod haystacks;
#[path = "../common/text.rs"]
#[allow(dead_code, reason = "only the prose is searched here")]
mod text;

use std::ops::Range;
use std::time::Duration;

use haystacks::Text;
use kleene::{Regex, dfa, regex};
use kleene_bench::{Contender, Options, Rng, Table, Times, figure, race, times};
use resharp::{RegexOptions, UnicodeMode};

const BUDGET: Duration = Duration::from_millis(500);
const PASSWORDS: usize = 4000;

const OURS: &str = "kleene";
const PEERS: [&str; 3] = ["fancy-regex", "resharp", "regex, without"];
const TEXTS: [(&str, Text); 3] =
    [("en", Text::English), ("ru", Text::Russian), ("zh", Text::Chinese)];

/// Each row's name and pattern, and what to take out of that for `regex`.
#[rustfmt::skip]
static SEARCHES: [(&str, &Regex, &[&str]); 7] = [
    ("GPT-2", regex!(r"'s|'t|'re|'ve|'m|'ll|'d| ?\p{L}+| ?\p{N}+| ?[^\s\p{L}\p{N}]+|\s+(?!\S)|\s+"), &[r"\s+(?!\S)|"]),
    ("cl100k", regex!(r"(?i:'s|'t|'re|'ve|'m|'ll|'d)|[^\r\n\p{L}\p{N}]?\p{L}+|\p{N}{1,3}| ?[^\s\p{L}\p{N}]+[\r\n]*|\s*[\r\n]+|\s+(?!\S)|\s+"), &[r"\s+(?!\S)|"]),
    ("names", regex!(r"(?<=\s)[A-Z][a-z]+(?=\s)"), &[r"(?<=\s)", r"(?=\s)"]),
    ("quotes", regex!(r#"(?<!\\)""#), &[r"(?<!\\)"]),
    // These see more than one symbol.
    ("after a dash", regex!(r"(?<=\n- )\w+"), &[r"(?<=\n- )"]),
    ("last word", regex!(r"\w+(?=[.?!]+\n)"), &[r"(?=[.?!]+\n)"]),
    ("numbers", regex!(r"(?<![0-9][.,:]|[0-9])[0-9]+(?![.,:]?[0-9])"), &[r"(?<![0-9][.,:]|[0-9])", r"(?![.,:]?[0-9])"]),
];

fn main() {
    let Some(options) = Options::from_args() else { return };
    let ratios = PEERS.map(|peer| format!("vs {}", peer.split(',').next().unwrap_or(peer)));
    let headings = ["Row", "matches", OURS].into_iter().chain(PEERS);
    let mut table = Table::new(headings.chain(ratios.iter().map(String::as_str)));
    for (name, ours, look_arounds) in SEARCHES {
        for (language, text) in TEXTS {
            let name = format!("{name}/{language}");
            if options.selects("look-around", &name) {
                let text = text.load();
                let contenders = searchers(ours, look_arounds, &text);
                let matches = ours.find_iter(&text).count();
                table.push(cells(name, matches, text.len(), &race(&contenders, &text, BUDGET)));
            }
        }
    }
    if options.selects("look-around", "passwords") {
        table.push(passwords());
    }
    println!("\n## Look-around: MB/s\n\n{table}");
}

fn cells(name: String, matches: usize, bytes: usize, best: &Times) -> Vec<String> {
    let ours = best.seconds(OURS).expect("in every row");
    let speed = |seconds| figure(bytes as f64 / seconds / 1e6);
    let peers = PEERS.map(|peer| best.seconds(peer));
    let mut cells = vec![name, matches.to_string(), speed(ours)];
    cells.extend(peers.map(|seconds| seconds.map_or("-".into(), speed)));
    cells.extend(peers.map(|seconds| seconds.map_or("-".into(), |it| times(it / ours))));
    cells
}

/// `fancy-regex` with and without its option to seek a likely start.
fn fancy_modes(pattern: &str) -> [fancy_regex::Regex; 2] {
    [false, true].map(|seeks| {
        let mut builder = fancy_regex::RegexBuilder::new(pattern);
        builder.seek(seeks).backtrack_limit(usize::MAX).build().unwrap()
    })
}

fn resharp_modes(pattern: &str) -> impl Iterator<Item = resharp::Regex> {
    let options = |mode| RegexOptions::default().unicode(mode);
    [UnicodeMode::Ascii, UnicodeMode::Default, UnicodeMode::Full]
        .into_iter()
        .filter_map(move |mode| resharp::Regex::with_options(pattern, options(mode)).ok())
}

/// Each contender sums the lengths of the matches, so that it must find both ends.
fn searchers(ours: &'static Regex, look_arounds: &[&str], text: &str) -> Vec<Contender<str>> {
    let expected: Vec<Range<usize>> = ours.find_iter(text).map(|it| it.range()).collect();
    let mut all =
        vec![Contender::new(OURS, move |text| ours.find_iter(text).map(|it| it.len()).sum())];
    for fancy in fancy_modes(ours.as_str()) {
        let spans = fancy.find_iter(text).map(|it| it.unwrap().range());
        assert!(spans.eq(expected.iter().cloned()), "{ours:?} differs from fancy-regex");
        all.push(Contender::new(PEERS[0], move |text: &str| {
            fancy.find_iter(text).map(|it| it.unwrap().range().len()).sum()
        }));
    }
    for resharp in resharp_modes(ours.as_str()) {
        let found = resharp.find_all(text.as_bytes());
        if found.is_ok_and(|all| all.iter().map(|it| it.start..it.end).eq(expected.iter().cloned()))
        {
            all.push(Contender::new(PEERS[1], move |text: &str| {
                resharp.find_all(text.as_bytes()).unwrap().iter().map(|it| it.end - it.start).sum()
            }));
        }
    }
    let plain = look_arounds.iter().fold(ours.as_str().to_owned(), |left, it| left.replace(it, ""));
    let plain = ::regex::Regex::new(&plain).unwrap();
    all.push(Contender::new(PEERS[2], move |text| plain.find_iter(text).map(|it| it.len()).sum()));
    all
}

/// Whole inputs of 6 to 24 characters, of which some are too short or lack a kind of character.
fn passwords() -> Vec<String> {
    fn counter(
        name: &'static str,
        is_match: impl Fn(&str) -> bool + 'static,
    ) -> Contender<[String]> {
        Contender::new(name, move |all: &[String]| all.iter().filter(|it| is_match(it)).count())
    }
    let rng = &mut Rng::for_row("passwords");
    let keys: Vec<u8> = (b'!'..=b'~').collect();
    let inputs: Vec<String> = (0..PASSWORDS).map(|_| rng.word(&keys, 6..=24)).collect();

    const RULE: &kleene::Dfa = dfa!("(?=.*[0-9])(?=.*[a-z])(?=.*[A-Z]).{8,64}");
    let whole = format!(r"\A{}\z", RULE.as_str());
    let mut all = vec![counter(OURS, |input| RULE.is_match(input))];
    for fancy in fancy_modes(&whole) {
        assert!(inputs.iter().all(|it| fancy.is_match(it.as_str()).unwrap() == RULE.is_match(it)));
        all.push(counter(PEERS[0], move |input| fancy.is_match(input).unwrap()));
    }
    // `resharp` would rather have the rule as an intersection.
    let intersection = r"\A(.*[0-9].*&.*[a-z].*&.*[A-Z].*&.{8,64})\z";
    for resharp in resharp_modes(&whole).chain(resharp_modes(intersection)) {
        let is_match = move |input: &str| resharp.is_match(input.as_bytes()).unwrap();
        if inputs.iter().all(|it| is_match(it) == RULE.is_match(it)) {
            all.push(counter(PEERS[1], is_match));
        }
    }
    let plain = ::regex::Regex::new(r"\A.{8,64}\z").unwrap();
    all.push(counter(PEERS[2], move |input| plain.is_match(input)));

    let bytes = inputs.iter().map(String::len).sum();
    cells("passwords".into(), all[0].run(&inputs), bytes, &race(&all, &inputs, BUDGET))
}
