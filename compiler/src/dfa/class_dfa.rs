//! A DFA together with the symbols that its letters stand for.

use std::fmt;

use kleene_runtime::StateId;

use super::alphabet::{Alphabet, ClassId};
use super::graph::Graph;

/// A DFA over classes of symbols. Two minimal ones are equal exactly if they give each word the same
/// labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ClassDfa {
    pub alphabet: Alphabet,
    /// The letters are the alphabet's classes.
    pub graph: Graph,
}

impl ClassDfa {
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
        for (class, set) in self.alphabet.sets().iter().enumerate() {
            write!(f, "c{class}:")?;
            for (first, last) in set.ranges() {
                write!(f, " {first:X}-{last:X}")?;
            }
            writeln!(f)?;
        }
        for state in self.graph.live_states() {
            write!(f, "q{state}")?;
            for label in self.graph.labels[state.index()].labels() {
                write!(f, "*{}", label.0)?;
            }
            write!(f, ":")?;
            for (class, next) in self.graph.row(state).iter().enumerate() {
                if !next.is_dead() {
                    write!(f, " c{class}>q{next}")?;
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
