//! From an NFA to the DFA for whole inputs.

use super::boundaries;
use super::class_dfa::ClassDfa;
use super::graph::Graph;
use super::letters::Letters;
use super::look_around::{Aim, eliminate};
use super::minimize::hopcroft;
use super::subset::{Report, Start, subset_construction};
use super::successors::MatchKind;
use crate::nfa::Nfa;
use crate::{Budget, Exceeded};

impl ClassDfa {
    /// The minimal DFA that gives each word the labels of all the NFA's patterns that match it.
    pub fn minimal(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Exceeded> {
        Self::determinize(nfa, budget)?.minimize(budget)
    }

    /// The same DFA before it is minimized.
    pub fn determinize(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Exceeded> {
        let Nfa { symbols, sets, looks, neighbours, .. } = nfa;
        let letters = Letters::new(*symbols, sets, *looks, neighbours, budget)?;
        if looks.around {
            let plain = eliminate(nfa, &letters, Aim::WholeInput, true, budget)?;
            return Self::from_subsets(&plain.nfa, plain.letters, budget);
        }
        Self::from_subsets(nfa, letters, budget)
    }

    fn from_subsets(nfa: &Nfa, letters: Letters, budget: &mut Budget) -> Result<Self, Exceeded> {
        let start = Start { behind: letters.edge, is_anchored: true };
        let (graph, _) =
            subset_construction(nfa, &letters, MatchKind::All, Report::AtEnd, &[start], budget)?;
        Self::over_symbols(graph, letters, budget)
    }

    /// The DFA over symbols for a graph over `letters`.
    pub(crate) fn over_symbols(
        graph: Graph,
        letters: Letters,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        if letters.has_guesses {
            boundaries::resolve(&hopcroft(&graph, budget)?, &letters.alphabet, budget)
        } else {
            Ok(Self { alphabet: letters.alphabet, graph })
        }
    }
}
