//! Deterministic automata.

pub mod alphabet;
mod boundaries;
mod letters;
pub(crate) mod minimize;
mod product;
pub(crate) mod shape;
pub(crate) mod subset;
pub(crate) mod words;

use std::fmt;

pub use kleene_runtime::StateId;

use crate::dfa::alphabet::{Alphabet, ClassId};
use crate::interner::Interner;
use crate::nfa::Nfa;
use crate::{Budget, Exceeded, Limit};
pub(crate) use letters::{Letter, Letters};

/// A complete transition function over numbered letters. State 0 is dead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    pub letters: usize,
    /// `next[state][letter]`.
    pub next: Vec<StateId>,
    pub accepting: Vec<bool>,
    pub start: StateId,
}

impl Graph {
    /// A graph with only the dead state, whose next state will be the start.
    pub(crate) fn new(letters: usize) -> Self {
        Self {
            letters,
            next: vec![StateId::DEAD; letters],
            accepting: vec![false],
            start: StateId(1),
        }
    }

    /// The number of states, the dead one included.
    pub fn size(&self) -> usize {
        self.accepting.len()
    }

    pub fn live_states(&self) -> impl DoubleEndedIterator<Item = StateId> + use<> {
        (1..self.size() as u32).map(StateId)
    }

    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.letters..][..self.letters]
    }

    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// Charges for one more state, with what minimization and planning will need for it.
    pub(crate) fn charge_row(&self, budget: &mut Budget) -> Result<(), Exceeded> {
        if self.size() > budget.construction_states {
            return Err(budget.exceeded(Limit::States));
        }
        budget.spend(50 + 4 * self.letters, 100 + 16 * self.letters)
    }
}

/// A DFA over classes of symbols. Two minimal ones are equal exactly if their languages are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassDfa {
    pub alphabet: Alphabet,
    /// The letters are the alphabet's classes.
    pub graph: Graph,
}

impl ClassDfa {
    /// The minimal DFA for the NFA's language.
    pub fn minimal(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Exceeded> {
        Self::determinize(nfa, budget)?.minimize(budget)
    }

    /// A DFA for the NFA's language.
    pub fn determinize(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Exceeded> {
        let letters = Letters::new(nfa.symbols, &nfa.sets, nfa.looks, budget)?;
        let graph = subset::subset_construction(nfa, &letters, budget)?;
        letters.into_dfa(graph, budget)
    }

    /// The minimal DFA: fewest states, fewest classes, and both numbered canonically.
    pub fn minimize(&self, budget: &mut Budget) -> Result<Self, Exceeded> {
        let graph = minimize::hopcroft(&self.graph, budget)?;
        Ok(Self { alphabet: self.alphabet.clone(), graph }.merge_classes())
    }

    /// Merges the classes that no state tells apart. The order of the rest, and so the numbering
    /// of the states, stays as it is.
    fn merge_classes(self) -> Self {
        let (next, letters, states) =
            (self.graph.next.as_slice(), self.graph.letters, self.graph.size());
        let (mut columns, mut column) = (Interner::new(), vec![0; states]);
        let mut label = |class: usize| {
            let (column, mut state) = (column.as_mut_slice(), 0);
            while state < states {
                column[state] = next[state * letters + class].0;
                state += 1;
            }
            columns.intern(column).0 as usize
        };
        let labels: Vec<usize> = (0..letters).map(&mut label).collect();
        if columns.len() == letters {
            return self;
        }
        let runs = self.alphabet.runs().map(|(first, _, class)| (first, labels[class.index()]));
        let (alphabet, _) = Alphabet::from_labels(self.alphabet.symbols, runs, letters);
        let columns: Vec<&[u32]> = (0..columns.len()).map(|column| columns.get(column)).collect();
        let mut next = Vec::with_capacity(states * columns.len());
        for state in 0..states {
            next.extend(columns.iter().map(|column| StateId(column[state])));
        }
        Self { alphabet, graph: Graph { letters: columns.len(), next, ..self.graph } }
    }

    /// The number of states, the dead one not counted.
    pub fn state_count(&self) -> usize {
        self.graph.size() - 1
    }

    #[inline(always)]
    pub fn step(&self, state: StateId, class: ClassId) -> StateId {
        self.graph.next[state.index() * self.graph.letters + class.index()]
    }
}

/// A dump: the classes, and then a state a line.
impl fmt::Display for ClassDfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for class in self.alphabet.classes() {
            write!(f, "c{}:", class.0)?;
            for (first, last, _) in self.alphabet.runs().filter(|run| run.2 == class) {
                write!(f, " {first:X}-{last:X}")?;
            }
            writeln!(f)?;
        }
        for state in self.graph.live_states() {
            write!(f, "q{state}{}:", if self.graph.is_accepting(state) { "*" } else { "" })?;
            for (class, next) in self.graph.row(state).iter().enumerate().filter(|e| !e.1.is_dead())
            {
                write!(f, " c{class}>q{next}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
