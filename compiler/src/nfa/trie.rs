//! An alternation of many words, with their common prefixes shared. Without this, every subset of a
//! search would hold the start of every word.

use crate::syntax::{Node, Tree};
use crate::{SymbolSet, Symbols};

/// Fewer words than this make subsets that are small enough as they are.
const MIN_WORDS: usize = 16;
/// How far back an edge is looked for, which keeps a very wide node from taking quadratic time.
const MAX_LOOK_BACK: usize = 200;

/// An automaton with no cycle.
pub struct Dag {
    /// The edges of each node, in order of priority.
    pub edges: Vec<Vec<DagEdge>>,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone)]
pub struct DagEdge {
    /// `None` for an ε-move.
    pub set: Option<SymbolSet>,
    pub to: usize,
}

/// Whether `tree` is an alternation of many words, each made of literals and of classes of single
/// symbols.
pub fn is_word_list(tree: &Tree, symbols: Symbols) -> bool {
    matches!(tree.node(), Node::Alternation(words) if are_many_words(words, symbols))
}

/// Whether an alternation of `words` would be a [list](is_word_list).
pub fn are_many_words(words: &[Tree], symbols: Symbols) -> bool {
    let is_plain = |part: &Tree| match part.node() {
        Node::Literal(_) => true,
        Node::Class(class) => symbols == Symbols::Chars || class.is_single_byte(),
        _ => false,
    };
    words.len() >= MIN_WORDS && words.iter().flat_map(parts).all(is_plain)
}

/// The trie of a list for which [`is_word_list`] holds. The words keep their priorities.
pub fn trie(words: &[Tree], symbols: Symbols, is_reversed: bool) -> Dag {
    let mut dag = Dag { edges: vec![Vec::new(); 2], start: 0, end: 1 };
    for word in words {
        let mut sets = spell(word, symbols);
        if is_reversed {
            sets.reverse();
        }
        dag.add_word(sets, dag.end);
    }
    dag
}

/// The same trie, read forwards, with a node of its own for the end of each word. Those are the first
/// nodes, in the order of the words.
pub fn labelled_trie(words: &[Tree], symbols: Symbols) -> Dag {
    let mut dag = Dag { edges: vec![Vec::new(); 1 + words.len()], start: words.len(), end: 0 };
    for (end, word) in words.iter().enumerate() {
        dag.add_word(spell(word, symbols), end);
    }
    dag
}

impl Dag {
    fn add_word(&mut self, sets: Vec<SymbolSet>, end: usize) {
        let last = sets.into_iter().fold(self.start, |node, set| self.follow_or_add(node, set));
        self.edges[last].push(DagEdge { set: None, to: end });
    }

    /// The node that a new word comes to from `node`, by reading `set`.
    fn follow_or_add(&mut self, node: usize, set: SymbolSet) -> usize {
        // To share an earlier edge, the word gets ahead of the edges after that one. That changes
        // no priority only if none of them could match the same input.
        let competes = |edge: &&DagEdge| edge.set.as_ref().is_none_or(|old| old.intersects(&set));
        let rival = self.edges[node].iter().rev().take(MAX_LOOK_BACK).find(competes);
        if let Some(edge) = rival.filter(|edge| edge.set.as_ref() == Some(&set)) {
            return edge.to;
        }
        let to = self.edges.len();
        self.edges[node].push(DagEdge { set: Some(set), to });
        self.edges.push(Vec::new());
        to
    }
}

fn parts(word: &Tree) -> &[Tree] {
    match word.node() {
        Node::Concat(parts) => parts,
        _ => std::slice::from_ref(word),
    }
}

/// The set of each of a word's symbols.
fn spell(word: &Tree, symbols: Symbols) -> Vec<SymbolSet> {
    let mut sets = Vec::new();
    for part in parts(word) {
        match part.node() {
            Node::Literal(bytes) => sets.extend(SymbolSet::sequence(bytes, symbols)),
            Node::Class(class) => sets.push(class.set.clone()),
            _ => unreachable!("a list of words has only literals and classes"),
        }
    }
    sets
}
