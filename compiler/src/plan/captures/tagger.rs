//! The choice of a tagger.

use kleene_search::captures::{Groups, NfaTagger, StepProgram, TaggedDfa};

use super::layout::GroupLayout;
use super::program::WrittenProgram;
use crate::code::{Machine, tagged_machine};
use crate::dfa::{TaggedStart, tagged_construction};
use crate::plan::search::{
    LookAroundPlan, Reasons, SearchContext, Trial, look_around_tagger, tags_per_pass,
};
use crate::plan::tagged_table::tagged_table;
use crate::{Budget, Exceeded};

/// The work for each two bytes after which the tagged DFA, or the NFA, would have been quicker than
/// the steps.
const ALLOWANCE_BEFORE_DFA: u16 = 2;
const ALLOWANCE_BEFORE_NFA: u16 = 32;

/// A tagged DFA is quicker than trying more branches than this in turn.
const MAX_TRIED_BRANCHES: usize = 8;

#[derive(Clone)]
pub struct CapturesPlan<'a> {
    /// Without its tagger.
    pub groups: Groups<'a>,
    /// Absent if there is one pattern, and it needs no tags.
    pub tagger: Option<TaggerPlan<'a>>,
}

#[derive(Clone, Debug)]
pub enum TaggerPlan<'a> {
    Steps(&'a StepProgram<'a>),
    /// The table and, if code is wanted and would be small, the same automaton as code.
    Dfa(TaggedDfa<'a, 0>, Option<Machine>),
    Nfa(NfaTagger<'a, 0>),
    LookAround(LookAroundPlan<'a>),
}

impl CapturesPlan<'_> {
    /// The words of memory that the tagger needs.
    pub fn scratch_words(&self) -> u32 {
        match &self.tagger {
            None | Some(TaggerPlan::Steps(_)) => 0,
            Some(TaggerPlan::Dfa(table, _)) => table.registers,
            Some(TaggerPlan::Nfa(tagger)) => tagger.nfa.words(tagger.width as usize) as u32,
            Some(TaggerPlan::LookAround(plan)) => plan.scratch_words(),
        }
    }
}

/// How the tags are to be found, given the pattern's step program if it is to have one.
pub fn captures<'a>(
    layout: &GroupLayout,
    steps: Option<WrittenProgram<'a>>,
    context: &SearchContext<'a>,
    reasons: &mut Reasons,
) -> Result<CapturesPlan<'a>, Exceeded> {
    let mut groups = layout.groups(&context.properties, context.arena);
    if !layout.needs_tagger() {
        reasons.push("each group lies at a constant distance from an end of the match: no tagger");
        return Ok(CapturesPlan { groups, tagger: None });
    }
    let tagger = tagger(layout.tag_count, steps, context, reasons)?;
    let with_allowance = |allowance, steps: WrittenProgram<'a>| {
        &*context.arena.alloc(StepProgram { allowance, ..steps.program })
    };
    groups.steps = steps.filter(|it| it.is_faithful).and_then(|steps| match tagger {
        TaggerPlan::Steps(program) => Some(program).filter(|it| !it.is_for_span),
        TaggerPlan::Dfa(_, None) if steps.widest_choice <= MAX_TRIED_BRANCHES => {
            Some(with_allowance(ALLOWANCE_BEFORE_DFA, steps))
        }
        // The product reads as far as a look-ahead does, and so again for each match.
        TaggerPlan::Nfa(_) | TaggerPlan::LookAround(_) => {
            Some(with_allowance(ALLOWANCE_BEFORE_NFA, steps))
        }
        _ => None,
    });
    // Each tagger can tell whether the input matches, but the NFA is so slow that it is better to
    // ask the searcher first.
    groups.is_whole = context.is_whole() && matches!(tagger, TaggerPlan::Dfa(..));
    Ok(CapturesPlan { groups, tagger: Some(tagger) })
}

fn tagger<'a>(
    tags: u32,
    steps: Option<WrittenProgram<'a>>,
    context: &SearchContext<'a>,
    reasons: &mut Reasons,
) -> Result<TaggerPlan<'a>, Exceeded> {
    if let Some(steps) = steps.filter(|it| it.is_settled && !context.options.has_own_code()) {
        reasons.push("the next byte settles each choice: the step program alone finds the groups");
        return Ok(TaggerPlan::Steps(context.arena.alloc(steps.program)));
    }
    if context.nfa.looks.around {
        reasons.push("a look-around may decide the groups: its product finds them");
        return look_around_tagger(tags, context).map(TaggerPlan::LookAround);
    }
    if !context.has_boundary_among_bytes() {
        let has_steps = steps.is_some_and(|it| !it.program.is_for_span);
        let trial = if has_steps { context.trial_before_nfa() } else { Trial::LARGE };
        if let Some(tagger) = context.try_dfa(trial, |budget| dfa_tagger(tags, context, budget))? {
            reasons.push("the tagged DFA is small: it finds the groups that no step program does");
            return Ok(tagger);
        }
    }
    reasons
        .push("there is no small tagged DFA: the NFA finds the groups that no step program does");
    let nfa = context.program(&context.nfa);
    Ok(TaggerPlan::Nfa(NfaTagger { nfa, tags, width: tags_per_pass(nfa, tags) }))
}

fn dfa_tagger<'a>(
    tags: u32,
    context: &SearchContext<'a>,
    budget: &mut Budget,
) -> Result<TaggerPlan<'a>, Exceeded> {
    let letters = &context.letters;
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
