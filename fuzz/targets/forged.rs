//! Corrupt tables through the hidden constructors, which safe code can call. Answers may be wrong
//! and a kernel may panic, but AddressSanitizer must stay quiet.
#![no_main]

use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook};

use kleene_compiler::whole::{Backend, Plan, plan};
use kleene_compiler::RegexPlan;
use kleene_compiler::captures::TaggerPlan;
use kleene_compiler::search::{HaystackKind, SearchOptions, SearcherPlan};
use kleene_compiler::{Arena, compile};
use kleene_fuzz::{Case, Forge, limits};
use kleene_oracle::{Choices, Walker, interpret};
use kleene_runtime::Engine;
use kleene_runtime::generated::{Isa, Scanner, Validity, byte_regex};

libfuzzer_sys::fuzz_target!(init: set_hook(Box::new(|_| ())), |data: &[u8]| {
    Case::new(data).and_then(run);
});

fn run(case: Case<'_>) -> Option<()> {
    let (pattern, arena) = (case.pattern(), &*Box::leak(Box::new(Arena::new())));
    let language = compile(&pattern, limits()).ok()?;
    let len = [3, 8, 15, 30, 70, 300, 2_000, 6_000][usize::from(case.flags >> 2)];
    // An allocation of its own puts a red zone at each end.
    let input: Box<[u8]> =
        Walker::new(&language.dfa).word(&mut Choices::Seed(case.seed()), len).into();
    let tape = &mut Choices::Tape(case.rest);
    if case.flags & 1 == 0 {
        whole(plan(&language, Backend::Auto, arena), tape, &input);
    } else {
        let engine = (case.flags & 2 == 0 && len <= 300).then_some(Engine::Nfa);
        let options = SearchOptions { haystack: HaystackKind::Bytes, engine, limits: limits() };
        search(kleene_compiler::compile_regex(&pattern.into(), options, arena).ok()?, tape, &input);
    }
    Some(())
}

fn whole(mut plan: Plan<'static>, tape: &mut Choices<'_>, input: &[u8]) {
    (plan.table, plan.tuned) = (plan.table.forge(tape), plan.tuned.forge(tape));
    let (short, char_masks) = (plan.short.forge(tape), plan.char_masks.forge(tape));
    let (dfa, rules) = (interpret::dfa(&plan, ""), plan.rules.map(|it| it.rules).forge(tape));
    survive(|| (dfa.check_bytes(input), dfa.longest_prefix_bytes(input)));
    survive(|| (plan.table.accepts_narrow(input), rules.map(|rules| rules.accepts(input))));
    survive(|| plan.tuned.map(|tuned| tuned.is_match(input, Validity::Valid)));
    for isa in Isa::available() {
        survive(|| short.map(|short| interpret::short(short, isa, input, |_, _| false)));
        survive(|| char_masks.map(|kernel| interpret::char_masks(kernel, isa, input)));
        survive(|| {
            plan.tuned.map(|it| it.advance(isa, plan.table.start(), input, Validity::Valid))
        });
    }
}

fn search(mut plan: RegexPlan<'static>, tape: &mut Choices<'_>, input: &[u8]) {
    match &mut plan.searcher {
        SearcherPlan::Whole(..) => {}
        SearcherPlan::EndAnchored(search) => *search = search.forge(tape),
        SearcherPlan::Nfa(search) => *search = search.forge(tape),
        SearcherPlan::Dfa(search) => {
            *search = search.forge(tape);
            for isa in Isa::available() {
                survive(|| Scanner(&*search).find_with(isa, input, 0, None));
            }
        }
    }
    match &mut plan.captures.tagger {
        Some(TaggerPlan::Dfa(tagger, _)) => *tagger = tagger.forge(tape),
        Some(TaggerPlan::Nfa(tagger)) => *tagger = tagger.forge(tape),
        None => {}
    }
    plan.captures.groups = plan.captures.groups.forge(tape);
    survive(|| {
        let regex = byte_regex::Regex::from_parts(interpret::regex(&plan, ""));
        let groups = regex
            .captures_iter(input)
            .take(20)
            .map(|all| all.iter().flatten().map(|it| it.as_bytes().len()).sum::<usize>());
        (regex.shortest_match(input), groups.sum::<usize>())
    });
}

fn survive<T>(work: impl FnOnce() -> T) {
    black_box(catch_unwind(AssertUnwindSafe(|| black_box(work()))).is_ok());
}
