//! Turning a table back into a DFA, by way of the runtime's own readers.

use std::ops::Range;

use kleene_runtime::table::{CharClasses, Table};

use crate::dfa::alphabet::{Alphabet, ClassId};
use crate::dfa::{ClassDfa, Graph, LabelSet, StateId};

const FIRST_NON_ASCII: u32 = 0x80;

/// The trie that speeds up finding a character's class ends here.
const LAST_IN_TRIE: u32 = 0xFFFF;

const SURROGATES: Range<u32> = 0xD800..0xE000;

/// The automaton that the runtime will see, or `None` if the table contradicts itself.
pub fn read_back(table: &Table<'_>) -> Option<ClassDfa> {
    let alphabet = read_alphabet(table)?;
    // The table need not number its classes as the alphabet does.
    let classes: Vec<ClassId> =
        alphabet.representatives().iter().map(|&symbol| table.alphabet.run_at(symbol).0).collect();
    let mut next = Vec::new();
    let mut labels = Vec::new();
    for state in (0..table.next.states).map(StateId) {
        next.extend(classes.iter().map(|&class| table.step(state, class)));
        labels.push(LabelSet::of_language(table.is_accepting(state)));
    }
    let graph = Graph { letters: classes.len(), next, labels, start: table.start() };

    let are_targets_states = graph.next.iter().all(|next| next.0 < table.next.states);
    // Matchers stop in the dead state without reading on, so it must really be dead.
    let is_sound = are_targets_states
        && graph.row(StateId::DEAD).iter().all(|next| next.is_dead())
        && !graph.is_accepting(StateId::DEAD);
    is_sound.then_some(ClassDfa { alphabet, graph })
}

/// The table's classes, or `None` if its shortcuts for characters past ASCII disagree with them.
fn read_alphabet(table: &Table<'_>) -> Option<Alphabet> {
    let symbols = table.alphabet.symbols;
    let mut runs = Vec::new();
    let mut are_readers_checked = vec![false; table.class_count()];
    let mut first = 0;
    while first <= symbols.last() {
        let (class, last) = table.alphabet.run_at(first);
        if class.index() >= table.class_count() {
            return None;
        }
        if let Some(chars) = table.alphabet.non_ascii.filter(|_| first >= FIRST_NON_ASCII) {
            let mut in_trie = (first..=last.min(LAST_IN_TRIE)).filter(|c| !SURROGATES.contains(c));
            if !in_trie.all(|c| chars.class(c) == class) {
                return None;
            }
            if !are_readers_checked[class.index()] && !are_readers_marked(table, chars, class) {
                return None;
            }
            are_readers_checked[class.index()] = true;
        }
        runs.push((first, class.index()));
        first = last + 1;
    }
    Some(Alphabet::from_keys(symbols, runs, table.class_count()).0)
}

/// Whether each state that survives a character of `class` is marked as reading characters past ASCII.
fn are_readers_marked(table: &Table<'_>, chars: &CharClasses<'_>, class: ClassId) -> bool {
    table.live_states().all(|state| {
        table.step(state, class).is_dead()
            || chars.readers[state.index() / 8] & (1 << (state.index() % 8)) != 0
    })
}
