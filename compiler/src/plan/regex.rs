//! The driver of `regex!`: a searcher, which finds a match, and a tagger, which finds its groups.

use crate::Target;
use kleene_search::Engine;
use kleene_search::search::{Backtracker, BorderDfa, LetterMap, NfaProgram};

use crate::HaystackKind;
use crate::dfa::alphabet::Alphabet;
use crate::plan::captures::{CapturesPlan, GroupLayout, TaggerPlan, branches, captures};
use crate::plan::search::{
    HybridPlan, SearchContext, SearchOptions, SearcherPlan, backtracker, border_dfa,
    member_searcher, searcher,
};
use crate::syntax::Tree;
use crate::{Arena, Error, Exceeded, Expression, Name, Parser, PatternId};

/// Everything that is emitted for a `regex!`.
#[derive(Clone)]
pub struct RegexPlan<'a> {
    /// These two are present if the searcher or the tagger reads them.
    pub letters: Option<&'a LetterMap<'a>>,
    pub nfa: Option<&'a NfaProgram<'a>>,
    /// The same program, with each allowance that it is used with.
    pub backtrackers: Vec<&'a Backtracker<'a>>,
    pub searcher: SearcherPlan<'a>,
    /// Present if the matches are likely to be adjacent.
    pub border_dfa: Option<BorderDfa<'a>>,
    pub captures: CapturesPlan<'a>,
    /// Whether the search is to be compiled for this one pattern.
    pub has_own_code: bool,
    /// The parsed pattern and the classes of `letters`, from which tests make other prefilters.
    pub tree: Tree,
    pub alphabet: Option<Alphabet>,
}

/// Compiles the one pattern of `expression`.
pub fn compile_regex<'a>(
    expression: &Expression,
    options: SearchOptions,
    arena: &'a Arena,
) -> Result<RegexPlan<'a>, Error> {
    let mut parser = search_parser(expression, options)?;
    parser.reports_groups = true;
    let tree = parser.pattern(PatternId(0), &mut options.pattern_budget())?;
    parser.check_all_used()?;
    let plan = plan_regex(tree, &parser.names, Standing::Alone, options, arena);
    plan.map_err(|refusal| refusal.explain(&parser, PatternId(0)))
}

pub(crate) fn search_parser(
    expression: &Expression,
    options: SearchOptions,
) -> Result<Parser<'_>, Error> {
    let mut parser = Parser::new(expression)?;
    parser.requires_utf8 = options.haystack == HaystackKind::Text;
    parser.keeps_fragment_names = true;
    Ok(parser)
}

/// Whether a pattern is searched for by itself, or as a member of a split set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Standing {
    Alone,
    Member,
}

/// Why a parsed pattern has no plan.
pub(crate) enum PlanError {
    Limit(Exceeded),
    Other(Error),
}

impl From<Exceeded> for PlanError {
    fn from(exceeded: Exceeded) -> Self {
        Self::Limit(exceeded)
    }
}

impl PlanError {
    /// The error for `pattern`, which must be the last that `parser` has read.
    pub fn explain(self, parser: &Parser<'_>, pattern: PatternId) -> Error {
        match self {
            Self::Limit(exceeded) => parser.explain(exceeded),
            Self::Other(error) => error.in_pattern(pattern),
        }
    }
}

/// The plan for a parsed pattern, which uses the named classes `names`.
pub(crate) fn plan_regex<'a>(
    tree: Tree,
    names: &[Name],
    standing: Standing,
    options: SearchOptions,
    arena: &'a Arena,
) -> Result<RegexPlan<'a>, PlanError> {
    let branches = branches(&tree);
    let layout = GroupLayout::of_branches(&tree, &branches);
    let context = SearchContext::new(&branches, &layout.tags, names, options, arena)?;
    if options.engine == Some(Engine::Dfa) {
        check_dfa_is_possible(&context, &layout, standing).map_err(PlanError::Other)?;
    }
    let backtrack = backtracker(&branches, &layout.tags, &context);
    let searcher = match standing {
        Standing::Alone => searcher(&tree, &backtrack, &context)?,
        Standing::Member => member_searcher(&tree, &backtrack, &context)?,
    };
    let border_dfa = match (&searcher, standing) {
        (SearcherPlan::Dfa(search), Standing::Alone) => border_dfa(search, options.haystack, arena),
        _ => None,
    };

    // A tagged DFA has more states than one for attempts, so there is no hope for it if that is partial.
    let is_partial = matches!(&searcher, SearcherPlan::Hybrid(hybrid) if hybrid.is_partial);
    let mut captures = captures(&layout, &context, !is_partial)?;
    captures.groups.shortcut = match &captures.tagger {
        None | Some(TaggerPlan::Dfa(_, Some(_)) | TaggerPlan::LookAround(_)) => None,
        Some(TaggerPlan::Dfa(..)) if branches.len() > 1 => None,
        Some(TaggerPlan::Dfa(..)) => backtrack.for_tags(),
        Some(TaggerPlan::Nfa(_)) => backtrack.for_nfa(),
    };
    Ok(RegexPlan {
        letters: context.used_letters().map(|letters| letters.map),
        nfa: context.used_program(),
        backtrackers: backtrack.into_used(),
        searcher,
        border_dfa,
        captures,
        has_own_code: options.has_own_code() && standing == Standing::Alone,
        alphabet: context.used_letters().map(|letters| letters.letters.alphabet.clone()),
        tree,
    })
}

fn check_dfa_is_possible(
    context: &SearchContext<'_>,
    layout: &GroupLayout,
    standing: Standing,
) -> Result<(), Error> {
    // The DFA for whole inputs has a way with these boundaries, but it finds no groups.
    let is_whole_dfa_enough = standing == Standing::Alone
        && context.is_whole()
        && layout.tag_count == 0
        && layout.tags.len() == 1;
    if !context.has_boundary_among_bytes() || context.nfa.looks.around || is_whole_dfa_enough {
        return Ok(());
    }
    let cause = "no DFA can search for a Unicode word boundary among raw bytes";
    let help = r"write `(?-u:\b)`, or leave out `engine = dfa`";
    Err(Error::new(cause, help))
}

impl RegexPlan<'_> {
    pub fn engine(&self, target: Target) -> Engine {
        let searching = match &self.searcher {
            SearcherPlan::Hybrid(HybridPlan { nfa: Some(_), .. })
                if target == Target::BareMetal =>
            {
                Engine::Nfa
            }
            SearcherPlan::Hybrid(hybrid) => hybrid.engine,
            SearcherPlan::LookAround(plan) => plan.engine(),
            _ => Engine::Dfa,
        };
        match (searching, &self.captures.tagger) {
            (Engine::Dfa, Some(TaggerPlan::Nfa(_))) => Engine::Hybrid,
            (Engine::Dfa, Some(TaggerPlan::LookAround(plan))) if plan.engine() == Engine::Nfa => {
                Engine::Hybrid
            }
            _ => searching,
        }
    }

    /// The fewest and the most bytes of a haystack that has a match, as the runtime takes them.
    pub fn haystack_lens(&self) -> [u32; 2] {
        let properties = self.tree.properties();
        let is_whole = properties.is_start_anchored && properties.is_end_anchored;
        let max_len = properties.max_len.filter(|_| is_whole).unwrap_or(usize::MAX);
        [properties.min_len, max_len].map(|len| len.try_into().unwrap_or(u32::MAX))
    }

    /// The most words of memory that are needed at once.
    pub fn scratch_words(&self, target: Target) -> u32 {
        let searching = match &self.searcher {
            SearcherPlan::Hybrid(HybridPlan { nfa: Some(search), engine, .. })
                if target == Target::BareMetal || *engine != Engine::Dfa =>
            {
                search.nfa.words(1) as u32
            }
            SearcherPlan::LookAround(plan) => plan.scratch_words(),
            _ => 0,
        };
        searching.max(self.captures.scratch_words())
    }
}
