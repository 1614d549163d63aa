//! Claims about two languages. Each says that some combination of them is empty.

use super::evaluate::Evaluator;
use crate::dfa::ClassDfa;
use crate::{Error, Expression, Limits, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    Equivalent,
    Subset,
    Disjoint,
}

/// Proves `claim` of the two languages that `sides` lists, or gives a shortest counterexample.
pub fn prove(claim: Claim, sides: &Expression, limits: Limits) -> Result<(), Error> {
    let mut evaluator = Evaluator::new(limits);
    let (dfas, parser) = evaluator.evaluate(sides, &mut |_, _| Ok(()))?;
    let budget = &mut evaluator.budget;
    let [left, right]: &[ClassDfa; 2] = dfas[..].try_into().expect("the macro gives two sides");
    let states = left.state_count().max(right.state_count());
    budget.check_states(states).map_err(|exceeded| parser.explain(exceeded))?;
    let (operator, failure) = match claim {
        Claim::Equivalent => (Operator::SymmetricDifference, "the languages are not equivalent"),
        Claim::Subset => (Operator::Difference, "the left language is not a subset of the right"),
        Claim::Disjoint => (Operator::Intersection, "the languages are not disjoint"),
    };
    let counterexamples =
        left.product(operator, right, budget).map_err(|exceeded| exceeded.explain(None))?;
    let Some(word) = counterexamples.shortest_word() else { return Ok(()) };
    let verdict = match (left.accepts(&word), right.accepts(&word)) {
        (true, true) => "both sides",
        (true, false) => "the left side only",
        (false, _) => "the right side only",
    };
    let help = "this is a shortest counterexample; correct a pattern or the claim";
    Err(Error::new(format!("{failure}: {word} is accepted by {verdict}"), help))
}
