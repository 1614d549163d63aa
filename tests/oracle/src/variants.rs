//! The searchers that a pattern might have been given, besides the one that it was.

use kleene_compiler::plan::search::SearcherPlan;
use kleene_compiler::plan::search::prefilter::Prefilters;
use kleene_kernels::vector::Isa;
use kleene_search::generated::{
    DfaSearch, Found, HybridSearch, Pending, Prefilter, Runs, Scanner, Searcher,
};

use crate::{SearchSubject, interpret};

/// A searcher, and what to call it if it fails.
#[allow(missing_docs, reason = "the types say it all")]
pub struct Variant {
    pub name: String,
    pub searcher: &'static dyn Searcher,
}

impl SearchSubject {
    /// The searcher with no prefilter, with the chosen one, and with each other that is right for the
    /// pattern, however poor; and each of those on each instruction set. A pattern with a complete DFA
    /// is also searched by attempts alone.
    pub fn variants(&self) -> Vec<Variant> {
        let mut variants = Vec::new();
        let mut add = |name: String, searcher: &'static dyn Searcher| {
            variants.push(Variant { name, searcher })
        };
        for prefilter in self.prefilters() {
            match self.plan.searcher {
                SearcherPlan::Dfa(search) if !search.is_anchored() => {
                    let search = DfaSearch { prefilter, ..search };
                    for isa in Isa::available() {
                        add(
                            format!("{prefilter:?} on {isa:?}"),
                            self.arena.alloc(DfaOn(search, isa)),
                        );
                    }
                    let attempts = with_prefilter(self.attempts_alone(search), prefilter);
                    add(format!("attempts after {prefilter:?}"), self.arena.alloc(attempts));
                }
                SearcherPlan::Hybrid(plan) if !plan.search.is_anchored => {
                    let search = with_prefilter(interpret::hybrid(plan), prefilter);
                    add(format!("{prefilter:?}"), self.arena.alloc(search));
                }
                _ => {}
            }
        }
        if let SearcherPlan::Runs(runs) = self.plan.searcher {
            for isa in Isa::available() {
                add(format!("runs on {isa:?}"), self.arena.alloc(RunsOn(runs, isa)));
            }
            add("runs with no finder".into(), self.arena.alloc(Runs { finder: None, ..runs }));
        }
        variants
    }

    fn prefilters(&self) -> Vec<Option<&'static Prefilter<'static>>> {
        let Some(alphabet) = &self.plan.alphabet else { return Vec::new() };
        let all = Prefilters::new(&self.plan.tree).all(alphabet, self.arena).into_iter();
        all.map(|prefilter| Some(&*self.arena.alloc(prefilter))).chain([None]).collect()
    }

    fn attempts_alone(&self, search: DfaSearch<'static>) -> HybridSearch<'static> {
        HybridSearch {
            letters: search.letters,
            is_anchored: false,
            min_len: search.min_len,
            required: search.required,
            stretches: None,
            starts: Prefilters::new(&self.plan.tree).for_starts(self.arena),
            shortcut: search.shortcut,
            dfa: Some(self.arena.alloc(search.forward)),
            backtracker: None,
            nfa: None,
        }
    }
}

fn with_prefilter(
    search: HybridSearch<'static>,
    prefilter: Option<&'static Prefilter<'static>>,
) -> HybridSearch<'static> {
    match prefilter {
        Some(Prefilter { head: Some(_), .. }) => HybridSearch { stretches: prefilter, ..search },
        _ => HybridSearch {
            stretches: None,
            starts: prefilter.map(|prefilter| &prefilter.finder),
            ..search
        },
    }
}

#[derive(Clone, Copy)]
struct DfaOn(DfaSearch<'static>, Isa);

impl Searcher for DfaOn {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        Scanner(&self.0).find_with(self.1, haystack, at, pending)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.0.shortest_match(haystack, at)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        Scanner(&self.0).is_match_with(self.1, haystack, at)
    }
}

#[derive(Clone, Copy)]
struct RunsOn(Runs<'static>, Isa);

impl Searcher for RunsOn {
    fn find(&self, haystack: &[u8], at: usize, pending: Option<&mut Pending>) -> Found {
        self.0.find_with(self.1, haystack, at, pending).into()
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.0.shortest_match(haystack, at)
    }

    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        self.0.is_match(haystack, at)
    }
}
