//! Each prefilter and each search for runs, forced on, against the `regex` crate.

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::SearcherPlan;
use kleene_oracle::{Choices, Haystacks, SearchSubject, Variant, for_all, patterns};
use kleene_search::Engine;
use kleene_search::generated::{Boundaries, Buckets, Skipper};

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
        let haystacks = Haystacks::new(&pattern, kind).draw(2, &[7, 31, 64, 100, 250, 450]);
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
    Pairs,
    /// Any prefilter that has a head.
    Head,
    Runs(Boundaries),
}

fn shortcut(plan: &SearcherPlan<'_>) -> Shortcut {
    let prefilter = match plan {
        SearcherPlan::Runs(runs) => return Shortcut::Runs(runs.boundaries),
        SearcherPlan::Search(search) => search.prefilter.unwrap(),
        _ => panic!("neither a DFA nor runs"),
    };
    match (prefilter.finder.skipper, prefilter.finder.buckets) {
        _ if prefilter.head.is_some() => Shortcut::Head,
        (_, Buckets::Pairs(_)) => Shortcut::Pairs,
        (_, Buckets::Teddy(_)) => Shortcut::Teddy,
        (Skipper::Run, _) => Shortcut::RunPrefilter,
        _ => Shortcut::Probes,
    }
}

/// More words than Teddy can tell apart.
fn many_words() -> String {
    let choices = &mut Choices::Seed(7);
    let mut word =
        |_| (0..5).map(|_| char::from(b'a' + choices.below(26) as u8)).collect::<String>();
    (0..300).map(&mut word).collect::<Vec<_>>().join("|") + "|bbbbb"
}

/// Patterns that take each shortcut, with a match for each.
pub fn prefiltered_subjects() -> Vec<(SearchSubject, &'static str)> {
    let many_words = many_words();
    let cases = [
        (Shortcut::Probes, "Sherlock Holmes", "Sherlock Holmes"),
        (Shortcut::Probes, "[0-9]{2}:[0-9]{2}", "12:30"),
        (Shortcut::Probes, "(?i-u)quiz", "QuIz"),
        (Shortcut::Probes, "x1", "x1"),
        (Shortcut::Head, "[a-z]+ing", "sing"),
        (Shortcut::Head, r"\w+@\w+", "я@b"),
        (Shortcut::Teddy, "cat|dog|bird|horse|fish", "horse"),
        (Shortcut::Pairs, &many_words, "bbbbb"),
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
            let chosen = shortcut(&subject.plan.searcher);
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
            // With the last, there is enough for a skipper.
            for after in [0, 1, 100, 330] {
                let haystack = [&" ".repeat(before), example, &" ".repeat(after)].concat();
                subject.check_variants(&variants, haystack.as_bytes());
            }
        }
    }
}

#[test]
fn a_finder_that_the_haystack_defeats_is_retuned_and_misses_nothing() {
    let long = "z".repeat(70) + "y";
    let cases = [
        ("keyQwordZ_end", "keyQwordZ_enx", "keyQwordZ_end"),
        ("(?i-u)keyQwordZ_end", "KEYQWORDZ_ENXkeyqwxrdz_end", "KeyQwordZ_End"),
        (r"[a-z]+QwordZ_end", "aQwordZ_enx ", "keyQwordZ_end"),
        (&long, "z", &long),
        (r"QZ\s+[a-z]*JX", "QZ abJ ", "QZ JX"),
        (r"QZ\s+[a-z]*JX", "QZ aJ QZ JZ aJXaJX ", "QZ  aJX"),
        ("tttaccc[acg]|[cgt]gggtaaa", "tttacccttgggtaat", "cgggtaaa"),
    ];
    for (pattern, near_miss, word) in cases {
        let subject = SearchSubject::new(pattern, HaystackKind::Text, None).unwrap();
        let stretch = |count| near_miss.repeat(count) + word;
        let haystack: String = [200, 0, 1, 7, 40, 300, 3].map(stretch).concat();
        subject.check_variants(&subject.variants(), haystack.as_bytes());
    }
}

#[test]
fn a_retuned_finder_may_probe_far_into_a_match() {
    let subject = SearchSubject::new("QZ[A-Za-z]{300}c", HaystackKind::Text, None).unwrap();
    let haystack = "QZ".repeat(20) + &"a".repeat(400) + "QZ" + &"a".repeat(300) + "c";
    subject.check_engines(haystack.as_bytes());
}

#[test]
fn dense_matches_agree_with_regex() {
    const TOKENS: [&str; 10] =
        ["[a-z]+", "[a-z]", r" ?\pL+", r"\s+", r"\d{2,3}", "ab", "abz1", r"\b\w", r"\S\b", "я?α"];
    for_all(120, |choices| {
        let branches: Vec<&str> = (0..=choices.below(4)).map(|_| choices.pick(&TOKENS)).collect();
        let subject = SearchSubject::new(&branches.join("|"), choices.pick(&KINDS), None).unwrap();
        let separators: &[&[u8]] = &[b" ", b" ", b"\n ", b",", b"\xD1"];
        for separators in [&separators[..4], separators] {
            let as_compiled = Variant::all_of("its own searcher", subject.parts.searcher);
            subject.check_variants(&as_compiled, &words_between(separators, choices));
        }
    });
}

#[test]
fn adjacent_matches_agree_with_regex() {
    const TOKENS: [&str; 12] = [
        "[a-z]+", r" ?\pL+", r"\s+", r"\d{2,3}", "ab", "abz1", "a(?:ba)?", "я?α", r"\s*\n",
        "(?m)b+$", "[ab]+?z", "𐐀+",
    ];
    // The last two leave gaps.
    const REST: [&str; 5] = ["(?s).", r"\S+|\s", r"\w|\W+", "[[:ascii:]]", "(?s)[^a]|aa|a$"];
    let with_borders = std::cell::Cell::new(0);
    for_all(150, |choices| {
        let mut branches: Vec<&str> =
            (0..choices.below(4)).map(|_| choices.pick(&TOKENS)).collect();
        branches.push(choices.pick(&REST));
        let subject = SearchSubject::new(&branches.join("|"), choices.pick(&KINDS), None).unwrap();
        with_borders.set(with_borders.get() + usize::from(matches!(&subject.plan.searcher, SearcherPlan::Search(it) if it.borders.is_some())));
        let as_compiled = Variant::all_of("its own searcher", subject.parts.searcher);
        let seed = &mut Choices::Seed(choices.below(256) as u64);
        subject.check_variants(&as_compiled, &words_between(&[b" ", b"  ", b"\n ", b","], seed));
    });
    assert!(with_borders.get() >= 10, "only {} patterns had a DFA for borders", with_borders.get());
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
    let subject = SearchSubject::new(pattern, kind, None).unwrap();
    let is_runs = matches!(subject.plan.searcher, SearcherPlan::Runs(_));
    let variants = if is_runs { subject.variants() } else { Vec::new() };
    for haystack in haystacks {
        subject.check_variants(&variants, haystack);
        subject.check_variants(&variants, &haystack[..haystack.len() % 65]);
    }
    subject.check(&haystacks[0][..80]);
}

#[test]
fn a_literal_is_confirmed_only_in_the_cases_that_it_allows() {
    let spellings =
        ["kiss me [now]", "KISS Me [noW]", "\u{212A}iss me [now]", "kiss me {now}", "kiss me [now"];
    for pattern in [
        r"kiss me \[now]",
        r"(?i)kiss me \[now]",
        r"(?i:kiss) (me) \[now]",
        r"(?i-u)kiss me [\[{]now]",
    ] {
        let subject = SearchSubject::new(pattern, HaystackKind::Text, None).unwrap();
        let variants = subject.variants();
        for (first, second) in spellings.iter().flat_map(|a| spellings.map(|b| (a, b))) {
            for gap in [1, 400] {
                subject.check_variants(&variants, format!("{first}{:gap$}{second}", "").as_bytes());
            }
        }
    }
}
