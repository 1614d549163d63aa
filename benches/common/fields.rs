//! What the benchmarks of short and middle lengths do to their inputs.

use kleene_bench::Rng;
use regex::Regex;

/// Lays `inputs` end to end, like the fields of a file, so that the heap's layout plays no part.
pub fn in_one_buffer(inputs: &[String]) -> Vec<&'static str> {
    let mut rest: &'static str = inputs.concat().leak();
    let take = |input: &String| {
        let field;
        (field, rest) = rest.split_at(input.len());
        field
    };
    inputs.iter().map(take).collect()
}

/// Puts a printable byte in place of one character, so that `text` fails to match. Where none will
/// do that, as under `.*`, it is a line feed.
pub fn spoil(rng: &mut Rng, text: &str, oracle: &Regex) -> String {
    const ATTEMPTS: usize = 1000;

    let characters: Vec<_> = text.char_indices().collect();
    let mut spoiled = String::new();
    for attempt in 0..=ATTEMPTS {
        let (offset, old) = rng.pick(&characters);
        let new = if attempt < ATTEMPTS { rng.word_in(' '..='~', 1..=1) } else { "\n".into() };
        spoiled = text.to_owned();
        spoiled.replace_range(offset..offset + old.len_utf8(), &new);
        if !oracle.is_match(&spoiled) {
            break;
        }
    }
    spoiled
}
