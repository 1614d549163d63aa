//! Derivatives of a pattern with look-around.
//!
//! A remainder that passes a look-ahead makes a *promise*: that some prefix of the input from there on
//! matches the body, or that none does. Each later symbol derives the promise along with the remainder.
//! A look-behind `(?<=r)` holds where the derivative of `(?s:.)*r` by all that has been read is nullable.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::derivative::DerivativeNfa;
use super::remainders::{Remainder, RemainderTable};
use crate::dfa::{Explorer, Graph, LabelSet, Letters};
use crate::syntax::LookSide;
use crate::{Budget, Exceeded, Neighbour};

/// What is charged for unfolding some remainders, for each that it visits, and for each promise.
const UNFOLD_WORK: usize = 300;
const REMAINDER_WORK: usize = 10;
const PROMISE_WORK: usize = 100;
const WORK_PER_BYTE: usize = 4;

/// A union of remainders, by the promises that they have made.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Residue(BTreeMap<Promises, Vec<Remainder>>);

/// Each is a residue, and whether it is to match no prefix of the input.
type Promises = BTreeSet<(Rc<Residue>, bool)>;

impl Residue {
    fn of(remainder: Remainder) -> Self {
        Self(BTreeMap::from([(Promises::new(), vec![remainder])]))
    }

    fn add(&mut self, promises: Promises, remainder: Remainder) {
        self.0.entry(promises).or_default().push(remainder);
    }

    /// Whether it matches a prefix of any input, or of none, if that is plain to see.
    fn verdict(&self) -> Option<bool> {
        match self.0.get(&Promises::new()) {
            Some(remainders) if remainders.contains(&RemainderTable::EMPTY) => Some(true),
            _ => self.0.is_empty().then_some(false),
        }
    }
}

/// `promises` and one more, or `None` if that is already broken.
fn promise(mut promises: Promises, residue: Residue, is_negated: bool) -> Option<Promises> {
    match residue.verdict() {
        Some(is_match) if is_match == is_negated => return None,
        Some(_) => {}
        None => drop(promises.insert((Rc::new(residue), is_negated))),
    }
    Some(promises)
}

/// The derivative of everything by one word.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Situation {
    behind: u8,
    pattern: Residue,
    /// For the body of each look-behind, its derivatives by all the suffixes of the word.
    suffixes: BTreeMap<Remainder, Residue>,
}

/// The DFA whose states are the situations.
pub fn determinize_with_promises(
    nfa: &mut DerivativeNfa,
    letters: &Letters,
    budget: &mut Budget,
) -> Result<Graph, Exceeded> {
    let suffixes = nfa.look_behinds().into_iter().map(|body| (body, Residue::of(body))).collect();
    let start =
        Rc::new(Situation { behind: letters.edge.0, pattern: Residue::of(nfa.start), suffixes });
    let mut numbers = BTreeMap::from([(start.clone(), 0)]);
    let mut situations = vec![start];
    let mut explorer = Explorer::new(letters.count());
    explorer.state(&[0]);
    while let Some(key) = explorer.next_key() {
        let situation = &*situations[key[0] as usize].clone();
        let mut deriver = Deriver { nfa, letters, budget, situation, letter: None };
        let accepts = deriver.derive(&situation.pattern, true)?.verdict() == Some(true);
        explorer.begin_row(LabelSet::of_language(accepts), deriver.budget)?;
        for letter in 0..letters.count() {
            let Some(next) = deriver.next_situation(letter)?.map(Rc::new) else { continue };
            let number = *numbers.entry(next.clone()).or_insert_with(|| {
                situations.push(next);
                situations.len() as u32 - 1
            });
            explorer.set_edge(letter, &[number]);
        }
    }
    Ok(explorer.graph)
}

struct Deriver<'a> {
    nfa: &'a mut DerivativeNfa,
    letters: &'a Letters,
    budget: &'a mut Budget,
    situation: &'a Situation,
    /// What comes next, or `None` at the end of the input.
    letter: Option<usize>,
}

/// What some remainders with the same promises can do at one position.
struct Outlook {
    promises: Promises,
    is_nullable: bool,
    /// Their partial derivatives by the next letter.
    derivatives: Vec<Remainder>,
}

impl Deriver<'_> {
    /// `None` if the pattern can no longer match.
    fn next_situation(&mut self, letter: usize) -> Result<Option<Situation>, Exceeded> {
        self.letter = Some(letter);
        let pattern = self.derive(&self.situation.pattern, false)?;
        if pattern.0.is_empty() {
            return Ok(None);
        }
        let mut suffixes = BTreeMap::new();
        for (&body, residue) in &self.situation.suffixes {
            let mut derived = self.derive(residue, false)?;
            derived.add(Promises::new(), body);
            suffixes.insert(body, self.simplified(derived));
        }
        Ok(Some(Situation { behind: self.letters.letters[letter].behind.0, pattern, suffixes }))
    }

    /// The derivative by the next letter. If a `prefix_will_do`, what has matched stays matched.
    fn derive(&mut self, residue: &Residue, prefix_will_do: bool) -> Result<Residue, Exceeded> {
        let mut derived = Residue::default();
        for Outlook { promises, is_nullable, mut derivatives } in self.unfold(residue)? {
            if is_nullable && prefix_will_do {
                derivatives.push(RemainderTable::EMPTY);
            }
            if derivatives.is_empty() {
                continue;
            }
            let mut kept = Some(Promises::new());
            for (promised, is_negated) in &promises {
                let Some(so_far) = kept else { break };
                kept = promise(so_far, self.derive(promised, true)?, *is_negated);
            }
            if let Some(kept) = kept {
                derived.0.entry(kept).or_default().extend(derivatives);
            }
        }
        Ok(self.simplified(derived))
    }

    fn unfold(&mut self, residue: &Residue) -> Result<Vec<Outlook>, Exceeded> {
        let letters = self.letters;
        let ahead = self.letter.map_or(letters.edge, |letter| letters.letters[letter].ahead);
        let letter = self.letter.map(|letter| letter as u32);
        let is_read = |set: usize| letter.is_some_and(|it| letters.of_set[set].contains(&it));

        let mut outlooks = Vec::new();
        let mut pending = Vec::from_iter(residue.0.clone());
        let mut passed = BTreeSet::new();
        while let Some((promises, remainders)) = pending.pop() {
            let found = self.nfa.derive(&remainders, Neighbour(self.situation.behind), ahead);
            let promise_work = PROMISE_WORK * promises.len() * (1 + found.look_arounds.len());
            let work = UNFOLD_WORK + REMAINDER_WORK * found.work + promise_work;
            self.budget.spend(work, work / WORK_PER_BYTE)?;
            for (kind, body, rest) in found.look_arounds {
                let promised = match kind.side {
                    LookSide::Ahead => Residue::of(body),
                    LookSide::Behind => self.ending_here(body)?,
                };
                if let Some(more) = promise(promises.clone(), promised, kind.is_negated) {
                    if passed.insert((more.clone(), rest)) {
                        pending.push((more, vec![rest]));
                    }
                }
            }
            let steps = found.steps.into_iter().filter(|&(set, _)| is_read(set));
            let derivatives = steps.map(|(_, derivative)| derivative).collect();
            outlooks.push(Outlook { promises, is_nullable: found.is_nullable, derivatives });
        }
        Ok(outlooks)
    }

    /// The matches of a look-behind's body that end here. All that is left of them is their promises.
    fn ending_here(&mut self, body: Remainder) -> Result<Residue, Exceeded> {
        let mut ended = Residue::default();
        for outlook in self.unfold(&self.situation.suffixes[&body])? {
            if outlook.is_nullable {
                ended.add(outlook.promises, RemainderTable::EMPTY);
            }
        }
        Ok(self.simplified(ended))
    }

    fn simplified(&self, mut residue: Residue) -> Residue {
        residue.0.values_mut().for_each(|remainders| self.nfa.simplify(remainders));
        residue
    }
}
