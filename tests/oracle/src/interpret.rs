//! Runs a plan as its emitted code would, without compiling that.

use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::search::{HybridPlan, LookAroundPlan, RunnerPlan, SearcherPlan};
use kleene_compiler::plan::whole::{MaskPlan, Plan, Short, ShortKernel};
use kleene_compiler::{Arena, Target};
use kleene_kernels::generated::{
    Isa, ShortMarkers, accepts_by_char_masks, accepts_by_masks, is_ascii,
};
use kleene_runtime::generated::StreamKernel;
use kleene_runtime::generated::{Dfa, Parts, Validity};
use kleene_search::generated::{
    AdjacentSearch, AnyForm, ByteForm, ByteTagger, CompactRuns, CompactSearch, Engine,
    FilteredSearch, Groups, HybridSearch, LookAroundSearch, RegexParts, Runner, Searcher, Sweeper,
    Tagger, Whole,
};

/// What `dfa!` would give, but that `is_match` takes the plain walk.
pub fn dfa(plan: &Plan<'static>, source: &'static str) -> Dfa {
    let Plan { table, hints, general, .. } = *plan;
    Dfa::from_parts(Parts {
        table,
        stream_kernel: general.map_or(table as &dyn StreamKernel, |general| general.dfa),
        matcher: None,
        kernel_size: 0,
        puller: None,
        hints: Some(leak(hints)),
        source,
    })
}

/// The answer of a short kernel, given the general path.
pub fn short(
    short: Short<'_>,
    isa: Isa,
    input: &[u8],
    general: impl Fn(&[u8], Validity) -> bool,
) -> bool {
    let accepted = match short.kernel {
        ShortKernel::Fixed(kernel) => kernel.accepts(input),
        ShortKernel::Words(kernel) => kernel.accepts(input),
        ShortKernel::Padded(kernel) => kernel.accepts(input),
        ShortKernel::Masks(masks) => return short_masks(masks, isa, input, general),
    };
    accepted || (!short.is_complete && !is_ascii(input) && general(input, Validity::Unknown))
}

/// The answer of a bit-mask program as a pattern's own code, given the general path.
pub fn short_masks(
    masks: MaskPlan<'_>,
    isa: Isa,
    input: &[u8],
    general: impl Fn(&[u8], Validity) -> bool,
) -> bool {
    let validity =
        if std::str::from_utf8(input).is_ok() { Validity::Valid } else { Validity::Unknown };
    accepts_by_masks(isa, input, validity, || masks.program, perform(masks), &general)
}

/// The answer of the character masks, or `None` where the code goes on to the general path.
pub fn char_masks(plan: &Plan<'_>, isa: Isa, input: &[u8]) -> Option<bool> {
    let masks = plan.char_masks?;
    let has_given_up = std::cell::Cell::new(false);
    let next = |_: &[u8], _| has_given_up.replace(true);
    let (validity, program) = (Validity::Unknown, || masks.program);
    let answer = accepts_by_char_masks(isa, input, validity, program, perform(masks), next);
    (!has_given_up.get()).then_some(answer)
}

fn perform(masks: MaskPlan<'_>) -> impl Fn(&mut ShortMarkers<'_>) {
    move |markers| masks.ops.iter().for_each(|&op| markers.apply(op).unwrap())
}

/// What `regex!` would give. The result is leaked.
pub fn regex(plan: &RegexPlan<'static>, source: &'static str) -> RegexParts<'static> {
    let searcher: &dyn Searcher = match plan.searcher {
        SearcherPlan::Whole(ref plan, validity) => {
            leak(Whole { dfa: leak(dfa(plan, source)), validity, walk_first: plan.walk_first() })
        }
        SearcherPlan::Dfa(search) => match plan.border_dfa {
            Some(border_dfa) => leak(AdjacentSearch { search, border_dfa }),
            None => leak(search),
        },
        SearcherPlan::EndAnchored(search) => leak(search),
        SearcherPlan::Runs(runs) => leak(runs),
        SearcherPlan::Hybrid(plan) => leak(hybrid(plan)),
        SearcherPlan::LookAround(ref plan) => match plan.prefilter {
            Some((prefilter, margin)) => {
                leak(FilteredSearch { search: look_around(plan), prefilter, margin })
            }
            None => leak(look_around(plan)),
        },
    };
    let tagger = plan.captures.tagger.as_ref().map(|tagger| -> &dyn Tagger {
        match *tagger {
            TaggerPlan::Dfa(table, _) => leak(table),
            TaggerPlan::Nfa(tagger) => leak(tagger),
            TaggerPlan::LookAround(ref plan) => leak(look_around(plan)),
        }
    });
    let groups = leak(Groups { tagger, ..plan.captures.groups });
    let [min_len, max_len] = plan.haystack_lens();
    RegexParts {
        searcher,
        groups,
        min_len,
        max_len,
        engine: plan.engine(Target::Hosted),
        scratch_words: plan.scratch_words(Target::Hosted),
        source,
    }
}

/// The `parts` of `plan` with the searcher and the tagger of bare metal, if either is another one.
pub fn compact_regex(
    plan: &RegexPlan<'static>,
    parts: RegexParts<'static>,
    arena: &'static Arena,
) -> Option<RegexParts<'static>> {
    /// Cells of one byte can name no more registers.
    const MAX_REGISTERS: usize = 256;

    let searcher: Option<&dyn Searcher> = match plan.searcher {
        SearcherPlan::Dfa(search) if search.has_byte_form() => {
            Some(arena.alloc(CompactSearch(search, ByteForm)))
        }
        SearcherPlan::Dfa(search) => Some(arena.alloc(CompactSearch(search, AnyForm))),
        SearcherPlan::Runs(runs) => Some(arena.alloc(CompactRuns(runs))),
        _ => None,
    };
    let tagger: Option<&dyn Tagger> = match plan.captures.tagger {
        Some(TaggerPlan::Dfa(table, _)) if ByteForm::fits(table.letters, &table.next) => {
            Some(arena.alloc(ByteTagger::<MAX_REGISTERS>(table)))
        }
        _ => None,
    };
    if searcher.is_none() && tagger.is_none() {
        return None;
    }
    let groups = Groups { tagger: tagger.or(parts.groups.tagger), shortcut: None, ..*parts.groups };
    let searcher = searcher.unwrap_or(parts.searcher);
    Some(RegexParts { searcher, groups: arena.alloc(groups), ..parts })
}

/// The searcher of a general target, with its NFA if it needs that.
pub fn hybrid(plan: HybridPlan<'static>) -> HybridSearch<'static> {
    let nfa = plan.nfa.filter(|_| plan.engine != Engine::Dfa);
    HybridSearch { nfa: nfa.map(|nfa| leak(nfa) as &dyn Sweeper), ..plan.search }
}

/// The searcher without its prefilter, or the tagger.
pub fn look_around(plan: &LookAroundPlan<'static>) -> LookAroundSearch<'static> {
    let runner: &dyn Runner = match plan.runner {
        RunnerPlan::Dfa(runner) => leak(runner),
        RunnerPlan::Nfa(runner) => leak(runner),
    };
    LookAroundSearch { contexts: plan.contexts, runner }
}

pub(crate) fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}
