//! The tables of the general path, which takes inputs of any length on any target but bare metal.
//!
//! Its kernels read *codes*: one byte a step, which is a byte of the input or stands for a decoded
//! character. `kleene_runtime::whole::kernel::long` explains them. This file works out the class of
//! each code, and stores the transitions in the quickest layout that has room for the states.

use std::cmp::Reverse;

use kleene_runtime::generated::{
    COLUMN_LEN, CharClasses, CodeDfa, CodeTable, Loop, Packed, Table, Tuned,
};

use crate::arena::Arena;
use crate::byte_set::{ByteSet, bias_and_limit};
use crate::dfa::{ClassDfa, Graph, StateId, shape};
use crate::table::pairs::pairs;
use crate::table::u16_bytes;

/// If no word has more bytes than this, the interleaved kernel would hardly get started, and its
/// guesses are left out.
const MAX_SHORT_WORD: u32 = 1000;

/// `None` if the characters past ASCII have no codes, so that only the plain walk will do.
pub fn tuned<'a>(dfa: &ClassDfa, table: &'a Table<'a>, arena: &'a Arena) -> Option<&'a Tuned<'a>> {
    let view = CodeView::new(dfa, table)?;
    let (shortest, longest) = shape::length_bounds(dfa);
    let has_long_words = longest.is_none_or(|longest| longest > MAX_SHORT_WORD);
    let trie = table.alphabet.non_ascii.and_then(|chars| chars.trie.as_ref());

    let states = dfa.graph.size();
    let is_packed = states <= Packed::MAX_STATES;
    let transitions = if is_packed {
        CodeTable::Packed(arena.slice(&view.packed()))
    } else if states <= COLUMN_LEN {
        CodeTable::Columns(arena.slice(&view.columns()))
    } else {
        CodeTable::Plain
    };

    let guesses = if has_long_words && !is_packed { view.guesses() } else { Vec::new() };
    let loops = if longest.is_none() { view.loops() } else { Vec::new() };
    let pairs = trie.filter(|_| is_packed).map(|trie| pairs(&dfa.alphabet, trie, arena));
    let dfa = CodeDfa {
        table,
        classes: arena.alloc(view.classes),
        transitions,
        guesses: arena.slice(&guesses),
        loops: arena.slice(&loops),
    };
    Some(arena.alloc(Tuned { shortest, longest, dfa, pairs }))
}

/// A DFA as the kernels see it.
struct CodeView<'a> {
    graph: &'a Graph,
    /// The class of each code. The number after the alphabet's last is the *idle* class, on which
    /// every state leads to itself.
    classes: [u8; 256],
}

impl<'a> CodeView<'a> {
    fn new(dfa: &'a ClassDfa, table: &Table<'_>) -> Option<Self> {
        let idle = dfa.alphabet.class_count();
        let mut classes = [0; 256];
        for (slot, class) in classes.iter_mut().zip(dfa.alphabet.classes_up_to(0xFF)) {
            *slot = class.0 as u8;
        }
        match table.alphabet.non_ascii {
            // The codes are the input's bytes.
            None => {}
            // The input is decoded. The codes past ASCII are any kinds, and then the classes.
            Some(CharClasses { trie: Some(trie), .. }) => {
                let (kinds, rest) = classes.split_at_mut(trie.first_class_code().into());
                if let Some(kind_classes) = &trie.kind_classes {
                    kinds[0x80..].copy_from_slice(kind_classes);
                }
                for (class, slot) in rest.iter_mut().enumerate() {
                    *slot = class.min(idle) as u8;
                }
            }
            // One class has all the characters past ASCII, and a leading byte stands for it.
            Some(_) if dfa.alphabet.runs().all(|(first, ..)| first <= 0x80) => {
                classes[0x80..0xC0].fill(idle as u8);
            }
            Some(_) => return None,
        }
        Some(Self { graph: &dfa.graph, classes })
    }

    fn idle_class(&self) -> usize {
        self.graph.letters
    }

    /// Where each state goes on a class.
    fn column(&self, class: usize) -> impl Iterator<Item = StateId> + '_ {
        let Graph { next, letters, .. } = self.graph;
        let is_idle = class == self.idle_class();
        (0..self.graph.size()).map(move |state| {
            if is_idle { StateId(state as u32) } else { next[state * letters + class] }
        })
    }

    /// The value of `compute` for each class, the idle one included.
    fn for_each_class<T>(&self, compute: impl Fn(usize) -> T) -> Vec<T> {
        (0..=self.idle_class()).map(compute).collect()
    }

    /// The row of each class.
    fn packed(&self) -> Vec<u64> {
        self.for_each_class(|class| {
            let mut row = 0;
            for (next, state) in self.column(class).zip(0..) {
                row |= u64::from(next.0 * Packed::BITS) << (state * Packed::BITS);
            }
            row
        })
    }

    /// The column of each class, as a vector.
    fn columns(&self) -> Vec<[u8; COLUMN_LEN]> {
        self.for_each_class(|class| {
            let mut column = [0; COLUMN_LEN];
            for (cell, next) in column.iter_mut().zip(self.column(class)) {
                *cell = next.0 as u8;
            }
            column
        })
    }

    /// For each class, a live state that it can lead to, or the dead state if there is none. A
    /// number that does not fit in a `u16` is cut short, which only makes it a wrong guess.
    fn guesses(&self) -> Vec<u8> {
        u16_bytes(self.for_each_class(|class| {
            self.column(class).find(|next| !next.is_dead()).unwrap_or(StateId::DEAD).0 as u16
        }))
    }

    /// The states that loop on the most codes.
    fn loops(&self) -> Vec<Loop> {
        let mut codes_of_class = vec![ByteSet::default(); self.idle_class() + 1];
        for (&class, code) in self.classes.iter().zip(0..=0xFF) {
            codes_of_class[usize::from(class)].insert(code);
        }
        let idle_codes = codes_of_class[self.idle_class()];
        let mut loops = Vec::new();
        for state in self.graph.live_states() {
            let mut stays = None;
            for (next, codes) in self.graph.row(state).iter().zip(&codes_of_class) {
                if next.0 == state.0 {
                    stays = Some(codes.union(stays.unwrap_or(idle_codes)));
                }
            }
            if let Some(stays) = stays {
                loops.push((state, stays));
            }
        }
        loops.sort_by_key(|(_, stays)| Reverse(stays.count()));
        loops.truncate(Loop::MAX);
        loops.into_iter().filter_map(|(state, stays)| loop_tests(state, stays)).collect()
    }
}

/// The vector tests for a state that loops on the codes in `stays`, or `None` if there are none.
fn loop_tests(state: StateId, stays: ByteSet) -> Option<Loop> {
    // A processor with no lookup tests only the widest ranges, and takes the other codes for exits.
    let mut ranges = stays.ranges();
    ranges.sort_by_key(|&(first, last)| Reverse(last - first));
    let widest = *ranges.first()?;
    let range_test = |index: usize| bias_and_limit(ranges.get(index).copied().unwrap_or(widest));

    let high_stays = stays.has_all_past_ascii();
    let exceptions = if high_stays { ByteSet::ALL.minus(stays) } else { stays };
    Some(Loop {
        state: state.0,
        exceptions: exceptions.ascii_table(),
        high_stays,
        stays: std::array::from_fn(range_test),
    })
}
