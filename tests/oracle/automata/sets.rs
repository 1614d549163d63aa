//! Sets against the `regex` crate: joint, split, and split without filters.

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::plan::set::{SetOptions, compile_set};
use kleene_compiler::{Arena, Expression, Limit, Limits, Pattern};
use kleene_oracle::{Choices, Haystacks, SetSubject, for_all, patterns};
use kleene_search::Engine;
use kleene_search::search::MAX_MATCHING_PATTERNS;

/// Heads that are empty, short, long and unbounded; literals for grams; and what may follow them.
const HEADS: &[&str] = &[
    "",
    "",
    r"\b",
    "^",
    "(?m)^",
    "(?i)",
    "[a-c]+",
    r"\w*",
    ".*",
    "(?s).*?",
    "[ab]{2,5}",
    "é?",
    r"\d+\s",
    "(?:ab|é)+",
    ".{0,60}",
    "[^k]{50}",
];
const LITERALS: &[&str] = &[
    "key",
    "keys",
    "ab",
    "abca",
    "Kelvin",
    "日本",
    "k=",
    "a long literal of many bytes",
    "(?:ab|bca)c",
];
const ENDS: &[&str] =
    &["", "", r"\b", "$", "(?m:$)", "[0-9]{2}", r"\w+", ".*b", ".{0,9}k", "(?s:.*)é"];

fn rule(choices: &mut Choices<'_>) -> String {
    [HEADS, LITERALS, ENDS].map(|pieces| choices.pick(pieces)).concat()
}

/// Checks haystacks of each pattern, and ones that mix those of several.
fn check(patterns: &[String], options: SearchOptions, lengths: &[usize]) {
    let subject = SetSubject::new(patterns, options).unwrap();
    let draw = |pattern: &String| Haystacks::new(pattern, options.haystack).draw(1, lengths);
    let haystacks: Vec<Vec<u8>> = patterns.iter().take(4).flat_map(draw).collect();
    let choices = &mut Choices::Seed(2);
    for haystack in &haystacks {
        subject.check(haystack);
        subject.check(&[choices.pick(&haystacks), haystack.clone()].concat());
    }
}

fn random_options(choices: &mut Choices<'_>, kind: HaystackKind) -> SearchOptions {
    let options = SearchOptions::new(kind);
    match choices.below(6) {
        0 => SearchOptions { engine: Some(Engine::Nfa), ..options },
        // The members then have lazy DFAs.
        1 => SearchOptions { limits: Limits::default().with(Limit::States, 6), ..options },
        _ => options,
    }
}

fn several(choices: &mut Choices<'_>, pattern: fn(&mut Choices<'_>) -> String) -> Vec<String> {
    (0..=choices.below(4)).map(|_| pattern(choices)).collect()
}

#[test]
fn random_text_sets_agree_with_regex() {
    for_all(100, |choices| {
        let options = random_options(choices, HaystackKind::Text);
        check(&several(choices, |choices| patterns::any(choices, true)), options, &[0, 4, 70]);
    });
}

#[test]
fn random_byte_sets_agree_with_regex() {
    for_all(100, |choices| {
        let options = random_options(choices, HaystackKind::Bytes);
        check(&several(choices, patterns::for_bytes), options, &[0, 4, 70]);
    });
}

#[test]
fn sets_of_rules_with_literals_agree_with_regex() {
    for_all(40, |choices| {
        let kind = choices.pick(&[HaystackKind::Text, HaystackKind::Bytes]);
        let options = random_options(choices, kind);
        check(&several(choices, rule), options, &[5, 300]);
    });
}

#[test]
fn a_list_of_words_keeps_its_priorities_and_is_joint() {
    let choices = &mut Choices::Seed(3);
    let mut word =
        |_| (0..=choices.below(5)).map(|_| choices.pick(&["a", "b", "[ab]", "é"])).collect();
    let words: Vec<String> = (0..300).map(&mut word).collect();
    let options = SearchOptions::new(HaystackKind::Text);
    assert_eq!(SetSubject::new(&words, options).unwrap().forms[0].0, "joint");
    check(&words, options, &[3, 80]);
}

#[test]
fn more_members_than_one_class_filter_holds_are_all_found() {
    let pattern =
        |index: usize| format!("{}[{}]{{{}}}", ["", "^"][index % 2], index % 10, 1 + index / 50);
    let patterns: Vec<String> = (0..150).map(pattern).collect();
    let subject = SetSubject::new(&patterns, SearchOptions::new(HaystackKind::Text)).unwrap();
    for haystack in ["", "1", "999 88 7", "0001112223334445556667778889990"] {
        subject.check(haystack.as_bytes());
    }
}

#[test]
fn a_match_with_a_distant_trigger_wins_if_it_starts_first() {
    let patterns = ["(?s).*needle", "[a-z]+@example", "word", "x.{100}anchor"].map(String::from);
    let subject = SetSubject::new(&patterns, SearchOptions::new(HaystackKind::Text)).unwrap();
    for gap in [0, 15, 19, 20, 21, 47, 48, 68, 69, 96, 500, 5000] {
        for end in ["needle", "@example", "anchor", ""] {
            subject.check(format!("- xword{}{end} word", "y".repeat(gap)).as_bytes());
        }
    }
}

#[test]
fn a_haystack_full_of_false_triggers_still_gives_the_right_answers() {
    let patterns = [r"key[a-z]*=\d", r"[a-z ]*token\d", "end"].map(String::from);
    let subject = SetSubject::new(&patterns, SearchOptions::new(HaystackKind::Bytes)).unwrap();
    for end in ["", "=1 end", "token1", " end key=2"] {
        subject.check(("keytoken".repeat(500) + end).as_bytes());
    }
}

#[test]
fn the_lazy_dfa_tells_which_of_few_patterns_match_a_line() {
    // The last count is one too many for a state's bits.
    for len in [2, MAX_MATCHING_PATTERNS, MAX_MATCHING_PATTERNS + 1] {
        let pattern =
            |index: usize| format!(r"\b[a-{}]{{{}}}", ["c", "e", "g"][index % 3], 1 + index / 3);
        let patterns: Vec<String> = (0..len).map(pattern).collect();
        let search = SearchOptions::new(HaystackKind::Text);
        let expression = Expression {
            patterns: patterns.iter().map(|it| Pattern::text(it)).collect(),
            ..Expression::default()
        };
        let options = SetOptions { search, each: false, may_be_joint: false };
        let arena = Arena::new();
        let split = compile_set(&expression, len, options, &arena).unwrap().split.unwrap();
        assert_eq!(split.sweeps_lines, len <= MAX_MATCHING_PATTERNS);

        let subject = SetSubject::new(&patterns, search).unwrap();
        for line in ["", "z", "d", "éa eeee", "abcabcabc", "x-gggggggg-dd aaaaaaaaa"] {
            subject.check(line.as_bytes());
        }
    }
}

#[test]
fn a_token_may_be_longer_than_the_first_attempt_reads() {
    let patterns = [r#""[^"]*""#, "é+!", "é", "."].map(String::from);
    let subject = SetSubject::new(&patterns, SearchOptions::new(HaystackKind::Text)).unwrap();
    for len in 120..135 {
        for end in ["", "!", "\""] {
            subject.check(format!("{0}{end} \"{0}{end}", "é".repeat(len)).as_bytes());
        }
    }
}

#[test]
fn the_empty_set_matches_nothing() {
    let subject = SetSubject::new(&[], SearchOptions::new(HaystackKind::Text)).unwrap();
    subject.check(b"");
    subject.check(b"text");
}
