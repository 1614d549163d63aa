//! Antimirov's NFA of partial derivatives. Each state is a remainder: what is left to match.
//!
//! The partial derivatives of a remainder by a symbol are what can be left once that symbol has been
//! read. They come from unfolding the first factor until it is a symbol: `(r|s)t` is `rt` or `st`,
//! and `r{m,n}t` is `r r{m-1,n-1} t`, or also just `t` if `m` is 0. If unfolding reaches the empty
//! list, the remainder is *nullable*: it matches the empty word.

use super::factors::{Factor, FactorTable};
use super::remainders::{Remainder, RemainderTable};
use crate::syntax::{Look, LookAroundKind, LookSet, LookSide, Tree};
use crate::{EdgeList, Neighbour, SymbolSet, Symbols};

/// The NFA, whose states are made as they are reached.
pub struct DerivativeNfa {
    pub start: Remainder,
    factors: FactorTable,
    remainders: RemainderTable,
    /// For each remainder, its unfolding if that has been needed.
    unfolded: Vec<Option<Unfolded>>,
    /// For each remainder, the last call of `derive` that met it.
    met_in_call: Vec<u64>,
    calls: u64,
}

/// A remainder with its first factor unfolded once.
enum Unfolded {
    Empty,
    /// A symbol of the set with this index, and then the remainder.
    Symbol(usize, Remainder),
    /// An assertion, and then the remainder.
    Look(Look, Remainder),
    /// A look-around and its body, and then the remainder.
    LookAround(LookAroundKind, Remainder, Remainder),
    Any(Vec<Remainder>),
}

/// All that a set of remainders can do at one position. Antimirov calls it their linear form.
#[derive(Default)]
pub struct Derivatives {
    pub is_nullable: bool,
    /// The index of a set of symbols, and a partial derivative by any symbol of that set.
    pub steps: Vec<(usize, Remainder)>,
    /// The look-arounds that were met and not passed: the kind and the body of each, and what follows it.
    pub look_arounds: Vec<(LookAroundKind, Remainder, Remainder)>,
    /// Whether an assertion was met. If not, the result is the same between any neighbours.
    pub met_look: bool,
    /// The number of remainders that were visited.
    pub work: usize,
}

impl DerivativeNfa {
    pub fn new(automaton: &EdgeList<Tree>, symbols: Symbols) -> Self {
        let factors = FactorTable::new(automaton, symbols);
        let mut remainders = RemainderTable::new();
        let start = remainders.prepend(&[FactorTable::START], RemainderTable::EMPTY, &factors);
        Self { start, factors, remainders, unfolded: Vec::new(), met_in_call: Vec::new(), calls: 0 }
    }

    /// The sets of symbols that [`Derivatives::steps`] refers to.
    pub fn sets(&self) -> &[SymbolSet] {
        &self.factors.sets
    }

    pub fn looks(&self) -> LookSet {
        self.factors.looks
    }

    /// The body of each look-behind.
    pub(super) fn look_behinds(&mut self) -> Vec<Remainder> {
        let mut bodies = Vec::new();
        for factor in self.factors.all() {
            if let &Factor::LookAround(LookAroundKind { side: LookSide::Behind, .. }, body) = factor
            {
                bodies.push(self.remainders.prepend(&[body], RemainderTable::EMPTY, &self.factors));
            }
        }
        bodies
    }

    /// Sorts a set of remainders, and drops some that add no word to the others.
    pub fn simplify(&self, remainders: &mut Vec<Remainder>) {
        self.remainders.simplify(remainders, &self.factors);
    }

    /// What `remainders` can do at a position between these neighbours.
    pub fn derive(
        &mut self,
        remainders: &[Remainder],
        behind: Neighbour,
        ahead: Neighbour,
    ) -> Derivatives {
        self.calls += 1;
        let mut result = Derivatives::default();
        let mut pending = remainders.to_vec();
        while let Some(remainder) = pending.pop() {
            let index = remainder as usize;
            if index >= self.met_in_call.len() {
                self.met_in_call.resize(self.remainders.count(), 0);
                self.unfolded.resize_with(self.remainders.count(), || None);
            }
            // A repeat of a nullable body unfolds to itself, so this test is what ends the loop.
            if self.met_in_call[index] == self.calls {
                continue;
            }
            self.met_in_call[index] = self.calls;
            result.work += 1;
            let unfolded = self.unfolded[index]
                .get_or_insert_with(|| unfold(remainder, &mut self.factors, &mut self.remainders));
            match unfolded {
                Unfolded::Empty => result.is_nullable = true,
                Unfolded::Symbol(set, rest) => result.steps.push((*set, *rest)),
                Unfolded::Look(look, rest) => {
                    result.met_look = true;
                    if look.holds(behind, ahead) {
                        pending.push(*rest);
                    }
                }
                Unfolded::LookAround(kind, body, rest) => {
                    result.look_arounds.push((*kind, *body, *rest))
                }
                Unfolded::Any(choices) => pending.extend_from_slice(choices),
            }
        }
        result
    }
}

fn unfold(
    remainder: Remainder,
    factors: &mut FactorTable,
    remainders: &mut RemainderTable,
) -> Unfolded {
    let Some((first, rest)) = remainders.split_first(remainder) else { return Unfolded::Empty };
    match *factors.get(first) {
        Factor::Symbol(set) => Unfolded::Symbol(set, rest),
        Factor::Look(look) => Unfolded::Look(look, rest),
        Factor::LookAround(kind, body) => Unfolded::LookAround(
            kind,
            remainders.prepend(&[body], RemainderTable::EMPTY, factors),
            rest,
        ),
        Factor::Choice(ref sequences) => Unfolded::Any(
            sequences.iter().map(|sequence| remainders.prepend(sequence, rest, factors)).collect(),
        ),
        Factor::Repeat { body, min, max } => {
            let mut choices = Vec::new();
            if min == 0 {
                choices.push(rest);
            }
            if max != Some(0) {
                let later = factors.repeat(body, min.saturating_sub(1), max.map(|max| max - 1));
                choices.push(remainders.prepend(&[body, later], rest, factors));
            }
            Unfolded::Any(choices)
        }
    }
}
