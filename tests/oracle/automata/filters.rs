//! The search filters, each forced on, against the `regex` crate.

use kleene_compiler::search::{HaystackKind, SearcherPlan};
use kleene_oracle::{Choices, Haystacks, SearchSubject, for_all, patterns};
use kleene_runtime::Engine;
use kleene_runtime::generated::{Boundaries, Sieve};

const KINDS: [HaystackKind; 2] = [HaystackKind::Text, HaystackKind::Bytes];

#[test]
fn every_filter_finds_every_match() {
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
        haystacks.iter().for_each(|haystack| subject.check_variants(&variants, haystack));
    });
}

/// A pattern for each filter and each kind of run, with a match for it.
pub fn filtered_subjects() -> Vec<(SearchSubject, &'static str)> {
    let cases = [
        ("probes", "Sherlock Holmes", "Sherlock Holmes"),
        ("probes", "[0-9]{2}:[0-9]{2}", "12:30"),
        ("probes", "(?i-u)quiz", "QuIz"),
        ("probes", "x", "x"),
        ("lead-in", "[a-z]+ing", "sing"),
        ("lead-in", r"\w+@\w+", "я@b"),
        ("buckets", "cat|dog|bird|horse|fish", "horse"),
        ("run", "[a-z]{15}[a-z']", "abcdefghijklmnop"),
        ("runs", "[0-9]+", "123"),
        ("runs", r"\pL{2,3}", "éaяb日"),
        ("implied", r"\b\w{3,}\b", "слово"),
        ("checked", r"\b[A-Z]{2,4}\b", "ABC"),
    ];
    let subjects = cases.into_iter().flat_map(|case| KINDS.map(|kind| (case, kind)));
    let subject = |((wanted, pattern, example), kind): ((&str, &str, &'static str), _)| {
        let subject = SearchSubject::new(pattern, kind, None).unwrap();
        let SearcherPlan::Dfa(search) = subject.plan.searcher else { panic!("{pattern}") };
        let chosen = match (search.runs.map(|runs| runs.boundaries), search.filter) {
            (Some(Boundaries::None), _) => "runs",
            (Some(Boundaries::Implied), _) => "implied",
            (Some(Boundaries::Checked), _) => "checked",
            (None, Some(filter)) if filter.lead_in.is_some() => "lead-in",
            (None, filter) => match filter.unwrap().sieve {
                Sieve::Bytes(_) | Sieve::Ranges(_) => "probes",
                Sieve::Buckets { .. } => "buckets",
                Sieve::Run { .. } => "run",
            },
        };
        assert!(chosen == wanted || kind == HaystackKind::Bytes, "{pattern}: {chosen}");
        (subject, example)
    };
    subjects.map(subject).collect()
}

#[test]
fn filters_find_a_match_at_every_place_around_their_blocks() {
    for (subject, example) in filtered_subjects() {
        let variants = subject.variants();
        for (before, after) in (0..132).flat_map(|before| [0, 1, 100].map(|after| (before, after)))
        {
            let haystack = [&" ".repeat(before), example, &" ".repeat(after)].concat();
            subject.check_variants(&variants, haystack.as_bytes());
        }
    }
}

#[test]
fn runs_are_right_at_every_length() {
    let classes = ["[a-z]", r"\w", r"(?-u:\w)", r"\pL", r"[^,]"];
    let choices = &mut Choices::Seed(3);
    let mut haystacks = Vec::new();
    for _ in 0..24 {
        let mut haystack = Vec::new();
        while haystack.len() < 400 {
            let longest = choices.pick(&[3, 9, 75]);
            for _ in 0..choices.below(longest) {
                haystack.extend(
                    choices
                        .pick(&["a", "b", "a", "я", "α", "日", "𐐀", "z", "1"][..longest.min(9)])
                        .bytes(),
                );
            }
            let separators: [&[u8]; 7] =
                [b",", b" ", b",", b"\xE2\x80\x94", b"\xC3\x97", b"\x80", b"\xD1"];
            haystack
                .extend(choices.pick(&separators[..if haystacks.len() % 2 == 0 { 5 } else { 7 }]));
        }
        haystacks.push(haystack);
    }
    for class in classes {
        for count in ["", "+", "{3}", "{2,5}", "{4,}", "{65,70}"] {
            for (boundary, kind) in
                ["", r"\b", r"(?-u:\b)"].into_iter().flat_map(|b| KINDS.map(|kind| (b, kind)))
            {
                let subject =
                    SearchSubject::new(&format!("{boundary}{class}{count}{boundary}"), kind, None)
                        .unwrap();
                let variants = subject.variants();
                let variants = &variants[variants.len().saturating_sub(4)..];
                haystacks.iter().for_each(|haystack| subject.check_variants(variants, haystack));
                subject.check(&haystacks[0][..80]);
            }
        }
    }
}
