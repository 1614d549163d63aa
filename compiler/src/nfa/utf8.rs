//! The minimal automaton that reads one character's bytes and says which set it is in.

use std::ops::RangeInclusive;

use crate::SymbolSet;
use crate::interner::Interner;

/// Where a byte leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Utf8Target {
    /// The character is in none of the sets, or is not one.
    Reject,
    /// The character is complete, and this is the first set that holds it.
    Set(usize),
    Node(usize),
}

/// A trie with equal subtrees shared. A node comes after its children, and the root is last.
pub struct Utf8Trie {
    /// The targets of the 64 continuation bytes; in the root, of all 256 bytes. A target is stored
    /// as a number: [`REJECT`], then the sets, and then the nodes.
    nodes: Interner,
    set_count: u32,
}

const REJECT: u32 = 0;

impl Utf8Trie {
    pub fn new(sets: &[&SymbolSet]) -> Self {
        let mut trie = Self { nodes: Interner::new(), set_count: sets.len() as u32 };
        let root: Vec<u32> = (0..=0xFF)
            .map(|byte| match byte {
                0..0x80 => trie.subtree(sets, byte, 0, &(0..=0x7F)),
                0xC2..0xE0 => trie.subtree(sets, (byte & 0x1F) << 6, 1, &(0x80..=0x7FF)),
                0xE0..0xEE => trie.subtree(sets, (byte & 0x0F) << 12, 2, &(0x800..=0xD7FF)),
                0xEE..0xF0 => trie.subtree(sets, (byte & 0x0F) << 12, 2, &(0xE000..=0xFFFF)),
                0xF0..0xF5 => trie.subtree(sets, (byte & 0x07) << 18, 3, &(0x1_0000..=0x10_FFFF)),
                _ => REJECT,
            })
            .collect();
        trie.nodes.intern(&root);
        trie
    }

    /// The target for the characters from `first` on that differ only in their last `missing` bytes.
    /// Those outside `valid` have no encoding of this length.
    fn subtree(
        &mut self,
        sets: &[&SymbolSet],
        first: u32,
        missing: u32,
        valid: &RangeInclusive<u32>,
    ) -> u32 {
        let last = first + (1 << (6 * missing)) - 1;
        if last < *valid.start() || first > *valid.end() {
            return REJECT;
        }
        if missing == 0 {
            let set = sets.iter().position(|set| set.contains(first));
            return set.map_or(REJECT, |set| set as u32 + 1);
        }
        // If no set starts or ends among these characters, one child stands for all.
        let changes_up_to = |set: &SymbolSet, code| set.points().partition_point(|&p| p <= code);
        let is_uniform = valid.contains(&first)
            && valid.contains(&last)
            && sets.iter().all(|set| changes_up_to(set, first) == changes_up_to(set, last));
        let mut child = |index: u32| {
            self.subtree(sets, first + (index << (6 * (missing - 1))), missing - 1, valid)
        };
        let children = if is_uniform { vec![child(0); 64] } else { (0..64).map(child).collect() };
        if children == [REJECT; 64] {
            return REJECT;
        }
        let (node, _) = self.nodes.intern(&children);
        self.set_count + 1 + node
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> usize {
        self.len() - 1
    }

    pub fn step(&self, node: usize, byte: u8) -> Utf8Target {
        let index = if node == self.root() { byte } else { byte.wrapping_sub(0x80) };
        match self.nodes.get(node).get(usize::from(index)) {
            None | Some(&REJECT) => Utf8Target::Reject,
            Some(&set) if set <= self.set_count => Utf8Target::Set(set as usize - 1),
            Some(&node) => Utf8Target::Node((node - self.set_count - 1) as usize),
        }
    }

    /// The node's targets other than `Reject`, with the bytes that lead to each.
    pub fn edges(&self, node: usize) -> Vec<(Utf8Target, SymbolSet)> {
        let mut edges: Vec<(Utf8Target, Vec<(u32, u32)>)> = Vec::new();
        let bytes = if node == self.root() { 0..=0xFF } else { 0x80..=0xBF };
        for byte in bytes {
            let target = self.step(node, byte);
            if target == Utf8Target::Reject {
                continue;
            }
            let range = (byte.into(), byte.into());
            match edges.iter_mut().rev().find(|(known, _)| *known == target) {
                Some((_, ranges)) => ranges.push(range),
                None => edges.push((target, vec![range])),
            }
        }
        edges.into_iter().map(|(target, ranges)| (target, SymbolSet::from_ranges(ranges))).collect()
    }
}
