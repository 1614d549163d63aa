//! Each prefilter and each search for runs, forced on, against the `regex` crate.

use kleene_compiler::search::{HaystackKind, SearcherPlan};
use kleene_oracle::{Choices, Haystacks, SearchSubject, for_all, patterns};
use kleene_runtime::Engine;
use kleene_runtime::generated::{Boundaries, CandidateFinder, DfaSearch};

const KINDS: [HaystackKind; 2] = [HaystackKind::Text, HaystackKind::Bytes];

#[test]
fn every_prefilter_finds_every_match() {
    for_all(250, |choices| {
        let kind = choices.pick(&KINDS);
        let pattern = match choices.below(3) {
            0 => patterns::format(choices),
            1 => patterns::words(choices),
            _ => patterns::any(choices, true),
        };
        let haystacks = Haystacks::new(&pattern, kind).draw(2, &[7, 31, 64, 100, 250]);
        let engine = choices.pick(&[None, None, None, Some(Engine::Nfa)]);
        let subject = SearchSubject::new(&pattern, kind, engine).unwrap();
        let variants = subject.variants();
        for haystack in &haystacks {
            subject.check_variants(&variants, haystack);
        }
    });
}

/// What a searcher does to avoid running its DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shortcut {
    Probes,
    Teddy,
    RunPrefilter,
    /// Any prefilter that has a head.
    Head,
    Runs(Boundaries),
}

fn shortcut(search: &DfaSearch<'_>) -> Shortcut {
    if let Some(runs) = search.runs {
        return Shortcut::Runs(runs.boundaries);
    }
    let prefilter = search.prefilter.unwrap();
    if prefilter.head.is_some() {
        return Shortcut::Head;
    }
    match prefilter.finder {
        CandidateFinder::Bytes(_) | CandidateFinder::Ranges(_) => Shortcut::Probes,
        CandidateFinder::Teddy { .. } => Shortcut::Teddy,
        CandidateFinder::Run { .. } => Shortcut::RunPrefilter,
    }
}

/// Patterns that take each shortcut, with a match for each.
pub fn prefiltered_subjects() -> Vec<(SearchSubject, &'static str)> {
    let cases = [
        (Shortcut::Probes, "Sherlock Holmes", "Sherlock Holmes"),
        (Shortcut::Probes, "[0-9]{2}:[0-9]{2}", "12:30"),
        (Shortcut::Probes, "(?i-u)quiz", "QuIz"),
        (Shortcut::Probes, "x", "x"),
        (Shortcut::Head, "[a-z]+ing", "sing"),
        (Shortcut::Head, r"\w+@\w+", "я@b"),
        (Shortcut::Teddy, "cat|dog|bird|horse|fish", "horse"),
        (Shortcut::RunPrefilter, "[a-z]{15}[a-z']", "abcdefghijklmnop"),
        (Shortcut::Runs(Boundaries::None), "[0-9]+", "123"),
        (Shortcut::Runs(Boundaries::None), r"\pL{2,3}", "éaяb日"),
        (Shortcut::Runs(Boundaries::Implied), r"\b\w{3,}\b", "слово"),
        (Shortcut::Runs(Boundaries::Checked), r"\b[A-Z]{2,4}\b", "ABC"),
    ];
    let mut subjects = Vec::new();
    for (expected, pattern, example) in cases {
        for kind in KINDS {
            let subject = SearchSubject::new(pattern, kind, None).unwrap();
            let SearcherPlan::Dfa(search) = subject.plan.searcher else { panic!("{pattern}") };
            let chosen = shortcut(&search);
            // In bytes, invalid UTF-8 can call for another shortcut.
            if kind == HaystackKind::Text {
                assert_eq!(chosen, expected, "{pattern}");
            }
            subjects.push((subject, example));
        }
    }
    subjects
}

#[test]
fn prefilters_find_a_match_at_every_place_around_their_blocks() {
    for (subject, example) in prefiltered_subjects() {
        let variants = subject.variants();
        // The longest block has 128 places.
        for before in 0..132 {
            for after in [0, 1, 100] {
                let haystack = [&" ".repeat(before), example, &" ".repeat(after)].concat();
                subject.check_variants(&variants, haystack.as_bytes());
            }
        }
    }
}

/// Words of all lengths up to more than a window, with one of `separators` after each.
fn words_between(separators: &[&[u8]], choices: &mut Choices) -> Vec<u8> {
    const CHARACTERS: [&str; 9] = ["a", "b", "a", "я", "α", "日", "𐐀", "z", "1"];
    let mut haystack = Vec::new();
    while haystack.len() < 400 {
        let longest = choices.pick(&[3, 9, 75]);
        // The shortest words are all ASCII.
        let characters = &CHARACTERS[..longest.min(CHARACTERS.len())];
        for _ in 0..choices.below(longest) {
            haystack.extend(choices.pick(characters).bytes());
        }
        haystack.extend(choices.pick(separators));
    }
    haystack
}

#[test]
fn runs_are_right_at_every_length() {
    let valid: &[&[u8]] = &[b",", b" ", b",", "—".as_bytes(), "×".as_bytes()];
    let some_invalid = &[valid, &[b"\x80", b"\xD1"]].concat();
    let choices = &mut Choices::Seed(3);
    let mut haystacks = Vec::new();
    for _ in 0..12 {
        haystacks.push(words_between(valid, choices));
        haystacks.push(words_between(some_invalid, choices));
    }

    for class in ["[a-z]", r"\w", r"(?-u:\w)", r"\pL", r"[^,]"] {
        for count in ["", "+", "{3}", "{2,5}", "{4,}", "{65,70}"] {
            for boundary in ["", r"\b", r"(?-u:\b)"] {
                for kind in KINDS {
                    check_runs(&format!("{boundary}{class}{count}{boundary}"), kind, &haystacks);
                }
            }
        }
    }
}

fn check_runs(pattern: &str, kind: HaystackKind, haystacks: &[Vec<u8>]) {
    /// The variants that search for runs come last, one for each instruction set.
    const MAX_INSTRUCTION_SETS: usize = 4;
    let subject = SearchSubject::new(pattern, kind, None).unwrap();
    let variants = subject.variants();
    let variants = &variants[variants.len().saturating_sub(MAX_INSTRUCTION_SETS)..];
    for haystack in haystacks {
        subject.check_variants(variants, haystack);
    }
    subject.check(&haystacks[0][..80]);
}
