//! Some of rebar's haystacks are too large to keep, and another text stands in for them.

use kleene_bench::Rng;

use crate::words::Words;

const LINES_PER_WORD: usize = 500;

/// The stand-in as it is if one of the `patterns` matches it, and otherwise with words of theirs
/// among its lines. A search that never matches would measure only a prefilter.
pub fn with_matches(text: Vec<u8>, patterns: &[&str]) -> Vec<u8> {
    let oracle = regex::bytes::RegexSet::new(patterns).expect("valid patterns");
    if oracle.is_match(&text) {
        return text;
    }
    let (words, rng) = (Words::new(&patterns.join("|")), &mut Rng::for_row(patterns[0]));
    let mut planted = Vec::new();
    for (index, line) in text.split_inclusive(|&byte| byte == b'\n').enumerate() {
        if index % LINES_PER_WORD == 0 {
            planted.extend((words.draw(rng) + "\n").bytes());
        }
        planted.extend(line);
    }
    assert!(oracle.is_match(&planted), "no word of {:?} matches", patterns[0]);
    planted
}
