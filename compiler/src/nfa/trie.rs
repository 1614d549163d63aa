//! An alternation of many words, with their common prefixes shared. Without this, every subset of a
//! search would hold the start of every word.

use regex_syntax::hir::{Class, Hir, HirKind};

use crate::{SymbolSet, Symbols};

pub const ROOT: usize = 0;
pub const END: usize = 1;
const MIN_WORDS: usize = 16;
/// How far back an edge is looked for, which keeps a very wide node from taking quadratic time.
const MAX_LOOK_BACK: usize = 200;

type Edges = Vec<(Option<SymbolSet>, usize)>;

/// The edges of each node, in order of priority, if `hir` is such an alternation.
pub fn trie(hir: &Hir, symbols: Symbols, is_reversed: bool) -> Option<Vec<Edges>> {
    let HirKind::Alternation(words) = hir.kind() else { return None };
    let words = Some(words).filter(|words| words.len() >= MIN_WORDS)?;
    let words: Vec<_> = words.iter().map(|word| sequence(word, symbols)).collect::<Option<_>>()?;
    let mut nodes = vec![Edges::new(); 2];
    for mut word in words {
        if is_reversed {
            word.reverse();
        }
        let mut node = ROOT;
        for set in word {
            // A word may join an earlier edge only by passing edges that cannot compete with it.
            let mut earlier = nodes[node].iter().rev().take(MAX_LOOK_BACK);
            let rival = earlier.find(|edge| edge.0.as_ref().is_none_or(|old| old.intersects(&set)));
            node = match rival {
                Some((Some(old), next)) if *old == set => *next,
                _ => {
                    let next = nodes.len();
                    nodes[node].push((Some(set), next));
                    nodes.push(Edges::new());
                    next
                }
            };
        }
        nodes[node].push((None, END));
    }
    Some(nodes)
}

/// The word's sets, if it is only literals and classes of single symbols.
fn sequence(word: &Hir, symbols: Symbols) -> Option<Vec<SymbolSet>> {
    let parts =
        if let HirKind::Concat(parts) = word.kind() { parts } else { std::slice::from_ref(word) };
    let mut sets = Vec::new();
    for part in parts {
        match part.kind() {
            HirKind::Literal(literal) => sets.extend(SymbolSet::sequence(&literal.0, symbols)),
            HirKind::Class(Class::Unicode(class))
                if symbols == Symbols::Bytes && !class.is_ascii() =>
            {
                return None;
            }
            HirKind::Class(class) => sets.push(SymbolSet::from_class(class)),
            _ => return None,
        }
    }
    Some(sets)
}
