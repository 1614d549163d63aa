//! The product construction: one automaton runs two, which gives all the Boolean operators.

use super::{ClassDfa, Graph, StateId};
use crate::dfa::alphabet::{Alphabet, ClassId};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::{Budget, Exceeded, Operator, Symbols};

impl ClassDfa {
    /// The DFA for all words.
    pub fn universal(symbols: Symbols) -> Self {
        let mut graph = Graph::new(1);
        graph.next.push(graph.start);
        graph.accepting.push(true);
        Self { alphabet: Alphabet::from_labels(symbols, [(0, 0)], 1).0, graph }
    }

    /// The minimal DFA for `self operator other`.
    pub fn product(
        &self,
        operator: Operator,
        other: &Self,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        budget.growth = Growth::Product;
        let (alphabet, classes) = common_alphabet(&self.alphabet, &other.alphabet, budget)?;
        // Whether the result can still accept when only the left, or only the right, is alive.
        let survives = [operator.apply(true, false), operator.apply(false, true)];
        let (mut pairs, mut graph) = (Interner::new(), Graph::new(classes.len()));
        pairs.intern(&[]);
        pairs.intern(&[self.graph.start.0, other.graph.start.0]);
        while graph.size() < pairs.len() {
            graph.charge_row(budget)?;
            let [left, right] = [0, 1].map(|side| StateId(pairs.get(graph.size())[side]));
            let accepts =
                operator.apply(self.graph.is_accepting(left), other.graph.is_accepting(right));
            graph.accepting.push(accepts);
            for &(left_class, right_class) in &classes {
                let pair = [self.step(left, left_class).0, other.step(right, right_class).0];
                let is_live = match pair {
                    [0, 0] => false,
                    [_, 0] => survives[0],
                    [0, _] => survives[1],
                    _ => true,
                };
                budget.spend(if is_live { 20 } else { 0 }, 0)?;
                graph.next.push(StateId(if is_live { pairs.intern(&pair).0 } else { 0 }));
            }
        }
        Self { alphabet, graph }.minimize(budget)
    }
}

/// The coarsest alphabet that refines both, and the two classes that each of its own lies in.
fn common_alphabet(
    left: &Alphabet,
    right: &Alphabet,
    budget: &mut Budget,
) -> Result<(Alphabet, Vec<(ClassId, ClassId)>), Exceeded> {
    let mut firsts: Vec<u32> = left.runs().chain(right.runs()).map(|run| run.0).collect();
    budget.spend(100 * firsts.len(), 0)?;
    firsts.sort();
    let mut pairs = Interner::new();
    let mut label =
        |symbol| pairs.intern(&[left.class(symbol).0.into(), right.class(symbol).0.into()]).0;
    let labelled = firsts.iter().map(|&first| (first, label(first) as usize));
    let (alphabet, _) = Alphabet::from_labels(left.symbols, labelled, firsts.len());
    if alphabet.class_count() > Alphabet::MAX_CLASSES {
        return Err(budget.too_many_classes());
    }
    let classes = alphabet.representatives().into_iter().map(|s| (left.class(s), right.class(s)));
    let classes = classes.collect::<Vec<_>>();
    Ok((alphabet, classes))
}
