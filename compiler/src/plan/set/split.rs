//! The members of a split set.

use kleene_search::Engine;
use kleene_search::generated::{Head, MAX_MATCHING_PATTERNS, MAX_REREAD, SetFilters};

use super::filters::filters;
use crate::plan::regex::RegexPlan;
use crate::plan::search::prefilter::{TriggerChooser, TriggerTest};
use crate::plan::search::{LazyPlan, SearchContext, SearchOptions, Standing, lazy_dfa};
use crate::syntax::{Node, Tree};
use crate::{Arena, Label, Name, Target};

/// A larger NFA would add more bytes than its speed is worth, and its states would crowd the cache.
const MAX_LAZY_STATES: usize = 30_000;
/// With more states that read, too many lines would need new states of the lazy DFA.
const MAX_READERS_FOR_LINES: u32 = 1500;

pub struct SplitPlan<'a> {
    pub members: Vec<MemberPlan<'a>>,
    /// The number of members that have a trail.
    pub trails: u32,
    /// Absent on bare metal.
    pub filters: Option<&'a SetFilters<'a>>,
    /// The set can do without it, as on bare metal or where its memory has no room.
    pub alternation: Option<LazyPlan<'a>>,
    pub sweeps_lines: bool,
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

/// Whether a pattern has a look-around, and that or the rest reads too far to be read again for each
/// match.
fn needs_trail(tree: &Tree) -> bool {
    let is_long = |tree: &Tree| tree.properties().max_len.is_none_or(|len| len > MAX_REREAD);
    tree.all_nodes()
        .any(|node| matches!(node, Node::LookAround(it) if is_long(&it.body) || is_long(tree)))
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

/// `searches` has the plan of each pattern as a member. A set that `is_joint` finds its matches by
/// DFAs of its own, and needs the members only to tell which patterns match.
pub fn split_plan<'a>(
    searches: Vec<RegexPlan<'a>>,
    alternation: Option<LazyPlan<'a>>,
    is_joint: bool,
    options: SearchOptions,
    arena: &'a Arena,
) -> SplitPlan<'a> {
    let mut chooser = TriggerChooser::new();
    let (mut members, mut trails) = (Vec::new(), 0);
    for (label, search) in (0..).map(Label).zip(searches) {
        let triggers = chooser.choose(&search.tree);
        let stored = |len: usize| len.try_into().unwrap_or(u32::MAX);
        let member = MemberPlan {
            label,
            head: triggers.head(&search.alphabet, arena),
            min_head: stored(triggers.min_head),
            max_head: triggers.max_head.map_or(u32::MAX, stored),
            is_anchored: search.tree.properties().is_start_anchored,
            trail: needs_trail(&search.tree).then_some(trails),
            search,
        };
        trails += u32::from(member.trail.is_some());
        members.push((member, triggers));
    }
    // The class filters have the first members. The anchored ones go together, as those need no pass.
    members.sort_by_key(|(_, triggers)| match triggers.test {
        TriggerTest::Classes { is_anchored, .. } => (false, is_anchored),
        TriggerTest::Grams(_) => (true, false),
    });
    let (members, triggers): (Vec<_>, Vec<_>) = members.into_iter().unzip();
    let filters = (options.target == Target::Hosted).then(|| filters(&triggers, arena));
    // A class filter takes about as long for each byte as a DFA does.
    let has_pass = filters.is_some_and(|it| it.classes.iter().any(|it| it.unanchored != 0));
    let sweeps_lines = has_pass
        && members.len() <= MAX_MATCHING_PATTERNS
        && alternation.is_some_and(|it| it.stand_in.nfa.readers <= MAX_READERS_FOR_LINES);
    // A joint set finds its matches by itself.
    let alternation = alternation.filter(|_| sweeps_lines || !is_joint);
    SplitPlan { members, trails, filters, alternation, sweeps_lines }
}
