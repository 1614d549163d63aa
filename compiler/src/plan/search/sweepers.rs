//! The choice of the automata that make a pattern's attempts and sweeps: the first of these that is
//! small.
//!
//! | Attempts | Sweeps |
//! |---|---|
//! | one DFA for both | |
//! | a DFA | the lazy DFA, or a series of attempts |
//! | the lazy DFA for both, or on bare metal the NFA | |

use kleene_search::Engine;
use kleene_search::generated::{
    AttemptTable, DfaTables, MatchStart, NfaProgram, NfaSweeper, SearchTable,
};

use super::context::{Reasons, SearchContext, Trial};
use super::look_around::{LookAroundPlan, RunnerPlan, look_around_attempts, look_around_sweeps};
use super::table::{Anchoring, search_table};
use crate::{Budget, Exceeded, Target};

/// If no match has more bytes than this, attempts alone take no longer than the NFA might.
const MAX_UNSWEPT_LEN: usize = 1024;

/// The words that a lazy DFA has for its states. Two megabytes hold some thousands.
const CACHE_ROOM: usize = 512 * 1024;
/// The patterns of a large set share so many, but none gets less than the minimum.
const SET_ROOM: usize = 8 * CACHE_ROOM;
const MIN_CACHE_ROOM: usize = 16 * 1024;
/// In a larger set, a member does without a lazy DFA if it can, for the sake of the bytes and the
/// build.
const MAX_FELLOWS_WITH_LAZY_DFA: usize = 256;

/// What [`Sweepers::log_sweep_cost`](kleene_search::generated::Sweepers) is for the Pike VM.
const LOG_NFA_COST: u8 = 6;

/// What a pattern is searched for as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Standing {
    Alone,
    /// A pattern of a set that is also a `Regex`.
    Each,
    /// A member of a split set. That has filters of its own, and must be cheap to build.
    Member,
}

#[derive(Clone)]
pub enum SweeperPlan<'a> {
    Tables(DfaTables<'a>),
    Attempts(AttemptTable<'a>),
    Lazy(LazyPlan<'a>),
    Nfa(NfaSweeper<'a, 0>),
    LookAround(LookAroundPlan<'a>),
}

/// A `LazyDfa` without its cache.
#[derive(Clone, Copy)]
pub struct LazyPlan<'a> {
    /// It has the forward program.
    pub stand_in: NfaSweeper<'a, 0>,
    pub backward: Option<&'a NfaProgram<'a>>,
    pub is_end_anchored: bool,
    /// The words of the cache that are for states.
    pub room: u32,
}

#[derive(Clone)]
pub struct SweepersPlan<'a> {
    pub attempts: Option<SweeperPlan<'a>>,
    pub sweeps: SweeperPlan<'a>,
    /// What bounds their time.
    pub engine: Engine,
}

impl<'a> SweepersPlan<'a> {
    pub(super) fn only(sweeps: SweeperPlan<'a>, engine: Engine) -> Self {
        Self { attempts: None, sweeps, engine }
    }

    pub fn log_sweep_cost(&self) -> u8 {
        match &self.sweeps {
            SweeperPlan::Tables(_) | SweeperPlan::Lazy(_) => 0,
            SweeperPlan::LookAround(plan) if plan.engine() == Engine::Dfa => 0,
            _ => LOG_NFA_COST,
        }
    }

    /// The most words of memory that are needed at once.
    pub fn scratch_words(&self) -> u32 {
        self.attempts
            .iter()
            .chain([&self.sweeps])
            .map(SweeperPlan::scratch_words)
            .max()
            .unwrap_or(0)
    }
}

impl SweeperPlan<'_> {
    pub fn scratch_words(&self) -> u32 {
        match self {
            Self::Tables(_) | Self::Attempts(_) => 0,
            Self::Nfa(pike) | Self::Lazy(LazyPlan { stand_in: pike, .. }) => {
                pike.nfa.words(1) as u32
            }
            Self::LookAround(plan) => plan.scratch_words(),
        }
    }
}

/// One DFA for attempts and sweeps, and what finds the start of a match.
pub(super) fn dfa_tables<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<DfaTables<'a>, Exceeded> {
    let SearchContext { nfa, properties, letters, arena, .. } = context;
    let anchoring =
        if properties.is_start_anchored { Anchoring::Anchored } else { Anchoring::Either };
    let forward = search_table(nfa, letters, anchoring, budget, arena)?;
    let start = if properties.is_start_anchored {
        MatchStart::Anchored
    } else if properties.min_len == 0 && !properties.looks.any {
        MatchStart::Floor
    } else if properties.max_len == Some(properties.min_len) {
        MatchStart::ByLength(context.min_len())
    } else {
        MatchStart::Backward(arena.alloc(backward_table(context, budget)?))
    };
    Ok(DfaTables { letters: letters.map, forward, start })
}

pub(super) fn backward_table<'a>(
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearchTable<'a>, Exceeded> {
    let reversed = context.reversed_nfa(budget)?;
    search_table(&reversed, &context.letters, Anchoring::Anchored, budget, context.arena)
}

/// A DFA for attempts, unless it would be no smaller than the one that has been given up.
pub(super) fn attempt_table<'a>(
    context: &SearchContext<'a>,
    trial: Trial,
) -> Option<AttemptTable<'a>> {
    if context.properties.is_start_anchored || context.has_boundary_among_bytes() {
        return None;
    }
    let SearchContext { nfa, letters, arena, .. } = context;
    let table = context
        .try_dfa(trial, |budget| search_table(nfa, letters, Anchoring::Anchored, budget, arena));
    Some(AttemptTable { letters: letters.map, table: table.ok()?? })
}

/// Whether attempts at each start in turn take linear time.
pub(super) fn has_short_matches(context: &SearchContext<'_>) -> bool {
    context.properties.max_len.is_some_and(|len| len <= MAX_UNSWEPT_LEN)
}

/// The sweepers of a pattern that has no [`dfa_tables`] and no look-around.
pub(super) fn without_dfa_tables<'a>(
    context: &SearchContext<'a>,
    standing: Standing,
    reasons: &mut Reasons,
) -> Result<SweepersPlan<'a>, Exceeded> {
    if context.options.target == Target::BareMetal {
        reasons.push("bare metal has no memory to spare for a lazy DFA: the Pike VM sweeps");
        return Ok(SweepersPlan::only(SweeperPlan::Nfa(pike(context)), Engine::Nfa));
    }
    let attempts = attempt_table(context, context.trial_before_nfa());
    let engine = match attempts {
        Some(_) if has_short_matches(context) => Engine::Dfa,
        _ => context.options.engine.unwrap_or(Engine::Hybrid),
    };
    let attempts = attempts.map(SweeperPlan::Attempts);
    let is_one_of_many =
        standing == Standing::Member && context.options.fellows.get() > MAX_FELLOWS_WITH_LAZY_DFA;
    match attempts {
        Some(sweeps) if engine == Engine::Dfa && (is_one_of_many || !context.has_lazy_dfa()) => {
            reasons.push("the DFA for attempts is small and matches are short: it sweeps too");
            return Ok(SweepersPlan::only(sweeps, engine));
        }
        Some(_) => reasons.push("the DFA for attempts is small: the lazy DFA only sweeps"),
        None => reasons.push("there is no small DFA for attempts: the lazy DFA makes them too"),
    }
    Ok(SweepersPlan { attempts, sweeps: SweeperPlan::Lazy(lazy_dfa(context, standing)?), engine })
}

pub fn lazy_dfa<'a>(
    context: &SearchContext<'a>,
    standing: Standing,
) -> Result<LazyPlan<'a>, Exceeded> {
    let backward = match context.properties.is_start_anchored {
        true => None,
        false => {
            Some(context.program(&context.reversed_nfa(&mut context.options.pattern_budget())?))
        }
    };
    Ok(LazyPlan {
        stand_in: pike(context),
        backward,
        // Read from the end, a match has no label, and a sweep no limit.
        is_end_anchored: context.properties.is_end_anchored && standing != Standing::Member,
        room: (SET_ROOM / context.options.fellows).clamp(MIN_CACHE_ROOM, CACHE_ROOM) as u32,
    })
}

fn pike<'a>(context: &SearchContext<'a>) -> NfaSweeper<'a, 0> {
    NfaSweeper {
        nfa: context.program(&context.nfa),
        is_anchored: context.properties.is_start_anchored,
    }
}

/// The sweepers of a pattern with look-around. As for any other, attempts need the smaller DFA.
pub(super) fn with_look_around<'a>(
    context: &SearchContext<'a>,
    standing: Standing,
    reasons: &mut Reasons,
) -> Result<SweepersPlan<'a>, Exceeded> {
    let sweeps = look_around_sweeps(context)?;
    reasons.push(match sweeps.engine() {
        Engine::Dfa => {
            "a look-around sees more than one symbol: a tagged DFA of the product sweeps"
        }
        _ => "the product of the look-arounds has no small DFA for sweeps: the Pike VM sweeps",
    });
    let are_sweeps_slow = match sweeps.runner {
        RunnerPlan::Dfa(runner) => {
            runner.table.has_many_registers() && context.options.target == Target::Hosted
        }
        RunnerPlan::Nfa(_) => true,
    };
    // A set must be able to stop a member from starting further matches.
    let wants_attempts = are_sweeps_slow || standing == Standing::Member;
    let attempts = if wants_attempts && sweeps.contexts.is_some() {
        look_around_attempts(&sweeps, context)
    } else {
        None
    };
    reasons.extend(attempts.map(|_| "the product's DFA for attempts is small: it makes them"));
    let engine = match sweeps.engine() {
        Engine::Nfa if attempts.is_some() => Engine::Hybrid,
        engine => engine,
    };
    Ok(SweepersPlan {
        attempts: attempts.map(SweeperPlan::LookAround),
        sweeps: SweeperPlan::LookAround(sweeps),
        engine,
    })
}
