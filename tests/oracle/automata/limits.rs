//! Each limit, from both sides.

use kleene_compiler::{Limit, Limits, Pattern, compile};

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
