//! Trying a method in several ways, and keeping the best answer.
//!
//! No one automaton and no one order of its states gives the best regex for every language, and
//! most attempts are cheap. So this is an algorithm portfolio. For a minimal DFA it tries:
//!
//! 1. the pieces between its bridges, each solved in the same way;
//! 2. the whole, as four automata: the DFA, its transposed reversal, and a residual NFA from each;
//! 3. the DFA again with only prefixes factored, which keeps its branches apart.
//!
//! Each automaton is tried in several orders. Until there is an answer, an attempt gets plenty of
//! fuel. After that it gets little, and gives up once its terms are too long to win.

use alloc::vec::Vec;

use super::candidates::{Candidate, Candidates};
use super::error::RegexTooLong;
use super::gnfa::Gnfa;
use super::method::Method;
use super::order::EliminationOrder::{self, Backward, Balanced, Lightest};
use super::reversal::{self, Reversal};
use super::state_bits::StateBits;
use super::term::{TermId, TermPool};
use super::{arden, bridges, paths, residual};
use crate::describe::memo::Memo;
use crate::describe::sparse_nfa::SparseNfa;

/// The first takes linear time on a chain of accepting states, such as that of `.{0,10000}`.
const ORDERS: [EliminationOrder; 3] = [Backward, Lightest, Balanced];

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

/// The best term found for a minimal DFA, tidied.
pub fn best_term(
    dfa: &SparseNfa,
    method: Method,
    terms: &mut TermPool<'_>,
) -> Result<TermId, RegexTooLong> {
    if dfa.state_count() == 0 {
        return Ok(TermId::EMPTY);
    }
    let mut portfolio = Portfolio { method, terms, solved_pieces: Memo::new() };
    portfolio.solve(dfa, 0).map(|best| best.tidied).ok_or(RegexTooLong)
}

struct Portfolio<'t, 'a> {
    method: Method,
    terms: &'t mut TermPool<'a>,
    /// The outcome for each piece. Pieces are numbered canonically, so a language is solved once.
    solved_pieces: Memo<SparseNfa, Option<TermId>>,
}

impl Portfolio<'_, '_> {
    /// The best term found for a minimal DFA that is the result of `depth` cuts.
    fn solve(&mut self, dfa: &SparseNfa, depth: usize) -> Option<Candidate> {
        // A cut can hide a shorter regex for the whole, so the outermost DFA is tried whole as
        // well, unless it is large. A piece takes the first cut that works, so that what it has in
        // common with other pieces is written in the same way.
        let takes_first_cut = depth > 0 || dfa.state_count() > MAX_RETRIED_STATES;
        let mut best = Candidates::default();

        if depth < MAX_CUT_DEPTH {
            if let Some(pieces) = bridges::split(dfa) {
                self.try_pieces(pieces, depth, &mut best);
            }
        }
        if takes_first_cut && best.max_len().is_some() {
            return best.winner();
        }
        match self.reverse(dfa) {
            Some(reversal) if dfa.state_count() > 1 => self.try_automata(dfa, &reversal, &mut best),
            _ => self.try_orders(dfa, &mut best),
        }
        self.terms.set_factors_suffixes(false);
        self.try_orders(dfa, &mut best);
        self.terms.set_factors_suffixes(true);
        best.winner()
    }

    fn reverse(&mut self, dfa: &SparseNfa) -> Option<Reversal> {
        self.terms
            .fuel
            .start_attempt(REVERSAL_STEPS + REVERSAL_STEPS_PER_EDGE * dfa.edge_count() as u64);
        reversal::reverse(dfa, &mut self.terms.fuel)
    }

    /// Offers the concatenation of the pieces' terms, if each has one.
    fn try_pieces(&mut self, pieces: Vec<SparseNfa>, depth: usize, best: &mut Candidates) {
        let parts: Option<Vec<TermId>> =
            pieces.into_iter().map(|piece| self.solve_piece(piece, depth + 1)).collect();
        if let Some(parts) = parts {
            let term = self.terms.concat(&parts);
            best.offer(term, self.terms);
        }
    }

    fn solve_piece(&mut self, piece: SparseNfa, depth: usize) -> Option<TermId> {
        if let Some(outcome) = self.solved_pieces.get(&piece) {
            return outcome;
        }
        let outcome = self.solve(&piece, depth).map(|best| best.term);
        self.solved_pieces.insert(piece, outcome);
        outcome
    }

    /// Tries the four automata for the whole of a DFA's language.
    fn try_automata(&mut self, dfa: &SparseNfa, reversal: &Reversal, best: &mut Candidates) {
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
            if let Some(nfa) = self.residual_nfa(dfa, &residuals, best) {
                self.try_orders(&nfa, best);
            }
            // The atoms of the reversal are the states of the DFA, so its subsets are already its
            // residuals.
            if let Some(nfa) = self.residual_nfa(&reversal.dfa, &reversal.subsets, best) {
                self.try_orders(&nfa.transposed(), best);
            }
        }
        self.try_orders(larger, best);
    }

    fn residual_nfa(
        &mut self,
        dfa: &SparseNfa,
        residuals: &[StateBits],
        best: &Candidates,
    ) -> Option<SparseNfa> {
        if !self.is_worth_trying(dfa, best) {
            return None;
        }
        self.terms.fuel.start_attempt(RESIDUAL_STEPS);
        residual::residual_nfa(dfa, residuals, &mut self.terms.fuel)
    }

    /// Runs the method on one automaton, in each order.
    fn try_orders(&mut self, nfa: &SparseNfa, best: &mut Candidates) {
        let first_steps =
            FIRST_ATTEMPT_STEPS + FIRST_ATTEMPT_STEPS_PER_STATE * nfa.state_count() as u64;
        let first_steps = first_steps.min(MAX_FIRST_ATTEMPT_STEPS);
        self.terms.fuel.start_attempt(first_steps);
        if !self.is_worth_trying(nfa, best) || self.terms.fuel.is_exhausted() {
            return;
        }
        let gnfa = Gnfa::new(nfa, self.terms);
        let orders = if gnfa.state_count() > 1 { &ORDERS[..] } else { &ORDERS[..1] };
        for &order in orders {
            let (steps, max_len) = match best.max_len() {
                None => (first_steps, RegexTooLong::LIMIT),
                // This order is only a last resort, for when the others nest too deeply.
                Some(_) if order == Balanced => return,
                Some(max_len) => (RETRY_STEPS, max_len),
            };
            self.terms.fuel.start_attempt(steps);
            if !self.is_worth_trying(nfa, best) || self.terms.fuel.is_exhausted() {
                return;
            }
            if let Ok(term) = self.run_method(gnfa.clone(), order, max_len) {
                best.offer(term, self.terms);
            }
        }
    }

    fn run_method(
        &mut self,
        mut gnfa: Gnfa,
        order: EliminationOrder,
        max_len: usize,
    ) -> Result<TermId, RegexTooLong> {
        for state in order.states(&gnfa, self.terms) {
            match self.method {
                Method::Equations => arden::eliminate(&mut gnfa, state, max_len, self.terms)?,
                Method::Paths => paths::admit(&mut gnfa, state, max_len, self.terms)?,
            }
        }
        Ok(gnfa.language())
    }

    fn is_worth_trying(&self, nfa: &SparseNfa, best: &Candidates) -> bool {
        best.max_len().is_none()
            || (nfa.state_count() <= MAX_RETRIED_STATES && self.terms.fuel.is_patient())
    }
}
