//! Labelled DFAs for all the patterns of a set.

use kleene_search::Engine;
use kleene_search::generated::LabelledTable;

use crate::dfa::{Graph, MatchKind, Report, Start, StateId, hopcroft_from, subset_construction};
use crate::plan::regex::{RegexPlan, plan_regex};
use crate::plan::search::{SearchContext, SearchOptions, Standing, Trial};
use crate::syntax::{Node, Tree};
use crate::table::{cells, indexed_lists, transitions, width_for};
use crate::{Arena, Name};

/// A much larger set is first tried on so many of its patterns, since those fail sooner.
const SAMPLE_LEN: usize = 100;

/// The two tables have the same letters.
pub struct JointPlan<'a> {
    pub alternation: RegexPlan<'a>,
    pub attempts: LabelledTable<'a>,
    /// Absent if it would be too large.
    pub sweeps: Option<LabelledTable<'a>>,
}

/// `None` if even the DFAs that find the matches would be too large, or if an assertion sees more than
/// the letters on its two sides.
pub fn joint_plan<'a>(
    trees: &[Tree],
    names: &[Name],
    options: SearchOptions,
    arena: &'a Arena,
) -> Option<JointPlan<'a>> {
    if trees.is_empty() || options.engine == Some(Engine::Nfa) {
        return None;
    }
    // The limits of a trial hold even if the user insists on DFAs, since the members can be those.
    let options = SearchOptions { engine: None, ..options };
    if trees.len() > 2 * SAMPLE_LEN {
        joint_plan(&trees[..SAMPLE_LEN], names, options, &Arena::new())?;
    }
    let context = SearchContext::new(trees, &[], names, options, arena).ok()?;
    if context.has_boundary_among_bytes() || context.nfa.looks.around {
        return None;
    }
    let attempts = labelled_table(&context, MatchKind::LeftmostFirst)?;
    let alternation = match trees {
        [tree] => tree.clone(),
        _ => Tree::new(Node::Alternation(trees.to_vec())),
    };
    let alternation = plan_regex(alternation, names, Standing::Alone, options, arena).ok()?;
    if alternation.engine() == Engine::Nfa
        || !options.has_room_for(alternation.scratch_words() as usize)
    {
        return None;
    }
    Some(JointPlan { alternation, attempts, sweeps: labelled_table(&context, MatchKind::All) })
}

/// A leftmost-first table is anchored. One for all matches follows every start.
fn labelled_table<'a>(context: &SearchContext<'a>, kind: MatchKind) -> Option<LabelledTable<'a>> {
    let letters = &context.letters;
    let budget = &mut context.trial_budget(Trial::LARGE);
    let is_anchored = kind == MatchKind::LeftmostFirst;
    let starts = letters.start_neighbours().map(|behind| Start { behind, is_anchored });
    let report = Report::OneLetterLate { end: letters.map.end.into() };
    let (graph, starts) =
        subset_construction(&context.nfa, &letters.letters, kind, report, &starts, budget).ok()?;
    // Idle states are kept apart from equivalent ones that have a match under way.
    let colour = |state| u32::from(!is_anchored && starts.contains(&state));
    let minimal = hopcroft_from(&graph, &starts, &colour, budget).ok()?;
    let graph = &minimal.graph;

    let role = |state: StateId| match graph.is_accepting(state) {
        _ if state.is_dead() => LabelledRole::Dead,
        true if graph.row(state).iter().all(|next| next.is_dead()) => LabelledRole::Final,
        true => LabelledRole::Match,
        false if !is_anchored && minimal.starts.contains(&state) => LabelledRole::Idle,
        false => LabelledRole::Plain,
    };
    let mut order: Vec<StateId> = (0..graph.size() as u32).map(StateId).collect();
    order.sort_by_cached_key(|&state| role(state));
    let last = |last_role| order.partition_point(|&state| role(state) <= last_role) as u32 - 1;
    let mut numbers = vec![0; order.len()];
    for (number, state) in (0..).zip(&order) {
        numbers[state.index()] = number;
    }
    let number = |state: &StateId| numbers[state.index()];

    let arena = context.arena;
    let rows: Vec<u32> = order.iter().flat_map(|&state| graph.row(state)).map(number).collect();
    let next = transitions(&rows, graph.letters, order.len() as u32 - 1, arena);
    let starts: Vec<u32> = minimal.starts.iter().map(number).collect();
    let labels = label_lists(graph, &order[1..=last(LabelledRole::Match) as usize]);
    let label_width = width_for(labels.iter().copied().max().unwrap_or(0));
    Some(LabelledTable {
        letters: letters.map,
        next,
        starts: cells(&starts, next.width, arena),
        last_final: last(LabelledRole::Final),
        last_match: last(LabelledRole::Match),
        last_idle: last(LabelledRole::Idle),
        labels: cells(&labels, label_width, arena),
        label_width,
    })
}

/// The runtime keeps the states in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum LabelledRole {
    Dead,
    Final,
    Match,
    Idle,
    Plain,
}

fn label_lists(graph: &Graph, states: &[StateId]) -> Vec<u32> {
    let labels = |state: &StateId| graph.labels[state.index()].labels().iter().map(|label| label.0);
    indexed_lists(&states.iter().map(|state| labels(state).collect()).collect::<Vec<_>>())
}
