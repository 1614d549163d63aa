//! From a table back to something that people can read.
//!
//! ```text
//! cargo run --example describe
//! cargo run --example describe -- --dot | dot -Tsvg -o docs/diagram.svg
//! ```

use kleene::{Dfa, dfa};

/// Names of letters and single hyphens, in which a hyphen is neither first nor last.
static NAME: &Dfa = dfa!("[a-z-]+" - "-.*|.*-|.*--.*", verify = true);

kleene::assert_subset!("[a-z]+", "[a-z-]+" - "-.*|.*-|.*--.*");

fn main() -> Result<(), kleene::RegexTooLong> {
    if std::env::args().any(|argument| argument == "--dot") {
        print!("{}", NAME.to_dot());
        return Ok(());
    }
    println!("source:   {NAME}");
    println!("rebuilt:  {}", NAME.to_regex()?);
    println!("states:   {}", NAME.state_count());
    let examples = NAME.examples().step_by(700).take(4);
    let examples: Vec<_> = examples.map(|word| word.escape_ascii().to_string()).collect();
    println!("examples: {}", examples.join(" "));
    Ok(())
}
