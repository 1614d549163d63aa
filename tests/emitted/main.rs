//! The code that the macro emits, for patterns that the build script drew.

use kleene_tests::{Subject, check_api};
use renamed::{Dfa, dfa};

/// Whether the pattern is text, and its matchers.
static CASES: &[(bool, [&Dfa; 2])] = include!(concat!(env!("OUT_DIR"), "/dfas.rs"));

#[test]
fn emitted_code_agrees_with_regex() {
    for (is_text, dfas) in CASES {
        let compile = if *is_text { Subject::text } else { Subject::bytes };
        let subject = compile(dfas[0].as_str());
        for input in subject.inputs(2, (0..20).chain([31, 32, 33, 63, 64, 65, 700])) {
            dfas.iter().for_each(|dfa| check_api(dfa, &subject.oracle, &input));
        }
    }
}
