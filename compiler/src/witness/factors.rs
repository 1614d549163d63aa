//! The *factors* that a derivative is a concatenation of: the nodes of a pattern, without its groups
//! and priorities. Equal factors have the same number.

use std::convert::Infallible;

use crate::interner::Interner;
use crate::syntax::{CharClass, Look, LookAroundKind, LookSet, Node, Tree, utf8_sequences};
use crate::{EdgeList, SymbolSet, Symbols};

pub type FactorId = u32;

#[derive(Clone, Debug)]
pub enum Factor {
    /// One symbol of the set with this index.
    Symbol(usize),
    Look(Look),
    LookAround(LookAroundKind, FactorId),
    /// Any one of these sequences.
    Choice(Vec<Vec<FactorId>>),
    Repeat {
        body: FactorId,
        min: u32,
        max: Option<u32>,
    },
}

/// The first word of a factor's key in the interner, which keeps the keys of different sorts apart.
enum FactorSort {
    State,
    Symbol,
    Choice,
    Repeat,
    Look,
    LookAround,
}

pub struct FactorTable {
    /// The sets of symbols that the factors read.
    pub sets: Vec<SymbolSet>,
    /// The assertions that the factors make.
    pub looks: LookSet,
    symbols: Symbols,
    factors: Vec<Factor>,
    ids: Interner,
}

impl FactorTable {
    /// The factor for all the words of the automaton, which is that of its first state.
    pub const START: FactorId = 0;

    /// Each state of `automaton` becomes the factor with the same number. That is a choice of the
    /// empty word if the state accepts, and for each edge, of its pattern followed by its target.
    pub fn new(automaton: &EdgeList<Tree>, symbols: Symbols) -> Self {
        let mut table = Self {
            sets: Vec::new(),
            looks: LookSet::NONE,
            symbols,
            factors: Vec::new(),
            ids: Interner::new(),
        };
        table.automaton(automaton, |table, _, pattern| {
            let Ok(pattern) = pattern.try_fold(Tree::operands, |tree, children| {
                Ok::<_, Infallible>(table.node(tree.node(), children))
            });
            pattern
        });
        table
    }

    /// The factor for the first state. `label` gives the factor of an edge from its index and pattern.
    fn automaton<P>(
        &mut self,
        automaton: &EdgeList<P>,
        label: impl Fn(&mut Self, usize, &P) -> FactorId,
    ) -> FactorId {
        // States can refer to each other in cycles, so they are numbered first and filled in last.
        let first = self.factors.len();
        for id in first..first + automaton.states {
            self.intern(&[FactorSort::State as u32, id as u32], Factor::Choice(Vec::new()));
        }
        let mut choices = vec![Vec::new(); automaton.states];
        for &state in &automaton.accepting {
            choices[state].push(Vec::new());
        }
        for (index, (from, pattern, to)) in automaton.edges.iter().enumerate() {
            choices[*from].push(vec![label(self, index, pattern), (first + to) as FactorId]);
        }
        for (state, choices) in choices.into_iter().enumerate() {
            self.factors[first + state] = Factor::Choice(choices);
        }
        first as FactorId
    }

    pub fn get(&self, id: FactorId) -> &Factor {
        &self.factors[id as usize]
    }

    pub fn all(&self) -> &[Factor] {
        &self.factors
    }

    pub fn repeat(&mut self, body: FactorId, min: u32, max: Option<u32>) -> FactorId {
        let key = [FactorSort::Repeat as u32, body, min, max.is_some().into(), max.unwrap_or(0)];
        self.intern(&key, Factor::Repeat { body, min, max })
    }

    /// The factor for a node, given those of its children.
    fn node(&mut self, node: &Node, children: Vec<FactorId>) -> FactorId {
        match node {
            Node::Literal(bytes) => self.literal(bytes),
            Node::Class(class) => self.class(class),
            &Node::Look(look) => {
                self.looks = self.looks.union(LookSet::of(look));
                self.intern(&[FactorSort::Look as u32, look.number()], Factor::Look(look))
            }
            Node::LookAround(look_around) => {
                self.looks = self.looks.union(LookSet::AROUND);
                let kind @ LookAroundKind { side, is_negated } = look_around.kind;
                let key =
                    [FactorSort::LookAround as u32, side as u32, is_negated.into(), children[0]];
                self.intern(&key, Factor::LookAround(kind, children[0]))
            }
            Node::Repeat(repeat) => self.repeat(children[0], repeat.min, repeat.max),
            Node::Empty | Node::Group(_) | Node::Concat(_) => self.choice(vec![children]),
            Node::Automaton(automaton) => {
                self.automaton(&automaton.shape, |_, edge, ()| children[edge])
            }
            Node::Alternation(_) => {
                self.choice(children.into_iter().map(|child| vec![child]).collect())
            }
        }
    }

    fn literal(&mut self, bytes: &[u8]) -> FactorId {
        let word: Vec<u32> = match self.symbols {
            Symbols::Bytes => bytes.iter().map(|&byte| byte.into()).collect(),
            Symbols::Chars => String::from_utf8_lossy(bytes).chars().map(u32::from).collect(),
        };
        let sequence =
            word.into_iter().map(|symbol| self.symbol(SymbolSet::single(symbol))).collect();
        self.choice(vec![sequence])
    }

    fn class(&mut self, class: &CharClass) -> FactorId {
        let needs_encoding = self.symbols == Symbols::Bytes && class.symbols == Symbols::Chars;
        if !needs_encoding {
            return self.symbol(class.set.clone());
        }
        let mut choices = Vec::new();
        for ranges in class.set.ranges().flat_map(|(first, last)| utf8_sequences(first, last)) {
            let mut sequence = Vec::new();
            for (first, last) in ranges {
                sequence.push(self.symbol(SymbolSet::from_ranges([(first.into(), last.into())])));
            }
            choices.push(sequence);
        }
        self.choice(choices)
    }

    fn symbol(&mut self, set: SymbolSet) -> FactorId {
        let (id, is_new) = self.ids.intern(&[&[FactorSort::Symbol as u32], set.points()].concat());
        if is_new {
            self.factors.push(Factor::Symbol(self.sets.len()));
            self.sets.push(set);
        }
        id
    }

    fn choice(&mut self, choices: Vec<Vec<FactorId>>) -> FactorId {
        /// No factor has this number.
        const END_OF_SEQUENCE: u32 = u32::MAX;
        let mut key = vec![FactorSort::Choice as u32];
        for sequence in &choices {
            key.extend_from_slice(sequence);
            key.push(END_OF_SEQUENCE);
        }
        self.intern(&key, Factor::Choice(choices))
    }

    fn intern(&mut self, key: &[u32], factor: Factor) -> FactorId {
        let (id, is_new) = self.ids.intern(key);
        if is_new {
            self.factors.push(factor);
        }
        id
    }
}
