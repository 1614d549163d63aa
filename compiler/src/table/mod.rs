//! The table: the DFA in the runtime's format.

use kleene_runtime::table::{ClassMap, Table, Transitions, Width};

pub(crate) mod chars;
mod transitions;

use crate::dfa::{ClassDfa, Graph};
use crate::{Arena, Name};
pub use transitions::{cells, transitions, width_for};

/// With `wide`, a pattern that tells characters past ASCII apart also gets a trie.
pub fn table<'a>(dfa: &ClassDfa, names: &[Name], wide: bool, arena: &'a Arena) -> &'a Table<'a> {
    let non_ascii = chars::char_classes(dfa, names, wide, arena);
    let symbols = dfa.alphabet.symbols;
    let last = if non_ascii.is_some() { 0x7F } else { 0xFF };
    let mut bytes: Vec<u8> = dfa.alphabet.classes_up_to(last).iter().map(|c| c.0 as u8).collect();
    let rest = bytes[last as usize];
    bytes.truncate(bytes.iter().rposition(|&class| class != rest).map_or(0, |last| last + 1));

    // Text gets one more column, which moves no state, for continuation bytes.
    let next = columns(&dfa.graph, non_ascii.is_some(), arena);
    arena.alloc(Table {
        alphabet: ClassMap { symbols, bytes: arena.slice(&bytes), rest, non_ascii },
        next,
        accepting: arena.slice(&bit_set(&dfa.graph.accepting())),
    })
}

pub fn width(graph: &Graph) -> Width {
    match graph.size() {
        ..=0x100 => Width::One,
        0x101..=0x1_0000 => Width::Two,
        _ => Width::Four,
    }
}

/// `next[letter][state]`, and with `identity` a last column that moves no state.
pub fn columns<'a>(graph: &Graph, identity: bool, arena: &'a Arena) -> Transitions<'a> {
    let (states, letters, width) = (graph.size(), graph.letters, width(graph) as usize);
    let cells = states * (letters + usize::from(identity));
    let next = arena.slice(&vec![0; cells * width]);
    let (rows, mut cell) = (graph.next.as_slice(), 0);
    while cell < cells {
        let (letter, state) = (cell / states, cell % states);
        let mut target =
            if letter < letters { rows[state * letters + letter].index() } else { state };
        let mut at = cell * width;
        while target != 0 {
            (next[at], target, at) = (target as u8, target >> 8, at + 1);
        }
        cell += 1;
    }
    Transitions { states: states as u32, width: self::width(graph), cells: next }
}

/// Numbers as little-endian `u16`s.
pub(crate) fn u16_bytes(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for value in values {
        bytes.extend_from_slice(&value.to_le_bytes());
    }
    bytes
}

pub(crate) fn bit_set(bits: &[bool]) -> Vec<u8> {
    bits.chunks(8)
        .map(|byte| byte.iter().rev().fold(0, |bits, &bit| bits << 1 | u8::from(bit)))
        .collect::<Vec<_>>()
}
