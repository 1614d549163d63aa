//! The choice of a searcher.

use kleene_runtime::generated::{
    DfaSearch, EndAnchored, Fixed, MatchStart, NfaSearch, Prefilter, SearchTable, Validity,
};

use super::context::SearchContext;
use super::symbols::HaystackKind;
use super::table::{Anchoring, search_table};
use super::{prefilter, runs};
use crate::dfa::ClassDfa;
use crate::dfa::shape::ByteView;
use crate::syntax::Tree;
use crate::whole::{self, Backend, Plan};
use crate::{Budget, Exceeded, Language, Symbols, nfa};

/// A larger NFA is not determinized a second time, to see whether the kernel for words of one
/// length suits it. That kernel takes words of at most 255 bytes, and only simple ones.
const MAX_FIXED_NFA_STATES: usize = 1000;

#[derive(Clone, Debug)]
#[allow(clippy::large_enum_variant, reason = "there is one for each macro call")]
pub enum SearcherPlan<'a> {
    /// For a pattern that is anchored at both ends.
    Whole(Plan<'a>, Validity),
    Dfa(DfaSearch<'a>),
    EndAnchored(EndAnchored<'a>),
    Nfa(NfaSearch<'a, 0>),
}

/// The searcher for `tree`, which is the one pattern of `context`.
pub fn searcher<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let dfa = if context.is_whole() {
        context.attempt_dfa(|budget| whole_searcher(context, budget))?
    } else if context.has_boundary_among_bytes() {
        None
    } else if context.properties.is_end_anchored {
        context.attempt_dfa(|budget| end_anchored_searcher(context, budget))?
    } else {
        context.attempt_dfa(|budget| forward_searcher(tree, context, budget))?
    };
    match dfa {
        Some(searcher) => Ok(searcher),
        None => Ok(SearcherPlan::Nfa(NfaSearch {
            nfa: context.program()?,
            is_anchored: context.properties.is_start_anchored,
            prefilter: prefilter(tree, context),
        })),
    }
}

fn whole_searcher<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let language = Language::new(ClassDfa::minimal(&context.nfa, budget)?, &context.names);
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
    Ok(SearcherPlan::Whole(whole::plan(&language, backend, context.arena), validity))
}

fn end_anchored_searcher<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let backward = backward_table(context, budget)?;
    Ok(SearcherPlan::EndAnchored(EndAnchored { letters: context.letters()?.map, backward }))
}

fn forward_searcher<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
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
    Ok(SearcherPlan::Dfa(DfaSearch {
        letters: letters.map,
        forward,
        start,
        min_len: properties.min_len as u32,
        // The kernel only adds speed, so it must not cost the pattern its DFAs.
        fixed: fixed_kernel(tree, context, budget).unwrap_or(None),
        prefilter: prefilter(tree, context),
        runs: runs::runs(tree, letters, arena),
    }))
}

fn backward_table<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearchTable<'a>, Exceeded> {
    let reversed = nfa::reversed(&context.patterns, &context.nfa, budget)?;
    search_table(&reversed, context.letters()?, Anchoring::Anchored, budget, context.arena)
}

fn prefilter<'a>(tree: &Tree, context: &SearchContext<'a>) -> Option<&'a Prefilter<'a>> {
    if context.properties.is_start_anchored {
        return None;
    }
    Some(context.arena.alloc(prefilter::best(tree, context.arena)?))
}

/// The whole-input kernel for words of one length, if that is what the matches are.
fn fixed_kernel<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<Option<&'a Fixed<'a>>, Exceeded> {
    let nfa = &context.nfa;
    let Some(len @ 1..=255) = tree.fixed_len() else { return Ok(None) };
    if nfa.looks.any || nfa.symbols != Symbols::Bytes || nfa.states.len() >= MAX_FIXED_NFA_STATES {
        return Ok(None);
    }
    let dfa = ClassDfa::minimal(nfa, budget)?;
    if dfa.state_count() == 0 {
        return Ok(None);
    }
    let fixed = whole::fixed::fixed(&ByteView::new(&dfa), len as u8, context.arena);
    Ok(fixed.filter(|fixed| fixed.segments.is_empty()).map(|fixed| &*context.arena.alloc(fixed)))
}
