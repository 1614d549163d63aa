//! The driver of `regex!`: a searcher, which finds a match, and a tagger, which finds its groups.
//!
//! Planning is a function of the pattern and the options. Its result is a plain value, with the
//! reason for each choice.

use kleene_search::Engine;
use kleene_search::search::LetterMap;

use crate::dfa::alphabet::Alphabet;
use crate::plan::captures::{
    CapturesPlan, GroupLayout, TaggerPlan, branches, captures, write_program,
};
use crate::plan::search::{
    Reasons, SearchContext, SearchOptions, SearcherPlan, Standing, searcher,
};
use crate::plan::whole::Backend;
use crate::syntax::{Look, LookAround, LookSide, Node, Tree};
use crate::{
    Arena, Error, Exceeded, Expression, HaystackKind, Limit, Name, Parser, PatternId, Target,
};

/// The limits on the DFAs of a pattern together with its leading look-aheads, unless the user has set
/// any.
const MAX_CONJOINED_STATES: u64 = 1000;
const MAX_CONJOINED_WORK: u64 = 3_000_000;

/// Everything that is emitted for a `regex!`.
#[derive(Clone)]
pub struct RegexPlan<'a> {
    pub letters: &'a LetterMap<'a>,
    /// The plans of the look-aheads at `^` that run apart, and whether each is negated. If there are
    /// any, the other fields are for the pattern without them.
    pub look_aheads: Vec<(Self, bool)>,
    pub searcher: SearcherPlan<'a>,
    pub captures: CapturesPlan<'a>,
    pub reasons: Reasons,
    /// The parsed pattern and the classes of `letters`, from which sets and tests make other
    /// prefilters.
    pub tree: Tree,
    pub alphabet: Alphabet,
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
    let (look_aheads, rest) = leading_look_aheads(&tree);
    if look_aheads.is_empty() {
        return plan_product(tree, names, standing, options, arena);
    }
    // One DFA is the quickest, if it is small.
    if options.engine != Some(Engine::Nfa) {
        let mut trial = SearchOptions { engine: Some(Engine::Dfa), ..options };
        if options.engine.is_none() && options.limits.given(Limit::States).is_none() {
            let work = MAX_CONJOINED_WORK.min(options.limits.get(Limit::Work));
            trial.limits =
                options.limits.with(Limit::States, MAX_CONJOINED_STATES).with(Limit::Work, work);
        }
        if let Ok(plan) = plan_product(tree, names, standing, trial, arena) {
            return Ok(plan);
        }
    }
    let mut plan = plan_product(rest, names, standing, options, arena)?;
    plan.reasons.insert(0, "with its look-aheads at `^` it has no small DFA: each runs apart");
    // Only the searcher knows of the look-aheads, so it must be asked first.
    (plan.captures.groups.is_whole, plan.captures.groups.is_anchored) = (false, false);
    for LookAround { kind, body } in look_aheads {
        let anchored = Tree::new(Node::Concat(vec![Tree::new(Node::Look(Look::Start)), body]));
        let condition = plan_product(anchored, names, Standing::Each, options, arena)?;
        plan.look_aheads.push((condition, kind.is_negated));
    }
    Ok(plan)
}

/// The look-aheads at a leading `^` that have no groups, and the pattern without them.
fn leading_look_aheads(tree: &Tree) -> (Vec<LookAround>, Tree) {
    let Node::Concat(parts) = tree.node() else { return (Vec::new(), tree.clone()) };
    let leading = parts.iter().take_while(|part| part.properties().max_len == Some(0));
    let is_anchored = leading.clone().any(|part| matches!(part.node(), Node::Look(Look::Start)));
    let leading_len = if is_anchored { leading.count() } else { 0 };
    let has_groups = |body: &Tree| body.all_nodes().any(|node| matches!(node, Node::Group(_)));
    let (mut look_aheads, mut rest) = (Vec::new(), Vec::new());
    for (index, part) in parts.iter().enumerate() {
        match part.node() {
            Node::LookAround(it)
                if index < leading_len
                    && it.kind.side == LookSide::Ahead
                    && !has_groups(&it.body) =>
            {
                look_aheads.push(it.clone());
            }
            _ => rest.push(part.clone()),
        }
    }
    (look_aheads, Tree::new(Node::Concat(rest)))
}

/// The plan in which all the look-arounds are part of one automaton.
fn plan_product<'a>(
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
    let mut reasons = Reasons::new();
    let searcher = searcher(&tree, &context, standing, &mut reasons)?;
    let wants_steps = options.target == Target::Hosted && options.backend != Backend::Table;
    let steps =
        (wants_steps && layout.needs_tagger()).then(|| write_program(&branches, &layout, &context));
    let captures = captures(&layout, steps.flatten(), &context, &mut reasons)?;
    Ok(RegexPlan {
        letters: context.letters.map,
        look_aheads: Vec::new(),
        searcher,
        captures,
        reasons,
        tree,
        alphabet: context.letters.letters.alphabet,
    })
}

fn check_dfa_is_possible(
    context: &SearchContext<'_>,
    layout: &GroupLayout,
    standing: Standing,
) -> Result<(), Error> {
    // The DFA for whole inputs has a way with these boundaries, but it finds no groups.
    let is_whole_dfa_enough =
        standing != Standing::Member && context.is_whole() && !layout.needs_tagger();
    if !context.has_boundary_among_bytes() || context.nfa.looks.around || is_whole_dfa_enough {
        return Ok(());
    }
    let cause = "no DFA can search for a Unicode word boundary among raw bytes";
    let help = r"write `(?-u:\b)`, or leave out `engine = dfa`";
    Err(Error::new(cause, help))
}

impl RegexPlan<'_> {
    pub fn engine(&self) -> Engine {
        let of_tagger = match &self.captures.tagger {
            Some(TaggerPlan::Nfa(_)) => Engine::Nfa,
            Some(TaggerPlan::LookAround(plan)) => plan.engine(),
            _ => Engine::Dfa,
        };
        let mut others = self.look_aheads.iter().map(|(plan, _)| plan.engine()).chain([of_tagger]);
        match self.searcher.engine() {
            Engine::Dfa if others.any(|engine| engine != Engine::Dfa) => Engine::Hybrid,
            engine => engine,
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
    pub fn scratch_words(&self) -> u32 {
        let own = self.searcher.scratch_words().max(self.captures.scratch_words());
        self.look_aheads.iter().map(|(plan, _)| plan.scratch_words()).fold(own, u32::max)
    }
}
