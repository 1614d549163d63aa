//! Compiles each pattern of a file, one JSON string a line, and checks it against `regex`.
//! One that the macros refuse as a mistake is printed and counted, and is no failure.
//!
//! `cargo run --release --example corpus -- FILE`

mod mistake;

use std::error::Error;

use kleene_compiler::witness::verify;
use kleene_compiler::{Limits, Pattern, Scope, check_assertions};
use kleene_oracle::Subject;
use mistake::mistake;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: corpus FILE")?;
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let (mut passed, mut refused, mut failed) = (0, 0, 0);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let pattern: String = serde_json::from_str(line)?;
        match check(&Pattern::text(&pattern)) {
            Ok(()) => passed += 1,
            Err(error) => {
                println!("{}", error.render(&pattern));
                *(if mistake(&error).is_some() { &mut refused } else { &mut failed }) += 1;
            }
        }
    }
    println!("{passed} passed, {failed} failed, {refused} refused as mistakes");
    match (passed, failed) {
        (0, 0) => Err("the file has no patterns".into()),
        (_, 0) => Ok(()),
        _ => Err("some patterns failed".into()),
    }
}

/// The assertions come last, so that the automaton of a pattern with a dead branch is checked too.
fn check(pattern: &Pattern) -> Result<(), kleene_compiler::Error> {
    let subject = Subject::new(pattern)?;
    subject.inputs(1, (0..70).chain([300, 5000])).iter().for_each(|input| subject.check(input));
    let expression = pattern.clone().into();
    verify(&expression, subject.plan.table, Limits::default())?;
    check_assertions(&expression, Scope::WholeInput, Limits::default())
}
