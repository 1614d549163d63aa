//! The source text of the scratch crates.

/// How many patterns the crate holds that lifts Kleene's cost above the noise.
pub const COPIES: usize = 10;

pub fn kleene(pattern: &str) -> String {
    kleene_static("DFA", pattern)
}

/// Each copy is in a group with its own name: the same work, but never the same literal.
pub fn kleene_copies(pattern: &str) -> String {
    let copy = |n| kleene_static(&format!("DFA_{n}"), &format!("(?<copy{n}>{pattern})"));
    (0..COPIES).map(copy).collect()
}

fn kleene_static(name: &str, pattern: &str) -> String {
    format!("pub static {name}: &kleene::Dfa = kleene::dfa!({pattern:?});\n")
}

pub fn logos(pattern: &str) -> String {
    format!("#[derive(logos::Logos)]\npub enum Token {{ #[regex({pattern:?})] Whole }}\n")
}

/// Takes a pattern and `true` or `false` for minimization, and prints seconds and bytes.
///
/// It builds the anchored DFA alone, which is all that a whole-input match needs.
pub const DENSE: &str = r#"
use regex_automata::dfa::{StartKind, dense};

fn main() -> Result<(), dense::BuildError> {
    let arguments: Vec<_> = std::env::args().collect();
    let config = dense::Config::new().start_kind(StartKind::Anchored);
    let config = config.minimize(arguments[2] == "true");
    let start = std::time::Instant::now();
    let dfa = dense::Builder::new().configure(config).build(&arguments[1])?;
    println!("{} {}", start.elapsed().as_secs_f64(), dfa.memory_usage());
    Ok(())
}
"#;
