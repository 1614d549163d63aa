//! Random patterns against the `regex` crate.

use kleene_compiler::witness::verify;
use kleene_compiler::{Limits, Pattern};
use kleene_oracle::{Choices, Subject, for_all, patterns, spoil};

fn check(pattern: &Pattern, lengths: &[usize]) {
    let subject = match Subject::new(pattern) {
        Err(error) if error.limit.is_some() => return,
        compiled => compiled.unwrap(),
    };
    let verified = verify(&pattern.clone().into(), subject.plan.table, Limits::default()).unwrap();
    assert_eq!(verified, subject.language.dfa);
    subject.inputs(3, lengths.iter().copied()).iter().for_each(|input| subject.check(input));
    // Words drawn from our own automaton would hide one that it wrongly lacks.
    let (choices, mut input) = (&mut Choices::Seed(4), Vec::new());
    for _ in 0..60 {
        input = spoil(choices, if input.len() > 6 { &[] } else { &input });
        subject.check_kernels(&input);
    }
}

#[test]
fn text_patterns_agree_with_regex() {
    for_all(800, |choices| {
        check(&Pattern::text(&patterns::any(choices, true)), &[0, 1, 2, 3, 5, 9, 20, 300])
    });
}

#[test]
fn byte_patterns_agree_with_regex() {
    for_all(800, |choices| {
        check(
            &Pattern::bytes(patterns::any(choices, false).as_bytes()),
            &[0, 1, 2, 3, 5, 9, 20, 300],
        );
    });
}

#[test]
fn formats_agree_with_regex() {
    for_all(300, |choices| {
        check(
            &Pattern::text(&patterns::format(choices)),
            &[0, 3, 7, 8, 12, 16, 17, 32, 33, 63, 64, 1500],
        );
    });
}
