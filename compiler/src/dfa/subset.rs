//! The subset construction: a DFA state is the set of NFA states that the input may have reached.
//! `successors.rs` closes such a set and finds the next one for each letter.
//!
//! It serves whole inputs and searches, in both directions. They differ in the [`MatchKind`], in
//! when a match is [reported](Report), and in how they [start](Start).

use kleene_runtime::StateId;

use super::graph::{Explorer, Graph, LabelSet};
use super::letters::Letters;
use super::successors::{MatchKind, Successors};
use crate::limits::Growth;
use crate::nfa::{Acceptance, Nfa, NfaStateId};
use crate::{Budget, Exceeded, Label, Neighbour};

/// Only a pattern that tells very many characters apart, such as a list of Chinese words, has more
/// letters than this. Nearly all its edges lead to the dead state.
const WIDE_LETTERS: usize = 256;

/// What a state's labels mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Report {
    /// These patterns match if the input ends here.
    AtEnd,
    /// These patterns matched just before the last letter. A search has to wait for that letter,
    /// because an assertion at the end of the match may depend on it. The end of the input is then a
    /// letter too, with this number.
    OneLetterLate { end: usize },
}

/// The circumstances in which a run begins.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub behind: Neighbour,
    /// Whether a match must begin right here. If not, one may begin at any later letter too.
    pub is_anchored: bool,
}

/// The DFA, and its state for each of `starts`.
pub fn subset_construction(
    nfa: &Nfa,
    letters: &Letters,
    kind: MatchKind,
    report: Report,
    starts: &[Start],
    budget: &mut Budget,
) -> Result<(Graph, Vec<StateId>), Exceeded> {
    let mut subsets = Subsets::new(nfa, letters, kind, report);
    let starts = starts.iter().map(|&start| subsets.start(start)).collect();
    Ok((subsets.finish(budget)?, starts))
}

/// The DFA for whole inputs, and its state for each of these states of the NFA.
pub(super) fn subsets_from(
    nfa: &Nfa,
    letters: &Letters,
    starts: &[NfaStateId],
    budget: &mut Budget,
) -> Result<(Graph, Vec<StateId>), Exceeded> {
    let mut subsets = Subsets::new(nfa, letters, MatchKind::All, Report::AtEnd);
    let starts = starts.iter().map(|&start| subsets.anchored_start(start, letters.edge)).collect();
    Ok((subsets.finish(budget)?, starts))
}

/// A subset construction that is under way.
struct Subsets<'a> {
    nfa: &'a Nfa,
    letters: &'a Letters,
    report: Report,
    successors: Successors<'a>,
    explorer: Explorer,
}

impl<'a> Subsets<'a> {
    fn new(nfa: &'a Nfa, letters: &'a Letters, kind: MatchKind, report: Report) -> Self {
        let successors = Successors::new(nfa, letters, kind);
        Self { nfa, letters, report, successors, explorer: Explorer::new(letters.count()) }
    }

    fn start(&mut self, Start { behind, is_anchored }: Start) -> StateId {
        if is_anchored {
            return self.anchored_start(self.nfa.start, behind);
        }
        let mut key = Vec::new();
        Footer { behind, may_start: true, labels: 0 }.push_to(&mut key);
        self.explorer.state(&key)
    }

    fn anchored_start(&mut self, state: NfaStateId, behind: Neighbour) -> StateId {
        let mut key = vec![state.0];
        Footer { behind, may_start: false, labels: 0 }.push_to(&mut key);
        self.explorer.state(&key)
    }

    fn finish(mut self, budget: &mut Budget) -> Result<Graph, Exceeded> {
        while let Some(key) = self.explorer.next_key() {
            self.add_row(key, budget)?;
        }
        Ok(self.explorer.graph)
    }

    /// Adds the row of the state that has this key.
    fn add_row(&mut self, mut subset: Vec<u32>, budget: &mut Budget) -> Result<(), Exceeded> {
        let Self { nfa, letters, report, successors, explorer } = self;
        let footer = Footer::pop_from(&mut subset);
        let matched = subset.split_off(subset.len() - footer.labels);
        // This only chooses what the error of a limit will blame.
        // Small subsets, and no more of them than the NFA has states, are only a long pattern.
        let is_linear = explorer.graph.size() <= nfa.states.len() && subset.len() <= 2;
        let is_wide = letters.count() > WIDE_LETTERS;
        budget.growth = match (is_linear, is_wide) {
            (true, false) => Growth::Expansion,
            (true, true) => Growth::Width,
            (false, _) => Growth::Subsets,
        };

        if footer.may_start {
            // A match that starts later has the lowest priority.
            subset.push(nfa.start.0);
        }
        successors.step(&subset, footer.behind, budget)?;
        let labels = match report {
            Report::AtEnd => labels_of(successors.accepted_at_end()),
            Report::OneLetterLate { .. } => matched.into_iter().map(Label).collect(),
        };
        if is_wide && *report == Report::AtEnd {
            // Live edges are charged for one by one, so a narrow row's worth of them is a fair guess.
            explorer.begin_sparse_row(labels, WIDE_LETTERS, budget)?;
        } else {
            // A search has other engines to turn to, so it need not take on so large a table.
            explorer.begin_row(labels, budget)?;
        }
        add_edges(explorer, successors, letters, *report, footer.may_start, budget)
    }
}

/// Fills the newest row, in a `while` loop for the sake of an unoptimised build.
fn add_edges(
    explorer: &mut Explorer,
    successors: &mut Successors<'_>,
    letters: &Letters,
    report: Report,
    may_start: bool,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    let kind = successors.kind;
    let letters = letters.letters.as_slice();
    let mut letter = 0;
    while letter < letters.len() {
        let mut matched = LabelSet::EMPTY;
        let mut footer = Footer { behind: letters[letter].behind, may_start, labels: 0 };
        if let Report::OneLetterLate { end } = report {
            if let accepted @ [_, ..] = successors.accepted_before(letters[letter].ahead) {
                matched = labels_of(accepted);
                footer.labels = accepted.len();
                // After a leftmost-first match, one that starts later cannot win.
                footer.may_start &= kind == MatchKind::All;
            }
            footer.may_start &= letter != end;
        }
        let goes_on = footer.may_start || !successors.targets.as_slice()[letter].is_empty();
        if goes_on || footer.labels > 0 {
            if !goes_on {
                // No assertion will look back, so one such state is enough.
                footer.behind = Neighbour::OTHER;
            }
            let work = successors.normalize(letter);
            let key = &mut successors.targets.as_mut_slice()[letter];
            if footer.labels > 0 {
                key.extend(matched.labels().iter().map(|label| label.0));
            }
            footer.push_to(key);
            let is_new = explorer.set_edge(letter, key);
            budget.spend(20 + work, if is_new { 8 * key.len() } else { 0 })?;
            key.clear();
        }
        letter += 1;
    }
    Ok(())
}

fn labels_of(acceptances: &[Acceptance]) -> LabelSet {
    acceptances.iter().map(|acceptance| acceptance.label).collect()
}

/// The last word of a state's key. Before it come the NFA states, and then the labels to report.
#[derive(Clone, Copy)]
struct Footer {
    /// How the letter just read shows to an assertion.
    behind: Neighbour,
    /// Whether a match may still begin here or later.
    may_start: bool,
    /// The number of labels.
    labels: usize,
}

impl Footer {
    fn push_to(self, key: &mut Vec<u32>) {
        const { assert!(Neighbour::COUNT <= 8, "a neighbour has three bits") };
        key.push((self.labels as u32) << 4 | (self.may_start as u32) << 3 | self.behind.0 as u32);
    }

    fn pop_from(key: &mut Vec<u32>) -> Self {
        let word = key.pop().expect("only the dead state has no footer");
        Self {
            behind: Neighbour(word as u8 & 7),
            may_start: word >> 3 & 1 == 1,
            labels: word as usize >> 4,
        }
    }
}
