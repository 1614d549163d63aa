//! The operands and the operators of an expression.

use crate::PatternId;

#[derive(Clone, Debug)]
pub enum Term {
    Operand(EdgeList),
    Not,
    Binary(Operator),
}

impl Term {
    /// The patterns of the operands among `terms`.
    pub fn patterns(terms: &[Self]) -> impl Iterator<Item = PatternId> {
        let edges = terms.iter().flat_map(|term| match term {
            Self::Operand(operand) => &operand.edges[..],
            Self::Not | Self::Binary(_) => &[],
        });
        edges.map(|&(_, id, _)| id)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Union,
    Intersection,
    Difference,
    SymmetricDifference,
}

impl Operator {
    /// Whether the result has a word, given whether the operands do.
    pub fn apply(self, left: bool, right: bool) -> bool {
        match self {
            Self::Union => left || right,
            Self::Intersection => left && right,
            Self::Difference => left && !right,
            Self::SymmetricDifference => left != right,
        }
    }
}

/// An automaton with a pattern on each edge. It starts in state 0.
#[derive(Clone, Debug)]
pub struct EdgeList<P = PatternId> {
    pub states: usize,
    pub accepting: Vec<usize>,
    /// The source, the pattern and the target of each edge.
    pub edges: Vec<(usize, P, usize)>,
}

impl<P> EdgeList<P> {
    /// A lone pattern is an automaton with one edge.
    pub fn single(pattern: P) -> Self {
        Self { states: 2, accepting: vec![1], edges: vec![(0, pattern, 1)] }
    }

    /// The same automaton with other patterns.
    pub fn try_map<Q, E>(&self, mut map: impl FnMut(&P) -> Result<Q, E>) -> Result<EdgeList<Q>, E> {
        let edges = self.edges.iter().map(|(from, pattern, to)| Ok((*from, map(pattern)?, *to)));
        let edges = edges.collect::<Result<_, E>>()?;
        Ok(EdgeList { states: self.states, accepting: self.accepting.clone(), edges })
    }

    /// The pattern, if this is what [`single`](Self::single) makes of one.
    pub fn as_single(&self) -> Option<&P> {
        match (&self.edges[..], &self.accepting[..]) {
            ([(0, pattern, 1)], [1]) => Some(pattern),
            _ => None,
        }
    }
}
