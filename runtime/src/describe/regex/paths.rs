//! Kleene's recurrence, in the form of McNaughton and Yamada.
//!
//! Number the states, and let `R(i,j,k)` be the words that lead from `i` to `j` and pass
//! only through the first `k` states on the way. `R(i,j,0)` is the edge from `i` to `j`. A path
//! that may also pass through state `k+1` either does not, or goes there, loops any number of times
//! and goes on:
//!
//! `R(i,j,k+1) = R(i,j,k) | R(i,k+1,k) R(k+1,k+1,k)* R(k+1,j,k)`
//!
//! The GNFA is the matrix `R(·,·,k)`. With all `n` states admitted, the language is
//! `R(source,sink,n)`. It is the Floyd–Warshall algorithm, on regexes instead of distances. Once a
//! state has been admitted, neither its row nor its column is read again, so both are dropped.

use super::count::Count;
use super::error::RegexTooLong;
use super::gnfa::{Gnfa, Incidence, TermEdge};
use super::term::TermPool;
use crate::describe::sparse_nfa::LiveState;

/// One step of the recurrence: lets the paths pass through `k`. Fails if a term grows past
/// `max_len`, or the fuel runs out.
pub fn admit(
    matrix: &mut Gnfa,
    k: LiveState,
    max_len: usize,
    terms: &mut TermPool<'_>,
) -> Result<(), RegexTooLong> {
    let Incidence { incoming, self_loop, outgoing } = matrix.remove(k);
    let around = terms.repeat(self_loop, Count::STAR);
    for (i, there) in incoming {
        for &TermEdge { term: onward, to: j } in &outgoing {
            let through = terms.concat(&[there, around, onward]);
            let paths = matrix.add(i, j, through, terms);
            terms.check_limits(paths, max_len)?;
        }
    }
    Ok(())
}
