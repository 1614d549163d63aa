//! A small NFA for a DFA's language, nearer to what a person would have written.
//!
//! A state's residual is the words accepted from it. The subset construction makes states whose
//! residual is just the union of others. Without them, and with an edge to every *prime* residual
//! that the DFA's target includes, this is the canonical residual automaton (Denis, Lemay and
//! Terlutte). Then each edge that the language can do without is dropped: in `.*abc.*`, all those
//! that go back after a false start.

use alloc::vec;
use alloc::vec::Vec;

use super::budget::Budget;
use super::reversal::Subset;
use crate::collections::{List, sort_by_key};
use crate::describe::edge_lists::{Edge, EdgeLists, State};
use crate::table::ClassId;

/// The most DFA states that are compared pair by pair.
const MAX_STATES: usize = 300;

/// A set of primes, one bit each.
type Primes = u128;

/// The indices of the bits that are set.
#[inline]
fn members(mut set: Primes) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let first = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

/// An NFA that accepts no word that the DFA rejects.
struct Nfa {
    /// `next[state][class]`.
    next: Vec<Vec<Primes>>,
    starts: Primes,
    accepting: Primes,
}

/// The residuals of the states of a DFA, from the `subsets` of its reversal. Each is a union of
/// disjoint *atoms*, one for each subset that has the state.
#[inline]
pub fn residuals(size: usize, subsets: &[Subset]) -> Vec<Subset> {
    let mut residuals = vec![Subset::new(subsets.len()); size];
    for (atom, subset) in subsets.iter().enumerate() {
        for state in subset.states() {
            residuals[state.index()].insert(State::new(atom));
        }
    }
    residuals
}

/// `None` if the NFA would be the DFA again, or is too large to work out.
#[inline]
pub fn reduce(dfa: &EdgeLists, residuals: &[Subset], budget: &mut Budget) -> Option<EdgeLists> {
    if dfa.size() > MAX_STATES {
        return None;
    }
    budget.spend(dfa.size() * dfa.size() / 4);
    let is_prime = |state: &State| {
        let residual = &residuals[state.index()];
        let smaller =
            residuals.iter().filter(|other| other.is_subset(residual) && *other != residual);
        let union = smaller.cloned().reduce(|mut union, other| {
            union.insert_all(&other);
            union
        });
        union.as_ref() != Some(residual)
    };
    let primes: Vec<State> = dfa.states().filter(is_prime).list();
    if primes.len() > Primes::BITS as usize {
        return None;
    }
    let primes_within = |residual| {
        let bit = |prime: &State| Primes::from(residuals[prime.index()].is_subset(residual));
        primes.iter().rev().fold(0, |set, prime| set << 1 | bit(prime))
    };
    let included: Vec<Primes> = residuals.iter().map(primes_within).list();
    let mut nfa = Nfa::new(dfa, &primes, &included);
    nfa.prune(dfa, budget)?;
    Some(nfa.into_automaton())
}

impl Nfa {
    /// `included` has the primes within the residual of each state of the DFA.
    #[inline]
    fn new(dfa: &EdgeLists, primes: &[State], included: &[Primes]) -> Self {
        let maximal = |&set: &Primes| {
            members(set).fold(set, |set, p| set & !(included[primes[p].index()] & !(1 << p)))
        };
        let maximal: Vec<Primes> = included.iter().map(maximal).list();
        let classes = dfa.edges.iter().flatten().map(|edge| edge.class.index() + 1).max();
        let mut nfa = Self { next: Vec::new(), starts: maximal[0], accepting: 0 };
        for (p, prime) in primes.iter().enumerate() {
            // A target that some symbol needs gets every symbol that it can: `.`, not `[^a]`.
            let edges = &dfa.edges[prime.index()];
            let targets = edges.iter().fold(1 << p, |set, edge| set | maximal[edge.to.index()]);
            let mut row = vec![0; classes.unwrap_or(0)];
            for edge in edges {
                row[edge.class.index()] = included[edge.to.index()] & targets;
            }
            nfa.next.push(row);
            nfa.accepting |= Primes::from(dfa.accepting[prime.index()]) << p;
        }
        nfa
    }

    /// Drops what it can: backward edges, then loops, then forward edges, then accepting states.
    #[inline]
    fn prune(&mut self, dfa: &EdgeLists, budget: &mut Budget) -> Option<()> {
        // An edge is needed if no other run is ever under way beside it.
        let ambiguous = self.covers(dfa, budget).filter(|&ambiguous| ambiguous != 0)?;
        let mut edges = Vec::new();
        for (from, row) in self.next.iter().enumerate().rev() {
            let targets = members(row.iter().fold(0, |all, set| all | set));
            let doubtful = targets.filter(|to| ambiguous & (1 << from | 1 << to) != 0);
            edges.extend(doubtful.map(|to| (from, to)));
        }
        sort_by_key(&mut edges, |(from, to)| to.cmp(from));
        for (from, to) in edges {
            let row = self.next[from].clone();
            self.next[from].iter_mut().for_each(|set| *set &= !(1 << to));
            if self.covers(dfa, budget).is_none() {
                self.next[from] = row;
            }
        }
        for state in members(self.accepting & ambiguous) {
            self.accepting ^= 1 << state;
            if self.covers(dfa, budget).is_none() {
                self.accepting ^= 1 << state;
            }
        }
        Some(())
    }

    /// Proves within the budget that every word of the DFA is accepted. Gives the states that
    /// were seen to be active together with another.
    #[inline]
    fn covers(&self, dfa: &EdgeLists, budget: &mut Budget) -> Option<Primes> {
        if budget.is_exhausted() {
            return None;
        }
        let mut seen: Vec<Vec<Primes>> = vec![Vec::new(); dfa.size()];
        let (mut queue, mut next, mut ambiguous) = (vec![(State(0), self.starts)], 0, 0);
        while let Some(&(state, active)) = queue.get(next) {
            let rejects = dfa.accepting[state.index()] && active & self.accepting == 0;
            if active == 0 || rejects || budget.is_exhausted() {
                return None;
            }
            let rows: Vec<&[Primes]> = members(active).map(|p| &*self.next[p]).list();
            ambiguous |= if rows.len() > 1 { active } else { 0 };
            let edges = &dfa.edges[state.index()];
            for edge in edges {
                let (mut targets, mut at) = (0, 0);
                while at < rows.len() {
                    targets |= rows[at][edge.class.index()];
                    at += 1;
                }
                // If fewer states are enough from there, so are these.
                let seen = &mut seen[edge.to.index()];
                if !seen.iter().any(|fewer| fewer & !targets == 0) {
                    seen.push(targets);
                    queue.push((edge.to, targets));
                }
            }
            budget.spend(2 + edges.len() * (3 + rows.len()) / 8);
            next += 1;
        }
        Some(ambiguous)
    }

    #[inline]
    fn into_automaton(self) -> EdgeLists {
        let starts = members(self.starts).map(State::new).list();
        let mut automaton = EdgeLists { starts, ..EdgeLists::default() };
        for (from, row) in self.next.iter().enumerate() {
            let edges = row.iter().enumerate().flat_map(|(class, &targets)| {
                members(targets)
                    .map(move |to| Edge { class: ClassId(class as u16), to: State::new(to) })
            });
            automaton.push(edges.list(), self.accepting >> from & 1 == 1);
        }
        automaton
    }
}
