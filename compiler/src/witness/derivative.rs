//! Antimirov's derivative NFA. A state is a regex: what is left to match.
//!
//! A regex is kept as a list of factors with shared tails. Its partial derivatives and its
//! nullability come from unfolding the first factor until it is a symbol or the list is empty:
//! `(r|s)t` is `rt` or `st`, and `r{m,n}t` is `r r{m-1,n-1} t`, or just `t` if `m` is 0.

use std::cmp::Reverse;

use crate::syntax::{Look, LookSet, Node, Tree, utf8_sequences};

use crate::Neighbour;
use crate::interner::Interner;
use crate::{EdgeList, SymbolSet, Symbols};

/// A hash-consed list of factors. 0 is the empty list.
pub type Regex = u32;
type FactorId = u32;

#[derive(Clone, Debug)]
enum Factor {
    /// An index into the sets.
    Symbol(usize),
    Look(Look),
    /// Any of these sequences.
    Choice(Vec<Vec<FactorId>>),
    Repeat {
        body: FactorId,
        min: u32,
        max: Option<u32>,
    },
}

/// A regex with its first factor unfolded once.
enum Unfolded {
    Empty,
    Symbol(usize, Regex),
    Look(Look, Regex),
    Any(Vec<Regex>),
}

pub struct DerivativeNfa {
    symbols: Symbols,
    pub start: Regex,
    pub sets: Vec<SymbolSet>,
    pub looks: LookSet,
    factors: Vec<Factor>,
    factor_ids: Interner,
    lists: Interner,
    unfolded: Vec<Option<Unfolded>>,
    /// For each regex, what it is with its counts left out, and the sums of its least and most counts.
    outlines: Vec<(u32, u64, Reverse<u64>)>,
    outline_ids: Interner,
    /// The round of `derive` in which each regex was last met.
    met: Vec<u64>,
    round: u64,
}

/// The linear form of a set of regexes.
#[derive(Default)]
pub struct Derivatives {
    pub is_nullable: bool,
    /// A set of symbols, and a partial derivative by any of them.
    pub steps: Vec<(usize, Regex)>,
    pub met_look: bool,
    pub work: usize,
}

impl DerivativeNfa {
    pub fn new(automaton: &EdgeList<Tree>, symbols: Symbols) -> Self {
        let mut nfa = Self {
            symbols,
            start: 0,
            sets: Vec::new(),
            looks: LookSet::NONE,
            factors: Vec::new(),
            factor_ids: Interner::new(),
            lists: Interner::new(),
            unfolded: Vec::new(),
            outlines: vec![(u32::MAX, 0, Reverse(0))],
            outline_ids: Interner::new(),
            met: Vec::new(),
            round: 0,
        };
        nfa.lists.intern(&[]);
        // Each state is a factor: a label and then its target, for each edge, or the empty word.
        let mut choices = vec![Vec::new(); automaton.states];
        for state in 0..automaton.states {
            nfa.factor(&[0, state as u32], |_| Factor::Choice(Vec::new()));
        }
        automaton.accepting.iter().for_each(|&state| choices[state].push(Vec::new()));
        for (from, label, to) in &automaton.edges {
            let label = label.fold(|tree, operands| nfa.node(tree.node(), operands));
            choices[*from].push(vec![label, *to as FactorId]);
        }
        for (factor, choices) in nfa.factors.iter_mut().zip(choices) {
            *factor = Factor::Choice(choices);
        }
        nfa.start = nfa.prepend(&[0], 0);
        nfa
    }

    fn factor(&mut self, key: &[u32], make: impl FnOnce(&mut Self) -> Factor) -> FactorId {
        let (id, is_new) = self.factor_ids.intern(key);
        if is_new {
            let factor = make(self);
            self.factors.push(factor);
        }
        id
    }

    fn symbol(&mut self, set: SymbolSet) -> FactorId {
        self.factor(&[&[1], set.points()].concat(), |nfa| {
            nfa.sets.push(set);
            Factor::Symbol(nfa.sets.len() - 1)
        })
    }

    fn choice(&mut self, choices: Vec<Vec<FactorId>>) -> FactorId {
        let key = choices.iter().flat_map(|choice| choice.iter().copied().chain([u32::MAX]));
        let key: Vec<u32> = [2].into_iter().chain(key).collect();
        self.factor(&key, |_| Factor::Choice(choices))
    }

    fn repeat(&mut self, body: FactorId, min: u32, max: Option<u32>) -> FactorId {
        let key = [3, body, min, max.is_some().into(), max.unwrap_or(0)];
        self.factor(&key, |_| Factor::Repeat { body, min, max })
    }

    fn prepend(&mut self, factors: &[FactorId], tail: Regex) -> Regex {
        factors.iter().rev().fold(tail, |tail, &factor| {
            let (regex, is_new) = self.lists.intern(&[factor, tail]);
            if is_new {
                let (outline, least, Reverse(most)) = self.outlines[tail as usize];
                let (body, min, max) = self.counts(factor);
                let outline = self.outline_ids.intern(&[body, outline]).0;
                self.outlines.push((
                    outline,
                    least + u64::from(min),
                    Reverse(most + u64::from(max)),
                ));
            }
            regex
        })
    }

    /// Any factor as a repeat.
    fn counts(&self, factor: FactorId) -> (FactorId, u32, u32) {
        match self.factors[factor as usize] {
            Factor::Repeat { body, min, max } => (body, min, max.unwrap_or(u32::MAX)),
            _ => (factor, 1, 1),
        }
    }

    /// Sorts `regexes`, less some that only have narrower counts than another: `a{0,3}b` adds nothing
    /// to `a{0,5}b`.
    pub fn simplify(&self, regexes: &mut Vec<Regex>) {
        regexes.sort_by_key(|&regex| self.outlines[regex as usize]);
        regexes.dedup_by(|narrow, wide| self.includes(*wide, *narrow));
        regexes.sort();
        regexes.dedup();
    }

    fn includes(&self, mut wide: Regex, mut narrow: Regex) -> bool {
        if self.outlines[wide as usize].0 != self.outlines[narrow as usize].0 {
            return false;
        }
        while let (true, &[a, a_tail], &[b, b_tail]) =
            (wide != narrow, self.lists.get(wide as usize), self.lists.get(narrow as usize))
        {
            let (a, b) = (self.counts(a), self.counts(b));
            if a.1 > b.1 || a.2 < b.2 {
                return false;
            }
            (wide, narrow) = (a_tail, b_tail);
        }
        true
    }

    fn unfold(&mut self, regex: Regex) -> Unfolded {
        let &[head, tail] = self.lists.get(regex as usize) else { return Unfolded::Empty };
        match self.factors[head as usize].clone() {
            Factor::Symbol(set) => Unfolded::Symbol(set, tail),
            Factor::Look(look) => Unfolded::Look(look, tail),
            Factor::Choice(choices) => Unfolded::Any(
                choices.iter().map(|choice| self.prepend(choice, tail)).collect::<Vec<_>>(),
            ),
            Factor::Repeat { body, min, max } => {
                let mut choices = Vec::from_iter((min == 0).then_some(tail));
                if max != Some(0) {
                    let rest = self.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                    choices.push(self.prepend(&[body, rest], tail));
                }
                Unfolded::Any(choices)
            }
        }
    }

    /// The nullability and the partial derivatives of `regexes` between two kinds of symbol.
    pub fn derive(
        &mut self,
        regexes: &[Regex],
        behind: Neighbour,
        ahead: Neighbour,
    ) -> Derivatives {
        let (mut result, mut pending) = (Derivatives::default(), regexes.to_vec());
        self.round += 1;
        while let Some(regex) = pending.pop() {
            let index = regex as usize;
            if index >= self.met.len() {
                self.met.resize(self.lists.len(), 0);
                self.unfolded.resize_with(self.lists.len(), || None);
            }
            if std::mem::replace(&mut self.met[index], self.round) == self.round {
                continue;
            }
            result.work += 1;
            if self.unfolded[index].is_none() {
                self.unfolded[index] = Some(self.unfold(regex));
            }
            match &self.unfolded[index] {
                Some(Unfolded::Empty) | None => result.is_nullable = true,
                Some(Unfolded::Symbol(set, tail)) => result.steps.push((*set, *tail)),
                Some(Unfolded::Look(look, tail)) => {
                    result.met_look = true;
                    pending.extend(look.holds(behind, ahead).then_some(*tail));
                }
                Some(Unfolded::Any(choices)) => pending.extend_from_slice(choices),
            }
        }
        result
    }
}

impl DerivativeNfa {
    /// The factor for a node, given those of its children.
    fn node(&mut self, node: &Node, operands: Vec<FactorId>) -> FactorId {
        match node {
            Node::Literal(bytes) => {
                let letters: Vec<u32> = match self.symbols {
                    Symbols::Bytes => bytes.iter().map(|&byte| byte.into()).collect(),
                    Symbols::Chars => {
                        String::from_utf8_lossy(bytes).chars().map(u32::from).collect()
                    }
                };
                let sequence =
                    letters.into_iter().map(|s| self.symbol(SymbolSet::single(s))).collect();
                self.choice(vec![sequence])
            }
            Node::Class(class)
                if self.symbols == Symbols::Bytes && class.symbols == Symbols::Chars =>
            {
                let mut choices = Vec::new();
                for sequence in
                    class.set.ranges().flat_map(|(first, last)| utf8_sequences(first, last))
                {
                    let sets =
                        sequence.into_iter().map(|(first, last)| [(first.into(), last.into())]);
                    choices
                        .push(sets.map(|set| self.symbol(SymbolSet::from_ranges(set))).collect());
                }
                self.choice(choices)
            }
            Node::Class(class) => self.symbol(class.set.clone()),
            &Node::Look(look) => {
                self.looks = self.looks.union(LookSet::of(look));
                self.factor(&[4, look.number()], |_| Factor::Look(look))
            }
            Node::Repeat(repeat) => self.repeat(operands[0], repeat.min, repeat.max),
            Node::Empty | Node::Group(_) | Node::Concat(_) => self.choice(vec![operands]),
            Node::Alternation(_) => self.choice(operands.into_iter().map(|o| vec![o]).collect()),
        }
    }
}
