//! The longest match, as a lexer wants it, where a look-ahead decides on a match only later.
//!
//! The product is first made a DFA over *marked* words, in which a mark stands at the end of the match.
//! That DFA is then read as an NFA which guesses the place of the mark, and would rather put it later.
//! The leftmost-first match of this NFA is the longest, so the engines of a search can run it.

use super::product::Eliminated;
use crate::dfa::subset::subsets_from;
use crate::dfa::{Graph, LabelSet, Letters, StateId, hopcroft_from};
use crate::interner::Interner;
use crate::nfa::{Nfa, NfaState, NfaStateId, SetId, Tag};
use crate::syntax::Look;
use crate::{Budget, Exceeded};

/// A state's labels are the patterns that match up to the mark, if the input ends there.
pub struct MarkedDfa {
    pub graph: Graph,
    /// One for each context.
    pub starts: Vec<StateId>,
    /// No state of the product reads the letter for the end of the input, so that serves as the mark.
    pub mark: usize,
}

impl MarkedDfa {
    /// The product must have been made with [`Aim::End`](super::Aim::End).
    pub fn new(product: &Eliminated, budget: &mut Budget) -> Result<Self, Exceeded> {
        let mut letters = product.letters.clone();
        let mark = letters.letters.iter().take_while(|letter| letter.ahead != letters.edge).count();
        let set = SetId(letters.of_set.len() as u32);
        letters.of_set.push(vec![mark as u32]);
        let mut nfa = product.nfa.clone();
        for state in &mut nfa.states {
            if let NfaState::Save { next, .. } = *state {
                *state = NfaState::Symbol { set, next };
            }
        }
        let (graph, starts) = subsets_from(&nfa, &letters, &product.starts, budget)?;
        Ok(Self { graph, starts, mark })
    }

    /// Makes the product one for the longest match, with these labels in place of the states' own.
    pub fn longest_match(
        &self,
        labels: Vec<LabelSet>,
        product: Eliminated,
        budget: &mut Budget,
    ) -> Result<Eliminated, Exceeded> {
        let graph = Graph { labels, ..self.graph.clone() };
        let minimal = hopcroft_from(&graph, &self.starts, &|_| 0, budget)?;
        let mut guesser = MarkGuesser {
            graph: &minimal.graph,
            letters: &product.letters,
            mark: self.mark,
            nfa: Nfa { looks: product.nfa.looks, ..Nfa::new(product.nfa.symbols) },
            letter_sets: Interner::new(),
        };
        guesser.add_states();

        let MarkGuesser { nfa, letter_sets, .. } = guesser;
        let starts: Vec<_> = minimal.starts.iter().map(|start| NfaStateId(start.0)).collect();
        let of_set = letter_sets.to_vecs();
        Ok(Eliminated {
            nfa: Nfa { start: starts[0], ..nfa },
            letters: Letters { of_set, ..product.letters },
            starts,
            next_contexts: product.next_contexts,
        })
    }
}

/// The first states of its NFA stand for those of the graph, and have their numbers.
struct MarkGuesser<'a> {
    graph: &'a Graph,
    letters: &'a Letters,
    mark: usize,
    nfa: Nfa,
    letter_sets: Interner,
}

impl MarkGuesser<'_> {
    fn add_states(&mut self) {
        let stuck = self.reader(&[], StateId::DEAD);
        for _ in 0..self.graph.size() {
            self.nfa.push(stuck);
        }
        for state in self.graph.live_states() {
            let choices: Vec<_> =
                self.choices(state).into_iter().map(|choice| self.nfa.push(choice)).collect();
            if let Some((&last, others)) = choices.split_last() {
                let entry = self.nfa.push_split(others, last);
                self.nfa.states[state.index()] = self.nfa.states[entry.0 as usize];
            }
        }
    }

    /// In order of priority.
    fn choices(&mut self, state: StateId) -> Vec<NfaState> {
        let row = self.graph.row(state);
        let mut letters: Vec<u32> = self.letters.symbols().map(|letter| letter as u32).collect();
        let target = |letter: &u32| row[*letter as usize];
        let is_certain = letters.iter().all(|letter| target(letter) == state);
        letters.retain(|letter| !target(letter).is_dead());
        letters.sort_by_key(target);
        let edges = letters.chunk_by(|left, right| target(left) == target(right));
        let mut choices: Vec<_> = edges.map(|set| self.reader(set, target(&set[0]))).collect();

        if !row[self.mark].is_dead() {
            choices.push(NfaState::Save { tag: Tag(0), next: NfaStateId(row[self.mark].0) });
        }
        if let Some(&label) = self.graph.labels[state.index()].labels().first() {
            let accept = NfaState::Accept(label);
            choices.push(match is_certain {
                true => accept,
                false => NfaState::Look { look: Look::End, next: self.nfa.push(accept) },
            });
        }
        choices
    }

    fn reader(&mut self, letters: &[u32], next: StateId) -> NfaState {
        let set = SetId(self.letter_sets.intern(letters).0);
        NfaState::Symbol { set, next: NfaStateId(next.0) }
    }
}
