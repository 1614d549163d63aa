//! Automata for several patterns, whose accepting states say which of them match.

use kleene_compiler::dfa::ClassDfa;
use kleene_compiler::nfa::thompson;
use kleene_compiler::plan::variants::{TaggedVariants, VariantOptions, compile_variants};
use kleene_compiler::{
    Arena, Budget, EdgeList, Limit, Limits, Parser, Pattern, PatternId, Symbols,
};
use kleene_oracle::exhaustive::strings;
use kleene_oracle::{Choices, expression};
use kleene_search::generated::{Span, Tagger};

fn labelled(patterns: &[&str]) -> ClassDfa {
    let expression = expression(&Vec::from_iter(patterns.iter().map(|p| Pattern::text(p))), &[]);
    let mut parser = Parser::new(&expression).unwrap();
    let budget = &mut Budget::new(Limits::default());
    let parse = |id| EdgeList::single(parser.pattern(PatternId(id), budget).unwrap());
    let patterns: Vec<_> = (0..patterns.len()).map(parse).collect();
    ClassDfa::minimal(&thompson(&patterns, Symbols::Chars, budget).unwrap(), budget).unwrap()
}

/// Lists of patterns that overlap in many ways.
fn pattern_lists() -> impl Iterator<Item = Vec<String>> {
    let pieces = ["a", "b", " ", "a*", "[ab]+?", "(a|ab)", "(b?)", ".{0,2}", r"\b", "$", "(.*)"];
    (0..150).map(move |seed| {
        let choices = &mut Choices::Seed(seed);
        let count = 2 + choices.below(3);
        let pattern = |_| (0..=choices.below(3)).map(|_| choices.pick(&pieces)).collect();
        (0..count).map(pattern).collect()
    })
}

fn oracle(patterns: &[String]) -> regex::RegexSet {
    regex::RegexSet::new(patterns.iter().map(|pattern| format!(r"\A(?:{pattern})\z"))).unwrap()
}

#[test]
fn each_word_gets_the_labels_of_all_the_patterns_that_match_it() {
    let words = strings(&[b"a", b"b", b" "], 4);
    for patterns in pattern_lists() {
        let dfa = labelled(&Vec::from_iter(patterns.iter().map(String::as_str)));
        let oracle = oracle(&patterns);
        for word in &words {
            let step = |state, &byte: &u8| dfa.step(state, dfa.alphabet.class(byte.into()));
            let labels = dfa.graph.labels[word.iter().fold(dfa.graph.start, step).index()].labels();
            let found: Vec<usize> = labels.iter().map(|label| label.index()).collect();
            let word = std::str::from_utf8(word).unwrap();
            assert_eq!(found, Vec::from_iter(oracle.matches(word)), "{patterns:?} on {word:?}");
        }
    }
}

#[test]
fn minimization_merges_only_states_with_the_same_labels() {
    assert_eq!(labelled(&["ax|bx"]).state_count(), 3);
    assert_eq!(labelled(&["ax", "bx"]).state_count(), 5);
    assert_eq!(labelled(&["ax|bx", "[ab]x"]).state_count(), 3);
    assert_eq!(labelled(&["a+", "aa*b?"]), labelled(&["aa*", "a+|a+b"]));
    assert_ne!(labelled(&["a", "b"]), labelled(&["b", "a"]));
}

#[test]
fn a_tagger_gives_the_label_of_the_first_variant_that_matches() {
    use kleene_compiler::plan::captures::TaggerPlan;
    let words = strings(&[b"a", b"b", b" "], 4);
    let mut engines = [0, 0];
    for (patterns, states) in pattern_lists().zip([10_000, 4].into_iter().cycle()) {
        let expression =
            expression(&Vec::from_iter(patterns.iter().map(|p| Pattern::text(p))), &[]);
        let arena = Arena::new();
        let limits = Limits::default().with(Limit::States, states);
        let Ok(plan) = compile_variants(
            &expression,
            &[],
            VariantOptions { limits, ..VariantOptions::default() },
            &arena,
        ) else {
            continue;
        };
        let Some(TaggedVariants { variants, captures, .. }) = plan.tagged else { continue };
        let Some(tagger) = &captures.tagger else { continue };
        let (engine, tagger): (usize, &dyn Tagger) = match tagger {
            TaggerPlan::Dfa(table, _) => (0, table),
            TaggerPlan::Nfa(tagger) => (1, tagger),
            TaggerPlan::LookAround(_) | TaggerPlan::Steps(_) => {
                unreachable!("only a search has these")
            }
        };
        engines[engine] += 1;
        let patterns: Vec<_> = variants.iter().map(|&variant| patterns[variant].clone()).collect();
        let oracle = oracle(&patterns);
        for word in &words {
            let label = tagger.tag(
                word,
                Default::default(),
                Span { start: 0, end: word.len() },
                0,
                &mut [],
            );
            let word = std::str::from_utf8(word).unwrap();
            let expected = oracle.matches(word).into_iter().next();
            assert_eq!(label.map(|label| label.index()), expected, "{patterns:?} on {word:?}");
        }
    }
    assert!(!engines.contains(&0), "{engines:?}");
}

#[test]
fn variants_too_large_to_tell_apart_in_one_dfa_still_compile() {
    // Their union has three states, but telling them apart takes 3¹².
    let patterns = ["[a-c]*", "x|[a-c]*a[a-c]{11}", "y|[a-c]*b[a-c]{11}"].map(Pattern::text);
    let limits = Limits::default().with(Limit::Work, 5_000_000);
    let arena = Arena::new();
    let plan = compile_variants(
        &expression(&patterns, &[]),
        &[],
        VariantOptions { limits, ..VariantOptions::default() },
        &arena,
    )
    .unwrap();
    assert_eq!(plan.whole.table.next.states, 1 + 3);
}
