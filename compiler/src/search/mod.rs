//! From a pattern to the engines of `regex!`.
//!
//! ```text
//! parse → groups → Thompson ε-NFA → letters → forward and backward DFAs, filter → searcher
//!                                           ↘ tagged DFA → tagger
//! ```

mod automata;
mod engines;
pub(crate) mod letters;
mod plan;
pub mod prefilter;
mod program;
mod runs;
pub(crate) mod spine;

pub use crate::captures::code::{Code, CodeState};
use crate::captures::layout::GroupLayout;
pub use crate::captures::tagged::{Op, Source};
pub use crate::captures::variants::{Group, Reader, VariantsPlan, compile_variants};
use engines::Engines;
use kleene_runtime::Engine;
pub use plan::{SearchPlan, SearcherPlan, TaggerPlan};
use regex_syntax::hir::Hir;

use crate::nfa::{self, Variant};
use crate::{
    Arena, Budget, EdgeList, Error, Exceeded, Expression, Limit, Limits, Name, Parser, PatternId,
};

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
pub(crate) fn compile_parsed<'a>(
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
    let mut engines = Engines::new(&pattern, names, options, &nfa, arena);
    let tagger = match layout.tag_count {
        0 => None,
        tags => Some(engines.tagger(tags, budget)?),
    };
    let is_whole = engines.is_whole() && matches!(tagger, Some(TaggerPlan::Dfa(..)));
    let searcher = match given {
        Some(given) => given(!is_whole),
        None => engines.searcher(budget)?,
    };
    let (groups, (letters, nfa)) = (layout.groups(hir, is_whole, arena), engines.shared());
    let hir = pattern.edges.into_iter().next().map_or_else(Hir::empty, |edge| edge.1);
    Ok(SearchPlan { letters, nfa, searcher, groups, tagger, hir })
}
