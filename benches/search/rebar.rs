//! The search benchmarks of rebar, which other people chose.

use std::path::Path;

use kleene::bytes::Regex;
use kleene_bench::{Contender, Options};
use serde_json::Value;

use crate::haystacks::FOLDER;
use crate::hyperscan::{Database, Hyperscan};
use crate::results::{Measured, Results};
use crate::{HYPERSCAN, KLEENE, REGEX};

static ROWS: &[(&str, &Regex)] = include!(concat!(env!("OUT_DIR"), "/rebar.rs"));

/// These rows make a searcher read the haystack again for each match. Hyperscan reports only ends, in
/// one pass, and so does other work.
const QUADRATIC: &str = "14-quadratic";
/// The rows whose names start so are not among those that rebar calls curated.
const WILD: &str = "wild/";

/// The work of a row.
#[derive(Clone, Copy)]
enum Model {
    Count,
    CountSpans,
    CountCaptures,
    Grep,
    GrepCaptures,
}

impl Model {
    fn named(name: &str) -> Self {
        match name {
            "count" => Self::Count,
            "count-spans" => Self::CountSpans,
            "count-captures" => Self::CountCaptures,
            "grep" => Self::Grep,
            "grep-captures" => Self::GrepCaptures,
            _ => panic!("unknown model {name}"),
        }
    }
}

/// The work of a model, for Kleene's `Regex` or for its namesake.
macro_rules! work {
    ($model:expr, $regex:expr) => {{
        let regex = $regex;
        move |haystack: &[u8]| {
            let mut groups = regex.capture_locations();
            let mut count_groups = |haystack: &[u8]| {
                let mut count = 0;
                let mut at = 0;
                while let Some(found) = regex.captures_read_at(&mut groups, haystack, at) {
                    count += (0..groups.len()).filter(|&index| groups.get(index).is_some()).count();
                    at = found.end();
                }
                count
            };
            match $model {
                Model::Count => regex.find_iter(haystack).count(),
                Model::CountSpans => regex.find_iter(haystack).map(|found| found.len()).sum(),
                Model::CountCaptures => count_groups(haystack),
                Model::Grep => lines(haystack).filter(|line| regex.is_match(line)).count(),
                Model::GrepCaptures => lines(haystack).map(count_groups).sum(),
            }
        }
    }};
}

pub fn report(options: &Options, hyperscan: Option<&Hyperscan>) -> Vec<Measured> {
    let mut curated = Results::new("rebar's curated rows");
    let mut others = Results::new("rebar's other rows");
    for &(line, ours) in ROWS {
        let row: Value = serde_json::from_str(line).expect("the build has read it");
        let name = &*text(&row, "name").to_string().leak();
        if !options.selects("rebar", name) {
            continue;
        }
        let model = Model::named(text(&row, "model"));
        let mut haystack = haystack(&row);
        // Only a stand-in has no known count.
        if row["count"].is_null() {
            haystack = crate::stand_in::with_matches(haystack, &[ours.as_str()]);
        }
        let oracle = regex::bytes::Regex::new(ours.as_str()).expect("a valid pattern");
        let mut contenders = vec![
            Contender::new(KLEENE, work!(model, ours)),
            Contender::new(REGEX, work!(model, oracle)),
        ];

        let count = contenders[1].run(&haystack[..]);
        assert_eq!(contenders[0].run(&haystack), count, "{name}");
        assert!(row["count"].as_u64().is_none_or(|known| known == count as u64), "{name}");
        let hyperscan = hyperscan.filter(|_| !name.starts_with(QUADRATIC));
        if let Some(peer) = hyperscan.and_then(|library| hyperscan_work(library, ours, model)) {
            assert_eq!(peer.run(&haystack) == 0, count == 0, "Hyperscan on {name}");
            contenders.push(peer);
        }
        let results = if name.starts_with(WILD) { &mut others } else { &mut curated };
        results.race(name, ours.engine(), count, &contenders, &haystack[..]);
    }
    let measured = curated.print();
    others.print();
    measured
}

/// `None` if Hyperscan refuses the pattern, or the model needs groups.
fn hyperscan_work(library: &Hyperscan, ours: &Regex, model: Model) -> Option<Contender<[u8]>> {
    let work: fn(&Database, &[u8]) -> usize = match model {
        Model::Count | Model::CountSpans => Database::count_ends,
        Model::Grep => {
            |database, all| lines(all).filter(|line| database.count_ends(line) > 0).count()
        }
        Model::CountCaptures | Model::GrepCaptures => return None,
    };
    let database = library.compile(ours.as_str())?;
    Some(Contender::new(HYPERSCAN, move |haystack| work(&database, haystack)))
}

fn text<'a>(row: &'a Value, key: &str) -> &'a str {
    row[key].as_str().unwrap_or_else(|| panic!("a row has no {key}"))
}

fn haystack(row: &Value) -> Vec<u8> {
    let folder = Path::new(FOLDER.expect("there are no rows without it"));
    let path = folder.join("rebar").join(text(row, "haystack"));
    let mut haystack = std::fs::read(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
    haystack.truncate(row["bytes"].as_u64().expect("a length") as usize);
    haystack
}

/// The lines, found quickly enough that the search is what counts.
fn lines(haystack: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', haystack).chain([haystack.len()]).map(move |end| {
        let line = &haystack[start..end];
        start = end + 1;
        line
    })
}
