//! The choice of a searcher.

use kleene_runtime::generated::Validity;
use kleene_search::Engine;
use kleene_search::generated::{
    Backtracker, DfaSearch, EndAnchored, HybridSearch, MatchStart, NfaSearch, Runs, SearchTable,
};

use super::backtrack::BacktrackPlan;
use super::context::SearchContext;
use super::look_around::{LookAroundPlan, look_around_searcher};
use super::prefilter::{Prefilters, required_byte};
use super::runs::runs;
use super::table::{Anchoring, AttemptTable, attempt_table, search_table};
use crate::HaystackKind;
use crate::dfa::ClassDfa;
use crate::plan::whole::{self, Backend, Plan};
use crate::syntax::Tree;
use crate::{Budget, Exceeded, Language};

/// If no match has more bytes than this, attempts alone take no longer than the NFA might.
const MAX_UNSWEPT_LEN: usize = 1024;

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each macro call")]
pub enum SearcherPlan<'a> {
    /// For a pattern that is anchored at both ends.
    Whole(Plan<'a>, Validity),
    Runs(Runs<'a>),
    Dfa(DfaSearch<'a>),
    EndAnchored(EndAnchored<'a>),
    Hybrid(HybridPlan<'a>),
    LookAround(LookAroundPlan<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct HybridPlan<'a> {
    /// Without its NFA.
    pub search: HybridSearch<'a>,
    /// What finds the matches on a hosted target. Unless that is a DFA alone, `search` needs `nfa`.
    pub engine: Engine,
    /// Whether it has a DFA that is partial.
    pub is_partial: bool,
    /// This is the whole search on bare metal, since it is much the smaller. Absent if the user insists
    /// on a DFA.
    pub nfa: Option<NfaSearch<'a, 0>>,
}

/// The searcher for `tree`, which `context` has as its one pattern or as its branches.
pub fn searcher<'a>(
    tree: &Tree,
    backtrack: &BacktrackPlan<'_, 'a>,
    context: &SearchContext<'a>,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let dfa = if context.is_whole() {
        context.try_dfa(|budget| whole_searcher(tree, context, budget))
    } else if context.has_boundary_among_bytes() || context.nfa.looks.around {
        Ok(None)
    } else if context.properties.is_end_anchored {
        context.try_dfa(|budget| end_anchored_searcher(context, budget))
    } else {
        context.try_dfa(|budget| forward_searcher(tree, backtrack, context, budget))
    };
    match dfa {
        Ok(Some(searcher)) => Ok(searcher),
        Ok(None) if context.nfa.looks.around => {
            look_around_searcher(tree, context).map(SearcherPlan::LookAround)
        }
        Err(exceeded) if context.nfa.looks.around => Err(exceeded),
        Ok(None) => hybrid_searcher(tree, backtrack, context).map(SearcherPlan::Hybrid),
        Err(exceeded) => hybrid_of_dfa_alone(tree, backtrack, context).ok_or(exceeded),
    }
}

/// The searcher for one of the many patterns of a split set, which must be cheap to build. The set has
/// filters of its own, so a DFA gets no shortcuts, and a large one is given up soon.
pub fn member_searcher<'a>(
    tree: &Tree,
    backtrack: &BacktrackPlan<'_, 'a>,
    context: &SearchContext<'a>,
) -> Result<SearcherPlan<'a>, Exceeded> {
    if context.nfa.looks.around {
        return look_around_searcher(tree, context).map(SearcherPlan::LookAround);
    }
    if context.options.engine != Some(Engine::Nfa) && !context.has_boundary_among_bytes() {
        match plain_dfa_search(tree, context, &mut context.member_budget()) {
            Ok(search) => return Ok(SearcherPlan::Dfa(search)),
            Err(exceeded) if context.options.engine == Some(Engine::Dfa) => {
                return hybrid_of_dfa_alone(tree, backtrack, context).ok_or(exceeded);
            }
            Err(_) => {}
        }
    }
    hybrid_searcher(tree, backtrack, context).map(SearcherPlan::Hybrid)
}

/// For a user who insists on a DFA, the one for attempts may be enough.
fn hybrid_of_dfa_alone<'a>(
    tree: &Tree,
    backtrack: &BacktrackPlan<'_, 'a>,
    context: &SearchContext<'a>,
) -> Option<SearcherPlan<'a>> {
    let hybrid = hybrid_searcher(tree, backtrack, context).ok()?;
    (hybrid.engine == Engine::Dfa).then_some(SearcherPlan::Hybrid(hybrid))
}

fn whole_searcher<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let mut dfa = ClassDfa::determinize(&context.nfa, budget)?;
    dfa.graph.forget_labels();
    let language = Language::new(dfa.minimize(budget)?, &context.names);
    let language = language.written_as(tree);
    let validity = match context.options.haystack {
        HaystackKind::Text => Validity::Valid,
        HaystackKind::Bytes => Validity::Unknown,
    };
    // A search's own code is the kernels that `dfa!` has by default, and not a state machine.
    let backend = match context.options.backend {
        Backend::Match => Backend::Auto,
        Backend::Auto | Backend::Shared => Backend::Shared,
        Backend::Table => Backend::Table,
    };
    Ok(SearcherPlan::Whole(
        whole::plan(&language, context.options.target, backend, context.arena),
        validity,
    ))
}

fn end_anchored_searcher<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
    Ok(SearcherPlan::EndAnchored(EndAnchored {
        backward: backward_table(context, budget)?,
        letters: context.letters()?.map,
        min_len: context.min_len(),
    }))
}

fn forward_searcher<'a>(
    tree: &Tree,
    backtrack: &BacktrackPlan<'_, 'a>,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let letters = context.letters()?;
    if let Some(runs) = runs(tree, letters, context.arena) {
        return Ok(SearcherPlan::Runs(runs));
    }
    let plain = plain_dfa_search(tree, context, budget)?;
    let prefilter = Prefilters::new(tree).best(&letters.letters.alphabet, context.arena);
    let is_exact = prefilter.is_some_and(|prefilter| prefilter.is_exact);
    let shortcut = if is_exact { None } else { backtrack.for_attempts() };
    Ok(SearcherPlan::Dfa(DfaSearch {
        required: required_byte(tree, prefilter.map(|prefilter| &prefilter.finder)),
        prefilter,
        shortcut,
        is_shortcut_for_lines: shortcut.is_some() && backtrack.is_for_lines(),
        ..plain
    }))
}

/// A search with the DFAs alone.
fn plain_dfa_search<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<DfaSearch<'a>, Exceeded> {
    let SearchContext { nfa, properties, arena, .. } = context;
    let letters = context.letters()?;
    let anchoring =
        if properties.is_start_anchored { Anchoring::Anchored } else { Anchoring::Either };
    let forward = search_table(nfa, letters, anchoring, budget, arena)?;
    let start = if properties.is_start_anchored {
        MatchStart::Anchored
    } else if properties.min_len == 0 && !properties.looks.any {
        MatchStart::Floor
    } else if tree.fixed_len().is_some() {
        MatchStart::ByLength
    } else {
        MatchStart::Backward(arena.alloc(backward_table(context, budget)?))
    };
    Ok(DfaSearch {
        letters: letters.map,
        forward,
        start,
        min_len: context.min_len(),
        required: None,
        prefilter: None,
        shortcut: None,
        is_shortcut_for_lines: false,
    })
}

fn backward_table<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearchTable<'a>, Exceeded> {
    let reversed = context.reversed_nfa(budget)?;
    search_table(&reversed, context.letters()?, Anchoring::Anchored, budget, context.arena)
}

fn hybrid_searcher<'a>(
    tree: &Tree,
    backtrack: &BacktrackPlan<'_, 'a>,
    context: &SearchContext<'a>,
) -> Result<HybridPlan<'a>, Exceeded> {
    let SearchContext { properties, options, arena, .. } = context;
    let letters = context.letters()?;
    let is_anchored = properties.is_start_anchored;
    let dfa = match options.engine {
        Some(Engine::Nfa) => None,
        _ if context.has_boundary_among_bytes() => None,
        _ => attempt_table(&context.nfa, letters, &mut context.dfa_budget(), arena).ok(),
    };
    let needs_no_sweep =
        is_anchored || properties.max_len.is_some_and(|len| len <= MAX_UNSWEPT_LEN);
    let engine = match dfa {
        Some(AttemptTable { is_complete: true, .. }) if needs_no_sweep => Engine::Dfa,
        Some(_) => Engine::Hybrid,
        None => Engine::Nfa,
    };

    let prefilters = Prefilters::new(tree);
    let is_complete = dfa.as_ref().is_some_and(|dfa| dfa.is_complete);
    let backtracker: Option<&Backtracker<'_>> =
        if is_complete { None } else { backtrack.for_nfa() };
    let stretches = prefilters.for_stretches(&letters.letters.alphabet, arena);
    let starts = prefilters.for_starts(arena);
    let search = HybridSearch {
        letters: letters.map,
        is_anchored,
        min_len: context.min_len(),
        required: required_byte(tree, stretches.map(|prefilter| &prefilter.finder).or(starts)),
        stretches,
        starts,
        shortcut: if is_complete { backtrack.for_attempts() } else { None },
        dfa: dfa.map(|dfa| &*arena.alloc(dfa.table)),
        backtracker,
        nfa: None,
    };
    let nfa = match options.engine {
        Some(Engine::Dfa) => None,
        _ => Some(NfaSearch { nfa: context.program()?, is_anchored }),
    };
    let is_partial = search.dfa.is_some() && !is_complete;
    Ok(HybridPlan { search, engine, is_partial, nfa })
}
