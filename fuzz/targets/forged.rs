//! Corrupt tables through the hidden constructors, which safe code can call. Answers may be wrong
//! and a kernel may panic, but AddressSanitizer must stay quiet.
#![no_main]

use std::hint::black_box;
use std::panic::{AssertUnwindSafe, catch_unwind, set_hook};

use kleene_compiler::plan::{Backend, Short, ShortKernel, plan};
use kleene_compiler::search::{self, Haystack, Options, SearcherPlan};
use kleene_compiler::{Arena, compile};
use kleene_fuzz::{Case, Forge, limits};
use kleene_runtime::generated::{Isa, Scanner, Searcher, Validity};
use kleene_oracle::{Choices, Walker};

libfuzzer_sys::fuzz_target!(init: set_hook(Box::new(|_| ())), |data: &[u8]| {
    Case::new(data).and_then(run);
});

fn run(case: Case<'_>) -> Option<()> {
    let (pattern, arena) = (case.pattern(), &*Box::leak(Box::new(Arena::new())));
    let language = compile(&pattern, limits()).ok()?;
    let len = [3, 8, 15, 30, 70, 300, 2_000, 20_000][usize::from(case.flags >> 2)];
    // An allocation of its own puts a red zone at each end.
    let input: Box<[u8]> =
        Walker::new(&language.dfa).word(&mut Choices::Seed(case.seed()), len).into();
    let tape = &mut Choices::Tape(case.rest);

    if case.flags & 1 == 0 {
        let mut plan = plan(&language, Backend::Auto, arena);
        (plan.table, plan.tuned) = (plan.table.forge(tape), plan.tuned.forge(tape));
        let short = plan.short.map(|short| {
            let kernel = match short.kernel {
                ShortKernel::Fixed(kernel) => ShortKernel::Fixed(kernel.forge(tape)),
                ShortKernel::Padded(kernel) => ShortKernel::Padded(kernel.forge(tape)),
                ShortKernel::Words(kernel) => ShortKernel::Words(kernel.forge(tape)),
                ShortKernel::Masks { sets, program } => {
                    ShortKernel::Masks { sets: sets.forge(tape), program }
                }
            };
            Short { kernel, ..short }
        });
        survive(|| plan.to_dfa("").check_bytes(&input));
        for isa in Isa::available() {
            survive(|| short.map(|short| short.decide(isa, &input, |_, _| false)));
            survive(|| {
                plan.tuned.map(|it| it.advance(isa, plan.table.start(), &input, Validity::Valid))
            });
        }
    } else {
        let options = Options { haystack: Haystack::Bytes, engine: None, limits: limits() };
        let plan = search::compile(&pattern.into(), options, arena).ok()?;
        let SearcherPlan::Dfa(search) = plan.searcher else { return None };
        let search = search.forge(tape);
        survive(|| Scanner(&search).shortest_match(&input, 0));
        for isa in Isa::available() {
            survive(|| Scanner(&search).find_with(isa, &input, 0, None));
        }
    }
    Some(())
}

fn survive<T>(work: impl FnOnce() -> T) {
    black_box(catch_unwind(AssertUnwindSafe(work)).is_ok());
}
