//! The pipeline: each operand is parsed, made an NFA, determinized and minimized, and each operator
//! is a product of two minimal DFAs.

use super::union::PartialUnion;
use crate::dfa::ClassDfa;
use crate::nfa::thompson;
use crate::syntax::Tree;
use crate::{Budget, EdgeList, Error, Expression, Limits, Operator, Parser, Term};

/// What an automaton was built from.
pub enum Origin<'a> {
    Operand(&'a EdgeList<Tree>),
    Operator(Operator, &'a ClassDfa, &'a ClassDfa),
}

/// Is shown each minimal DFA as it is built.
pub type Inspect<'a> = &'a mut dyn FnMut(Origin<'_>, &ClassDfa) -> Result<(), Error>;

pub struct Evaluator {
    pub budget: Budget,
}

impl Evaluator {
    pub fn new(limits: Limits) -> Self {
        Self { budget: Budget::new(limits) }
    }

    /// The minimal DFAs that the expression's terms leave on the stack.
    pub fn evaluate<'a>(
        &mut self,
        expression: &'a Expression,
        inspect: Inspect<'_>,
    ) -> Result<(Vec<ClassDfa>, Parser<'a>), Error> {
        let mut parser = Parser::new(expression)?;
        let mut stack = Vec::new();
        for term in &expression.terms {
            let mut pop = || stack.pop().expect("an operator has its operands");
            let value = match term {
                Term::Operand(operand) => {
                    PartialUnion::new(self.operand(operand, &mut parser, inspect)?)
                }
                Term::Not => {
                    let all = PartialUnion::new(ClassDfa::universal(parser.symbols));
                    self.binary(Operator::Difference, all, pop(), inspect)?
                }
                Term::Binary(operator) => {
                    let right = pop();
                    self.binary(*operator, pop(), right, inspect)?
                }
            };
            stack.push(value);
        }
        parser.check_all_used()?;
        let dfas = stack.into_iter().map(|value| self.finish(value, inspect));
        Ok((dfas.collect::<Result<_, _>>()?, parser))
    }

    fn operand(
        &mut self,
        operand: &EdgeList,
        parser: &mut Parser<'_>,
        inspect: Inspect<'_>,
    ) -> Result<ClassDfa, Error> {
        let budget = &mut self.budget;
        let parsed = parser.operand(operand, budget)?;
        let explain = |exceeded| parser.explain(exceeded);
        let nfa =
            thompson(std::slice::from_ref(&parsed), parser.symbols, budget).map_err(explain)?;
        let dfa = ClassDfa::minimal(&nfa, budget).map_err(explain)?;
        inspect(Origin::Operand(&parsed), &dfa)?;
        Ok(dfa)
    }

    fn binary(
        &mut self,
        operator: Operator,
        mut left: PartialUnion,
        right: PartialUnion,
        inspect: Inspect<'_>,
    ) -> Result<PartialUnion, Error> {
        let right = self.finish(right, inspect)?;
        if operator == Operator::Union {
            left.add(right, |a, b| self.product(operator, a, b, inspect))?;
            return Ok(left);
        }
        let left = self.finish(left, inspect)?;
        Ok(PartialUnion::new(self.product(operator, &left, &right, inspect)?))
    }

    fn finish(&mut self, union: PartialUnion, inspect: Inspect<'_>) -> Result<ClassDfa, Error> {
        union.finish(|a, b| self.product(Operator::Union, a, b, inspect))
    }

    fn product(
        &mut self,
        operator: Operator,
        left: &ClassDfa,
        right: &ClassDfa,
        inspect: Inspect<'_>,
    ) -> Result<ClassDfa, Error> {
        let product = left.product(operator, right, &mut self.budget);
        let dfa = product.map_err(|exceeded| exceeded.explain(None))?;
        inspect(Origin::Operator(operator, left, right), &dfa)?;
        Ok(dfa)
    }
}
