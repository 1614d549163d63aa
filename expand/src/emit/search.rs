//! The constants behind a `Regex`.

use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::search::{HybridPlan, LookAroundPlan, RunnerPlan, SearcherPlan};
use kleene_runtime::generated::Validity;
use kleene_search::generated::{
    Backtracker, BorderDfa, Boundaries, Buckets, CandidateFinder, Contexts, DfaRunner, DfaSearch,
    EndAnchored, Engine, Head, HybridSearch, LetterMap, MatchStart, NfaProgram, NfaRunner,
    NfaSearch, Prefilter, Probe, Runs, SearchTable, SecondStage, Skipper, TaggedDfa, WalkFirst,
    WideMembers,
};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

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
    match &plan.searcher {
        SearcherPlan::Whole(plan, validity) => {
            let (dfa, validity) =
                (super::whole::dfa_block(plan, "", emitter), emitter.emit(validity));
            let walk_first = emitter.emit(&plan.walk_first());
            quote!(__k::Whole { dfa: #dfa, validity: #validity, walk_first: #walk_first })
        }
        SearcherPlan::Dfa(search) => dfa_search(search, plan, emitter),
        SearcherPlan::Runs(runs) => {
            let runs = emitter.emit(runs);
            if emitter.is_hosted() { runs } else { quote!(__k::CompactRuns(#runs)) }
        }
        SearcherPlan::EndAnchored(EndAnchored { letters: _, backward, min_len }) => {
            let backward = emitter.emit(backward);
            quote!(__k::EndAnchored { letters: LETTERS, backward: #backward, min_len: #min_len })
        }
        SearcherPlan::Hybrid(hybrid) => self::hybrid(hybrid, emitter),
        SearcherPlan::LookAround(plan) => look_around(plan, emitter),
    }
}

fn dfa_search(search: &DfaSearch<'_>, plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let data = emitter.emit(search);
    if !emitter.is_hosted() {
        let form = if search.has_byte_form() { quote!(ByteForm) } else { quote!(AnyForm) };
        return quote!({ const SEARCH: __k::DfaSearch<'static> = #data; __k::CompactSearch(SEARCH, __k::#form) });
    }
    let mut searcher = if plan.has_own_code {
        quote!({
            #[derive(__k::Clone, __k::Copy)]
            struct Searched;
            impl __k::Tables for Searched {
                #[inline(always)]
                fn get(&self) -> &__k::DfaSearch<'_> {
                    &SEARCH
                }
            }
            __k::Scanner(Searched)
        })
    } else {
        quote!(SEARCH)
    };
    if let Some(BorderDfa { letters: _, next }) = &plan.border_dfa {
        let columns = next.iter().map(|column| Literal::byte_string(column));
        let border_dfa =
            quote!(const { __k::BorderDfa { letters: LETTERS, next: &[#(*#columns),*] } });
        searcher = quote!(__k::AdjacentSearch { search: #searcher, border_dfa: #border_dfa });
    }
    quote!({ const SEARCH: __k::DfaSearch<'static> = #data; #searcher })
}

fn hybrid(plan: &HybridPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let nfa = plan.nfa.map(|NfaSearch { nfa, is_anchored }| {
        let stack = stack_words(nfa.words(1) as u32);
        quote!(__k::NfaSearch::<#stack> { nfa: NFA, is_anchored: #is_anchored })
    });
    let sweeper = match nfa {
        Some(nfa) if !emitter.is_hosted() => return nfa,
        Some(nfa) if plan.engine != Engine::Dfa => quote!(__k::Some(&#nfa)),
        _ => quote!(__k::None),
    };
    let HybridSearch {
        letters: _,
        is_anchored,
        min_len,
        required,
        stretches,
        starts,
        shortcut,
        dfa,
        backtracker,
        nfa: _,
    } = plan.search;
    let required = emitter.emit(&required);
    let stretches = hosted_only(stretches, emitter);
    let starts = hosted_only(starts, emitter);
    let shortcut = backtracker_use(shortcut);
    let dfa = emitter.emit(&dfa);
    let backtracker = backtracker_use(backtracker);
    quote!(__k::HybridSearch {
        letters: LETTERS,
        is_anchored: #is_anchored,
        min_len: #min_len,
        required: #required,
        stretches: #stretches,
        starts: #starts,
        shortcut: #shortcut,
        dfa: #dfa,
        backtracker: #backtracker,
        nfa: #sweeper,
    })
}

/// The searcher or the tagger of a pattern with look-around.
pub fn look_around(plan: &LookAroundPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let stack = stack_words(plan.scratch_words());
    let runner = match &plan.runner {
        RunnerPlan::Dfa(DfaRunner { table, last_start }) => {
            let fields = tagged_fields(table, emitter);
            quote!(__k::DfaRunner::<#stack> { table: __k::TaggedDfa #fields, last_start: #last_start })
        }
        RunnerPlan::Nfa(NfaRunner { nfa, starts, tags, width }) => {
            let (nfa, starts) = (emitter.emit(nfa), emitter.emit(starts));
            quote!(__k::NfaRunner::<#stack> { nfa: #nfa, starts: #starts, tags: #tags, width: #width })
        }
    };
    let contexts = emitter.emit(&plan.contexts);
    let search = quote!(__k::LookAroundSearch { contexts: #contexts, runner: &#runner });
    let Some((prefilter, margin)) = plan.prefilter.filter(|_| emitter.is_hosted()) else {
        return search;
    };
    let prefilter = emitter.emit(&prefilter);
    quote!({
        const SEARCH: __k::LookAroundSearch<'static> = #search;
        __k::FilteredSearch { search: SEARCH, prefilter: #prefilter, margin: #margin }
    })
}

/// The fields of a tagged DFA, in braces.
pub fn tagged_fields(table: &TaggedDfa<'_, 0>, emitter: &mut Emitter) -> TokenStream {
    let TaggedDfa { letters: _, next, actions, starts, programs, registers } = table;
    let next = emitter.emit(next);
    let [actions, starts, programs] = [actions, starts, programs].map(|bytes| emitter.emit(bytes));
    quote!({
        letters: LETTERS,
        next: #next,
        actions: #actions,
        starts: #starts,
        programs: #programs,
        registers: #registers,
    })
}

/// An item for each form of the pattern's program.
pub fn backtrackers(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let items = plan.backtrackers.iter().map(|&program| {
        let name = backtracker_name(program);
        let program = hosted_only(Some(program), emitter);
        quote!(const #name: __k::Option<&__k::Backtracker<'static>> = #program;)
    });
    items.collect()
}

/// The name of one of the [`backtrackers`], or `None`.
pub fn backtracker_use(program: Option<&Backtracker<'_>>) -> TokenStream {
    program.map_or(quote!(__k::None), |program| backtracker_name(program).into_token_stream())
}

fn backtracker_name(program: &Backtracker<'_>) -> Ident {
    format_ident!("BACKTRACKER_{}", program.allowance)
}

/// The `STACK` argument of an engine that needs so many words.
pub fn stack_words(words: u32) -> TokenStream {
    quote!({ __k::stack_words(#words) })
}

/// A reference to data that bare metal does without.
pub fn hosted_only<T: Emit>(value: Option<&T>, emitter: &mut Emitter) -> TokenStream {
    match value.filter(|_| emitter.is_hosted()).map(|value| emitter.emit(value)) {
        Some(value) => quote!(__k::Some(&#value)),
        None => quote!(__k::None),
    }
}

emit_fields! {
    LetterMap<'_> { of_byte, chars, single_bytes, end, neighbours, word }
    SearchTable<'_> { next, starts, first_loop, last_loop, first_match, last_match, last_idle, exits }
    Prefilter<'_> { finder, head, is_exact, alternative }
    CandidateFinder<'_> { skipper, probes, classes, looks_behind, buckets, second_stage, span, min_len, spelling }
    Head<'_> { stages, lead, is_loop, is_optional }
    WideMembers<'_> { short, undecided }
    Probe { offset, first, fold, bias, limit }
}

emit_variants!(Boundaries Engine SecondStage Skipper Validity WalkFirst);
emit_slices!(Probe);

emit_as! {
    &Prefilter<'_>: |&prefilter, emitter| {
        let prefilter = emitter.emit(prefilter);
        quote!(&#prefilter)
    };
    &SearchTable<'_>: |&table, emitter| {
        let table = emitter.emit(table);
        quote!(&#table)
    };
    &Contexts<'_>: |Contexts { letters: _, next, memory, resets }, emitter| {
        let (next, resets) = (emitter.emit(next), emitter.emit(resets));
        quote!(&__k::Contexts { letters: LETTERS, next: #next, memory: #memory, resets: #resets })
    };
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
            let automaton = emitter.emit(automaton);
            quote!(__k::MatchStart::Backward(#automaton))
        }
    };
    Buckets<'_>: |buckets, emitter| match buckets {
        Buckets::None => quote!(__k::Buckets::None),
        Buckets::Teddy(records) => {
            let records = emitter.emit(records);
            quote!(__k::Buckets::Teddy(#records))
        }
        Buckets::Pairs(table) => {
            let table = emitter.emit(table);
            quote!(__k::Buckets::Pairs(#table))
        }
    };
}

impl Emit for Backtracker<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self { letters: _, code, ops_len, deciding_len, allowance, has_optional_tags } = self;
        let code = emitter.emit(code);
        quote!(__k::Backtracker {
            letters: LETTERS,
            code: #code,
            ops_len: #ops_len,
            deciding_len: #deciding_len,
            allowance: #allowance,
            has_optional_tags: #has_optional_tags,
        })
    }
}

impl Emit for DfaSearch<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self {
            letters: _,
            forward,
            start,
            min_len,
            required,
            prefilter,
            shortcut,
            is_shortcut_for_lines,
        } = *self;
        let forward = emitter.emit(&forward);
        let start = emitter.emit(&start);
        let required = emitter.emit(&required);
        let prefilter = hosted_only(prefilter, emitter);
        let shortcut = backtracker_use(shortcut);
        quote!(__k::DfaSearch {
            letters: LETTERS,
            forward: #forward,
            start: #start,
            min_len: #min_len,
            required: #required,
            prefilter: #prefilter,
            shortcut: #shortcut,
            is_shortcut_for_lines: #is_shortcut_for_lines,
        })
    }
}

impl Emit for Runs<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self { letters: _, member_letters, min, max, boundaries, members, wide, finder } =
            *self;
        let member_letters = emitter.emit(&member_letters);
        let boundaries = emitter.emit(&boundaries);
        let members = emitter.emit(&members.filter(|_| emitter.is_hosted()));
        let wide = hosted_only(wide, emitter);
        let finder = hosted_only(finder, emitter);
        quote!(__k::Runs {
            letters: LETTERS,
            member_letters: #member_letters,
            min: #min,
            max: #max,
            boundaries: #boundaries,
            members: #members,
            wide: #wide,
            finder: #finder,
        })
    }
}
