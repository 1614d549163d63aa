//! Solving an automaton's equations.
//!
//! The words accepted from a state satisfy `x = Σ a·x' (+ ε if it accepts)`. By Arden's rule
//! `x = g·x + t` has the one solution `g*t`, as `g` lacks the empty word. Each variable in turn is
//! solved for and substituted into the others, until the language's own equation has none left.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::count::Count;
use super::graph::{self, Graph, Order, Row};
use super::state_map::StateSet;
use super::term::{TermId, Terms};
use crate::describe::edge_lists::State;

/// The right-hand side `Σ coefficient·variable + constant`.
struct Equation {
    coefficients: Row,
    constant: TermId,
}

struct System {
    /// One for each state, and last one for the language.
    equations: Vec<Equation>,
    /// The other equations in which each variable occurs.
    uses: Vec<StateSet>,
}

/// `None` if a term grows past `max_len`, or the budget runs out.
#[inline]
pub fn solve(graph: &Graph, order: Order, max_len: usize, terms: &mut Terms<'_>) -> Option<TermId> {
    let (mut system, mut queue) = (System::new(graph), Queue::new(graph));
    for x in graph.states() {
        queue.set(x, order.priority(x, || system.weight(x, terms)));
    }
    while let Some(x) = queue.pop() {
        let solution = system.arden(x, terms);
        let uses = system.uses[x.index()].take();
        for &(y, ()) in uses.entries() {
            system.substitute(x, &solution, y, max_len, terms)?;
        }
        if order == Order::Lightest {
            let targets = solution.coefficients.entries().iter().map(|entry| entry.0);
            for y in uses.entries().iter().map(|entry| entry.0).chain(targets) {
                if y.index() < graph.rows.len() {
                    queue.set(y, system.weight(y, terms));
                }
            }
        }
    }
    system.equations.pop().map(|language| language.constant)
}

/// The variables that are left, by priority.
struct Queue {
    priorities: Vec<Option<u64>>,
    /// An entry whose priority has since changed is passed over.
    heap: BinaryHeap<Reverse<(u64, State)>>,
}

impl Queue {
    #[inline]
    fn new(graph: &Graph) -> Self {
        Self { priorities: vec![None; graph.rows.len()], heap: BinaryHeap::new() }
    }

    #[inline]
    fn set(&mut self, x: State, priority: u64) {
        self.priorities[x.index()] = Some(priority);
        self.heap.push(Reverse((priority, x)));
    }

    #[inline]
    fn pop(&mut self) -> Option<State> {
        loop {
            let Reverse((priority, x)) = self.heap.pop()?;
            if self.priorities[x.index()] == Some(priority) {
                self.priorities[x.index()] = None;
                return Some(x);
            }
        }
    }
}

impl System {
    #[inline]
    fn new(graph: &Graph) -> Self {
        let (mut equations, mut language) = (Vec::new(), Row::new());
        for (row, &accepts) in graph.rows.iter().zip(&graph.accepting) {
            let constant = if accepts { TermId::EPSILON } else { TermId::EMPTY };
            equations.push(Equation { coefficients: row.clone(), constant });
        }
        graph.starts.iter().for_each(|&start| language.insert(start, TermId::EPSILON));
        equations.push(Equation { coefficients: language, constant: TermId::EMPTY });
        let mut uses = vec![StateSet::new(); graph.rows.len()];
        for (y, equation) in equations.iter().enumerate() {
            for (x, _) in
                equation.coefficients.entries().iter().filter(|entry| entry.0.index() != y)
            {
                uses[x.index()].insert(State::new(y), ());
            }
        }
        Self { equations, uses }
    }

    /// Takes the equation `x = g·x + t` out of the system, and gives `g*t`.
    #[inline]
    fn arden(&mut self, x: State, terms: &mut Terms<'_>) -> Equation {
        let Equation { coefficients, constant } = &mut self.equations[x.index()];
        let mut t = Equation { coefficients: coefficients.take(), constant: *constant };
        if let Some(g) = t.coefficients.remove(x) {
            let star = terms.repeat(g, Count::STAR);
            for &(z, term) in t.coefficients.take().entries() {
                t.coefficients.insert(z, terms.concat(&[star, term]));
            }
            t.constant = terms.concat(&[star, t.constant]);
        }
        for (z, _) in t.coefficients.entries() {
            self.uses[z.index()].remove(x);
        }
        t
    }

    /// Replaces `x` by its solution in the equation of `y`.
    #[inline]
    fn substitute(
        &mut self,
        x: State,
        solution: &Equation,
        y: State,
        max_len: usize,
        terms: &mut Terms<'_>,
    ) -> Option<()> {
        let equation = &mut self.equations[y.index()];
        let factor = equation.coefficients.remove(x)?;
        for &(z, coefficient) in solution.coefficients.entries() {
            let product = terms.concat(&[factor, coefficient]);
            let sum = graph::add(&mut equation.coefficients, z, product, terms);
            terms.within(sum, max_len)?;
            if z != y {
                self.uses[z.index()].insert(y, ());
            }
        }
        let product = terms.concat(&[factor, solution.constant]);
        equation.constant = terms.union(equation.constant, product);
        terms.within(equation.constant, max_len).map(drop)
    }

    #[inline]
    fn weight(&self, x: State, terms: &mut Terms<'_>) -> u64 {
        let (mut ins, mut outs, mut looping) = (Vec::new(), Vec::new(), 0);
        for (y, ()) in self.uses[x.index()].entries() {
            ins.extend(self.equations[y.index()].coefficients.get(x).map(|term| terms.len(term)));
        }
        let Equation { coefficients, constant } = &self.equations[x.index()];
        for &(z, term) in coefficients.entries() {
            if z == x {
                looping = terms.len(term);
            } else if term != TermId::EMPTY {
                outs.push(terms.len(term));
            }
        }
        outs.extend((*constant != TermId::EMPTY).then(|| terms.len(*constant)));
        let weight = graph::weight(&ins, &outs, looping);
        terms.budget.spend(10 + 2 * (ins.len() + outs.len()));
        weight
    }
}
