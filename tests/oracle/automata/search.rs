//! Searching, against the `regex` crate, with each engine.

use kleene_compiler::HaystackKind;
use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::regex::compile_regex;
use kleene_compiler::plan::search::{SearchOptions, SearcherPlan, SweeperPlan};
use kleene_compiler::{Arena, Error, Limit, Limits, Pattern};
use kleene_oracle::{Choices, Haystacks, SearchSubject, exhaustive, for_all, patterns};
use kleene_search::Engine;
use kleene_search::regex::text;

const KINDS: [HaystackKind; 2] = [HaystackKind::Text, HaystackKind::Bytes];

/// Checks the pattern with whatever engine it gets, with little room for DFAs, and with the NFA.
fn check_on(pattern: &str, kind: HaystackKind, haystacks: &[Vec<u8>]) {
    let natural = SearchSubject::new(pattern, kind, None).unwrap();
    let cramped = SearchSubject::cramped(pattern, kind, 3 + pattern.len() as u64 % 4).unwrap();
    let nfa = SearchSubject::new(pattern, kind, Some(Engine::Nfa)).unwrap();
    for haystack in haystacks {
        natural.check(haystack);
        cramped.check_engines(haystack);
        nfa.check_engines(haystack);
    }
}

fn check(pattern: &str, kind: HaystackKind, lengths: &[usize]) {
    check_on(pattern, kind, &Haystacks::new(pattern, kind).draw(1, lengths));
}

#[test]
fn text_spans_and_groups_agree_with_regex() {
    for_all(500, |choices| {
        check(&patterns::any(choices, true), HaystackKind::Text, &[0, 1, 2, 3, 5, 8, 12, 60])
    });
}

#[test]
fn byte_spans_and_groups_agree_with_regex() {
    for_all(500, |choices| {
        check(&patterns::for_bytes(choices), HaystackKind::Bytes, &[0, 1, 2, 3, 5, 8, 12, 60])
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
        check_on(&pattern, HaystackKind::Text, &haystacks);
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
            check_on(&pattern, HaystackKind::Bytes, &haystacks);
        }
    }
}

#[test]
fn a_dfa_that_would_explode_gives_way_to_the_quickest_engine_that_fits() {
    let cases = [
        ("id=.{32}", Engine::Dfa),
        ("[a-q][^u-z]{23}x", Engine::Dfa),
        ("a.{10,25}x|x.{10,25}a", Engine::Dfa),
        ("a.{20}[ab]+x", Engine::Hybrid),
        ("(a|b)*a(a|b){30}", Engine::Hybrid),
    ];
    let pieces = ["a", "b", "a", "b", "a", "b", "x", "id="];
    let choices = &mut Choices::Seed(4);
    let haystack: String = (0..600).map(|_| choices.pick(&pieces)).collect();
    for (pattern, engine) in cases {
        let subject = SearchSubject::new(pattern, HaystackKind::Text, None).unwrap();
        assert_eq!(subject.parts.engine, engine, "{pattern}");
        subject.check(haystack.as_bytes());
        match SearchSubject::new(pattern, HaystackKind::Text, Some(Engine::Dfa)) {
            Ok(forced) => forced.check(haystack.as_bytes()),
            Err(error) => assert!(error.limit.is_some() && engine != Engine::Dfa, "{pattern}"),
        }
    }
}

#[test]
fn a_cramped_pattern_gets_a_lazy_dfa() {
    let subject = SearchSubject::cramped("ab|cdefgh", HaystackKind::Text, 6).unwrap();
    assert!(
        matches!(subject.plan.searcher, SearcherPlan::Search(plan) if matches!(plan.sweepers.sweeps, SweeperPlan::Lazy(_)))
    );
}

#[test]
fn threads_that_share_a_small_cache_get_the_right_answers() {
    let pattern = "[ab]*a[ab]{9}c|b{12}";
    let subject = SearchSubject::new(pattern, HaystackKind::Text, Some(Engine::Nfa)).unwrap();
    let (ours, oracle) =
        (&text::Regex::from_parts(subject.parts), &regex::Regex::new(pattern).unwrap());
    std::thread::scope(|scope| {
        for seed in 0..4 {
            scope.spawn(move || {
                let choices = &mut Choices::Seed(seed);
                for _ in 0..150 {
                    let text: String = (0..300)
                        .map(|_| choices.pick(&["ab", "ba", "a", "bb", "b", "aa", "abc"]))
                        .collect();
                    assert!(
                        ours.find_iter(&text)
                            .map(|m| m.range())
                            .eq(oracle.find_iter(&text).map(|m| m.range())),
                        "{text}"
                    );
                }
            });
        }
    });
}

#[test]
fn a_haystack_without_the_required_byte_is_told_from_one_that_has_it_at_either_end() {
    for pattern in ["[a-z]+:[a-z]*", "(?:x:|:y){1,2}[a-z]?", ":?[a-z]{2}(?:;|:)", "[a-z].{20}:|:y"]
    {
        let subject = SearchSubject::new(pattern, HaystackKind::Text, None).unwrap();
        let filler = "ax".repeat(600);
        for haystack in
            [filler.clone(), filler.clone() + ":", filler.clone() + ";", format!("x:y{filler}")]
        {
            subject.check_engines(haystack.as_bytes());
        }
    }
}

#[test]
fn a_run_of_any_character_ends_at_an_invalid_byte_wherever_that_lies() {
    let subject = SearchSubject::new("=(.*)", HaystackKind::Bytes, Some(Engine::Nfa)).unwrap();
    for len in (0..8).chain(250..260) {
        for ending in [&b""[..], b"\nb", b"\xD1b", b"\x80", "日я".as_bytes()] {
            subject.check_engines(&[b"=", "я".repeat(len).as_bytes(), b"a", ending].concat());
        }
    }
}

#[test]
fn the_branches_of_a_lexer_share_their_tags() {
    let branches: Vec<String> =
        ('a'..='z').map(|first| format!("({first}+)(-*)([0-9]+)")).collect();
    let pattern = branches.join("|");
    let subject = SearchSubject::new(&pattern, HaystackKind::Text, None).unwrap();
    assert_eq!(subject.parts.groups.tags, 2);
    check(&pattern, HaystackKind::Text, &[3, 12, 60]);
}

#[test]
fn the_branches_of_random_lexers_agree_with_regex() {
    for_all(60, |choices| {
        let branches: Vec<String> =
            (0..10).map(|_| format!("({})", patterns::any(choices, true))).collect();
        check(&branches.join("|"), choices.pick(&KINDS), &[0, 2, 5, 12]);
    });
}

#[test]
fn groups_at_constant_distances_need_no_tags() {
    let tags = |pattern| {
        SearchSubject::new(pattern, HaystackKind::Text, None).unwrap().plan.captures.groups.tags
    };
    assert_eq!(tags("([0-9]{4})-([0-9]{2})-([0-9]{2})"), 0);
    assert_eq!(tags("(ab)(.*)(c)"), 0);
    assert_eq!(tags("(a+);(b+);(c+)"), 2);
}

#[test]
fn a_group_with_one_end_unknown_has_no_span() {
    let subject = SearchSubject::new("x+(a+b)c+", HaystackKind::Text, None).unwrap();
    for known_bases in [2, 3] {
        let base = |base| (base < known_bases).then_some(1).into();
        assert_eq!(subject.parts.groups.span(1, kleene_search::search::Label::FIRST, base), None);
    }
}

#[test]
fn many_groups_take_several_passes_of_the_nfa() {
    let pattern = "(a{0,9}?)(b)?".repeat(40) + "$";
    let nfa = SearchSubject::new(&pattern, HaystackKind::Text, Some(Engine::Nfa)).unwrap();
    assert!(
        matches!(nfa.plan.captures.tagger, Some(TaggerPlan::Nfa(tagger)) if tagger.width < tagger.tags)
    );
    Haystacks::new(&pattern, HaystackKind::Text)
        .draw(1, &[20])
        .iter()
        .for_each(|text| nfa.check_engines(text));
}

#[test]
fn the_largest_patterns_that_regex_takes_compile() {
    for pattern in ["a{300000}", r"\w{200}", "(?:(a{300}){30}b?){20}", &r"(?i)[\s\S]".repeat(300)] {
        assert!(regex::Regex::new(pattern).is_ok(), "{pattern}");
        SearchSubject::new(pattern, HaystackKind::Text, None).unwrap().check_engines(&[b'a'; 400]);
    }
    assert!(kleene_compiler::compile(&Pattern::text("a{300000}"), Default::default()).is_err());
}

#[test]
fn a_group_that_overlaps_a_loop_keeps_a_register_for_each_place() {
    for pattern in
        [".*(.{5})x+", "a*(a{1,6})b", "^(.*)(.{1,4})$", "(?:(a)|(b)|(.))*?(..)c", "(.*?)(a.?|.b)*c"]
    {
        check(pattern, HaystackKind::Text, &[3, 7, 12, 30]);
    }
    let subject = SearchSubject::new(".*(.{500})x+", HaystackKind::Text, None).unwrap();
    assert!(matches!(subject.plan.captures.tagger, Some(TaggerPlan::Nfa(_))));
}

#[test]
fn more_characters_than_there_can_be_classes_are_searched_as_bytes() {
    let literal: String = ('\u{10000}'..).take(66_000).collect();
    let subject = SearchSubject::new(&format!(r"{literal}\d|é"), HaystackKind::Text, None).unwrap();
    subject.check("aé𐀀".as_bytes());
}

fn engine_within(pattern: &str, engine: Option<Engine>, states: u64) -> Result<Engine, Error> {
    let limits = Limits::default().with(Limit::States, states);
    let options = SearchOptions { engine, limits, ..SearchOptions::new(HaystackKind::Text) };
    Ok(compile_regex(&Pattern::text(pattern).into(), options, &Arena::new())?.engine())
}

#[test]
fn raising_the_state_limit_raises_the_work_that_a_dfa_may_take() {
    assert_eq!(engine_within("[ab]*a[ab]{16}", None, 1_000_000), Ok(Engine::Dfa));
    assert_eq!(engine_within("[ab]*a[ab]{16}", None, 10_000), Ok(Engine::Hybrid));
}

#[test]
fn following_the_advice_for_a_large_tagged_dfa_works() {
    let pattern = "([ab]*)a[ab]{15}c*";
    let error = engine_within(pattern, Some(Engine::Dfa), 65_535).unwrap_err();
    assert!(error.help.contains("`state_limit = 262_140`"), "{}", error.help);
    assert_eq!(engine_within(pattern, Some(Engine::Dfa), 262_140), Ok(Engine::Dfa));
}
