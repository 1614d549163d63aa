//! The members of a split set.

use std::cmp::Reverse;

use kleene_search::Engine;
use kleene_search::generated::{Head, SetFilters};

use super::filters::filters;
use crate::plan::regex::RegexPlan;
use crate::plan::search::prefilter::{TriggerChooser, TriggerTest};
use crate::plan::search::{
    LazyPlan, SearchContext, SearchOptions, SearcherPlan, Standing, SweeperPlan, lazy_dfa,
};
use crate::syntax::{Node, Tree};
use crate::{Arena, Label, Name, Target};

/// A larger NFA would add more bytes than its speed is worth, and its states would crowd the cache.
const MAX_LAZY_STATES: usize = 30_000;

pub struct SplitPlan<'a> {
    pub members: Vec<MemberPlan<'a>>,
    /// Absent on bare metal.
    pub filters: Option<&'a SetFilters<'a>>,
    /// The set can do without it, as on bare metal or where its memory has no room.
    pub alternation: Option<LazyPlan<'a>>,
}

/// A `Member`, with a plan for its searcher.
pub struct MemberPlan<'a> {
    pub label: Label,
    pub search: RegexPlan<'a>,
    pub head: Option<Head<'a>>,
    pub min_head: u32,
    pub max_head: u32,
    pub is_anchored: bool,
    pub trail: Option<u32>,
}

impl MemberPlan<'_> {
    /// If it has look-around, the most bytes that one can see.
    fn sight(&self) -> Option<usize> {
        let SearcherPlan::Search(search) = &self.search.searcher else { return None };
        let lens = self.search.tree.all_nodes().filter_map(|node| match node {
            Node::LookAround(it) => Some(it.body.properties().max_len.unwrap_or(usize::MAX)),
            _ => None,
        });
        lens.max().filter(|_| matches!(search.sweepers.sweeps, SweeperPlan::LookAround(_)))
    }
}

/// The lazy DFA of all the patterns, if they can have one.
pub fn alternation<'a>(
    trees: &[Tree],
    names: &[Name],
    options: SearchOptions,
    arena: &'a Arena,
) -> Option<LazyPlan<'a>> {
    if trees.is_empty()
        || options.target == Target::BareMetal
        || options.engine == Some(Engine::Dfa)
    {
        return None;
    }
    let context = SearchContext::new(trees, &[], names, options, arena).ok()?;
    let fits = !context.nfa.looks.around && context.nfa.states.len() <= MAX_LAZY_STATES;
    let plan = fits.then(|| lazy_dfa(&context, Standing::Alone))?.ok()?;
    Some(LazyPlan { is_end_anchored: false, ..plan })
}

/// `searches` has the plan of each pattern as a member.
pub fn split_plan<'a>(
    searches: Vec<RegexPlan<'a>>,
    alternation: Option<LazyPlan<'a>>,
    options: SearchOptions,
    arena: &'a Arena,
) -> SplitPlan<'a> {
    let mut chooser = TriggerChooser::new();
    let mut members = Vec::new();
    for (label, search) in (0..).map(Label).zip(searches) {
        let triggers = chooser.choose(&search.tree);
        let stored = |len: usize| len.try_into().unwrap_or(u32::MAX);
        let member = MemberPlan {
            label,
            head: triggers.head(&search.alphabet, arena),
            min_head: stored(triggers.min_head),
            max_head: triggers.max_head.map_or(u32::MAX, stored),
            is_anchored: search.tree.properties().is_start_anchored,
            trail: None,
            search,
        };
        members.push((member, triggers));
    }
    // Only the first few trails are kept, so those go to the members whose look-arounds see furthest.
    let mut by_sight: Vec<_> =
        members.iter_mut().filter_map(|(it, _)| Some((it.sight()?, it))).collect();
    by_sight.sort_by_key(|&(sight, _)| Reverse(sight));
    for (number, (_, member)) in (0..).zip(by_sight) {
        member.trail = Some(number);
    }
    // The class filters have the first members. The anchored ones go together, as those need no pass.
    members.sort_by_key(|(_, triggers)| match triggers.test {
        TriggerTest::Classes { is_anchored, .. } => (false, is_anchored),
        TriggerTest::Grams(_) => (true, false),
    });
    let (members, triggers): (Vec<_>, Vec<_>) = members.into_iter().unzip();
    let filters = (options.target == Target::Hosted).then(|| filters(&triggers, arena));
    SplitPlan { members, filters, alternation }
}
