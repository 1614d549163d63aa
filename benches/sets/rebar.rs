//! rebar's rows with several patterns: all the matches in a long haystack.

use std::path::Path;
use std::time::Duration;

use kleene::bytes::RegexSet;
use kleene_bench::{Contender, Options, Table, figure, race, times};
use regex_automata::meta;
use regex_automata::util::syntax;
use serde_json::Value;

use crate::hyperscan::Hyperscan;

pub static ROWS: &[(&str, &RegexSet)] = include!(concat!(env!("OUT_DIR"), "/rebar_sets.rs"));

const BUDGET: Duration = Duration::from_millis(400);
const PEERS: [&str; 2] = ["regex", "Hyperscan"];

pub fn report(options: &Options, folder: &Path) {
    let hyperscan = Hyperscan::load();
    let mut table =
        Table::new(["Row", "patterns", "Kleene", "regex", "Hyperscan", "vs regex", "vs Hyperscan"]);
    for &(line, ours) in ROWS {
        let row: Value = serde_json::from_str(line).expect("the build has read it");
        let text = |key| row.get(key).and_then(Value::as_str).expect("a string");
        if !options.selects("rebar", text("name")) {
            continue;
        }
        let mut haystack = crate::read(&folder.join("rebar").join(text("haystack")));
        haystack.truncate(row["bytes"].as_u64().expect("a length") as usize);
        // Only a stand-in has no known count.
        if row["count"].is_null() {
            haystack = crate::stand_in::with_matches(haystack, ours.patterns());
        }
        let counts_spans = text("model") == "count-spans";
        let weigh = move |len: usize| if counts_spans { len } else { 1 };

        let oracle = oracle(ours);
        let found = ours.find_iter(&haystack).map(|(index, found)| (index, found.range()));
        assert!(found.eq(oracle.find_iter(&haystack).map(|m| (m.pattern().as_usize(), m.range()))));
        let mut contenders = vec![
            Contender::new("Kleene", move |all| {
                ours.find_iter(all).map(|(_, m)| weigh(m.len())).sum()
            }),
            Contender::new("regex", move |all| oracle.find_iter(all).map(|m| weigh(m.len())).sum()),
        ];
        let count = contenders[0].run(&haystack[..]);
        assert!(row["count"].as_u64().is_none_or(|known| known == count as u64));
        if let Some(database) = hyperscan.as_ref().and_then(|it| it.compile_ascii(ours.patterns()))
        {
            contenders.push(Contender::new("Hyperscan", move |all| database.count_ends(all)));
        }

        let best = race(&contenders, &haystack[..], BUDGET);
        let speed = |name| best.seconds(name).map(|seconds| haystack.len() as f64 / 1e6 / seconds);
        let kleene = speed("Kleene").expect("it raced");
        let mut cells = vec![text("name").into(), ours.len().to_string(), figure(kleene)];
        cells.extend(PEERS.map(|peer| speed(peer).map_or("-".into(), figure)));
        cells.extend(PEERS.map(|peer| speed(peer).map_or("-".into(), |peer| times(kleene / peer))));
        table.push(cells);
    }
    println!("\n## rebar's rows with several patterns: MB/s\n\n{table}");
}

/// Configured as rebar has it, which is how `regex::bytes` does but for the limit on size.
fn oracle(set: &RegexSet) -> meta::Regex {
    let config = meta::Config::new().utf8_empty(false).nfa_size_limit(Some(100 << 20));
    let mut builder = meta::Builder::new();
    builder.configure(config).syntax(syntax::Config::new().utf8(false));
    builder.build_many(set.patterns()).expect("valid patterns")
}
