//! A language as the user wrote it: patterns and automata, joined by operators.

use crate::{Error, Pattern, PatternId, Symbols};

#[derive(Clone, Debug, Default)]
pub struct Expression {
    /// Every literal: operands, edges and fragments.
    pub patterns: Vec<Pattern>,
    /// In postfix order, so that no depth of parentheses needs recursion.
    pub terms: Vec<Term>,
    /// What `(?&name)` stands for.
    pub fragments: Vec<(String, PatternId)>,
}

#[derive(Clone, Debug)]
pub enum Term {
    Operand(EdgeList),
    Not,
    Binary(Operator),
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

impl From<Pattern> for Expression {
    fn from(pattern: Pattern) -> Self {
        let terms = vec![Term::Operand(EdgeList::single(PatternId(0)))];
        Self { patterns: vec![pattern], terms, fragments: Vec::new() }
    }
}

impl Expression {
    /// The symbols of all the patterns. The empty pattern, an ε-move, goes with either kind.
    pub fn symbols(&self) -> Result<Symbols, Error> {
        let mut patterns = self.patterns.iter().enumerate().filter(|(_, p)| !p.text.is_empty());
        let Some((_, first)) = patterns.next() else {
            let has_bytes = self.patterns.iter().any(|pattern| pattern.symbols == Symbols::Bytes);
            return Ok(if has_bytes { Symbols::Bytes } else { Symbols::Chars });
        };
        let Some((index, _)) = patterns.find(|(_, pattern)| pattern.symbols != first.symbols)
        else {
            return Ok(first.symbols);
        };
        let help = match first.symbols {
            Symbols::Chars => r#"the first pattern is text, so write this one as "..." too"#,
            Symbols::Bytes => r#"the first pattern is over bytes, so write this one as b"..." too"#,
        };
        Err(Error::new("text and bytes do not mix", help).in_pattern(PatternId(index)))
    }
}
