//! The words of a language, shortest first.

use std::collections::BTreeSet;

use kleene_compiler::Pattern;
use kleene_oracle::exhaustive::strings;
use kleene_oracle::{Subject, for_all, patterns};
use renamed::{Dfa, dfa};

/// The first `count` examples, as text.
fn first(dfa: &Dfa, count: usize) -> Vec<String> {
    dfa.examples().take(count).map(|word| String::from_utf8(word).unwrap()).collect()
}

#[test]
fn words_come_shortest_first_in_bytes() {
    assert_eq!(first(dfa!("[ab]*"), 5), ["", "a", "b", "aa", "ab"]);
    assert_eq!(first(dfa!("😀|日|abcde|é|x"), 9), ["x", "é", "日", "😀", "abcde"]);
}

#[test]
fn a_finite_language_is_listed_in_full() {
    assert_eq!(dfa!(r"[^\s\S]").examples().count(), 0);
    assert_eq!(dfa!("(?s).").examples().count(), ('\0'..=char::MAX).count());
    assert_eq!(dfa!(b"(?s).{1,2}").examples().count(), 256 + 256 * 256);
}

#[test]
fn printable_symbols_come_first() {
    assert_eq!(first(dfa!(r"[\x00 !a\x85é]"), 9), ["a", "!", " ", "\0", "é", "\u{85}"]);
}

#[test]
fn a_long_word_is_found_without_trying_the_shorter_strings() {
    assert_eq!(first(dfa!(".{1000}"), 1), ["0".repeat(1000)]);
    assert_eq!(first(dfa!(r"\w{30}"), 1), ["0".repeat(30)]);
    assert_eq!(first(dfa!("(a{1000})*"), 3)[2].len(), 2000);
}

#[test]
fn no_short_word_is_missed() {
    let subject = Subject::text("(a|bbb|é{2})*(ab)?");
    let max_len = 7;
    let mut expected = strings(&[b"a", b"b", "é".as_bytes()], max_len);
    expected.retain(|word| word.len() <= max_len && subject.oracle.accepts(word));
    let listed = subject.dfa.examples().take_while(|word| word.len() <= max_len);
    assert_eq!(BTreeSet::from_iter(listed), BTreeSet::from_iter(expected));
}

#[test]
fn examples_of_random_patterns_match_and_do_not_repeat() {
    for_all(300, |choices| {
        let is_text = choices.below(2) == 0;
        let text = patterns::any(choices, is_text);
        let pattern = if is_text { Pattern::text(&text) } else { Pattern::bytes(text.as_bytes()) };
        let Ok(subject) = Subject::new(&pattern) else { return };
        let words: Vec<Vec<u8>> = subject.dfa.examples().take(300).collect();
        assert_eq!(words.is_empty(), subject.dfa.state_count() == 0);
        assert!(words.iter().all(|word| subject.oracle.accepts(word)), "{text}");
        assert!(words.is_sorted_by_key(Vec::len), "{text}");
        assert_eq!(BTreeSet::from_iter(&words).len(), words.len(), "{text}");
    });
}
