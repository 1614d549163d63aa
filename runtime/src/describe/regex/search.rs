//! Giving a method several automata for one language, in several orders, and keeping the shortest.

use alloc::vec::Vec;

use super::graph::{Graph, Order};
use super::reversal::{self, Reversal};
use super::term::{TermId, Terms};
use super::{Method, RegexTooLong, arden, bridges, paths, residual};
use crate::collections::Interner;
use crate::describe::edge_lists::EdgeLists;

/// How often a piece may be cut again.
const MAX_DEPTH: usize = 4;
/// The most states of an automaton that is tried when there is an answer already.
const MAX_RETRIED: usize = 1000;

/// The shortest term found for a minimal DFA, tidied.
#[inline]
pub fn shortest(dfa: &EdgeLists, method: Method, terms: &mut Terms<'_>) -> Option<TermId> {
    if dfa.size() == 0 {
        return Some(TermId::EMPTY);
    }
    let term =
        Search { method, terms, pieces: Interner::new(), solutions: Vec::new() }.solve(dfa, 0)?;
    Some(terms.tidy(term))
}

impl Terms<'_> {
    /// `term`, if the attempt that made it may go on.
    #[inline]
    pub fn within(&self, term: TermId, max_len: usize) -> Option<TermId> {
        let fits = self.len(term) <= max_len && self.nesting(term) <= Self::MAX_NESTING;
        (fits && !self.budget.is_exhausted()).then_some(term)
    }
}

/// The best term so far, and its length once tidied.
type Best = Option<(TermId, usize)>;

struct Search<'t, 'a> {
    method: Method,
    terms: &'t mut Terms<'a>,
    /// The pieces. Their numbering is canonical, so each language is solved once.
    pieces: Interner,
    /// For each piece, the outcome once there is one.
    solutions: Vec<Option<Option<TermId>>>,
}

impl Search<'_, '_> {
    #[inline]
    fn solve(&mut self, dfa: &EdgeLists, depth: usize) -> Option<TermId> {
        let mut best = None;
        let split = |dfa| if depth < MAX_DEPTH { bridges::split(dfa) } else { None };
        // A cut can hide a shorter whole, but equal pieces must not be written in different ways.
        let is_done = |best: &Best| best.is_some() && (depth > 0 || dfa.size() > MAX_RETRIED);
        if let Some(pieces) = split(dfa) {
            self.try_pieces(pieces, depth, &mut best);
        }
        let reversal = if is_done(&best) { None } else { self.reverse(dfa) };
        if let Some(pieces) = reversal.as_ref().and_then(|reversal| split(&reversal.dfa)) {
            let forwards = pieces.iter().rev().map(|piece| Some(self.reverse(piece)?.dfa));
            if let Some(pieces) = forwards.collect() {
                self.try_pieces(pieces, depth, &mut best);
            }
        }
        if !is_done(&best) {
            self.try_whole(dfa, reversal, &mut best);
        }
        best.map(|best| best.0)
    }

    #[inline]
    fn reverse(&mut self, dfa: &EdgeLists) -> Option<Reversal> {
        self.terms.budget.allow(100_000 + 10 * dfa.edge_count());
        reversal::reverse(dfa, &mut self.terms.budget)
    }

    #[inline]
    fn try_pieces(&mut self, pieces: Vec<EdgeLists>, depth: usize, best: &mut Best) {
        let mut parts = Vec::new();
        for piece in &pieces {
            let (number, is_new) = self.pieces.intern(&piece.key());
            self.solutions.extend(is_new.then_some(None));
            let known = self.solutions[number as usize];
            let solution = known.unwrap_or_else(|| self.solve(piece, depth + 1));
            self.solutions[number as usize] = Some(solution);
            let Some(part) = solution else { return };
            parts.push(part);
        }
        let term = self.terms.concat(&parts);
        self.offer(term, best);
    }

    #[inline]
    fn try_whole(&mut self, dfa: &EdgeLists, reversal: Option<Reversal>, best: &mut Best) {
        let Some(Reversal { dfa: reversed, subsets }) = reversal.filter(|_| dfa.size() > 1) else {
            return self.try_orders(dfa, best);
        };
        // The smaller goes first: its answer lets the other give up early.
        let mut automata = [dfa, &reversed.transposed()];
        if reversed.size() < dfa.size() {
            automata.reverse();
        }
        self.try_orders(automata[0], best);
        if automata[1].size() <= MAX_RETRIED {
            let residuals = residual::residuals(dfa.size(), &subsets);
            if let Some(nfa) = self.reduce(dfa, &residuals, best) {
                self.try_orders(&nfa, best);
            }
            // The states of each of the two DFAs are the atoms of the other.
            if let Some(nfa) = self.reduce(&reversed, &subsets, best) {
                self.try_orders(&nfa.transposed(), best);
            }
        }
        self.try_orders(automata[1], best);
    }

    #[inline]
    fn reduce(
        &mut self,
        dfa: &EdgeLists,
        residuals: &[reversal::Subset],
        best: &Best,
    ) -> Option<EdgeLists> {
        if !self.is_worth_trying(dfa.size(), best) {
            return None;
        }
        self.terms.budget.allow(150_000);
        residual::reduce(dfa, residuals, &mut self.terms.budget)
    }

    #[inline]
    fn is_worth_trying(&self, size: usize, best: &Best) -> bool {
        best.is_none() || (size <= MAX_RETRIED && self.terms.budget.is_patient())
    }

    #[inline]
    fn try_orders(&mut self, nfa: &EdgeLists, best: &mut Best) {
        let first_try = (500_000 + 150 * nfa.size()).min(10_000_000);
        self.terms.budget.allow(first_try);
        if !self.is_worth_trying(nfa.size(), best) || self.terms.budget.is_exhausted() {
            return;
        }
        let graph = Graph::new(nfa, self.terms);
        // The first order of each takes linear time on a chain of accepting states.
        let (solve, orders): (fn(&_, _, _, &mut Terms<'_>) -> _, _) = match self.method {
            Method::Equations => (arden::solve, [Order::Backward, Order::Lightest, Order::Forward]),
            Method::Paths => (paths::solve, [Order::Forward, Order::Lightest, Order::Backward]),
        };
        let distinct = if graph.rows.len() > 1 { usize::MAX } else { 1 };
        for order in orders.into_iter().chain([Order::Balanced]).take(distinct) {
            // Factoring can shrink a term again, so there is some slack.
            let (steps, max_len) = match *best {
                Some(_) if order == Order::Balanced => return,
                Some((_, len)) => (60_000, 2 * len + 40),
                None => (first_try, RegexTooLong::LIMIT),
            };
            self.terms.budget.allow(steps);
            if !self.is_worth_trying(nfa.size(), best) || self.terms.budget.is_exhausted() {
                return;
            }
            if let Some(term) = solve(&graph, order, max_len, self.terms) {
                self.offer(term, best);
            }
        }
    }

    #[inline]
    fn offer(&mut self, term: TermId, best: &mut Best) {
        let tidied = self.terms.tidy(term);
        let len = self.terms.len(tidied);
        let fits = len <= RegexTooLong::LIMIT && self.terms.nesting(tidied) <= Terms::MAX_NESTING;
        if fits && best.is_none_or(|best| len < best.1) {
            *best = Some((term, len));
        }
    }
}
