//! The choice of a tagger.

use kleene_search::captures::{Groups, NfaTagger, TaggedDfa};

use super::layout::GroupLayout;
use crate::code::{Machine, tagged_machine};
use crate::dfa::{TaggedStart, tagged_construction};
use crate::plan::search::{LookAroundPlan, SearchContext, look_around_tagger, tags_per_pass};
use crate::plan::tagged_table::tagged_table;
use crate::{Budget, Exceeded};

#[derive(Clone)]
pub struct CapturesPlan<'a> {
    /// Without its tagger.
    pub groups: Groups<'a>,
    /// Absent if there is one pattern, and it needs no tags.
    pub tagger: Option<TaggerPlan<'a>>,
}

#[derive(Clone, Debug)]
pub enum TaggerPlan<'a> {
    /// The table and, if code is wanted and would be small, the same automaton as code.
    Dfa(TaggedDfa<'a, 0>, Option<Machine>),
    Nfa(NfaTagger<'a, 0>),
    LookAround(LookAroundPlan<'a>),
}

impl CapturesPlan<'_> {
    /// The words of memory that the tagger needs.
    pub fn scratch_words(&self) -> u32 {
        match &self.tagger {
            None => 0,
            Some(TaggerPlan::Dfa(table, _)) => table.registers,
            Some(TaggerPlan::Nfa(tagger)) => tagger.nfa.words(tagger.width as usize) as u32,
            Some(TaggerPlan::LookAround(plan)) => plan.scratch_words(),
        }
    }
}

/// How the tags are to be found. Unless `may_be_dfa`, the NFA does that.
pub fn captures<'a>(
    layout: &GroupLayout,
    context: &SearchContext<'a>,
    may_be_dfa: bool,
) -> Result<CapturesPlan<'a>, Exceeded> {
    let needs_tagger = layout.tag_count > 0 || context.patterns.len() > 1;
    let tagger =
        if needs_tagger { Some(tagger(layout.tag_count, context, may_be_dfa)?) } else { None };
    // Either tagger can tell whether the input matches, but the NFA is so slow that it is better to
    // ask the searcher first.
    let is_whole = context.is_whole() && matches!(tagger, Some(TaggerPlan::Dfa(..)));
    let groups = Groups { is_whole, ..layout.groups(&context.properties, context.arena) };
    Ok(CapturesPlan { groups, tagger })
}

fn tagger<'a>(
    tags: u32,
    context: &SearchContext<'a>,
    may_be_dfa: bool,
) -> Result<TaggerPlan<'a>, Exceeded> {
    if context.nfa.looks.around {
        return look_around_tagger(tags, context).map(TaggerPlan::LookAround);
    }
    if may_be_dfa && !context.has_boundary_among_bytes() {
        if let Some(tagger) = context.try_dfa(|budget| dfa_tagger(tags, context, budget))? {
            return Ok(tagger);
        }
    }
    let nfa = context.program()?;
    Ok(TaggerPlan::Nfa(NfaTagger { nfa, tags, width: tags_per_pass(nfa, tags) }))
}

fn dfa_tagger<'a>(
    tags: u32,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<TaggerPlan<'a>, Exceeded> {
    let letters = context.letters()?;
    let starts =
        letters.start_neighbours().map(|behind| TaggedStart { behind, state: context.nfa.start });
    let tagged =
        tagged_construction(&context.nfa, &letters.letters, tags as usize, &starts, budget)?;
    let machine = if context.options.has_own_code() {
        tagged_machine(&tagged, &|stays| letters.loop_exits(stays))
    } else {
        None
    };
    Ok(TaggerPlan::Dfa(tagged_table(&tagged, letters.map, context.arena), machine))
}
