//! Compiles each pattern of a file, one JSON string a line, and checks it against `regex`.
//!
//! `cargo run --release --example corpus -- FILE`

use std::error::Error;

use kleene_compiler::witness::verify;
use kleene_compiler::{Limits, Pattern};
use kleene_oracle::Subject;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: corpus FILE")?;
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let (mut passed, mut failed) = (0, 0);
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let pattern: String = serde_json::from_str(line)?;
        match Subject::new(&Pattern::text(&pattern)) {
            Ok(subject) => {
                subject.inputs(1, (0..70).chain([300, 5000])).iter().for_each(|i| subject.check(i));
                verify(&Pattern::text(&pattern).into(), subject.plan.table, Limits::default())?;
                passed += 1;
            }
            Err(error) => {
                println!("{}", error.render(&pattern));
                failed += 1;
            }
        }
    }
    println!("{passed} passed, {failed} failed");
    match (passed, failed) {
        (0, 0) => Err("the file has no patterns".into()),
        (_, 0) => Ok(()),
        _ => Err("some patterns were refused".into()),
    }
}
