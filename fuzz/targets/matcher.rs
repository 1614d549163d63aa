//! From a pattern to each matcher, against `regex`: whole inputs, streams, searches and groups. With
//! look-around, the oracles are `fancy-regex`, the definition and the derivative witness.
//! Each input lies against an unmapped page, so that a read outside it crashes.
#![no_main]

#[path = "../../tests/oracle/automata/guarded.rs"]
mod guarded;

use std::sync::{LazyLock, Mutex};

use guarded::Guarded;
use kleene_compiler::HaystackKind;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::witness::verify;
use kleene_fuzz::{Case, limits};
use kleene_kernels::vector::VectorSetting;
use kleene_oracle::{Background, Choices, Haystacks, LookAroundSubject, SearchSubject, Subject};
use kleene_search::Engine;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    Case::new(data).and_then(check);
});

fn check(case: Case<'_>) -> Option<()> {
    const SIZE_LIMIT: usize = 200_000;
    let pattern = case.pattern();
    let mut builder = regex::bytes::RegexBuilder::new(&pattern.text);
    let refusal = builder.unicode(case.is_text).size_limit(SIZE_LIMIT).build().err();
    let has_look_around = refusal.as_ref().is_some_and(|it| it.to_string().contains("look-around"));
    if refusal.is_some() && !has_look_around {
        return None;
    }
    let whole = Subject::with_limits(&pattern, limits()).ok()?;
    let mut inputs = whole.inputs(case.seed(), [3, case.rest.len()]);
    inputs.push(case.rest.to_vec());
    if case.flags & 1 == 0 {
        for input in &inputs {
            against_guards(input, |input| whole.check(input));
        }
        if has_look_around {
            let error = verify(&pattern.into(), whole.plan.table, limits()).err()?;
            assert!(error.limit.is_some(), "{error}");
        }
        return Some(());
    }

    let haystack =
        if case.is_text && case.flags & 2 == 0 { HaystackKind::Text } else { HaystackKind::Bytes };
    let engine = (case.flags & 12 == 0).then_some(Engine::Nfa);
    let source = format!("{}{}", if case.is_text { "" } else { "(?-u)" }, pattern.text);
    if has_look_around {
        let options = SearchOptions { engine, limits: limits(), ..SearchOptions::new(haystack) };
        let search = LookAroundSubject::new(&source, options).ok()?;
        // The definition takes quadratic time.
        let rest = &case.rest[..case.rest.len().min(100)];
        for input in [&inputs[0], rest, &[&inputs[0], rest, &inputs[0]].concat()] {
            against_guards(input, |input| search.check(input));
        }
        return Some(());
    }
    let search = SearchSubject::new(&source, haystack, engine).expect("`regex` takes the pattern");
    let variants = search.variants();
    for input in [&inputs[0], case.rest, &inputs.concat()] {
        against_guards(input, |input| {
            search.check(input);
            search.check_variants(&variants, input);
        });
    }
    check_long_haystacks(&search, &Haystacks::new(&source, haystack), case.seed());
    Some(())
}

/// Checks haystacks of 300 bytes to 64 KB, which have a word or a near miss close to each end. The fuzzer's
/// own bytes are too few for a prefilter to run all its loops.
fn check_long_haystacks(search: &SearchSubject, words: &Haystacks, seed: u64) {
    let choices = &mut Choices::Seed(seed);
    let background = Background::new(choices, words);
    let settings: Vec<_> = VectorSetting::all().collect();
    let bound = 64_000 >> choices.below(6);
    let longest = 300 + choices.below(bound);
    for len in [300, 350, 400, 500, 700, longest] {
        let gaps = [choices.below(170), len, choices.below(170)];
        let haystack = background.haystack(choices, words, gaps);
        against_guards(&haystack, |haystack| search.check_as_compiled(&settings, haystack));
    }
}

/// Calls `check` on copies of `input` that touch unmapped pages, or on `input` if it is too long.
fn against_guards(input: &[u8], check: impl Fn(&[u8])) {
    static MEMORY: LazyLock<Mutex<Guarded>> = LazyLock::new(|| Mutex::new(Guarded::new()));
    if input.len() <= Guarded::LEN {
        MEMORY.lock().unwrap().at_both_ends(input, check);
    } else {
        check(input);
    }
}
