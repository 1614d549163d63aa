//! Whether a DFA and a derivative NFA accept the same words.
//!
//! A word leads to a state of the DFA and to a set of the NFA's remainders. Visiting all such pairs
//! would determinize the NFA, which can take exponential time even where the DFA is small. But most
//! pairs can be skipped:
//!
//! - If only the DFA accepts some word from a pair, the same is true with any subset of the
//!   remainders. So a set need not be tried beside a state if a subset of it has been (the sets that
//!   matter form an *antichain*).
//! - If only the NFA accepts some word from a pair, one remainder is enough to show it. So each
//!   remainder need be tried beside each state only once.

use std::collections::VecDeque;

use super::derivative::{DerivativeNfa, Derivatives};
use super::lockstep::disagreement;
use super::promises::determinize_with_promises;
use super::remainders::Remainder;
use super::search_tree::SearchTree;
use crate::dfa::{ClassDfa, Explorer, Graph, LabelSet, Letters, StateId};
use crate::interner::Interner;
use crate::{Budget, Exceeded, Neighbour};

/// The work that is charged for looking up a pair, beside that for the size of its sets.
const LOOKUP_WORK: usize = 10;

/// Sorting a list that is nearly sorted is quick, and is charged one unit for this many remainders.
const REMAINDERS_PER_SORT_WORK: usize = 8;

/// The bytes that are kept for each visit: its place in the search tree, and two copies of each
/// remainder.
const VISIT_BYTES: usize = 16;
const REMAINDER_BYTES: usize = 2 * size_of::<Remainder>();

/// A word on which the two disagree.
pub fn difference(
    nfa: &mut DerivativeNfa,
    dfa: &ClassDfa,
    budget: &mut Budget,
) -> Result<Option<Vec<u32>>, Exceeded> {
    // Neither automaton can tell the symbols of one of these letters apart.
    let mut sets = nfa.sets().to_vec();
    sets.extend(dfa.alphabet.sets());
    let letters = Letters::new(dfa.alphabet.symbols, &sets, nfa.looks(), &[], budget)?;
    let graph = if nfa.looks().around {
        determinize_with_promises(nfa, &letters, budget)?
    } else if letters.has_guesses {
        // For a Unicode word boundary among bytes, a letter also guesses what character its byte is
        // part of. Only a pass over a whole DFA can resolve the guesses.
        determinize(nfa, &letters, budget)?
    } else {
        return search_pairs(nfa, dfa, &letters, budget);
    };
    let expected = ClassDfa::over_symbols(graph, letters, budget)?;
    Ok(disagreement([dfa, &expected], |[found, expected]| found == expected))
}

/// Where a word has led both automata.
struct Visit {
    state: StateId,
    /// How the word's last symbol shows to an assertion.
    behind: Neighbour,
    reached: Reached,
}

/// Remainders that a word leads to.
struct Reached {
    remainders: Vec<Remainder>,
    /// Whether these are all of them. If not, they can show that the NFA accepts a word, but not that
    /// it rejects one.
    is_complete: bool,
}

/// A breadth-first search for a pair of which just one half accepts.
fn search_pairs(
    nfa: &mut DerivativeNfa,
    dfa: &ClassDfa,
    letters: &Letters,
    budget: &mut Budget,
) -> Result<Option<Vec<u32>>, Exceeded> {
    let symbols = letters.alphabet.representatives();
    let classes: Vec<_> = symbols.iter().map(|&symbol| dfa.alphabet.class(symbol)).collect();
    // Numbers each state together with the neighbour behind it, as an index into `tried`.
    let mut places = Interner::new();
    let mut tried = Vec::new();
    let mut search_tree = SearchTree::default();
    let reached = Reached { remainders: vec![nfa.start], is_complete: true };
    let start = Visit { state: dfa.graph.start, behind: letters.edge, reached };
    let mut queue = VecDeque::from([start]);
    let mut visited = 0;
    while let Some(Visit { state, behind, reached }) = queue.pop_front() {
        let row = derivative_row(nfa, letters, &reached.remainders, behind, budget)?;
        let is_answer_known = row.is_nullable || reached.is_complete;
        if is_answer_known && row.is_nullable != dfa.graph.is_accepting(state) {
            return Ok(Some(search_tree.word_to(visited)));
        }
        for (letter, target) in row.targets.iter().enumerate() {
            let state = dfa.step(state, classes[letter]);
            // With no remainder left, the only fault to be found is that the DFA goes on to accept.
            if target.is_empty() && (state.is_dead() || !reached.is_complete) {
                continue;
            }
            let behind = letters.letters[letter].behind;
            let (place, is_new) = places.intern(&[state.0, behind.0.into()]);
            if is_new {
                tried.push(Tried::default());
            }
            let tried = &mut tried[place as usize];
            budget.spend(LOOKUP_WORK + target.len() + tried.complete_sets.len(), 0)?;
            if let Some(reached) = tried.admit(target, reached.is_complete) {
                let bytes = VISIT_BYTES + REMAINDER_BYTES * reached.remainders.len();
                budget.spend(tried.remainders.len() / REMAINDERS_PER_SORT_WORK, bytes)?;
                queue.push_back(Visit { state, behind, reached });
                search_tree.push(visited, symbols[letter]);
            }
        }
        visited += 1;
    }
    Ok(None)
}

/// What has been tried beside one state of the DFA. All sets are sorted.
#[derive(Default)]
struct Tried {
    /// The complete sets. None includes an earlier one.
    complete_sets: Vec<Vec<Remainder>>,
    /// The union of all the sets, complete or not.
    remainders: Vec<Remainder>,
}

impl Tried {
    /// The part of `set` that is still worth trying, which from now on counts as tried.
    fn admit(&mut self, set: &[Remainder], is_complete: bool) -> Option<Reached> {
        let is_untried = |remainder: &Remainder| self.remainders.binary_search(remainder).is_err();
        let untried: Vec<Remainder> = set.iter().copied().filter(is_untried).collect();
        if !untried.is_empty() {
            self.remainders.extend_from_slice(&untried);
            self.remainders.sort();
        }
        if is_complete && !self.complete_sets.iter().any(|old| is_subset(old, set)) {
            self.complete_sets.push(set.to_vec());
            return Some(Reached { remainders: set.to_vec(), is_complete: true });
        }
        if untried.is_empty() {
            return None;
        }
        Some(Reached { remainders: untried, is_complete: false })
    }
}

fn is_subset(small: &[Remainder], sorted: &[Remainder]) -> bool {
    small.iter().all(|remainder| sorted.binary_search(remainder).is_ok())
}

/// The plain subset construction. A state's key is the neighbour behind it, and then its remainders.
fn determinize(
    nfa: &mut DerivativeNfa,
    letters: &Letters,
    budget: &mut Budget,
) -> Result<Graph, Exceeded> {
    let mut explorer = Explorer::new(letters.count());
    explorer.state(&[letters.edge.0.into(), nfa.start]);
    while let Some(key) = explorer.next_key() {
        let row = derivative_row(nfa, letters, &key[1..], Neighbour(key[0] as u8), budget)?;
        explorer.begin_row(LabelSet::of_language(row.is_nullable), budget)?;
        for (letter, target) in row.targets.iter().enumerate() {
            if !target.is_empty() {
                let behind = letters.letters[letter].behind;
                explorer.set_edge(letter, &[&[behind.0.into()], target.as_slice()].concat());
            }
        }
    }
    Ok(explorer.graph)
}

/// What a set of remainders does next.
struct DerivativeRow {
    /// Whether it accepts if the input ends here.
    is_nullable: bool,
    /// Its partial derivatives by each letter, sorted.
    targets: Vec<Vec<Remainder>>,
}

fn derivative_row(
    nfa: &mut DerivativeNfa,
    letters: &Letters,
    remainders: &[Remainder],
    behind: Neighbour,
    budget: &mut Budget,
) -> Result<DerivativeRow, Exceeded> {
    let at_end = nfa.derive(remainders, behind, letters.edge);
    let mut targets = vec![Vec::new(); letters.letters.len()];
    if at_end.met_look {
        for ahead in letters.aheads() {
            let derivatives = nfa.derive(remainders, behind, ahead);
            add_steps(&mut targets, &derivatives, Some(ahead), letters, budget)?;
        }
    } else {
        add_steps(&mut targets, &at_end, None, letters, budget)?;
    }
    for target in &mut targets {
        if target.len() > 1 {
            nfa.simplify(target);
        }
    }
    Ok(DerivativeRow { is_nullable: at_end.is_nullable, targets })
}

/// Adds each partial derivative to the targets of the letters that lead to it. If the derivatives
/// hold only with one neighbour `ahead`, the letters that show as another are left out.
fn add_steps(
    targets: &mut [Vec<Remainder>],
    derivatives: &Derivatives,
    ahead: Option<Neighbour>,
    letters: &Letters,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    budget.spend(derivatives.work + targets.len(), 0)?;
    for &(set, derivative) in &derivatives.steps {
        budget.spend(letters.of_set[set].len(), 0)?;
        for &letter in &letters.of_set[set] {
            let letter = letter as usize;
            if ahead.is_none_or(|ahead| ahead == letters.letters[letter].ahead) {
                targets[letter].push(derivative);
            }
        }
    }
    Ok(())
}
