//! From a table to a regex and back, which must give the same minimal DFA.
#![no_main]

use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::plan::whole::{Backend, plan};
use kleene_compiler::{Arena, Limits, Pattern, compile};
use kleene_fuzz::{Case, limits};
use kleene_oracle::interpret::Engines;
use kleene_oracle::{Choices, Walker, spoil};
use kleene_runtime::Method;
use kleene_runtime::describe::regex::to_regex;
use kleene_search::Engine;
use kleene_search::regex::bytes::Regex;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    Case::new(data).and_then(check);
});

fn check(case: Case<'_>) -> Option<()> {
    const MAX_STATES: usize = 40;
    let (pattern, arena) = (case.pattern(), Arena::new());
    let original =
        compile(&pattern, limits()).ok().filter(|it| it.dfa.state_count() <= MAX_STATES)?;
    let plan = plan(&original, Target::Hosted, Backend::Table, &arena);
    let method = if case.flags & 1 == 0 { Method::Equations } else { Method::Paths };
    let rebuilt = Pattern { text: to_regex(plan.table, plan.hints.names, method).ok()?, ..pattern };
    let case = || format!("{method:?} on {:?} gave {:?}", case.source, rebuilt.text);
    match compile(&rebuilt, Limits::default()) {
        // A rebuilt regex can be too ambiguous to determinize. Then its NFA is tried on some words.
        Err(error) if error.limit.is_some() => {
            let (nfa, walker) = (whole_nfa(&rebuilt.text), Walker::new(&original.dfa));
            let choices = &mut Choices::Seed(1);
            for len in (0..2000).map(|round| round % 40) {
                let word = walker.word(choices, len);
                for input in [spoil(choices, &word), word] {
                    assert_eq!(nfa.is_match(&input), plan.table.accepts(&input), "{}", case());
                }
            }
        }
        again => assert!(again.is_ok_and(|again| again.dfa == original.dfa), "{}", case()),
    }
    Some(())
}

/// The `regex` crate would take gigabytes over such a pattern.
fn whole_nfa(pattern: &str) -> Regex {
    let options =
        SearchOptions { engine: Some(Engine::Nfa), ..SearchOptions::new(HaystackKind::Bytes) };
    let whole = Pattern::text(&format!(r"\A(?:{pattern})\z"));
    let plan = kleene_compiler::plan::regex::compile_regex(
        &whole.into(),
        options,
        Box::leak(Box::new(Arena::new())),
    );
    Regex::from_parts(
        Engines::AS_EMITTED.regex(&plan.expect("an NFA is no larger than its pattern"), ""),
    )
}
