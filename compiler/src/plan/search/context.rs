//! What the searcher and the tagger of some patterns are both built from.

use std::num::NonZeroUsize;

use crate::Target;
use kleene_search::Engine;
use kleene_search::search::{DEFAULT_STACK_LIMIT, NfaProgram};

use super::letters::SearchLetters;
use super::program::{pike_words, program};
use super::symbols::choose_symbols;
use crate::HaystackKind;
use crate::dfa::look_around::with_neighbours;
use crate::nfa::{Nfa, Tag, reversed, thompson_with_tags};
use crate::plan::whole::Backend;
use crate::syntax::{Properties, Tree};
use crate::{Arena, Budget, EdgeList, Exceeded, Limit, Limits, Name, Symbols};

/// Unless the user sets them, the limits on a pattern and its NFA are these multiples of those of
/// `dfa!`. That is enough for all that the `regex` crate takes at its own default limits.
const PATTERN_WORK_FACTOR: u64 = 40;
const PATTERN_MEMORY_FACTOR: u64 = 4;

/// Unless the user sets them, the limits on a trial of a DFA are small, so that giving one up
/// takes a fraction of a second. They grow with the NFA: an exploding DFA quickly
/// outgrows any multiple of its size.
#[derive(Clone, Copy)]
pub struct Trial {
    states: usize,
    work: u64,
    work_per_nfa_state: u64,
}

impl Trial {
    pub const LARGE: Self = Self { states: 10_000, work: 10_000_000, work_per_nfa_state: 2_000 };
    /// For a DFA in whose place there would be something nearly as quick.
    pub const SMALL: Self = Self { states: 500, work: 500_000, work_per_nfa_state: 2_000 };
    /// A set may have thousands of members.
    pub const OF_MEMBER: Self = Self { states: 200, work: 100_000, work_per_nfa_state: 1_000 };
}

/// Why a plan is as it is: a sentence for each choice, in order.
pub type Reasons = Vec<&'static str>;

const TRIAL_STATES_PER_NFA_STATE: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct SearchOptions {
    pub haystack: HaystackKind,
    /// `None` for a DFA where it is small enough.
    pub engine: Option<Engine>,
    pub target: Target,
    /// [`Backend::Match`] gives the pattern code of its own. Otherwise it is tables for shared code.
    pub backend: Backend,
    pub limits: Limits,
    /// The most bytes of working memory where there is no heap, if the user has said.
    pub stack_limit: Option<u64>,
    /// The number of patterns that are compiled side by side, as those of a set are.
    pub fellows: NonZeroUsize,
}

impl SearchOptions {
    /// The bytes of a word on the widest targets.
    pub const MAX_WORD_BYTES: u64 = 8;

    /// The options of a call that gives none.
    pub fn new(haystack: HaystackKind) -> Self {
        let limits = Limits::default();
        Self {
            haystack,
            engine: None,
            target: Target::Hosted,
            backend: Backend::Auto,
            limits,
            stack_limit: None,
            fellows: NonZeroUsize::MIN,
        }
    }

    pub fn has_own_code(self) -> bool {
        self.backend == Backend::Match
    }

    /// Whether so many words of working memory fit on the stack of any target, and so need no heap.
    pub(crate) fn has_room_for(self, words: usize) -> bool {
        words as u64 * Self::MAX_WORD_BYTES <= self.stack_limit.unwrap_or(DEFAULT_STACK_LIMIT)
    }

    /// The budget for parsing a pattern, or for building its NFA.
    pub(crate) fn pattern_budget(self) -> Budget {
        let factor = |limit, factor| if self.limits.given(limit).is_some() { 1 } else { factor };
        let work = factor(Limit::Work, PATTERN_WORK_FACTOR);
        let memory = factor(Limit::Memory, PATTERN_MEMORY_FACTOR);
        Budget::new(self.limits.scaled(work, memory))
    }
}

pub struct SearchContext<'a> {
    pub patterns: Vec<EdgeList<Tree>>,
    /// What is true of a match of any of the patterns.
    pub properties: Properties,
    pub names: Vec<Name>,
    pub options: SearchOptions,
    /// If it still has look-around, only `search/look_around.rs` and the DFA for whole inputs take it.
    pub nfa: Nfa,
    pub arena: &'a Arena,
    pub letters: SearchLetters<'a>,
}

impl<'a> SearchContext<'a> {
    /// `tags[pattern][slot]` is the tag of a group's start or end, if it needs one.
    pub fn new(
        trees: &[Tree],
        tags: &[Vec<Option<Tag>>],
        names: &[Name],
        options: SearchOptions,
        arena: &'a Arena,
    ) -> Result<Self, Exceeded> {
        let budget = &mut options.pattern_budget();
        let patterns: Vec<_> = trees.iter().cloned().map(EdgeList::single).collect();
        let properties = trees.iter().map(|tree| *tree.properties()).reduce(Properties::or);
        let properties = properties.expect("there is a pattern");
        let symbols = choose_symbols(trees, &properties, options.haystack, budget)?;
        let nfa = thompson_with_tags(&patterns, tags, symbols, budget)?;
        let nfa = with_neighbours(nfa, options.haystack == HaystackKind::Text, budget)?;
        let budget = &mut options.pattern_budget();
        let letters = SearchLetters::new(&nfa, names, options.haystack, budget, arena)?;
        Ok(Self { patterns, properties, names: names.to_vec(), options, nfa, arena, letters })
    }

    /// Whether a match is always the whole haystack.
    pub fn is_whole(&self) -> bool {
        self.properties.is_start_anchored && self.properties.is_end_anchored
    }

    /// The bytes in the shortest match, or as many as the runtime can be told.
    pub fn min_len(&self) -> u32 {
        self.properties.min_len.try_into().unwrap_or(u32::MAX)
    }

    /// Whether there is a Unicode word boundary among raw bytes. A letter then does not show enough
    /// of the haystack, so no DFA over its letters can search or find groups.
    pub fn has_boundary_among_bytes(&self) -> bool {
        self.nfa.symbols == Symbols::Bytes && self.nfa.looks.unicode_word
    }

    /// The NFA that reads the patterns from their ends.
    pub fn reversed_nfa(&self, budget: &mut Budget) -> Result<Nfa, Exceeded> {
        let nfa = reversed(&self.patterns, &self.nfa, budget)?;
        let nfa = with_neighbours(nfa, self.options.haystack == HaystackKind::Text, budget)?;
        assert!(!nfa.looks.around, "only look-arounds of one symbol are read backwards");
        Ok(nfa)
    }

    /// The pattern's NFA or its reverse, in the format of `kleene-search`.
    pub fn program(&self, nfa: &Nfa) -> &'a NfaProgram<'a> {
        program(nfa, &self.letters, self.arena)
    }

    /// Whether the lazy DFA and the step program are there, and the Pike VM behind them needs no heap.
    pub fn has_lazy_dfa(&self) -> bool {
        self.options.target == Target::Hosted && self.options.has_room_for(pike_words(&self.nfa))
    }

    /// The trial of a DFA whose job would otherwise go to those.
    pub fn trial_before_nfa(&self) -> Trial {
        if self.has_lazy_dfa() { Trial::SMALL } else { Trial::LARGE }
    }

    /// Has `build` make a DFA, or gives `None` if the NFA is to do its job. Passing a limit is an
    /// error only if the user insists on a DFA.
    pub fn try_dfa<T>(
        &self,
        trial: Trial,
        build: impl FnOnce(&mut Budget) -> Result<T, Exceeded>,
    ) -> Result<Option<T>, Exceeded> {
        match self.options.engine {
            Some(Engine::Dfa) => build(&mut self.trial_budget(trial)).map(Some),
            Some(_) => Ok(None),
            None => Ok(build(&mut self.trial_budget(trial)).ok()),
        }
    }

    /// A search's `state_limit` counts states before minimization. A user who gives it wants a large
    /// DFA, so it lifts the small limit on work too.
    pub fn trial_budget(&self, trial: Trial) -> Budget {
        let mut limits = self.options.limits;
        let mut states = limits.get(Limit::States) as usize;
        if self.options.engine.is_none() && limits.given(Limit::States).is_none() {
            let size = self.nfa.states.len();
            states = trial.states + TRIAL_STATES_PER_NFA_STATE * size;
            if limits.given(Limit::Work).is_none() {
                let work = trial.work + trial.work_per_nfa_state * size as u64;
                limits = limits.with(Limit::Work, work.min(limits.get(Limit::Work)));
            }
        }
        let mut budget = Budget::new(limits);
        budget.construction_states = states;
        budget
    }
}
