//! The choice of a searcher.

use kleene_runtime::generated::Validity;
use kleene_search::Engine;
use kleene_search::generated::{BorderDfa, DfaTables, EndAnchored, Prefilter, Runs};

use super::borders::border_dfa;
use super::context::{Reasons, SearchContext, Trial};
use super::prefilter::{Prefilters, Surroundings, required_byte};
use super::runs::runs;
use super::sweepers::{
    Standing, SweeperPlan, SweepersPlan, attempt_table, backward_table, dfa_tables,
    has_short_matches, with_look_around, without_dfa_tables,
};
use crate::dfa::ClassDfa;
use crate::plan::whole::{self, Backend, Plan};
use crate::syntax::Tree;
use crate::{Budget, Exceeded, HaystackKind, Language, Target};

#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "there is one for each macro call")]
pub enum SearcherPlan<'a> {
    /// For a pattern that is anchored at both ends.
    Whole(Plan<'a>, Validity),
    Runs(Runs<'a>),
    Compact(DfaTables<'a>),
    /// These two are one sweep.
    EndAnchored(EndAnchored<'a>),
    Sweep(SweeperPlan<'a>, Engine),
    Search(SearchPlan<'a>),
}

/// A `Search`, with a plan for its automata.
#[derive(Clone)]
pub struct SearchPlan<'a> {
    pub sweepers: SweepersPlan<'a>,
    pub is_anchored: bool,
    pub min_len: u32,
    pub required: Option<u8>,
    pub prefilter: Option<&'a Prefilter<'a>>,
    pub margin: Option<u32>,
    pub borders: Option<&'a BorderDfa<'a>>,
}

impl SearcherPlan<'_> {
    pub fn engine(&self) -> Engine {
        match self {
            Self::Sweep(_, engine) => *engine,
            Self::Search(search) => search.sweepers.engine,
            _ => Engine::Dfa,
        }
    }

    /// The most words of memory that are needed at once.
    pub fn scratch_words(&self) -> u32 {
        match self {
            Self::Sweep(sweeper, _) => sweeper.scratch_words(),
            Self::Search(search) => search.sweepers.scratch_words(),
            _ => 0,
        }
    }
}

/// The searcher for `tree`, which `context` has as its one pattern or as its branches. That of a
/// member is always a [`SearchPlan`].
pub fn searcher<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    standing: Standing,
    reasons: &mut Reasons,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let trial =
        if standing == Standing::Member { Trial::OF_MEMBER } else { context.trial_before_nfa() };
    let by_dfas =
        context.try_dfa(trial, |budget| searcher_of_dfas(tree, context, standing, budget, reasons));
    let sweepers = match by_dfas {
        Ok(Some(Some(searcher))) => return Ok(searcher),
        Ok(_) if context.nfa.looks.around => with_look_around(context, standing, reasons)?,
        Ok(_) => {
            reasons.push("there is no small DFA for sweeps");
            without_dfa_tables(context, standing, reasons)?
        }
        // For a user who insists on a DFA, the one for attempts may be enough.
        Err(exceeded) => {
            let table = has_short_matches(context).then(|| attempt_table(context, trial));
            reasons.push(
                "the DFA for sweeps passes the limits, and matches are short: attempts sweep too",
            );
            SweepersPlan::only(SweeperPlan::Attempts(table.flatten().ok_or(exceeded)?), Engine::Dfa)
        }
    };
    Ok(search(tree, sweepers, context, standing, reasons))
}

/// `None` if the letters do not show a DFA all that the assertions need.
fn searcher_of_dfas<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    standing: Standing,
    budget: &mut Budget,
    reasons: &mut Reasons,
) -> Result<Option<SearcherPlan<'a>>, Exceeded> {
    let is_member = standing == Standing::Member;
    let (searcher, reason) = if context.is_whole() && !is_member {
        (
            whole_searcher(tree, context, budget)?,
            "it is anchored at both ends: the kernels of `dfa!` decide",
        )
    } else if context.has_boundary_among_bytes() || context.nfa.looks.around {
        return Ok(None);
    } else if context.properties.is_end_anchored && !is_member {
        let (letters, backward) = (context.letters.map, backward_table(context, budget)?);
        (
            SearcherPlan::EndAnchored(EndAnchored { letters, backward }),
            "it is anchored at the end: a DFA reads back from there",
        )
    } else if let Some(runs) =
        (!is_member).then(|| runs(tree, &context.letters, context.arena)).flatten()
    {
        (SearcherPlan::Runs(runs), "it repeats one class: its runs are the matches")
    } else {
        let tables = SweeperPlan::Tables(dfa_tables(context, budget)?);
        reasons.push("the DFA for sweeps is small: it makes the attempts too");
        return Ok(Some(search(
            tree,
            SweepersPlan::only(tables, Engine::Dfa),
            context,
            standing,
            reasons,
        )));
    };
    reasons.push(reason);
    Ok(Some(searcher))
}

/// The searcher that runs `sweepers`.
fn search<'a>(
    tree: &Tree,
    sweepers: SweepersPlan<'a>,
    context: &SearchContext<'a>,
    standing: Standing,
    reasons: &mut Reasons,
) -> SearcherPlan<'a> {
    let is_anchored = context.properties.is_start_anchored;
    let mut plan = SearchPlan {
        sweepers,
        is_anchored,
        min_len: context.min_len(),
        required: None,
        prefilter: None,
        margin: None,
        borders: None,
    };
    let is_bare = context.options.target == Target::BareMetal;
    match &plan.sweepers {
        _ if standing == Standing::Member => return SearcherPlan::Search(plan),
        &SweepersPlan { sweeps: SweeperPlan::Tables(tables), .. } if is_bare => {
            return SearcherPlan::Compact(tables);
        }
        SweepersPlan { sweeps: sweeps @ SweeperPlan::Lazy(lazy), engine, .. }
            if lazy.is_end_anchored =>
        {
            return SearcherPlan::Sweep(sweeps.clone(), *engine);
        }
        SweepersPlan { attempts: None, sweeps, engine } if is_bare => {
            return SearcherPlan::Sweep(sweeps.clone(), *engine);
        }
        _ if is_bare => return SearcherPlan::Search(plan),
        SweepersPlan { sweeps: SweeperPlan::Tables(tables), .. } => {
            plan.borders = border_dfa(tables, context)
        }
        _ => {}
    }
    reasons.extend(
        plan.borders.map(|_| "any character is a match: a DFA finds the borders between them"),
    );

    let surroundings = context.nfa.looks.around.then(|| Surroundings::of(tree));
    let filtered = surroundings.as_ref().map_or(tree, |it| &it.tree);
    if !is_anchored {
        let has_quick_sweep = matches!(plan.sweepers.sweeps, SweeperPlan::Tables(_));
        plan.prefilter = Prefilters::new(filtered).best(
            has_quick_sweep,
            &context.letters.letters.alphabet,
            context.arena,
        );
        plan.margin = surroundings.as_ref().map(|it| it.margin);
        plan.required = required_byte(tree, plan.prefilter.map(|prefilter| &prefilter.finder));
        reasons.push(match plan.prefilter {
            Some(Prefilter { is_exact: true, .. }) => "a prefilter finds the matches by itself",
            Some(Prefilter { head: Some(_), .. }) => {
                "the cheapest prefilter looks for a later part, and steps back"
            }
            Some(_) => "the cheapest prefilter looks for the start",
            None => "no prefilter is expected to beat a sweep",
        });
    }
    SearcherPlan::Search(plan)
}

fn whole_searcher<'a>(
    tree: &Tree,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<SearcherPlan<'a>, Exceeded> {
    let mut dfa = ClassDfa::determinize(&context.nfa, budget)?;
    dfa.graph.forget_labels();
    let language = Language::new(dfa.minimize(budget)?, &context.names);
    let language = language.written_as(tree);
    let validity = match context.options.haystack {
        HaystackKind::Text => Validity::Valid,
        HaystackKind::Bytes => Validity::Unknown,
    };
    // A search's own code is the kernels that `dfa!` has by default, and not a state machine.
    let backend = match context.options.backend {
        Backend::Match => Backend::Auto,
        Backend::Auto | Backend::Shared => Backend::Shared,
        Backend::Table => Backend::Table,
    };
    Ok(SearcherPlan::Whole(
        whole::plan(&language, context.options.target, backend, context.arena),
        validity,
    ))
}
