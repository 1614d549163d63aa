//! The choice of a tagger.

use kleene_runtime::captures::{Groups, NfaTagger, TaggedDfa};

use super::layout::GroupLayout;
use super::table::tagged_table;
use crate::code::{Machine, tagged_machine};
use crate::dfa::tagged_construction;
use crate::search::SearchContext;
use crate::{Budget, Exceeded};

/// The words of stack that the NFA's threads may take for their tags. Those that do not fit are
/// found in further passes.
const NFA_TAG_WORDS: u32 = 2048;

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
}

impl CapturesPlan<'_> {
    /// The words of memory that the tagger needs.
    pub fn scratch_words(&self) -> u32 {
        match &self.tagger {
            None => 0,
            Some(TaggerPlan::Dfa(table, _)) => table.registers,
            Some(TaggerPlan::Nfa(tagger)) => tagger.nfa.words(tagger.width as usize) as u32,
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
    if may_be_dfa && !context.has_boundary_among_bytes() {
        if let Some(tagger) = context.try_dfa(|budget| dfa_tagger(tags, context, budget))? {
            return Ok(tagger);
        }
    }
    let nfa = context.program()?;
    // There are two lists of threads, each with at most one thread for each reader.
    let fitting = NFA_TAG_WORDS / (2 * nfa.readers).max(1);
    // However large the NFA, a pass finds both ends of a group.
    Ok(TaggerPlan::Nfa(NfaTagger { nfa, tags, width: fitting.max(2).min(tags).max(1) }))
}

fn dfa_tagger<'a>(
    tags: u32,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<TaggerPlan<'a>, Exceeded> {
    let letters = context.letters()?;
    let behinds = letters.start_neighbours();
    let tagged =
        tagged_construction(&context.nfa, &letters.letters, tags as usize, &behinds, budget)?;
    let machine = if context.options.has_own_code() {
        tagged_machine(&tagged, &|stays| letters.loop_exits(stays))
    } else {
        None
    };
    Ok(TaggerPlan::Dfa(tagged_table(&tagged, letters.map, context.arena), machine))
}
