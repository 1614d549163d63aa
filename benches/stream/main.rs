//! Waiting in a stream: `Watcher::feed` on a megabyte of log lines, in chunks of three sizes.
//!
//! The peers are a walk over `regex-automata`'s dense DFA, and Hyperscan's streaming mode if the
//! library is installed. All must count the same matches.

#[path = "../search/hyperscan.rs"]
#[allow(dead_code, reason = "shared with the benchmark of searches")]
mod hyperscan;
mod log;

use std::time::Duration;

use hyperscan::Hyperscan;
use kleene::{Watch, watch};
use kleene_bench::{Contender, Options, Ratios, Rng, Table, figure, race, times};
use regex_automata::dfa::{Automaton, dense};
use regex_automata::util::{start, syntax};

const SIZE: usize = 1 << 20;
const CHUNK_LENS: [usize; 3] = [64, 1500, 65_536];
const BUDGET: Duration = Duration::from_millis(400);

const KLEENE: &str = "Kleene";
const PEERS: [&str; 2] = ["dense DFA", "Hyperscan"];

struct Row {
    name: &'static str,
    watch: &'static Watch,
    patterns: &'static [&'static str],
}

macro_rules! row {
    ($name:literal: $($pattern:literal),* $(,)?) => {
        Row { name: $name, watch: watch![$($pattern),*], patterns: &[$($pattern),*] }
    };
}

const ROWS: [Row; 3] = [
    row!("one literal": "Out of memory"),
    row!("five words": "segfault", "refused", "timeout", "denied", "panic"),
    row!("ten log patterns":
        "Failed password for [a-z]+ from",
        "Out of memory: Killed process [0-9]+ ",
        "segfault at [0-9a-f]+ ",
        r"HTTP/1\.[01] 5[0-9][0-9]",
        "Connection (refused|reset)",
        "timeout after [0-9]+ ms",
        "Permission denied",
        "I/O error, dev sd[a-z]",
        "temperature [0-9]{3} C",
        r"kernel panic[^\n]*\n",
    ),
];

fn contenders(row: &Row, chunk_len: usize, hyperscan: Option<&Hyperscan>) -> Vec<Contender<[u8]>> {
    let watch = row.watch;
    let ours = move |text: &[u8]| {
        let (mut watcher, mut count) = (watch.watcher(), 0);
        for mut chunk in text.chunks(chunk_len) {
            while let Some((_, used)) = watcher.feed(chunk) {
                (chunk, count) = (&chunk[used..], count + 1);
            }
        }
        count
    };
    let bytes = syntax::Config::new().unicode(false).utf8(false);
    let dfa = dense::Builder::new().syntax(bytes).build_many(row.patterns).unwrap();
    let mut contenders = vec![
        Contender::new(KLEENE, ours),
        Contender::new(PEERS[0], move |text| walk(&dfa, text, chunk_len)),
    ];
    if let Some(hyperscan) = hyperscan {
        let database = hyperscan.compile_for_streams(row.patterns);
        contenders.push(Contender::new(PEERS[1], move |text| database.count_ends(text, chunk_len)));
    }
    contenders
}

fn walk(dfa: &dense::DFA<Vec<u32>>, text: &[u8], chunk_len: usize) -> usize {
    let start = dfa.start_state(&start::Config::new()).unwrap();
    let (mut state, mut count) = (start, 0);
    for chunk in text.chunks(chunk_len) {
        for &byte in chunk {
            state = dfa.next_state(state, byte);
            // This DFA reports a match one byte late.
            if dfa.is_special_state(state) && dfa.is_match_state(state) {
                (state, count) = (dfa.next_state(start, byte), count + 1);
            }
        }
    }
    count + usize::from(dfa.is_match_state(dfa.next_eoi_state(state)))
}

fn main() {
    let Some(options) = Options::from_args() else { return };
    let hyperscan = Hyperscan::load();
    let text = log::lines(&mut Rng::for_row("stream"), SIZE);
    let mut table = Table::new(["Row", "Matches", KLEENE, "vs dense DFA", "vs Hyperscan"]);
    let mut ratios = PEERS.map(|_| Ratios::default());
    for row in ROWS.iter().filter(|row| options.selects("stream", row.name)) {
        for chunk_len in CHUNK_LENS {
            let name: &str = format!("{}, chunks of {chunk_len}", row.name).leak();
            let contenders = contenders(row, chunk_len, hyperscan.as_ref());
            let count = contenders[0].run(text.as_bytes());
            for peer in &contenders {
                assert_eq!(peer.run(text.as_bytes()), count, "{name}: {}", peer.name());
            }
            let best = race(&contenders, text.as_bytes(), BUDGET);
            let ours = best.seconds(KLEENE).expect("it raced");
            let mut cells =
                vec![name.into(), count.to_string(), figure(text.len() as f64 / ours / 1e9)];
            for (peer, ratios) in PEERS.iter().zip(&mut ratios) {
                let ratio = best.seconds(peer).map(|theirs| theirs / ours);
                ratio.into_iter().for_each(|ratio| ratios.push(name, ratio));
                cells.push(ratio.map_or("absent".into(), times));
            }
            table.push(cells);
        }
    }
    println!("\n## Waiting in a stream: GB/s\n\n{table}");
    for (peer, ratios) in PEERS.iter().zip(ratios).filter(|(_, ratios)| !ratios.is_empty()) {
        println!("- Against {peer}: {}", ratios.summary());
    }
}
