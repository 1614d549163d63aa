//! The perfect hash for a language of a few short words.
//!
//! Multipliers are tried until one sends every word to a slot of its own. They come from a fixed
//! sequence, so that every build finds the same one.

use kleene_kernels::generated::WordTable;

use crate::arena::Arena;
use crate::dfa::shape::ByteView;

/// The slots grow with the square of the words. This many take 2,048.
const MAX_WORDS: usize = 128;
/// About one multiplier in fifty is perfect, so this many attempts all but never fail.
const MAX_ATTEMPTS: usize = 1000;
/// The factor of the linear congruential sequence that gives the multipliers.
const SEQUENCE_FACTOR: u64 = 0xD134_2543_DE82_EF95;

/// A word as the kernel compares it.
#[derive(Clone, Copy)]
pub(crate) struct KeyedWord {
    /// The bytes, as a little-endian number.
    key: u128,
    len: u8,
}

impl KeyedWord {
    /// `word` must have at most [`WordTable::MAX_LEN`] bytes.
    pub fn new(word: &[u8]) -> Self {
        let key = word.iter().rev().fold(0, |key, &byte| key << 8 | u128::from(byte));
        Self { key, len: word.len() as u8 }
    }
}

/// The kernel for an automaton whose words have `min..=max` bytes. It is `None` if they are too
/// many or too long, or if no multiplier tells them apart.
pub fn words<'a>(view: &ByteView<'_>, min: u8, max: u8, arena: &'a Arena) -> Option<WordTable<'a>> {
    if max > WordTable::MAX_LEN {
        return None;
    }
    perfect_hash(&all_words(view)?, min, max, arena)
}

/// The table of up to 256 `words`, in their order.
pub(crate) fn perfect_hash<'a>(
    words: &[KeyedWord],
    min: u8,
    max: u8,
    arena: &'a Arena,
) -> Option<WordTable<'a>> {
    // n words make n²/2 pairs. In n²/8 slots four of those collide on average, and the chance that
    // none does is e⁻⁴.
    let slot_count = (words.len().pow(2) / 8).max(2 * words.len()).next_power_of_two();
    let mut multiplier: u64 = 1;
    for _ in 0..MAX_ATTEMPTS {
        // Adding an even number keeps the multiplier odd, so that it loses no bit of a key.
        multiplier = multiplier.wrapping_mul(SEQUENCE_FACTOR).wrapping_add(2);
        if let Some(slots) = fill_slots(words, multiplier, slot_count) {
            let slots = arena.slice(&slots);
            let words = arena.slice(&entries(words));
            return Some(WordTable { min, max, multiplier, slots, words });
        }
    }
    None
}

/// The index of the word in each slot, or `None` if two words collide. A free slot names the first
/// word, which does no harm, because the kernel compares the input with it.
fn fill_slots(words: &[KeyedWord], multiplier: u64, slot_count: usize) -> Option<Vec<u8>> {
    let mut slots = vec![0; slot_count];
    let mut is_taken = vec![false; slot_count];
    for (index, word) in words.iter().enumerate() {
        let slot = WordTable::slot(word.key, multiplier, slot_count);
        if is_taken[slot] {
            return None;
        }
        is_taken[slot] = true;
        slots[slot] = index as u8;
    }
    Some(slots)
}

/// Each word's key and length, as the kernel reads them.
fn entries(words: &[KeyedWord]) -> Vec<u8> {
    let mut entries = Vec::new();
    for word in words {
        entries.extend_from_slice(&word.key.to_le_bytes());
        entries.push(word.len);
    }
    entries
}

/// The words of a finite language, or `None` if there are too many.
fn all_words(view: &ByteView<'_>) -> Option<Vec<KeyedWord>> {
    let mut words = Vec::new();
    let mut pending = vec![(view.graph.start, KeyedWord { key: 0, len: 0 })];
    while let Some((state, prefix)) = pending.pop() {
        if view.graph.is_accepting(state) {
            words.push(prefix);
        }
        for (next, bytes) in view.edges(state) {
            for byte in bytes.bytes() {
                let key = prefix.key | u128::from(byte) << (8 * prefix.len);
                pending.push((next, KeyedWord { key, len: prefix.len + 1 }));
            }
        }
        // Every pending prefix leads to at least one more word.
        if words.len() + pending.len() > MAX_WORDS {
            return None;
        }
    }
    Some(words)
}
