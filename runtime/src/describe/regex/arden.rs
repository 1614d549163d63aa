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
//!
//! The edges that leave a state of the GNFA are the summands of its equation. The source stands for
//! the language, and the sink for `ε`.

use super::count::Count;
use super::error::RegexTooLong;
use super::gnfa::{Gnfa, Incidence};
use super::term::{TermId, TermPool};
use crate::describe::sparse_nfa::LiveState;

/// Eliminates the variable `x`. Fails if a term grows past `max_len`, or the fuel runs out.
pub fn eliminate(
    equations: &mut Gnfa,
    x: LiveState,
    max_len: usize,
    terms: &mut TermPool<'_>,
) -> Result<(), RegexTooLong> {
    let Incidence { incoming: uses, self_loop: g, outgoing: mut solution } = equations.remove(x);
    // Arden's lemma.
    if g != TermId::EMPTY {
        let star = terms.repeat(g, Count::STAR);
        for summand in &mut solution {
            summand.term = terms.concat(&[star, summand.term]);
        }
    }
    // Substitution, in the equation of each `y` that has the summand `factor·x`.
    for (y, factor) in uses {
        for summand in &solution {
            let product = terms.concat(&[factor, summand.term]);
            let coefficient = equations.add(y, summand.to, product, terms);
            terms.check_limits(coefficient, max_len)?;
        }
    }
    Ok(())
}
