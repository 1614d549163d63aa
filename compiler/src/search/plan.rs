//! What the search compiler gives.

use kleene_runtime::generated::{
    self as rt, DfaSearch, EndAnchored, Engine, Groups, NfaSearch, NfaTagger, TaggedDfa, Validity,
};
use regex_syntax::hir::Hir;

use super::Code;
use crate::whole::Plan;

/// Everything that is emitted for a `regex!`.
#[derive(Clone)]
pub struct SearchPlan<'a> {
    /// Present if the searcher or the tagger reads them.
    pub letters: Option<&'a rt::LetterMap<'a>>,
    pub nfa: Option<&'a rt::NfaProgram<'a>>,
    pub searcher: SearcherPlan<'a>,
    /// Without its tagger.
    pub groups: Groups<'a>,
    pub tagger: Option<TaggerPlan<'a>>,
    /// The parsed pattern.
    pub hir: Hir,
}

#[derive(Clone, Debug)]
pub enum SearcherPlan<'a> {
    Whole(Plan<'a>, Validity),
    Dfa(DfaSearch<'a>),
    EndAnchored(EndAnchored<'a>),
    Nfa(NfaSearch<'a, 0>),
}

#[derive(Clone, Debug)]
pub enum TaggerPlan<'a> {
    /// The table and, if it is small, the same automaton as code.
    Dfa(TaggedDfa<'a, 0>, Option<Code>),
    Nfa(NfaTagger<'a, 0>),
}

impl SearchPlan<'_> {
    pub fn engine(&self) -> Engine {
        if self.nfa.is_some() { Engine::Nfa } else { Engine::Dfa }
    }

    /// The words of memory that the searcher and the tagger need.
    pub fn scratch_words(&self) -> [u32; 2] {
        let searcher =
            if let SearcherPlan::Nfa(search) = &self.searcher { search.nfa.words(1) } else { 0 };
        let tagger = self.tagger.as_ref().map_or(0, |tagger| match tagger {
            TaggerPlan::Dfa(table, _) => table.registers as usize,
            TaggerPlan::Nfa(tagger) => tagger.nfa.words(tagger.width as usize),
        });
        [searcher as u32, tagger as u32]
    }
}
