//! Worked automata with known numbers of states.

use kleene_compiler::{Limits, Pattern, compile};
use kleene_oracle::exhaustive::strings;
use kleene_oracle::{Oracle, check_api};
use renamed::{Dfa, Method, assert_equivalent, automaton, dfa};

fn patterns() -> Vec<(&'static Dfa, usize)> {
    vec![
        (dfa!(r"[ab]*aaa[ab]*"), 4),
        (dfa!(r"(b|ab|aab)*(|a|aa)"), 3),
        (dfa!(r"b*(ab*ab*)*"), 2),
        (dfa!(r"a(aa)*"), 2),
        (dfa!(r"[ab]*ab"), 3),
        (dfa!(r"[ab]*abba[ab]*"), 5),
        (dfa!(r"[ab]*aba[ab]*aba[ab]*|[ab]*ababa[ab]*"), 7),
        (dfa!(r"|[ab]*b[ab]"), 4),
        (dfa!(r"[ab]*a[ab]{3}"), 16),
        (dfa!(r"(00|11|(01|10)(00|11)*(01|10))*"), 4),
        (dfa!(r"[01]*00"), 3),
        (dfa!(r"[+-]?[0-9]+"), 3),
        (dfa!(r"[0-9]+(\.[0-9]+)?(E-?[0-9]+)?"), 7),
        (dfa!(r"ab*|b"), 3),
        (dfa!(r"(ab|abc)*"), 3),
        (dfa!(r"(abb|a)*"), 3),
        (dfa!(r"(a|b)*b(a|bb)*"), 2),
        (dfa!(r"ab*aa|bba*ab"), 7),
        (dfa!(r"abab*|aba*"), 6),
    ]
}

#[test]
fn patterns_have_their_minimal_numbers_of_states() {
    for (dfa, states) in patterns() {
        assert_eq!(dfa.state_count(), states, "{dfa}");
    }
}

#[test]
fn patterns_have_their_languages() {
    let inputs = [strings(&[b"a", b"b"], 7), strings(&[b"0", b"1", b".", b"E", b"-"], 4)].concat();
    for (dfa, _) in patterns() {
        let oracle = Oracle::new(&Pattern::text(dfa.as_str()));
        inputs.iter().for_each(|input| check_api(dfa, &oracle, input));
    }
}

/// Languages given in other ways, each with a pattern for it and its number of states.
#[rustfmt::skip]
fn languages() -> Vec<(&'static Dfa, &'static str, usize)> {
    vec![
        (dfa!("[ab]*" - "[ab]*aaa[ab]*"), "(b|ab|aab)*(|a|aa)", 3),
        (dfa!("[01]*" - "[01]*1{5}[01]*"), "(1{0,4}0)*1{0,4}", 5),
        (dfa!("[01]*" - "010|101"), "[01]{0,2}|00[01]|11[01]|011|100|[01]{4,}", 7),
        (automaton! {
            start: 0; accept: 3;
            0 -> 1: "a"; 0 -> 0: "b"; 1 -> 2: "a"; 1 -> 0: "b";
            2 -> 3: "a"; 2 -> 0: "b"; 3 -> 3: "[ab]";
        }, "[ab]*aaa[ab]*", 4),
        (automaton! {
            start: 0; accept: 3;
            0 -> 0: "[ab]"; 0 -> 1: "a"; 1 -> 2: "a"; 2 -> 3: "a";
            3 -> 3: "[ab]";
        }, "[ab]*aaa[ab]*", 4),
        (automaton! {
            start: 0; accept: 0;
            0 -> 1: "a"; 1 -> 0: "b"; 1 -> 2: "b"; 2 -> 0: "c";
        }, "(ab|abc)*", 3),
        (automaton! {
            start: 0; accept: 3;
            0 -> 0: "[ab]"; 0 -> 1: "a"; 1 -> 2: "[ab]"; 2 -> 3: "a";
            3 -> 3: "[ab]";
        }, "[ab]*a[ab]a[ab]*", 5),
        (automaton! {
            start: 0; accept: 2;
            0 -> 1: ""; 0 -> 1: "[+-]"; 1 -> 2: "[0-9]"; 2 -> 2: "[0-9]";
        }, "[+-]?[0-9]+", 3),
        (automaton! {
            start: 0; accept: 1, 3;
            0 -> 0: "a"; 0 -> 1: "b"; 0 -> 3: "c"; 1 -> 1: "a";
            1 -> 2: "c"; 2 -> 0: "[ab]"; 2 -> 2: "c"; 3 -> 3: "b";
        }, "(a|ba*cc*(a|b))*(ba*|cb*)", 4),
        (automaton! {
            start: 0; accept: 1;
            0 -> 1: "a"; 1 -> 0: "a";
        }, "a(aa)*", 2),
        (automaton! {
            start: 0; accept: 1;
            0 -> 0: "a"; 0 -> 1: "b";
        }, "a*b", 2),
        (automaton! {
            start: 0; accept: 0;
            0 -> 0: "a";
        }, "a*", 1),
        (automaton! {
            start: 0; accept:;
            0 -> 0: "a";
        }, "a^", 0),
    ]
}

assert_equivalent!("(b|ab|aab)*(|a|aa)", "[ab]*" - "[ab]*aaa[ab]*");

fn minimal(pattern: &str) -> kleene_compiler::dfa::ClassDfa {
    compile(&Pattern::text(pattern), Limits::default()).unwrap().dfa
}

#[test]
fn automata_and_differences_have_their_languages() {
    let pieces: [&[&[u8]]; 2] = [&[b"a", b"b", b"c"], &[b"0", b"1", b"-"]];
    let inputs = pieces.map(|pieces| strings(pieces, 6)).concat();
    for (dfa, pattern, states) in languages() {
        assert_eq!(dfa.state_count(), states, "{dfa}");
        let oracle = Oracle::new(&Pattern::text(pattern));
        inputs.iter().for_each(|input| check_api(dfa, &oracle, input));
    }
}

#[test]
fn both_methods_give_every_language_back() {
    let patterns = patterns().into_iter().map(|(dfa, _)| (dfa, dfa.as_str()));
    for (dfa, pattern) in patterns.chain(languages().into_iter().map(|row| (row.0, row.1))) {
        for method in [Method::Equations, Method::Paths] {
            assert_eq!(minimal(&dfa.to_regex_with(method).unwrap()), minimal(pattern), "{dfa}");
        }
    }
}
