//! Worked automata with known numbers of states.

use kleene_tests::{Oracle, check_api};
use renamed::{Dfa, dfa};

use crate::exhaustive::strings;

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
        let oracle = Oracle::new(&kleene_compiler::Pattern::text(dfa.as_str()));
        inputs.iter().for_each(|input| check_api(dfa, &oracle, input));
    }
}
