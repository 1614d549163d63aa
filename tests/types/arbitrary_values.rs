//! The `arbitrary` argument.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::sync::Arc;

use arbitrary::{Arbitrary, Unstructured};
use kleene_compiler::Pattern;
use kleene_oracle::{Choices, Subject, for_all, patterns};
use kleene_runtime::describe::examples::Sampler;
use renamed::validated;

/// The distinct texts from seeded bytes, and from bytes that run out or never change.
fn texts<T: for<'a> Arbitrary<'a> + AsRef<str>>() -> BTreeSet<String> {
    let choices = &mut Choices::Seed(1);
    let seeded = (0..1000).map(|_| (0..100).map(|_| choices.below(256) as u8).collect());
    let sources = seeded.chain([vec![], vec![7], vec![0; 999], vec![0xFF; 999]]);
    let draw = |bytes: Vec<u8>| T::arbitrary(&mut Unstructured::new(&bytes)).unwrap();
    sources.map(|bytes| draw(bytes).as_ref().into()).collect()
}

fn lengths(texts: &BTreeSet<String>) -> BTreeSet<usize> {
    texts.iter().map(String::len).collect()
}

#[test]
fn every_length_and_every_letter_is_drawn_and_no_excluded_word() {
    #[validated("[a-z]{3,16}" - "(r|o|t)+", arbitrary)]
    struct Login(String);

    let texts = texts::<Login>();
    assert_eq!(lengths(&texts), (3..=16).collect());
    assert_eq!(
        texts.iter().flat_map(|text| text.chars()).collect::<BTreeSet<_>>(),
        ('a'..='z').collect()
    );
    assert!(!texts.iter().any(|text| text.chars().all(|c| "rot".contains(c))));
}

#[test]
fn every_word_of_a_small_language_is_drawn() {
    #[validated("|in|int|日|日本|x{300}", arbitrary)]
    struct Word(Box<str>);

    let words = ["", "in", "int", "日", "日本", &"x".repeat(300)];
    assert_eq!(texts::<Word>(), words.map(String::from).into());
}

#[test]
fn an_endless_language_gives_short_and_long_words() {
    #[validated(r"\w+" & ".*[0-9].*", arbitrary)]
    struct Token(Arc<str>);

    let texts = texts::<Token>();
    let lengths = lengths(&texts);
    assert!(lengths.first() == Some(&1) && lengths.last() > Some(&200), "{lengths:?}");
    assert!(texts.iter().any(|text| !text.is_ascii()));
}

#[test]
fn a_field_of_fixed_capacity_gets_words_that_fit() {
    #[validated(".{3,}!", arbitrary)]
    struct Shout<T>(T);

    assert_eq!(lengths(&texts::<Shout<heapless::String<6>>>()), (4..=6).collect());
    let too_small = Shout::<heapless::String<3>>::arbitrary(&mut Unstructured::new(&[1; 9]));
    assert_eq!(too_small.err(), Some(arbitrary::Error::IncorrectFormat));
}

#[test]
fn a_cow_owns_its_word() {
    #[validated("yes|no", arbitrary)]
    struct Answer<'a>(Cow<'a, str>);

    assert_eq!(texts::<Answer<'_>>(), ["yes", "no"].map(String::from).into());
}

#[test]
fn words_of_random_patterns_match_and_keep_to_their_bound() {
    for_all(100, |choices| {
        let Ok(subject) = Subject::new(&Pattern::text(&patterns::any(choices, true))) else {
            return;
        };
        let sampler = Sampler::new(&subject.dfa, 0..=usize::MAX);
        let shortest = subject.dfa.examples().next().map(|word| word.len());
        let seeded = &mut Choices::Seed(2);
        for max_len in (0..12).chain([usize::MAX; 4]) {
            let word = sampler.draw(max_len, |bound| seeded.below(bound));
            assert_eq!(word.is_some(), shortest.is_some_and(|shortest| shortest <= max_len));
            assert!(word.is_none_or(|word| word.len() <= max_len && subject.oracle.accepts(&word)));
        }
    });
}
