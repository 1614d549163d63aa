//! The minimal automaton that reads one character's bytes and says which set it is in.

use crate::SymbolSet;
use crate::interner::Interner;

/// Where a byte leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// The character is in none of the sets, or is not one.
    Reject,
    /// The character is complete, and this is the first set that holds it.
    Set(usize),
    Node(usize),
}

/// A trie with equal subtrees shared. A node comes after its children, and the root is last.
pub struct Utf8Trie {
    /// The targets of the 64 continuation bytes; in the root, of all 256 bytes.
    nodes: Interner,
    sets: u32,
}

impl Utf8Trie {
    pub fn new(sets: &[&SymbolSet]) -> Self {
        let mut trie = Self { nodes: Interner::new(), sets: sets.len() as u32 };
        let root: Vec<u32> = (0..=0xFF)
            .map(|byte| match byte {
                0..0x80 => trie.subtree(sets, byte, 0, (0, 0x7F)),
                0xC2..0xE0 => trie.subtree(sets, (byte & 0x1F) << 6, 1, (0x80, 0x7FF)),
                0xE0..0xEE => trie.subtree(sets, (byte & 0x0F) << 12, 2, (0x800, 0xD7FF)),
                0xEE..0xF0 => trie.subtree(sets, (byte & 0x0F) << 12, 2, (0xE000, 0xFFFF)),
                0xF0..0xF5 => trie.subtree(sets, (byte & 0x07) << 18, 3, (0x1_0000, 0x10_FFFF)),
                _ => 0,
            })
            .collect();
        trie.nodes.intern(&root);
        trie
    }

    /// The encoded target for the characters from `first` that differ in their last `missing`
    /// bytes. Those outside `valid` have no encoding of this length.
    fn subtree(&mut self, sets: &[&SymbolSet], first: u32, missing: u32, valid: (u32, u32)) -> u32 {
        let last = first + (1 << (6 * missing)) - 1;
        if last < valid.0 || first > valid.1 {
            return 0;
        }
        if missing == 0 {
            return sets.iter().position(|set| set.contains(first)).map_or(0, |set| set as u32 + 1);
        }
        let below = |set: &SymbolSet, symbol| set.points().partition_point(|&p| p <= symbol);
        let is_uniform = valid.0 <= first
            && last <= valid.1
            && sets.iter().all(|set| below(set, first) == below(set, last));
        let mut child = |index: u32| {
            self.subtree(sets, first + (index << (6 * missing - 6)), missing - 1, valid)
        };
        let children =
            if is_uniform { vec![child(0); 64] } else { (0..64).map(child).collect::<Vec<_>>() };
        if children == [0; 64] { 0 } else { self.sets + 1 + self.nodes.intern(&children).0 }
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> usize {
        self.len() - 1
    }

    pub fn step(&self, node: usize, byte: u8) -> Target {
        let index = if node == self.root() { byte } else { byte.wrapping_sub(0x80) };
        match self.nodes.get(node).get(usize::from(index)) {
            None | Some(0) => Target::Reject,
            Some(&set) if set <= self.sets => Target::Set(set as usize - 1),
            Some(&node) => Target::Node((node - self.sets - 1) as usize),
        }
    }

    /// The node's targets other than `Reject`, with the bytes that lead to each.
    pub fn edges(&self, node: usize) -> Vec<(Target, SymbolSet)> {
        let mut edges: Vec<(Target, Vec<(u32, u32)>)> = Vec::new();
        for byte in if node == self.root() { 0..=0xFF } else { 0x80..=0xBF } {
            let (target, range) = (self.step(node, byte), (byte.into(), byte.into()));
            match edges.iter_mut().rev().find(|edge| edge.0 == target) {
                Some(edge) => edge.1.push(range),
                None if target == Target::Reject => {}
                None => edges.push((target, vec![range])),
            }
        }
        edges
            .into_iter()
            .map(|(target, bytes)| (target, SymbolSet::from_ranges(bytes)))
            .collect::<Vec<_>>()
    }
}
