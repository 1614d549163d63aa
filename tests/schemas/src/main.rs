//! Checks what Kleene writes for others to read: JavaScript regexes with node's `RegExp`, and schemas
//! with node, the `jsonschema` crate, Python's `jsonschema` and RE2. The `regex` crate gives the right
//! answers. Python needs the packages in `requirements.txt`.
//!
//! `cargo run --manifest-path tests/schemas/Cargo.toml -- [FILE]`
//!
//! The file has one pattern a line, as a JSON string. Without one, the patterns are seeded random
//! ones, and the schema of a whole document is checked too.

mod case;
mod document;
mod formats;
mod readers;

use std::error::Error;

use kleene_compiler::{Limits, Pattern, compile};
use kleene_oracle::{Choices, patterns};

use case::Case;

/// Each round draws a pattern of each of three kinds.
const RANDOM_ROUNDS: usize = 200;

/// A few regexes may be too long. If more were, too little would be checked.
const MIN_PERCENT_REBUILT: usize = 95;

fn random_patterns() -> Vec<Pattern> {
    let choices = &mut Choices::Seed(18);
    let mut drawn = Vec::new();
    for _ in 0..RANDOM_ROUNDS {
        drawn.push(Pattern::text(&patterns::any(choices, true)));
        drawn.push(Pattern::bytes(patterns::any(choices, false).as_bytes()));
        drawn.push(Pattern::text(&patterns::format(choices)));
    }
    // Each ASCII character in each place where it might need an escape.
    for code in 0..0x80 {
        let symbol = format!(r"\x{code:02X}");
        let places = format!(r"{symbol}[{symbol}é][^{symbol}][{symbol}-é][\x00-{symbol}]");
        drawn.push(Pattern::text(&places));
    }
    // Negated classes that end where an engine's ranges do, or just before.
    for last in [0xD7FE, 0xD7FF, 0xE000, 0xFFFE, 0xFFFF, 0x10_FFFD, 0x10_FFFE] {
        drawn.push(Pattern::text(&format!(r"[^\x{{{last:X}}}]+")));
    }
    drawn
}

fn read_patterns(path: &str) -> Result<Vec<Pattern>, Box<dyn Error>> {
    let text = std::fs::read_to_string(path).map_err(|error| format!("{path}: {error}"))?;
    let mut patterns = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        patterns.push(Pattern::text(&serde_json::from_str::<String>(line)?));
    }
    Ok(patterns)
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut formats = Vec::new();
    let patterns = match std::env::args().nth(1) {
        Some(path) => read_patterns(&path)?,
        None => {
            document::check()?;
            formats = formats::cases()?;
            random_patterns()
        }
    };
    let mut cases = Vec::new();
    for pattern in &patterns {
        if compile(pattern, Limits::default()).is_err() {
            println!("refused: {:.100}", pattern.text);
            continue;
        }
        match Case::new(pattern)? {
            Some(case) => cases.push(case),
            None => println!("too long: {:.100}", pattern.text),
        }
    }
    if cases.is_empty() || 100 * cases.len() < MIN_PERCENT_REBUILT * patterns.len() {
        return Err(format!("only {} of {} were rebuilt", cases.len(), patterns.len()).into());
    }
    let rebuilt = cases.len();
    cases.append(&mut formats);
    cases.iter().try_for_each(Case::check_is_linear)?;
    let mut readers = readers::check("node", "match.mjs", &cases)?;
    readers.append(&mut readers::check("python3", "validate.py", &cases)?);
    cases.iter().try_for_each(Case::check_with_validator)?;

    let answers = || cases.iter().flat_map(|case| &case.expected);
    println!(
        "{rebuilt} of {} patterns were rebuilt. On {} inputs, of which {} match, these agree with \
         `regex`: the validator, {readers:?}.",
        patterns.len(),
        answers().count(),
        answers().filter(|&&is_match| is_match).count(),
    );
    Ok(())
}
