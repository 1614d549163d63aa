//! Whether a pattern's program is quicker on short lines than its automata.
//!
//! A program's time goes by its operations, and an automaton's by the bytes that it reads. One
//! operation takes about as long as two steps of a DFA.

use kleene_runtime::bitstream::{BitOp, BitProgram};

use crate::captures::TaggerPlan;
use crate::search::SearcherPlan;

/// Loading a line into vectors takes as long as so many operations.
const LOAD_OPS: usize = 4;
const STEPS_PER_OP: usize = 2;
/// The bytes of a typical line, all of which a search reads if it has no anchor and no prefilter.
const TYPICAL_LINE: usize = 24;
/// A pattern with more operations than this is mostly alternatives, which cost a DFA nothing.
const MAX_SEARCHER_OPS: usize = 16;
/// A pattern with more operations than this needs the widest sets, and they cost as much as a tagged
/// DFA's steps.
const MAX_TAGGER_OPS: usize = 64;

pub fn beats_searcher(program: &BitProgram<'_>, searcher: &SearcherPlan<'_>) -> bool {
    let min_len = usize::from(program.min_len);
    let steps = match searcher {
        SearcherPlan::Nfa(_) => return true,
        // The kernels for short inputs have no loop either, and need no interpreter.
        SearcherPlan::Whole(plan, _) if plan.short.is_some() => return false,
        SearcherPlan::Dfa(search) if search.fixed.is_some() && search.prefilter.is_some() => {
            return false;
        }
        // The search for runs works on bit masks too, and costs as much as one operation.
        SearcherPlan::Dfa(search) if search.runs.is_some() => return op_count(program) == 1,
        SearcherPlan::Dfa(search) if !search.is_anchored() && search.prefilter.is_none() => {
            // A pattern that matches the empty word has its answer at the first byte.
            if min_len == 0 { 0 } else { min_len.max(TYPICAL_LINE) }
        }
        // A typical match is about half as long again as the shortest.
        _ => min_len + min_len / 2,
    };
    let ops = op_count(program);
    ops <= MAX_SEARCHER_OPS && STEPS_PER_OP * (LOAD_OPS + ops) <= steps
}

/// Automata read a match up to three times in order to find its groups, so the program nearly always
/// wins.
pub fn beats_tagger(
    program: &BitProgram<'_>,
    searcher: &SearcherPlan<'_>,
    tagger: Option<&TaggerPlan<'_>>,
) -> bool {
    match (searcher, tagger) {
        (SearcherPlan::Nfa(_), _) | (_, Some(TaggerPlan::Nfa(_))) => true,
        (_, Some(TaggerPlan::Dfa(..))) => op_count(program) <= MAX_TAGGER_OPS,
        // With no tags, there are still two scans for the two ends.
        (SearcherPlan::Dfa(search), None) if !search.is_anchored() && search.runs.is_none() => {
            op_count(program) <= MAX_SEARCHER_OPS / 2
        }
        (_, None) => beats_searcher(program, searcher),
    }
}

fn op_count(program: &BitProgram<'_>) -> usize {
    usize::from(program.ops_len) / BitOp::SIZE
}
