//! From a DFA to the runtime's table format, which `kleene_runtime::table` describes.

mod bytes;
pub(crate) mod chars;
mod common;
mod membership;
mod sparse;
mod transitions;
mod trie;

use kleene_runtime::table::{ClassId, ClassMap, Layout, Table, Transitions};

pub(crate) use bytes::{accepting_bits, bit_set, u16_bytes};
pub(crate) use sparse::{SPARSE_CODE_SIZE, smaller_layout};
pub use transitions::{cells, indexed_lists, transitions, width_for};

use crate::arena::Arena;
use crate::dfa::{ClassDfa, Graph};
use crate::syntax::Name;

/// The table of `dfa`. With `allows_trie`, a pattern that tells characters past ASCII apart also
/// gets a trie.
pub fn table<'a>(
    dfa: &ClassDfa,
    names: &[Name],
    allows_trie: bool,
    arena: &'a Arena,
) -> &'a Table<'a> {
    let non_ascii = chars::char_classes(dfa, names, allows_trie, arena);
    let is_decoded = non_ascii.is_some();
    let last_byte = if is_decoded { 0x7F } else { 0xFF };
    let classes = dfa.alphabet.classes_up_to(last_byte);
    // Classes are numbered by their smallest symbols, so those of single bytes are below 256.
    let mut bytes: Vec<u8> = classes.iter().map(|class| class.0 as u8).collect();
    // The list leaves out the bytes at its end that are all in one class.
    let rest = bytes[last_byte as usize];
    let listed = bytes.iter().rposition(|&class| class != rest).map_or(0, |last| last + 1);
    bytes.truncate(listed);

    let symbols = dfa.alphabet.symbols;
    arena.alloc(Table {
        alphabet: ClassMap {
            symbols,
            bytes: arena.slice(&bytes),
            rest: ClassId(rest.into()),
            non_ascii,
        },
        layout: Layout::Dense,
        next: columns(&dfa.graph, is_decoded, arena),
        accepting: arena.slice(&accepting_bits(&dfa.graph)),
    })
}

/// The transitions as `next[class][state]`. With `adds_idle_column`, one more column follows, in
/// which every state leads to itself.
fn columns<'a>(graph: &Graph, adds_idle_column: bool, arena: &'a Arena) -> Transitions<'a> {
    let states = graph.size();
    let width = width_for(states as u32 - 1);
    let column_count = graph.letters + usize::from(adds_idle_column);
    let cell_count = column_count * states;
    let cells = arena.slice(&vec![0; cell_count * width as usize]);
    let rows = graph.next.as_slice();
    // This runs for each cell, and in an unoptimised build `for` would make it much slower.
    let mut cell = 0;
    while cell < cell_count {
        let class = cell / states;
        let state = cell % states;
        let next = if class < graph.letters {
            rows[state * graph.letters + class].0
        } else {
            state as u32
        };
        transitions::write(cells, cell * width as usize, next);
        cell += 1;
    }
    Transitions { states: states as u32, width, cells }
}
