//! From a pattern to the engines of `regex!`.
//!
//! ```text
//! parse → groups → Thompson ε-NFA → letters → forward and backward DFAs, filter → searcher
//!                                           ↘ tagged DFA → tagger
//! ```
//!
//! A DFA gets a small budget of its own. If it passes that, the NFA is emitted in its place.

mod automata;
mod code;
pub mod filter;
mod groups;
mod letters;
mod program;
mod runs;
mod spine;
pub mod straight;
mod tagged;
mod variants;

pub use code::{Code, CodeState};
use kleene_runtime::generated::{
    self as rt, DfaSearch, EndAnchored, Engine, Groups, NfaSearch, NfaTagger, RegexParts,
    TaggedDfa, Validity,
};
use regex_syntax::hir::{Hir, Look};
pub use tagged::{Op, Source};
pub use variants::{Group, Reader, VariantsPlan, compile_variants};

use crate::nfa::{self, Nfa, Variant};
use crate::parse::Parser;
use crate::plan::shape::ByteView;
use crate::plan::{self, Backend, Plan};
use crate::{
    Arena, Budget, EdgeList, Error, Exceeded, Expression, Language, Limit, Limits, Name, PatternId,
    Symbols, dfa,
};
use groups::GroupLayout;
use letters::SearchLetters;

/// What is searched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Haystack {
    Text,
    Bytes,
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub haystack: Haystack,
    /// `None` for a DFA where it is small enough.
    pub engine: Option<Engine>,
    pub limits: Limits,
}

/// Everything that is emitted for a `regex!`.
#[derive(Clone)]
pub struct SearchPlan<'a> {
    /// Present if the searcher or the tagger reads them.
    pub letters: Option<&'a rt::Letters<'a>>,
    pub nfa: Option<&'a rt::Nfa<'a>>,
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

/// Compiles the one pattern of `expression`.
pub fn compile<'a>(
    expression: &Expression,
    options: Options,
    arena: &'a Arena,
) -> Result<SearchPlan<'a>, Error> {
    let (mut parser, budget) = (Parser::new(expression)?, &mut pattern_budget(options.limits));
    parser.utf8 = options.haystack == Haystack::Text;
    let pattern = parser.operand(&EdgeList::single(PatternId(0)), budget)?;
    parser.check_all_used()?;
    compile_parsed(pattern, &parser.names, options, None, arena)
        .map_err(|exceeded| parser.explain(exceeded))
}

/// The budget for a pattern and its NFA. Unless the user says otherwise, it is large enough for all
/// that the `regex` crate takes at its own default limits.
fn pattern_budget(limits: Limits) -> Budget {
    let factor = |limit, factor| if limits.given(limit).is_some() { 1 } else { factor };
    Budget::new(limits.scaled(factor(Limit::Work, 40), factor(Limit::Memory, 4)))
}

/// `given` makes the searcher, if the caller has one, once told whether it must decide what matches.
fn compile_parsed<'a>(
    pattern: EdgeList<Hir>,
    names: &[Name],
    options: Options,
    given: Option<&dyn Fn(bool) -> SearcherPlan<'a>>,
    arena: &'a Arena,
) -> Result<SearchPlan<'a>, Exceeded> {
    let (hir, budget) = (&pattern.edges[0].1, &mut pattern_budget(options.limits));
    let layout = GroupLayout::new(hir);
    let symbols = letters::choose_symbols(&pattern, options.haystack, budget)?;
    let nfa = nfa::thompson_with(
        &pattern,
        symbols,
        Variant { tags: &layout.tags, reverse_of: None },
        budget,
    )?;
    let mut compiler = Compiler {
        pattern: &pattern,
        hir,
        names,
        options,
        nfa: &nfa,
        letters: None,
        program: None,
        arena,
    };

    let tagger = match layout.tag_count {
        0 => None,
        tags => {
            Some(match compiler.attempt(|compiler, budget| compiler.dfa_tagger(tags, budget))? {
                Some(tagger) => tagger,
                None => TaggerPlan::Nfa(program::tagger(compiler.program(budget)?, tags)),
            })
        }
    };
    let is_whole = compiler.is_anchored()
        && compiler.is_end_anchored()
        && matches!(tagger, Some(TaggerPlan::Dfa(..)));
    let searcher = match given {
        Some(given) => given(!is_whole),
        None => compiler.searcher(budget)?,
    };
    let groups = layout.groups(hir, is_whole, arena);
    let (letters, nfa) = (compiler.letters.map(|letters| letters.runtime), compiler.program);
    let hir = pattern.edges.into_iter().next().map_or_else(Hir::empty, |edge| edge.1);
    Ok(SearchPlan { letters, nfa, searcher, groups, tagger, hir })
}

struct Compiler<'a, 'p> {
    pattern: &'p EdgeList<Hir>,
    hir: &'p Hir,
    names: &'p [Name],
    options: Options,
    nfa: &'p Nfa,
    /// These two are built when they are first needed.
    letters: Option<SearchLetters<'a>>,
    program: Option<&'a rt::Nfa<'a>>,
    arena: &'a Arena,
}

impl<'a> Compiler<'a, '_> {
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

    fn program(&mut self, budget: &mut Budget) -> Result<&'a rt::Nfa<'a>, Exceeded> {
        if let Some(program) = self.program {
            return Ok(program);
        }
        let program = self.with_letters(budget, |this, letters, _| {
            Ok(program::program(this.nfa, letters, this.arena))
        })?;
        Ok(*self.program.insert(program))
    }

    fn filter(&self) -> Option<&'a rt::Filter<'a>> {
        let best = (!self.is_anchored()).then(|| filter::best(self.hir, self.arena)).flatten()?;
        Some(self.arena.alloc(best))
    }

    fn searcher(&mut self, budget: &mut Budget) -> Result<SearcherPlan<'a>, Exceeded> {
        if let Some(searcher) = self.attempt(Self::dfa_searcher)? {
            return Ok(searcher);
        }
        let (nfa, is_anchored) = (self.program(budget)?, self.is_anchored());
        Ok(SearcherPlan::Nfa(NfaSearch { nfa, is_anchored, filter: self.filter() }))
    }

    fn dfa_searcher(&mut self, budget: &mut Budget) -> Result<SearcherPlan<'a>, Exceeded> {
        if !(self.is_anchored() && self.is_end_anchored()) {
            return self.with_letters(budget, Self::scanning_searcher);
        }
        let dfa = dfa::determinize(self.nfa, budget)?.minimize(budget)?;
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
        let start = if is_anchored || matches_everywhere {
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
            is_anchored,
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
        let dfa = dfa::determinize(self.nfa, budget)?.minimize(budget)?;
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

impl SearchPlan<'static> {
    /// What the macro would give, less the code that it emits. The result is leaked.
    pub fn to_parts(&self, source: &'static str) -> RegexParts<'static> {
        fn leak<T>(value: T) -> &'static T {
            Box::leak(Box::new(value))
        }
        let searcher: &dyn rt::Searcher = match self.searcher {
            SearcherPlan::Whole(ref plan, validity) => leak(rt::Whole {
                dfa: leak(plan.to_dfa(source)),
                validity,
                peeks: plan.reads_all(),
            }),
            SearcherPlan::Dfa(search) => leak(rt::Scanner(leak(search))),
            SearcherPlan::EndAnchored(search) => leak(search),
            SearcherPlan::Nfa(search) => leak(search),
        };
        let tagger = self.tagger.as_ref().map(|tagger| -> &dyn rt::Tagger {
            match *tagger {
                TaggerPlan::Dfa(table, _) => leak(table),
                TaggerPlan::Nfa(tagger) => leak(tagger),
            }
        });
        let [search_words, tag_words] = self.scratch_words();
        let (groups, scratch_words) =
            (leak(Groups { tagger, ..self.groups }), search_words.max(tag_words));
        RegexParts { searcher, groups, engine: self.engine(), scratch_words, source }
    }
}
