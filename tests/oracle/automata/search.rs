//! Searching, against the `regex` crate, with each engine.

use kleene_compiler::Pattern;
use kleene_compiler::search::{Haystack, TaggerPlan};
use kleene_oracle::{Choices, Haystacks, SearchSubject, exhaustive, for_all, patterns};
use kleene_runtime::Engine;

const KINDS: [Haystack; 2] = [Haystack::Text, Haystack::Bytes];

/// The pattern with whatever engine it gets, and with the NFA.
fn subjects(pattern: &str, haystack: Haystack) -> [SearchSubject; 2] {
    [None, Some(Engine::Nfa)].map(|engine| SearchSubject::new(pattern, haystack, engine).unwrap())
}

fn check(pattern: &str, kind: Haystack, lengths: &[usize]) {
    let haystacks = Haystacks::new(pattern, kind).draw(1, lengths);
    for subject in subjects(pattern, kind) {
        haystacks.iter().for_each(|haystack| subject.check(haystack));
    }
}

#[test]
fn text_spans_and_groups_agree_with_regex() {
    for_all(500, |choices| {
        check(&patterns::any(choices, true), Haystack::Text, &[0, 1, 2, 3, 5, 8, 12, 60])
    });
}

#[test]
fn byte_spans_and_groups_agree_with_regex() {
    for_all(500, |choices| {
        check(&patterns::for_bytes(choices), Haystack::Bytes, &[0, 1, 2, 3, 5, 8, 12, 60])
    });
}

#[test]
fn anchored_patterns_agree_with_regex() {
    for_all(300, |choices| {
        let (kind, (start, end)) =
            (choices.pick(&KINDS), choices.pick(&[("^", "$"), ("^", ""), ("", "$")]));
        check(
            &format!("{start}(?:{}){end}", patterns::any(choices, true)),
            kind,
            &[0, 1, 2, 3, 5, 8],
        );
    });
}

#[test]
fn priorities_and_groups_are_right_in_all_small_patterns() {
    let haystacks = exhaustive::strings(&[b"a", b"b"], 3);
    for pattern in exhaustive::patterns(&["a", "[ab]", "()"], &["*", "+?", "?", "{0,2}"], 4) {
        for subject in subjects(&pattern, Haystack::Text) {
            haystacks.iter().for_each(|haystack| subject.check(haystack));
        }
    }
}

#[test]
fn assertions_are_right_among_invalid_bytes() {
    let pieces: [&[u8]; 7] = [b"a", b"\n", b"\r", b"\xC3\xA9", b"\xE2\x80\x94", b"\x80", b"\xC3"];
    let haystacks = exhaustive::strings(&pieces, 3);
    for look in [r"\b", r"\B", r"\<", r"\b{end-half}", r"(?-u:\B)", "(?mR:^)", "(?mR:$)"] {
        for pattern in
            ["L", "L.", "(.+)L", r"L\w+L", "(?-u:.)L"].map(|shape| shape.replace('L', look))
        {
            for subject in subjects(&pattern, Haystack::Bytes) {
                haystacks.iter().for_each(|haystack| subject.check(haystack));
            }
        }
    }
}

#[test]
fn a_dfa_that_would_explode_becomes_an_nfa() {
    for pattern in ["[a-q][^u-z]{23}x", "(a|b)*a(a|b){30}", r#"[^"]*?coder[^"]{0,300}x"#] {
        let subject = SearchSubject::new(pattern, Haystack::Text, None).unwrap();
        assert_eq!(subject.plan.engine(), Engine::Nfa, "{pattern}");
        let choices = &mut Choices::Seed(4);
        subject.check(
            (0..300)
                .map(|_| choices.pick(&["a", "b", "a", "b", "x", "coder"]))
                .collect::<String>()
                .as_bytes(),
        );
        assert!(
            SearchSubject::new(pattern, Haystack::Text, Some(Engine::Dfa))
                .is_err_and(|e| e.limit.is_some())
        );
    }
}

#[test]
fn groups_at_constant_distances_need_no_tags() {
    let tags =
        |pattern| SearchSubject::new(pattern, Haystack::Text, None).unwrap().plan.groups.tags;
    assert_eq!(tags("([0-9]{4})-([0-9]{2})-([0-9]{2})"), 0);
    assert_eq!(tags("(ab)(.*)(c)"), 0);
    assert_eq!(tags("(a+);(b+);(c+)"), 2);
}

#[test]
fn many_groups_take_several_passes_of_the_nfa() {
    let pattern = "(a{0,9}?)(b)?".repeat(40) + "$";
    let [_, nfa] = subjects(&pattern, Haystack::Text);
    assert!(matches!(nfa.plan.tagger, Some(TaggerPlan::Nfa(tagger)) if tagger.width < tagger.tags));
    check(&pattern, Haystack::Text, &[20]);
}

#[test]
fn the_largest_patterns_that_regex_takes_compile() {
    for pattern in ["a{300000}", r"\w{200}", "(?:(a{300}){30}b?){20}", &r"(?i)[\s\S]".repeat(300)] {
        assert!(regex::Regex::new(pattern).is_ok(), "{pattern}");
        SearchSubject::new(pattern, Haystack::Text, None).unwrap().check(&[b'a'; 400]);
    }
    assert!(kleene_compiler::compile(&Pattern::text("a{300000}"), Default::default()).is_err());
}

#[test]
fn a_group_that_overlaps_a_loop_keeps_a_register_for_each_place() {
    for pattern in
        [".*(.{5})x+", "a*(a{1,6})b", "^(.*)(.{1,4})$", "(?:(a)|(b)|(.))*?(..)c", "(.*?)(a.?|.b)*c"]
    {
        check(pattern, Haystack::Text, &[3, 7, 12, 30]);
    }
    let subject = SearchSubject::new(".*(.{500})x+", Haystack::Text, None).unwrap();
    assert!(matches!(subject.plan.tagger, Some(TaggerPlan::Nfa(_))));
}

#[test]
fn more_characters_than_there_can_be_classes_are_searched_as_bytes() {
    let literal: String = ('\u{10000}'..).take(66_000).collect();
    let subject = SearchSubject::new(&format!(r"{literal}\d|é"), Haystack::Text, None).unwrap();
    subject.check("aé𐀀".as_bytes());
}
