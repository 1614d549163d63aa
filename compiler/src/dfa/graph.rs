//! The states and edges of a DFA, and the worklist by which each construction finds them.

use kleene_runtime::StateId;

use crate::interner::Interner;
use crate::{Budget, Exceeded, Label, Limit};

/// The patterns that a state accepts, in order of priority. It is empty if the state rejects.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct LabelSet(Vec<Label>);

impl LabelSet {
    pub const EMPTY: Self = Self(Vec::new());

    /// The labels of a state in an automaton for one language.
    pub fn of_language(is_accepting: bool) -> Self {
        Self(if is_accepting { vec![Label::FIRST] } else { Vec::new() })
    }

    pub fn labels(&self) -> &[Label] {
        &self.0
    }
}

impl FromIterator<Label> for LabelSet {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Self {
        let mut labels = Vec::from_iter(labels);
        if labels.len() > 1 {
            labels.sort();
            labels.dedup();
        }
        Self(labels)
    }
}

/// A complete transition function over numbered letters. State 0 is dead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub letters: usize,
    /// `next[state][letter]`.
    pub next: Vec<StateId>,
    /// What each state accepts.
    pub labels: Vec<LabelSet>,
    pub start: StateId,
}

impl Graph {
    /// A graph with only the dead state, whose next state will be the start.
    pub(crate) fn new(letters: usize) -> Self {
        Self {
            letters,
            next: vec![StateId::DEAD; letters],
            labels: vec![LabelSet::EMPTY],
            start: StateId(1),
        }
    }

    /// The number of states, the dead one included.
    pub fn size(&self) -> usize {
        self.labels.len()
    }

    pub fn live_states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (1..self.size() as u32).map(StateId)
    }

    /// Where `state` goes on each letter.
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.letters..][..self.letters]
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        !self.labels[state.index()].0.is_empty()
    }

    /// Gives every match the same label, for a search, which does not say which branch has matched.
    pub fn forget_labels(&mut self) {
        for labels in &mut self.labels {
            if !matches!(labels.labels(), [] | [Label::FIRST]) {
                *labels = LabelSet::of_language(true);
            }
        }
    }

    /// Whether each state accepts.
    pub fn accepting(&self) -> Vec<bool> {
        self.labels.iter().map(|labels| !labels.0.is_empty()).collect()
    }
}

/// Builds a graph breadth first, for a construction whose states stand for sequences of numbers:
/// sets of NFA states, say, or pairs of DFA states. Such a sequence is the state's *key*, and the
/// empty key is the dead state's.
pub struct Explorer {
    keys: Interner,
    /// The states whose rows have been begun. Those that only have keys are still to be explored.
    pub graph: Graph,
}

impl Explorer {
    pub fn new(letters: usize) -> Self {
        let mut keys = Interner::new();
        keys.intern(&[]);
        Self { keys, graph: Graph::new(letters) }
    }

    /// The state for a key. If it is new, it joins the worklist.
    pub fn state(&mut self, key: &[u32]) -> StateId {
        StateId(self.keys.intern(key).0)
    }

    /// The key of the next state to explore, if any is left.
    pub fn next_key(&self) -> Option<Vec<u32>> {
        (self.graph.size() < self.keys.len()).then(|| self.keys.get(self.graph.size()).to_vec())
    }

    /// The number of states that have keys.
    pub fn key_count(&self) -> usize {
        self.keys.len()
    }

    /// Gives that state its labels and a row of edges to the dead state. The charge covers what
    /// minimization and planning will need for it too.
    pub fn begin_row(&mut self, labels: LabelSet, budget: &mut Budget) -> Result<(), Exceeded> {
        self.begin_sparse_row(labels, self.graph.letters, budget)
    }

    /// [`begin_row`](Self::begin_row), where about `live` edges will lead to a live state. The
    /// others are only copied and compared, and are charged for as cells of this one table.
    pub fn begin_sparse_row(
        &mut self,
        labels: LabelSet,
        live: usize,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let graph = &mut self.graph;
        if graph.size() > budget.construction_states {
            return Err(budget.exceeded(Limit::States));
        }
        budget.spend(50 + graph.letters + 3 * live, 100 + 4 * graph.letters + 12 * live)?;
        graph.labels.push(labels);
        graph.next.extend_from_within(..graph.letters);
        Ok(())
    }

    /// Aims an edge of the newest row at the state for `key`, and returns whether that is new.
    pub fn set_edge(&mut self, letter: usize, key: &[u32]) -> bool {
        let (target, is_new) = self.keys.intern(key);
        let cells = self.graph.next.as_mut_slice();
        cells[cells.len() - self.graph.letters + letter] = StateId(target);
        is_new
    }

    /// Aims an edge of the newest row where an earlier one of it leads.
    pub fn copy_edge(&mut self, earlier: usize, letter: usize) {
        let row = self.graph.next.len() - self.graph.letters;
        self.graph.next[row + letter] = self.graph.next[row + earlier];
    }
}
