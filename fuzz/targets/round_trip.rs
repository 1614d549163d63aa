//! From a table to a regex and back, which must give the same minimal DFA.
#![no_main]

use kleene_compiler::plan::{Backend, plan};
use kleene_compiler::{Arena, Limits, Pattern, compile};
use kleene_fuzz::{Case, limits};
use kleene_runtime::Method;
use kleene_runtime::reverse::to_regex;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    Case::new(data).and_then(check);
});

fn check(case: Case<'_>) -> Option<()> {
    const MAX_STATES: usize = 40;
    let (pattern, arena) = (case.pattern(), Arena::new());
    let original =
        compile(&pattern, limits()).ok().filter(|it| it.dfa.state_count() <= MAX_STATES)?;
    let plan = plan(&original, Backend::Table, &arena);
    let method = if case.flags & 1 == 0 { Method::Equations } else { Method::Paths };
    let rebuilt = Pattern { text: to_regex(plan.table, plan.names, method).ok()?, ..pattern };
    let again = compile(&rebuilt, Limits::default());
    assert!(
        again.is_ok_and(|again| again.dfa == original.dfa),
        "{method:?} on {:?} gave {:?}",
        case.source,
        rebuilt.text
    );
    Some(())
}
