//! The driver of `regex!`: a searcher, which finds a match, and a tagger, which finds its groups.

use kleene_runtime::Engine;
use kleene_runtime::bitstream::BitProgram;
use kleene_runtime::search::{LetterMap, NfaProgram};

use crate::bitstream::{beats_searcher, beats_tagger, bit_program};
use crate::captures::{CapturesPlan, GroupLayout, captures};
use crate::search::{HaystackKind, SearchContext, SearchOptions, SearcherPlan, searcher};
use crate::syntax::Tree;
use crate::whole::Backend;
use crate::{Arena, Error, Expression, Parser, PatternId};

/// Everything that is emitted for a `regex!`.
#[derive(Clone)]
pub struct RegexPlan<'a> {
    /// These two are present if the searcher or the tagger reads them.
    pub letters: Option<&'a LetterMap<'a>>,
    pub nfa: Option<&'a NfaProgram<'a>>,
    pub searcher: SearcherPlan<'a>,
    pub captures: CapturesPlan<'a>,
    /// The program for short lines, where it is the quicker way to a match, and to its groups.
    pub bit_searcher: Option<&'a BitProgram<'a>>,
    pub bit_tagger: Option<&'a BitProgram<'a>>,
    /// Whether the search is to be compiled for this one pattern.
    pub has_own_code: bool,
    /// The parsed pattern.
    pub tree: Tree,
}

/// Compiles the one pattern of `expression`.
pub fn compile_regex<'a>(
    expression: &Expression,
    options: SearchOptions,
    arena: &'a Arena,
) -> Result<RegexPlan<'a>, Error> {
    let mut parser = Parser::new(expression)?;
    parser.requires_utf8 = options.haystack == HaystackKind::Text;
    let tree = parser.pattern(PatternId(0), &mut options.pattern_budget())?;
    parser.check_all_used()?;
    let explain = |exceeded| parser.explain(exceeded);

    let trees = std::slice::from_ref(&tree);
    let layout = GroupLayout::new(trees);
    let context =
        SearchContext::new(trees, &layout.tags, &parser.names, options, arena).map_err(explain)?;
    if options.engine == Some(Engine::Dfa) {
        check_dfa_is_possible(&context, &layout)?;
    }
    let captures = captures(&layout, &context).map_err(explain)?;
    let searcher = searcher(&tree, &context).map_err(explain)?;
    let (letters, nfa) = (context.used_letters(), context.used_program());

    let bits = if options.engine == Some(Engine::Nfa) || options.backend == Backend::Table {
        None
    } else {
        bit_program(&tree, &layout.tags[0], arena)
    };
    let bit_searcher = bits.filter(|program| beats_searcher(program, &searcher));
    let bit_tagger =
        bits.filter(|program| beats_tagger(program, &searcher, captures.tagger.as_ref()));
    Ok(RegexPlan {
        letters,
        nfa,
        searcher,
        captures,
        bit_searcher,
        bit_tagger,
        has_own_code: options.has_own_code(),
        tree,
    })
}

fn check_dfa_is_possible(context: &SearchContext<'_>, layout: &GroupLayout) -> Result<(), Error> {
    // The DFA for whole inputs has a way with these boundaries, but it finds no groups.
    let is_whole_dfa_enough = context.is_whole() && layout.tag_count == 0;
    if !context.has_boundary_among_bytes() || is_whole_dfa_enough {
        return Ok(());
    }
    let cause = "no DFA can search for a Unicode word boundary among raw bytes";
    let help = r"write `(?-u:\b)`, or leave out `engine = dfa`";
    Err(Error::new(cause, help).in_pattern(PatternId(0)))
}

impl RegexPlan<'_> {
    pub fn engine(&self) -> Engine {
        if self.nfa.is_some() { Engine::Nfa } else { Engine::Dfa }
    }

    /// The words of memory that the searcher needs.
    pub fn search_words(&self) -> u32 {
        match &self.searcher {
            SearcherPlan::Nfa(search) => search.nfa.words(1) as u32,
            _ => 0,
        }
    }

    /// The most words of memory that are needed at once.
    pub fn scratch_words(&self) -> u32 {
        self.search_words().max(self.captures.scratch_words())
    }
}
