//! Evaluating an expression once more, and checking each step.

use kleene_runtime::table::Table;

use super::compare::difference;
use super::derivative::DerivativeNfa;
use super::lockstep::disagreement;
use super::read_back::read_back;
use crate::dfa::ClassDfa;
use crate::language::evaluate::{Evaluator, Origin};
use crate::language::fragments::resolve;
use crate::limits::Growth;
use crate::{Budget, Error, Exceeded, Expression, Limits, Word};

/// The check may use this many times the limits on work and memory. It lacks the shortcuts of the
/// main pipeline, and should seldom refuse a pattern that was within them.
const LIMIT_FACTOR: u64 = 8;

/// Checks that `table` has exactly the language of `expression`, and gives the automaton that it holds.
pub fn verify(
    expression: &Expression,
    table: &Table<'_>,
    limits: Limits,
) -> Result<ClassDfa, Error> {
    let emitted = read_back(table).ok_or_else(|| fault("the table is malformed"))?;
    let mut budget = Budget::new(limits.scaled(LIMIT_FACTOR, LIMIT_FACTOR));
    let mut steps_left = expression.terms.len();
    Evaluator::new(limits).evaluate(expression, &mut |origin, result| {
        steps_left -= 1;
        check_step(origin, if steps_left == 0 { &emitted } else { result }, &mut budget)
    })?;
    Ok(emitted)
}

/// `resolve_fragments`, with a check of each step.
pub fn resolve_verified(expression: &mut Expression, limits: Limits) -> Result<(), Error> {
    let mut budget = Budget::new(limits.scaled(LIMIT_FACTOR, LIMIT_FACTOR));
    resolve(expression, limits, &mut |origin, result| check_step(origin, result, &mut budget))
}

/// Checks that `result` is what should have come of `origin`.
fn check_step(origin: Origin<'_>, result: &ClassDfa, budget: &mut Budget) -> Result<(), Error> {
    let symbols = result.alphabet.symbols;
    let witness = match origin {
        Origin::Operand(operand) => {
            let mut nfa = DerivativeNfa::new(operand, symbols);
            difference(&mut nfa, result, budget).map_err(|exceeded| {
                Exceeded { growth: Growth::Verification, ..exceeded }.explain(None)
            })?
        }
        Origin::Operator(operator, left, right) => {
            disagreement([result, left, right], |[in_result, in_left, in_right]| {
                in_result == operator.apply(in_left, in_right)
            })
        }
    };
    let Some(letters) = witness else { return Ok(()) };
    let word = Word { symbols, letters };
    let verdict = if result.accepts(&word) { "accepts" } else { "rejects" };
    Err(fault(&format!("the table wrongly {verdict} {word}")))
}

/// The error for a check that failed.
pub fn fault(cause: &str) -> Error {
    let message = format!("verification failed: {cause}");
    Error::new(message, "this is a fault in kleene; please report it")
}
