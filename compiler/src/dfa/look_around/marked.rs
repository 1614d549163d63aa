//! DFAs over *marked* words: all that follows the start of a match, with a mark at the match's end.
//!
//! A lexer is built from one of these where the text after a token decides whether it is one.

use super::product::Eliminated;
use crate::dfa::subset::subsets_from;
use crate::dfa::successors::Successors;
use crate::dfa::{Explorer, Graph, LabelSet, Letters, StateId, hopcroft_from};
use crate::nfa::{NfaState, NfaStateId, PathId, SetId};
use crate::{Budget, Exceeded, Neighbour};

/// What is charged for each part of a state's key, on each edge.
const KEY_WORK: usize = 30;

/// A minimal DFA. A state's labels are the patterns that match up to the mark, if the input ends there.
///
/// Each product that it is made from must have been made with [`Aim::End`](super::Aim::End).
pub struct MarkedDfa {
    pub graph: Graph,
    /// One for each context.
    pub starts: Vec<StateId>,
}

impl MarkedDfa {
    /// No state of a product reads the letter for the end of the input, so that serves as the mark.
    pub fn mark(letters: &Letters) -> usize {
        letters.alphabet.class_count()
    }

    /// The mark may stand at the end of any match.
    pub fn all_matches(product: &Eliminated, budget: &mut Budget) -> Result<Self, Exceeded> {
        let mut letters = product.letters.clone();
        let set = SetId(letters.of_set.len() as u32);
        letters.of_set.push(vec![Self::mark(&letters) as u32]);
        let mut nfa = product.nfa.clone();
        for state in &mut nfa.states {
            if let NfaState::Save { next, .. } = *state {
                *state = NfaState::Symbol { set, next };
            }
        }
        let (graph, starts) = subsets_from(&nfa, &letters, &product.starts, budget)?;
        Self::minimal(&graph, &starts, budget)
    }

    /// The mark may stand at the end of a match, unless one with a higher priority ends earlier. So the
    /// last place for it is the end of the leftmost-first match.
    pub fn preferred_matches(product: &Eliminated, budget: &mut Budget) -> Result<Self, Exceeded> {
        let Eliminated { nfa, letters, .. } = product;
        let mut successors = Successors::with_paths(nfa, letters);
        let mut explorer = Explorer::new(letters.count());
        let start = |&state| explorer.state(&OrderedSubset::start(state).key());
        let starts: Vec<StateId> = product.starts.iter().map(start).collect();
        while let Some(key) = explorer.next_key() {
            let subset = OrderedSubset::from_key(&key);
            successors.step(&subset.states, Neighbour::OTHER, budget)?;
            let best = successors.accepted_at_end().first();
            let marked = best.filter(|it| subset.ending(it.path, &successors) == Ending::AtMark);
            explorer.begin_row(marked.map(|it| it.label).into_iter().collect(), budget)?;
            for letter in 0..letters.count() {
                let key = match letter == Self::mark(letters) {
                    true => subset.key_after_mark(),
                    false => subset.after(letter, &mut successors).key(),
                };
                let is_new = explorer.set_edge(letter, &key);
                budget.spend(KEY_WORK * key.len(), if is_new { 8 * key.len() } else { 0 })?;
            }
        }
        Self::minimal(&explorer.graph, &starts, budget)
    }

    /// The product construction, in which a state has the labels of both.
    pub fn union(&self, other: &Self, budget: &mut Budget) -> Result<Self, Exceeded> {
        let key = |left: StateId, right: StateId| match left.is_dead() && right.is_dead() {
            true => Vec::new(),
            false => vec![left.0, right.0],
        };
        let mut explorer = Explorer::new(self.graph.letters);
        let pairs = self.starts.iter().zip(&other.starts);
        let starts = pairs.map(|(&left, &right)| explorer.state(&key(left, right))).collect();
        while let Some(pair) = explorer.next_key() {
            let (left, right) = (StateId(pair[0]), StateId(pair[1]));
            let labels = [&self.graph.labels[left.index()], &other.graph.labels[right.index()]];
            explorer.begin_row(
                labels.into_iter().flat_map(LabelSet::labels).copied().collect(),
                budget,
            )?;
            budget.spend(KEY_WORK * self.graph.letters, 0)?;
            let edges = self.graph.row(left).iter().zip(other.graph.row(right));
            for (letter, (&left, &right)) in edges.enumerate() {
                explorer.set_edge(letter, &key(left, right));
            }
        }
        // The two have no label in common, so this is minimal already.
        Ok(Self { graph: explorer.graph, starts })
    }

    pub fn minimal(
        graph: &Graph,
        starts: &[StateId],
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let minimal = hopcroft_from(graph, starts, &|_| 0, budget)?;
        Ok(Self { graph: minimal.graph, starts: minimal.starts })
    }
}

/// Where the input stands in relation to the mark.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MarkPhase {
    Before,
    /// The mark was the last letter.
    At,
    After,
}

/// Where a thread's match has ended. The thread then reads on, to settle its condition.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    NotYet,
    BeforeMark,
    AtMark,
}

/// The threads of a product, in order of priority.
struct OrderedSubset {
    phase: MarkPhase,
    states: Vec<u32>,
    endings: Vec<Ending>,
}

impl OrderedSubset {
    fn start(state: NfaStateId) -> Self {
        Self { phase: MarkPhase::Before, states: vec![state.0], endings: vec![Ending::NotYet] }
    }

    fn key(&self) -> Vec<u32> {
        if self.endings.iter().all(|&ending| ending == Ending::BeforeMark) {
            return Vec::new();
        }
        let endings = self.endings.iter().map(|&ending| ending as u32);
        [self.phase as u32].into_iter().chain(self.states.iter().copied()).chain(endings).collect()
    }

    fn from_key(key: &[u32]) -> Self {
        let (states, endings) = key[1..].split_at(key.len() / 2);
        let ending = |&it: &u32| [Ending::NotYet, Ending::BeforeMark, Ending::AtMark][it as usize];
        Self {
            phase: [MarkPhase::Before, MarkPhase::At, MarkPhase::After][key[0] as usize],
            states: states.to_vec(),
            endings: endings.iter().map(ending).collect(),
        }
    }

    /// A word has only one mark.
    fn key_after_mark(&self) -> Vec<u32> {
        if self.phase != MarkPhase::Before {
            return Vec::new();
        }
        Self { phase: MarkPhase::At, states: self.states.clone(), endings: self.endings.clone() }
            .key()
    }

    /// `successors` must be those of this subset.
    fn after(&self, letter: usize, successors: &mut Successors<'_>) -> Self {
        successors.normalize(letter);
        let (states, paths) = successors.take(letter);
        let endings = paths.into_iter().map(|path| self.ending(PathId(path), successors));
        let is_before = self.phase == MarkPhase::Before;
        // A thread that reads past the mark gives a longer match, which the lexer prefers anyway.
        let threads =
            states.into_iter().zip(endings).filter(|it| is_before || it.1 != Ending::NotYet);
        let (states, endings) = threads.unzip();
        Self {
            phase: if is_before { MarkPhase::Before } else { MarkPhase::After },
            states,
            endings,
        }
    }

    /// The ending of the thread that has taken this path through the closure.
    fn ending(&self, path: PathId, successors: &Successors<'_>) -> Ending {
        let (thread, tags) = successors.retrace(path);
        match self.phase {
            _ if tags.is_empty() => self.endings[thread],
            MarkPhase::Before => Ending::BeforeMark,
            MarkPhase::At | MarkPhase::After => Ending::AtMark,
        }
    }
}
