//! What a `Watcher` must find, by `regex`, and the check that it does however the input is cut.

use kleene_compiler::{Pattern, Symbols};
use kleene_runtime::Watch;
use regex::bytes::{Regex, RegexBuilder};

use crate::Definition;

/// A pattern's index, and the offset of the end of its match.
pub type Sighting = (usize, usize);

/// An input of up to this many bytes is cut in every way.
const MAX_CUT_LEN: usize = 8;

/// For each pattern, what tells whether a haystack ends in a match. The definition stands in for
/// look-around.
#[derive(Debug)]
pub struct WatchOracle(Vec<Result<Regex, Box<Definition>>>);

impl WatchOracle {
    /// The patterns must be such as `watch!` takes.
    pub fn new(patterns: &[Pattern]) -> Self {
        let compile = |pattern: &Pattern| {
            let mut builder = RegexBuilder::new(&format!(r"(?:{})\z", pattern.text));
            let regex =
                builder.unicode(pattern.symbols == Symbols::Chars).size_limit(1 << 30).build();
            regex.map_err(|_| Box::new(Definition::new(pattern).unwrap()))
        };
        Self(patterns.iter().map(compile).collect())
    }

    /// All that a watcher is to report on `input`.
    pub fn sightings(&self, input: &[u8]) -> Vec<Sighting> {
        let (mut sightings, mut start) = (Vec::new(), 0);
        for end in 1..=input.len() {
            let haystack = &input[start..end];
            let ends_here = |oracle: &Result<Regex, Box<Definition>>| match oracle {
                Ok(regex) => regex.is_match(haystack),
                Err(definition) => {
                    let matcher = definition.on(haystack);
                    (0..haystack.len()).any(|from| matcher.matches(from..haystack.len()))
                }
            };
            if let Some(index) = self.0.iter().position(ends_here) {
                sightings.push((index, end));
                start = end;
            }
        }
        sightings
    }
}

/// What `watch` reports if it is given a byte at a time.
pub fn pushed(watch: &Watch, input: &[u8]) -> Vec<Sighting> {
    let mut watcher = watch.watcher();
    input.iter().zip(1..).filter_map(|(&byte, end)| Some((watcher.push(byte)?, end))).collect()
}

/// The same for chunks that end where `is_cut`.
fn fed(watch: &Watch, input: &[u8], is_cut: impl Fn(usize) -> bool) -> Vec<Sighting> {
    let (mut watcher, mut sightings, mut at) = (watch.watcher(), Vec::new(), 0);
    for end in (0..=input.len()).filter(|&end| end == input.len() || is_cut(end)) {
        while let Some((index, used)) = watcher.feed(&input[at..end]) {
            at += used;
            sightings.push((index, at));
        }
        at = end;
    }
    sightings
}

/// Checks `push`, and `feed` on many ways of cutting `input`.
pub fn check_watch(watch: &Watch, input: &[u8], expected: &[Sighting], what: &dyn std::fmt::Debug) {
    let case = || format!("{what:?} on b\"{}\"", input.escape_ascii());
    assert_eq!(pushed(watch, input), expected, "{}", case());
    if input.len() <= MAX_CUT_LEN {
        for cuts in (0..1_u32 << input.len()).step_by(2) {
            assert_eq!(
                fed(watch, input, |end| cuts >> end & 1 == 1),
                expected,
                "{}, cut at {cuts:b}",
                case()
            );
        }
        return;
    }
    for len in [1, 2, 7, 33, 63, 64, 65, 200, 449, usize::MAX] {
        assert_eq!(
            fed(watch, input, |end| end % len == 0),
            expected,
            "{}, in chunks of {len}",
            case()
        );
    }
}
