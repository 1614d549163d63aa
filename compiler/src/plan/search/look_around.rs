//! The sweepers and the tagger for a pattern whose look-around sees more than one symbol.

use kleene_runtime::table::Width;
use kleene_search::Engine;
use kleene_search::generated::{Contexts, DfaRunner, LetterMap, NfaRunner};

use super::context::{SearchContext, Trial};
use super::program::{program_from, tags_per_pass};
use crate::dfa::look_around::{Aim, Eliminated, eliminate};
use crate::dfa::{Letters, ProgramId, StateId, TaggedGraph, TaggedStart, tagged_construction};
use crate::interner::Interner;
use crate::plan::tagged_table::tagged_table;
use crate::table::{bit_set, cells, transitions};
use crate::{Arena, Budget, Exceeded, Neighbour};

#[derive(Clone, Copy, Debug)]
pub struct LookAroundPlan<'a> {
    /// Absent if a match can start only at the start of the haystack.
    pub contexts: Option<&'a Contexts<'a>>,
    pub runner: RunnerPlan<'a>,
    pub is_for_attempts: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum RunnerPlan<'a> {
    Dfa(DfaRunner<'a, 0>),
    Nfa(NfaRunner<'a, 0>),
}

impl LookAroundPlan<'_> {
    pub fn engine(&self) -> Engine {
        match self.runner {
            RunnerPlan::Dfa(_) => Engine::Dfa,
            RunnerPlan::Nfa(_) => Engine::Nfa,
        }
    }

    /// The words of memory that the runner needs.
    pub fn scratch_words(&self) -> u32 {
        match self.runner {
            RunnerPlan::Dfa(runner) => runner.table.registers,
            RunnerPlan::Nfa(runner) => runner.nfa.words(runner.width as usize) as u32,
        }
    }
}

pub fn look_around_sweeps<'a>(context: &SearchContext<'a>) -> Result<LookAroundPlan<'a>, Exceeded> {
    plan(Aim::Span, 2, context)
}

/// What makes the attempts beside `sweeps`, if a DFA can.
pub fn look_around_attempts<'a>(
    sweeps: &LookAroundPlan<'a>,
    context: &SearchContext<'a>,
) -> Option<LookAroundPlan<'a>> {
    let plan = plan(Aim::Attempt, 2, context).ok().filter(|plan| plan.engine() == Engine::Dfa)?;
    let cells = |plan: &LookAroundPlan<'a>| plan.contexts.map(|contexts| contexts.next.cells);
    assert!(
        cells(&plan) == cells(sweeps),
        "the two share a checkpoint, so they must number the contexts alike"
    );
    Some(LookAroundPlan { is_for_attempts: true, contexts: sweeps.contexts, ..plan })
}

pub fn look_around_tagger<'a>(
    tags: u32,
    context: &SearchContext<'a>,
) -> Result<LookAroundPlan<'a>, Exceeded> {
    plan(Aim::Groups, tags, context)
}

fn plan<'a>(
    aim: Aim,
    tags: u32,
    context: &SearchContext<'a>,
) -> Result<LookAroundPlan<'a>, Exceeded> {
    // The product can explode as a DFA does, so it gets the limits of one.
    let budget = &mut Budget::new(context.options.limits);
    look_around_plan(&look_around_product(aim, context, budget)?, tags, context, budget)
}

fn look_around_product(
    aim: Aim,
    context: &SearchContext<'_>,
    budget: &mut Budget,
) -> Result<Eliminated, Exceeded> {
    eliminate(&context.nfa, &letters(context), aim, context.properties.is_start_anchored, budget)
}

/// What runs a product that has so many tags.
fn look_around_plan<'a>(
    product: &Eliminated,
    tags: u32,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<LookAroundPlan<'a>, Exceeded> {
    let map = context.letters.map;
    let contexts = match context.properties.is_start_anchored {
        true => None,
        false => Some(context_table(
            &product.next_contexts,
            product.letters.count(),
            map,
            context.arena,
            budget,
        )?),
    };

    let Eliminated { nfa, letters, starts, .. } = product;
    let start = |&state| TaggedStart { behind: Neighbour::OTHER, state };
    let entries: Vec<TaggedStart> = starts.iter().map(start).collect();
    let dfa = context.try_dfa(Trial::LARGE, |budget| {
        tagged_construction(nfa, letters, tags as usize, &entries, budget)
    })?;
    let runner = match dfa {
        Some(mut dfa) => {
            end_at_final_states(&mut dfa, letters);
            let last_start = dfa.starts.iter().map(|start| start.0).max().unwrap_or(0);
            RunnerPlan::Dfa(DfaRunner { table: tagged_table(&dfa, map, context.arena), last_start })
        }
        None => {
            let (nfa, starts) = program_from(nfa, starts, letters, map, context.arena);
            let starts = cells(&starts, Width::Four, context.arena);
            RunnerPlan::Nfa(NfaRunner { nfa, starts, tags, width: tags_per_pass(&nfa, tags) })
        }
    };
    Ok(LookAroundPlan { contexts, runner, is_for_attempts: false })
}

/// The letters of the search or, for a Unicode word boundary among raw bytes, nine for each of those.
fn letters(context: &SearchContext<'_>) -> Letters {
    let letters = context.letters.letters.clone();
    if context.has_boundary_among_bytes() { letters.with_guesses() } else { letters }
}

/// Takes the edges from each state in which a match can no longer change, so that a run ends there.
fn end_at_final_states(dfa: &mut TaggedGraph, letters: &Letters) {
    for state in dfa.graph.live_states() {
        let actions = &dfa.actions[state.index()];
        let stop = actions.stops[Neighbour::OTHER.index()];
        let row = &mut dfa.graph.next[state.index() * letters.count()..][..letters.count()];
        let stays =
            |letter: usize| row[letter] == state && actions.edges[letter] == ProgramId::EMPTY;
        let is_final = stop.is_some()
            && stop == actions.stops[Neighbour::EDGE.index()]
            && letters.symbols().all(stays);
        if is_final {
            row.fill(StateId::DEAD);
        }
    }
}

/// `next[context][letter]` in the format of `kleene-search`.
pub fn context_table<'a>(
    next: &[u32],
    letters: usize,
    map: &'a LetterMap<'a>,
    arena: &'a Arena,
    budget: &mut Budget,
) -> Result<&'a Contexts<'a>, Exceeded> {
    let is_reset = |letter: usize| next.chunks(letters).all(|row| row[letter] == next[letter]);
    let resets: Vec<bool> = (0..letters).map(is_reset).collect();
    Ok(arena.alloc(Contexts {
        letters: map,
        next: transitions(next, letters, (next.len() / letters) as u32 - 1, arena),
        memory: memory(next, letters, budget)?.unwrap_or(Contexts::UNBOUNDED),
        resets: arena.slice(&bit_set(&resets)),
    }))
}

/// The fewest letters that always decide the state of a DFA, if any number does: its order as a
/// *definite* automaton. States with equal rows are alike after one letter, so this merges those, and
/// counts the rounds until one is left.
fn memory(next: &[u32], letters: usize, budget: &mut Budget) -> Result<Option<u32>, Exceeded> {
    let mut next = next.to_vec();
    let mut rounds = 0;
    while next.len() > letters {
        budget.spend(10 * next.len(), 0)?;
        let mut rows = Interner::new();
        let merged: Vec<u32> = next.chunks(letters).map(|row| rows.intern(row).0).collect();
        if rows.len() == merged.len() {
            return Ok(None);
        }
        let targets = (0..rows.len()).flat_map(|row| rows.get(row));
        next = targets.map(|&target| merged[target as usize]).collect();
        rounds += 1;
    }
    Ok(Some(rounds))
}
