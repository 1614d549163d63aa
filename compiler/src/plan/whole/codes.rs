//! A DFA as the kernels see it.
//!
//! They read *codes*: one byte a step, which is a byte of the input or stands for a decoded
//! character. `kleene_kernels::text` explains them.

use kleene_kernels::generated::TextCodes;
use kleene_runtime::generated::{CharClasses, Table, Trie};

use crate::Symbols;
use crate::byte_set::ByteSet;
use crate::dfa::{ClassDfa, StateId};

/// A DFA, its table, and the class of each code.
pub struct CodeView<'d, 'a> {
    pub dfa: &'d ClassDfa,
    pub table: &'a Table<'a>,
    /// The number after the alphabet's last is the *idle* class, on which every state leads to itself.
    pub classes: [u8; 256],
    /// The codes of each class, the idle one included.
    pub codes: Vec<ByteSet>,
}

impl<'d, 'a> CodeView<'d, 'a> {
    /// `None` if the characters past ASCII have no codes, so that only the plain walk will do.
    pub fn new(dfa: &'d ClassDfa, table: &'a Table<'a>) -> Option<Self> {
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
        let mut codes = vec![ByteSet::default(); idle + 1];
        for (&class, code) in classes.iter().zip(0..=0xFF) {
            codes[usize::from(class)].insert(code);
        }
        Some(Self { dfa, table, classes, codes })
    }

    pub fn symbols(&self) -> Symbols {
        self.dfa.alphabet.symbols
    }

    pub fn idle_class(&self) -> usize {
        self.dfa.graph.letters
    }

    /// Where `state` goes on a class.
    pub fn step(&self, state: StateId, class: usize) -> StateId {
        let graph = &self.dfa.graph;
        if class == graph.letters {
            state
        } else {
            graph.next[state.index() * graph.letters + class]
        }
    }

    fn trie(&self) -> Option<&'a Trie<'a>> {
        self.table.alphabet.non_ascii?.trie.as_ref()
    }

    /// For each class that has characters past ASCII, the first of those and their codes.
    pub fn representatives(&self) -> Vec<(u32, ByteSet)> {
        if self.trie().is_none() {
            return vec![(0x80, ByteSet::range(0x80, 0xFF))];
        }
        let ascii = ByteSet::range(0, 0x7F);
        let mut is_listed = vec![false; self.idle_class()];
        let mut representatives = Vec::new();
        for (first, last, class) in self.dfa.alphabet.runs() {
            if last >= 0x80 && !is_listed[class.index()] {
                is_listed[class.index()] = true;
                representatives.push((first.max(0x80), self.codes[class.index()].minus(ascii)));
            }
        }
        representatives
    }

    /// What the runtime needs to decode text.
    pub fn text_codes(&self) -> TextCodes<'a> {
        let mut idempotent = 0;
        if self.trie().is_some() {
            for class in 0..self.idle_class() {
                // The bits of the first 64 codes past ASCII.
                let bits = self.codes[class].0[1] as u64;
                if bits != 0 && self.is_idempotent(class) {
                    idempotent |= bits;
                }
            }
        }
        TextCodes { classes: self.table.alphabet.non_ascii, idempotent }
    }

    fn is_idempotent(&self, class: usize) -> bool {
        self.dfa.graph.live_states().all(|state| {
            let next = self.step(state, class);
            self.step(next, class) == next
        })
    }
}
