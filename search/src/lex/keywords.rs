//! Keywords, which are looked up after the automaton has matched their *host*: the rule for
//! identifiers, say. That saves the automaton a state for each of their letters.

use super::action::Action;
use kleene_kernels::short::WordTable;
use kleene_runtime::table::{u16_at, unreachable_or};

/// The keywords in their smallest form.
#[derive(Clone, Copy, Debug)]
pub struct KeywordList<'a> {
    /// For each length from 0, and one more, the `u16` offset of its first entry.
    pub offsets: &'a [u8],
    /// In order of length, each keyword and then its action as a `u16`.
    pub entries: &'a [u8],
}

impl KeywordList<'_> {
    /// The action of `word`, if that is a keyword.
    #[inline(always)]
    pub fn find(&self, word: &[u8]) -> Option<Action> {
        if word.len() + 1 >= self.offsets.len() / 2 {
            return None;
        }
        let offset = |len| usize::from(u16_at(self.offsets, len));
        let mut entries = self.entries.get(offset(word.len())..offset(word.len() + 1))?;
        while let Some((keyword, [low, high, rest @ ..])) = entries.split_at_checked(word.len()) {
            // `==` would link `memcmp`, and most keywords differ in their first byte.
            if keyword.iter().zip(word).all(|(a, b)| a == b) {
                return Some(Action(u16::from_le_bytes([*low, *high]).into()));
            }
            entries = rest;
        }
        None
    }
}

/// The keywords behind a perfect hash.
#[derive(Clone, Copy, Debug)]
pub struct KeywordHash<'a> {
    pub words: WordTable<'a>,
    /// The `u16` action of each word.
    pub actions: &'a [u8],
}

/// The bytes that are read at once.
const WINDOW: usize = WordTable::MAX_LEN as usize;

/// For each length, a mask of so many bytes.
const MASKS: [u128; WINDOW + 1] = {
    let mut masks = [0; WINDOW + 1];
    let mut len = 1;
    while len <= WINDOW {
        masks[len] = masks[len - 1] << 8 | 0xFF;
        len += 1;
    }
    masks
};

impl KeywordHash<'_> {
    /// The action of the keyword `input[start..end]`, or `host` if that is none.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find_or(&self, input: &[u8], start: usize, end: usize, host: u32) -> u32 {
        let len = end - start;
        let Some(rest) = input.get(start..) else { return unreachable_or(host) };
        let window = rest.first_chunk().map_or_else(|| last_window(rest), |bytes| *bytes);
        // A longer word is cut short, and then fails on its length.
        let key = u128::from_le_bytes(window) & MASKS[len.min(self.words.max.into()).min(WINDOW)];
        let (index, is_found) = self.words.probe(key, len);
        if is_found { u16_at(self.actions, index).into() } else { host }
    }
}

/// The last few bytes of an input, and then zeros.
#[cold]
fn last_window(rest: &[u8]) -> [u8; WINDOW] {
    kleene_kernels::vector::zero_padded(rest, 0, WINDOW).to_le_bytes()
}
