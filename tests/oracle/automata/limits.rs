//! Each limit, from both sides.

use kleene_compiler::{Limit, Limits, Operator, Pattern, Term, compile, compile_expression};
use kleene_oracle::{Choices, Subject, expression};

fn states(pattern: &str, limits: Limits) -> Result<usize, Limit> {
    let compiled = compile(&Pattern::text(pattern), limits);
    compiled.map(|language| language.dfa.state_count()).map_err(|error| error.limit.unwrap())
}

fn with(limit: Limit, value: u64) -> Limits {
    Limits::default().with(limit, value)
}

#[test]
fn the_state_limit_counts_the_minimal_automaton() {
    assert_eq!(states("[ab]*a[ab]{3}", with(Limit::States, 16)), Ok(16));
    assert_eq!(states("[ab]*a[ab]{3}", with(Limit::States, 15)), Err(Limit::States));
    assert_eq!(states("ax|bx|cxx?", with(Limit::States, 5)), Ok(5));
    assert_eq!(states("a{65534}", Limits::default()), Ok(65_535));
    assert_eq!(states("a{65535}", Limits::default()), Err(Limit::States));
}

#[test]
fn work_and_memory_have_limits_of_their_own() {
    assert_eq!(states("(a?){300}", with(Limit::Work, 100_000)), Err(Limit::Work));
    assert_eq!(states("(a?){300}", with(Limit::Work, 1_000_000)), Ok(301));
    assert_eq!(states("a{1000}", with(Limit::Memory, 100_000)), Err(Limit::Memory));
    assert_eq!(states("a{1000}", with(Limit::Memory, 1_000_000)), Ok(1001));
    assert_eq!(states("(a?){60000}", Limits::default()), Err(Limit::Work));
    assert_eq!(states("a{4000000000}{4000000000}", Limits::default()), Err(Limit::Memory));
}

#[test]
fn case_folding_is_charged_for_before_it_is_done() {
    let nested = format!(r"{}\x00-\x{{10FFFF}}{}", "[a".repeat(100), "]".repeat(100));
    for class in [r"[\s\S]", "[[:^alpha:]é]", "[[^a]é]", r"[\W--a]", r"\p{Any}", &nested] {
        let pattern = format!("(?i){}", class.repeat(200));
        assert_eq!(states(&pattern, Limits::default()), Err(Limit::Work), "{class}");
    }
}

#[test]
fn nesting_is_limited_whether_or_not_the_groups_are_closed() {
    let nested = |depth| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(states(&nested(250), Limits::default()), Ok(2));
    assert_eq!(states(&nested(251), Limits::default()), Err(Limit::Nesting));
    assert_eq!(states(&nested(2000), with(Limit::Nesting, 2000)), Ok(2));
    assert_eq!(states(&nested(20_000), Limits::default()), Err(Limit::Nesting));
    assert_eq!(states(&"(".repeat(20_000), Limits::default()), Err(Limit::Nesting));
}

#[test]
fn overlapping_counts_cost_no_more_than_their_minimal_automata() {
    let little_work = with(Limit::Work, 2_000_000);
    for pattern in ["[ac]{0,14}a[ac]{0,14}", r#"[^"]*coder[^"]{0,300}"#, ".*a.{40,}", ".{0,10000}"]
    {
        assert!(states(pattern, little_work).is_ok(), "{pattern}");
    }
}

#[test]
fn an_automaton_may_have_twice_the_states_before_it_is_minimized() {
    // Both have two states in the end.
    let cycle = |len| format!("(a{{{len}}})*a*b");
    assert_eq!(states(&cycle(131_068), Limits::default()), Ok(2));
    assert_eq!(states(&cycle(131_072), Limits::default()), Err(Limit::States));
}

#[test]
fn a_pattern_may_tell_65535_classes_apart() {
    // The `n`th character is in the `k`th class if `n` has that bit.
    let pattern = |count: u32, bits: std::ops::Range<u32>| {
        let class = |bit: u32| {
            let character = |n: u32| char::from_u32(0x1_0000 + n).unwrap();
            let firsts = (1 << bit..count).step_by(2 << bit);
            let range =
                |first: u32| [character(first), '-', character(count.min(first + (1 << bit)) - 1)];
            format!("[{}]", String::from_iter(firsts.flat_map(range)))
        };
        Pattern::text(&String::from_iter(bits.map(class)))
    };
    let limits = with(Limit::States, 1_000_000);
    let subject = Subject::with_limits(&pattern(65_535, 0..16), limits).unwrap();
    assert_eq!(subject.language.dfa.alphabet.class_count(), 65_535);
    assert!(subject.check_kernels(format!("\u{10001}{}", "\u{1FFFE}".repeat(15)).as_bytes()));
    assert!(!subject.check_kernels("\u{1FFFE}".repeat(16).as_bytes()));
    assert!(compile(&pattern(65_536, 0..16), limits).unwrap_err().cause.contains("65_535 classes"));

    let union = |count| {
        let halves = expression(
            &[pattern(count, 0..8), pattern(count, 8..16)],
            &[Term::Binary(Operator::Union)],
        );
        compile_expression(&halves, limits)
    };
    assert!(union(65_535).is_ok());
    assert!(union(65_536).unwrap_err().cause.contains("65_535 classes"));
}

#[test]
fn two_thousand_chinese_words_are_within_the_default_limits() {
    let choices = &mut Choices::Seed(1);
    let alphabet = Vec::from_iter(('一'..).take(3000));
    let word = |index| String::from_iter((0..2 + index % 3).map(|_| choices.pick(&alphabet)));
    let words = Vec::from_iter((0..2000).map(word)).join("|");
    assert!(states(&words, Limits::default()).is_ok());
    let error = compile(&Pattern::text(&words), with(Limit::Memory, 10_000_000)).unwrap_err();
    assert!(error.note.unwrap().contains("very many characters"));
}

#[test]
fn ten_times_the_size_takes_about_ten_times_the_work_and_the_memory() {
    let words = |count: usize| {
        let choices = &mut Choices::Seed(1);
        let word =
            |_| String::from_iter((0..7).map(|_| char::from(b'a' + choices.below(26) as u8)));
        Vec::from_iter((0..count).map(word)).join("|")
    };
    let families = [
        [1000, 10_000].map(words),
        [1000, 10_000].map(|n| format!(".{{0,{n}}}")),
        [300, 3000].map(|n| format!(r#"[^"]*coder[^"]{{0,{n}}}"#)),
    ];
    for ([small, large], limit) in
        families.iter().flat_map(|pair| [(pair, Limit::Work), (pair, Limit::Memory)])
    {
        // The least that will do, within a few percent.
        let (mut least, mut step) = (1 << 26, 2);
        for _ in 0..5 {
            while states(small, with(limit, least - least / step)).is_ok() {
                least -= least / step;
            }
            step *= 2;
        }
        assert!(states(large, with(limit, 12 * least)).is_ok(), "{limit:?}: {small:.40}");
    }
}
