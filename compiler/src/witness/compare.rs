//! Whether a DFA and a derivative NFA accept the same words.
//!
//! Determinizing the NFA could take exponential time where the DFA is small. But to find a word
//! that the NFA lacks, only the minimal sets of regexes beside each DFA state matter (an antichain),
//! and to find one that the DFA lacks, each regex need be tried beside each state only once.

use std::collections::VecDeque;

use super::derivative::{DerivativeNfa, Regex};
use crate::Neighbour;
use crate::dfa::{ClassDfa, Explorer, Graph, LabelSet, Letters};
use crate::interner::Interner;
use crate::{Budget, Exceeded};

/// Steps sets of regexes over every letter.
struct Stepper<'a> {
    nfa: &'a mut DerivativeNfa,
    letters: &'a Letters,
}

impl Stepper<'_> {
    /// Whether `regexes` accepts at the end of the input, and its sorted derivatives by each letter.
    fn step(
        &mut self,
        regexes: &[Regex],
        behind: Neighbour,
        budget: &mut Budget,
    ) -> Result<(bool, Vec<Vec<Regex>>), Exceeded> {
        let letters = &self.letters.letters;
        let mut targets = vec![Vec::new(); letters.len()];
        let at_end = self.nfa.derive(regexes, behind, self.letters.edge);
        let (is_nullable, mut rounds) = (at_end.is_nullable, Vec::new());
        if at_end.met_look {
            let aheads = self.letters.aheads().into_iter();
            rounds
                .extend(aheads.map(|ahead| (Some(ahead), self.nfa.derive(regexes, behind, ahead))));
        } else {
            rounds.push((None, at_end));
        }
        for (ahead, derivatives) in rounds {
            budget.spend(derivatives.work + letters.len(), 0)?;
            for (set, next) in derivatives.steps {
                budget.spend(self.letters.of_set[set].len(), 0)?;
                for &letter in &self.letters.of_set[set] {
                    if ahead.is_none_or(|ahead| ahead == letters[letter as usize].ahead) {
                        targets[letter as usize].push(next);
                    }
                }
            }
        }
        for target in targets.iter_mut().filter(|target| target.len() > 1) {
            self.nfa.simplify(target);
        }
        Ok((is_nullable, targets))
    }
}

/// What has been tried beside one DFA state.
#[derive(Default)]
struct Tried {
    minimal: Vec<Vec<Regex>>,
    union: Vec<Regex>,
}

impl Tried {
    /// The part of `set` that is worth trying, and whether that is still all that the input led to.
    fn admit(&mut self, set: &[Regex], is_whole: bool) -> Option<(Vec<Regex>, bool)> {
        let has = |set: &[Regex], regex: &Regex| set.binary_search(regex).is_ok();
        let new: Vec<Regex> =
            set.iter().copied().filter(|regex| !has(&self.union, regex)).collect();
        if !new.is_empty() {
            self.union.extend_from_slice(&new);
            self.union.sort();
        }
        if is_whole && !self.minimal.iter().any(|old| old.iter().all(|regex| has(set, regex))) {
            self.minimal.push(set.to_vec());
            return Some((set.to_vec(), true));
        }
        (!new.is_empty()).then_some((new, false))
    }
}

/// A word on which the two disagree.
pub fn difference(
    nfa: &mut DerivativeNfa,
    dfa: &ClassDfa,
    budget: &mut Budget,
) -> Result<Option<Vec<u32>>, Exceeded> {
    let sets = [nfa.sets.clone(), dfa.alphabet.sets()].concat();
    let letters = Letters::new(dfa.alphabet.symbols, &sets, nfa.looks, budget)?;
    if letters.has_guesses {
        let graph = determinize(Stepper { nfa, letters: &letters }, budget)?;
        let witness = ClassDfa::over_symbols(graph, letters, budget)?;
        return Ok(super::disagreement(&[dfa, &witness], |answers| answers[0] == answers[1]));
    }
    let symbols = letters.alphabet.representatives();
    let classes: Vec<_> = symbols.iter().map(|&symbol| dfa.alphabet.class(symbol)).collect();
    let (mut places, mut tried) = (Interner::new(), Vec::new());
    let mut queue = VecDeque::from([(dfa.graph.start, letters.edge, vec![nfa.start], true)]);
    // For each entry of the queue, the one that it came from and the symbol between them.
    let (mut trail, mut visited) = (vec![(0, 0)], 0);
    let mut stepper = Stepper { nfa, letters: &letters };
    while let Some((state, behind, regexes, is_whole)) = queue.pop_front() {
        let (is_nullable, targets) = stepper.step(&regexes, behind, budget)?;
        if is_nullable != dfa.graph.is_accepting(state) && (is_nullable || is_whole) {
            return Ok(Some(super::retrace(&trail, visited)));
        }
        for (letter, target) in targets.iter().enumerate() {
            let (next, behind) = (dfa.step(state, classes[letter]), letters.letters[letter].behind);
            if target.is_empty() && (next.is_dead() || !is_whole) {
                continue;
            }
            let (place, is_new) = places.intern(&[next.0, behind.0.into()]);
            if is_new {
                tried.push(Tried::default());
            }
            let tried = &mut tried[place as usize];
            budget.spend(10 + target.len() + tried.minimal.len(), 0)?;
            if let Some((regexes, is_whole)) = tried.admit(target, is_whole) {
                budget.spend(tried.union.len() / 8, 16 + 8 * regexes.len())?;
                queue.push_back((next, behind, regexes, is_whole));
                trail.push((visited, symbols[letter]));
            }
        }
        visited += 1;
    }
    Ok(None)
}

/// Where letters are not plain symbols, they must be resolved in a DFA before anything is compared.
fn determinize(mut stepper: Stepper<'_>, budget: &mut Budget) -> Result<Graph, Exceeded> {
    let letters = stepper.letters;
    let mut explorer = Explorer::new(letters.count());
    explorer.state(&[letters.edge.0.into(), stepper.nfa.start]);
    while let Some(key) = explorer.next_key() {
        let (is_nullable, targets) = stepper.step(&key[1..], Neighbour(key[0] as u8), budget)?;
        explorer.begin_row(LabelSet::of_language(is_nullable), budget)?;
        for (letter, target) in targets.iter().enumerate().filter(|(_, target)| !target.is_empty())
        {
            let behind = letters.letters[letter].behind;
            explorer.set_edge(letter, &[&[behind.0.into()], &target[..]].concat());
        }
    }
    Ok(explorer.graph)
}
