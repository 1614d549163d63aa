//! Trying a method in several ways, and keeping the shortest answer.
//!
//! No one automaton and no one order of its states gives the shortest regex for every language,
//! and most attempts are cheap. So this is an algorithm portfolio. For a minimal DFA it tries:
//!
//! 1. the pieces between its bridges, each solved in the same way;
//! 2. the pieces between the bridges of its reversal;
//! 3. the whole, as four automata: the DFA, its transposed reversal, and a residual NFA from each.
//!
//! Each automaton is tried in several orders. Until there is an answer, an attempt gets plenty of
//! fuel. After that it gets little, and gives up once its terms are much longer than the answer.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::error::RegexTooLong;
use super::gnfa::Gnfa;
use super::method::Method;
use super::order::EliminationOrder::{self, Backward, Balanced, Forward, Lightest};
use super::reversal::{self, Reversal};
use super::state_bits::StateBits;
use super::term::{MAX_NESTING, TermId, TermPool};
use super::{arden, bridges, paths, residual};
use crate::describe::sparse_nfa::SparseNfa;

/// How many times over a piece may be cut into smaller ones, which bounds the recursion.
const MAX_CUT_DEPTH: usize = 4;

/// The most states of an automaton that is still tried when there is an answer already. A larger
/// one is slow to solve, and unlikely to give anything short.
const MAX_RETRIED_STATES: usize = 1000;

/// The fuel for a reversal: enough for any small automaton, and for a few passes over a large one.
const REVERSAL_STEPS: u64 = 100_000;
const REVERSAL_STEPS_PER_EDGE: u64 = 10;

/// The fuel for a residual NFA. If it runs out during pruning, the NFA just keeps more edges.
const RESIDUAL_STEPS: u64 = 150_000;

/// The fuel for an attempt while there is no answer. It grows with the automaton, so that a long
/// chain can be solved, but leaves some of the total for another attempt.
const FIRST_ATTEMPT_STEPS: u64 = 500_000;
const FIRST_ATTEMPT_STEPS_PER_STATE: u64 = 150;
const MAX_FIRST_ATTEMPT_STEPS: u64 = 10_000_000;

/// The fuel for an attempt to beat an answer. One that needs more is unlikely to be shorter.
const RETRY_STEPS: u64 = 60_000;

/// Such an attempt gives up when a term is so many times as long as the answer, and so many
/// characters more. It needs this slack because factoring can shrink a term again.
const RETRY_LEN_FACTOR: usize = 2;
const RETRY_LEN_SLACK: usize = 40;

/// The shortest term found for a minimal DFA, tidied.
#[inline]
pub fn shortest(
    dfa: &SparseNfa,
    method: Method,
    terms: &mut TermPool<'_>,
) -> Result<TermId, RegexTooLong> {
    if dfa.state_count() == 0 {
        return Ok(TermId::EMPTY);
    }
    let mut portfolio = Portfolio { method, terms, solved_pieces: BTreeMap::new() };
    let term = portfolio.solve(dfa, 0).ok_or(RegexTooLong)?;
    Ok(terms.tidy(term))
}

/// The best term so far for some language.
#[derive(Clone, Copy)]
struct BestTerm {
    /// It is kept untidied, so that it can still become part of a larger term.
    term: TermId,
    tidied_len: usize,
}

struct Portfolio<'t, 'a> {
    method: Method,
    terms: &'t mut TermPool<'a>,
    /// The outcome for each piece. Pieces are numbered canonically, so a language is solved once.
    solved_pieces: BTreeMap<SparseNfa, Option<TermId>>,
}

impl Portfolio<'_, '_> {
    /// The shortest term found for a minimal DFA that is the result of `depth` cuts.
    #[inline]
    fn solve(&mut self, dfa: &SparseNfa, depth: usize) -> Option<TermId> {
        let may_cut = depth < MAX_CUT_DEPTH;
        // A cut can hide a shorter regex for the whole, so the outermost DFA is tried whole as
        // well, unless it is large. A piece takes the first cut that works, so that what it has in
        // common with other pieces is written in the same way.
        let takes_first_cut = depth > 0 || dfa.state_count() > MAX_RETRIED_STATES;
        let mut best = None;

        if may_cut {
            if let Some(pieces) = bridges::split(dfa) {
                self.try_pieces(pieces, depth, &mut best);
            }
        }
        if takes_first_cut && best.is_some() {
            return best.map(|best| best.term);
        }
        let reversal = self.reverse(dfa);
        if may_cut {
            if let Some(pieces) = reversal.as_ref().and_then(|it| self.split_backwards(it)) {
                self.try_pieces(pieces, depth, &mut best);
            }
        }
        if takes_first_cut && best.is_some() {
            return best.map(|best| best.term);
        }
        match reversal {
            Some(reversal) if dfa.state_count() > 1 => self.try_automata(dfa, &reversal, &mut best),
            _ => self.try_orders(dfa, &mut best),
        }
        best.map(|best| best.term)
    }

    #[inline]
    fn reverse(&mut self, dfa: &SparseNfa) -> Option<Reversal> {
        self.terms
            .fuel
            .start_attempt(REVERSAL_STEPS + REVERSAL_STEPS_PER_EDGE * dfa.edge_count() as u64);
        reversal::reverse(dfa, &mut self.terms.fuel)
    }

    /// Cuts a reversal at its bridges, and turns the pieces round to read forwards again.
    #[inline]
    fn split_backwards(&mut self, reversal: &Reversal) -> Option<Vec<SparseNfa>> {
        let mut pieces = Vec::new();
        for piece in bridges::split(&reversal.dfa)?.iter().rev() {
            pieces.push(self.reverse(piece)?.dfa);
        }
        Some(pieces)
    }

    /// Offers the concatenation of the pieces' terms, if each has one.
    #[inline]
    fn try_pieces(&mut self, pieces: Vec<SparseNfa>, depth: usize, best: &mut Option<BestTerm>) {
        let parts: Option<Vec<TermId>> =
            pieces.into_iter().map(|piece| self.solve_piece(piece, depth + 1)).collect();
        if let Some(parts) = parts {
            let term = self.terms.concat(&parts);
            self.offer(term, best);
        }
    }

    #[inline]
    fn solve_piece(&mut self, piece: SparseNfa, depth: usize) -> Option<TermId> {
        if let Some(&outcome) = self.solved_pieces.get(&piece) {
            return outcome;
        }
        let outcome = self.solve(&piece, depth);
        self.solved_pieces.insert(piece, outcome);
        outcome
    }

    /// Tries the four automata for the whole of a DFA's language.
    #[inline]
    fn try_automata(&mut self, dfa: &SparseNfa, reversal: &Reversal, best: &mut Option<BestTerm>) {
        let transposed = reversal.dfa.transposed();
        // The smaller goes first, since its answer lets the larger give up early.
        let (smaller, larger) = if transposed.state_count() < dfa.state_count() {
            (&transposed, dfa)
        } else {
            (dfa, &transposed)
        };
        self.try_orders(smaller, best);
        if larger.state_count() <= MAX_RETRIED_STATES {
            let residuals = residual::residuals(dfa.state_count(), &reversal.subsets);
            if let Some(nfa) = self.residual_nfa(dfa, &residuals, *best) {
                self.try_orders(&nfa, best);
            }
            // The atoms of the reversal are the states of the DFA, so its subsets are already its
            // residuals.
            if let Some(nfa) = self.residual_nfa(&reversal.dfa, &reversal.subsets, *best) {
                self.try_orders(&nfa.transposed(), best);
            }
        }
        self.try_orders(larger, best);
    }

    #[inline]
    fn residual_nfa(
        &mut self,
        dfa: &SparseNfa,
        residuals: &[StateBits],
        best: Option<BestTerm>,
    ) -> Option<SparseNfa> {
        if !self.is_worth_trying(dfa, best) {
            return None;
        }
        self.terms.fuel.start_attempt(RESIDUAL_STEPS);
        residual::residual_nfa(dfa, residuals, &mut self.terms.fuel)
    }

    /// Runs the method on one automaton, in each order.
    #[inline]
    fn try_orders(&mut self, nfa: &SparseNfa, best: &mut Option<BestTerm>) {
        let first_steps =
            FIRST_ATTEMPT_STEPS + FIRST_ATTEMPT_STEPS_PER_STATE * nfa.state_count() as u64;
        let first_steps = first_steps.min(MAX_FIRST_ATTEMPT_STEPS);
        self.terms.fuel.start_attempt(first_steps);
        if !self.is_worth_trying(nfa, *best) || self.terms.fuel.is_exhausted() {
            return;
        }
        let gnfa = Gnfa::new(nfa, self.terms);
        for &order in self.orders(&gnfa) {
            let (steps, max_len) = match *best {
                None => (first_steps, RegexTooLong::LIMIT),
                // This order is only a last resort, for when the others nest too deeply.
                Some(_) if order == Balanced => return,
                Some(best) => (RETRY_STEPS, RETRY_LEN_FACTOR * best.tidied_len + RETRY_LEN_SLACK),
            };
            self.terms.fuel.start_attempt(steps);
            if !self.is_worth_trying(nfa, *best) || self.terms.fuel.is_exhausted() {
                return;
            }
            let outcome = match self.method {
                Method::Equations => arden::solve(&gnfa, order, max_len, self.terms),
                Method::Paths => paths::solve(&gnfa, order, max_len, self.terms),
            };
            if let Ok(term) = outcome {
                self.offer(term, best);
            }
        }
    }

    /// The orders to try. Each method starts with the one in which it takes linear time on a chain
    /// of accepting states, such as that of `.{0,10000}`.
    #[inline]
    fn orders(&self, gnfa: &Gnfa) -> &'static [EliminationOrder] {
        let orders = match self.method {
            Method::Equations => &[Backward, Lightest, Forward, Balanced],
            Method::Paths => &[Forward, Lightest, Backward, Balanced],
        };
        if gnfa.state_count() > 1 { orders } else { &orders[..1] }
    }

    #[inline]
    fn is_worth_trying(&self, nfa: &SparseNfa, best: Option<BestTerm>) -> bool {
        best.is_none() || (nfa.state_count() <= MAX_RETRIED_STATES && self.terms.fuel.is_patient())
    }

    /// Keeps `term` if, once tidied, it is within the limits and the shortest so far.
    #[inline]
    fn offer(&mut self, term: TermId, best: &mut Option<BestTerm>) {
        let tidied = self.terms.tidy(term);
        let tidied_len = self.terms.len(tidied);
        let fits = tidied_len <= RegexTooLong::LIMIT && self.terms.nesting(tidied) <= MAX_NESTING;
        if fits && best.is_none_or(|best| tidied_len < best.tidied_len) {
            *best = Some(BestTerm { term, tidied_len });
        }
    }
}
