//! The members of a split set.

use kleene_search::generated::{Head, SetFilters};

use super::filters::filters;
use crate::plan::regex::RegexPlan;
use crate::plan::search::prefilter::{TriggerChooser, TriggerTest};
use crate::{Arena, Label};

pub struct SplitPlan<'a> {
    pub members: Vec<MemberPlan<'a>>,
    pub filters: &'a SetFilters<'a>,
}

/// A `Member`, with a plan for its searcher.
pub struct MemberPlan<'a> {
    pub label: Label,
    pub search: RegexPlan<'a>,
    pub head: Option<Head<'a>>,
    pub min_head: u32,
    pub max_head: u32,
    pub is_anchored: bool,
}

/// `searches` has the plan of each pattern as a member.
pub fn split_plan<'a>(searches: Vec<RegexPlan<'a>>, arena: &'a Arena) -> SplitPlan<'a> {
    let mut chooser = TriggerChooser::new();
    let mut members = Vec::new();
    for (label, search) in (0..).map(Label).zip(searches) {
        let triggers = chooser.choose(&search.tree);
        let alphabet = search.alphabet.as_ref().expect("each searcher of a member reads letters");
        let stored = |len: usize| len.try_into().unwrap_or(u32::MAX);
        let member = MemberPlan {
            label,
            head: triggers.head(alphabet, arena),
            min_head: stored(triggers.min_head),
            max_head: triggers.max_head.map_or(u32::MAX, stored),
            is_anchored: search.tree.properties().is_start_anchored,
            search,
        };
        members.push((member, triggers));
    }
    // The class filters have the first members. The anchored ones go together, as those need no pass.
    members.sort_by_key(|(_, triggers)| match triggers.test {
        TriggerTest::Classes { is_anchored, .. } => (false, is_anchored),
        TriggerTest::Grams(_) => (true, false),
    });
    let (members, triggers): (Vec<_>, Vec<_>) = members.into_iter().unzip();
    SplitPlan { members, filters: filters(&triggers, arena) }
}
