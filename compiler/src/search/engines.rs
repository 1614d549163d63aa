//! The choice of a searcher and a tagger.
//!
//! A DFA gets a small budget of its own. If it passes that, the NFA is emitted in its place.

use kleene_runtime::generated::{self as rt, DfaSearch, EndAnchored, Engine, NfaSearch, Validity};
use regex_syntax::hir::{Hir, Look};

use super::letters::SearchLetters;
use super::{
    Haystack, Options, SearcherPlan, TaggerPlan, automata, prefilter as filter, program, runs,
    spine,
};
use crate::captures::{code, tagged};
use crate::dfa::ClassDfa;
use crate::dfa::shape::ByteView;
use crate::nfa::{self, Nfa, Variant};
use crate::whole::{self as plan, Backend};
use crate::{Arena, Budget, EdgeList, Exceeded, Language, Limit, Name, Symbols};

pub struct Engines<'a, 'p> {
    pattern: &'p EdgeList<Hir>,
    hir: &'p Hir,
    names: &'p [Name],
    options: Options,
    nfa: &'p Nfa,
    /// These two are built when they are first needed.
    letters: Option<SearchLetters<'a>>,
    program: Option<&'a rt::NfaProgram<'a>>,
    arena: &'a Arena,
}

impl<'a, 'p> Engines<'a, 'p> {
    pub fn new(
        pattern: &'p EdgeList<Hir>,
        names: &'p [Name],
        options: Options,
        nfa: &'p Nfa,
        arena: &'a Arena,
    ) -> Self {
        let hir = &pattern.edges[0].1;
        Self { pattern, hir, names, options, nfa, letters: None, program: None, arena }
    }

    /// The letters and the NFA, if an engine reads them.
    pub fn shared(&self) -> (Option<&'a rt::LetterMap<'a>>, Option<&'a rt::NfaProgram<'a>>) {
        (self.letters.as_ref().map(|letters| letters.runtime), self.program)
    }

    pub fn tagger(&mut self, tags: u32, budget: &mut Budget) -> Result<TaggerPlan<'a>, Exceeded> {
        match self.attempt(|this, budget| this.dfa_tagger(tags, budget))? {
            Some(tagger) => Ok(tagger),
            None => Ok(TaggerPlan::Nfa(program::tagger(self.program(budget)?, tags))),
        }
    }

    /// Whether a match is always the whole haystack.
    pub fn is_whole(&self) -> bool {
        self.is_anchored() && self.is_end_anchored()
    }

    fn is_anchored(&self) -> bool {
        self.hir.properties().look_set_prefix().contains(Look::Start)
    }

    fn is_end_anchored(&self) -> bool {
        self.hir.properties().look_set_suffix().contains(Look::End)
    }

    /// Builds a DFA, or gives `None` if the NFA is to do its job.
    fn attempt<T>(
        &mut self,
        build: impl FnOnce(&mut Self, &mut Budget) -> Result<T, Exceeded>,
    ) -> Result<Option<T>, Exceeded> {
        let Options { engine, limits, .. } = self.options;
        if engine == Some(Engine::Dfa) {
            let mut budget = Budget::new(limits);
            budget.construction_states = limits.get(Limit::States) as usize;
            return build(self, &mut budget).map(Some);
        }
        // A DFA that is going to explode soon outgrows a multiple of its NFA.
        let size = self.nfa.states.len() as u64;
        let work = limits
            .given(Limit::Work)
            .unwrap_or((10_000_000 + 2000 * size).min(limits.get(Limit::Work)));
        let mut budget = Budget::new(limits.with(Limit::Work, work));
        budget.construction_states =
            limits.given(Limit::States).unwrap_or(10_000 + 2 * size) as usize;
        Ok(if engine.is_none() { build(self, &mut budget).ok() } else { None })
    }

    /// Runs `build` with the letters, and keeps them for the next user.
    fn with_letters<T>(
        &mut self,
        budget: &mut Budget,
        build: impl FnOnce(&Self, &SearchLetters<'a>, &mut Budget) -> Result<T, Exceeded>,
    ) -> Result<T, Exceeded> {
        let letters = match self.letters.take() {
            Some(letters) => letters,
            None => {
                SearchLetters::new(self.nfa, self.names, self.options.haystack, budget, self.arena)?
            }
        };
        let built = build(self, &letters, budget);
        self.letters = Some(letters);
        built
    }

    fn program(&mut self, budget: &mut Budget) -> Result<&'a rt::NfaProgram<'a>, Exceeded> {
        if let Some(program) = self.program {
            return Ok(program);
        }
        let program = self.with_letters(budget, |this, letters, _| {
            Ok(program::program(this.nfa, letters, this.arena))
        })?;
        Ok(*self.program.insert(program))
    }

    fn filter(&self) -> Option<&'a rt::Prefilter<'a>> {
        let best = (!self.is_anchored()).then(|| filter::best(self.hir, self.arena)).flatten()?;
        Some(self.arena.alloc(best))
    }

    pub fn searcher(&mut self, budget: &mut Budget) -> Result<SearcherPlan<'a>, Exceeded> {
        if let Some(searcher) = self.attempt(Self::dfa_searcher)? {
            return Ok(searcher);
        }
        let (nfa, is_anchored) = (self.program(budget)?, self.is_anchored());
        Ok(SearcherPlan::Nfa(NfaSearch { nfa, is_anchored, filter: self.filter() }))
    }

    fn dfa_searcher(&mut self, budget: &mut Budget) -> Result<SearcherPlan<'a>, Exceeded> {
        if !self.is_whole() {
            return self.with_letters(budget, Self::scanning_searcher);
        }
        let dfa = ClassDfa::minimal(self.nfa, budget)?;
        let language = Language { dfa, names: self.names.to_vec(), operand_words: Vec::new() };
        let validity = if self.options.haystack == Haystack::Text {
            Validity::Valid
        } else {
            Validity::Unknown
        };
        Ok(SearcherPlan::Whole(plan::plan(&language, Backend::Auto, self.arena), validity))
    }

    fn scanning_searcher(
        &self,
        letters: &SearchLetters<'a>,
        budget: &mut Budget,
    ) -> Result<SearcherPlan<'a>, Exceeded> {
        let Self { pattern, hir, nfa, arena, .. } = *self;
        letters.check_deterministic(budget)?;
        let backward = |budget: &mut Budget| {
            let reversed = nfa::thompson_with(
                pattern,
                nfa.symbols,
                Variant { tags: &[], reverse_of: Some(nfa) },
                budget,
            )?;
            automata::build(&reversed, letters, false, budget, arena)
        };
        if self.is_end_anchored() {
            return Ok(SearcherPlan::EndAnchored(EndAnchored {
                letters: letters.runtime,
                backward: backward(budget)?,
            }));
        }
        let (is_anchored, properties) = (self.is_anchored(), hir.properties());
        let forward = automata::build(nfa, letters, !is_anchored, budget, arena)?;
        let min_len = properties.minimum_len().unwrap_or(0);
        let matches_everywhere = properties.minimum_len() == Some(0) && nfa.looks.is_empty();
        let start = if is_anchored {
            rt::MatchStart::Anchored
        } else if matches_everywhere {
            rt::MatchStart::Floor
        } else if properties.maximum_len() == Some(min_len) {
            rt::MatchStart::ByLength
        } else {
            rt::MatchStart::Backward(arena.alloc(backward(budget)?))
        };
        Ok(SearcherPlan::Dfa(DfaSearch {
            letters: letters.runtime,
            forward,
            start,
            min_len: min_len as u32,
            fixed: self.fixed(budget)?,
            filter: self.filter(),
            runs: runs::runs(hir, letters, arena),
        }))
    }

    /// The whole-input kernel for words of one length, if that is what the matches are.
    fn fixed(&self, budget: &mut Budget) -> Result<Option<&'a rt::Fixed<'a>>, Exceeded> {
        let len = spine::fixed_len(self.hir)
            .and_then(|len| u8::try_from(len).ok())
            .filter(|&len| len > 0);
        let is_plain = self.nfa.looks.is_empty()
            && self.nfa.symbols == Symbols::Bytes
            && self.nfa.states.len() < 1000;
        let Some(len) = len.filter(|_| is_plain) else { return Ok(None) };
        let dfa = ClassDfa::minimal(self.nfa, budget)?;
        let fixed = (dfa.state_count() > 0)
            .then(|| plan::fixed::fixed(&ByteView::new(&dfa), len, self.arena))
            .flatten();
        Ok(fixed.filter(|fixed| fixed.segments.is_empty()).map(|fixed| &*self.arena.alloc(fixed)))
    }

    fn dfa_tagger(&mut self, tags: u32, budget: &mut Budget) -> Result<TaggerPlan<'a>, Exceeded> {
        self.with_letters(budget, |this, letters, budget| {
            letters.check_deterministic(budget)?;
            let tagged = tagged::determinize(this.nfa, tags, letters, budget)?;
            Ok(TaggerPlan::Dfa(tagged.table(letters, this.arena), code::code(&tagged, letters)))
        })
    }
}
