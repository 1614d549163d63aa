//! The automata of a search. Their expressions refer to the item `LETTERS`.

use kleene_compiler::plan::search::{
    LazyPlan, LookAroundPlan, RunnerPlan, SweeperPlan, SweepersPlan,
};
use kleene_search::generated::{
    AttemptTable, Contexts, DfaRunner, DfaTables, EndAnchored, MatchStart, NfaProgram, NfaRunner,
    NfaSweeper, SearchTable, TaggedDfa,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields, emit_references};

/// The `STACK` argument of an engine that needs so many words.
pub fn stack_words(words: u32) -> TokenStream {
    quote!({ __k::stack_words(#words) })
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

/// A Pike VM for the program that `nfa` refers to.
fn pike(sweeper: &NfaSweeper<'_, 0>, nfa: &TokenStream) -> TokenStream {
    let (stack, is_anchored) = (stack_words(sweeper.nfa.words(1) as u32), sweeper.is_anchored);
    quote!(__k::NfaSweeper::<#stack> { nfa: #nfa, is_anchored: #is_anchored })
}

emit_fields! {
    SearchTable<'_> { next, starts, last_loop, first_match, last_match, last_idle, exits }
    DfaTables<'_> { letters, forward, start }
    AttemptTable<'_> { letters, table }
    EndAnchored<'_> { letters, backward }
    Contexts<'_> { letters, next, memory, resets }
    NfaProgram<'_> { letters, states, start, sets, readers, branches }
}

emit_references!(SearchTable Contexts NfaProgram);

emit_as! {
    MatchStart<'_>: |start, emitter| match start {
        MatchStart::Anchored => quote!(__k::MatchStart::Anchored),
        MatchStart::Floor => quote!(__k::MatchStart::Floor),
        MatchStart::ByLength(len) => quote!(__k::MatchStart::ByLength(#len)),
        MatchStart::Backward(automaton) => {
            let automaton = emitter.emit(automaton);
            quote!(__k::MatchStart::Backward(#automaton))
        }
    };
    SweeperPlan<'_>: |plan, emitter| match plan {
        SweeperPlan::Tables(tables) => emitter.emit(tables),
        SweeperPlan::Attempts(table) => emitter.emit(table),
        SweeperPlan::Lazy(plan) => emitter.emit(plan),
        SweeperPlan::Nfa(sweeper) => pike(sweeper, &emitter.emit(&sweeper.nfa)),
        SweeperPlan::LookAround(plan) => emitter.emit(plan),
    };
}

impl Emit for SweepersPlan<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let attempts = match self.attempts.as_ref().map(|plan| emitter.emit(plan)) {
            Some(attempts) => quote!(__k::Some(&#attempts)),
            None => quote!(__k::None),
        };
        let (sweeps, log_sweep_cost) = (emitter.emit(&self.sweeps), self.log_sweep_cost());
        quote!(__k::Sweepers { attempts: #attempts, sweeps: &#sweeps, log_sweep_cost: #log_sweep_cost })
    }
}

impl Emit for LazyPlan<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self { stand_in, backward, is_end_anchored, room } = self;
        let (forward, backward) = (emitter.emit(&stand_in.nfa), emitter.emit(backward));
        let stand_in = pike(stand_in, &quote!(FORWARD));
        quote!({
            const FORWARD: &__k::NfaProgram<'static> = #forward;
            const BACKWARD: __k::Option<&__k::NfaProgram<'static>> = #backward;
            fn cache() -> &'static [__k::AtomicU32] {
                static CACHE: __k::SharedWords<{ __k::cache_words(FORWARD, BACKWARD, #room) }> = __k::SharedWords::zeroed();
                __k::SharedWords::words(&CACHE)
            }
            const LAZY: __k::LazyDfa<'static> = __k::LazyDfa {
                forward: FORWARD,
                backward: BACKWARD,
                is_end_anchored: #is_end_anchored,
                cache: &cache,
                stand_in: &#stand_in,
            };
            LAZY
        })
    }
}

/// The sweeper or the tagger of a pattern with look-around.
impl Emit for LookAroundPlan<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let stack = stack_words(self.scratch_words());
        let runner = match &self.runner {
            RunnerPlan::Dfa(DfaRunner { table, last_start }) => {
                let fields = tagged_fields(table, emitter);
                quote!(__k::DfaRunner::<#stack> { table: __k::TaggedDfa #fields, last_start: #last_start })
            }
            RunnerPlan::Nfa(NfaRunner { nfa, starts, tags, width }) => {
                let (nfa, starts) = (emitter.emit(nfa), emitter.emit(starts));
                quote!(__k::NfaRunner::<#stack> { nfa: #nfa, starts: #starts, tags: #tags, width: #width })
            }
        };
        let (contexts, is_for_attempts) = (emitter.emit(&self.contexts), self.is_for_attempts);
        quote!(__k::LookAroundSweeper { contexts: #contexts, runner: &#runner, is_for_attempts: #is_for_attempts })
    }
}
