//! What `regex!` costs a build against `dfa!`, for each pattern of a file, one JSON string a line.
//!
//! Users' builds run macros unoptimised, so undo this workspace's overrides:
//!
//! ```text
//! cargo run --example macro_cost \
//!     --config profile.dev.package.kleene-compiler.opt-level=0 \
//!     --config profile.dev.package.regex-syntax.opt-level=0 -- FILE
//! ```
//!
//! It runs the macros' own code, from the literal to the emitted tokens. The tokens are those of
//! `proc-macro2` and not of rustc, whose work on the expansion is not counted.

use std::error::Error;
use std::time::Instant;

use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_expand::Macro;
use quote::quote;

const ROUNDS: usize = 3;
/// In milliseconds. Noise matters little to a pattern that takes longer, so it runs only once.
const REPEAT_BELOW: f64 = 40.0;

/// Times are in milliseconds.
struct Cost {
    pattern: String,
    regex: f64,
    /// Absent if `dfa!` refuses the pattern.
    dfa: Option<f64>,
    has_nfa: bool,
}

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: macro_cost FILE")?;
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let mut costs = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        costs.push(measure(serde_json::from_str(line)?).map_err(|e| format!("{line}: {e}"))?);
    }
    let ratios: Vec<_> = costs.iter().filter_map(|cost| Some(cost.regex / cost.dfa?)).collect();
    if ratios.is_empty() {
        return Err(format!("{path}: no pattern that both macros take").into());
    }

    costs.sort_by(|a, b| b.regex.total_cmp(&a.regex));
    println!("{:>9} {:>9}  engine  the slowest ten", "regex! ms", "dfa! ms");
    for Cost { pattern, regex, dfa, has_nfa } in costs.iter().take(10) {
        let dfa = dfa.map_or("refuses".into(), |dfa| format!("{dfa:.1}"));
        let engine = if *has_nfa { "NFA" } else { "DFA" };
        let more = if pattern.chars().count() > 100 { "…" } else { "" };
        println!("{regex:>9.1} {dfa:>9}  {engine:<6}  {pattern:.100}{more}");
    }
    println!(
        "\n{} patterns: {} got the NFA, to search or for groups, and `dfa!` refuses {}",
        costs.len(),
        costs.iter().filter(|cost| cost.has_nfa).count(),
        costs.len() - ratios.len(),
    );
    println!(
        "median time: `regex!` {:.1} ms, `dfa!` {:.1} ms",
        median(costs.iter().map(|cost| cost.regex).collect()),
        median(costs.iter().filter_map(|cost| cost.dfa).collect()),
    );
    let ratio = median(ratios);
    println!("median ratio: {ratio:.2}x");
    Ok(())
}

fn measure(pattern: String) -> Result<Cost, &'static str> {
    let (mut regex, mut dfa) = (f64::INFINITY, Some(f64::INFINITY));
    for _ in 0..ROUNDS {
        regex = regex.min(time(Macro::Regex, &pattern).ok_or("`regex!` refuses it")?);
        dfa = dfa.and_then(|best| Some(best.min(time(Macro::Dfa, &pattern)?)));
        if regex > REPEAT_BELOW {
            break;
        }
    }
    let subject = kleene_oracle::SearchSubject::new(&pattern, HaystackKind::Text, None);
    let has_nfa = subject.is_ok_and(|subject| subject.parts.engine != kleene_search::Engine::Dfa);
    Ok(Cost { pattern, regex, dfa, has_nfa })
}

/// `None` if the macro refuses the pattern.
fn time(which: Macro, pattern: &str) -> Option<f64> {
    let start = Instant::now();
    let expansion = which.expand(Target::Hosted, quote!(kleene; #pattern));
    let elapsed = start.elapsed();
    // Anything but an error is one block.
    (expansion.into_iter().count() == 1).then_some(elapsed.as_secs_f64() * 1e3)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
