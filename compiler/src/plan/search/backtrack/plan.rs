//! A pattern's one program, which is written only if some engine asks for it.

use std::cell::{OnceCell, RefCell};

use crate::Target;
use kleene_search::Engine;
use kleene_search::search::Backtracker;

use super::cost::Cycles;
use super::writer::write_program;
use crate::nfa::Tag;
use crate::plan::search::context::SearchContext;
use crate::plan::whole::Backend;
use crate::syntax::Tree;

/// The work for each two bytes after which a DFA, or the NFA, would have been quicker.
const ALLOWANCE_BEFORE_DFA: u16 = 1;
const ALLOWANCE_BEFORE_NFA: u16 = 64;

/// A deeper pattern gets no program. That bounds the recursion over it.
const MAX_DEPTH: usize = 40;

pub struct BacktrackPlan<'c, 'a> {
    /// The pattern, or its branches if it is labelled.
    branches: &'c [Tree],
    tags: &'c [Vec<Option<Tag>>],
    context: &'c SearchContext<'a>,
    program: OnceCell<Option<Backtracker<'a>>>,
    /// The program with each allowance that has been asked for.
    used: RefCell<Vec<&'a Backtracker<'a>>>,
}

/// `tags[branch][slot]` is the tag of a group's start or end, if it needs one.
pub fn backtracker<'c, 'a>(
    branches: &'c [Tree],
    tags: &'c [Vec<Option<Tag>>],
    context: &'c SearchContext<'a>,
) -> BacktrackPlan<'c, 'a> {
    BacktrackPlan { branches, tags, context, program: OnceCell::new(), used: RefCell::default() }
}

impl<'a> BacktrackPlan<'_, 'a> {
    /// The program, if it is likely to make an attempt sooner than a DFA.
    pub fn for_attempts(&self) -> Option<&'a Backtracker<'a>> {
        let cycles = Cycles::of_attempt(self.shallow_branches()?);
        self.with_allowance(ALLOWANCE_BEFORE_DFA, cycles.backtracker < cycles.dfa)
    }

    /// Whether the program is likely to tell that there is a match sooner than the lean walk of a DFA.
    pub fn is_for_lines(&self) -> bool {
        let cycles = self.shallow_branches().map(Cycles::of_existence);
        cycles.is_some_and(|cycles| cycles.backtracker < cycles.dfa)
    }

    /// The program, if it is likely to find tags sooner than a tagged DFA.
    pub fn for_tags(&self) -> Option<&'a Backtracker<'a>> {
        let cycles = Cycles::of_tagging(self.shallow_branches()?);
        self.with_allowance(ALLOWANCE_BEFORE_DFA, cycles.backtracker < cycles.dfa)
    }

    /// The program, to be tried before the NFA.
    pub fn for_nfa(&self) -> Option<&'a Backtracker<'a>> {
        self.with_allowance(ALLOWANCE_BEFORE_NFA, self.context.options.engine != Some(Engine::Dfa))
    }

    /// The forms of the program that engines have been given.
    pub fn into_used(self) -> Vec<&'a Backtracker<'a>> {
        self.used.into_inner()
    }

    fn shallow_branches(&self) -> Option<&[Tree]> {
        let depth = |tree: &Tree| tree.fold(|_, depths| 1 + depths.into_iter().max().unwrap_or(0));
        // It has no operation for look-around.
        let fits = |branch: &Tree| !branch.properties().looks.around && depth(branch) <= MAX_DEPTH;
        self.branches.iter().all(fits).then_some(self.branches)
    }

    fn with_allowance(&self, allowance: u16, is_wanted: bool) -> Option<&'a Backtracker<'a>> {
        let options = self.context.options;
        if !is_wanted || options.target == Target::BareMetal || options.backend == Backend::Table {
            return None;
        }
        let program = self
            .program
            .get_or_init(|| write_program(self.shallow_branches()?, self.tags, self.context));
        let program = &*self.context.arena.alloc(Backtracker { allowance, ..(*program)? });
        let mut used = self.used.borrow_mut();
        used.retain(|known| known.allowance != allowance);
        used.push(program);
        Some(program)
    }
}
