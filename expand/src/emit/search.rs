//! The constants behind a `Regex`.

use kleene_compiler::RegexPlan;
use kleene_compiler::search::SearcherPlan;
use kleene_runtime::generated::{
    BitProgram, Boundaries, CandidateFinder, DfaSearch, Engine, Head, LetterMap, MatchStart,
    NfaProgram, NfaSearch, Prefilter, Probe, Runs, SearchTable, Validity, WalkFirst,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields, emit_slices, emit_variants};

/// The items `LETTERS` and `NFA`, as far as the searcher or the tagger refers to them.
pub fn shared_items(
    letters: Option<&LetterMap<'_>>,
    nfa: Option<&NfaProgram<'_>>,
    emitter: &mut Emitter,
) -> TokenStream {
    let mut items = TokenStream::new();
    if let Some(letters) = letters {
        let letters = emitter.emit(letters);
        items.extend(quote!(const LETTERS: &__k::LetterMap<'static> = &#letters;));
    }
    if let Some(nfa) = nfa {
        let nfa = emitter.emit(nfa);
        items.extend(quote!(const NFA: &__k::NfaProgram<'static> = &#nfa;));
    }
    items
}

/// The searcher, as an expression among the [`shared_items`].
pub fn searcher(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let search_words = stack_words(plan.search_words());
    match &plan.searcher {
        SearcherPlan::Whole(plan, validity) => {
            let (dfa, validity) =
                (super::whole::dfa_block(plan, "", emitter), emitter.emit(validity));
            let walk_first = emitter.emit(&plan.walk_first());
            quote!(__k::Whole { dfa: #dfa, validity: #validity, walk_first: #walk_first })
        }
        SearcherPlan::Dfa(search) if !plan.has_own_code => emitter.emit(search),
        SearcherPlan::Dfa(search) => {
            let search = emitter.emit(search);
            quote!({
                #[derive(__k::Clone, __k::Copy)]
                struct Searched;
                impl __k::Tables for Searched {
                    #[inline(always)]
                    fn get(&self) -> &__k::DfaSearch<'_> {
                        const SEARCH: &__k::DfaSearch<'static> = &#search;
                        SEARCH
                    }
                }
                __k::Scanner(Searched)
            })
        }
        SearcherPlan::EndAnchored(search) => {
            let backward = emitter.emit(&search.backward);
            quote!(__k::EndAnchored { letters: LETTERS, backward: #backward })
        }
        SearcherPlan::Nfa(NfaSearch { nfa: _, is_anchored, prefilter }) => {
            let prefilter = tuned_only(prefilter, emitter);
            quote!(__k::NfaSearch::<#search_words> { nfa: NFA, is_anchored: #is_anchored, prefilter: #prefilter })
        }
    }
}

/// The item `BITS`, if the pattern uses its program for short lines.
pub fn bit_program(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> Option<TokenStream> {
    let program = tuned_only(&Some(plan.bit_searcher.or(plan.bit_tagger)?), emitter);
    Some(quote!(const BITS: __k::Option<&__k::BitProgram<'static>> = #program;))
}

/// A reference to the item `BITS`, or `None`.
pub fn bit_program_use(is_used: bool, replaces_nfa: bool) -> TokenStream {
    match (is_used, replaces_nfa) {
        (false, _) => quote!(__k::None),
        (true, false) => quote!(__k::BitProgram::if_optimised(BITS)),
        (true, true) => quote!(BITS),
    }
}

/// The `STACK` argument of an engine that needs so many words.
pub fn stack_words(words: u32) -> TokenStream {
    quote!({ __k::stack_words(#words) })
}

/// A reference to data that bare metal does without.
fn tuned_only<T: Emit>(value: &Option<&T>, emitter: &mut Emitter) -> TokenStream {
    match value.map(|value| emitter.emit(value)) {
        Some(value) => quote!(__k::tuned_or!({ __k::Some(&#value) } { __k::None })),
        None => quote!(__k::None),
    }
}

emit_fields! {
    BitProgram<'_> { code, ops_len, slots, min_len, first_bytes }
    LetterMap<'_> { alphabet, end, neighbours, word }
    SearchTable<'_> { next, starts, last_match, first_loop, last_loop, last_idle, exits }
    Prefilter<'_> { finder, head }
    Head<'_> { bytes, max_len, is_loop }
    Probe { offset, fold, bias, limit }
    Runs<'_> { members, undecided, letters, min, max, boundaries }
}

emit_variants!(Boundaries Engine Validity WalkFirst);
emit_slices!(Probe);

emit_as! {
    NfaProgram<'_>: |NfaProgram { letters: _, states, start, sets, readers, branches }, emitter| {
        let (states, sets) = (emitter.emit(states), emitter.emit(sets));
        quote!(__k::NfaProgram {
            letters: LETTERS, states: #states, start: #start, sets: #sets, readers: #readers, branches: #branches,
        })
    };
    MatchStart<'_>: |start, emitter| match start {
        MatchStart::Anchored => quote!(__k::MatchStart::Anchored),
        MatchStart::Floor => quote!(__k::MatchStart::Floor),
        MatchStart::ByLength => quote!(__k::MatchStart::ByLength),
        MatchStart::Backward(automaton) => {
            let automaton = emitter.emit(*automaton);
            quote!(__k::MatchStart::Backward(&#automaton))
        }
    };
    DfaSearch<'_>: |search, emitter| {
        let DfaSearch { letters: _, forward, start, min_len, fixed, prefilter, runs } = search;
        let (forward, start) = (emitter.emit(forward), emitter.emit(start));
        let (fixed, prefilter, runs) = (tuned_only(fixed, emitter), tuned_only(prefilter, emitter), tuned_only(runs, emitter));
        quote!(__k::DfaSearch {
            letters: LETTERS,
            forward: #forward,
            start: #start,
            min_len: #min_len,
            fixed: #fixed,
            prefilter: #prefilter,
            runs: #runs,
        })
    };
    CandidateFinder<'_>: |finder, emitter| match finder {
        CandidateFinder::Bytes(probes) => {
            let probes = emitter.emit(probes);
            quote!(__k::CandidateFinder::Bytes(#probes))
        }
        CandidateFinder::Ranges(probes) => {
            let probes = emitter.emit(probes);
            quote!(__k::CandidateFinder::Ranges(#probes))
        }
        CandidateFinder::Teddy { offsets, tables } => {
            let (offsets, tables) = (emitter.emit(offsets), emitter.emit(tables));
            quote!(__k::CandidateFinder::Teddy { offsets: #offsets, tables: #tables })
        }
        CandidateFinder::Run { set, len } => {
            let set = emitter.emit(set);
            quote!(__k::CandidateFinder::Run { set: #set, len: #len })
        }
    };
}
