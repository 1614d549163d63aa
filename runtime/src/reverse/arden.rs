//! Solving an automaton's equations.
//!
//! The words accepted from a state satisfy `x = Σ a·x' (+ ε if it accepts)`. By Arden's rule
//! `x = g·x + t` has the one solution `g*t`, as `g` lacks the empty word. Each variable in turn is
//! solved for and substituted into the others, until the language's own equation has none left.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::graph::{self, Graph, Order, Row};
use super::term::{TermId, Terms};
use crate::automaton::State;

/// The right-hand side `Σ coefficient·variable + constant`.
struct Equation {
    coefficients: Row,
    constant: TermId,
}

struct System {
    /// One for each state, and last one for the language.
    equations: Vec<Equation>,
    /// The other equations in which each variable occurs.
    uses: Vec<BTreeSet<State>>,
}

/// `None` if a term grows past `max_len`, or the budget runs out.
pub fn solve(graph: &Graph, order: Order, max_len: usize, terms: &mut Terms<'_>) -> Option<TermId> {
    let mut system = System::new(graph);
    let priority = |system: &System, x: State, terms: &mut Terms<'_>| {
        order.priority(x, || system.weight(x, terms))
    };
    let mut priorities: Vec<u64> = graph.states().map(|x| priority(&system, x, terms)).collect();
    let mut queue: BTreeSet<_> = graph.states().map(|x| (priorities[x.index()], x)).collect();
    while let Some((_, x)) = queue.pop_first() {
        let solution = system.arden(x, terms);
        let uses = core::mem::take(&mut system.uses[x.index()]);
        for &y in &uses {
            system.substitute(x, &solution, y, max_len, terms)?;
        }
        if order == Order::Lightest {
            for &y in uses.iter().chain(solution.coefficients.keys()) {
                let Some(old) = priorities.get_mut(y.index()) else { continue };
                queue.remove(&(*old, y));
                *old = priority(&system, y, terms);
                queue.insert((*old, y));
            }
        }
    }
    system.equations.pop().map(|language| language.constant)
}

impl System {
    fn new(graph: &Graph) -> Self {
        let equation = |(row, &accepts): (&Row, &bool)| Equation {
            coefficients: row.clone(),
            constant: if accepts { TermId::EPSILON } else { TermId::EMPTY },
        };
        let language = graph.starts.iter().map(|&start| (start, TermId::EPSILON)).collect();
        let rows = graph.rows.iter().zip(&graph.accepting).chain([(&language, &false)]);
        let equations: Vec<Equation> = rows.map(equation).collect();
        let mut uses = vec![BTreeSet::new(); graph.rows.len()];
        for (y, equation) in equations.iter().enumerate() {
            for x in equation.coefficients.keys().filter(|x| x.index() != y) {
                uses[x.index()].insert(State::new(y));
            }
        }
        Self { equations, uses }
    }

    /// Takes the equation `x = g·x + t` out of the system, and gives `g*t`.
    fn arden(&mut self, x: State, terms: &mut Terms<'_>) -> Equation {
        let Equation { coefficients, constant } = &mut self.equations[x.index()];
        let mut t = Equation { coefficients: core::mem::take(coefficients), constant: *constant };
        if let Some(g) = t.coefficients.remove(&x) {
            let star = terms.repeat(g, Count::STAR);
            for term in t.coefficients.values_mut().chain([&mut t.constant]) {
                *term = terms.concat(&[star, *term]);
            }
        }
        for z in t.coefficients.keys() {
            self.uses[z.index()].remove(&x);
        }
        t
    }

    /// Replaces `x` by its solution in the equation of `y`.
    fn substitute(
        &mut self,
        x: State,
        solution: &Equation,
        y: State,
        max_len: usize,
        terms: &mut Terms<'_>,
    ) -> Option<()> {
        let equation = &mut self.equations[y.index()];
        let factor = equation.coefficients.remove(&x)?;
        for (&z, &coefficient) in &solution.coefficients {
            let product = terms.concat(&[factor, coefficient]);
            let sum = graph::add(&mut equation.coefficients, z, product, terms);
            terms.within(sum, max_len)?;
            if z != y {
                self.uses[z.index()].insert(y);
            }
        }
        let product = terms.concat(&[factor, solution.constant]);
        equation.constant = terms.union(equation.constant, product);
        terms.within(equation.constant, max_len).map(drop)
    }

    fn weight(&self, x: State, terms: &mut Terms<'_>) -> u64 {
        let len = |y: &State| self.equations[y.index()].coefficients.get(&x).map(|&t| terms.len(t));
        let ins: Vec<usize> = self.uses[x.index()].iter().filter_map(len).collect();
        let Equation { coefficients, constant } = &self.equations[x.index()];
        let onward = coefficients.iter().filter(|entry| *entry.0 != x).map(|entry| *entry.1);
        let outs = onward.chain([*constant]).filter(|&term| term != TermId::EMPTY);
        let outs: Vec<usize> = outs.map(|term| terms.len(term)).collect();
        let weight = graph::weight(&ins, &outs, len(&x).unwrap_or(0));
        terms.budget.spend(10 + 2 * (ins.len() + outs.len()));
        weight
    }
}
