//! A small NFA for a DFA's language, nearer to what a person would have written.
//!
//! The *residual* of a state is the set of words that are accepted from it. The subset construction
//! makes many states whose residual is just the union of other states' residuals. The rest are
//! *prime*. Keep only the primes, and replace an edge to any state by edges to the primes within
//! its residual: that is the canonical residual automaton of Denis, Lemay and Terlutte.
//!
//! It still has more edges than it needs. So each edge is taken out on trial, and stays out if the
//! automaton still accepts every word of the DFA. In `.*abc.*`, that drops all the edges that go
//! back after a false start.
//!
//! Residuals are infinite sets, but each is a union of finitely many disjoint *atoms* (Brzozowski
//! and Tamm), one for each state of the DFA's reversal. So they are compared as bit sets.

use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use super::fuel::Fuel;
use super::state_bits::StateBits;
use crate::describe::sparse_nfa::{ClassEdge, LiveState, SparseNfa};
use crate::table::ClassId;

/// The most states of a DFA that is tried, since their residuals are compared pair by pair.
const MAX_STATES: usize = 300;

/// So many comparisons of two residuals take one step of fuel.
const COMPARISONS_PER_STEP: usize = 4;

/// The fuel for running the NFA beside one state of the DFA is `VISIT_STEPS`, and one more step for
/// so many reads of a cell. Each edge takes a read for each active prime, and a few besides.
const VISIT_STEPS: usize = 2;
const READS_PER_STEP: usize = 8;
const READS_PER_EDGE: usize = 3;

/// A set of primes, one bit each. An automaton with more primes than bits is not small anyway.
type PrimeSet = u128;

/// The primes of a set, in ascending order.
fn members(mut set: PrimeSet) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        if set == 0 {
            return None;
        }
        let lowest = set.trailing_zeros() as usize;
        set &= set - 1;
        Some(lowest)
    })
}

/// The residual of each state of a DFA as a set of atoms, from the `subsets` of its reversal. A
/// residual includes the atom of each subset that has its state.
pub fn residuals(state_count: usize, subsets: &[StateBits]) -> Vec<StateBits> {
    let mut residuals = vec![StateBits::new(subsets.len()); state_count];
    for (atom, subset) in subsets.iter().enumerate() {
        for state in subset.states() {
            residuals[state.index()].insert(LiveState::new(atom));
        }
    }
    residuals
}

/// The pruned residual automaton. `None` if it would be the DFA again, or is too large to work out.
pub fn residual_nfa(
    dfa: &SparseNfa,
    residuals: &[StateBits],
    fuel: &mut Fuel,
) -> Option<SparseNfa> {
    let size = dfa.state_count();
    if size > MAX_STATES {
        return None;
    }
    fuel.spend(size * size / COMPARISONS_PER_STEP);
    let primes: Vec<LiveState> =
        dfa.states().filter(|state| is_prime(&residuals[state.index()], residuals)).collect();
    if primes.len() > PrimeSet::BITS as usize {
        return None;
    }
    let mut included = Vec::new();
    for residual in residuals {
        let mut within: PrimeSet = 0;
        for (prime, state) in primes.iter().enumerate() {
            if residuals[state.index()].is_subset(residual) {
                within |= 1 << prime;
            }
        }
        included.push(within);
    }
    let mut nfa = ResidualNfa::new(dfa, &primes, &included);
    // If no two runs are ever under way at once, the automaton is deterministic.
    let concurrent = nfa.check_inclusion(dfa, fuel).filter(|&concurrent| concurrent != 0)?;
    nfa.prune_edges(dfa, concurrent, fuel);
    Some(nfa.to_sparse())
}

/// Whether `residual` is more than the union of the other residuals that it includes.
fn is_prime(residual: &StateBits, residuals: &[StateBits]) -> bool {
    let mut smaller =
        residuals.iter().filter(|&other| other.is_subset(residual) && other != residual);
    let Some(mut union) = smaller.next().cloned() else { return true };
    for other in smaller {
        union.insert_all(other);
    }
    union != *residual
}

/// An NFA whose states are the primes. From each it accepts only words of that prime's residual,
/// whatever is pruned, so it never accepts a word that the DFA rejects.
struct ResidualNfa {
    /// `next[prime][class]`.
    next: Vec<Vec<PrimeSet>>,
    starts: PrimeSet,
    accepting: PrimeSet,
}

impl ResidualNfa {
    /// `primes` has the DFA's state for each prime, and `included` has the primes within the
    /// residual of each of the DFA's states.
    fn new(dfa: &SparseNfa, primes: &[LiveState], included: &[PrimeSet]) -> Self {
        // A prime that lies within another of the same set adds no words to it.
        let without_smaller = |&set: &PrimeSet| {
            let mut maximal = set;
            for prime in members(set) {
                let smaller = included[primes[prime].index()] & !(1 << prime);
                maximal &= !smaller;
            }
            maximal
        };
        let maximal: Vec<PrimeSet> = included.iter().map(without_smaller).collect();

        let class_count = dfa.class_count();
        let starts = maximal[LiveState::START.index()];
        let mut nfa = Self { next: Vec::new(), starts, accepting: 0 };
        for (prime, &state) in primes.iter().enumerate() {
            // The targets are the prime itself and those that some class needs. Each then gets
            // every class that may lead there, because `.` is shorter than `[^a]`.
            let edges = &dfa.edges[state.index()];
            let mut targets: PrimeSet = 1 << prime;
            for edge in edges {
                targets |= maximal[edge.to.index()];
            }
            let mut row = vec![0; class_count];
            for edge in edges {
                row[edge.class.index()] = included[edge.to.index()] & targets;
            }
            nfa.next.push(row);
            if dfa.is_accepting(state) {
                nfa.accepting |= 1 << prime;
            }
        }
        nfa
    }

    /// Drops each edge that the language can do without. An edge is surely needed unless one of
    /// its ends is among the `concurrent` primes, since no other run could take its place.
    fn prune_edges(&mut self, dfa: &SparseNfa, concurrent: PrimeSet, fuel: &mut Fuel) {
        let mut doubtful = Vec::new();
        for (from, row) in self.next.iter().enumerate().rev() {
            let targets = row.iter().fold(0, |all, targets| all | targets);
            for to in members(targets) {
                if concurrent & (1 << from | 1 << to) != 0 {
                    doubtful.push((from, to));
                }
            }
        }
        // Backward edges tangle a regex most, so they go first, then loops, then forward edges.
        doubtful.sort_by_key(|(from, to)| to.cmp(from));
        for (from, to) in doubtful {
            let unpruned = self.next[from].clone();
            for targets in &mut self.next[from] {
                *targets &= !(1 << to);
            }
            if self.check_inclusion(dfa, fuel).is_none() {
                self.next[from] = unpruned;
            }
        }
    }

    /// Proves that every word of the DFA is accepted, by running the two side by side (the
    /// antichain algorithm). Gives the primes that were seen to be active together with another,
    /// or `None` if a word is missing or the fuel runs out.
    fn check_inclusion(&self, dfa: &SparseNfa, fuel: &mut Fuel) -> Option<PrimeSet> {
        if fuel.is_exhausted() {
            return None;
        }
        let mut concurrent = 0;
        // For each state of the DFA, the sets of primes that have been met beside it.
        let mut seen: Vec<Vec<PrimeSet>> = vec![Vec::new(); dfa.state_count()];
        let mut queue = VecDeque::from([(LiveState::START, self.starts)]);
        while let Some((state, active)) = queue.pop_front() {
            let misses_word = dfa.is_accepting(state) && active & self.accepting == 0;
            if active == 0 || misses_word || fuel.is_exhausted() {
                return None;
            }
            let rows: Vec<&[PrimeSet]> = members(active).map(|prime| &*self.next[prime]).collect();
            if rows.len() > 1 {
                concurrent |= active;
            }
            let edges = &dfa.edges[state.index()];
            for edge in edges {
                let mut targets = 0;
                for row in &rows {
                    targets |= row[edge.class.index()];
                }
                // If a subset of these primes accepts all that it must from there, so do they.
                let seen = &mut seen[edge.to.index()];
                if !seen.iter().any(|fewer| fewer & !targets == 0) {
                    seen.push(targets);
                    queue.push_back((edge.to, targets));
                }
            }
            fuel.spend(VISIT_STEPS + edges.len() * (READS_PER_EDGE + rows.len()) / READS_PER_STEP);
        }
        Some(concurrent)
    }

    fn to_sparse(&self) -> SparseNfa {
        let mut sparse = SparseNfa::with_starts(members(self.starts).map(LiveState::new).collect());
        for (from, row) in self.next.iter().enumerate() {
            let mut edges = Vec::new();
            for (class, &targets) in row.iter().enumerate() {
                for to in members(targets) {
                    edges.push(ClassEdge { class: ClassId(class as u16), to: LiveState::new(to) });
                }
            }
            sparse.push(edges, self.accepting & (1 << from) != 0);
        }
        sparse
    }
}
