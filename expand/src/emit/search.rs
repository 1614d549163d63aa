//! The constants behind a `Regex`.

use kleene_compiler::search::{SearchPlan, SearcherPlan, TaggerPlan};
use kleene_runtime::generated::{
    Boundaries, DfaSearch, Engine, Groups, LeadIn, LetterMap, MatchStart, NfaProgram, NfaSearch,
    NfaTagger, Prefilter, Probe, Runs, SearchTable, Sieve, TaggedDfa, Validity,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields, emit_slices, emit_variants};
use super::tagger;

/// The item `GROUPS`, and those that it and the searcher refer to.
pub fn items(plan: &SearchPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let mut items = TokenStream::new();
    if let Some(letters) = plan.letters {
        let letters = emitter.emit(letters);
        items.extend(quote!(const LETTERS: &__k::LetterMap<'static> = &#letters;));
    }
    if let Some(nfa) = plan.nfa {
        let nfa = emitter.emit(nfa);
        items.extend(quote!(const NFA: &__k::NfaProgram<'static> = &#nfa;));
    }
    let tag_words = stack_words(plan.scratch_words()[1]);
    let tagger = match &plan.tagger {
        None => quote!(__k::None),
        Some(TaggerPlan::Nfa(NfaTagger { nfa: _, tags, width })) => {
            quote!(__k::Some(&__k::NfaTagger::<#tag_words> { nfa: NFA, tags: #tags, width: #width }))
        }
        Some(TaggerPlan::Dfa(
            TaggedDfa { letters: _, states, registers, starts, next, programs },
            code,
        )) => {
            let [starts, next, programs] =
                [starts, next, programs].map(|bytes| emitter.emit(bytes));
            let table = quote!(__k::Some(&__k::TaggedDfa::<#tag_words> {
                letters: LETTERS, states: #states, registers: #registers, starts: #starts, next: #next, programs: #programs,
            }));
            match (code, plan.letters) {
                (Some(code), Some(letters)) => {
                    let function = tagger::function(code, letters, *registers as usize);
                    items.extend(quote!(__k::tuned_or! { { #function } {} }));
                    quote!(__k::tuned_or!({ __k::Some(&__k::CompiledTagger(tag)) } { #table }))
                }
                _ => table,
            }
        }
    };
    let Groups { names, static_len, slots, tags, tagger: _, is_whole } = plan.groups;
    let (static_len, slots) = (emitter.emit(&static_len), emitter.emit(&slots));
    quote! {
        #items
        const GROUPS: &__k::Groups<'static> = &__k::Groups {
            names: &[#(#names),*],
            static_len: #static_len,
            slots: #slots,
            tags: #tags,
            tagger: #tagger,
            is_whole: #is_whole,
        };
    }
}

/// The searcher, as an expression among the [`items`].
pub fn searcher(plan: &SearchPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let search_words = stack_words(plan.scratch_words()[0]);
    match &plan.searcher {
        SearcherPlan::Whole(plan, validity) => {
            let (dfa, validity) = (super::dfa_block(plan, "", emitter), emitter.emit(validity));
            let peeks = plan.reads_all();
            quote!(__k::Whole { dfa: #dfa, validity: #validity, peeks: #peeks })
        }
        SearcherPlan::Dfa(search) => {
            let search = emitter.emit(search);
            quote!({
                #[derive(__k::Clone, __k::Copy)]
                struct Pattern;
                impl __k::Tables for Pattern {
                    #[inline(always)]
                    fn get(&self) -> &__k::DfaSearch<'_> {
                        const SEARCH: &__k::DfaSearch<'static> = &#search;
                        SEARCH
                    }
                }
                __k::Scanner(Pattern)
            })
        }
        SearcherPlan::EndAnchored(search) => {
            let backward = emitter.emit(&search.backward);
            quote!(__k::EndAnchored { letters: LETTERS, backward: #backward })
        }
        SearcherPlan::Nfa(NfaSearch { nfa: _, is_anchored, filter }) => {
            let filter = tuned_only(filter, emitter);
            quote!(__k::NfaSearch::<#search_words> { nfa: NFA, is_anchored: #is_anchored, filter: #filter })
        }
    }
}

fn stack_words(words: u32) -> TokenStream {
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
    LetterMap<'_> { alphabet, end, kinds, word }
    SearchTable<'_> { next, starts, last_match, first_loop, last_loop, last_idle, exits }
    Prefilter<'_> { sieve, lead_in }
    LeadIn<'_> { bytes, max_len, is_loop }
    Probe { offset, fold, bias, limit }
    Runs<'_> { members, undecided, letters, min, max, boundaries }
}

emit_variants!(Boundaries Engine Validity);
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
        let DfaSearch { letters: _, forward, start, min_len, fixed, filter, runs } = search;
        let (forward, start) = (emitter.emit(forward), emitter.emit(start));
        let (fixed, filter, runs) = (tuned_only(fixed, emitter), tuned_only(filter, emitter), tuned_only(runs, emitter));
        quote!(__k::DfaSearch {
            letters: LETTERS,
            forward: #forward,
            start: #start,
            min_len: #min_len,
            fixed: #fixed,
            filter: #filter,
            runs: #runs,
        })
    };
    Sieve<'_>: |sieve, emitter| match sieve {
        Sieve::Bytes(probes) => {
            let probes = emitter.emit(probes);
            quote!(__k::Sieve::Bytes(#probes))
        }
        Sieve::Ranges(probes) => {
            let probes = emitter.emit(probes);
            quote!(__k::Sieve::Ranges(#probes))
        }
        Sieve::Buckets { offsets, tables } => {
            let (offsets, tables) = (emitter.emit(offsets), emitter.emit(tables));
            quote!(__k::Sieve::Buckets { offsets: #offsets, tables: #tables })
        }
        Sieve::Run { set, len } => {
            let set = emitter.emit(set);
            quote!(__k::Sieve::Run { set: #set, len: #len })
        }
    };
}
