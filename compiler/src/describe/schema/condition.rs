//! A language as conditions on a string, each of which JSON Schema has a keyword for.

use crate::dfa::ClassDfa;
use crate::language::Formula;
use crate::nfa::thompson;
use crate::syntax::{Look, LookAround, LookSide, Node, Tree};
use crate::{Budget, EdgeList, Exceeded, Operator, Symbols, Term};

/// It nests no deeper than a [`Formula`] has terms, which are few.
#[derive(Clone)]
pub enum Condition {
    /// The whole string matches.
    Matches(Tree),
    /// A part of it does. The tree has no assertion, and its length has a bound, so that a search for
    /// it takes linear time.
    Contains(Tree),
    Not(Box<Self>),
    AllOf(Vec<Self>),
    AnyOf(Vec<Self>),
}

impl Condition {
    pub fn of_formula(formula: &Formula) -> Option<Self> {
        let mut operands = formula.operands.iter();
        let mut stack = Vec::new();
        for term in &formula.terms {
            let condition = match term {
                Term::Operand(_) => Self::of_pattern(operands.next()?),
                Term::Not => Self::negated(stack.pop()?),
                &Term::Binary(operator) => {
                    let right = stack.pop()?;
                    Self::binary(operator, stack.pop()?, right)?
                }
            };
            stack.push(condition);
        }
        stack.pop()
    }

    /// Each look-ahead with which a pattern starts is a condition of its own.
    fn of_pattern(tree: &Tree) -> Self {
        let items = items(tree);
        let mut rest = &items[..];
        let mut parts = Vec::new();
        while let [first, others @ ..] = rest {
            match first.node() {
                Node::Look(Look::Start) => {}
                Node::LookAround(LookAround { kind, body }) if kind.side == LookSide::Ahead => {
                    let after = Tree::anything(Symbols::Chars, 0, None);
                    let begins = Self::Matches(concat(&[body.clone(), after]));
                    parts.push(if kind.is_negated { begins.negated() } else { begins });
                }
                _ => break,
            }
            rest = others;
        }
        if parts.is_empty() {
            return Self::Matches(tree.clone());
        }
        parts.push(Self::Matches(concat(rest)));
        Self::AllOf(parts)
    }

    fn binary(operator: Operator, left: Self, right: Self) -> Option<Self> {
        match operator {
            Operator::Intersection => {
                Some(Self::AllOf([left.conjuncts(), right.conjuncts()].concat()))
            }
            Operator::Difference => Self::binary(Operator::Intersection, left, right.negated()),
            Operator::Union => Some(Self::AnyOf([left.disjuncts(), right.disjuncts()].concat())),
            // Only proofs use it.
            Operator::SymmetricDifference => None,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Not(condition) => *condition,
            _ => Self::Not(Box::new(self)),
        }
    }

    /// Conditions that all hold exactly if this one does.
    pub fn conjuncts(self) -> Vec<Self> {
        if let Self::AllOf(parts) = self { parts } else { vec![self] }
    }

    fn disjuncts(self) -> Vec<Self> {
        if let Self::AnyOf(parts) = self { parts } else { vec![self] }
    }

    /// The minimal DFA of the strings that meet the condition.
    pub fn dfa(&self, budget: &mut Budget) -> Result<ClassDfa, Exceeded> {
        let all = ClassDfa::universal(Symbols::Chars);
        let (operator, parts) = match self {
            Self::Matches(tree) => {
                let nfa = thompson(&[EdgeList::single(tree.clone())], Symbols::Chars, budget)?;
                return ClassDfa::minimal(&nfa, budget);
            }
            Self::Contains(tree) => {
                let around = Tree::anything(Symbols::Chars, 0, None);
                let within = concat(&[around.clone(), tree.clone(), around]);
                return Self::Matches(within).dfa(budget);
            }
            Self::Not(refused) => {
                return all.product(Operator::Difference, &refused.dfa(budget)?, budget);
            }
            Self::AllOf(parts) => (Operator::Intersection, parts),
            Self::AnyOf(parts) => (Operator::Union, parts),
        };
        let Some((first, others)) = parts.split_first() else { return Ok(all) };
        let first = first.dfa(budget)?;
        others.iter().try_fold(first, |dfa, part| dfa.product(operator, &part.dfa(budget)?, budget))
    }
}

pub fn concat(items: &[Tree]) -> Tree {
    Tree::new(if items.is_empty() { Node::Empty } else { Node::Concat(items.to_vec()) })
}

/// What a pattern matches one after another, with groups opened.
pub fn items(tree: &Tree) -> Vec<Tree> {
    let mut items = Vec::new();
    let mut pending = vec![tree];
    while let Some(tree) = pending.pop() {
        match tree.node() {
            Node::Concat(_) | Node::Group(_) => pending.extend(tree.children().iter().rev()),
            _ => items.push(tree.clone()),
        }
    }
    items
}
