//! Whether a backtracking engine is safe with a term.
//!
//! Such an engine tries every way in which the regex can read each prefix of the input. A regex is
//! *unambiguous* if no word has two ways. Then no prefix has two ways to one place in the regex either,
//! and the time is linear. If a loop is ambiguous, the ways multiply with each round, and the time is
//! exponential. Between the two lies `.*abc.*`, where each further `.*` multiplies the ways by the
//! input's length, and `.{1,20}@.{1,20}`, where they have a bound and the time is still linear.
//!
//! The ways are the paths of the term's NFA, by Thompson's construction. So two runs of the NFA are
//! followed side by side from each place where they can part, to see whether they can meet again.

use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::fuel::Fuel;
use super::sets::{ClassSetId, ClassSets};
use super::term::{TermId, TermNode, TermPool};
use crate::describe::memo::Memo;

/// The fuel for a pair of states, beside the steps for the states that they lead to.
const PAIR_STEPS: usize = 4;

/// So many comparisons of two sets take one step of fuel.
const COMPARISONS_PER_STEP: usize = 4;

/// A constant factor must stay below this, or many small ambiguities would multiply. A part whose longest
/// word is about this long is taken to be endless.
const MANY: u64 = 1000;

/// An upper bound on the ways in which a term reads one word: `factor` times the word's length to the power
/// `degree`.
#[derive(Clone, Copy)]
struct Ways {
    factor: u64,
    degree: u32,
}

impl Ways {
    const ONE: Self = Self { factor: 1, degree: 0 };

    /// The places at which a part can end, if its longest word has `longest` symbols.
    fn of_cut(longest: u64) -> Self {
        if longest + 1 < MANY {
            Self { factor: longest + 1, degree: 0 }
        } else {
            Self { factor: 1, degree: 1 }
        }
    }

    /// The bound for two parts in a row.
    fn times(self, other: Self) -> Self {
        let factor = self.factor.saturating_mul(other.factor);
        Self { factor, degree: self.degree + other.degree }
    }

    /// The bound for two branches.
    fn plus(self, other: Self) -> Self {
        let factor = self.factor.saturating_add(other.factor);
        Self { factor, degree: self.degree.max(other.degree) }
    }
}

impl TermPool<'_> {
    /// Whether the ways through a term grow no faster than the input's length to the power `max_degree`.
    /// False too if that cannot be shown with the fuel.
    pub fn is_safe(&mut self, term: TermId, max_degree: u32) -> bool {
        self.ways(term, max_degree).is_some()
    }

    /// `None` if the bound is too high.
    fn ways(&mut self, term: TermId, max_degree: u32) -> Option<Ways> {
        if self.is_unambiguous(&[term]) {
            return Some(Ways::ONE);
        }
        let ways = match self.node(term).clone() {
            TermNode::Repeat(body, Count::OPTIONAL) => self.ways(body, max_degree)?.plus(Ways::ONE),
            TermNode::Union(members) => {
                let none = Ways { factor: 0, degree: 0 };
                members
                    .iter()
                    .try_fold(none, |sum, &it| Some(sum.plus(self.ways(it, max_degree)?)))?
            }
            TermNode::Concat(items) => self.ways_of_sequence(&items, max_degree)?,
            // An ambiguous repeat multiplies its ways with each round, which is exponential.
            _ => return None,
        };
        (ways.factor < MANY && ways.degree <= max_degree).then_some(ways)
    }

    /// Cuts a sequence into stretches that are each unambiguous, or one item: an ambiguous item is cut off
    /// from the next too, as any stretch with it is ambiguous. An engine may try each length of the
    /// stretch before a cut.
    fn ways_of_sequence(&mut self, items: &[TermId], max_degree: u32) -> Option<Ways> {
        let (mut ways, mut start) = (Ways::ONE, 0);
        for (index, &item) in items.iter().enumerate() {
            if !self.is_unambiguous(&items[start..=index]) {
                let longest: u64 =
                    items[start..index].iter().map(|&it| self.longest_word(it)).sum();
                ways = ways.times(Ways::of_cut(longest));
                let degree_left = max_degree.checked_sub(ways.degree)?;
                ways = ways.times(self.ways(item, degree_left)?);
                start = index;
            }
        }
        Some(ways)
    }

    /// The symbols of a term's longest word, up to [`MANY`].
    fn longest_word(&self, term: TermId) -> u64 {
        let of_parts =
            |parts: &[TermId]| Vec::from_iter(parts.iter().map(|&it| self.longest_word(it)));
        MANY.min(match self.node(term) {
            TermNode::Empty | TermNode::Epsilon => 0,
            TermNode::Set(_) => 1,
            TermNode::Concat(items) => of_parts(items).into_iter().sum(),
            TermNode::Union(members) => of_parts(members).into_iter().max().unwrap_or(0),
            &TermNode::Repeat(body, count) => {
                self.longest_word(body) * count.max.map_or(MANY, u64::from)
            }
        })
    }

    /// False too if the fuel runs out.
    fn is_unambiguous(&mut self, items: &[TermId]) -> bool {
        let Some(mut nfa) = TermNfa::new(items, self) else { return false };
        nfa.check_runs_stay_apart(&self.sets, &mut self.fuel).is_some()
    }

    /// The number of places in a term at which the next symbol does not tell the branches apart. `None`
    /// if the fuel runs out, or two branches are the same.
    pub fn conflicts(&mut self, term: TermId) -> Option<usize> {
        let mut nfa = TermNfa::new(&[term], self)?;
        let mut conflicts = 0;
        for state in nfa.states_after_symbols() {
            conflicts += usize::from(!nfa.partings(state, &self.sets, &mut self.fuel)?.is_empty());
        }
        Some(conflicts)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct TermStateId(u32);

/// The states of two runs that have read the same word in different ways.
type RunPair = [TermStateId; 2];

enum TermState {
    Accept,
    Read(ClassSetId, TermStateId),
    /// ε-moves to each of these.
    Fork(Vec<TermStateId>),
}

/// An NFA with one path for each way through a term. Every state is on a path to acceptance.
struct TermNfa {
    states: Vec<TermState>,
    start: TermStateId,
    /// For each state, the number of the last closure that has passed it.
    visits: Vec<usize>,
    closures: usize,
}

impl TermNfa {
    fn new(items: &[TermId], terms: &mut TermPool<'_>) -> Option<Self> {
        let accept = TermStateId(0);
        let mut nfa = Self {
            states: vec![TermState::Accept],
            start: accept,
            visits: Vec::new(),
            closures: 0,
        };
        nfa.start = nfa.add_sequence(items, accept, terms)?;
        nfa.visits = vec![0; nfa.states.len()];
        Some(nfa)
    }

    fn push(&mut self, state: TermState) -> TermStateId {
        self.states.push(state);
        TermStateId(self.states.len() as u32 - 1)
    }

    fn add_sequence(
        &mut self,
        items: &[TermId],
        next: TermStateId,
        terms: &mut TermPool<'_>,
    ) -> Option<TermStateId> {
        items.iter().rev().try_fold(next, |next, &item| self.add(item, next, terms))
    }

    /// Adds states that read `term` and go on to `next`, and gives the first of them.
    fn add(
        &mut self,
        term: TermId,
        next: TermStateId,
        terms: &mut TermPool<'_>,
    ) -> Option<TermStateId> {
        terms.fuel.try_spend(1)?;
        Some(match terms.node(term).clone() {
            TermNode::Empty => self.push(TermState::Fork(Vec::new())),
            TermNode::Epsilon => next,
            TermNode::Set(set) => self.push(TermState::Read(set, next)),
            TermNode::Concat(items) => self.add_sequence(&items, next, terms)?,
            TermNode::Union(members) => {
                let mut firsts = Vec::new();
                for &member in members.iter() {
                    firsts.push(self.add(member, next, terms)?);
                }
                self.push(TermState::Fork(firsts))
            }
            TermNode::Repeat(body, count) => self.add_repeat(body, count, next, terms)?,
        })
    }

    /// `r{2,4}` becomes `rr(r(r)?)?`, which is how an engine counts.
    fn add_repeat(
        &mut self,
        body: TermId,
        Count { min, max }: Count,
        next: TermStateId,
        terms: &mut TermPool<'_>,
    ) -> Option<TermStateId> {
        let mut first = next;
        if let Some(max) = max {
            for _ in min..max {
                let round = self.add(body, first, terms)?;
                first = self.push(TermState::Fork(vec![round, next]));
            }
        } else {
            first = self.push(TermState::Accept);
            let round = self.add(body, first, terms)?;
            self.states[first.0 as usize] = TermState::Fork(vec![round, next]);
        }
        (0..min).try_fold(first, |next, _| self.add(body, next, terms))
    }

    /// The states in which a run can be between two symbols, each once.
    fn states_after_symbols(&self) -> Vec<TermStateId> {
        let mut is_listed = vec![false; self.states.len()];
        let mut listed = vec![self.start];
        for state in &self.states {
            if let &TermState::Read(_, next) = state {
                if !core::mem::replace(&mut is_listed[next.0 as usize], true) {
                    listed.push(next);
                }
            }
        }
        listed
    }

    /// `None` if two runs can part and meet again, or the fuel runs out.
    fn check_runs_stay_apart(&mut self, sets: &ClassSets<'_>, fuel: &mut Fuel) -> Option<()> {
        let mut pending = Vec::new();
        for state in self.states_after_symbols() {
            pending.append(&mut self.partings(state, sets, fuel)?);
        }
        let mut seen = Memo::new();
        while let Some(pair) = pending.pop() {
            fuel.try_spend(PAIR_STEPS)?;
            if seen.get(&pair).is_none() {
                seen.insert(pair, ());
                self.closures += 1;
                let [left, right] =
                    [self.edges_from(pair[0], fuel)?, self.edges_from(pair[1], fuel)?];
                for &edge in &left {
                    step_together(edge, &right, sets, fuel, &mut pending)?;
                }
            }
        }
        Some(())
    }

    /// Where two runs are after they have left `state` on one symbol by different edges.
    fn partings(
        &mut self,
        state: TermStateId,
        sets: &ClassSets<'_>,
        fuel: &mut Fuel,
    ) -> Option<Vec<RunPair>> {
        self.closures += 1;
        let edges = self.edges_from(state, fuel)?;
        let mut pairs = Vec::new();
        for (index, &edge) in edges.iter().enumerate() {
            step_together(edge, &edges[..index], sets, fuel, &mut pairs)?;
        }
        Some(pairs)
    }

    /// The edges that read a symbol, in the ε-closure of `state`. `None` at a state that the present
    /// closure has passed already, since two runs meet there.
    fn edges_from(&mut self, state: TermStateId, fuel: &mut Fuel) -> Option<Vec<SetEdge>> {
        let mut edges = Vec::new();
        let mut stack = vec![state];
        while let Some(TermStateId(id)) = stack.pop() {
            fuel.try_spend(1)?;
            if core::mem::replace(&mut self.visits[id as usize], self.closures) == self.closures {
                return None;
            }
            match &self.states[id as usize] {
                TermState::Accept => {}
                &TermState::Read(set, next) => edges.push((set, next)),
                TermState::Fork(targets) => stack.extend_from_slice(targets),
            }
        }
        Some(edges)
    }
}

type SetEdge = (ClassSetId, TermStateId);

/// Adds the pairs that one symbol can lead to, by an edge and by one of the `others`.
fn step_together(
    (set, next): SetEdge,
    others: &[SetEdge],
    sets: &ClassSets<'_>,
    fuel: &mut Fuel,
    pairs: &mut Vec<RunPair>,
) -> Option<()> {
    for &(other_set, other_next) in others {
        if sets.intersect(set, other_set) {
            pairs.push([next, other_next]);
        }
    }
    fuel.try_spend(others.len() / COMPARISONS_PER_STEP)
}
