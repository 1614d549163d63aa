//! The product construction: one automaton runs two, which gives all the Boolean operators.

use kleene_runtime::StateId;

use super::alphabet::{Alphabet, ClassId};
use super::class_dfa::ClassDfa;
use super::graph::{Explorer, Graph, LabelSet};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::{Budget, Exceeded, Operator, Symbols};

impl ClassDfa {
    /// The DFA for all words.
    pub fn universal(symbols: Symbols) -> Self {
        let mut graph = Graph::new(1);
        graph.next.push(graph.start);
        graph.labels.push(LabelSet::of_language(true));
        let (alphabet, _) = Alphabet::from_keys(symbols, [(0, 0)], 1);
        Self { alphabet, graph }
    }

    /// The minimal DFA for the language `self operator other`.
    pub fn product(
        &self,
        operator: Operator,
        other: &Self,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        budget.growth = Growth::Product;
        let (alphabet, classes) = common_alphabet(&self.alphabet, &other.alphabet, budget)?;
        // Whether the result can still accept when only one side is alive.
        let needs_only_left = operator.apply(true, false);
        let needs_only_right = operator.apply(false, true);

        let mut explorer = Explorer::new(classes.len());
        explorer.state(&[self.graph.start.0, other.graph.start.0]);
        while let Some(pair) = explorer.next_key() {
            let (left, right) = (StateId(pair[0]), StateId(pair[1]));
            let accepts =
                operator.apply(self.graph.is_accepting(left), other.graph.is_accepting(right));
            explorer.begin_row(LabelSet::of_language(accepts), budget)?;
            for (letter, &(left_class, right_class)) in classes.iter().enumerate() {
                let next = [self.step(left, left_class).0, other.step(right, right_class).0];
                let is_live = match next {
                    [0, 0] => false,
                    [_, 0] => needs_only_left,
                    [0, _] => needs_only_right,
                    _ => true,
                };
                if is_live {
                    budget.spend(20, 0)?;
                    explorer.set_edge(letter, &next);
                }
            }
        }
        Self { alphabet, graph: explorer.graph }.minimize(budget)
    }
}

/// The coarsest alphabet that refines both, and the two classes that each of its own lies in.
fn common_alphabet(
    left: &Alphabet,
    right: &Alphabet,
    budget: &mut Budget,
) -> Result<(Alphabet, Vec<(ClassId, ClassId)>), Exceeded> {
    let mut firsts: Vec<u32> = left.runs().chain(right.runs()).map(|(first, ..)| first).collect();
    budget.spend(100 * firsts.len(), 0)?;
    firsts.sort();
    let classes_of = |symbol| (left.class(symbol), right.class(symbol));
    let mut pairs = Interner::new();
    let runs = firsts.iter().map(|&first| {
        let (left, right) = classes_of(first);
        let (pair, _) = pairs.intern(&[left.0.into(), right.0.into()]);
        (first, pair as usize)
    });
    let (alphabet, _) = Alphabet::from_keys(left.symbols, runs, firsts.len());
    if alphabet.class_count() > Alphabet::MAX_CLASSES {
        return Err(budget.too_many_classes());
    }
    let classes = alphabet.representatives().into_iter().map(classes_of).collect();
    Ok((alphabet, classes))
}
