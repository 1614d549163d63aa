//! State elimination, as the solving of equations (Brzozowski's algebraic method).
//!
//! Let the variable `x` stand for the words that are accepted from a state. Each such word follows
//! an edge `a` to a state `z`, or is empty, so `x = Σ a·z`, plus `ε` if the state accepts. One more
//! equation says that the language is the sum of the start states' variables.
//!
//! By Arden's lemma, `x = g·x + t` has the one solution `x = g*t`, provided that `g` lacks the
//! empty word, as an edge always does. That takes a variable out of its own equation, and
//! substituting the solution takes it out of all the others. When every variable has been
//! eliminated, what is left of the language's equation is the regex.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use super::count::Count;
use super::error::RegexTooLong;
use super::gnfa::{Gnfa, TermRow, add_edge};
use super::order::{self, EliminationOrder};
use super::term::{TermId, TermPool};
use crate::describe::sparse_nfa::LiveState;

/// The fuel for weighing a variable, and for each of its terms besides.
const WEIGH_STEPS: usize = 10;
const WEIGH_TERM_STEPS: usize = 2;

/// A term for the language of `gnfa`. Fails if one grows past `max_len`, or the fuel runs out.
pub fn solve(
    gnfa: &Gnfa,
    order: EliminationOrder,
    max_len: usize,
    terms: &mut TermPool<'_>,
) -> Result<TermId, RegexTooLong> {
    let mut system = EquationSystem::new(gnfa);
    let mut variables: Vec<LiveState> = gnfa.states().collect();
    variables.sort_by_cached_key(|&x| order.priority(x, || system.weight(x, terms)));
    for x in variables {
        let solution = system.solve_for(x, terms);
        for y in mem::take(&mut system.users[x.index()]) {
            system.substitute(x, &solution, y, max_len, terms)?;
        }
    }
    let answer = &system.equations[gnfa.state_count()];
    debug_assert!(answer.coefficients.is_empty(), "every variable has been eliminated");
    Ok(answer.constant)
}

/// The right-hand side `Σ coefficient·variable + constant`.
struct Equation {
    coefficients: TermRow,
    constant: TermId,
}

struct EquationSystem {
    /// One for each state, and last one for the language.
    equations: Vec<Equation>,
    /// For each variable, the other equations in which it occurs.
    users: Vec<BTreeSet<LiveState>>,
}

impl EquationSystem {
    fn new(gnfa: &Gnfa) -> Self {
        let mut equations = Vec::new();
        for x in gnfa.states() {
            let constant = if gnfa.is_accepting(x) { TermId::EPSILON } else { TermId::EMPTY };
            equations.push(Equation { coefficients: gnfa.rows[x.index()].clone(), constant });
        }
        let starts = gnfa.starts.iter().map(|&start| (start, TermId::EPSILON)).collect();
        equations.push(Equation { coefficients: starts, constant: TermId::EMPTY });

        let mut users = vec![BTreeSet::new(); gnfa.state_count()];
        for (index, equation) in equations.iter().enumerate() {
            let y = LiveState::new(index);
            for &x in equation.coefficients.keys() {
                if x != y {
                    users[x.index()].insert(y);
                }
            }
        }
        Self { equations, users }
    }

    /// Arden's lemma: takes the equation `x = g·x + t` out of the system, and gives `g*t`.
    fn solve_for(&mut self, x: LiveState, terms: &mut TermPool<'_>) -> Equation {
        let equation = &mut self.equations[x.index()];
        let mut coefficients = mem::take(&mut equation.coefficients);
        let mut constant = equation.constant;
        if let Some(g) = coefficients.remove(&x) {
            let star = terms.repeat(g, Count::STAR);
            for coefficient in coefficients.values_mut() {
                *coefficient = terms.concat(&[star, *coefficient]);
            }
            constant = terms.concat(&[star, constant]);
        }
        for z in coefficients.keys() {
            self.users[z.index()].remove(&x);
        }
        Equation { coefficients, constant }
    }

    /// Replaces `x` by its solution in the equation of `y`.
    fn substitute(
        &mut self,
        x: LiveState,
        solution: &Equation,
        y: LiveState,
        max_len: usize,
        terms: &mut TermPool<'_>,
    ) -> Result<(), RegexTooLong> {
        let equation = &mut self.equations[y.index()];
        let factor = equation.coefficients.remove(&x);
        debug_assert!(factor.is_some(), "a variable occurs in the equations of its users");
        let Some(factor) = factor else { return Ok(()) };
        for (&z, &coefficient) in &solution.coefficients {
            let product = terms.concat(&[factor, coefficient]);
            let sum = add_edge(&mut equation.coefficients, z, product, terms);
            terms.check_limits(sum, max_len)?;
            if z != y {
                self.users[z.index()].insert(y);
            }
        }
        let product = terms.concat(&[factor, solution.constant]);
        equation.constant = terms.union(equation.constant, product);
        terms.check_limits(equation.constant, max_len)
    }

    /// The [`order::weight`] of `x`, for which its constant counts as one more way out.
    fn weight(&self, x: LiveState, terms: &mut TermPool<'_>) -> u64 {
        let users = self.users[x.index()].iter();
        let factors = users.filter_map(|y| self.equations[y.index()].coefficients.get(&x));
        let incoming: Vec<usize> = factors.map(|&factor| terms.len(factor)).collect();

        let equation = &self.equations[x.index()];
        let mut outgoing = Vec::new();
        let mut loop_len = 0;
        for (&z, &coefficient) in &equation.coefficients {
            if z == x {
                loop_len = terms.len(coefficient);
            } else {
                outgoing.push(terms.len(coefficient));
            }
        }
        if equation.constant != TermId::EMPTY {
            outgoing.push(terms.len(equation.constant));
        }
        terms.fuel.spend(WEIGH_STEPS + WEIGH_TERM_STEPS * (incoming.len() + outgoing.len()));
        order::weight(&incoming, &outgoing, loop_len)
    }
}
